//! Deciding which symbol each mention is, and numbering symbols, productions and actions.

use super::Form;
use super::raw_grammar::{Alternative, Kind, Mention, Piece, RawGrammar, Start};
use super::yacc;
use crate::fault::{Fault, Span, did_you_mean};
use crate::grammar::{Action, Entry, Grammar, Production, Symbol};
use crate::scanner::Class;
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_SYMBOLS: usize = 2000;

/// Which symbol a mention means.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meaning<'a> {
    Rule(&'a str),
    Helper(usize),
    BuiltIn(Class),
    Pattern(&'a str),
    Literal(&'a str),
    /// In yacc, `'a'` and `a` are two terminals.
    YaccCharacter(&'a str),
    Nothing,
}

pub(super) struct Numbering<'a> {
    raw: &'a RawGrammar,
    defined: FxHashSet<&'a str>,
    patterns: FxHashSet<&'a str>,
    symbols: FxHashMap<Meaning<'a>, Symbol>,
    grammar: Grammar,
}

impl<'a> Numbering<'a> {
    pub(super) fn new(raw: &'a RawGrammar) -> Self {
        let entries = vec![Entry { name: "⊣".into(), ..Entry::default() }];
        Numbering {
            raw,
            defined: raw.defined().collect(),
            patterns: raw.tokens.names().collect(),
            symbols: FxHashMap::default(),
            grammar: Grammar {
                form: raw.form,
                yacc: raw.yacc,
                entries,
                terminal_count: 0,
                productions: Vec::new(),
                actions: Vec::new(),
                notes: Default::default(),
                bottom_up: None,
                token_automaton: None,
            },
        }
    }

    /// `None` if it is undefined.
    fn meaning(&self, Mention { name, kind, .. }: &'a Mention) -> Option<Meaning<'a>> {
        Some(match kind {
            Kind::Helper(index, _) => Meaning::Helper(*index),
            Kind::Class(class) => Meaning::BuiltIn(*class),
            Kind::Quoted if name.is_empty() => Meaning::Nothing,
            Kind::Quoted if self.raw.form == Form::Yacc => Meaning::YaccCharacter(name),
            Kind::Quoted => Meaning::Literal(name),
            _ if self.defined.contains(&**name) => Meaning::Rule(name),
            _ if self.patterns.contains(&**name) => Meaning::Pattern(name),
            _ if ["<empty>", "<null>"].iter().any(|empty| name.eq_ignore_ascii_case(empty)) => Meaning::Nothing,
            Kind::Name => Meaning::BuiltIn(Class::named(name)?),
            Kind::Bare => Meaning::Literal(name),
        })
    }

    fn entry(&self, meaning: Meaning<'a>, mention: &Mention) -> Entry {
        let (name, raw) = (&mention.name, self.raw);
        let precedence = raw.precedences.get(&yacc::precedence_key(mention)).copied();
        let mut entry = Entry { name: name.clone(), precedence, ..Entry::default() };
        match meaning {
            Meaning::Literal(yacc::ERROR) if raw.form == Form::Yacc => {}
            Meaning::BuiltIn(class) => entry.class = Some(class),
            Meaning::Pattern(_) => entry.pattern_sample = Some(name.clone()),
            Meaning::Literal(_) | Meaning::YaccCharacter(_) => {
                entry.literals.push(name.clone());
                entry.literals.extend(raw.aliases.iter().filter(|alias| alias.0 == *name).map(|alias| alias.1.clone()));
                let is_free = |class: &Class| self.grammar.entries.iter().all(|entry| entry.class != Some(*class));
                if mention.kind == Kind::Bare {
                    entry.class =
                        raw.classes.iter().find(|class| class.0 == *name).map(|class| class.1).filter(is_free);
                } else if name.contains(' ')
                    || name == "ε"
                    || self.defined.contains(&**name)
                    || Class::named(name).is_some()
                {
                    entry.name = format!("\"{name}\"");
                }
            }
            Meaning::Helper(_) => {
                entry.origin = if let Kind::Helper(_, origin) = mention.kind { Some(origin) } else { None }
            }
            Meaning::Rule(_) | Meaning::Nothing => {}
        }
        entry
    }

    pub(super) fn grammar(mut self, faults: &mut Vec<Fault>) -> Option<Grammar> {
        let mut undefined = FxHashSet::default();
        // Helpers' productions come last, so the order of the productions is not that of the text.
        let mut mentions: Vec<&Mention> = self.raw.mentions().collect();
        if self.raw.form == Form::Ebnf {
            mentions.sort_by_key(|mention| (matches!(mention.kind, Kind::Helper(..)), mention.span.start));
        }
        for wants_rules in [false, true] {
            self.grammar.terminal_count = self.grammar.entries.len();
            for &mention in &mentions {
                match self.meaning(mention) {
                    None if undefined.len() < 100 && undefined.insert(&mention.name) => {
                        faults.push(self.undefined(mention))
                    }
                    None | Some(Meaning::Nothing) => {}
                    Some(meaning)
                        if self.symbols.contains_key(&meaning)
                            || matches!(meaning, Meaning::Rule(_) | Meaning::Helper(_)) != wants_rules => {}
                    Some(_) if self.symbols.len() == MOST_SYMBOLS => {
                        faults.push(Fault::error(
                            mention.span.clone(),
                            format!("the grammar has more than the limit of {MOST_SYMBOLS} symbols"),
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
        let error_token = self.symbols.get(&Meaning::Literal(yacc::ERROR));
        self.grammar.yacc.error_token = error_token.copied().filter(|_| self.raw.form == Form::Yacc);
        let start = self.start().map_err(|fault| faults.push(fault)).ok()?;
        self.grammar
            .productions
            .push(Production { right: vec![Symbol::END, start, Symbol::END], ..Production::default() });
        // The markers' productions go last, so that the user's keep their numbers.
        let mut markers = Vec::new();
        for alternative in &self.raw.alternatives {
            let production = self.production(alternative, &mut markers);
            self.grammar.productions.push(production);
        }
        if let Some(excess) = markers.get(MOST_SYMBOLS - self.symbols.len()) {
            faults.push(Fault::error(
                excess.span.clone(),
                format!("an action inside a right side counts as a symbol, and this one exceeds the limit of {MOST_SYMBOLS} symbols"),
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
        let cure = if self.raw.form == Form::Yacc { "no rule and no %token" } else { "no rule" };
        Fault::error(
            span.clone(),
            format!(
                "`{name}` is undefined: it has {cure}{}",
                did_you_mean(name, self.defined.union(&self.patterns).copied())
            ),
        )
    }

    fn start(&self) -> Result<Symbol, Fault> {
        let alternatives = &self.raw.alternatives;
        let mention = match &self.raw.start {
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
        let left = match alternative.left.kind {
            Kind::Helper(index, _) => self.symbols[&Meaning::Helper(index)],
            _ => self.symbols[&Meaning::Rule(&alternative.left.name)],
        };
        let mut production = Production {
            left,
            span: alternative.span.clone(),
            is_silent: alternative.is_silent,
            text: alternative.text.clone(),
            part_of: alternative.part_of,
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
                    } else if let Some(marker) =
                        markers.iter().rfind(|marker| self.raw.form == Form::Ebnf && marker.span == *span)
                    {
                        // One action of EBNF can stand in several productions.
                        production.right.push(marker.left);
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
        production.precedence = match &alternative.precedence_of {
            Some(name) => self.raw.precedences.get(name).copied(),
            None if self.raw.yacc.needs_prec => None,
            None => last_terminal.and_then(|&symbol| self.grammar.entry(symbol).precedence),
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
