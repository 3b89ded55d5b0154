//! Brackets, stars and actions that look like EBNF's.

use super::Suspect;
use crate::fault::{Fault, Span};
use crate::read::raw_grammar::{Alternative, Kind, Mention, Piece};
use crate::scanner::Class;
use rustc_hash::FxHashSet;

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];
/// A terminal that begins what is repeated or optional in a list, a sum or a statement.
const SEPARATORS: &str = ",;+-*/=:.";

/// A symbol, or a bracket that was written against one.
#[derive(Clone)]
struct Unit<'a> {
    text: &'a str,
    span: Span,
    is_quoted: bool,
    /// It is a rule or a class.
    is_name: bool,
}

impl Unit<'_> {
    fn is(&self, mark: char) -> bool {
        !self.is_quoted && self.text.len() == 1 && self.text.starts_with(mark)
    }
}

struct Checker<'a, 's> {
    suspect: &'s Suspect<'a>,
    /// The rules that are lists, which a writer of EBNF would have made with braces.
    lists: FxHashSet<&'a str>,
    /// Those, and the ones that have any operator between their items.
    sums: FxHashSet<&'a str>,
    quoted: FxHashSet<&'a str>,
    quotes_terminals: bool,
    /// The opening brackets that some rule leaves unpaired, as EBNF never could.
    unpaired: Vec<char>,
    /// The writer has other ways to make an option, or plainly has subscripts.
    needs_no_options: bool,
}

/// One warning, at the first place that looks like EBNF.
pub(super) fn warning(suspect: &Suspect<'_>) -> Option<Fault> {
    let (lists, sums) = (made_by_recursion(suspect, &[",", ";"]), made_by_recursion(suspect, &[]));
    let quoted = suspect.alternatives().flat_map(Alternative::symbols).filter(|each| each.kind == Kind::Quoted);
    let quoted = quoted.map(|each| &*each.name).collect();
    let unpaired = BRACKETS.into_iter().filter(|&pair| is_unpaired(suspect, pair)).map(|pair| pair.0).collect();
    let needs_no_options = suspect.alternatives().any(|each| {
        let mut names = each.symbols().map(|each| &*each.name).filter(|name| !name.is_empty());
        names.next().is_none_or(|first| first == each.left.name && names.next() == Some("["))
    });
    let checker = Checker {
        needs_no_options,
        unpaired,
        suspect,
        lists,
        sums,
        quotes_terminals: quotes_terminals(suspect, &quoted),
        quoted,
    };
    let (span, problem) = suspect.rules.iter().find_map(|rule| checker.action(rule).or_else(|| checker.marks(rule)))?;
    let cure = "begin the file with `%form ebnf` if it is EBNF, or with `%form bnf` if it is not";
    Some(Fault::warning(span, format!("{problem}; {cure}")))
}

/// The rules that can be empty or that repeat an item by using themselves, and those that end in one of these. If
/// `separators` are given, nothing else may come between the items.
fn made_by_recursion<'a>(suspect: &Suspect<'a>, separators: &[&str]) -> FxHashSet<&'a str> {
    let repeats = |each: &&Alternative| {
        let symbols: Vec<&str> = each.symbols().map(|each| &*each.name).filter(|name| !name.is_empty()).collect();
        let own = &*each.left.name;
        match symbols[..] {
            [] => true,
            [first, ..] if separators.is_empty() && first == own => true,
            [first, last] => first == own || last == own,
            [first, between, last] => {
                (first == own || last == own) && (separators.is_empty() || separators.contains(&between) || last == ";")
            }
            _ => false,
        }
    };
    let mut found: FxHashSet<&str> = suspect.alternatives().filter(repeats).map(|each| &*each.left.name).collect();
    for _ in 0..3 {
        let ends_in_one = |each: &&Alternative| each.symbols().last().is_some_and(|last| found.contains(&*last.name));
        let only_alternatives = suspect.rules.iter().filter(|rule| rule.len() == 1).map(|rule| &rule[0]);
        let more: Vec<&str> = only_alternatives.filter(ends_in_one).map(|each| &*each.left.name).collect();
        found.extend(more);
    }
    found
}

