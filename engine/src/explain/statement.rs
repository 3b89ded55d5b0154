//! Assembling one instruction by itself.

use crate::{Architecture, Error};
use emu_assembler::message::{Placed, placed};
use emu_assembler::{Diagnostics, NoFiles, Source, link};
use emu_machine::Address;
use std::collections::BTreeSet;

/// Where the instruction is put.
pub(super) const ORIGIN: Address = Address(0o1000);
/// The values that are tried for a name that is not defined: one that any branch can reach, and one that fits in any
/// field.
const STAND_INS: [u16; 2] = [0o760, 2];

pub(super) struct Statement {
    pub(super) text: String,
    /// There is at least one.
    pub(super) words: Vec<u16>,
    /// What was assumed, and what the assembler warned of.
    pub(super) notes: Vec<String>,
}

impl Statement {
    pub(super) fn assemble(architecture: Architecture, text: &str) -> Result<Statement, Error> {
        Statement::with(architecture, text, STAND_INS[0])
            .or_else(|why| Statement::with(architecture, text, STAND_INS[1]).map_err(|_| why))
            .map_err(|why| Error::Unsuitable(format!("`{text}` cannot be assembled: {why}")))
    }

    fn with(architecture: Architecture, text: &str, stand_in: u16) -> Result<Statement, String> {
        let is_local = |word: &&str| word.strip_suffix('$').is_some_and(|number| number.parse::<u16>().is_ok());
        let locals: Vec<&str> = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '$').filter(is_local).collect();
        // Many Nova programs give these names to the accumulators.
        let value = |name: &str| match name.as_bytes() {
            [b'A', b'C', digit @ b'0'..=b'3'] => u16::from(digit - b'0'),
            _ => stand_in,
        };
        let assemble = |names: &[String]| {
            let definitions: String = names.iter().map(|name| format!("{name}={:o}\n", value(name))).collect();
            let labels: String = locals.iter().map(|label| format!("{label}:\n")).collect();
            let source = match architecture {
                Architecture::Pdp11 => {
                    format!("{definitions}.ASECT\n.={stand_in:o}\n{labels}.={ORIGIN}\n{text}\n.END\n")
                }
                Architecture::Nova => format!("{definitions}.LOC {ORIGIN}\n{text}\n.END\n"),
            };
            [emu_assembler::assemble(architecture.facts().dialect, &[Source::new("", source.as_bytes())], &NoFiles)]
        };
        let dialect = architecture.facts().dialect;
        let mut names = link(dialect, &assemble(&[])).err().map(|errors| undefined(&errors, text)).unwrap_or_default();
        // These are the PDP-11's registers, and a value for one would hide that the wrong machine was asked.
        names.retain(|name| !matches!(name.as_bytes(), [b'R', b'0'..=b'7'] | b"SP" | b"PC"));
        let said = |diagnostics| {
            let all = placed(diagnostics).map(|each| [Some(each.message), each.help].into_iter().flatten().collect());
            all.map(|parts: Vec<String>| parts.join("; ")).collect::<Vec<_>>()
        };
        let linked = link(dialect, &assemble(&names));
        let linked = linked.as_ref().map_err(|errors| said(errors).join("; "))?;
        let cells: Vec<u16> = linked.image.cells().map(|(_, cell)| cell).collect();
        let words: Vec<u16> = match architecture {
            Architecture::Pdp11 => cells.chunks_exact(2).map(|pair| pair[0] | pair[1] << 8).collect(),
            Architecture::Nova => cells,
        };
        if words.is_empty() {
            return Err("it makes no words".into());
        }
        let mut notes = said(&linked.warnings);
        // A stand-in would be blamed for what the user did not write.
        notes.retain(|note| !names.iter().any(|name| note.starts_with(&format!("`{name}"))));
        names.extend(locals.iter().map(|&label| label.into()));
        if !names.is_empty() {
            let names = Vec::from_iter(names.iter().map(|name| format!("{:o} for {name}", value(name)))).join(" and ");
            notes.push(format!("The instruction was put at address {:o}, with {names}.", ORIGIN.0));
        }
        Ok(Statement { text: text.into(), words, notes })
    }
}

/// The names in `text` that the assembler or the linker found no value for.
fn undefined(errors: &Diagnostics, text: &str) -> Vec<String> {
    let name = |error: Placed| {
        let quoted = error.message.split('`').nth(1).filter(|_| error.letter == Some('U'))?;
        let is_name = quoted.chars().all(|each| each.is_ascii_alphanumeric() || ".$_?".contains(each));
        (is_name && text.contains(quoted)).then(|| quoted.to_string())
    };
    BTreeSet::from_iter(placed(errors).filter_map(name)).into_iter().collect()
}
