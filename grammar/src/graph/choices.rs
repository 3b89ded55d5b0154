//! Whether the next terminal is always enough to choose among a node's alternatives.

use super::build::Rules;
use crate::automaton::{DfaState, Edge};
use crate::examples::{Conflict, Examples};
use crate::grammar::{Grammar, Step, Symbol};
use crate::sets::{Bits, Sets, members, propagate, transitive_closure};
use rustc_hash::FxHashMap;

/// The look-ahead sets of the rules' automata. The states of all the rules are numbered in one sequence.
pub(super) struct Choices<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    rules: &'a Rules,
    /// For each rule, the number of its first state.
    offsets: Vec<usize>,
    rule_of: FxHashMap<Symbol, usize>,
    /// The states from which a rule can end without reading.
    can_end: Bits,
    /// For each state, the terminals that its rule can read next; then for each rule, those that can follow it. One
    /// more bit says that an action can be called first.
    next: Vec<Bits>,
}

/// One way to leave a state: an edge, or else the end of the rule.
type Way = Option<Edge>;

pub(super) enum ConflictSite {
    LeftRecursion(usize, Symbol),
    /// Two ways to leave a state of a rule, and the terminals that allow both. If there are no such terminals, the
    /// conflict is that each way must be tried last.
    Choice(usize, usize, [Way; 2], Bits),
}

