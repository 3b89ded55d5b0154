//! Simple precedence, as in George's SIMPLE (1971).

mod relations;
mod repair;
mod show;

pub use relations::{Relation, Relations};
pub use repair::{Expansion, Side};

use crate::examples::{Conflict, Examples, MOST_EXPLAINED};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::method::{self, Attempt, Construction};
use crate::outcome::{DEEPEST_STACK, Outcome, OutcomeBuilder, Verdict};
use crate::scanner::Token;
use crate::sets::Sets;
use crate::text::counted;
use crate::trace::{Move, Step, Steps};
use std::collections::BTreeMap;

/// A grammar's relations, and what was done about its violations.
pub struct Analysis {
    /// The relations of the grammar as it was written.
    pub relations: Relations,
    /// The expansions that the repair made, in order.
    pub expansions: Vec<Expansion>,
    /// The right sides that the expansions left in more than one production.
    pub duplicated: Vec<Vec<Symbol>>,
    /// The productions `U ::= X` that were then made to use an expansion of X.
    pub folded: Vec<ProductionNumber>,
    /// The grammar after all that. The user's symbols and productions keep their numbers.
    pub repaired: Grammar,
}

/// What SIMPLE's parser is given.
pub struct Table {
    /// The grammar, with any repairs.
    pub grammar: Grammar,
    /// The relations. No pair of symbols has more than one.
    pub relations: Relations,
    /// For each symbol, the productions whose right sides begin with it: KEY and PRTB.
    pub by_first: Vec<Vec<ProductionNumber>>,
    /// How many productions the user wrote.
    written: usize,
}

/// Each right side that several productions have, with those productions.
pub fn duplicates(grammar: &Grammar) -> Vec<(Vec<Symbol>, Vec<ProductionNumber>)> {
    let mut by_right: BTreeMap<Vec<Symbol>, Vec<ProductionNumber>> = BTreeMap::new();
    for (number, production) in grammar.useful_productions().filter(|(_, production)| !production.right.is_empty()) {
        by_right.entry(production.right.clone()).or_default().push(number);
    }
    by_right.into_iter().filter(|(_, numbers)| numbers.len() > 1).collect()
}

/// Follows a repair's productions, which come after the `written` ones, down to the user's symbol.
fn original(repaired: &Grammar, written: usize, mut symbol: Symbol) -> Symbol {
    while let Some(&number) = repaired.rule(symbol).first().filter(|number| number.index() > written) {
        symbol = repaired[number].right[0];
    }
    symbol
}

/// Says that productions have one right side. In EBNF the writer never wrote that side, so it is shown.
fn same_right_side(grammar: &Grammar, numbers: &[ProductionNumber]) -> String {
    let listed = |say: fn(&Grammar, ProductionNumber) -> String, between: &str| {
        numbers.iter().take(4).map(|&number| say(grammar, number)).collect::<Vec<_>>().join(between)
    };
    if numbers.iter().all(|&number| grammar.origin(grammar[number].left).is_none()) {
        return format!("productions {} have the same right side", listed(Grammar::cite, " and "));
    }
    let (phrase, roles) = (grammar.right_side(numbers[0]), listed(Grammar::role, ", or "));
    format!(
        "{phrase} could be {roles}, and this method knows a phrase only by its symbols\n\
         cure: write the rule without brackets, as in `list ::= item | list item`, or use another method"
    )
}

pub(crate) fn attempt(grammar: &Grammar, sets: &Sets, repairs: bool) -> Attempt {
    let (examples, relations) = (Examples::new(grammar, sets), Relations::of(grammar));
    let empty: Vec<ProductionNumber> =
        grammar.useful_productions().filter(|(_, production)| production.right.is_empty()).map(|each| each.0).collect();
    let cycle = examples.cycle();
    let violations: Vec<_> = relations.violations().collect();
    let mut analysis = Analysis {
        relations,
        expansions: Vec::new(),
        duplicated: Vec::new(),
        folded: Vec::new(),
        repaired: grammar.clone(),
    };
    let is_past_repair = !empty.is_empty() || cycle.is_some() || !duplicates(grammar).is_empty();
    if repairs && !is_past_repair {
        analysis.repair();
    }
    let (repaired, same) = (&analysis.repaired, duplicates(&analysis.repaired));
    let relations = Relations::of(repaired);

    let mut reasons = Vec::new();
    let counts = [
        (empty.len(), "empty right side"),
        (same.len(), "duplicate right side"),
        (relations.violations().count(), "violation"),
        (cycle.iter().count(), "cycle"),
    ];
    reasons.extend(counts.into_iter().filter(|count| count.0 > 0).map(|(count, noun)| counted(count, noun)));
    let of_empty = |&number: &ProductionNumber| Conflict {
        message: format!(
            "production {} is empty, so nothing on the stack shows when to reduce by it",
            grammar.cite(number)
        ),
        example: examples.within(grammar[number].left, &[], None),
    };
    let of_same = |(_, numbers): &(Vec<Symbol>, Vec<ProductionNumber>)| {
        let written =
            numbers.iter().find(|number| number.index() < grammar.productions.len()).map(|&number| &grammar[number]);
        let expanded = || original(repaired, grammar.numbers().len(), repaired[numbers[0]].right[0]);
        let example = match written {
            Some(production) => examples.within(production.left, &production.right, None),
            None => examples.within(expanded(), &[expanded()], None),
        };
        Conflict { message: same_right_side(repaired, numbers), example }
    };
    let of_violation = |&(left, right): &(Symbol, Symbol)| analysis.relations.explain(grammar, &examples, left, right);
    let count = cycle.iter().count() + empty.len() + same.len() + violations.len();
    let all = cycle
        .into_iter()
        .chain(empty.iter().map(of_empty))
        .chain(same.iter().map(of_same))
        .chain(violations.iter().map(of_violation));
    let conflicts: Vec<Conflict> = all.take(MOST_EXPLAINED).collect();

    let repair = match analysis.expansions.len() {
        0 => String::new(),
        count => format!(" after {} for {}", counted(count, "expansion"), counted(violations.len(), "violation")),
    };
    let (table, summary) = if reasons.is_empty() {
        let mut by_first = vec![Vec::new(); repaired.entries.len()];
        repaired
            .useful_productions()
            .for_each(|(number, production)| by_first[production.right[0].index()].push(number));
        let table = Table { grammar: repaired.clone(), relations, by_first, written: grammar.numbers().len() };
        (
            Some(method::Table::Precedence(table.into())),
            format!("simple precedence{repair}; {}", counted(repaired.entries.len() - 1, "symbol")),
        )
    } else {
        (None, reasons.join(", ") + &repair)
    };
    Attempt {
        table,
        summary,
        unexplained: count - conflicts.len(),
        conflicts,
        construction: Construction::Precedence(analysis.into()),
    }
}

