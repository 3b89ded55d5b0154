//! The skeleton parser (section 3.5.4), its error recovery (3.5.5) and its substitution (5.2).

use super::Language;
use super::scanner::{Kind, Lexeme, Scanner};
use crate::{Fault, Faults, Span};
use emu_grammar::Symbol;
use emu_grammar::precedence::Decision;

const MOST_ERRORS: usize = 100;
/// The most stack symbols, or bad pairs, that one diagnostic shows.
const MOST_SHOWN: usize = 10;
/// The most bytes that substitutions may insert before another symbol of the source is read.
const MOST_INSERTED: usize = 1 << 20;

/// The result of translating a text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// What the semantics wrote, and what was passed through.
    pub output: String,
    /// The errors, each with the diagnostics of section 3.5.5 in its message. If there are any, the output is
    /// incomplete.
    pub errors: Faults,
    /// How many symbols were read, not counting TERMINAL.
    pub symbols: usize,
    /// How many reductions were made by the syntax's own productions.
    pub reductions: usize,
}

/// What the semantics are given at one production.
#[non_exhaustive]
pub struct Reduction<'a, V = String> {
    /// The production's number, from 1.
    pub number: usize,
    /// VS(J) to VS(K): a value for each symbol of the right side. The first becomes the left side's.
    pub values: &'a mut [V],
    /// The output so far.
    pub output: &'a mut String,
    /// QUOTES, which may be changed. The symbol after this phrase has been read already.
    pub quotes: &'a mut String,
    next_step: NextStep,
}

enum NextStep {
    Reduce,
    Substitute(String),
    Fail(String),
}

impl<V> Reduction<'_, V> {
    /// Erases the phrase instead of reducing it. The parser reads this text in its place.
    pub fn substitute(&mut self, text: impl Into<String>) {
        self.next_step = NextStep::Substitute(text.into());
    }

    /// Sets ERROR: the parse ends, with this message about the phrase.
    pub fn fail(&mut self, message: impl Into<String>) {
        self.next_step = NextStep::Fail(message.into());
    }
}

pub(super) fn abridged(text: &str) -> String {
    const LONGEST: usize = 30;
    text.char_indices().nth(LONGEST).map_or(text.into(), |(end, _)| format!("{}...", &text[..end]))
}

struct Parser<'l, 't, V> {
    language: &'l Language,
    scanner: Scanner<'l, 't>,
    /// The paper's stack S, with the end marker at the bottom. The next two are its value stack V, and where each
    /// entry began in the text.
    symbols: Vec<Symbol>,
    values: Vec<V>,
    starts: Vec<usize>,
    /// The symbol last stacked, and the one after it.
    previous: Option<Lexeme<'t>>,
    next: Lexeme<'t>,
    output: String,
    errors: Vec<Fault>,
}

