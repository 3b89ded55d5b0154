//! Absolute-loader tapes (`.lda`).
//!
//! A block is the bytes 1 and 0, a count that includes the six bytes of header, an address, the
//! data, and a byte that brings the sum to zero. A block with no data ends the tape and gives the
//! start address; an odd one means that there is none. Blank tape may lie between blocks.

use emu_machine::{Address, Image, Segment, TapeError};

const HEADER: usize = 6;
const BLOCK_DATA: usize = 256;
const LEADER: [u8; 16] = [0; 16];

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

/// Reads a tape.
pub fn read(tape: &[u8]) -> Result<Image, TapeError> {
    let (mut image, mut offset, mut block) = (Image::default(), 0, 0);
    loop {
        block += 1;
        offset += tape[offset..].iter().take_while(|&&byte| byte == 0).count();
        let damaged = |problem| TapeError::Damaged { block, offset, problem };
        let (count, address) = match tape[offset..] {
            [] if block == 1 => return Err(TapeError::Empty),
            [] => return Err(damaged("is missing: the tape ends without a start block, which must be its last block")),
            [1, 0, a, b, c, d, ..] => (usize::from(u16::from_le_bytes([a, b])), u16::from_le_bytes([c, d])),
            [1] | [1, 0, ..] => return Err(damaged("is cut short")),
            _ => return Err(damaged("does not begin with the bytes 1 and 0")),
        };
        let bytes = tape.get(offset..=offset + count).ok_or(damaged("is cut short"))?;
        let data =
            bytes.get(HEADER..count).ok_or(damaged("has a byte count below 6, which is the length of its header"))?;
        if sum(bytes) != 0 {
            return Err(damaged("has a wrong checksum"));
        } else if usize::from(address) + data.len() > 1 << 16 {
            return Err(damaged("runs past the last address"));
        } else if data.is_empty() {
            image.start = (address & 1 == 0).then_some(Address(address));
            return Ok(image);
        }
        image.segments.push(Segment { address: Address(address), cells: data.iter().map(|&b| b.into()).collect() });
        offset += bytes.len();
    }
}
