//! Notations that are not read. Some would pass for BNF, EBNF or cards, with another meaning, so they are refused by name.

use super::{bracketed, span_of};
use crate::fault::Fault;

struct Notation {
    name: &'static str,
    endings: &'static [&'static str],
    /// Whether a line, with the insides of its quotes taken out, could be in no notation that is read.
    is_sign: fn(&str) -> bool,
    advice: &'static str,
}

const NOTATIONS: [Notation; 8] = [
    Notation {
        name: "ABNF",
        endings: &[".abnf"],
        is_sign: is_abnf,
        advice: "in EBNF, `a / b` is `a | b`, `*x` is `{ x }`, `1*x` is `x+` and `%x41` is `#x41`",
    },
    Notation {
        name: "ANTLR's notation",
        endings: &[".g4"],
        is_sign: |line| {
            let words: Vec<&str> = line.trim_end().trim_end_matches(';').split_whitespace().collect();
            let is_heading = matches!(words[..], ["grammar", _] | ["lexer" | "parser" | "tree", "grammar", _] if !line.contains([':', '=', '>']));
            is_heading && line.trim_end().ends_with(';')
                || line.contains(':')
                    && ["-> skip", "-> channel("].iter().any(|each| line.contains(each))
                    && line.trim_end().ends_with(';')
        },
        advice: "its parser rules can be read after a line `%form ebnf`, with `%token` and `%skip` in place of its lexer rules",
    },
    Notation {
        name: "a parsing expression grammar (PEG)",
        endings: &[".peg", ".pegjs", ".peggy"],
        is_sign: |line| right_side(line, "<-").or_else(|| right_side(line, "←")).is_some(),
        advice: "its `/` tries alternatives in order, which `|` does not",
    },
    Notation {
        name: "pest's notation",
        endings: &[".pest"],
        is_sign: |line| {
            right_side(line, "=").is_some_and(|right| {
                right.trim_start_matches(['_', '@', '$', '!']).starts_with('{')
                    && (right.contains(" ~ ") || !right.starts_with('{'))
            })
        },
        advice: "its `|` tries alternatives in order, and its braces do not repeat",
    },
    Notation {
        name: "Lark's notation",
        endings: &[".lark"],
        is_sign: |line| line.starts_with("%import "),
        advice: "its rules can be read after a line `%form ebnf`, with `%token` in place of its terminals",
    },
    Notation {
        name: "Coco/R's notation",
        endings: &[".atg"],
        is_sign: |line| matches!(line.split_whitespace().collect::<Vec<_>>()[..], ["COMPILER", name] if name.starts_with(char::is_alphabetic)),
        advice: "what follows PRODUCTIONS is EBNF, once its attributes and actions are taken out",
    },
    Notation {
        name: "JavaCC's notation",
        endings: &[".jj", ".jjt"],
        is_sign: |line| line.starts_with("PARSER_BEGIN"),
        advice: "write its rules in EBNF",
    },
    Notation {
        name: "a tree-sitter program",
        endings: &[],
        is_sign: |line| line.contains("grammar({"),
        advice: "write its rules in EBNF",
    },
];

/// What follows `sign`, if the line begins with a name and that.
fn right_side<'a>(line: &'a str, sign: &str) -> Option<&'a str> {
    let line = Some(line.trim_start()).filter(|line| line.starts_with(char::is_alphabetic))?;
    let after = line.trim_start_matches(|each: char| each.is_alphanumeric() || "_-".contains(each));
    after.trim_start().strip_prefix(sign).map(str::trim)
}

/// RFC 5234's codes, its `=/`, its repetition before a name, or its `/` in a rule with no terminator.
fn is_abnf(line: &str) -> bool {
    let Some(right) = right_side(line, "=") else { return false };
    let (right, comment) = right.split_once(';').unwrap_or((right, "x"));
    let is_code = |word: &str| {
        ["%x", "%d", "%b"].iter().any(|mark| {
            word.strip_prefix(mark).is_some_and(|digits| digits.starts_with(|first: char| first.is_ascii_hexdigit()))
        })
    };
    let is_repeated = |word: &str| {
        let rest = word.trim_start_matches(|each: char| each.is_ascii_digit());
        rest.strip_prefix('*')
            .is_some_and(|rest| rest.starts_with(|first: char| first.is_alphanumeric() || "(\"[%".contains(first)))
    };
    let is_ended = comment.trim().is_empty() || right.trim_end().ends_with('.');
    let mut words = right.split_whitespace().map(|word| word.trim_start_matches(['(', '[']));
    let has_slashes = right.contains("\"\"") && right.contains(" / ") && !right.contains('|');
    !is_ended && (right.starts_with("/ ") || has_slashes || words.clone().any(is_repeated)) || words.any(is_code)
}

/// A line without what is inside its quotes, or after the start of a comment.
fn skeleton(line: &str) -> String {
    let (mut skeleton, mut quote) = (String::new(), None);
    for (at, each) in line.char_indices() {
        match quote {
            None if ["(*", "/*", "//"].iter().any(|open| line[at..].starts_with(open))
                && !line[at + 2..].starts_with(char::is_alphabetic) =>
            {
                break;
            }
            None => quote = Some(each).filter(|each| "\"'".contains(*each)),
            Some(open) if open == each => quote = None,
            Some(_) => continue,
        }
        skeleton.push(each);
    }
    skeleton
}

/// The error for a text in one of these notations.
pub(super) fn refusal(text: &str, file_name: &str) -> Option<Fault> {
    let file_name = file_name.to_ascii_lowercase();
    let named = NOTATIONS.iter().find(|each| each.endings.iter().any(|ending| file_name.ends_with(ending)));
    let (mut comment_end, mut terminated, mut found) = (None, 0, None);
    let lines = text.lines().filter(|line| !line.trim_start().starts_with(['#', ';']));
    for line in lines {
        if let Some(end) = comment_end.or_else(|| {
            [("(*", "*)"), ("/*", "*/")].iter().find(|pair| line.trim_start().starts_with(pair.0)).map(|pair| pair.1)
        }) {
            comment_end = Some(end).filter(|end| !line.contains(end));
            continue;
        }
        let skeleton = skeleton(line);
        terminated += usize::from(
            skeleton.trim_end().ends_with([';', '.']) && skeleton.matches(';').count() < 2 && !skeleton.contains("; "),
        );
        let is_ours = line.contains("::=") || bracketed(line.trim_start()).is_some();
        if found.is_none() && !is_ours {
            found = NOTATIONS.iter().find(|each| (each.is_sign)(&skeleton)).map(|each| (each, line.trim()));
        }
    }
    // ISO's rules may have `/` and `3*x` too, but each of them ends with a terminator.
    let rules = text.lines().filter(|line| right_side(line, "=").is_some()).count();
    let found = found.filter(|(notation, _)| notation.name != "ABNF" || 2 * terminated <= rules || text.contains("%x"));
    let first_line = || text.lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or(text);
    let (Notation { name, advice, .. }, line) = found.or_else(|| Some((named?, first_line())))?;
    Some(Fault::error(span_of(text, line), format!("this is {name}, which `emu` does not read; {advice}")))
}
