//! Reading a block of a template.

use super::{Line, Owner, Piece, Verb, When};
use crate::{Fault, Span};

/// How deep a variable may stand in the names of others.
const DEEPEST_NAME: usize = 8;
const STRAY_DOLLAR: &str = "a `$` must begin $1, $$, $#, $/ or $(name); at the start of a line it may also begin $if, \
    $else, $push, $pop, $replace, $insert, $call, $error or $note; write `\\$` for a plain dollar sign";

/// Reads the block at `span`.
pub(crate) fn read(text: &str, span: Span, owner: Owner) -> Result<Vec<Line>, Fault> {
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
        statement(body, owner).map_err(|problem| Fault::error(start + skipped..start + skipped + body.len(), problem))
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

/// Divides what follows a `$(` into the variable's name and what is after its `)`.
fn name_and_rest(text: &str) -> Result<(&str, &str), String> {
    let mut depth = 0;
    for (at, bracket) in text.match_indices(['(', ')']) {
        match bracket {
            ")" if depth == 0 => return Ok((&text[..at], &text[at + 1..])),
            ")" => depth -= 1,
            _ if !text[..at].ends_with('$') => {}
            _ if depth == DEEPEST_NAME => return Err(format!("variables may be nested only {DEEPEST_NAME} deep")),
            _ => depth += 1,
        }
    }
    Err("this `$(` has no `)`".into())
}

/// The name and the text of `$(name) = text`.
fn assignment(line: &str) -> Option<(&str, &str)> {
    let (name, rest) = name_and_rest(line.trim_start().strip_prefix("$(")?).ok()?;
    Some((name, after(rest, "=")?))
}

fn statement(line: &str, owner: Owner) -> Result<Line, String> {
    let (when, line) = match (after(line, "$if"), after(line, "$else")) {
        (Some(rest), _) => {
            let (test, rest) = rest.split_once("$then").ok_or("this `$if` has no `$then`")?;
            let side = |text: &str| pieces(text.trim(), owner);
            let when = match test.split_once("$exceeds") {
                Some((number, limit)) => When::IfExceeds(side(number)?, side(limit)?),
                None => When::If(side(test)?),
            };
            (when, rest.trim_start())
        }
        (_, Some(rest)) => (When::Else, rest),
        _ => (When::Always, line),
    };
    let (verb, text) = verb(line, owner)?;
    match (&verb, owner) {
        (Verb::SetValue | Verb::Replace(_), Owner::Opening) => {
            Err("`$$` cannot be set here, because this block has no right side".into())
        }
        (Verb::Insert, Owner::Action(_)) => Err("`$insert` is for SIMPLE; an action cannot add to the input".into()),
        (Verb::Call, Owner::Opening | Owner::Production(_)) => {
            Err("`$call` can stand only in an action of some reductions".into())
        }
        _ => Ok(Line { when, verb, pieces: pieces(text, owner)? }),
    }
}

fn verb(line: &str, owner: Owner) -> Result<(Verb, &str), String> {
    let line_start = line.trim_start();
    let (word, rest) = line_start.split_once(char::is_whitespace).unwrap_or((line_start, ""));
    let rest = rest.trim_start();
    Ok(match word {
        "$note" => (Verb::Nothing, ""),
        "$insert" => (Verb::Insert, rest),
        "$error" => (Verb::Fail, rest),
        "$call" => (Verb::Call, rest),
        "$push" => {
            let (name, text) = assignment(rest).ok_or("expected `$push $(name) = text`")?;
            (Verb::Push(pieces(name, owner)?), text)
        }
        "$pop" => match rest.strip_prefix("$(").map(name_and_rest) {
            Some(Ok((name, ""))) => (Verb::Pop(pieces(name, owner)?), ""),
            _ => return Err("expected `$pop $(name)`".into()),
        },
        "$replace" => {
            let (old, new) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
            if old.is_empty() {
                return Err("expected `$replace old new`".into());
            }
            (Verb::Replace(old.replace("\\$", "$")), new.trim_start())
        }
        _ => match (after(line, "$$ ="), assignment(line)) {
            (Some(text), _) => (Verb::SetValue, text),
            (_, Some((name, text))) => (Verb::SetVariable(pieces(name, owner)?), text),
            _ => (Verb::Write, line),
        },
    })
}

fn value(number: &str, owner: Owner) -> Result<Piece, String> {
    let (length, whose) = match owner {
        Owner::Opening => (0, "the right side's length"),
        Owner::Production(length) => (length, "the right side's length"),
        Owner::Action(length) => (length, "the length of the shortest phrase that has this action"),
    };
    let number_in_range = number.parse().ok().filter(|number| (1..=length).contains(number));
    number_in_range
        .map(|number| Piece::Value(number - 1))
        .ok_or_else(|| format!("there is no ${number} here: {whose} is {length}"))
}

fn pieces(mut text: &str, owner: Owner) -> Result<Vec<Piece>, String> {
    let mut pieces = Vec::new();
    while let Some((plain, rest)) = text.split_once('$') {
        if let Some(plain) = plain.strip_suffix('\\') {
            pieces.push(Piece::Text(format!("{plain}$")));
            text = rest;
            continue;
        }
        let digits = rest.len() - rest.trim_start_matches(|each: char| each.is_ascii_digit()).len();
        let (piece, taken) = match rest.chars().next() {
            Some('0'..='9') => (value(&rest[..digits], owner)?, digits),
            Some('$') if !matches!(owner, Owner::Opening) => (Piece::Result, 1),
            Some('#') => (Piece::Fresh, 1),
            Some('/') => (Piece::Text("\n".into()), 1),
            Some('(') => {
                let name = name_and_rest(&rest[1..])?.0;
                (Piece::Variable(self::pieces(name, owner)?), name.len() + 2)
            }
            _ => return Err(STRAY_DOLLAR.into()),
        };
        pieces.extend([Piece::Text(plain.into()), piece]);
        text = &rest[taken..];
    }
    pieces.push(Piece::Text(text.into()));
    pieces.retain(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
    Ok(pieces)
}
