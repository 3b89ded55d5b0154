//! Running a block of a template.

use super::{Line, Piece, Rope, Verb, When};
use rustc_hash::FxHashMap;
use std::num::{IntErrorKind, ParseIntError};

/// The most that a translation may write, counting names, substitutions and messages.
const MOST_WRITTEN: usize = 256 << 20;
/// The most values that `$push` may have set aside for one variable.
const MOST_PUSHED: usize = 1 << 20;

/// The PL/I round a template, where there is any. An error is the text of a message.
pub(crate) trait Host {
    /// A variable's value, if the variable is the host's.
    fn get(&self, _name: &str) -> Option<Result<String, String>> {
        None
    }

    /// Whether a variable is the host's.
    fn has(&self, _name: &str) -> bool {
        false
    }

    fn set(&mut self, _name: &str, _value: String) {}

    fn call(&mut self, _text: &str) -> Result<(), String> {
        Ok(())
    }
}

impl Host for () {}

/// What lasts from one block to the next.
#[derive(Default)]
pub(crate) struct Environment {
    variables: FxHashMap<String, Rope>,
    pushed: FxHashMap<String, Vec<Rope>>,
    /// ANS: how many numbers have been given out, and whether the last was to this run of a block.
    fresh: (usize, bool),
    written: usize,
}

/// What a block asks of the parser.
pub(crate) enum Request {
    Insert(String),
    Fail(String),
}

/// One run of a block.
struct Run<'a, H> {
    environment: &'a mut Environment,
    host: &'a mut H,
    values: &'a [Rope],
    /// `$$`
    result: Rope,
}

impl Environment {
    /// Runs a block in which `$$` begins as `result`, and gives what it ends as. A request ends the block early.
    pub(crate) fn run(
        &mut self,
        block: &[Line],
        values: &[Rope],
        result: Rope,
        host: &mut impl Host,
        output: &mut String,
    ) -> Result<Rope, Request> {
        self.fresh.1 = false;
        let (mut run, mut was_met) = (Run { environment: self, host, values, result }, true);
        for Line { when, verb, pieces } in block {
            match when {
                When::If(test) => was_met = run.fill(test)?.len() > 0,
                When::IfExceeds(number, limit) => was_met = run.number(number)? > run.number(limit)?,
                When::Always | When::Else => {}
            }
            match when {
                When::If(_) | When::IfExceeds(..) if !was_met => {}
                When::Else if was_met => {}
                _ => run.obey(verb, pieces, output)?,
            }
        }
        Ok(run.result)
    }

    fn count(&mut self, bytes: usize) -> Result<(), Request> {
        self.written = self.written.saturating_add(bytes);
        if self.written > MOST_WRITTEN {
            return Err(Request::Fail("the translation has exceeded the limit of 256 MB".into()));
        }
        Ok(())
    }

    fn flatten(&mut self, rope: &Rope) -> Result<String, Request> {
        self.count(rope.len())?;
        let mut text = String::new();
        rope.write(&mut text);
        Ok(text)
    }
}

impl<H: Host> Run<'_, H> {
    fn obey(&mut self, verb: &Verb, pieces: &[Piece], output: &mut String) -> Result<(), Request> {
        match verb {
            Verb::Nothing => {}
            Verb::Write => {
                let line = self.fill(pieces)?;
                self.environment.count(line.len().saturating_add(1))?;
                line.write(output);
                output.push('\n');
            }
            Verb::SetValue => self.result = self.fill(pieces)?,
            Verb::Replace(old) => {
                let (new, text) = (self.string(pieces)?, self.environment.flatten(&self.result)?);
                self.environment.count(text.matches(old).count().saturating_mul(new.len()))?;
                self.result = Rope::from(&*text.replace(old, &new));
            }
            Verb::SetVariable(name) => {
                let (name, value) = (self.string(name)?, self.fill(pieces)?);
                self.set(name, value)?;
            }
            Verb::Push(name) => {
                let (name, value) = (self.string(name)?, self.fill(pieces)?);
                let old = self.get(&name)?;
                let pushed = self.environment.pushed.entry(name.clone()).or_default();
                if pushed.len() == MOST_PUSHED {
                    return Err(Request::Fail(format!("`$({name})` has been pushed {MOST_PUSHED} deep, the limit")));
                }
                pushed.push(old);
                self.set(name, value)?;
            }
            Verb::Pop(name) => {
                let name = self.string(name)?;
                let old = self.environment.pushed.get_mut(&name).and_then(Vec::pop);
                let old = old.ok_or_else(|| Request::Fail(format!("`$pop $({name})` has no `$push` before it")))?;
                self.set(name, old)?;
            }
            Verb::Call => {
                let text = self.string(pieces)?;
                self.host.call(&text).map_err(Request::Fail)?;
            }
            Verb::Insert => return Err(Request::Insert(self.string(pieces)?)),
            Verb::Fail => return Err(Request::Fail(self.string(pieces)?)),
        }
        Ok(())
    }

    fn get(&self, name: &str) -> Result<Rope, Request> {
        match self.host.get(name) {
            Some(value) => value.map(|text| Rope::from(&*text)).map_err(Request::Fail),
            None => Ok(self.environment.variables.get(name).cloned().unwrap_or_default()),
        }
    }

    fn set(&mut self, name: String, value: Rope) -> Result<(), Request> {
        if self.host.has(&name) {
            self.host.set(&name, self.environment.flatten(&value)?);
        } else {
            self.environment.variables.insert(name, value);
        }
        Ok(())
    }

    /// A number with too many digits counts as the largest, or the smallest.
    fn number(&mut self, pieces: &[Piece]) -> Result<i128, Request> {
        let text = self.string(pieces)?;
        text.trim().parse().or_else(|error: ParseIntError| match error.kind() {
            IntErrorKind::PosOverflow => Ok(i128::MAX),
            IntErrorKind::NegOverflow => Ok(i128::MIN),
            _ => Err(Request::Fail(format!("`$exceeds` compares whole numbers, and `{text:.30}` is not one"))),
        })
    }

    fn string(&mut self, pieces: &[Piece]) -> Result<String, Request> {
        let rope = self.fill(pieces)?;
        self.environment.flatten(&rope)
    }

    fn fill(&mut self, pieces: &[Piece]) -> Result<Rope, Request> {
        let part = |piece: &Piece| match piece {
            Piece::Text(text) => Ok(Rope::from(&**text)),
            Piece::Value(index) => self.values.get(*index).cloned().ok_or_else(|| {
                Request::Fail(format!("there is no ${}: the phrase's length is {}", index + 1, self.values.len()))
            }),
            Piece::Result => Ok(self.result.clone()),
            Piece::Fresh => {
                let fresh = &mut self.environment.fresh;
                *fresh = (fresh.0 + usize::from(!fresh.1), true);
                Ok(Rope::from(&*fresh.0.to_string()))
            }
            Piece::Variable(name) => self.string(name).and_then(|name| self.get(&name)),
        };
        pieces.iter().map(part).collect::<Result<_, _>>().map(Rope::join)
    }
}
