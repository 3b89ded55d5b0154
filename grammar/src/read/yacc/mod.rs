//! Yacc's grammars, from Unix V6 to Bison and Jison. The code in them is passed over.

mod declarations;
mod lexer;

use super::Form;
use super::raw_grammar::{Kind, Mention, Piece, RawGrammar, Start, is_action_name};
use crate::fault::{Fault, Span};
use crate::grammar::{Grammar, Symbol};
use crate::scanner::Class;
use declarations::Declarations;
use lexer::{Lexer, Token, as_typed};

/// Yacc leaves scanning to another program. Tokens with these names get the class that they suggest.
const CLASSES: [(&str, Class); 6] = [
    ("IDENTIFIER", Class::Identifier),
    ("IDENT", Class::Identifier),
    ("ID", Class::Identifier),
    ("NAME", Class::Identifier),
    ("NUMBER", Class::Number),
    ("NUM", Class::Number),
];
/// The token that the parser supplies when it recovers from an error.
pub(super) const ERROR: &str = "error";
/// Bison's name for the end of the text.
const END: &str = "YYEOF";

type Item<'a> = (Token<'a>, Span);

/// What a yacc file says about its parser.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) expected: Expected,
    pub(crate) lr_type: LrType,
    /// `%no-default-prec`: a production has a precedence only by `%prec`.
    pub(super) needs_prec: bool,
    pub(super) error_token: Option<Symbol>,
}

/// The conflicts that `%expect` and `%expect-rr` declare.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Expected {
    pub(crate) shift_reduce: Option<usize>,
    pub(crate) reduce_reduce: Option<usize>,
}

/// Bison's `%define lr.type`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LrType {
    #[default]
    Lalr,
    Ielr,
    Canonical,
}

impl Grammar {
    /// Yacc's `error`, if a rule uses it. No text scans as this terminal.
    pub fn error_token(&self) -> Option<Symbol> {
        self.yacc.error_token
    }

    /// The terminals that a scanner can give: the pad, and all the others but `error`.
    pub(crate) fn scanned(&self) -> impl Iterator<Item = Symbol> {
        self.symbols().take(self.terminal_count).filter(|&terminal| Some(terminal) != self.error_token())
    }
}

/// Whether a line begins with the mark that comes before a yacc file's rules.
pub(super) fn has_sections(text: &str) -> bool {
    text.lines().any(|line| line.trim_start().starts_with("%%") || line.trim_end() == "\\\\")
}

pub(super) fn read(text: &str) -> Result<RawGrammar, Fault> {
    let (mut lexer, mut declarations) = (Lexer::new(text), Declarations::default());
    let preamble = section(&mut lexer, false)?;
    if preamble.last().is_some_and(|last| last.0 == Token::End) {
        return Err(Fault::error(0..0, "there is no `%%` before the rules"));
    }
    let mut rest = &preamble[..];
    while let [(token, span), after @ ..] = rest {
        rest = match token {
            Token::Directive(directive) => declare(&mut declarations, directive, span, after, false)?,
            Token::Mark(';') | Token::Scanner | Token::Section => after,
            _ => return Err(Fault::error(span.clone(), "expected a declaration, or the `%%` before the rules")),
        };
    }
    // A declaration among the rules holds for those above it too, so all are taken out first.
    let (body, mut rules) = (section(&mut lexer, true)?, Vec::new());
    let mut rest = &body[..];
    while let [item @ (token, span), after @ ..] = rest {
        let is_between_rules = matches!(rules.last(), None | Some((Token::Mark(';'), _)));
        rest = match token {
            Token::Directive(directive) if is_declaration(directive, is_between_rules) => {
                rules.push((Token::Mark(';'), span.clone()));
                declare(&mut declarations, directive, span, after, true)?
            }
            _ => {
                rules.push(item.clone());
                after
            }
        };
    }
    let has_scanner = preamble.iter().any(|item| item.0 == Token::Scanner);
    Reader::new(declarations, &rules, has_scanner).read(&rules)
}

/// The tokens up to the next `%%` or the end, and that too.
fn section<'a>(lexer: &mut Lexer<'a>, has_rules: bool) -> Result<Vec<Item<'a>>, Fault> {
    let mut items = Vec::new();
    while !matches!(items.last(), Some((Token::Section | Token::End, _))) {
        match lexer.next()? {
            (Token::Mark('='), sign) if has_rules => items.push(lexer.old_action(sign)?),
            (Token::Reference, _) => {}
            item => items.push(item),
        }
    }
    Ok(items)
}

