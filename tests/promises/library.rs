//! A user's program that uses every public item of the `emu` crate.

use crate::common::Folder;
use emu::{Address, Architecture, Call, Error, Harness, Parse, Program, Register, Reply, Setup};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::PathBuf;

#[test]
fn each_type_has_the_traits_that_it_had() {
    fn plain<T: Copy + Debug + Eq + Send + Sync + 'static>() {}
    fn ordered<T: Default + Display + Hash + Ord>() {}
    fn cloned<T: Clone + Debug + Send + Sync + Unpin>() {}
    fn compared<T: PartialEq>() {}
    fn sent<T: Send + 'static>() {}
    fn error<T: std::error::Error + Send + Sync + 'static>() {}
    fn set_up<T: From<emu_machine::SetupError>>() {}
    let _ = [plain::<Architecture>, plain::<Address>, plain::<Register>, ordered::<Address>, sent::<Harness>];
    let _ = [cloned::<Program>, cloned::<Setup>, cloned::<Call<'static>>, cloned::<Parse>, cloned::<Reply>];
    let _ = [compared::<Parse>, compared::<Reply>, error::<Error>, set_up::<Error>];
    let _: fn() -> std::process::ExitCode = emu::cli::main;
    assert_eq!((Address(0o776).plus(2).to_string(), Reply::default().ended), ("001000".into(), false));
}

#[test]
fn a_program_is_built_typed_at_and_called() -> Result<(), Error> {
    for architecture in [Architecture::Pdp11, Architecture::Nova] {
        // These matches have no other arm, so a new variant would break a user's program too.
        let (file, model, option, failure) = match architecture {
            Architecture::Pdp11 => ("testp.mac", "11/40", "clock", 0o177776),
            Architecture::Nova => ("testp.sr", "800", "mdv", 0o177777),
        };
        let program: Program = Program::build(architecture, &[file])?;
        let mut setup = Setup::default();
        setup.model = Some(String::from(model));
        setup.memory_kwords = Some(16_u16);
        setup.start = None::<Address>;
        setup.switches = 0_u16;
        setup.baud = Some(300_u32);
        setup.hertz = Some(50_u16);
        setup.without = vec![String::from(option)];
        let mut harness: Harness = Harness::new(&program, &setup)?;

        let Reply { parses, output, ended, .. } = harness.restart()?;
        assert_eq!((parses, output.trim_start(), ended), (Vec::<Parse>::new(), "TST>", false));
        let reply: Reply = harness.type_line("UFD DK1:[200,200]/ALLOC=300")?;
        assert!(reply.output.contains("SUCCESS!") && reply.parses[0].accepted());
        assert_eq!(harness.word(program.symbol("NUM.").unwrap()), Some(300_u16));

        let call = Call::new(b"UFD DK1:[200;200]\r").buffer(Address(0o30000)).register(Register::General(0), 1);
        let parse: Parse = harness.call(&call)?;
        let Parse { result, offset, position, num, char, ref output, instructions, microseconds, .. } = parse;
        assert_eq!((result, position, num, char, &**output), (failure, 12_usize, Some(200_u16), Some(75_u16), ""));
        assert!(offset > 0_i16 && instructions > 0_u64 && microseconds > 0.0_f64);
        assert_eq!(Reply::from(parse.clone()).parses, [parse]);
        for register in [Register::General(0), Register::Pc, Register::Status] {
            let value: u16 = harness.register(register);
            match register {
                Register::General(_) => assert_eq!(value, failure),
                Register::Pc | Register::Status => {}
            }
        }

        harness.use_table("UIC")?;
        assert_eq!(harness.call(&Call::new(b"UFD DK1:[1,2]\r"))?.position, 0);
        harness.limit_instructions(3_u64);
        assert!(matches!(harness.call(&call), Err(Error::Guest(message)) if !message.is_empty()));

        let (folder, tape): (_, Vec<u8>) = (Folder::new(), program.tape());
        let again = Program::build(architecture, &[folder.write("tape", tape)])?;
        assert!(Harness::new(&again, &Setup::default())?.type_line("UFD DK1:[1,2]")?.output.contains("SUCCESS!"));
    }
    Ok(())
}

#[test]
fn each_kind_of_error_can_be_told_apart() {
    let folder = Folder::with("bad.mac", "\tMOV\t#1\n\t.END\n");
    let build = |name: &str| Program::build(Architecture::Pdp11, &[folder.path(name)]).unwrap_err();
    let Error::File { path, problem } = build("absent.mac") else { panic!() };
    let (path, problem): (PathBuf, String) = (path, problem);
    assert!(path.ends_with("absent.mac") && Error::File { path, problem }.to_string().contains("absent.mac"));

    let Error::Assembly(mut diagnostics) = build("bad.mac") else { panic!() };
    diagnostics.add_in_text("notes", "a line", 1, 0..1, "a remark", true);
    assert_eq!((diagnostics.errors(), diagnostics.is_empty()), (1, false));
    assert!(diagnostics.render(false).contains("a remark"));
    assert!(Error::from(diagnostics.clone()).to_string().contains("bad.mac"));

    let program = Program::build(Architecture::Pdp11, &["testp.mac"]).unwrap();
    let mut setup = Setup::default();
    let unknown = Harness::new(&program, &setup).unwrap().use_table("ABSENT");
    assert!(matches!(unknown, Err(Error::Unsuitable(message)) if message.contains("ABSENT")));
    setup.model = Some("11/99".into());
    assert!(matches!(Harness::new(&program, &setup), Err(Error::Setup(message)) if message.contains("11/99")));
}
