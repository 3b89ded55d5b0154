//! Running a test script, statement by statement.

use super::{Action, Outcome, Problem, Script, Statement, Warned};
use crate::Error;
use crate::build::{BuildOptions, SourceMap};
use crate::debugger::expression::Reader;
use crate::harness::{Harness, Setup, new_machine};
use crate::inspect::{Coverage, Inspection, Rejections, Traces};
use std::path::Path;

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

/// A script that is being run.
pub(super) struct Run<'a> {
    pub(super) replay: &'a Replay<'a>,
    script: &'a Script,
    pub(super) coverage: Option<&'a mut Vec<Coverage>>,
    setup: Setup,
    /// The files of the latest `program`, and of the latest `with`.
    names: Option<&'a [String]>,
    extras: &'a [String],
    /// Made when a statement first needs it.
    pub(super) subject: Option<Subject>,
    pub(super) table: Option<&'a str>,
    pub(super) is_direct: bool,
    pub(super) has_looped: bool,
    pub(super) outcome: Outcome,
}

/// The program under test, in its machine.
pub(super) struct Subject {
    pub(super) harness: Harness,
    pub(super) traces: Traces,
    pub(super) rejections: Rejections,
    /// Why a hand-in could not be made ready for the next case.
    pub(super) unready: Option<String>,
    pub(super) has_failed: bool,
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

    pub(super) fn subject(&mut self) -> Result<&mut Subject, Error> {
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
}
