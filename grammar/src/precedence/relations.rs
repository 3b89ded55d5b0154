//! The left and right sets and the three relations of section 3.1.

use crate::examples::{Conflict, Examples};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::sets::{Bits, members, propagate, transitive_closure};

/// How a symbol stands to one that comes straight after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// They are in one phrase.
    Equal,
    /// The second begins a phrase.
    Less,
    /// The first ends a phrase.
    Greater,
}

impl Relation {
    /// All three.
    pub const ALL: [Relation; 3] = [Relation::Equal, Relation::Less, Relation::Greater];

    /// As the paper prints it.
    pub fn sign(self) -> char {
        ['=', '<', '>'][self as usize]
    }
}

/// The precedence matrix. The pad is less than what can begin a text, and what can end one is
/// greater than the pad.
pub struct Relations {
    left: Vec<Bits>,
    right: Vec<Bits>,
    /// For each relation, a row for each symbol.
    rows: [Vec<Bits>; 3],
}

impl Relations {
    pub(super) fn of(grammar: &Grammar) -> Relations {
        let ends = |end: fn(&[Symbol]) -> Option<&Symbol>| {
            grammar.useful_productions().filter_map(move |(_, each)| Some((each.left, *end(&each.right)?)))
        };
        let (left, right) =
            (transitive_closure(grammar, ends(<[Symbol]>::first)), transitive_closure(grammar, ends(<[Symbol]>::last)));
        let count = grammar.entries.len();
        let mut equal = vec![Bits::with_capacity(count); count];
        let mut less = equal.clone();
        for pair in grammar.useful_productions().flat_map(|(_, production)| production.right.windows(2)) {
            equal[pair[0].index()].insert(pair[1].index());
            less[pair[0].index()].union_with(&left[pair[1].index()]);
        }
        let (pad, start) = (Symbol::END.index(), grammar.start().index());
        less[pad].clone_from(&left[start]);
        less[pad].insert(start);

        // The first half holds what follows each symbol; the second, what follows a phrase that it ends.
        let mut after: Vec<Bits> = equal.iter().zip(&less).map(|(equal, less)| equal | less).collect();
        after[start].insert(pad);
        after.resize(2 * count, Bits::with_capacity(count));
        let flows = ends(<[Symbol]>::last)
            .flat_map(|(left, last)| [0, count].map(|half| (half + left.index(), count + last.index())));
        propagate(&mut after, flows);
        Relations { left, right, rows: [equal, less, after.split_off(count)] }
    }

    /// The symbols that a nonterminal can begin with.
    pub fn left_set(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        members(&self.left[symbol.index()])
    }

    /// The symbols that it can end with.
    pub fn right_set(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        members(&self.right[symbol.index()])
    }

    /// The relations that hold between two symbols.
    pub fn between(&self, left: Symbol, right: Symbol) -> impl Iterator<Item = Relation> {
        Relation::ALL
            .into_iter()
            .filter(move |&relation| self.rows[relation as usize][left.index()].contains(right.index()))
    }

    /// The same, as signs.
    pub fn signs(&self, left: Symbol, right: Symbol) -> String {
        self.between(left, right).map(Relation::sign).collect()
    }

    /// The one relation that holds, in a matrix that has no violations.
    pub fn only(&self, left: Symbol, right: Symbol) -> Option<Relation> {
        self.between(left, right).next()
    }

    /// The pairs of symbols that have more than one relation.
    pub fn violations(&self) -> impl Iterator<Item = (Symbol, Symbol)> {
        (0..self.left.len()).flat_map(|row| {
            let [equal, less, greater] = self.rows.each_ref().map(|rows| &rows[row]);
            let twice = &(equal & less) | &(&(equal | less) & greater);
            twice.into_ones().map(move |column| (Symbol::new(row), Symbol::new(column)))
        })
    }

    /// The productions that put a pair in a relation, each with the place of the second symbol in it.
    fn causes(
        &self,
        grammar: &Grammar,
        relation: Relation,
        left: Symbol,
        right: Symbol,
    ) -> Vec<(ProductionNumber, usize)> {
        let begins = |symbol: Symbol| self.left[symbol.index()].contains(right.index());
        let is_cause = |pair: &[Symbol]| match relation {
            Relation::Equal => pair == [left, right],
            Relation::Less => pair[0] == left && begins(pair[1]),
            Relation::Greater => {
                self.right[pair[0].index()].contains(left.index()) && (pair[1] == right || begins(pair[1]))
            }
        };
        grammar
            .useful_productions()
            .filter_map(|(number, production)| Some((number, production.right.windows(2).position(is_cause)? + 1)))
            .collect()
    }

    pub(super) fn explain(&self, grammar: &Grammar, examples: &Examples<'_>, left: Symbol, right: Symbol) -> Conflict {
        let causes: Vec<_> =
            self.between(left, right).map(|relation| (relation, self.causes(grammar, relation, left, right))).collect();
        let clause = |(relation, causes): &(Relation, Vec<(ProductionNumber, usize)>)| {
            let mut numbers: Vec<_> = causes.iter().map(|cause| grammar[cause.0].part_of.unwrap_or(cause.0)).collect();
            numbers.dedup();
            let more: String =
                numbers.iter().filter(|&&each| each != numbers[0]).map(|each| format!(", {each}")).collect();
            format!("{} by production {}{more}", relation.sign(), grammar.cite(causes[0].0))
        };
        let clauses: Vec<String> = causes.iter().map(clause).collect();
        let message = format!(
            "{} {} {} is more than one relation: {}",
            grammar.name(left),
            self.signs(left, right),
            grammar.name(right),
            clauses.join("; ")
        );
        // The first relation is never `>`, so its production has the left symbol itself.
        let (number, place) = causes[0].1[0];
        let next = examples.expand(&[right]).and_then(|terminals| terminals.first().copied());
        Conflict { message, example: examples.within(grammar[number].left, &grammar[number].right[..place], next) }
    }
}
