//! MACRO-11 listings: error letters, line number, address, up to three words, source.

use super::cross;
use super::{
    Entry, Listing, Printed, Row, is_end, is_include, is_page_separator, is_symbol_table, split_at_column, tokens,
};
use crate::language::Dialect;
use crate::listing::write::MACRO11_SOURCE_COLUMN;

/// Going back from the first line with a word, this many lines that are not rows end the listing.
const MAX_GAP: usize = 3;

#[derive(Clone, Copy)]
struct Columns {
    address: usize,
    source: usize,
}

/// A word (five to seven characters, nearly all digits) or a byte (three digits), and its mark.
fn printed(token: &str, line: usize) -> Option<Printed> {
    let digits = token.strip_suffix(['\'', 'G', 'C']).unwrap_or(token);
    let count = digits.bytes().filter(u8::is_ascii_digit).count();
    let is_word = (5..=7).contains(&digits.len()) && count + 2 >= digits.len() && count >= 4;
    let is_number =
        (is_word || digits.len() == 3 && count == 3) && digits.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_number.then(|| Printed::octal(digits, token[digits.len()..].chars().next().unwrap_or(' '), line))
}

fn line_number(token: &str) -> Option<u32> {
    token.parse().ok().filter(|_| token.len() <= 5 && !token.starts_with(['0', '+']))
}

fn is_page_header(line: &str) -> bool {
    let has = |word: &str| line.split_whitespace().any(|token| token.eq_ignore_ascii_case(word));
    let is_row = line.split_whitespace().next().is_some_and(|first| line_number(first).is_some());
    has("MACRO") && has("PAGE") && !is_row && !line.contains(';')
}

/// The columns, if nearly every address stands in the same one.
fn columns(lines: &[(usize, String)]) -> Option<Columns> {
    let address_column = |text: &String| {
        let mut first_two = tokens(text).take(2);
        line_number(first_two.next()?.2)?;
        first_two.next().filter(|found| found.2.len() == 6 && printed(found.2, 0).is_some()).map(|found| found.0)
    };
    let rows: Vec<(usize, &String)> =
        lines.iter().filter_map(|(_, text)| Some((address_column(text)?, text))).collect();
    // An assignment has its value one column further on, in place of an address.
    let count = |address: usize| {
        rows.iter().filter(|row| row.0 == address || (address + 7..=address + 9).contains(&row.0)).count()
    };
    let address = [8, 9].into_iter().find(|&address| {
        let is_right_aligned = rows.iter().filter(|row| row.1.starts_with(' ')).count() * 2 > rows.len();
        rows.iter().any(|row| row.0 == address) && count(address) * 10 >= rows.len() * 9 && is_right_aligned
    })?;
    // A listing for a terminal has fewer words to a line, and so its source further left.
    let fits = |&source: &usize| {
        let intrudes =
            |text: &str| tokens(split_at_column(text, source).0).skip(1).any(|found| printed(found.2, 0).is_none());
        rows.iter().filter(|row| intrudes(row.1)).count() * 10 <= rows.len()
    };
    Some(Columns {
        address,
        source: [MACRO11_SOURCE_COLUMN, 32, 24].into_iter().find(fits).unwrap_or(MACRO11_SOURCE_COLUMN),
    })
}

fn row_in_columns(line: usize, text: &str, columns: Columns) -> Option<Row> {
    let (left, source) = split_at_column(text, columns.source);
    let (margin, _) = split_at_column(left, columns.address);
    let number = margin.trim().trim_start_matches(|letter: char| letter.is_ascii_uppercase() || letter == '*').trim();
    // A number ends where its column does, unlike the digits in a name of the symbol table.
    let is_aligned = margin.trim_end().len() + 1 == columns.address || margin.contains('\t') && margin.starts_with(' ');
    let mut row = Row {
        line,
        number: line_number(number).filter(|_| is_aligned),
        source: source.trim_end().into(),
        ..Row::default()
    };
    for (column, _, token) in tokens(left).filter(|found| found.0 >= columns.address) {
        // On a numbered line, whatever stands in these columns was printed as a number.
        let found = printed(token, line).or_else(|| row.number.map(|_| Printed::octal(token, ' ', line)))?;
        if column < columns.address + 4 { row.address = Some(found) } else { row.words.push(found) }
    }
    // Older versions put the depth of a macro's expansion in place of the number.
    (row.number.is_some() || number.is_empty() || number.starts_with('(')).then_some(row)
}

