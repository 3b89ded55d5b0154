//! The code blocks of a `*SEMANTICS*` file: lines of text, with values put in.

use super::Reduction;
use super::rope::Rope;
use crate::{Fault, Span};
use rustc_hash::FxHashMap;

/// The most that a translation may write, counting names, substitutions and messages.
const MOST_WRITTEN: usize = 256 << 20;

#[derive(Debug)]
enum Piece {
    Text(String),
    /// The value of a symbol of the right side, counted from 0.
    Value(usize),
    /// The left side's value so far.
    Result,
    /// A number that no other reduction has.
    Fresh,
    Variable(Vec<Piece>),
}

#[derive(Debug)]
enum Verb {
    Write,
    SetValue,
    SetVariable(Vec<Piece>),
    Insert,
    Fail,
}

#[derive(Debug)]
enum When {
    Always,
    /// The line runs if this text is not empty.
    If(Vec<Piece>),
    /// The line runs if the last `$if` was not met.
    Else,
}

#[derive(Debug)]
pub(super) struct Line {
    when: When,
    verb: Verb,
    pieces: Vec<Piece>,
}

/// Reads the block at `span`, for a production of this length.
pub(super) fn read(text: &str, span: Span, length: usize) -> Result<Vec<Line>, Fault> {
    let mut lines: Vec<(usize, &str)> = Vec::new();
    for line in text[span.clone()].split('\n') {
        lines.push((lines.last().map_or(span.start, |last| last.0 + last.1.len() + 1), line));
    }
    let is_used = |line: &(usize, &str)| !line.1.trim().is_empty();
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = lines.iter().skip(1).filter(|line| is_used(line)).map(|line| indent(line.1)).min().unwrap_or(0);
    let used = lines.iter().position(is_used).unwrap_or(lines.len())
        ..lines.iter().rposition(is_used).map_or(lines.len(), |last| last + 1);
    let statement = |index: usize| {
        let (start, line) = lines[index];
        let skipped = if index == 0 { indent(line) } else { margin.min(indent(line)) };
        let body = line[skipped..].trim_end();
        statement(body, length).map_err(|problem| Fault::error(start + skipped..start + skipped + body.len(), problem))
    };
    used.map(statement).collect()
}

/// What follows `word` and a blank, if the line begins so.
fn after<'a>(line: &'a str, word: &str) -> Option<&'a str> {
    line.trim_start()
        .strip_prefix(word)
        .filter(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace))
        .map(str::trim_start)
}

fn statement(line: &str, length: usize) -> Result<Line, String> {
    let (when, line) = match (after(line, "$if"), after(line, "$else")) {
        (Some(rest), _) => {
            let (test, rest) = rest.split_once("$then").ok_or("this `$if` has no `$then`")?;
            (When::If(pieces(test.trim_end(), length)?), rest.trim_start())
        }
        (_, Some(rest)) => (When::Else, rest),
        _ => (When::Always, line),
    };
    let variable = line.trim_start().strip_prefix("$(").and_then(|rest| rest.split_once(')'));
    let (verb, text) = if let Some(text) = after(line, "$$ =") {
        if length == 0 {
            return Err("`$$` cannot be set here, because this block has no right side".into());
        }
        (Verb::SetValue, text)
    } else if let Some((name, text)) = variable.and_then(|(name, rest)| Some((name, after(rest, "=")?))) {
        (Verb::SetVariable(pieces(name, length)?), text)
    } else if let Some(text) = after(line, "$insert") {
        (Verb::Insert, text)
    } else if let Some(text) = after(line, "$error") {
        (Verb::Fail, text)
    } else {
        (Verb::Write, line)
    };
    Ok(Line { when, verb, pieces: pieces(text, length)? })
}

