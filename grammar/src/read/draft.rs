//! A grammar as it was written, and the numbering and checking that all five forms share.

use super::Form;
use crate::fault::{Fault, Span, likely};
use crate::grammar::{Action, Entry, Grammar, Number, Production, Rank, Symbol};
use crate::scan::Class;
use crate::sets::{derivable, reach};
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_PRODUCTIONS: usize = 5000;
const MOST_SYMBOLS: usize = 2000;
const LONGEST_RIGHT_SIDE: usize = 255;
const LARGEST_SIZE: usize = 50_000;
const LONGEST_NAME: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// It must have a rule, or be built in.
    Name,
    /// A terminal, whatever rules there are.
    Quoted,
    /// A terminal unless it has a rule.
    Bare,
}

#[derive(Clone)]
pub(super) struct Mention {
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) span: Span,
}

impl Mention {
    pub(super) fn new(kind: Kind, name: &str, span: Span) -> Mention {
        let name =
            if kind == Kind::Quoted { name.into() } else { name.split_whitespace().collect::<Vec<_>>().join(" ") };
        Mention { name, kind, span }
    }
}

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
    pub(super) ranks_as: Option<String>,
}

pub(super) enum Start {
    First,
    /// The first nonterminal that is in no right side, if there is one.
    Unused,
    Named(Mention),
}

pub(super) struct Draft {
    pub(super) form: Form,
    pub(super) start: Start,
    pub(super) alternatives: Vec<Alternative>,
    /// Bare terminals that also match a class.
    pub(super) classes: Vec<(String, Class)>,
    /// Other spellings of bare terminals.
    pub(super) aliases: Vec<(String, String)>,
    pub(super) ranks: FxHashMap<String, Rank>,
    pub(super) faults: Vec<Fault>,
    size: usize,
}

