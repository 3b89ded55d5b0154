//! Reading the statements and procedures of PL/I. Nothing is an error: what is not understood is kept as `Other`.

use super::effects::Effects;
use super::tokens::{Run, Token, bracketed, list, outside_brackets, split};
use super::values::{Declaration, declarations};
use rustc_hash::FxHashMap;
use std::sync::OnceLock;

/// Statements that are nested deeper than this are not looked into.
const DEEPEST: usize = 60;
/// The procedure that the reductions were compiled to.
const REDUCTIONS: &str = "SEMANTIC_ANALYSIS";

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Assign {
        target: String,
        value: Run,
    },
    If {
        test: Run,
        then: Box<Statement>,
        otherwise: Option<Box<Statement>>,
    },
    Group(Vec<Statement>),
    Call {
        name: String,
        arguments: Vec<Run>,
    },
    /// The assignment to `Pthis_token` that LEX(n) stands for (section 7.2).
    Lex(isize),
    Return,
    Other,
}

#[derive(Clone, Debug)]
pub(super) struct Statement {
    pub(super) kind: Kind,
    pub(super) run: Run,
    /// Worked out when the statement is first passed over.
    pub(super) effects: OnceLock<Effects>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Procedure {
    pub(super) parameters: Vec<String>,
    pub(super) locals: Vec<Declaration>,
    /// `None` if it has procedures or entries inside it, or is one of those.
    pub(super) body: Option<Vec<Statement>>,
    pub(super) run: Run,
    pub(super) effects: OnceLock<Effects>,
}

/// All the PL/I of a reduction source.
#[derive(Clone, Debug, Default)]
pub(super) struct Program {
    pub(super) tokens: Vec<Token>,
    pub(super) globals: Vec<Declaration>,
    pub(super) procedures: FxHashMap<String, Procedure>,
    /// What the main procedure does before it calls the reductions, and after.
    pub(super) main: [Vec<Statement>; 2],
}

/// What has been found in one procedure, or outside them all.
#[derive(Default)]
struct Scope {
    name: String,
    declarations: Vec<Declaration>,
    procedures: Vec<(String, Procedure)>,
    entries: Vec<String>,
    /// The statements of the main procedure, if that is in this scope.
    main: Vec<Statement>,
}

impl Program {
    /// Reads a text that begins on `line`, keeps what it declares, and gives its statements.
    pub(super) fn add(&mut self, text: &str, line: usize) -> Vec<Statement> {
        let rest = split(text, line, &mut self.tokens);
        let mut reader = Reader { tokens: &self.tokens, rest, scope: Scope::default(), depth: 0 };
        let mut statements = Vec::new();
        while !reader.rest.is_empty() {
            statements.push(reader.statement());
        }
        let Scope { declarations, procedures, main, .. } = reader.scope;
        self.globals.extend(declarations);
        self.procedures.extend(procedures);
        statements.extend(main);
        statements
    }

    /// The same, for text that is outside the reductions.
    pub(super) fn add_main(&mut self, text: &str, line: usize) {
        let mut before = self.add(text, line);
        let at = before.iter().position(|statement| calls_reductions(&self.tokens[statement.run.clone()]));
        self.main[1].extend(before.split_off(at.unwrap_or(before.len())));
        self.main[0].extend(before);
    }
}

fn calls_reductions(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| token.is(REDUCTIONS))
}

