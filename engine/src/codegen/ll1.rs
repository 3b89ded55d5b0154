//! An LL(1) table as assembly language. The header of ll1.mac gives its format.

use super::layout::{Layout, symbol};
use super::writer::decimal;
use emu_grammar::Symbol;
use emu_grammar::ll1::{self, Goal};

impl Layout<'_> {
    pub(super) fn predictive(&mut self, table: &ll1::Table) {
        let grammar = self.grammar;
        let own = [
            (symbol(grammar.start()), "The start symbol"),
            (decimal(grammar.terminals().len() + 1), "The first nonterminal"),
            ("LLROW".into(), "The rows"),
            ("LLACT".into(), "The actions"),
        ];
        self.preamble("LL1.", &own);

        let row = |rule: Symbol| if table.row(rule).is_empty() { "0".into() } else { format!("N{rule}") };
        self.out.paragraph("The row of each nonterminal, and each action.");
        self.out.label("LLROW").words(&grammar.nonterminals().map(row).collect::<Vec<_>>(), "");
        let actions: Vec<String> = grammar.actions().map(|action| self.action(action.0)).chain(["0".into()]).collect();
        self.out.label("LLACT").words(&actions, "");

        self.out.paragraph("The rows: the least terminal, how many there are, and the production for each.");
        for rule in ll1::rows(grammar) {
            let cells = table.row(rule);
            let [least, most] = [cells.first(), cells.last()].map(|cell| cell.map_or(0, |cell| cell.0.index()));
            self.out.label(row(rule)).words(&[decimal(least), decimal(most + 1 - least)], grammar.name(rule));
            let mut next = least;
            for &(terminal, number) in cells {
                self.out.zeros(terminal.index() - next);
                self.out.words(&[format!("P{number}")], &format!("  {}", grammar.name(terminal)));
                next = terminal.index() + 1;
            }
        }

        self.out.paragraph("The productions: the number, the right side backwards, and a 0.");
        let word = |goal: Goal| match goal {
            Goal::Symbol(each) => symbol(each),
            Goal::Action(action) => decimal(-1 - action.index() as isize),
        };
        for number in table.productions() {
            let right = ll1::goals(grammar, number).into_iter().rev().map(word);
            let words: Vec<String> = [decimal(number.index())].into_iter().chain(right).chain(["0".into()]).collect();
            self.out.label(format!("P{number}")).words(&words, &grammar.show(number));
        }
    }
}
