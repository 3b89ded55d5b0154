//! Reading the PL/I declaration of `error_control_table` (section 9.1).

use super::errors::Entry;
use crate::lex::{Conventions, Token, lex_from};
use crate::{Fault, Span};

const TABLE: &str = "error_control_table";
const MOST_ENTRIES: usize = 9999;
const LONGEST_TEXT: usize = 2000;
const DEEPEST_LIST: usize = 8;

/// Where the line begins that declares the table, if one begins so.
pub(super) fn declaration_line(text: &str) -> Option<usize> {
    let declares = |line: &str| {
        let mut words = line.split([' ', '\t', '(']).filter(|word| !word.is_empty());
        matches!(words.next(), Some("dcl" | "declare"))
            && words.next().is_some_and(|level| level.parse() == Ok(1))
            && words.next().is_some_and(|name| name.trim_end() == TABLE)
    };
    let before: usize = text.split_inclusive('\n').take_while(|line| !declares(line)).map(str::len).sum();
    (before < text.len()).then_some(before)
}

fn is(token: &Token<'_>, text: &str) -> bool {
    !token.is_quoted && token.value == text
}

/// The values of an `initial` list, whose opening bracket has been read. Lists may nest `depth` deeper.
fn values<'a>(tokens: &mut &'a [Token<'_>], depth: usize) -> Option<Vec<&'a str>> {
    let mut all = Vec::new();
    loop {
        let mut times = 1_usize;
        while let [open, count, close, next, ..] = tokens
            && is(open, "(")
            && is(close, ")")
            && !is(next, ",")
            && !is(next, ")")
        {
            (times, *tokens) = (times.checked_mul(count.value.parse().ok()?)?, &tokens[3..]);
        }
        let first = tokens.split_off_first()?;
        let item = if is(first, "(") { values(tokens, depth.checked_sub(1)?)? } else { vec![&*first.value] };
        if item.len().checked_mul(times)? > MOST_ENTRIES - all.len() || first.value.len() > LONGEST_TEXT {
            return None;
        }
        all.extend(item.repeat(times));
        let mut mark = tokens.split_off_first()?;
        if first.is_quoted && is(mark, "b") {
            mark = tokens.split_off_first()?;
        }
        if !is(mark, ",") {
            return is(mark, ")").then_some(all);
        }
    }
}

/// A message may run over several lines of the source.
fn on_one_line(message: &str) -> String {
    let lines: Vec<&str> = message.split('\n').collect();
    let trimmed = |(index, line): (usize, &&str)| {
        let line = if index > 0 { line.trim_start() } else { line };
        if index + 1 < lines.len() { line.trim_end() } else { line }.to_string()
    };
    lines.iter().enumerate().map(trimmed).collect::<Vec<_>>().join(" ")
}

/// `None` if this part of the text declares no table. A member that cannot be read gives a warning.
pub(super) fn error_table(text: &str, span: Span, faults: &mut Vec<Fault>) -> Option<Vec<Entry>> {
    let conventions = Conventions { breaks: "(),".into(), describes_statements: false, ..Conventions::default() };
    let tokens = lex_from(&text[..span.end], span.start, &conventions).tokens;
    let start = tokens.windows(2).position(|pair| pair[0].value.parse() == Ok(1) && is(&pair[1], TABLE))?;
    let declaration = tokens[start..].split(|token| is(token, ";")).next()?;
    let member = |name: &str, faults: &mut Vec<Fault>| {
        let at = declaration.windows(2).position(|pair| pair[0].value.parse() == Ok(2) && is(&pair[1], name))? + 1;
        let list = declaration[at..]
            .windows(2)
            .position(|pair| (is(&pair[0], "init") || is(&pair[0], "initial")) && is(&pair[1], "("));
        let found = list.and_then(|list| values(&mut &declaration[at + list + 2..], DEEPEST_LIST));
        let is_severity = |value: &&str| name != "severity" || value.parse().is_ok_and(|severity: u8| severity <= 4);
        if !found.as_ref().is_some_and(|values| values.iter().all(is_severity)) {
            let wanted = if name == "severity" { "numbers from 0 to 4" } else { "constants" };
            faults.push(Fault::warning(
                declaration[at].span.clone(),
                format!("this has no `init` list of {wanted}, so errors use the default in its place"),
            ));
        }
        found
    };
    let [severities, sources, longs, briefs] =
        ["severity", "Soutput_stmt", "message", "brief_message"].map(|name| member(name, faults).unwrap_or_default());
    let entry = |index: usize| Entry {
        severity: severities.get(index).and_then(|severity| severity.parse().ok()).filter(|&severity| severity <= 4),
        shows_source: sources.get(index) != Some(&"0"),
        long: longs.get(index).map(|message| on_one_line(message)),
        brief: briefs.get(index).map(|message| on_one_line(message)),
    };
    Some((0..severities.len().max(longs.len())).map(entry).collect())
}
