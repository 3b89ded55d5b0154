//! Memory, by its 18-bit bus addresses.

/// As many as the bus has addresses for, so that an index needs no check.
const WORDS: usize = 1 << 17;

#[derive(Clone)]
pub(crate) struct Memory {
    words: Box<[[u8; 2]; WORDS]>,
    /// The first address with no memory.
    pub(crate) top: u32,
}

impl Memory {
    pub(crate) fn new(kwords: u16) -> Memory {
        let words = vec![[0; 2]; WORDS].try_into().unwrap_or_else(|_| unreachable!("it has that many words"));
        Memory { words, top: u32::from(kwords) * 2048 }
    }

    /// The word that holds an address, if it is fitted.
    pub(crate) fn word(&self, address: u32) -> Option<u16> {
        (address < self.top).then(|| self.load(address, false))
    }

    /// Reads a byte or a word at an address that is known to be below `top`.
    #[inline(always)]
    pub(crate) fn load(&self, address: u32, is_byte: bool) -> u16 {
        match is_byte {
            true => self.words.as_flattened()[address as usize % (2 * WORDS)].into(),
            false => u16::from_le_bytes(self.words[address as usize / 2 % WORDS]),
        }
    }

    /// Writes one there.
    #[inline(always)]
    pub(crate) fn store(&mut self, address: u32, is_byte: bool, value: u16) {
        match is_byte {
            true => self.words.as_flattened_mut()[address as usize % (2 * WORDS)] = value as u8,
            false => self.words[address as usize / 2 % WORDS] = value.to_le_bytes(),
        }
    }
}
