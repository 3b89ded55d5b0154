//! The expansion of EBNF that suits a bottom-up parser, made from the top-down one.
//!
//! A reduction to a helper is a decision that the writer never asked for, and it can conflict with another. So groups
//! and options are written out in place, which needs no reduction. A repetition becomes a left-recursive helper for
//! one or more, which keeps the stack short. If a reduction to that helper is in a conflict, the repetition becomes
//! right-recursive and takes in the rest of its production, so that nothing is reduced until the production ends.

use crate::grammar::{Entry, Grammar, Production, ProductionNumber, Symbol};
use crate::origin::{Construct, Origin};
use rustc_hash::{FxHashMap, FxHashSet};

/// When there are more ways than this to finish a production, a helper stands for them. Otherwise ten options in a row
/// would make a thousand productions.
const MOST_WAYS: usize = 12;
const MOST_PRODUCTIONS: usize = 20_000;
const MOST_SYMBOLS: usize = 4000;
const LONGEST_WAY: usize = 255;
const MOST_ROUNDS: usize = 4;

/// The right sides that could finish a production, the fullest first.
type Ways = Vec<Vec<Symbol>>;

/// The grammar has grown past a limit.
struct TooLarge;

struct Expander<'a> {
    old: &'a Grammar,
    /// The old helpers whose repetitions are to be right-recursive.
    to_right: &'a FxHashSet<Symbol>,
    entries: Vec<Entry>,
    /// The new number of each old symbol that is not a helper.
    numbers: FxHashMap<Symbol, Symbol>,
    added: Vec<Production>,
    /// The left-recursive helper for each thing that is repeated, and the old helpers that it stands for.
    loops: FxHashMap<Ways, (Symbol, Vec<Symbol>)>,
    /// The writer's production that is being expanded.
    written: ProductionNumber,
    work: usize,
}

/// Gives nothing if the grammar has no helpers, or has a useless production, or would grow too large.
pub(crate) fn of(grammar: &Grammar) -> Option<Grammar> {
    let has_helpers = grammar.nonterminals().any(|symbol| grammar.origin(symbol).is_some());
    if !has_helpers || grammar.useful_productions().count() < grammar.numbers().len() {
        return None;
    }
    let (mut to_right, mut best) = (FxHashSet::default(), None);
    for _ in 0..MOST_ROUNDS {
        let mut expander = Expander::new(grammar, &to_right);
        let Ok(expanded) = expander.grammar() else { break };
        let contested: FxHashSet<Symbol> = match expander.loops.is_empty() {
            true => FxHashSet::default(),
            false => crate::slr::contested(&expanded).into_iter().map(|number| expanded[number].left).collect(),
        };
        let more: Vec<Symbol> =
            expander.loops.into_values().filter(|each| contested.contains(&each.0)).flat_map(|each| each.1).collect();
        best = Some(expanded);
        if more.is_empty() {
            break;
        }
        to_right.extend(more);
    }
    best
}

fn without_repeats(ways: impl IntoIterator<Item = Vec<Symbol>>) -> Ways {
    let mut seen = FxHashSet::default();
    ways.into_iter().filter(|way| seen.insert(way.clone())).collect()
}

fn before(symbol: Symbol, ways: &Ways) -> Ways {
    ways.iter().map(|way| [&[symbol], &way[..]].concat()).collect()
}

impl<'a> Expander<'a> {
    fn new(old: &'a Grammar, to_right: &'a FxHashSet<Symbol>) -> Self {
        let kept = || old.symbols().filter(|&symbol| old.origin(symbol).is_none());
        Expander {
            old,
            to_right,
            entries: kept().map(|symbol| Entry { rule: Vec::new(), ..old.entry(symbol).clone() }).collect(),
            numbers: kept().zip((0..).map(Symbol::new)).collect(),
            added: Vec::new(),
            loops: FxHashMap::default(),
            written: ProductionNumber::GOAL,
            work: 0,
        }
    }

    fn grammar(&mut self) -> Result<Grammar, TooLarge> {
        let (old, mut productions) = (self.old, Vec::new());
        for number in std::iter::once(ProductionNumber::GOAL).chain(old.written_numbers()) {
            self.written = ProductionNumber::new(productions.len());
            let production = Production { left: self.numbers[&old[number].left], ..old[number].clone() };
            let mut ways = self.sequence(&old[number].right, vec![Vec::new()])?.into_iter();
            productions.push(Production { right: ways.next().unwrap_or_default(), ..production.clone() });
            let part_of = Some(self.written);
            self.added.extend(ways.map(|right| Production { right, part_of, text: None, ..production.clone() }));
        }
        productions.append(&mut self.added);
        let mut entries = std::mem::take(&mut self.entries);
        for (index, production) in productions.iter().enumerate().skip(1) {
            entries[production.left.index()].rule.push(ProductionNumber::new(index));
        }
        Ok(Grammar { entries, productions, ..old.clone() })
    }

