//! Running a test script, and saying how what happened differs from what was expected.

use super::{Action, Check, Step};
use crate::escapes::{caret, escape};
use crate::files::{self, Found};
use crate::library::Linking;
use crate::parts::Parts;
use crate::search::SearchPath;
use crate::table::Coverage;
use crate::{Architecture, Call, Error, Harness, Parse, Program, Reply, Setup};
use std::path::{Path, PathBuf};

/// How a script went.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) passed: usize,
    /// A report on each case that failed.
    pub(crate) failures: Vec<String>,
}

/// `setup` holds until the script names a model.
pub(crate) fn replay(
    architecture: Architecture,
    script: &Found,
    steps: &[Step],
    setup: &Setup,
    include: &[PathBuf],
    coverage: Option<&mut Vec<Coverage>>,
) -> Result<Outcome, Error> {
    let mut replay = Replay {
        architecture,
        script,
        include,
        coverage,
        setup: setup.clone(),
        program: None,
        harness: None,
        table: None,
        is_direct: false,
        outcome: Outcome::default(),
    };
    for step in steps {
        replay.step(step).map_err(|error| match error {
            Error::Assembly(_) => error,
            other => Error::file(replay.place(step.line), other),
        })?;
    }
    Ok(replay.outcome)
}

struct Replay<'a> {
    architecture: Architecture,
    script: &'a Found,
    include: &'a [PathBuf],
    coverage: Option<&'a mut Vec<Coverage>>,
    setup: Setup,
    program: Option<Program>,
    /// Made when a case first needs it.
    harness: Option<Harness>,
    table: Option<String>,
    is_direct: bool,
    outcome: Outcome,
}

impl Replay<'_> {
    fn place(&self, line: usize) -> String {
        format!("{}:{line}", self.script.path.display())
    }

    fn step(&mut self, step: &Step) -> Result<(), Error> {
        match &step.action {
            Action::Program(names) => {
                let found: Result<_, _> = names.iter().map(|name| self.find(name)).collect();
                let found: Vec<_> = found?;
                self.program = Some(
                    Parts::new(&found, SearchPath::new(self.architecture, self.include))?.link(Linking::TO_PARSE)?,
                );
                (self.harness, self.table) = (None, None);
            }
            Action::Model(model) => {
                Setup { model: Some(model.clone()), ..Setup::default() }.machine(self.architecture)?;
                (self.setup.model, self.harness) = (Some(model.clone()), None);
            }
            Action::Table(label) => {
                self.table = Some(label.clone());
                self.harness()?.use_table(label)?;
            }
            Action::Direct(is_direct) => self.is_direct = *is_direct,
            Action::Case(text, checks) => self.case(step.line, text, checks)?,
        }
        Ok(())
    }

    /// A file beside the script, or else a bundled one. A name with no ending gets this machine's.
    fn find(&self, name: &str) -> Result<Found, Error> {
        let ending = self.architecture.facts().source_ending;
        let name = if Path::new(name).extension().is_some() { name.into() } else { format!("{name}.{ending}") };
        match self.script.folder().and_then(|folder| files::in_any_case(folder, &name)) {
            Some(path) => files::read(&path),
            None => files::read_bundled(self.architecture, &name)
                .ok_or(Error::file(name, "no such file beside the script, or bundled")),
        }
    }

    fn harness(&mut self) -> Result<&mut Harness, Error> {
        let harness = match self.harness.take() {
            Some(harness) => harness,
            None => {
                let program =
                    self.program.as_ref().ok_or(Error::Unsuitable("no `program` has been named yet".into()))?;
                let mut harness = Harness::new(program, &self.setup)?;
                self.table.iter().try_for_each(|label| harness.use_table(label))?;
                if self.coverage.is_some() {
                    harness.keep_traces()?;
                }
                harness
            }
        };
        Ok(self.harness.insert(harness))
    }

    fn case(&mut self, line: usize, text: &[u8], checks: &[(usize, Check)]) -> Result<(), Error> {
        let is_direct = self.is_direct;
        let harness = self.harness()?;
        let reply = match is_direct {
            true => harness.call(&Call::new(text)).map(Reply::from),
            false => harness.enter(&String::from_utf8_lossy(text)).map(|reply| without_echo(reply, text)),
        };
        if let (Some(all), Some(harness), Some(program)) = (&mut self.coverage, &mut self.harness, &self.program) {
            harness.take_traces().iter().for_each(|trace| Coverage::of(program, all).add(trace, harness.machine()));
        }
        let differences: Vec<String> = match reply {
            Ok(reply) => {
                checks.iter().filter_map(|(line, check)| self.difference(*line, check, text, &reply)).collect()
            }
            Err(Error::Guest(message)) => vec![format!("  {}", message.replace('\n', "\n  "))],
            Err(other) => return Err(other),
        };
        if differences.is_empty() {
            self.outcome.passed += 1;
        } else {
            self.outcome.failures.push(format!(
                "{}: FAILED\n  input     {}\n{}",
                self.place(line),
                escape(text),
                differences.join("\n")
            ));
        }
        Ok(())
    }

    fn difference(&self, line: usize, check: &Check, text: &[u8], reply: &Reply) -> Option<String> {
        let convention = &self.architecture.facts().parse;
        let result = |word: u16| {
            format!("{} = {word:06o} ({})", convention.result_name, if word == 0 { "accepted" } else { "rejected" })
        };
        let position = |byte: usize| format!("{} byte {byte}", caret(text, byte));
        let number = |word: u16| format!("NUM. = {word}");
        let character = |word: u16| format!("CHAR. = {} ({word:03o})", escape(&[word as u8]));
        let parse = reply.parses.first();
        let (expected, actual) = match *check {
            // A program may turn a line down without calling PARSE, as when it is too long.
            Check::Accepted(false) if parse.is_none() && !reply.ended => return None,
            Check::Accepted(accepted) => {
                (result(if accepted { 0 } else { convention.failure }), parse.map(|parse| result(parse.result)))
            }
            Check::Result(word) => (result(word), parse.map(|parse| result(parse.result))),
            Check::Position(byte) => (position(byte), parse.map(|parse| position(parse.position))),
            Check::Num(word) => (number(word), parse.and_then(|parse| parse.num).map(number)),
            Check::Char(byte) => (character(byte.into()), parse.and_then(|parse| parse.char).map(character)),
            Check::Prints(ref wanted) if reply.output.contains(wanted) => return None,
            Check::Prints(ref wanted) => {
                let quoted = |text: &str| format!("\"{}\"", escape(text.as_bytes()));
                (
                    format!("output with {} in it", quoted(wanted)),
                    Some(quoted(&reply.output) + if self.is_direct { "" } else { " after any echo" }),
                )
            }
        };
        let actual = actual.unwrap_or_else(|| "no such result from PARSE".into());
        let stopped = parse.filter(|parse| matches!(check, Check::Accepted(true)) && !parse.accepted());
        let pointer =
            stopped.map(|parse: &Parse| format!("            {}\n", caret(text, parse.position))).unwrap_or_default();
        (expected != actual).then(|| format!("{pointer}  expected  {expected}  (line {line})\n  actual    {actual}"))
    }
}

/// Without this, `prints` would find anything that was typed.
fn without_echo(mut reply: Reply, typed: &[u8]) -> Reply {
    if reply.output.as_bytes().get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed)) {
        reply.output.drain(..typed.len());
    }
    reply
}
