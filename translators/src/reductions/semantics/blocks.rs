//! Reading the templates of semantic actions, which are laid out as SIMPLE's semantics are.

use crate::reductions::is_name;
use crate::template::{self, Line, Owner};
use crate::{Fault, Span};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

const BEGIN: &str = "*SEMANTICS*";
const END: &str = "*END-SEMANTICS*";
const ACTION: &str = "*ACTION*";
const CODE: &str = "*CODE*";
const END_OF_CODE: &str = "*END*";
const MOST_FAULTS: usize = 100;

#[derive(Debug, Default)]
pub(super) struct Blocks {
    pub(super) opening: Vec<Line>,
    pub(super) actions: FxHashMap<String, Block>,
}

#[derive(Debug)]
pub(super) struct Block {
    pub(super) parameters: Vec<String>,
    pub(super) lines: Vec<Line>,
    /// Its name and parameters.
    pub(super) heading: Span,
}

/// Where a source has its templates: from a line that begins with `*SEMANTICS*` or `*ACTION*`, to `*END-SEMANTICS*`.
pub(super) fn section(text: &str) -> Option<Span> {
    let begins = |line: &str| {
        // A line of reductions would have a slash before any `*CODE*`.
        let heading = line.split(CODE).next().unwrap_or_default().trim_start();
        (heading.starts_with(BEGIN) || heading.starts_with(ACTION)) && !heading.contains('/')
    };
    let start: usize = text.split_inclusive('\n').take_while(|line| !begins(line)).map(str::len).sum();
    (start < text.len()).then(|| start..text[start..].find(END).map_or(text.len(), |at| start + at + END.len()))
}

/// A source with blanks in place of its templates, so that everything else is where it was.
pub(in crate::reductions) fn without_templates(text: &str) -> Cow<'_, str> {
    let Some(section) = section(text) else { return text.into() };
    let blanks: String = text[section.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
    [&text[..section.start], &blanks, &text[section.end..]].concat().into()
}

fn trimmed(text: &str, span: Span) -> Span {
    let start = span.end - text[span.clone()].trim_start().len();
    start..start + text[span].trim().len()
}

/// `longest` says how many tokens an action's template may refer to.
pub(super) fn read(text: &str, section: Span, longest: impl Fn(&str) -> usize, faults: &mut Vec<Fault>) -> Blocks {
    let (mut blocks, mut rest) = (Blocks::default(), trimmed(text, section));
    let first = rest.start;
    while !rest.is_empty() && &text[rest.clone()] != END && faults.len() < MOST_FAULTS {
        let (ahead, at) = (&text[rest.clone()], rest.start);
        let word = at..at + ahead.find(char::is_whitespace).unwrap_or(ahead.len());
        let is_opening = at == first && ahead.starts_with(BEGIN);
        if !is_opening && !ahead.starts_with(ACTION) {
            faults.push(Fault::error(word, format!("expected {ACTION} or {END}")));
            break;
        }
        let parts = ahead.split_once(CODE).filter(|(heading, _)| !heading[1..].contains(ACTION));
        let Some((heading, after)) = parts else {
            faults.push(Fault::error(word, format!("this has no {CODE} after its name")));
            break;
        };
        let start = rest.end - after.len();
        let is_heading = |line: &str| line.trim_start().starts_with(ACTION);
        let Some(length) = after.find(END_OF_CODE).filter(|&length| !after[..length].lines().any(is_heading)) else {
            faults.push(Fault::error(start - CODE.len()..start, format!("this {CODE} has no {END_OF_CODE}")));
            break;
        };
        let code = start..start + length;
        rest = trimmed(text, code.end + END_OF_CODE.len()..rest.end);
        let added = if is_opening {
            template::read(text, code, Owner::Opening).map(|lines| blocks.opening = lines)
        } else {
            faults.extend(unmarked_call(text, code.clone()));
            blocks.add(text, trimmed(text, at + ACTION.len()..at + heading.len()), code, &longest)
        };
        faults.extend(added.err());
    }
    blocks
}

/// `call ERROR(1)` in a template is text to write, which is unlikely to be what was meant.
fn unmarked_call(text: &str, code: Span) -> Option<Fault> {
    const CALL: &str = "call ERROR";
    let found = text[code.clone()].match_indices(CALL).map(|found| code.start + found.0);
    let at = found.into_iter().find(|&at| !text[..at].ends_with('$'))?;
    Some(Fault::warning(at..at + CALL.len(), "this is written to the output; to report an error, write `$call ERROR`"))
}

impl Blocks {
    fn add(&mut self, text: &str, heading: Span, code: Span, longest: impl Fn(&str) -> usize) -> Result<(), Fault> {
        let written = &text[heading.clone()];
        let (name, parameters) = match written.strip_suffix(')').and_then(|open| open.split_once('(')) {
            Some((name, list)) if !list.trim().is_empty() => (name.trim(), list.split(',').map(str::trim).collect()),
            Some((name, _)) => (name.trim(), Vec::new()),
            None => (written, Vec::new()),
        };
        if !is_name(name) || !parameters.iter().all(|parameter| is_name(parameter)) {
            return Err(Fault::error(heading, "expected an action's name, and any names of parameters in brackets"));
        } else if ["LEX", "NEXT_STMT", "PUSH", "POP", "ERROR", "DELETE", "DELETE_STMT"].contains(&name) {
            return Err(Fault::error(heading, format!("{name} is built in, so it cannot have a template")));
        } else if self.actions.contains_key(name) {
            return Err(Fault::error(heading, format!("the action `{name}` already has a template")));
        }
        let lines = template::read(text, code, Owner::Action(longest(name)))?;
        let parameters = parameters.into_iter().map(String::from).collect();
        self.actions.insert(name.into(), Block { parameters, lines, heading });
        Ok(())
    }
}
