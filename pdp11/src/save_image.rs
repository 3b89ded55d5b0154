//! RT-11's programs, called save images (`.sav`).
//!
//! The file is memory from address 0, in blocks of 512 bytes. Its first block also tells RT-11
//! where to start, where the stack goes, the address of the last word, and which blocks to load.

use emu_machine::{Address, Image};
use std::ops::Range;

const BLOCK: usize = 512;
const START: usize = 0o40;
const STACK: usize = 0o42;
const LAST_WORD: usize = 0o50;
/// A bit for each block, the first in the top bit.
const LOADED: Range<usize> = 0o360..0o400;

/// The file for a program whose first free address is `end`.
pub fn write(image: &Image, end: u32, stack: Address) -> Vec<u8> {
    let end = (end as usize).clamp(BLOCK, 1 << 16);
    let mut file = vec![0; end.next_multiple_of(BLOCK)];
    let put = |file: &mut [u8], at: usize, word: u16| file[at..at + 2].copy_from_slice(&word.to_le_bytes());
    // A program may fill these two for itself.
    put(&mut file, START, image.start.map_or(1, |start| start.0));
    put(&mut file, STACK, stack.0);
    let mut loaded = 1_u128 << 127;
    for (address, cell) in image.cells().map(|(address, cell)| (usize::from(address.0), cell)) {
        file.get_mut(address).into_iter().for_each(|byte| *byte = cell as u8);
        loaded |= 1 << (127 - address / BLOCK);
    }
    put(&mut file, LAST_WORD, (end - 2) as u16);
    file[LOADED].copy_from_slice(&loaded.to_be_bytes());
    file
}

/// The program in a file, or what is wrong with it.
pub fn read(file: &[u8]) -> Result<Image, String> {
    if file.is_empty() || !file.len().is_multiple_of(BLOCK) {
        return Err(format!("a .sav file is whole blocks of 512 bytes, and this has {} bytes", file.len()));
    }
    let word = |at: usize| u16::from_le_bytes([file[at], file[at + 1]]);
    let end = usize::from(word(LAST_WORD) | 1) + 1;
    if end > file.len() {
        return Err(format!("the program goes up to address {:o}, but the file ends at {:o}", end - 2, file.len()));
    } else if end < BLOCK {
        return Err("this is not an RT-11 program: the word at address 50 does not give its size".into());
    }
    let mut image = Image { start: (word(START) % 2 == 0).then_some(Address(word(START))), ..Image::default() };
    let is_programs = |&at: &usize| {
        at >= BLOCK || word(at & !1) != 0 && ![START, LAST_WORD].contains(&(at & !1)) && !LOADED.contains(&at)
    };
    (0..end).filter(is_programs).for_each(|at| image.push(Address(at as u16), file[at].into()));
    Ok(image)
}