struct Reader<'a> {
    tokens: &'a [Token],
    /// The last of these is a `;`.
    rest: Run,
    scope: Scope,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn ahead(&self) -> &'a [Token] {
        &self.tokens[self.rest.clone()]
    }

    /// Takes the tokens as far as the next `;`, which is dropped.
    fn clause(&mut self) -> Run {
        let start = self.rest.start;
        let end = self.rest.find(|&at| self.tokens[at].is(";"));
        start..end.unwrap_or(start)
    }

    fn labels(&mut self) -> Vec<String> {
        let mut labels = Vec::new();
        while let Some(name) = self.ahead().first().and_then(Token::name) {
            let subscript = bracketed(self.tokens, self.rest.start + 1..self.rest.end.min(self.rest.start + 5));
            let colon = subscript.map_or(self.rest.start + 1, |inside| inside.end + 1);
            if !self.tokens[colon..self.rest.end].first().is_some_and(|token| token.is(":")) {
                break;
            }
            labels.push(name.into());
            self.rest.start = colon + 1;
        }
        labels
    }

    /// The statements as far as an `end`. One that names the procedure ends everything that is open in it.
    fn block(&mut self, is_procedure: bool) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !self.rest.is_empty() {
            let start = self.rest.start;
            self.labels();
            match self.ahead() {
                [end, name, ..] if end.is("end") && name.is(&self.scope.name) && !is_procedure => break,
                [end, next, ..] if end.is("end") && !next.is("=") => {
                    self.clause();
                    break;
                }
                _ => {
                    self.rest.start = start;
                    statements.push(self.statement());
                }
            }
        }
        statements
    }

    fn statement(&mut self) -> Statement {
        let start = self.rest.start;
        self.depth += 1;
        let kind = self.kind();
        self.depth -= 1;
        // A declaration or a procedure does nothing where it stands.
        let is_idle = matches!(&kind, Kind::Group(inside) if inside.is_empty());
        Statement { kind, run: start..if is_idle { start } else { self.rest.start }, effects: OnceLock::new() }
    }

    fn kind(&mut self) -> Kind {
        let (labels, tokens, start) = (self.labels(), self.tokens, self.rest.start);
        let may_nest = self.depth < DEEPEST;
        let in_clause = self.rest.clone().take_while(|&at| !tokens[at].is(";"));
        if may_nest
            && self.ahead().first().is_some_and(|first| first.is("if"))
            && let Some(then) = in_clause.into_iter().find(|&at| tokens[at].is("then"))
        {
            self.rest.start = then + 1;
            let (test, then) = (start + 1..then, Box::new(self.statement()));
            let has_else = self.ahead().first().is_some_and(|next| next.is("else"));
            self.rest.start += usize::from(has_else);
            return Kind::If { test, then, otherwise: has_else.then(|| Box::new(self.statement())) };
        }
        let clause = self.clause();
        let after = |count: usize| start + count..clause.end;
        let nothing = Kind::Group(Vec::new());
        match &tokens[clause.clone()] {
            [] => nothing,
            [first, ..] if first.is("%") => nothing,
            [target, equals, ..]
                if equals.is("=")
                    && !target.is_one_of(&["Ptoken", "Pthis_token", "token_value", "MERROR_SEVERITY"]) =>
            {
                Kind::Assign { target: target.text.clone(), value: after(2) }
            }
            [first, ..] if first.is_one_of(&["dcl", "declare"]) => {
                self.scope.declarations.extend(declarations(tokens, after(1)));
                nothing
            }
            [first, ..] if first.is_one_of(&["proc", "procedure"]) && may_nest => {
                self.procedure(labels, after(1));
                nothing
            }
            [first, ..] if first.is("entry") => {
                self.scope.entries.extend(labels);
                nothing
            }
            [first] if first.is("do") && may_nest => Kind::Group(self.block(false)),
            [first, .., last] | [first @ last] if (first.is("do") || last.is("begin")) && may_nest => {
                self.block(false);
                Kind::Other
            }
            [first] if first.is("return") => Kind::Return,
            [first, name, rest @ ..] if first.is("call") => match bracketed(tokens, after(2)) {
                None if rest.is_empty() => Kind::Call { name: name.text.clone(), arguments: Vec::new() },
                Some(inside) if inside.end + 1 == clause.end => {
                    Kind::Call { name: name.text.clone(), arguments: list(tokens, inside) }
                }
                _ => Kind::Other,
            },
            _ => lex_count(tokens, clause).map_or(Kind::Other, Kind::Lex),
        }
    }

    fn procedure(&mut self, names: Vec<String>, heading: Run) {
        let name = names.last().cloned().unwrap_or_default();
        let outer = std::mem::replace(&mut self.scope, Scope { name, ..Scope::default() });
        let body = self.block(true);
        let inner = std::mem::replace(&mut self.scope, outer);
        if self.depth == 1 && calls_reductions(&self.tokens[heading.end..self.rest.start]) {
            self.scope.declarations.extend(inner.declarations);
            self.scope.procedures.extend(inner.procedures);
            self.scope.main.extend(body);
            return;
        }
        let parameters = bracketed(self.tokens, heading.clone()).map(|inside| list(self.tokens, inside));
        let run = heading.end..self.rest.start;
        let hidden = || Procedure { run: run.clone(), ..Procedure::default() };
        let is_plain = inner.procedures.is_empty() && inner.entries.is_empty();
        let procedure = Procedure {
            parameters: parameters.iter().flatten().map(|each| self.tokens[each.start].text.clone()).collect(),
            locals: inner.declarations,
            body: is_plain.then_some(body),
            ..hidden()
        };
        self.scope.procedures.extend(inner.entries.into_iter().map(|name| (name, hidden())));
        self.scope.procedures.extend(names.into_iter().map(|name| (name, procedure.clone())));
    }
}

/// n, if the tokens are `Ptoken, Pthis_token = Pthis_token -> token.Pnext`, with n links all in one direction.
fn lex_count(tokens: &[Token], clause: Run) -> Option<isize> {
    let equals = outside_brackets(tokens, clause.clone()).find(|&at| tokens[at].is("="))?;
    let joined = |run: Run| tokens[run].iter().map(|token| &*token.text).collect::<String>();
    let (targets, value) = (joined(clause.start..equals), joined(equals + 1..clause.end));
    let links = value.strip_prefix("Pthis_token")?;
    let count = |link: &str| Some(links.matches(link).count()).filter(|count| count * link.len() == links.len());
    let count = count("->token.Pnext").map(|count| count as isize).or(count("->token.Plast").map(|n| -(n as isize)));
    count.filter(|_| ["Ptoken,Pthis_token", "Pthis_token,Ptoken"].contains(&&*targets))
}