fn pieces(mut text: &str, length: usize) -> Result<Vec<Piece>, String> {
    let mut pieces = Vec::new();
    while let Some((plain, rest)) = text.split_once('$') {
        if let Some(plain) = plain.strip_suffix('\\') {
            pieces.push(Piece::Text(format!("{plain}$")));
            text = rest;
            continue;
        }
        let digits = rest.len() - rest.trim_start_matches(|each: char| each.is_ascii_digit()).len();
        let value = |number: &str| {
            let index = number.parse().ok().filter(|number| (1..=length).contains(number));
            index
                .map(|number| Piece::Value(number - 1))
                .ok_or(format!("there is no ${number} here: the right side's length is {length}"))
        };
        let (piece, taken) = match rest.chars().next() {
            Some('0'..='9') => (value(&rest[..digits])?, digits),
            Some('$') if length > 0 => (Piece::Result, 1),
            Some('#') => (Piece::Fresh, 1),
            Some('/') => (Piece::Text("\n".into()), 1),
            Some('(') => {
                let name = &rest[1..rest.find(')').ok_or("this `$(` has no `)`")?];
                if name.contains("$(") {
                    return Err("a variable's name cannot have another variable in it".into());
                }
                (Piece::Variable(self::pieces(name, length)?), name.len() + 2)
            }
            _ => return Err("a `$` must begin $1, $$, $#, $/ or $(name); at the start of a line it may also begin $if, $else, $insert or $error; write `\\$` for a plain dollar sign".into()),
        };
        pieces.extend([Piece::Text(plain.into()), piece]);
        text = &rest[taken..];
    }
    pieces.push(Piece::Text(text.into()));
    pieces.retain(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
    Ok(pieces)
}

/// What lasts from one production to the next.
#[derive(Default)]
pub(super) struct Environment {
    variables: FxHashMap<String, Rope>,
    /// ANS: how many numbers have been given out, and whether the last was to this reduction.
    fresh: (usize, bool),
    written: usize,
    /// `$$`, while a block runs.
    result: Rope,
}

/// What a block asks of the parser.
pub(super) enum Request {
    Insert(String),
    Fail(String),
}

impl Request {
    pub(super) fn make(self, reduction: &mut Reduction<'_, Rope>) {
        match self {
            Request::Insert(text) => reduction.substitute(text),
            Request::Fail(message) => reduction.fail(message),
        }
    }
}

impl Environment {
    fn flatten(&mut self, rope: &Rope, to: &mut String) -> Result<(), Request> {
        self.written = self.written.saturating_add(rope.len());
        if self.written > MOST_WRITTEN {
            return Err(Request::Fail("the translation has exceeded the limit of 256 MB".into()));
        }
        rope.write(to);
        Ok(())
    }

    fn string(&mut self, pieces: &[Piece], values: &[Rope]) -> Result<String, Request> {
        let (rope, mut text) = (self.fill(pieces, values)?, String::new());
        self.flatten(&rope, &mut text).map(|()| text)
    }

    fn fill(&mut self, pieces: &[Piece], values: &[Rope]) -> Result<Rope, Request> {
        let part = |piece: &Piece| {
            Ok(match piece {
                Piece::Text(text) => Rope::from(&**text),
                Piece::Value(index) => values[*index].clone(),
                Piece::Result => self.result.clone(),
                Piece::Fresh => {
                    self.fresh = (self.fresh.0 + usize::from(!self.fresh.1), true);
                    Rope::from(&*self.fresh.0.to_string())
                }
                Piece::Variable(name) => {
                    self.string(name, values).map(|name| self.variables.get(&name).cloned().unwrap_or_default())?
                }
            })
        };
        pieces.iter().map(part).collect::<Result<_, _>>().map(Rope::join)
    }

    /// Runs a block. A request to the parser ends it early.
    pub(super) fn run(&mut self, block: &[Line], values: &mut [Rope], output: &mut String) -> Result<(), Request> {
        let mut was_met = true;
        (self.fresh.1, self.result) = (false, values.first().cloned().unwrap_or_default());
        for Line { when, verb, pieces } in block {
            if let When::If(test) = when {
                was_met = self.fill(test, values)?.len() > 0;
            }
            match (when, verb) {
                (When::If(_), _) if !was_met => {}
                (When::Else, _) if was_met => {}
                (_, Verb::Write) => {
                    let line = self.fill(pieces, values)?;
                    self.flatten(&line, output)?;
                    output.push('\n');
                }
                (_, Verb::SetValue) => self.result = self.fill(pieces, values)?,
                (_, Verb::SetVariable(name)) => {
                    let (name, value) = (self.string(name, values)?, self.fill(pieces, values)?);
                    self.variables.insert(name, value);
                }
                (_, Verb::Insert) => return Err(Request::Insert(self.string(pieces, values)?)),
                (_, Verb::Fail) => return Err(Request::Fail(self.string(pieces, values)?)),
            }
        }
        values.iter_mut().take(1).for_each(|first| *first = std::mem::take(&mut self.result));
        Ok(())
    }
}
