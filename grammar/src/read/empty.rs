//! The ways in which textbooks write the empty string.

use super::raw_grammar::{Kind, Piece, RawGrammar};
use crate::fault::{Fault, Span};
use rustc_hash::FxHashSet;

/// These can be nothing else. The letters are the epsilons of Greek, of mathematics, of phonetics and of the
/// Symbol font.
const SIGNS: [&str; 24] = [
    "ε",
    "ϵ",
    "ɛ",
    "𝜀",
    "𝜖",
    "𝛆",
    "𝛜",
    "𝜺",
    "𝝐",
    "ℇ",
    "\u{f065}",
    "%empty",
    "\\epsilon",
    "\\varepsilon",
    "\\eps",
    "\\lambda",
    "<empty>",
    "<null>",
    "<epsilon>",
    "<eps>",
    "<lambda>",
    "<ε>",
    "<ϵ>",
    "<λ>",
];
/// These could be terminals, as λ is in the lambda calculus.
const WORDS: [&str; 12] = ["∊", "Є", "є", "Ɛ", "λ", "Λ", "𝜆", "epsilon", "eps", "lambda", "empty", "∈"];
/// These are more often terminals.
const DOUBTFUL: [&str; 11] = ["e", "nil", "null", "none", "nothing", "void", "€", "∅", "Ø", "^", "&"];

fn is_among(name: &str, spellings: &[&str]) -> bool {
    spellings.iter().any(|each| each.eq_ignore_ascii_case(name))
}

pub(super) fn is_sign(name: &str) -> bool {
    is_among(name, &SIGNS)
}

/// Whether a name that has no rule and no quotes is the empty string. A word is so only if it always stands alone.
pub(super) fn means_empty(name: &str, is_ever_accompanied: bool) -> bool {
    is_sign(name) || is_among(name, &WORDS) && !is_ever_accompanied
}

/// What to say when a name is read as the empty string.
pub(super) fn remark(name: &str, span: &Span) -> Option<Fault> {
    let message = format!("`{name}` is read as the empty string; write `ε` for that, or `\"{name}\"` for a terminal");
    let say = if name.eq_ignore_ascii_case("empty") { Fault::warning } else { Fault::note };
    (!is_sign(name)).then(|| say(span.clone(), message))
}

/// Takes the spellings of the empty string out of a grammar in BNF, and warns of terminals that could be others.
pub(super) fn remove(raw: &mut RawGrammar, declared: &[&str]) {
    let defined: FxHashSet<String> = raw.defined().chain(declared.iter().copied()).map(String::from).collect();
    let in_company =
        raw.alternatives.iter().filter(|each| each.symbols().nth(1).is_some()).flat_map(|each| each.symbols());
    let accompanied: FxHashSet<String> =
        in_company.filter(|each| each.kind != Kind::Quoted).map(|each| each.name.clone()).collect();
    let (mut faults, mut seen) = (Vec::new(), FxHashSet::default());
    let has_d = raw.mentions().any(|each| each.name == "d");
    for rule in raw.alternatives.chunk_by(|first, second| first.left.name == second.left.name) {
        // The only way out of a rule that ends in itself, as in `S -> a S | e`.
        let mut exits =
            rule.iter().filter(|each| each.symbols().skip(1).last().is_none_or(|last| last.name != each.left.name));
        let only_exit = exits.next().filter(|_| exits.next().is_none() && rule.len() > 1);
        // An `e` or a `^` is doubtful wherever the rule uses itself, as in `S -> a S b | e`.
        let plain = rule.iter().filter(|each| each.symbols().all(|symbol| symbol.name != each.left.name));
        let has_one_exit = rule.len() > 1 && plain.count() == 1;
        for (alternative, only) in rule.iter().filter_map(|each| Some((each, each.symbols().next()?))) {
            let name = &*only.name;
            if only.kind != Kind::Bare || alternative.symbols().nth(1).is_some() || defined.contains(name) {
                continue;
            }
            let is_exit = (only_exit.is_some_and(|exit| std::ptr::eq(exit, alternative))
                || has_one_exit && ["e", "^"].contains(&name))
                && !(name == "e" && has_d);
            let is_doubtful = is_among(name, &DOUBTFUL)
                && name != "E"
                && !accompanied.contains(name)
                && (is_exit || !name.is_ascii());
            if (is_doubtful || is_among(name, &WORDS) && accompanied.contains(name)) && seen.insert(name.to_string()) {
                let message =
                    format!("`{name}` is read as a terminal; quote it if it is one, or write `ε` for the empty string");
                faults.push(Fault::warning(only.span.clone(), message));
            }
        }
    }
    for alternative in &mut raw.alternatives {
        for piece in &mut alternative.right {
            if let Piece::Symbol(mention) = piece
                && mention.kind != Kind::Quoted
                && !defined.contains(&mention.name)
                && means_empty(&mention.name, accompanied.contains(&mention.name))
            {
                faults.extend(remark(&mention.name, &mention.span).filter(|_| seen.insert(mention.name.clone())));
                (mention.name, mention.kind) = (String::new(), Kind::Quoted);
            }
        }
    }
    raw.faults.extend(faults);
}

/// The older forms have no quotes, so there an epsilon stays a terminal.
pub(super) fn warn_of_signs(raw: &mut RawGrammar) {
    let sign = raw.mentions().find(|each| is_sign(&each.name) && !each.name.is_ascii());
    let message = "in this form this is a terminal; write `<empty>` for the empty string";
    let warning = sign.map(|sign| Fault::warning(sign.span.clone(), message));
    raw.faults.extend(warning);
}
