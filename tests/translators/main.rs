//! `emu reductions`, `emu simple` and `emu commands`.

#[path = "../common/mod.rs"]
mod common;
mod listing;
mod tiny;

use common::Folder;
use serde_json::json;

const PLAIN: &str = "BEGIN / Set <name> : <decimal-integer> ; / LEX set(1) LEX(2) [n = token.Nvalue] LEX(2) / BEGIN \\
    / <any-token> / ERROR(4) NEXT_STMT / BEGIN \\
    / <no-token> / done / RETURN \\\n";

#[test]
fn run_prints_actions_and_sends_errors_to_standard_error() {
    let folder = Folder::with("set.rd", PLAIN);
    assert_eq!(
        folder.emu("reductions check set.rd", "").expect(0).out,
        "set.rd: 3 reductions, 0 syntax functions, 0 error messages\n"
    );
    let good = folder.emu("reductions run set.rd -", "Set a: /* ; */ 12;").expect(0);
    assert_eq!((&*good.out, &*good.err), ("set(1) @ a\n[n = token.Nvalue] @ 12\ndone @ <no-token>\n", ""));
    let bad = folder.emu("reductions run set.rd - --trace --json", "\nGet \x1b;").expect(1);
    assert_eq!(bad.err, "ERROR 4, SEVERITY 2 IN LINE 2\nThe input is in error at 'Get'.\nSOURCE:\nGet ?;\n");
    assert_eq!(bad.json()[0], json!({ "reduction": 2, "token": "Get", "line": 2 }));

    folder.emu("reductions run set.rd -", "").expect(0).says("zero_length_seg");
    folder.emu("reductions run set.rd -", "Set a: 1; \"").expect(1).says("unbalanced_quotes");
    folder.write("mild.rd", format!("{PLAIN}dcl 1 error_control_table (4), 2 severity init ((4) 1);"));
    folder.emu("reductions run mild.rd -", "Get").expect(0).says("no_stmt_delim").says("WARNING 4, SEVERITY 1");
}

#[test]
fn the_command_line_gives_functions_and_delimiters() {
    let folder = Folder::with(
        "f.rd",
        "\\\" emu: --function hex=x\nBEGIN / <hex> = <quoted-string> / LEX(2) show LEX / BEGIN \\ / <no-token> / / RETURN \\",
    );
    let options = [
        "--function",
        "hex=[0-9a-f]+|0x",
        "--breaks",
        "=",
        "--quote",
        "<< >>",
        "--comment",
        "-- \\n",
        "--statement",
        "",
    ];
    let run = |input| folder.emu_with(&[&["reductions", "run", "f.rd", "-"], &options[..]].concat(), input);
    assert_eq!(run("ff=<<a;b>> -- c\n0x = <<d>>").expect(0).out, "show @ a;b\nshow @ d\n");
    run("fg=<<a>>").expect(1).says("f.rd: line 2: from here no reduction matches");
    folder.write("g.rd", "BEGIN / <hex> / / BEGIN \\");
    folder.emu("reductions run g.rd -", "a;").expect(2).says("--function hex=PATTERN");
    folder.emu("reductions run g.rd - --function hex=a", "a;").expect(1).says("loop here without reading");
    folder.emu("reductions run g.rd - --function hex=a)(", "a;").expect(2);
    folder.write("h.rd", "BEGIN / / / lost \\\n");
    folder.emu("reductions check h.rd", "").expect(1).says("h.rd:1:13").says("`lost` is undefined");
}

