//! The scanner. docs/simple.md gives its rules.

use super::{Call, Command, Effect, Entry, Header, Kind, Parameter, ParameterSpec, Reason, ScanError, Table, Value};

const DEEPEST_CALL: usize = 500;

/// What is still unread: the text that calls have put in front, last character first, and then the line.
#[derive(Clone, Default)]
struct Input {
    front: Vec<char>,
    at: usize,
}

impl Input {
    fn peek(&self, line: &[char], ahead: usize) -> Option<char> {
        self.front.iter().rev().nth(ahead).or_else(|| line.get(self.at + ahead - self.front.len())).copied()
    }

    fn advance(&mut self) {
        self.at += usize::from(self.front.pop().is_none());
    }
}

struct Scanner<'a> {
    table: &'a Table,
    line: Vec<char>,
    /// The start of the furthest item that was looked at.
    furthest: usize,
    /// Failed calls are tried again, which can take exponential time.
    work_left: usize,
}

/// A limit has been passed.
struct TooComplex;

/// A value, and what is unread after it.
type Taken = Option<(Value, Input)>;

fn capital(each: char) -> char {
    let mut capitals = each.to_uppercase();
    capitals.next().filter(|_| capitals.len() == 0).unwrap_or(each)
}

/// Whether an item, which is in capitals, is a word of the table.
fn matches_word(item: &str, word: &str) -> bool {
    item.chars().eq(word.chars().map(capital))
}

impl Table {
    /// Scans one line.
    pub fn scan(&self, line: &str) -> Result<Command, ScanError> {
        let line: Vec<char> = line.chars().map(capital).collect();
        let mut scanner = Scanner { table: self, furthest: 0, work_left: 2_000_000 + 100 * line.len(), line };
        let scanned = scanner.command().unwrap_or(Err(Reason::TooComplex));
        scanned.map_err(|reason| ScanError { position: scanner.furthest, reason })
    }
}

