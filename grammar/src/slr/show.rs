//! What DeRemer's analyser prints and punches.

use super::action_table::is_small;
use super::lr1::Contexts;
use super::{Analysis, Need, Table, Target};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::sets::{Sets, members};
use crate::symbol_sets::SymbolSets;
use crate::text::{columns, row};

impl Analysis {
    /// In a large grammar, only the items that reduce are given their look-aheads.
    fn configuration_sets(&self, grammar: &Grammar) -> String {
        let look_aheads = Contexts::new(grammar, &Sets::of(grammar), &self.machine).of_items(grammar, &self.machine);
        let mut rows = Vec::new();
        for (state, look_aheads) in self.machine.states().zip(look_aheads) {
            for (index, (item, set)) in self.machine.set(state).items.iter().zip(look_aheads).enumerate() {
                let next =
                    item.next(grammar).and_then(|next| self.machine.moves(state).iter().find(|each| each.0 == next));
                let sequel = next.map_or(format!("#{}", item.production), |(_, target)| format!("to {target}"));
                let mut cells = vec![grammar.show_with_dot(item.production, Some(item.dot))];
                if item.production != ProductionNumber::GOAL && (next.is_none() || is_small(grammar)) {
                    let look_ahead = format!("[ {} ]", grammar.names(members(&set)));
                    if is_small(grammar) { cells.push(look_ahead) } else { cells[0] += &format!("  {look_ahead}") }
                }
                rows.push(row(&[&if index == 0 { state.to_string() } else { String::new() }, &sequel], cells));
            }
        }
        format!("\nConfiguration sets, with LALR(1) look-aheads in brackets\n{}", columns(rows, 2))
    }

    pub(crate) fn show(&self, grammar: &Grammar) -> String {
        let follow = grammar
            .nonterminals()
            .map(|symbol| vec![format!("F({})", grammar.name(symbol)), grammar.names(self.follow(symbol))]);
        let mut text = SymbolSets::of(grammar).show(grammar) + &self.configuration_sets(grammar);
        text += &format!("{}\nSimple 1-look-ahead sets\n{}", self.action_table(grammar), columns(follow, 2));
        if !self.needs.is_empty() {
            let need = |(state, need): (_, &Need)| vec![format!("{state}"), need.show(grammar)];
            text += &format!(
                "\nInadequate states, which must look ahead to choose what to do\n{}",
                columns(self.needs.iter().map(need), 2)
            );
        }
        text
    }

    /// The simple k-look-ahead sets of every inadequate state, for a person to read.
    pub fn show_look_ahead(&self, grammar: &Grammar, k: usize) -> String {
        const MOST_BYTES: usize = 1 << 20;
        let mut text = format!("\nSimple {k}-look-ahead sets of the inadequate states\n");
        for &state in self.needs.keys() {
            let Some(sets) = self.look_ahead_sets(grammar, state, k).filter(|_| text.len() < MOST_BYTES) else {
                return text + &format!("  from state {state} on, they are too large to list\n");
            };
            for (choice, strings) in sets {
                text += &format!("  state {state}, to {}:\n", choice.show(grammar));
                text.extend(strings.into_iter().map(|string| format!("    {}\n", grammar.names(string))));
            }
        }
        text
    }
}

impl Table {
    /// The arrays of Appendix III, each with its name. `READ_XITIONS_TABLE` is given by `after`.
    pub fn arrays(&self, grammar: &Grammar) -> Vec<(&'static str, Vec<isize>)> {
        let of_reduces = |field: &dyn Fn(&super::Reduce) -> usize| {
            self.reduces.iter().map(|reduce| field(reduce) as isize).collect::<Vec<_>>()
        };
        let error_token = grammar.symbols().len();
        let before =
            self.reduces.iter().map(|reduce| Some(reduce.before)).chain(self.reads.iter().map(|read| read.before));
        let before = before.chain(self.looks.iter().map(|_| None)).chain([Some(Symbol::END), None]);
        let bytes = |set: &Vec<Symbol>| {
            let mut bytes = vec![0; grammar.terminal_count.div_ceil(8)];
            set.iter().for_each(|symbol| bytes[symbol.index() / 8] |= 0x80 >> (symbol.index() % 8));
            bytes
        };
        vec![
            (
                "#_TO_POP",
                of_reduces(&|reduce| grammar[reduce.production].right.len())
                    .into_iter()
                    .map(|length| length - 1)
                    .collect(),
            ),
            ("SYM_TO_READ", of_reduces(&|reduce| grammar[reduce.production].left.index())),
            ("DEFAULT_XITION", of_reduces(&|reduce| self.number(reduce.default))),
            ("XLATION_RULE", of_reduces(&|reduce| reduce.production.index())),
            ("SYM_BEFORE", before.map(|symbol| symbol.map_or(error_token, Symbol::index) as isize).collect()),
            ("LOOK_AHEAD_TABLE", self.sets.iter().flat_map(bytes).collect()),
        ]
    }

