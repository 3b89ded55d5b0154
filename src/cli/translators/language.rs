//! What reductions need to be told of their input: how to lex it, and their syntax functions.

use clap::Parser;
use emu_engine::text::escapes;
use emu_translators::lex::Conventions;
use regex_lite::Regex;

#[derive(Parser)]
#[command(
    no_binary_name = true,
    next_help_heading = "How INPUT is split into tokens (FILE.rd may give these too, on lines that begin `emu: `)"
)]
pub(super) struct Language {
    /// Define a syntax function by a regular expression that the whole token must match
    #[arg(long, value_name = "NAME=PATTERN", value_parser = function)]
    pub(super) function: Vec<(String, Regex)>,
    /// Characters that separate tokens and are tokens themselves; C escapes are read [default: :,\b]
    #[arg(long, value_name = "CHARS", value_parser = text, allow_hyphen_values = true)]
    breaks: Option<String>,
    /// Characters that only separate tokens [default: the blank, and other control characters]
    #[arg(long, value_name = "CHARS", value_parser = text, allow_hyphen_values = true)]
    ignored: Option<String>,
    /// The text that ends a statement; it may be empty [default: ;]
    #[arg(long, value_name = "END", value_parser = text, allow_hyphen_values = true)]
    statement: Option<String>,
    /// The texts that open and close a string; they may be empty [default: "]
    #[arg(long, value_name = "OPEN CLOSE", value_parser = pair, allow_hyphen_values = true)]
    quote: Option<[String; 2]>,
    /// The texts that open and close a comment; they may be empty [default: /* */]
    #[arg(long, value_name = "OPEN CLOSE", value_parser = pair, allow_hyphen_values = true)]
    comment: Option<[String; 2]>,
    /// Keep the quotes round a string, as tokens of their own
    #[arg(long)]
    keep_quotes: bool,
    /// Inside a string, leave a doubled quote as two characters
    #[arg(long)]
    keep_doubled_quotes: bool,
    /// Do not make a token of the text that ends a statement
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
