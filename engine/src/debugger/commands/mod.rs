//! Reading a command, and finding which one is meant.

mod gdb;
mod help;
mod info;
mod settings;
mod table;

pub use help::Help;
pub use table::COMMANDS;

use super::format::Format;
use super::{Answer, Debugger, Goal, Pause, Progress};
use crate::text::escapes::either;
use crate::text::printable;
use std::path::PathBuf;

/// What a command comes to.
pub enum Response {
    /// Something to show.
    Answer(Answer),
    /// The front end is to call [`Debugger::run_towards`] until that gives a pause.
    Run(Goal),
    /// It has gone back, or has been stopped on the way.
    Moved(Pause),
    /// The front end is to write disks to their files.
    Save(SaveRequest),
    /// The user wants to leave.
    Quit,
}

/// Which disks to save, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaveRequest {
    /// The number of one drive, or nothing for all of them.
    pub drive: Option<usize>,
    /// A file for that drive's disk, instead of the one that it came from.
    pub file: Option<PathBuf>,
}

/// What was typed after a command's name.
#[derive(Clone, Copy)]
struct Arguments<'a> {
    text: &'a str,
    format: Format,
}

type Action = fn(&mut Debugger<'_>, Arguments<'_>) -> Result<Response, String>;

/// One of the debugger's commands.
#[derive(Debug)]
pub struct Command {
    /// Its full name.
    pub name: &'static str,
    /// Its other names, with any short one first.
    pub aliases: &'static [&'static str],
    /// What may follow it.
    pub usage: &'static str,
    /// What it does.
    pub summary: &'static str,
    /// It is meant by any beginning that it shares only with commands that are not basic. So `di` and `res` can be
    /// added without taking `de` or `reg` from the users who know them.
    is_basic: bool,
    action: Action,
}

impl Command {
    fn takes_format(&self) -> bool {
        self.usage.starts_with("[/F]")
    }
}

fn find(name: &str) -> Result<&'static Command, String> {
    let name = name.to_ascii_lowercase();
    if let Some(exact) = COMMANDS.iter().find(|each| each.name == name || each.aliases.contains(&name.as_str())) {
        return Ok(exact);
    }
    let mut begun: Vec<_> = COMMANDS.iter().filter(|command| command.name.starts_with(&name)).collect();
    if begun.iter().filter(|command| command.is_basic).count() == 1 {
        begun.retain(|command| command.is_basic);
    }
    match (&begun[..], gdb::equivalent(&name)) {
        (&[command], _) if command.is_basic => Ok(command),
        (_, Some(advice)) => Err(format!("no command `{name}`; {advice}")),
        (&[command], None) => Ok(command),
        ([], None) => Err(format!("no command `{name}`; `help` lists them")),
        _ => Err(format!("`{name}` could be {}", either(&Vec::from_iter(begun.iter().map(|command| command.name))))),
    }
}

/// The first word and the rest.
fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(first, rest)| (first, rest.trim_start()))
}

/// A command's name, any format after `/`, and the rest. No blank need come before `$` or `*`, as in `p/x$r0`.
fn split(line: &str) -> (&str, Option<&str>, &str) {
    let end = |text: &str| text.find(|c: char| c.is_whitespace() || "/$*".contains(c)).unwrap_or(text.len());
    let (name, rest) = line.split_at(Some(end(line)).filter(|&end| end > 0).unwrap_or(first_word(line).0.len()));
    let takes_format = rest.starts_with('/') || find(name).is_ok_and(Command::takes_format);
    match rest.trim_start().strip_prefix('/').filter(|_| takes_format) {
        Some(rest) => (name, Some(&rest[..end(rest)]), rest[end(rest)..].trim_start()),
        None => (name, None, rest.trim_start()),
    }
}

/// The words that can stand after these on a line. Gives nothing where a symbol, a register or a file can.
pub fn next_words(before: &str) -> Option<Vec<&'static str>> {
    let names = COMMANDS.iter().map(|command| command.name);
    let (first, rest) = first_word(before.trim());
    match find(first).map(|command| command.name) {
        _ if first.is_empty() => Some(names.chain(["set", "show"]).collect()),
        Ok("help") if rest.is_empty() => Some(names.chain(help::TOPICS).collect()),
        Ok("info") if rest.is_empty() => Some(info::TOPICS.iter().map(|topic| topic.name).collect()),
        _ => None,
    }
}

/// The command that an empty line stands for after this one: `list` and `examine` go on from where they ended.
pub fn sequel(line: &str) -> Option<&'static str> {
    let (name, _, rest) = split(line.trim());
    match find(name).ok()?.name {
        "list" if rest == "-" => Some("list -"),
        name @ ("list" | "examine") => Some(name),
        _ => None,
    }
}

impl Debugger<'_> {
    /// Carries out one command, or says what is wrong with it. An empty line or a comment does nothing.
    pub fn execute(&mut self, line: &str) -> Result<Response, String> {
        let line = line.trim();
        if line.is_empty() || line.starts_with(['#', ';']) {
            return Ok(Response::Answer(Answer::Nothing));
        }
        self.command_began = Progress::of(self.machine());
        let response = self.obey(line).map_err(|problem| printable(&problem))?;
        if matches!(response, Response::Run(_) | Response::Moved(_)) {
            self.listed = None;
        }
        Ok(response)
    }

    fn obey(&mut self, line: &str) -> Result<Response, String> {
        let (name, letters, text) = split(line);
        if name.eq_ignore_ascii_case("reverse") && !text.is_empty() {
            return self.obey(&format!("reverse-{text}"));
        } else if let Some(answer) = self.gdb_form(name, text) {
            return answer.map(Response::Answer);
        }
        let command = find(name)?;
        let format = match letters {
            // These ask gdb for the source or the words beside the instructions.
            Some("m" | "s" | "r") if command.name == "disassemble" => Format::default(),
            _ => letters.map(Format::read).transpose()?.unwrap_or_default(),
        };
        if !command.takes_format() && !format.is_plain() {
            return Err(format!("`{}` takes no format", command.name));
        } else if command.usage.is_empty() && !text.is_empty() {
            return Err(format!("`{}` takes no argument{}", command.name, gdb::clash(name)));
        }
        (command.action)(self, Arguments { text, format }).map_err(|problem| match first_word(text) {
            (_, "") => problem + gdb::clash(name),
            _ => problem,
        })
    }

    pub(super) fn up_to_date(&mut self) -> &Self {
        self.look_back();
        self
    }

    fn times(&self, arguments: Arguments<'_>, usual: u64) -> Result<u64, String> {
        Some(self.reader(arguments.text).count(usual)?)
            .filter(|&count| count > 0)
            .ok_or("the count must be at least 1".into())
    }

    fn save_request(&self, text: &str) -> Result<SaveRequest, String> {
        let (first, rest) = first_word(text);
        let (drive, name) = first.parse::<usize>().map_or((None, text), |drive| (Some(drive), rest));
        let file = Some(name.trim_matches('"')).filter(|name| !name.is_empty()).map(PathBuf::from);
        match (self.machine().disks().len(), drive) {
            (0, _) => Err("the machine has no disks".into()),
            (drives, Some(drive)) if drive >= drives => Err(format!("there is no disk in drive {drive}")),
            (2.., None) if file.is_some() => {
                Err("there are several disks, so give the drive's number before the file".into())
            }
            _ => Ok(SaveRequest { drive: drive.or(file.as_ref().map(|_| 0)), file }),
        }
    }
}
