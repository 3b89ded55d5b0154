//! The values of PL/I that can be worked with, and the declarations of variables that hold them.

use super::tokens::{Class, Run, Token, bracketed, list, outside_brackets};
use std::cmp::Ordering;

/// The longest string that PL/I may make.
pub(super) const LONGEST_STRING: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Number(i64),
    Text(String),
    Bit(bool),
}

impl Value {
    pub(super) fn number(&self) -> Option<i64> {
        match self {
            Value::Number(number) => Some(*number),
            Value::Text(text) => text.trim().parse().ok(),
            Value::Bit(bit) => Some(i64::from(*bit)),
        }
    }

    /// PL/I pads a number that it makes into a string, by a rule that needs its precision. So that is not done here.
    pub(super) fn text(&self) -> Option<&str> {
        if let Value::Text(text) = self { Some(text) } else { None }
    }

    pub(super) fn bit(&self) -> Option<bool> {
        match self {
            Value::Text(text) if text.is_empty() => Some(false),
            _ => self.number().map(|number| number != 0),
        }
    }

    /// Strings are compared as if the shorter were padded with blanks.
    pub(super) fn compare(&self, other: &Value) -> Option<Ordering> {
        let (Value::Text(one), Value::Text(other)) = (self, other) else {
            return Some(self.number()?.cmp(&other.number()?));
        };
        let length = one.len().max(other.len());
        let [one, other] = [one, other].map(|text| text.bytes().chain(std::iter::repeat(b' ')).take(length));
        Some(one.cmp(other))
    }

    /// As a template sees it. A bit that is off is empty, so that `$if` can test it.
    pub(super) fn shown(&self) -> String {
        match self {
            Value::Number(number) => number.to_string(),
            Value::Text(text) => text.clone(),
            Value::Bit(bit) => if *bit { "1" } else { "" }.into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    /// It has no declaration, or is a parameter, and holds whatever it is given.
    Any,
    Fixed,
    Bit,
    Char {
        length: usize,
        is_varying: bool,
    },
    /// A pointer, an array, a member of a structure or the like. Its value is never known.
    Other,
}

impl Type {
    pub(super) fn convert(self, value: Value) -> Option<Value> {
        match self {
            Type::Any => Some(value),
            Type::Fixed => value.number().map(Value::Number),
            Type::Bit => value.bit().map(Value::Bit),
            Type::Char { length, is_varying } => {
                let padding = std::iter::repeat_n(' ', if is_varying { 0 } else { length });
                Some(Value::Text(value.text()?.chars().chain(padding).take(length).collect()))
            }
            Type::Other => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    pub(super) name: String,
    pub(super) kind: Type,
    pub(super) is_static: bool,
    pub(super) initial: Option<Run>,
}

/// The variables that the tokens after `dcl` declare.
pub(super) fn declarations(tokens: &[Token], run: Run) -> Vec<Declaration> {
    let mut all = Vec::new();
    for mut item in list(tokens, run) {
        let is_member = tokens[item.start].class == Class::Number;
        item.start += usize::from(is_member);
        // `(a, b) fixed` gives the same attributes to several names.
        let (names, shared) = match bracketed(tokens, item.clone()) {
            Some(inside) => (list(tokens, inside.clone()), inside.end + 1..item.end),
            None => (vec![item.clone()], item.end..item.end),
        };
        for own in names.into_iter().filter(|own| !own.is_empty()) {
            let Some(name) = tokens[own.start].name() else { continue };
            let mut declaration = with_attributes(tokens, name, [own.start + 1..own.end, shared.clone()]);
            if is_member {
                declaration.kind = Type::Other;
            }
            all.push(declaration);
        }
    }
    all
}

fn with_attributes(tokens: &[Token], name: &str, attributes: [Run; 2]) -> Declaration {
    const SHARED_STORAGE: [&str; 9] =
        ["based", "defined", "def", "external", "ext", "entry", "controlled", "dimension", "dim"];
    // `Some` if the attribute is there, with what is in any brackets after it.
    let find = |words: &[&str]| {
        attributes.iter().find_map(|run| {
            let at = outside_brackets(tokens, run.clone()).find(|&at| tokens[at].is_one_of(words))?;
            Some(bracketed(tokens, at + 1..run.end))
        })
    };
    let size = |inside: Option<Run>| match inside.map(|inside| &tokens[inside]) {
        None => Some(1),
        Some([size]) if size.is("*") => Some(usize::MAX),
        Some([size]) => size.text.parse().ok().filter(|&size| size <= LONGEST_STRING),
        Some(_) => None,
    };
    let is_array = attributes.iter().any(|run| bracketed(tokens, run.clone()).is_some());
    let has_scale = [&["fixed"][..], &["bin", "binary", "dec", "decimal"]]
        .into_iter()
        .any(|words| find(words).flatten().is_some_and(|inside| inside.len() > 1));
    let kind = match (find(&["char", "character"]).map(size), find(&["bit"]).map(size)) {
        _ if is_array || has_scale || find(&SHARED_STORAGE).is_some() => Type::Other,
        (Some(Some(usize::MAX)), _) => Type::Any,
        (Some(Some(length)), _) => Type::Char { length, is_varying: find(&["varying", "var"]).is_some() },
        (_, Some(Some(1))) => Type::Bit,
        _ if find(&["fixed"]).is_some() => Type::Fixed,
        _ => Type::Other,
    };
    let (is_static, initial) = (find(&["static"]).is_some(), find(&["init", "initial"]).flatten());
    Declaration { name: name.into(), kind, is_static, initial }
}
