//! Taking a Nova's instruction word apart: its letters, its operands, and what becomes of the carry.

use crate::Architecture::Nova;
use crate::explain::topics::{self, Topic};
use crate::explain::{Flag, Kind, Part};
use emu_nova::instructions::{Format, SKIPS};

pub(super) const NO_LOAD: u16 = 0o10;
pub(super) const INDIRECT: u16 = 0o2000;

const CARRIES: [(&str, &str); 3] = [
    ("Z", "the carry begins as 0"),
    ("O", "the carry begins as 1"),
    ("C", "the carry begins as the opposite of what it was"),
];
const SHIFTS: [(&str, &str); 3] = [
    ("L", "the result is rotated left: its highest bit goes to the carry, and the carry to its lowest bit"),
    ("R", "the result is rotated right: its lowest bit goes to the carry, and the carry to its highest bit"),
    ("S", "the two bytes of the result are exchanged"),
];
const PULSES: [(&str, &str); 3] = [
    ("S", "start the device: set its Busy flag and clear its Done flag"),
    ("C", "make the device idle: clear its Busy and Done flags"),
    ("P", "send a pulse whose meaning depends on the device"),
];

/// What two bits choose, if they are not zero.
fn chosen(choices: [(&str, &str); 3], bits: u16) -> Option<Part> {
    usize::from(bits & 3).checked_sub(1).map(|index| Part::new(choices[index].0, choices[index].1))
}

/// The letters after the first three of a compound name, in the order in which they take effect.
pub(super) fn letters(format: Format, word: u16) -> Vec<Part> {
    let all = match format {
        Format::Arithmetic => {
            let no_load = Part::new("#", "the result and the new carry are only tested, and are not kept");
            [chosen(CARRIES, word >> 4), chosen(SHIFTS, word >> 6), (word & NO_LOAD != 0).then_some(no_load)]
        }
        _ => [chosen(PULSES, word >> 6), None, None],
    };
    all.into_iter().flatten().collect()
}

/// The addressing modes of a memory reference: how its address is found, and then how it is followed.
pub(super) fn modes(word: u16) -> Vec<Topic> {
    let index = word >> 8 & 3;
    let indirect = match (index, word & 0o377) {
        _ if word & INDIRECT == 0 => None,
        (0, 0o20..0o30) => Some("autoincrement"),
        (0, 0o30..0o40) => Some("autodecrement"),
        _ => Some("indirect"),
    };
    let names = [["page-zero", "relative", "indexed", "indexed"][usize::from(index)]].into_iter().chain(indirect);
    names.filter_map(|name| topics::named(Nova, Kind::Mode, name)).collect()
}

pub(super) fn operands(format: Format, word: u16) -> Vec<Part> {
    let accumulator = |role, bits: u16| Part::new(role, format!("AC{}", bits & 3));
    let device = || Part::new("device", super::names::device(word & 0o77));
    let address =
        || modes(word).into_iter().map(|mode| Part::new("address", format!("{}: {}", mode.title(), mode.summary)));
    match format {
        Format::Bare => vec![],
        Format::Memory => address().collect(),
        Format::AccumulatorMemory => [accumulator("accumulator", word >> 11)].into_iter().chain(address()).collect(),
        Format::Device => vec![device()],
        Format::AccumulatorDevice => vec![accumulator("accumulator", word >> 11), device()],
        Format::Accumulator => vec![accumulator("accumulator", word >> 11)],
        Format::Arithmetic => {
            let skip = usize::from(word & 7).checked_sub(1).map(|index| SKIPS[index]);
            let skip = skip.and_then(|name| Some(Part::new(name, topics::named(Nova, Kind::Skip, name)?.summary)));
            [accumulator("source", word >> 13), accumulator("destination", word >> 11)]
                .into_iter()
                .chain(skip)
                .collect()
        }
    }
}

pub(super) fn carry(topic: Topic, format: Format, word: u16) -> Flag {
    let text = match (word >> 6 & 3, word >> 4 & 3, topic.fact("carries")) {
        _ if format != Format::Arithmetic || word & NO_LOAD != 0 => topic.fact("carry").unwrap_or("unchanged").into(),
        (1, ..) => "set if the highest bit was 1 before the rotation".into(),
        (2, ..) => "set if the lowest bit was 1 before the rotation".into(),
        (_, base, None) => ["unchanged", "cleared", "set", "complemented"][usize::from(base)].into(),
        (_, base, Some(condition)) => {
            let how = ["complemented if", "set if", "set unless", "complemented unless"][usize::from(base)];
            format!("{how} {condition}")
        }
    };
    Flag::new('C', text)
}
