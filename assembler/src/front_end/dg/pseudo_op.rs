//! The table of pseudo-ops, and the pseudo-ops that deal with location and symbols.

use super::{Dg, name, next_field, string};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::Name;
use crate::module::{Attributes, LineKind, ListOptions, NameClass, Pass, SectionId, SymbolKind, Usage, Value};
use crate::syntax::Cursor;
use emu_nova::instructions::Format;

impl Dg<'_> {
    /// Carries out `operator` if it is a pseudo-op.
    pub(super) fn pseudo_op(&mut self, operator: Name, span: Span, cursor: &mut Cursor<'_>) -> Option<Parsed> {
        self.has_origin |= matches!(operator.as_str(), ".LOC" | ".BLK" | ".ZREL" | ".NREL");
        let done = match operator.as_str() {
            // With no argument, these can only be symbols that the program has defined for itself.
            ".PUSH" | ".GOTO" | ".REV" | ".RB" | ".LIST" if cursor.at_end() => return None,
            ".LIST" if cursor.slice(span.end..cursor.at).is_empty() && cursor.peek() != Some(b',') => return None,
            ".INCL" if !cursor.at_end() && cursor.at > span.end => self.include(operator, cursor),
            ".ERRO" if !cursor.at_end() && cursor.at > span.end => return Some(self.error_unless_zero(span, cursor)),
            ".LOC" => self.set_location(cursor),
            ".BLK" => self.block(cursor),
            ".ZREL" => {
                self.enter_page_zero();
                Ok(())
            }
            ".NREL" => {
                self.assembly.section = SectionId::NORMAL;
                Ok(())
            }
            ".ENT" | ".EXTN" | ".EXTD" => self.globals(operator, cursor),
            ".RDX" => self.radix_field(cursor, 2).map(|radix| self.radix = radix.into()),
            ".TITL" => {
                next_field(cursor);
                cursor.expect_name().map(|(title, _)| self.assembly.module.title = Some(title.to_string()))
            }
            ".END" => self.end(cursor),
            ".TXTM" => self.listed_constant(cursor).map(|mode| self.packing.high_byte_first = mode),
            ".TXTN" => self.listed_constant(cursor).map(|mode| self.packing.omits_zero_word = mode),
            _ if string::is_text_operator(operator) => return Some(self.text(operator, cursor)),
            ".IFE" => self.open_block(cursor, |number| number == 0),
            ".IFN" => self.open_block(cursor, |number| number != 0),
            ".IFG" => self.open_block(cursor, |number| number > 0),
            ".IFL" => self.open_block(cursor, |number| number < 0),
            ".ENDC" => {
                self.close_block(span, cursor);
                Ok(())
            }
            ".GOTO" => self.go_to(cursor),
            ".PUSH" => self.field(cursor).map(|(value, _)| {
                self.assembly.record.value = Some(value.clone());
                self.stack.push(value);
            }),
            ".NOLO" => self.hide(ListOptions::NO_ADDRESS, cursor).map(|number| self.list_settings.no_location = number),
            ".NOCO" => self.hide(ListOptions::CND, cursor).map(|number| self.list_settings.no_conditionals = number),
            ".NOMA" => self.hide(ListOptions::ME, cursor).map(|number| self.list_settings.no_macros = number),
            ".LIST" => self.list(cursor),
            ".RDXO" => self.set_list_radix(cursor),
            ".EJEC" => {
                self.assembly.record.kind = LineKind::Eject;
                Ok(())
            }
            ".DO" => self.repeat(operator, cursor),
            ".MACR" => self.define_macro(cursor),
            ".DUSR" => self.define_mnemonic(Format::Bare, cursor),
            ".DMR" => self.define_mnemonic(Format::Memory, cursor),
            ".DMRA" => self.define_mnemonic(Format::AccumulatorMemory, cursor),
            ".DALC" => self.define_mnemonic(Format::Arithmetic, cursor),
            ".DIO" => self.define_mnemonic(Format::Device, cursor),
            ".DIOA" => self.define_mnemonic(Format::AccumulatorDevice, cursor),
            ".DIAC" => self.define_mnemonic(Format::Accumulator, cursor),
            ".XPNG" => {
                self.mnemonics.expunge();
                Ok(())
            }
            // These change no word: they end a tape, label a binary, or ask for what is always done here.
            ".EOT" | ".REV" | ".RB" | ".EXTU" => return Some(Ok(())),
            _ => return None,
        };
        Some(done.and_then(|()| cursor.expect_end()))
    }

    /// A constant that the listing shows.
    pub(super) fn listed_constant(&mut self, cursor: &mut Cursor<'_>) -> Parsed<u16> {
        let number = self.constant(cursor)?;
        self.assembly.record.value = Some(Value::Absolute(number));
        Ok(number)
    }

    fn enter_page_zero(&mut self) {
        self.assembly.enter_section(name(".ZREL"), Attributes::PAGE_ZERO | Attributes::RELOCATABLE);
    }

    /// The address at which the next word would go after a .ZREL, or else after a .NREL.
    pub(super) fn next_address(&mut self, is_page_zero: bool) -> Value {
        let current = std::mem::replace(&mut self.assembly.section, SectionId::NORMAL);
        if is_page_zero {
            self.enter_page_zero();
        }
        let address = self.assembly.here();
        self.assembly.section = current;
        address
    }

    fn set_location(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let (value, span) = self.field(cursor)?;
        match value.place() {
            Some((section, offset @ 0..0o100000)) => {
                self.assembly.section = section;
                self.assembly.move_to(offset.into());
            }
            Some(_) => {
                return Err(Problem::new('L', span, "this address is too high: the last address is 77777 (octal)"));
            }
            None => drop(self.assembly.constant(&value, span)),
        }
        self.assembly.record.value = Some(value);
        Ok(())
    }

    fn block(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let start = cursor.at;
        match self.listed_constant(cursor)? {
            count @ 0..0o100000 => self.assembly.reserve(count.into()),
            _ => return Err(Problem::new('L', cursor.since(start), "a block cannot have a negative size")),
        }
        Ok(())
    }

    fn globals(&mut self, operator: Name, cursor: &mut Cursor<'_>) -> Parsed {
        while next_field(cursor) {
            let (symbol, span) = cursor.expect_name()?;
            self.assembly.module.symbols.declare_global(symbol);
            self.assembly.cross_reference(NameClass::Symbol, symbol, Usage::Used);
            let is_entry = operator.as_str() == ".ENT";
            if self.assembly.pass == Pass::Second && self.assembly.module.symbols.get(symbol).is_some() != is_entry {
                let wrong = if is_entry { "does not define" } else { "defines" };
                self.assembly.report(Problem::new(
                    'G',
                    span,
                    format!("{operator} names `{symbol}`, which this module {wrong}"),
                ));
            }
        }
        Ok(())
    }

    /// The argument of .RDX or .RDXO, which is always decimal.
    pub(super) fn radix_field(&mut self, cursor: &mut Cursor<'_>, lowest: u16) -> Parsed<u16> {
        let (start, old) = (cursor.at, std::mem::replace(&mut self.radix, 10));
        let radix = self.listed_constant(cursor);
        self.radix = old;
        match radix? {
            radix if (lowest..=20).contains(&radix) => Ok(radix),
            _ => Err(Problem::new('D', cursor.since(start), format!("the radix must be from {lowest} to 20"))),
        }
    }

    fn end(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        self.assembly.ended = true;
        self.leave_finished_repeats();
        if !cursor.at_end() {
            let (start, _) = self.field(cursor)?;
            self.assembly.record.value = Some(start.clone());
            self.assembly.module.start = Some(start);
        }
        Ok(())
    }

    fn define_mnemonic(&mut self, format: Format, cursor: &mut Cursor<'_>) -> Parsed {
        next_field(cursor);
        let (mnemonic, span) = cursor.expect_name()?;
        cursor.expect(b'=')?;
        let value = self.assigned_value(cursor)?;
        if format == Format::Bare && value.absolute().is_none() {
            return self.assembly.assign(mnemonic, span, value, SymbolKind::Assigned);
        }
        let word = self.assembly.constant(&value, span);
        self.assembly.note_spelling(NameClass::Symbol, mnemonic, Usage::Defined);
        self.mnemonics.define(mnemonic, word, format);
        self.assembly.record.value = Some(value);
        Ok(())
    }
}
