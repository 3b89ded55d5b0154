//! What every driver's table has for the scanner. The header of scan.mac gives the format.

use super::layout::{Layout, symbol};
use emu_grammar::Class;

impl Layout<'_> {
    /// The words that every driver's table begins with, that driver's own, and the scanner's lists.
    pub(super) fn preamble(&mut self, driver: &str, own: &[(String, &str)]) {
        let (grammar, literals) = (self.grammar, self.grammar.literals());
        let literal = |index: usize| if index < literals.len() { format!("W{index}") } else { "0".into() };
        self.out.words(&[driver, &literal(0), "CLASS"], "The driver, the literals and the classes");
        own.iter().for_each(|(word, comment)| self.out.words(&[word], comment));
        self.out.paragraph("The literals: the next, the symbol and the text.");
        for (index, (text, terminal)) in literals.iter().enumerate() {
            self.out.label(literal(index)).words(&[literal(index + 1), symbol(*terminal)], grammar.name(*terminal));
            self.out.text(text.as_bytes(), "");
        }
        self.out.paragraph("The classes: the symbol, and the kinds of character that begin it and go on with it.");
        self.out.label("CLASS");
        for (class, terminal) in grammar.classes() {
            let [first, rest] = match class {
                Class::Letter => ["1", "0"],
                Class::Word => ["1", "1"],
                Class::Identifier => ["1", "7"],
                Class::Digit => ["2", "0"],
                Class::Number => ["2", "2"],
                Class::String => ["10", "0"],
            };
            self.out.words(&[&symbol(terminal), first, rest], grammar.name(terminal));
        }
        self.out.words(&["0"], "");
    }
}
