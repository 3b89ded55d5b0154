//! Terminals that look like nonterminals. A name with no angle brackets needs no rule, so a slip in one is no error.

use super::{MOST_WARNINGS, Suspect};
use crate::fault::Fault;
use crate::read::raw_grammar::{Alternative, Mention};
use rustc_hash::FxHashSet;

/// A shorter word is within one letter of too many others.
const SHORTEST_MISSPELT: usize = 4;
/// More capitals than this are the letters of a language.
const MOST_FORGOTTEN: usize = 2;

/// `A`, `E'` or `S1`, as textbooks name their nonterminals.
pub(super) fn is_capital_letter(name: &str) -> bool {
    name.strip_prefix(char::is_uppercase).is_some_and(|rest| rest.chars().all(|each| each == '\'' || each.is_numeric()))
}

/// `E'`, where `E` has a rule.
pub(super) fn is_primed_rule(suspect: &Suspect<'_>, name: &str) -> bool {
    name.ends_with('\'') && suspect.has_rule(name.trim_end_matches('\''))
}

/// `C` where each rule's name is a capital, and `trem` where there is a rule `term`.
pub(super) fn without_rules(suspect: &Suspect<'_>) -> Vec<Fault> {
    let capitals = suspect.uses.keys().filter(|name| is_capital_letter(name)).count();
    let are_rules_capitals = capitals <= MOST_FORGOTTEN && suspect.defined.iter().all(|name| is_capital_letter(name));
    let warning = |Mention { name, span, .. }: &Mention| {
        // `E1` is warned of as `E` and `1`.
        let is_numbered = name.ends_with(char::is_numeric) && suspect.has_rule(name.trim_end_matches(char::is_numeric));
        let cure = match are_rules_capitals && is_capital_letter(name) && !is_numbered || is_primed_rule(suspect, name)
        {
            true => "give it a rule".into(),
            false => format!("write `{}` if you meant that", misspelt_rule(suspect, name)?),
        };
        let message = format!("`{name}` has no rule, so it is read as a terminal; {cure}, or else quote it");
        Some(Fault::warning(span.clone(), message))
    };
    let mut seen = FxHashSet::default();
    let terminals = suspect.alternatives().flat_map(Alternative::symbols).filter(|each| suspect.is_bare_terminal(each));
    terminals.filter(|each| seen.insert(&each.name)).filter_map(warning).take(MOST_WARNINGS).collect()
}

/// The rule whose name is one slip away from a terminal that is written only once.
fn misspelt_rule<'a>(suspect: &Suspect<'a>, name: &str) -> Option<&'a str> {
    let is_word = name.chars().all(|each| each.is_alphabetic() || "_-'".contains(each));
    if suspect.uses[name] > 1 || name.len() < SHORTEST_MISSPELT || !is_word || !name.contains(char::is_lowercase) {
        return None;
    }
    let is_near = |rule: &str| {
        rule.len() >= SHORTEST_MISSPELT
            && rule.len().abs_diff(name.len()) < 2
            // `Type -> ...` may well stand beside the keyword `type`, and `cases` beside `case`.
            && rule.chars().next() == name.chars().next()
            && rule.strip_suffix('s') != Some(name)
            && strsim::osa_distance(rule, name) == 1
    };
    let rule = suspect.rules.iter().map(|rule| &*rule[0].left.name).find(|rule| is_near(rule))?;
    let mut own = suspect.alternatives().filter(|each| each.left.name == rule);
    // In `name -> named`, the terminal is what the rule is named after.
    let is_its_keyword = own.any(|each| each.symbols().map(|each| &*each.name).eq([name]));
    (!is_its_keyword).then_some(rule)
}