/// Inside a rule, `%expect` is about that rule alone.
fn is_declaration(directive: &str, is_between_rules: bool) -> bool {
    match directive {
        "prec" | "empty" | "dprec" | "merge" | "?" => false,
        "expect" | "expect-rr" => is_between_rules,
        _ => true,
    }
}

/// Takes in a declaration, and gives what comes after it.
fn declare<'a, 'b>(
    declarations: &mut Declarations<'a>,
    directive: &str,
    span: &Span,
    after: &'b [Item<'a>],
    is_among_rules: bool,
) -> Result<&'b [Item<'a>], Fault> {
    let ends_it = |&at: &usize| match &after[at..] {
        [(Token::Name(_), _), (Token::Mark(':'), _), ..] => is_among_rules,
        [(Token::Directive(_) | Token::Mark(';') | Token::Scanner | Token::Section | Token::End, _), ..] => true,
        _ => false,
    };
    let (arguments, rest) = after.split_at((0..after.len()).find(ends_it).unwrap_or(after.len()));
    declarations.declare(directive, span.clone(), arguments).map(|()| rest)
}

/// Whether an action without braces could as well be the rest of a rule, after an `=` that lacks its quotes.
fn looks_like_symbols(statement: &str) -> bool {
    let mut outside_quotes = statement.split(['\'', '"']).step_by(2);
    !statement.to_lowercase().starts_with("yy") && !outside_quotes.any(|part| part.contains(['(', '$', '=', '+', '-']))
}

struct Reader<'a> {
    declarations: Declarations<'a>,
    raw: RawGrammar,
    /// Where each action that is code begins.
    code: Vec<Span>,
}

