//! The macros for tables, and the subexpressions that skip blanks and capture a name.

use crate::common::{BOTH, Folder, NOVA, PDP11, Ran, Target};

/// A source whose third line is the first of `lines`, which are separated by ` / `.
fn source(target: Target, lines: &str) -> String {
    let origin = if target.name == "nova" { ".NREL" } else { "" };
    format!(".INCLUDE \"tabmac\"\n{origin}\n{}\n.END\n", lines.replace(" / ", "\n"))
}

fn emu(target: Target, lines: &str, command: &str) -> Ran {
    let file = target.file("mine");
    Folder::with(&file, source(target, lines)).emu(&format!("{} {command} {file}", target.name), "")
}

const DONE: &str = "STATE DONE / TRAN END. / ENDTB";

fn tape(target: Target, source: &str, options: &str) -> Vec<u8> {
    let folder = Folder::with("mine", source);
    let ran = folder.emu(&format!("{} asm mine -o out.{}{options}", target.name, target.tape), "").expect(0);
    assert!(!ran.err.contains("warning"), "{}", ran.err);
    folder.bytes(&format!("out.{}", target.tape))
}

#[test]
fn the_macros_make_the_words_that_the_report_describes() {
    let table = "STATE START / KEY \"GO\",NULL.,NEXT / KEY \"END\",NULL.,NONE / TRAN KEY.,9.,NULL.,NEXT / \
        STATE NEXT / TRAN SUBX.,FOUND,NULL.,DONE / TRAN ALPH.,3,NULL.,DONE / STATE NONE / \
        STATE FOUND / TRAN UNUM.,NULL.,FOUND / TRAN ENDX. / STATE DONE / TRAN END. / ENDTB / 5 / \
        STATE OTHER / TRAN MTCH.,NULL.,DONE / ENDTB";
    for (target, [go, end, tab]) in
        [(PDP11, [".ASCIZ/GO/ .EVEN", "47105 104", "11"]), (NOVA, ["43517 0", "42516 42000", "4400"])]
    {
        let words = format!(
            "START: KEY. {go} NULL. NEXT 3 {end} NULL. NONE 3 {tab} NULL. NEXT -1 NEXT: 7 FOUND NULL. DONE \
            1 3 NULL. DONE -1 NONE: -1 FOUND: 14 NULL. FOUND 10 DONE: 0 5 OTHER: 5 NULL. DONE -1"
        );
        let plain = source(target, &words.replace(' ', "\n")).replace(".INCLUDE \"tabmac\"", "");
        let expected = tape(target, &plain, "");
        let settings: &[&str] = if target.name == "nova" { &[".RDX 16", ".TXTN 1"] } else { &[".RADIX 16"] };
        for setting in settings.iter().chain(&["", ".INCLUDE \"tabmac\""]) {
            assert_eq!(tape(target, &format!("{setting}\n{}", source(target, table)), ""), expected, "{setting}");
        }
        assert_eq!(tape(target, &source(target, table), " --long-names"), expected);
        let small = source(target, table).to_lowercase().replace("\"go\"", "\"GO\"").replace("\"end\"", "\"END\"");
        assert_eq!(tape(target, &small, ""), expected);
    }
}

#[test]
fn every_printing_character_can_be_in_a_key() {
    for target in BOTH {
        let written = |character: char| match (target.name, character) {
            ("nova", '"' | '<') => format!("KEY \"A<{:o}>\"", character as u8),
            ("pdp11", '"') => "KEY <A\">".into(),
            ("pdp11", '`') => "KEY \"A\",NULL.,TICK / STATE TICK / TRAN KEY.,140".into(),
            ("pdp11", ' ' | ',' | ';') => format!("KEY ^\"A{character}\""),
            _ => format!("KEY \"A{character}\""),
        };
        let characters = || (' '..='~').filter(|&character| character != '`').chain(['`']);
        let keys: String = characters().map(|character| written(character) + ",NULL.,DONE / ").collect();
        let folder = Folder::with(&target.file("mine"), source(target, &format!("STATE START / {keys}{DONE}")));
        let cases: String = characters().map(|each| format!("accept \"A\\{:03o}\"\nat 2\n", each as u8)).collect();
        folder.write("mine.test", format!("program mine\ndirect\n{cases}reject \"A\\t\"\n"));
        let out = folder.emu(&format!("{} test mine.test --coverage", target.name), "").expect(0).out;
        assert!(out.contains("96 passed") && !out.contains("never taken"), "{out}");
    }
}

