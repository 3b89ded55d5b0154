//! A context-free grammar, with its symbols numbered as DeRemer (1970) numbers them.

use crate::fault::{Faults, Span};
use crate::origin::Origin;
use crate::patterns::TokenAutomaton;
use crate::read::{Form, YaccSettings};
use crate::scanner::Class;
use std::ops::Index;

/// Declares a number that indexes one kind of thing.
macro_rules! index_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            pub(crate) const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its number, from 0.
            $visibility fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}
pub(crate) use index_type;

index_type! {
    /// The end of the text, then the terminals, then the nonterminals, each in order of first mention.
    pub Symbol
}
index_type! {
    /// A production's number. The user's are from 1, in the order written.
    pub ProductionNumber
}
index_type! {
    /// A named action.
    pub Action
}

impl Symbol {
    /// The pad: the marker at either end of the text.
    pub const END: Symbol = Symbol::new(0);
}

impl ProductionNumber {
    /// The production that is added to every grammar: the start symbol between two pads.
    pub(crate) const GOAL: ProductionNumber = ProductionNumber::new(0);
}

/// Yacc's associativity, which decides between reading and reducing when both have the same precedence level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    NonAssociative,
    Unspecified,
}

/// A declared precedence. A higher level binds tighter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precedence {
    pub(crate) level: usize,
    pub(crate) associativity: Associativity,
}

/// One alternative of one rule.
#[derive(Clone, Debug, Default)]
pub struct Production {
    /// The nonterminal that it defines.
    pub left: Symbol,
    /// The symbols of its right side.
    pub right: Vec<Symbol>,
    /// What is called when it has been recognised.
    pub action: Option<Action>,
    /// It is marked `*NO-SEMANT*`, or was added by a repair.
    pub is_silent: bool,
    /// Where it was written.
    pub span: Span,
    pub(crate) precedence: Option<Precedence>,
    /// The right side of a production in EBNF, as it was written.
    pub(crate) text: Option<String>,
    /// The writer's production that this one was added to expand.
    pub(crate) part_of: Option<ProductionNumber>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Entry {
    pub(crate) name: String,
    /// The literal texts that match a terminal. It may also have a class.
    pub(crate) literals: Vec<String>,
    pub(crate) class: Option<Class>,
    /// A text that matches it, if it is defined by a pattern.
    pub(crate) pattern_sample: Option<String>,
    pub(crate) precedence: Option<Precedence>,
    /// A nonterminal that stands for an action in the middle of a production.
    pub(crate) is_marker: bool,
    /// What a helper stands for.
    pub(crate) origin: Option<Origin>,
    /// A nonterminal's productions, without those that no sentence can use.
    pub(crate) rule: Vec<ProductionNumber>,
}

/// What a top-down table does at one place in a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Step {
    Read(Symbol),
    Call(Action),
}

/// A grammar that has at least one sentence.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) form: Form,
    pub(crate) yacc: YaccSettings,
    pub(crate) entries: Vec<Entry>,
    /// How many symbols are terminals, counting the pad.
    pub(crate) terminal_count: usize,
    pub(crate) productions: Vec<Production>,
    pub(crate) actions: Vec<(String, Span)>,
    pub(crate) notes: Faults,
    /// The expansion for the bottom-up methods, if that differs.
    pub(crate) bottom_up: Option<Box<Grammar>>,
    /// It has one only if it declares tokens or comments.
    pub(crate) token_automaton: Option<std::sync::Arc<TokenAutomaton>>,
}

impl Index<ProductionNumber> for Grammar {
    type Output = Production;

    fn index(&self, number: ProductionNumber) -> &Production {
        &self.productions[number.index()]
    }
}

impl Grammar {
    /// How it was written.
    pub fn form(&self) -> Form {
        self.form
    }

    /// What was guessed in reading it, such as which rules are tokens.
    pub fn notes(&self) -> &Faults {
        &self.notes
    }

    /// The symbol that a whole text must be.
    pub fn start(&self) -> Symbol {
        self[ProductionNumber::GOAL].right[1]
    }

