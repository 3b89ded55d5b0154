//! Runs against period files that the repository does not hold. Each test is pointed, by
//! `EMU_OUTSIDE`, at a folder with those files anywhere under it; docs/testing.md lists them.

#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;
mod diagnostics;
mod domac;
mod grammars;
mod grammophone;
mod macro11;
mod multics;
mod rt11;
mod software;
mod sos;
mod volume;

use std::path::PathBuf;

/// The files that end in one of these ways, of which there must be some.
fn files_ending(endings: &[&str]) -> Vec<PathBuf> {
    let mut found = common::all_outside();
    found.retain(|path| endings.iter().any(|ending| path.to_string_lossy().to_lowercase().ends_with(ending)));
    assert!(!found.is_empty(), "no file under EMU_OUTSIDE ends in {endings:?}");
    found
}

/// The file whose path ends with these parts, which must be there.
fn file(ending: &str) -> String {
    common::outside(ending).unwrap_or_else(|| panic!("no {ending} under EMU_OUTSIDE")).to_str().unwrap().into()
}

fn contents(ending: &str) -> Vec<u8> {
    std::fs::read(file(ending)).unwrap()
}
