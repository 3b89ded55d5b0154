//! What an instruction, addressing mode, directive or table type does.
//!
//! Only the sentences are written here, in `text/`. An encoding comes from the machine's table of instructions or
//! from the assembler, and a time from running an example, so neither can differ from what a program meets.

mod explanation;
mod macros;
mod nova;
mod numbers;
mod pdp11;
mod routines;
mod statement;
mod stopwatch;
mod table_types;
mod topics;

pub use explanation::{Case, Effect, Encoding, Explanation, Flag, Group, Kind, Part, Timing};

use crate::harness::Setup;
use crate::text::escapes::either;
use crate::{Architecture, Error};
use emu_assembler::{NovaName, nova_names};
use stopwatch::Stopwatch;
use topics::Topic;

const LONGEST_QUESTION: usize = 200;
const MOST_SUGGESTIONS: usize = 5;

/// Every meaning of a word or of a line of source, in any letter case. Times are for the model in `setup`.
/// If it has no meaning, the error suggests words that have.
pub fn explain(architecture: Architecture, text: &str, setup: &Setup) -> Result<Vec<Explanation>, Error> {
    let stopwatch = Stopwatch::new(architecture, setup)?;
    if text.len() > LONGEST_QUESTION || text.trim().contains(|each: char| each.is_control() && each != '\t') {
        let limit = format!("give one word, or one line of at most {LONGEST_QUESTION} characters");
        return Err(Error::Unsuitable(limit));
    }
    let question = tidy(text);
    let found = meanings(architecture, &question, &stopwatch)?;
    if found.is_empty() { Err(Error::Unsuitable(unknown(architecture, &question))) } else { Ok(found) }
}

/// All the words that have an explanation of their own, in groups.
pub fn index(architecture: Architecture) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for topic in topics::all(architecture) {
        if groups.last().is_none_or(|group| group.heading != topic.heading) {
            groups.push(Group { heading: topic.heading, kind: topic.kind, words: Vec::new() });
        }
        let names = topic.names().take(if topic.kind == Kind::Mode { 1 } else { usize::MAX });
        groups.last_mut().into_iter().for_each(|group| group.words.extend(names.clone().map(String::from)));
    }
    let predefined = [
        ("Brimble's names for tests", Kind::Instruction, &[NovaName::Comparison][..]),
        ("Device codes", Kind::Device, &[NovaName::Device]),
        ("System calls", Kind::SystemCall, &[NovaName::Call, NovaName::ChannelCall]),
    ];
    for (heading, kind, sorts) in predefined.into_iter().filter(|_| architecture == Architecture::Nova) {
        let words = nova_names().filter(|name| sorts.contains(&name.2)).map(|name| name.0.into()).collect();
        groups.push(Group { heading, kind, words });
    }
    groups.push(Group { heading: "Bundled routines", kind: Kind::Routine, words: routines::names(architecture) });
    groups
}

/// In capitals and with single blanks, and without a label or a comment. A quoted character is left as it is.
fn tidy(text: &str) -> String {
    let (mut tidied, mut is_quoted) = (String::new(), false);
    for character in text.trim().chars() {
        match character {
            _ if is_quoted => tidied.push(character),
            ';' if !tidied.is_empty() => break,
            ' ' | '\t' if tidied.ends_with(' ') => {}
            '\t' => tidied.push(' '),
            _ => tidied.push(character.to_ascii_uppercase()),
        }
        is_quoted = !is_quoted && matches!(character, '\'' | '"');
    }
    let is_label = |label: &str| !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || ".$_".contains(c));
    let unlabelled =
        tidied.split_once(':').filter(|(label, _)| is_label(label)).map(|(_, rest)| rest.trim_matches([':', ' ']));
    let statement = unlabelled.filter(|rest| !rest.is_empty()).unwrap_or(&tidied);
    // The blank of `' ` is the character itself.
    if statement.ends_with("' ") || statement.ends_with("\" ") { statement } else { statement.trim_end() }.into()
}

/// Whether a question is one of a topic's names, or a spelling of it that the assembler would take.
fn is_name(architecture: Architecture, kind: Kind, name: &str, question: &str) -> bool {
    let dialect = architecture.facts().dialect;
    let letters = |text: &str| text.to_ascii_uppercase().replace(['-', ' ', '_'], "");
    match kind {
        Kind::Directive | Kind::SystemCall => {
            question.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.')
                && dialect.symbol(name) == dialect.symbol(question)
        }
        Kind::Mode | Kind::Notation if name.len() > 2 => {
            letters(name) == letters(question).trim_end_matches("MODE").trim_end_matches("ADDRESSING")
        }
        Kind::Notation if matches!(name, "'" | "\"") => question.starts_with(name),
        _ => name == question,
    }
}

