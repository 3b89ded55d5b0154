//! Encoding a value in its word or byte, once the addresses are known.

use crate::diagnostic::{Parsed, Problem};

/// The index bits of a Nova instruction that is relative to its own address.
const RELATIVE: u16 = 0o400;

/// How a value becomes the contents of memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Word,
    Byte,
    /// The distance to the value from the end of this word (PDP-11 modes 67 and 77).
    PcRelative,
    /// A Nova memory reference instruction. It gets page-zero or relative addressing, whichever reaches the value.
    MemoryReference(u16),
    /// A Nova instruction with an index register, to be completed with a signed byte.
    Displacement(u16),
    /// The words of `.LIMIT`: where the program begins, and the first address after it.
    LowLimit,
    HighLimit,
}

impl Encoding {
    /// What goes in memory at `address`. A problem comes back without its span.
    pub(crate) fn encode(self, address: u16, value: u16) -> Parsed<u16> {
        let signed_byte = |number: u16| i8::try_from(number as i16).ok().map(|_| number & 0o377);
        match self {
            Encoding::Word | Encoding::LowLimit | Encoding::HighLimit => Ok(value),
            Encoding::PcRelative => Ok(value.wrapping_sub(address).wrapping_sub(2)),
            Encoding::Byte if matches!(value >> 8, 0 | 0o377) => Ok(value & 0o377),
            Encoding::Byte => Err(Problem::new('A', 0..0, format!("{value:o} (octal) does not fit in a byte"))),
            Encoding::Displacement(word) => signed_byte(value).map(|byte| word | byte).ok_or_else(|| {
                Problem::new(
                    'O',
                    0..0,
                    "a displacement (the offset from an index register) must be from -200 to 177 (octal)",
                )
            }),
            Encoding::MemoryReference(word) if value < 0o400 => Ok(word | value),
            Encoding::MemoryReference(word) => {
                signed_byte(value.wrapping_sub(address)).map(|byte| word | RELATIVE | byte).ok_or_else(|| {
                    let distance = i32::from(value) - i32::from(address);
                    let excess = (distance - distance.clamp(-128, 127)).abs();
                    Problem::new('A', 0..0, format!("this address is out of reach by {excess} (decimal) words")).help(
                        "store the address in a word nearby or on page zero (octal 0 to 377), \
                            and use that word with `@` (indirect addressing)",
                    )
                })
            }
        }
    }
}
