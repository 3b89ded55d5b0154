//! DEC's names for the registers in the I/O page, and for their flags.

use super::csr::{DONE, ERROR, INTERRUPT};
use emu_machine::DeviceRegister;

type Flags = &'static [(u16, &'static str)];

const INPUT: Flags = &[(ERROR, "error"), (0o4000, "busy"), (DONE, "done"), (INTERRUPT, "interrupts on")];
const OUTPUT: Flags = &[(ERROR, "error"), (DONE, "ready"), (INTERRUPT, "interrupts on")];

const REGISTERS: [(&str, u16, &str, Flags); 21] = [
    ("TKS", 0o177560, "keyboard status", INPUT),
    ("TKB", 0o177562, "keyboard buffer", &[]),
    ("TPS", 0o177564, "teleprinter status", OUTPUT),
    ("TPB", 0o177566, "teleprinter buffer", &[]),
    ("LKS", 0o177546, "line clock status", INPUT),
    ("PRS", 0o177550, "tape reader status", INPUT),
    ("PRB", 0o177552, "tape reader buffer", &[]),
    ("PPS", 0o177554, "tape punch status", OUTPUT),
    ("PPB", 0o177556, "tape punch buffer", &[]),
    ("LPS", 0o177514, "line printer status", OUTPUT),
    ("LPB", 0o177516, "line printer buffer", &[]),
    ("RKDS", 0o177400, "disk drive status", &[(DONE, "ready"), (0o40, "write locked")]),
    ("RKER", 0o177402, "disk errors", &[]),
    ("RKCS", 0o177404, "disk control", OUTPUT),
    ("RKWC", 0o177406, "disk word count", &[]),
    ("RKBA", 0o177410, "disk bus address", &[]),
    ("RKDA", 0o177412, "disk address", &[]),
    ("RKDB", 0o177416, "disk data buffer", &[]),
    ("SWR", 0o177570, "console switches", &[]),
    ("SR0", 0o177572, "memory management status", &[(0o160000, "aborted"), (1, "on")]),
    ("SR2", 0o177576, "memory management PC", &[]),
];

/// Those of them that `peek` finds.
pub(crate) fn named_registers(peek: impl Fn(u16) -> Option<u16>) -> Vec<DeviceRegister> {
    let register = |&(name, number, purpose, flags): &(&'static str, u16, &'static str, Flags)| {
        let value = peek(number)?;
        let flags = flags.iter().filter(|flag| value & flag.0 != 0).map(|flag| flag.1).collect();
        Some(DeviceRegister { name, number, purpose, value, flags })
    };
    REGISTERS.iter().filter_map(register).collect()
}
