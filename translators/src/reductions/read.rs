//! Reading reductions and attribute declarations.

use super::{Action, Call, Next, Reduction, Reductions, Spec, error_table, is_name};
use crate::lex::{Conventions, Status, Token, lex_from};
use crate::{Fault, Span};
use emu_grammar::did_you_mean;
use rustc_hash::FxHashMap;

const MOST_REDUCTIONS: usize = 9999;
const LARGEST_COUNT: isize = 9999;
const LONGEST_PHRASE: usize = 255;
const USUAL_DEPTH: usize = 10;
const MOST_FAULTS: usize = 100;
const INCLUDABLE: [&str; 5] = ["LEX", "NEXT_STMT", "ERROR", "DELETE", "DELETE_STMT"];
const PHRASE_BREAKS: &str = "/()<>[]\x08\u{332}";
const BACKSPACE: &str = "\x08";
/// How an underline is typed today.
const LOW_LINE: &str = "\u{332}";

/// Where the reductions are, and what is after and before them.
pub(super) fn divide(text: &str) -> Result<(Span, [Span; 2]), Fault> {
    let Some(open) = text.find("/*++") else {
        let end = error_table::declaration_line(text).unwrap_or(text.len());
        return Ok((0..end, [end..text.len(), 0..0]));
    };
    let length =
        text[open + 4..].find("++*/").ok_or_else(|| Fault::error(open..open + 4, "this `/*++` has no `++*/`"))?;
    Ok((open + 4..open + 4 + length, [open + length + 8..text.len(), 0..open]))
}

/// What is left of a statement.
struct Cursor<'a, 't> {
    text: &'t str,
    rest: &'a [Token<'t>],
    /// The statement's last token.
    end: Span,
}

