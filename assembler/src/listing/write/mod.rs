//! Writing a listing in the layout of the maker's assembler.
//!
//! Where the lines of an expansion are not shown, its words go under the call, so that a listing
//! always accounts for the whole program.

mod dg;
mod macro11;

use super::Statement;
use crate::language::{Dialect, Name};
use crate::module::{CrossReference, LineKind, ListOptions, Module, NameClass};

const LINES_PER_PAGE: usize = 60;
/// Where MACRO-11's source column begins.
pub(super) const MACRO11_SOURCE_COLUMN: usize = 40;
/// Where the Nova's source column begins.
pub(super) const DG_SOURCE_COLUMN: usize = 16;

/// The listing of a module, with its symbol table and cross-reference.
pub fn write(module: &Module) -> String {
    match module.dialect {
        Dialect::Macro11 => macro11::write(module),
        Dialect::Dg => dg::write(module),
    }
}

/// A statement that is to be printed.
struct ListedStatement {
    statement: Statement,
    /// Its number among the lines of the module's own files, or that of the line that called it.
    sequence: u32,
    kind: LineKind,
    list_options: ListOptions,
    begins_page: bool,
}

/// The statements that the source has not asked to hide. One in error is always shown.
fn listed_statements(module: &Module) -> Vec<ListedStatement> {
    let (mut all, mut sequence, mut begins_page) = (Vec::<ListedStatement>::new(), 0, false);
    for record in &module.records {
        let (statement, line, list_options) = (module.statement(record), &record.line, record.list_options);
        sequence += u32::from(line.call.is_none());
        let mut needs = record.kind.needs();
        if line.call.is_some() && !line.is_included() {
            needs |= if list_options.contains(ListOptions::MEB) && !statement.cells.is_empty() {
                ListOptions::MEB
            } else {
                ListOptions::ME
            };
        }
        needs.set(ListOptions::NO_ADDRESS, statement.place.is_none());
        begins_page |= line.begins_page;
        if list_options.contains(needs) || !statement.letters.is_empty() {
            let begins_page = std::mem::take(&mut begins_page);
            all.push(ListedStatement { statement, sequence, kind: record.kind, list_options, begins_page });
        } else if let Some(caller) = all.last_mut().filter(|last| last.sequence == sequence) {
            caller.statement.add_expansion(statement);
        } else if let Some(body_end) =
            all.last_mut().filter(|last| last.kind == LineKind::Definition && line.call.is_some())
        {
            body_end.statement.add_expansion(statement);
        }
        begins_page |= record.kind == LineKind::Eject;
    }
    all
}

/// Each name of a class, in order, with the places where it is used.
fn references_by_name(module: &Module, class: NameClass) -> Vec<(Name, Vec<CrossReference>)> {
    let mut references: Vec<CrossReference> =
        module.cross_references.iter().copied().filter(|reference| reference.class == class).collect();
    references.sort_unstable();
    references.dedup();
    references.chunk_by(|one, next| one.name == next.name).map(|same| (same[0].name, same.to_vec())).collect()
}

/// `entries` in rows, the first after `heading` and the rest under it.
fn with_hanging_indent(heading: &str, entries: &[String], to_a_row: usize) -> Vec<String> {
    let rows = entries.chunks(to_a_row).map(<[String]>::concat).chain(entries.is_empty().then(String::new));
    let row = |(index, row)| format!("{:width$}{row}", if index == 0 { heading } else { "" }, width = heading.len());
    rows.enumerate().map(row).collect()
}

fn lines_in_error(statements: &[ListedStatement]) -> usize {
    statements.iter().filter(|listed| !listed.statement.letters.is_empty()).count()
}

/// Rows, broken into pages.
#[derive(Default)]
struct Pages {
    /// Each page's subtitle and rows.
    pages: Vec<(String, Vec<String>)>,
    subtitle: String,
    is_closed: bool,
}

impl Pages {
    fn turn(&mut self) {
        self.is_closed = true;
    }

    /// The page and line, from 1, of the next row.
    fn next(&self) -> (usize, usize) {
        match self.pages.last() {
            Some((_, rows)) if !self.is_closed && rows.len() < LINES_PER_PAGE => (self.pages.len(), rows.len() + 1),
            _ => (self.pages.len() + 1, 1),
        }
    }

    fn add(&mut self, row: &str) {
        let (page, _) = self.next();
        if page > self.pages.len() {
            self.pages.push((self.subtitle.clone(), Vec::new()));
        }
        self.is_closed = false;
        self.pages[page - 1].1.push(row.trim_end().into());
    }

    /// `header` is given a page's number and subtitle.
    fn print(&self, header: impl Fn(usize, &str) -> String) -> String {
        let page = |(number, (subtitle, rows)): (_, &(String, Vec<String>))| {
            format!("{}\n{}\n", header(number, subtitle), rows.join("\n"))
        };
        (1..).zip(&self.pages).map(page).collect::<Vec<_>>().join("\x0c")
    }
}
