//! Finding where the body of a macro or a repeat begins and ends.

use super::operator;
use crate::language::{Dialect, Name, NameLength};
use crate::syntax::Cursor;

/// Finds the .ENDM or .ENDR that closes a body, past any bodies inside it.
#[derive(Default)]
pub(super) struct Nesting(u32);

impl Nesting {
    pub(super) fn is_closed_by(&mut self, line: &str) -> bool {
        match operator(&mut Cursor::new(line, Dialect::Macro11)).as_ref().map(|(name, _)| name.as_str()) {
            Some(".MACRO" | ".REPT" | ".IRP" | ".IRPC") => self.0 += 1,
            Some(".ENDM" | ".ENDR") if self.0 == 0 => return true,
            Some(".ENDM" | ".ENDR") => self.0 -= 1,
            _ => {}
        }
        false
    }
}

/// The name of the macro whose definition this line begins.
pub(super) fn defined_name(line: &str, length: NameLength) -> Option<Name> {
    let mut cursor = Cursor::new(line, Dialect::Macro11).with_name_length(length);
    operator(&mut cursor).filter(|(operator, _)| operator.as_str() == ".MACRO")?;
    cursor.skip_blanks().name().map(|(name, _)| name)
}
