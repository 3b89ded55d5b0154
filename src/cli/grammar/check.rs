//! `emu grammar check`

use super::args;
use crate::cli::streams::print;
use crate::cli::{Status, counted, json, say};
use anyhow::Result;
use emu_engine::grammars::{AmbiguityReport, GrammarReport, TreeRow};
use emu_engine::text::printable_lines;
use emu_grammar::{Attempt, Conflict, Method, SymbolSets};
use std::path::Path;

/// So many conflicts of a method are shown, unless it is the one asked about.
pub(super) const FEW: usize = 10;
/// Trees that have more nodes than this are shown only if slr is the method asked about.
const SMALL_TREE: usize = 30;
/// Two trees stand side by side if the first is no wider than this.
const WIDEST_TREE: usize = 56;

pub(super) fn check(options: &args::Check) -> Result<Status> {
    let grammar = options.input.read()?;
    let is_wanted = |method: Method| options.method.is_none_or(|only| only == method);
    // The JSON always has the figures of the characteristic machine.
    let tried = Method::ALL.into_iter().filter(|&method| is_wanted(method) || options.json && method == Method::Slr);
    let attempts: Vec<_> =
        tried.map(|method| (method, method.attempt(grammar.for_method(method), options.input.options()))).collect();
    attempts.iter().for_each(|each| warn(&options.input.grammar, &each.1));
    let report = if options.json {
        json(&GrammarReport::new(&grammar, &attempts))?
    } else {
        let counts = [
            (grammar.written_numbers().count(), "production"),
            (grammar.terminals().len(), "terminal"),
            (grammar.written_nonterminals().count(), "nonterminal"),
        ];
        let heading = format!(
            "{}: {}; read as {}\n",
            options.input.grammar.display(),
            counts.map(|(count, noun)| counted(count, noun)).join(", "),
            grammar.form().name()
        );
        let most = if options.method.is_some() { usize::MAX } else { FEW };
        let mut report =
            attempts.iter().fold(heading, |report, (method, attempt)| report + &verdict(attempt, *method, most));
        let found = attempts.iter().find_map(|each| AmbiguityReport::find(&grammar, &each.1));
        report.extend(found.map(|found| ambiguity(&found, options.method.is_some())));
        report.extend(options.sets.then(|| SymbolSets::of(&grammar).show(&grammar)));
        report
    };
    print(&if options.json { report } else { printable_lines(&report) })?;
    let fails = attempts.iter().any(|(method, attempt)| options.method == Some(*method) && attempt.table.is_none());
    Ok(if fails { Status::BadInput } else { Status::Done })
}

/// Says where an attempt's table may not do what the grammar's writer expects.
pub(super) fn warn(grammar: &Path, attempt: &Attempt) {
    for warning in attempt.slr().iter().flat_map(|slr| &slr.warnings) {
        say(&format!("warning: {}: {warning}", grammar.display()));
    }
}

fn ambiguity(found: &AmbiguityReport<'_>, is_asked_about: bool) -> String {
    let heading = match &*found.sentence {
        "" => "the grammar is ambiguous, since the empty text has two parse trees\n".into(),
        sentence => format!("the grammar is ambiguous, since this sentence has two parse trees: {sentence}\n"),
    };
    if !is_asked_about && found.trees.iter().any(|tree| tree.len() > SMALL_TREE) {
        return heading + "  to see them, use `check --method slr`\n";
    }
    let node = |TreeRow { depth, symbol, text }: &TreeRow<'_>| {
        let text = text.as_ref().filter(|text| text != symbol).map(|text| format!(" {text}"));
        format!("{}{symbol}{}", "  ".repeat(*depth), text.unwrap_or_default())
    };
    let [first, second]: [Vec<String>; 2] = [0, 1].map(|side| {
        let numbers: String = found.reductions[side].iter().map(|number| format!(" {number}")).collect();
        std::iter::once(format!("reductions:{numbers}")).chain(found.trees[side].iter().map(node)).collect()
    });
    let width = first.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    let lines = if width > WIDEST_TREE {
        [first, second].concat()
    } else {
        let cell = |lines: &[String], row: usize| lines.get(row).cloned().unwrap_or_default();
        let both = |row| format!("{:width$}    {}", cell(&first, row), cell(&second, row));
        (0..first.len().max(second.len())).map(both).collect()
    };
    lines.iter().fold(heading, |text, line| text + &format!("  {}\n", line.trim_end()))
}

/// Whether a method fits, and the first of its conflicts.
pub(super) fn verdict(attempt: &Attempt, method: Method, most: usize) -> String {
    let fit = match attempt.table {
        Some(_) if attempt.slr().is_some_and(|slr| slr.settlement.is_some()) => "fits only by yacc's default rules",
        Some(_) => "fits",
        None => "does not fit",
    };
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