    /// Every symbol, from the pad on.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Symbol> + Clone + use<> {
        (0..self.entries.len()).map(Symbol::new)
    }

    /// The terminals, without the pad.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = Symbol> + Clone + use<> {
        (1..self.terminal_count).map(Symbol::new)
    }

    /// The nonterminals.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = Symbol> + Clone + use<> {
        (self.terminal_count..self.entries.len()).map(Symbol::new)
    }

    /// The numbers of all the productions but the added one.
    pub fn numbers(&self) -> impl ExactSizeIterator<Item = ProductionNumber> + Clone + use<> {
        (1..self.productions.len()).map(ProductionNumber::new)
    }

    /// Each action, with its name and where that was first written.
    pub fn actions(&self) -> impl Iterator<Item = (Action, &str, Span)> {
        self.actions.iter().enumerate().map(|(index, (name, span))| (Action::new(index), &**name, span.clone()))
    }

    /// Whether it is a terminal or the pad.
    pub fn is_terminal(&self, symbol: Symbol) -> bool {
        symbol.index() < self.terminal_count
    }

    /// A symbol as the user wrote it.
    pub fn name(&self, symbol: Symbol) -> &str {
        &self.entry(symbol).name
    }

    /// An action as the user wrote it.
    pub fn action_name(&self, action: Action) -> &str {
        &self.actions[action.index()].0
    }

    /// The symbol that has this name.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols().skip(1).find(|&symbol| self.name(symbol) == name)
    }

    /// Names, separated by blanks.
    pub fn names(&self, symbols: impl IntoIterator<Item = Symbol>) -> String {
        symbols.into_iter().map(|symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// A production in BNF.
    pub fn show(&self, number: ProductionNumber) -> String {
        self.show_with_dot(number, None)
    }

    /// Symbols as they stand in a production. In EBNF a literal has quotes, since a bare bracket is part of a helper.
    pub(crate) fn words(&self, symbols: &[Symbol]) -> Vec<String> {
        let word = |&symbol: &Symbol| match self.entry(symbol) {
            Entry { name, literals, .. } if self.form == Form::Ebnf && literals.first() == Some(name) => {
                if name.contains('"') { format!("'{name}'") } else { format!("\"{name}\"") }
            }
            entry => entry.name.clone(),
        };
        symbols.iter().map(word).collect()
    }

    pub(crate) fn show_with_dot(&self, number: ProductionNumber, dot: Option<usize>) -> String {
        let Production { left, right, .. } = &self[number];
        let mut words = self.words(right);
        let mut left = self.name(*left);
        if number == ProductionNumber::GOAL {
            (left, words[0]) = ("goal", "⊢".into());
        }
        match dot {
            Some(dot) => words.insert(dot, "•".into()),
            None if words.is_empty() => words.push("ε".into()),
            None => {}
        }
        format!("{left} ::= {}", words.join(" "))
    }

    /// The numbered productions, one to a line.
    pub fn listing(&self) -> String {
        let line = |number| {
            let action = self[number].action.map(|action| format!(" {{{}}}", self.action_name(action)));
            format!("{number:>4}  {}{}\n", self.show(number), action.unwrap_or_default())
        };
        self.numbers().map(line).collect()
    }

    pub(crate) fn entry(&self, symbol: Symbol) -> &Entry {
        &self.entries[symbol.index()]
    }

    pub(crate) fn rule(&self, symbol: Symbol) -> &[ProductionNumber] {
        &self.entry(symbol).rule
    }

    /// The productions that some sentence can use, in order, without the added one.
    pub(crate) fn useful_productions(&self) -> impl Iterator<Item = (ProductionNumber, &Production)> + Clone {
        let is_useful = |&(number, production): &(ProductionNumber, &Production)| {
            self.rule(production.left).binary_search(&number).is_ok()
        };
        self.numbers().map(|number| (number, &self[number])).filter(is_useful)
    }

    /// A production with each action in its place.
    pub(crate) fn steps(&self, number: ProductionNumber) -> Vec<Step> {
        let step = |&symbol: &Symbol| match self.entry(symbol).is_marker {
            true => self[self.rule(symbol)[0]].action.map(Step::Call),
            false => Some(Step::Read(symbol)),
        };
        self[number].right.iter().filter_map(step).chain(self[number].action.map(Step::Call)).collect()
    }
}
