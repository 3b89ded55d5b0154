//! Terminals that look like several symbols, a comment, a range, a bar, or the end of a rule.

use super::{MOST_WARNINGS, Suspect};
use crate::fault::Fault;
use crate::read::raw_grammar::{Alternative, Mention};
use rustc_hash::FxHashSet;

/// `E+E`, `(Sum)` and `aSb`.
pub(super) fn unspaced(suspect: &Suspect<'_>) -> Vec<Fault> {
    let mut seen = FxHashSet::default();
    let terminals = suspect.alternatives().flat_map(Alternative::symbols).filter(|each| suspect.is_bare_terminal(each));
    let warning = |Mention { name, span, .. }: &Mention| {
        let number = name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')?.parse::<usize>().ok());
        if number.is_some() && suspect.text[span.end..].lines().next().is_none_or(|rest| rest.trim().is_empty()) {
            let cure = "put `#` before it if it is the production's number, or else quote it";
            return Some(Fault::warning(span.clone(), format!("`{name}` is read as one terminal; {cure}")));
        }
        let spaced = symbols_in(suspect, name).filter(|_| !super::names::is_primed_rule(suspect, name))?.join(" ");
        let message = format!(
            "`{name}` is read as one terminal; write `{spaced}` for separate symbols, or quote it if it is one"
        );
        Some(Fault::warning(span.clone(), message))
    };
    terminals.filter(|each| seen.insert(&each.name)).filter_map(warning).take(MOST_WARNINGS).collect()
}

/// The symbols that a terminal seems to be made of.
fn symbols_in<'a>(suspect: &Suspect<'_>, terminal: &'a str) -> Option<Vec<&'a str>> {
    let (mut symbols, mut rest, mut has_rule) = (Vec::new(), terminal, false);
    while let Some(first) = rest.chars().next() {
        // A hyphen between two words joins them, as in `end-if`.
        let is_hyphen = |at: usize| {
            at > 1
                && rest[at..]
                    .strip_prefix('-')
                    .is_some_and(|after| after.chars().take_while(|each| each.is_alphabetic()).count() > 1)
        };
        let is_past = |&(at, each): &(usize, char)| {
            !(each.is_alphanumeric() || each == '_' || at > 0 && each == '\'' || is_hyphen(at))
        };
        let length = rest.char_indices().find(is_past).map_or(rest.len(), |(end, _)| end);
        let word = &rest[..length.max(first.len_utf8())];
        let is_rule = suspect.defined.contains(word) && length > 0;
        let letters = letters_in(suspect, word).filter(|_| !is_rule);
        has_rule |= is_rule || letters.is_some();
        symbols.extend(letters.unwrap_or_else(|| vec![word]));
        rest = &rest[word.len()..];
    }
    // `.if` and `#include` are keywords, whatever rules there are.
    let is_keyword =
        matches!(symbols[..], [mark, word] if mark.len() == 1 && ".#@%$/\\".contains(mark) && word.len() > 1);
    let is_in_parentheses = symbols.len() > 2
        && terminal.starts_with('(')
        && terminal.ends_with(')')
        && terminal.contains(char::is_alphanumeric);
    (symbols.len() > 1 && has_rule && !is_keyword || is_in_parentheses).then_some(symbols)
}

/// The letters of a word, if each capital in it is a rule, as in the grammars of textbooks.
fn letters_in<'a>(suspect: &Suspect<'_>, word: &'a str) -> Option<Vec<&'a str>> {
    let (mut letters, mut rest, mut rules) = (Vec::new(), word, 0);
    while let Some(first) = rest.chars().next() {
        let tail = rest[first.len_utf8()..].bytes().take_while(|&byte| byte == b'\'' || byte.is_ascii_digit()).count();
        let mut names = (0..=tail.min(3)).rev().map(|more| &rest[..first.len_utf8() + more]);
        let letter =
            if first.is_uppercase() { names.find(|name| suspect.has_rule(name))? } else { &rest[..first.len_utf8()] };
        rules += usize::from(first.is_uppercase());
        letters.push(letter);
        rest = &rest[letter.len()..];
    }
    // `True` is a word, though T be a rule.
    let is_usual_letter = |letter: &&str| "abcdxyz0123456789".contains(letter) || suspect.uses.contains_key(letter);
    let is_word = rules == 1
        && word.starts_with(char::is_uppercase)
        && letters.len() > 2
        && !letters[1..].iter().all(is_usual_letter);
    (rules > 0 && letters.len() > 1 && !is_word && !word.contains('_')).then_some(letters)
}

