//! The debugger's answers as lines of text, for the prompt and the full-screen view.

use super::{table, trace};
use emu_engine::debugger::{
    Answer, CodeLine, Command, Debugger, Form, Help, HistoryEntry, ListedLine, Location, MemoryRow, Pause, Position,
    Profile, RegisterLine, Routine,
};
use emu_engine::inspect::Trace;
use emu_engine::text::escapes::quoted;
use emu_engine::text::printable;
use emu_machine::{Address, DeviceRegister};

const MOST_ROUTINES: usize = 20;

pub(in crate::cli) fn answer(answer: Answer, debugger: &Debugger<'_>) -> Vec<String> {
    let radix = debugger.radix();
    let number = |value: u16, form: Form, is_byte: bool| match debugger.map.label(Address(value)) {
        Some(label) if form == Form::Address => format!("{} <{label}>", address(Address(value), radix)),
        _ => form.show(value, is_byte),
    };
    match answer {
        Answer::Nothing => Vec::new(),
        Answer::Sentences(lines) | Answer::Teletype(lines) => lines,
        Answer::Several(answers) => answers.into_iter().flat_map(|each| self::answer(each, debugger)).collect(),
        Answer::Display(number, shown) => {
            self::answer(*shown, debugger).iter().map(|line| format!("{number}: {}", line.trim_start())).collect()
        }
        Answer::Registers(registers) => {
            vec![Vec::from_iter(registers.iter().map(|(name, _, value)| assigned(name, value, radix))).join(" ")]
        }
        Answer::RegisterLines(lines) => lines.iter().map(register_line).collect(),
        Answer::Devices(registers) => registers.iter().map(|register| device(register, radix)).collect(),
        Answer::Value { name, text, form: Form::Text, .. } => vec![format!("{name}: {}", quoted(&text))],
        Answer::Value { name, value, form, .. } => vec![format!("{name}: {}", number(value, form, false))],
        Answer::Memory { rows, form, is_bytes } => {
            let row = |MemoryRow { at, values }| {
                let values = values.into_iter().map(|value| number(value, form, is_bytes));
                values.fold(heading(&at, radix), |row, value| format!("{row} {value}"))
            };
            rows.into_iter().map(row).collect()
        }
        Answer::Text { at, text } => vec![format!("{} {}", heading(&at, radix), quoted(&text))],
        Answer::Code(lines) => lines.iter().map(|line| listed(line, radix)).collect(),
        Answer::History(entries) => entries.iter().map(|entry| executed(entry, radix)).collect(),
        Answer::Backtrace(places) => places.iter().map(|code| beside_source(code, radix)).collect(),
        Answer::Profile(times) => profile(&times),
        Answer::Table(view, current) => {
            let mark = |row: &table::Row| if current.is_some() && row.entry == current { "=>" } else { "  " };
            table::rows(&view, &debugger.map).iter().map(|row| format!("{} {}", mark(row), row.text)).collect()
        }
        Answer::Trace(so_far) => traced(&so_far, 0, debugger),
        Answer::Help(topic) => help(&topic),
    }
}

/// Why it has stopped, and where.
pub(in crate::cli) fn stop(pause: Pause, debugger: &mut Debugger<'_>) -> Vec<String> {
    let report = debugger.report(pause);
    let mut lines = Vec::from_iter(report.reason);
    match report.position {
        Some(Position::Instruction(code)) => lines.push(beside_source(&code, debugger.radix())),
        Some(Position::Transition(so_far)) => {
            // What came of the last one, and the next.
            let count = so_far.steps(&debugger.map).count();
            let mut rows = traced(&so_far, count.saturating_sub(2), debugger);
            lines.extend(rows.drain(rows.len().saturating_sub(2)..));
        }
        None => {}
    }
    lines.extend(answer(Answer::Several(report.displays), debugger));
    lines
}

fn traced(so_far: &Trace, first: usize, debugger: &Debugger<'_>) -> Vec<String> {
    trace::rows(so_far.steps(&debugger.map), first)
        .chain(so_far.result.map(|result| debugger.verdict(result)))
        .collect()
}

/// Addresses stay in octal when values are shown in decimal.
pub(in crate::cli) fn address(address: Address, radix: Form) -> String {
    if radix == Form::Hexadecimal { radix.show(address.0, false) } else { address.to_string() }
}

/// A word in no more than six columns.
pub(in crate::cli) fn word(value: u16, radix: Form) -> String {
    if radix == Form::Decimal { Form::Unsigned } else { radix }.show(value, false)
}

fn assigned(name: &str, value: u16, radix: Form) -> String {
    format!("{name}={}", word(value, radix))
}

fn register_line(RegisterLine { name, value, meaning }: &RegisterLine) -> String {
    let [octal, hexadecimal, decimal] =
        [Form::Octal, Form::Hexadecimal, Form::Decimal].map(|form| form.show(*value, false));
    format!("{name:<6} {octal}  {hexadecimal}  {decimal:<7} {}", meaning.as_deref().unwrap_or_default())
        .trim_end()
        .into()
}

fn device(DeviceRegister { name, number, purpose, value, flags }: &DeviceRegister, radix: Form) -> String {
    format!("{number:02o} {name:<4} {}  {purpose:<24} {}", word(*value, radix), flags.join(", ")).trim_end().into()
}

fn heading(at: &Location, radix: Form) -> String {
    let address = address(at.address, radix);
    at.label.as_ref().map_or(format!("{address}:"), |label| format!("{address} {label}:"))
}

fn disassembly(CodeLine { at, statement, .. }: &CodeLine, radix: Form) -> String {
    format!("{} {:<10} {statement:<20}", address(at.address, radix), at.label.as_deref().unwrap_or_default())
}

fn beside_source(code: &CodeLine, radix: Form) -> String {
    let instruction = disassembly(code, radix);
    let Some((position, text)) = &code.source else { return instruction.trim_end().into() };
    format!("{instruction} {position}  {}", printable(text).split_whitespace().collect::<Vec<_>>().join(" "))
}

fn listed(ListedLine { code, has_breakpoint, is_next }: &ListedLine, radix: Form) -> String {
    let (stop, next) = (if *has_breakpoint { '*' } else { ' ' }, if *is_next { '>' } else { ' ' });
    format!("{stop}{next} {}", beside_source(code, radix))
}

fn executed(HistoryEntry { code, changed }: &HistoryEntry, radix: Form) -> String {
    let changes = changed.iter().map(|&(name, new)| assigned(name, new, radix));
    changes.fold(disassembly(code, radix), |row, change| format!("{row} {change}")).trim_end().into()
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

fn help(Help { commands, aliases, terms }: &Help) -> Vec<String> {
    let row = |Command { name, aliases, usage, summary, .. }: &Command| {
        let short = aliases.first().filter(|alias| alias.len() <= 2).unwrap_or(&"");
        format!("{short:<2} {:<24} {summary}", format!("{name} {usage}"))
    };
    let mut lines: Vec<String> = commands.iter().map(row).collect();
    lines.extend((!aliases.is_empty()).then(|| format!("   other names: {}", aliases.join(", "))));
    lines.extend((!lines.is_empty() && !terms.is_empty()).then(String::new));
    let width = terms.iter().map(|(term, _)| term.len() + 1).max().unwrap_or(0);
    lines.extend(terms.iter().map(|(term, meaning)| format!("{term:<width$} {meaning}")));
    lines
}
