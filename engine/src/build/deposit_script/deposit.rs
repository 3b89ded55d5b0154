//! The place and the value of SIMH's DEPOSIT command.

use crate::Architecture;
use crate::build::BuildOptions;
use emu_assembler::{Source, link};
use emu_machine::{Address, Register};

/// Where a deposit goes.
pub(super) enum Place {
    Register(Register),
    Switches,
    /// From the first address to the last.
    Memory(u16, u16),
}

pub(super) fn number(text: &str, radix: u32) -> Result<u16, String> {
    let kind = match radix {
        8 => "an octal",
        10 => "a decimal",
        _ => "a hexadecimal",
    };
    u16::from_str_radix(text, radix).map_err(|_| format!("`{text}` is not {kind} number that fits in a word"))
}

/// SIMH's addresses are physical, so on its PDP-11 even 177566 is memory and not a device.
pub(super) fn address(architecture: Architecture, text: &str) -> Result<u16, String> {
    let last = if architecture == Architecture::Pdp11 { 0o157777 } else { 0o77777 };
    let address = u16::from_str_radix(text, 8).ok().filter(|&address| address <= last);
    address.ok_or_else(|| format!("`{text}` is not an octal address of memory, from 0 to {last:o}"))
}

impl Place {
    /// A register, an address, `FIRST-LAST`, `FIRST:LAST` or `FIRST/LENGTH`.
    pub(super) fn of(architecture: Architecture, text: &str) -> Result<Place, String> {
        use Architecture::{Nova, Pdp11};
        let name = text.to_ascii_uppercase();
        let register = match (architecture, name.as_bytes()) {
            (_, b"SR") => return Ok(Place::Switches),
            (_, b"PC") => Register::Pc,
            (Pdp11, b"PSW") | (Nova, b"C") => Register::Status,
            (Pdp11, b"SP" | b"KSP") => Register::General(6),
            (Pdp11, [b'R', digit @ b'0'..=b'5']) | (Nova, [b'A', b'C', digit @ b'0'..=b'3']) => {
                Register::General(digit - b'0')
            }
            (_, [b'0'..=b'9', ..]) => return Place::range(architecture, text),
            _ => {
                let known = if architecture == Pdp11 { "R0 to R5, SP, PSW" } else { "AC0 to AC3, C" };
                return Err(format!("`emu` can deposit in memory and in {known}, PC and SR, but not in `{text}`"));
            }
        };
        Ok(Place::Register(register))
    }

    fn range(architecture: Architecture, text: &str) -> Result<Place, String> {
        let (first, last) = text.split_once(['-', ':', '/']).unwrap_or((text, text));
        let first = address(architecture, first)?;
        let last = match text.contains('/') {
            true => address(architecture, &format!("{:o}", i32::from(first) + i32::from(number(last, 8)?) - 1))?,
            false => address(architecture, last)?,
        };
        if last < first { Err(format!("the range `{text}` is empty")) } else { Ok(Place::Memory(first, last)) }
    }
}

/// The value of a deposit.
pub(super) enum Value<'a> {
    Word(u16),
    Byte(u8),
    Instruction(&'a str),
}

impl<'a> Value<'a> {
    pub(super) fn of(architecture: Architecture, switches: &str, text: &'a str) -> Result<Value<'a>, String> {
        let known = if architecture == Architecture::Pdp11 { "ABCDHMOWX" } else { "ACDHMOX" };
        if let Some(letter) = switches.chars().find(|&letter| !known.contains(letter)) {
            return Err(format!("`emu` does not have the switch -{letter} of this command"));
        }
        let has = |letters: &str| switches.contains(|letter| letters.contains(letter));
        let radix = [("D", 10), ("HX", 16)].into_iter().find(|each| has(each.0)).map_or(8, |each| each.1);
        let one = text.strip_prefix('\'').or(has("A").then_some(text)).map(str::as_bytes);
        let two = text.strip_prefix('"').or(has("C").then_some(text)).map(str::as_bytes);
        let word = match (one, two) {
            (Some(&[byte]), _) if architecture == Architecture::Pdp11 => return Ok(Value::Byte(byte)),
            (Some(&[byte]), _) => byte.into(),
            (_, Some(&[first, second])) => {
                u16::from_le_bytes(architecture.unpack_text(u16::from_le_bytes([first, second])))
            }
            (None, None) => match number(text, radix) {
                Err(_) if text.starts_with(|first: char| first.is_ascii_alphabetic()) && !has("B") => {
                    return Ok(Value::Instruction(text));
                }
                word => word?,
            },
            _ => return Err(format!("`{text}` is not one character after ', or two after \"")),
        };
        match has("B") {
            true => u8::try_from(word).map(Value::Byte).map_err(|_| format!("`{text}` does not fit in a byte")),
            false => Ok(Value::Word(word)),
        }
    }

    /// The cells that it fills from this address on.
    pub(super) fn cells(&self, architecture: Architecture, at: Address) -> Result<Vec<u16>, String> {
        match (self, architecture) {
            (&Value::Byte(byte), _) => Ok(vec![byte.into()]),
            (_, Architecture::Pdp11) if at.0 % 2 == 1 => {
                Err(format!("a word cannot go at the odd address {at}; is this a script for the Nova?"))
            }
            (&Value::Word(word), Architecture::Pdp11) => Ok(word.to_le_bytes().map(u16::from).into()),
            (&Value::Word(word), Architecture::Nova) => Ok(vec![word]),
            (Value::Instruction(text), _) => assemble(architecture, text, at),
        }
    }
}

/// SIMH takes an instruction in the maker's assembly language, without symbols.
fn assemble(architecture: Architecture, text: &str, at: Address) -> Result<Vec<u16>, String> {
    let not_one = || format!("`{text}` is neither a number nor an instruction that `emu` can assemble at {at}");
    if text.contains([':', '=']) {
        return Err(not_one());
    }
    let source = match architecture {
        // SIMH lets several operations on the condition codes share a word.
        Architecture::Pdp11 if text.split_whitespace().all(is_flag_operation) => {
            format!(".ASECT\n.={at}\n.WORD {}\n", text.split_whitespace().collect::<Vec<_>>().join("!"))
        }
        Architecture::Pdp11 => format!(".ASECT\n.={at}\n{text}\n"),
        Architecture::Nova => format!(".LOC {at}\n{text}\n"),
    };
    let module = BuildOptions::bundled(architecture).assemble(&[Source::new("", (source + ".END\n").as_bytes())]);
    let linked = link(architecture.facts().dialect, &[module]).ok().filter(|linked| linked.warnings.is_empty());
    let mut cells: Vec<u16> = linked.ok_or_else(not_one)?.image.cells().map(|(_, cell)| cell).collect();
    // On its Nova, an address that is written with a dot is relative to the instruction even in page zero.
    if let (Architecture::Nova, [word @ ..0o60000]) = (architecture, cells.as_mut_slice())
        && *word & 0o1400 == 0
        && text.contains('.')
        && let Ok(distance) = i8::try_from(i32::from(*word & 0o377) - i32::from(at.0))
    {
        *word = *word & !0o377 | 0o400 | u16::from(distance as u8);
    }
    if cells.is_empty() { Err(not_one()) } else { Ok(cells) }
}

fn is_flag_operation(word: &str) -> bool {
    matches!(word.to_ascii_uppercase().as_bytes(), [b'C', b'L', flag] | [b'S', b'E', flag] if b"CVZN".contains(flag))
}
