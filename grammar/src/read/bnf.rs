//! Plain BNF, and the 1969 cards, which are BNF without quotes, comments or actions.

use super::numbered::{self, Label};
use super::raw_grammar::{Kind, Mention, Piece, RawGrammar, Start, is_action_name};
use super::{Form, bracketed, span_of};
use crate::fault::Fault;

const DEFINES: &str = "::=";
const COLON: &str = ": ";
/// The two private characters are the arrows of the fonts Symbol and Wingdings, as they are copied from a slide.
pub(super) const ARROWS: [&str; 8] = [DEFINES, "->", "-->", "→", "⟶", "\u{f0ae}", "\u{f0e0}", COLON];

fn squeezed(line: &str) -> String {
    line.replace(' ', "").to_ascii_uppercase()
}

pub(super) fn is_syntax_card(line: &str) -> bool {
    squeezed(line).contains(".SYNTAX.")
}

/// The left side that a line begins with, its arrow, and the rest.
fn head<'a>(line: &'a str, arrows: &[&'static str]) -> Option<(&'a str, &'static str, &'a str)> {
    let line = line.trim_start();
    let is_in_name = |&(at, each): &(usize, char)| {
        each.is_alphanumeric() || "_-'".contains(each) && !line[at..].trim_start_matches('-').starts_with('>')
    };
    let bare = line.char_indices().find(|each| !is_in_name(each)).map_or(line, |(end, _)| &line[..end]);
    let left = bracketed(line).or(Some(bare).filter(|bare| bare.starts_with(char::is_alphabetic)))?;
    let rest = line[left.len()..].trim_start();
    arrows.iter().find_map(|&arrow| Some((left, arrow, rest.strip_prefix(arrow)?)))
}

/// The label before a rule, and the rule.
fn labelled_rule<'a>(line: &'a str, arrows: &[&'static str]) -> Option<(Label<'a>, &'a str)> {
    numbered::split(line).filter(|(_, rest)| head(rest, arrows).is_some_and(|(_, arrow, _)| arrow != COLON))
}

pub(super) fn begins_rule(line: &str) -> bool {
    head(line, &ARROWS).is_some() || labelled_rule(line, &ARROWS).is_some()
}

/// Whether a line is a numbered alternative, such as `3 | a b`.
pub(super) fn is_numbered_alternative(line: &str) -> bool {
    numbered::split(line).is_some_and(|(label, rest)| label.number.is_some() && rest.starts_with('|'))
}

/// A name and a colon, with the right side on the next lines.
fn heading<'a>(line: &'a str, arrows: &[&'static str]) -> Option<(&'a str, &'static str, &'a str)> {
    let is_possible = arrows.contains(&COLON) && !line.starts_with(char::is_whitespace);
    let (left, _, rest) = head(line, &[":"]).filter(|(.., rest)| is_possible && rest.is_empty())?;
    Some((left, COLON, rest))
}

pub(super) fn read(text: &str, form: Form) -> Result<RawGrammar, Fault> {
    let (is_1969, raw) = (form == Form::SyntaxCards, RawGrammar::new(form, Start::First));
    let mut reader = Reader { text, is_1969, raw, is_open: false, number: None, has_renumbered: false };
    let mut lines = text.lines();
    if reader.is_1969 && !lines.any(is_syntax_card) {
        return Err(Fault::error(0..0, "there is no .SYNTAX. card"));
    }
    // The first rule's arrow is the only one, so that the others can be terminals.
    let mut arrows = ARROWS.to_vec();
    // Above rules that have an arrow, `Grammar:` is a title.
    let has_arrow = |line: &str| head(line, &ARROWS).is_some_and(|(_, arrow, _)| arrow != COLON);
    let has_headings = !text.lines().any(|line| has_arrow(line) || labelled_rule(line, &ARROWS).is_some());
    for line in lines {
        let body = line.trim();
        if reader.is_1969 && squeezed(line).contains(".ENDSYNTAX.") {
            break;
        } else if body.is_empty() || !reader.is_1969 && (body.starts_with('#') || body.starts_with("//")) {
            continue;
        }
        let line = reader.without_label(line, &arrows);
        let body = line.trim();
        // The arrow stands for the left side before it too, unless it is part of a terminal or follows a bar.
        let is_repeated = |arrow: &&str| {
            let is_alone =
                body.strip_prefix(arrow).is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace));
            is_alone && arrows.len() == 1 && !reader.is_open
        };
        let repeated = body
            .starts_with(DEFINES)
            .then_some(DEFINES)
            .or(Some(arrows[0]).filter(|&arrow| arrow != COLON).filter(is_repeated));
        let rest = if let Some((left, arrow, rest)) =
            head(line, &arrows).or_else(|| heading(line, &arrows).filter(|_| has_headings))
        {
            arrows = vec![arrow];
            let span = span_of(text, left);
            reader.raw.begin(Mention::new(Kind::Bare, left, span.clone()), span)?;
            reader.is_open = true;
            rest
        } else if let Some(arrow) = repeated {
            reader.raw.again(span_of(text, &body[..arrow.len()]))?;
            &body[arrow.len()..]
        } else if !reader.raw.alternatives.is_empty() && (reader.is_open || line.starts_with([' ', '\t', '|'])) {
            body
        } else {
            let message = "expected a rule, such as `<s> ::= x | ( <s> )`; a line that continues one is indented or begins with `|`";
            reader.raw.faults.push(Fault::error(span_of(text, body), message));
            if reader.raw.faults.len() > 20 { break } else { continue }
        };
        reader.right_side(rest)?;
    }
    Ok(reader.raw)
}

