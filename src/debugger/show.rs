//! The debugger's answers, as lines of text.

use super::insight::Past;
use super::{Debugger, Pause};
use crate::atlas::untabbed;
use crate::trace::{self, HEADING};
use crate::trouble::printable;
use emu_machine::{Address, Register, Stop};

/// How many lines of source `list` goes back.
const CONTEXT: usize = 3;

impl Debugger<'_> {
    fn row(&self, address: Address, statement: &str) -> String {
        format!("{address} {:<10} {statement:<20}", self.atlas.label(address).unwrap_or_default())
    }

    /// An instruction, disassembled beside its source.
    pub(super) fn code(&self, address: Address) -> String {
        let row = self.row(address, &self.atlas.instruction(self.machine(), address).0);
        let Some(line) = self.atlas.line(address) else { return row.trim_end().into() };
        let source = printable(&line.text).split_whitespace().collect::<Vec<_>>().join(" ");
        format!("{row} {}  {source}", self.atlas.position(address))
    }

    /// Why it has stopped, unless that goes without saying.
    pub(crate) fn reason(&self, pause: Pause) -> Option<String> {
        let (program, machine) = (self.atlas.program, self.machine());
        let description = |number: usize| self.triggers[number - 1].as_ref().map_or("", |trigger| &trigger.description);
        let word = |value: Option<u16>| value.map_or("no memory".into(), |value| format!("{value:06o}"));
        Some(match pause {
            Pause::Arrived | Pause::AtTransition => return None,
            Pause::Breakpoint(number) => description(number).into(),
            Pause::Watch { number, old, new } => format!("{}: {} -> {}", description(number), word(old), word(new)),
            Pause::Exit => self.verdict(machine.register(program.architecture.facts().parse.result)),
            Pause::Beginning => "this is as far back as it goes".into(),
            Pause::Interrupted => "stopped".into(),
            Pause::Guest(Stop::AwaitingInput) => "the program is waiting for input; `type` gives it a line".into(),
            Pause::Guest(stop) => match (program.trouble(stop, machine), stop) {
                (Some(trouble), _) => trouble.to_string(),
                (None, Stop::Halt(at)) if !program.is_in_executive(at) => format!("halted at {}", program.place(at)),
                (None, _) => "the program has ended".into(),
            },
        })
    }

    pub(crate) fn verdict(&self, result: u16) -> String {
        let register = self.atlas.architecture().facts().parse.result_name;
        format!("PARSE has returned {register}={result:06o}: {}", if result == 0 { "accepted" } else { "rejected" })
    }

    /// Why it has stopped, and where.
    pub(crate) fn report(&mut self, pause: Pause) -> Vec<String> {
        let mut lines = Vec::from_iter(self.reason(pause));
        match pause {
            Pause::Exit | Pause::Guest(Stop::Halt(_) | Stop::Fault(_) | Stop::Stuck | Stop::InstructionLimit) => {}
            Pause::AtTransition => {
                self.look_back();
                // What came of the last one, and the next.
                let rows = self.trace().unwrap_or_default();
                lines.extend(rows.iter().skip(rows.len().saturating_sub(2)).cloned());
            }
            _ => lines.push(self.code(self.machine().pc())),
        }
        lines
    }

    pub(super) fn trace(&self) -> Result<Vec<String>, String> {
        let trace = &self.insight.tracer.as_ref().ok_or("PARSE has not been called lately")?.trace;
        let rows = trace.attempts.iter().map(|attempt| trace::row(trace, attempt, &self.atlas));
        Ok([HEADING.into()].into_iter().chain(rows).chain(trace.result.map(|result| self.verdict(result))).collect())
    }

    pub(super) fn table_rows(&self) -> Result<Vec<String>, String> {
        let table = self.table().ok_or("PARSE has not been called lately, and there is no table at START")?;
        let current =
            self.insight.tracer.as_ref().and_then(|tracer| tracer.current()).map(|attempt| attempt.transition.address);
        let row = |(address, text): (Option<Address>, String)| {
            format!("{} {text}", if address.is_some() && address == current { "=>" } else { "  " })
        };
        Ok(table.rows(&self.atlas).into_iter().map(row).collect())
    }

    /// With no address, from a little before the program counter.
    pub(super) fn list(&self, from: Option<Address>, count: u64) -> Vec<String> {
        let pc = self.machine().pc();
        let before = |address: &Address| Some(self.atlas.line(Address(address.0.checked_sub(1)?))?.address);
        let after =
            |address: &Address| Some(self.atlas.instruction(self.machine(), *address).1).filter(|next| next > address);
        // Data before the instruction could throw the disassembler out of step.
        let leads_to_pc =
            |from: &Address| std::iter::successors(Some(*from), after).take(2 * CONTEXT).any(|address| address == pc);
        let from =
            from.or_else(|| std::iter::successors(Some(pc), before).take(CONTEXT + 1).filter(leads_to_pc).last());
        let row = |address| {
            let is_marked = self.breakpoints().any(|(_, at)| at == address);
            format!(
                "{}{} {}",
                if is_marked { '*' } else { ' ' },
                if address == pc { '>' } else { ' ' },
                self.code(address)
            )
        };
        std::iter::successors(from, after).take(count.min(1 << 15) as usize).map(row).collect()
    }

    /// The last instructions, each with the registers that it changed.
    pub(super) fn history(&self, count: u64) -> Vec<String> {
        let row = |Past { address, before, after }: &Past| {
            let registers = self.machine().registers().iter().zip(before.iter().zip(after));
            let changed = registers.filter(|((_, register), (old, new))| old != new && *register != Register::Pc);
            let row = self.row(*address, &self.atlas.instruction(self.machine(), *address).0);
            changed.fold(row, |row, ((name, _), (_, new))| format!("{row} {name}={new:06o}")).trim_end().into()
        };
        let history = &self.insight.history;
        history.iter().skip(history.len().saturating_sub(count.min(1 << 15) as usize)).map(row).collect()
    }

    /// The place in each open routine, the innermost first.
    pub(super) fn backtrace(&self) -> Vec<String> {
        let sites = self.insight.frames().iter().rev().map(|frame| frame.site);
        [self.machine().pc()].into_iter().chain(sites).map(|address| self.code(address)).collect()
    }

    /// The paper, as it would look. The last line is the one that the print head is on.
    pub(crate) fn teletype(&self) -> Vec<String> {
        let (mut lines, mut line, mut column) = (Vec::new(), Vec::new(), 0usize);
        for byte in self.timeline.now.paper.iter().map(|byte| byte & 0o177) {
            match byte {
                b'\n' => lines.push(std::mem::take(&mut line)),
                b'\r' => column = 0,
                0o10 => column = column.saturating_sub(1),
                b'\t' => column += 8 - column % 8,
                b' '..=b'~' => {
                    line.resize(line.len().max(column + 1), b' ');
                    line[column] = byte;
                    column += 1;
                }
                _ => {}
            }
            column = if byte == b'\n' { 0 } else { column };
        }
        lines.into_iter().chain([line]).map(|line| untabbed(&String::from_utf8_lossy(&line))).collect()
    }
}
