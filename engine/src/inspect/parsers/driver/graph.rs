//! The tables of graph.mac and graph.sr, whose header gives the format.
//!
//! A step begins when the walker reads a node's SYM or DEF. A terminal has matched if the walker takes it, and has
//! not if the walker reads the node's ALT. The walker reads the ALT or SUC of a rule's node only as that rule ends.

use super::{Comments, Format, Listing, Memory, Watch, memory};
use crate::inspect::table::NO_ACTION;
use crate::inspect::trace::{ParseEvent, Stacks, address};
use emu_grammar::Symbol;
use emu_grammar::trace::Move;
use emu_machine::Address;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub(in crate::inspect) struct Graph {
    nodes: BTreeMap<Address, Node>,
    /// Each word of each node, with the node's address.
    words: FxHashMap<Address, (Address, Word)>,
}

#[derive(Clone, Copy)]
enum Content {
    Terminal(Symbol),
    Rule(Symbol, Address),
    Action(Address),
}

#[derive(Clone, Copy)]
struct Node {
    content: Content,
    /// Nothing if its rule succeeds without it.
    alt: Option<Address>,
    suc: Option<Address>,
}

/// The ALT of a node whose rule fails without it.
const FAIL: Address = Address(u16::MAX);

#[derive(Clone, Copy)]
enum Word {
    Content,
    Alt,
    Suc,
}

impl Format for Graph {
    fn read(memory: &Memory<'_>, own: Address, comments: &mut Comments<'_>) -> Graph {
        let (mut nodes, mut words, mut waiting) = (BTreeMap::new(), FxHashMap::default(), vec![memory.link(own, 0)]);
        while let Some(at) = waiting.pop() {
            if at == FAIL || nodes.contains_key(&at) {
                continue;
            }
            let content = match (memory::symbol(memory.word(at, 0)), memory.optional_link(at, 1)) {
                (Some(symbol), None) => Content::Terminal(symbol),
                (Some(symbol), Some(first)) => Content::Rule(symbol, first),
                (None, _) => Content::Action(memory.link(at, 1)),
            };
            if let Content::Terminal(symbol) | Content::Rule(symbol, _) = content {
                comments.name(symbol, at);
            }
            let node = Node { content, alt: memory.optional_link(at, 2), suc: memory.optional_link(at, 3) };
            let roles = [Word::Content, Word::Content, Word::Alt, Word::Suc];
            words.extend(roles.into_iter().zip(memory.words(at, 0)).map(|(role, word)| (word.0, (at, role))));
            let first = if let Content::Rule(_, first) = content { Some(first) } else { None };
            waiting.extend([first, node.alt, node.suc].into_iter().flatten());
            nodes.insert(at, node);
        }
        Graph { nodes, words }
    }

    fn list(&self, listing: &mut Listing<'_>) {
        let (map, names) = (listing.map, listing.names);
        for (&at, &Node { content, alt, suc }) in &self.nodes {
            let instead = alt.map_or(Some("succeed".into()), |alt| (alt != FAIL).then(|| map.name(alt)));
            match content {
                Content::Terminal(symbol) => listing.add(at, at, "match", names.symbol(symbol)).or_else(instead),
                Content::Rule(symbol, first) => {
                    let rule = format!("{} at {}", names.symbol(symbol), map.name(first));
                    listing.add(at, at, "enter", rule).or_else(instead)
                }
                Content::Action(routine) if map.name(routine) == NO_ACTION => listing.add(at, at, "match", "ε".into()),
                Content::Action(routine) => listing.add(at, at, "call", map.name(routine)),
            }
            .leads_to(suc);
        }
    }

    fn stacks(&self) -> Stacks {
        Stacks::default()
    }

    fn on_read(&self, word: Address, watch: &mut Watch<'_>) {
        let Some(&(at, word)) = self.words.get(&word) else { return };
        let last = watch.last().filter(|last| last.entry == Some(at.into())).map(|last| &last.step.action);
        let is_begun = matches!(last, Some(Move::Undecided | Move::Enter(_) | Move::Call));
        let (action, routine) = match (word, self.nodes[&at].content) {
            (Word::Content, _) if is_begun => return,
            (Word::Content, Content::Terminal(_)) => (Move::Undecided, None),
            (Word::Content, Content::Rule(symbol, _)) => (Move::Enter(Some(symbol)), None),
            (Word::Content, Content::Action(routine)) => (Move::Call, Some(routine)),
            (Word::Alt, Content::Terminal(symbol)) => (Move::Miss(Some(symbol)), None),
            (Word::Alt, Content::Rule(..)) => (Move::Fail, None),
            (Word::Suc, Content::Rule(..)) => (Move::Succeed, None),
            (Word::Alt | Word::Suc, _) => return,
        };
        // A rule's node has been used with success only when the rule has succeeded.
        let used = Some(at.into()).filter(|_| !matches!(action, Move::Enter(_)));
        if let Some(step) = watch.decide(action, used) {
            (step.state, step.calls) = (Some(at.0.into()), routine.map(|routine| routine.0.into()));
        }
        watch.last().into_iter().for_each(|last| last.entry = Some(at.into()));
    }

    fn on_take(&self, watch: &mut Watch<'_>) {
        let Some(at) = watch.last().and_then(|last| last.step.state).map(address) else { return };
        if let Content::Terminal(symbol) = self.nodes[&at].content {
            watch.decide(Move::Match(symbol), Some(at.into()));
        }
    }

    fn expected(&self, since: &[ParseEvent], _: &Stacks) -> Vec<Symbol> {
        let wanted = |event: &ParseEvent| match event.step.action {
            Move::Miss(terminal) => terminal,
            Move::Succeed if event.stack.depth() == 1 => Some(Symbol::END),
            _ => None,
        };
        since.iter().filter_map(wanted).collect()
    }
}
