//! The tokens of PL/I.

use std::ops::Range;

/// Some tokens that follow each other, by their indices.
pub(super) type Run = Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Name,
    Number,
    /// Its text is what is between the quotes.
    String,
    /// `"1"b`
    Bits,
    Mark,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) class: Class,
    pub(super) text: String,
    pub(super) line: usize,
}

impl Token {
    pub(super) fn is(&self, text: &str) -> bool {
        matches!(self.class, Class::Name | Class::Mark) && self.text == text
    }

    pub(super) fn is_one_of(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub(super) fn name(&self) -> Option<&str> {
        (self.class == Class::Name).then_some(&*self.text)
    }
}

/// Adds the tokens of a text that begins on `line`, and a `;` to end its last statement.
pub(super) fn split(mut text: &str, mut line: usize, tokens: &mut Vec<Token>) -> Run {
    const PAIRS: [&str; 7] = ["->", "||", "^=", "<=", ">=", "^<", "^>"];
    let start = tokens.len();
    let is_letter = |each: char| each.is_alphanumeric() || "_$".contains(each);
    while let Some(first) = text.chars().next() {
        let word = || text.find(|each| !is_letter(each)).unwrap_or(text.len());
        let mut add = |class, found: &str| tokens.push(Token { class, text: found.into(), line });
        let length = if let Some(comment) = text.strip_prefix("/*") {
            comment.find("*/").map_or(text.len(), |at| at + 4)
        } else if first.is_whitespace() || first.is_control() {
            first.len_utf8()
        } else if first == '"' {
            let mut end = 0;
            while text[end..].starts_with('"') {
                end = text[end + 1..].find('"').map_or(text.len(), |at| end + at + 2);
            }
            let inside = text[1..end].strip_suffix('"').unwrap_or(&text[1..end]).replace("\"\"", "\"");
            let is_bits = text[end..].starts_with('b');
            add(if is_bits { Class::Bits } else { Class::String }, &inside);
            end + usize::from(is_bits)
        } else if is_letter(first) {
            add(if first.is_ascii_digit() { Class::Number } else { Class::Name }, &text[..word()]);
            word()
        } else {
            let length = if PAIRS.iter().any(|pair| text.starts_with(pair)) { 2 } else { first.len_utf8() };
            add(Class::Mark, &text[..length]);
            length
        };
        line += text[..length].matches('\n').count();
        text = &text[length..];
    }
    tokens.push(Token { class: Class::Mark, text: ";".into(), line });
    start..tokens.len()
}

/// The indices of the tokens that are in no brackets. The outermost brackets themselves are among them.
pub(super) fn outside_brackets(tokens: &[Token], run: Run) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    run.filter(move |&at| {
        depth = depth.saturating_sub(usize::from(tokens[at].is(")")));
        let is_outside = depth == 0;
        depth += usize::from(tokens[at].is("("));
        is_outside
    })
}

/// The parts between commas that are in no brackets.
pub(super) fn list(tokens: &[Token], run: Run) -> Vec<Run> {
    let commas = outside_brackets(tokens, run.clone()).filter(|&at| tokens[at].is(","));
    let mut start = run.start;
    let parts = commas.chain([run.end]).map(|end| std::mem::replace(&mut start, end + 1)..end);
    parts.filter(|part| !part.is_empty()).collect()
}

/// What is inside the brackets that `run` begins with.
pub(super) fn bracketed(tokens: &[Token], run: Run) -> Option<Run> {
    let mut outside = outside_brackets(tokens, run);
    let open = outside.next().filter(|&at| tokens[at].is("("))?;
    Some(open + 1..outside.next()?)
}
