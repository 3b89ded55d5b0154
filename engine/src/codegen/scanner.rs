//! What every driver's table has for the scanner. The header of scan.mac gives the format, and
//! that of tokens.mac gives the automaton's.

use super::layout::{Layout, symbol};
use super::writer::decimal;
use emu_grammar::Class;
use emu_grammar::patterns::{ByteRange, Match, ScanState, TokenAutomaton};

/// The routine that runs a token automaton.
pub(super) const TOKEN_SCANNER: &str = "TOKN.";

impl Layout<'_> {
    /// The words that every driver's table begins with, that driver's own, and the scanner's lists.
    pub(super) fn preamble(&mut self, driver: &str, own: &[(String, &str)]) {
        let (grammar, literals) = (self.grammar, self.grammar.literals());
        let literal = |index: usize| if index < literals.len() { format!("W{index}") } else { "0".into() };
        match grammar.token_automaton() {
            Some(_) => self.out.words(&[driver, "AUTOM", "0"], "The driver, the token automaton, and no classes"),
            None => self.out.words(&[driver, &literal(0), "CLASS"], "The driver, the literals and the classes"),
        }
        own.iter().for_each(|(word, comment)| self.out.words(&[word], comment));
        if let Some(automaton) = grammar.token_automaton() {
            return self.automaton(automaton);
        }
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

    fn automaton(&mut self, automaton: &TokenAutomaton) {
        let label = |state: Option<ScanState>| state.map_or("0".into(), |state| format!("T{state}"));
        self.out.paragraph(
            "The token automaton. A state has what the text so far is, whether it has a value, the\n\
             state that it copies, and ranges: the last byte, the first byte and the next state.",
        );
        self.out.label("AUTOM").words(&[TOKEN_SCANNER], "");
        for (state, sample) in automaton.states().zip(automaton.samples()) {
            let (copied, ranges) = automaton.differences(state);
            let (what, has_value, name) = match automaton.found(state) {
                Some(Match::Literal(terminal)) => (symbol(terminal), false, self.grammar.name(terminal)),
                Some(Match::Class(terminal)) => (symbol(terminal), true, self.grammar.name(terminal)),
                Some(Match::Skip) => ("-1".into(), false, "skipped"),
                None => ("0".into(), false, "no token yet"),
            };
            let comment = format!("After \"{}\": {name}", sample.escape_ascii());
            self.out.label(label(Some(state))).words(&[what, decimal(has_value), label(copied)], &comment);
            for ByteRange { first, last, next } in ranges {
                let to = if first == last { String::new() } else { format!(" to {}", last.escape_ascii()) };
                let words = [format!("{last:o}"), format!("{first:o}"), label(next)];
                self.out.words(&words, &format!("  {}{to}", first.escape_ascii()));
            }
            self.out.words(&["400", "400"], "");
        }
    }
}
