//! The PDP-11's instructions.

mod flags;
pub(super) mod modes;

use super::explanation::Field;
use super::statement::Statement;
use super::stopwatch::{Stopwatch, Varies};
use super::topics::{self, Topic};
use super::{Case, Encoding, Explanation, Kind, Part};
use crate::Architecture::Pdp11;
use crate::Error;
use crate::harness::Setup;
use emu_machine::Cause;
use emu_pdp11::instructions::{Format, Instruction, TABLE};

const MODELS: [&str; 4] = ["11/10", "11/20", "11/34", "11/40"];
/// One group for each octal digit.
const GROUPS: [usize; 6] = [1, 3, 3, 3, 3, 3];

fn find(mnemonic: &str) -> Option<(&'static Instruction, Topic)> {
    TABLE.iter().find(|row| row.mnemonic == mnemonic).zip(topics::named(Pdp11, Kind::Instruction, mnemonic))
}

pub(super) fn is_instruction(mnemonic: &str) -> bool {
    find(mnemonic).is_some()
}

/// `whole` is the statement, if it has operands.
pub(super) fn instruction(
    mnemonic: &str,
    whole: Option<&str>,
    stopwatch: &Stopwatch,
) -> Result<Option<Explanation>, Error> {
    let Some((row, topic)) = find(mnemonic) else { return Ok(None) };
    let mut explanation = described(row, topic);
    let example = |operands: &&str| Statement::assemble(Pdp11, format!("{mnemonic} {operands}").trim_end());
    let mut statements = examples(row).iter().map(example).collect::<Result<Vec<_>, _>>()?;
    let lacks = |it: &Stopwatch| matches!(it.fault(&statements[0].words), Some(Cause::ReservedInstruction(_)));
    let has = |model: &&str| {
        Stopwatch::new(Pdp11, &Setup { model: Some((*model).into()), ..Setup::default() }).is_ok_and(|it| !lacks(&it))
    };
    let models: Vec<_> = MODELS.into_iter().filter(has).collect();
    let is_lacking = lacks(stopwatch);
    if !models.is_empty() {
        explanation.flags = flags::of(topic);
    }
    explanation.models = Some(models);
    explanation.encoding = Some(Encoding::new(&[row.opcode], &GROUPS, &fields(row.format)));
    if let Some(text) = whole {
        let statement = Statement::assemble(Pdp11, text)?;
        explanation.name = text.into();
        explanation.parts = operands(row.format, statement.words[0]);
        explanation.encoding = Some(Encoding::new(&statement.words, &GROUPS, &[]));
        explanation.notes.clone_from(&statement.notes);
        let fault = stopwatch.fault(&statement.words).filter(|_| !is_lacking);
        explanation.notes.extend(fault.map(|cause| format!("When it was run, it failed: {cause}.")));
        statements = vec![statement];
    }
    if is_lacking {
        let model = stopwatch.machine().model();
        explanation.notes.push(format!("The {model} lacks this instruction, and traps through the vector at 10."));
    }
    explanation.time = stopwatch.timing(statements.iter().flat_map(|each| cases(row, each, stopwatch)).collect());
    Ok(Some(explanation))
}

fn described(row: &Instruction, topic: Topic) -> Explanation {
    let mut explanation = topic.explanation(row.mnemonic);
    if let Some(condition) = topic.fact("when") {
        explanation.description = format!("Goes to the label if {condition}. {}", explanation.description);
    }
    let is_byte_form = row.mnemonic.strip_suffix('B').is_some_and(|stem| topic.names().any(|name| name == stem));
    if is_byte_form {
        explanation.summary += ", on bytes";
        explanation.description += match row.mnemonic {
            "MOVB" => {
                " MOVB copies one byte. Into a register, it also fills the high byte with copies of the sign bit."
            }
            _ => " This form works on one byte. In a register, it uses the low byte and leaves the high byte alone.",
        };
    }
    if (0o076130..=0o076177).contains(&row.opcode) {
        explanation.description += " With the final I, the words after the instruction point at its operands.";
    }
    explanation
}

/// The operands to time it with. The first also shows whether a model has the instruction.
fn examples(row: &Instruction) -> &'static [&'static str] {
    match row.format {
        _ if row.mnemonic == "JSR" => &["PC,(R1)", "PC,2000"],
        _ if matches!(row.mnemonic, "JMP" | "CALL" | "CALLR") => &["(R1)", "2000"],
        _ if row.mnemonic == "RTS" => &["PC"],
        Format::Bare => &[""],
        Format::Single => &["R1", "(R1)", "2000"],
        Format::Double => &["R1,R2", "#2,R2", "(R1)+,(R2)+", "2000,2002"],
        Format::Branch => &[".+10"],
        Format::RegisterDestination | Format::AccumulatorDestination => &["R1,R2", "R1,(R2)"],
        Format::SourceRegister | Format::SourceAccumulator => &["R1,R2"],
        Format::Register => &["R1"],
        Format::Loop => &["R1,.-10"],
        Format::Number(_) => &["1"],
    }
}

fn cases(row: &Instruction, statement: &Statement, stopwatch: &Stopwatch) -> Vec<Case> {
    let (varies, may) = match row.format {
        Format::Branch if row.mnemonic != "BR" => (Varies::WithFlags, Some("branch")),
        Format::Loop => (Varies::WithData, Some("branch")),
        Format::SourceRegister => (Varies::WithData, None),
        _ => (Varies::WithFlags, None),
    };
    stopwatch.cases(statement, varies, may)
}

fn fields(format: Format) -> Vec<Field> {
    let field = |letter, mask, meaning| Field { letter, mask, meaning };
    let source = |mask| field('s', mask, "the source's mode and register");
    let destination = field('d', 0o77, "the destination's mode and register");
    let register = |mask| field('r', mask, "the register");
    let accumulator = field('a', 0o300, "the floating-point accumulator");
    match format {
        Format::Bare => vec![],
        Format::Single => vec![field('d', 0o77, "the operand's mode and register")],
        Format::Double => vec![source(0o7700), destination],
        Format::Branch => vec![field('x', 0o377, "the distance from the next instruction, from -128 to 127 words")],
        Format::RegisterDestination => vec![register(0o700), destination],
        Format::SourceRegister => vec![register(0o700), source(0o77)],
        Format::Register => vec![register(0o7)],
        Format::Loop => {
            vec![register(0o700), field('x', 0o77, "the distance back from the next instruction, in words")]
        }
        Format::Number(_) => vec![field('n', format.operand_mask(), "the number")],
        Format::SourceAccumulator => vec![accumulator, source(0o77)],
        Format::AccumulatorDestination => vec![accumulator, destination],
    }
}

/// The modes of the general operands in a word.
fn operands(format: Format, word: u16) -> Vec<Part> {
    let general = match format {
        Format::Double => vec![("source", word >> 6), ("destination", word)],
        Format::Single => vec![("operand", word)],
        Format::SourceRegister | Format::SourceAccumulator => vec![("source", word)],
        Format::RegisterDestination | Format::AccumulatorDestination => vec![("destination", word)],
        _ => vec![],
    };
    let part = |(role, bits): (&str, u16)| {
        let mode = modes::with_bits(bits)?;
        let register = ["R0", "R1", "R2", "R3", "R4", "R5", "SP", "PC"][usize::from(bits & 7)];
        Some(Part::new(
            role,
            format!("`{}`, {} mode: {}", mode.syntax.replace("Rn", register), mode.title(), mode.summary),
        ))
    };
    general.into_iter().filter_map(part).collect()
}
