//! `test --program`: many hand-ins, each judged by itself.

use crate::common::{BOTH, Folder, Target};
use crate::scripts::exercise;

const SCRIPT: &str = "program double\nrun\n expect ANS 6\nset N 0\nrun\n expect ANS 0\ncall BUMP\n";
/// Each with its mark, and a part of its reason.
const CLASS: [(&str, u64, &str); 7] = [
    ("right", 3, ""),
    ("wrong", 2, "expected ANS = 000006"),
    ("broken", 0, "does not assemble"),
    ("loops", 1, "probably loops for ever"),
    ("nameless", 2, "no symbol `BUMP`"),
    ("empty", 0, "the file is empty"),
    ("absent", 0, "missing"),
];

fn class(target: Target) -> (Folder, String) {
    let (folder, right) = (Folder::with("s.test", SCRIPT), exercise(target));
    let (doubling, jump) = if target.name == "nova" { ("MOVZL 0,0", "JMP GO") } else { ("ASL R0", "BR GO") };
    for (name, source) in [
        ("right", right.to_string()),
        ("wrong", right.replace(doubling, "")),
        ("broken", right.replace(doubling, "DOUBLE IT")),
        ("loops", right.replace(doubling, jump)),
        ("nameless", right.replace("BUMP", "MORE")),
        ("empty", String::new()),
    ] {
        folder.write(&target.file(name), source);
    }
    let files = CLASS.map(|(name, ..)| target.file(name)).join(" ");
    (folder, format!("{} test s.test --program {files}", target.name))
}

#[test]
fn each_hand_in_gets_its_own_mark_and_reason() {
    for target in BOTH {
        let (folder, command) = class(target);
        let table = folder.emu(&command, "").expect(1).out;
        let records = folder.emu(&format!("{command} --json --junit marks.xml"), "").expect(1).json();
        assert_eq!(records.len(), CLASS.len());
        for (((name, mark, reason), row), record) in CLASS.into_iter().zip(table.lines().skip(1)).zip(&records) {
            assert!(row.starts_with(name) && row.contains(&format!(" {mark}/3")) && row.contains(reason), "{table}");
            assert_eq!((&record["program"], &record["script"]), (&target.file(name).into(), &"s.test".into()));
            assert_eq!((&record["passed"], &record["failed"]), (&mark.into(), &(3 - mark).into()));
            let passed = record["cases"].as_array().unwrap().iter().map(|case| case["passed"].as_bool().unwrap());
            assert_eq!(passed.filter(|&passed| passed).count() as u64, mark);
        }
        assert!(table.contains("1 of 7 hand-ins passed every case"), "{table}");
        let xml = folder.read("marks.xml");
        assert_eq!((xml.matches("<testcase ").count(), xml.matches("<failure ").count()), (21, 13), "{xml}");
        // Its own report is replaced, and a hand-in is not.
        folder.emu(&format!("{command} --junit marks.xml"), "").expect(1);
        folder.emu(&format!("{command} --junit {}", target.file("right")), "").expect(1).says("Nothing was written");
        folder.emu(&format!("{} test --program {} s.test", target.name, target.file("right")), "").expect(0);
    }
}

#[test]
fn the_bundle_stands_in_only_without_program_and_the_result_says_so() {
    for target in BOTH {
        let (folder, file) = (Folder::with("s.test", "program assign\naccept A=B+C\n"), target.file("assign"));
        let test = |more: &str| folder.emu(format!("{} test s.test {more}", target.name).trim_end(), "");
        assert!(test("").expect(0).out.contains(&format!("the bundled {file}")));
        assert_eq!(test("--json").json()[0]["bundled"][0], file);
        assert!(test(&format!("--program {file}")).expect(1).out.contains("0/1"));
        std::fs::create_dir(folder.path("ada")).unwrap();
        assert!(test("--program ada").expect(1).out.contains("missing"));
        folder.emu("examples all", "").expect(0);
        folder.write(&format!("ada/{}", file.to_uppercase()), folder.read(&format!("all/{}/{file}", target.name)));
        assert!(!test("--program ada").expect(0).out.contains("bundled"));
        let both = format!("{0} test assign.test --program all/{0}", target.name);
        assert!(folder.emu(&both, "").expect(0).out.contains("17/17"));
        folder.emu(&format!("{both}/{file}"), "").expect(1).says("more than one program");
    }
}

#[test]
fn a_hand_in_is_helped_neither_by_the_linker_nor_by_its_neighbours() {
    let table = "START:\t.WORD LETR.,NULL.,DONE,-1\nDONE:\t.WORD END.\n\t.END\n";
    let folder = Folder::with("ada.mac", table);
    folder.write("parse.mac", "PARSE::\tCLR R0\nNULL.::\tRTS PC\n\t.END\n");
    folder.write("digit.test", "accept 1\n");
    folder.write("call.test", "call NULL.\n");
    let marks = folder.emu("pdp11 test digit.test call.test --program ada.mac --json", "").expect(1).json();
    assert_eq!([&marks[0]["passed"], &marks[1]["passed"]], [0, 0]);
    assert!(marks[1]["reason"].as_str().unwrap().contains("only the bundled parse.mac has"), "{marks:?}");
}

#[test]
fn with_links_the_teachers_own_files_to_each_hand_in() {
    let folder = Folder::with("main.mac", "GO:\tMOV #1000,SP\n\tMOV #4,R0\n\tJSR PC,TWICE\n\tHALT\n\t.END GO\n");
    folder.write("ada.mac", "TWICE::\tASL R0\n\tRTS PC\n\t.END\n");
    folder.write("s.test", "program twice\nwith main\nrun\n expect R0 8.\n");
    folder.emu("pdp11 test s.test --program ada.mac", "").expect(0);
}

#[test]
fn a_fault_in_the_script_gives_no_marks_and_is_no_success_in_junit() {
    let folder = Folder::with("s.test", "run\n expect R0 8\n");
    assert_eq!(folder.emu("pdp11 test s.test --program a.mac b.mac", "").expect(1).says("s.test:2").out, "");
    folder.emu("pdp11 test s.test --junit r.xml", "").expect(1);
    assert!(folder.read("r.xml").contains("<error "));
}

#[test]
fn users_text_stays_text_in_the_table_and_in_junit() {
    let folder = Folder::with("s.test", "type \"<a&\\\"\\033]]>\"\n line <b>\n");
    let ran = folder.emu_with(&["pdp11", "test", "s.test", "--program", "<x>\x1b&.mac", "y", "--junit", "r.xml"], "");
    let xml = folder.read("r.xml");
    assert!(xml.contains("&lt;x&gt;") && !xml.contains("<a&") && !xml.contains('\x1b'), "{xml}");
    assert!(!ran.expect(1).out.contains('\x1b'));
}
