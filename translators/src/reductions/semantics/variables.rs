//! The variables of PL/I while it runs.

use super::values::{Type, Value};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Contents {
    /// Nothing has been assigned yet.
    Unset,
    Known(Value),
    /// PL/I that was not run might have changed it.
    Unknown,
}

impl From<Option<Value>> for Contents {
    fn from(value: Option<Value>) -> Contents {
        value.map_or(Contents::Unknown, Contents::Known)
    }
}

pub(super) struct Variable {
    pub(super) kind: Type,
    pub(super) contents: Contents,
}

pub(super) type Frame = FxHashMap<String, Variable>;

#[derive(Default)]
pub(super) struct Variables {
    pub(super) globals: Frame,
    /// The parameters and variables of each procedure or template that is running.
    pub(super) frames: Vec<Frame>,
}

impl Variables {
    pub(super) fn get(&self, name: &str) -> Option<&Variable> {
        self.frames.last().and_then(|frame| frame.get(name)).or_else(|| self.globals.get(name))
    }

    pub(super) fn value(&self, name: &str) -> Option<Value> {
        if let Contents::Known(value) = &self.get(name)?.contents { Some(value.clone()) } else { None }
    }

    /// Says whether the variable's value is then known.
    pub(super) fn set(&mut self, name: &str, value: Option<Value>) -> bool {
        let local = self.frames.last_mut().and_then(|frame| frame.get_mut(name));
        let Some(variable) = local.or_else(|| self.globals.get_mut(name)) else { return false };
        variable.contents = value.and_then(|value| variable.kind.convert(value)).into();
        variable.contents != Contents::Unknown
    }

    /// The name may have been that of a local variable or of a global one, so both are forgotten.
    pub(super) fn forget(&mut self, name: &str) {
        let frames = self.frames.last_mut().into_iter().chain([&mut self.globals]);
        frames.filter_map(|frame| frame.get_mut(name)).for_each(|variable| variable.contents = Contents::Unknown);
    }
}
