//! Real grammars. The states are one more than Bison 3.8.2's, and the conflicts are its own.

use crate::common::{BOTH, Folder, outside};
use serde_json::json;

fn path(ending: &str) -> String {
    outside(ending).unwrap_or_else(|| panic!("EMU_OUTSIDE has no {ending}")).display().to_string()
}

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with the grammars"]
fn outside_grammars_have_their_known_figures() {
    for (file, [productions, states, inadequate, beyond_slr1, conflicts], class) in [
        ("tws/xpl69.bnf", [109, 186, 27, 0, 0], json!("SLR(1)")),
        ("tws/xpl.bnf", [115, 192, 31, 0, 0], json!("SLR(1)")),
        ("examples/ansic.jison", [211, 351, 51, 3, 1], json!("LALR(1)")),
        ("examples/pascal.y", [253, 411, 62, 4, 0], json!("LALR(1)")),
        ("algol60/parser.y", [117, 210, 52, 22, 288], json!("LALR(1)")),
        ("yacc/lua.y", [128, 220, 38, 2, 13], json!(null)),
    ] {
        let found = &Folder::new().emu_with(&["grammar", "check", &path(file), "--json"], "").expect(0).json()[0];
        let slr = &found["methods"]["slr"];
        let figures = [
            &found["productions"],
            &found["states"],
            &found["inadequate"],
            &slr["beyond_slr1"],
            &slr["lalr1_conflicts"]["shift_reduce"],
        ];
        assert_eq!(
            (json!(figures), &slr["class"]),
            (json!([productions, states, inadequate, beyond_slr1, conflicts]), &class),
            "{file}"
        );
    }
}

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with the grammars"]
fn outside_yacc_files_have_bison_s_conflicts() {
    for (file, figures) in [
        ("s1/bc.y", [222, 42, 33]),
        ("eqn/e.y", [155, 85, 71]),
        ("mip/cgram.y", [307, 7, 0]),
        ("awk/awk.g.y", [241, 92, 0]),
        ("awkgram.y", [371, 44, 85]),
        ("parser/gram.y", [4465, 0, 0]),
    ] {
        let command = ["grammar", "check", &path(file), "--json", "--method", "slr"];
        let found = &Folder::new().emu_with(&command, "").expect(0).json()[0];
        assert_eq!(json!([found["states"], found["shift_reduce"], found["reduce_reduce"]]), json!(figures), "{file}");
    }
}

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with the grammars"]
fn outside_xpl_runs_on_both_machines() {
    let (folder, xpl) = (Folder::new(), path("tws/xpl69.bnf"));
    let found = &folder.emu_with(&["grammar", "check", &xpl, "--json"], "").expect(0).json()[0];
    let precedence = &found["methods"]["precedence"];
    assert_eq!(
        json!([found["terminals"], found["nonterminals"], precedence["violations"].as_array().unwrap().len()]),
        json!([41, 49, 52])
    );
    assert_eq!(precedence["duplicates"], json!(["<identifier>", "(", "="]));
    let lines = "declare (i, n) fixed; f: procedure(x); if x ~= 1 then return 'a' || x; else do i = 1 to n by 2; call g(i mod 3); end; end f;\n\
                 <identifier> = <number> ;\nx = (1 + ;\n";
    for place in BOTH.map(|target| target.name).into_iter().chain(["host"]) {
        let results = folder.emu_with(&["grammar", "parse", &xpl, "--on", place, "--json"], lines).expect(1).json();
        assert_eq!(
            json!(results.iter().map(|line| &line["position"]).collect::<Vec<_>>()),
            json!([null, null, 9]),
            "{place}"
        );
    }
}

/// A name that begins `y_` must be accepted, and one that begins `n_` must not. For `i_` the RFC allows either.
#[test]
#[ignore = "outside: needs EMU_OUTSIDE with JSONTestSuite's test_parsing"]
fn outside_json_test_suite_is_judged_rightly_everywhere() {
    let mut files = crate::files_ending(&[".json"]);
    files.retain(|path| path.parent().is_some_and(|folder| folder.ends_with("test_parsing")));
    let names: Vec<&str> = files.iter().map(|path| path.file_name().unwrap().to_str().unwrap()).collect();
    let count = |prefix| names.iter().filter(|name| name.starts_with(prefix)).count();
    assert_eq!([count("y_"), count("n_"), count("i_")], [95, 188, 35]);
    for (grammar, method) in
        [("json.bnf", "slr"), ("json.bnf", "precedence"), ("json.ebnf", "graph"), ("json.ebnf", "ll1")]
    {
        let verdicts = ["host", "pdp11", "nova"].map(|place| {
            let mut arguments = vec!["grammar", "parse", grammar, "--json", "--method", method, "--on", place];
            arguments.extend(files.iter().flat_map(|path| ["--file", path.to_str().unwrap()]));
            Folder::new().emu_with(&arguments, "").json()
        });
        for (index, name) in names.iter().enumerate() {
            let [host, machines @ ..] = verdicts.each_ref().map(|records| &records[index]);
            assert!(name.starts_with("i_") || host["accepted"] == name.starts_with("y_"), "{method} {name}");
            for machine in machines {
                let is_too_big = !name.starts_with("y_") && machine["error"].is_string();
                let result = |record: &serde_json::Value| json!([record["accepted"], record["position"]]);
                assert!(is_too_big || result(machine) == result(host), "{method} {name}");
            }
        }
    }
}
