//! Running a test script.

use super::judge::Evidence;
use super::{Action, Case, CaseResult, Check, Outcome, Problem, Rejection, Script, Statement, Stimulus, Warned};
use crate::Error;
use crate::build::{BuildOptions, Program, SourceMap};
use crate::debugger::expression::Reader;
use crate::harness::{Call, Harness, Reply, Setup, new_machine};
use crate::inspect::{Coverage, Inspection, Rejections, Traces};
use std::path::Path;

/// What a hand-in is allowed for each case, once it has reached the usual limit on one. Without this, a few endless
/// loops would hold up the marking of a whole class.
const LIMIT_AFTER_LOOP: u64 = 2_000_000;

/// How scripts are to be run.
#[derive(Clone, Copy)]
pub struct Replay<'a> {
    /// How to build their programs.
    pub options: &'a BuildOptions<'a>,
    /// The machine, until a script names a model.
    pub setup: &'a Setup,
    /// A file or a folder to be tested in place of the programs that a script names. Whatever it lacks, or does wrong,
    /// fails a case and lets the script go on.
    pub hand_in: Option<&'a Path>,
    /// How many instructions a case may take, if not the usual number.
    pub limit: Option<u64>,
}

impl Replay<'_> {
    /// Runs a script, and adds to `coverage` the transitions that it takes.
    pub fn run(&self, script: &Script, coverage: Option<&mut Vec<Coverage>>) -> Outcome {
        let mut run = Run {
            replay: self,
            script,
            coverage,
            setup: self.setup.clone(),
            names: None,
            extras: &[],
            subject: None,
            table: None,
            is_direct: false,
            has_looped: false,
            outcome: Outcome { is_script_bundled: script.is_bundled, ..Outcome::default() },
        };
        let error = script.statements.iter().find_map(|statement| {
            let error = run.execute(statement).err()?;
            let is_the_programs = matches!(error, Error::File { .. }) && self.hand_in.is_some();
            Some(match error {
                Error::Assembly(_) => error,
                _ if is_the_programs => error,
                other => Error::file(format!("{}:{}", script.path.display(), statement.line), other),
            })
        });
        run.retire();
        let mut outcome = Outcome { error, ..run.outcome };
        let rest = script.cases().skip(outcome.cases.len());
        outcome.cases.extend(rest.map(|(line, case)| case.result(line, Some(Problem::NotRun), Vec::new())));
        outcome
    }
}

impl Case {
    fn result(&self, line: usize, problem: Option<Problem>, notes: Vec<String>) -> CaseResult {
        let input = if let Stimulus::Text(text) = &self.stimulus { Some(text.clone()) } else { None };
        CaseResult { line, statement: self.statement.clone(), input, problem, notes }
    }

    fn within(&self) -> Option<u64> {
        let bounds =
            self.checks.iter().filter_map(|(_, check)| if let Check::Within(n) = check { Some(*n) } else { None });
        bounds.max()
    }
}

/// A script that is being run.
struct Run<'a> {
    replay: &'a Replay<'a>,
    script: &'a Script,
    coverage: Option<&'a mut Vec<Coverage>>,
    setup: Setup,
    /// The files of the latest `program`, and of the latest `with`.
    names: Option<&'a [String]>,
    extras: &'a [String],
    /// Made when a statement first needs it.
    subject: Option<Subject>,
    table: Option<&'a str>,
    is_direct: bool,
    has_looped: bool,
    outcome: Outcome,
}

/// The program under test, in its machine.
struct Subject {
    harness: Harness,
    traces: Traces,
    rejections: Rejections,
    /// Why a hand-in could not be made ready for the next case.
    unready: Option<String>,
    has_failed: bool,
}

impl<'a> Run<'a> {
    fn execute(&mut self, statement: &'a Statement) -> Result<(), Error> {
        match &statement.action {
            Action::Program(names) => {
                self.retire();
                (self.names, self.table) = (Some(&names[..]), None);
                self.subject_unless_incomplete(statement)?;
            }
            Action::With(names) => {
                self.retire();
                self.extras = names;
            }
            Action::Model(model) => {
                let architecture = self.replay.options.architecture;
                new_machine(architecture, &Setup { model: Some(model.clone()), ..Setup::default() })?;
                self.setup.model = Some(model.clone());
                if let Some(subject) = &mut self.subject {
                    subject.harness = Harness::new(subject.harness.program(), &self.setup)?;
                }
            }
            Action::Table(label) => {
                self.table = Some(label);
                if self.replay.hand_in.is_none() {
                    self.subject()?.harness.use_table(label)?;
                }
            }
            Action::Direct(is_direct) => self.is_direct = *is_direct,
            Action::Set(text) => self.set(text)?,
            Action::Case(case) => self.case(statement.line, case)?,
        }
        Ok(())
    }

    /// Builds the program at once, so that an error names this line, unless a `with` has yet to complete it.
    fn subject_unless_incomplete(&mut self, statement: &Statement) -> Result<(), Error> {
        let next = self.script.statements.iter().find(|each| each.line > statement.line);
        match next.map(|next| &next.action) {
            Some(Action::With(_) | Action::Model(_)) => Ok(()),
            _ => self.subject().map(drop),
        }
    }

    fn subject(&mut self) -> Result<&mut Subject, Error> {
        let subject = match self.subject.take() {
            Some(subject) => subject,
            None => {
                let names = self.names.or(self.replay.hand_in.map(|_| &[][..]));
                let names = names.ok_or(Error::Unsuitable("no `program` has been named yet".into()))?;
                let program = self.replay.build(self.script, names, self.extras, &mut self.outcome)?;
                Subject {
                    harness: Harness::new(&program, &self.setup)?,
                    traces: Traces::new(&program, self.coverage.is_some())?,
                    rejections: Rejections::new(&program),
                    unready: None,
                    has_failed: false,
                }
            }
        };
        Ok(self.subject.insert(subject))
    }

    /// Has done with the program. If it failed a case, its warnings may say why.
    fn retire(&mut self) {
        let Some(subject) = self.subject.take().filter(|subject| subject.has_failed) else { return };
        let program = subject.harness.program().clone();
        let inspect = || Inspection::new(&SourceMap::new(&program), &self.setup, self.table, None).ok();
        let is_parser = subject.harness.last_arguments().is_some();
        let table = is_parser.then(inspect).flatten().map(|found| found.view.warnings).unwrap_or_default();
        if !table.is_empty() || !program.warnings.is_empty() {
            self.outcome.warned.push(Warned { program, table });
        }
    }

    fn set(&mut self, text: &str) -> Result<(), Error> {
        let (is_hand_in, subject) = (self.replay.hand_in.is_some(), self.subject()?);
        let map = SourceMap::new(subject.harness.program());
        match Reader::new(text, &map, subject.harness.machine()).assignment() {
            Ok(assignment) => subject.harness.edit(move |machine| assignment.make(machine)),
            Err(problem) if is_hand_in => subject.unready = Some(format!("cannot `set {text}`: {problem}")),
            Err(problem) => return Err(Error::Unsuitable(problem)),
        }
        Ok(())
    }

    fn case(&mut self, line: usize, case: &Case) -> Result<(), Error> {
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
