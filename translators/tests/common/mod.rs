//! What the tests share.

#![allow(dead_code, unreachable_pub)] // Each test binary uses a different part.

use emu_translators::Faults;
use std::path::Path;

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path))
        .unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// A file of the reference material, which must be there.
pub fn paper(name: &str) -> String {
    read(&format!("../../shared/papers/{name}"))
}

pub fn bundled(name: &str) -> String {
    read(&format!("../programs/translators/{name}"))
}

/// Checks that there is one fault, with the text that it marks, some of its message, and whether it is only a warning.
#[track_caller]
pub fn one_fault<T>(text: &str, read: Result<(T, Faults), Faults>, (marked, cause, is_warning): (&str, &str, bool)) {
    let (is_read, faults) = read.map_or_else(|faults| (false, faults), |read| (true, read.1));
    assert_eq!((faults.len(), is_read), (1, is_warning), "{text}\n{faults}");
    assert_eq!(&text[faults[0].span.clone()], marked, "{text}\n{faults}");
    assert!(faults[0].message.contains(cause), "{text}\n{faults}");
}

/// Gives `test` so many copies of a text, each with a few pieces cut, doubled or moved.
pub fn each_mutant(text: &str, count: u32, test: impl Fn(&str)) {
    use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
    let config = Config { cases: count, failure_persistence: None, ..Config::default() };
    let characters: Vec<char> = text.chars().chain("é¬\"'$(\\".chars()).collect();
    let edits = proptest::collection::vec((0..characters.len(), 0..characters.len(), 0..12_usize, 0..12_usize), 1..4);
    let mutate = |edits: Vec<(usize, usize, usize, usize)>| {
        let mut mutant: Vec<char> = text.chars().collect();
        for (at, from, cut, put) in edits {
            mutant
                .splice(at.min(mutant.len())..mutant.len().min(at + cut), characters[from..].iter().take(put).copied());
        }
        test(&mutant.into_iter().collect::<String>());
        Ok(())
    };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha)).run(&edits, mutate).unwrap();
}