#[test]
fn an_option_line_that_has_no_effect_gets_a_warning() {
    let reductions = "/*++ BEGIN / a = b / seen / RETURN \\ / / / RETURN \\ ++*/";
    for (heading, line, cause) in [
        ("/*\nemu: --breeks =\n*/", 2, "did you mean `--breaks`?"),
        ("/*\nemu: --trace\n*/", 2, "not an option that a source can give"),
        ("/*\nemu: --help\n*/", 2, "not an option that a source can give"),
        ("\n\n/* emu: --breaks = */", 3, "a line of its own"),
        ("/*\n * emu: --breaks =\n */", 2, "a line of its own"),
        ("/*\nemu:--breaks =\n*/", 2, "begins `emu: --breaks`"),
        ("/*\nemu: breaks =\n*/", 2, "begins `emu: --breaks`"),
        ("/*\nEMU: --breaks =\n*/", 2, "begins `emu: --breaks`"),
        ("/*\nemu --breaks =\n*/", 2, "begins `emu: --breaks`"),
        ("/*\neum: --breaks =\n*/", 2, "begins `emu: --breaks`"),
        ("/*\nemu: --breaks = */", 2, "put the `*/` on the next line"),
        ("/*\nemu: --breaks = --keep-quotes\n*/", 2, "only one option"),
    ] {
        let folder = Folder::with("f.rd", format!("{heading}\n{reductions}"));
        for command in ["reductions check f.rd", "reductions run f.rd -"] {
            let ran = folder.emu(command, "a=b;").expect(0).says(&format!("f.rd:{line}:")).says(cause);
            assert!(!ran.out.contains("seen"), "{heading}");
        }
    }
    let good = format!("/* Run by emu: see the manual.\n emu: --breaks =\n emu: --comment /* */\n*/\n{reductions}");
    let ran = Folder::with("f.rd", good).emu("reductions run f.rd -", "a=b;").expect(0);
    assert_eq!((&*ran.out, &*ran.err), ("seen @ a\n", ""));
    let bare = Folder::with("f.rd", "emu: --breaks =\nBEGIN / a = b / seen / RETURN \\");
    assert_eq!(bare.emu("reductions run f.rd -", "a=b;").expect(0).says("should be a comment").out, "seen @ a\n");
    let bad = Folder::with("f.rd", format!("/*\nemu: --function f\n*/{reductions}"));
    bad.emu("reductions check f.rd", "").expect(1).says("f.rd:2:1").says("a name, = and a pattern");
}

