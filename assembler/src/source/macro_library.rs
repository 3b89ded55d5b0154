//! The file format of RT-11's macro libraries: source text behind a directory.

/// The text of an RT-11 macro library (`.SML`), if the file is one.
///
/// Its first word is 1001; words 13 to 15 give the size of an entry in its directory, which is
/// eight, the directory's block and the number of entries. An entry is a name, and the block and
/// byte where that macro's text begins.
pub(super) fn library_text(file: &[u8]) -> Option<Vec<u8>> {
    const BLOCK: usize = 512;
    const UNUSED: usize = 0xffff;
    let word = |at: usize| Some(usize::from(u16::from_le_bytes(*file.get(at..)?.first_chunk()?)));
    if word(0)? != 0o1001 || word(26)? != 8 {
        return None;
    }
    let directory = word(28)? * BLOCK;
    let start = |entry: usize| {
        let (block, byte) = (word(directory + entry * 8 + 4)?, word(directory + entry * 8 + 6)?);
        (block != UNUSED).then_some((block & 0x7fff) * BLOCK + byte % BLOCK)
    };
    let text = (0..word(30)?).filter_map(start).min().and_then(|first| file.get(first..)).unwrap_or_default();
    Some(text.iter().map(|byte| byte & 0o177).collect())
}
