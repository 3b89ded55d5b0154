//! The terminal classes, as one small automaton over kinds of character.

use crate::scanner::Class;

pub(super) const QUOTES: [u8; 2] = *b"'\"";

/// Characters that every class treats alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum CharacterKind {
    Letter,
    Digit,
    Underscore,
    Quote(u8),
}

impl CharacterKind {
    pub(super) const ALL: [CharacterKind; 5] = [
        CharacterKind::Letter,
        CharacterKind::Digit,
        CharacterKind::Underscore,
        CharacterKind::Quote(QUOTES[0]),
        CharacterKind::Quote(QUOTES[1]),
    ];

    pub(super) fn bytes(self) -> Vec<u8> {
        match self {
            CharacterKind::Letter => (b'A'..=b'Z').chain(b'a'..=b'z').collect(),
            CharacterKind::Digit => (b'0'..=b'9').collect(),
            CharacterKind::Underscore => vec![b'_'],
            CharacterKind::Quote(quote) => vec![quote],
        }
    }

    pub(super) fn of(byte: u8) -> Option<CharacterKind> {
        CharacterKind::ALL.into_iter().find(|kind| kind.bytes().contains(&byte))
    }
}

/// How much of a class has been read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum ClassState {
    Nothing,
    Letter,
    Letters,
    Name,
    Digit,
    Digits,
    OpenString(u8),
    ClosedString(u8),
}

impl ClassState {
    /// The classes that the text so far matches, or will match once its quote is closed. The narrowest is first.
    pub(super) fn classes(self) -> &'static [Class] {
        match self {
            ClassState::Nothing => &[],
            ClassState::Letter => &[Class::Letter, Class::Word, Class::Identifier],
            ClassState::Letters => &[Class::Word, Class::Identifier],
            ClassState::Name => &[Class::Identifier],
            ClassState::Digit => &[Class::Digit, Class::Number],
            ClassState::Digits => &[Class::Number],
            ClassState::OpenString(_) | ClassState::ClosedString(_) => &[Class::String],
        }
    }

    pub(super) fn then(self, kind: CharacterKind) -> Option<ClassState> {
        Some(match (self, kind) {
            (ClassState::Nothing, CharacterKind::Letter) => ClassState::Letter,
            (ClassState::Nothing, CharacterKind::Digit) => ClassState::Digit,
            (ClassState::Nothing, CharacterKind::Quote(quote)) => ClassState::OpenString(quote),
            (ClassState::Letter | ClassState::Letters, CharacterKind::Letter) => ClassState::Letters,
            (
                ClassState::Letter | ClassState::Letters | ClassState::Name,
                CharacterKind::Letter | CharacterKind::Digit | CharacterKind::Underscore,
            ) => ClassState::Name,
            (ClassState::Digit | ClassState::Digits, CharacterKind::Digit) => ClassState::Digits,
            (ClassState::ClosedString(quote), CharacterKind::Quote(again)) if quote == again => {
                ClassState::OpenString(quote)
            }
            _ => return None,
        })
    }
}
