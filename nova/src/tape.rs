//! Absolute binary tapes (`.ab`).
//!
//! Words are two bytes, low first. A block is a count, an address, a checksum that brings the sum
//! of its words to zero, and data. A count of -1 to -16 is that many words. A lower one is a single
//! word, stored one time fewer than the count. A count of 1 ends the tape and gives the start
//! address, or none if its top bit is set. Blank tape may lie between blocks.
//!
//! A count above 1 begins an error block, which the loader ignores as far as the next rubout. A tape may also end
//! with no start block; the loader then waits for more tape, and the operator starts the program.

use emu_machine::{Address, Image, LoadedTape, Segment, TapeError};

const BLOCK_WORDS: usize = 16;
/// A count, an address and a checksum.
const HEADER_BYTES: usize = 6;
const RUBOUT: u8 = 0o377;
const NO_START: u16 = 0o100000;
const LEADER: [u8; 16] = [0; 16];
/// Repeat blocks let a short tape ask for any amount of work. This is all of memory 64 times.
const MOST_WORDS: usize = 1 << 21;

/// The limits of a loader's length, in bytes. The shortest is longer than a block, so that a damaged first block is
/// not mistaken for a loader.
const SHORTEST_LOADER: usize = 64;
const LONGEST_LOADER: usize = 8192;

/// Punches an image.
pub fn punch(image: &Image) -> Vec<u8> {
    let mut tape = LEADER.to_vec();
    for segment in &image.segments {
        for (index, data) in segment.cells.chunks(BLOCK_WORDS).enumerate() {
            let address = segment.address.plus((index * BLOCK_WORDS) as u16);
            punch_block(&mut tape, (data.len() as u16).wrapping_neg(), address.0, data);
        }
    }
    punch_block(&mut tape, 1, image.start.map_or(NO_START, |start| start.0), &[]);
    tape.extend(LEADER);
    tape
}

fn punch_block(tape: &mut Vec<u8>, count: u16, address: u16, data: &[u16]) {
    let checksum = sum(data).wrapping_add(count).wrapping_add(address).wrapping_neg();
    tape.extend([count, address, checksum].iter().chain(data).flat_map(|word| word.to_le_bytes()));
}

fn sum(words: &[u16]) -> u16 {
    words.iter().fold(0, |sum, &word| sum.wrapping_add(word))
}

/// The words of the block that begins `rest`, whatever their sum.
fn block(rest: &[u8]) -> Result<Vec<u16>, &'static str> {
    let count = i16::from_le_bytes(*rest.first_chunk().ok_or("is cut short")?);
    let data_words = match count {
        1 => 0,
        -16..=-1 => count.unsigned_abs().into(),
        ..-16 => 1,
        _ => return Err("does not begin with a word count"),
    };
    let bytes = rest.get(..HEADER_BYTES + 2 * data_words).ok_or("is cut short")?;
    Ok(bytes.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect())
}

fn past_blanks(tape: &[u8], offset: usize) -> usize {
    offset + tape[offset..].iter().take_while(|&&byte| byte == 0).count()
}

/// Where the first block begins. A self-loading tape has a loader before it, in other forms, and some have a title
/// punched as letters that a person can read.
fn first_block(tape: &[u8]) -> usize {
    let start = past_blanks(tape, 0);
    let after = |offset: usize, is_sound: bool| {
        let words = block(&tape[offset..]).ok().filter(|words| !is_sound || sum(words) == 0)?;
        Some(past_blanks(tape, offset + 2 * words.len()))
    };
    let is_sound_pair = |&offset: &usize| after(offset, true).and_then(|next| after(next, true)).is_some();
    let found = (start..tape.len().min(start + LONGEST_LOADER)).find(is_sound_pair);
    match found.filter(|&found| found >= start + SHORTEST_LOADER && after(start, true).is_none()) {
        // A whole block that leads straight up to it is a damaged one, and no part of a loader.
        Some(found) => {
            let begins_cleanly = |&offset: &usize| tape[offset + 1] == 0o377 && after(offset, false) == Some(found);
            (found - SHORTEST_LOADER..found).find(begins_cleanly).unwrap_or(found)
        }
        None => start,
    }
}

/// The length of the error block that begins `rest`, if one does.
fn error_block(rest: &[u8]) -> Option<usize> {
    let is_error = i16::from_le_bytes(*rest.first_chunk()?) > 1;
    // A sound block with a misread count is damage, though the real loader would drop it.
    let is_misread = || block(&[&[rest[0], RUBOUT], &rest[2..rest.len().min(SHORTEST_LOADER)]].concat());
    let rest = rest.get(HEADER_BYTES..).filter(|_| is_error && !is_misread().is_ok_and(|words| sum(&words) == 0))?;
    Some(HEADER_BYTES + rest.iter().position(|&frame| frame == RUBOUT)? + 1)
}

/// Reads a tape that is in perfect form.
pub fn read(tape: &[u8]) -> Result<Image, TapeError> {
    load(tape)?.flawless()
}

/// Reads a tape as the binary loader does.
pub fn load(tape: &[u8]) -> Result<LoadedTape, TapeError> {
    let (mut image, mut flaws) = (Image::default(), Vec::new());
    let (mut offset, mut number, mut loaded) = (first_block(tape), 0, 0);
    loop {
        number += 1;
        let damaged = |problem| TapeError::Damaged { block: number, offset, problem };
        if offset == tape.len() && image.segments.is_empty() {
            return Err(TapeError::Empty);
        } else if offset == tape.len() {
            flaws.push(damaged("is missing: the tape ends without a start block, so it may have been cut short"));
            return Ok(LoadedTape { image, flaws });
        } else if let Some(length) = error_block(&tape[offset..]) {
            flaws.push(damaged("is an error block, which the loader ignores; it was passed over"));
            offset = past_blanks(tape, offset + length);
            continue;
        }
        let words = block(&tape[offset..]).map_err(damaged)?;
        if sum(&words) != 0 {
            return Err(damaged("has a wrong checksum"));
        } else if words[0] == 1 {
            image.start = (words[1] & NO_START == 0).then_some(Address(words[1]));
            return Ok(LoadedTape { image, flaws });
        }
        let length = usize::from(words[0].wrapping_neg());
        let cells = if length > BLOCK_WORDS { vec![words[3]; length - 1] } else { words[3..].to_vec() };
        loaded += cells.len();
        if usize::from(words[1]) + cells.len() > 1 << 15 {
            return Err(damaged("runs past the last address"));
        } else if loaded > MOST_WORDS {
            return Err(damaged("makes the tape load more than the limit of 2,097,152 words"));
        }
        image.segments.push(Segment { address: Address(words[1]), cells });
        offset = past_blanks(tape, offset + 2 * words.len());
    }
}
