//! Memory, by its 18-bit bus addresses.

pub(crate) const BUS_ADDRESSES: u32 = 1 << 18;
/// Enough for a word at any address, so that an index needs no check.
const BYTES: usize = BUS_ADDRESSES as usize + 1;

#[derive(Clone)]
pub(crate) struct Memory {
    bytes: Box<[u8; BYTES]>,
    /// The first address with no memory.
    pub(crate) top: u32,
}

impl Memory {
    pub(crate) fn new(kwords: u16) -> Memory {
        let bytes = vec![0; BYTES].try_into().unwrap_or_else(|_| unreachable!("it has that many bytes"));
        Memory { bytes, top: u32::from(kwords) * 2048 }
    }

    /// The word that holds an address, if it is fitted.
    pub(crate) fn word(&self, address: u32) -> Option<u16> {
        (address < self.top).then(|| self.load(address & !1, false))
    }

    /// Reads a byte, or a word at an even address, that is known to be below `top`.
    #[inline(always)]
    pub(crate) fn load(&self, address: u32, is_byte: bool) -> u16 {
        let at = (address % BUS_ADDRESSES) as usize;
        match is_byte {
            true => self.bytes[at].into(),
            false => u16::from_le_bytes([self.bytes[at], self.bytes[at + 1]]),
        }
    }

    /// Writes one there.
    #[inline(always)]
    pub(crate) fn store(&mut self, address: u32, is_byte: bool, value: u16) {
        let at = (address % BUS_ADDRESSES) as usize;
        match is_byte {
            true => self.bytes[at] = value as u8,
            false => self.bytes[at..at + 2].copy_from_slice(&value.to_le_bytes()),
        }
    }
}
