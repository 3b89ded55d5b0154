//! What the numbers in a trace are called.

use super::address;
use crate::build::SourceMap;
use emu_grammar::{Action, ProductionNumber, Symbol};
use rustc_hash::FxHashMap;

/// The names that a grammar or a table's comments give. Any other state or action is known by its label.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub(crate) symbols: FxHashMap<Symbol, String>,
    /// Each as the grammar shows it, which in EBNF is with quotes round its literals.
    pub(crate) productions: FxHashMap<ProductionNumber, String>,
    pub(crate) states: FxHashMap<usize, String>,
    pub(crate) actions: FxHashMap<Action, String>,
}

impl Names {
    pub(crate) fn symbol(&self, symbol: Symbol) -> String {
        match self.symbols.get(&symbol) {
            _ if symbol == Symbol::END => "⊣".into(),
            Some(name) => name.clone(),
            None => format!("#{symbol}"),
        }
    }

    /// The same, for a place where the pad can only be the one before the text.
    pub(crate) fn leading(&self, symbol: Symbol) -> String {
        if symbol == Symbol::END { "⊢".into() } else { self.symbol(symbol) }
    }

    /// Such as `5: <P> ::= i`.
    pub(crate) fn production(&self, number: Option<ProductionNumber>, left: Symbol, right: &[Symbol]) -> String {
        let text = number.and_then(|number| self.productions.get(&number).cloned()).unwrap_or_else(|| {
            let right: Vec<String> = right.iter().map(|&symbol| self.symbol(symbol)).collect();
            format!("{} ::= {}", self.symbol(left), if right.is_empty() { "ε".into() } else { right.join(" ") })
        });
        number.map(|number| format!("{number}: ")).unwrap_or_default() + &text
    }

    pub(crate) fn state(&self, state: usize, map: Option<&SourceMap<'_>>) -> String {
        self.states.get(&state).cloned().unwrap_or_else(|| label(state, map))
    }

    pub(crate) fn action(&self, action: Action, map: Option<&SourceMap<'_>>) -> String {
        self.actions.get(&action).cloned().unwrap_or_else(|| label(action.index(), map))
    }
}

fn label(number: usize, map: Option<&SourceMap<'_>>) -> String {
    map.map_or_else(|| number.to_string(), |map| map.name(address(number)))
}
