//! What SIMPLE's syntax analyser prints (section 3.4).

use super::{Analysis, Relations, Side, Table};
use crate::grammar::{Grammar, Symbol};
use crate::text::{columns, row};

fn sets_and_matrix(grammar: &Grammar, relations: &Relations) -> String {
    let sets = grammar.nonterminals().flat_map(|symbol| {
        [
            row(&[grammar.name(symbol), "left"], [grammar.names(relations.left_set(symbol))]),
            row(&["", "right"], [grammar.names(relations.right_set(symbol))]),
        ]
    });
    let line = |left: Symbol| {
        let signs = grammar
            .symbols()
            .map(|right| Some(relations.signs(left, right)).filter(|signs| !signs.is_empty()).unwrap_or(".".into()));
        row(&[&left.to_string(), if left == Symbol::END { "⊢" } else { grammar.name(left) }], signs)
    };
    let matrix = std::iter::once(row(&["", ""], grammar.symbols())).chain(grammar.symbols().map(line));
    format!("\nLeft and right sets\n{}\nPrecedence matrix\n{}", columns(sets, 2), columns(matrix, 1))
}

impl Analysis {
    pub(crate) fn show(&self, grammar: &Grammar) -> String {
        let (mut text, repaired) = (sets_and_matrix(grammar, &self.relations), &self.repaired);
        if self.expansions.is_empty() {
            return text;
        }
        let expansions = self.expansions.iter().map(|each| {
            row(
                &[if each.side == Side::Left { "LRE" } else { "RRE" }, repaired.name(each.old), "gives"],
                [repaired.name(each.new)],
            )
        });
        text += &format!("\nRepair\n{}", columns(expansions, 1));
        text.extend(
            self.folded
                .iter()
                .map(|&number| format!("  production {number} now uses a new symbol: {}\n", repaired.show(number))),
        );
        format!(
            "{text}\nProductions after repair\n{}{}",
            repaired.listing(),
            sets_and_matrix(repaired, &Relations::of(repaired))
        )
    }
}

impl Table {
    /// KEY and PRTB. A production with no semantics has its number raised by the number of productions.
    pub fn key_and_prtb(&self) -> (Vec<usize>, Vec<isize>) {
        let (mut key, mut prtb) = (Vec::new(), Vec::new());
        for numbers in &self.by_first {
            key.push(prtb.len());
            for &number in numbers {
                let production = &self.grammar[number];
                let raised = number.index() + if production.is_silent { self.grammar.numbers().len() } else { 0 };
                prtb.extend(production.right[1..].iter().map(|symbol| symbol.index() as isize));
                prtb.extend([-(raised as isize), production.left.index() as isize]);
            }
            prtb.push(0);
        }
        (key, prtb)
    }

    pub(crate) fn show(&self) -> String {
        let (key, prtb) = self.key_and_prtb();
        let line = |symbol: Symbol| {
            let (from, to) = (key[symbol.index()], key.get(symbol.index() + 1).copied().unwrap_or(prtb.len()));
            let entries: Vec<String> = prtb[from..to].iter().map(isize::to_string).collect();
            row(&[&symbol.to_string(), self.grammar.name(symbol), &from.to_string()], [entries.join(" ")])
        };
        let rows = std::iter::once(row(&["", "symbol", "KEY"], ["PRTB"])).chain(self.grammar.symbols().map(line));
        format!("\nKEY and PRTB\n{}", columns(rows, 2))
    }
}
