//! The ACTION and GOTO table of today's textbooks, with LALR(1) look-aheads.

use super::Analysis;
use super::parser::Node;
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::text::{columns, row};

/// With more symbols than this, a row would not fit on any screen, and each state's entries are listed instead.
const MOST_COLUMNS: usize = 40;

pub(super) fn is_small(grammar: &Grammar) -> bool {
    grammar.symbols().len() <= MOST_COLUMNS
}

impl Node {
    /// Its entries, by symbol. The choices of a conflict are in the order in which yacc prefers them.
    fn entries(&self, grammar: &Grammar) -> Vec<String> {
        let mut cells = vec![String::new(); grammar.symbols().len()];
        let mut add = |index: usize, entry: &str| {
            let cell: &mut String = &mut cells[index];
            cell.extend([if cell.is_empty() { "" } else { "/" }, entry]);
        };
        self.forbidden.iter().for_each(|symbol| add(symbol.index(), "err"));
        for &(symbol, target) in &self.moves {
            match symbol {
                Symbol::END => add(0, "acc"),
                _ if grammar.is_terminal(symbol) => add(symbol.index(), &format!("s{target}")),
                _ => add(symbol.index(), &target.to_string()),
            }
        }
        for (number, set) in &self.reductions {
            let entry = format!("r{number}");
            set.ones().for_each(|terminal| add(terminal, &entry));
        }
        cells
    }
}

impl Analysis {
    /// The states that only read the left pad, and that the right pad leads to, have no row: the parser starts
    /// after the one, and accepts in place of going to the other.
    pub(super) fn action_table(&self, grammar: &Grammar) -> String {
        let is_exit = |node: &Node| node.reductions.iter().any(|each| each.0 == ProductionNumber::GOAL);
        let nodes = self.with_precedences.0.iter().skip(1).filter(|node| !is_exit(node));
        let terminals = || grammar.terminals().chain([Symbol::END]);
        let rows = if is_small(grammar) {
            let line = |head: &str, cell: &dyn Fn(Symbol) -> String| {
                row(&[head, "|"], terminals().map(cell).chain(["|".into()]).chain(grammar.nonterminals().map(cell)))
            };
            let of_node = |node: &Node| {
                let cells = node.entries(grammar);
                line(&node.core.to_string(), &|symbol| cells[symbol.index()].clone())
            };
            std::iter::once(line("state", &|symbol| grammar.name(symbol).into())).chain(nodes.map(of_node)).collect()
        } else {
            nodes.flat_map(|node| listed(grammar, node)).collect::<Vec<_>>()
        };
        let mut key = "  The parser starts in state 1. sN shifts and goes to state N, rN reduces by production N, acc \
                       accepts,\n  and a bare number is the state after a nonterminal. No entry means an error.\n"
            .to_string();
        for (applies, line) in [
            (self.uses_precedence, "The declared precedences are applied; err is an error that %nonassoc asks for."),
            (self.settlement.is_some(), "Of choices that are joined by /, yacc takes the first."),
            (self.settlement.is_none() && !self.remaining.is_none(), "Choices that are joined by / are a conflict."),
        ] {
            key.extend(applies.then(|| format!("  {line}\n")));
        }
        format!("\nACTION and GOTO, with LALR(1) look-aheads\n{}{key}", columns(rows, 2))
    }
}

/// A line for each different entry of a state, with the symbols that have it.
fn listed(grammar: &Grammar, node: &Node) -> Vec<Vec<String>> {
    let cells = node.entries(grammar);
    let mut symbols: Vec<Symbol> = grammar.symbols().filter(|symbol| !cells[symbol.index()].is_empty()).collect();
    let entry = |symbol: &Symbol| (!grammar.is_terminal(*symbol), &cells[symbol.index()]);
    symbols.sort_by_key(entry);
    let lines = symbols.chunk_by(|one, other| entry(one) == entry(other)).enumerate().map(|(index, same)| {
        let state = if index == 0 { node.core.to_string() } else { String::new() };
        vec![state, entry(&same[0]).1.clone(), format!("on {}", grammar.names(same.iter().copied()))]
    });
    lines.collect()
}
