//! Programs in the a.out format of Unix, which the GNU tools for the PDP-11 also write.
//!
//! The header is eight words: a magic number; the sizes of the text (the code), the data, the bss (memory that
//! begins as zeros) and the symbol table; the entry point; an unused word; and a flag that is zero if relocation
//! words are present. The text and data follow, then a relocation word for each of their words, then the symbols.

use emu_machine::{Address, Image, Segment, Symbol};

const HEADER: usize = 16;
/// The data follow the text directly.
const PLAIN: u16 = 0o407;
/// The text is read-only, so the data begin on a page of their own.
const PURE: u16 = 0o410;
const PAGE: usize = 0o20000;
const IO_PAGE: usize = 0o160000;

// A symbol's type.
const KIND: u8 = 0o37;
const UNDEFINED: u8 = 0;
const ABSOLUTE: u8 = 1;
const TEXT: u8 = 2;
const BSS: u8 = 4;
const EXTERNAL: u8 = 0o40;

/// Why an a.out file cannot be run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AOutError {
    /// It needs more than the emulated machines have.
    #[error("this a.out file has the magic number {0:o}, for {1}; only 407 and 410 can be loaded")]
    Magic(u16, &'static str),
    /// It is shorter than its header says.
    #[error("this a.out file is cut short: it should have at least {0} bytes")]
    Short(usize),
    /// It is much longer than its header says.
    #[error("it begins as an a.out file, but {0} bytes follow the program; if it is a disk image, use `boot`")]
    Long(usize),
    /// It has references that only a linker can fill.
    #[error("this a.out file uses symbols that it does not define; link it first, with `ld`")]
    Unlinked,
    /// It reaches the device registers.
    #[error("this a.out file needs memory up to address {0:o}, but memory ends at 160000")]
    TooLarge(usize),
    /// It does not begin at an instruction.
    #[error("the entry point of this a.out file, {0}, is not an even address in its code")]
    Entry(Address),
    /// It makes system calls, and does not serve them itself.
    #[error(
        "this a.out file is a program for Unix (it makes a system call at {0}), so it cannot run on a bare machine; \
         boot a Unix disk and run it there"
    )]
    NeedsUnix(Address),
}

/// A program from an a.out file.
#[derive(Clone, Debug)]
pub struct AOut {
    /// Its text, data and bss.
    pub image: Image,
    /// Its symbols, with their names as they are in the file.
    pub symbols: Vec<Symbol>,
    /// Where the text was put, if that is a guess. The format has no place for this address, and Unix always uses 0.
    /// But a program for a bare machine is often linked higher, to be clear of the vectors.
    pub guessed_origin: Option<Address>,
    /// Where it seems to make a system call, which it may also serve.
    pub system_call: Option<Address>,
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]))
}

/// Reads a file. Gives `None` if it does not begin with a magic number of the format.
pub fn read(file: &[u8]) -> Option<Result<AOut, AOutError>> {
    let magic = words(file).next()?;
    Some(match magic {
        PLAIN | PURE => read_program(file),
        0o405 => Err(AOutError::Magic(magic, "an overlay, or a program for the first edition of Unix")),
        0o411 => Err(AOutError::Magic(magic, "separate instruction and data spaces")),
        0o430 | 0o431 => Err(AOutError::Magic(magic, "overlays that Unix must manage")),
        _ => return None,
    })
}

