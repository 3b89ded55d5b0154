//! No slip destroys a file, a failed write is an error, and a user's file wins over a bundled one.

#![cfg(unix)]

mod common;

use common::{BOTH, Folder, seeded};
use proptest::prelude::*;
use std::os::unix::fs::{PermissionsExt, symlink};

const SOURCE: &str = "GO:\tMOV\t#5,R0\n\tHALT\n\t.END\tGO\n";

/// A command for each output of every command, with `@` for its name, and a name that suits it.
const WRITERS: [(&str, &str); 14] = [
    ("pdp11 asm p.mac -l @", "lst"),
    ("pdp11 asm p.mac --map @", "map"),
    ("nova asm testp.sr -l @", "ls"),
    ("pdp11 run p.mac --state @", "json"),
    ("pdp11 run p.mac --printer @", "txt"),
    ("pdp11 run p.mac --punch @", "ptp"),
    ("pdp11 debug p.mac --state @", "json"),
    ("pdp11 disasm p.mac -o @", "mac"),
    ("pdp11 table assign.mac --format text -o @", "txt"),
    ("pdp11 listing scan -o @", "mac"),
    ("grammar tables g1.bnf --for pdp11 -o @", "mac"),
    ("grammar tables g1.bnf -o @", "txt"),
    ("grammar draw g1.bnf --format svg -o @", "svg"),
    ("simple run stack.syntax stack.semantics stack.txt -o @", "mac"),
];

/// Its p.mac prints and punches this character.
fn folder_sending(character: char) -> Folder {
    let folder = Folder::new();
    send(&folder, character);
    folder
}

fn send(folder: &Folder, character: char) {
    let wait = |status| format!("\tMOVB\t#'{character},@#{status}+2\n\tTSTB\t@#{status}\n\tBPL\t.-4\n");
    folder
        .write("p.mac", format!("GO:{}{}\tHALT\n\t.REPT\t20\n\t0\n\t.ENDR\n\t.END\tGO\n", wait(177514), wait(177554)));
    folder.emu("pdp11 asm p.mac -l scan", "").expect(0);
    folder.write("g1.bnf", format!("<s> ::= {character} | ( <s> )\n"));
    folder.write("stack.txt", format!("{character} = 1;\n"));
}

#[test]
fn no_output_replaces_what_a_person_wrote_unless_it_is_forced() {
    let theirs = [
        ("x.mac", SOURCE),
        ("NOTES.MD", "Do not lose this.\n"),
        ("pasted.md", "It said:\n\nslr fits: SLR(1)\n"),
        ("unnamed", SOURCE),
        ("source.lst", "\t.NREL\nA:\tJMP\tA\n"),
        ("script.txt", "program testp\naccept UFD DK1:[1,2]\n"),
        ("grammar.txt", "<a> ::= b\n"),
        ("system.dsk", "\x01\x02\x03\x04\x05\x06"),
    ];
    for (command, _) in WRITERS {
        let folder = folder_sending('A');
        for (name, text) in theirs {
            folder.write(name, text);
            let command = command.replace('@', name);
            folder.emu(&command, "").expect(1).says(name).says("--force");
            assert_eq!(folder.read(name), text, "{command}");
        }
        folder.emu(&(command.replace('@', "x.mac") + " --force"), "").expect(0);
        assert_ne!(folder.read("x.mac"), SOURCE, "{command}");
    }
}

#[test]
fn the_same_output_can_be_made_again_from_changed_input() {
    for (command, ending) in WRITERS {
        for name in [format!("out.{ending}"), "out".into()] {
            let (folder, command) = (folder_sending('A'), command.replace('@', &name));
            folder.emu(&command, "").expect(0);
            let first = folder.bytes(&name);
            send(&folder, 'B');
            folder.emu(&command, "").expect(0);
            let is_constant = command.contains("testp")
                || command.contains("assign")
                || command.contains("--map")
                || command.contains("--state");
            assert!(is_constant || folder.bytes(&name) != first, "{command}");
        }
    }
}

