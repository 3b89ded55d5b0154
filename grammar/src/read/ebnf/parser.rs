//! The right side of one rule, by recursive descent.

use super::Report;
use super::char_set::CharSet;
use super::lexer::{Hints, Kind, Token};
use super::style::Style;
use super::syntax::{Atom, Expr, Node};
use crate::fault::{Fault, Span};
use crate::read::raw_grammar::LARGEST_SIZE;

const DEEPEST_NESTING: usize = 50;
const BRACKETS: [(&str, &str); 5] = [("(", ")"), ("[", "]"), ("{", "}"), ("(/", "/)"), ("(:", ":)")];
const CLOSERS: [&str; 5] = [")", "]", "}", "/)", ":)"];
const ELLIPSES: [&str; 3] = ["..", "...", "…"];

pub(super) struct Parser<'t, 'a> {
    pub(super) style: &'t Style,
    pub(super) hints: &'t Hints,
    pub(super) report: &'t mut Report,
    /// How many more parts the grammar may have.
    pub(super) room: &'t mut usize,
    pub(super) rest: &'t [Token<'a>],
    pub(super) last: &'t Token<'a>,
    pub(super) depth: usize,
}

/// The character that it stands for, if it is just one.
fn single_character(expr: &Expr) -> Option<char> {
    let mut characters = match expr.as_atom()? {
        Atom::Literal(text) | Atom::Name(text) => text.chars().take(2).collect::<Vec<_>>(),
        Atom::Characters(set) => set.chars().take(2).collect(),
        _ => return None,
    };
    characters.pop().filter(|_| characters.is_empty())
}

fn range(first: &Expr, last: &Expr) -> Result<Expr, Fault> {
    let span = first.span.start..last.span.end;
    let set = match single_character(first).zip(single_character(last)) {
        Some((first, last)) => CharSet::ascending(first, last),
        None => Err("a range needs one character at each end, as in `\"a\" .. \"z\"`".into()),
    };
    set.map(|set| Expr::atom(Atom::Characters(set), span.clone())).map_err(|message| Fault::error(span, message))
}

impl<'t, 'a> Parser<'t, 'a> {
    pub(super) fn right_side(mut self) -> Result<Vec<Expr>, Fault> {
        // A quote or a comment that is not closed is the cause of whatever else is wrong.
        if let Some(fault) = self.rest.iter().find_map(Token::fault) {
            return Err(fault);
        }
        let alternatives = self.alternatives()?;
        match self.rest.first() {
            None => Ok(alternatives),
            Some(next) => Err(Fault::error(
                next.span.clone(),
                format!("this `{}` closes nothing; quote it if it is a terminal", next.text),
            )),
        }
    }

    fn advance(&mut self) -> &'t Token<'a> {
        (self.last, self.rest) = (&self.rest[0], &self.rest[1..]);
        self.last
    }

    fn is_at(&self, marks: &[&str]) -> bool {
        self.rest.first().is_some_and(|next| next.is(marks))
    }

    fn take(&mut self, marks: &[&str]) -> Option<&'t Token<'a>> {
        self.is_at(marks).then(|| self.advance())
    }

