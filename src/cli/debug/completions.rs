//! What Tab offers at the debugger's prompt.

use emu_engine::debugger::{Debugger, next_words};
use std::collections::BTreeSet;

/// The words that can follow a command.
pub(super) struct Completions {
    names: BTreeSet<String>,
    files: BTreeSet<String>,
}

impl Completions {
    pub(super) fn of(debugger: &Debugger<'_>) -> Completions {
        let symbols = &debugger.map.program.symbols;
        let spellings = |name: &str| [name.to_string(), format!("${}", name.to_lowercase())];
        let registers = debugger.machine().registers().iter().flat_map(|known| spellings(known.0));
        let devices = debugger.machine().device_registers().into_iter().map(|register| register.name.into());
        let files = symbols.texts.iter().map(|text| format!("{}:", text.file));
        let names = symbols.names.iter().map(|symbol| symbol.name.clone());
        Completions { names: names.chain(registers).chain(devices).collect(), files: files.collect() }
    }

    /// Where the word at the cursor begins, and the words that it could become.
    pub(super) fn complete(&self, line: &str, cursor: usize) -> (usize, Vec<String>) {
        let start =
            line[..cursor].rfind([' ', '+', '@', '=', '<', '>', ',', '*', '&', '(']).map_or(0, |before| before + 1);
        let begun = line[start..cursor].to_lowercase();
        let begun_by = |words: &BTreeSet<String>| {
            Vec::from_iter(words.iter().filter(|word| word.to_lowercase().starts_with(&begun)).cloned())
        };
        let words = match next_words(&line[..start]) {
            Some(words) => begun_by(&words.iter().map(|word| format!("{word} ")).collect()),
            // PARSE would otherwise never be the only choice, beside parse.mac.
            None => {
                Some(begun_by(&self.names)).filter(|names| !names.is_empty()).unwrap_or_else(|| begun_by(&self.files))
            }
        };
        (start, words)
    }
}
