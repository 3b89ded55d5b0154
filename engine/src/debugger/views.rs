//! What a front end keeps on show while it debugs: the table, the text, the stack and the teletype.
//!
//! What they say of calls and of the parse is only as fresh as the last [`Debugger::look_back`].

use super::Debugger;
use crate::architecture::Link;
use crate::inspect::table::{Kind, Table};
use crate::inspect::trace::Attempt;
use crate::inspect::{Ending, Outcome, TableView};
use crate::text::untabbed;
use emu_machine::Address;
use std::collections::BTreeMap;

/// How far the latest call of PARSE has got.
#[derive(Clone, Debug)]
pub struct ParseView {
    /// The text before the pointer.
    pub read: Vec<u8>,
    /// The rest of the line.
    pub ahead: Vec<u8>,
    /// What has just happened, in words.
    pub summary: String,
    /// Whether the text was accepted, once PARSE has returned.
    pub accepted: Option<bool>,
    /// The transitions whose subexpressions are open, the outermost first.
    pub inside: Vec<String>,
    /// The address of the transition that PARSE is at.
    pub current: Option<Address>,
    /// How the last attempt at each transition came out.
    pub outcomes: BTreeMap<Address, Outcome>,
}

/// The top of the stack.
#[derive(Clone, Debug)]
pub enum Stack {
    /// Each word, with the label that it stands for if it looks like an address.
    Words(Vec<(u16, Option<String>)>),
    /// The Nova has no stack, so it gets the open calls: each routine, and where it was called from.
    Calls(Vec<(String, String)>),
}

impl Debugger<'_> {
    /// The table that PARSE was last given, or else the one at `START` if there is one there.
    pub fn table(&self) -> Option<TableView> {
        let read = |start| Table::read(&self.map, self.machine(), start);
        let table = self.observations.tracer.as_ref().map(|tracer| read(tracer.trace.start)).or_else(|| {
            let is_table = |table: &Table| !matches!(table.states[&table.start].ending, Ending::Broken(_));
            self.map.program.symbol("PARSE").and(self.map.program.symbol("START")).map(read).filter(is_table)
        });
        table.map(|table| table.view(&self.map, None))
    }

    /// Gives nothing if PARSE has not been called lately.
    pub fn parse_view(&self) -> Option<ParseView> {
        let tracer = self.observations.tracer.as_ref()?;
        let (trace, current) = (&tracer.trace, tracer.current());
        let pointer = current.map_or(0, |attempt| attempt.end);
        let (at, summary) = match trace.result {
            None => (pointer, current.map_or("PARSE has been called".into(), |attempt| self.summary(attempt))),
            Some(0) => (pointer, "accepted".into()),
            Some(_) => (trace.furthest(), format!("rejected: {}", trace.expectation(trace.furthest()))),
        };
        let end = (trace.line().len() + 1).max(at).min(trace.text.len());
        let (read, ahead) = trace.text[..end].split_at(at.min(end));
        Some(ParseView {
            read: read.into(),
            ahead: ahead.strip_suffix(&[0]).unwrap_or(ahead).into(),
            summary,
            accepted: trace.result.map(|result| result == 0),
            inside: tracer.callers().map(|caller| caller.transition.kind.describe(&self.map)).collect(),
            current: current.map(|attempt| attempt.transition.address),
            outcomes: trace.attempts.iter().map(|attempt| (attempt.transition.address, attempt.outcome)).collect(),
        })
    }

    fn summary(&self, attempt: &Attempt) -> String {
        let (map, transition) = (&self.map, &attempt.transition);
        let (state, kind) = (map.name(attempt.state), transition.kind.describe(map));
        match (attempt.outcome, transition.on_match) {
            _ if transition.kind == Kind::Close => format!("{state} has no more transitions"),
            (Outcome::Open, _) => format!("{state} tries {kind}"),
            (Outcome::Matched, Some(on_match)) => {
                format!("{kind} matched: call {}, go to {}", map.name(on_match.action), map.name(on_match.target))
            }
            (Outcome::Matched, None) => format!("{kind} ends the subexpression"),
            (Outcome::Failed, _) => format!("{kind} failed"),
        }
    }

    /// No more than `rows` entries, the newest first.
    pub fn stack(&self, rows: usize) -> Stack {
        let (map, machine) = (&self.map, self.machine());
        let Link::Stack(pointer) = map.architecture().facts().parse.link else {
            let frames = self.observations.calls.frames.iter().rev().take(rows);
            return Stack::Calls(frames.map(|frame| (map.name(frame.routine), map.name(frame.site))).collect());
        };
        let top = machine.register(pointer);
        let floor = if top <= map.program.stack.0 { map.program.stack.0 } else { u16::MAX };
        let addresses = (top..floor).step_by(2).take(if top == 0 { 0 } else { rows });
        let words = addresses.map_while(|at| machine.peek(Address(at)).ok());
        Stack::Words(words.map(|word| (word, map.label(Address(word)).filter(|_| word != 0))).collect())
    }

    /// The teletype's output, as it would look on paper. The last line is the one that the print head is on.
    pub fn teletype(&self) -> Vec<String> {
        let (mut lines, mut line, mut column) = (Vec::new(), Vec::new(), 0usize);
        for byte in self.timeline.now.output.iter().map(|byte| byte & 0o177) {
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
