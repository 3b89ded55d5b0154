//! The devices on the I/O bus, one to a file, and the two flags that each of them has.

mod console;

pub(crate) use console::Console;

/// The signal that an I/O instruction sends after its transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pulse {
    None,
    Start,
    Clear,
    Special,
}

bitflags::bitflags! {
    /// A device is started by setting Busy, and answers by changing Busy to Done.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Flags: u16 {
        const BUSY = 1;
        const DONE = 2;
    }
}

impl Flags {
    fn after(self, pulse: Pulse) -> Flags {
        match pulse {
            Pulse::Start => Flags::BUSY,
            Pulse::Clear => Flags::empty(),
            Pulse::None | Pulse::Special => self,
        }
    }
}
