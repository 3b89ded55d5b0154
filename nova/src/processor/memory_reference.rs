//! JMP, JSR, ISZ, DSZ, LDA and STA, and how they find their address.

use super::{ADDRESS_MASK, accumulator};
use crate::Nova;
use emu_machine::{Address, Cause, Fault, Stop};

const INDIRECT: u16 = 0o2000;
const CHAINS: u16 = 0o100000;

/// Diagnostics use chains of thousands. One longer than memory twice over is taken to be endless,
/// which would hang a real Nova.
const LONGEST_CHAIN: u32 = 1 << 16;

impl Nova {
    #[inline(always)]
    pub(super) fn memory_reference(&mut self, word: u16, pc: u16) -> u16 {
        let displacement = i16::from(word as i8);
        let mut address = match word >> 8 & 3 {
            0 => word & 0o377,
            1 => pc.wrapping_add_signed(displacement),
            base => {
                self.spend(self.timing.base_register);
                self.accumulators[usize::from(base)].wrapping_add_signed(displacement)
            }
        };
        if word & INDIRECT != 0 {
            let Some(end) = self.follow(address, pc) else { return pc };
            address = end;
        }
        match (word >> 13, accumulator(word)) {
            (0, 0) => {
                self.spend(self.timing.jump);
                address
            }
            (0, 1) => {
                self.spend(self.timing.call);
                self.accumulators[3] = (pc + 1) & ADDRESS_MASK;
                address
            }
            (0, operation) => {
                let value = self.read(address).wrapping_add_signed(if operation == 2 { 1 } else { -1 });
                self.write(address, value);
                self.spend(self.timing.count);
                self.skip_if(value == 0, pc, self.timing.count_skip)
            }
            (1, number) => {
                self.spend(self.timing.load);
                self.accumulators[number] = self.read(address);
                pc + 1
            }
            (_, number) => {
                self.spend(self.timing.store);
                self.write(address, self.accumulators[number]);
                pc + 1
            }
        }
    }

    /// Follows indirect words from `address`. Words 20 to 27 count up as they are used, and 30 to
    /// 37 down; whether the chain goes on is decided before the change.
    #[inline]
    pub(super) fn follow(&mut self, mut address: u16, pc: u16) -> Option<u16> {
        for _ in 0..LONGEST_CHAIN {
            let (here, pointer) = (address & ADDRESS_MASK, self.read(address));
            self.spend(self.timing.indirect_level);
            address = pointer;
            if let 0o20..=0o37 = here {
                address = pointer.wrapping_add_signed(if here < 0o30 { 1 } else { -1 });
                self.write(here, address);
                self.spend(self.timing.auto_index);
            }
            if pointer & CHAINS == 0 {
                return Some(address & ADDRESS_MASK);
            }
        }
        let cause = Cause::EndlessIndirection(Address(address & ADDRESS_MASK));
        self.stop_with(Stop::Fault(Fault { cause, at: Address(pc) }));
        None
    }
}