impl<'a> Reader<'a> {
    fn new(mut declarations: Declarations<'a>, rules: &[Item<'a>], has_scanner: bool) -> Self {
        let mut raw = RawGrammar::new(Form::Yacc, Start::First);
        raw.classes = CLASSES.map(|(name, class)| (name.into(), class)).into();
        raw.faults = std::mem::take(&mut declarations.warnings);
        raw.aliases = std::mem::take(&mut declarations.spellings);
        raw.yacc = declarations.settings;
        if let Some((name, span)) = declarations.start.take() {
            raw.start = Start::Named(Mention::new(Kind::Name, name, span));
        }
        declarations.tokens.extend([ERROR, END]);
        declarations.ends.insert(END);
        // Jison takes any name that has no rule for a token of its scanner.
        for (token, _) in rules.iter().filter(|_| has_scanner) {
            declarations.tokens.extend(if let Token::Name(name) = token { Some(*name) } else { None });
        }
        for pair in rules.windows(2) {
            if let [(Token::Name(name), span), (Token::Mark(':'), _)] = pair
                && declarations.tokens.remove(name)
                && !has_scanner
            {
                let message = format!("`{name}` is a token and has a rule, which yacc refuses; the rule is used");
                raw.faults.push(Fault::warning(span.clone(), message));
            }
        }
        Reader { declarations, raw, code: Vec::new() }
    }

    fn mention(&self, (token, span): &Item<'a>) -> Option<Mention> {
        let owner = if let Token::Text(alias) = token { self.declarations.aliases.get(alias) } else { None };
        Some(match *owner.unwrap_or(token) {
            Token::Name(name) if self.declarations.tokens.contains(name) => {
                Mention::new(Kind::Bare, name, span.clone())
            }
            Token::Name(name) => Mention::new(Kind::Name, name, span.clone()),
            Token::Character(text) | Token::Text(text) => Mention::new(Kind::Quoted, &as_typed(text), span.clone()),
            _ => return None,
        })
    }

    fn warn(&mut self, span: &Span, message: impl Into<String>) {
        self.raw.faults.push(Fault::warning(span.clone(), message));
    }

    fn read(mut self, mut rules: &[Item<'a>]) -> Result<RawGrammar, Fault> {
        for (item, precedence) in std::mem::take(&mut self.declarations.precedences) {
            let Some(mention) = self.mention(&item) else { continue };
            if self.raw.precedences.insert(precedence_key(&mention), precedence).is_some() {
                self.warn(&item.1, format!("`{}` already has a precedence; this later one is used", mention.name));
            }
        }
        let (mut is_in_rule, mut is_empty) = (false, false);
        while let [item @ (token, span), after @ ..] = rules {
            rules = after;
            match (token, after) {
                (Token::Section | Token::End, _) => break,
                (Token::Name(name), [(Token::Mark(':'), _), after @ ..]) => {
                    self.raw.begin(Mention::new(Kind::Name, name, span.clone()), span.clone())?;
                    (is_in_rule, is_empty, rules) = (true, false, after);
                }
                (Token::Mark(';'), _) => is_in_rule = false,
                (Token::Mark('|'), _) => {
                    self.raw.again(span.clone())?;
                    (is_in_rule, is_empty) = (true, false);
                }
                _ if !is_in_rule => return Err(Fault::error(span.clone(), "expected a rule: a name and a colon")),
                (Token::Directive(directive), _) => match (&**directive, after) {
                    ("empty", _) => is_empty = true,
                    ("prec", [terminal, after @ ..]) => {
                        self.precedence_of(terminal)?;
                        rules = after;
                    }
                    ("?", [(Token::Code(_), _), ..]) => {}
                    (_, [(Token::Number(_) | Token::Tag, _), after @ ..]) => rules = after,
                    _ => return Err(Fault::error(span.clone(), format!("%{directive} lacks its argument"))),
                },
                (Token::Tag, [(Token::Code(_), _), ..]) => {}
                (Token::Statement(code), _) if looks_like_symbols(code) => {
                    let message = "this is read as an action without braces, as in Unix V7; a terminal is `'='`";
                    self.warn(span, message);
                    self.raw.add(Piece::Action(None, span.clone()))?;
                }
                (Token::Code(code) | Token::Statement(code), _) => self.action(code, span)?,
                _ => self.symbol(item)?,
            }
            if is_empty && self.raw.latest(span)?.symbols().next().is_some() {
                return Err(Fault::error(span.clone(), "a right side that has %empty cannot have a symbol too"));
            }
        }
        if let Some(first) = self.code.first().cloned() {
            let which = match self.code.len() {
                1 => "this action is".into(),
                count => format!("all {count} actions, of which this is the first, are"),
            };
            self.warn(&first, format!("{which} passed over, since emu does not run the code in a yacc file"));
        }
        Ok(self.raw)
    }

    fn symbol(&mut self, item: &Item<'a>) -> Result<(), Fault> {
        let misplaced = || {
            let cure = if item.0 == Token::Tag { "a name has no angle brackets" } else { "a literal needs quotes" };
            Fault::error(item.1.clone(), format!("this is not allowed in a yacc rule, where {cure}"))
        };
        let mention = self.mention(item).ok_or_else(misplaced)?;
        if mention.kind == Kind::Bare && self.declarations.ends.remove(&*mention.name) {
            let name = &mention.name;
            self.warn(&item.1, format!("`{name}` is yacc's end of the text, but here it is a token that you type"));
        }
        self.raw.add(Piece::Symbol(mention))
    }

    fn precedence_of(&mut self, terminal: &Item<'a>) -> Result<(), Fault> {
        let span = &terminal.1;
        let missing = || Fault::error(span.clone(), "expected a terminal after %prec");
        let mention = self.mention(terminal).ok_or_else(missing)?;
        let key = precedence_key(&mention);
        if !self.raw.precedences.contains_key(&key) {
            self.warn(span, format!("`{}` has no precedence, so this production gets none", mention.name));
        }
        self.raw.latest(span)?.precedence_of = Some(key);
        Ok(())
    }

    /// A single name in braces is an action routine. Anything else is code, which only has its place.
    fn action(&mut self, code: &str, span: &Span) -> Result<(), Fault> {
        let name = is_action_name(code.trim()).then(|| code.trim().into());
        if name.is_none() && !code.trim().is_empty() {
            self.code.push(span.start..span.start + 1);
        }
        self.raw.add(Piece::Action(name, span.clone()))
    }
}

/// In yacc, `'a'` and `a` are two terminals, each with its own precedence.
pub(super) fn precedence_key(mention: &Mention) -> String {
    if mention.kind == Kind::Quoted { format!("'{}'", mention.name) } else { mention.name.clone() }
}
