//! A module's symbols.

use super::value::Value;
use crate::language::{Name, NameLength};
use crate::source::Line;
use rustc_hash::{FxHashMap, FxHashSet};

/// The longest chain of symbols that are each defined as the next.
pub(crate) const MAX_ALIAS_CHAIN: u8 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    Label,
    Assigned,
    /// Assigned a MACRO-11 register, as in `COUNT=%3`.
    Register,
    /// Assigned with `=:`, so it cannot be changed.
    Constant,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pass {
    /// Finds where the labels are, and reports nothing.
    First,
    Second,
}

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub(crate) value: Value,
    pub(crate) kind: SymbolKind,
    pub(crate) is_global: bool,
    /// The latest pass to define it, and on what line.
    pub(crate) pass: Pass,
    pub(crate) line: Line,
}

/// What a symbol is looked up by. A MACRO-11 local label such as `10$` also needs its block: the stretch of
/// source between two ordinary labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SymbolKey {
    Named(Name),
    Local { block: u32, number: u16 },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SymbolTable {
    pub(crate) name_length: NameLength,
    symbols: FxHashMap<SymbolKey, Symbol>,
    globals: FxHashSet<Name>,
    /// Globals that are zero if no module defines them.
    weak: FxHashSet<Name>,
}

impl SymbolTable {
    pub(crate) fn get(&self, name: Name) -> Option<&Symbol> {
        self.find(SymbolKey::Named(name))
    }

    pub(crate) fn find(&self, key: SymbolKey) -> Option<&Symbol> {
        self.symbols.get(&key)
    }

    pub(crate) fn define(&mut self, key: SymbolKey, value: Value, kind: SymbolKind, pass: Pass, line: &Line) {
        let is_global = matches!(key, SymbolKey::Named(name) if self.globals.contains(&name));
        self.symbols.insert(key, Symbol { value, kind, is_global, pass, line: line.clone() });
    }

    pub(crate) fn declare_global(&mut self, name: Name) {
        self.globals.insert(name);
        if let Some(symbol) = self.symbols.get_mut(&SymbolKey::Named(name)) {
            symbol.is_global = true;
        }
    }

    pub(crate) fn declare_weak(&mut self, name: Name) {
        self.declare_global(name);
        self.weak.insert(name);
    }

    pub(crate) fn is_weak(&self, name: Name) -> bool {
        self.weak.contains(&name)
    }

    /// The names that are declared global and not defined, in no order.
    pub(crate) fn imports(&self) -> impl Iterator<Item = Name> {
        self.globals.iter().copied().filter(|&name| self.get(name).is_none())
    }

    pub(crate) fn is_declared_global(&self, name: Name) -> bool {
        self.globals.contains(&name)
    }

    /// The named symbols, in no order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Name, &Symbol)> {
        self.symbols.iter().filter_map(|(key, symbol)| match key {
            SymbolKey::Named(name) => Some((*name, symbol)),
            SymbolKey::Local { .. } => None,
        })
    }

    /// The globals that are defined, in order of name.
    pub(crate) fn globals(&self) -> Vec<(Name, &Symbol)> {
        let mut symbols: Vec<_> = self.globals.iter().filter_map(|&name| Some((name, self.get(name)?))).collect();
        symbols.sort_unstable_by_key(|&(name, _)| name);
        symbols
    }

    /// The named symbols, in order of name.
    pub(crate) fn sorted(&self) -> Vec<(Name, &Symbol)> {
        let mut symbols: Vec<_> = self.iter().collect();
        symbols.sort_unstable_by_key(|&(name, _)| name);
        symbols
    }
}
