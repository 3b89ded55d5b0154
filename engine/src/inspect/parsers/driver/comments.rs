//! Finding the grammar's own names in a generated table. Its words hold only numbers, and its comments name them.

use super::memory::Memory;
use crate::build::Program;
use crate::inspect::trace::Names;
use crate::text::printable;
use emu_grammar::{ProductionNumber, Symbol};
use emu_machine::Address;
use rustc_hash::FxHashMap;

/// What ends a comment that was too long.
const CUT: &str = "...";

/// The comments of the file that a table is in.
pub(in crate::inspect) struct Comments<'a> {
    by_address: FxHashMap<Address, &'a str>,
    /// The list of productions at the head of the file.
    productions: Vec<(u16, &'a str)>,
    names: Names,
}

impl<'a> Comments<'a> {
    pub(super) fn new(program: &'a Program, memory: &Memory<'_>, start: Address) -> Comments<'a> {
        let symbols = &program.symbols;
        let file = symbols.line(start).map(|line| &line.file);
        let lines = symbols.lines.iter().filter(|line| Some(&line.file) == file);
        let by_address = lines.filter_map(|line| Some((line.address, line.text.split_once(';')?.1.trim()))).collect();
        let whole = symbols.texts.iter().filter(|text| Some(&text.file) == file).flat_map(|text| &text.lines);
        let listed = |line: &'a std::sync::Arc<str>| {
            let (number, production) = line.strip_prefix(';')?.trim().split_once("  ")?;
            Some((number.parse().ok()?, production))
        };
        let mut comments =
            Comments { by_address, productions: whole.filter_map(listed).collect(), names: Names::default() };
        comments.name_terminals(memory, start);
        comments
    }

    /// Names the terminals from the scanner's lists. If the comments are gone, a literal is known by its text.
    fn name_terminals(&mut self, memory: &Memory<'_>, start: Address) {
        let Some(classes) = memory.optional_link(start, 2) else { return self.name_tokens(memory) };
        for literal in std::iter::successors(memory.optional_link(start, 1), |&each| memory.optional_link(each, 0)) {
            let text = memory.text(memory.after(literal, 2));
            if text.is_empty() {
                break;
            }
            let name = self.at(literal).unwrap_or_else(|| printable(&String::from_utf8_lossy(&text)));
            self.names.symbols.entry(memory.word(literal, 1).into()).or_insert(name);
        }
        let classes = memory.words(classes, 0).step_by(3).take_while(|class| class.1 != 0);
        classes.for_each(|(at, symbol)| self.name(symbol.into(), at));
    }

    /// A table with no classes has a token automaton. Each state's comment is `After "TEXT": NAME`.
    fn name_tokens(&mut self, memory: &Memory<'_>) {
        let states = self.by_address.iter().filter(|line| !line.1.ends_with(CUT));
        let names = states.filter_map(|(&at, comment)| {
            let (_, name) = comment.strip_prefix("After \"")?.rsplit_once("\": ")?;
            Some((memory.word(at, 0).into(), restored(name)))
        });
        self.names.symbols.extend(names);
    }

    /// The comment on the line that begins at an address, as the grammar spelt it.
    pub(super) fn at(&self, address: Address) -> Option<String> {
        self.by_address.get(&address).filter(|comment| !comment.is_empty()).map(|comment| restored(comment))
    }

    /// Notes that the comment at an address is a symbol's name.
    pub(super) fn name(&mut self, symbol: Symbol, address: Address) {
        self.names.symbols.extend(self.at(address).map(|name| (symbol, name)));
    }

    /// Notes that the comment at an address is a production.
    pub(super) fn name_production(&mut self, number: ProductionNumber, address: Address) {
        self.names.productions.extend(self.at(address).filter(|text| !text.ends_with(CUT)).map(|text| (number, text)));
    }

    /// The number of the production that is the comment at an address, unless the list has none or several like it.
    pub(super) fn production(&mut self, address: Address) -> Option<ProductionNumber> {
        let comment = *self.by_address.get(&address)?;
        let is_whole = |listed: &str| {
            let action = listed.strip_prefix(comment).map(|rest| rest.strip_prefix(" {").unwrap_or(rest));
            action.is_some_and(|action| action.is_empty() || action.ends_with('}') && !action.contains(' '))
        };
        let is_cut = |listed: &str| {
            let start = listed.strip_suffix(CUT).filter(|start| start.len() > LONG);
            start.is_some_and(|start| comment.starts_with(start) || start.starts_with(comment))
        };
        let mut cut = self.productions.iter().filter(|listed| is_cut(listed.1));
        let whole = self.productions.iter().find(|listed| is_whole(listed.1));
        let number = whole.or_else(|| cut.next().filter(|_| cut.next().is_none()))?.0.into();
        self.name_production(number, address);
        Some(number)
    }

    pub(super) fn into_names(self) -> Names {
        self.names
    }
}

/// A shorter comment that ends in dots has them as a terminal.
const LONG: usize = 64;

/// A period assembler takes only ASCII, so any other character was written as `\u{...}`.
fn restored(comment: &str) -> String {
    let mut pieces = comment.split("\\u{");
    let mut text = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        let character = piece.split_once('}').and_then(|(code, rest)| {
            u32::from_str_radix(code, 16).ok().and_then(char::from_u32).map(|character| format!("{character}{rest}"))
        });
        text += &character.unwrap_or_else(|| format!("\\u{{{piece}"));
    }
    printable(&text.replace("<empty>", "ε"))
}
