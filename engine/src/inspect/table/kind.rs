//! The types of transition, and what each can match. docs/parse.md has the same in words.

use crate::build::SourceMap;
use crate::text::escapes::quoted;
use emu_machine::Address;

/// A type, with its argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    End,
    Alph(AlphArgument),
    Numb,
    Key(Vec<u8>),
    Eof,
    Mtch,
    Any,
    Subx(Address),
    Endx,
    Letr,
    Digt,
    Blnk,
    Unum,
    /// The -1 that closes a state.
    Close,
    /// One that a student has added to PARSE, or a word that is not part of a table.
    Unknown(u16),
}

/// The argument of `ALPH.`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct AlphArgument(pub(crate) u16);

impl AlphArgument {
    pub(crate) fn limit(self) -> usize {
        usize::from((self.0 as u8).wrapping_sub(1)) + 1
    }

    pub(crate) fn takes_blanks(self) -> bool {
        self.0 >> 8 == 0
    }

    pub(crate) fn includes(self, byte: u8) -> bool {
        byte.is_ascii_alphabetic() || self.takes_blanks() && Kind::Blnk.can_begin_with(byte)
    }
}

impl Kind {
    pub(crate) fn name(&self) -> String {
        String::from(match self {
            Kind::End => "END.",
            Kind::Alph(_) => "ALPH.",
            Kind::Numb => "NUMB.",
            Kind::Key(_) => "KEY.",
            Kind::Eof => "EOF.",
            Kind::Mtch => "MTCH.",
            Kind::Any => "ANY.",
            Kind::Subx(_) => "SUBX.",
            Kind::Endx => "ENDX.",
            Kind::Letr => "LETR.",
            Kind::Digt => "DIGT.",
            Kind::Blnk => "BLNK.",
            Kind::Unum => "UNUM.",
            Kind::Close => "-1",
            Kind::Unknown(code) => return format!("type {code:o}"),
        })
    }

    /// The argument, with a key as its plain text.
    pub(crate) fn argument(&self, map: &SourceMap<'_>) -> Option<String> {
        match self {
            Kind::Alph(run) => Some(format!("{:o}", run.0)),
            Kind::Key(text) => Some(text.iter().copied().map(char::from).collect()),
            Kind::Subx(state) => Some(map.name(*state)),
            _ => None,
        }
    }

    /// Such as `KEY. "PRO="` or `SUBX. UIC`.
    pub(crate) fn describe(&self, map: &SourceMap<'_>) -> String {
        match self {
            Kind::Key(text) => format!("KEY. {}", quoted(text)),
            _ => self.argument(map).map_or_else(|| self.name(), |argument| format!("{} {argument}", self.name())),
        }
    }

    /// Whether PARSE never goes on to whatever follows it.
    pub(crate) fn always_matches(&self) -> bool {
        matches!(self, Kind::End | Kind::Endx | Kind::Numb | Kind::Mtch) || *self == Kind::Key(Vec::new())
    }

    /// Whether it can match when the next byte is this. A subexpression is taken to be able to.
    pub(crate) fn can_begin_with(&self, byte: u8) -> bool {
        match self {
            Kind::Key(text) => text.first().is_none_or(|&first| first == byte),
            Kind::Eof => matches!(byte, b'\r' | 0o14 | 0o33 | 0o175..=0o177 | 0o377),
            Kind::Any => !matches!(byte, 0o14 | 0o177 | 0o377),
            Kind::Letr => byte.is_ascii_alphabetic(),
            Kind::Digt | Kind::Unum => byte.is_ascii_digit(),
            Kind::Blnk => matches!(byte, b' ' | b'\t'),
            _ => true,
        }
    }

    /// Whether it must match any text that begins with these bytes, of which there is at least one.
    pub(crate) fn must_match(&self, start: &[u8]) -> bool {
        match self {
            Kind::Key(text) => start.starts_with(text),
            Kind::Alph(run) => start.iter().take(run.limit() + 1).any(|&byte| !run.includes(byte)),
            Kind::Subx(_) | Kind::Unknown(_) | Kind::Close => false,
            _ => self.can_begin_with(start[0]),
        }
    }
}
