//! Comparing what a listing printed with what its source assembles to.

use super::correct::Corrector;
use super::errata::Change;
use super::read::{Entry, Printed, Radix};
use super::statement::{Cell, OtherForm, Statement};
use crate::language::{Dialect, Name};
use crate::module::Module;
use emu_machine::Address;
use rustc_hash::FxHashMap;

/// A place where a listing contradicts itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disagreement {
    /// The line of the document.
    pub line: usize,
    /// What differs. Further lines show the printed words with their disassembly, and the statement with its words.
    pub report: String,
}

/// The words of a module, counted by how the listing confirms them. A PDP-11 byte that is listed alone counts
/// as a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WordCounts {
    /// The document has the same word in its octal column.
    pub confirmed: usize,
    /// The octal agrees only after errata.
    pub corrected: usize,
    /// A macro made them, and the listing does not show them.
    pub expanded: usize,
    /// The listing does not show them for some other reason.
    pub unprinted: usize,
    /// The octal says otherwise.
    pub contradicted: usize,
    /// The statements that errata changed or moved.
    pub corrected_statements: usize,
}

pub(super) struct Comparison<'a> {
    module: &'a Module,
    corrector: &'a Corrector<'a>,
    disagreements: Vec<Disagreement>,
    tally: WordCounts,
    /// The number that the listing gives each external symbol of a Nova's page zero.
    external_numbers: FxHashMap<Name, u16>,
    /// The address of the latest use of each other external symbol.
    last_uses: FxHashMap<Name, u16>,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(module: &'a Module, corrector: &'a Corrector<'a>) -> Self {
        Comparison {
            module,
            corrector,
            disagreements: Vec::new(),
            tally: WordCounts::default(),
            external_numbers: FxHashMap::default(),
            last_uses: FxHashMap::default(),
        }
    }

    pub(super) fn report_shift(&mut self, entry: &Entry, by: i16) {
        let unit = if self.module.dialect == Dialect::Macro11 { "byte" } else { "word" };
        let (plural, how) = (if by.unsigned_abs() == 1 { "" } else { "s" }, if by > 0 { "less" } else { "more" });
        let report = format!(
            "the statements just above fill {} (decimal) {unit}{plural} {how} than the \
                printed addresses show; the check continues from the printed address",
            by.unsigned_abs()
        );
        self.disagreements.push(Disagreement { line: entry.first().line, report });
    }

    pub(super) fn run(mut self, entries: &[Entry]) -> (Vec<Disagreement>, WordCounts) {
        let statements = self.module.statements();
        entries.iter().zip(&statements).for_each(|(entry, statement)| self.statement(entry, statement));
        // Errors that belong to no statement: one that ended the assembly, or a condition left open.
        let attached = statements.last().map_or(0, |last| last.problems.end);
        for stray in self.module.diagnostics.0[attached..].iter().filter(|each| !each.problem.is_warning) {
            let entry = entries.get((stray.line.outermost().number as usize).wrapping_sub(1));
            let report = format!("the source cannot be assembled: {}", stray.problem.message);
            self.disagreements.push(Disagreement { line: entry.map_or(0, |entry| entry.first().line), report });
        }
        if let Some(unread) = entries.get(statements.len()).filter(|_| !statements.is_empty()) {
            self.disagreements
                .push(Disagreement { line: unread.first().line, report: "the assembly ends before this line".into() });
        }
        self.disagreements.sort_by_key(|each| each.line);
        (self.disagreements, self.tally)
    }

    fn agrees(&self, printed: &Printed, value: u16) -> bool {
        printed.value() == Some(value) || self.corrector.explains(printed, value)
    }

    fn address_agrees(&self, printed: &Printed, offset: u16) -> bool {
        printed.value() == Some(offset)
            || self.corrector.has_rule(printed.line, &Change::IgnoreAddresses)
            || self.agrees(printed, offset)
    }

    fn statement(&mut self, entry: &Entry, statement: &Statement) {
        let row = entry.first();
        self.tally.corrected_statements +=
            usize::from(!entry.rows.iter().all(|row| self.corrector.has_statement(self.module.dialect, row)));
        let errors =
            self.module.diagnostics.0[statement.problems.clone()].iter().filter(|each| !each.problem.is_warning);
        let mut differences: Vec<String> =
            errors.take(1).map(|each| format!("error {}: {}", each.problem.letter, each.problem.message)).collect();

        let has_error = !differences.is_empty();

        let offset = statement.cells.first().map(|cell| cell.offset).or(statement.place.map(|place| place.0));
        // A scan cannot show which column a lone number stood in.
        let shown_value = row.words.first().or(row.address.as_ref().filter(|_| offset.is_none()));
        match (statement.value.filter(|_| statement.cells.is_empty()), shown_value) {
            (Some((value, _)), Some(printed)) if !self.agrees(printed, value) => {
                differences.push("the value differs".into())
            }
            (None, _) if !statement.cells.is_empty() || row.address.is_some() => {
                differences.extend(self.words(entry, statement).map(String::from))
            }
            _ => {}
        }
        if let Some((printed, offset)) = row.address.as_ref().zip(offset)
            && !self.address_agrees(printed, offset)
            && statement.place.is_none_or(|place| printed.value() != Some(place.0))
        {
            differences.push("the address differs".into());
        }
        // An assembly error explains the other differences, so it is reported alone.
        differences.truncate(if has_error { 1 } else { differences.len() });
        if !differences.is_empty() {
            let report = format!("{}\n{}", differences.join("; "), self.side_by_side(entry, statement, offset));
            self.disagreements.push(Disagreement { line: row.line, report });
        }
    }

    /// Tallies the words, and says what is wrong with them.
    fn words(&mut self, entry: &Entry, statement: &Statement) -> Option<&'static str> {
        let (mut difference, mut next, mut shown) = (None, 0, 0);
        for (index, row) in entry.rows.iter().enumerate().filter(|(_, row)| !row.words.is_empty()) {
            if let (1.., Some(address), Some(cell)) = (index, &row.address, statement.cells.get(next)) {
                // A listing may leave out some of a statement's words, and then an address says where it resumes.
                match statement.cells[next..].iter().position(|cell| address.value() == Some(cell.offset)) {
                    Some(skipped) if statement.is_expansion => next += skipped,
                    _ if !self.address_agrees(address, cell.offset) => {
                        difference = difference.or(Some("the address on a continuation line differs"))
                    }
                    _ => {}
                }
            }
            for printed in &row.words {
                let Some(cell) = statement.cells.get(next) else {
                    return Some(if entry.source.trim().is_empty() {
                        "there are words but no statement"
                    } else {
                        "more words are printed than the statement makes"
                    });
                };
                (next, shown) = (next + 1, shown + 1);
                difference = self.word(printed, cell).or(difference);
            }
        }
        let hidden = statement.cells.len() - shown;
        *(if statement.is_expansion { &mut self.tally.expanded } else { &mut self.tally.unprinted }) += hidden;
        difference
    }

    /// Whether a word is printed as another assembler would rightly print it.
    fn has_other_form(&mut self, printed: &Printed, cell: &Cell) -> bool {
        const END_OF_CHAIN: u16 = 0o177777;
        match (cell.other_form, printed.value(), printed.mark) {
            (Some(OtherForm::Target(target)), Some(value), '\'') => value == target,
            (Some(OtherForm::External(name)), Some(value), '$') => {
                let number = value.wrapping_sub(cell.value);
                let is_free = (1..=0o377).contains(&number) && !self.external_numbers.values().any(|&it| it == number);
                if is_free {
                    self.external_numbers.entry(name).or_insert(number);
                }
                self.external_numbers.get(&name) == Some(&number)
            }
            (Some(OtherForm::External(name)), value, _) => {
                value == Some(self.last_uses.insert(name, cell.offset).unwrap_or(END_OF_CHAIN))
            }
            _ => false,
        }
    }

    fn word(&mut self, printed: &Printed, cell: &Cell) -> Option<&'static str> {
        if self.has_other_form(printed, cell) {
            let is_intact = self.corrector.is_original(printed);
            *(if is_intact { &mut self.tally.confirmed } else { &mut self.tally.corrected }) += 1;
            return None;
        } else if !self.agrees(printed, cell.value) {
            self.tally.contradicted += 1;
            return Some("the words differ");
        }
        let is_intact = printed.value() == Some(cell.value) && self.corrector.is_original(printed);
        *(if is_intact { &mut self.tally.confirmed } else { &mut self.tally.corrected }) += 1;
        (printed.mark != cell.mark && !self.corrector.has_rule(printed.line, &Change::IgnoreMarks))
            .then_some("a relocation mark differs")
    }

    /// Two lines: the printed words with their disassembly, and the assembled words with their statement.
    fn side_by_side(&self, entry: &Entry, statement: &Statement, offset: Option<u16>) -> String {
        const MAX_SHOWN: usize = 6;
        let dialect = self.module.dialect;
        let printed: Vec<&Printed> = entry.words().take(MAX_SHOWN).collect();
        let values: Vec<u16> =
            printed.iter().map_while(|word| word.value().filter(|_| word.digits.len() > 3)).collect();
        let address = entry.first().address.as_ref();
        let meaning = dialect.disassemble(Address(offset.or(address.and_then(Printed::value)).unwrap_or(0)), &values).0;

        let radix = printed.first().copied().or(address).map_or(Radix::Octal, |number| number.radix);
        let word = |(value, mark): (u16, char)| format!("{}{mark}", radix.format(value, radix.word_digits()));
        let cell = |cell: &Cell| if cell.is_byte { cell.to_string() } else { word((cell.value, cell.mark)) };
        let value = statement.value.map(word);
        let columns = [
            printed.iter().map(|word| format!("{}{}", word.digits, word.mark)).collect::<Vec<_>>().join(" "),
            statement.cells.iter().take(MAX_SHOWN).map(cell).chain(value).collect::<Vec<_>>().join(" "),
        ];
        let (width, digits) = (columns[0].len().max(columns[1].len()), if dialect == Dialect::Dg { 5 } else { 6 });
        let addresses =
            [address.map(|address| address.digits.clone()), offset.map(|offset| radix.format(offset, digits))]
                .map(Option::unwrap_or_default);
        let source = entry.source.split_whitespace().collect::<Vec<_>>().join(" ");
        let line = |index: usize, what: &str, text: &str| {
            format!("  {what}  {:7} {:width$}  {text}", addresses[index], columns[index]).trim_end().to_string()
        };
        format!("{}\n{}", line(0, "printed  ", &meaning), line(1, "assembled", &source))
    }
}
