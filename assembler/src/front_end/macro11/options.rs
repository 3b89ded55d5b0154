//! The directives that switch things on and off: .ENABL, .LIST and their opposites.

use super::Macro11;
use super::arguments::each_name;
use crate::diagnostic::{Parsed, Problem};
use crate::module::{LineKind, ListOptions, SectionId};
use crate::syntax::Cursor;

bitflags::bitflags! {
    /// The arguments of .ENABL and .DSABL.
    #[derive(Clone, Copy)]
    pub(super) struct Options: u16 {
        /// Assemble for absolute addresses.
        const ABS = 1;
        /// Use `@#X` for `X`.
        const AMA = 1 << 1;
        /// Ignore columns 73 on, where cards had their numbers.
        const CDR = 1 << 2;
        /// Make the cross-reference.
        const CRF = 1 << 3;
        /// Give the debugger the local symbols. Here it always has them.
        const DBG = 1 << 4;
        /// Cut floating-point numbers off, rather than round them.
        const FPT = 1 << 5;
        /// Take undefined names to be in other modules.
        const GBL = 1 << 6;
        /// Keep lower-case letters in text.
        const LC = 1 << 7;
        /// Treat lower case and capitals as different in .IF IDN and .IF DIF.
        const LCM = 1 << 8;
        /// Let a local symbol block go on past ordinary labels.
        const LSB = 1 << 9;
        /// Look in the macro libraries for any unknown operator.
        const MCL = 1 << 10;
        /// Keep the words that are made.
        const PNC = 1 << 11;
        /// Predefine the registers' names.
        const REG = 1 << 12;
    }
}

impl Default for Options {
    fn default() -> Self {
        Options::CRF | Options::GBL | Options::LC | Options::PNC | Options::REG
    }
}

/// What .LIST and .NLIST have said.
pub(super) struct ListControl {
    list_options: ListOptions,
    /// Above zero everything is listed, and below it nothing.
    level: i32,
}

impl Default for ListControl {
    fn default() -> Self {
        ListControl { list_options: ListOptions::DEFAULT, level: 0 }
    }
}

impl Macro11<'_> {
    pub(super) fn set_options(&mut self, on: bool, cursor: &mut Cursor<'_>) -> Parsed {
        each_name(cursor, |name, span| {
            let option = Options::from_name(name.keyword()).ok_or_else(|| {
                let known: Vec<_> = Options::all().iter_names().map(|(name, _)| name).collect();
                Problem::new('A', span, format!("`{name}` is not an option of .ENABL or .DSABL"))
                    .help(format!("the options are {}", known.join(" ")))
            })?;
            self.options.set(option, on);
            match name.keyword() {
                "ABS" if on => self.assembly.section = SectionId::ABSOLUTE,
                "LSB" if on => self.local_block.end(),
                "CRF" => self.assembly.makes_cross_reference = on,
                "PNC" => self.assembly.keeps_words = on,
                _ => {}
            }
            Ok(())
        })
    }

    /// .CROSS and .NOCROSS, for some names or for all.
    pub(super) fn choose_cross_reference(&mut self, on: bool, cursor: &mut Cursor<'_>) -> Parsed {
        if cursor.at_end() {
            self.assembly.makes_cross_reference = on;
        }
        each_name(cursor, |name, _| {
            if on {
                self.assembly.not_cross_referenced.remove(&name)
            } else {
                self.assembly.not_cross_referenced.insert(name)
            };
            Ok(())
        })
    }

    pub(super) fn set_listing(&mut self, on: bool, cursor: &mut Cursor<'_>) -> Parsed {
        if cursor.at_end() {
            self.listing.level += if on { 1 } else { -1 };
            self.assembly.record.kind = LineKind::ListControl;
        }
        let done = each_name(cursor, |name, span| {
            let part = ListOptions::from_name(name.keyword());
            let unknown = || Problem::new('A', span, format!("`{name}` is not an option of .LIST or .NLIST"));
            part.map(|part| self.listing.list_options.set(part, on)).ok_or_else(unknown)
        });
        let list_options = self.listing.list_options;
        self.assembly.list_options = match self.listing.level {
            ..0 => list_options - ListOptions::LISTED - ListOptions::ME,
            0 => list_options,
            1.. => list_options | ListOptions::ME | ListOptions::MD | ListOptions::MC | ListOptions::CND,
        };
        if self.assembly.record.kind != LineKind::ListControl {
            self.assembly.record.list_options = self.assembly.list_options;
        }
        done
    }
}