/// What the parser does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    /// Stacks the next symbol.
    Shift,
    /// Replaces the top of the stack, from this index on.
    Reduce(ProductionNumber, usize),
    /// The stack holds just the start symbol, and the text has ended.
    Accept,
    /// The next symbol has no relation to the top of the stack.
    Unrelated,
    /// The phrase on top of the stack cannot follow what is under it.
    BadStack,
    /// It is no production's right side.
    NoProduction,
}

impl Table {
    /// One step of the parser of section 3.5.4. The stack begins with the pad.
    pub fn decide(&self, stack: &[Symbol], next: Symbol) -> Decision {
        let between = |index: usize| self.relations.only(stack[index - 1], stack[index]);
        match self.relations.only(stack[stack.len() - 1], next) {
            _ if next == Symbol::END && stack[1..] == [self.grammar.start()] => Decision::Accept,
            None => Decision::Unrelated,
            Some(Relation::Less | Relation::Equal) => Decision::Shift,
            Some(Relation::Greater) => {
                let first = (1..stack.len()).rfind(|&index| between(index) != Some(Relation::Equal)).unwrap_or(1);
                let found = self.by_first[stack[first].index()]
                    .iter()
                    .find(|&&number| self.grammar[number].right == stack[first..]);
                match found {
                    _ if between(first) != Some(Relation::Less) => Decision::BadStack,
                    Some(&number) => Decision::Reduce(number, first),
                    None => Decision::NoProduction,
                }
            }
        }
    }

    /// Whether a production is the user's, and not a repair's.
    pub fn is_written(&self, number: ProductionNumber) -> bool {
        number.index() <= self.written
    }

    /// The user's symbol that one stands for.
    pub fn original(&self, symbol: Symbol) -> Symbol {
        original(&self.grammar, self.written, symbol)
    }

    /// The step that the parser is about to take.
    fn step(&self, stack: &[Symbol], next: &Token) -> Step {
        let Some(symbol) = next.symbol else { return Step::new(next, Move::Reject) };
        let step = match self.decide(stack, symbol) {
            Decision::Accept => return Step::new(next, Move::Accept),
            Decision::Shift => Step::new(next, Move::Shift(symbol)),
            Decision::Reduce(number, _) => Step::reduce(next, &self.grammar, number),
            Decision::Unrelated | Decision::BadStack | Decision::NoProduction => Step::new(next, Move::Reject),
        };
        Step { relation: self.relations.only(stack[stack.len() - 1], symbol), ..step }
    }

    pub(crate) fn parse(&self, written: &Grammar, tokens: &[Token], steps: &mut Steps) -> Outcome {
        let (mut stack, mut record, mut tokens) = (vec![Symbol::END], OutcomeBuilder::default(), tokens.iter());
        let mut token = tokens.next();
        while let Some(next @ Token { symbol, span }) = token {
            steps.note(|| self.step(&stack, next));
            match symbol.map(|symbol| (self.decide(&stack, symbol), symbol)) {
                Some((Decision::Accept, _)) => break,
                Some((Decision::Shift, _)) if stack.len() == DEEPEST_STACK => {
                    return record.end(Verdict::StackFull(span.start));
                }
                Some((Decision::Shift, symbol)) => {
                    stack.push(symbol);
                    record.leaf(next);
                    token = tokens.next();
                }
                Some((Decision::Reduce(number, first), _)) => {
                    stack.truncate(first);
                    stack.push(self.grammar[number].left);
                    if self.is_written(number) {
                        record.reduce(written, number);
                    }
                }
                _ => return record.end(Verdict::Rejected(span.start)),
            }
        }
        record.end(Verdict::Accepted)
    }
}
