//! What the check of a listing found.

use emu_assembler::listing::{CheckedListing, WordCounts};
use emu_engine::text::{printable, printable_lines};
use emu_grammar::counted;
use std::path::Path;

pub(in crate::cli) fn verdict(file: &Path, module: &CheckedListing) -> Vec<String> {
    let mut lines = Vec::new();
    for disagreement in &module.disagreements {
        lines.push(format!(
            "{}:{}: {}\n",
            file.display(),
            disagreement.line,
            printable_lines(disagreement.report.trim_end_matches('\n'))
        ));
    }
    let (name, found) = (printable(&module.name), counted(module.disagreements.len(), "disagreement"));
    lines.push(format!("{name}, from line {}: {found}\n  {}", module.line, summary(&module.tally)));
    if module.has_guessed_origin {
        lines.push("  the source gives no origin, so its first printed address was taken for one".into());
    }
    if !module.externals.is_empty() {
        lines.push(format!("  left to the linker: {}", module.externals.join(" ")));
    }
    lines
}

/// How far the printed octal bears out a module's words, in a line.
pub(in crate::cli) fn summary(tally: &WordCounts) -> String {
    let WordCounts { confirmed, corrected, expanded, unprinted, contradicted, corrected_statements } = *tally;
    let total = confirmed + corrected + expanded + unprinted + contradicted;
    let unusual = [(unprinted, "otherwise not printed"), (contradicted, "contradicted")];
    let unusual: String =
        unusual.iter().filter(|each| each.0 > 0).map(|(count, what)| format!(", {count} {what}")).collect();
    let statements = match corrected_statements {
        0 => String::new(),
        1 => "; 1 statement corrected".into(),
        count => format!("; {count} statements corrected"),
    };
    format!(
        "{total} words: {confirmed} confirmed by the printed octal, {corrected} corrected, {expanded} macro expansions never printed{unusual}{statements}"
    )
}
