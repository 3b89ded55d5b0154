//! The store of long spellings, which lets a name of any length be a small value that is cheap to copy and compare.
//!
//! Names are compared between modules that were assembled separately, so there is one store for the whole
//! process. It keeps one copy of each spelling, and never shrinks.

use rustc_hash::FxHashMap;
use std::num::NonZeroU32;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

/// Stands for a spelling in capitals. It is packed so that a name, and so a value, has no padding.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(Rust, packed)]
pub(super) struct SpellingId(NonZeroU32);

#[derive(Default)]
struct Store {
    texts: Vec<&'static str>,
    ids: FxHashMap<&'static str, SpellingId>,
}

fn store() -> MutexGuard<'static, Store> {
    static STORE: LazyLock<Mutex<Store>> = LazyLock::new(Mutex::default);
    STORE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl SpellingId {
    /// Gives `None` only if the store has used every number.
    pub(super) fn of(word: &str) -> Option<SpellingId> {
        let (capitals, mut store) = (word.to_ascii_uppercase(), store());
        if let Some(&id) = store.ids.get(capitals.as_str()) {
            return Some(id);
        }
        let id = SpellingId(NonZeroU32::new(u32::try_from(store.texts.len() + 1).ok()?)?);
        let text: &'static str = capitals.leak();
        store.texts.push(text);
        store.ids.insert(text, id);
        Some(id)
    }

    pub(super) fn text(self) -> &'static str {
        store().texts[{ self.0 }.get() as usize - 1]
    }
}
