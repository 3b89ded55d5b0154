//! A grammar as it was written, and the checks that all the forms share.

use super::Form;
use super::numbering::Numbering;
use super::tokens::Tokens;
use crate::fault::{Fault, Span};
use crate::grammar::{Grammar, Precedence, ProductionNumber};
use crate::origin::Origin;
use crate::scanner::Class;
use crate::sets::{derivable, transitive_closure};
use rustc_hash::FxHashMap;

const MOST_PRODUCTIONS: usize = 5000;
const LONGEST_RIGHT_SIDE: usize = 255;
pub(super) const LARGEST_SIZE: usize = 50_000;
const LONGEST_NAME: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// It must have a rule, or be built in.
    Name,
    /// A terminal, whatever rules there are.
    Quoted,
    /// A terminal unless it has a rule.
    Bare,
    /// This class, whatever its name.
    Class(Class),
    /// The helper with this index. Its name is the text that it stands for, and need not be its alone.
    Helper(usize, Origin),
}

#[derive(Clone)]
pub(super) struct Mention {
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) span: Span,
}

impl Mention {
    pub(super) fn new(kind: Kind, name: &str, span: Span) -> Mention {
        let name = if kind == Kind::Quoted { name.into() } else { super::plain_name(name) };
        Mention { name, kind, span }
    }
}

#[derive(Clone)]
pub(super) enum Piece {
    Symbol(Mention),
    /// Yacc's code has a place in the grammar, but no name.
    Action(Option<String>, Span),
}

pub(super) struct Alternative {
    pub(super) left: Mention,
    pub(super) right: Vec<Piece>,
    pub(super) span: Span,
    pub(super) is_silent: bool,
    /// The terminal that `%prec` names.
    pub(super) precedence_of: Option<String>,
    /// As in `Production`.
    pub(super) text: Option<String>,
    pub(super) part_of: Option<ProductionNumber>,
}

pub(super) enum Start {
    First,
    /// The first nonterminal that is in no right side, if there is one.
    Unused,
    Named(Mention),
}

pub(super) struct RawGrammar {
    pub(super) form: Form,
    pub(super) yacc: super::YaccSettings,
    pub(super) start: Start,
    pub(super) alternatives: Vec<Alternative>,
    /// Bare terminals that also match a class.
    pub(super) classes: Vec<(String, Class)>,
    /// Other literals for bare terminals.
    pub(super) aliases: Vec<(String, String)>,
    pub(super) precedences: FxHashMap<String, Precedence>,
    pub(super) tokens: Tokens,
    pub(super) faults: Vec<Fault>,
    size: usize,
}

impl RawGrammar {
    pub(super) fn new(form: Form, start: Start) -> RawGrammar {
        let (alternatives, classes, aliases, precedences, tokens, faults, yacc) = Default::default();
        RawGrammar { form, yacc, start, alternatives, classes, aliases, precedences, tokens, faults, size: 0 }
    }

    /// Begins an alternative, which `span` introduces.
    pub(super) fn begin(&mut self, left: Mention, span: Span) -> Result<(), Fault> {
        if self.alternatives.len() == MOST_PRODUCTIONS {
            return Err(Fault::error(
                span,
                format!("the grammar has more than the limit of {MOST_PRODUCTIONS} productions"),
            ));
        }
        check_name(&left)?;
        self.alternatives.push(Alternative {
            left,
            right: Vec::new(),
            span,
            is_silent: false,
            precedence_of: None,
            text: None,
            part_of: None,
        });
        Ok(())
    }

    /// Begins another alternative of the latest rule.
    pub(super) fn again(&mut self, span: Span) -> Result<(), Fault> {
        let left = self.latest(&span)?.left.clone();
        self.begin(left, span)
    }

    pub(super) fn latest(&mut self, span: &Span) -> Result<&mut Alternative, Fault> {
        self.alternatives.last_mut().ok_or_else(|| Fault::error(span.clone(), "the first production has no left side"))
    }

