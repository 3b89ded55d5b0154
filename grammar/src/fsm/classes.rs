//! The classes as one small automaton over kinds of character.

use crate::scan::Class;

pub(super) const QUOTES: [u8; 2] = *b"'\"";

/// Characters that every class treats alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Letter,
    Digit,
    Underscore,
    Quote(u8),
}

impl Kind {
    pub(super) const ALL: [Kind; 5] =
        [Kind::Letter, Kind::Digit, Kind::Underscore, Kind::Quote(QUOTES[0]), Kind::Quote(QUOTES[1])];

    pub(super) fn bytes(self) -> Vec<u8> {
        match self {
            Kind::Letter => (b'A'..=b'Z').chain(b'a'..=b'z').collect(),
            Kind::Digit => (b'0'..=b'9').collect(),
            Kind::Underscore => vec![b'_'],
            Kind::Quote(quote) => vec![quote],
        }
    }

    pub(super) fn of(byte: u8) -> Option<Kind> {
        Kind::ALL.into_iter().find(|kind| kind.bytes().contains(&byte))
    }
}

/// How much of a class has been read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Within {
    Nothing,
    Letter,
    Letters,
    Name,
    Digit,
    Digits,
    OpenString(u8),
    ClosedString(u8),
}

impl Within {
    /// The classes that it is, or will be once it is closed; the narrowest first.
    pub(super) fn classes(self) -> &'static [Class] {
        match self {
            Within::Nothing => &[],
            Within::Letter => &[Class::Letter, Class::Word, Class::Identifier],
            Within::Letters => &[Class::Word, Class::Identifier],
            Within::Name => &[Class::Identifier],
            Within::Digit => &[Class::Digit, Class::Number],
            Within::Digits => &[Class::Number],
            Within::OpenString(_) | Within::ClosedString(_) => &[Class::String],
        }
    }

    pub(super) fn then(self, kind: Kind) -> Option<Within> {
        Some(match (self, kind) {
            (Within::Nothing, Kind::Letter) => Within::Letter,
            (Within::Nothing, Kind::Digit) => Within::Digit,
            (Within::Nothing, Kind::Quote(quote)) => Within::OpenString(quote),
            (Within::Letter | Within::Letters, Kind::Letter) => Within::Letters,
            (Within::Letter | Within::Letters | Within::Name, Kind::Letter | Kind::Digit | Kind::Underscore) => {
                Within::Name
            }
            (Within::Digit | Within::Digits, Kind::Digit) => Within::Digits,
            (Within::ClosedString(quote), Kind::Quote(again)) if quote == again => Within::OpenString(quote),
            _ => return None,
        })
    }
}