fn row_without_columns(line: usize, text: &str) -> Row {
    let mut rest = tokens(text).peekable();
    let number = rest.next_if(|found| line_number(found.2).is_some()).and_then(|found| line_number(found.2));
    let mut numbers: Vec<(usize, Printed)> = Vec::new();
    while let Some(found) = rest.peek().and_then(|found| Some((found.1, printed(found.2, line)?))) {
        // After the address come words or bytes, but not both; a number of the other kind is source.
        let is_byte = |each: &Printed| each.digits.len() == 3;
        let fits = match numbers.as_slice() {
            [] => !is_byte(&found.1),
            [_] => true,
            [_, first, ..] => numbers.len() < 4 && is_byte(&first.1) == is_byte(&found.1),
        };
        if !fits {
            break;
        }
        numbers.push(found);
        rest.next();
    }
    let mut source = rest.next().map_or(text.len(), |found| found.1);
    // A statement that is only a number looks like a second copy of its word.
    if let [_, (_, word), (at, last)] = numbers.as_slice()
        && word.value() == last.value()
        && number.is_some()
        && text[source..].chars().next().is_none_or(|first| first == ';')
    {
        source = *at;
        numbers.pop();
    }
    let mut numbers = numbers.into_iter().map(|found| found.1);
    Row { line, number, address: numbers.next(), words: numbers.collect(), source: text[source..].trim().into() }
}

pub(super) fn find(lines: &[(usize, String)]) -> Vec<Listing> {
    let columns = columns(lines);
    // The cross assembler prints no page headers, and its addresses stand one column further on than DEC's.
    let is_cross =
        columns.is_some_and(|columns| columns.address == 9) && !lines.iter().any(|line| is_page_header(&line.1));
    let mut rows: Vec<Option<Row>> = lines
        .iter()
        .map(|(line, text)| match columns {
            _ if is_page_separator(text) || is_page_header(text) => None,
            Some(columns) => row_in_columns(*line, text, columns),
            None => Some(row_without_columns(*line, text)),
        })
        .collect();
    if columns.is_some() && !is_cross {
        number_included_rows(&mut rows);
    }
    let has_address = |row: &Row| row.address.as_ref().is_some_and(|address| address.digits.len() >= 6);
    let is_numbered = rows.iter().flatten().any(|row| row.number.is_some() && has_address(row));
    let is_row = |row: &&Row| row.number.is_some() || row.address.is_some() || !row.words.is_empty() || !is_numbered;
    let is_certain = |row: &Row| {
        has_address(row)
            && if is_numbered { row.number.is_some() } else { !row.words.is_empty() && !row.source.is_empty() }
    };

    let (mut listings, mut from) = (Vec::new(), 0);
    while let Some(certain) = (from..rows.len()).find(|&index| rows[index].as_ref().is_some_and(is_certain)) {
        let (mut start, mut gap) = (certain, 0);
        for index in (from..certain).rev() {
            if rows[index].as_ref().filter(is_row).is_some() {
                (start, gap) = (index, 0);
            } else if !is_page_separator(&lines[index].1) {
                gap += 1;
            }
            if gap > MAX_GAP {
                break;
            }
        }
        let (mut taken, mut is_over) = (start, false);
        let following = (start..rows.len()).map_while(|index| {
            let row = rows[index].as_ref().filter(is_row);
            let is_last = !is_cross && row.is_some_and(|row| is_end(Dialect::Macro11, &row.source))
                || lines.get(index + 1).is_some_and(|next| is_symbol_table(&next.1));
            let was_over = std::mem::replace(&mut is_over, is_last && index >= certain);
            taken = if was_over { taken } else { index + 1 };
            (!was_over).then(|| row.cloned())
        });
        let rows = if is_cross { cross::read(following.flatten()) } else { following.flatten().collect() };
        from = taken;
        listings.push(Listing { rows, has_columns: columns.is_some() });
    }
    listings
}

/// DEC's assembler prints no number on the first line of an included file, and `emu` prints none on any. Such a line is
/// a statement all the same, so it is given the number of its `.INCLUDE`.
fn number_included_rows(rows: &mut [Option<Row>]) {
    let mut include = None;
    for row in rows.iter_mut().flatten() {
        match row.number {
            Some(_) => include = row.number.filter(|_| is_include(&row.source)),
            None if !row.source.is_empty() => row.number = include,
            None => {}
        }
    }
}

/// A row with no number of its own holds further words, or a line of a macro's expansion.
pub(super) fn continues(entry: &Entry, row: &Row, is_numbered: bool) -> bool {
    let only_words = row.source.is_empty() && !row.words.is_empty();
    if is_numbered { row.number.is_none() || only_words && row.number == entry.first().number } else { only_words }
}