    pub(super) fn add(&mut self, piece: Piece) -> Result<(), Fault> {
        let span = match &piece {
            Piece::Symbol(mention) => check_name(mention).map(|()| mention.span.clone())?,
            Piece::Action(_, span) => span.clone(),
        };
        self.size += 1;
        if self.size > LARGEST_SIZE {
            return Err(Fault::error(
                span,
                format!("the right sides have more than the limit of {LARGEST_SIZE} symbols"),
            ));
        }
        let alternative = self.latest(&span)?;
        if alternative.right.len() == LONGEST_RIGHT_SIDE {
            return Err(Fault::error(
                span,
                format!("this right side has more than the limit of {LONGEST_RIGHT_SIDE} symbols"),
            ));
        }
        alternative.span = if alternative.right.is_empty() { span.start } else { alternative.span.start }..span.end;
        alternative.right.push(piece);
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<(Grammar, Vec<Fault>), Vec<Fault>> {
        let mut faults = std::mem::take(&mut self.faults);
        faults.append(&mut self.tokens.faults);
        if self.alternatives.is_empty() && faults.iter().all(|fault| fault.is_warning) {
            faults.push(Fault::error(0..0, "there are no productions; one is written as `<s> ::= x | ( <s> )`"));
        }
        let is_sound = |faults: &[Fault]| faults.iter().all(|fault| fault.is_warning);
        let numbered = if is_sound(&faults) { Numbering::new(&self).grammar(&mut faults) } else { None };
        let Some(mut grammar) = numbered.filter(|_| is_sound(&faults)) else { return Err(faults) };
        self.prune(&mut grammar, &mut faults);
        self.tokens.lexicon.compile(&mut grammar, &mut faults);
        if is_sound(&faults) { Ok((grammar, faults)) } else { Err(faults) }
    }

    /// The name of each rule, once for each of its alternatives.
    pub(super) fn defined(&self) -> impl Iterator<Item = &str> {
        let lefts = self.alternatives.iter().map(|alternative| &alternative.left);
        lefts.filter(|left| !matches!(left.kind, Kind::Helper(..))).map(|left| &*left.name)
    }

    pub(super) fn mentions(&self) -> impl Iterator<Item = &Mention> {
        self.alternatives.iter().flat_map(|alternative| std::iter::once(&alternative.left).chain(alternative.symbols()))
    }

    /// Reports the rules that no sentence can use, and leaves them out of the tables.
    fn prune(&self, grammar: &mut Grammar, faults: &mut Vec<Fault>) {
        let reachable = |grammar: &Grammar| {
            let steps =
                grammar.useful_productions().flat_map(|(_, each)| each.right.iter().map(|&symbol| (each.left, symbol)));
            let mut reached = transitive_closure(grammar, steps).swap_remove(grammar.start().index());
            reached.insert(grammar.start().index());
            reached
        };
        let (productive, reached) = (derivable(grammar, grammar.terminals()), reachable(grammar));
        for symbol in grammar.written_nonterminals().filter(|&symbol| !grammar.entry(symbol).is_marker) {
            let (name, span) =
                (grammar.name(symbol), self.alternatives[grammar.rule(symbol)[0].index() - 1].left.span.clone());
            if !productive.contains(symbol.index()) {
                let message = format!("`{name}` is unproductive: it can never be expanded into terminals alone");
                faults.push(if symbol == grammar.start() {
                    Fault::error(span, message)
                } else {
                    Fault::warning(span, message)
                });
            } else if !reached.contains(symbol.index()) {
                let start = grammar.name(grammar.start());
                faults.push(Fault::warning(span, format!("`{name}` is unreachable from the start symbol, `{start}`")));
            }
        }
        let Grammar { entries, productions, .. } = grammar;
        let is_productive = |number: &ProductionNumber| {
            productions[number.index()].right.iter().all(|each| productive.contains(each.index()))
        };
        entries.iter_mut().for_each(|entry| entry.rule.retain(is_productive));
        reachable(grammar).zeroes().for_each(|symbol| grammar.entries[symbol].rule.clear());
    }
}

impl Alternative {
    pub(super) fn symbols(&self) -> impl Iterator<Item = &Mention> {
        self.right.iter().filter_map(|piece| if let Piece::Symbol(mention) = piece { Some(mention) } else { None })
    }
}

fn check_name(Mention { name, span, .. }: &Mention) -> Result<(), Fault> {
    let problem = if name.len() > LONGEST_NAME {
        format!("this symbol is longer than the limit of {LONGEST_NAME} bytes")
    } else if name.contains(char::is_control) {
        "a symbol cannot have a control character in it".into()
    } else if name.starts_with(' ') {
        "a terminal cannot begin with a blank, since blanks between terminals are skipped".into()
    } else {
        return Ok(());
    };
    Err(Fault::error(span.clone(), problem))
}

/// Whether this may be an action's name.
pub(super) fn is_action_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.len() <= LONGEST_NAME
        && name.chars().all(|each| each.is_ascii_alphanumeric() || matches!(each, '_' | '.'))
}
