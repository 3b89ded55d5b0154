//! Words that belong to the other machine, for a student who is learning both.

use super::{Dialect, Name};

/// What the Nova has in place of some instructions of the PDP-11.
const ON_THE_NOVA: [(&[&str], &str); 7] = [
    (&["RTS", "RETURN"], "a routine returns with `JMP 0,3`"),
    (&["CALL"], "call a routine with JSR"),
    (&["BR"], "use JMP"),
    (&["BEQ", "BNE"], "skip over a JMP, as `SUB# 0,1,SZR` does if AC0 equals AC1"),
    (&["CMP"], "compare and skip, as in `SUB# 0,1,SZR`"),
    (&["TST"], "test and skip, as in `MOV# 0,0,SZR`"),
    (&["CLR"], "`SUB 0,0` clears AC0"),
];
const ON_THE_PDP11: [(&[&str], &str); 3] =
    [(&["LDA", "STA"], "use MOV"), (&["ISZ"], "use INC and a branch"), (&["DSZ"], "use DEC and a branch")];

impl Dialect {
    /// Says that a word is an instruction or a directive of the other machine, if it is one. `likely` is the word of
    /// this machine that is spelt most like it.
    pub(crate) fn foreign_operator(self, word: &str, likely: Option<Name>) -> Option<String> {
        let word = word.to_ascii_uppercase();
        let (other, there, here, instead) = match self {
            Dialect::Macro11 => (Dialect::Dg, "Nova", "PDP-11", &ON_THE_PDP11[..]),
            Dialect::Dg => (Dialect::Macro11, "PDP-11", "Nova", &ON_THE_NOVA[..]),
        };
        let is_instruction = match other {
            Dialect::Macro11 => emu_pdp11::instructions::TABLE.iter().any(|row| row.mnemonic == word),
            Dialect::Dg => emu_nova::instructions::TABLE.iter().any(|row| row.mnemonic == word),
        };
        let noun = match is_instruction {
            true => "instruction",
            false => other.directives().any(|name| name == word).then_some("directive")?,
        };
        let advice = match instead.iter().find(|(names, _)| names.contains(&word.as_str())) {
            Some((_, how)) => format!("; here, {how}"),
            // Any three letters are close to some other three.
            None => likely.filter(|_| word.len() > 3).map_or(String::new(), |name| format!("; did you mean `{name}`?")),
        };
        Some(format!("`{word}` is a {there} {noun}, and this source is for the {here}{advice}"))
    }

    /// What to write on the Nova in place of a register's name that the program has not defined.
    pub(crate) fn register_help(self, name: Name) -> Option<String> {
        match name.as_bytes() {
            _ if self != Dialect::Dg => None,
            [b'A', b'C', digit @ b'0'..=b'3'] => {
                let number = char::from(*digit);
                Some(format!("an accumulator is written as its number: write `{number}`, or define `{name}={number}`"))
            }
            [b'R', b'0'..=b'7'] | b"SP" | b"PC" => {
                Some(format!("`{name}` is a PDP-11 register; the Nova's accumulators are written 0, 1, 2 and 3"))
            }
            _ => None,
        }
    }
}
