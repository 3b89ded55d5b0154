//! Memory management: the 11/40's KT11-D, and the same thing built into the 11/34.
//!
//! The kernel and the user each have eight pages, chosen by the top three bits of an address. A page
//! has an address register, in blocks of 100 bytes, and a descriptor: bits 14-8 its length in
//! blocks, less one; bit 6 it has been written; bit 3 it grows downwards; bits 2-1 are 01 to read
//! and 11 to read and write.
//!
//! | address | register |
//! |---|---|
//! | 172300, 172340 | the kernel's descriptors and addresses |
//! | 177600, 177640 | the user's |
//! | 177572 | SR0. Bit 0 turns it on. Bits 15-13 are why an address was refused: not there, too far, read only. Bits 6-5 are its mode and 3-1 its page. Bit 8 maps destinations alone, for maintenance |
//! | 177574 | always zero |
//! | 177576 | SR2, the address of the instruction |
//!
//! A refusal, which DEC calls an abort, traps through 250, and freezes SR0 and SR2 until bits 15-13 are cleared.

use crate::devices::Data;
use crate::translation_cache::TranslationCache;

const SR0: u16 = 0o177572;
const SR1: u16 = 0o177574;
const SR2: u16 = 0o177576;

const ON: u16 = 1;
const MAINTENANCE: u16 = 0o400;
const NON_RESIDENT: u16 = 0o100000;
const PAGE_LENGTH_ERROR: u16 = 0o040000;
const READ_ONLY: u16 = 0o020000;
const ABORTED: u16 = NON_RESIDENT | PAGE_LENGTH_ERROR | READ_ONLY;

const READABLE: u16 = 0o2;
const WRITABLE: u16 = 0o4;
const DOWNWARDS: u16 = 0o10;
const WRITTEN: u16 = 0o100;

/// The two bits that the status word has for a mode. The middle two values have no pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Space(pub(crate) u16);

impl Space {
    pub(crate) const KERNEL: Space = Space(0);
    const USER: Space = Space(3);

