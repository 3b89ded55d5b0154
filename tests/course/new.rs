//! `emu M new`

use crate::common::{BOTH, Folder};

#[test]
fn what_it_says_to_type_works_whatever_the_name() {
    let long = "n".repeat(200);
    let names = [
        "lamp",
        "My Lamp's $HOME",
        "-x",
        "a/b/",
        "9",
        "日本語",
        "tabmac",
        "PARSE",
        "ufd",
        "x.mac",
        "a\"; b",
        ".",
        &long,
    ];
    for (target, name) in BOTH.into_iter().flat_map(|target| names.map(|name| (target, name))) {
        let folder = Folder::new();
        let said = folder.emu_with(&[target.name, "new", "--", name], "").expect(0).out;
        let commands: Vec<_> = said.lines().filter_map(|line| line.strip_prefix("  ")).collect();
        let [cd, test, run] = commands[..] else { panic!("{said}") };
        let ran = folder.shell(&format!("{cd} && {test} --coverage && echo 'HELLO ADA' | {run}")).expect(0);
        assert!(ran.out.contains("8 passed, 0 failed") && ran.out.contains("HELLO, ADA"), "{name}: {}", ran.out);
        assert!(!ran.out.contains("never taken") && !ran.err.contains("warning"), "{name}: {}{}", ran.out, ran.err);
    }
}

#[test]
fn nothing_is_overwritten() {
    for target in BOTH {
        let folder = Folder::with("file", "mine");
        let new = |name: &str| folder.emu(&format!("{} new {name}", target.name), "");
        new("file").expect(1).says("is not a folder");
        new("file/below").expect(1);
        new("lamp").expect(0);
        let source = format!("lamp/{}", target.file("lamp"));
        folder.write(&source, "changed");
        new("lamp").expect(1).says("is not empty. Nothing was written");
        assert_eq!([folder.read("file"), folder.read(&source)], ["mine", "changed"]);
    }
}
