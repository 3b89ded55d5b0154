//! Flow analysis, which divides an image into instructions, text and other data.
//!
//! What can be reached from the start address is certainly code. What that code reads or writes is
//! data, and what it points to is text if it looks like text. The rest is shown as instructions,
//! since much code is reached only through vectors and tables.

use crate::language::Dialect;
use emu_machine::{Address, Image};
use std::collections::BTreeSet;

const MIN_TEXT_LENGTH: usize = 4;
const TEXT_PER_LINE: usize = 48;
const MIN_ZEROS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RegionKind {
    Instruction,
    Word,
    Byte,
    Text,
    Zeros,
}

/// The cells that one statement fills.
pub(super) struct Region {
    pub(super) address: usize,
    pub(super) length: usize,
    pub(super) kind: RegionKind,
}

pub(super) struct Analysis {
    pub(super) dialect: Dialect,
    pub(super) cells: Vec<Option<u16>>,
    /// Where instructions that can be reached begin.
    code: BTreeSet<usize>,
    data: BTreeSet<usize>,
    pointers: BTreeSet<usize>,
}

impl Analysis {
    pub(super) fn new(dialect: Dialect, image: &Image) -> Analysis {
        let mut cells = vec![None; dialect.address_space() as usize];
        for (address, cell) in image.cells() {
            cells.get_mut(usize::from(address.0)).into_iter().for_each(|slot| *slot = Some(cell));
        }
        let empty = BTreeSet::new;
        let mut analysis = Analysis { dialect, cells, code: empty(), data: empty(), pointers: empty() };
        let mut pending: Vec<Address> = image.start.into_iter().collect();
        while let Some(address) = pending.pop() {
            let at = usize::from(address.0);
            if let Some(decoded) =
                dialect.decode(address, &analysis.words(at, 3), &|_| None).filter(|_| analysis.code.insert(at))
            {
                pending.extend(decoded.jump);
                pending
                    .extend(decoded.jump_through.and_then(|word| analysis.words(word.0.into(), 1).pop()).map(Address));
                pending.extend((!decoded.ends_flow).then(|| address.plus(decoded.length as u16 * dialect.word_size())));
                analysis.data.extend(decoded.data.iter().map(|address| usize::from(address.0)));
                analysis.pointers.extend(decoded.pointers.iter().map(|address| usize::from(address.0)));
            }
        }
        analysis
    }

    fn word_size(&self) -> usize {
        self.dialect.word_size().into()
    }

    /// Whether the processor keeps a word for its traps and interrupts, in a program that starts elsewhere.
    fn is_vector(&self, at: usize) -> bool {
        let vectors = if self.dialect == Dialect::Macro11 { 0o4..0o200 } else { 0o1..0o50 };
        vectors.contains(&at) && self.code.first().is_some_and(|&first| first >= vectors.end)
    }

    /// Up to `most` words from `at`, as far as they are loaded.
    pub(super) fn words(&self, at: usize, most: usize) -> Vec<u16> {
        let rest = self.cells.get(at..).filter(|_| at.is_multiple_of(self.word_size())).unwrap_or_default();
        let word = |cells: &[Option<u16>]| cells.iter().rev().try_fold(0, |word, cell| Some(word << 8 | (*cell)?));
        rest.chunks_exact(self.word_size()).take(most).map_while(word).collect()
    }

    /// How far a statement at `at` may go before something else that is known begins.
    fn room(&self, at: usize) -> usize {
        let sets = [&self.code, &self.data, &self.pointers];
        sets.iter().filter_map(|set| set.range(at + 1..).next().copied()).fold(self.cells.len(), usize::min) - at
    }

    /// The length of the text at `at`, with the byte that ends it.
    fn text(&self, at: usize, shortest: usize) -> Option<usize> {
        let bytes = || self.cells[at..].iter().take(self.room(at).min(TEXT_PER_LINE)).map_while(|cell| *cell);
        let length = bytes().take_while(|byte| matches!(byte, 0o7 | 0o11..=0o15 | 0o33 | 0o40..=0o176)).count();
        let has_end = matches!(bytes().nth(length), Some(0 | 0o200));
        (self.dialect == Dialect::Macro11 && length >= shortest).then_some(length + usize::from(has_end))
    }

    fn region(&self, address: usize, follows_text: bool) -> Region {
        let region = |kind, length| Region { address, length, kind };
        let (is_code, size) = (self.code.contains(&address), self.word_size());
        let may_be_text = !is_code && (follows_text || self.pointers.contains(&address));
        let is_unfinished = follows_text && !matches!(self.cells[address - 1], Some(0 | 0o200));
        if let Some(length) =
            may_be_text.then(|| self.text(address, if is_unfinished { 1 } else { MIN_TEXT_LENGTH })).flatten()
        {
            return region(RegionKind::Text, length);
        }
        let words = self.words(address, if is_code { 3 } else { (self.room(address).div_ceil(size)).min(3) });
        let zeros =
            self.cells[address..][..self.room(address)].iter().take_while(|&&cell| cell == Some(0)).count() / size;
        match self.dialect.decode(Address(address as u16), &words, &|_| None) {
            _ if words.is_empty() => region(RegionKind::Byte, 1),
            Some(decoded) if is_code => region(RegionKind::Instruction, decoded.length * size),
            _ if zeros >= MIN_ZEROS => region(RegionKind::Zeros, zeros.min(0o77777) * size),
            _ if self.room(address) < size => region(RegionKind::Byte, 1),
            Some(decoded) if !self.data.contains(&address) && !self.is_vector(address) => {
                region(RegionKind::Instruction, decoded.length * size)
            }
            _ => region(RegionKind::Word, size),
        }
    }

    /// Every loaded cell, in order of address.
    pub(super) fn regions(&self) -> Vec<Region> {
        let (mut regions, mut at) = (Vec::<Region>::new(), 0);
        while at < self.cells.len() {
            if self.cells[at].is_none() {
                at += 1;
                continue;
            }
            let region = self.region(
                at,
                regions.last().is_some_and(|last| last.kind == RegionKind::Text && last.address + last.length == at),
            );
            at += region.length;
            regions.push(region);
        }
        regions
    }
}
