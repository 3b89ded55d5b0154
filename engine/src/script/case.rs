//! Running one case of a script, and gathering all that can be said of it.

use super::judge::Evidence;
use super::replay::{Run, Subject};
use super::{Case, CaseResult, Check, Problem, Rejection, Replay, Stimulus};
use crate::Error;
use crate::build::Program;
use crate::harness::{Call, Harness, LIMIT_REACHED, Reply};
use crate::inspect::{Coverage, Traces};

/// What a hand-in is allowed for each case, once it has reached the usual limit on one. Without this, a few endless
/// loops would hold up the marking of a whole class.
const LIMIT_AFTER_LOOP: u64 = 2_000_000;

const PROBABLE_LOOP: &str = "the limit on instructions was reached, so the program probably loops for ever";

impl Case {
    pub(super) fn result(&self, line: usize, problem: Option<Problem>, notes: Vec<String>) -> CaseResult {
        let input = if let Stimulus::Text(text) = &self.stimulus { Some(text.clone()) } else { None };
        CaseResult { line, statement: self.statement.clone(), input, problem, notes }
    }

    fn within(&self) -> Option<u64> {
        let bounds =
            self.checks.iter().filter_map(|(_, check)| if let Check::Within(n) = check { Some(*n) } else { None });
        bounds.max()
    }
}

impl Run<'_> {
    pub(super) fn case(&mut self, line: usize, case: &Case) -> Result<(), Error> {
        let (is_hand_in, mut notes) = (self.replay.hand_in.is_some(), Vec::new());
        let problem = match self.judge(case, &mut notes) {
            Ok(problem) => problem,
            Err(Error::Guest(report)) => Some(Problem::Fault(report)),
            Err(Error::Unsuitable(reason)) if is_hand_in && self.subject.is_some() => Some(Problem::Fault(reason)),
            Err(other) => return Err(other),
        };
        let subject = self.subject()?;
        subject.harness.forget_edits();
        subject.has_failed |= problem.is_some();
        self.has_looped |= subject.harness.has_reached_limit() && is_hand_in && problem.is_some();
        self.outcome.cases.push(case.result(line, problem, notes));
        Ok(())
    }

    fn judge(&mut self, case: &Case, notes: &mut Vec<String>) -> Result<Option<Problem>, Error> {
        let (Replay { hand_in, limit, .. }, table, is_direct) = (*self.replay, self.table, self.is_direct);
        let shortened = (self.has_looped && limit.is_none()).then_some(LIMIT_AFTER_LOOP);
        let Subject { harness, traces, unready, .. } = self.subject()?;
        unready.take().map_or(Ok(()), |reason| Err(Error::Unsuitable(reason)))?;
        table.into_iter().try_for_each(|label| harness.use_table(label))?;
        harness.allow(limit.or(shortened), case.within());
        if let (Stimulus::Call(label), Some(_)) = (&case.stimulus, hand_in) {
            refuse_bundled(harness.program(), label)?;
        }
        // If the text is rejected, it is traced in a copy of the machine as it was.
        let must_accept = case.checks.iter().any(|(_, check)| matches!(check, Check::Accepted(true)));
        let before = must_accept.then(|| harness.clone());
        let reply = stimulate(harness, &case.stimulus, is_direct, traces);
        let reply = reply.map_err(|error| match error {
            Error::Guest(report) => Error::Guest(report.replacen(LIMIT_REACHED, PROBABLE_LOOP, 1)),
            other => other,
        });
        if shortened.is_some() && harness.has_reached_limit() {
            notes.push(format!("it had looped before, so it was allowed only {LIMIT_AFTER_LOOP} instructions"));
        }

        let Some(Subject { harness, traces, rejections, .. }) = &mut self.subject else { return Ok(None) };
        if let Some(all) = &mut self.coverage {
            Coverage::of(harness.program(), all).add(traces, harness.machine());
        }
        let reply = reply?;
        let text = if let Stimulus::Text(text) = &case.stimulus { Some(&text[..]) } else { None };
        let is_about_parse = case.checks.iter().any(|(_, check)| matches!(check, Check::Accepted(_)));
        let evidence = Evidence {
            reply: &reply,
            typed: text.filter(|_| !is_direct),
            is_plain: text.is_none(),
            instructions: match is_about_parse {
                true => reply.parses.iter().map(|parse| parse.instructions).sum(),
                false => harness.instructions(),
            },
            machine: harness.machine(),
            program: harness.program(),
        };
        let mut differences = Vec::new();
        for (line, check) in &case.checks {
            let unusable = |problem| Error::Unsuitable(format!("cannot make the check on line {line}: {problem}"));
            differences.extend(evidence.difference(*line, check).map_err(unusable)?);
        }
        notes.extend(harness.ran_off_the_end());
        if differences.is_empty() {
            return Ok(None);
        }
        notes.extend(reply.parses.last().and_then(|parse| rejections.explain(harness, parse)));
        if let (Some(rejection), Some(before)) = (differences.iter_mut().find_map(|it| it.rejection.as_mut()), before) {
            trace_rejection(rejection, before, &case.stimulus, is_direct);
        }
        Ok(Some(Problem::Differences(differences)))
    }
}

fn stimulate(harness: &mut Harness, stimulus: &Stimulus, is_direct: bool, traces: &mut Traces) -> Result<Reply, Error> {
    match stimulus {
        Stimulus::Text(text) if is_direct => harness.call(&Call::new(text), traces).map(Reply::from),
        Stimulus::Text(text) => harness.enter(&String::from_utf8_lossy(text), traces),
        Stimulus::Run => harness.run_program(traces),
        Stimulus::Call(label) => harness.call_routine(label),
    }
}

fn trace_rejection(rejection: &mut Rejection, mut harness: Harness, stimulus: &Stimulus, is_direct: bool) {
    let Ok(mut traces) = Traces::new(harness.program(), true) else { return };
    if stimulate(&mut harness, stimulus, is_direct, &mut traces).is_ok()
        && let Some(trace) = traces.take().first().filter(|trace| !trace.is_cut_short)
    {
        rejection.at = trace.error_position(rejection.at);
        rejection.expectation = Some(trace.expectation(rejection.at));
    }
}

/// A hand-in gets no marks for a routine that the linker supplied.
fn refuse_bundled(program: &Program, label: &str) -> Result<(), Error> {
    match program.symbols.line(program.require(label)?).filter(|line| line.is_in_library) {
        Some(line) => Err(Error::Unsuitable(format!("the hand-in has no {label}; only the bundled {} has", line.file))),
        None => Ok(()),
    }
}
