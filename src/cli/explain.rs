//! `emu M explain`

use super::streams::{print, print_lines};
use super::{Status, json, show};
use crate::{Architecture, Setup};
use anyhow::Result;
use clap::Args;
use emu_engine::explain;
use emu_engine::harness::new_machine;

#[derive(Args)]
pub(in crate::cli) struct Explain {
    /// Such as MOV, '(R0)+', ADDZL, autoincrement, .END or 'KEY.'. Without it, all the words are listed
    #[arg(allow_hyphen_values = true)]
    word: Option<String>,
    /// The operands, to explain a whole instruction
    #[arg(allow_hyphen_values = true)]
    operands: Option<String>,
    // An argument that takes both hyphens and many values would take the options after it too.
    #[arg(hide = true)]
    more: Vec<String>,
    #[arg(long)]
    model: Option<String>,
    /// Print one JSON object for each meaning
    #[arg(long)]
    json: bool,
}

pub(super) fn explain(architecture: Architecture, options: &Explain) -> Result<Status> {
    let mut setup = Setup::default();
    setup.model.clone_from(&options.model);
    let words: Vec<&str> = options.word.iter().chain(&options.operands).chain(&options.more).map(|it| &**it).collect();
    if let Some(option) = words.iter().find(|word| word.starts_with("--")) {
        return Err(crate::Error::Setup(format!("`explain` has no option {option}; try --help")).into());
    }
    let question = words.join(" ");
    if question.trim().is_empty() {
        new_machine(architecture, &setup)?;
        write(&explain::index(architecture), options.json, show::explain::group)
    } else {
        write(&explain::explain(architecture, &question, &setup)?, options.json, show::explain::explanation)
    }
}

fn write<T: serde::Serialize>(items: &[T], as_json: bool, lines: fn(&T) -> Vec<String>) -> Result<Status> {
    if as_json {
        print(&items.iter().map(json).collect::<Result<String>>()?)?;
    } else {
        print_lines(items.iter().map(lines).collect::<Vec<_>>().join(&String::new()))?;
    }
    Ok(Status::Done)
}
