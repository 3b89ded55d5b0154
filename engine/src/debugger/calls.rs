//! Which subroutines are open, judged from where control goes.
//!
//! The Nova has no stack to read, and on both machines a routine may return past its arguments or
//! past several callers. So a call is closed by any jump that lands just after it.

use crate::Architecture;
use crate::architecture::Transfer;
use emu_machine::{Address, Nanos};

/// How many words after a call it may return to.
const RETURN_WINDOW: u16 = 8;
/// Beyond this, the oldest calls are taken never to return.
const DEEPEST: usize = 1000;

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) site: Address,
    pub(super) routine: Address,
    pub(super) began: Nanos,
}

#[derive(Clone)]
pub(super) struct Calls {
    architecture: Architecture,
    /// The outermost first.
    pub(super) frames: Vec<Frame>,
    /// Calls less returns, counting those of calls that were made before it began to look.
    pub(super) depth: i64,
    /// Those that the last instruction closed, the outermost first.
    pub(super) closed: Vec<Frame>,
}

impl Calls {
    pub(super) fn new(architecture: Architecture) -> Calls {
        Calls { architecture, frames: Vec::new(), depth: 0, closed: Vec::new() }
    }

    /// Notes that the instruction `word`, at `from`, went on to `to`.
    pub(super) fn note(&mut self, from: Address, word: u16, to: Address, now: Nanos) {
        self.closed.clear();
        let facts = self.architecture.facts();
        let transfer = (facts.transfer)(word);
        let returns_from = |frame: &Frame| {
            let is_near = frame.site < to && to.0 - frame.site.0 <= RETURN_WINDOW * facts.dialect.word_size();
            // The routine itself may begin within the window.
            is_near && !(frame.site < frame.routine && frame.routine <= to && transfer == Transfer::Jump)
        };
        match transfer {
            Transfer::None => {}
            Transfer::Call => {
                self.frames.drain(..self.frames.len() / DEEPEST);
                self.frames.push(Frame { site: from, routine: to, began: now });
                self.depth += 1;
            }
            Transfer::Return if self.frames.is_empty() => self.depth -= 1,
            Transfer::Return | Transfer::Jump => {
                let open = self.frames.iter().rposition(returns_from).unwrap_or(self.frames.len());
                self.closed.extend(self.frames.drain(open..));
                self.depth -= self.closed.len() as i64;
            }
        }
    }
}