impl<'a, 't> Cursor<'a, 't> {
    /// The text of a token ahead, unless it is quoted.
    fn peek(&self, ahead: usize) -> Option<&'a str> {
        self.rest.get(ahead).filter(|token| !token.is_quoted).map(|token| &*token.value)
    }

    fn span(&self) -> Span {
        self.rest.first().map_or(self.end.clone(), |token| token.span.clone())
    }

    fn skip(&mut self, count: usize) -> &'a [Token<'t>] {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn eat(&mut self, wanted: &str) -> bool {
        (self.peek(0) == Some(wanted)).then(|| self.skip(1)).is_some()
    }

    fn expected<T>(&self, what: &str) -> Result<T, Fault> {
        Err(Fault::error(self.span(), format!("expected {what}")))
    }

    fn name(&mut self, what: &str) -> Result<(&'a str, Span), Fault> {
        let Some(name) = self.peek(0).filter(|name| is_name(name)) else { return self.expected(what) };
        Ok((name, self.skip(1)[0].span.clone()))
    }

    /// Tokens as they were written, with one blank for any gap.
    fn written(&self, tokens: &[Token<'t>]) -> String {
        let mut text = String::new();
        for (index, token) in tokens.iter().enumerate() {
            text += if index > 0 && tokens[index - 1].span.end < token.span.start { " " } else { "" };
            text.extend(self.text[token.span.clone()].chars().map(|each| if each.is_control() { ' ' } else { each }));
        }
        text
    }

    /// Reads from an opening bracket to its closing one, and gives the parts between `separator`s.
    fn bracketed(&mut self, close: &str, separator: &str) -> Result<Vec<String>, Fault> {
        let (mut parts, mut start, mut depth) = (Vec::new(), 1, 0_usize);
        for index in 1..self.rest.len() {
            match self.peek(index) {
                Some(mark) if depth == 0 && (mark == close || mark == separator) => {
                    parts.extend((start < index).then(|| self.written(&self.rest[start..index])));
                    start = index + 1;
                    if mark == close {
                        self.skip(start);
                        return Ok(parts);
                    }
                }
                Some("(") => depth += 1,
                Some(")") => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        Err(Fault::error(self.span(), format!("this bracket has no `{close}` before the reduction ends")))
    }
}

#[derive(Default)]
struct Reader {
    reductions: Vec<Reduction>,
    functions: FxHashMap<String, usize>,
    labels: FxHashMap<String, usize>,
    /// Each use of a label. Until all the labels are known, a reduction refers to a label by its index in this
    /// list.
    uses: Vec<(String, Span)>,
    depth: Option<usize>,
    is_push_down: bool,
    has_begun: bool,
}

pub(super) fn read(text: &str, block: Span, faults: &mut Vec<Fault>) -> Reductions {
    let conventions = Conventions {
        comments: ["\\\"".into(), "\n".into()],
        statement_delimiter: "\\".into(),
        breaks: format!("{PHRASE_BREAKS},;"),
        ..Conventions::default()
    };
    let (lexed, mut reader) = (lex_from(&text[..block.end], block.start, &conventions), Reader::default());
    for statement in &lexed.statements {
        let tokens = &lexed.tokens[statement.tokens.clone()];
        let last = &tokens[tokens.len() - 1];
        let mut cursor =
            Cursor { text, rest: &tokens[..tokens.len() - usize::from(last.ends_statement)], end: last.span.clone() };
        let read = match last.ends_statement {
            true => reader.statement(&mut cursor),
            false if lexed.status == Status::UnbalancedQuotes => {
                Err(Fault::error(last.span.start..last.span.start + 1, "this quote is not closed"))
            }
            false => Err(Fault::error(last.span.clone(), "the last reduction has no `\\` at its end")),
        };
        faults.extend(read.err());
        if faults.len() >= MOST_FAULTS {
            break;
        }
    }
    if faults.is_empty() && reader.reductions.is_empty() {
        faults.push(Fault::error(
            block.start..block.start,
            "there are no reductions; one is written `BEGIN / syntax / actions / next \\`",
        ));
    }
    reader.finish(faults)
}

impl Reader {
    fn statement(&mut self, cursor: &mut Cursor<'_, '_>) -> Result<(), Fault> {
        let is_reduction = (0..cursor.rest.len()).any(|ahead| cursor.peek(ahead) == Some("/"));
        let is_attribute = matches!(cursor.peek(0), Some("MAX_DEPTH" | "INCLUDE" | "PUSH"));
        if is_attribute && self.has_begun && !is_reduction {
            return Err(Fault::error(cursor.span(), "an attribute must be declared before the reductions"));
        } else if !is_attribute || self.has_begun {
            self.reduction(cursor)?;
        } else if cursor.eat("MAX_DEPTH") {
            let depth = cursor
                .peek(0)
                .and_then(|depth| depth.parse().ok())
                .filter(|depth| (1..=LARGEST_COUNT as usize).contains(depth));
            self.depth =
                Some(depth.map_or_else(|| cursor.expected(&format!("a depth from 1 to {LARGEST_COUNT}")), Ok)?);
            cursor.skip(1);
        } else if cursor.eat("INCLUDE") {
            // On Multics these included PL/I code. Here every action is always available.
            if !INCLUDABLE.iter().any(|name| cursor.eat(name)) {
                return cursor.expected(&format!("one of {}", INCLUDABLE.join(", ")));
            }
        } else if ["PUSH", "DOWN", "LANGUAGE"].iter().all(|word| cursor.eat(word)) {
            self.is_push_down = true;
        } else {
            return cursor.expected("PUSH DOWN LANGUAGE");
        }
        if cursor.rest.is_empty() { Ok(()) } else { cursor.expected("`\\`") }
    }

    fn reduction(&mut self, cursor: &mut Cursor<'_, '_>) -> Result<(), Fault> {
        let (is_first, start) = (!std::mem::replace(&mut self.has_begun, true), cursor.span());
        while cursor.peek(0) != Some("/") {
            let (label, span) =
                cursor.name("`/`, or a label: a letter and up to 31 letters, digits and underscores")?;
            if self.labels.insert(label.into(), self.reductions.len()).is_some() {
                return Err(Fault::error(span, format!("the label `{label}` is already defined")));
            }
        }
        if is_first && !self.labels.contains_key("BEGIN") {
            return Err(Fault::error(start, "the first reduction must have the label BEGIN"));
        } else if self.reductions.len() == MOST_REDUCTIONS {
            return Err(Fault::error(start, format!("there are more than the limit of {MOST_REDUCTIONS} reductions")));
        }
        let slash = &cursor.skip(1)[0];
        let (mut syntax, mut actions) = (Vec::new(), Vec::new());
        while let Some(spec) = self.spec(cursor, &syntax)? {
            syntax.push(spec);
        }
        let span = slash.span.start..cursor.skip(1)[0].span.end;
        while !cursor.eat("/") {
            actions.push(self.action(cursor)?);
        }
        let next = match () {
            () if cursor.rest.is_empty() => Next::Following,
            () if cursor.eat("RETURN") => Next::Return,
            () if cursor.eat("STACK") => Next::Stack,
            () if cursor.eat("STACK_POP") => Next::StackPop,
            () => Next::Label(self.label(cursor.name("a label, RETURN, STACK or STACK_POP")?)),
        };
        self.reductions.push(Reduction { syntax, actions, next, span, line: slash.line });
        Ok(())
    }

    fn label(&mut self, (name, span): (&str, Span)) -> usize {
        self.uses.push((name.into(), span));
        self.uses.len() - 1
    }

    /// `None` at the slash that ends the field.
    fn spec(&mut self, cursor: &mut Cursor<'_, '_>, before: &[Spec]) -> Result<Option<Spec>, Fault> {
        let Some(first) = cursor.rest.first() else {
            return cursor.expected("`/`; a reduction is written `labels / syntax / actions / next \\`");
        };
        let whole = |text: &str| Spec::Absolute { text: text.into(), may_separate: false };
        let (spec, length) = match [0, 1, 2].map(|ahead| cursor.peek(ahead)) {
            [None, ..] => (whole(&first.value), 1),
            [Some(mark), Some(BACKSPACE), Some("_")] | [Some("_"), Some(BACKSPACE), Some(mark)] => (whole(mark), 3),
            [Some(mark), Some(LOW_LINE), _] => (whole(mark), 2),
            [Some("/"), ..] => return Ok(None),
            [Some("<"), Some(name), Some(">")] if cursor.peek(3) != Some(BACKSPACE) => (
                self.function(name)
                    .ok_or_else(|| Fault::error(cursor.rest[1].span.clone(), "this is not a function's name"))?,
                3,
            ),
            _ => {
                // Commas and semicolons separate arguments and statements, but in the memo they do not split a
                // phrase.
                let is_plain =
                    |token: &Token<'_>| !token.is_quoted && !token.value.contains(|each| PHRASE_BREAKS.contains(each));
                let touch = |pair: &&[Token<'_>]| pair[0].span.end == pair[1].span.start && pair.iter().all(is_plain);
                let length = 1 + cursor.rest.windows(2).take_while(touch).count();
                (Spec::Absolute { text: cursor.written(&cursor.rest[..length]), may_separate: true }, length)
            }
        };
        let is_past_end = match self.is_push_down {
            true => before.len() > 1 && before.last() == Some(&Spec::NoToken),
            false => before.last() == Some(&Spec::NoToken),
        };
        if is_past_end {
            return Err(Fault::error(first.span.clone(), "nothing can come after <no-token>"));
        } else if before.len() == LONGEST_PHRASE {
            return Err(Fault::error(
                first.span.clone(),
                format!("this phrase has more than the limit of {LONGEST_PHRASE} tokens"),
            ));
        }
        cursor.skip(length);
        Ok(Some(spec))
    }

    fn function(&mut self, name: &str) -> Option<Spec> {
        let fresh = self.functions.len();
        Some(match name {
            "no-token" => Spec::NoToken,
            "any-token" => Spec::AnyToken,
            "name" => Spec::Name,
            "decimal-integer" => Spec::DecimalInteger,
            "quoted-string" => Spec::QuotedString,
            "BS" => Spec::Backspace,
            _ if is_name(name) => Spec::Function(*self.functions.entry(name.into()).or_insert(fresh)),
            _ => return None,
        })
    }

    fn action(&mut self, cursor: &mut Cursor<'_, '_>) -> Result<Action, Fault> {
        let (from, start) = (cursor.rest, cursor.span());
        let name = match cursor.peek(0) {
            Some("[") => None,
            Some(name) if name.starts_with(char::is_alphabetic) => Some(&*cursor.skip(1)[0].value),
            _ => return cursor.expected("an action, or the `/` before the next reduction's label"),
        };
        let arguments = match (name, cursor.peek(0)) {
            (None, _) => cursor.bracketed("]", ";")?,
            (_, Some("(")) => cursor.bracketed(")", ",")?,
            _ => Vec::new(),
        };
        let tokens = &from[..from.len() - cursor.rest.len()];
        let span = start.start..tokens[tokens.len() - 1].span.end;
        let wrong = |usage: &str| Fault::error(span.clone(), format!("expected {usage}"));
        let count = |text: &String| {
            text.replace(' ', "").parse().ok().filter(|count| (-LARGEST_COUNT..=LARGEST_COUNT).contains(count))
        };
        let counts: Option<Vec<isize>> = arguments.iter().map(count).collect();
        Ok(match (name, counts.as_deref(), &arguments[..]) {
            (Some("LEX"), Some([]), _) => Action::Lex(1),
            (Some("LEX"), Some(&[count]), _) => Action::Lex(count),
            (Some("LEX"), ..) => {
                return Err(wrong(&format!("LEX or LEX(n), with n from -{LARGEST_COUNT} to {LARGEST_COUNT}")));
            }
            (Some("DELETE"), Some([]), _) => Action::Delete(0, 0),
            (Some("DELETE"), Some(&[only]), _) => Action::Delete(only, only),
            (Some("DELETE"), Some(&[one, other]), _) => Action::Delete(one.min(other), one.max(other)),
            (Some("DELETE"), ..) => return Err(wrong("DELETE, DELETE(n) or DELETE(m,n)")),
            (Some("PUSH"), _, [label]) if is_name(label) => Action::Push(self.label((label, tokens[2].span.clone()))),
            (Some("PUSH"), ..) => return Err(wrong("PUSH(label)")),
            (Some("ERROR"), _, [number]) => Action::Error(number.clone()),
            (Some("ERROR"), ..) => return Err(wrong("ERROR(number)")),
            (Some("NEXT_STMT"), _, []) => Action::NextStatement,
            (Some("DELETE_STMT"), _, []) => Action::DeleteStatement,
            (Some("POP"), _, []) => Action::Pop,
            (Some(name @ ("NEXT_STMT" | "DELETE_STMT" | "POP")), ..) => {
                return Err(wrong(&format!("{name} with no arguments")));
            }
            _ => Action::Semantic(Call { name: name.map(String::from), text: cursor.written(tokens), arguments }, span),
        })
    }

    fn finish(mut self, faults: &mut Vec<Fault>) -> Reductions {
        let target = |(name, span): &(String, Span)| {
            self.labels.get(name).copied().unwrap_or_else(|| {
                if faults.len() < MOST_FAULTS {
                    faults.push(Fault::error(
                        span.clone(),
                        format!(
                            "the label `{name}` is undefined{}",
                            did_you_mean(name, self.labels.keys().map(String::as_str))
                        ),
                    ));
                }
                0
            })
        };
        let targets: Vec<usize> = self.uses.iter().map(target).collect();
        for Reduction { actions, next, .. } in &mut self.reductions {
            let pushed = actions
                .iter_mut()
                .filter_map(|action| if let Action::Push(label) = action { Some(label) } else { None });
            pushed
                .chain(if let Next::Label(label) = next { Some(label) } else { None })
                .for_each(|label| *label = targets[*label]);
        }
        let mut functions: Vec<(String, usize)> = self.functions.into_iter().collect();
        functions.sort_by_key(|function| function.1);
        Reductions {
            reductions: self.reductions,
            functions: functions.into_iter().map(|function| function.0).collect(),
            deepest_stack: self.depth.unwrap_or(USUAL_DEPTH),
            is_push_down: self.is_push_down,
            errors: Vec::new(),
        }
    }
}
