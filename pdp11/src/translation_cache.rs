//! The translation cache, with which the fast path maps addresses while memory management is on.

use crate::memory::BUS_ADDRESSES;
use std::ops::Range;

/// Memory management works in blocks of 100 bytes.
const BLOCK_BITS: u16 = 6;
const BLOCKS_IN_PAGE: usize = 128;
/// Added to any address, this gives one that is not on the bus.
const NOT_CACHED: u32 = 1 << 31;

/// For each block of one mode's addresses, what to add to find it on the bus.
#[derive(Clone, Debug)]
pub(crate) struct TranslationCache([u32; 8 * BLOCKS_IN_PAGE]);

impl Default for TranslationCache {
    fn default() -> TranslationCache {
        TranslationCache([NOT_CACHED; 8 * BLOCKS_IN_PAGE])
    }
}

impl TranslationCache {
    #[inline(always)]
    pub(crate) fn bus_address(&self, address: u16) -> Option<u32> {
        Some(self.0[usize::from(address >> BLOCK_BITS)].wrapping_add(address.into()))
            .filter(|&on_bus| on_bus < BUS_ADDRESSES)
    }

    /// Maps a page to block `base` of the bus. Only the blocks in `blocks` are cached.
    pub(crate) fn set_page(&mut self, number: u16, base: u16, blocks: Range<usize>) {
        let page = &mut self.0[usize::from(number) * BLOCKS_IN_PAGE..][..BLOCKS_IN_PAGE];
        page.fill(NOT_CACHED);
        if let Some(blocks) = page.get_mut(blocks) {
            blocks.fill((u32::from(base) << BLOCK_BITS).wrapping_sub(u32::from(number) << 13));
        }
    }
}