#[test]
fn each_slip_is_one_error_at_the_users_line() {
    let in_state = [
        ("TRAN", "TRAN needs a type"),
        ("TRAN LETR.,DONE", "LETR. needs an action and a target"),
        ("TRAN LETR.,5,NULL.,DONE", "LETR. needs an action and a target, and no more"),
        ("TRAN LETR.,,DONE", "has no action"),
        ("TRAN SUBX.,NULL.,DONE", "SUBX. needs an argument"),
        ("TRAN SUBX.,,NULL.,DONE", "SUBX. needs an argument"),
        ("TRAN END.,NULL.,DONE", "END. has no action or target"),
        ("TRAN UNUM,NULL.,DONE", "`UNUM` is not a type"),
        ("TRAN NAME.,NULL.,DONE", "TRAN SUBX.,state,action,target"),
        ("TRAN \"GO\",NULL.,DONE", "write `KEY \"GO\",action,target`"),
        ("TRAN KEY.,\"GO\",NULL.,DONE", "needs the code of one character"),
        ("TRAN KEY.,GO,NULL.,DONE", "needs the code of one character"),
        ("TRAN KEY.,0,NULL.,DONE", "needs the code of one character"),
        ("TRAN EOF.,NUL.,DONE", "did you mean `NULL.`?"),
        ("TRAN EOF.,NULL.,DOME", "did you mean `DONE`?"),
        ("KEY \"GO\",DONE", "with NULL. for no action"),
        ("KEY \"GO\",,DONE", "has no action"),
        ("KEY \"\",NULL.,DONE", "this key is empty"),
        ("KEY \"GO,NULL.,DONE", "quotation marks"),
        ("KEY \"A\"B\",NULL.,DONE", "quotation mark"),
        ("KEY \"É\",NULL.,DONE", "not an ASCII character"),
        ("STATE START", "defined twice"),
        ("NEXT: STATE", "STATE needs one name"),
    ];
    let of_one = [
        (PDP11, "KEY \";\",NULL.,DONE", "^\"text\""),
        (PDP11, "KEY \"A B\",NULL.,DONE", "^\"text\""),
        (PDP11, "KEY \"`\",NULL.,DONE", "TRAN KEY.,140"),
        (NOVA, "KEY TEST,NULL.,DONE", "in quotation marks"),
        (NOVA, "KEY \"<=\",NULL.,DONE", "write <74>"),
    ];
    let whole = [
        (format!("TRAN EOF.,NULL.,DONE / {DONE}"), 3, "in no state"),
        (format!("{DONE} / KEY \"A\",NULL.,DONE"), 6, "in no state"),
        (format!("{DONE} / ENDTB"), 6, "no table for ENDTB"),
        ("STATE DONE / TRAN END. / STATE START / TRAN EOF.,NULL.,DONE".into(), 5, "never ended"),
        (format!("{DONE} / STATE START / TRAN EOF.,NULL.,DONE / HALT"), 6, "never ended"),
        (format!("STATE START / TRAN EOF.,NULL.,DONE / HALT / {DONE}"), 6, "not from TRAN or KEY"),
        (format!("STATE START / TRAN EOF.,NULL.,DONE / -1 / {DONE}"), 6, "no -1 of your own"),
        (format!("STATE START / TRAN END. / TRAN EOF.,NULL.,DONE / {DONE}"), 5, "never gets past"),
    ];
    let alike = BOTH.into_iter().flat_map(|target| in_state.map(|(line, message)| (target, line, message)));
    let second = alike
        .chain(of_one)
        .map(|(target, line, message)| (target, (format!("STATE START / {line} / {DONE}"), 4, message)));
    for (target, (lines, number, message)) in
        second.chain(BOTH.into_iter().flat_map(|target| whole.clone().map(|case| (target, case))))
    {
        let err = emu(target, &lines, "table").expect(1).err;
        let place = format!("{}:{number}:", target.file("mine"));
        assert!(err.contains(message) && err.contains(&place) && err.contains("emu: 1 error\n"), "{lines}: {err}");
        assert!(!err.contains("tabmac"), "{lines}: {err}");
    }
}

