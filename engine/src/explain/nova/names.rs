//! The names that the Nova's assembler knows besides instructions: devices and system calls.

use crate::explain::{Encoding, Explanation, Kind};
use emu_assembler::{NovaName, nova_names};

const DEVICES: [(&str, &str); 15] = [
    ("MDV", "the unit that multiplies and divides"),
    ("TTI", "the teletype's keyboard"),
    ("TTO", "the teletype's printer"),
    ("PTR", "the paper-tape reader"),
    ("PTP", "the paper-tape punch"),
    ("RTC", "the real-time clock"),
    ("PLT", "a plotter"),
    ("CDR", "a card reader"),
    ("LPT", "the line printer"),
    ("DSK", "a disk with fixed heads"),
    ("MTA", "a magnetic tape drive"),
    ("DKP", "a disk with moving heads"),
    ("TTI1", "a second teletype's keyboard"),
    ("TTO1", "a second teletype's printer"),
    ("CPU", "the processor itself"),
];

fn purpose(name: &str) -> Option<&'static str> {
    DEVICES.iter().find(|device| device.0 == name).map(|device| device.1)
}

/// The device that has a code, in words.
pub(super) fn device(code: u16) -> String {
    let named = nova_names().find(|&(_, value, kind)| kind == NovaName::Device && value == code);
    let known = named.and_then(|(name, ..)| Some(format!("{name}, {}", purpose(name)?)));
    known.unwrap_or_else(|| format!("the one with code {code:o}"))
}

pub(in crate::explain) fn explain(name: &str, value: u16, kind: NovaName) -> Option<Explanation> {
    let call = |syntax| {
        let text = "It stands in the word after `.SYSTM`, and asks Data General's operating system for one service. \
            The page docs/rtos.md says which of the calls `emu` serves, and what each needs in the accumulators.";
        Explanation::new(Kind::SystemCall, name, "a call of RDOS or RTOS", syntax, text.into())
    };
    let explanation = match kind {
        NovaName::Device => {
            let summary = purpose(name).unwrap_or("a device that is not emulated");
            let text = "It stands for the number by which an input or output instruction chooses this device.";
            Explanation::new(Kind::Device, name, summary, format!("SKPDN {name}"), text.into())
        }
        NovaName::Call => call(name.into()),
        NovaName::ChannelCall => call(format!("{name} channel")),
        NovaName::Comparison | NovaName::System => return None,
    };
    Some(Explanation { encoding: Some(Encoding::value(value)), ..explanation })
}
