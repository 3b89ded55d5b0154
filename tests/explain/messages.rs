//! `--message-format`

use crate::common::{Folder, Ran};
use serde_json::{Value, json};

fn objects(ran: Ran) -> Vec<Value> {
    ran.err.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each line of the short format, as far as its severity.
fn places(ran: Ran) -> Vec<String> {
    ran.err.lines().map(|line| line.split(": ").take(2).collect::<Vec<_>>().join(": ")).collect()
}

#[test]
fn every_command_that_assembles_takes_the_option() {
    let folder = Folder::with("a.mac", "GO:\tINC\tCONUT\nCOUNT:\t0\n\t.END\tGO\n");
    folder.write("a.test", "program a\naccept X\n");
    for command in ["asm a.mac", "run a.mac", "parse a.mac", "table a.mac", "debug a.mac", "test a.test"] {
        let ran = folder.emu(&format!("pdp11 {command} --message-format short"), "").expect(1);
        assert_eq!(ran.err, "a.mac:1:9: error: `CONUT` is not defined (help: did you mean `COUNT`?)\n", "{command}");
    }
    let expected = json!({
        "file": "a.mac", "line": 1, "column": 9, "end_column": 14, "severity": "error", "code": "U",
        "message": "`CONUT` is not defined", "help": "did you mean `COUNT`?", "notes": [],
    });
    assert_eq!(objects(folder.emu("pdp11 asm a.mac --message-format json", "")), [expected]);
}

#[test]
fn an_error_in_a_macro_or_an_included_file_leads_to_what_the_user_wrote() {
    let main = ".INCLUDE /defs.mac/\n.MCALL .PRINT\nPUSH NONE\n.PRINT #LOST\n.REPT 1\n  .BYTE 400,0\n.ENDR\n.END\n";
    let folder = Folder::with("a.mac", main);
    folder.write("defs.mac", ".MACRO PUSH X\n MOV X,-(SP)\n.ENDM\n.WORD 9\n");
    let expected =
        ["defs.mac:4:7: error", "a.mac:1:1: note", "a.mac:3:6: error", "defs.mac:2:2: note", "a.mac:4:9: error"];
    let mut found = places(folder.emu("pdp11 asm a.mac --message-format short", ""));
    // The bundled macro's lines are not in any file, so their notes point at the call.
    found.retain(|place| place != "a.mac:4:9: note");
    assert_eq!(found, [&expected[..], &["a.mac:6:9: error"]].concat());

    folder.write("a.sr", ".NREL\n.MACRO GET\nLDA 0,^1\n%\nGET NONE\n.END\n");
    assert_eq!(places(folder.emu("nova asm a.sr --message-format short", "")), ["a.sr:5:5: error", "a.sr:3:1: note"]);
}

#[test]
fn grammars_tables_and_missing_files_have_the_same_forms() {
    let folder = Folder::with("g.bnf", format!("<s> ::= a\n<t> ::= {}<none>\n", " ".repeat(3000)));
    let found = objects(folder.emu("grammar check g.bnf --message-format json", "").expect(1));
    assert!(found.iter().any(|it| it["severity"] == "error" && it["line"] == 2 && it["column"] == 3009), "{found:?}");

    folder.write("t.mac", "START: .WORD MTCH.,NULL.,DONE\n\t.WORD LETR.,NULL.,DONE,-1\nDONE: .WORD END.\n.END\n");
    let found = objects(folder.emu("pdp11 table t.mac --message-format json", "").expect(0));
    let warning = found.iter().find(|it| it["code"] == "never-taken").unwrap();
    assert_eq!((&warning["file"], &warning["line"], &warning["column"]), (&json!("t.mac"), &json!(2), &json!(2)));

    assert_eq!(places(folder.emu("nova asm none.sr --message-format short", "").expect(1)), ["none.sr: error"]);
}
