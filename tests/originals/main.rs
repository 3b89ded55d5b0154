//! Brimble's 1977 programs, restored from the report, against the reference restoration.

mod cases;
#[path = "../common/mod.rs"]
mod common;
mod dialogues;
mod traces;

use common::{BOTH, Folder, NOVA, PDP11, report, repository, shared, utf16};
use emu::{Address, Harness, Program, Setup};
use emu_assembler::{Dialect, Files, Source, assemble};
use std::collections::HashMap;

const FILES: [&str; 3] = ["wre/testp.mac", "wre/parse.mac", "wre/testp.sr"];

/// A folder with the report in it, and the originals under `wre`.
fn restored() -> Folder {
    let folder = Folder::with("report", report());
    folder.emu("restore report -o wre", "").expect(0);
    folder
}

type Row = HashMap<String, String>;

fn table(path: &str) -> Vec<Row> {
    let text = std::fs::read_to_string(shared(&format!("wre-1977/{path}"))).unwrap();
    let mut lines = text.lines().map(|line| line.split('\t').map(String::from));
    let heads: Vec<String> = lines.next().unwrap().collect();
    lines.map(|fields| heads.iter().cloned().zip(fields).collect()).collect()
}

fn octal(text: &str) -> u16 {
    u16::from_str_radix(text, 8).unwrap()
}

struct RsxMacros;

impl Files for RsxMacros {
    fn find(&self, name: &str, _: &str) -> Result<Source, String> {
        Err(name.into())
    }

