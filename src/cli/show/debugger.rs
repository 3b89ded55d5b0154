//! The debugger's answers as lines of text, for the prompt and the full-screen view.

use super::{table, trace};
use emu_engine::debugger::{
    Answer, COMMANDS, CodeLine, Command, Debugger, Form, HistoryEntry, ListedLine, Location, MemoryRow, OPERANDS,
    Pause, Position, Profile, Routine,
};
use emu_engine::inspect::Trace;
use emu_engine::text::escapes::quoted;
use emu_engine::text::printable;

const MOST_ROUTINES: usize = 20;

pub(in crate::cli) fn answer(answer: Answer, debugger: &Debugger<'_>) -> Vec<String> {
    match answer {
        Answer::Nothing => Vec::new(),
        Answer::Triggers(none) if none.is_empty() => vec!["there are no breakpoints or watches".into()],
        Answer::Triggers(lines) | Answer::Teletype(lines) => lines,
        Answer::Registers(registers) => vec![registers.to_string()],
        Answer::Register { name, text, form: Form::Text, .. } => vec![format!("{name}: {}", quoted(&text))],
        Answer::Register { name, value, form, .. } => vec![format!("{name}: {}", number(value, form, false))],
        Answer::Memory { rows, form, is_bytes } => {
            let row = |MemoryRow { at, values }| {
                values.into_iter().fold(heading(&at), |row, value| format!("{row} {}", number(value, form, is_bytes)))
            };
            rows.into_iter().map(row).collect()
        }
        Answer::Text { at, text } => vec![format!("{} {}", heading(&at), quoted(&text))],
        Answer::Code(lines) => lines.iter().map(listed).collect(),
        Answer::History(entries) => entries.iter().map(executed).collect(),
        Answer::Backtrace(places) => places.iter().map(beside_source).collect(),
        Answer::Profile(times) => profile(&times),
        Answer::Table(view, current) => {
            let mark = |row: &table::Row| if current.is_some() && row.address == current { "=>" } else { "  " };
            table::rows(&view, &debugger.map).iter().map(|row| format!("{} {}", mark(row), row.text)).collect()
        }
        Answer::Trace(so_far) => traced(&so_far, debugger),
        Answer::Help(commands) => help(commands),
    }
}

/// Why it has stopped, and where.
pub(in crate::cli) fn stop(pause: Pause, debugger: &mut Debugger<'_>) -> Vec<String> {
    let report = debugger.report(pause);
    let mut lines = Vec::from_iter(report.reason);
    match report.position {
        Some(Position::Instruction(code)) => lines.push(beside_source(&code)),
        Some(Position::Transition(so_far)) => {
            // What came of the last one, and the next.
            let mut rows = traced(&so_far, debugger);
            lines.extend(rows.drain(rows.len().saturating_sub(2)..));
        }
        None => {}
    }
    lines
}

fn traced(so_far: &Trace, debugger: &Debugger<'_>) -> Vec<String> {
    trace::rows(so_far, &debugger.map).into_iter().chain(so_far.result.map(|result| debugger.verdict(result))).collect()
}

fn number(value: u16, form: Form, is_byte: bool) -> String {
    match form {
        Form::Decimal if value < 0o100000 => format!("{value}."),
        Form::Decimal => format!("{value}. ({}.)", value as i16),
        _ if is_byte => format!("{value:03o}"),
        _ => format!("{value:06o}"),
    }
}

fn heading(Location { address, label }: &Location) -> String {
    label.as_ref().map_or(format!("{address}:"), |label| format!("{address} {label}:"))
}

fn disassembly(CodeLine { at, statement, .. }: &CodeLine) -> String {
    format!("{} {:<10} {statement:<20}", at.address, at.label.as_deref().unwrap_or_default())
}

fn beside_source(code: &CodeLine) -> String {
    let Some((position, text)) = &code.source else { return disassembly(code).trim_end().into() };
    format!("{} {position}  {}", disassembly(code), printable(text).split_whitespace().collect::<Vec<_>>().join(" "))
}

fn listed(ListedLine { code, has_breakpoint, is_next }: &ListedLine) -> String {
    format!("{}{} {}", if *has_breakpoint { '*' } else { ' ' }, if *is_next { '>' } else { ' ' }, beside_source(code))
}

fn executed(HistoryEntry { code, changed }: &HistoryEntry) -> String {
    changed.iter().fold(disassembly(code), |row, (name, new)| format!("{row} {name}={new:06o}")).trim_end().into()
}

fn profile(Profile { routines, total }: &Profile) -> Vec<String> {
    let row = |Routine { name, calls, own, whole }: &Routine| {
        let share = 100.0 * (own.0 as f64 / total.now.0.max(1) as f64);
        format!("{name:<10} {calls:>9} {:>14.1} {share:>5.1}% {:>14.1}", own.microseconds(), whole.microseconds())
    };
    let heading = format!("{:<10} {:>9} {:>14} {:>6} {:>14}", "routine", "calls", "own us", "share", "with callees");
    let others = (routines.len() > MOST_ROUTINES).then(|| format!("and {} more", routines.len() - MOST_ROUTINES));
    let total = format!("{} instructions, {:.1} us", total.instructions, total.now.microseconds());
    [heading].into_iter().chain(routines.iter().take(MOST_ROUTINES).map(row)).chain(others).chain([total]).collect()
}

fn help(commands: &[Command]) -> Vec<String> {
    let row = |Command { name, aliases, usage, summary, .. }: &Command| {
        let short = aliases.first().filter(|alias| alias.len() <= 2).unwrap_or(&"");
        format!("{short:<2} {:<24} {summary}", format!("{name} {usage}"))
    };
    let mut lines: Vec<String> = commands.iter().map(row).collect();
    lines.extend((commands.len() == COMMANDS.len()).then(String::new));
    if commands.iter().any(|command| command.usage.len() > "[N]".len()) {
        lines.extend(OPERANDS.map(|(name, meaning)| format!("{name:<6} {meaning}")));
    }
    lines
}
