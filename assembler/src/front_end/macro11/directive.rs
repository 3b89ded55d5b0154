//! The table of directives, and the directives that deal with the module as a whole.

use super::arguments::{delimited, each_name};
use super::{Macro11, library, name};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::Name;
use crate::module::{Attributes, Encoding, LineKind, NameClass, SymbolTable, Usage, Value};
use crate::syntax::Cursor;

impl Macro11<'_> {
    /// Carries out `operator` if it is a directive.
    pub(super) fn directive(&mut self, operator: Name, span: Span, cursor: &mut Cursor<'_>) -> Option<Parsed> {
        Some(match operator.as_str() {
            ".WORD" => self.words(cursor),
            ".BYTE" => self.list(Encoding::Byte, cursor),
            ".ASCII" => {
                // Other assemblers spell .ASCIZ so.
                if operator.spelling() == ".ASCIIZ" {
                    let message =
                        "`.ASCIIZ` is read as `.ASCII`, because only the first six characters of a name count";
                    let help = "for text with a zero byte after it, write .ASCIZ";
                    self.assembly.advise(span, message, help);
                }
                self.ascii(false, cursor)
            }
            ".ASCIZ" => self.ascii(true, cursor),
            ".RAD50" => self.rad50(span, cursor),
            ".BLKB" => self.block(1, span, cursor),
            ".BLKW" => self.block(2, span, cursor),
            ".EVEN" | ".ODD" => {
                self.align((operator.as_str() == ".ODD").into());
                cursor.expect_end()
            }
            ".FLT2" => self.floats(2, span, cursor),
            ".FLT4" => self.floats(4, span, cursor),
            ".PACKE" => self.packed(cursor),
            ".LIMIT" => self.limit(span, cursor),
            ".ASECT" => self.asect(cursor),
            ".PSECT" => self.psect(Attributes::empty(), cursor),
            ".CSECT" => self.psect(Attributes::GLOBAL | Attributes::OVERLAID, cursor),
            ".SAVE" => self.save_section(cursor),
            ".RESTO" => self.restore_section(span, cursor),
            ".GLOBL" => self.declare(SymbolTable::declare_global, cursor),
            ".WEAK" => self.declare(SymbolTable::declare_weak, cursor),
            ".ENABL" | ".DSABL" => self.set_options(operator.as_str() == ".ENABL", cursor),
            ".LIST" | ".NLIST" => self.set_listing(operator.as_str() == ".LIST", cursor),
            ".RADIX" => self.set_radix(cursor),
            ".TITLE" => {
                self.assembly.module.title = Some(cursor.rest().trim().into());
                Ok(())
            }
            ".IDENT" => delimited(cursor).map(|text| self.assembly.module.ident = Some(name(cursor.slice(text)))),
            ".SBTTL" | ".PAGE" => {
                self.assembly.record.kind =
                    if operator.as_str() == ".PAGE" { LineKind::Eject } else { LineKind::Subtitle };
                Ok(())
            }
            ".CROSS" | ".NOCRO" => self.choose_cross_reference(operator.as_str() == ".CROSS", cursor),
            ".END" => self.end(cursor),
            ".ERROR" | ".PRINT" => self.message(operator, span, cursor),
            ".REM" => self.remark(cursor),
            // It marked the end of one paper tape of several.
            ".EOT" => Ok(()),
            _ => {
                let done = self.conditional(operator, span.clone(), cursor);
                return done.or_else(|| self.macro_directive(operator, span, cursor));
            }
        })
    }

    /// .GLOBL and .WEAK.
    fn declare(&mut self, how: fn(&mut SymbolTable, Name), cursor: &mut Cursor<'_>) -> Parsed {
        each_name(cursor, |symbol, _| {
            self.assembly.cross_reference(NameClass::Symbol, symbol, Usage::Used);
            how(&mut self.assembly.module.symbols, symbol);
            Ok(())
        })
    }

    /// .ERROR and .PRINT: a value, if one is given, and the comment.
    fn message(&mut self, operator: Name, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        let is_print = operator.as_str() == ".PRINT";
        if is_print && (cursor.rest().starts_with(['#', '(', '@'])) {
            let problem = Problem::new(
                'Q',
                span,
                "this .PRINT is the assembler's directive, \
                which prints during assembly and makes no instructions",
            );
            return Err(problem.help(library::mcall_help(operator)));
        }
        if let Some(text) = cursor.rest().strip_prefix(';').filter(|_| self.assembly.record.line.blames_caller) {
            return Err(Problem { is_warning: is_print, ..Problem::from_source('P', span, text.trim()) });
        }
        let mut message = format!("{operator} {}", cursor.rest().trim());
        let (mut ahead, references_before) = (*cursor, self.assembly.module.external_references.len());
        // People write a message here without a semicolon, so text that is not an expression is no error.
        if let Ok(term) = self.expression(&mut ahead)
            && ahead.at_end()
            && !term.value.is_external()
        {
            message += &format!(" (the value is {:o})", term.value.offset());
            self.assembly.record.value = Some(term.value);
        }
        self.assembly.module.external_references.truncate(references_before);
        let problem = Problem::new('P', span, message);
        Err(if is_print { problem.warning() } else { problem })
    }

    fn set_radix(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let start = cursor.at;
        let old = std::mem::replace(&mut self.radix, 10);
        let radix = if cursor.at_end() { Ok(8) } else { self.constant(cursor) };
        self.radix = old;
        match radix? {
            radix @ (2 | 4 | 8 | 10 | 16) => {
                self.radix = radix.into();
                self.assembly.record.value = Some(Value::Absolute(radix));
            }
            _ => return Err(Problem::new('A', cursor.since(start), "the radix must be 2, 4, 8, 10 or 16")),
        }
        cursor.expect_end()
    }

    fn end(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        self.assembly.ended = true;
        if !cursor.at_end() {
            let start = self.expression(cursor)?.value;
            self.assembly.record.value = Some(start.clone());
            self.assembly.module.start = Some(start);
        }
        cursor.expect_end()
    }

    /// .REM: a comment of any number of lines. Its first character is the delimiter that ends it.
    fn remark(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let delimiter = cursor.skip_blanks().next_char().ok_or_else(|| cursor.expected("a delimiter"))?;
        if !cursor.rest().contains(delimiter) {
            self.assembly.read_body(&format!("`{delimiter}`"), |line| line.contains(delimiter));
        }
        Ok(())
    }
}
