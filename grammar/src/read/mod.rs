//! Reading a grammar, in any of five forms.

mod bnf;
mod cards;
mod numbering;
mod raw_grammar;
mod simple;
mod tokens;
mod yacc;

pub use simple::SimpleKeywords;
pub(crate) use yacc::{Expected, LrType, Settings as YaccSettings};

use crate::fault::{Fault, Faults, Span};
use crate::grammar::Grammar;
use raw_grammar::RawGrammar;

/// A way of writing a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `<s> ::= x | ( <l> )`
    Bnf,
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
    /// All five.
    pub const ALL: [Form; 5] = [Form::Bnf, Form::Cards, Form::Simple, Form::SyntaxCards, Form::Yacc];

    /// Its word on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Form::Bnf => "bnf",
            Form::Cards => "cards",
            Form::Simple => "simple",
            Form::SyntaxCards => "1969",
            Form::Yacc => "yacc",
        }
    }

    /// Guesses the form. The first line that is possible in only one form decides.
    fn of(text: &str) -> Form {
        let has_sections = yacc::has_sections(text);
        let sign = |line: &str| match line.split_whitespace().next()? {
            first if first.starts_with(['#', '$', '@']) || first.starts_with("//") => None,
            _ if line.split_whitespace().any(|word| matches!(word, "*SYNTAX*" | "*::=*")) => Some(Form::Simple),
            _ if bnf::is_syntax_card(line) => Some(Form::SyntaxCards),
            _ if line.contains("::=") && bnf::begins_rule(line) => {
                Some(if has_sections && !line.contains('<') { Form::Yacc } else { Form::Bnf })
            }
            first if has_sections && first.starts_with(['%', '\\']) => Some(Form::Yacc),
            _ => None,
        };
        // One card may have an arrow as its first terminal. If every line has one, the text is BNF.
        let mut heads =
            text.lines().filter(|line| line.starts_with(|first: char| first.is_alphanumeric() || first == '<'));
        let has_arrows = text.lines().any(bnf::begins_rule) && heads.all(bnf::begins_rule);
        text.lines().find_map(sign).unwrap_or(if has_arrows || text.contains("::=") { Form::Bnf } else { Form::Cards })
    }
}

/// Reads a grammar in the form given, or else in the one that it seems to be in. With it come any warnings.
pub fn read(text: &str, form: Option<Form>) -> Result<(Grammar, Faults), Faults> {
    let (tokens, text) = tokens::Tokens::take_from(text);
    let (text, is_guessed) = (&*text, form.is_none());
    let raw = match form.unwrap_or_else(|| Form::of(text)) {
        form @ (Form::Bnf | Form::SyntaxCards) => bnf::read(text, form),
        Form::Cards => cards::read(text, is_guessed),
        Form::Simple => simple::read(text, &SimpleKeywords::default()),
        Form::Yacc => yacc::read(text),
    };
    finish(text, raw.map(|raw| tokens.added_to(raw)))
}

/// Reads George's form, with the words that SIMPLE's settings give.
pub fn read_simple(text: &str, keywords: &SimpleKeywords) -> Result<(Grammar, Faults), Faults> {
    finish(text, simple::read(text, keywords))
}

fn finish(text: &str, raw: Result<RawGrammar, Fault>) -> Result<(Grammar, Faults), Faults> {
    match raw.map_err(|fault| vec![fault]).and_then(RawGrammar::finish) {
        Ok((grammar, warnings)) => Ok((grammar, Faults::new(text, warnings))),
        Err(faults) => Err(Faults::new(text, faults)),
    }
}

/// Where `part`, a slice of `text`, lies in it.
fn span_of(text: &str, part: &str) -> Span {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    start..start + part.len()
}

/// The `<name>` that `text` begins with. A `<` that no letter or digit follows is a terminal.
fn bracketed(text: &str) -> Option<&str> {
    const LONGEST: usize = 200;
    let inside = text.strip_prefix('<').filter(|inside| inside.starts_with(char::is_alphanumeric))?;
    let end = inside.bytes().take(LONGEST).position(|byte| matches!(byte, b'>' | b'<' | b'|'))?;
    inside[end..].starts_with('>').then(|| &text[..end + 2])
}
