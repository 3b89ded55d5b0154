//! An LR table. The header of slr.mac gives the format.

use super::layout::{Layout, symbol};
use super::writer::decimal;
use emu_grammar::slr::{self, Target};

impl Layout<'_> {
    pub(super) fn pushdown(&mut self, table: &slr::Table) {
        let grammar = self.grammar;
        let state = |target| if target == Target::Error { "0".into() } else { format!("S{}", table.number(target)) };
        let first = state(Target::Read(0));
        self.preamble("SLR.", &[(table.error.map_or(first.clone(), |_| "RECOV".into()), "The first state")]);
        if let Some(error) = table.error {
            self.out.paragraph("Recovery from errors: 4, the first state and the symbol of `error`.");
            self.out.label("RECOV").words(&["4".into(), first, symbol(error)], "");
        }

        self.out.paragraph("Reduce states: 1, the default, the set, how many to pop, the left side and the action.");
        for (index, &slr::Reduce { production, set, default, .. }) in table.reduces.iter().enumerate() {
            let (set, pops) = (
                set.map_or("0".into(), |set| format!("F{set}")),
                decimal(grammar[production].right.len() as isize - 1),
            );
            let words =
                ["1".into(), state(default), set, pops, symbol(grammar[production].left), self.action_of(production)];
            self.out.label(state(Target::Reduce(index))).words(&words, &grammar.show(production));
        }
        self.out.paragraph("Read states: 0, the least symbol, how many there are, and where each leads.");
        for (index, slr::Read { row, before }) in table.reads.iter().enumerate() {
            let (least, most) =
                (row.first().map_or(0, |entry| entry.0.index()), row.last().map_or(0, |entry| entry.0.index()));
            let comment = before.map_or("The first".into(), |before| format!("After {}", grammar.name(before)));
            self.out.verbatim("\n", "\n");
            self.out
                .label(state(Target::Read(index)))
                .words(&["0".into(), decimal(least), decimal(most + 1 - least)], &comment);
            let mut next = least;
            for &(read, target) in row {
                self.out.zeros(read.index() - next);
                self.out.words(&[state(target)], &format!("  {}", grammar.name(read)));
                next = read.index() + 1;
            }
        }
        for (index, slr::Look { depth, cases, default }) in table.looks.iter().enumerate() {
            self.out.paragraph(&format!(
                "A look at symbol {} ahead: 2, the default, how many to look past, and the cases.",
                depth + 1
            ));
            self.out.label(state(Target::Look(index))).words(&["2".into(), state(*default), decimal(*depth)], "");
            cases
                .iter()
                .for_each(|&(ahead, target)| self.out.words(&[symbol(ahead), state(target)], grammar.name(ahead)));
            self.out.words(&["-1"], "");
        }
        self.out.paragraph("The exit, and the look-ahead sets.");
        self.out.label(state(Target::Exit)).words(&["3"], "");
        for (index, set) in table.sets.iter().enumerate() {
            let mut bits = vec![0_u16; grammar.terminals().len() / 16 + 1];
            set.iter().for_each(|terminal| bits[terminal.index() / 16] |= 0x8000 >> (terminal.index() % 16));
            let words: Vec<String> = bits.iter().map(|word| format!("{word:06o}")).collect();
            self.out.label(format!("F{index}")).words(&words, &grammar.names(set.iter().copied()));
        }
    }
}