    /// The ways through these old symbols, and then through one of `after`.
    fn sequence(&mut self, symbols: &[Symbol], mut after: Ways) -> Result<Ways, TooLarge> {
        for (place, &symbol) in symbols.iter().enumerate().rev() {
            after = match self.old.origin(symbol).map(|origin| origin.construct) {
                None => before(self.numbers[&symbol], &after),
                Some(construct) => {
                    if after.len() > 2 && after.len() * self.old.rule(symbol).len() > MOST_WAYS {
                        after = self.shortened(&symbols[place + 1..], after);
                    }
                    match construct {
                        Construct::Repetition => self.repetition(symbol, after)?,
                        _ => self.choice(symbol, &after)?,
                    }
                }
            };
            self.work += after.len();
            let is_too_long = after.first().is_some_and(|way| way.len() > LONGEST_WAY);
            if is_too_long
                || self.work > 50 * MOST_PRODUCTIONS
                || self.added.len() > MOST_PRODUCTIONS
                || self.entries.len() > MOST_SYMBOLS
            {
                return Err(TooLarge);
            }
        }
        Ok(after)
    }

    /// The ways through each right side of a helper. For a repetition, these are the ways round it once.
    fn choice(&mut self, helper: Symbol, after: &Ways) -> Result<Ways, TooLarge> {
        let (old, mut ways) = (self.old, Vec::new());
        let is_repetition = old.origin(helper).is_some_and(|origin| origin.construct == Construct::Repetition);
        for right in old.rule(helper).iter().map(|&number| &old[number].right[..]) {
            if let Some(right) = if is_repetition { right.strip_suffix(&[helper]) } else { Some(right) } {
                ways.extend(self.sequence(right, after.clone())?);
            }
        }
        Ok(without_repeats(ways))
    }

    fn repetition(&mut self, helper: Symbol, after: Ways) -> Result<Ways, TooLarge> {
        let name = self.old.name(helper);
        if self.to_right.contains(&helper) {
            let rest = self.helper(if after == [[]] { name.into() } else { format!("{name} …") }, Construct::Rest);
            let ways = [vec![vec![rest]], after].concat();
            let rights = self.choice(helper, &ways)?;
            self.define(rest, rights);
            return Ok(ways);
        }
        // Repetitions of the same thing share a helper, so that the parser need not tell them apart.
        let once = self.choice(helper, &vec![Vec::new()])?;
        if once.is_empty() {
            return Ok(after);
        } else if !self.loops.contains_key(&once) {
            let symbol = self.helper(name.into(), Construct::Repetition);
            self.define(symbol, [once.clone(), before(symbol, &once)].concat());
            self.loops.insert(once.clone(), (symbol, Vec::new()));
        }
        let (symbol, old_helpers) = self.loops.entry(once).or_default();
        old_helpers.push(helper);
        Ok(without_repeats(before(*symbol, &after).into_iter().chain(after)))
    }

    /// The same ways, with one helper for all that are not empty. `symbols` are the old ones that they begin with.
    fn shortened(&mut self, symbols: &[Symbol], ways: Ways) -> Ways {
        let first = self.old.words(&symbols[..symbols.len().min(1)]).concat();
        let rest = self.helper(format!("{first} …").trim_start().into(), Construct::Rest);
        let (empty, others): (Ways, Ways) = ways.into_iter().partition(Vec::is_empty);
        self.define(rest, others);
        [vec![vec![rest]], empty].concat()
    }

    fn helper(&mut self, name: String, construct: Construct) -> Symbol {
        self.entries.push(Entry {
            name,
            origin: Some(Origin { construct, production: self.written }),
            ..Entry::default()
        });
        Symbol::new(self.entries.len() - 1)
    }

    fn define(&mut self, left: Symbol, rights: Ways) {
        let (part_of, span) = (Some(self.written), &self.old[self.written].span);
        self.added.extend(rights.into_iter().map(|right| Production {
            left,
            right,
            part_of,
            span: span.clone(),
            ..Production::default()
        }));
    }
}
