//! `explain`, the message formats for editors, and the assemblers' help for common slips.

#[path = "../common/mod.rs"]
mod common;
mod flags;
mod messages;
mod slips;

use common::{BOTH, Folder, NOVA, PDP11, Target, repository};
use emu::Setup;
use emu_assembler::{Dialect, NoFiles, Source, assemble, link};
use emu_engine::explain::{Explanation, Kind, explain, index};

fn ask(target: Target, model: &str, text: &str) -> Explanation {
    let mut setup = Setup::default();
    setup.model = Some(model.to_string()).filter(|model| !model.is_empty());
    explain(target.architecture, text, &setup).unwrap_or_else(|error| panic!("{text}: {error}")).remove(0)
}

fn times(target: Target, model: &str, text: &str) -> Vec<f64> {
    ask(target, model, text).time.unwrap().cases.iter().map(|case| case.microseconds).collect()
}

#[test]
fn every_instruction_has_an_entry_with_its_own_word() {
    let pdp11 = emu_pdp11::instructions::TABLE.iter().map(|row| (PDP11, row.mnemonic, row.opcode));
    let nova = emu_nova::instructions::TABLE.iter().map(|row| (NOVA, row.mnemonic.as_str(), row.opcode));
    for (target, name, opcode) in pdp11.chain(nova) {
        let it = ask(target, target.models.last().unwrap(), &name.to_lowercase());
        assert_eq!((it.kind, it.name.as_str(), it.encoding.unwrap().words), (Kind::Instruction, name, vec![opcode]));
        let models = it.models.unwrap();
        assert_eq!(it.time.is_some(), models.contains(target.models.last().unwrap()), "{name}");
        assert_eq!(it.flags.is_empty(), models.is_empty(), "{name}");
    }
    for name in emu_assembler::nova_names().map(|name| name.0).chain(emu_nova::instructions::SKIPS) {
        assert_eq!(ask(NOVA, "", name).name, name);
    }
}

#[test]
fn every_listed_word_can_be_explained() {
    for target in BOTH {
        for group in index(target.architecture).into_iter().filter(|group| group.kind != Kind::Instruction) {
            for word in &group.words {
                let all = explain(target.architecture, word, &Setup::default()).unwrap();
                assert!(all.iter().any(|it| it.kind == group.kind && it.description.ends_with('.')), "{word}");
            }
        }
    }
}

/// The front ends know a directive by a quoted name in their code.
#[test]
fn every_directive_that_an_assembler_knows_has_an_entry() {
    for (target, dialect, folder) in [(PDP11, Dialect::Macro11, "macro11"), (NOVA, Dialect::Dg, "dg")] {
        let listed: Vec<String> = dialect.directives().map(|name| dialect.symbol(name)).collect();
        let mut found = 0;
        for entry in std::fs::read_dir(repository(&format!("assembler/src/front_end/{folder}"))).unwrap() {
            let code = std::fs::read_to_string(entry.unwrap().path()).unwrap();
            let is_name = |text: &&str| text.len() > 2 && text[1..].bytes().all(|byte| byte.is_ascii_alphanumeric());
            for name in code.split('"').filter(|text| text.starts_with('.')).filter(is_name) {
                let is_other = [".MLB", ".SML"].contains(&name) || emu_assembler::nova_names().any(|it| it.0 == name);
                assert!(is_other || listed.contains(&dialect.symbol(name)), "{name} is not in Dialect::directives");
                found += 1;
            }
        }
        assert!(found > 40);
        let groups = index(target.architecture).into_iter().filter(|group| group.kind == Kind::Directive);
        let mut explained: Vec<String> = groups.flat_map(|group| group.words).collect();
        let mut known: Vec<&str> = dialect.directives().collect();
        explained.sort();
        known.sort();
        assert_eq!(explained, known);
    }
}

#[test]
fn every_table_type_has_an_entry_with_its_code_and_a_time() {
    for (target, dialect) in [(PDP11, Dialect::Macro11), (NOVA, Dialect::Dg)] {
        let text = std::fs::read(repository(&format!("programs/{}/{}", target.name, target.file("types")))).unwrap();
        let symbols = link(dialect, &[assemble(dialect, &[Source::new("", &text)], &NoFiles)]).unwrap().symbols;
        let types = Vec::from_iter(symbols.names.iter().filter(|it| it.name.ends_with('.') && !it.is_label));
        assert!(types.len() >= 13);
        for symbol in types {
            let it = ask(target, "", &symbol.name);
            assert_eq!((it.kind, it.encoding.unwrap().words), (Kind::TableType, vec![symbol.value]));
            assert_eq!(it.time.is_some(), !symbol.name.starts_with("END"), "{}", symbol.name);
        }
    }
}

/// The figures are sums from DEC's card for the 11/20, and from Data General's table.
#[test]
fn times_are_the_makers() {
    assert_eq!(times(PDP11, "11/20", "MOV R1,R2"), [2.3]);
    assert_eq!(times(PDP11, "11/20", "ADD (R1)+,@(R2)+"), [6.4]);
    assert_eq!(times(PDP11, "11/20", "BNE LOOP"), [2.6, 1.5]);
    assert_eq!(times(PDP11, "11/20", "EMT"), [9.3]);
    assert_eq!(times(NOVA, "1200", "LDA 0,@20"), [4.35]);
    assert_eq!(times(NOVA, "1200", "DSZ COUNT"), [4.5, 3.15]);
    assert_eq!(times(NOVA, "nova", "ADD 0,1"), [5.9]);
    assert_eq!(ask(PDP11, "11/20", "SOB").models.unwrap(), ["11/34", "11/40"]);
    assert_eq!(ask(PDP11, "", "NOP").models.unwrap(), PDP11.models);
    assert_eq!(ask(NOVA, "", "JMP").models.unwrap(), NOVA.models);
}