#[test]
fn call_error_gives_the_table_s_message_and_a_status_to_match() {
    let source = |severity: u8| {
        format!(
            "BEGIN / ok ; / LEX(2) / BEGIN \\ / <no-token> / / RETURN \\ / / [call ERROR(1)] NEXT_STMT / BEGIN \\
             dcl 1 error_control_table (1), 2 severity init ({severity}), 2 message init (\"Not ^a.\");"
        )
    };
    let ran = Folder::with("f.rd", source(3)).emu("reductions run f.rd -", "ok;\nbad;").expect(1);
    assert_eq!((&*ran.out, &*ran.err), ("", "FATAL ERROR 1, SEVERITY 3 IN LINE 2\nNot bad.\nSOURCE:\nbad;\n"));
    Folder::with("f.rd", source(1)).emu("reductions run f.rd -", "bad;").expect(0).says("WARNING 1, SEVERITY 1");
}

#[test]
fn reductions_translate_and_write_nothing_after_an_error() {
    let folder = Folder::with("out", "old");
    assert_eq!(folder.emu("reductions check postfix.rd", "").expect(0).err, "");
    folder.emu("reductions run postfix.rd - -o out", "a = 40000;").expect(1).says("40000 does not fit");
    assert_eq!(folder.read("out"), "old");
    let ran = folder.emu("reductions run postfix.rd - -o out", "a = 8-2-(1+3*b)/2;").expect(0).says("'b' is used");
    let code = "PUSH #8,PUSH #2,SUBTRACT,PUSH #1,PUSH #3,PUSH b,MULTIPLY,ADD,PUSH #2,DIVIDE,SUBTRACT,POP a,HALT,";
    assert_eq!((&*ran.out, &*folder.read("out").replace('\n', ",")), ("", code));
    let events = folder.emu("reductions run postfix.rd - --json", "").expect(0).json();
    assert_eq!(events, [json!({ "action": "halt", "token": null, "line": null }), json!({ "output": "HALT\n" })]);

    folder.emu("reductions run ufd.rd - -o out", "").expect(2).says("has no templates");
    folder.write("ufd.semantics", "*SEMANTICS* UFD *CODE* *END*\n*ACTION* set_device *CODE* MOUNT $2 *END*");
    let ran = folder.emu("reductions run ufd.rd - --semantics ufd.semantics", "UFD DK1:[1,2]\n").expect(0);
    assert_eq!(ran.says("`set_group` has no template").out, "MOUNT DK1\n");
}

#[test]
fn the_reduction_language_s_own_reductions_accept_the_examples() {
    let folder = Folder::with(
        "set.rd",
        format!("MAX_DEPTH 3 \\ INCLUDE LEX \\ \\\" A comment\n{PLAIN} / /\x08_ \"\\\" / f((1), \")\") / \\"),
    );
    for file in ["reductions.rd", "ufd.rd", "set.rd"] {
        let found = folder.emu(&format!("reductions run reductions.rd {file}"), "").expect(0).out;
        let count = found.lines().filter(|line| line.starts_with("reduction @")).count();
        let checked = folder.emu(&format!("reductions check {file}"), "").expect(0);
        assert!(
            checked.out.starts_with(&format!("{file}: {count} reductions"))
                && (checked.err.is_empty() || file == "set.rd"),
            "{checked:?}"
        );
    }
    for wrong in [
        "BEGIN / a / LEX \\",
        "BEGIN / / f( / \\",
        "BEGIN / / PUSH / \\",
        "BEGIN / / / a b \\",
        "MAX_DEPTH \\ BEGIN / / / \\",
        "BEGIN / a",
    ] {
        folder.write("wrong.rd", wrong);
        folder.emu("reductions run reductions.rd wrong.rd", "").expect(1).says("FATAL ERROR");
        folder.emu("reductions check wrong.rd", "").expect(1);
    }
}

#[test]
fn simple_translates_and_writes_nothing_after_an_error() {
    let folder = Folder::with("out", "old");
    let failed = folder.emu("simple run stack.syntax stack.semantics - -o out", "A = 1;\nB = * 2;").expect(1);
    failed.says("standard input:2:5").says("MAY NOT BE FOLLOWED BY *");
    assert_eq!(folder.read("out"), "old");
    folder.write("data", "QUOTES='|';");
    folder.emu("simple run stack.syntax stack.semantics - -o out --settings data", "DEFINE N |7|; A = N;").expect(0);
    assert_eq!(folder.read("out"), "PUSH #7\nPOP A\nHALT\n");
}

#[test]
fn scan_gives_one_line_for_each_line() {
    let folder = Folder::new();
    let scanned = folder.emu("commands scan ufd.cmd", "ufd dk:[1,2]\r\n\nufd dk:[1,x]\n").expect(1);
    assert_eq!((&*scanned.out, &*scanned.err), ("(CREATE,13,(DK,,(1,2),,32),(1,0,1,0,0),)\n*ERROR*\n*ERROR*\n", ""));
    let lines = folder.emu("commands scan ufd.cmd --json", "ufd dk:[1,2]\nufd dk:[1,x]\n").expect(1).json();
    assert_eq!(
        json!([lines[0]["parameters"][2]["value"][1], lines[1]["position"]]),
        json!([{ "type": "number", "filled": true, "value": 2 }, 10])
    );
}

#[test]
#[cfg(unix)]
fn in_a_terminal_scan_prompts_and_points() {
    let mut command = std::process::Command::new(common::EMU);
    command.args(["commands", "scan", "ufd.cmd"]).env("TERM", "xterm");
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    terminal.exp_string("COMMAND?").unwrap();
    terminal.send_line("ufd dk:[1,x]").unwrap();
    terminal
        .exp_string(&format!("\n{}^ no parameter takes this\r\n*ERROR*", " ".repeat("COMMAND?".len() + 10)))
        .unwrap();
    terminal.exp_string("COMMAND?").unwrap();
    terminal.send_control('d').unwrap();
    terminal.exp_eof().unwrap();
}

#[test]
fn three_descriptions_of_ufd_take_the_usual_commands() {
    let lines = "UFD DK1:[200,200]\nUFD DK1:SCRATCH [200,200] /PRO = [RWED, RW,,R] /ALLOC = 300\nUFD DP:[1,2]/ALLOC=5/PRO=[R]\n";
    let folder = Folder::new();
    for command in ["pdp11 parse testp.mac", "reductions run ufd.rd -", "commands scan ufd.cmd"] {
        folder.emu(command, lines).expect(0);
        ["UFD DK1:[200;200]\n", "UFD DK1:[1,2]/ALLOX=5\n", "DIR\n"]
            .iter()
            .for_each(|line| _ = folder.emu(command, line).expect(1));
    }
}
