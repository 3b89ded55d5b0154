//! Which directive is which, and those that deal with sections, symbols and options.

use super::{Macro11, name};
use crate::cursor::Cursor;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::module::{Field, Placement};
use crate::name::Name;
use crate::value::SectionId;

/// What .ENABL and .DSABL change.
pub(super) struct Options {
    pub(super) keeps_lower_case: bool,
    pub(super) absolute_addressing: bool,
    pub(super) holds_local_block: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options { keeps_lower_case: true, absolute_addressing: false, holds_local_block: false }
    }
}

/// The commonest directives, to suggest for a misspelt one.
pub(super) fn names() -> impl Iterator<Item = Name> {
    ".WORD .BYTE .ASCII .ASCIZ .BLKW .BLKB .EVEN .TITLE .GLOBL .PSECT .ASECT .MACRO .ENDM .MCALL .ENDC .END"
        .split(' ')
        .map(name)
}

impl Macro11<'_> {
    /// Carries out `operator` if it is a directive.
    pub(super) fn directive(&mut self, operator: Name, span: Span, cursor: &mut Cursor<'_>) -> Option<Parsed> {
        Some(match operator.as_str() {
            ".WORD" => self.words(cursor),
            ".BYTE" => self.list(Field::Byte, cursor),
            ".ASCII" => self.ascii(false, cursor),
            ".ASCIZ" => self.ascii(true, cursor),
            ".RAD50" => self.rad50(span, cursor),
            ".BLKB" => self.block(1, span, cursor),
            ".BLKW" => self.block(2, span, cursor),
            ".EVEN" | ".ODD" => {
                self.align((operator.as_str() == ".ODD").into());
                cursor.expect_end()
            }
            ".ASECT" => {
                self.assembly.section = SectionId::ABSOLUTE;
                self.begin_section(cursor)
            }
            ".PSECT" => self.psect(Placement::Concatenated, cursor),
            ".CSECT" => self.psect(Placement::Overlaid, cursor),
            ".SAVE" => {
                self.saved_sections.push((self.assembly.section, self.assembly.location()));
                cursor.expect_end()
            }
            ".RESTO" => self.restore_section(span, cursor),
            ".GLOBL" => each_name(cursor, |symbol, _| {
                self.assembly.module.symbols.declare_global(symbol);
                Ok(())
            }),
            ".ENABL" | ".DSABL" => {
                each_name(cursor, |option, span| self.set_option(option, span, operator.as_str() == ".ENABL"))
            }
            ".RADIX" => self.set_radix(cursor),
            ".TITLE" => {
                self.assembly.module.title = Some(cursor.rest().trim().into());
                Ok(())
            }
            ".END" => self.end(cursor),
            ".ERROR" => Err(Problem::new('P', span, format!(".ERROR {}", cursor.rest().trim()))),
            ".PRINT" => Err(Problem::new('P', span, format!(".PRINT {}", cursor.rest().trim())).warning()),
            ".REM" => self.remark(cursor),
            // These shape DEC's listing or label its object file, and change no word.
            ".SBTTL" | ".IDENT" | ".PAGE" | ".LIST" | ".NLIST" | ".CROSS" | ".NOCRO" | ".EOT" => Ok(()),
            ".FLT2" | ".FLT4" | ".LIMIT" | ".PACKE" | ".WEAK" => {
                Err(Problem::new('O', span, "this directive is not supported"))
            }
            _ => {
                let done = self.conditional(operator, span.clone(), cursor);
                return done.or_else(|| self.macro_directive(operator, span, cursor));
            }
        })
    }

    fn psect(&mut self, mut placement: Placement, cursor: &mut Cursor<'_>) -> Parsed {
        let section = name(cursor.skip_blanks().word());
        each_name(cursor, |attribute, span| {
            placement = match attribute.as_str() {
                "ABS" => Placement::Absolute,
                "OVR" if placement != Placement::Absolute => Placement::Overlaid,
                "OVR" | "CON" | "REL" | "RO" | "RW" | "I" | "D" | "GBL" | "LCL" | "SAV" | "HGH" | "LOW" => placement,
                _ => return Err(Problem::new('A', span, format!("`{attribute}` is not an attribute of a section"))),
            };
            Ok(())
        })?;
        self.assembly.enter_section(section, placement);
        self.begin_section(cursor)
    }

    fn restore_section(&mut self, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        let (section, location) = self.saved_sections.pop().ok_or(Problem::new('A', span, ".RESTORE with no .SAVE"))?;
        self.assembly.section = section;
        self.assembly.move_to(location.into());
        self.begin_section(cursor)
    }

    fn begin_section(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        self.end_local_block();
        self.assembly.mark_place();
        cursor.expect_end()
    }

    fn set_option(&mut self, option: Name, span: Span, on: bool) -> Parsed {
        match option.as_str() {
            "LC" => self.options.keeps_lower_case = on,
            "AMA" => self.options.absolute_addressing = on,
            "LSB" => {
                self.options.holds_local_block = on;
                self.local_block += u32::from(on);
            }
            "ABS" if on => self.assembly.section = SectionId::ABSOLUTE,
            "ABS" | "CDR" | "CRF" | "FPT" | "GBL" | "LCM" | "MCL" | "PNC" | "REG" => {}
            _ => return Err(Problem::new('A', span, format!("`{option}` is not an option"))),
        }
        Ok(())
    }

    fn set_radix(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let start = cursor.at;
        let old = std::mem::replace(&mut self.radix, 10);
        let radix = if cursor.at_end() { Ok(8) } else { self.constant(cursor) };
        self.radix = old;
        match radix? {
            radix @ (2 | 4 | 8 | 10 | 16) => self.radix = radix.into(),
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

    /// A comment that runs, over any number of lines, to the next of its first character.
    fn remark(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let delimiter = cursor.skip_blanks().next_char().ok_or_else(|| cursor.expected("a delimiter"))?;
        if !cursor.rest().contains(delimiter) {
            self.assembly.read_body(&format!("`{delimiter}`"), |line| line.contains(delimiter));
        }
        Ok(())
    }
}

/// Reads names, parted by commas or blanks, to the end of the statement.
pub(super) fn each_name(cursor: &mut Cursor<'_>, mut take: impl FnMut(Name, Span) -> Parsed) -> Parsed {
    loop {
        cursor.take_while(|byte| matches!(byte, b' ' | b'\t' | b','));
        if cursor.at_end() {
            return Ok(());
        }
        let (name, span) = cursor.expect_name()?;
        take(name, span)?;
    }
}
