//! A simple precedence table. The header of prec.mac gives the format.

use super::layout::{Layout, NO_ACTION, symbol};
use super::writer::decimal;
use emu_grammar::precedence::{self, Relation};

impl Layout<'_> {
    pub(super) fn precedence(&mut self, table: &precedence::Table) {
        let repaired = &table.grammar;
        self.preamble(
            "PREC.",
            &[(symbol(repaired.start()), "The start symbol"), ("MATRX".into(), ""), ("KEY".into(), "")],
        );
        let labels = |letter: char| repaired.symbols().map(|each| format!("{letter}{each}")).collect::<Vec<_>>();

        self.out.paragraph("The matrix: L is <, E is = and G is >.");
        self.out.label("MATRX").words(&labels('M'), "");
        for (left, label) in repaired.symbols().zip(labels('M')) {
            let letter = |right| match table.relations.only(left, right) {
                Some(Relation::Less) => b'L',
                Some(Relation::Equal) => b'E',
                Some(Relation::Greater) => b'G',
                None => b'.',
            };
            self.out.label(label).text(&repaired.symbols().map(letter).collect::<Vec<_>>(), repaired.name(left));
        }
        self.out.paragraph("KEY and PRTB: the rest of a right side, minus its number, its left side and its action.");
        self.out.label("KEY").words(&labels('P'), "");
        for (numbers, label) in table.by_first.iter().zip(labels('P')) {
            self.out.label(label);
            for &number in numbers {
                let action = if table.is_written(number) { self.action_of(number) } else { NO_ACTION.into() };
                let rest = repaired[number].right[1..].iter().copied().map(symbol);
                let words: Vec<String> =
                    rest.chain([decimal(-(number.index() as isize)), symbol(repaired[number].left), action]).collect();
                self.out.words(&words, &repaired.show(number));
            }
            self.out.words(&["0"], "");
        }
    }
}
