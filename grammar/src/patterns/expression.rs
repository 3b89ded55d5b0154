//! A pattern's text, read as a regular expression.
//!
//! `regex-syntax` parses it. The meaning is given here, because `\d`, `\w`, `\s` and either-case matching are to cover
//! ASCII alone, as in lex, while `.` and `[^...]` cover every character.

use crate::fault::Fault;
use regex_syntax::ast::{self, Ast, ClassAsciiKind, ClassPerlKind, ClassSet, ClassSetItem, Flag};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

const LONGEST_PATTERN: usize = 20_000;
const DEEPEST_NESTING: u32 = 200;
/// The most characters and classes in one pattern, with each counted repetition written out.
const LARGEST_SIZE: usize = 5000;

/// What the letters after a pattern ask for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Flags {
    /// `i`
    pub(crate) is_caseless: bool,
    /// `s`
    pub(crate) dot_matches_line_break: bool,
}

/// A regular expression.
pub(crate) enum Expression {
    /// Any one of these characters.
    Character(ClassUnicode),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repetition {
        inner: Box<Expression>,
        least: usize,
        most: Option<usize>,
        is_lazy: bool,
    },
}

impl Expression {
    /// A fault's span is in the pattern.
    pub(crate) fn read(pattern: &str, mut flags: Flags) -> Result<Expression, Fault> {
        let whole = |message: String| Err(Fault::error(0..pattern.len(), message));
        if pattern.len() > LONGEST_PATTERN {
            return whole(format!("this pattern is longer than the limit of {LONGEST_PATTERN} bytes"));
        }
        let mut parser = ast::parse::ParserBuilder::new().nest_limit(DEEPEST_NESTING).build();
        let expression = flags.expression(&parser.parse(pattern).map_err(|error| malformed(&error))?)?;
        if expression.size() > LARGEST_SIZE {
            return whole(format!(
                "with its repetitions written out, this pattern has more than the limit of {LARGEST_SIZE} characters"
            ));
        }
        Ok(expression)
    }

    pub(super) fn literal(text: &str, flags: Flags) -> Expression {
        Expression::Sequence(text.chars().map(|each| Expression::Character(flags.range(each, each))).collect())
    }

    pub(crate) fn matches_empty(&self) -> bool {
        match self {
            Expression::Character(_) => false,
            Expression::Sequence(parts) => parts.iter().all(Expression::matches_empty),
            Expression::Choice(parts) => parts.iter().any(Expression::matches_empty),
            Expression::Repetition { inner, least, .. } => *least == 0 || inner.matches_empty(),
        }
    }

    fn size(&self) -> usize {
        match self {
            Expression::Character(_) => 1,
            Expression::Sequence(parts) | Expression::Choice(parts) => {
                parts.iter().map(Expression::size).fold(0, usize::saturating_add).max(1)
            }
            Expression::Repetition { inner, least, most, .. } => {
                inner.size().saturating_mul(most.unwrap_or(*least).max(1))
            }
        }
    }
}

fn fault(span: &ast::Span, message: impl Into<String>) -> Fault {
    Fault::error(span.start.offset..span.end.offset, message)
}

fn malformed(error: &ast::Error) -> Fault {
    use ast::ErrorKind::*;
    let message = match error.kind() {
        RepetitionMissing => r"there is nothing here to repeat; to match this character, put `\` before it".into(),
        RepetitionCountUnclosed | RepetitionCountDecimalEmpty => {
            r"a count is written as `{2}`, `{2,}` or `{2,5}`; to match a brace, write `\{`".into()
        }
        GroupUnclosed => r"this `(` has no `)`; to match a bracket, write `\(`".into(),
        GroupUnopened => r"this `)` has no `(`; to match a bracket, write `\)`".into(),
        ClassUnclosed => r"this `[` has no `]`; to match a bracket, write `\[`".into(),
        UnsupportedLookAround => "a pattern cannot look ahead or behind".into(),
        UnsupportedBackreference => r"a pattern cannot refer back to a group; a code is written as `\x1B`".into(),
        NestLimitExceeded(limit) => format!("this pattern nests more deeply than the limit of {limit}"),
        other => format!("this pattern cannot be read: {other}"),
    };
    fault(error.span(), message)
}

fn no_properties(span: &ast::Span) -> Fault {
    fault(span, r"a pattern cannot name a Unicode property; give ranges, such as `[A-Za-z\u{C0}-\u{24F}]`")
}

fn ascii(test: impl Fn(&u8) -> bool) -> ClassUnicode {
    ClassUnicode::new((0..128).filter(test).map(|byte| ClassUnicodeRange::new(byte.into(), byte.into())))
}

fn negated_if(is_negated: bool, mut class: ClassUnicode) -> ClassUnicode {
    if is_negated {
        class.negate();
    }
    class
}

fn posix(kind: &ClassAsciiKind) -> ClassUnicode {
    ascii(|byte| match kind {
        ClassAsciiKind::Alnum => byte.is_ascii_alphanumeric(),
        ClassAsciiKind::Alpha => byte.is_ascii_alphabetic(),
        ClassAsciiKind::Ascii => true,
        ClassAsciiKind::Blank => b" \t".contains(byte),
        ClassAsciiKind::Cntrl => byte.is_ascii_control(),
        ClassAsciiKind::Digit => byte.is_ascii_digit(),
        ClassAsciiKind::Graph => byte.is_ascii_graphic(),
        ClassAsciiKind::Lower => byte.is_ascii_lowercase(),
        ClassAsciiKind::Print => byte.is_ascii_graphic() || *byte == b' ',
        ClassAsciiKind::Punct => byte.is_ascii_punctuation(),
        ClassAsciiKind::Space => b" \t\n\x0b\x0c\r".contains(byte),
        ClassAsciiKind::Upper => byte.is_ascii_uppercase(),
        ClassAsciiKind::Word => byte.is_ascii_alphanumeric() || *byte == b'_',
        ClassAsciiKind::Xdigit => byte.is_ascii_hexdigit(),
    })
}

