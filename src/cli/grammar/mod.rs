//! `emu grammar`

mod args;
mod check;
mod compare;
mod parse;
mod tree_file;

pub(super) use args::Command;

use super::args::by_ending;
use super::files::{HOST, Kind};
use super::{Status, checked, say, to_stderr, write_output};
use crate::{Architecture, Error};
use anyhow::Result;
use args::Picture;
use emu_engine::codegen::{self, Actions, TableOptions};
use emu_engine::diagram::Diagram;
use emu_engine::files::{TextFile, has_ending};
use emu_grammar::{Attempt, Construction, Grammar, Method, Table};

pub(super) fn grammar(command: &Command) -> Result<Status> {
    match command {
        Command::Check(options) => check::check(options),
        Command::Tables(options) => tables(options),
        Command::Parse(options) => parse::parse(options),
        Command::Compare(options) => compare::compare(options),
        Command::Draw(options) => draw(options),
    }
}

impl args::Input {
    fn read(&self) -> Result<Grammar, Error> {
        let text = TextFile::find(&HOST, "grammars", &self.grammar)?.plain();
        let grammar = checked(&text, emu_grammar::read_named(&text.text, &text.name, self.form))?;
        super::messages::guesses(&text, grammar.notes());
        Ok(grammar)
    }

    /// Reads it, expanded as suits one method.
    fn read_for(&self, method: Method) -> Result<Grammar, Error> {
        Ok(self.read()?.for_method(method).clone())
    }

    /// Says why a method made no table, and gives the error to end with.
    fn refusal(&self, method: Method, attempt: &Attempt) -> Error {
        if !attempt.conflicts.is_empty() {
            to_stderr(check::conflicts(attempt, method, check::FEW).trim_end());
        }
        Error::file(&self.grammar, format!("{} does not fit: {}", method.name(), attempt.summary))
    }

    fn table(&self, grammar: &Grammar, method: Method) -> Result<Table, Error> {
        let mut attempt = method.attempt(grammar, self.options());
        check::warn(&self.grammar, &attempt);
        attempt.table.take().ok_or_else(|| self.refusal(method, &attempt))
    }
}

fn tables(options: &args::Tables) -> Result<Status> {
    let args::Tables { method, input, output, .. } = options;
    let is_for =
        |each: &Architecture| output.as_ref().is_some_and(|path| has_ending(path, &[each.facts().source_ending]));
    let machine = options.machine.or(Architecture::ALL.into_iter().find(is_for));
    if options.main && machine.is_none() {
        return Err(Error::Setup("--main needs --for pdp11 or --for nova".into()).into());
    }
    let grammar = input.read_for(*method).inspect_err(|_| HOST.mention_if_read(output.as_deref()))?;
    if let Some(machine) = machine {
        let origin =
            format!("{}, by the {} method", input.grammar.file_name().unwrap_or_default().display(), method.name());
        let wanted =
            TableOptions { origin: &origin, label: &options.label, actions: Actions::Named, has_main: options.main };
        let generated = codegen::generate(machine, &grammar, &input.table(&grammar, *method)?, &wanted)?;
        write_output(output.as_deref(), Kind::GeneratedTable, &Kind::GeneratedTable.sealed(&generated.source))?;
        output.iter().for_each(|_| say(&format!("the table takes {} bytes", 2 * generated.words)));
        return Ok(Status::Done);
    }
    let attempt = method.attempt(&grammar, input.options());
    check::warn(&input.grammar, &attempt);
    let mut construction = attempt.show(&grammar);
    if let (Construction::Slr(analysis), Some(k)) = (&attempt.construction, options.look_ahead) {
        construction += &analysis.show_look_ahead(&grammar, k.into());
    }
    write_output(
        output.as_deref(),
        Kind::Report,
        &format!("{construction}\n{}", check::verdict(&attempt, *method, usize::MAX)),
    )?;
    Ok(if attempt.table.is_some() { Status::Done } else { Status::BadInput })
}

fn draw(options: &args::Draw) -> Result<Status> {
    let args::Draw { method, input, output, .. } = options;
    let format = options.format.map_or_else(|| by_ending(output.as_deref(), Picture::Svg), Ok)?;
    let grammar = input.read_for(*method).inspect_err(|_| HOST.mention_if_read(output.as_deref()))?;
    let attempt = method.attempt(&grammar, input.options());
    let diagram = Diagram::of_method(&grammar, &attempt)?.ok_or_else(|| input.refusal(*method, &attempt))?;
    write_output(output.as_deref(), Kind::Report, &format.of(&diagram, options.drawing.direction)?)?;
    Ok(Status::Done)
}
