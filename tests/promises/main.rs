//! The two promises, held against the release at commit 2fac597.
//!
//! 1. Its commands, flags, JSON fields and public functions keep working.
//! 2. What users stored with it still opens, whole.
//!
//! These tests and the files in `released` stand for users' own programs and files, which we cannot
//! change. So add to them, and never edit one to make it pass.

#[cfg(unix)]
mod command_line;
#[path = "../common/mod.rs"]
mod common;
mod library;
mod stored;
mod translators;

fn released(name: &str) -> std::path::PathBuf {
    common::repository("tests/promises/released").join(name)
}
