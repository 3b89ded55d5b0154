//! Data General listings: line number or error letters, address, one word, source.

use super::{
    Entry, Listing, Printed, Radix, Row, advance, is_end, is_page_separator, is_symbol_table, split_at_column,
};
use crate::language::Dialect;
use crate::listing::source_fields::SourceFields;
use crate::listing::write::DG_SOURCE_COLUMN;
use crate::source::MAX_LINE_LENGTH;

/// The relocation marks, and what a scanner makes of the commonest.
const MARKS: [char; 6] = ['\'', '"', '-', '=', '$', '*'];
const ADDRESS_COLUMN: usize = 3;
const WORD_COLUMN: usize = 9;

/// Takes from the front of `text` a number with one of these many digits, and any mark after it.
fn take(text: &mut &str, lengths: std::ops::RangeInclusive<usize>, line: usize) -> Option<Printed> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let mark = rest.chars().next().filter(|mark| MARKS.contains(mark));
    if !lengths.contains(&digits.len()) || mark.is_none() && rest.starts_with(|next: char| !next.is_whitespace()) {
        return None;
    }
    *text = &rest[usize::from(mark.is_some())..];
    Some(Printed::octal(digits, mark.unwrap_or(' '), line))
}

fn row_without_columns(line: usize, text: &str) -> Row {
    let mut rest = text.trim();
    let mut address = take(&mut rest, 5..=5, line);
    rest = rest.trim_start();
    let mut word = take(&mut rest, if address.is_some() { 5..=7 } else { 6..=7 }, line);
    if word.is_none() && rest.is_empty() {
        (address, word, rest) = (None, None, text); // A statement that is only a number.
    }
    Row { line, number: None, address, words: word.into_iter().collect(), source: rest.trim().into() }
}

fn row_in_columns(line: usize, text: &str) -> Option<Row> {
    let (left, source) = split_at_column(text, DG_SOURCE_COLUMN);
    let mut spaced = String::new();
    for character in left.chars() {
        let column = spaced.chars().count();
        spaced.extend(std::iter::repeat_n(
            if character == '\t' { ' ' } else { character },
            advance(column, character) - column,
        ));
    }
    let (left, word) = split_at_column(&spaced, WORD_COLUMN);
    let (margin, address) = split_at_column(left, ADDRESS_COLUMN);
    let field = |text: &str| {
        let digits = text.trim().trim_end_matches(MARKS);
        let mark = text.trim()[digits.len()..].chars().next().unwrap_or(' ');
        Some(Printed::octal(digits, mark, line)).filter(|_| !digits.is_empty())
    };
    let (address, word) = (field(address), field(word));
    let is_number = |each: &Printed| {
        let digits = each.digits.bytes().filter(|byte| matches!(byte, b'0'..=b'9' | b'A'..=b'F')).count();
        let is_whole = digits == each.digits.len();
        is_whole && digits >= Radix::Hexadecimal.word_digits()
            || each.digits.len() >= 5 && each.digits.bytes().filter(u8::is_ascii_digit).count() + 2 >= each.digits.len()
    };
    let is_margin = margin.trim().len() == 2 && margin.trim().parse::<u8>().is_ok()
        || margin.bytes().all(|byte| byte == b' ' || byte.is_ascii_uppercase());
    (is_margin && address.iter().chain(&word).all(is_number)).then(|| Row {
        line,
        number: None,
        address,
        words: word.into_iter().collect(),
        source: source.trim_end().into(),
    })
}

/// The page number and the title.
fn is_page_header(line: &str) -> bool {
    let mut parts = line.split_whitespace();
    let is_page_number = |part: &str| part.len() == 4 && part.starts_with('0') && part.parse::<u16>().is_ok();
    // A hexadecimal word has four digits too.
    let is_in_margin = super::tokens(line).next().is_some_and(|first| first.0 != DG_SOURCE_COLUMN - 5);
    is_in_margin
        && parts.next().is_some_and(is_page_number)
        && parts.next().is_some_and(|title| !title.starts_with(';'))
}

