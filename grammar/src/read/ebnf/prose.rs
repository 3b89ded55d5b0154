//! The phrases with which reports describe a set of characters, such as "any character except a backslash".

use super::char_set::CharSet;

const FILLERS: [&str; 12] = ["a", "an", "the", "any", "all", "ascii", "unicode", "iso", "6429", "code", "point", "for"];

/// The characters that a phrase stands for, if every word of it is known.
pub(super) fn usual_characters(phrase: &str) -> Option<CharSet> {
    if let Some(inside) = phrase.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        return CharSet::read(inside).ok();
    }
    let phrase = phrase.to_lowercase();
    let split = [" except ", " but ", " other than ", " excluding "].iter().find_map(|word| phrase.split_once(word));
    let (whole, exceptions) = split.unwrap_or((&phrase, ""));
    let (mut set, mut words) = (named(whole)?, Vec::new());
    for word in exceptions.split_whitespace().chain(["and"]) {
        let bare = word.strip_suffix(',').filter(|bare| !bare.is_empty()).unwrap_or(word);
        let is_conjunction = matches!(word, "and" | "or");
        words.extend((!is_conjunction).then_some(bare));
        if (is_conjunction || bare != word) && !words.is_empty() {
            let item = std::mem::take(&mut words).join(" ");
            set = set.without(&punctuation(&item).or_else(|| named(&item))?);
        }
    }
    Some(set)
}

/// Whether a phrase such as "white space characters" or "spaces" stands for one or more of them.
pub(super) fn is_run_of_blanks(phrase: &str) -> bool {
    let phrase = phrase.trim().to_lowercase();
    phrase.ends_with('s') && named(&phrase).is_some_and(|set| set.contains(' ') && !set.contains('a'))
}

/// One mark, with or without quotes.
fn punctuation(item: &str) -> Option<CharSet> {
    match *item.as_bytes() {
        [mark] | [b'"', mark, b'"'] | [b'\'', mark, b'\''] if mark.is_ascii_punctuation() => {
            Some(CharSet::range(mark.into(), mark.into()))
        }
        _ => None,
    }
}

fn named(phrase: &str) -> Option<CharSet> {
    let words =
        phrase.split([' ', '\t', '\r', '\n', '_', '-']).filter(|word| !word.is_empty() && !FILLERS.contains(word));
    let mut words: Vec<&str> = words.map(|word| word.strip_suffix('s').unwrap_or(word)).collect();
    if words.len() > 1 {
        words.retain(|word| !matches!(*word, "character" | "char"));
    }
    let class = match &*words.concat() {
        "letter" | "alphabetic" => "A-Za-z",
        "lowercaseletter" => "a-z",
        "uppercaseletter" | "capitalletter" => "A-Z",
        "digit" | "decimaldigit" => "0-9",
        "hexdigit" | "hexadecimaldigit" => "0-9A-Fa-f",
        "whitespace" => " \t\n",
        "space" | "blank" => " ",
        "tab" | "horizontaltabulation" => "\t",
        "newline" | "linefeed" | "endofline" => "\n",
        "character" | "char" => "^\n",
        "visible" | "printable" => " -~",
        "control" => "\0-\x1f",
        "doublequote" | "quotationmark" => "\"",
        "singlequote" | "apostrophe" => "'",
        "backslash" => "\\",
        code => &format!("#x{}", code.strip_prefix("u+").filter(|digits| u32::from_str_radix(digits, 16).is_ok())?),
    };
    CharSet::read(class).ok()
}
