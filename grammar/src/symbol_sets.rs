//! Nullable, FIRST and FOLLOW, as a course shows them.

use crate::grammar::{Grammar, Symbol};
use crate::sets::{Bits, Sets, members, transitive_closure};
use crate::text::{columns, row};

/// The sets of one nonterminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NonterminalSets {
    /// Whose they are.
    pub symbol: Symbol,
    /// Whether it can derive the empty text.
    pub is_nullable: bool,
    /// The terminals that can begin it.
    pub first: Vec<Symbol>,
    /// The terminals that can come straight after it, and last the pad if it can end a text.
    pub follow: Vec<Symbol>,
}

/// The sets of each nonterminal that a grammar's writer named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymbolSets(pub Vec<NonterminalSets>);

impl SymbolSets {
    /// They are those of the grammar as it was written, with the rules that the tables leave out.
    pub fn of(grammar: &Grammar) -> SymbolSets {
        let mut whole = grammar.clone();
        whole.entries.iter_mut().for_each(|entry| entry.rule.clear());
        grammar.numbers().for_each(|number| whole.entries[grammar[number].left.index()].rule.push(number));
        let sets = Sets::of(&whole);
        // A rule that cannot be reached puts nothing after anything.
        let steps = whole.useful_productions().flat_map(|(_, it)| it.right.iter().map(|&symbol| (it.left, symbol)));
        let reached = transitive_closure(&whole, steps).swap_remove(whole.start().index());
        let start = whole.start().index();
        reached.zeroes().filter(|&symbol| symbol != start).for_each(|symbol| whole.entries[symbol].rule.clear());
        let follow = sets.follow(&whole);
        let listed = |bits: &Bits| {
            let mut terminals: Vec<Symbol> = members(bits).collect();
            terminals.sort_by_key(|&terminal| terminal == Symbol::END);
            terminals
        };
        let of = |symbol: Symbol| NonterminalSets {
            symbol,
            is_nullable: sets.is_nullable(symbol),
            first: listed(&sets.first[symbol.index()]),
            follow: listed(&follow[symbol.index()]),
        };
        SymbolSets(grammar.written_nonterminals().filter(|&symbol| !grammar.entry(symbol).is_marker).map(of).collect())
    }

    /// A table with a heading, for a person to read.
    pub fn show(&self, grammar: &Grammar) -> String {
        /// A wider column of FIRST sets would push FOLLOW off the screen.
        const WIDEST: usize = 50;
        let names = |symbols: &[Symbol]| grammar.names(symbols.iter().copied());
        let cells = |sets: &NonterminalSets| {
            let nullable = if sets.is_nullable { "yes" } else { "no" };
            [grammar.name(sets.symbol).into(), nullable.into(), names(&sets.first), names(&sets.follow)]
        };
        let all: Vec<[String; 4]> = self.0.iter().map(cells).collect();
        let rows: Vec<Vec<String>> = if all.iter().all(|cells| cells[2].chars().count() <= WIDEST) {
            std::iter::once(row(&[""], ["nullable", "FIRST", "FOLLOW"])).chain(all.into_iter().map(Vec::from)).collect()
        } else {
            let lines = |[name, nullable, first, follow]: [String; 4]| {
                [row(&[&name, "nullable"], [nullable]), row(&["", "FIRST"], [first]), row(&["", "FOLLOW"], [follow])]
            };
            all.into_iter().flat_map(lines).collect()
        };
        format!("\nNullable, FIRST and FOLLOW; ⊣ is the end of the text\n{}", columns(rows, 3))
    }
}
