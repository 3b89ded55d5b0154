//! `list` and `disassemble`.

use super::{Answer, Debugger, ListedLine};
use emu_machine::Address;
use std::iter::successors;

/// How many lines of source come before the program counter.
const CONTEXT: usize = 3;
const USUAL_LINES: usize = 10;
const MOST_LISTED: u64 = 1 << 15;
/// In words, on the PDP-11.
const LONGEST_INSTRUCTION: usize = 3;

/// What the last `list` showed.
#[derive(Clone, Copy)]
pub(super) struct Listed {
    first: Address,
    end: u32,
}

impl Debugger<'_> {
    /// `text` is nothing, `-`, `WHERE [N]`, `FROM,TO` or `FROM,+LENGTH`.
    pub(super) fn list(&mut self, text: &str) -> Result<Answer, String> {
        let (mut reader, pc) = (self.reader(text), self.machine().pc());
        let (mut count, mut end, mut note) = (USUAL_LINES, u32::MAX, None);
        let first = match (text, self.listed) {
            ("", None) => self.shortly_before(pc),
            ("", Some(listed)) => Address(listed.end.try_into().map_err(|_| "that was the end of memory")?),
            ("-", listed) => {
                let last = listed.map_or_else(|| self.shortly_before(pc), |listed| listed.first);
                end = last.0.into();
                self.page_before(last).ok_or("that was the start of memory")?
            }
            _ => {
                let first = reader.address()?;
                note = self.line_meant(text);
                if reader.takes(",") {
                    let base = if reader.takes("+") { first.0.into() } else { 0 };
                    (count, end) = (MOST_LISTED as usize, base + u32::from(reader.address()?.0));
                    reader.finish()?;
                    if end <= first.0.into() {
                        return Err("the second address must be after the first".into());
                    }
                } else {
                    count = reader.count(USUAL_LINES as u64)?.min(MOST_LISTED) as usize;
                }
                first
            }
        };
        let is_before_end = |line: &ListedLine| u32::from(line.code.at.address.0) < end;
        let lines: Vec<_> = self.listed_lines(first).take(count).take_while(is_before_end).collect();
        self.listed = lines.last().map(|last| Listed { first, end: self.after(last.code.at.address) });
        Ok(note.into_iter().fold(Answer::Code(lines), Answer::with_note))
    }

    /// The address after an instruction, which may be past the last that there is.
    pub(super) fn after(&self, address: Address) -> u32 {
        let next = self.map.instruction(self.machine(), address).1;
        if next > address { next.0.into() } else { 1 << 16 }
    }

    /// The address of each instruction from one on.
    pub(super) fn instructions(&self, from: Address) -> impl Iterator<Item = Address> {
        successors(Some(from), |&address| self.after(address).try_into().ok().map(Address))
    }

    pub(super) fn listed_lines(&self, from: Address) -> impl Iterator<Item = ListedLine> {
        self.instructions(from).map(|address| ListedLine {
            code: self.code(address),
            has_breakpoint: self.has_breakpoint(address),
            is_next: address == self.machine().pc(),
        })
    }

    /// Data before an instruction could throw the disassembler out of step.
    fn leads_to(&self, from: Address, to: Address, instructions: usize) -> bool {
        self.instructions(from).take(instructions).any(|address| address == to)
    }

    fn shortly_before(&self, address: Address) -> Address {
        let before = |address: &Address| Some(self.map.line(Address(address.0.checked_sub(1)?))?.address);
        let lines = successors(Some(address), before).take(CONTEXT + 1);
        lines.filter(|&from| self.leads_to(from, address, 2 * CONTEXT)).last().unwrap_or(address)
    }

    fn page_before(&self, address: Address) -> Option<Address> {
        let before = |address: &Address| address.0.checked_sub(self.word_size()).map(Address);
        let words = successors(before(&address), before).take(USUAL_LINES * LONGEST_INSTRUCTION);
        words.filter(|&from| self.leads_to(from, address, USUAL_LINES + 1)).last().or(before(&address))
    }
}
