//! The nullable, FIRST and FOLLOW sets, and the search for a symbol that derives itself.

use crate::grammar::{Grammar, ProductionNumber, Symbol};
use fixedbitset::FixedBitSet;
use std::collections::VecDeque;

pub(crate) type Bits = FixedBitSet;

pub(crate) fn members(bits: &Bits) -> impl Iterator<Item = Symbol> {
    bits.ones().map(Symbol::new)
}

/// Grows sets until, for each pair `(from, into)`, the second holds the first.
pub(crate) fn propagate(sets: &mut [Bits], flows: impl IntoIterator<Item = (usize, usize)>) {
    let mut feeds = vec![Vec::new(); sets.len()];
    flows.into_iter().filter(|(from, into)| from != into).for_each(|(from, into)| feeds[from].push(into));
    let mut queue = finishing_order(&feeds);
    let mut is_queued = vec![true; sets.len()];
    while let Some(from) = queue.pop_front() {
        is_queued[from] = false;
        let set = std::mem::take(&mut sets[from]);
        for &into in &feeds[from] {
            if !set.is_subset(&sets[into]) {
                sets[into].union_with(&set);
                if !std::mem::replace(&mut is_queued[into], true) {
                    queue.push_back(into);
                }
            }
        }
        sets[from] = set;
    }
}

/// Reverse postorder: each set comes before those that it feeds, except in cycles. So most sets are visited only
/// once.
fn finishing_order(feeds: &[Vec<usize>]) -> VecDeque<usize> {
    let (mut order, mut is_seen) = (VecDeque::new(), vec![false; feeds.len()]);
    let mut stack: Vec<(usize, bool)> = (0..feeds.len()).map(|set| (set, false)).collect();
    while let Some((set, is_finished)) = stack.pop() {
        if is_finished {
            order.push_front(set);
        } else if !std::mem::replace(&mut is_seen[set], true) {
            stack.push((set, true));
            stack.extend(feeds[set].iter().map(|&next| (next, false)));
        }
    }
    order
}

/// For each symbol, those that one or more of these steps lead to.
pub(crate) fn transitive_closure(grammar: &Grammar, steps: impl IntoIterator<Item = (Symbol, Symbol)>) -> Vec<Bits> {
    let count = grammar.entries.len();
    let mut sets = vec![Bits::with_capacity(count); count];
    let flows: Vec<_> = steps.into_iter().map(|(from, to)| (to.index(), from.index())).collect();
    flows.iter().for_each(|&(to, from)| sets[from].insert(to));
    propagate(&mut sets, flows);
    sets
}

/// The symbols given, and every nonterminal that has a production made only of marked symbols.
pub(crate) fn derivable(grammar: &Grammar, given: impl Iterator<Item = Symbol>) -> Bits {
    let mut uses = vec![Vec::new(); grammar.entries.len()];
    let mut unmarked = vec![0; grammar.productions.len()];
    let mut queue: Vec<Symbol> = given.collect();
    for (number, production) in grammar.useful_productions() {
        production.right.iter().for_each(|symbol| uses[symbol.index()].push(number));
        unmarked[number.index()] = production.right.len();
        queue.extend(production.right.is_empty().then_some(production.left));
    }
    let mut marked = Bits::with_capacity(uses.len());
    while let Some(symbol) = queue.pop() {
        if !marked.put(symbol.index()) {
            for &number in &uses[symbol.index()] {
                unmarked[number.index()] -= 1;
                queue.extend((unmarked[number.index()] == 0).then_some(grammar[number].left));
            }
        }
    }
    marked
}

pub(crate) struct Sets {
    nullable: Bits,
    pub(crate) first: Vec<Bits>,
}

impl Sets {
    pub(crate) fn of(grammar: &Grammar) -> Sets {
        let first = vec![Bits::with_capacity(grammar.terminal_count); grammar.entries.len()];
        let mut sets = Sets { nullable: derivable(grammar, std::iter::empty()), first };
        (0..grammar.terminal_count).for_each(|terminal| sets.first[terminal].insert(terminal));
        let mut flows = Vec::new();
        for (_, production) in grammar.useful_productions() {
            flows
                .extend(sets.leaders(&production.right).iter().map(|symbol| (symbol.index(), production.left.index())));
        }
        propagate(&mut sets.first, flows);
        sets
    }

    pub(crate) fn is_nullable(&self, symbol: Symbol) -> bool {
        self.nullable.contains(symbol.index())
    }

    /// The start of `symbols`, up to and including the first that cannot be empty.
    fn leaders<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|&symbol| !self.is_nullable(symbol)).map_or(symbols, |last| &symbols[..=last])
    }

    /// Adds the terminals that can begin `symbols`, and says whether all of those can be empty.
    pub(crate) fn add_first(&self, symbols: &[Symbol], to: &mut Bits) -> bool {
        let leaders = self.leaders(symbols);
        leaders.iter().for_each(|symbol| to.union_with(&self.first[symbol.index()]));
        leaders.last().is_none_or(|&last| self.is_nullable(last))
    }

    /// The FOLLOW sets, which DeRemer calls F(A). They are found from the definition, because the short cut of his
    /// Appendix I is wrong for empty right sides.
    pub(crate) fn follow(&self, grammar: &Grammar) -> Vec<Bits> {
        let mut follow = vec![Bits::with_capacity(grammar.terminal_count); grammar.entries.len()];
        follow[grammar.start().index()].insert(Symbol::END.index());
        let mut flows = Vec::new();
        for (_, production) in grammar.useful_productions() {
            for (place, symbol) in production.right.iter().enumerate() {
                if self.add_first(&production.right[place + 1..], &mut follow[symbol.index()]) {
                    flows.push((production.left.index(), symbol.index()));
                }
            }
        }
        propagate(&mut follow, flows);
        follow
    }

    /// A production by which a nonterminal derives just itself. A parser could reduce by it for ever.
    pub(crate) fn cycle(&self, grammar: &Grammar) -> Option<ProductionNumber> {
        let mut steps = Vec::new();
        for (number, production) in grammar.useful_productions() {
            let non_nullable: Vec<Symbol> =
                production.right.iter().copied().filter(|&each| !self.is_nullable(each)).collect();
            let alone = if non_nullable.is_empty() { &production.right } else { &non_nullable };
            steps.extend(
                alone.iter().filter(|_| non_nullable.len() < 2).map(|&symbol| (number, production.left, symbol)),
            );
        }
        let reached = transitive_closure(grammar, steps.iter().map(|&(_, left, symbol)| (left, symbol)));
        steps.iter().find(|(_, left, symbol)| reached[symbol.index()].contains(left.index())).map(|step| step.0)
    }
}
