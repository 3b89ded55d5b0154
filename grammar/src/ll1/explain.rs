//! Each conflict in words, with a sentence that meets it and the usual cure.

use super::Analysis;
use super::conflicts::{Clash, LeftCorner, Site};
use crate::examples::{Conflict, Example, Examples};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::origin::Construct;
use crate::read::Form;

/// A message lists no more productions or terminals than this.
const MOST_LISTED: usize = 6;
/// A rule with more productions than this is not written out in a cure.
const MOST_REWRITTEN: usize = 12;

pub(super) struct Explainer<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) analysis: &'a Analysis,
    pub(super) examples: Examples<'a>,
}

/// "a", "a and b", or "a, b and c".
fn listed(items: impl ExactSizeIterator<Item = String>, conjunction: &str) -> String {
    let more = items.len().saturating_sub(MOST_LISTED);
    let mut items: Vec<String> = items.take(MOST_LISTED).chain((more > 0).then(|| format!("{more} more"))).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}

impl Explainer<'_> {
    pub(super) fn explain(&self, site: &Site) -> Conflict {
        let (problem, cure, example) = match site {
            Site::LeftRecursion(cycle) => {
                (self.left_recursion(cycle), self.cure_for_recursion(cycle), self.example_of_recursion(cycle[0]))
            }
            Site::Cells { clash, productions, terminals } => {
                let (rule, next) = (self.grammar[productions[0]].left, terminals[0]);
                let (cure, example) = match clash {
                    Clash::FirstFirst => (self.factoring(productions), self.examples.within(rule, &[], Some(next))),
                    Clash::FirstFollow => (self.cure_for_follow(rule), self.examples.at_end_of(rule, &[], next)),
                    Clash::FollowFollow => (
                        "the grammar is ambiguous; let only one of these alternatives be empty".into(),
                        self.examples.at_end_of(rule, &[], next),
                    ),
                };
                (self.cells(*clash, productions, terminals), cure, example)
            }
        };
        Conflict { example, ..format!("{problem}\ncure: {cure}").into() }
    }

    fn cited(&self, numbers: &[ProductionNumber]) -> String {
        let noun = if numbers.len() == 1 { "production" } else { "productions" };
        format!("{noun} {}", listed(numbers.iter().map(|&number| self.grammar.cite(number)), "and"))
    }

    fn terminal(&self, symbol: Symbol) -> String {
        if symbol == Symbol::END { "the end of the text" } else { self.grammar.name(symbol) }.into()
    }

    fn cells(&self, clash: Clash, productions: &[ProductionNumber], terminals: &[Symbol]) -> String {
        let left = self.grammar[productions[0]].left;
        let rule = self.grammar.name(left);
        let next = listed(terminals.iter().map(|&each| self.terminal(each)), "or");
        let (empty, begun): (Vec<_>, Vec<_>) =
            productions.iter().partition(|&&number| self.analysis.is_by_follow(number, terminals[0]));
        let cause = match clash {
            Clash::FirstFirst => format!("{next} can begin {}", self.cited(&begun)),
            Clash::FirstFollow if self.may_be_left_out(left) => format!("{next} can begin it, and can also follow it"),
            Clash::FirstFollow => format!(
                "{next} can begin {}, and can also follow {rule} when that is empty by {}",
                self.cited(&begun),
                self.cited(&empty)
            ),
            Clash::FollowFollow => format!("{} can each be empty, with {next} next", self.cited(&empty)),
        };
        let place = match self.grammar.origin(left) {
            Some(origin) => format!("at {rule} in {}", self.grammar.name(self.grammar[origin.production].left)),
            None => format!("in {rule}"),
        };
        format!("{} {place}: {cause}", clash.name())
    }

    /// Whether it is an option or a repetition of EBNF.
    fn may_be_left_out(&self, symbol: Symbol) -> bool {
        self.grammar.origin(symbol).is_some_and(|it| matches!(it.construct, Construct::Option | Construct::Repetition))
    }

    /// A cure for a grammar in EBNF uses brackets, and needs no new rule.
    fn is_ebnf(&self) -> bool {
        self.grammar.form() == Form::Ebnf
    }

    fn left_recursion(&self, cycle: &[LeftCorner]) -> String {
        let grammar = self.grammar;
        let productions: Vec<_> = cycle.iter().map(|corner| corner.production).collect();
        let skipped = self.skipped(cycle);
        let proviso = if skipped.is_empty() { skipped } else { format!(", since {skipped} can be empty") };
        let rule = grammar.name_with_rule(grammar[productions[0]].left);
        format!("left recursion: {rule} can begin with itself, by {}{proviso}", self.cited(&productions))
    }

    /// The symbols that hide a left recursion.
    fn skipped(&self, cycle: &[LeftCorner]) -> String {
        let symbols = cycle.iter().flat_map(|corner| &self.grammar[corner.production].right[..corner.place]);
        listed(symbols.map(|&symbol| self.grammar.name(symbol).to_string()).collect::<Vec<_>>().into_iter(), "and")
    }

    /// A sentence that uses the recursive production, cut where that begins.
    fn example_of_recursion(&self, corner: LeftCorner) -> Option<Example> {
        let production = &self.grammar[corner.production];
        let Example { before, after } = self.examples.within(production.left, &production.right, None)?;
        let right = self.examples.text_of(&self.examples.expand(&production.right)?);
        let before = before.strip_suffix(&right)?.trim_end().into();
        Some(Example { before, after: format!("{right} {after}").trim().into() })
    }

    fn cure_for_recursion(&self, cycle: &[LeftCorner]) -> String {
        let grammar = self.grammar;
        let rule = grammar[cycle[0].production].left;
        let name = grammar.name(rule);
        if cycle.len() == 1 && self.may_be_left_out(rule) {
            return "let each turn of the repetition read at least one terminal".into();
        } else if cycle.iter().any(|corner| corner.place > 0) {
            let skipped = self.skipped(cycle);
            return format!("write the production with and without {skipped}, and then remove the left recursion");
        } else if cycle.len() > 1 {
            let inner = cycle[1..].iter().map(|corner| grammar.name(grammar[corner.production].left).into());
            return format!(
                "write out the alternatives of {} in {name}, so that it begins with itself directly; then remove that \
                 left recursion",
                listed(inner, "and")
            );
        }
        let (recursive, others): (Vec<_>, Vec<_>) =
            grammar.rule(rule).iter().partition(|&&number| grammar[number].right.first() == Some(&rule));
        if let Some(number) = recursive.iter().find(|&&number| grammar[number].right.len() == 1) {
            return format!("remove production {number}, which adds no sentence");
        } else if let Some(number) = recursive.iter().find(|&&number| grammar[number].right.last() == Some(&rule)) {
            // The usual rewriting would leave the ambiguity, and so a conflict.
            return format!(
                "production {number} also ends with {name}, so the grammar is ambiguous; first let {name} stand at \
                 only one end of it, with a rule for a single operand at the other"
            );
        } else if grammar.rule(rule).len() > MOST_REWRITTEN {
            return format!("make {name} right-recursive: A ::= A x | y becomes A ::= y A' and A' ::= x A' | ε");
        }
        if self.is_ebnf() {
            let beginnings = alternatives(others.iter().map(|&number| self.words(number, 0)));
            let beginnings = if others.len() > 1 { format!("( {beginnings} )") } else { beginnings };
            let repeats = alternatives(recursive.iter().map(|&number| self.words(number, 1)));
            return format!("use a repetition:\n  {name} ::= {beginnings} {{ {repeats} }}");
        }
        let tail = self.fresh_name(rule);
        let then_tail = |number, from| [self.words(number, from), vec![tail.clone()]].concat();
        let beginnings = written(name, others.iter().map(|&number| then_tail(number, 0)));
        let repeats = written(&tail, recursive.iter().map(|&number| then_tail(number, 1)).chain([Vec::new()]));
        format!("make it right-recursive:\n  {beginnings}\n  {repeats}")
    }

    /// Left factoring, if the productions begin with the same symbols.
    fn factoring(&self, productions: &[ProductionNumber]) -> String {
        let grammar = self.grammar;
        let (rule, first) = (grammar[productions[0]].left, &grammar[productions[0]].right);
        let is_shared =
            |place: &usize| productions.iter().all(|&each| grammar[each].right.get(*place) == first.get(*place));
        let shared = (0..first.len()).take_while(is_shared).count();
        if shared == 0 {
            let mut leaders: Vec<Symbol> = productions.iter().map(|&number| grammar[number].right[0]).collect();
            leaders.retain(|&symbol| !grammar.is_terminal(symbol));
            leaders.sort();
            leaders.dedup();
            let names = listed(leaders.iter().map(|&symbol| grammar.name(symbol).into()), "and");
            return format!("write out the alternatives of {names} here, and then factor out what they begin with");
        } else if productions.iter().filter(|&&number| grammar[number].right == *first).count() == productions.len() {
            return "the right sides are the same, so keep only one".into();
        }
        let (beginning, tail) = (grammar.words(&first[..shared]).join(" "), self.fresh_name(rule));
        if productions.len() > MOST_REWRITTEN {
            return format!("factor out {beginning}: A ::= x y | x z becomes A ::= x A' and A' ::= y | z");
        }
        if self.is_ebnf() {
            let rests: Vec<_> = productions.iter().map(|&number| self.words(number, shared)).collect();
            let (open, close) = if rests.iter().any(Vec::is_empty) { ('[', ']') } else { ('(', ')') };
            let rests = alternatives(rests.into_iter().filter(|rest| !rest.is_empty()));
            return format!("put this in their place (left factoring):\n  {beginning} {open} {rests} {close}");
        }
        let rests = written(&tail, productions.iter().map(|&number| self.words(number, shared)));
        format!(
            "put these in their place (left factoring):\n  {} ::= {beginning} {tail}\n  {rests}",
            grammar.name(rule)
        )
    }

    fn cure_for_follow(&self, rule: Symbol) -> String {
        let name = self.grammar.name(rule);
        let factoring = match self.may_be_left_out(rule) {
            true => "rewrite it so that the terminal is read in one place only".into(),
            false => format!("write out the alternatives of {name} where it is used, and factor them"),
        };
        format!("{factoring}; for a dangling else, close the construct with a terminal such as `end`")
    }

    /// A right side from one place on, with its action.
    fn words(&self, number: ProductionNumber, from: usize) -> Vec<String> {
        let (grammar, production) = (self.grammar, &self.grammar[number]);
        let call = |action| match grammar.action_name(action) {
            name if self.is_ebnf() => format!("@{name}"),
            name => format!("{{{name}}}"),
        };
        let word = |&symbol: &Symbol| match grammar.entry(symbol).is_marker {
            true => grammar[grammar.rule(symbol)[0]].action.map(call),
            false => grammar.words(&[symbol]).pop(),
        };
        production.right[from..].iter().filter_map(word).chain(production.action.map(call)).collect()
    }

    /// A name for the rest of a rule, which every form of grammar can read.
    fn fresh_name(&self, rule: Symbol) -> String {
        let name = self.grammar.name(rule);
        let (stem, bracket) = name.strip_suffix('>').map_or((name, ""), |stem| (stem, ">"));
        let mut ending = "_rest".to_string();
        while self.grammar.symbol(&format!("{stem}{ending}{bracket}")).is_some() {
            ending.push('_');
        }
        format!("{stem}{ending}{bracket}")
    }
}

/// A rule in BNF.
fn written(name: &str, right_sides: impl Iterator<Item = Vec<String>>) -> String {
    format!("{name} ::= {}", alternatives(right_sides))
}

fn alternatives(right_sides: impl Iterator<Item = Vec<String>>) -> String {
    right_sides.map(|words| if words.is_empty() { "ε".into() } else { words.join(" ") }).collect::<Vec<_>>().join(" | ")
}
