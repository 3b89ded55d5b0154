//! `emu grammar check`

use super::args;
use crate::cli::streams::print;
use crate::cli::{Status, counted, json};
use anyhow::Result;
use emu_engine::grammars::GrammarReport;
use emu_engine::text::printable_lines;
use emu_grammar::{Attempt, Conflict, Method};

/// So many conflicts of a method are shown, unless it is the one asked about.
pub(super) const FEW: usize = 10;

pub(super) fn check(options: &args::Check) -> Result<Status> {
    let grammar = options.input.read()?;
    let is_wanted = |method: Method| options.method.is_none_or(|only| only == method);
    // The JSON always has the figures of the characteristic machine.
    let tried = Method::ALL.into_iter().filter(|&method| is_wanted(method) || options.json && method == Method::Slr);
    let attempts: Vec<_> = tried.map(|method| (method, method.attempt(&grammar, options.input.options()))).collect();
    let report = if options.json {
        json(&GrammarReport::new(&grammar, &attempts))?
    } else {
        let counts = [
            (grammar.numbers().len(), "production"),
            (grammar.terminals().len(), "terminal"),
            (grammar.nonterminals().len(), "nonterminal"),
        ];
        let heading = format!(
            "{}: {}\n",
            options.input.grammar.display(),
            counts.map(|(count, noun)| counted(count, noun)).join(", ")
        );
        let most = if options.method.is_some() { usize::MAX } else { FEW };
        attempts.iter().fold(heading, |report, (method, attempt)| report + &verdict(attempt, *method, most))
    };
    print(&if options.json { report } else { printable_lines(&report) })?;
    let fails = attempts.iter().any(|(method, attempt)| options.method == Some(*method) && attempt.table.is_none());
    Ok(if fails { Status::BadInput } else { Status::Done })
}

/// Whether a method fits, and the first of its conflicts.
pub(super) fn verdict(attempt: &Attempt, method: Method, most: usize) -> String {
    let fit = if attempt.table.is_some() { "fits" } else { "does not fit" };
    format!("{} {fit}: {}\n{}", method.name(), attempt.summary, conflicts(attempt, method, most))
}

pub(super) fn conflicts(attempt: &Attempt, method: Method, most: usize) -> String {
    let show = |Conflict { message, example }: &Conflict| {
        let message = message.replace('\n', "\n    ");
        format!(
            "  {message}\n{}",
            example.as_ref().map(|example| format!("    example: {example}\n")).unwrap_or_default()
        )
    };
    let shown: String = attempt.conflicts.iter().take(most).map(show).collect();
    match (attempt.conflicts.len().saturating_sub(most), attempt.unexplained) {
        (0, 0) => shown,
        (0, more) => format!("{shown}  and {more} more\n"),
        (hidden, more) => format!("{shown}  and {} more; see `check --method {}`\n", hidden + more, method.name()),
    }
}
