//! The layers that a crate's opening comment lists are the layers that its code has.

use std::fs;
use std::path::{Path, PathBuf};

fn source(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)
}

/// Each file under `path`, with its code less comment lines.
fn code(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|entry| code(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    vec![(path.into(), text.lines().filter(|line| !line.trim_start().starts_with("//")).collect())]
}

/// A path must name its layer, since one through the crate's root would hide it. `basic` are the exceptions.
fn check_layers(source: &Path, basic: &[&str]) {
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let layers: Vec<&str> = root
        .lines()
        .filter(|line| line.strip_prefix("//! ").is_some_and(|rest| rest.starts_with(char::is_numeric)))
        .filter_map(|line| line.split('`').nth(1))
        .collect();
    for (path, code) in code(source).into_iter().filter(|(path, _)| !path.ends_with("lib.rs")) {
        let top = path.strip_prefix(source).unwrap().iter().next().unwrap();
        let layer = layers.iter().position(|&layer| Path::new(top).file_stem().unwrap() == layer);
        let allowed = &layers[..=layer.unwrap_or_else(|| panic!("lib.rs does not list {top:?}"))];
        for rest in code.split("crate::").skip(1) {
            for used in rest.split([':', ';', ')']).next().unwrap().trim_matches(['{', '}']).split(", ") {
                assert!(allowed.contains(&used) || basic.contains(&used), "{} uses crate::{used}", path.display());
            }
        }
    }
}

#[test]
fn each_layer_uses_only_the_layers_before_it() {
    check_layers(&source("assembler/src"), &[]);
    check_layers(&source("engine/src"), &["Architecture", "Error"]);
}

#[test]
fn neither_front_end_of_the_assembler_uses_the_other() {
    for (one, other) in [("macro11", "dg::"), ("dg", "macro11::")] {
        for (path, code) in code(&source("assembler/src/front_end").join(one)) {
            assert!(!code.contains(other), "{} uses {other}", path.display());
        }
    }
}
