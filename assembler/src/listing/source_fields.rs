//! Splitting a line of source into its fields without assembling it, and setting them out in columns.

use crate::language::Dialect;
use crate::syntax::Cursor;

pub(super) struct SourceFields<'a> {
    labels: &'a str,
    /// The first name of the statement, if it has one.
    pub(super) operator: &'a str,
    /// All between the labels and the comment.
    statement: &'a str,
    /// With its semicolon.
    pub(super) comment: &'a str,
    takes_text: bool,
    /// The statement has text with no closing delimiter.
    pub(super) has_open_text: bool,
}

impl<'a> SourceFields<'a> {
    pub(super) fn of(dialect: Dialect, line: &'a str) -> SourceFields<'a> {
        let (mut cursor, mut ahead) = (Cursor::new(line, dialect), Cursor::new(line, dialect));
        while !ahead.skip_blanks().word().is_empty() && !ahead.take_while(|byte| byte == b':').is_empty() {
            cursor = ahead;
        }
        let start = cursor.skip_blanks().at;
        let operator = cursor.word();
        let takes_text = [".TXT", ".TXTE", ".TXTO", ".TXTF", ".ASCII", ".ASCIZ", ".RAD50"]
            .iter()
            .any(|name| operator.eq_ignore_ascii_case(name));
        let mut has_open_text = false;
        while !cursor.at_end() {
            // A semicolon may be quoted, and is then no comment.
            let quoted = match (cursor.next_char(), dialect) {
                (Some(opening), _) if takes_text => {
                    cursor.take_until(&[if opening == '<' && dialect == Dialect::Macro11 { '>' } else { opening }]);
                    has_open_text = cursor.peek().is_none();
                    1
                }
                (Some('\''), Dialect::Macro11) | (Some('"'), Dialect::Dg) => 1,
                (Some('"'), Dialect::Macro11) => 2,
                _ => 0,
            };
            (0..quoted).for_each(|_| _ = cursor.next_char());
        }
        SourceFields {
            labels: line[..start].trim(),
            operator,
            statement: line[start..cursor.at].trim_end(),
            comment: cursor.rest(),
            takes_text,
            has_open_text,
        }
    }

    /// The line with all but its labels made into a comment.
    pub(super) fn commented_out(&self) -> String {
        format!("{}\t;{} {}", self.labels, self.statement, self.comment).trim_end().into()
    }

    /// The line with labels at the margin, and operator, operands and comment at tab stops.
    pub(super) fn formatted(&self) -> String {
        if self.labels.is_empty() && self.statement.is_empty() {
            return self.comment.trim_end().into();
        }
        let after_operator = &self.statement[self.operator.len()..];
        let (letters, operands) = after_operator.split_at(usize::from(after_operator.starts_with(['#', '@'])));
        let mut line = match operands.strip_prefix([' ', '\t']) {
            _ if self.labels.is_empty() && after_operator.trim_start().starts_with('=') && !self.takes_text => {
                self.statement.into()
            }
            Some(operands) => format!("{}\t{}{letters}\t{}", self.labels, self.operator, operands.trim_start()),
            None => format!("{}\t{}", self.labels, self.statement),
        };
        if !self.comment.is_empty() {
            let width = line.split('\t').fold(0, |column, piece| column / 8 * 8 + 8 + piece.len()) - 8;
            line += &"\t".repeat(4_usize.saturating_sub(width / 8).max(1));
            line += self.comment;
        }
        line.trim_end().into()
    }
}
