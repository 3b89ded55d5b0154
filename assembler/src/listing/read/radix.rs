//! The radix of a Data General listing's numbers, which `.RDXO` sets.

/// The radixes that a listing can be read in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Radix {
    #[default]
    Octal = 8,
    Decimal = 10,
    Hexadecimal = 16,
}

impl Radix {
    /// The radix in which a word has this many digits.
    pub(super) fn of_word(digits: usize) -> Option<Radix> {
        [Radix::Octal, Radix::Decimal, Radix::Hexadecimal].into_iter().find(|radix| radix.word_digits() == digits)
    }

    pub(crate) fn word_digits(self) -> usize {
        match self {
            Radix::Octal => 6,
            Radix::Decimal => 5,
            Radix::Hexadecimal => 4,
        }
    }

    /// Whether a character can be part of a number, perhaps a misread one.
    pub(crate) fn has_digit(self, character: char) -> bool {
        character.is_digit((self as u32).max(10))
    }

    pub(crate) fn format(self, value: u16, width: usize) -> String {
        match self {
            Radix::Octal => format!("{value:0width$o}"),
            Radix::Decimal => format!("{value:0width$}"),
            Radix::Hexadecimal => format!("{value:0width$X}"),
        }
    }
}
