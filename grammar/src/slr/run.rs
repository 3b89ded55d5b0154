//! Running a table on the host, as the drivers do on the machines, with yacc's recovery from errors.

use super::table::{Look, Reduce, Table, Target};
use crate::grammar::{Grammar, Symbol};
use crate::outcome::{DEEPEST_STACK, Outcome, OutcomeBuilder, Recovery, Verdict};
use crate::scanner::Token;
use crate::trace::{Move, Step, Steps};

/// After an error, no other is reported until so many terminals have been read.
pub(crate) const QUIET_TERMINALS: usize = 3;

struct Run<'a> {
    table: &'a Table,
    grammar: &'a Grammar,
    /// The tokens that have not been read.
    tokens: &'a [Token],
    steps: &'a mut Steps,
    /// For each symbol that has been read, the read state that read it.
    stack: Vec<usize>,
    record: OutcomeBuilder,
    /// Where each reported error is.
    errors: Vec<usize>,
    /// How many more terminals must be read before another error is reported.
    quiet: usize,
}

impl Table {
    pub(crate) fn parse(&self, grammar: &Grammar, tokens: &[Token], steps: &mut Steps) -> Outcome {
        let mut state = self.after(0, Symbol::END);
        steps.note(|| Step::new(&tokens[0], Move::Shift(Symbol::END)).to(self.number(state)));
        let (stack, record) = (vec![0], OutcomeBuilder::default());
        let mut run = Run { table: self, grammar, tokens, steps, stack, record, errors: Vec::new(), quiet: 0 };
        loop {
            let next = match state {
                _ if run.stack.len() > DEEPEST_STACK => {
                    return run.record.end(Verdict::StackFull(run.tokens[0].span.start));
                }
                Target::Exit => return run.end(true),
                Target::Error => run.recover(None),
                Target::Look(index) => Some(run.look(&self.looks[index])),
                Target::Read(index) => run.read(index).or_else(|| run.recover(Some(index))),
                Target::Reduce(index) => Some(run.reduce(&self.reduces[index])),
            };
            let Some(next) = next else { return run.end(false) };
            state = next;
        }
    }
}

impl Run<'_> {
    fn look(&self, Look { depth, cases, default }: &Look) -> Target {
        let ahead = self.tokens.get(*depth).and_then(|token| token.symbol);
        cases.iter().find(|case| Some(case.0) == ahead).map_or(*default, |case| case.1)
    }

    /// Lets a read state read a token, if it can.
    fn shift(&mut self, reader: usize, token: &Token, step: impl FnOnce(Symbol) -> Step) -> Option<Target> {
        let (table, symbol) = (self.table, token.symbol?);
        let target = Some(table.after(reader, symbol)).filter(|&target| target != Target::Error)?;
        self.steps.note(|| step(symbol).to(table.number(target)));
        self.stack.push(reader);
        self.record.leaf(token);
        Some(target)
    }

    fn read(&mut self, reader: usize) -> Option<Target> {
        let tokens = self.tokens;
        let target = self.shift(reader, &tokens[0], |symbol| Step::new(&tokens[0], Move::Shift(symbol)))?;
        if target != Target::Exit {
            (self.tokens, self.quiet) = (&tokens[1..], self.quiet.saturating_sub(1));
        }
        Some(target)
    }

    fn reduce(&mut self, &Reduce { production, set, mut default, .. }: &Reduce) -> Target {
        let (table, grammar, token) = (self.table, self.grammar, &self.tokens[0]);
        let has_next = |set: usize| token.symbol.is_some_and(|symbol| table.sets[set].binary_search(&symbol).is_ok());
        if !set.is_none_or(has_next) {
            return default;
        }
        while let Target::Reduce(further) = default {
            default = table.reduces[further].default;
        }
        match (grammar[production].right.len(), default) {
            (0, Target::Read(read_half)) => self.stack.push(read_half),
            (length, _) => self.stack.truncate(self.stack.len() + 1 - length),
        }
        self.record.reduce(grammar, production);
        let target = table.after(self.stack[self.stack.len() - 1], grammar[production].left);
        self.steps.note(|| Step::reduce(token, grammar, production).to(table.number(target)));
        target
    }

    /// Pops states until one can read `error`, and reads it. The first to be tried is `reader`, which found the error.
    /// If nothing was read since the last error, the next token is dropped, so each try gets further in the text.
    fn recover(&mut self, mut reader: Option<usize>) -> Option<Target> {
        let (tokens, place) = (self.tokens, self.tokens[0].span.start);
        self.errors.extend((self.quiet == 0).then_some(place));
        let error = Token { symbol: Some(self.table.error?), span: place..place };
        if std::mem::replace(&mut self.quiet, QUIET_TERMINALS) == QUIET_TERMINALS {
            self.tokens = Some(&tokens[1..]).filter(|rest| !rest.is_empty())?;
            self.steps.note(|| Step::new(&tokens[0], Move::Discard));
        }
        let (depth, next) = (self.stack.len(), &self.tokens[0]);
        loop {
            let pops = depth - self.stack.len();
            let step = |error| Step::new(next, Move::Recover { pops, error });
            if let Some(target) = reader.and_then(|reader| self.shift(reader, &error, step)) {
                return Some(target);
            }
            // The state at the bottom reads only the pad.
            reader = Some(self.stack.pop().filter(|_| !self.stack.is_empty())?);
            self.record.drop_root();
        }
    }

    fn end(self, is_complete: bool) -> Outcome {
        let Some(&first) = self.errors.first() else { return self.record.end(Verdict::Accepted) };
        self.steps.note(|| Step::new(&self.tokens[0], Move::Reject));
        let outcome = self.record.end(if is_complete { Verdict::Accepted } else { Verdict::Rejected(first) });
        let recovery = self.table.error.map(|_| Recovery { errors: self.errors, is_complete });
        Outcome { verdict: Verdict::Rejected(first), recovery, ..outcome }
    }
}