#[test]
fn a_source_that_forgets_the_library_is_told_how_to_get_it() {
    for target in BOTH {
        let folder = Folder::with("mine", "STATE START\n.END\n");
        folder.emu(&format!("{} table mine", target.name), "").expect(1).says("put `.INCLUDE \"tabmac\"` before");
    }
}

#[test]
fn a_programs_own_macro_of_the_same_name_is_used() {
    for (target, own) in [(PDP11, ".MACRO KEY A / .WORD A / .ENDM"), (NOVA, ".MACRO KEY / ^1 / %")] {
        let with_library = source(target, &format!("{own} / KEY 123"));
        let expected = tape(target, &source(target, "123"), "");
        assert_eq!(tape(target, &with_library, ""), expected);
        assert_eq!(tape(target, &with_library.replace(".INCLUDE \"tabmac\"", ""), ""), expected);
    }
    // On the Nova, what the library adds to the language can still be a program's own names.
    let own = ".NREL\n.INCL\n.ERROR\n.QUOT\n.INCL=1\n.ERROR=2\n.QUOT=3\n.END\n";
    assert_eq!(tape(NOVA, own, ""), tape(NOVA, ".NREL\n1\n2\n3\n.END\n", ""));
}

#[test]
fn warnings_coverage_and_the_debugger_name_the_users_lines() {
    let table =
        format!("STATE START / TRAN SUBX.,NAME.,NULL.,DONE / TRAN MTCH.,NULL.,DONE / KEY \"1\",NULL.,DONE / {DONE}");
    for target in BOTH {
        let (file, machine) = (target.file("mine"), target.name);
        let folder = Folder::with(&file, source(target, &table));
        folder.emu(&format!("{machine} table {file}"), "").expect(0).says(&format!("{file}:6: warning: KEY."));
        folder.write("mine.test", "program mine\naccept A\n");
        let out = folder.emu(&format!("{machine} test mine.test --coverage"), "").expect(0).out;
        assert!(out.contains(&format!("{file}:5: never taken")) && out.contains("2 of 4 transitions"), "{out}");
        let out = folder.emu(&format!("{machine} debug {file} --text A"), "list START\n").expect(0).out;
        assert!(out.contains("TRAN SUBX.,NAME.") && !out.contains("tabmac"), "{out}");
    }
}

#[test]
fn a_name_is_captured_as_far_as_there_is_room() {
    let table = format!(
        "STATE START / TRAN SUBX.,SKIP.,NULL.,WORD / STATE WORD / TRAN SUBX.,NAME.,SHOW,START / \
        TRAN EOF.,NULL.,DONE / {DONE}"
    );
    let pdp11 = "SHOW: JSR PC,PUTNAM / SAY \"=\" / MOV SIZE.,R0 / JSR PC,PUTDEC / JMP PUTLIN / \
        MAIN: MOV #START,R2 / JMP DIALOG / .END MAIN";
    let nova = "SHOW: STA 3,BACK / JSR @PUTNM / SAY \"=\" / LDA 0,SIZE. / JSR @PUTD / JSR @PUTNL / JMP @BACK / \
        BACK: 0 / .STRT: START / MAIN: LDA 2,.STRT / JMP @DIALG / .END MAIN";
    let long = "AB1".repeat(40);
    for (target, code) in [(PDP11, pdp11), (NOVA, nova)] {
        let folder = Folder::with("mine", source(target, &format!("{table} / {code}")));
        let typed = format!("{long}\n  X9 \t Y\n{}\n9X\n", &long[..32]);
        let out = folder.emu(&format!("{} run mine", target.name), typed).expect(0).out;
        let printed: Vec<_> =
            out.lines().map(str::trim).filter(|line| !line.starts_with("TST>") && !line.is_empty()).collect();
        let [cut, whole] = [120, 32].map(|length| format!("{}={length}", &long[..32]));
        assert_eq!(printed, [&cut, "SUCCESS!", "X9=2", "Y=1", "SUCCESS!", &whole, "SUCCESS!", "^ SYNTAX ERROR"]);
    }
}
