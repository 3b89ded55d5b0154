//! Reading a test script.

use super::{Action, Case, Check, Script, Statement, Stimulus};
use crate::build::{Program, SourceMap};
use crate::debugger::expression;
use crate::files::InputFile;
use crate::harness::{Setup, new_machine};
use crate::text::{escapes, keys};
use crate::{Architecture, Error};
use emu_assembler::text;

const FORMAT: &str = "1";
/// `within` also raises the limit on a case, which must still end in seconds.
const MOST_WITHIN: u64 = 2_000_000_000;
const WORDS: &str = "program, with, model, table, direct, typed, set, accept, reject, type, run, call, at, ^, result, \
    num, char, prints, line, never, expect and within";

impl Script {
    /// Keeps the statements that apply to one machine.
    pub fn read(architecture: Architecture, file: &InputFile) -> Result<Script, Error> {
        let mut reader = Reader { architecture, statements: Vec::new(), text_column: 0, skips_checks: false };
        for (number, line) in (1..).zip(text::decode(&file.bytes).lines()) {
            let line: String = line.chars().map(text::plain).collect();
            reader
                .statement(number, line.trim_end())
                .map_err(|problem| Error::file(format!("{}:{number}", file.path.display()), problem))?;
        }
        if !reader.statements.iter().any(|statement| matches!(statement.action, Action::Case(..))) {
            return Err(Error::file(
                &file.path,
                "the script tests nothing: it has no accept, reject, type, run or call for this machine",
            ));
        }
        let unused = reader.statements.iter().rev().take_while(|each| !matches!(each.action, Action::Case(_)));
        if let Some(set) = unused.filter(|each| matches!(each.action, Action::Set(_))).last() {
            let problem = "`set` belongs above the case that it is for, and no case comes after this one";
            return Err(Error::file(format!("{}:{}", file.path.display(), set.line), problem));
        }
        Ok(Script { path: file.path.clone(), is_bundled: file.is_bundled, statements: reader.statements })
    }
}

struct Reader {
    architecture: Architecture,
    statements: Vec<Statement>,
    /// Where the latest case's text begins on its line, for a caret under it.
    text_column: usize,
    /// The latest case was for the other machine, and so are the checks under it.
    skips_checks: bool,
}

/// The first word of `text`, in small letters, and what follows the blanks after it.
fn first_word(text: &str) -> (String, &str) {
    let (word, rest) = text.trim_start().split_once([' ', '\t']).unwrap_or((text.trim_start(), ""));
    (word.to_lowercase(), rest.trim_start())
}

