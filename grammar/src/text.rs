//! Text for people: tables in columns, and counts.

/// Rows of cells, with each column as wide as its widest and each line indented.
pub(crate) fn columns(rows: impl IntoIterator<Item = Vec<String>>, gap: usize) -> String {
    let rows: Vec<Vec<String>> = rows.into_iter().collect();
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in &rows {
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.chars().count().max(*width));
    }
    let mut text = String::new();
    for row in &rows {
        text += "  ";
        let mut padding = 0;
        for (cell, width) in row.iter().zip(&widths) {
            text.extend(std::iter::repeat_n(' ', padding));
            text += cell;
            padding = width + gap - cell.chars().count();
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}

/// A row: some leading cells, and then the rest.
pub(crate) fn row<T: ToString>(heads: &[&str], cells: impl IntoIterator<Item = T>) -> Vec<String> {
    heads.iter().map(|&head| head.into()).chain(cells.into_iter().map(|cell| cell.to_string())).collect()
}

/// "1 state", or "2 states".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
