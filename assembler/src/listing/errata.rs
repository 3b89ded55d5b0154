//! Errata: corrections to a scanned listing, each with its evidence. docs/listings.md has the format.

use crate::source::text;
use std::ops::RangeInclusive;

const FORMAT: &str = "1";

/// A set of corrections. The default is none.
#[derive(Clone, Debug, Default)]
pub struct Errata(pub(super) Vec<Erratum>);

/// A correction that cannot be read, or no longer fits the document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ErrataError {
    /// The line of the errata.
    pub line: usize,
    /// What is wrong.
    pub problem: String,
}

#[derive(Clone, Debug)]
pub(super) struct Erratum {
    /// Its own line, in the errata.
    pub(super) written_at: usize,
    /// The lines of the document that it is about.
    pub(super) lines: RangeInclusive<usize>,
    pub(super) change: Change,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Source,
    Comment,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// The corrections that follow are numbered as if the first line with this text had this erratum's line number.
    Anchor(String),
    Replace {
        misread: String,
        right: String,
        each: bool,
    },
    Move(Column, isize),
    Insert(String),
    DropComment,
    Digit {
        misread: char,
        right: char,
    },
    IgnoreAddresses,
    IgnoreMarks,
}

impl Erratum {
    pub(super) fn error(&self, problem: impl Into<String>) -> ErrataError {
        ErrataError { line: self.written_at, problem: problem.into() }
    }

    pub(super) fn describe_lines(&self) -> String {
        match (self.lines.start(), self.lines.end()) {
            (first, last) if first == last => format!("line {first}"),
            (first, last) => format!("lines {first} to {last}"),
        }
    }
}

impl Errata {
    /// Reads a file of errata, in any form that [`text::decode`] takes.
    pub fn parse(bytes: &[u8]) -> Result<Errata, Vec<ErrataError>> {
        let (mut errata, mut errors) = (Vec::new(), Vec::new());
        for (written_at, line) in (1..).zip(text::decode(bytes).lines()) {
            match LineParser(line.chars().map(text::plain).collect::<String>().trim()).erratum() {
                Ok(found) => errata.extend(found.map(|(lines, change)| Erratum { written_at, lines, change })),
                Err(problem) => errors.push(ErrataError { line: written_at, problem }),
            }
        }
        if errors.is_empty() { Ok(Errata(errata)) } else { Err(errors) }
    }
}

/// What is left of a line.
struct LineParser<'a>(&'a str);

impl LineParser<'_> {
    fn word(&mut self) -> String {
        let (word, rest) = self.0.split_once(char::is_whitespace).unwrap_or((self.0, ""));
        self.0 = rest.trim_start();
        word.to_lowercase()
    }

    fn quoted(&mut self) -> Result<String, String> {
        let inside = self.0.strip_prefix('"').ok_or("expected a fragment in double quotes")?;
        let mut is_escaped = false;
        let closes = |character| {
            let closes = !is_escaped && character == '"';
            is_escaped = !is_escaped && character == '\\';
            closes
        };
        let (fragment, rest) = inside.split_once(closes).ok_or("a fragment has no closing quote")?;
        self.0 = rest.trim_start();
        String::from_utf8(text::unescape(fragment)?).map_err(|_| "a fragment is not UTF-8".into())
    }

    fn replacement(&mut self, each: bool) -> Result<Change, String> {
        match (self.quoted()?, self.quoted()?) {
            (misread, _) if misread.trim().is_empty() => {
                Err("the misread fragment is empty; to add a statement that was lost, use `insert`".into())
            }
            (misread, right) if misread == right => Err("the two fragments are the same".into()),
            (misread, right) => Ok(Change::Replace { misread, right, each }),
        }
    }

    fn erratum(&mut self) -> Result<Option<(RangeInclusive<usize>, Change)>, String> {
        let first = self.word();
        if first.is_empty() || first.starts_with('#') || first == "format" && self.0 == FORMAT {
            return Ok(None);
        } else if first == "format" {
            return Err(format!("this is format {}, and this version of emu reads format {FORMAT}", self.0));
        }
        let (from, to) = first.split_once('-').unwrap_or((&first, &first));
        let lines = match (from.parse::<u32>(), to.parse::<u32>()) {
            (Ok(from @ 1..), Ok(to)) if from <= to => from as usize..=to as usize,
            _ => return Err("a correction begins with a line number, or a range such as 10-20".into()),
        };
        let change = if self.0.starts_with('"') { self.replacement(false)? } else { self.rule()? };
        if self.0.is_empty() && !matches!(change, Change::Anchor(_)) {
            return Err("this correction has no evidence; at the end of the line, write why it is right".into());
        }
        Ok(Some((lines, change)))
    }

    fn rule(&mut self) -> Result<Change, String> {
        let rule = self.word();
        let object = if matches!(rule.as_str(), "move" | "drop" | "ignore") { self.word() } else { String::new() };
        let mut distance =
            || self.word().parse::<i16>().map(isize::from).map_err(|_| "`move` needs a number of lines, such as +1");
        Ok(match (rule.as_str(), object.as_str()) {
            ("move", "source") => Change::Move(Column::Source, distance()?),
            ("move", "comment") => Change::Move(Column::Comment, distance()?),
            ("drop", "comment") => Change::DropComment,
            ("ignore", "addresses") => Change::IgnoreAddresses,
            ("ignore", "marks") => Change::IgnoreMarks,
            ("anchor", _) => Change::Anchor(self.quoted()?),
            ("insert", _) => Change::Insert(self.quoted()?),
            ("each", _) => self.replacement(true)?,
            ("digit", _) => match (self.quoted()?.parse(), self.quoted()?.parse()) {
                (Ok(misread), Ok(right)) => Change::Digit { misread, right },
                _ => return Err("`digit` needs two single characters".into()),
            },
            _ => {
                let rules = "anchor, each, insert, digit, move source, move comment, drop comment, ignore addresses or ignore marks";
                return Err(format!("expected two fragments in double quotes, or one of {rules}"));
            }
        })
    }
}