/// The column at which `tail` of `line` begins, with tab stops every eight.
fn column(line: &str, tail: &str) -> usize {
    line[..line.len() - tail.len()]
        .chars()
        .fold(0, |column, character| if character == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}

/// Text as written, or with C's escapes if it is in double quotes.
fn bytes(text: &str) -> Result<Vec<u8>, String> {
    let ascii: String = text.chars().map(|character| char::from(keys::key(character))).collect();
    match ascii.strip_prefix('"') {
        Some(quoted) => escapes::unescape(quoted.strip_suffix('"').ok_or("the text has no closing quote")?),
        None => Ok(ascii.into()),
    }
}

impl Reader {
    fn statement(&mut self, number: usize, line: &str) -> Result<(), String> {
        let (mut word, mut rest) = first_word(line);
        let only = Architecture::ALL.into_iter().find(|each| word.strip_suffix(':') == Some(each.facts().name));
        if only.is_some() {
            (word, rest) = first_word(rest);
        }
        let applies = only.is_none_or(|only| only == self.architecture);
        let argument = || if rest.is_empty() { Err(format!("`{word}` needs something after it")) } else { Ok(rest) };
        let action = match word.as_str() {
            _ if word.is_empty() || word.starts_with('#') => return Ok(()),
            "format" if rest == FORMAT => return Ok(()),
            "format" => return Err(format!("this is format {rest}, and this version of emu reads format {FORMAT}")),
            "program" => Action::Program(file_names(argument()?)),
            "with" => Action::With(file_names(argument()?)),
            "set" => Action::Set(self.place_and_values(&word, argument()?, applies)?),
            "model" => Action::Model(argument()?.into()),
            "table" => Action::Table(argument()?.into()),
            "direct" | "typed" if rest.is_empty() => Action::Direct(word == "direct"),
            "direct" | "typed" | "run" if !rest.is_empty() => {
                return Err(format!("`{word}` stands on a line of its own"));
            }
            "call" if rest.contains([' ', '\t', ',']) => {
                return Err("`call` takes only a label; give the arguments with `set` above it".into());
            }
            "accept" | "reject" | "type" | "run" | "call" => {
                self.text_column = column(line, rest) + usize::from(rest.starts_with('"'));
                self.skips_checks = !applies;
                let stimulus = match word.as_str() {
                    "run" => Stimulus::Run,
                    "call" => Stimulus::Call(argument()?.into()),
                    _ => Stimulus::Text(bytes(rest)?),
                };
                let has_verdict = word == "accept" || word == "reject";
                let checks = Vec::from_iter(has_verdict.then_some((number, Check::Accepted(word == "accept"))));
                Action::Case(Case { statement: format!("{word} {rest}").trim_end().into(), stimulus, checks })
            }
            _ => {
                let check = self.check(&word, rest, line, applies && !self.skips_checks)?;
                return match self.statements.last_mut().map(|statement| &mut statement.action) {
                    _ if !applies || self.skips_checks => Ok(()),
                    Some(Action::Case(case)) => {
                        case.checks.push((number, check));
                        Ok(())
                    }
                    _ => Err(format!("`{word}` belongs under an accept, a reject, a type, a run or a call")),
                };
            }
        };
        self.statements.extend(applies.then_some(Statement { line: number, action }));
        Ok(())
    }

    fn check(&self, word: &str, rest: &str, line: &str, applies: bool) -> Result<Check, String> {
        let wanted = |what: &str| format!("`{word}` needs {what}, not `{rest}`");
        let text = || bytes(rest).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ok(match word {
            "^" => {
                let caret = column(line, &line[line.find('^').unwrap_or(0)..]);
                Check::Position(caret.checked_sub(self.text_column).ok_or("the caret is to the left of the text")?)
            }
            "at" => Check::Position(rest.parse().map_err(|_| wanted("a count of bytes"))?),
            "result" => {
                let number = rest.strip_suffix('.').map_or_else(|| i32::from_str_radix(rest, 8), str::parse);
                match number {
                    Ok(word @ -32768..=65535) => Check::Result(word as u16),
                    _ => return Err(wanted("an octal word, or a decimal one that ends in a point")),
                }
            }
            "num" => match rest.strip_suffix('.').unwrap_or(rest).parse::<i32>() {
                Ok(number @ -32768..=65535) => Check::Num(number as u16),
                _ => return Err(wanted("a decimal number from -32768 to 65535")),
            },
            "char" => match bytes(rest)?[..] {
                [character] => Check::Char(character),
                _ => return Err(wanted("one character")),
            },
            "prints" | "line" | "never" if rest.is_empty() => return Err(format!("`{word}` needs some text")),
            "prints" => Check::Prints(text()?),
            "line" if text()?.contains(['\n', '\r']) => return Err(wanted("a text with no line end in it")),
            "line" => Check::Line(text()?),
            // The output has no returns, so the check could never fail.
            "never" if text()?.contains('\r') => return Err(wanted("\\n for a line end")),
            "never" => Check::Never(text()?),
            "expect" if rest.ends_with(" \"\"") => return Err(wanted("some text between its quotes")),
            "expect" => Check::Expect(self.place_and_values(word, rest, applies)?),
            "within" => {
                let digits = rest.strip_suffix('.').unwrap_or(rest).replace(['_', ','], "");
                match digits.parse() {
                    Ok(count @ ..=MOST_WITHIN) => Check::Within(count),
                    _ => return Err(wanted(&format!("a decimal count of instructions up to {MOST_WITHIN}"))),
                }
            }
            _ => return Err(format!("`{}` is not a statement; they are {WORDS}", escapes::escape(word.as_bytes()))),
        })
    }

    /// Tries the operands of `set` or `expect` with no program, so that a slip in them stops the script and does not
    /// fail every hand-in.
    fn place_and_values(&self, word: &str, text: &str, applies: bool) -> Result<String, String> {
        let program = Program::absent(self.architecture);
        let machine = new_machine(self.architecture, &Setup::default()).map_err(|error| error.to_string())?;
        let map = SourceMap::new(&program);
        let reader = || expression::Reader::new(text, &map, &*machine).with_any_symbol();
        let read = match word {
            "set" => reader().assignment().map(drop),
            _ => reader().expectation().map(drop).or_else(|problem| reader().assignment().map(drop).or(Err(problem))),
        };
        match read {
            Err(problem) if applies => Err(format!("`{word}` needs a place and a value: {problem}")),
            _ => Ok(text.into()),
        }
    }
}

/// Names separated by blanks. One that has a blank in it goes in double quotes.
fn file_names(text: &str) -> Vec<String> {
    let pieces = text.split('"').enumerate();
    pieces
        .flat_map(|(index, piece)| if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() })
        .map(String::from)
        .collect()
}