impl Language {
    /// `output` is what the output begins with, and `value` makes a terminal's value.
    pub(crate) fn parse<V>(
        &self,
        text: &str,
        output: String,
        value: impl Fn(&Lexeme<'_>) -> V,
        mut semantics: impl FnMut(&mut Reduction<'_, V>),
    ) -> Translation {
        let mut scanner = Scanner::new(self, text);
        let (next, symbols) = (scanner.next(), vec![Symbol::END]);
        let mut parser = Parser {
            language: self,
            scanner,
            symbols,
            values: Vec::new(),
            starts: Vec::new(),
            previous: None,
            next,
            output,
            errors: Vec::new(),
        };
        let (mut symbols, mut reductions) = (0, 0);
        // Where the source stood at the last substitution, and how much has been inserted there.
        let mut inserted = (0, 0);
        let ended = loop {
            let decision =
                parser.next.symbol.map_or(Decision::Unrelated, |next| self.table.decide(&parser.symbols, next));
            let (number, first) = match decision {
                Decision::Accept => break Ok(()),
                Decision::Reduce(number, first) => (number, first),
                Decision::Shift => match parser.shift(&value) {
                    Ok(()) => {
                        symbols += 1;
                        continue;
                    }
                    fault => break fault,
                },
                _ if parser.recover(decision) => continue,
                _ => break Ok(()),
            };
            let (production, is_written) = (&self.table.grammar[number], self.table.is_written(number));
            let (values, quotes) = (&mut parser.values[first - 1..], &mut parser.scanner.quotes);
            let mut reduction = Reduction {
                number: number.index(),
                values,
                output: &mut parser.output,
                quotes,
                next_step: NextStep::Reduce,
            };
            if !production.is_silent {
                semantics(&mut reduction);
            }
            let start = parser.starts[first - 1];
            let phrase = start..parser.previous.as_ref().map_or(start, |last| last.span.end.max(start));
            match reduction.next_step {
                NextStep::Fail(message) => break Err(Fault::error(phrase, message)),
                NextStep::Reduce => {
                    parser.keep(first);
                    parser.symbols[first] = production.left;
                    reductions += usize::from(is_written);
                }
                NextStep::Substitute(text) => {
                    inserted = (
                        parser.scanner.at,
                        text.len() + 1 + if inserted.0 == parser.scanner.at { inserted.1 } else { 0 },
                    );
                    if inserted.1 > MOST_INSERTED {
                        break Err(Fault::error(
                            phrase,
                            "substitutions here have exceeded the limit of 1 MB; does one insert text that causes it again?",
                        ));
                    }
                    parser.keep(first - 1);
                    parser.scanner.insert(text, parser.next.clone(), phrase);
                    (parser.previous, parser.next) = (None, parser.scanner.next());
                }
            }
        };
        Translation {
            output: parser.output,
            errors: Faults::new(text, parser.errors.into_iter().chain(ended.err())),
            symbols,
            reductions,
        }
    }
}

impl<V> Parser<'_, '_, V> {
    /// Cuts the stack to `count` symbols above the end marker.
    fn keep(&mut self, count: usize) {
        self.symbols.truncate(count + 1);
        self.values.truncate(count);
        self.starts.truncate(count);
    }

    /// If the next symbol is SCAN_STOP, copies out the lines that follow it, and gives where they were.
    fn pass_through(&mut self) -> Result<Option<Span>, Fault> {
        let settings = &self.language.settings;
        if self.next.kind != Kind::Reserved || !self.next.is(&settings.scan_stop) {
            return Ok(None);
        }
        let unended = || {
            Fault::error(self.next.span.clone(), format!("this {} has no {}", settings.scan_stop, settings.scan_start))
        };
        let (text, span) = self.scanner.pass_through().ok_or_else(unended)?;
        let text = text.trim_start_matches([' ', '\t']);
        let lines = text.strip_prefix('\n').unwrap_or(text).trim_end();
        self.output.extend([lines, if lines.is_empty() { "" } else { "\n" }]);
        Ok(Some(span.unwrap_or(self.next.span.clone())))
    }

    fn shift(&mut self, value: impl Fn(&Lexeme<'_>) -> V) -> Result<(), Fault> {
        self.starts.push(self.next.span.start);
        if let Some(span) = self.pass_through()? {
            self.next.span = span;
        }
        self.symbols.extend(self.next.symbol);
        self.values.push(value(&self.next));
        self.previous = Some(std::mem::replace(&mut self.next, self.scanner.next()));
        Ok(())
    }

    fn stack(&self) -> String {
        let hidden = (self.symbols.len() - 1).saturating_sub(MOST_SHOWN);
        let names = self
            .language
            .table
            .grammar
            .names(self.symbols[1 + hidden..].iter().map(|&symbol| self.language.table.original(symbol)));
        if self.symbols.len() == 1 {
            "EMPTY".into()
        } else {
            format!("{}{names}", if hidden > 0 { "... " } else { "" })
        }
    }

    /// Reports an error, resets the stack, and passes over the text as far as ERRORSCAN, checking each
    /// pair of neighbours. Says whether to go on.
    fn recover(&mut self, decision: Decision) -> bool {
        let Language { table, settings, recovery, .. } = self.language;
        // A bad phrase shows only at the symbol after it, which is not to blame.
        let phrase_end = self.previous.as_ref().filter(|_| decision != Decision::Unrelated);
        let (span, has_scanned) = (
            phrase_end.unwrap_or(&self.next).span.clone(),
            phrase_end.is_some_and(|last| last.is(&settings.error_scan)),
        );
        let is_at_end = self.next.symbol == Some(Symbol::END);
        if is_at_end && self.previous.is_none() && !self.errors.is_empty() {
            return false; // The last recovery ran to the end, and what it left is no sentence.
        }
        let heading = match decision {
            _ if self.next.kind == Kind::UnclosedString => "MISMATCHING QUOTES".into(),
            _ if self.next.symbol.is_none() => format!(
                "THE SYMBOL {} WAS ASSIGNED TO NULL CLASS: the syntax has no such class or word",
                self.next.described()
            ),
            Decision::BadStack => {
                "ERROR IN PARSING STACK: the phrase that ends here cannot follow what is before it".into()
            }
            Decision::NoProduction => "the phrase that ends here is not the right side of any production".into(),
            _ => format!("syntax error at {}", self.next.described()),
        };
        let mut lines = vec![heading, format!("STACK WAS {}", self.stack())];
        self.keep(
            self.symbols[1..]
                .iter()
                .zip(recovery)
                .take_while(|&(&symbol, &usual)| table.original(symbol) == usual)
                .count(),
        );

        let (mut left, written) = (self.previous.take(), self.output.len());
        loop {
            if let Some((left, (first, second))) =
                left.as_ref().and_then(|left| Some((left, left.symbol.zip(self.next.symbol)?)))
                && table.relations.only(first, second).is_none()
                && lines.len() < MOST_SHOWN + 2
            {
                lines.push(format!("{} MAY NOT BE FOLLOWED BY {}", left.described(), self.next.described()));
            }
            if has_scanned || self.next.symbol == Some(Symbol::END) {
                break;
            }
            let has_passed = self.pass_through().is_ok_and(|passed| passed.is_some());
            let is_done =
                self.next.is(&settings.error_scan) || has_passed && settings.error_scan == settings.scan_start;
            left = Some(std::mem::replace(&mut self.next, self.scanner.next()));
            if is_done {
                break;
            }
        }
        self.output.truncate(written);
        lines.push(format!("STACK RESET TO {}", self.stack()));
        lines.extend(self.language.hint(self.scanner.text, span.clone()));
        if self.errors.len() + 1 == MOST_ERRORS {
            lines.push(format!("that is {MOST_ERRORS} errors, so the rest is not read"));
        }
        self.errors.push(Fault::error(span, lines.join("\n")));
        self.errors.len() < MOST_ERRORS
    }
}
