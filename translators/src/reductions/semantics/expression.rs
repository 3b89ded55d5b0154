//! Working out an expression of PL/I. `None` stands for a value that cannot be known.

use super::tokens::{Class, Token};
use super::values::{LONGEST_STRING, Value};

const DEEPEST: usize = 100;
/// The operators, from those that bind least tightly.
const LEVELS: [&[&str]; 6] =
    [&["|"], &["&"], &["=", "^=", "<", "<=", ">", ">=", "^<", "^>"], &["||"], &["+", "-"], &["*"]];

/// `variable` gives the value of a name, which may be qualified, as `token.Nvalue` is.
pub(super) fn evaluate(tokens: &[Token], variable: &dyn Fn(&str) -> Option<Value>) -> Option<Value> {
    let mut reader = Reader { tokens, variable, depth: 0 };
    reader.operands(0).filter(|_| reader.tokens.is_empty())
}

struct Reader<'a> {
    tokens: &'a [Token],
    variable: &'a dyn Fn(&str) -> Option<Value>,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, marks: &[&str]) -> Option<&'a str> {
        self.tokens.first().filter(|token| token.is_one_of(marks))?;
        self.tokens.split_off_first().map(|token| &*token.text)
    }

    fn operands(&mut self, level: usize) -> Option<Value> {
        let Some(operators) = LEVELS.get(level) else {
            self.depth += 1;
            let value = if self.depth > DEEPEST { None } else { self.primary() };
            self.depth -= 1;
            return value;
        };
        let mut value = self.operands(level + 1)?;
        while let Some(operator) = self.eat(operators) {
            value = apply(operator, &value, &self.operands(level + 1)?)?;
        }
        Some(value)
    }

    fn primary(&mut self) -> Option<Value> {
        let Token { class, text, .. } = self.tokens.split_off_first()?;
        match (class, &**text) {
            (Class::Number, _) => text.parse().ok().map(Value::Number),
            (Class::String, _) => Some(Value::Text(text.clone())),
            (Class::Bits, "0" | "1") => Some(Value::Bit(text == "1")),
            (Class::Mark, "(") => self.operands(0).filter(|_| self.eat(&[")"]).is_some()),
            (Class::Mark, "^") => Some(Value::Bit(!self.operands(LEVELS.len())?.bit()?)),
            (Class::Mark, "+" | "-") => apply(text, &Value::Number(0), &self.operands(LEVELS.len())?),
            (Class::Name, _) if self.eat(&["("]).is_some() => {
                let mut arguments = vec![self.operands(0)?];
                while self.eat(&[",", ")"])? == "," {
                    arguments.push(self.operands(0)?);
                }
                built_in(text, &arguments)
            }
            (Class::Name, _) if self.eat(&["."]).is_some() => {
                (self.variable)(&format!("{text}.{}", self.tokens.split_off_first()?.text))
            }
            (Class::Name, _) => (self.variable)(text),
            _ => None,
        }
    }
}

fn apply(operator: &str, left: &Value, right: &Value) -> Option<Value> {
    Some(match operator {
        "|" => Value::Bit(left.bit()? | right.bit()?),
        "&" => Value::Bit(left.bit()? & right.bit()?),
        "||" => Value::Text(Some([left.text()?, right.text()?].concat()).filter(|all| all.len() <= LONGEST_STRING)?),
        "+" => Value::Number(left.number()?.checked_add(right.number()?)?),
        "-" => Value::Number(left.number()?.checked_sub(right.number()?)?),
        "*" => Value::Number(left.number()?.checked_mul(right.number()?)?),
        _ => {
            let sign = ['<', '=', '>'][(left.compare(right)? as isize + 1) as usize];
            Value::Bit(operator.contains(sign) != operator.starts_with('^'))
        }
    })
}

fn built_in(name: &str, arguments: &[Value]) -> Option<Value> {
    let count = |count: usize| i64::try_from(count).ok().map(Value::Number);
    let size = |value: &Value| usize::try_from(value.number()?).ok();
    match (name, arguments) {
        ("length", [text]) => count(text.text()?.chars().count()),
        ("rtrim", [text]) => Some(Value::Text(text.text()?.trim_end_matches(' ').into())),
        ("index", [text, part]) => {
            let (text, part) = (text.text()?, part.text()?);
            count(text.find(part).filter(|_| !part.is_empty()).map_or(0, |at| text[..at].chars().count() + 1))
        }
        ("verify", [text, allowed]) => {
            let allowed = allowed.text()?;
            count(text.text()?.chars().position(|each| !allowed.contains(each)).map_or(0, |at| at + 1))
        }
        ("substr", [text, first, length @ ..]) if length.len() < 2 => {
            let all: Vec<char> = text.text()?.chars().collect();
            let rest = all.get(size(first)?.checked_sub(1)?..)?;
            let length = length.first().map_or(Some(rest.len()), size)?;
            Some(Value::Text(rest.get(..length)?.iter().collect()))
        }
        ("mod", [one, other]) => {
            one.number()?.checked_rem_euclid(other.number().filter(|&by| by > 0)?).map(Value::Number)
        }
        ("max", [one, other]) => Some(Value::Number(one.number()?.max(other.number()?))),
        ("min", [one, other]) => Some(Value::Number(one.number()?.min(other.number()?))),
        _ => None,
    }
}
