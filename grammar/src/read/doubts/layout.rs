//! Rules and alternatives that seem to be divided by something other than a new line and a bar.

use super::Suspect;
use crate::fault::Fault;
use crate::read::bnf::ARROWS;
use crate::read::raw_grammar::{Alternative, Mention};

/// The first case of each kind.
pub(super) fn warnings(suspect: &Suspect<'_>) -> impl Iterator<Item = Fault> {
    [second_rule(suspect), double_bar(suspect), slash(suspect), line_for_each(suspect)].into_iter().flatten()
}

/// `S -> A; A -> a`, two lines that have run together, or an indented rule with another arrow.
fn second_rule(suspect: &Suspect<'_>) -> Option<Fault> {
    let after_name = suspect.text[suspect.rules.first()?[0].left.span.end..].trim_start();
    let arrow = ARROWS.into_iter().find(|arrow| after_name.starts_with(arrow))?;
    let found = suspect.alternatives().find_map(|alternative| {
        let symbols: Vec<&Mention> = alternative.symbols().collect();
        // `T -> T -> T` and `E -> fun x -> E` have the arrow as a terminal.
        let begins_rule = |before: &Mention, name: &Mention| {
            let is_capital = name.name.starts_with(char::is_uppercase);
            match suspect.is_bare_terminal(name) {
                true => is_capital || suspect.uses[&*name.name] > 1 && before.name.ends_with(';'),
                false => before.name.ends_with([',', ';']) || is_capital && name.name == alternative.left.name,
            }
        };
        symbols.windows(3).find_map(|three| {
            let is_rule = match three[2].name == arrow {
                true => begins_rule(three[0], three[1]),
                false => {
                    ARROWS.contains(&&*three[2].name)
                        && suspect.text[three[0].span.end..three[1].span.start].contains('\n')
                }
            };
            (is_rule && suspect.is_bare_terminal(three[2])).then_some(three[2])
        })
    })?;
    let cure = format!("begin each rule on a new line, with `{}` after its name, or else quote it", arrow.trim());
    Some(Fault::warning(found.span.clone(), format!("this `{}` is read as a terminal; {cure}", found.name)))
}

/// `B -> B || C`
fn double_bar(suspect: &Suspect<'_>) -> Option<Fault> {
    // An empty alternative's place is the bar before it.
    let mut bars = suspect.alternatives().filter(|each| each.right.is_empty()).map(|each| each.span.start);
    bars.find(|&at| suspect.text[at..].starts_with("||")).map(|at| super::double_bar(at..at + 2))
}

/// `A -> a A / b`. With no other way to choose, the grammar could have only one sentence.
fn slash(suspect: &Suspect<'_>) -> Option<Fault> {
    let has_choice = suspect.alternatives().count() > suspect.defined.len();
    let is_textbook = suspect.defined.iter().all(|name| super::names::is_capital_letter(name));
    let mut symbols = suspect.alternatives().flat_map(Alternative::symbols);
    let found = symbols.find(|each| each.name == "/" && suspect.is_bare_terminal(each));
    let message = "`/` is read as a terminal; alternatives are separated by `|`, or else quote it";
    found.filter(|_| is_textbook && !has_choice).map(|found| Fault::warning(found.span.clone(), message))
}

/// The standards of C and Java put a colon after the name, and then one alternative on each line.
fn line_for_each(suspect: &Suspect<'_>) -> Option<Fault> {
    suspect.rules.iter().find_map(|rule| {
        let [only] = rule else { return None };
        let symbols: Vec<&Mention> = only.symbols().collect();
        let between = |one: &Mention, next: &Mention| &suspect.text[one.span.end..next.span.start];
        let sign = between(&only.left, symbols.first()?);
        let second = symbols.windows(2).find(|two| between(two[0], two[1]).contains('\n') && two[1].name != ";")?[1];
        let message = "this line is read as more of the same alternative; begin it with `|` if it is another, or else join the lines";
        (sign.trim() == ":" && sign.contains('\n')).then(|| Fault::warning(second.span.clone(), message))
    })
}
