//! Splitting a line of a SIMH script into its parts, and telling such a script from a source.

use crate::{Architecture, files};
use std::path::Path;

const SCRIPT_ENDINGS: [&str; 5] = ["simh", "sim", "ini", "do", "scmd"];

/// What a command does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verb {
    Deposit,
    Reset,
    /// Resets, and then starts.
    Run,
    Go,
    Set,
    Attach,
    Load,
    Boot,
    Quit,
    /// It only prints something.
    Show,
    /// It changes nothing that `emu` has.
    Harmless,
    Unsupported,
}

/// SIMH takes any beginning of a command's name, and prefers the commands in this order.
const VERBS: [(&str, Verb); 31] = [
    ("RESET", Verb::Reset),
    ("EXAMINE", Verb::Show),
    ("IEXAMINE", Verb::Unsupported),
    ("DEPOSIT", Verb::Deposit),
    ("IDEPOSIT", Verb::Unsupported),
    ("EVALUATE", Verb::Show),
    ("RUN", Verb::Run),
    ("GO", Verb::Go),
    ("STEP", Verb::Unsupported),
    ("CONTINUE", Verb::Go),
    ("BOOT", Verb::Boot),
    ("BREAK", Verb::Unsupported),
    ("NOBREAK", Verb::Harmless),
    ("ATTACH", Verb::Attach),
    ("DETACH", Verb::Harmless),
    ("SAVE", Verb::Unsupported),
    ("RESTORE", Verb::Unsupported),
    ("GET", Verb::Unsupported),
    ("LOAD", Verb::Load),
    ("DUMP", Verb::Unsupported),
    ("EXIT", Verb::Quit),
    ("QUIT", Verb::Quit),
    ("BYE", Verb::Quit),
    ("SET", Verb::Set),
    ("SHOW", Verb::Show),
    ("DO", Verb::Unsupported),
    ("ECHO", Verb::Show),
    ("ECHOF", Verb::Show),
    ("ASSERT", Verb::Unsupported),
    ("EXPECT", Verb::Unsupported),
    ("SEND", Verb::Unsupported),
];

/// A line that is more than a comment.
pub(super) struct Command<'a> {
    /// All of it but the comment.
    pub(super) text: &'a str,
    /// `None` if SIMH has no such command, or we do not know of it.
    pub(super) verb: Option<Verb>,
    /// The letters of its switches, in capitals.
    pub(super) switches: String,
    pub(super) arguments: &'a str,
}

/// The first word, and all that follows it.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

impl Command<'_> {
    pub(super) fn of(line: &str) -> Option<Command<'_>> {
        // A script is often pasted from a session, with its prompts.
        let line = line.trim().trim_start_matches("sim>").trim_start();
        let is_comment = |&(at, _): &(usize, &str)| {
            !line[..at].chars().rev().take(2).any(|c| c == '"') && !line[..at].ends_with('\'')
        };
        let text = line[..line.match_indices(';').find(is_comment).map_or(line.len(), |found| found.0)].trim_end();
        if text.is_empty() || text.starts_with('#') {
            return None;
        }
        let (name, mut arguments) = split_word(text);
        let mut switches = String::new();
        while let Some((letters, rest)) = arguments.strip_prefix('-').map(split_word) {
            (switches, arguments) = (switches + &letters.to_ascii_uppercase(), rest);
        }
        let is_named = |verb: &&(&str, Verb)| verb.0.get(..name.len()).is_some_and(|it| it.eq_ignore_ascii_case(name));
        let verb = VERBS.iter().find(is_named).filter(|_| !arguments.starts_with(['=', ':'])).map(|verb| verb.1);
        Some(Command { text, verb, switches, arguments })
    }
}

/// Whether a text is a SIMH script. Its commands could all be calls of macros, and RESET is also an instruction. So
/// the more its name looks like a source's, the more evidence is asked for.
pub(crate) fn is_script(path: &Path, text: &str) -> bool {
    let (mut lines, mut known, mut prepares, mut starts) = (0, 0, false, false);
    for line in text.lines() {
        let Some(Command { text, verb, arguments, .. }) = Command::of(line) else { continue };
        if text.starts_with('.') {
            return false; // A directive.
        }
        (lines, known) = (lines + 1, known + usize::from(verb.is_some()));
        let has_two_arguments = !split_word(arguments).1.is_empty() && !split_word(arguments).0.ends_with(',');
        prepares |= matches!(verb, Some(Verb::Deposit | Verb::Set | Verb::Attach)) && has_two_arguments;
        starts |= matches!(verb, Some(Verb::Go | Verb::Run | Verb::Boot));
    }
    let is_named_as_source = files::has_ending(path, &Architecture::ALL.map(|each| each.facts().source_ending));
    match files::has_ending(path, &SCRIPT_ENDINGS) {
        true => known * 2 > lines || prepares,
        false => known * 2 > lines && prepares && (starts || !is_named_as_source),
    }
}
