//! The table of pseudo-ops, and the pseudo-ops that deal with location, symbols and conditions.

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
            ".PUSH" | ".GOTO" | ".REV" | ".RB" if cursor.at_end() => return None,
            ".LOC" => self.set_location(cursor),
            ".BLK" => self.block(cursor),
            ".ZREL" => {
                self.assembly.enter_section(name(".ZREL"), Attributes::PAGE_ZERO | Attributes::RELOCATABLE);
                Ok(())
            }
            ".NREL" => {
                self.assembly.section = SectionId::NORMAL;
                Ok(())
            }
            ".ENT" | ".EXTN" | ".EXTD" => self.globals(operator, cursor),
            ".RDX" => self.set_radix(cursor),
            ".TITL" => cursor.expect_name().map(|(title, _)| self.assembly.module.title = Some(title.to_string())),
            ".END" => self.end(cursor),
            ".TXTM" => self.listed_constant(cursor).map(|mode| self.packing.high_byte_first = mode != 0),
            ".TXTN" => self.listed_constant(cursor).map(|mode| self.packing.omits_zero_word = mode != 0),
            _ if string::is_text_operator(operator) => return Some(self.text(operator, cursor)),
            ".IFE" => self.open_block(cursor, |number| number == 0),
            ".IFN" => self.open_block(cursor, |number| number != 0),
            ".IFG" => self.open_block(cursor, |number| number > 0),
            ".IFL" => self.open_block(cursor, |number| number < 0),
            ".ENDC" => {
                self.assembly.close_condition(span);
                // With a name after it, the lines up to `[NAME]` are the "else" branch.
                self.skipping_to = cursor.skip_blanks().name().map(|(target, _)| target);
                Ok(())
            }
            ".GOTO" => cursor.expect_name().map(|(target, _)| self.skipping_to = Some(target)),
            ".PUSH" => self.field(cursor).map(|(value, _)| {
                self.assembly.record.value = Some(value.clone());
                self.stack.push(value);
            }),
            ".NOLO" => self.hide(ListOptions::NO_ADDRESS, cursor),
            ".NOCO" => self.hide(ListOptions::CND, cursor),
            ".NOMA" => self.hide(ListOptions::ME, cursor),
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
            // These change no word: they end a tape, label a binary, choose the listing's radix, or ask
            // for what is always done here.
            ".EOT" | ".REV" | ".RB" | ".RDXO" | ".EXTU" => return Some(Ok(())),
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

    /// Leaves a kind of line out of the listing, or with zero puts it back.
    fn hide(&mut self, part: ListOptions, cursor: &mut Cursor<'_>) -> Parsed {
        let hides = cursor.at_end() || self.listed_constant(cursor)? != 0;
        self.assembly.list_options.set(part, !hides);
        Ok(())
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

    fn set_radix(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let (start, old) = (cursor.at, std::mem::replace(&mut self.radix, 10));
        let radix = self.listed_constant(cursor);
        self.radix = old;
        match radix? {
            radix @ 2..=20 => self.radix = radix.into(),
            _ => return Err(Problem::new('D', cursor.since(start), "the radix must be from 2 to 20")),
        }
        Ok(())
    }

    fn end(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        self.assembly.ended = true;
        if !cursor.at_end() {
            let (start, _) = self.field(cursor)?;
            self.assembly.record.value = Some(start.clone());
            self.assembly.module.start = Some(start);
        }
        Ok(())
    }

    fn open_block(&mut self, cursor: &mut Cursor<'_>, test: fn(i16) -> bool) -> Parsed {
        let holds = self.constant(cursor).map(|number| test(number as i16));
        self.assembly.record.value = holds.as_ref().ok().map(|&holds| Value::Absolute(holds.into()));
        self.assembly.record.kind = LineKind::Conditional;
        self.assembly.conditions.open(matches!(holds, Ok(true)), &self.assembly.record.line);
        holds.map(drop)
    }

    fn define_mnemonic(&mut self, format: Format, cursor: &mut Cursor<'_>) -> Parsed {
        let (mnemonic, span) = cursor.expect_name()?;
        cursor.expect(b'=')?;
        let value = self.assigned_value(cursor)?;
        if format == Format::Bare && value.absolute().is_none() {
            return self.assembly.assign(mnemonic, span, value, SymbolKind::Assigned);
        }
        let word = self.assembly.constant(&value, span);
        self.mnemonics.define(mnemonic, word, format);
        self.assembly.record.value = Some(value);
        Ok(())
    }
}