/// `// why`, `-- why`, `/* why */` and `(* why *)` inside a rule.
pub(super) fn comments(suspect: &Suspect<'_>) -> Vec<Fault> {
    let mut faults = Vec::new();
    for rule in &suspect.rules {
        let symbols: Vec<&Mention> = rule.iter().flat_map(Alternative::symbols).collect();
        for (at, opener) in symbols.iter().enumerate().filter(|(_, each)| suspect.is_bare_terminal(each)) {
            let Some(open) = ["//", "--", "/*", "(*"].into_iter().find(|open| opener.name.starts_with(open)) else {
                continue;
            };
            let is_on_line = |each: &&&Mention| !suspect.text[opener.span.start..each.span.start].contains('\n');
            let is_prose = |each: &&Mention| {
                suspect.uses.get(&*each.name) == Some(&1)
                    && each.name.chars().filter(|each| each.is_alphabetic()).count() > 1
            };
            let after = || symbols[at + 1..].iter().take(50);
            let is_comment = match open {
                "//" => opener.name.len() > 2 && is_prose(opener) || after().take_while(is_on_line).any(is_prose),
                "--" => opener.name.bytes().all(|byte| byte == b'-') && after().take_while(is_on_line).any(is_prose),
                _ => {
                    let close = if open == "/*" { "*/" } else { "*)" };
                    let inside = symbols[at..].iter().take(500).position(|each| each.name.ends_with(close));
                    inside.is_some_and(|count| {
                        count == 0
                            || symbols[at..=at + count]
                                .iter()
                                .any(|each| suspect.is_bare_terminal(each) && each.name.contains(char::is_alphabetic))
                    })
                }
            };
            if is_comment && faults.len() < MOST_WARNINGS {
                let cure = "a comment after a rule begins with `#`, and a terminal may be put in quotes";
                faults
                    .push(Fault::warning(opener.span.clone(), format!("`{open}` is read as a terminal here; {cure}")));
            }
        }
    }
    faults
}

/// `0 | 1 | ... | 9`, `a..z` and `a-z`, and the marks that a word processor makes of a bar.
pub(super) fn shorthands(suspect: &Suspect<'_>) -> Vec<Fault> {
    let is_range = |name: &str| {
        let mut characters = name.chars();
        let ends = characters.next().zip(characters.next_back());
        let are_alike = |first: char, last: char| {
            first.is_numeric() == last.is_numeric() && first.is_uppercase() == last.is_uppercase()
        };
        ["-", "..", "...", "…"].contains(&characters.as_str())
            && ends.is_some_and(|(first, last)| {
                first.is_alphanumeric() && last.is_alphanumeric() && are_alike(first, last) && first < last
            })
    };
    let is_character = |alternative: Option<&Alternative>| {
        let mut symbols = alternative.into_iter().flat_map(Alternative::symbols);
        symbols.next().is_some_and(|only| only.name.chars().count() == 1 && only.name.contains(char::is_alphanumeric))
            && symbols.next().is_none()
    };
    let mut faults = Vec::new();
    for rule in &suspect.rules {
        for (index, alternative) in rule.iter().enumerate() {
            let symbols: Vec<&Mention> = alternative.symbols().collect();
            let is_dots = |name: &str| ["..", "...", "…"].contains(&name);
            let spans_characters = match symbols[..] {
                [only] if is_dots(&only.name) => is_character(index.checked_sub(1).and_then(|before| rule.get(before))),
                [only] => {
                    is_range(&only.name)
                        && !suspect.has_rule(&only.name[..only.name.find(['-', '.', '…']).unwrap_or(0)])
                }
                [first, dots, last] => {
                    is_dots(&dots.name)
                        && is_range(&format!("{}..{}", first.name, last.name))
                        && !suspect.has_rule(&first.name)
                }
                _ => false,
            };
            for Mention { name, span, .. } in symbols.iter().filter(|each| suspect.is_bare_terminal(each)) {
                let is_private = name.contains(|each| ('\u{e000}'..='\u{f8ff}').contains(&each));
                let cure = match name.contains(['∣', '│', '¦', '｜', 'ǀ']) {
                    false if is_private => {
                        "only the font that it was copied from knows this character, so type it again"
                    }
                    true => "alternatives are separated by the plain bar, `|`",
                    false if spans_characters && (is_dots(name) || is_range(name)) => {
                        "list every character, or use a class such as <digit> or <letter>"
                    }
                    false => continue,
                };
                faults.push(Fault::warning(
                    span.clone(),
                    format!("`{name}` is read as a terminal; {cure}, or else quote it"),
                ));
            }
        }
    }
    faults.truncate(MOST_WARNINGS);
    faults
}

/// A `;` or `.` at the end of nearly every rule, and of no other alternative.
pub(super) fn terminator(suspect: &Suspect<'_>) -> Option<Fault> {
    [';', '.'].into_iter().find_map(|mark| {
        let ending = |alternative| {
            Alternative::symbols(alternative)
                .last()
                .filter(|last| suspect.is_bare_terminal(last) && last.name.ends_with(mark))
        };
        let ends = suspect.rules.iter().filter_map(|rule| rule.split_last());
        let ended: Vec<&Mention> = ends
            .filter(|(_, others)| others.iter().all(|each| ending(each).is_none()))
            .filter_map(|(last, _)| ending(last))
            .collect();
        let cure = "take it away or begin the file with `%form ebnf` if it ends the rule, or else quote it";
        let first = ended.first().filter(|_| 3 * ended.len() > 2 * suspect.rules.len())?;
        Some(Fault::warning(first.span.end - 1..first.span.end, format!("this `{mark}` is read as a terminal; {cure}")))
    })
}
