//! The lines with which a file says how it is to be read: `%form`, `%start`, `%lexical` and `%characters`.

use super::raw_grammar::{Kind, Mention};
use super::{Form, bracketed, span_of};
use crate::fault::{Fault, Span};

#[derive(Default)]
pub(super) struct Directives {
    pub(super) form: Option<Form>,
    pub(super) start: Option<Mention>,
    /// Where the rules that are tokens were named, and their names.
    pub(super) lexical: Option<(Span, Vec<Mention>)>,
    pub(super) characters: Option<Span>,
    pub(super) faults: Vec<Fault>,
}

impl Directives {
    /// Reads them. Gives them, and the text with blanks in their place. Yacc reads its own `%start`.
    pub(super) fn take_from(text: &str, is_yacc: bool) -> (Directives, String) {
        let (mut directives, mut rest) = (Directives::default(), text.to_string());
        for line in text.lines().map(str::trim) {
            let (keyword, words) = line.split_at(line.find([' ', '\t']).unwrap_or(line.len()));
            let end =
                ["#", "//", "/*", "(*"].iter().filter_map(|comment| words.find(comment)).min().unwrap_or(words.len());
            let (words, span) = (words[..end].trim().trim_end_matches([';', '.']), span_of(text, line));
            let mention = |name: &str| Mention::new(Kind::Name, name, span_of(text, name));
            match keyword {
                "%form" => match Form::ALL.into_iter().find(|form| form.name().eq_ignore_ascii_case(words)) {
                    Some(form) => directives.form = Some(form),
                    None => directives
                        .expected(&span, &format!("one of the forms: {}", Form::ALL.map(Form::name).join(", "))),
                },
                _ if is_yacc => continue,
                "%start" | "%lexical" if words.is_empty() => directives.expected(&span, "the name of a rule"),
                "%start" => directives.start = Some(mention(words)),
                "%lexical" => directives
                    .lexical
                    .get_or_insert((span.clone(), Vec::new()))
                    .1
                    .extend(names(words).into_iter().map(mention)),
                "%characters" if words.is_empty() => directives.characters = Some(span.clone()),
                "%characters" => directives.expected(&span, "nothing after `%characters`"),
                _ => continue,
            }
            rest.replace_range(span.clone(), &" ".repeat(span.len()));
        }
        if let (Some(_), Some(span)) = (&directives.lexical, directives.characters.clone()) {
            directives.expected(&span, "either `%lexical` or `%characters`, and not both");
        }
        (directives, rest)
    }

    fn expected(&mut self, span: &Span, what: &str) {
        self.faults.push(Fault::error(span.clone(), format!("expected {what}")));
    }

    /// The error for a line that only EBNF can have.
    pub(super) fn only_for_ebnf(&self) -> Option<Fault> {
        let span = self.lexical.as_ref().map(|lexical| &lexical.0).or(self.characters.as_ref())?;
        Some(Fault::error(span.clone(), "this line has a meaning only in EBNF"))
    }
}

/// Names are separated by blanks, or by commas if any has a blank in it.
fn names(mut words: &str) -> Vec<&str> {
    if words.contains(',') {
        return words.split(',').map(str::trim).filter(|name| !name.is_empty()).collect();
    }
    let mut names = Vec::new();
    while let Some(name) = bracketed(words).or_else(|| words.split_whitespace().next()) {
        names.push(name);
        words = words[name.len()..].trim_start();
    }
    names
}