fn is_unpaired(suspect: &Suspect<'_>, (open, close): (char, char)) -> bool {
    let count = |rule: &[Alternative], mark: char| -> usize {
        let terminals = rule.iter().flat_map(Alternative::symbols).filter(|each| suspect.is_bare_terminal(each));
        terminals.map(|each| each.name.matches(mark).count()).sum()
    };
    suspect.rules.iter().any(|rule| count(rule, open) != count(rule, close))
}

/// Whether the only terminals without quotes are those that EBNF has as notation.
fn quotes_terminals(suspect: &Suspect<'_>, quoted: &FxHashSet<&str>) -> bool {
    quoted.iter().any(|each| each.contains(|each: char| !"|#<'\" ".contains(each)))
        && suspect
            .uses
            .keys()
            .all(|name| name.chars().all(|each| "()[]{}*+?;.".contains(each)) || name.contains(['"', '\'']))
}

impl<'a> Checker<'a, '_> {
    /// `{item}`, where `item` is a symbol.
    fn action(&self, rule: &[Alternative]) -> Option<(Span, String)> {
        rule.iter().flat_map(|each| &each.right).find_map(|piece| {
            let Piece::Action(Some(name), span) = piece else { return None };
            let is_small = !name.contains(char::is_uppercase);
            let is_class = is_small && Class::named(&format!("<{name}>")).is_some();
            let what = match self.suspect.has_rule(name) {
                true => "a rule",
                false => (is_class || is_small && self.suspect.uses.contains_key(&**name)).then_some("a terminal")?,
            };
            Some((span.clone(), format!("`{{{name}}}` is read as an action, though `{name}` is {what}")))
        })
    }

    fn units(&self, alternative: &'a Alternative) -> Vec<Unit<'a>> {
        let mut units = Vec::new();
        for mention @ Mention { name, span, kind } in alternative.symbols() {
            if !self.suspect.is_bare_terminal(mention) {
                let is_quoted = *kind == Kind::Quoted;
                units.push(Unit { text: name, span: span.clone(), is_quoted, is_name: !is_quoted });
                continue;
            }
            let mut at = 0;
            while let Some(first) = name[at..].chars().next() {
                let word = name[at..].find(|each: char| "()[]{}*+?".contains(each)).unwrap_or(name.len() - at);
                let text = &name[at..at + word.max(first.len_utf8())];
                let span = span.start + at..span.start + at + text.len();
                units.push(Unit { text, span, is_quoted: false, is_name: self.suspect.defined.contains(text) });
                at += text.len();
            }
        }
        units
    }

    fn marks(&self, rule: &'a [Alternative]) -> Option<(Span, String)> {
        let alternatives: Vec<Vec<Unit<'_>>> = rule.iter().map(|each| self.units(each)).collect();
        let found = alternatives.iter().enumerate().find_map(|(index, units)| {
            (0..units.len()).find_map(|at| {
                let pair = BRACKETS.into_iter().find(|pair| units[at].is(pair.0));
                match pair {
                    Some(pair) => self
                        .is_ebnf_bracket(&alternatives, index, at, pair)
                        .then(|| (&units[at], format!("`{}` and `{}` are read as terminals", pair.0, pair.1))),
                    None => self
                        .is_postfix(units, at)
                        .then(|| (&units[at], format!("this `{}` is read as a terminal", units[at].text))),
                }
            })
        });
        found.map(|(unit, problem)| (unit.span.clone(), problem))
    }

    /// A `*`, `+` or `?` that touches the symbol before it and not the one after, or that can be no infix operator.
    fn is_postfix(&self, units: &[Unit<'_>], at: usize) -> bool {
        let Some(before) =
            at.checked_sub(1).map(|before| &units[before]).filter(|_| "*+?".chars().any(|mark| units[at].is(mark)))
        else {
            return false;
        };
        let is_closer = |unit: &Unit<'_>| BRACKETS.iter().any(|pair| unit.is(pair.1));
        let after = units.get(at + 1).filter(|after| !is_closer(after));
        let touches_before = before.span.end == units[at].span.start;
        let touches_after = after.is_some_and(|after| after.span.start == units[at].span.end);
        let is_word = before.text.ends_with(|last: char| last.is_alphanumeric() || "\"'".contains(last));
        // `E -> E*` is how a grammar for regular expressions or pointers has its star.
        let is_own = at == 1 && after.is_none() && self.is_left_recursive(units);
        let is_operand = before.is_name || before.is_quoted || is_closer(before) || is_word;
        !touches_after
            && !is_own
            && is_operand
            && (touches_before || after.is_none() && (before.is(')') || self.quotes_terminals))
    }

    fn is_left_recursive(&self, units: &[Unit<'_>]) -> bool {
        let alternatives = &self.suspect.rules
            [self.suspect.rules.partition_point(|rule| rule[0].left.span.start < units[0].span.start) - 1];
        alternatives[0].left.name == units[0].text
    }

    fn is_ebnf_bracket(
        &self,
        alternatives: &[Vec<Unit<'_>>],
        index: usize,
        at: usize,
        (open, close): (char, char),
    ) -> bool {
        let units = &alternatives[index];
        // Where a bracket is closed, given how many are open.
        let closer = |units: &[Unit<'_>]| {
            let mut depth = 1;
            units.iter().position(|unit| {
                depth += i32::from(unit.is(open)) - i32::from(unit.is(close));
                depth == 0
            })
        };
        let Some(length) = closer(&units[at + 1..]) else {
            // `( a | b )`, but not `( a ] | [ a )`.
            let closes = |later: &Vec<Unit<'_>>| {
                closer(later)
                    .is_some_and(|end| end > 0 && !BRACKETS.iter().any(|pair| pair.0 != open && later[0].is(pair.0)))
            };
            return !self.unpaired.contains(&open)
                && at + 1 < units.len()
                && alternatives[index + 1..].iter().take(100).any(closes);
        };
        let (before, inside, after) = (&units[..at], &units[at + 1..=at + length], &units[at + length + 2..]);
        let Some(first) = inside.first() else { return false };
        if self.quoted.contains(&*open.to_string()) || open != '(' && self.quotes_terminals {
            return true;
        }
        let has_sibling = |start: &[Unit<'_>], end: &[Unit<'_>]| {
            let is_same = |other: &Vec<Unit<'_>>| {
                other.len() == start.len() + end.len()
                    && start.iter().chain(end).zip(other).all(|(one, other)| one.text == other.text)
            };
            alternatives.iter().take(100).any(is_same)
        };
        let is_range =
            open == '[' && inside.len() == 1 && first.text.len() > 2 && first.text.contains('-') && !first.is_name;
        let is_separated =
            !first.is_name && (SEPARATORS.contains(first.text) || first.text == "else" || first.text == "ELSE");
        let is_whole = before.is_empty() && after.is_empty();
        // The writer has listed the case without the brackets, or with nothing in them.
        let is_listed = has_sibling(before, after) || has_sibling(&units[..=at], &units[at + length + 1..]);
        let lists = if open == '{' { &self.lists } else { &self.sums };
        let holds_list = inside.iter().any(|unit| unit.is_name && lists.contains(unit.text));
        let writes_out_lists = !self.sums.is_empty();
        let is_nested = |outer: Option<&Unit<'_>>| outer.is_some_and(|outer| outer.is('(') || outer.is('['));
        match open {
            '(' => false,
            _ if is_range || is_separated => true,
            _ if is_listed && !is_whole
                || is_whole
                    && alternatives.len() > 1
                    && inside.iter().any(|unit| unit.is_name)
                    && (open == '[' || holds_list || inside.len() > 1 || !writes_out_lists) =>
            {
                false
            }
            '{' => {
                let is_record = is_whole && inside.len() > 2 && !inside[inside.len() - 1].is(';');
                !(holds_list || is_record || writes_out_lists && is_listed)
            }
            _ if is_whole => inside.len() < 3 && !holds_list,
            _ => {
                // `[ x , y ]` is more often a pair than an option, and `= [ x ]` is a value.
                let is_last = after.iter().all(|unit| unit.is(';'))
                    && !inside.iter().any(|unit| unit.is(','))
                    && !before.last().is_some_and(|unit| unit.text.ends_with('='));
                !writes_out_lists
                    || is_last && !self.needs_no_options && !has_sibling(&before[..before.len().min(1)], &[])
                    || before.is_empty() && !holds_list
                    || is_nested(before.last()) && after.first().is_some_and(|next| next.is(')'))
            }
        }
    }
}