    fn bars(&self) -> &'static [&'static str] {
        if self.style.is_standard { &["|", "∣", "/", "!"] } else { &["|", "∣"] }
    }

    fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.is_at(self.bars()) || self.is_at(&CLOSERS)
    }

    fn since(&self, start: usize) -> Span {
        start..self.last.span.end.max(start)
    }

    fn alternatives(&mut self) -> Result<Vec<Expr>, Fault> {
        let mut alternatives = vec![self.sequence()?];
        while let Some(bar) = self.take(self.bars()) {
            if self.rest.first().is_some_and(|next| next.is(&["|"]) && !next.follows_blank) {
                self.report.add(Some(crate::read::doubts::double_bar(bar.span.start..self.rest[0].span.end)));
            }
            // `"A" | "B" | ... | "Z"`
            if self.is_at(&ELLIPSES) && self.rest.get(1).is_some_and(|next| next.is(&["|"])) {
                self.rest = &self.rest[2..];
                let (last, first) = (self.sequence()?, alternatives.len() - 1);
                alternatives[first] = range(&alternatives[first], &last)?;
            } else {
                alternatives.push(self.sequence()?);
            }
        }
        Ok(alternatives)
    }

    fn sequence(&mut self) -> Result<Expr, Fault> {
        let (mut parts, start) =
            (Vec::new(), self.rest.first().filter(|_| !self.is_at_end()).map(|next| next.span.start));
        while !self.is_at_end() {
            parts.push(self.exception()?);
            if self.style.has_commas
                && let Some(comma) = self.take(&[","])
            {
                if self.is_at_end() {
                    self.report.warn(&comma.span, "nothing follows this comma; quote it if it is a terminal");
                } else if !self.style.is_standard {
                    self.report.guess(&comma.span, "a comma without quotes only separates symbols, as in ISO 14977");
                }
            }
        }
        let span = start.map_or(self.last.span.end..self.last.span.end, |start| self.since(start));
        Ok(Expr::joined(Node::Sequence, parts, span))
    }

    fn exception(&mut self) -> Result<Expr, Fault> {
        let start = self.rest[0].span.start;
        let mut expr = self.counted()?;
        let depth = self.depth;
        while self.style.quotes_marks
            && let Some(minus) = self.take(&["-"])
        {
            self.go_deeper(&minus.span)?;
            let other =
                if self.is_at_end() || self.is_at(&[","]) { Expr::empty(minus.span.clone()) } else { self.counted()? };
            let are_quoted = [&expr, &other]
                .iter()
                .all(|each| matches!(each.as_atom(), Some(Atom::Literal(_) | Atom::Characters(_))));
            let ends = single_character(&expr).zip(single_character(&other)).filter(|_| are_quoted);
            expr = match (expr.node, &other.node) {
                // ISO writes one or more as `{a}-`: any number, except none.
                (Node::ZeroOrMore(inner), Node::Sequence(parts)) if parts.is_empty() && !inner.is_optional() => {
                    inner.wrapped(Node::OneOrMore, self.since(start))
                }
                (node, _) if ends.is_some_and(|(first, last)| first < last) => range(&Expr { node, ..expr }, &other)?,
                (node, _) => {
                    Expr { node: Node::Except([Expr { node, ..expr }, other].into()), span: self.since(start) }
                }
            };
        }
        self.depth = depth;
        Ok(expr)
    }

    /// ISO's `3 * x`.
    fn counted(&mut self) -> Result<Expr, Fault> {
        if let [count, star, next, ..] = self.rest
            && self.style.quotes_marks
            && count.text.bytes().all(|byte| byte.is_ascii_digit())
            && star.is(&["*"])
            && next.begins_operand()
        {
            self.rest = &self.rest[2..];
            let (inner, times) = (self.postfixed()?, count.text.parse().unwrap_or(usize::MAX));
            return self.repeated(inner, times, Some(times), self.since(count.span.start));
        }
        self.postfixed()
    }

    fn repeated(&mut self, inner: Expr, least: usize, most: Option<usize>, span: Span) -> Result<Expr, Fault> {
        if most.is_some_and(|most| most < least) {
            return Err(Fault::error(span, "the second number of this count is less than the first"));
        }
        self.spend(inner.descendants().count().saturating_mul(most.unwrap_or(least)), &span)?;
        let mut parts = vec![inner.clone(); least];
        let mut more = most.is_none().then(|| inner.clone().wrapped(Node::ZeroOrMore, span.clone()));
        for _ in least..most.unwrap_or(least) {
            self.go_deeper(&span)?;
            let parts = std::iter::once(inner.clone()).chain(more).collect();
            more = Some(Expr::joined(Node::Sequence, parts, span.clone()).wrapped(Node::Option, span.clone()));
        }
        parts.extend(more);
        Ok(Expr::joined(Node::Sequence, parts, span))
    }

    fn postfixed(&mut self) -> Result<Expr, Fault> {
        let (before, first, depth) = (self.last, &self.rest[0], self.depth);
        let mut expr = self.primary()?;
        if self.is_at(&ELLIPSES)
            && single_character(&expr).is_some()
            && self.rest.get(1).is_some_and(Token::begins_operand)
        {
            self.advance();
            expr = range(&expr, &self.primary()?)?;
        }
        let last = self.last;
        while let Some(next) = self.rest.first().filter(|_| last.ends_operand()) {
            let span = first.span.start..next.span.end;
            expr = match (&next.kind, next.text) {
                (&Kind::Count(least, most), _) => self.repeated(expr, least, most, span)?,
                (Kind::Mark, "?") if self.is_operator(next) => expr.wrapped(Node::Option, span),
                (Kind::Mark, "*") if self.is_operator(next) => expr.wrapped(Node::ZeroOrMore, span),
                (Kind::Mark, "+") if self.is_operator(next) => expr.wrapped(Node::OneOrMore, span),
                _ => break,
            };
            self.go_deeper(&next.span)?;
            self.advance();
        }
        self.depth = depth;
        let is_needless = first.is(&["("]) && self.last.span == last.span && !matches!(expr.node, Node::Choice(_));
        let is_alone = matches!(expr.as_atom(), Some(Atom::Name(_))) && !before.is(&["-", "*"]) && !self.is_at(&["-"]);
        let has_marks = || {
            matches!(expr.node, Node::Option(_))
                || expr.atoms().any(|atom| matches!(atom, Atom::Literal(_)))
                || expr
                    .atoms()
                    .any(|atom| matches!(atom, Atom::Name(name) if name.starts_with('<') || name.chars().count() < 3))
        };
        if is_needless && !self.style.quotes_parentheses && (is_alone || !self.style.quotes_marks && has_marks()) {
            let message = "in EBNF these parentheses only group; write `\"(\"` and `\")\"` if they are terminals, or else leave them out";
            self.report.warn(&self.since(first.span.start), message);
        }
        Ok(expr)
    }

    /// Whether the `?`, `*` or `+` that is next belongs to what is before it. Where terminals have no quotes, it does
    /// so only if no blank comes between.
    fn is_operator(&mut self, mark: &Token<'_>) -> bool {
        let (is_operator, text) = (self.style.quotes_marks || !mark.follows_blank, mark.text);
        let operand = self.rest.get(1).filter(|next| next.begins_operand());
        let looks_infix = operand.is_some_and(|next| next.follows_blank == mark.follows_blank) && self.last.is_name();
        if is_operator && looks_infix {
            let meaning = if text == "?" { "makes optional" } else { "repeats" };
            let cure = format!("write `\"{text}\"` if it is a terminal, or else put a blank only after it");
            self.report.warn(&mark.span, format!("in EBNF this `{text}` {meaning} what is before it; {cure}"));
        } else if !is_operator && operand.is_none() {
            let cure = "quote it, or else take away the blank before it to make it an operator";
            self.report.warn(&mark.span, format!("this `{text}` is read as a terminal; {cure}"));
        }
        is_operator
    }

    fn go_deeper(&mut self, span: &Span) -> Result<(), Fault> {
        self.depth += 1;
        let too_deep =
            || Fault::error(span.clone(), format!("this nests more deeply than the limit of {DEEPEST_NESTING}"));
        (self.depth <= DEEPEST_NESTING).then_some(()).ok_or_else(too_deep)
    }

    fn spend(&mut self, parts: usize, span: &Span) -> Result<(), Fault> {
        let too_large = || {
            Fault::error(span.clone(), format!("the right sides have more than the limit of {LARGEST_SIZE} symbols"))
        };
        *self.room = self.room.checked_sub(parts).ok_or_else(too_large)?;
        Ok(())
    }

    fn primary(&mut self) -> Result<Expr, Fault> {
        let token = self.advance();
        let (text, span) = (token.text, &token.span);
        self.spend(1, span)?;
        let atom = match &token.kind {
            Kind::Word => Atom::Name(self.name(text)),
            Kind::Bracketed => Atom::Name(crate::read::plain_name(text)),
            Kind::Literal(literal) if literal.is_empty() => return Ok(Expr::empty(span.clone())),
            Kind::Literal(literal) => {
                if text.contains('\\') && literal.len() + 2 != text.len() {
                    self.report.guess(span, "a backslash in a literal such as this is read as in C");
                }
                Atom::Literal(literal.clone())
            }
            Kind::Code(code) => Atom::Characters(CharSet::range(*code, *code)),
            Kind::Class { set, is_certain } => {
                if !is_certain && self.style.mixes_brackets {
                    let cure = "put blanks inside the brackets for an option, or write the characters in quotes";
                    self.report.warn(span, format!("`{text}` is read as any one of these characters; {cure}"));
                }
                let is_word = text.len() > 4 && text[1..text.len() - 1].chars().all(char::is_alphabetic);
                if !is_certain && is_word && !self.style.mixes_brackets {
                    self.report
                        .guess(span, format!("`{text}` is read as any one of these letters, and not as an option"));
                }
                Atom::Characters(set.clone())
            }
            Kind::Special => Atom::Prose(text[1..text.len() - 1].into()),
            Kind::Action => Atom::Action(text[1..].into()),
            Kind::Bad(_) | Kind::Count(..) | Kind::Label | Kind::TokenSection => {
                return Err(Fault::error(span.clone(), "this has no place here; quote it if it is a terminal"));
            }
            Kind::Mark => match BRACKETS.into_iter().find(|pair| pair.0 == text) {
                Some((_, close)) => return self.bracketed(token, close),
                None => self.bare_mark(token)?,
            },
        };
        Ok(Expr::atom(atom, self.since(span.start)))
    }

    /// Words make one name if a rule has that name. Where commas separate symbols, they also do if one has no rule.
    fn name(&mut self, first: &str) -> String {
        const MOST_WORDS: usize = 20;
        let more = self.rest.iter().take(MOST_WORDS).take_while(|next| next.kind == Kind::Word).map(|next| next.text);
        let words: Vec<&str> = std::iter::once(first).chain(more).collect();
        let is_defined = |name: &str| self.hints.defined.contains(name);
        let is_one = self.style.has_commas && self.style.is_standard && !words.iter().all(|word| is_defined(word));
        let longest = || (2..=words.len()).rfind(|&count| is_defined(&words[..count].join(" "))).unwrap_or(1);
        let count = if is_one { words.len() } else { longest() };
        (1..count).for_each(|_| _ = self.advance());
        words[..count].join(" ")
    }

    fn bracketed(&mut self, open: &Token<'_>, close: &str) -> Result<Expr, Fault> {
        self.go_deeper(&open.span)?;
        let alternatives = self.alternatives()?;
        self.depth -= 1;
        if self.take(&[close]).is_none() {
            let found = self.rest.first().map(|next| format!(" before `{}`", next.text)).unwrap_or_default();
            let message = format!("this `{}` has no `{close}`{found}; quote it if it is a terminal", open.text);
            return Err(Fault::error(open.span.clone(), message));
        }
        let span = self.since(open.span.start);
        if alternatives.iter().all(|each| each.span.is_empty()) {
            self.report.warn(&span, "these brackets hold nothing; quote them if they are terminals");
        }
        let inner = Expr::joined(Node::Choice, alternatives, span.clone());
        Ok(match close {
            ")" if inner.as_atom().is_some() => inner,
            ")" => Expr { span, ..inner },
            "]" | "/)" => inner.wrapped(Node::Option, span),
            _ => inner.wrapped(Node::ZeroOrMore, span),
        })
    }

    /// Punctuation that has no meaning in the notation where it stands.
    fn bare_mark(&mut self, Token { text, span, .. }: &Token<'_>) -> Result<Atom, Fault> {
        let problem = match *text {
            ";" | "." if self.style.terminator.is_some() => {
                "ends the rule, but what follows is not the name and sign of another"
            }
            "=" | "::=" => "is not where a rule can begin; has the rule before it no end?",
            "?" | "*" | "+" => "has nothing before it to work on",
            _ => "has no meaning here in EBNF",
        };
        if self.style.is_standard || self.style.quotes_words && *text != "," {
            let cure = if problem.ends_with('?') { " Quote" } else { "; quote" };
            return Err(Fault::error(span.clone(), format!("this `{text}` {problem}{cure} it if it is a terminal")));
        } else if self.style.quotes_marks || ELLIPSES[1..].contains(text) {
            self.report.warn(span, format!("this `{text}` is read as a terminal; quote it if it is one"));
        }
        Ok(Atom::Literal((*text).into()))
    }
}
