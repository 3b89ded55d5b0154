//! Reading a grammar, in any of six forms.

mod bnf;
mod cards;
mod directives;
mod doubts;
mod ebnf;
mod empty;
mod foreign;
mod guess;
mod numbered;
mod numbering;
mod raw_grammar;
mod simple;
mod tokens;
mod yacc;

pub use simple::SimpleKeywords;
pub(crate) use yacc::{Expected, LrType, Settings as YaccSettings};

use crate::fault::{Fault, Faults, Span};
use crate::grammar::Grammar;
use directives::Directives;
use raw_grammar::{RawGrammar, Start};

/// A way of writing a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `<s> ::= x | ( <l> )`
    Bnf,
    /// `s = "x" | "(" s { "," s } ")" .`, in any of its dialects.
    Ebnf,
    /// DeRemer's cards: one production to a line, with the left side in column 1.
    Cards,
    /// George's: from `*SYNTAX*` to `*END-SYNTAX*`.
    Simple,
    /// Barbosa da Silva's: BNF from `.SYNTAX.` to `.END SYNTAX.`, with no quotes or comments.
    SyntaxCards,
    /// Yacc's.
    Yacc,
}

impl Form {
    /// All six.
    pub const ALL: [Form; 6] = [Form::Bnf, Form::Ebnf, Form::Cards, Form::Simple, Form::SyntaxCards, Form::Yacc];

    /// Its word on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Form::Bnf => "bnf",
            Form::Ebnf => "ebnf",
            Form::Cards => "cards",
            Form::Simple => "simple",
            Form::SyntaxCards => "1969",
            Form::Yacc => "yacc",
        }
    }
}

/// Reads a grammar in the form given, or else in the one that it says or seems to be in. With it come any warnings.
pub fn read(text: &str, form: Option<Form>) -> Result<(Grammar, Faults), Faults> {
    read_named(text, "", form)
}

/// As [`read`], where the ending of the file's name may help to guess the form.
pub fn read_named(text: &str, file_name: &str, form: Option<Form>) -> Result<(Grammar, Faults), Faults> {
    let (tokens, text) = tokens::Tokens::take_from(text);
    let (directives, text) = Directives::take_from(&text, form == Some(Form::Yacc) || yacc::has_sections(&text));
    if !directives.faults.is_empty() {
        return Err(Faults::new(&text, directives.faults));
    }
    let raw = read_rules(&text, file_name, form.or(directives.form), &directives, &tokens).map(|mut raw| {
        raw.faults.extend(directives.only_for_ebnf().filter(|_| raw.form != Form::Ebnf));
        raw.start = directives.start.map_or(raw.start, Start::Named);
        tokens.added_to(raw)
    });
    finish(&text, raw)
}

fn read_rules(
    text: &str,
    file_name: &str,
    given: Option<Form>,
    directives: &Directives,
    tokens: &tokens::Tokens,
) -> Result<RawGrammar, Fault> {
    let form = given.map_or_else(|| guess::form(text, file_name), Ok)?;
    let mut raw = match form {
        Form::Bnf | Form::SyntaxCards => bnf::read(text, form)?,
        Form::Ebnf => {
            // A line `%form ebnf` is the user's word that whatever looks foreign is not.
            let refusal = given.filter(|_| directives.form.is_none()).and_then(|_| foreign::refusal(text, ""));
            return refusal.map_or_else(|| Ok(ebnf::read(text, directives, tokens)), Err);
        }
        Form::Cards => cards::read(text, given.is_none())?,
        Form::Simple => simple::read(text, &SimpleKeywords::default())?,
        Form::Yacc => return yacc::read(text),
    };
    let declared: Vec<&str> = tokens.names().collect();
    if form == Form::Bnf {
        empty::remove(&mut raw, &declared);
        let doubts = doubts::warnings(text, &raw, &declared, given.is_some());
        raw.faults.extend(doubts);
    } else {
        empty::warn_of_signs(&mut raw);
    }
    Ok(raw)
}

/// Reads George's form, with the words that SIMPLE's settings give.
pub fn read_simple(text: &str, keywords: &SimpleKeywords) -> Result<(Grammar, Faults), Faults> {
    finish(text, simple::read(text, keywords))
}

fn finish(text: &str, raw: Result<RawGrammar, Fault>) -> Result<(Grammar, Faults), Faults> {
    match raw.map_err(|fault| vec![fault]).and_then(RawGrammar::finish) {
        Ok((mut grammar, faults)) => {
            let (notes, warnings): (Vec<Fault>, Vec<Fault>) = faults.into_iter().partition(|fault| fault.is_note);
            grammar.notes = Faults::new(text, notes);
            grammar.bottom_up = crate::bottom_up::of(&grammar).map(Box::new);
            Ok((grammar, Faults::new(text, warnings)))
        }
        Err(faults) => Err(Faults::new(text, faults.into_iter().filter(|fault| !fault.is_note))),
    }
}

/// Where `part`, a slice of `text`, lies in it.
fn span_of(text: &str, part: &str) -> Span {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    start..start + part.len()
}

/// Angle brackets as they are typeset, and so as they are copied from a book.
const PRINTED_OPENERS: [char; 4] = ['⟨', '\u{2329}', '\u{3008}', '‹'];
const PRINTED_CLOSERS: [char; 4] = ['⟩', '\u{232a}', '\u{3009}', '›'];

/// A name with one blank between its words, and with plain angle brackets.
fn plain_name(written: &str) -> String {
    let name = written.split_whitespace().collect::<Vec<_>>().join(" ");
    let inside = bracketed(&name).and_then(|_| name.strip_prefix(PRINTED_OPENERS)?.strip_suffix(PRINTED_CLOSERS));
    inside.map(|inside| format!("<{}>", inside.trim_end())).unwrap_or(name)
}

/// The `<name>` that `text` begins with. A `<` that no letter or digit follows is a terminal.
fn bracketed(text: &str) -> Option<&str> {
    const LONGEST: usize = 200;
    if let Some(inside) = text.strip_prefix(PRINTED_OPENERS).filter(|inside| inside.starts_with(char::is_alphabetic)) {
        // `⟨a,b⟩` is a pair, and no name.
        let is_past = |each: char| !each.is_alphanumeric() && !" -_'".contains(each);
        let (end, _) = inside.char_indices().take(LONGEST).find(|each| is_past(each.1))?;
        return inside[end..].strip_prefix(PRINTED_CLOSERS).map(|after| &text[..text.len() - after.len()]);
    }
    let inside = text.strip_prefix('<').filter(|inside| inside.starts_with(char::is_alphanumeric))?;
    let end = inside.bytes().take(LONGEST).position(|byte| matches!(byte, b'>' | b'<' | b'|'))?;
    inside[end..].starts_with('>').then(|| &text[..end + 2])
}
