//! The values of expressions, which may have to wait for the linker.

use super::section::SectionId;
use crate::language::Name;
use std::sync::Arc;

/// Something whose address only the linker knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    Section(SectionId),
    External(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    And,
    Or,
}

impl Operator {
    pub(crate) fn from_character(character: u8) -> Option<Operator> {
        Some(match character {
            b'+' => Operator::Add,
            b'-' => Operator::Subtract,
            b'*' => Operator::Multiply,
            b'/' => Operator::Divide,
            b'&' => Operator::And,
            b'!' => Operator::Or,
            _ => return None,
        })
    }

    fn apply(self, a: u16, b: u16) -> u16 {
        match self {
            Operator::Add => a.wrapping_add(b),
            Operator::Subtract => a.wrapping_sub(b),
            Operator::Multiply => a.wrapping_mul(b),
            Operator::Divide if b == 0 => 0xffff, // As on the Nova; MACRO-11 checks for zero itself.
            Operator::Divide => (a as i16).wrapping_div(b as i16) as u16,
            Operator::And => a & b,
            Operator::Or => a | b,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Absolute(u16),
    /// `base * times + offset`. A Nova byte pointer has `times` 2.
    Relative {
        base: Base,
        times: u16,
        offset: u16,
    },
    /// Anything else, kept whole for the linker.
    Complex(Arc<(Value, Operator, Value)>),
}

impl Value {
    pub(crate) fn at(section: SectionId, offset: u16) -> Value {
        match section {
            SectionId::ABSOLUTE => Value::Absolute(offset),
            _ => Value::Relative { base: Base::Section(section), times: 1, offset },
        }
    }

    pub(crate) fn external(name: Name) -> Value {
        Value::Relative { base: Base::External(name), times: 1, offset: 0 }
    }

    pub(crate) fn absolute(&self) -> Option<u16> {
        match *self {
            Value::Absolute(number) => Some(number),
            _ => None,
        }
    }

    /// The section and offset, if this is a plain address in this module.
    pub(crate) fn place(&self) -> Option<(SectionId, u16)> {
        match *self {
            Value::Absolute(address) => Some((SectionId::ABSOLUTE, address)),
            Value::Relative { base: Base::Section(section), times: 1, offset } => Some((section, offset)),
            _ => None,
        }
    }

    /// What it would be if every base were zero, as a listing shows it.
    pub(crate) fn offset(&self) -> u16 {
        self.resolve(&|_| Some(0)).unwrap_or(0)
    }

    /// How many operations it leaves to the linker.
    pub(crate) fn operations(&self) -> usize {
        match self {
            Value::Complex(parts) => 1 + parts.0.operations() + parts.2.operations(),
            _ => 0,
        }
    }

    pub(crate) fn is_external(&self) -> bool {
        self.resolve(&|base| matches!(base, Base::Section(_)).then_some(0)).is_none()
    }

    pub(crate) fn resolve(&self, address_of: &dyn Fn(Base) -> Option<u16>) -> Option<u16> {
        match self {
            Value::Absolute(number) => Some(*number),
            Value::Relative { base, times, offset } => {
                Some(address_of(*base)?.wrapping_mul(*times).wrapping_add(*offset))
            }
            Value::Complex(parts) => Some(parts.1.apply(parts.0.resolve(address_of)?, parts.2.resolve(address_of)?)),
        }
    }

    /// The value with each external name replaced by what `meaning` gives for it, if anything.
    pub(crate) fn replace_externals(&self, meaning: &dyn Fn(Name) -> Option<Value>) -> Value {
        match self {
            &Value::Relative { base: Base::External(name), times, offset } => meaning(name).map_or_else(
                || self.clone(),
                |value| {
                    value
                        .combine(Operator::Multiply, Value::Absolute(times))
                        .combine(Operator::Add, Value::Absolute(offset))
                },
            ),
            Value::Complex(parts) => {
                parts.0.replace_externals(meaning).combine(parts.1, parts.2.replace_externals(meaning))
            }
            _ => self.clone(),
        }
    }

    pub(crate) fn negated(self) -> Value {
        Value::Absolute(0).combine(Operator::Subtract, self)
    }

    pub(crate) fn complemented(self) -> Value {
        Value::Absolute(0xffff).combine(Operator::Subtract, self)
    }

    pub(crate) fn combine(self, operator: Operator, other: Value) -> Value {
        let linear = |value: &Value| match *value {
            Value::Absolute(offset) => Some((None, 0, offset)),
            Value::Relative { base, times, offset } => Some((Some(base), times, offset)),
            Value::Complex(_) => None,
        };
        let simplified = linear(&self).zip(linear(&other)).and_then(|((base_a, times_a, a), (base_b, times_b, b))| {
            let times = match (operator, base_a, base_b) {
                (_, None, None) => 0,
                (_, Some(one), Some(another)) if one != another => return None,
                (Operator::Add | Operator::Subtract, ..) => operator.apply(times_a, times_b),
                (Operator::Multiply, _, None) => times_a.wrapping_mul(b),
                (Operator::Multiply, None, _) => times_b.wrapping_mul(a),
                _ => return None,
            };
            let offset = operator.apply(a, b);
            Some(match base_a.or(base_b) {
                Some(base) if times != 0 => Value::Relative { base, times, offset },
                _ => Value::Absolute(offset),
            })
        });
        simplified.unwrap_or_else(|| Value::Complex(Arc::new((self, operator, other))))
    }
}