#[test]
fn generated_source_is_known_after_copying_but_not_after_editing() {
    for command in ["pdp11 disasm p.mac", "grammar tables g1.bnf --for pdp11"] {
        let folder = folder_sending('A');
        let made = folder.emu(command, "").expect(0).out;
        let unsealed = made.trim_end().rsplit_once('\n').unwrap().0.to_string() + "\n";
        let released = std::fs::read_to_string(common::repository("tests/promises/released/slr.mac")).unwrap();
        let before_seals = if command.starts_with("grammar") { released } else { unsealed.clone() };
        send(&folder, 'B');
        for (text, status) in [
            (made.clone(), 0),
            (made.replace('\n', "\r\n"), 0),
            (before_seals, 0),
            (unsealed + "MINE:\tNOP\n", 1),
            (made.replace("\t.END", "MINE:\tNOP\n\t.END"), 1),
            (made.clone() + "MINE:\tNOP\n", 1),
        ] {
            let _ = std::fs::remove_file(folder.path("x.mac"));
            folder.write("x.mac", &text);
            folder.emu(&format!("{command} -o x.mac"), "").expect(status);
            assert_eq!(folder.read("x.mac") == text, status == 1, "{command}");
        }
    }
    let folder = folder_sending('A');
    folder.emu("pdp11 listing scan -o x.mac", "").expect(0);
    folder.write("x.mac", folder.read("x.mac") + "; Mine\n");
    folder.emu("pdp11 listing scan -o x.mac", "").expect(1).says("a person wrote");
}

#[test]
fn a_construction_is_known_after_copying_but_notes_that_quote_one_are_not() {
    for method in ["fsm", "slr", "precedence", "graph", "ll1"] {
        let folder = folder_sending('A');
        let made = folder.emu(&format!("grammar tables g1.bnf --method {method}"), "").out;
        for (name, text, status) in [("copy.txt", made.clone(), 0), ("notes.txt", made + "\nSo I think that...\n", 1)] {
            folder.write(name, text);
            folder.emu(&format!("grammar tables ufd.bnf -o {name}"), "").expect(status);
        }
    }
}

#[test]
fn no_file_that_was_read_is_replaced_by_whatever_name() {
    let folder = Folder::with("main.mac", "\t.INCLUDE /defs.lst/\n\t.MCALL\tSTOP\nGO:\tSTOP\n\t.END\tGO\n");
    let inputs =
        [("defs.lst", "; Nothing yet\n"), ("lib.lst", "\t.MACRO\tSTOP\n\tHALT\n\t.ENDM\n"), ("keys.json", "{}\n")];
    inputs.iter().for_each(|(name, text)| drop(folder.write(name, text)));
    symlink("defs.lst", folder.path("soft.lst")).unwrap();
    std::fs::hard_link(folder.path("defs.lst"), folder.path("hard.lst")).unwrap();
    for outputs in [
        "asm main.mac -l defs.lst",
        "asm main.mac -l ./soft.lst",
        "asm main.mac -l hard.lst",
        "asm main.mac -l lib.lst",
        "run main.mac --input keys.json --state keys.json",
        "run main.mac --reader keys.json --state keys.json",
        "run main.mac --state keys.json <keys.json",
    ] {
        folder.shell(&format!("emu pdp11 {outputs} -m lib.lst")).expect(1).says("also an input");
    }
    inputs.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
    assert!(!folder.path("main.lda").exists(), "one output was written though another was refused");

    folder.write("parse.mac", std::fs::read(common::repository("programs/pdp11/parse.mac")).unwrap());
    folder.emu("pdp11 asm testp.mac -l parse.mac", "").expect(1).says("also an input");
}

