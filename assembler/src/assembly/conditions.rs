//! Conditional assembly: which lines are assembled and which are skipped.

use crate::source::Line;

struct Block {
    opened_at: Line,
    /// Whether the lines around the block are assembled.
    outside: bool,
    holds: bool,
    inside: bool,
}

/// The conditional blocks that are open, outermost first.
#[derive(Default)]
pub(crate) struct Conditions(Vec<Block>);

impl Conditions {
    pub(crate) fn are_met(&self) -> bool {
        self.0.last().is_none_or(|block| block.inside)
    }

    pub(crate) fn open(&mut self, holds: bool, line: &Line) {
        let outside = self.are_met();
        self.0.push(Block { opened_at: line.clone(), outside, holds, inside: outside && holds });
    }

    /// Begins a new part of the innermost block, as `.IFF` does. The part is assembled if `wanted` gives true
    /// for the block's condition. Says whether any block is open.
    pub(crate) fn switch(&mut self, wanted: impl FnOnce(bool) -> bool) -> bool {
        self.0.last_mut().map(|block| block.inside = block.outside && wanted(block.holds)).is_some()
    }

    /// Says whether there was a block to close.
    pub(crate) fn close(&mut self) -> bool {
        self.0.pop().is_some()
    }

    pub(crate) fn depth(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn unwind_to(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    pub(crate) fn innermost(&self) -> Option<&Line> {
        self.0.last().map(|block| &block.opened_at)
    }
}
