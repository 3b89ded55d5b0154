//! The Nova's instructions, skips and addressing modes.

pub(super) mod names;
mod parts;

use super::explanation::Field;
use super::statement::Statement;
use super::stopwatch::{Stopwatch, Varies};
use super::topics::{self, Topic};
use super::{Case, Encoding, Explanation, Kind, Part};
use crate::Architecture::Nova;
use crate::Error;
use emu_assembler::{NovaName, nova_names};
use emu_nova::instructions::{Format, Instruction, SKIPS, TABLE};
use parts::{INDIRECT, NO_LOAD};

const MODELS: [&str; 5] = ["nova", "800", "1200", "2", "3"];
const COMPARISONS: [(&str, &str); 5] = [
    ("SKPZR", "the source is zero"),
    ("SKPNM", "the source is not -1"),
    ("SKPNE", "the source and the destination differ"),
    ("SKPGE", "the source is not below the destination, unsigned"),
    ("SKPGT", "the source is above the destination, unsigned"),
];

/// An instruction's row, and its word with all that its name says.
fn find(mnemonic: &str) -> Option<(&'static Instruction, u16)> {
    let (name, no_load) = mnemonic.strip_suffix('#').map_or((mnemonic, 0), |name| (name, NO_LOAD));
    if let Some((_, word, _)) = nova_names().find(|found| found.0 == name && found.2 == NovaName::Comparison) {
        return Some((Instruction::of(word)?, word));
    }
    let row = TABLE.iter().find(|row| row.mnemonic == name && (no_load == 0 || row.format == Format::Arithmetic))?;
    Some((row, row.opcode | no_load))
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
    let Some((row, named_word)) = find(mnemonic) else { return Ok(None) };
    let topic = |name| topics::named(Nova, Kind::Instruction, name);
    let own = topic(&row.mnemonic);
    let stem = if own.is_some() { &row.mnemonic } else { &row.mnemonic[..3] };
    let Some(topic) = own.or_else(|| topic(stem)) else { return Ok(None) };

    let example = |operands: &&str| Statement::assemble(Nova, format!("{mnemonic} {operands}").trim_end());
    let statements = match whole {
        Some(text) => vec![Statement::assemble(Nova, text)?],
        None => examples(row, named_word).iter().map(example).collect::<Result<_, _>>()?,
    };
    let word = if whole.is_some() { statements[0].words[0] } else { named_word };

    let mut explanation = topic.explanation(mnemonic);
    if row.format == Format::Arithmetic || own.is_none() {
        explanation.parts = parts::letters(row.format, word);
    }
    if !explanation.parts.is_empty() {
        explanation.parts.insert(0, Part::new(stem, topic.summary));
    }
    if let Some(skip) = usize::from(named_word & 7).checked_sub(1).filter(|_| row.format == Format::Arithmetic) {
        let meaning = format!("{}# src,dst,{}", row.mnemonic, SKIPS[skip]);
        explanation.summary = "test and skip".into();
        explanation.syntax = format!("{mnemonic} src,dst");
        let test = COMPARISONS.iter().find(|test| test.0 == mnemonic).map_or("the test holds", |test| test.1);
        explanation.description =
            format!("Skips the next instruction if {test}. This is the name that Brimble (1977) uses for `{meaning}`.");
    }
    explanation.flags = vec![parts::carry(topic, row.format, word)];
    let mut fields = fields(row.format, word);
    if let Some(text) = whole {
        explanation.name = text.into();
        explanation.parts.extend(parts::operands(row.format, word));
        explanation.notes.clone_from(&statements[0].notes);
        fields.clear();
    }
    explanation.encoding = Some(Encoding::new(&[word], groups(row.format), &fields));

    let models = topic.fact("models").map_or(MODELS.into(), |names| Vec::from_iter(names.split(' ')));
    if models.contains(&stopwatch.machine().model()) {
        explanation.time = stopwatch.timing(statements.iter().flat_map(|each| cases(each, stopwatch)).collect());
    } else {
        explanation.notes.push("The chosen model lacks this instruction, and takes it for input or output.".into());
    }
    Ok(Some(Explanation { models: Some(models), ..explanation }))
}

