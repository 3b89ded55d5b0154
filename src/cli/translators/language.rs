//! What reductions need to be told of their input: how to lex it, and their syntax functions.

use crate::cli::Text;
use crate::{Error, escapes};
use clap::Parser;
use emu_translators::lex::Conventions;
use regex_lite::Regex;

/// In a source, a line that begins so gives one option of `run`.
const OPTION_LINE: &str = "emu: --";

#[derive(Parser)]
#[command(
    no_binary_name = true,
    next_help_heading = "The language, which lines of FILE.rd that begin `emu: ` may also give"
)]
pub(super) struct Language {
    /// A syntax function, as a regular expression for the whole token
    #[arg(long, value_name = "NAME=PATTERN", value_parser = function)]
    pub(super) function: Vec<(String, Regex)>,
    /// The characters that part tokens and are tokens, with C escapes [default: :,\b]
    #[arg(long, value_name = "CHARS", value_parser = text, allow_hyphen_values = true)]
    breaks: Option<String>,
    /// Those that only part them [default: the blank, and other control characters]
    #[arg(long, value_name = "CHARS", value_parser = text, allow_hyphen_values = true)]
    ignored: Option<String>,
    /// What ends a statement, or nothing [default: ;]
    #[arg(long, value_name = "END", value_parser = text, allow_hyphen_values = true)]
    statement: Option<String>,
    /// What opens and closes a string, or nothing [default: "]
    #[arg(long, value_name = "OPEN CLOSE", value_parser = pair, allow_hyphen_values = true)]
    quote: Option<[String; 2]>,
    /// What opens and closes a comment, or nothing [default: /* */]
    #[arg(long, value_name = "OPEN CLOSE", value_parser = pair, allow_hyphen_values = true)]
    comment: Option<[String; 2]>,
    /// Make tokens of the quotes round a string
    #[arg(long)]
    keep_quotes: bool,
    /// Leave doubled quotes doubled
    #[arg(long)]
    keep_doubled_quotes: bool,
    /// Make no token of a statement's end
    #[arg(long)]
    drop_statement_ends: bool,
}

fn text(written: &str) -> Result<String, String> {
    String::from_utf8(escapes::unescape(written)?).map_err(|_| "the escapes do not make UTF-8".into())
}

fn pair(written: &str) -> Result<[String; 2], String> {
    let (open, close) = written.split_once(' ').unwrap_or((written, written));
    Ok([text(open)?, text(close)?])
}

fn function(written: &str) -> Result<(String, Regex), String> {
    let (name, pattern) = written.split_once('=').ok_or("expected a name, = and a pattern")?;
    let whole = Regex::new(pattern).and_then(|_| Regex::new(&format!("^(?s:{pattern})$")));
    Ok((name.trim_matches(['<', '>']).into(), whole.map_err(|error| error.to_string())?))
}

impl Language {
    /// One for each line of the source that gives an option.
    pub(super) fn all_in(source: &Text) -> Result<Vec<Language>, Error> {
        let options = (1..).zip(source.text.lines()).filter_map(|(number, line)| {
            Some((number, line.trim_start().trim_start_matches("\\\"").trim().strip_prefix(OPTION_LINE)?))
        });
        let read = |(number, option): (usize, &str)| {
            let argument = option
                .split_once([' ', '\t'])
                .map_or(format!("--{option}"), |(name, value)| format!("--{name}={}", value.trim_start()));
            Language::try_parse_from([argument]).map_err(|error| {
                let problem = error.to_string();
                Error::file(
                    format!("{}:{number}", source.name),
                    problem.lines().next().unwrap_or_default().trim_start_matches("error: "),
                )
            })
        };
        options.map(read).collect()
    }

    pub(super) fn apply(&self, conventions: &mut Conventions) {
        if let Some(breaks) = &self.breaks {
            conventions.breaks.clone_from(breaks);
            conventions.ignored_breaks.retain(|each| !breaks.contains(each));
        }
        self.ignored.iter().for_each(|ignored| conventions.ignored_breaks.clone_from(ignored));
        self.statement.iter().for_each(|end| conventions.statement_delimiter.clone_from(end));
        self.quote.iter().for_each(|quotes| conventions.quotes.clone_from(quotes));
        self.comment.iter().for_each(|comments| conventions.comments.clone_from(comments));
        conventions.suppresses_quotes &= !self.keep_quotes;
        conventions.retains_doubled_quotes |= self.keep_doubled_quotes;
        conventions.suppresses_statement_delimiters |= self.drop_statement_ends;
        conventions.comment_ends_statement = true;
    }
}
