//! Making terminals that share no text, from tokens and classes that do.
//!
//! The scanner gives each text one terminal, whatever the parser expects. So if `[a-m]` and `[h-z]` were terminals,
//! `k` would always be the first of them. Instead `[a-g]`, `[h-m]` and `[n-z]` become the terminals, and each of the
//! writer's classes becomes a choice between two of those.

use super::dfa::Dfa;
use super::regex::Regex;
use super::spelling::is_word;
use crate::fault::{Fault, Span};
use crate::read::ebnf::char_set::CharSet;
use crate::read::ebnf::syntax::Atom;
use crate::read::ebnf::{Report, listed};
use crate::read::tokens::Tokens;
use rustc_hash::FxHashSet;

const LONGEST_NAME: usize = 150;

/// Something that the scanner must find.
pub(super) struct Leaf {
    /// A literal, a built-in class, or a token whose pattern is yet to be declared.
    pub(super) atom: Atom,
    pub(super) regex: Regex,
    pub(super) span: Span,
}

impl Leaf {
    pub(super) fn name(&self) -> &str {
        match &self.atom {
            Atom::Literal(name) | Atom::BuiltIn(_, name) | Atom::Token(name) => name,
            _ => "",
        }
    }

    fn is_literal(&self) -> bool {
        matches!(self.atom, Atom::Literal(_))
    }

    pub(super) fn is_token(&self) -> bool {
        matches!(self.atom, Atom::Token(_))
    }
}

/// Declares the patterns, and gives the terminals that each leaf is a choice among. With none, it stays as it is.
pub(super) fn terminals(leaves: &[Leaf], tokens: &mut Tokens, report: &mut Report) -> Result<Vec<Vec<Atom>>, Fault> {
    let mut terminals = vec![Vec::new(); leaves.len()];
    let Some(first) = leaves.iter().find(|leaf| leaf.is_token()) else { return Ok(terminals) };
    let too_large =
        || Fault::error(first.span.clone(), "the tokens of this grammar are too many or too intricate to tell apart");
    let groups = groups(leaves).ok_or_else(too_large)?;
    let literals = leaves.iter().filter(|leaf| leaf.is_literal()).filter_map(|leaf| leaf.regex.as_set());
    let literals = literals.fold(CharSet::default(), |all, set| all.union(set));
    let mut names: FxHashSet<String> = FxHashSet::default();
    for group in &groups {
        let members = || group.iter().map(|&index| &leaves[index]);
        let terminal = match members().find(|leaf| leaf.is_literal()) {
            Some(literal) => literal.atom.clone(),
            None => {
                let shares = |other: &&Vec<usize>| other.iter().any(|index| group.contains(index));
                let is_whole = group.len() == 1 && groups.iter().filter(shares).count() == 1;
                let mut rivals: Vec<usize> = groups.iter().filter(shares).flatten().copied().collect();
                rivals.retain(|index| !group.contains(index) && !leaves[*index].is_literal());
                rivals.sort_unstable();
                rivals.dedup();
                let regex = only_of(leaves, group, &rivals).ok_or_else(too_large)?;
                let mut name = match regex.as_set() {
                    Some(set) if !is_whole && members().all(|leaf| leaf.regex.as_set().is_some()) => {
                        set.without(&literals).show()
                    }
                    _ => members().map(Leaf::name).collect::<Vec<_>>().join("/"),
                };
                let span = &leaves[group[group.len() - 1]].span;
                if group.len() > 1 && members().any(|leaf| leaf.regex.as_set().is_none()) {
                    let list = listed(members().map(Leaf::name));
                    report.guess(
                        span,
                        format!(
                            "some texts match more than one token ({list}); the terminal `{name}` stands for those"
                        ),
                    );
                }
                if let Some((end, _)) = name.char_indices().find(|&(at, _)| at > LONGEST_NAME) {
                    name.replace_range(end.., "…");
                }
                while !names.insert(name.clone()) {
                    name.push('\'');
                }
                tokens.define(&name, &regex.pattern(), span.clone());
                Atom::Token(name)
            }
        };
        group.iter().for_each(|&index| terminals[index].push(terminal.clone()));
    }
    match leaves.iter().zip(&terminals).find(|(leaf, terminals)| leaf.is_token() && terminals.is_empty()) {
        Some((leaf, _)) => Err(Fault::error(leaf.span.clone(), format!("`{}` matches no text", leaf.name()))),
        None => Ok(terminals),
    }
}

/// Each set of leaves that are just those which match some text.
fn groups(leaves: &[Leaf]) -> Option<Vec<Vec<usize>>> {
    let dfa = Dfa::of(&leaves.iter().map(|leaf| &leaf.regex).collect::<Vec<_>>())?;
    let mut groups: Vec<Vec<usize>> = dfa.0.into_iter().map(|state| state.matched).collect();
    // A built-in class that shares no text with a token is left to the scanner's own rules.
    let with_tokens = groups.iter().filter(|group| group.iter().any(|&index| leaves[index].is_token()));
    let involved: FxHashSet<usize> = with_tokens.flatten().copied().collect();
    for group in &mut groups {
        // A keyword is reserved: it is never also a name.
        let is_keyword = group.iter().any(|&index| leaves[index].is_literal() && is_word(leaves[index].name()));
        group.retain(|index| involved.contains(index) && !(is_keyword && leaves[*index].regex.has_star()));
    }
    groups.retain(|group| !group.is_empty());
    groups.sort();
    groups.dedup();
    Some(groups)
}

/// The texts that all of `group` match, and none of `rivals`.
fn only_of(leaves: &[Leaf], group: &[usize], rivals: &[usize]) -> Option<Regex> {
    let regexes: Vec<&Regex> = group.iter().chain(rivals).map(|&index| &leaves[index].regex).collect();
    match regexes[..] {
        [only] => Some(only.clone()),
        _ => Dfa::of(&regexes)?.regex(&(0..group.len()).collect::<Vec<_>>()),
    }
}