impl Scanner<'_> {
    fn spend(&mut self, work: usize) -> Result<(), TooComplex> {
        self.work_left = self.work_left.checked_sub(work).ok_or(TooComplex)?;
        Ok(())
    }

    fn command(&mut self) -> Result<Result<Command, Reason>, TooComplex> {
        for (entry, header) in
            self.table.entries.iter().flat_map(|entry| entry.headers.iter().map(move |header| (entry, header)))
        {
            let Some(routine) = &header.routine else { continue };
            if let Some((_, mut input)) =
                self.item(header, &Input::default())?.filter(|(item, _)| matches_word(item, &header.name))
            {
                let parameters = self.entry(entry, header, &mut input, 0)?;
                let command = Command {
                    keyword: header.name.clone(),
                    routine: routine.clone(),
                    length: self.line.len() + 1,
                    parameters,
                };
                return Ok(if self.item(header, &input)?.is_some() { Err(Reason::LeftOver) } else { Ok(command) });
            }
        }
        Ok(Err(Reason::NoCommand))
    }

    /// The next item, by this header's lists, and what is unread after it.
    fn item(&mut self, header: &Header, from: &Input) -> Result<Option<(String, Input)>, TooComplex> {
        let (mut input, mut item) = (from.clone(), String::new());
        let (mut is_all_digits, mut length) = (true, from.front.len() + 1);
        while let Some(next) = input.peek(&self.line, 0) {
            let is_listed = header.ex_list.contains(next);
            let is_point = next == '.'
                && is_all_digits
                && item.ends_with(|last: char| last.is_ascii_digit())
                && input.peek(&self.line, 1).is_some_and(|after| after.is_ascii_digit());
            let is_in_run = !is_listed && (next.is_alphanumeric() || header.skip_list.contains(next) || is_point);
            if !is_in_run && !item.is_empty() {
                break;
            } else if is_in_run || is_listed {
                self.furthest = if item.is_empty() { self.furthest.max(input.at) } else { self.furthest };
                is_all_digits &= next.is_ascii_digit() || item.is_empty() && matches!(next, '+' | '-');
                item.push(next);
            }
            input.advance();
            length += 1;
            if is_listed {
                break;
            }
        }
        self.spend(length)?;
        Ok((!item.is_empty()).then_some((item, input)))
    }

    /// Fills as many of an entry's parameters as the input allows.
    fn entry(
        &mut self,
        entry: &Entry,
        header: &Header,
        input: &mut Input,
        depth: usize,
    ) -> Result<Vec<Parameter>, TooComplex> {
        let (mut values, mut first_open) = (vec![None; entry.specs.len()], 0);
        'items: while let Some((item, after)) = self.item(header, input)? {
            for (index, spec) in entry.specs.iter().enumerate().skip(first_open) {
                self.spend(1 + spec.keys.len())?;
                if values[index].is_some() {
                    continue;
                }
                let key = spec.keys.iter().find(|key| matches_word(&item, &key.word));
                let taken = match (key, &spec.kind) {
                    (Some(key), _) => self.keyed(spec, &key.effect, header, after.clone(), depth)?,
                    (None, _) if spec.needs_key => None,
                    (None, Kind::Call(call)) => self.call(call, input.clone(), depth)?,
                    (None, kind) => kind.value(&item).map(|value| (value, after.clone())),
                };
                match taken {
                    Some((value, rest)) => {
                        (values[index], *input) = (Some(value), rest);
                        first_open = if spec.is_barrier { index } else { first_open };
                        continue 'items;
                    }
                    // To go on to later parameters would make some of the paper's entries recur for ever.
                    None if key.is_some() => break,
                    None => {}
                }
            }
            break;
        }
        self.spend(values.len())?;
        let parameter = |(value, spec): (Option<Value>, &ParameterSpec)| Parameter {
            is_filled: value.is_some(),
            value: value.unwrap_or_else(|| supplied(&spec.kind, &spec.initial)),
        };
        Ok(values.into_iter().zip(&entry.specs).map(parameter).collect())
    }

    /// The value that a key gives. `input` is after the key.
    fn keyed(
        &mut self,
        spec: &ParameterSpec,
        effect: &Effect,
        header: &Header,
        mut input: Input,
        depth: usize,
    ) -> Result<Taken, TooComplex> {
        match (effect, &spec.kind) {
            (Effect::Itself(text), kind) => Ok(Some((supplied(kind, text), input))),
            (Effect::Call(call), _) => self.call(call, input, depth),
            (Effect::Value(ends), Kind::Call(call)) if ends.is_empty() => self.call(call, input, depth),
            (Effect::Value(ends), kind) if ends.is_empty() => {
                Ok(self.item(header, &input)?.and_then(|(item, rest)| Some((kind.value(&item)?, rest))))
            }
            (Effect::Value(ends) | Effect::ValueShort(ends), kind) => {
                let (mut text, start) = (String::new(), input.at);
                while let Some(next) = input.peek(&self.line, 0).filter(|&next| !ends.contains(next)) {
                    text.push(next);
                    input.advance();
                }
                self.spend(text.len())?;
                let is_ended = input.peek(&self.line, 0).is_some();
                self.furthest = self.furthest.max(start);
                if matches!(effect, Effect::Value(_)) {
                    input.advance();
                }
                Ok(kind.value(&text).filter(|_| is_ended).map(|value| (value, input)))
            }
        }
    }

    /// A call that fills nothing fails.
    fn call(&mut self, call: &Call, mut input: Input, depth: usize) -> Result<Taken, TooComplex> {
        if depth == DEEPEST_CALL {
            return Err(TooComplex);
        }
        let entry = &self.table.entries[call.target.0];
        input.front.extend(call.name_and_prefix().1.chars().rev().map(capital));
        let parameters = self.entry(entry, &entry.headers[call.target.1], &mut input, depth + 1)?;
        Ok(parameters.iter().any(|each| each.is_filled).then_some((Value::List(parameters), input)))
    }
}

/// A value that is written in the table, where it need not be of the parameter's type.
fn supplied(kind: &Kind, text: &str) -> Value {
    if text.is_empty() { Value::Absent } else { kind.value(text).unwrap_or_else(|| Value::Text(text.into())) }
}
