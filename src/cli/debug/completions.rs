//! What Tab offers at the debugger's prompt.

use emu_engine::debugger::{COMMANDS, Debugger};
use std::collections::BTreeSet;

/// The words that can follow a command.
pub(super) struct Completions {
    names: BTreeSet<String>,
    files: BTreeSet<String>,
}

impl Completions {
    pub(super) fn of(debugger: &Debugger<'_>) -> Completions {
        let symbols = &debugger.map.program.symbols;
        let registers = debugger.machine().registers().iter().map(|known| known.0.into());
        let files = symbols.texts.iter().map(|text| format!("{}:", text.file));
        let names = symbols.names.iter().map(|symbol| symbol.name.clone());
        Completions { names: names.chain(registers).collect(), files: files.collect() }
    }

    /// Where the word at the cursor begins, and the words that it could become.
    pub(super) fn complete(&self, line: &str, cursor: usize) -> (usize, Vec<String>) {
        let start = line[..cursor].rfind([' ', '+', '@', '=', '<', '>', ',']).map_or(0, |before| before + 1);
        let begun = line[start..cursor].to_lowercase();
        let begun_by = |words: &BTreeSet<String>| {
            Vec::from_iter(words.iter().filter(|word| word.to_lowercase().starts_with(&begun)).cloned())
        };
        let words = match line[..start].trim() {
            "" | "help" | "h" => begun_by(&COMMANDS.iter().map(|command| format!("{} ", command.name)).collect()),
            // PARSE would otherwise never be the only choice, beside parse.mac.
            _ => Some(begun_by(&self.names)).filter(|names| !names.is_empty()).unwrap_or_else(|| begun_by(&self.files)),
        };
        (start, words)
    }
}
