//! What a front end keeps on show while it debugs: the table, the text, the stack and the teletype.
//!
//! What they say of calls and of the parse is only as fresh as the last [`Debugger::look_back`].

use super::expression::word_at;
use super::{Debugger, MemoryRow};
use crate::architecture::Link;
use crate::inspect::{ParseView, TableView, parsers};
use crate::text::untabbed;
use emu_machine::Address;

/// A stretch of memory that is kept on show.
#[derive(Clone, Debug)]
pub struct MemoryView {
    /// Its words. The rows end where memory does.
    pub rows: Vec<MemoryRow>,
    /// The bytes of each row, in the order in which they are read as text.
    pub texts: Vec<Vec<u8>>,
    /// The row and the column of the word that the program last stored, if that is in view.
    pub last_store: Option<(usize, usize)>,
}

/// The top of the stack.
#[derive(Clone, Debug)]
pub enum Stack {
    /// Each word, with the label that it stands for if it looks like an address.
    Words(Vec<(u16, Option<String>)>),
    /// The Nova has no stack, so it gets the open calls: each routine, and where it was called from.
    Calls(Vec<(String, String)>),
}

impl Debugger<'_> {
    /// The table that PARSE was last given, or else the one at `START` if there is one there.
    pub fn table(&self) -> Option<TableView> {
        let (program, machine) = (self.map.program, self.machine());
        let read = |start| parsers::read(program, machine, start).table(&self.map, machine);
        self.observations
            .tracer
            .as_ref()
            .map(|tracer| read(tracer.trace.start))
            .or_else(|| program.symbol("PARSE").and(program.symbol("START")).map(read).filter(TableView::begins_well))
    }

    /// Gives nothing if PARSE has not been called lately.
    pub fn parse_view(&self) -> Option<ParseView> {
        Some(self.observations.tracer.as_ref()?.trace.progress(&self.map))
    }

    /// The address that a VALUE has now.
    pub fn address_of(&self, text: &str) -> Result<Address, String> {
        let mut reader = self.reader(text);
        reader.takes("@");
        let address = reader.value()?.of(self.machine())?;
        reader.finish().map(|()| Address(address))
    }

    /// Memory from `from`, or else round the last word that the program stored, and moved by `scroll` rows.
    pub fn memory_view(&self, from: Option<Address>, scroll: i32, rows: usize, columns: usize) -> MemoryView {
        let (size, stored) = (i32::from(self.word_size()), self.last_store());
        let (row_size, word_of) = (size * columns as i32, |address: Address| i32::from(address.0) / size * size);
        // The page stays still while the stores stay in it.
        let (data, page) = (word_of(self.users_data()), row_size * rows.max(1) as i32);
        let following = || stored.map_or(data, |at| word_of(at) - (word_of(at) - data).rem_euclid(page));
        let first = (from.map_or_else(following, word_of) + scroll * row_size).max(0);
        let word = |at: i32| word_at(self.machine(), Address(at.try_into().ok()?)).ok();
        let row = |from: i32| {
            let values: Vec<u16> = (from..from + row_size).step_by(size as usize).map_while(word).collect();
            (!values.is_empty()).then(|| MemoryRow { at: self.location(Address(from as u16)), values })
        };
        let rows: Vec<_> = (first..).step_by(row_size as usize).take(rows).map_while(row).collect();
        let text =
            |row: &MemoryRow| row.values.iter().flat_map(|&word| self.map.architecture().unpack_text(word)).collect();
        let index = stored.and_then(|at| usize::try_from((word_of(at) - first) / size).ok());
        let last_store = index.map(|index| (index / columns, index % columns)).filter(|(row, _)| *row < rows.len());
        MemoryView { texts: rows.iter().map(text).collect(), rows, last_store }
    }

    /// No more than `rows` entries, the newest first.
    pub fn stack(&self, rows: usize) -> Stack {
        let (map, machine) = (&self.map, self.machine());
        let Link::Stack(pointer) = map.architecture().facts().parse.link else {
            let frames = self.observations.calls.frames.iter().rev().take(rows);
            return Stack::Calls(frames.map(|frame| (map.name(frame.routine), map.name(frame.site))).collect());
        };
        let top = machine.register(pointer);
        let floor = if top <= map.program.stack.0 { map.program.stack.0 } else { u16::MAX };
        let addresses = (top..floor).step_by(2).take(if top == 0 { 0 } else { rows });
        let words = addresses.map_while(|at| machine.peek(Address(at)).ok());
        Stack::Words(words.map(|word| (word, map.label(Address(word)).filter(|_| word != 0))).collect())
    }

    /// The teletype's output, as it would look on paper. The last line is the one that the print head is on.
    pub fn teletype(&self) -> Vec<String> {
        let (mut lines, mut line, mut column) = (Vec::new(), Vec::new(), 0usize);
        for byte in self.timeline.now.output.iter().map(|byte| byte & 0o177) {
            match byte {
                b'\n' => lines.push(std::mem::take(&mut line)),
                b'\r' => column = 0,
                0o10 => column = column.saturating_sub(1),
                b'\t' => column += 8 - column % 8,
                b' '..=b'~' => {
                    line.resize(line.len().max(column + 1), b' ');
                    line[column] = byte;
                    column += 1;
                }
                _ => {}
            }
            column = if byte == b'\n' { 0 } else { column };
        }
        lines.into_iter().chain([line]).map(|line| untabbed(&String::from_utf8_lossy(&line))).collect()
    }
}
