//! A program as it lies in memory.

use crate::Register;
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
    /// What else its file asks for before the program starts.
    pub presets: Presets,
}

/// What a file sets besides memory. No tape can hold any of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Presets {
    /// Registers and their values, in the order in which they are set.
    pub registers: Vec<(Register, u16)>,
    /// The console switches.
    pub switches: Option<u16>,
    /// The name of the model.
    pub model: Option<String>,
    /// The size of memory, in units of 1024 words.
    pub memory_kwords: Option<u16>,
}

impl Image {
    /// Loads another image after this one. Whatever both give, the later one wins.
    pub fn overlay(&mut self, later: Image) {
        let (presets, Presets { registers, switches, model, memory_kwords }) = (&mut self.presets, later.presets);
        self.segments.extend(later.segments);
        self.start = later.start.or(self.start);
        presets.registers.extend(registers);
        presets.switches = switches.or(presets.switches);
        presets.model = model.or(presets.model.take());
        presets.memory_kwords = memory_kwords.or(presets.memory_kwords);
    }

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

/// What is wrong with a paper tape. Blocks are counted from 1, and bytes from 0.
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

/// A tape as the maker's loader would take it, which may be one that is not in perfect form.
#[derive(Clone, Debug, Default)]
pub struct LoadedTape {
    /// What it loads.
    pub image: Image,
    /// Each thing that the loader would pass over without a word. Any of them could also be damage.
    pub flaws: Vec<TapeError>,
}

impl LoadedTape {
    /// The image, if the tape has no flaws.
    pub fn flawless(self) -> Result<Image, TapeError> {
        self.flaws.into_iter().next().map_or(Ok(self.image), Err)
    }
}
