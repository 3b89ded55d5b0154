//! A prompt with editing, history and completion.

use super::terminal;
use anyhow::{Context as _, Result};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Behavior, CompletionType, Config, Context, Editor};

pub(super) enum Typed {
    Line(String),
    /// Ctrl-C.
    Interrupt,
    End,
}

/// Given a line and the cursor, it says where the word there begins, and what Tab offers for it.
pub(super) type Complete = Box<dyn Fn(&str, usize) -> (usize, Vec<String>) + Send>;

pub(super) struct Prompt {
    text: &'static str,
    editor: Editor<Helper, DefaultHistory>,
}

impl Prompt {
    pub(super) fn new(text: &'static str, complete: Option<Complete>) -> Result<Prompt> {
        let config = Config::builder().completion_type(CompletionType::List).behavior(Behavior::PreferTerm);
        let config = config.auto_add_history(true).bracketed_paste(false).build();
        let mut editor = Editor::with_config(config).context("the terminal")?;
        editor.set_helper(Some(Helper { prompt: text, complete }));
        Ok(Prompt { text, editor })
    }

    pub(super) fn read(&mut self) -> Result<Typed> {
        let line = self.editor.readline(self.text);
        terminal::note_line(None);
        match line {
            Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            line => Ok(Typed::Line(line?)),
        }
    }
}

struct Helper {
    prompt: &'static str,
    complete: Option<Complete>,
}

impl rustyline::completion::Completer for Helper {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.complete.as_ref().map_or((cursor, Vec::new()), |complete| complete(line, cursor)))
    }
}

/// The editor cannot be told to draw its line again. But it asks for a hint at each change, which shows us the line.
impl rustyline::hint::Hinter for Helper {
    type Hint = String;

    fn hint(&self, line: &str, cursor: usize, _: &Context<'_>) -> Option<String> {
        let back = "\x08".repeat(line[cursor..].chars().count());
        terminal::note_line(Some(format!("\r{}{line}{back}", self.prompt)));
        None
    }
}

impl rustyline::highlight::Highlighter for Helper {}
impl rustyline::validate::Validator for Helper {}
impl rustyline::Helper for Helper {}
