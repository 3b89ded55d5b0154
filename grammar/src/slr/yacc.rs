//! The parser that yacc would make of a grammar, and what is said about it.

use super::lr1::Contexts;
use super::parser::{Counts, Parser};
use super::{Analysis, Kind};
use crate::grammar::Grammar;
use crate::read::{Expected, LrType};
use crate::sets::Sets;

/// What became of the conflicts that a yacc file's precedences leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Settlement {
    /// They are as many as `%expect` says, and yacc's default rules settle them.
    Expected,
    /// Yacc's default rules settle them, with a warning.
    Unexpected,
}

impl Expected {
    /// Says how the counts differ from those declared. As in Bison, `%expect` alone allows no reduce/reduce conflict.
    fn mismatch(self, found: Counts) -> Option<String> {
        let kinds = [
            ("%expect", "shift/reduce", self.shift_reduce, found.shift_reduce),
            ("%expect-rr", "reduce/reduce", self.reduce_reduce.or(self.shift_reduce.map(|_| 0)), found.reduce_reduce),
        ];
        kinds.into_iter().find_map(|(directive, kind, expected, found)| {
            let expected = expected.filter(|&expected| expected != found)?;
            Some(format!(
                "{kind} conflicts: {found} found, {expected} expected (to allow them, say {directive} {found})"
            ))
        })
    }

    fn covers(self, found: Counts) -> bool {
        self != Expected::default() && (self.shift_reduce.is_some() || found.shift_reduce == 0)
    }
}

/// Whether the file says something that only yacc's own parser gives a meaning to.
pub(super) fn asks_for_yacc(grammar: &Grammar) -> bool {
    grammar.error_token().is_some()
        || grammar.yacc.expected != Expected::default()
        || grammar.yacc.lr_type != LrType::Lalr
}

impl Analysis {
    /// Yacc's parser, with its precedences applied and its other conflicts still in it. Sets `kind` or `settlement`,
    /// unless the conflicts are not those that the file expects.
    pub(super) fn as_yacc(&mut self, grammar: &Grammar, contexts: &Contexts) -> Parser {
        let (mut parser, mut kind, mut expected) = (self.with_precedences.clone(), Kind::Lalr, grammar.yacc.expected);
        if self.lalr.is_none() {
            kind = self.slr_k().filter(|&k| k < 2).map_or(kind, Kind::Simple);
        } else if grammar.yacc.lr_type != LrType::Lalr {
            if let Some(mut split) = contexts.split(&self.machine) {
                self.lr1 = Some((split.0.len(), split.counts()));
                split.resolve_by_precedence(grammar);
                (parser, kind) = (split, Kind::Split);
            } else {
                self.warnings.push("lr.type is passed over: LR(1) has too many states, so the table is LALR(1)".into());
            }
        }
        let counts = parser.counts();
        // IELR has fewer states than LR(1), and so may count the same conflicts fewer times.
        if grammar.yacc.lr_type == LrType::Ielr {
            let like = |found: usize| move |count: usize| if count > 0 && found > 0 { found } else { count };
            expected.shift_reduce = expected.shift_reduce.map(like(counts.shift_reduce));
            expected.reduce_reduce = expected.reduce_reduce.map(like(counts.reduce_reduce));
        }
        self.refusal = expected.mismatch(counts);
        match (&self.refusal, counts.is_none(), expected.covers(counts)) {
            (Some(_), ..) => {}
            (None, true, _) => self.kind = Some(kind),
            (None, false, true) => self.settlement = Some(Settlement::Expected),
            (None, false, false) => {
                self.settlement = Some(Settlement::Unexpected);
                self.warnings.push(format!(
                    "conflicts remain ({counts}). As in yacc, reading wins over reducing, and an earlier production \
                     over a later one, so some sentences may be rejected. If you mean this, declare {}",
                    declarations(counts)
                ));
            }
        }
        parser
    }

    /// Leaves yacc's parser one choice everywhere, and no way to go on for ever.
    pub(super) fn make_deterministic(&mut self, grammar: &Grammar, sets: &Sets, parser: &mut Parser) {
        if grammar.error_token().is_some() {
            parser.reduce_by_default(grammar);
        } else {
            parser.settle(grammar);
        }
        match parser.break_loops(grammar, sets) {
            Ok(None) => {}
            Ok(Some((index, next))) => self.warnings.push(format!(
                "in state {}, with {} next, yacc's parser could reduce for ever; this table finds an error instead",
                parser.0[index].core,
                next.map_or("a stray character", |next| grammar.name(next))
            )),
            Err(_) => {
                (self.kind, self.settlement) = (None, None);
                self.refusal = Some("the parser might reduce for ever, and is too large to be checked".into());
            }
        }
    }

    /// For a yacc file that a stronger method than yacc's fits.
    pub(super) fn warn_that_yacc_differs(&mut self) {
        self.warnings.push(format!(
            "yacc finds conflicts here ({}), and its parser may reject sentences that this table accepts. To get \
             yacc's parser, declare {}",
            self.remaining,
            declarations(self.remaining)
        ));
    }
}

fn declarations(Counts { shift_reduce, reduce_reduce }: Counts) -> String {
    let second = if reduce_reduce > 0 { format!(" and `%expect-rr {reduce_reduce}`") } else { String::new() };
    format!("`%expect {shift_reduce}`{second}")
}
