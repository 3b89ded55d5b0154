//! The words of the explanations, which are kept as plain text in `text/`.
//!
//! Blank lines separate the paragraphs of a file. `[kind: Heading]` begins a group. Any other paragraph is a topic:
//!
//! ```text
//! NAME NAME... | how it is written, with * for the name | a few words
//! key: a fact for the code to use, on as many lines as there are facts
//! The description, on any number of lines.
//! ```

use super::{Explanation, Kind};
use crate::Architecture;

const TABLE_TYPES: &str = include_str!("text/table-types.txt");
const PDP11: [&str; 5] = [
    include_str!("text/pdp11-instructions.txt"),
    include_str!("text/pdp11-modes.txt"),
    include_str!("text/pdp11-directives.txt"),
    TABLE_TYPES,
    include_str!("text/pdp11-absent.txt"),
];
const NOVA: [&str; 4] = [
    include_str!("text/nova-instructions.txt"),
    include_str!("text/nova-modes.txt"),
    include_str!("text/nova-directives.txt"),
    TABLE_TYPES,
];

#[derive(Clone, Copy)]
pub(super) struct Topic {
    pub(super) kind: Kind,
    pub(super) heading: &'static str,
    names: &'static str,
    pub(super) syntax: &'static str,
    pub(super) summary: &'static str,
    body: &'static str,
}

pub(super) fn all(architecture: Architecture) -> impl Iterator<Item = Topic> {
    let files: &[&str] = if architecture == Architecture::Pdp11 { &PDP11 } else { &NOVA };
    let mut group = (Kind::Name, "");
    // Git may have given the files Windows' line ends.
    let paragraphs = files.iter().flat_map(|file| file.split("\n\n")).flat_map(|part| part.split("\r\n\r\n"));
    paragraphs.filter_map(move |paragraph| {
        if let Some((kind, heading)) = paragraph.strip_prefix('[').and_then(|rest| rest.split_once(": ")) {
            group = (kind_named(kind), heading.trim_end_matches(']'));
            return None;
        }
        let (head, body) = paragraph.split_once('\n')?;
        let mut fields = head.trim_end().split(" | ");
        let (names, syntax, summary) = (fields.next()?, fields.next()?, fields.next()?);
        Some(Topic { kind: group.0, heading: group.1, names, syntax, summary, body })
    })
}

/// The topic that has exactly this name.
pub(super) fn named(architecture: Architecture, kind: Kind, name: &str) -> Option<Topic> {
    all(architecture).find(|topic| topic.kind == kind && topic.names().any(|own| own == name))
}

fn kind_named(name: &str) -> Kind {
    match name {
        "instruction" => Kind::Instruction,
        "mode" => Kind::Mode,
        "directive" => Kind::Directive,
        "type" => Kind::TableType,
        "skip" => Kind::Skip,
        "register" => Kind::Register,
        "notation" => Kind::Notation,
        "macro" => Kind::Macro,
        "call" => Kind::SystemCall,
        _ => Kind::Name,
    }
}

fn as_fact(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once(':')?;
    key.bytes().all(|byte| byte.is_ascii_lowercase()).then(|| (key, value.trim()))
}

impl Topic {
    pub(super) fn names(self) -> impl Iterator<Item = &'static str> + Clone {
        self.names.split(' ')
    }

    /// The first name. A mode's others mean just the same.
    pub(super) fn title(self) -> String {
        self.names().next().unwrap_or_default().replace('-', " ")
    }

    pub(super) fn fact(self, key: &str) -> Option<&'static str> {
        self.body.lines().map_while(as_fact).find(|fact| fact.0 == key).map(|fact| fact.1)
    }

    pub(super) fn description(self) -> String {
        self.body.lines().skip_while(|line| as_fact(line).is_some()).collect::<Vec<_>>().join(" ")
    }

    /// All that the text says about one of its names.
    pub(super) fn explanation(self, name: &str) -> Explanation {
        let name = if self.kind == Kind::Mode { self.title() } else { name.into() };
        Explanation::new(self.kind, &name, self.summary, self.syntax.replace('*', &name), self.description())
    }
}
