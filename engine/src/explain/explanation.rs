//! What is said about a word, as data.

use serde::Serialize;

/// What sort of thing a word is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// An instruction, with or without its operands.
    Instruction,
    /// An addressing mode.
    Mode,
    /// A directive or pseudo-op.
    Directive,
    /// A type of transition in a table for PARSE.
    TableType,
    /// The skip of a Nova's arithmetic instruction.
    Skip,
    /// A register or a flag.
    Register,
    /// A sign or letter of the assembly language.
    Notation,
    /// The name of a device code.
    Device,
    /// A call of the Nova's operating system.
    SystemCall,
    /// A macro of a bundled library.
    Macro,
    /// A routine of a bundled module.
    Routine,
    /// A number or a character constant.
    Number,
    /// Any other name.
    Name,
}

impl Kind {
    /// As it is called in a sentence.
    pub fn noun(self) -> &'static str {
        match self {
            Kind::Instruction => "instruction",
            Kind::Mode => "addressing mode",
            Kind::Directive => "directive",
            Kind::TableType => "table type",
            Kind::Skip => "skip",
            Kind::Register => "register",
            Kind::Notation => "notation",
            Kind::Device => "device code",
            Kind::SystemCall => "system call",
            Kind::Macro => "macro",
            Kind::Routine => "routine",
            Kind::Number => "number",
            Kind::Name => "name",
        }
    }
}

/// One meaning of a word.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Explanation {
    /// The word in its usual spelling, or the whole instruction.
    pub name: String,
    /// What sort of thing it is.
    pub kind: Kind,
    /// What it does, in a few words.
    pub summary: String,
    /// How it is written.
    pub syntax: String,
    /// What it does, in sentences. Code stands between backquotes.
    pub description: String,
    /// The letters of a compound name, and the operands of a whole instruction.
    pub parts: Vec<Part>,
    /// What becomes of each flag. It is empty for what is not an instruction that some model runs.
    pub flags: Vec<Flag>,
    /// Its bits.
    pub encoding: Option<Encoding>,
    /// How long it takes on the chosen model.
    pub time: Option<Timing>,
    /// For an instruction, the models that have it.
    pub models: Option<Vec<&'static str>>,
    /// What was assumed, and what the assembler warned of.
    pub notes: Vec<String>,
}

impl Explanation {
    pub(super) fn new(kind: Kind, name: &str, summary: &str, syntax: String, description: String) -> Explanation {
        Explanation {
            name: name.into(),
            kind,
            summary: summary.into(),
            syntax,
            description,
            parts: Vec::new(),
            flags: Vec::new(),
            encoding: None,
            time: None,
            models: None,
            notes: Vec::new(),
        }
    }
}

/// A piece of what is explained, or a field of its word.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Part {
    /// The piece.
    pub name: String,
    /// What it means.
    pub meaning: String,
}

impl Part {
    pub(super) fn new(name: impl Into<String>, meaning: impl Into<String>) -> Part {
        Part { name: name.into(), meaning: meaning.into() }
    }
}

/// What an instruction does to a flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Effect {
    /// It is left as it was.
    Unchanged,
    /// It becomes 0.
    Cleared,
    /// It becomes 1.
    Set,
    /// It depends on the data.
    Depends,
}

/// One flag, after an instruction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Flag {
    /// `N`, `Z`, `V` or `C`.
    pub flag: char,
    /// What becomes of it.
    pub effect: Effect,
    /// The same in words. A flag that is "set if" something holds is cleared if it does not.
    pub text: String,
}

impl Flag {
    pub(super) fn new(flag: char, text: impl Into<String>) -> Flag {
        let text = text.into();
        let effect = match text.as_str() {
            "unchanged" => Effect::Unchanged,
            "cleared" => Effect::Cleared,
            "set" => Effect::Set,
            _ => Effect::Depends,
        };
        Flag { flag, effect, text }
    }
}

/// How something is held in memory.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Encoding {
    /// Its words, with zeros in the fields that `bits` gives as letters.
    pub words: Vec<u16>,
    /// The bits of the first word, from the highest, in groups. It is empty for a plain value.
    pub bits: String,
    /// What each letter in `bits` stands for.
    pub fields: Vec<Part>,
}

/// Bits of a word that an operand fills.
pub(super) struct Field {
    pub(super) letter: char,
    pub(super) mask: u16,
    pub(super) meaning: &'static str,
}

impl Encoding {
    pub(super) fn value(word: u16) -> Encoding {
        Encoding { words: vec![word], bits: String::new(), fields: Vec::new() }
    }

    /// `groups` has the number of bits in each group, and ends at the lowest bit.
    pub(super) fn new(words: &[u16], groups: &[usize], fields: &[Field]) -> Encoding {
        let digit = |bit: usize| match fields.iter().find(|field| field.mask >> bit & 1 == 1) {
            Some(field) => field.letter,
            None if words[0] >> bit & 1 == 1 => '1',
            None => '0',
        };
        let mut digits = (0..groups.iter().sum()).rev().map(digit);
        let groups: Vec<String> = groups.iter().map(|&width| digits.by_ref().take(width).collect()).collect();
        let fields = fields.iter().map(|field| Part::new(field.letter, field.meaning)).collect();
        Encoding { words: words.into(), bits: groups.join(" "), fields }
    }
}

/// Times that were found by running examples.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Timing {
    /// The model that ran them.
    pub model: &'static str,
    /// Whether that model borrows its times from another.
    pub is_estimated: bool,
    /// The examples.
    pub cases: Vec<Case>,
}

/// The time of one example.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Case {
    /// The statement, with its outcome if it has more than one.
    pub example: String,
    /// The shortest time, in microseconds.
    pub microseconds: f64,
    /// The longest, which is greater if the time depends on the data.
    pub most_microseconds: f64,
}

/// The words of one sort, for a list of all that can be explained.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Group {
    /// What they have in common.
    pub heading: &'static str,
    /// What sort of thing they are.
    pub kind: Kind,
    /// The words.
    pub words: Vec<String>,
}
