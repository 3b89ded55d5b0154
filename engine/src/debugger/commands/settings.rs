//! The radix that numbers are shown in, and gdb's commands of two words, such as `set var`.

use super::first_word;
use crate::debugger::{Answer, Debugger, Form};

/// gdb's users turn these off from habit. There is nothing here for them to change.
const IGNORED_SETTINGS: [&str; 7] =
    ["pagination", "confirm", "height", "width", "verbose", "disassembly-flavor", "print"];

impl Debugger<'_> {
    /// How numbers are shown unless a command says otherwise.
    pub fn radix(&self) -> Form {
        self.radix
    }

    /// With no text, it says what the radix is.
    pub(super) fn set_radix(&mut self, text: &str) -> Result<Answer, String> {
        self.radix = match text.to_ascii_lowercase().trim_end_matches('.') {
            "" => self.radix,
            "8" | "octal" => Form::Octal,
            "10" | "decimal" => Form::Decimal,
            "16" | "0x10" | "hex" | "hexadecimal" => Form::Hexadecimal,
            _ => return Err(format!("the radix can be 8, 10 or 16, not `{text}`")),
        };
        Ok(Answer::sentence(match self.radix {
            Form::Decimal => "numbers are shown in decimal; those that you type are octal unless they end in a point",
            Form::Hexadecimal => {
                "numbers are shown in hexadecimal; those that you type are octal unless they begin with 0x"
            }
            _ => "numbers are shown in octal",
        }))
    }

    /// Gives nothing if the line is an ordinary command.
    pub(super) fn gdb_form(&mut self, name: &str, text: &str) -> Option<Result<Answer, String>> {
        let (second, rest) = first_word(text);
        let name = name.to_ascii_lowercase();
        // `set RADIX 16` changes memory in a program that has such a symbol, and `set VAR 5` does too.
        let is_symbol = self.reader(text).assignment().is_ok();
        Some(match (name.as_str(), second.to_ascii_lowercase().as_str()) {
            ("set", _) if is_symbol => return None,
            ("set", "var" | "variable") => self.deposit(rest),
            ("set", "radix" | "output-radix") => self.set_radix(rest),
            ("set", "input-radix") => Err("numbers are always read in octal, unless written as 10. or 0xa".into()),
            ("set", "args") => Err("a program takes no arguments; `type` or --text gives it input".into()),
            ("set", setting) if IGNORED_SETTINGS.contains(&setting) && !rest.starts_with('=') => Ok(Answer::Nothing),
            ("show", "radix" | "output-radix") => self.set_radix(""),
            ("show", _) => self.info(text),
            ("delete" | "del" | "d", "display") if !is_symbol => self.undisplay(rest),
            _ => return None,
        })
    }
}