#[test]
fn a_read_only_file_is_kept() {
    for (command, ending) in WRITERS {
        let (folder, name) = (folder_sending('A'), format!("out.{ending}"));
        let command = command.replace('@', &name);
        folder.emu(&command, "").expect(0);
        std::fs::set_permissions(folder.path(&name), PermissionsExt::from_mode(0o444)).unwrap();
        folder.emu(&command, "").expect(1).says("read-only");
    }
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_run() {
    let folder = folder_sending('A');
    std::fs::create_dir(folder.path("folder")).unwrap();
    symlink("loop", folder.path("loop")).unwrap();
    for (name, cause) in [("folder", "a folder"), ("absent/state", "No such file"), ("loop", "too many")] {
        let ran = folder.emu(&format!("pdp11 run testp.mac --state {name}"), "").expect(1).says(cause);
        assert_eq!(ran.out, "");
    }
}

#[test]
fn a_link_is_written_through_and_not_replaced() {
    let folder = folder_sending('A');
    symlink("not-yet.json", folder.path("link")).unwrap();
    folder.emu("pdp11 run p.mac --state link", "").expect(0);
    assert!(folder.path("link").is_symlink() && folder.json("not-yet.json")["stop"] == "halt");
}

#[test]
fn a_device_that_got_nothing_leaves_its_old_file() {
    let folder = Folder::with("x.mac", SOURCE);
    folder.write("old.ptp", b"\x01\x00\x07");
    folder.emu("pdp11 run x.mac --punch old.ptp --printer new.txt", "").expect(0).says("left as it was");
    assert_eq!((folder.bytes("old.ptp"), folder.bytes("new.txt")), (b"\x01\x00\x07".into(), Vec::new()));
}

#[test]
fn a_stream_is_added_to() {
    for state in ["/dev/stdout >>log", "/dev/stderr 2>>log", "/dev/fd/5 5>>log", "log >>log"] {
        let folder = Folder::with("log", "earlier\n");
        folder.shell(&format!("emu pdp11 run testp.mac --state {state}")).expect(0);
        assert!(folder.read("log").starts_with("earlier\n") && folder.read("log").ends_with("\"input\"}\n"), "{state}");
    }
    let folder = Folder::new();
    folder.shell("emu pdp11 run testp.mac --state /dev/stdout >log").expect(0);
    assert!(folder.read("log").contains("TST>{\"registers\""));
    folder.shell("mkfifo pipe; cat pipe >got & emu pdp11 run testp.mac --state pipe; wait; test -p pipe").expect(0);
    assert_eq!(folder.json("got")["stop"], "input");
}

#[test]
#[cfg(target_os = "linux")]
fn a_write_that_fails_is_an_error() {
    let folder = folder_sending('A');
    for command in [
        "--help",
        "examples",
        "completions bash",
        "pdp11 run testp.mac",
        "pdp11 debug testp.mac <commands",
        "pdp11 parse testp.mac --text X",
        "pdp11 table assign.mac",
        "pdp11 test ufd.test",
        "pdp11 disasm p.mac",
        "pdp11 listing scan",
        "grammar check g1.bnf",
        "grammar parse g1.bnf --text A",
        "grammar compare g1.bnf --text A",
        "reductions check ufd.rd",
        "reductions run ufd.rd commands --trace",
        "simple run stack.syntax stack.semantics stack.txt",
        "commands table ufd.cmd",
    ] {
        folder.write("commands", "registers\n");
        folder.shell(&format!("emu {command} >/dev/full")).expect(1).says("standard output: No space left");
    }
    for (command, _) in WRITERS {
        folder.emu(&command.replace('@', "/dev/full"), "").expect(1).says("/dev/full: No space left");
    }
}

#[test]
fn a_verdict_stands_when_nobody_reads_it() {
    let folder = Folder::with("bad.test", "program testp\naccept X\n");
    for command in ["pdp11 test bad.test", "grammar check g1.bnf --method fsm", "pdp11 parse testp.mac --text X"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = folder.shell_command(&format!("emu {command} 2>/dev/null")).stdout(writer).status().unwrap();
        assert_eq!(status.code(), Some(1), "{command}");
    }
}

#[test]
fn copies_that_have_been_changed_are_kept() {
    let folder = Folder::new();
    folder.emu("examples work", "").expect(0);
    folder.emu("examples work", "").expect(0);
    folder.write("work/ufd.test", "# Mine\n");
    folder.emu("examples work", "").expect(1).says("ufd.test").says("differs");
    folder.emu("examples work --force", "").expect(0);
    assert_ne!(folder.read("work/ufd.test"), "# Mine\n");
}

#[test]
fn a_users_file_wins_over_a_bundled_one_in_any_letter_case() {
    for (target, stem) in BOTH.into_iter().flat_map(|target| ["TESTP", "Testp"].map(|stem| (target, stem))) {
        let bundled =
            std::fs::read_to_string(common::repository("programs").join(target.name).join(target.file("testp")));
        let name = format!("{stem}.{}", target.source.to_uppercase());
        let folder = Folder::with(&name, bundled.unwrap().replace("UFD", "DIR"));
        let line = "DIR DK1:[1,2]\n";
        folder.emu(&format!("{} parse {}", target.name, target.file("testp")), line).expect(0).says(&name);
        // The bundled script names `testp` too.
        folder.emu(&format!("{} test ufd.test", target.name), "").expect(1);
    }
    let folder = Folder::with("G1.Bnf", "<s> ::= mine\n");
    folder.emu("grammar parse g1.bnf --text mine", "").expect(0);
    folder.write("g1.BNF", "<s> ::= other\n");
    folder.emu("grammar check g1.bnf", "").expect(1).says("G1.Bnf or g1.BNF");

    let folder = Folder::with("i.mac", "\t.INCLUDE \"lib/defs.mac\"\nGO:\tMOV\t#A,R0\n\tHALT\n\t.END\tGO\n");
    folder.write("Lib/Defs.Mac", "A=5\n");
    folder.emu("pdp11 run i.mac --state state", "").expect(0);
    assert_eq!(folder.json("state")["registers"]["R0"], 5);
}

#[test]
fn input_with_no_last_line_end_is_pointed_out() {
    let folder = Folder::with("keys", "UFD DK1:[1,2]");
    folder.emu("pdp11 run testp.mac --input keys", "").expect(0).says("no line end");
    folder.emu("nova run testp.sr", "UFD DK1:[1,2]").expect(0).says("no line end");
    assert!(!folder.emu("nova run testp.sr", "UFD DK1:[1,2]\n").expect(0).err.contains("line end"));
}

#[test]
fn a_users_control_characters_are_never_printed_as_they_are() {
    let folder = Folder::with("model.test", "program testp\nmodel \x1b[31m\naccept x\n");
    for (name, text) in [
        ("\x1b.test", "program testp\naccept X\n"),
        ("table.test", "program testp\ntable \x1b[2J\naccept X\n"),
        ("name.test", "program \x1b[2J\naccept X\n"),
        ("\x1b.mac", "START::\t.WORD\t5,0,START ; \x1b\n\t.END\n"),
        ("\x1bbad.mac", "\tMOV\t\x1b[31m\n\t.INCLUDE /\x1b/\n\t.END\n"),
        ("\x1bodd.mac", "GO:\tTST\t@#1\n\t.END\tGO\n"),
        ("\x1b.bnf", "<s> ::= \x1b[1m | <s> <s>\n"),
        ("two\nlines.bnf", "<s> ::= a\n"),
    ] {
        folder.write(name, text);
    }
    for command in [
        "pdp11 test model.test \x1b.test table.test name.test",
        "pdp11 table \x1b.mac",
        "pdp11 debug \x1bodd.mac",
        "pdp11 asm \x1bbad.mac",
        "pdp11 run \x1bodd.mac",
        "pdp11 run absent\x1b",
        "pdp11 parse testp.mac --table \x1b --text X",
        "grammar check \x1b.bnf",
        "grammar tables \x1b.bnf",
        "grammar parse \x1b.bnf --text X",
    ] {
        let ran = folder.emu(command, "list\nc\n");
        assert!(ran.status != 2 && !(ran.out.clone() + &ran.err).contains('\x1b'), "{command:?}: {ran:?}");
    }
    let table = folder.emu("grammar tables two\nlines.bnf --for pdp11", "").expect(0).out;
    assert!(table.contains("from two?lines.bnf"), "{table}");
}

#[test]
fn so_does_a_users_copy_of_a_library_module_or_of_the_macros() {
    for (target, executive) in BOTH.into_iter().zip(["rsx", "rtos"]) {
        let folder = Folder::new();
        let copy = |stem: &str, name: &str| {
            let bundled = common::repository("programs").join(target.name).join(target.file(stem));
            folder.write(name, std::fs::read_to_string(bundled).unwrap().replace("SUCCESS!", "WELL DONE"));
        };
        copy("dialog", &target.file("Dialog"));
        copy(executive, &target.file(executive).to_uppercase());
        // This one only has the name of a library module.
        folder.write(&target.file("print"), "GO:\tHALT\n\t.END\tGO\n");
        let ran = folder.emu(&format!("{} run {}", target.name, target.file("testp")), "UFD DK1:[1,2]\n\x1a").expect(0);
        assert!(ran.out.contains("WELL DONE") && !ran.err.contains("halted"), "{ran:?}");
        ran.says("./Dialog").says(&format!("./{}", executive.to_uppercase())).says(", print.");
    }
    let folder = Folder::with("x.mac", "\t.MCALL\t.EXIT\nGO:\t.EXIT\n\t.END\tGO\n");
    folder.write("SysMac.mac", "\t.MACRO\t.EXIT\n\tMOV\t#7,R3\n\tHALT\n\t.ENDM\n");
    folder.emu("pdp11 run x.mac --state state", "").expect(0);
    assert_eq!(folder.json("state")["registers"]["R3"], 7);
}

#[test]
fn no_damage_to_a_disassembly_goes_unnoticed_or_makes_the_guard_panic() {
    let folder = folder_sending('A');
    let made = folder.emu("pdp11 disasm p.mac", "").expect(0).out.into_bytes();
    let seal = made.iter().rposition(|&byte| byte == b';').unwrap();
    let edits = prop::collection::vec((0..seal, any::<u8>().prop_filter("", |&byte| byte != b'\r')), 1..6);
    let attempt = |edits: Vec<(usize, u8)>| {
        let mut damaged = made.clone();
        edits.into_iter().for_each(|(at, byte)| damaged.insert(at, byte));
        folder.write("x.mac", &damaged);
        let status = folder.emu("pdp11 disasm p.mac -o x.mac", "").status;
        // The reader of text drops a few characters, such as NUL, and a file that differs only in those may go.
        let is_same_text = emu_assembler::text::decode(&damaged).replace('\r', "").as_bytes() == made;
        prop_assert_eq!((status, folder.bytes("x.mac") == damaged), if is_same_text { (0, false) } else { (1, true) });
        Ok(())
    };
    seeded(60).run(&edits, attempt).unwrap();
}
