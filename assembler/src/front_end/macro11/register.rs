//! The places where only a register can stand, and what is often written there by mistake.

use super::{Macro11, is_predefined, name};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::module::SymbolKind;
use crate::syntax::Cursor;
use emu_pdp11::instructions::Instruction;

impl Macro11<'_> {
    pub(super) fn register(&mut self, cursor: &mut Cursor<'_>, highest: u16) -> Parsed<u16> {
        let term = self.expression(cursor)?;
        let written = cursor.slice(term.span.clone());
        let number = self.assembly.field_number(&term.value, term.span.clone(), highest, |problem| {
            // A program must itself name the floating-point accumulators, and after `.DSABL REG` the registers.
            if problem.letter == 'U' && (highest < 7 || is_predefined(name(written))) {
                return problem;
            }
            Problem { message: format!("a register goes here, not `{written}`"), ..problem }
                .help("the registers are R0 to R5, SP and PC")
        });
        Ok(self.at_most(highest, number, &term, "a register"))
    }

    /// Refuses a JSR or an RTS that leaves out its register, before its address can be taken for one.
    pub(super) fn check_linkage(&self, row: &Instruction, mnemonic: &Span, mut cursor: Cursor<'_>) -> Parsed {
        if !matches!(row.mnemonic, "JSR" | "RTS") {
            return Ok(());
        }
        let operands = cursor.skip_blanks().rest().split(';').next().unwrap_or_default();
        let is_register = operands.starts_with('%')
            || cursor.name().is_some_and(|(first, _)| {
                let symbol = self.assembly.module.symbols.get(first);
                is_predefined(first) || symbol.is_some_and(|symbol| symbol.kind == SymbolKind::Register)
            });
        let (message, help) = match (row.mnemonic, operands.split_whitespace().next()) {
            ("RTS", None) => ("RTS needs a register", "write `RTS PC` to return from a `JSR PC`".into()),
            // A quote may hide the comma behind a semicolon.
            ("JSR", address) if !is_register && !operands.contains([',', '\'', '"']) => (
                "JSR needs a register before the address",
                format!("write `JSR PC,{}`, if the routine ends in `RTS PC`", address.unwrap_or("NAME")),
            ),
            _ => return Ok(()),
        };
        Err(Problem::new('Q', mnemonic.clone(), message).help(help))
    }
}