fn read_program(file: &[u8]) -> Result<AOut, AOutError> {
    let header: Vec<usize> = words(file).take(HEADER / 2).map(usize::from).collect();
    let [magic, text_size, data_size, bss_size, table_size, entry, _, is_stripped] = header[..] else {
        return Err(AOutError::Short(HEADER));
    };
    let size = text_size + data_size;
    let (program, rest) = file[HEADER..].split_at_checked(size).ok_or(AOutError::Short(HEADER + size))?;
    // Simple tools leave the flag at zero, and write nothing more.
    let relocation_size = if is_stripped == 0 && rest.len() > table_size { size } else { 0 };
    let short = AOutError::Short(HEADER + size + relocation_size + table_size);
    let (relocation, rest) = rest.split_at_checked(relocation_size).ok_or(short)?;
    let (table, strings) = rest.split_at_checked(table_size).ok_or(short)?;
    if table.is_empty() && strings.len() >= 1024 {
        return Err(AOutError::Long(strings.len()));
    } else if words(relocation).any(|word| word & 0o16 == 0o10) {
        return Err(AOutError::Unlinked);
    }

    let entries = symbol_table(table, strings);
    let in_text = || entries.iter().filter(|entry| entry.0 == TEXT).map(|entry| usize::from(entry.1.value));
    let fits_at_zero = entry < text_size.max(1) && in_text().all(|address| address <= text_size);
    let origin = if fits_at_zero { 0 } else { in_text().fold(entry, usize::min) & !1 };
    let text_end = origin + text_size;
    let data_start = if magic == usize::from(PURE) { text_end.next_multiple_of(PAGE) } else { text_end };
    let end = data_start + data_size + bss_size;
    if end > IO_PAGE {
        return Err(AOutError::TooLarge(end));
    } else if entry % 2 != 0 || entry >= text_end {
        return Err(AOutError::Entry(Address(entry as u16)));
    }

    let (text, data) = program.split_at(text_size);
    let text_words: Vec<(u16, u16)> = (origin as u16..IO_PAGE as u16).step_by(2).zip(words(text)).collect();
    let system_call = system_call(&text_words);
    if let Some(at) = system_call.filter(|_| !may_serve_traps(&text_words)) {
        return Err(AOutError::NeedsUnix(at));
    }
    let segment = |address: usize, bytes: &[u8]| Segment {
        address: Address(address as u16),
        cells: bytes.iter().map(|&byte| byte.into()).collect(),
    };
    let mut segments = vec![segment(origin, text), segment(data_start, &[data, &vec![0; bss_size]].concat())];
    segments.retain(|segment| !segment.cells.is_empty());
    // A label at 0 shows that the text is there.
    let is_certain = fits_at_zero && (entry == 0 || in_text().any(|address| address == 0));
    Ok(AOut {
        image: Image { segments, start: Some(Address(entry as u16)), ..Image::default() },
        symbols: entries.into_iter().map(|entry| entry.1).collect(),
        guessed_origin: (!is_certain).then_some(Address(origin as u16)),
        system_call,
    })
}

/// Each defined symbol, with its kind. In Unix up to the seventh edition an entry is a name of eight bytes, a type and
/// a value. 2.11BSD and GNU have the place of the name in a table of strings instead, which begins with its own size.
fn symbol_table(table: &[u8], strings: &[u8]) -> Vec<(u8, Symbol)> {
    const LONGEST_NAME: usize = 64;
    let long = |bytes: &[u8]| words(bytes).take(2).fold(0, |high, low| high << 16 | usize::from(low));
    let has_strings = strings.len() >= 4 && (4..=strings.len()).contains(&long(strings));
    let entry = |entry: &[u8]| {
        let (name, rest) = entry.split_at(entry.len() - 4);
        let name = if has_strings { strings.get(long(name)..)? } else { name };
        let name = name.iter().take(LONGEST_NAME).take_while(|&&byte| byte != 0).map(|&byte| char::from(byte));
        let (kind, is_global, value) = (rest[0] & KIND, rest[0] & EXTERNAL != 0, words(rest).nth(1)?);
        let symbol = Symbol { name: name.collect(), value, is_label: kind != ABSOLUTE, is_global };
        (kind != UNDEFINED && kind <= BSS).then_some((kind, symbol))
    };
    table.chunks_exact(if has_strings { 8 } else { 12 }).filter_map(entry).collect()
}

/// The first `sys exit` or `sys write`. These are TRAP instructions, and hardly any Unix program has neither.
fn system_call(text: &[(u16, u16)]) -> Option<Address> {
    text.iter().find(|(_, word)| matches!(word, 0o104401 | 0o104404)).map(|found| Address(found.0))
}

/// Whether the code holds something like a vector for TRAP, or refers to that vector's address.
fn may_serve_traps(text: &[(u16, u16)]) -> bool {
    const VECTOR: u16 = 0o34;
    let at = |wanted| text.iter().find(|(address, _)| *address == wanted).map(|found| found.1);
    let has_vector = at(VECTOR).is_some_and(|handler| handler > VECTOR && at(handler).is_some())
        && at(VECTOR + 2).is_some_and(|status| status < 0o400);
    let moves_there = |words: &[(u16, u16)]| {
        let (instruction, operands) = (words[0].1, &words[1..]);
        instruction >> 12 == 1
            && operands.iter().any(|&(address, word)| word == VECTOR || word.wrapping_add(address + 2) == VECTOR)
    };
    has_vector || text.windows(3).any(moves_there)
}