fn perl(class: &ast::ClassPerl) -> ClassUnicode {
    let kind = match class.kind {
        ClassPerlKind::Digit => ClassAsciiKind::Digit,
        ClassPerlKind::Space => ClassAsciiKind::Space,
        ClassPerlKind::Word => ClassAsciiKind::Word,
    };
    negated_if(class.negated, posix(&kind))
}

impl Flags {
    fn expression(&mut self, ast: &Ast) -> Result<Expression, Fault> {
        let mut all = |parts: &[Ast]| parts.iter().map(|part| self.expression(part)).collect::<Result<Vec<_>, _>>();
        Ok(match ast {
            Ast::Concat(concat) => Expression::Sequence(all(&concat.asts)?),
            Ast::Alternation(alternation) => Expression::Choice(all(&alternation.asts)?),
            Ast::Empty(_) => Expression::Sequence(Vec::new()),
            Ast::Flags(set) => {
                self.set(&set.flags);
                Expression::Sequence(Vec::new())
            }
            Ast::Group(group) => {
                let mut inside = *self;
                group.flags().into_iter().for_each(|flags| inside.set(flags));
                inside.expression(&group.ast)?
            }
            Ast::Repetition(repetition) => self.repetition(repetition)?,
            Ast::Literal(literal) => Expression::Character(self.range(literal.c, literal.c)),
            Ast::Dot(_) => {
                Expression::Character(negated_if(true, ascii(|&byte| byte == b'\n' && !self.dot_matches_line_break)))
            }
            Ast::ClassPerl(class) => Expression::Character(perl(class)),
            Ast::ClassBracketed(class) => Expression::Character(negated_if(class.negated, self.class(&class.kind)?)),
            Ast::ClassUnicode(class) => return Err(no_properties(&class.span)),
            Ast::Assertion(assertion) => {
                return Err(fault(
                    &assertion.span,
                    r"a pattern cannot test for the edge of a line or a word; leave this out, or write `\^`, `\$`, `<` or `>` for that character",
                ));
            }
        })
    }

    fn repetition(&mut self, repetition: &ast::Repetition) -> Result<Expression, Fault> {
        use ast::{RepetitionKind::*, RepetitionRange::*};
        let (least, most) = match repetition.op.kind {
            ZeroOrOne => (0, Some(1)),
            ZeroOrMore => (0, None),
            OneOrMore => (1, None),
            Range(Exactly(count)) => (count as usize, Some(count as usize)),
            Range(AtLeast(least)) => (least as usize, None),
            Range(Bounded(least, most)) => (least as usize, Some(most as usize)),
        };
        let inner = self.expression(&repetition.ast)?.into();
        Ok(Expression::Repetition { inner, least, most, is_lazy: !repetition.greedy })
    }

    fn set(&mut self, flags: &ast::Flags) {
        self.is_caseless = flags.flag_state(Flag::CaseInsensitive).unwrap_or(self.is_caseless);
        self.dot_matches_line_break = flags.flag_state(Flag::DotMatchesNewLine).unwrap_or(self.dot_matches_line_break);
    }

    fn range(self, first: char, last: char) -> ClassUnicode {
        self.folded(ClassUnicode::new([ClassUnicodeRange::new(first, last)]))
    }

    /// With the other case of each letter, if that is asked for.
    fn folded(self, mut class: ClassUnicode) -> ClassUnicode {
        if self.is_caseless {
            let has = |byte: u8| class.iter().any(|range| (range.start()..=range.end()).contains(&byte.into()));
            let others = ascii(|byte| has(byte.to_ascii_lowercase()) || has(byte.to_ascii_uppercase()));
            class.union(&others);
        }
        class
    }

    fn class(self, set: &ClassSet) -> Result<ClassUnicode, Fault> {
        match set {
            ClassSet::Item(item) => self.item(item),
            ClassSet::BinaryOp(operation) => {
                let (mut left, right) = (self.class(&operation.lhs)?, self.class(&operation.rhs)?);
                match operation.kind {
                    ast::ClassSetBinaryOpKind::Intersection => left.intersect(&right),
                    ast::ClassSetBinaryOpKind::Difference => left.difference(&right),
                    ast::ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
                }
                Ok(left)
            }
        }
    }

    fn item(self, item: &ClassSetItem) -> Result<ClassUnicode, Fault> {
        Ok(match item {
            ClassSetItem::Empty(_) => ClassUnicode::empty(),
            ClassSetItem::Literal(literal) => self.range(literal.c, literal.c),
            ClassSetItem::Range(range) => self.range(range.start.c, range.end.c),
            ClassSetItem::Ascii(class) => negated_if(class.negated, self.folded(posix(&class.kind))),
            ClassSetItem::Perl(class) => perl(class),
            ClassSetItem::Bracketed(class) => negated_if(class.negated, self.class(&class.kind)?),
            ClassSetItem::Unicode(class) => return Err(no_properties(&class.span)),
            ClassSetItem::Union(union) => {
                let classes = union.items.iter().map(|item| self.item(item)).collect::<Result<Vec<_>, _>>()?;
                ClassUnicode::new(classes.iter().flat_map(ClassUnicode::iter).copied())
            }
        })
    }
}