/// Which symbol a mention means.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meaning<'a> {
    Rule(&'a str),
    BuiltIn(Class),
    Spelt(&'a str),
    /// In yacc, `'a'` and `a` are two terminals.
    YaccLiteral(&'a str),
    Nothing,
}

impl Draft {
    pub(super) fn new(form: Form, start: Start) -> Draft {
        let (alternatives, classes, aliases, ranks, faults) = Default::default();
        Draft { form, start, alternatives, classes, aliases, ranks, faults, size: 0 }
    }

    /// Begins an alternative, which `span` introduces.
    pub(super) fn begin(&mut self, left: Mention, span: Span) -> Result<(), Fault> {
        if self.alternatives.len() == MOST_PRODUCTIONS {
            return Err(Fault::error(span, format!("more than the limit of {MOST_PRODUCTIONS} productions")));
        }
        check_name(&left)?;
        self.alternatives.push(Alternative { left, right: Vec::new(), span, is_silent: false, ranks_as: None });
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
        if self.alternatives.is_empty() && faults.iter().all(|fault| fault.is_warning) {
            faults.push(Fault::error(0..0, "there are no productions; one is written as `<s> ::= x | ( <s> )`"));
        }
        let is_sound = |faults: &[Fault]| faults.iter().all(|fault| fault.is_warning);
        let numbered = if is_sound(&faults) { Numbering::new(&self).grammar(&mut faults) } else { None };
        let Some(mut grammar) = numbered.filter(|_| is_sound(&faults)) else { return Err(faults) };
        self.prune(&mut grammar, &mut faults);
        if is_sound(&faults) { Ok((grammar, faults)) } else { Err(faults) }
    }

    fn mentions(&self) -> impl Iterator<Item = &Mention> {
        self.alternatives.iter().flat_map(|alternative| std::iter::once(&alternative.left).chain(alternative.symbols()))
    }

    /// Reports the rules that can be in no sentence, and leaves them out of the tables.
    fn prune(&self, grammar: &mut Grammar, faults: &mut Vec<Fault>) {
        let reachable = |grammar: &Grammar| {
            let steps = grammar.live().flat_map(|(_, each)| each.right.iter().map(|&symbol| (each.left, symbol)));
            let mut reached = reach(grammar, steps).swap_remove(grammar.start().index());
            reached.insert(grammar.start().index());
            reached
        };
        let (productive, reached) = (derivable(grammar, grammar.terminals()), reachable(grammar));
        for symbol in grammar.nonterminals().filter(|&symbol| !grammar.entry(symbol).is_marker) {
            let (name, span) =
                (grammar.name(symbol), self.alternatives[grammar.rule(symbol)[0].index() - 1].left.span.clone());
            if !productive.contains(symbol.index()) {
                let message = format!("`{name}` is unproductive: every way of expanding it goes on for ever");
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
        let is_productive =
            |number: &Number| productions[number.index()].right.iter().all(|each| productive.contains(each.index()));
        entries.iter_mut().for_each(|entry| entry.rule.retain(is_productive));
        reachable(grammar).zeroes().for_each(|symbol| grammar.entries[symbol].rule.clear());
    }
}

impl Alternative {
    fn symbols(&self) -> impl Iterator<Item = &Mention> {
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

struct Numbering<'a> {
    draft: &'a Draft,
    defined: FxHashSet<&'a str>,
    symbols: FxHashMap<Meaning<'a>, Symbol>,
    grammar: Grammar,
}

impl<'a> Numbering<'a> {
    fn new(draft: &'a Draft) -> Self {
        let entries = vec![Entry { name: "⊣".into(), ..Entry::default() }];
        Numbering {
            draft,
            defined: draft.alternatives.iter().map(|alternative| &*alternative.left.name).collect(),
            symbols: FxHashMap::default(),
            grammar: Grammar {
                form: draft.form,
                entries,
                terminal_count: 0,
                productions: Vec::new(),
                actions: Vec::new(),
            },
        }
    }

    /// `None` if it is undefined.
    fn meaning(&self, Mention { name, kind, .. }: &'a Mention) -> Option<Meaning<'a>> {
        let is_bnf = self.draft.form == Form::Bnf;
        Some(match kind {
            Kind::Quoted if name.is_empty() => Meaning::Nothing,
            Kind::Quoted if self.draft.form == Form::Yacc => Meaning::YaccLiteral(name),
            Kind::Quoted => Meaning::Spelt(name),
            _ if self.defined.contains(&**name) => Meaning::Rule(name),
            _ if ["<empty>", "<null>"].iter().any(|empty| name.eq_ignore_ascii_case(empty))
                || is_bnf && name == "ε" =>
            {
                Meaning::Nothing
            }
            Kind::Name => Meaning::BuiltIn(Class::named(name)?),
            Kind::Bare => Meaning::Spelt(name),
        })
    }

    fn entry(&self, meaning: Meaning<'a>, mention: &Mention) -> Entry {
        let (name, draft) = (&mention.name, self.draft);
        let mut entry = Entry { name: name.clone(), rank: draft.ranks.get(name).copied(), ..Entry::default() };
        match meaning {
            Meaning::BuiltIn(class) => entry.class = Some(class),
            Meaning::Spelt(_) | Meaning::YaccLiteral(_) => {
                entry.spellings.push(name.clone());
                entry
                    .spellings
                    .extend(draft.aliases.iter().filter(|alias| alias.0 == *name).map(|alias| alias.1.clone()));
                let is_free = |class: &Class| self.grammar.entries.iter().all(|entry| entry.class != Some(*class));
                if mention.kind == Kind::Bare {
                    entry.class =
                        draft.classes.iter().find(|class| class.0 == *name).map(|class| class.1).filter(is_free);
                } else if name.contains(' ') || self.defined.contains(&**name) || Class::named(name).is_some() {
                    entry.name = format!("\"{name}\"");
                }
            }
            Meaning::Rule(_) | Meaning::Nothing => {}
        }
        entry
    }

    fn grammar(mut self, faults: &mut Vec<Fault>) -> Option<Grammar> {
        let mut undefined = FxHashSet::default();
        for wants_rules in [false, true] {
            self.grammar.terminal_count = self.grammar.entries.len();
            for mention in self.draft.mentions() {
                match self.meaning(mention) {
                    None if undefined.len() < 100 && undefined.insert(&mention.name) => {
                        faults.push(self.undefined(mention))
                    }
                    None | Some(Meaning::Nothing) => {}
                    Some(meaning)
                        if self.symbols.contains_key(&meaning)
                            || matches!(meaning, Meaning::Rule(_)) != wants_rules => {}
                    Some(_) if self.symbols.len() == MOST_SYMBOLS => {
                        faults.push(Fault::error(
                            mention.span.clone(),
                            format!("more than the limit of {MOST_SYMBOLS} symbols"),
                        ));
                        return None;
                    }
                    Some(meaning) => {
                        self.symbols.insert(meaning, Symbol::new(self.grammar.entries.len()));
                        self.grammar.entries.push(self.entry(meaning, mention));
                    }
                }
            }
        }
        let start = self.start().map_err(|fault| faults.push(fault)).ok()?;
        self.grammar
            .productions
            .push(Production { right: vec![Symbol::END, start, Symbol::END], ..Production::default() });
        // The markers' productions go last, so that the user's keep their numbers.
        let mut markers = Vec::new();
        for alternative in &self.draft.alternatives {
            let production = self.production(alternative, &mut markers);
            self.grammar.productions.push(production);
        }
        if let Some(excess) = markers.get(MOST_SYMBOLS - self.symbols.len()) {
            faults.push(Fault::error(
                excess.span.clone(),
                format!("with this action, more than the limit of {MOST_SYMBOLS} symbols"),
            ));
        }
        self.grammar.productions.extend(markers);
        for number in self.grammar.numbers() {
            let left = self.grammar[number].left;
            self.grammar.entries[left.index()].rule.push(number);
        }
        Some(self.grammar)
    }

    fn undefined(&self, Mention { name, span, .. }: &Mention) -> Fault {
        let cure = if self.draft.form == Form::Yacc { "no rule and no %token" } else { "no rule" };
        Fault::error(
            span.clone(),
            format!("`{name}` is undefined: it has {cure}{}", likely(name, self.defined.iter().copied())),
        )
    }

    fn start(&self) -> Result<Symbol, Fault> {
        let alternatives = &self.draft.alternatives;
        let mention = match &self.draft.start {
            Start::First => &alternatives[0].left,
            Start::Named(mention) => mention,
            Start::Unused => {
                let used: FxHashSet<&str> =
                    alternatives.iter().flat_map(Alternative::symbols).map(|each| &*each.name).collect();
                &alternatives.iter().find(|each| !used.contains(&*each.left.name)).unwrap_or(&alternatives[0]).left
            }
        };
        let missing =
            || Fault::error(mention.span.clone(), format!("the start symbol, `{}`, has no rule", mention.name));
        self.symbols.get(&Meaning::Rule(&mention.name)).copied().ok_or_else(missing)
    }

    fn production(&mut self, alternative: &'a Alternative, markers: &mut Vec<Production>) -> Production {
        let left = self.symbols[&Meaning::Rule(&alternative.left.name)];
        let mut production = Production {
            left,
            span: alternative.span.clone(),
            is_silent: alternative.is_silent,
            ..Production::default()
        };
        for (place, piece) in alternative.right.iter().enumerate() {
            match piece {
                Piece::Symbol(mention) => {
                    production.right.extend(self.meaning(mention).and_then(|meaning| self.symbols.get(&meaning)))
                }
                Piece::Action(name, span) => {
                    let action = name.as_deref().map(|name| self.action(name, span));
                    if place + 1 == alternative.right.len() {
                        production.action = action;
                    } else {
                        let left = Symbol::new(self.grammar.entries.len());
                        let name = format!("{{{}}}", name.clone().unwrap_or_else(|| (markers.len() + 1).to_string()));
                        self.grammar.entries.push(Entry { name, is_marker: true, ..Entry::default() });
                        markers.push(Production { left, action, span: span.clone(), ..Production::default() });
                        production.right.push(left);
                    }
                }
            }
        }
        let last_terminal = production.right.iter().rfind(|&&symbol| self.grammar.is_terminal(symbol));
        production.rank = match &alternative.ranks_as {
            Some(name) => self.draft.ranks.get(name).copied(),
            None => last_terminal.and_then(|&symbol| self.grammar.entry(symbol).rank),
        };
        production
    }

    fn action(&mut self, name: &str, span: &Span) -> Action {
        let actions = &mut self.grammar.actions;
        Action::new(actions.iter().position(|action| action.0 == name).unwrap_or_else(|| {
            actions.push((name.into(), span.clone()));
            actions.len() - 1
        }))
    }
}

/// Whether this may be an action's name.
pub(super) fn is_action_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.len() <= LONGEST_NAME
        && name.chars().all(|each| each.is_ascii_alphanumeric() || matches!(each, '_' | '.'))
}
