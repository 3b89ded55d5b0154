//! Finding what keeps a grammar from being LL(1).

use super::{Analysis, rows};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::sets::{Bits, Sets, transitive_closure};
use crate::text::counted;
use std::collections::{BTreeMap, VecDeque};

/// Why one cell of the table has several productions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clash {
    /// The terminal can begin at least two of them.
    FirstFirst,
    /// It can begin one. Another can be empty, and the terminal can follow the rule.
    FirstFollow,
    /// They can all be empty, and it can follow the rule.
    FollowFollow,
}

impl Clash {
    const ALL: [Clash; 3] = [Clash::FirstFirst, Clash::FirstFollow, Clash::FollowFollow];

    pub(super) fn name(self) -> &'static str {
        match self {
            Clash::FirstFirst => "FIRST/FIRST conflict",
            Clash::FirstFollow => "FIRST/FOLLOW conflict",
            Clash::FollowFollow => "FOLLOW/FOLLOW conflict",
        }
    }
}

/// A nonterminal that a production can begin with: all that stands before it can be empty.
#[derive(Clone, Copy, Debug)]
pub(super) struct LeftCorner {
    pub(super) production: ProductionNumber,
    pub(super) place: usize,
}

pub(super) enum Site {
    /// Each leads to the rule of the next, and the last to the rule of the first.
    LeftRecursion(Vec<LeftCorner>),
    /// The cells of one row that have the same productions for the same reason.
    Cells { clash: Clash, productions: Vec<ProductionNumber>, terminals: Vec<Symbol> },
}

/// The conflicts, with left recursion first. The cells that it fills are its effects, and are left out.
pub(super) fn find(grammar: &Grammar, sets: &Sets, analysis: &Analysis) -> Vec<Site> {
    let troubled: Vec<Symbol> = rows(grammar).filter(|&rule| analysis.has_conflict(grammar, rule)).collect();
    if troubled.is_empty() {
        return Vec::new();
    }
    let corners = LeftCorners::of(grammar, sets);
    let (mut sites, mut is_reported) = (Vec::new(), Bits::with_capacity(grammar.entries.len()));
    for cycle in rows(grammar).filter_map(|rule| corners.shortest_cycle(rule)) {
        let rules = || cycle.iter().map(|corner| grammar[corner.production].left.index());
        if rules().any(|rule| !is_reported.contains(rule)) || cycle.len() == 1 {
            is_reported.extend(rules());
            sites.push(Site::LeftRecursion(cycle));
        }
    }
    let others = troubled.into_iter().filter(|rule| !is_reported.contains(rule.index()));
    sites.extend(others.flat_map(|rule| clashes(grammar, analysis, rule)));
    sites
}

fn clashes(grammar: &Grammar, analysis: &Analysis, rule: Symbol) -> impl Iterator<Item = Site> + use<> {
    let mut alike: BTreeMap<_, Vec<Symbol>> = BTreeMap::new();
    for (next, productions) in analysis.row(grammar, rule).into_iter().filter(|cell| cell.1.len() > 1) {
        let begun: Vec<_> = productions.iter().copied().filter(|&each| !analysis.is_by_follow(each, next)).collect();
        let key = match begun.len() {
            0 => (productions, Clash::FollowFollow),
            1 => (productions, Clash::FirstFollow),
            _ => (begun, Clash::FirstFirst),
        };
        alike.entry(key).or_default().push(next);
    }
    alike.into_iter().map(|((productions, clash), terminals)| Site::Cells { clash, productions, terminals })
}

/// How many there are of each kind.
pub(super) fn summary(sites: &[Site]) -> String {
    let kind = |site: &Site| if let Site::Cells { clash, .. } = site { Some(*clash) } else { None };
    let kinds = std::iter::once(None).chain(Clash::ALL.map(Some));
    let counts = kinds.map(|wanted| (sites.iter().filter(|site| kind(site) == wanted).count(), wanted));
    let phrase = |(count, clash): (usize, Option<Clash>)| counted(count, clash.map_or("left recursion", Clash::name));
    counts.filter(|count| count.0 > 0).map(phrase).collect::<Vec<_>>().join(", ")
}

struct LeftCorners<'a> {
    grammar: &'a Grammar,
    /// For each symbol, those of its productions.
    of_rule: Vec<Vec<LeftCorner>>,
    /// For each symbol, the nonterminals that it can begin with.
    reached: Vec<Bits>,
}

impl<'a> LeftCorners<'a> {
    fn of(grammar: &'a Grammar, sets: &Sets) -> LeftCorners<'a> {
        let (mut of_rule, mut steps) = (vec![Vec::new(); grammar.entries.len()], Vec::new());
        for (number, production) in grammar.useful_productions() {
            for (place, &symbol) in production.right.iter().enumerate().take_while(|each| !grammar.is_terminal(*each.1))
            {
                of_rule[production.left.index()].push(LeftCorner { production: number, place });
                steps.push((production.left, symbol));
                if !sets.is_nullable(symbol) {
                    break;
                }
            }
        }
        LeftCorners { grammar, of_rule, reached: transitive_closure(grammar, steps) }
    }

    /// The fewest productions by which a rule begins with itself, if it can.
    fn shortest_cycle(&self, rule: Symbol) -> Option<Vec<LeftCorner>> {
        let (mut came_by, mut waiting) = (BTreeMap::new(), VecDeque::from([rule]));
        while !came_by.contains_key(&rule) {
            for &corner in &self.of_rule[waiting.pop_front()?.index()] {
                let next = self.grammar[corner.production].right[corner.place];
                if self.reached[next.index()].contains(rule.index()) && !came_by.contains_key(&next) {
                    came_by.insert(next, corner);
                    waiting.push_back(next);
                }
            }
        }
        let earlier = |corner: &LeftCorner| {
            Some(self.grammar[corner.production].left).filter(|&left| left != rule).map(|left| came_by[&left])
        };
        let mut cycle: Vec<_> = std::iter::successors(Some(came_by[&rule]), earlier).collect();
        cycle.reverse();
        Some(cycle)
    }
}
