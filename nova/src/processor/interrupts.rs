//! Interrupts: the program counter is saved in word 0, and control goes indirectly through word 1.

use crate::Nova;
use emu_machine::{Address, Arrival, Cause, Fault, Stop};

const DEVICE_VECTOR: u16 = 1;
const STACK_VECTOR: u16 = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Enable {
    #[default]
    Off,
    /// INTEN waits for one instruction, so that a handler can get out before the next interrupt.
    AfterNext,
    On,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Interrupts {
    pub(crate) enable: Enable,
    /// A set bit silences the devices wired to it.
    pub(crate) mask: u16,
}

impl Interrupts {
    pub(crate) fn are_on(self) -> bool {
        self.enable != Enable::Off
    }
}

impl Nova {
    pub(crate) fn take_interrupt(&mut self) {
        if self.interrupts.enable != Enable::On {
            return;
        }
        let vector = if std::mem::take(&mut self.stack.overflowed) {
            STACK_VECTOR
        } else if self.devices.request(self.interrupts.mask).is_some() {
            DEVICE_VECTOR
        } else {
            return;
        };
        self.interrupts.enable = Enable::Off;
        if self.read(vector) == 0 {
            // The hardware would execute the saved address as an instruction.
            return self
                .stop_with(Stop::Fault(Fault { cause: Cause::Interrupt(Address(vector)), at: Address(self.pc) }));
        }
        self.write(0, self.pc);
        self.pc = self.jump_through(vector).unwrap_or(self.pc);
        self.board.note_transfer(Arrival::Through(Address(vector)));
    }
}
