//! What a student uses: the course, the macros for tables, and `new`.

#[path = "../common/mod.rs"]
mod common;
mod library;
mod new;

use common::{BOTH, Folder};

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
