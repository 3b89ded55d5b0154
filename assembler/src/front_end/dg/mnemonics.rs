//! The names of instructions, devices and system calls, and those that a program adds.

use super::name;
use crate::language::Name;
use emu_nova::instructions::{DEVICES, Format, SKIPS, TABLE};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// The calls of RDOS and RTOS that take no channel.
#[rustfmt::skip]
const PLAIN_CALLS: [(&str, u16); 16] = [
    (".SYSTM", 0o006017), (".CREAT", 0o000000), (".DELET", 0o000400), (".RENAM", 0o001000), (".MEM", 0o001400),
    (".RTN", 0o004400), (".RESET", 0o005000), (".ERTN", 0o006400), (".CRAND", 0o007000), (".GCHAR", 0o007400),
    (".PCHAR", 0o010000), (".MEMI", 0o011000), (".GTOD", 0o021003), (".GDAY", 0o021006), (".WROPR", 0o021034),
    (".GCHN", 0o021052),
];

/// The calls that take a channel in their low six bits.
#[rustfmt::skip]
const CHANNEL_CALLS: [(&str, u16); 11] = [
    (".ROPEN", 0o011400), (".APPEND", 0o012400), (".OPEN", 0o014000), (".CLOSE", 0o014400), (".RDS", 0o015000),
    (".RDL", 0o015400), (".WRS", 0o016400), (".WRL", 0o017000), (".SPOS", 0o023400), (".GPOS", 0o024000),
    (".EOPEN", 0o024400),
];

/// The comparisons that Brimble (1977) uses without defining; his listing gives their words.
const BRIMBLE_SKIPS: [(&str, u16); 5] =
    [("SKPZR", 0o101014), ("SKPGE", 0o102032), ("SKPGT", 0o102432), ("SKPNE", 0o102415), ("SKPNM", 0o100015)];

/// The name of the RDOS call whose word this is.
pub fn nova_call_name(word: u16) -> Option<&'static str> {
    let plain = PLAIN_CALLS.iter().find(|call| call.1 == word);
    plain.or_else(|| CHANNEL_CALLS.iter().find(|call| call.1 == word & !0o77)).map(|call| call.0)
}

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
    let skips: Vec<_> = SKIPS.into_iter().zip(1..).chain([("USP", 0o16)]).collect();
    let groups: [(&[(&str, u16)], Format); 5] = [
        (&skips, Format::Bare),
        (&DEVICES, Format::Bare),
        (&PLAIN_CALLS, Format::Bare),
        (&CHANNEL_CALLS, Format::Device),
        (&BRIMBLE_SKIPS, Format::Arithmetic),
    ];
    for (group, format) in groups {
        all.extend(group.iter().map(|&(text, word)| (name(text), Mnemonic { word, format, is_reserved: false })));
    }
    all
});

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
        self.defined.get(&name).or_else(|| BUILT_IN.get(&name).filter(|_| !self.expunged)).copied()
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
                self.defined.insert(name(&format!("{base}{first}{second}")), mnemonic);
            }
        }
    }
}
