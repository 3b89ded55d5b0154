//! The predict sets and the table, as a textbook prints them.

use super::{Analysis, Row, columns, rows};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::symbol_sets::SymbolSets;
use crate::text::{self, row};

/// A table is made no wider than this many characters, unless one column is.
const WIDTH: usize = 120;
const GAP: usize = 2;

fn width(text: &str) -> usize {
    text.lines().map(|line| line.chars().count()).max().unwrap_or(0)
}

/// The grammar, with a name such as `block.2` for each bracket of EBNF that is too long to head a row.
pub fn with_short_names(grammar: &Grammar) -> Grammar {
    const LONGEST: usize = 14;
    let (mut short, mut counts) = (grammar.clone(), vec![0; grammar.entries.len()]);
    for helper in rows(grammar).filter(|&rule| width(grammar.name(rule)) > LONGEST) {
        if let Some(rule) = grammar.origin(helper).map(|origin| grammar[origin.production].left) {
            counts[rule.index()] += 1;
            short.entries[helper.index()].name = format!("{}.{}", grammar.name(rule), counts[rule.index()]);
        }
    }
    short
}

impl Analysis {
    pub(crate) fn show(&self, grammar: &Grammar) -> String {
        let table: Vec<(Symbol, Row)> = rows(grammar).map(|rule| (rule, self.row(grammar, rule))).collect();
        let short = with_short_names(grammar);
        let renamed = rows(grammar).filter(|&rule| short.name(rule) != grammar.name(rule));
        let key = text::columns(renamed.map(|rule| row(&[short.name(rule)], [grammar.name(rule)])), GAP);
        let key = if key.is_empty() { key } else { format!("\nShort names for the long brackets\n{key}") };
        SymbolSets::of(grammar).show(grammar) + &key + &self.predict_sets(&short) + &show_table(&short, &table)
    }

    fn predict_sets(&self, grammar: &Grammar) -> String {
        let line = |&number: &ProductionNumber| {
            let prediction = &self.predictions[number.index()];
            let terminals = columns(grammar).filter(|next| prediction.all.contains(next.index()));
            let source = match (prediction.first.is_clear(), prediction.is_nullable) {
                (_, false) => "FIRST",
                (true, true) => "FOLLOW",
                (false, true) => "FIRST and FOLLOW",
            };
            row(&[&number.to_string(), &grammar.show(number), source], [grammar.names(terminals)])
        };
        let lines = rows(grammar).flat_map(|rule| grammar.rule(rule)).map(line);
        let heading = row(&["", "production", "from"], ["chosen when the next terminal is"]);
        format!("\nPredict sets\n{}", text::columns(std::iter::once(heading).chain(lines), GAP))
    }
}

/// The cells hold whole productions if there is room. Otherwise they hold numbers, and the table may come in parts.
fn show_table(grammar: &Grammar, table: &[(Symbol, Row)]) -> String {
    let terminals: Vec<Symbol> = columns(grammar).collect();
    let has_conflict = table.iter().flat_map(|row| row.1.values()).any(|cell| cell.len() > 1);
    let note = if has_conflict { "; ! marks a conflict" } else { "" };
    // Each column takes at least three characters, so most large tables need not be tried.
    let whole = (terminals.len() * 3 < WIDTH).then(|| part(grammar, table, &terminals, |number| grammar.show(number)));
    if let Some(whole) = whole.filter(|whole| width(whole) <= WIDTH) {
        return format!("\nLL(1) table{note}\n{whole}");
    }
    let names = table.iter().map(|row| width(grammar.name(row.0))).max().unwrap_or(0);
    let number_width = grammar.numbers().len().to_string().len() + usize::from(has_conflict);
    let (mut parts, mut used) = (Vec::<Vec<Symbol>>::new(), WIDTH);
    for terminal in terminals {
        let needed = GAP + width(grammar.name(terminal)).max(number_width);
        match parts.last_mut().filter(|_| used + needed <= WIDTH) {
            Some(part) => part.push(terminal),
            None => {
                parts.push(vec![terminal]);
                used = GAP + names;
            }
        }
        used += needed;
    }
    let parts: Vec<String> = parts.iter().map(|each| part(grammar, table, each, |number| number.to_string())).collect();
    format!("\nLL(1) table, with the numbers of the productions{note}\n{}", parts.join("\n"))
}

/// Some of the columns. A row takes as many lines as its fullest cell has productions, and so none if it is empty.
fn part(
    grammar: &Grammar,
    table: &[(Symbol, Row)],
    terminals: &[Symbol],
    show: impl Fn(ProductionNumber) -> String,
) -> String {
    let mut lines = vec![row(&[""], terminals.iter().map(|&terminal| grammar.name(terminal)))];
    for (rule, cells) in table {
        let cells: Vec<&[_]> = terminals.iter().map(|next| cells.get(next).map_or(&[][..], Vec::as_slice)).collect();
        for line in 0..cells.iter().map(|cell| cell.len()).max().unwrap_or(0) {
            let entry = |cell: &&[ProductionNumber]| match cell.get(line) {
                Some(&number) => format!("{}{}", if cell.len() > 1 { "!" } else { "" }, show(number)),
                None => if line == 0 { "." } else { "" }.into(),
            };
            lines.push(row(&[if line == 0 { grammar.name(*rule) } else { "" }], cells.iter().map(entry)));
        }
    }
    text::columns(lines, GAP)
}