fn is_certain(row: &Row) -> bool {
    row.address.as_ref().is_some_and(|address| address.digits.len() == 5)
        && row.words.first().is_some_and(|word| word.digits.len() == word.radix.word_digits())
}

/// Gives each number its radix, which shows in how many digits a word has. The `.RDXO` that sets it may be hidden,
/// but one short word alone is only damage.
fn set_radixes(rows: &mut [Option<Row>]) {
    let shown = |row: &Row| row.words.first().map(|word| Radix::of_word(word.digits.len()));
    let mut all = rows.iter().flatten().filter_map(shown).collect::<Vec<_>>().into_iter().peekable();
    let mut radix = Radix::Octal;
    for row in rows.iter_mut().flatten() {
        if let Some(Some(this)) = shown(row).and_then(|_| all.next())
            && (all.peek() == Some(&Some(this))
                || SourceFields::of(Dialect::Dg, &row.source).operator.eq_ignore_ascii_case(".RDXO"))
        {
            radix = this;
        }
        row.address.iter_mut().chain(&mut row.words).for_each(|number| number.radix = radix);
    }
}

pub(super) fn find(lines: &[(usize, String)]) -> Vec<Listing> {
    let read = |in_columns: bool| -> Vec<Option<Row>> {
        let row = |(line, text): &(usize, String)| match in_columns {
            _ if is_page_separator(text) || is_page_header(text) => None,
            true => row_in_columns(*line, text),
            false => Some(row_without_columns(*line, text)),
        };
        lines.iter().map(row).collect()
    };
    let count = |rows: &[Option<Row>]| rows.iter().flatten().filter(|row| is_certain(row)).count();
    let (mut in_columns, without_columns) = (read(true), read(false));
    set_radixes(&mut in_columns);
    let has_columns = count(&in_columns) >= count(&without_columns);
    let rows = if has_columns { in_columns } else { without_columns };

    // Before the first word of a scan, only the look of a line tells a statement from the prose above it.
    let belongs = |index: usize| match &rows[index] {
        Some(row) => {
            has_columns || !row.words.is_empty() || row.source.starts_with([';', '.']) || row.source.contains('=')
        }
        None => is_page_separator(&lines[index].1) || is_page_header(&lines[index].1),
    };
    let (mut listings, mut from) = (Vec::new(), 0);
    while let Some(certain) = (from..rows.len()).find(|&index| rows[index].as_ref().is_some_and(is_certain)) {
        let start = (from..certain).rev().take_while(|&index| belongs(index)).last().unwrap_or(certain);
        let is_last = |&index: &usize| {
            rows[index].as_ref().is_some_and(|row| is_end(Dialect::Dg, &row.source))
                || lines.get(index + 1).is_some_and(|next| is_symbol_table(&next.1))
        };
        from = (certain..rows.len()).find(is_last).map_or(rows.len(), |last| last + 1);
        listings.push(Listing { rows: rows[start..from].iter().flatten().cloned().collect(), has_columns });
    }
    listings
}

/// Whether `row` continues `entry`. Such a row usually has a word and no source. But text may be printed two
/// characters to a row, beside the word that they make, and is then joined up again.
pub(super) fn continues(entry: &mut Entry, row: &Row) -> bool {
    let has_word = !row.words.is_empty();
    if !has_word || entry.source.len() > MAX_LINE_LENGTH || !SourceFields::of(Dialect::Dg, &entry.source).has_open_text
    {
        return has_word && row.source.is_empty();
    }
    entry.source += &row.source;
    if SourceFields::of(Dialect::Dg, &entry.source).has_open_text {
        // Blanks at the end of a line are not kept, but the word still shows them.
        let blanks =
            row.words[0].value().unwrap_or(0).to_be_bytes().into_iter().filter(|byte| byte & 0o177 == b' ').count();
        entry.source += &" ".repeat(blanks.min(2_usize.saturating_sub(row.source.len())));
    }
    true
}