    fn of_register(address: u16) -> Option<Space> {
        match address & !0o56 {
            0o172300 => Some(Space::KERNEL),
            0o177600 => Some(Space::USER),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Page {
    address: u16,
    descriptor: u16,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Mmu {
    /// By mode, and then by number.
    pages: [[Page; 8]; 4],
    /// A translation cache for each mode, one for reading and one for writing. It holds the memory whose use would
    /// change no register except the mode and page in SR0. A program can see those only by reading SR0, which
    /// changes them again.
    caches: Box<[[TranslationCache; 2]; 4]>,
    memory_top: u32,
    /// SR0, without the mode and the page.
    status: u16,
    /// SR0's mode and page, for the latest address that was mapped before any abort.
    latest: u16,
    /// SR2 while it is frozen.
    aborted_at: u16,
}

impl Mmu {
    pub(crate) fn new(memory_top: u32) -> Mmu {
        Mmu { memory_top, ..Mmu::default() }
    }

    #[inline(always)]
    pub(crate) fn translation_cache(&self, space: Space, writes: bool) -> &TranslationCache {
        &self.caches[usize::from(space.0 & 3)][usize::from(writes)]
    }

    fn update_caches(&mut self, space: Space, number: u16) {
        let Page { address, descriptor } = self.pages[usize::from(space.0 & 3)][usize::from(number)];
        let edge = usize::from(descriptor >> 8);
        let (from, to) = if descriptor & DOWNWARDS == 0 { (0, edge + 1) } else { (edge, 0o200) };
        let fitted = (self.memory_top as usize >> 6).saturating_sub(address.into());
        for (cache, needed) in
            self.caches[usize::from(space.0 & 3)].iter_mut().zip([READABLE, READABLE | WRITABLE | WRITTEN])
        {
            cache.set_page(number, address, if descriptor & needed == needed { from..to.min(fitted) } else { 0..0 });
        }
    }

    #[inline(always)]
    pub(crate) fn maps(&self, is_destination: bool) -> bool {
        self.status & ON != 0 || is_destination && self.status & MAINTENANCE != 0
    }

    /// The bus address, or the reasons for refusing.
    #[inline(always)]
    pub(crate) fn look_up(&self, address: u16, space: Space, writes: bool) -> Result<u32, u16> {
        let page = self.pages[usize::from(space.0 & 3)][usize::from(address >> 13)];
        let (block, length) = (address >> 6 & 0o177, page.descriptor >> 8);
        let is_too_far = if page.descriptor & DOWNWARDS == 0 { block > length } else { block < length };
        let access = match page.descriptor & (READABLE | WRITABLE) {
            0 if !matches!(space, Space::KERNEL | Space::USER) => return Err(NON_RESIDENT),
            READABLE if writes => READ_ONLY,
            0 | WRITABLE => NON_RESIDENT,
            _ => 0,
        };
        match access | if is_too_far { PAGE_LENGTH_ERROR } else { 0 } {
            0 => Ok(((u32::from(page.address) << 6) + u32::from(address & 0o17777)) & 0o777777),
            reasons => Err(reasons),
        }
    }

    /// Maps an address for the instruction at `instruction`, and updates SR0, SR2 and the page's written bit.
    #[inline(always)]
    pub(crate) fn map(&mut self, address: u16, space: Space, writes: bool, instruction: u16) -> Option<u32> {
        let found = self.look_up(address, space, writes);
        if self.status & ABORTED == 0 {
            self.latest = space.0 << 5 | address >> 13 << 1;
            if let Err(reasons) = found {
                (self.status, self.aborted_at) = (self.status | reasons, instruction);
            }
        }
        // A write to SR0 marks no page; DEC's diagnostics check it.
        if writes && found.is_ok_and(|on_bus| on_bus & !1 != u32::from(SR0) | 0o600000) {
            let page = &mut self.pages[usize::from(space.0 & 3)][usize::from(address >> 13)];
            if page.descriptor & WRITTEN == 0 {
                page.descriptor |= WRITTEN;
                self.update_caches(space, address >> 13);
            }
        }
        found.ok()
    }

    /// The page that a register belongs to, and whether it is the address register.
    fn page(&mut self, address: u16) -> Option<(&mut Page, bool)> {
        let space = Space::of_register(address)?;
        Some((&mut self.pages[usize::from(space.0)][usize::from(address >> 1 & 7)], address & 0o40 != 0))
    }

    /// Returns `None` if the register is not one of these.
    pub(crate) fn read(&self, address: u16, instruction: u16) -> Option<u16> {
        Some(match address {
            SR0 => self.status | self.latest,
            SR1 => 0,
            SR2 if self.status & ABORTED == 0 => instruction,
            SR2 => self.aborted_at,
            _ => {
                let page = self.pages[usize::from(Space::of_register(address)?.0)][usize::from(address >> 1 & 7)];
                if address & 0o40 != 0 { page.address } else { page.descriptor }
            }
        })
    }

    pub(crate) fn write(&mut self, address: u16, data: Data, instruction: u16) -> Option<()> {
        match address {
            SR0 => {
                self.aborted_at = self.read(SR2, instruction)?;
                self.status = data.over(self.status) & (ABORTED | MAINTENANCE | ON);
            }
            SR1 | SR2 => {}
            _ => {
                let (page, is_address) = self.page(address)?;
                if is_address {
                    page.address = data.over(page.address) & 0o7777;
                } else {
                    page.descriptor = data.over(page.descriptor) & 0o77416;
                }
                page.descriptor &= !WRITTEN;
                self.update_caches(Space::of_register(address)?, address >> 1 & 7);
            }
        }
        Some(())
    }

    pub(crate) fn reset(&mut self) {
        (self.status, self.latest) = (0, 0);
    }
}
