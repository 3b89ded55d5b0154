//! Macro libraries whose mistakes belong to their callers.
//!
//! A student who leaves an argument out should be shown the line that lacks it, and not the library's line that
//! noticed. A file asks for that with [`MARK`] in its first line.

use super::Line;
use std::ops::Range;

pub(super) const MARK: &str = "; emu: report errors at the call";

/// The line to blame for `span` of a line that such a library's macro made, and the place in that line: where the
/// same text stands among the arguments, or else the macro's name.
pub(crate) fn blamed_call(line: &Line, span: Range<usize>) -> Option<(&Line, Range<usize>)> {
    let call = line.blames_caller.then(|| line.calls().find(|call| !call.line.blames_caller))??;
    if line.is_included() {
        return None;
    }
    let text = &*call.line.text;
    let name = words(text, call.name.spelling()).find(|name| !text[name.end..].starts_with(':')).unwrap_or(0..0);
    let marked = line.text.get(span).unwrap_or_default().trim_start_matches('+');
    let argument = words(text, marked).find(|argument| argument.start >= name.end);
    Some((&call.line, argument.unwrap_or(name)))
}

/// Where `word` stands in `text`, in either case, and not as part of a longer name.
fn words<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
    let is_in_name = |character: char| character.is_alphanumeric() || ".$?_".contains(character);
    text.char_indices().map(move |(start, _)| start..start + word.len()).filter(move |found| {
        !found.is_empty()
            && text.get(found.clone()).is_some_and(|there| there.eq_ignore_ascii_case(word))
            && !text[..found.start].ends_with(is_in_name)
            && !text[found.end..].starts_with(is_in_name)
    })
}
