//! The syntax equations of George (1971), section 3.3.

use super::raw_grammar::{Kind, Mention, Piece, RawGrammar, Start};
use super::{Form, span_of};
use crate::fault::Fault;
use crate::scanner::Class;

/// The keywords of George's form, which SIMPLE's settings can change. Each field's comment is its name in the
/// paper.
#[derive(Clone, Debug)]
pub struct SimpleKeywords {
    /// SINIT
    pub begin: String,
    /// SEND
    pub end: String,
    /// SSEP
    pub defines: String,
    /// STERM
    pub separator: String,
    /// SSEMANT
    pub silent: String,
    /// WORD
    pub word: String,
    /// INTEGER
    pub integer: String,
    /// STRING
    pub string: String,
    /// SEQUENCE, the goal. Without it, that is the symbol that is in no right side.
    pub goal: Option<String>,
}

impl Default for SimpleKeywords {
    fn default() -> SimpleKeywords {
        let [begin, end, defines, separator, silent, word, integer, string] =
            ["*SYNTAX*", "*END-SYNTAX*", "*::=*", "*;*", "*NO-SEMANT*", "WORD", "INTEGER", "STRING"].map(String::from);
        SimpleKeywords { begin, end, defines, separator, silent, word, integer, string, goal: None }
    }
}

pub(super) fn read(text: &str, keywords: &SimpleKeywords) -> Result<RawGrammar, Fault> {
    let mut words = text.split_whitespace().peekable();
    let missing = || Fault::error(0..0, format!("there is no {} to begin the syntax", keywords.begin));
    let begin = words.find(|&word| word == keywords.begin).ok_or_else(missing)?;
    let goal = keywords.goal.as_ref().map(|goal| Mention::new(Kind::Name, goal, span_of(text, begin)));
    let mut raw = RawGrammar::new(Form::Simple, goal.map_or(Start::Unused, Start::Named));
    raw.classes = vec![
        (keywords.word.clone(), Class::Identifier),
        (keywords.integer.clone(), Class::Number),
        (keywords.string.clone(), Class::String),
    ];
    let mut is_in_right_side = false;
    while let Some(word) = words.next().filter(|&word| word != keywords.end) {
        let span = span_of(text, word);
        let mention = Mention::new(Kind::Bare, word, span.clone());
        if word == keywords.separator {
            is_in_right_side = false;
        } else if !std::mem::replace(&mut is_in_right_side, true) {
            if word == keywords.defines {
                raw.again(span)?;
            } else if words.next_if(|&next| next == keywords.defines).is_some() {
                raw.begin(mention, span)?;
            } else {
                return Err(Fault::error(span, format!("expected {} after `{word}`", keywords.defines)));
            }
        } else if word == keywords.defines {
            return Err(Fault::error(span, format!("the production before this one has no {}", keywords.separator)));
        } else if word == keywords.silent {
            raw.latest(&span)?.is_silent = true;
        } else {
            raw.add(Piece::Symbol(mention))?;
        }
    }
    Ok(raw)
}
