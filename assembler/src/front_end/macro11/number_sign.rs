//! Warnings about a `#` that is missing, or that is on the wrong operand.
//!
//! Both slips make good instructions, and programs of the time use each on purpose. So a warning waits for the end
//! of the module, and is dropped if the module shows that it knows what it does.

use super::Macro11;
use super::instruction::{ABSOLUTE, IMMEDIATE, Operand, RELATIVE};
use crate::assembly::Assembly;
use crate::diagnostic::Span;
use crate::module::{Pass, SectionId, SymbolKind, Value};
use crate::source::Line;
use crate::syntax::Cursor;
use emu_pdp11::instructions::{Format, Instruction};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// The vectors end here. Only a system program reads them, and a small constant is far more common.
const LOW_MEMORY: u16 = 0o400;
/// The words through which RT-11 talks to every program.
const SYSTEM_COMMUNICATION: Range<u16> = 0o42..0o60;
const MOST_SUSPECTS: usize = 1000;

/// What would show that an operand is meant as it is written.
enum Excuse {
    None,
    /// The module fills low memory or stores into it, so it may well read it too.
    UsesLowMemory,
    /// The module names this word, so the word is a variable that is kept inside an instruction.
    Names(SectionId, u16),
}

struct Suspect {
    line: Line,
    span: Span,
    message: String,
    help: String,
    excuse: Excuse,
}

/// The operands that may be slips.
#[derive(Default)]
pub(super) struct Suspects {
    found: Vec<Suspect>,
    stores_in_low_memory: bool,
}

impl Macro11<'_> {
    /// Looks at an instruction's general operands, before any of its words is made.
    pub(super) fn check_number_signs(&mut self, row: &Instruction, operands: &[Operand], cursor: &Cursor<'_>) {
        let is_integer = row.opcode < 0o170000 && !matches!(row.mnemonic, "JMP" | "JSR" | "CALL" | "CALLR");
        if self.assembly.pass == Pass::First || !is_integer || self.suspects.found.len() >= MOST_SUSPECTS {
            return;
        }
        let mut address = self.assembly.location();
        for (index, operand) in operands.iter().enumerate() {
            let Some((_, term)) = &operand.extra else { continue };
            address = address.wrapping_add(2);
            let is_stored_into =
                index + 1 == operands.len() && row.format != Format::SourceRegister && row.writes_last_operand();
            self.suspects.stores_in_low_memory |=
                is_stored_into && operand.bits != IMMEDIATE && term.value.absolute().is_some_and(|at| at < LOW_MEMORY);
            let written = cursor.slice(term.span.clone());
            let has_sign = cursor.slice(0..term.span.start).trim_end().ends_with('#');
            let found = match operand.bits {
                IMMEDIATE if is_stored_into => stored_constant(row, operands, written, &term.value)
                    .map(|(message, help)| (message, help, Excuse::Names(self.assembly.section, address))),
                RELATIVE | ABSOLUTE if !has_sign && !is_stored_into => self.missing_sign(row, written, &term.value),
                _ => None,
            };
            self.suspects.found.extend(found.map(|(message, help, excuse)| Suspect {
                line: self.assembly.record.line.clone(),
                span: term.span.clone(),
                message,
                help,
                excuse,
            }));
        }
    }

    fn missing_sign(&self, row: &Instruction, written: &str, value: &Value) -> Option<(String, String, Excuse)> {
        let (address, module) = (value.absolute()?, &self.assembly.module);
        let digits = written.strip_prefix('-').unwrap_or(written).trim_end_matches('.');
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let is_name = written.bytes().all(|byte| module.dialect.is_name_character(byte));
        let symbol = is_name.then(|| module.symbols.get(module.name_from(written))).flatten();
        let is_constant = is_number || symbol.is_some_and(|symbol| symbol.kind != SymbolKind::Label);
        // TST and its like have no use for a constant. They are how a program tries an address.
        let can_take_constant = row.format != Format::Single || row.mnemonic == "MTPS";
        let is_odd_word =
            address % 2 == 1 && !matches!(row.mnemonic, "MOVB" | "CMPB" | "BITB" | "BICB" | "BISB" | "MTPS");
        let is_character = written.starts_with(['\'', '"']);
        let excuse = match address {
            _ if is_character => Excuse::None,
            _ if !is_constant || !can_take_constant => return None,
            _ if is_number && (written.ends_with('.') || written.starts_with('-')) => Excuse::UsesLowMemory,
            _ if is_odd_word => Excuse::UsesLowMemory,
            0..LOW_MEMORY if !SYSTEM_COMMUNICATION.contains(&address) => Excuse::UsesLowMemory,
            _ => return None,
        };
        let what = if is_character { "character" } else { "number" };
        let message = format!("`{written}` has no `#`, so this reads memory at address {address:o}");
        let help = format!("for the {what} itself, write `#{written}`; if the address is meant, write `@#{address:o}`");
        Some((message, help, excuse))
    }
}

fn stored_constant(row: &Instruction, operands: &[Operand], written: &str, value: &Value) -> Option<(String, String)> {
    let mnemonic = row.mnemonic;
    let only_writes = matches!(mnemonic, "MOV" | "MOVB" | "CLR" | "CLRB" | "SXT" | "MFPS");
    let source_is_variable = matches!(operands, [source, _] if source.bits != IMMEDIATE);
    let is_number = value.absolute().is_some();
    // `INC #-1` and `ADD #2,#0` are counters that live in the instruction, and are read through the condition codes.
    if is_number && !only_writes && !source_is_variable {
        return None;
    }
    let help = match source_is_variable && is_number {
        true => format!("the source comes first and the destination last, as in `{mnemonic} #{written},R0`"),
        false => format!("to change the memory at `{written}`, leave out the `#`"),
    };
    Some((format!("{mnemonic} stores into the constant `#{written}`, which only changes the instruction itself"), help))
}

impl Suspects {
    /// Warns of each that has no excuse.
    pub(super) fn settle(self, assembly: &mut Assembly<'_>) {
        if self.found.is_empty() {
            return;
        }
        let module = &assembly.module;
        let fills = module.items.iter().any(|item| item.section == SectionId::ABSOLUTE && item.offset < LOW_MEMORY);
        let values = module.items.iter().map(|item| &item.value);
        let places = values.chain(module.symbols.iter().map(|(_, symbol)| &symbol.value)).filter_map(Value::place);
        let named: FxHashSet<_> = places.map(|(section, offset)| (section, offset & !1)).collect();
        for Suspect { line, span, message, help, excuse } in self.found {
            let is_excused = match excuse {
                Excuse::None => false,
                Excuse::UsesLowMemory => fills || self.stores_in_low_memory,
                Excuse::Names(section, offset) => named.contains(&(section, offset)),
            };
            if !is_excused {
                assembly.advise_at(&line, span, message, &help);
            }
        }
    }
}