    pub(crate) fn show(&self, grammar: &Grammar) -> String {
        let joined = |values: Vec<isize>| values.iter().map(isize::to_string).collect::<Vec<_>>().join(" ");
        let mut arrays: Vec<_> =
            self.arrays(grammar).into_iter().map(|(name, values)| row(&[name], [joined(values)])).collect();
        if self.sets.len() > grammar.nonterminals().len() || !self.looks.is_empty() {
            arrays.push(row(
                &["LOOK_AHEAD_ROW"],
                [joined(self.reduces.iter().map(|reduce| reduce.set.map_or(-1, |set| set as isize)).collect())],
            ));
        }
        let name = |symbol| if symbol == Symbol::END { "_|_" } else { grammar.name(symbol) };
        let vocabulary: Vec<String> = grammar.symbols().map(|symbol| format!("{symbol} {}", name(symbol))).collect();
        let read = |index| {
            row(
                &[&self.number(Target::Read(index)).to_string()],
                grammar.symbols().map(|symbol| self.number(self.after(index, symbol))),
            )
        };
        let matrix = std::iter::once(row(&[""], grammar.symbols())).chain((0..self.reads.len()).map(read));
        let [start, exit, error] = [Target::Read(0), Target::Exit, Target::Error].map(|target| self.number(target));
        let mut text = format!("\nVocabulary\n{}", columns(vocabulary.chunks(6).map(<[String]>::to_vec), 3));
        text += &format!(
            "\nTables: the start is {start}, the exit {exit} and the error state {error}\n{}",
            columns(arrays, 2)
        );
        text += &format!("\nREAD_XITIONS_TABLE\n{}", columns(matrix, 1));
        if !self.looks.is_empty() {
            let look = |(index, look): (usize, &super::Look)| {
                let cases = look
                    .cases
                    .iter()
                    .map(|&(symbol, target)| format!("{} to {},", grammar.name(symbol), self.number(target)));
                let cases = cases.chain([format!("else to {}", self.number(look.default))]).collect::<Vec<_>>();
                vec![
                    self.number(Target::Look(index)).to_string(),
                    format!("symbol {} ahead:", look.depth + 1),
                    cases.join(" "),
                ]
            };
            text += &format!("\nStates that look further\n{}", columns(self.looks.iter().enumerate().map(look), 2));
        }
        text + &self.statistics(grammar)
    }

    /// By the formulas of Appendix II, in which every entry is a byte.
    fn statistics(&self, grammar: &Grammar) -> String {
        let (productions, symbols) = (grammar.productions.len(), grammar.symbols().len());
        let right_sides: usize = grammar.productions.iter().map(|production| production.right.len()).sum();
        let (reduces, reads) = (self.reduces.len(), self.reads.len());
        let space = [4 * reduces, grammar.terminal_count.div_ceil(8) * self.sets.len(), reads * (symbols + 1)];
        let mean = 100 * right_sides / productions;
        [
            "\nStatistics, counted as in 1970".into(),
            format!(
                "{} terminals, {} nonterminals, {} productions",
                grammar.terminal_count,
                grammar.nonterminals().len(),
                productions - 1
            ),
            format!(
                "{} bytes of productions, mean right side {}.{:02}",
                productions / 4 + right_sides + 6 * productions + 4,
                mean / 100,
                mean % 100
            ),
            format!("{reduces} look-ahead-reduce states + {reads} read states = {}", reduces + reads),
            format!("{} + {} + {} = {} bytes of tables\n", space[0], space[1], space[2], space.iter().sum::<usize>()),
        ]
        .join("\n  ")
    }
}
