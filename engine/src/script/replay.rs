//! Running a test script.

use super::{Action, Check, Failure, Outcome, Problem, Statement};
use crate::Error;
use crate::build::{BuildOptions, Inputs, Linking, Program};
use crate::files::{self, InputFile};
use crate::harness::{Call, Harness, Reply, Setup, new_machine};
use crate::inspect::{Coverage, Traces};
use std::path::Path;

/// Reads a script and runs it. `setup` holds until the script names a model.
pub fn replay(
    script: &InputFile,
    options: &BuildOptions<'_>,
    setup: &Setup,
    coverage: Option<&mut Vec<Coverage>>,
) -> Result<Outcome, Error> {
    let mut replay = Replay {
        script,
        options,
        coverage,
        setup: setup.clone(),
        program: None,
        harness: None,
        traces: Traces::default(),
        table: None,
        is_direct: false,
        outcome: Outcome::default(),
    };
    for statement in super::read::read(options.architecture, script)? {
        replay.execute(&statement).map_err(|error| match error {
            Error::Assembly(_) => error,
            other => Error::file(format!("{}:{}", script.path.display(), statement.line), other),
        })?;
    }
    Ok(replay.outcome)
}

struct Replay<'a> {
    script: &'a InputFile,
    options: &'a BuildOptions<'a>,
    coverage: Option<&'a mut Vec<Coverage>>,
    setup: Setup,
    program: Option<Program>,
    /// Made when a case first needs it.
    harness: Option<Harness>,
    traces: Traces,
    table: Option<String>,
    is_direct: bool,
    outcome: Outcome,
}

impl Replay<'_> {
    fn execute(&mut self, statement: &Statement) -> Result<(), Error> {
        match &statement.action {
            Action::Program(names) => {
                let found: Result<_, _> = names.iter().map(|name| self.find(name)).collect();
                let found: Vec<_> = found?;
                self.program = Some(
                    Inputs::new(&found, self.options.clone())?
                        .link(Linking::TO_PARSE.in_memory(self.setup.memory_kwords))?,
                );
                (self.harness, self.table) = (None, None);
            }
            Action::Model(model) => {
                new_machine(self.options.architecture, &Setup { model: Some(model.clone()), ..Setup::default() })?;
                (self.setup.model, self.harness) = (Some(model.clone()), None);
            }
            Action::Table(label) => {
                self.table = Some(label.clone());
                self.harness()?.0.use_table(label)?;
            }
            Action::Direct(is_direct) => self.is_direct = *is_direct,
            Action::Case(text, checks) => self.case(statement.line, text, checks)?,
        }
        Ok(())
    }

    /// A file beside the script, or else a bundled one. A name with no ending gets this machine's.
    fn find(&self, name: &str) -> Result<InputFile, Error> {
        let ending = self.options.architecture.facts().source_ending;
        let name = if Path::new(name).extension().is_some() { name.into() } else { format!("{name}.{ending}") };
        match self.script.folder().and_then(|folder| files::in_any_case(self.options.files, folder, &name).transpose())
        {
            Some(path) => files::read(self.options.files, &path?),
            None => InputFile::bundled(self.options.architecture, &name)
                .ok_or(Error::file(name, "no such file beside the script, or bundled")),
        }
    }

    fn harness(&mut self) -> Result<(&mut Harness, &mut Traces), Error> {
        let harness = match self.harness.take() {
            Some(harness) => harness,
            None => {
                let program =
                    self.program.as_ref().ok_or(Error::Unsuitable("no `program` has been named yet".into()))?;
                let mut harness = Harness::new(program, &self.setup)?;
                self.table.iter().try_for_each(|label| harness.use_table(label))?;
                self.traces = Traces::new(program, self.coverage.is_some())?;
                harness
            }
        };
        Ok((self.harness.insert(harness), &mut self.traces))
    }

    fn case(&mut self, line: usize, text: &[u8], checks: &[(usize, Check)]) -> Result<(), Error> {
        let is_direct = self.is_direct;
        let (harness, traces) = self.harness()?;
        let reply = match is_direct {
            true => harness.call(&Call::new(text), traces).map(Reply::from),
            false => harness.enter(&String::from_utf8_lossy(text), traces).map(|reply| without_echo(reply, text)),
        };
        if let (Some(all), Some(harness), Some(program)) = (&mut self.coverage, &self.harness, &self.program) {
            Coverage::of(program, all).add(&mut self.traces, harness.machine());
        }
        let problem = match reply {
            Ok(reply) => {
                let architecture = self.options.architecture;
                let each =
                    checks.iter().filter_map(|(line, check)| check.difference(*line, &reply, architecture, !is_direct));
                Some(each.collect::<Vec<_>>()).filter(|differences| !differences.is_empty()).map(Problem::Differences)
            }
            Err(Error::Guest(message)) => Some(Problem::Fault(message)),
            Err(other) => return Err(other),
        };
        match problem {
            Some(problem) => self.outcome.failures.push(Failure { line, input: text.into(), problem }),
            None => self.outcome.passed += 1,
        }
        Ok(())
    }
}

/// Without this, `prints` would find anything that was typed.
fn without_echo(mut reply: Reply, typed: &[u8]) -> Reply {
    if reply.output.as_bytes().get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed)) {
        reply.output.drain(..typed.len());
    }
    reply
}
