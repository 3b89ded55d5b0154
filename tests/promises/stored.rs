//! Files that users keep: test scripts, errata and generated tables, each of format 1.

use crate::common::{BOTH, Folder};
use crate::released;
use serde_json::json;

fn copies(names: &[&str]) -> Folder {
    let folder = Folder::new();
    names.iter().for_each(|name| drop(folder.write(name, std::fs::read(released(name)).unwrap())));
    folder
}

#[test]
fn a_script_with_every_statement_still_passes() {
    for target in BOTH {
        let ran = copies(&["every.test"]).emu(&format!("{} test every.test", target.name), "").expect(0);
        assert!(ran.out.contains("6 passed, 0 failed"), "{}", ran.out);
    }
}

#[test]
fn errata_with_every_kind_of_correction_still_recover_the_source() {
    let folder = copies(&["scan.txt", "scan.errata"]);
    folder.emu("pdp11 listing scan.txt --errata scan.errata -o count.mac", "").expect(0);
    assert_eq!(folder.read("count.mac"), std::fs::read_to_string(released("scan.mac")).unwrap());
}

/// The finite-state tables were made from flat.bnf, and the others from nest.bnf.
#[test]
fn generated_tables_still_run() {
    for (target, method) in BOTH.into_iter().flat_map(|it| ["fsm", "slr", "precedence", "graph"].map(|each| (it, each)))
    {
        let table = target.file(method);
        let lines =
            copies(&[&table]).emu_with(&[target.name, "parse", &table, "--json"], "((42))\n(7\n").expect(1).json();
        assert_eq!(
            json!([lines[0]["accepted"], lines[0]["num"], lines[1]["accepted"]]),
            json!([true, 42, false]),
            "{table}"
        );
    }
}
