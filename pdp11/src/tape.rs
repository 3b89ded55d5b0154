//! Absolute-loader tapes (`.lda`).
//!
//! A block is the bytes 1 and 0, a count that includes the six bytes of header, an address, the
//! data, and a byte that brings the sum to zero. A block with no data ends the tape and gives the
//! start address; an odd one means that there is none. Blank tape may lie between blocks.
//!
//! DEC's absolute loader (DEC-11-L2PC) finds a block by reading frames until one is 1, so it passes over any other
//! frames too. [`load`] does the same.

use emu_machine::{Address, Image, LoadedTape, Segment, TapeError};

const HEADER: usize = 6;
const BLOCK_DATA: usize = 256;
const LEADER: [u8; 16] = [0; 16];
/// With stray frames in more places than this, a tape is taken to be damaged.
const MOST_FLAWS: usize = 1000;

/// Punches an image.
pub fn punch(image: &Image) -> Vec<u8> {
    let mut tape = LEADER.to_vec();
    for segment in &image.segments {
        for (index, data) in segment.cells.chunks(BLOCK_DATA).enumerate() {
            punch_block(&mut tape, segment.address.plus((index * BLOCK_DATA) as u16), data);
        }
    }
    punch_block(&mut tape, image.start.unwrap_or(Address(1)), &[]);
    tape.extend(LEADER);
    tape
}

fn punch_block(tape: &mut Vec<u8>, address: Address, data: &[u16]) {
    let start = tape.len();
    tape.extend([1, (HEADER + data.len()) as u16, address.0].into_iter().flat_map(u16::to_le_bytes));
    tape.extend(data.iter().map(|&cell| cell as u8));
    tape.push(sum(&tape[start..]).wrapping_neg());
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

/// Reads a tape that is in perfect form.
pub fn read(tape: &[u8]) -> Result<Image, TapeError> {
    load(tape)?.flawless()
}

/// Whether these frames would be a sound block if the first were 1. The real loader would lose such a block.
fn is_block_but_for_first(frames: &[u8]) -> bool {
    let [first, 0, low, high, ..] = *frames else { return false };
    let count = usize::from(u16::from_le_bytes([low, high]));
    count >= HEADER && frames.get(..=count).is_some_and(|block| sum(block) == first.wrapping_sub(1))
}

/// Reads a tape as the absolute loader does.
pub fn load(tape: &[u8]) -> Result<LoadedTape, TapeError> {
    const NO_HEADER: &str = "does not begin with the bytes 1 and 0";
    let (mut loaded, mut offset, mut block) = (LoadedTape::default(), 0, 0);
    loop {
        block += 1;
        let gap = tape[offset..].iter().take_while(|&&byte| byte != 1).count();
        if let Some(stray) = (offset..offset + gap).find(|&at| tape[at] != 0) {
            let problem = |offset, problem| TapeError::Damaged { block, offset, problem };
            if loaded.flaws.len() == MOST_FLAWS {
                return Err(problem(stray, NO_HEADER));
            }
            // If the first frame was lost altogether, the first stray one is part of the count.
            let lost = (stray.saturating_sub(3).max(offset)..=stray).find(|&at| is_block_but_for_first(&tape[at..]));
            if lost.is_some() || !tape[offset + gap..].starts_with(&[1, 0]) {
                return Err(problem(lost.unwrap_or(stray), NO_HEADER));
            }
            loaded.flaws.push(problem(stray, "has frames before it that are not blank; they were passed over"));
        }
        offset += gap;
        let damaged = |problem| TapeError::Damaged { block, offset, problem };
        let (count, address) = match tape[offset..] {
            [] if block == 1 => return Err(TapeError::Empty),
            [] => return Err(damaged("is missing: the tape ends without a start block, which must be its last block")),
            [1, 0, a, b, c, d, ..] => (usize::from(u16::from_le_bytes([a, b])), u16::from_le_bytes([c, d])),
            [1] | [1, 0, ..] => return Err(damaged("is cut short")),
            _ => return Err(damaged(NO_HEADER)),
        };
        let bytes = tape.get(offset..=offset + count).ok_or(damaged("is cut short"))?;
        let data =
            bytes.get(HEADER..count).ok_or(damaged("has a byte count below 6, which is the length of its header"))?;
        if sum(bytes) != 0 {
            return Err(damaged("has a wrong checksum"));
        } else if usize::from(address) + data.len() > 1 << 16 {
            return Err(damaged("runs past the last address"));
        } else if data.is_empty() {
            loaded.image.start = (address & 1 == 0).then_some(Address(address));
            return Ok(loaded);
        }
        let cells = data.iter().map(|&byte| byte.into()).collect();
        loaded.image.segments.push(Segment { address: Address(address), cells });
        offset += bytes.len();
    }
}
