//! The outcome of a parse that was made elsewhere, from the steps that were seen there.

use crate::grammar::{Grammar, Symbol};
use crate::ll1::Pending;
use crate::method::Table;
use crate::outcome::{Outcome, OutcomeBuilder, Recovery, Verdict};
use crate::scanner::{Scanner, Token};
use crate::slr::QUIET_TERMINALS;
use crate::trace::{Move, Step};
use crate::{Span, fsm};

impl Table {
    /// The reductions, the actions and the tree that some steps of this table amount to. The table is not run.
    pub fn replay<'s>(
        &self,
        grammar: &Grammar,
        text: &[u8],
        steps: impl Iterator<Item = &'s Step>,
        verdict: Verdict,
    ) -> Outcome {
        let reads_characters = matches!(self, Table::Fsm(_));
        let (record, open, objects, pending, errors) = Default::default();
        let mut replay = Replay { grammar, record, open, objects, pending, errors };
        for step in steps {
            replay.take(step, reads_characters);
            replay.errors.note(step);
        }
        let Replay { record, objects, errors: Errors { reported, pads, .. }, .. } = replay;
        let outcome = match (self, verdict) {
            // PARSE has no scanner, so the steps do not say where one terminal ends and the next begins.
            (Table::Fsm(_), Verdict::Accepted) => {
                fsm::Table::accept(grammar, &Scanner::new(grammar).tokens(text), objects, record)
            }
            (Table::Slr(table), Verdict::Rejected(_)) if table.error.is_some() => {
                let is_complete = pads == 2;
                let outcome = record.end(if is_complete { Verdict::Accepted } else { verdict });
                Outcome { verdict, recovery: Some(Recovery { errors: reported, is_complete }), ..outcome }
            }
            _ => record.end(verdict),
        };
        Outcome { tree: grammar.without_helpers(outcome.tree), ..outcome }
    }
}

struct Replay<'a> {
    grammar: &'a Grammar,
    record: OutcomeBuilder,
    /// Each open rule, with where the text and the tree stood when it was entered.
    open: Vec<(Option<Symbol>, usize, (usize, usize))>,
    /// The subsidiary tables of a finite-state table that have matched, each with its text.
    objects: Vec<(Symbol, Span)>,
    /// What a predictive parser has still to find.
    pending: Vec<Pending>,
    errors: Errors,
}

/// The errors that an LR parser has found.
#[derive(Default)]
struct Errors {
    reported: Vec<usize>,
    /// How many more terminals must be shifted before another is reported.
    quiet: usize,
    /// Where the last terminal was dropped, if that was the last step.
    dropped_at: Option<usize>,
    /// The second is shifted at the end of the text.
    pads: usize,
}

impl Errors {
    fn note(&mut self, step: &Step) {
        if let Move::Shift(symbol) = step.action {
            self.quiet = self.quiet.saturating_sub(1);
            self.pads += usize::from(symbol == Symbol::END);
        } else if step.action.is_error() && self.pads < 2 {
            self.reported.extend((self.quiet == 0).then_some(step.text.start));
            self.quiet = QUIET_TERMINALS;
        }
        self.dropped_at = (step.action == Move::Discard).then_some(step.text.start);
    }
}

impl Replay<'_> {
    fn take(&mut self, step: &Step, reads_characters: bool) {
        let (grammar, record) = (self.grammar, &mut self.record);
        match step.action {
            Move::Shift(symbol) | Move::Match(symbol) => {
                record.leaf(&Token { symbol: Some(symbol), span: step.text.clone() });
                self.pending.pop();
            }
            Move::Expand { production, .. } => {
                self.pending.pop();
                self.pending.extend(Pending::of(grammar, production));
            }
            // A repair's productions come after the grammar's own, and are no part of the tree.
            Move::Reduce { production: Some(number), .. } if number.index() < grammar.productions.len() => {
                return record.reduce(grammar, number);
            }
            Move::Recover { pops, error } => {
                let place = self.errors.dropped_at.unwrap_or(step.text.start);
                (0..pops).for_each(|_| record.drop_root());
                record.leaf(&Token { symbol: Some(error), span: place..place });
            }
            Move::Enter(rule) => self.open.push((rule, step.text.start, record.mark())),
            Move::Succeed => match self.open.pop() {
                Some((Some(rule), start, _)) if reads_characters => self.objects.push((rule, start..step.text.end)),
                Some((Some(rule), _, (_, roots))) => record.join(rule, record.roots - roots),
                _ => {}
            },
            Move::Fail => self.open.pop().into_iter().for_each(|(.., mark)| record.forget(mark)),
            _ => {}
        }
        record.actions.extend(step.calls);
        while let Some(Pending::EndOf(number)) = self.pending.pop_if(|top| matches!(top, Pending::EndOf(_))) {
            record.join(grammar[number].left, grammar[number].right.len());
        }
    }
}
