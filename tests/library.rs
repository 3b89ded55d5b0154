//! The Rust library: its options, and the mistakes that it refuses.

mod common;

use common::{BOTH, Folder};
use emu::{Address, Architecture, Call, Diagnostics, Error, Harness, Program, Register, Setup};

const ECHO: &str = ".MCALL .PRINT,.GTLIN\nGO: .GTLIN #LINE\n.PRINT #LINE\nBR GO\nLINE: .BLKB 90.\n.END GO";

fn testp(target: common::Target) -> (Program, Harness) {
    let program = Program::build(target.architecture, &[target.file("testp")]).unwrap();
    let harness = Harness::new(&program, &Setup::default()).unwrap();
    (program, harness)
}

#[test]
fn a_program_for_rt11_runs_in_any_size_of_memory() -> Result<(), Error> {
    let (folder, mut setup) = (Folder::with("echo.mac", ECHO), Setup::default());
    let program = Program::build(Architecture::Pdp11, &[folder.path("echo.mac")])?;
    for kwords in [8, 16, 28] {
        setup.memory_kwords = Some(kwords);
        assert_eq!(Harness::new(&program, &setup)?.type_line("HELLO")?.output, "HELLO\nHELLO\n");
    }
    let small = Program::builder(Architecture::Pdp11).memory_kwords(8).build(&[folder.path("echo.mac")])?;
    folder.write("echo.lda", small.tape());
    assert!(folder.emu("pdp11 run echo.lda --memory 8", "HI\n").expect(0).out.contains("HI\nHI\n"));
    folder.write("echo.test", "program echo\ntype HI\n prints HI\n");
    folder.emu("pdp11 test echo.test --memory 8", "").expect(0);
    Ok(())
}

#[test]
fn a_build_takes_folders_macros_and_symbols_and_gives_its_warnings() -> Result<(), Error> {
    let source = ".INCLUDE /five.mac/\n.MCALL SUM\nCOUNTER1: SUM FIVE,SIX\nGO: TST COUNTER2\nHALT\n.END GO";
    let folder = Folder::with("main/main.mac", source);
    folder.write("other/five.mac", "FIVE=5\n");
    folder.write("macros", ".MACRO SUM A,B\n.WORD A+B\n.ENDM\n");
    let (files, builder) = ([folder.path("main/main.mac")], Program::builder(Architecture::Pdp11));
    let builder = builder.include(folder.path("other")).macros(folder.path("macros")).define("SIX", 6);

    let program = builder.build(&files)?;
    assert_eq!(Harness::new(&program, &Setup::default())?.word(program.symbol("COUNTER1").unwrap()), Some(11));
    assert!(["COUNTER1", "COUNTER2"].iter().all(|name| program.warnings().to_string().contains(name)));
    let Err(Error::Assembly(diagnostics)) = builder.clone().long_names(true).build(&files) else { panic!() };
    assert_eq!(Diagnostics::errors(&diagnostics), 1);
    assert!(matches!(builder.define("1X", 0).build(&files), Err(Error::Setup(_))));
    Ok(())
}

#[test]
fn what_can_mean_nothing_is_refused() {
    for target in BOTH {
        assert!(matches!(Program::build(target.architecture, &[""; 0]), Err(Error::Setup(_))));
        let (program, mut harness) = testp(target);
        let mut setup = Setup::default();
        setup.baud = Some(0);
        assert!(matches!(Harness::new(&program, &setup), Err(Error::Setup(_))));

        let call = Call::new(b"UFD DK1:[1,2]\r");
        assert!(matches!(harness.call(&call.clone().register(Register::General(9), 1)), Err(Error::Setup(_))));
        assert!(harness.call(&call).unwrap().accepted());
        assert_ne!(harness.register(Register::General(1)), 0);
        assert_eq!((harness.checked_register(Register::General(9)), harness.register(Register::General(9))), (None, 0));
        let seventh = (target.name == "pdp11").then(|| harness.register(Register::Pc));
        assert_eq!(harness.checked_register(Register::General(7)), seventh);
    }
}

#[test]
fn a_buffer_may_not_overwrite_the_table_or_the_parser() {
    for target in BOTH {
        let (program, mut harness) = testp(target);
        let mut call = |address| harness.call(&Call::new(b"UFD DK1:[1,2]\r").buffer(address));
        let at = |name| program.symbol(name).unwrap();
        for address in [at("START"), at("START").plus(2), at("UIC"), at("PARSE")] {
            assert!(matches!(call(address), Err(Error::Setup(message)) if message.contains("overwrite")), "{address}");
        }
        assert!(call(Address(0o20000)).unwrap().accepted());
    }
    let folder =
        Folder::with("own.mac", "START:: .WORD UNUM.,NULL.,DONE,-1\nDONE: .WORD END.\nMINE: .ASCII /......../\n.END");
    let program = Program::build(Architecture::Pdp11, &[folder.path("own.mac")]).unwrap();
    let mut harness = Harness::new(&program, &Setup::default()).unwrap();
    let mut call = |name| harness.call(&Call::new(b"7\r").buffer(program.symbol(name).unwrap()));
    assert!(call("MINE").unwrap().accepted() && call("DONE").is_err());
}

#[test]
fn a_line_with_its_own_line_end_is_parsed_once() {
    for (target, end) in BOTH.into_iter().flat_map(|target| ["\n", "\r\n", "\r"].map(|end| (target, end))) {
        assert_eq!(testp(target).1.type_line(&format!("UFD DK1:[1,2]{end}")).unwrap().parses.len(), 1);
    }
}

#[test]
fn a_program_and_a_harness_print_briefly_for_debugging() {
    let (program, harness) = testp(BOTH[0]);
    let text = format!("{program:?} {harness:?}");
    assert!(text.len() < 500 && text.contains("parse.mac") && text.contains("11/34"), "{text}");
}
