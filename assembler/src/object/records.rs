//! Finding the records of an object file, and the fields of a record.

use super::record;
use crate::language::{Name, radix50};

/// What is wrong with a record, as the end of a sentence.
pub(super) type Reason = &'static str;

const BLOCK: usize = 512;
/// The bytes 1 and 0, and the count.
const RECORD_HEADER: usize = 4;

/// Adds a record in RT-11's formatted binary.
pub(super) fn append(file: &mut Vec<u8>, record: &[u8]) {
    let start = file.len();
    file.extend([1, (RECORD_HEADER + record.len()) as u16].into_iter().flat_map(u16::to_le_bytes));
    file.extend(record);
    file.push(sum(&file[start..]).wrapping_neg());
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

/// The part of a record that is still to be read.
#[derive(Clone, Copy)]
pub(super) struct RecordBody<'a>(pub(super) &'a [u8]);

impl<'a> RecordBody<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], Reason> {
        self.0.split_off(..count).ok_or("is cut short")
    }

    pub(super) fn byte(&mut self) -> Result<u8, Reason> {
        Ok(self.take(1)?[0])
    }

    pub(super) fn word(&mut self) -> Result<u16, Reason> {
        Ok(u16::from_le_bytes([self.byte()?, self.byte()?]))
    }

    pub(super) fn name(&mut self) -> Result<Name, Reason> {
        Ok(radix50::decode([self.word()?, self.word()?]))
    }
}

/// The records of a file.
pub(super) struct Records<'a> {
    file: &'a [u8],
    /// Where the next one begins.
    pub(super) at: usize,
    is_rsx: bool,
    pub(super) is_library: bool,
}

impl<'a> Records<'a> {
    /// Gives nothing unless the file begins as an object file does.
    pub(super) fn new(file: &'a [u8]) -> Option<Records<'a>> {
        let leader = file.iter().take_while(|&&byte| byte == 0).count();
        let mut body = RecordBody(&file[leader..]);
        let first: Vec<u16> = std::iter::from_fn(|| body.word().ok()).take(13).collect();
        let is_directory = |count: u16, header| count > header && (count - header).is_multiple_of(8);
        let (at, is_rsx, is_library) = match first[..] {
            [1, count, record::GSD, ..] if is_directory(count, 6) => (leader, false, false),
            // A library's modules begin in the block after its table of entry points.
            [1, 34, record::LIBRARY, .., table] => ((32 + usize::from(table)).next_multiple_of(BLOCK), false, true),
            [count @ ..=0o1000, record::GSD, ..] if is_directory(count, 2) && leader == 0 => (0, true, false),
            _ => return None,
        };
        Some(Records { file, at: at.min(file.len()), is_rsx, is_library })
    }

    pub(super) fn next(&mut self) -> Result<Option<RecordBody<'a>>, Reason> {
        let padding = self.file[self.at..].iter().take_while(|&&byte| byte == 0).count();
        if self.at + padding == self.file.len() {
            return Ok(None);
        }
        self.at += if self.is_rsx { padding & !1 } else { padding };
        let mut rest = RecordBody(&self.file[self.at..]);
        let record = if self.is_rsx {
            let count = usize::from(rest.word()?);
            let record = rest.take(count)?;
            rest.take((count % 2).min(rest.0.len()))?;
            record
        } else {
            if rest.word()? != 1 {
                return Err("does not begin with the bytes 1 and 0");
            }
            let count = usize::from(rest.word()?);
            let record = rest.take(count.checked_sub(RECORD_HEADER).ok_or("gives its length as less than 4 bytes")?)?;
            rest.byte()?;
            if sum(&self.file[self.at..=self.at + count]) != 0 {
                return Err("has a wrong checksum");
            }
            record
        };
        self.at = self.file.len() - rest.0.len();
        Ok(Some(RecordBody(record)))
    }
}
