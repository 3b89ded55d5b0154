//! Conditional and repeated assembly: .IFE and its family, .DO, .ENDC, .GOTO and `[NAME]`.
//!
//! A .DO is a conditional block whose .ENDC goes back to the start until the count is used up. So whatever holds for
//! the .ENDC of an .IFN holds for its last .ENDC too, and each repetition takes a macro's arguments afresh.

use super::{Dg, next_field, operator, skip_target};
use crate::assembly::{Expansion, Mark};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::{Dialect, Name};
use crate::module::{LineKind, Value};
use crate::source::Line;
use crate::syntax::Cursor;

/// A .DO block that is being assembled.
pub(super) struct Repeat {
    /// How many blocks are open, counting this one.
    depth: usize,
    start: Option<Mark>,
    /// How many repetitions are to follow the present one.
    left: u16,
}

/// Lines are being passed over, as far as one that begins with a name in square brackets.
pub(super) struct Skip {
    pub(super) target: Name,
    /// How many blocks have begun among those lines and not yet ended. They are forgotten at the target.
    depth: usize,
}

/// What a line does to the nesting of blocks.
enum Edge {
    Opens,
    Closes(Span),
}

fn edge(cursor: &mut Cursor<'_>) -> Option<Edge> {
    let (operator, span) = operator(cursor)?;
    match operator.as_str() {
        ".IFE" | ".IFN" | ".IFG" | ".IFL" | ".DO" => Some(Edge::Opens),
        ".ENDC" => Some(Edge::Closes(span)),
        _ => None,
    }
}

impl Dg<'_> {
    pub(super) fn open_block(&mut self, cursor: &mut Cursor<'_>, test: fn(i16) -> bool) -> Parsed {
        let holds = self.constant(cursor).map(|number| test(number as i16));
        self.assembly.record.value = holds.as_ref().ok().map(|&holds| Value::Absolute(holds.into()));
        self.assembly.record.kind = LineKind::Conditional;
        self.assembly.conditions.open(matches!(holds, Ok(true)), &self.assembly.record.line);
        holds.map(drop)
    }

    pub(super) fn repeat(&mut self, name: Name, cursor: &mut Cursor<'_>) -> Parsed {
        let start = cursor.skip_blanks().at;
        let read = self.listed_constant(cursor);
        let count = match read {
            Ok(count @ 0..0o100000) => count,
            Ok(_) => {
                let message = "this count is negative, so the lines of the .DO are not assembled";
                self.assembly.report(Problem::new('O', cursor.since(start), message).warning());
                0
            }
            Err(_) => 0,
        };
        self.assembly.record.kind = LineKind::Conditional;
        if count > 1 && self.assembly.input.mark().is_none() {
            self.expand_block(name);
        }
        self.assembly.conditions.open(count > 0, &self.assembly.record.line);
        if let Some(left) = count.checked_sub(1) {
            self.repeats.push(Repeat {
                depth: self.assembly.conditions.depth(),
                start: self.assembly.input.mark(),
                left,
            });
        }
        read.map(drop)
    }

    /// Makes an expansion of the block's lines and its .ENDC, because a file's own lines are read only once.
    fn expand_block(&mut self, name: Name) {
        let mut depth = 1;
        let found = self.assembly.read_body(".ENDC", |line| {
            let mut cursor = Cursor::new(line, Dialect::Dg);
            skip_target(&mut cursor);
            match edge(&mut cursor) {
                Some(Edge::Opens) => depth += 1,
                Some(Edge::Closes(_)) => depth -= 1,
                None => {}
            }
            depth == 0
        });
        self.assembly.record.kind = LineKind::Definition;
        if let Some((mut lines, last)) = found {
            lines.push(Line { begins_page: false, ..last });
            self.assembly.expand(name, Expansion::repeat(lines.into(), 1));
        }
    }

    /// The .ENDC of a block that is being assembled. If it has a name, the lines up to `[NAME]` are the "else" branch.
    pub(super) fn close_block(&mut self, span: Span, cursor: &mut Cursor<'_>) {
        next_field(cursor);
        let target = cursor.name();
        let depth = self.assembly.conditions.depth();
        if let Some(repeat) = self.repeats.last_mut().filter(|repeat| repeat.depth == depth && repeat.left > 0) {
            if repeat.start.as_ref().is_some_and(|start| self.assembly.input.rewind(start)) {
                repeat.left -= 1;
                self.assembly.record.kind = LineKind::Conditional;
                return;
            }
            let message = "this .ENDC is not in the same macro as its .DO, so the lines cannot be repeated";
            self.assembly.report(Problem::new('O', span.clone(), message));
        }
        self.leave_block(span);
        self.skip = target.map(|(target, _)| Skip { target, depth: 0 });
    }

    fn leave_block(&mut self, span: Span) {
        let depth = self.assembly.conditions.depth();
        self.repeats.pop_if(|repeat| repeat.depth == depth);
        self.assembly.close_condition(span);
    }

    /// A .END may stand in a .DO block that is assembled only once. The block's .ENDC is then never reached.
    pub(super) fn leave_finished_repeats(&mut self) {
        let conditions = &mut self.assembly.conditions;
        while self.repeats.pop_if(|repeat| repeat.depth == conditions.depth() && repeat.left == 0).is_some() {
            conditions.close();
        }
    }

    pub(super) fn go_to(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        next_field(cursor);
        cursor.expect_name().map(|(target, _)| self.skip = Some(Skip { target, depth: 0 }))
    }

    /// A line that is not assembled still begins or ends a block. So a .GOTO may leave a block, and a .DO that is
    /// left is not repeated.
    pub(super) fn skipped_statement(&mut self, cursor: &mut Cursor<'_>) {
        self.assembly.record.kind = LineKind::Conditional;
        match (edge(cursor), &mut self.skip) {
            (Some(Edge::Opens), Some(skip)) => skip.depth += 1,
            (Some(Edge::Opens), None) => self.assembly.conditions.open(false, &self.assembly.record.line),
            (Some(Edge::Closes(_)), Some(skip)) if skip.depth > 0 => skip.depth -= 1,
            (Some(Edge::Closes(span)), _) if self.assembly.conditions.depth() > 0 => self.leave_block(span),
            _ => {}
        }
    }
}