fn examples(row: &Instruction, word: u16) -> &'static [&'static str] {
    match row.format {
        Format::Bare => &[""],
        Format::Memory => &["100", "0,3", "@100"],
        Format::AccumulatorMemory => &["0,100", "0,0,2", "0,@100"],
        Format::Arithmetic if word & 7 != 0 => &["0,1"],
        Format::Arithmetic if word & NO_LOAD != 0 => &["0,1,SNR", "0,1,SKP"],
        Format::Arithmetic => &["0,1", "0,1,SKP"],
        Format::Device => &["TTO"],
        Format::AccumulatorDevice if row.mnemonic.starts_with("DI") => &["0,TTI"],
        Format::AccumulatorDevice => &["0,TTO"],
        Format::Accumulator => &["0"],
    }
}

fn cases(statement: &Statement, stopwatch: &Stopwatch) -> Vec<Case> {
    /// The bit that reverses the sense of a test of a device.
    const OPPOSITE: u16 = 0o100;
    let word = statement.words[0];
    let Some(row) = Instruction::of(word) else { return Vec::new() };
    let is_memory = matches!(row.format, Format::Memory | Format::AccumulatorMemory);
    // Other data would be followed as addresses, and some would never end.
    let varies = if is_memory && word & INDIRECT != 0 { Varies::WithFlags } else { Varies::WithData };
    let is_test = row.mnemonic.starts_with("SKP");
    let may_skip = is_test || row.mnemonic.ends_with("SZ") || row.format == Format::Arithmetic && word & 7 > 1;
    let mut cases = stopwatch.cases(statement, varies, may_skip.then_some("skip"));
    if is_test {
        // An idle device gives only one outcome. The opposite test takes the same times, and gives the other.
        let opposite = Statement { text: statement.text.clone(), words: vec![word ^ OPPOSITE], notes: Vec::new() };
        cases.extend(stopwatch.cases(&opposite, varies, Some("skip")));
    }
    cases
}

/// The widths of the fields.
fn groups(format: Format) -> &'static [usize] {
    match format {
        Format::Memory | Format::AccumulatorMemory => &[3, 2, 1, 2, 8],
        Format::Arithmetic => &[1, 2, 2, 3, 2, 2, 1, 3],
        _ => &[3, 2, 3, 2, 6],
    }
}

/// The fields that a name leaves open. `word` has those that it fills.
fn fields(format: Format, word: u16) -> Vec<Field> {
    let field = |letter, mask, meaning| Field { letter, mask, meaning };
    let all = match format {
        Format::Arithmetic => vec![
            field('s', 0o060000, "the source accumulator"),
            field('d', 0o014000, "the destination accumulator"),
            field('n', NO_LOAD, "1 for no load (`#`)"),
            field('k', 0o7, "the skip"),
        ],
        Format::Memory | Format::AccumulatorMemory => vec![
            field('a', 0o014000, "the accumulator"),
            field('i', INDIRECT, "1 for indirect (`@`)"),
            field('m', 0o1400, "the mode: 0 for page zero, 1 for relative, 2 or 3 for that accumulator"),
            field('x', 0o377, "the address or distance"),
        ],
        _ => vec![field('a', 0o014000, "the accumulator"), field('d', 0o77, "the device")],
    };
    all.into_iter().filter(|field| field.mask & format.operand_mask() != 0 && field.mask & word == 0).collect()
}

/// The mode of an operand such as `@20` or `5,2`.
pub(super) fn mode_spelt(text: &str) -> Option<Topic> {
    let is_operand =
        (text.contains(['@', ',']) || text.starts_with(".+") || text.starts_with(".-")) && !text.contains('(');
    let statement = is_operand.then(|| Statement::assemble(Nova, &format!("JMP {text}")).ok())??;
    parts::modes(statement.words[0]).pop()
}

/// A mode or a skip, with the bits and the time of its example.
pub(super) fn by_example(topic: Topic, name: &str, stopwatch: &Stopwatch) -> Result<Explanation, Error> {
    let mut explanation = topic.explanation(name);
    let statement = Statement::assemble(Nova, &explanation.syntax)?;
    let word = statement.words[0];
    explanation.encoding = Some(match topic.kind {
        Kind::Skip => Encoding::new(&[word & 7], &[3], &[]),
        _ => Encoding::new(&[word], groups(Format::Memory), &[]),
    });
    explanation.time = stopwatch.timing(cases(&statement, stopwatch));
    Ok(explanation)
}
