//! The layers that the crate's opening comment lists are the layers that the code has.

use std::fs;
use std::path::{Path, PathBuf};

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src");

/// Each file under `path`, with its code less comment lines.
fn code(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|entry| code(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    vec![(path.into(), text.lines().filter(|line| !line.trim_start().starts_with("//")).collect())]
}

#[test]
fn each_layer_uses_only_the_layers_before_it() {
    let layers: Vec<&str> = include_str!("../src/lib.rs")
        .lines()
        .filter(|line| line.strip_prefix("//! ").is_some_and(|rest| rest.starts_with(char::is_numeric)))
        .filter_map(|line| line.split('`').nth(1))
        .collect();
    for (path, code) in code(Path::new(SOURCE)).into_iter().filter(|(path, _)| !path.ends_with("lib.rs")) {
        let top = path.strip_prefix(SOURCE).unwrap().iter().next().unwrap();
        let layer = layers.iter().position(|&layer| Path::new(top).file_stem().unwrap() == layer);
        let allowed = &layers[..=layer.unwrap_or_else(|| panic!("lib.rs does not list {top:?}"))];
        // A path must name its layer. One that went through the crate's public names would hide it.
        for rest in code.split("crate::").skip(1) {
            let used = rest.split([':', ';']).next().unwrap();
            assert!(allowed.contains(&used), "{} uses crate::{used}", path.display());
        }
    }
}

#[test]
fn neither_front_end_uses_the_other() {
    for (one, other) in [("macro11", "dg::"), ("dg", "macro11::")] {
        for (path, code) in code(&Path::new(SOURCE).join("front_end").join(one)) {
            assert!(!code.contains(other), "{} uses {other}", path.display());
        }
    }
}
