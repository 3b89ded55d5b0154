//! The reasons for a rejection that lie neither in the text nor in the order of the table.

use super::table::{Kind, Table, Transition, Warning};
use crate::Architecture;
use crate::build::{Program, SourceMap};
use crate::harness::{Harness, Parse, Unobserved};
use crate::text::escapes::quoted;
use emu_machine::{Address, Machine, SourceLine};

/// What a generated table's driver returns when its stack is full.
const STACK_IS_FULL: u16 = -3_i16 as u16;

/// Explains the rejections of one program.
pub struct Rejections {
    nesting: Option<Nesting>,
    /// The first state of the table that was looked at last, and its keys that no typed line can match.
    keys: Option<(Address, Vec<Transition>)>,
}

/// How to see that the bundled PARSE, or a copy of it, has as many subexpressions open as it can.
struct Nesting {
    pointer: Address,
    when_full: u16,
    depth: u32,
}

impl Rejections {
    /// For this program.
    pub fn new(program: &Program) -> Rejections {
        Rejections { nesting: Nesting::of(program), keys: None }
    }

    /// A sentence about the harness's latest call of PARSE, if there is anything to add to its rejection.
    pub fn explain(&mut self, harness: &Harness, parse: &Parse) -> Option<String> {
        let (program, machine) = (harness.program(), harness.machine());
        if parse.accepted() {
            return None;
        } else if parse.result == STACK_IS_FULL && program.symbol("OPEN.").is_some() {
            return Some("the driver gave up because its stack was full; the text is nested too deeply".into());
        } else if let Some(Nesting { pointer, when_full, depth }) = self.nesting
            && machine.peek(pointer) == Ok(when_full)
        {
            return Some(format!(
                "PARSE gave up because subexpressions can nest only {depth} deep; either the text is nested more \
                deeply than that, or a state calls itself before it has read anything"
            ));
        }
        let (start, _) = harness.last_arguments()?;
        if self.keys.as_ref().is_none_or(|keys| keys.0 != start) {
            let is_finite_state = program.symbol("OPEN.").is_none();
            let table = is_finite_state.then(|| Table::read(&SourceMap::new(program), machine, start));
            self.keys = Some((start, table.map(|table| folded_keys(&table, harness)).unwrap_or_default()));
        }
        let keys = &self.keys.as_ref().filter(|keys| !keys.1.is_empty() && harness.has_typed())?.1;
        let text = last_text(harness);
        let was_tried = |key: &[u8]| {
            let starts = (parse.position + 1).saturating_sub(key.len())..=parse.position;
            starts.filter_map(|start| text.get(start..start + key.len())).any(|part| part.eq_ignore_ascii_case(key))
        };
        keys.iter().find_map(|each| match &each.kind {
            Kind::Key(key) if was_tried(key) => {
                Some(format!("{} ({})", folding_message(key), SourceMap::new(program).position(each.address)))
            }
            _ => None,
        })
    }
}

impl Nesting {
    fn of(program: &Program) -> Option<Nesting> {
        let file = &program.symbols.line(program.symbol("PARSE")?)?.file;
        let own = |name: &str| -> Option<&SourceLine> {
            let named = program.symbols.names.iter().filter(|symbol| symbol.name == name);
            named.filter_map(|symbol| program.symbols.line(Address(symbol.value))).find(|line| line.file == *file)
        };
        // Each open subexpression takes two cells: a word on the PDP-11, and two words on the Nova.
        let (pointer, stack, when_full) = match program.architecture {
            Architecture::Pdp11 => (own("MARKP")?.address, own("MARKS")?, own("MARKS")?.end() as u16),
            Architecture::Nova => (Address(0o30), own("ROOM")?, own("ROOM")?.address.0),
        };
        Some(Nesting { pointer, when_full, depth: stack.length / 2 })
    }
}

fn last_text(harness: &Harness) -> Vec<u8> {
    let (architecture, machine): (_, &dyn Machine) = (harness.program().architecture, harness.machine());
    let text = harness.last_arguments().map(|(_, text)| architecture.text_at(machine, text));
    text.into_iter().flatten().take_while(|&byte| byte != 0).collect()
}

/// The keys with small letters, if the program turns what is typed into capitals. One line is typed to find out.
fn folded_keys(table: &Table, harness: &Harness) -> Vec<Transition> {
    let is_small = |each: &&Transition| matches!(&each.kind, Kind::Key(key) if key.iter().any(u8::is_ascii_lowercase));
    let keys: Vec<_> = table.transitions().map(|(_, each)| each).filter(is_small).cloned().collect();
    let folds = || {
        let mut copy = harness.clone();
        let is_parsed = copy.enter("a", &mut Unobserved).is_ok_and(|reply| !reply.parses.is_empty());
        is_parsed && last_text(&copy).first() == Some(&b'A')
    };
    if !keys.is_empty() && folds() { keys } else { Vec::new() }
}

pub(super) fn folded_key_warnings(table: &Table, map: &SourceMap<'_>, harness: &Harness) -> Vec<Warning> {
    let warning = |each: Transition| match each.kind {
        Kind::Key(key) => Some(Warning::new(map, each.address, "folded-key", folding_message(&key))),
        _ => None,
    };
    folded_keys(table, harness).into_iter().filter_map(warning).collect()
}

fn folding_message(key: &[u8]) -> String {
    let capitals = quoted(&key.to_ascii_uppercase());
    format!("typed lines are folded to capitals, so the key {} can never match; write it as {capitals}", quoted(key))
}
