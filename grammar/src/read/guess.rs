//! Telling which form a grammar is written in.

use super::ebnf::Sketch;
use super::{Form, bnf, foreign, yacc};
use crate::fault::Fault;

/// Guesses the form, or names the notation if it is none that can be read. `file_name` may be empty.
pub(super) fn form(text: &str, file_name: &str) -> Result<Form, Fault> {
    let older = without_ebnf(text);
    if !matches!(older, Form::Bnf | Form::Cards) {
        return Ok(older);
    } else if let Some(refusal) = foreign::refusal(text, file_name) {
        return Err(refusal);
    }
    let (sketch, ending) =
        (Sketch::of(text), file_name.rsplit_once('.').map(|(_, ending)| ending.to_ascii_lowercase()));
    Ok(match older {
        _ if ending.is_some_and(|ending| ending.ends_with("ebnf")) || sketch.is_nothing_else && sketch.has_rules => {
            Form::Ebnf
        }
        _ if sketch.has_rules && sketch.has_equals => Form::Ebnf,
        // Almost any text is valid as cards, so a text with rules is read as rules, even if that fails.
        Form::Cards if sketch.has_rules => {
            if sketch.is_punctuated {
                Form::Ebnf
            } else {
                Form::Bnf
            }
        }
        // No card had a printed arrow, so beside one a line that begins no rule is a mistake.
        _ if text.lines().any(|line| line.contains(['→', '⟶']) && bnf::begins_rule(line)) => Form::Bnf,
        _ => older,
    })
}

/// The first line that is possible in only one form decides.
fn without_ebnf(text: &str) -> Form {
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
    let mut heads = text.lines().filter(|line| line.starts_with(|first: char| first.is_alphanumeric() || first == '<'));
    let is_of_rule = |line: &str| bnf::begins_rule(line) || bnf::is_numbered_alternative(line);
    let has_arrows = text.lines().any(bnf::begins_rule) && heads.all(is_of_rule);
    text.lines().find_map(sign).unwrap_or(if has_arrows || text.contains("::=") { Form::Bnf } else { Form::Cards })
}
