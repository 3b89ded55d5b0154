//! The PDP-11's addressing modes.

use crate::Architecture::Pdp11;
use crate::explain::explanation::Field;
use crate::explain::statement::Statement;
use crate::explain::stopwatch::{Stopwatch, Varies};
use crate::explain::topics::{self, Topic};
use crate::explain::{Encoding, Explanation, Kind};

fn bits(topic: Topic) -> Option<u16> {
    u16::from_str_radix(topic.fact("bits")?, 8).ok()
}

/// The mode of an operand's six bits. Four modes have a name of their own when the register is PC.
pub(super) fn with_bits(operand: u16) -> Option<Topic> {
    let find = |wanted| topics::all(Pdp11).find(|&topic| topic.kind == Kind::Mode && bits(topic) == Some(wanted));
    find(operand & 0o77).or_else(|| find(operand & 0o70))
}

/// The mode of an operand such as `-(SP)`, of a pattern such as `@X(Rn)` or `@#`, or of `mode 2` or `mode 27`.
pub(in crate::explain) fn spelt(text: &str) -> Option<Topic> {
    if let Some(number) = text.strip_prefix("MODE").map(str::trim) {
        let bits = u16::from_str_radix(number, 8).ok().filter(|_| number.len() <= 2)?;
        return with_bits(if number.len() == 1 { bits << 3 } else { bits });
    }
    let mut operand = text.replace("RN", "R1").replace("(R)", "(R1)").replace("()", "(R1)");
    if operand.chars().all(|sign| matches!(sign, '#' | '@')) && !operand.is_empty() {
        operand.push('X');
    }
    let is_operand = operand.contains(['(', '#', '@', '%']) || text == "RN";
    let statement = is_operand.then(|| Statement::assemble(Pdp11, &format!("TST {operand}")).ok())??;
    with_bits(statement.words[0])
}

pub(in crate::explain) fn explain(topic: Topic, stopwatch: &Stopwatch) -> Explanation {
    let mut explanation = topic.explanation("");
    let bits = bits(topic).unwrap_or_default();
    let register = [Field { letter: 'r', mask: 7, meaning: "the register" }];
    explanation.encoding = Some(Encoding::new(&[bits], &[3, 3], if bits & 7 == 0 { &register } else { &[] }));
    let operand = topic.syntax.replace("Rn", "R1").replace('X', if bits & 7 == 0 { "2" } else { "2000" });
    let as_destination = Some(format!("MOV R2,{operand}")).filter(|_| !operand.starts_with('#'));
    let examples = [Some(format!("MOV {operand},R2")), as_destination].into_iter().flatten();
    let statements = examples.flat_map(|text| Statement::assemble(Pdp11, &text));
    explanation.time =
        stopwatch.timing(statements.flat_map(|each| stopwatch.cases(&each, Varies::WithFlags, None)).collect());
    explanation
}