#[test]
fn modes_are_found_by_spelling_and_by_name() {
    let pdp11 = [
        ("(R0)+", "autoincrement"),
        ("Auto-increment mode", "autoincrement"),
        ("-(sp)", "autodecrement"),
        ("@#", "absolute"),
        ("#", "immediate"),
        ("(PC)+", "immediate"),
        ("@X(Rn)", "index deferred"),
        ("@r3", "register deferred"),
        ("mode 3", "autoincrement deferred"),
        ("relative deferred", "relative deferred"),
    ];
    let nova = [("@", "indirect"), ("@21", "autoincrement"), ("page zero", "page zero"), ("-1,3", "indexed")];
    for (target, cases) in [(PDP11, &pdp11[..]), (NOVA, &nova)] {
        cases.iter().for_each(|(text, name)| assert_eq!(ask(target, "", text).name, *name, "{text}"));
    }
}

#[test]
fn compound_names_and_whole_instructions_are_taken_apart() {
    let parts = |it: &Explanation| Vec::from_iter(it.parts.iter().map(|part| part.name.clone()));
    let compound = ask(NOVA, "", "addzl#");
    assert_eq!(parts(&compound), ["ADD", "Z", "L", "#"]);
    assert_eq!(compound.encoding.unwrap().bits, "1 ss dd 110 01 01 1 kkk");
    assert_eq!(parts(&ask(NOVA, "", "DOAS")), ["DOA", "S"]);
    assert_eq!(ask(NOVA, "", "SUB# 1,2,SZR").encoding.unwrap().words, [0o132414]);
    assert_eq!(ask(NOVA, "", "ADD#AC1,AC3,SKP").encoding.unwrap().words, [0o137011]);
    let whole = ask(PDP11, "", "10$:\tcmpb\t#'a,-(sp)\t; small?");
    assert_eq!(parts(&whole), ["source", "destination"]);
    assert_eq!(whole.encoding.unwrap().words, [0o122746, 0o141]);
}

#[test]
fn bundled_routines_are_explained_from_their_headers() {
    let names = |target: Target| index(target.architecture).pop().unwrap().words.join(" ");
    assert_eq!(names(PDP11), "PARSE DIALOG ASK REPORT PUTCHR PUTSTR PUTDEC PUTLIN PUTNAM");
    assert_eq!(names(NOVA), "PARSE DIALG ASK REPRT PUTC PUTS PUTB PUTD PUTNL PUTNM");
    let putdec = ask(PDP11, "", "putdec");
    assert_eq!((&*putdec.syntax, &*putdec.parts[0].meaning), ("JSR PC,PUTDEC", "R0: the number, unsigned"));
    assert!(ask(PDP11, "", "PUTSTR").syntax.starts_with("JSR R5,PUTSTR"));
    assert!(ask(PDP11, "", "PARSE").parts[3].meaning.ends_with("the first byte that no transition could recognise"));
    assert_eq!(ask(NOVA, "", "PUTD").syntax, "JSR @PUTD");
    assert_eq!(ask(NOVA, "", "TXBP").summary, "a result of PARSE");
}

#[test]
fn constants_are_given_their_values() {
    let value = |target: Target, text| {
        let last = explain(target.architecture, text, &Setup::default()).unwrap().pop().unwrap();
        (last.kind == Kind::Number).then(|| last.encoding.unwrap().words[0])
    };
    for target in BOTH {
        assert_eq!(["15", "15.", "-2"].map(|text| value(target, text)), [13, 15, 0xfffe].map(Some));
        assert!(explain(target.architecture, "19", &Setup::default()).is_err());
    }
    assert_eq!(["#'#", "#'@", "#'a"].map(|text| value(PDP11, text)), [35, 64, 97].map(Some));
    assert_eq!((value(NOVA, "\"#"), &*ask(PDP11, "", "#'#").name), (Some(35), "immediate"));
    assert_eq!(ask(NOVA, "", "MOV SRC,DST").kind, Kind::Instruction);
}

#[test]
fn the_command_suggests_words_and_names_the_other_machine() {
    let folder = Folder::new();
    folder.emu("pdp11 explain MVO", "").expect(1).says("did you mean `MOV`?");
    folder.emu("pdp11 explain unum", "").expect(1).says("did you mean `UNUM.`?");
    folder.emu("pdp11 explain LDA", "").expect(1).says("It is a Nova instruction");
    folder.emu("nova explain (R0)+", "").expect(1).says("It is a PDP-11 addressing mode");
    assert!(!folder.emu("nova explain RTS", "").expect(1).err.contains("RTC"));
    folder.emu("nova explain ADDLZ", "").expect(1).says("`ADDZL`");
    folder.emu("pdp11 explain MOV R0", "").expect(1).says("a second operand");
    folder.emu("pdp11 explain MOV --model 11/99", "").expect(2);
    assert_eq!(folder.emu("pdp11 explain CLR -(SP) --json", "").expect(0).json()[0]["encoding"]["words"][0], 0o005046);
    assert!(folder.emu("nova explain", "").expect(0).out.contains("LDA STA"));
}