    fn system_macros(&self) -> Vec<Source> {
        vec![Source::new("rsxmac.mac", &std::fs::read(repository("programs/pdp11/rsxmac.mac")).unwrap())]
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_word_is_the_reference_word_with_its_relocation() {
    let folder = restored();
    let cells = |dialect, file: &str| {
        let module = assemble(dialect, &[Source::new(file, folder.read(file).as_bytes())], &RsxMacros);
        module.statements().into_iter().flat_map(|statement| statement.cells)
    };
    let pdp11 = [("TESTP", FILES[0]), ("PARSE", FILES[1])].into_iter().flat_map(|(name, file)| {
        cells(Dialect::Macro11, file).map(move |cell| format!("{name} {:06o} {cell}", cell.offset))
    });
    let nova = cells(Dialect::Dg, FILES[2])
        .map(|cell| format!("{} {:05o} {cell}", if cell.section_mark == '-' { "ZREL" } else { "NREL" }, cell.offset));
    let expected = |path, [part, word]: [&str; 2]| -> Vec<String> {
        table(path)
            .iter()
            .map(|row| format!("{} {} {}{:1}", row[part], row["address"], row[word], row["reloc"]))
            .collect()
    };
    assert_eq!(pdp11.collect::<Vec<_>>(), expected("pdp11/pdp11-words.tsv", ["module", "value"]));
    assert_eq!(nova.collect::<Vec<_>>(), expected("nova/nova-words.tsv", ["section", "word"]));

    // Each module's size shows in where the next begins.
    let after = folder.write("after.mac", ".PSECT AFTER\nAFTER: 0\n.END");
    let program = Program::build(PDP11.architecture, &[folder.path(FILES[0]), folder.path(FILES[1]), after]).unwrap();
    assert_eq!(
        ["TESTP", "PARSE", "AFTER"].map(|name| program.symbol(name).unwrap().0),
        [0o1000, 0o1000 + 0o766, 0o1766 + 0o542]
    );
    let program = Program::build(NOVA.architecture, &[folder.path(FILES[2])]).unwrap();
    assert_eq!(program.symbol("STAK"), Some(Address(0o1000 + 0o736)));
}

#[test]
#[ignore = "needs ../shared"]
fn the_counts_are_those_of_the_reference_evidence() {
    let out = Folder::with("report", report()).emu("restore report -o wre", "").expect(0).says("digests").out;
    let rows = [table("pdp11/pdp11-words.tsv"), table("nova/nova-words.tsv")].concat();
    for (line, module) in out.lines().zip([Some("TESTP"), Some("PARSE"), None]) {
        let own: Vec<&Row> = rows.iter().filter(|row| row.get("module").map(String::as_str) == module).collect();
        let confirmed = own.iter().filter(|row| ["both", "octal"].contains(&row["evidence"].as_str())).count();
        assert!(line.contains(&format!("{} words: {confirmed} confirmed", own.len())), "{line}");
    }
    assert_eq!(out.lines().count(), 3);
}

#[test]
#[ignore = "needs ../shared"]
fn the_reference_sources_and_the_benchmarks_assemble_as_they_are() {
    let folder = restored();
    let reference = |names: &[&str]| names.iter().map(|name| shared(&format!("wre-1977/{name}"))).collect::<Vec<_>>();
    let sources = [
        (PDP11, reference(&["pdp11/testp.mac"])),
        (PDP11, reference(&["pdp11/rsx-macros.mac", "pdp11/testp.mac", "pdp11/parse.mac"])),
        (NOVA, reference(&["nova/site-symbols.sr", "nova/testp.sr"])),
    ];
    for (target, files) in sources {
        let ours = Program::build(target.architecture, &[folder.path("wre").join(target.file("testp"))]).unwrap();
        let memory = |program: &Program| {
            let harness = Harness::new(program, &Setup::default()).unwrap();
            (0..0o10000).map(|address| harness.word(Address(address))).collect::<Vec<_>>()
        };
        assert!(memory(&Program::build(target.architecture, &files).unwrap()) == memory(&ours), "{files:?}");
    }
    for (target, (register, instructions)) in BOTH.into_iter().zip([("R3", 159_519_003), ("AC0", 191_172_001)]) {
        let sieve = shared("bench").join(target.file("sieve"));
        folder.emu_with(&[target.name, "run", sieve.to_str().unwrap(), "--state", "state"], "").expect(0);
        assert_eq!(
            (&folder.json("state")["registers"][register], &folder.json("state")["instructions"]),
            (&0o3553.into(), &instructions.into())
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_report_may_be_saved_in_any_usual_way() {
    let (plain, text) = (restored(), report());
    let trimmed: String = text.lines().map(|line| format!("{}\n", line.trim_end())).collect();
    let variants = [
        text.replace('\n', "\r\n").into(),
        format!("\u{feff}{text}").into(),
        utf16(&text.replace('\n', "\r\n")),
        format!("A title\n\n{trimmed}").into(),
    ];
    for bytes in variants {
        let folder = Folder::with("report", bytes);
        folder.emu("restore report -o wre", "").expect(0);
        FILES.iter().for_each(|file| assert_eq!(folder.read(file), plain.read(file)));
    }
    assert!(FILES.iter().all(|file| plain.read(file).starts_with("; By G. S. Brimble")));
}

#[test]
#[ignore = "needs ../shared"]
fn another_document_or_another_scan_is_told_what_is_missing() {
    let text = report();
    let refuse = |document: &str| {
        let folder = Folder::with("report", document);
        let ran = folder.emu("restore report -o wre", "").expect(1);
        assert!(!folder.path("wre").exists());
        ran
    };
    refuse(&std::fs::read_to_string(shared("papers/001_b09aeecb41472eba.txt")).unwrap())
        .says("TESTP for the PDP-11")
        .says("PARSE for the PDP-11");
    assert!(
        !refuse(&text[..text.rfind("APPENDIX IV").unwrap()])
            .says("TESTP for the Nova (Appendix IV)")
            .err
            .contains("PDP-11")
    );
    refuse(&text.replace("FC,PARSE", "PC,PARSE")).says("\"FC\" is not on line 658").says("not the scan");
    refuse(&text.replace("005700", "005701")).says("disagrees with its octal at line 659");
    // A change that the octal agrees with is caught by the digest alone.
    refuse(&text.replace("000406 406", "000407 407")).says("digest");
}

#[test]
#[ignore = "needs ../shared"]
fn restore_overwrites_nothing_unasked() {
    let folder = restored();
    folder.emu("restore report -o wre", "").expect(0);
    folder.write(FILES[2], "mine");
    std::fs::remove_file(folder.path(FILES[0])).unwrap();
    folder.emu("restore report -o wre", "").expect(1).says("--force");
    assert!(folder.read(FILES[2]) == "mine" && !folder.path(FILES[0]).exists());
    folder.emu("restore report -o wre --force", "").expect(0);
    assert!(folder.read(FILES[2]).contains("PARSE:"));
}

#[test]
#[ignore = "needs ../shared"]
fn the_1977_tables_run_on_our_parse() {
    let folder = restored();
    folder.write("alone/testp.mac", folder.read(FILES[0]));
    let nova = folder.read(FILES[2]);
    folder.write("alone/testp.sr", format!("{}\t.END TESTP\n", &nova[..nova.find("; PARSER MODULE").unwrap()]));
    for target in BOTH {
        let program = Program::build(target.architecture, &[folder.path("alone").join(target.file("testp"))]).unwrap();
        assert!(program.symbol("AMONG").is_some(), "this is not our PARSE");
        let mut harness = Harness::new(&program, &Setup::default()).unwrap();
        // Where the 1977 code kept to its description, the verdict must be the one that it gave.
        let departs = |input: &str| {
            ["\\0", "\\1", "\\3", "\\f:", "+", "-", "}", "name", "abc"].iter().any(|part| input.contains(part))
        };
        let rows = table(&format!("{0}/{0}-cases.tsv", target.name));
        let rows: Vec<&Row> = rows.iter().filter(|row| !departs(&row["input"])).collect();
        assert!(rows.len() > 55);
        for row in rows {
            let parse = harness.call(&emu::Call::new(&emu_assembler::text::unescape(&row["input"]).unwrap())).unwrap();
            assert_eq!(parse.result, octal(row.get("r0").unwrap_or_else(|| &row["ac0"])), "{}", row["input"]);
        }
        let reply = harness.type_line("UFD DK1:[1,2]/ALLOC=-5").unwrap();
        assert!(reply.output.contains("SUCCESS!") && reply.parses[0].num == Some(-5_i16 as u16));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn our_nine_type_tables_run_on_the_1977_parse() {
    let folder = restored();
    // The same verdicts; only the place of a failure is reported differently.
    let script = std::fs::read_to_string(repository("programs/assign.test")).unwrap();
    for (target, original) in BOTH.into_iter().zip([FILES[1], FILES[2]]) {
        let with_original =
            |line: &str| if line.starts_with("program") { format!("{line} {original}\n") } else { format!("{line}\n") };
        folder.write(
            "nine.test",
            script.lines().filter(|line| line.trim() != "^").map(with_original).collect::<String>(),
        );
        assert_eq!(
            folder.emu(&format!("{} test nine.test", target.name), "").expect(0).out.lines().last(),
            Some("nine.test: 17 passed, 0 failed")
        );
        let ran =
            folder.emu(&format!("{} run {} {original}", target.name, target.file("assign")), "A = BC\n").expect(0);
        assert!(!ran.err.contains("parse.") && ran.out.contains("A = BC\n         ^ SYNTAX"), "{ran:?}");
    }
}
