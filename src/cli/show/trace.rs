//! A trace as rows of text.

use emu_engine::build::SourceMap;
use emu_engine::inspect::{Step, Trace, TransitionName};
use emu_engine::text::escapes::escape;

const HEADING: &str = " at text    depth state   transition    result action target instr      us";

/// How much of the text ahead of the pointer is shown.
const TEXT_SHOWN: usize = 8;

/// The heading, and a row for each step.
pub(in crate::cli) fn rows(trace: &Trace, map: &SourceMap<'_>) -> Vec<String> {
    [HEADING.into()].into_iter().chain(trace.steps(map).map(row)).collect()
}

/// The same, and a last row if the trace was too long to keep.
pub(in crate::cli) fn whole(trace: &Trace, map: &SourceMap<'_>) -> String {
    let mut rows = rows(trace, map);
    rows.extend(trace.is_cut_short.then(|| format!("... and more: a trace stops at {} lines", rows.len() - 1)));
    rows.join("\n")
}

fn row(step: Step<'_>) -> String {
    let Step { position, depth, state, name: TransitionName { description, .. }, instructions, microseconds, .. } =
        step;
    let ahead: Vec<u8> = step.ahead.iter().copied().take(TEXT_SHOWN).take_while(|&byte| byte != 0).collect();
    let text: String = escape(&ahead).chars().take(TEXT_SHOWN + 1).collect();
    let result = step.matched.map_or("...", |has_matched| if has_matched { "match" } else { "fail" });
    let [action, target] = [step.action, step.target].map(Option::unwrap_or_default);
    format!(
        "{position:>3} {text:<9} {depth:>3} {state:<7} {description:<13} {result:<6} {action:<6} {target:<6} {instructions:>5} {microseconds:>7.1}"
    )
}
