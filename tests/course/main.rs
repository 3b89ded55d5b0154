//! What a student uses: the course, the macros for tables, and `new`.

#[path = "../common/mod.rs"]
mod common;
mod library;
mod new;

use common::{BOTH, Folder};

/// Each is a solution with one mistake, as a change to its text, and something that the test's report must say.
const MISTAKES: [(&str, &str, &str, &str); 14] = [
    ("mask.mac", "BHI\t", "BHIS\t", "#########9"),
    ("mask.mac", "#'#,R0", "R0,#'#", "the source comes first"),
    ("sum.mac", "UNUM.", "NUMB.", "A=B+"),
    ("sum.mac", "NULL.,SIGN", "NULL.,EXPR", "SIGN is unreachable"),
    ("nest.mac", "\")\",NULL.,FOUND", "\")\",NULL.,DONE", "must end with ENDX."),
    ("nest.mac", "\tSTATE\tINSIDE\n", "INSIDE:", "runs on into INSIDE"),
    ("list.mac", "#72.", "#72", "WIDTH 58"),
    ("list.mac", "NUM.,WIDTH\n\tRTS\tPC", "NUM.,WIDTH", "without \"COPIES\""),
    ("list.mac", "NUM.,WIDTH", "NUM.,R1", "KEEPW changed R1"),
    ("tiny.mac", "(R1),#'0", "(R1)+,#'0", "$1/"),
    // With no PARSE of its own, it gets the bundled one.
    ("tiny.mac", "PARSE", "MINE", "at most"),
    ("tiny.mac", "BHI\tPASS", "NOP", "$1:"),
    ("total.sr", "SUB\t1,0", "SUB\t0,1", "1977"),
    ("total.sr", "JMP\t0,3\n\nSHOW", "\nSHOW", "without \"99\""),
];

#[test]
fn a_solution_with_a_mistake_fails_and_so_does_a_missing_one() {
    let folder = Folder::new();
    folder.emu("examples .", "").expect(0);
    for (name, right, wrong, said) in MISTAKES {
        let (stem, ending) = name.split_once('.').unwrap();
        let test = format!("{} test course/{stem}.test", BOTH.iter().find(|each| each.source == ending).unwrap().name);
        folder.write(&format!("course/{name}"), folder.read(&format!("course/solutions/{name}")).replace(right, wrong));
        let ran = folder.emu(&test, "").expect(1);
        assert!(ran.out.contains(said) || ran.err.contains(said), "{name}, {wrong}: {}{}", ran.out, ran.err);
        std::fs::remove_file(folder.path(&format!("course/{name}"))).unwrap();
        folder.emu(&test, "").expect(1).says("no such file");
    }
}

#[test]
fn every_solution_solves_its_exercise() {
    let folder = Folder::new();
    folder.emu("examples .", "").expect(0);
    let solutions: Vec<_> =
        std::fs::read_dir(folder.path("course/solutions")).unwrap().map(|file| file.unwrap().path()).collect();
    assert_eq!(solutions.len(), 7);
    for solution in solutions {
        let (name, stem) =
            (solution.file_name().unwrap().to_str().unwrap(), solution.file_stem().unwrap().to_str().unwrap());
        if name == "pages.bnf" {
            let served = || {
                folder
                    .emu("grammar compare course/pages.bnf", folder.read("course/pages.txt"))
                    .out
                    .matches("3 of 5")
                    .count()
            };
            assert_eq!(served(), 4);
            folder.write("course/pages.bnf", std::fs::read(&solution).unwrap());
            assert_eq!(served(), 8);
            continue;
        }
        let machine = BOTH.iter().find(|target| name == target.file(stem)).unwrap().name;
        let test = format!("{machine} test course/{stem}.test");
        assert!(folder.emu(&test, "").expect(1).out.contains("FAILED"), "{name}");
        folder.write(&format!("course/{name}"), std::fs::read(&solution).unwrap());
        folder.emu(&test, "").expect(0);
    }
}
