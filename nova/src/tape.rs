//! Absolute binary tapes (`.ab`).
//!
//! Words are two bytes, low first. A block is a count, an address, a checksum that brings the sum
//! of its words to zero, and data. A count of -1 to -16 is that many words. A lower one is a single
//! word, stored one time fewer than the count. A count of 1 ends the tape and gives the start
//! address, or none if its top bit is set. Blank tape may lie between blocks.

use emu_machine::{Address, Image, Segment, TapeError};

const BLOCK_WORDS: usize = 16;
const NO_START: u16 = 0o100000;
const LEADER: [u8; 16] = [0; 16];
/// Repeat blocks let a short tape ask for any amount of work. This is all of memory 64 times.
const MOST_WORDS: usize = 1 << 21;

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

/// Reads a tape.
pub fn read(tape: &[u8]) -> Result<Image, TapeError> {
    let (mut image, mut offset, mut block, mut loaded) = (Image::default(), 0, 0, 0);
    loop {
        block += 1;
        offset += tape[offset..].iter().take_while(|&&byte| byte == 0).count();
        let damaged = |problem| TapeError::Damaged { block, offset, problem };
        let count = match tape[offset..] {
            [] if block == 1 => return Err(TapeError::Empty),
            [] => return Err(damaged("is missing: the tape ends without a start block")),
            [_] => return Err(damaged("is cut short")),
            [low, high, ..] => i16::from_le_bytes([low, high]),
        };
        let length = usize::from(count.unsigned_abs());
        let data_words = match count {
            1 => 0,
            -16..=-1 => length,
            ..-16 => 1,
            _ => return Err(damaged("does not begin with a word count")),
        };
        let bytes = tape.get(offset..offset + 6 + 2 * data_words).ok_or(damaged("is cut short"))?;
        let words: Vec<u16> = bytes.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect();
        if sum(&words) != 0 {
            return Err(damaged("has a wrong checksum"));
        } else if count == 1 {
            image.start = (words[1] & NO_START == 0).then_some(Address(words[1]));
            return Ok(image);
        }
        let cells = if length > BLOCK_WORDS { vec![words[3]; length - 1] } else { words[3..].to_vec() };
        loaded += cells.len();
        if usize::from(words[1]) + cells.len() > 1 << 15 {
            return Err(damaged("runs past the last address"));
        } else if loaded > MOST_WORDS {
            return Err(damaged("takes the tape past the limit of 2,097,152 words"));
        }
        image.segments.push(Segment { address: Address(words[1]), cells });
        offset += bytes.len();
    }
}
