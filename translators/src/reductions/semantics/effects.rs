//! What some PL/I might do if it were run. It errs on the side of saying too much.

use super::program::{Procedure, Program, Statement};
use super::tokens::{Run, Token, outside_brackets};
use rustc_hash::FxHashSet;

const REPORTERS: [&str; 2] = ["ERROR", "lex_error_"];
const MOVERS: [&str; 4] = ["LEX", "NEXT_STMT", "DELETE", "DELETE_STMT"];

#[derive(Clone, Debug, Default)]
pub(super) struct Effects {
    /// The variables that it might change.
    pub(super) changes: FxHashSet<String>,
    pub(super) reports: bool,
    /// It might move the current token.
    pub(super) moves: bool,
    /// It might change a token's text.
    pub(super) rewrites: bool,
    pub(super) returns: bool,
    /// It might go to a label that is not in it.
    pub(super) jumps: bool,
}

impl Effects {
    /// What it might do that would change the errors found, if anything.
    pub(super) fn danger(&self) -> Option<&'static str> {
        let all = [
            (self.reports, "report an error"),
            (self.moves, "move the current token"),
            (self.rewrites, "change a token"),
            (self.jumps, "go elsewhere"),
        ];
        all.into_iter().find(|each| each.0).map(|each| each.1)
    }

    /// Without those of the procedures that it calls.
    fn own(tokens: &[Token]) -> Effects {
        let has = |words: &[&str]| tokens.iter().any(|token| token.is_one_of(words));
        let clauses = tokens.split(|token| token.is_one_of(&[";", ":", "then", "else"]));
        let changes: FxHashSet<String> = clauses.clone().flat_map(changed_by).map(String::from).collect();
        let is_label = |pair: &&[Token]| pair[1].is(":");
        let labels: FxHashSet<&str> = tokens.windows(2).filter(is_label).map(|pair| &*pair[0].text).collect();
        let leaves = |three: &[Token]| {
            three[0].is("goto") && !labels.contains(&*three[1].text)
                || three[0].is("go") && three[1].is("to") && !labels.contains(&*three[2].text)
        };
        Effects {
            reports: has(&REPORTERS) || changes.contains("MERROR_SEVERITY"),
            moves: has(&MOVERS) || changes.contains("Pthis_token"),
            rewrites: clauses
                .filter(|clause| clause.first().is_some_and(|first| !first.is("call")))
                .any(|clause| changed_by(clause).contains(&"token_value")),
            returns: has(&["return"]),
            jumps: tokens.windows(3).any(leaves),
            changes,
        }
    }
}

/// The names that a clause assigns to, or passes to a subroutine.
fn changed_by(clause: &[Token]) -> Vec<&str> {
    let is_whole = |three: &&[Token]| three[0].is_one_of(&["(", ","]) && three[2].is_one_of(&[")", ","]);
    match clause.first() {
        Some(first) if first.is_one_of(&["if", "dcl", "declare"]) => Vec::new(),
        Some(first) if first.is("call") && clause.get(1).is_some_and(|name| name.is_one_of(&REPORTERS)) => Vec::new(),
        Some(first) if first.is_one_of(&["call", "get", "read"]) => {
            clause.windows(3).filter(is_whole).filter_map(|three| three[1].name()).collect()
        }
        _ => {
            let equals = outside_brackets(clause, 0..clause.len()).find(|&at| clause[at].is("="));
            let targets = outside_brackets(clause, 0..equals.unwrap_or(0)).filter(|&at| !clause[at + 1].is("->"));
            // `substr (name, 1, 1) = ...` changes the name.
            let inside = |at: usize| if clause[at].is_one_of(&["substr", "string", "unspec"]) { at + 2 } else { at };
            targets.filter_map(|at| clause.get(inside(at))?.name()).collect()
        }
    }
}

impl Program {
    pub(super) fn effects_of<'a>(&self, statement: &'a Statement) -> &'a Effects {
        statement.effects.get_or_init(|| self.effects(statement.run.clone()))
    }

    pub(super) fn effects_of_procedure<'a>(&self, procedure: &'a Procedure) -> &'a Effects {
        procedure.effects.get_or_init(|| self.effects(procedure.run.clone()))
    }

    fn effects(&self, run: Run) -> Effects {
        let mut effects = Effects::own(&self.tokens[run.clone()]);
        let (mut seen, mut waiting) = (FxHashSet::default(), vec![run]);
        while let Some(run) = waiting.pop() {
            for name in self.tokens[run].iter().filter_map(Token::name) {
                let Some(procedure) = self.procedures.get(name).filter(|_| seen.insert(name)) else { continue };
                let mut called = Effects::own(&self.tokens[procedure.run.clone()]);
                procedure.locals.iter().for_each(|local| _ = called.changes.remove(&local.name));
                effects.changes.extend(called.changes);
                effects.reports |= called.reports;
                effects.moves |= called.moves;
                effects.rewrites |= called.rewrites;
                effects.jumps |= called.jumps;
                waiting.push(procedure.run.clone());
            }
        }
        effects
    }
}
