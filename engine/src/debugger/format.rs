//! What may follow the `/` of `examine`, `print` and `display`.

use crate::text::escapes::escape;

/// How the user wants a value shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// In octal.
    Octal,
    /// In decimal, and with its sign too if it is negative.
    Decimal,
    /// In decimal, with no sign.
    Unsigned,
    /// In hexadecimal.
    Hexadecimal,
    /// In binary.
    Binary,
    /// As a number and the character that has that code.
    Character,
    /// As an address, with its label.
    Address,
    /// As characters. A count is of bytes.
    Text,
    /// As characters. A count is of strings, each of which ends in a zero byte.
    Strings,
    /// As instructions.
    Instructions,
}

impl Form {
    /// A word or a byte, written so that it can be typed in again. The forms that are not numbers give octal.
    pub fn show(self, value: u16, is_byte: bool) -> String {
        let (bits, signed) = (if is_byte { 8 } else { 16usize }, value as i16);
        match self {
            Form::Decimal if signed < 0 => format!("{value}. ({signed}.)"),
            Form::Decimal | Form::Unsigned => format!("{value}."),
            Form::Hexadecimal => format!("0x{value:00$x}", bits / 4),
            Form::Binary => format!("0b{value:0bits$b}"),
            Form::Character => format!("{:03o} '{}'", value & 0o377, escape(&[value as u8])),
            _ => format!("{value:00$o}", bits.div_ceil(3)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Size {
    Byte,
    Word,
}

/// Whatever it leaves out is chosen to suit the place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Format {
    pub(super) count: Option<u64>,
    pub(super) form: Option<Form>,
    pub(super) size: Option<Size>,
}

/// Each with the fewest letters that stand for it.
const WORDS: [(&str, usize, Form); 5] = [
    ("octal", 1, Form::Octal),
    ("decimal", 1, Form::Decimal),
    ("text", 1, Form::Text),
    ("hexadecimal", 3, Form::Hexadecimal),
    ("binary", 3, Form::Binary),
];

const LETTERS: [(char, Form); 10] = [
    ('o', Form::Octal),
    ('d', Form::Decimal),
    ('u', Form::Unsigned),
    ('x', Form::Hexadecimal),
    ('z', Form::Hexadecimal),
    ('c', Form::Character),
    ('a', Form::Address),
    ('t', Form::Text),
    ('s', Form::Strings),
    ('i', Form::Instructions),
];

impl Format {
    /// A count, and then a word such as `decimal`, or letters such as `xb`.
    pub(super) fn read(text: &str) -> Result<Format, String> {
        let small = text.to_ascii_lowercase();
        let (digits, letters) = small.split_at(small.find(|c: char| !c.is_ascii_digit()).unwrap_or(small.len()));
        let refused = |why: &str| format!("`/{text}` is not a format: {why}");
        let count = (!digits.is_empty()).then(|| digits.parse().map_err(|_| refused("the count is too large")));
        let mut format = Format { count: count.transpose()?, ..Format::default() };
        if text.is_empty() || format.count == Some(0) {
            return Err(refused("it asks for nothing"));
        } else if let Some(word) = WORDS.iter().find(|word| word.0.starts_with(letters) && letters.len() >= word.1) {
            return Ok(Format { form: Some(word.2), ..format });
        }
        for letter in letters.chars() {
            match (letter, LETTERS.iter().find(|known| known.0 == letter)) {
                (_, Some(&(_, form))) if format.form.is_none() => format.form = Some(form),
                ('b', _) if format.size.is_none() => format.size = Some(Size::Byte),
                ('h' | 'w', _) if format.size.is_none() => format.size = Some(Size::Word),
                ('g', _) => return Err(refused("the sizes are b for a byte and w for a word of 16 bits")),
                ('f', _) => return Err(refused("floating point is not shown, but /2o gives the words of a number")),
                ('-', _) => return Err(refused("a count cannot be negative; `list -` and `history` look back")),
                _ => return Err(refused("`help formats` lists them")),
            }
        }
        Ok(format)
    }

    /// Takes a last word such as `decimal` off a command's arguments.
    pub(super) fn with_last_word(self, text: &str) -> (Format, &str) {
        let named = |(rest, last)| Some((rest, WORDS.iter().find(|word| word.0 == last)?.2));
        let found = text.rsplit_once(' ').and_then(named);
        found.map_or((self, text), |(rest, form)| (Format { form: Some(form), ..self }, rest))
    }

    /// Whether it is no more than octal, decimal or text.
    pub(super) fn is_plain(self) -> bool {
        let is_plain_form = matches!(self.form, None | Some(Form::Octal | Form::Decimal | Form::Text));
        is_plain_form && self.count.is_none() && self.size.is_none()
    }

    /// Whether it makes sense only for memory, so that a register must be meant as an address.
    pub(super) fn needs_memory(self) -> bool {
        self.count.is_some() || matches!(self.form, Some(Form::Strings | Form::Instructions))
    }
}
