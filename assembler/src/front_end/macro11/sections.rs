//! The directives that choose a section or move about in one.

use super::Macro11;
use super::arguments::each_name;
use super::expression::Term;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::module::{Attributes, Base, SectionId, Value};
use crate::syntax::Cursor;

impl Macro11<'_> {
    pub(super) fn asect(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        self.assembly.section = SectionId::ABSOLUTE;
        self.begin_section(cursor)
    }

    /// .PSECT and .CSECT, which differ in what they assume of a section that is new.
    pub(super) fn psect(&mut self, assumed: Attributes, cursor: &mut Cursor<'_>) -> Parsed {
        let section = self.assembly.module.name_from(cursor.skip_blanks().word());
        self.assembly.enter_section(section, assumed | Attributes::RELOCATABLE);
        each_name(cursor, |word, span| {
            let meaning = |&(attribute, words): &(Attributes, [&str; 2])| {
                words.iter().position(|&known| known == word.keyword()).map(|index| (attribute, index == 1))
            };
            match Attributes::WORDS.iter().find_map(meaning) {
                Some((attribute, on)) => self.assembly.current_section().attributes.set(attribute, on),
                // Older versions could ask for fast or slow memory.
                None if matches!(word.keyword(), "HGH" | "LOW") => {}
                None => {
                    let problem = Problem::new('A', span, format!("`{word}` is not an attribute of a section"));
                    return Err(problem
                        .help("the attributes are RO or RW, I or D, GBL or LCL, ABS or REL, CON or OVR, and SAV"));
                }
            }
            Ok(())
        })?;
        self.begin_section(cursor)
    }

    pub(super) fn save_section(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        self.saved_sections.push((self.assembly.section, self.assembly.location()));
        cursor.expect_end()
    }

    pub(super) fn restore_section(&mut self, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        let (section, location) =
            self.saved_sections.pop().ok_or(Problem::new('A', span, "this .RESTORE has no .SAVE before it"))?;
        self.assembly.section = section;
        self.assembly.move_to(location.into());
        self.begin_section(cursor)
    }

    fn begin_section(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        self.end_local_block();
        self.assembly.mark_place();
        cursor.expect_end()
    }

    pub(super) fn set_location(&mut self, term: &Term) {
        self.assembly.record.value = Some(term.value.clone());
        match term.value.place() {
            Some((SectionId::ABSOLUTE, address)) => {
                // Textbooks write `.=1000` with no .ASECT, and mean the address.
                if !self.assembly.current_section().is_absolute() {
                    self.assembly.section = SectionId::ABSOLUTE;
                }
                self.assembly.move_to(address.into());
            }
            Some((section, offset)) if section == self.assembly.section => self.assembly.move_to(offset.into()),
            Some(_) => self.assembly.report(Problem::new(
                'A',
                term.span.clone(),
                "`.` (the location counter) cannot be set to an address in another section",
            )),
            None => {
                let before = self.assembly.module.diagnostics.0.len();
                self.assembly.constant(&term.value, term.span.clone());
                // The assemblers of some courses supply a symbol for the origin.
                if let [only] = &mut self.assembly.module.diagnostics.0[before..]
                    && let Value::Relative { base: Base::External(name), .. } = term.value
                    && only.problem.letter == 'U'
                {
                    let help = format!("define it above this line, or give it a value with `-D {}=0`", name.whole());
                    only.problem.help.get_or_insert(help);
                }
            }
        }
    }

    /// .BLKB and .BLKW.
    pub(super) fn block(&mut self, size: u32, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        if size == 2 {
            self.align_word(span);
        }
        let start = cursor.at;
        let count = if cursor.at_end() { 1 } else { self.constant(cursor)? };
        let section = self.assembly.current_section();
        let (end, is_absolute) = (section.location + u32::from(count) * size, section.is_absolute());
        // RSX lays out its tables from negative offsets up through zero.
        if end > 0xffff && (is_absolute || (count as i16) < 0) {
            if !is_absolute {
                let problem = Problem::new(
                    'T',
                    cursor.since(start),
                    "this count is negative, and moves `.` (the location counter) backwards",
                );
                self.assembly.report(problem.warning());
            }
            self.assembly.mark_place();
            self.assembly.move_to(end & 0xffff);
        } else {
            self.assembly.reserve(u32::from(count) * size);
        }
        cursor.expect_end()
    }
}
