//! JMP, JSR, ISZ, DSZ, LDA and STA, and how they find their address.

use super::{ADDRESS_MASK, Cycle, Flow, accumulator};
use emu_machine::{Address, Cause, Fault, Stop};

const INDIRECT: u16 = 0o2000;
const CHAINS: u16 = 0o100000;

/// Diagnostics use chains of thousands. One longer than memory twice over is taken to be endless,
/// which would hang a real Nova.
const LONGEST_CHAIN: u32 = 1 << 16;

impl<const IS_FAST: bool> Cycle<'_, IS_FAST> {
    /// Returns `None` if the address cannot be found.
    #[inline(always)]
    pub(super) fn memory_reference(&mut self, word: u16) -> Option<Flow> {
        let displacement = i16::from(word as i8);
        let mut address = match word >> 8 & 3 {
            0 => word & 0o377,
            1 => self.pc.wrapping_add_signed(displacement),
            base => {
                self.spend(self.cpu.timing.base_register);
                self.cpu.accumulators[usize::from(base)].wrapping_add_signed(displacement)
            }
        };
        if word & INDIRECT != 0 {
            address = self.follow(address)?;
        }
        Some(match (word >> 13, accumulator(word)) {
            (0, 0) => {
                self.spend(self.cpu.timing.jump);
                Flow::Jump(address)
            }
            (0, 1) => {
                self.spend(self.cpu.timing.call);
                self.cpu.accumulators[3] = Flow::Next.from(self.pc);
                Flow::Jump(address)
            }
            (0, operation) => {
                let value = self.read(address).wrapping_add_signed(if operation == 2 { 1 } else { -1 });
                self.write(address, value);
                self.spend(self.cpu.timing.count);
                self.skip_if(value == 0, self.cpu.timing.count_skip)
            }
            (1, number) => {
                self.spend(self.cpu.timing.load);
                self.cpu.accumulators[number] = self.read(address);
                Flow::Next
            }
            (_, number) => {
                self.spend(self.cpu.timing.store);
                self.write(address, self.cpu.accumulators[number]);
                Flow::Next
            }
        })
    }

    /// Follows indirect words from `address`. Words 20 to 27 count up as they are used, and 30 to 37 down; whether
    /// the chain goes on is decided before the change. The fast path follows only one indirect word, and leaves a
    /// longer chain to the slow path.
    #[inline(always)]
    pub(super) fn follow(&mut self, mut address: u16) -> Option<u16> {
        for _ in 0..LONGEST_CHAIN {
            let (here, pointer) = (address & ADDRESS_MASK, self.read(address));
            if IS_FAST && pointer & CHAINS != 0 {
                return None;
            }
            self.spend(self.cpu.timing.indirect_level);
            address = pointer;
            if let 0o20..=0o37 = here {
                address = pointer.wrapping_add_signed(if here < 0o30 { 1 } else { -1 });
                self.write(here, address);
                self.spend(self.cpu.timing.auto_index);
            }
            if pointer & CHAINS == 0 {
                return Some(address & ADDRESS_MASK);
            }
        }
        let cause = Cause::EndlessIndirection(Address(address & ADDRESS_MASK));
        self.cpu.stop_with(Stop::Fault(Fault { cause, at: Address(self.pc) }));
        None
    }
}
