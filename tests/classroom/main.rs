//! What a class needs: test scripts for any exercise, marks for many hand-ins, and mistakes named where they are made.

#[path = "../common/mod.rs"]
mod common;

mod actions;
mod control;
mod marking;
mod scripts;
mod slips;

use common::{Folder, Ran, Target};

/// Runs a command on one source, which is called `p`. `@` in the command stands for the file.
fn on_source(target: Target, source: &str, command: &str, input: &str) -> Ran {
    let file = target.file("p");
    Folder::with(&file, source).emu(&format!("{} {}", target.name, command.replace('@', &file)), input)
}
