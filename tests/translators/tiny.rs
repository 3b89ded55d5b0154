//! The bundled language Tiny: compiled for both machines, run there, and compared with an interpreter.

use crate::common::{Folder, seeded};
use proptest::prelude::*;
use proptest::sample::select;
use std::collections::HashMap;

/// Mnemonics, registers, the run-time routines' labels, and names that differ only late or only in case.
const NAMES: [&str; 14] =
    ["MOV", "R0", "SP", "LDA", "START", "TOP", "V1", "F2", "ROOM", "counter1", "counter2", "COUNTER1", ".END", "é$"];
const TEXTS: [&str; 6] = ["", "A", "odd", "a<15>b>", "; % ^1 \\ '", "$1 /x/ "];

#[derive(Clone, Debug)]
enum Expression {
    Number(u16),
    Variable(&'static str),
    Negated(Box<Expression>),
    Binary(Box<Expression>, &'static str, Box<Expression>),
}

type Condition = (Expression, &'static str, Expression);

#[derive(Clone, Debug)]
enum Statement {
    Let(&'static str, Expression),
    Print(&'static str, Expression),
    If(Condition, Vec<Statement>, Option<Vec<Statement>>),
    /// A loop that counts its turns.
    Repeat(u8, Vec<Statement>),
}

fn expressions() -> impl Strategy<Value = Expression> {
    let numbers = prop_oneof![1..12_u16, 0..=32768_u16, select(vec![1, 255, 32767, 32768])];
    let leaves = prop_oneof![numbers.prop_map(Expression::Number), select(&NAMES[..]).prop_map(Expression::Variable)];
    leaves.prop_recursive(4, 12, 2, |inner| {
        let inner = inner.prop_map(Box::new);
        let binary = (inner.clone(), select(vec!["+", "-", "*", "+", "-", "/", "MOD"]), inner.clone());
        prop_oneof![
            1 => inner.prop_map(Expression::Negated),
            4 => binary.prop_map(|(left, operator, right)| Expression::Binary(left, operator, right)),
        ]
    })
}

fn statements() -> impl Strategy<Value = Statement> {
    let simple = prop_oneof![
        (select(&NAMES[..]), expressions()).prop_map(|(name, value)| Statement::Let(name, value)),
        (select(&TEXTS[..]), expressions()).prop_map(|(text, value)| Statement::Print(text, value)),
    ];
    simple.prop_recursive(4, 24, 3, |inner| {
        let block = || prop::collection::vec(inner.clone(), 1..4);
        let condition = (expressions(), select(vec!["=", "<>", "<", "<=", ">", ">="]), expressions(), 0..4);
        // Two random values are seldom equal.
        let condition =
            condition.prop_map(|(left, sign, right, odds)| (left.clone(), sign, if odds == 0 { left } else { right }));
        prop_oneof![
            (condition, block(), prop::option::of(block())).prop_map(|(test, yes, no)| Statement::If(test, yes, no)),
            (0..3_u8, block()).prop_map(|(turns, body)| Statement::Repeat(turns, body)),
        ]
    })
}

impl Expression {
    /// With only the brackets that are needed where operators of at least `level` may stand bare.
    fn source(&self, level: u8) -> String {
        let (own, text) = match self {
            Expression::Number(number) => (2, number.to_string()),
            Expression::Variable(name) => (2, name.to_string()),
            Expression::Negated(inner) => (0, format!("-{}", inner.source(1))),
            Expression::Binary(left, operator, right) => {
                let own = u8::from(!["+", "-"].contains(operator));
                (own, format!("{} {operator} {}", left.source(own), right.source(own + 1)))
            }
        };
        if own < level { format!("({text})") } else { text }
    }
}

fn source(block: &[Statement], depth: usize) -> String {
    let one = |statement: &Statement| match statement {
        Statement::Let(name, value) => format!("LET {name} = {};\n", value.source(0)),
        Statement::Print(text, value) => format!("PRINT \"{text}\", {};\n", value.source(0)),
        Statement::If((left, sign, right), yes, no) => {
            let no = no.as_ref().map(|no| format!("ELSE\n{}", source(no, depth))).unwrap_or_default();
            format!("IF {}{sign}{} THEN\n{}{no}END\n", left.source(0), right.source(0), source(yes, depth))
        }
        Statement::Repeat(turns, body) => {
            let (turn, body) = (format!("turnsofloop{depth}"), source(body, depth + 1));
            format!("LET {turn} = 0; WHILE {turn} < {turns} DO\n{body}LET {turn} = {turn} + 1; END\n")
        }
    };
    block.iter().map(one).collect()
}

/// `None` is a division by zero.
#[derive(Default)]
struct Interpreter {
    variables: HashMap<&'static str, i16>,
    printed: String,
}

impl Interpreter {
    fn value(&self, expression: &Expression) -> Option<i16> {
        Some(match expression {
            Expression::Number(number) => *number as i16,
            Expression::Variable(name) => self.variables[name],
            Expression::Negated(inner) => self.value(inner)?.wrapping_neg(),
            Expression::Binary(left, operator, right) => {
                let (left, right) = (i32::from(self.value(left)?), i32::from(self.value(right)?));
                (match *operator {
                    "+" => left + right,
                    "-" => left - right,
                    "*" => left * right,
                    "/" => left.checked_div(right)?,
                    _ => left.checked_rem(right)?,
                }) as i16
            }
        })
    }

    fn run(&mut self, block: &[Statement]) -> Option<()> {
        for statement in block {
            match statement {
                Statement::Let(name, value) => _ = self.variables.insert(name, self.value(value)?),
                Statement::Print(text, value) => {
                    self.printed += &format!("{text} ");
                    self.printed += &format!("{}\n", self.value(value)?);
                }
                Statement::If((left, sign, right), yes, no) => {
                    let order = ['<', '=', '>'][(self.value(left)?.cmp(&self.value(right)?) as isize + 1) as usize];
                    self.run(if sign.contains(order) { yes } else { no.as_deref().unwrap_or_default() })?;
                }
                Statement::Repeat(turns, body) => (0..*turns).try_for_each(|_| self.run(body))?,
            }
        }
        Some(())
    }
}

#[track_caller]
fn check_file(folder: &Folder, file: &str, expected: &str) {
    for (machine, output) in [("pdp11", "out.mac"), ("nova", "out.sr")] {
        let compiled = folder.emu(&format!("simple run tiny.syntax tiny-{machine}.semantics {file} -o {output}"), "");
        assert_eq!(compiled.expect(0).err, "");
        let ran = folder.emu(&format!("{machine} run {output}"), "").expect(0);
        assert!(!ran.err.contains("warning"), "{}", ran.err);
        assert_eq!(ran.out.replace('\r', ""), expected, "{machine}");
    }
}

fn check(block: &[Statement]) {
    let first = NAMES.into_iter().zip(2..).map(|(name, value)| Statement::Let(name, Expression::Number(value)));
    let last = NAMES.map(|name| Statement::Print("", Expression::Variable(name)));
    let program: Vec<Statement> = first.chain(block.iter().cloned()).chain(last).collect();
    let mut interpreter = Interpreter::default();
    if interpreter.run(&program).is_none() {
        interpreter.printed += "DIVISION BY ZERO\n";
    }
    check_file(&Folder::with("p.tiny", source(&program, 0)), "p.tiny", &interpreter.printed);
}

#[test]
fn random_programs_print_what_the_interpreter_does() {
    let checked = seeded(30).run(&prop::collection::vec(statements(), 4..12), |program| {
        check(&program);
        Ok(())
    });
    checked.unwrap();
}

#[test]
fn each_operator_and_relation_is_right_at_the_ends_of_the_range() {
    let number = |value: i16| match value {
        0.. => Expression::Number(value.unsigned_abs()),
        _ => Expression::Negated(Expression::Number(value.unsigned_abs()).into()),
    };
    let (values, mut program) = ([i16::MIN, -7, -1, 0, 2, i16::MAX], Vec::new());
    for (left, right) in values.into_iter().flat_map(|left| values.map(|right| (left, right))) {
        for operator in ["+", "-", "*", "/", "MOD"].into_iter().take(if right == 0 { 3 } else { 5 }) {
            let value = Expression::Binary(number(left).into(), operator, number(right).into());
            program.push(Statement::Print(operator, value));
        }
        for sign in ["=", "<>", "<", "<=", ">", ">="] {
            program.push(Statement::If(
                (number(left), sign, number(right)),
                vec![Statement::Print(sign, number(left))],
                None,
            ));
        }
    }
    program.push(Statement::Print("", Expression::Binary(number(1).into(), "MOD", number(0).into())));
    // Inside a loop, this is also far beyond the reach of a branch.
    check(&[Statement::Repeat(1, program)]);
}

#[test]
fn many_variables_and_deep_nesting_fit() {
    let lets: String = (0..1200).map(|number| format!("LET variable{number} = {number};\n")).collect();
    let deep = format!("PRINT {}variable1199{};", "1+1*(".repeat(300), ")".repeat(300));
    let (open, close) = ("WHILE N < 2 DO IF N >= 0 THEN ".repeat(100), "END END ".repeat(100));
    let program = format!("{lets}{deep} LET N = 0; {open} PRINT N, variable120; LET N = N + 1; {close}");
    check_file(&Folder::with("p.tiny", program), "p.tiny", "1499\n0 120\n1 120\n");
}

#[test]
fn the_samples_run() {
    let line = |number: u32| match (3..number).find(|&factor| number.is_multiple_of(factor)) {
        Some(factor) => format!("{number} = {factor} * {}\n", number / factor),
        None => format!("{number} IS PRIME\n"),
    };
    check_file(&Folder::new(), "primes.tiny", &(3..30).step_by(2).map(line).collect::<String>());
    let steps = |start| {
        std::iter::successors(Some(start), |&n| (n > 1).then_some(if n % 2 == 0 { n / 2 } else { 3 * n + 1 })).count()
            - 1
    };
    let records = (2..=100).filter(|&start| (1..start).all(|earlier| steps(earlier) < steps(start)));
    check_file(
        &Folder::new(),
        "hailstones.tiny",
        &records.map(|start| format!("{start} TAKES {}\n", steps(start))).collect::<String>(),
    );
}

#[test]
fn mistakes_are_reported_where_they_are() {
    for semantics in ["tiny-pdp11.semantics", "tiny-nova.semantics"] {
        let folder = Folder::new();
        let listing = folder.emu(&format!("simple check tiny.syntax {semantics}"), "").expect(0);
        assert!(listing.out.ends_with("NO PRECEDENCE VIOLATIONS OCCURRED\n") && listing.err.is_empty());
        for (program, place, cause) in [
            ("PRINT 1;\nLET X = X + 1;", "2:9", "no LET before this"),
            ("PRINT 65536;", "1:7", "too large"),
            ("LET X:=1;", "1:1", "not with :="),
            ("print 1;", "1:1", "the syntax has `PRINT`"),
        ] {
            folder.emu(&format!("simple run tiny.syntax {semantics} -"), program).expect(1).says(place).says(cause);
        }
    }
}
