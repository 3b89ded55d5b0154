//! The syntax equations of George (1971), section 3.3.

use super::draft::{Draft, Kind, Mention, Piece, Start};
use super::{Form, span_of};
use crate::fault::Fault;
use crate::scan::Class;

/// The words that SIMPLE's executive lets a user change.
#[derive(Clone, Debug)]
pub struct Markers {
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

impl Default for Markers {
    fn default() -> Markers {
        let [begin, end, defines, separator, silent, word, integer, string] =
            ["*SYNTAX*", "*END-SYNTAX*", "*::=*", "*;*", "*NO-SEMANT*", "WORD", "INTEGER", "STRING"].map(String::from);
        Markers { begin, end, defines, separator, silent, word, integer, string, goal: None }
    }
}

pub(super) fn read(text: &str, markers: &Markers) -> Result<Draft, Fault> {
    let mut words = text.split_whitespace().peekable();
    let missing = || Fault::error(0..0, format!("there is no {} to begin the syntax", markers.begin));
    let begin = words.find(|&word| word == markers.begin).ok_or_else(missing)?;
    let goal = markers.goal.as_ref().map(|goal| Mention::new(Kind::Name, goal, span_of(text, begin)));
    let mut draft = Draft::new(Form::Simple, goal.map_or(Start::Unused, Start::Named));
    draft.classes = vec![
        (markers.word.clone(), Class::Identifier),
        (markers.integer.clone(), Class::Number),
        (markers.string.clone(), Class::String),
    ];
    let mut is_in_right_side = false;
    while let Some(word) = words.next().filter(|&word| word != markers.end) {
        let span = span_of(text, word);
        let mention = Mention::new(Kind::Bare, word, span.clone());
        if word == markers.separator {
            is_in_right_side = false;
        } else if !std::mem::replace(&mut is_in_right_side, true) {
            if word == markers.defines {
                draft.again(span)?;
            } else if words.next_if(|&next| next == markers.defines).is_some() {
                draft.begin(mention, span)?;
            } else {
                return Err(Fault::error(span, format!("expected {} after `{word}`", markers.defines)));
            }
        } else if word == markers.defines {
            return Err(Fault::error(span, format!("the production before this one has no {}", markers.separator)));
        } else if word == markers.silent {
            draft.latest(&span)?.is_silent = true;
        } else {
            draft.add(Piece::Symbol(mention))?;
        }
    }
    Ok(draft)
}