struct Reader<'a> {
    text: &'a str,
    is_1969: bool,
    raw: RawGrammar,
    /// Nothing has come since the last arrow or bar.
    is_open: bool,
    /// The number that the writer gave to the latest line that had one.
    number: Option<usize>,
    /// It has been said that the writer's numbers are not those of the productions.
    has_renumbered: bool,
}

impl Reader<'_> {
    /// A line without the number or bullet before its rule or alternative.
    fn without_label<'a>(&mut self, line: &'a str, arrows: &[&'static str]) -> &'a str {
        // In `1 | 2` the 1 is a terminal, unless the lines before it have led up to that number.
        let is_next = |(label, rest): &(Label<'_>, &str)| {
            let is_alternative = rest.starts_with('|') || rest.starts_with(arrows[0]);
            is_alternative && !self.is_open && self.number.is_some_and(|last| label.number == last.checked_add(1))
        };
        let found = labelled_rule(line, arrows).or_else(|| numbered::split(line).filter(is_next));
        let Some((label, rest)) = found.filter(|_| !self.is_1969) else { return line };
        let ours = self.raw.alternatives.len() + 1;
        if !self.has_renumbered && label.number.is_some_and(|theirs| theirs != ours) {
            let message =
                format!("each alternative is numbered from 1 in the order written, so this is production {ours}");
            self.raw.faults.push(Fault::note(span_of(self.text, label.text), message));
            self.has_renumbered = true;
        }
        self.number = label.number;
        rest
    }

    fn right_side(&mut self, line: &str) -> Result<(), Fault> {
        let mut rest = line.trim();
        while !rest.is_empty() {
            let follows_blank = self.text[..span_of(self.text, rest).start].ends_with(char::is_whitespace);
            if !self.is_1969
                && follows_blank
                && let Some(comment) = rest.strip_prefix('#')
            {
                if comment.is_empty() || comment.trim_start().starts_with(['<', '|']) {
                    let message = "this `#` begins a comment; quote it if it is a terminal";
                    self.raw.faults.push(Fault::warning(span_of(self.text, &rest[..1]), message));
                }
                break;
            }
            self.is_open = rest.starts_with('|');
            let length = if self.is_open {
                self.raw.again(span_of(self.text, &rest[..1])).map(|()| 1)?
            } else {
                let (piece, length) = self.piece(rest)?;
                self.raw.add(piece).map(|()| length)?
            };
            rest = rest[length..].trim_start();
        }
        Ok(())
    }

    /// The symbol or action that `rest` begins with, and its length.
    fn piece(&self, rest: &str) -> Result<(Piece, usize), Fault> {
        let span = |length: usize| span_of(self.text, &rest[..length]);
        let symbol = |kind, name: &str, length| Ok((Piece::Symbol(Mention::new(kind, name, span(length))), length));
        if let Some(name) = bracketed(rest) {
            symbol(Kind::Name, name, name.len())
        } else if let Some(name) = self.action(rest) {
            Ok((Piece::Action(Some(name.into()), span(name.len() + 2)), name.len() + 2))
        } else if !self.is_1969 && rest.starts_with(['"', '\'']) {
            let unclosed = || {
                Fault::error(
                    span(1),
                    "this quote is not closed; to have it as a terminal, put it in quotes of the other kind",
                )
            };
            let (name, length) = quoted(rest).ok_or_else(unclosed)?;
            symbol(Kind::Quoted, &name, length)
        } else {
            let is_past = |&(at, each): &(usize, char)| {
                each.is_whitespace()
                    || each == '|'
                    || at > 0 && (bracketed(&rest[at..]).is_some() || self.action(&rest[at..]).is_some())
            };
            let word = rest.char_indices().find(is_past).map_or(rest, |(end, _)| &rest[..end]);
            if word.contains(DEFINES) {
                return Err(Fault::error(
                    span(word.len()),
                    "each rule must begin a new line, with one name before `::=`; quote this if it is a terminal",
                ));
            } else if word.strip_prefix('<').is_some_and(|name| name.starts_with(char::is_alphabetic)) {
                return Err(Fault::error(span(word.len()), "this name has no `>`; quote it if it is a terminal"));
            }
            symbol(Kind::Bare, word, word.len())
        }
    }

    fn action<'a>(&self, text: &'a str) -> Option<&'a str> {
        let inside = text.strip_prefix('{').filter(|_| !self.is_1969)?;
        let name = &inside[..inside.find(['}', '{', ' '])?];
        (is_action_name(name) && inside[name.len()..].starts_with('}')).then_some(name)
    }
}

/// What is inside the quotes that `text` begins with, and how long it is with them. A backslash
/// escapes a quote or a backslash, except that `"\"` alone is a backslash.
fn quoted(text: &str) -> Option<(String, usize)> {
    let mut characters = text.char_indices().peekable();
    let (quote, mut name) = (characters.next()?.1, String::new());
    while let Some((at, each)) = characters.next() {
        if each == quote {
            return Some((name, at + 1));
        }
        let is_alone = at == 1
            && text[at + each.len_utf8()..]
                .strip_prefix(quote)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(' '));
        let escaped = characters.next_if(|&(_, next)| each == '\\' && !is_alone && (next == quote || next == '\\'));
        name.push(escaped.map_or(each, |(_, next)| next));
    }
    None
}
