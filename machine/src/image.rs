//! A program as it lies in memory.

use std::fmt;

/// An address as a program sees it: of a byte on the PDP-11, of a word on the Nova.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub u16);

impl Address {
    /// The address `cells` further on, wrapping as the hardware does.
    pub fn plus(self, cells: u16) -> Address {
        Address(self.0.wrapping_add(cells))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:06o}", self.0)
    }
}

/// Consecutive cells of memory. A cell is what one address holds: a byte or a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    /// Where the first cell goes.
    pub address: Address,
    /// The contents.
    pub cells: Vec<u16>,
}

/// What a loader puts in memory. Where segments overlap, the later one wins.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    /// The contents, in loading order.
    pub segments: Vec<Segment>,
    /// Where the program starts, if it says.
    pub start: Option<Address>,
}

impl Image {
    /// Adds one cell, extending the last segment if it follows on.
    pub fn push(&mut self, address: Address, cell: u16) {
        match self.segments.last_mut() {
            Some(last) if usize::from(last.address.0) + last.cells.len() == usize::from(address.0) => {
                last.cells.push(cell);
            }
            _ => self.segments.push(Segment { address, cells: vec![cell] }),
        }
    }

    /// Every cell with its address, in loading order.
    pub fn cells(&self) -> impl Iterator<Item = (Address, u16)> {
        self.segments.iter().flat_map(|segment| {
            let placed = |(index, &cell)| (segment.address.plus(index as u16), cell);
            segment.cells.iter().enumerate().map(placed)
        })
    }

    /// What the image leaves at `address`, if it loads anything there.
    pub fn cell(&self, address: Address) -> Option<u16> {
        self.segments.iter().rev().find_map(|segment| {
            let index = address.0.checked_sub(segment.address.0)?;
            segment.cells.get(usize::from(index)).copied()
        })
    }
}

/// Why a paper tape cannot be loaded. Blocks are counted from 1, and bytes from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TapeError {
    /// The tape holds no block at all.
    #[error("not an absolute tape: it has no blocks of data")]
    Empty,
    /// One block is wrong.
    #[error("block {block}, at byte {offset} of the tape, {problem}")]
    Damaged {
        /// Which block.
        block: usize,
        /// Where it begins.
        offset: usize,
        /// What is wrong with it.
        problem: &'static str,
    },
}