fn meanings(architecture: Architecture, question: &str, stopwatch: &Stopwatch) -> Result<Vec<Explanation>, Error> {
    let first = question.split(' ').next().unwrap_or_default();
    // An operand that begins with a sign needs no blank before it.
    let mnemonic = match first.split_once(['#', '@', '(']) {
        Some((_, "")) | None => first,
        Some((before, _)) => before,
    };
    let whole = (mnemonic != question).then_some(question);
    let instruction = match architecture {
        Architecture::Pdp11 => pdp11::instruction(mnemonic, whole, stopwatch)?,
        Architecture::Nova => nova::instruction(mnemonic.trim_end_matches('@'), whole, stopwatch)?,
    };
    let mut found = Vec::from_iter(instruction);
    // The operands of a directive or a transition make no difference to what is said.
    let head = first.split(',').next().unwrap_or_default();
    let asked = |kind| {
        if matches!(kind, Kind::Directive | Kind::TableType | Kind::SystemCall | Kind::Macro) { head } else { question }
    };
    for topic in topics::all(architecture).filter(|topic| topic.kind != Kind::Instruction) {
        if let Some(name) = topic.names().find(|name| is_name(architecture, topic.kind, name, asked(topic.kind))) {
            found.push(about(architecture, topic, name, stopwatch)?);
        }
    }
    if architecture == Architecture::Nova {
        let is_it =
            |name: &&str| *name == head || name.starts_with('.') && is_name(architecture, Kind::SystemCall, name, head);
        let named = nova_names().filter(|found| is_it(&found.0));
        found.extend(named.filter_map(|(name, value, kind)| nova::names::explain(name, value, kind)));
    }
    if found.is_empty() {
        let mode = match architecture {
            Architecture::Pdp11 => pdp11::modes::spelt(question),
            Architecture::Nova => nova::mode_spelt(question).filter(|_| first == question),
        };
        found.extend(mode.map(|topic| about(architecture, topic, "", stopwatch)).transpose()?);
    }
    found.extend(macros::explain(architecture, first));
    if found.is_empty() {
        found.extend(routines::explain(architecture, head));
    }
    match numbers::explain(architecture, question) {
        Some(Err(why)) if found.is_empty() => return Err(why),
        number => found.extend(number.and_then(Result::ok)),
    }
    Ok(found)
}

fn about(architecture: Architecture, topic: Topic, name: &str, stopwatch: &Stopwatch) -> Result<Explanation, Error> {
    match (topic.kind, architecture) {
        (Kind::Mode, Architecture::Pdp11) => Ok(pdp11::modes::explain(topic, stopwatch)),
        (Kind::Mode | Kind::Skip, Architecture::Nova) => nova::by_example(topic, name, stopwatch),
        (Kind::TableType, _) => table_types::explain(architecture, topic, name, stopwatch),
        _ => Ok(topic.explanation(name)),
    }
}

/// What to say of a word that this machine does not have.
fn unknown(architecture: Architecture, question: &str) -> String {
    let (facts, other) = (architecture.facts(), architecture.other());
    let first = question.split(' ').next().unwrap_or_default();
    let mut message =
        format!("`{question}` is not an instruction, mode, directive or table type of the {}", facts.title);
    let is_instruction = if other == Architecture::Pdp11 { pdp11::is_instruction } else { nova::is_instruction };
    let near = suggestions(architecture, first);
    // Any three letters are close to some other three.
    if !near.is_empty() && (first.len() > 3 || !is_instruction(first)) {
        message += &format!("; did you mean {}?", either(&Vec::from_iter(near.iter().map(|word| format!("`{word}`")))));
    }
    let asked = if is_instruction(first) { first } else { question };
    let there = Stopwatch::new(other, &Setup::default()).and_then(|stopwatch| meanings(other, asked, &stopwatch));
    let hint = match there.unwrap_or_default().first() {
        Some(found) => {
            let (title, noun) = (other.facts().title, found.kind.noun());
            format!("It is a {title} {noun}: ask `emu {} explain`.", other.facts().name)
        }
        None => format!("`emu {} explain` lists all the words.", facts.name),
    };
    format!("{message}\n{hint}")
}

/// The words that are spelt most nearly as this one is; or, failing those, the ones whose summary has it.
fn suggestions(architecture: Architecture, word: &str) -> Vec<String> {
    let mut words: Vec<String> = index(architecture).into_iter().flat_map(|group| group.words).collect();
    if architecture == Architecture::Nova {
        let compound = emu_nova::instructions::TABLE.iter().map(|row| row.mnemonic.clone());
        words.extend(compound.filter(|name| !words.contains(name)).collect::<Vec<_>>());
    }
    // A missing point is a smaller slip than any other, and letters in the wrong order come next.
    let bare = |text: &str| text.trim_matches(['.', '#']).to_ascii_uppercase();
    let sorted = |text: &str| {
        let mut letters = Vec::from(text);
        letters.sort_unstable();
        letters
    };
    let wanted = bare(word);
    let distance = |other: &String| {
        let other = bare(other);
        let edits = strsim::osa_distance(&wanted, &other);
        let is_near = !wanted.is_empty() && edits <= wanted.len() / 3;
        is_near.then(|| (edits, sorted(&wanted) != sorted(&other)))
    };
    let least = words.iter().filter_map(distance).min();
    words.retain(|other| least.is_some() && distance(other) == least);
    let is_described = |topic: &Topic| topic.summary.split([' ', ',']).any(|own| own.eq_ignore_ascii_case(word));
    let described = topics::all(architecture).filter(is_described).filter_map(|topic| topic.names().next());
    let described: Vec<String> = described.filter(|_| word.len() > 3).map(String::from).collect();
    if words.is_empty() || !described.is_empty() && least.is_some_and(|(edits, _)| edits > 0) {
        words = described;
    }
    words.truncate(MOST_SUGGESTIONS);
    words
}