impl<'a> Choices<'a> {
    pub(super) fn of(grammar: &'a Grammar, sets: &'a Sets, rules: &'a Rules) -> Choices<'a> {
        let mut offsets = vec![0];
        rules.0.iter().for_each(|(_, dfa)| offsets.push(offsets[offsets.len() - 1] + dfa.0.len()));
        let (dfa_states, width) = (offsets[rules.0.len()], grammar.terminal_count + 1);
        let rule_of = rules.0.iter().map(|rule| rule.0).zip(0..).collect();
        let mut choices = Choices { grammar, sets, rules, offsets, rule_of, can_end: Bits::new(), next: Vec::new() };

        let mut ends = vec![Bits::with_capacity(1); dfa_states];
        let (mut next, mut flows, mut silent) =
            (vec![Bits::with_capacity(width); dfa_states + rules.0.len()], Vec::new(), Vec::new());
        for (rule, at, dfa_state) in choices.dfa_states() {
            ends[at].set(0, dfa_state.is_final);
            for edge in &dfa_state.edges {
                match (edge.step, choices.callee(edge)) {
                    (_, Some(callee)) => flows.push((choices.offsets[callee], at)),
                    (Step::Read(terminal), _) => next[at].insert(terminal.index()),
                    (Step::Call(_), _) => next[at].insert(choices.acts()),
                }
                silent.extend(choices.may_read_nothing(edge).then_some((choices.offsets[rule] + edge.to, at)));
            }
        }
        propagate(&mut ends, silent.iter().copied());
        choices.can_end = (0..dfa_states).filter(|&at| ends[at].contains(0)).collect();
        flows.extend(silent);

        next[choices.after(choices.rule_of[&grammar.start()])].insert(Symbol::END.index());
        for (rule, _, dfa_state) in choices.dfa_states() {
            for (edge, callee) in dfa_state.edges.iter().filter_map(|edge| Some((edge, choices.callee(edge)?))) {
                let to = choices.offsets[rule] + edge.to;
                flows.push((to, choices.after(callee)));
                flows.extend(choices.can_end.contains(to).then_some((choices.after(rule), choices.after(callee))));
            }
        }
        propagate(&mut next, flows);
        Choices { next, ..choices }
    }

    /// Every state, with its rule and its number.
    fn dfa_states(&self) -> impl Iterator<Item = (usize, usize, &'a DfaState)> {
        let of_rule = |(rule, dfa_states): (usize, &'a Vec<DfaState>)| {
            dfa_states.iter().zip(self.offsets[rule]..).map(move |(dfa_state, at)| (rule, at, dfa_state))
        };
        self.rules.0.iter().map(|rule| &rule.1.0).enumerate().flat_map(of_rule)
    }

    fn acts(&self) -> usize {
        self.grammar.terminal_count
    }

    fn after(&self, rule: usize) -> usize {
        self.offsets[self.rules.0.len()] + rule
    }

    fn callee(&self, edge: &Edge) -> Option<usize> {
        if let Step::Read(symbol) = edge.step { self.rule_of.get(&symbol).copied() } else { None }
    }

    fn may_read_nothing(&self, edge: &Edge) -> bool {
        !matches!(edge.step, Step::Read(symbol) if !self.sets.is_nullable(symbol))
    }

    /// Whether a node matches, or calls an action, whatever the text is. Such a node must be tried last.
    pub(super) fn must_be_last(&self, edge: &Edge) -> bool {
        self.may_read_nothing(edge)
            || self.callee(edge).is_some_and(|callee| self.next[self.offsets[callee]].contains(self.acts()))
    }

    /// The terminals that can be next if this way is taken; without `beyond`, only those in its rule.
    fn look_ahead(&self, rule: usize, way: Way, beyond: bool) -> Bits {
        let mut terminals = Bits::with_capacity(self.acts() + 1);
        let mut can_end = way.is_none();
        if let Some(edge) = way {
            if let Step::Read(symbol) = edge.step {
                terminals.union_with(&self.sets.first[symbol.index()]);
            }
            if self.may_read_nothing(&edge) {
                terminals.union_with(&self.next[self.offsets[rule] + edge.to]);
                can_end = self.can_end.contains(self.offsets[rule] + edge.to);
            }
        }
        if can_end && beyond {
            terminals.union_with(&self.next[self.after(rule)]);
        }
        terminals.remove(self.acts());
        terminals
    }

    pub(super) fn conflict_sites(&self) -> Vec<ConflictSite> {
        let mut conflict_sites = self.left_recursions();
        if !conflict_sites.is_empty() {
            return conflict_sites; // Each left recursion would also be reported as many conflicts of choice.
        }
        for (rule, at, dfa_state) in self.dfa_states() {
            let ways: Vec<Way> =
                dfa_state.edges.iter().copied().map(Some).chain(dfa_state.is_final.then_some(None)).collect();
            let is_last = |way: &Way| way.is_none_or(|edge| self.must_be_last(&edge));
            let (mut earlier, mut taken, mut last) = (Vec::<(Way, Bits)>::new(), Bits::new(), None);
            for way in ways {
                let terminals = self.look_ahead(rule, way, true);
                let rival = earlier
                    .iter()
                    .filter(|_| !taken.is_disjoint(&terminals))
                    .find(|other| !other.1.is_disjoint(&terminals));
                let dfa_state = at - self.offsets[rule];
                match (rival, last) {
                    (Some((other, theirs)), _) => {
                        conflict_sites.push(ConflictSite::Choice(rule, dfa_state, [*other, way], theirs & &terminals))
                    }
                    (None, Some(other)) if is_last(&way) => {
                        conflict_sites.push(ConflictSite::Choice(rule, dfa_state, [other, way], Bits::new()))
                    }
                    _ => {}
                }
                last = last.or(is_last(&way).then_some(way));
                taken.union_with(&terminals);
                earlier.push((way, terminals));
            }
        }
        conflict_sites
    }

    fn left_recursions(&self) -> Vec<ConflictSite> {
        let mut calls = Vec::new();
        for (symbol, dfa) in &self.rules.0 {
            let (mut stack, mut seen) = (vec![0], Bits::with_capacity(dfa.0.len()));
            while let Some(dfa_state) = stack.pop() {
                for edge in dfa.0[dfa_state].edges.iter().filter(|_| !seen.contains(dfa_state)) {
                    calls.extend(self.callee(edge).map(|callee| (*symbol, self.rules.0[callee].0)));
                    stack.extend(self.may_read_nothing(edge).then_some(edge.to));
                }
                seen.insert(dfa_state);
            }
        }
        let reached = transitive_closure(self.grammar, calls.iter().copied());
        calls.retain(|(caller, callee)| reached[callee.index()].contains(caller.index()));
        calls.dedup_by_key(|call| call.0);
        calls.into_iter().map(|(caller, callee)| ConflictSite::LeftRecursion(self.rule_of[&caller], callee)).collect()
    }

    pub(super) fn explain(&self, site: &ConflictSite, examples: &Examples<'_>) -> Conflict {
        let (ConflictSite::LeftRecursion(rule, _) | ConflictSite::Choice(rule, ..)) = *site;
        let (grammar, (symbol, dfa)) = (self.grammar, &self.rules.0[rule]);
        let name = grammar.name(*symbol);
        match site {
            ConflictSite::LeftRecursion(_, callee) => {
                let how = if callee == symbol {
                    "after symbols that can be empty".into()
                } else {
                    format!("through {}", grammar.name(*callee))
                };
                let message =
                    format!("{name} can begin with itself {how}; only direct left recursion can be turned into a loop");
                Conflict { message, example: examples.within(*symbol, &[], None) }
            }
            ConflictSite::Choice(_, dfa_state, ways, terminals) => {
                let read = dfa.path_to(*dfa_state);
                let place = if read.is_empty() {
                    format!("at the start of {name}")
                } else {
                    format!("in {name} after {}", grammar.names(read.iter().copied()))
                };
                let [one, other] = ways.map(|way| match way.map(|edge| edge.step) {
                    Some(Step::Read(symbol)) => grammar.name(symbol).into(),
                    Some(Step::Call(action)) => format!("{{{}}}", grammar.action_name(action)),
                    None => "the end of the rule".to_string(),
                });
                let Some(next) = members(terminals).next() else {
                    let message = format!(
                        "{place}, both {one} and {other} can match or call an action without reading, so each must be tried last"
                    );
                    return Conflict { message, example: examples.within(*symbol, &read, None) };
                };
                let message = format!(
                    "{place}, with {} next, the parser cannot choose between {one} and {other}",
                    grammar.names(members(terminals))
                );
                let is_inside = ways.iter().all(|&way| self.look_ahead(rule, way, false).contains(next.index()));
                let example = if is_inside {
                    examples.within(*symbol, &read, Some(next))
                } else {
                    examples.at_end_of(*symbol, &read, next)
                };
                Conflict { message, example }
            }
        }
    }
}
