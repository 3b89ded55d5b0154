//! What `help` says.

use super::{COMMANDS, Command, find, gdb, info};

/// What `help` knows besides the commands.
pub(super) const TOPICS: [&str; 2] = ["formats", "gdb"];

/// What the words in capitals stand for, in the commands' usage.
const OPERANDS: [(&str, &str); 6] = [
    ("VALUE", "numbers (17, 15., 0xf, 'A), symbols and registers, with + - * / & | ( )"),
    ("WHERE", "a VALUE, or file:line"),
    ("PLACE", "a register (R1, $r1); or memory at a VALUE (NUM., @R1, *$r1, byte @R1+1)"),
    ("TEST", "a PLACE, then == != < <= > or >=, then a VALUE; && joins them"),
    ("N", "a decimal count, or the number of a breakpoint, a watch or a display"),
    ("/F", "a count, a format and a size, as in /4xb; `help formats` lists them"),
];

const FORMATS: [(&str, &str); 12] = [
    ("/o", "octal"),
    ("/d", "decimal, with the signed value too if it is negative"),
    ("/u", "unsigned decimal"),
    ("/x", "hexadecimal"),
    ("/bin", "binary"),
    ("/c", "a character for each byte"),
    ("/t", "text, as far as a zero byte or for N bytes"),
    ("/s", "strings that each end in a zero byte"),
    ("/a", "addresses, with their labels"),
    ("/i", "instructions"),
    ("/b", "bytes; this may follow a format, as in x/8xb"),
    ("/w", "words of 16 bits; /h is the same"),
];

/// An answer to `help`.
#[derive(Clone, Debug, Default)]
pub struct Help {
    /// The commands to explain.
    pub commands: &'static [Command],
    /// The other names of the command, if there is only one.
    pub aliases: &'static [&'static str],
    /// Other words, each with its meaning.
    pub terms: Vec<(String, &'static str)>,
}

fn terms(rows: impl IntoIterator<Item = (&'static str, &'static str)>) -> Vec<(String, &'static str)> {
    rows.into_iter().map(|(term, meaning)| (term.into(), meaning)).collect()
}

pub(super) fn help(topic: &str) -> Result<Help, String> {
    let (commands, terms) = match topic.to_ascii_lowercase().as_str() {
        "" => (COMMANDS, terms(OPERANDS)),
        "formats" | "format" => (&[][..], terms(FORMATS)),
        "gdb" => (&[][..], terms(gdb::DIFFERENCES)),
        topic => return find(super::split(topic).0).map(about),
    };
    Ok(Help { commands, aliases: &[], terms })
}

fn about(command: &'static Command) -> Help {
    let is_used = |word: &str| command.usage.contains(word);
    let needs_values = ["WHERE", "PLACE", "TEST"].into_iter().any(is_used);
    let mut terms = terms(OPERANDS.into_iter().filter(|&(word, _)| is_used(word) || word == "VALUE" && needs_values));
    if command.takes_format() {
        terms.pop();
        terms.extend(self::terms(FORMATS));
    } else if command.name == "info" {
        terms.extend(info::help().terms);
    }
    Help { commands: std::slice::from_ref(command), aliases: command.aliases, terms }
}
