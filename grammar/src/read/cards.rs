//! The cards of DeRemer (1970), Appendix II, which are also those of the XPL analyser.

use super::raw_grammar::{Kind, Mention, Piece, RawGrammar, Start};
use super::{Form, bracketed, span_of};
use crate::fault::Fault;
use crate::scanner::Class;

fn tokens(card: &str) -> impl Iterator<Item = &str> {
    let mut rest = card;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let token = bracketed(rest).or_else(|| rest.split_whitespace().next())?;
        rest = &rest[token.len()..];
        Some(token)
    })
}

/// Reads the cards. Almost any text is valid as cards. So if the form was guessed, text that looks like BNF with a
/// wrong arrow is refused.
pub(super) fn read(text: &str, is_guessed: bool) -> Result<RawGrammar, Fault> {
    let mut raw = RawGrammar::new(Form::Cards, Start::Unused);
    let cards = || {
        let deck = text.lines().take_while(|card| !card.starts_with("@EOG"));
        deck.filter(|card| !card.trim().is_empty() && !card.starts_with(['$', '@', '#']))
    };
    let has_left = |card: &&str| !card.starts_with(char::is_whitespace);
    let mut arrows = cards().filter(has_left).map(|card| {
        tokens(card).nth(1).filter(|second| {
            ["=", ":=", "::", ":", "=>", "==", ":-", "::==", "==>", "⇒", "≔", "⩴", "➔", "➝", "\\to", "\\rightarrow"]
                .contains(second)
        })
    });
    if let Some(Some(arrow)) = arrows.next().filter(|_| is_guessed)
        && arrows.all(|arrow| arrow.is_some())
    {
        return Err(Fault::error(
            span_of(text, arrow),
            "expected `::=`; or, if these are DeRemer's cards, give --form cards",
        ));
    }
    // Read as cards, each of these names would have an empty production.
    let is_only_name = |card: &str| tokens(card).nth(1).is_none();
    if let Some(first) = cards().next().filter(|_| is_guessed)
        && cards().filter(has_left).nth(1).is_some()
        && cards().filter(has_left).all(is_only_name)
        && !cards().all(|card| has_left(&card))
    {
        let cure = "put `::=` after each name and `|` between its alternatives; or, if these are DeRemer's cards, give --form cards";
        return Err(Fault::error(span_of(text, first.trim()), format!("no rule has a sign after its name; {cure}")));
    }
    if let Some(card) = cards().next().filter(|card| is_guessed && bracketed(card).is_none()) {
        let message = "no rule has `::=`, `=` or an arrow, so each line is read as one of DeRemer's cards; `--form` or `%form` names the form";
        raw.faults.push(Fault::note(span_of(text, card), message));
    }
    for card in cards() {
        let mut mentions = tokens(card).map(|token| Mention::new(Kind::Bare, token, span_of(text, token)));
        match has_left(&card).then(|| mentions.next()).flatten() {
            Some(left) => raw.begin(left.clone(), left.span)?,
            None => raw.again(span_of(text, card.trim()))?,
        }
        for mention in mentions {
            if let Some(class) =
                Class::named(&mention.name).filter(|class| raw.classes.iter().all(|known| known.1 != *class))
            {
                raw.classes.push((mention.name.clone(), class));
            }
            raw.add(Piece::Symbol(mention))?;
        }
    }
    Ok(raw)
}
