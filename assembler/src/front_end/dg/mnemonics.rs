//! The names of instructions, devices and system calls, and those that a program adds.

use super::name;
use super::system_names::{CHANNEL_CALLS, OTHER_DEVICES, PLAIN_CALLS};
use crate::language::Name;
use emu_nova::instructions::{DEVICES, Format, SKIPS, TABLE};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// The comparisons that Brimble (1977) uses without defining; his listing gives their words.
const BRIMBLE_SKIPS: [(&str, u16); 5] =
    [("SKPZR", 0o101014), ("SKPGE", 0o102032), ("SKPGT", 0o102432), ("SKPNE", 0o102415), ("SKPNM", 0o100015)];

#[derive(Clone, Copy)]
pub(super) struct Mnemonic {
    pub(super) word: u16,
    pub(super) format: Format,
    /// A program may not use the name for anything else. Only instructions that every Nova has
    /// are reserved, since old programs use SAV, RET, MUL and the like as labels.
    is_reserved: bool,
}

static BUILT_IN: LazyLock<FxHashMap<Name, Mnemonic>> = LazyLock::new(|| {
    let mut all = FxHashMap::default();
    for row in TABLE.iter() {
        let is_reserved = row.opcode & 0o160077 != 0o060001;
        all.insert(name(&row.mnemonic), Mnemonic { word: row.opcode, format: row.format, is_reserved });
    }
    let skips = SKIPS.into_iter().zip(1..).map(|(text, word)| (text, word, Format::Bare));
    let others = nova_names().map(|(text, word, kind)| match kind {
        NovaName::ChannelCall => (text, word, Format::Device),
        NovaName::Comparison => (text, word, Format::Arithmetic),
        NovaName::Device | NovaName::Call | NovaName::System => (text, word, Format::Bare),
    });
    for (text, word, format) in skips.chain(others) {
        all.insert(name(text), Mnemonic { word, format, is_reserved: false });
    }
    all
});

/// What a predefined name is, if it is not in the processor's table of instructions or of skips.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NovaName {
    /// A device code.
    Device,
    /// A call of the operating system.
    Call,
    /// A call that takes a channel.
    ChannelCall,
    /// Another name for an arithmetic instruction with a skip.
    Comparison,
    /// `USP` or `.SYSTM`.
    System,
}

const SYSTEM: [(&str, u16); 2] = [("USP", 0o16), (".SYSTM", 0o006017)];

const OTHER_NAMES: [(NovaName, &[(&str, u16)]); 6] = [
    (NovaName::System, &SYSTEM),
    (NovaName::Device, &DEVICES),
    (NovaName::Device, &OTHER_DEVICES),
    (NovaName::Call, &PLAIN_CALLS),
    (NovaName::ChannelCall, &CHANNEL_CALLS),
    (NovaName::Comparison, &BRIMBLE_SKIPS),
];

/// Those names, each with its value.
pub fn nova_names() -> impl Iterator<Item = (&'static str, u16, NovaName)> {
    OTHER_NAMES.into_iter().flat_map(|(kind, group)| group.iter().map(move |&(text, word)| (text, word, kind)))
}

/// Whether a name means something in every program.
pub(crate) fn is_predefined(name: Name) -> bool {
    BUILT_IN.contains_key(&name)
}

pub(super) fn built_in_names() -> impl Iterator<Item = Name> {
    BUILT_IN.keys().copied()
}

/// The instruction names in force.
#[derive(Default)]
pub(super) struct Mnemonics {
    defined: FxHashMap<Name, Mnemonic>,
    expunged: bool,
}

impl Mnemonics {
    pub(super) fn get(&self, name: Name) -> Option<Mnemonic> {
        self.defined.get(&name).or_else(|| BUILT_IN.get(&name.as_built_in()).filter(|_| !self.expunged)).copied()
    }

    pub(super) fn value(&self, name: Name) -> Option<u16> {
        self.get(name).map(|mnemonic| mnemonic.word)
    }

    pub(super) fn is_reserved(&self, name: Name) -> bool {
        self.get(name).is_some_and(|mnemonic| mnemonic.is_reserved)
    }

    /// .XPNG: forgets them all.
    pub(super) fn expunge(&mut self) {
        *self = Mnemonics { defined: FxHashMap::default(), expunged: true };
    }

    /// A name of three letters also brings in its forms with carry, shift or pulse letters.
    pub(super) fn define(&mut self, base: Name, word: u16, format: Format) {
        let (fours, sixes): (&[&str], &[&str]) = match format {
            _ if base.as_str().len() != 3 => (&[""], &[""]),
            Format::Arithmetic => (&["", "Z", "O", "C"], &["", "L", "R", "S"]),
            Format::Device | Format::AccumulatorDevice => (&[""], &["", "S", "C", "P"]),
            _ => (&[""], &[""]),
        };
        for (at_four, first) in (0..).zip(fours) {
            for (at_six, second) in (0..).zip(sixes) {
                let mnemonic = Mnemonic { word: word | at_four << 4 | at_six << 6, format, is_reserved: false };
                self.defined
                    .insert(if base.is_long() { base } else { name(&format!("{base}{first}{second}")) }, mnemonic);
            }
        }
    }
}
