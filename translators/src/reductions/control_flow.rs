//! Control-flow analysis. It follows every path through the reductions, knowing only whether there is a current
//! token and what is near the top of the stack.

use super::{Action, Next, Reduction, Reductions, Spec};
use crate::Fault;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// How many labels at the top of the stack are tracked.
const STACK_WINDOW: usize = 4;
/// After this much work the analysis gives up, and warns that it did.
const MOST_WORK: usize = 3_000_000;
/// How far back to look for a reduction that hides a later one.
const FURTHEST_HIDER: usize = 500;

/// How many tokens are known to be there, from the current one on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tokens {
    None,
    AtLeast(usize),
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Stack {
    top: Vec<usize>,
    /// There may be more under those.
    is_deeper: bool,
}

/// The reductions that may match when the search begins at one, and whether all may fail.
struct Search {
    matches: Vec<usize>,
    can_fail: bool,
}

impl Spec {
    fn covers(&self, other: &Spec) -> bool {
        match (self, other) {
            (Spec::AnyToken, _) => *other != Spec::NoToken,
            (Spec::Name, Spec::Absolute { text, .. }) => super::is_name(text),
            (Spec::Absolute { text, .. }, Spec::Absolute { text: same, .. }) => text == same,
            (Spec::Function(_), _) => false, // It may answer differently the second time.
            _ => self == other,
        }
    }
}

impl Reductions {
    /// Whether one reduction matches wherever another does.
    fn hides(&self, earlier: &Reduction, later: &Reduction) -> bool {
        let (earlier, later) = (&earlier.syntax, &later.syntax);
        let is_comparable = if self.is_push_down { earlier.len() == later.len() } else { earlier.len() <= later.len() };
        is_comparable && earlier.iter().zip(later).all(|(one, other)| one.covers(other))
    }

    fn search(&self, hiders: &[Option<usize>], from: usize, has_token: bool) -> Search {
        let mut matches = Vec::new();
        for (index, reduction) in self.reductions.iter().enumerate().skip(from) {
            let (can_match, must_match) = match reduction.syntax[..] {
                [] => (true, true),
                [Spec::NoToken] => (!has_token, !has_token),
                [Spec::AnyToken] => (has_token, has_token),
                _ => (has_token, false),
            };
            matches.extend((can_match && hiders[index].is_none_or(|hider| hider < from)).then_some(index));
            if must_match {
                return Search { matches, can_fail: false };
            }
        }
        Search { matches, can_fail: true }
    }

    /// Carries out a reduction's actions, and gives whether there may then be no token, and may be one.
    fn act(&self, reduction: &Reduction, has_token: bool, stack: &mut Stack) -> [bool; 2] {
        let matched = reduction.syntax.iter().filter(|&spec| *spec != Spec::NoToken).count();
        let mut tokens =
            if has_token { Tokens::AtLeast(if self.is_push_down { 1 } else { matched.max(1) }) } else { Tokens::None };
        for action in &reduction.actions {
            match (action, &mut tokens) {
                (Action::Push(label), _) => {
                    stack.top.push(*label);
                    if stack.top.len() > STACK_WINDOW {
                        stack.top.remove(0);
                        stack.is_deeper = true;
                    }
                }
                (Action::Pop, _) => _ = stack.top.pop(),
                // Section 7.4 lets PL/I move the token. That can be seen only if it is done in brackets.
                (Action::Semantic(call, _), _)
                    if ["Pthis_token", "LEX", "NEXT_STMT"].iter().any(|word| call.text.contains(word)) =>
                {
                    tokens = Tokens::AtLeast(0)
                }
                (Action::Lex(_) | Action::NextStatement, _) if self.is_push_down => {}
                (Action::Lex(count @ 0..), Tokens::AtLeast(known)) => {
                    *known = known.saturating_sub(count.unsigned_abs())
                }
                (Action::NextStatement | Action::Delete(..) | Action::DeleteStatement, Tokens::AtLeast(known)) => {
                    *known = 0
                }
                _ => {}
            }
        }
        [matches!(tokens, Tokens::None | Tokens::AtLeast(0)), tokens != Tokens::None]
    }
}

pub(super) fn warnings(all: &Reductions) -> Vec<Fault> {
    let reductions = &all.reductions;
    let hider = |(index, later): (usize, &Reduction)| {
        (index.saturating_sub(FURTHEST_HIDER)..index).rfind(|&earlier| all.hides(&reductions[earlier], later))
    };
    let hiders: Vec<Option<usize>> = reductions.iter().enumerate().map(hider).collect();
    let pushed: BTreeSet<usize> = reductions
        .iter()
        .flat_map(|each| &each.actions)
        .filter_map(|action| if let Action::Push(label) = action { Some(*label) } else { None })
        .collect();

    let mut waiting = vec![(0, false, Stack::default()), (0, true, Stack::default())];
    let (mut seen, mut searches, mut work) = (FxHashSet::default(), FxHashMap::default(), 0);
    while let Some((from, has_token, stack)) = waiting.pop() {
        if !seen.insert((from, has_token, stack.clone())) {
            continue;
        }
        let search: &Search = searches.entry((from, has_token)).or_insert_with(|| all.search(&hiders, from, has_token));
        for &index in &search.matches {
            let mut stack = stack.clone();
            let possible = all.act(&reductions[index], has_token, &mut stack);
            let targets = match (reductions[index].next, stack.top.last()) {
                (Next::Return, _) => Vec::new(),
                (Next::Label(label), _) | (Next::Stack, Some(&label)) => vec![label],
                (Next::StackPop, Some(_)) => stack.top.pop().into_iter().collect(),
                (Next::Stack | Next::StackPop, None) if stack.is_deeper => pushed.iter().copied().collect(),
                _ => vec![index + 1],
            };
            for has_token in [false, true].into_iter().filter(|&has_token| possible[usize::from(has_token)]) {
                waiting.extend(targets.iter().map(|&target| (target, has_token, stack.clone())));
            }
            work += 1 + 2 * targets.len() + reductions[index].actions.len();
            if work > MOST_WORK {
                return vec![Fault::warning(
                    reductions[0].span.clone(),
                    "there are too many paths to follow, so the flow of control is not checked",
                )];
            }
        }
    }

    let reached: FxHashSet<usize> = searches.values().flat_map(|search| search.matches.iter().copied()).collect();
    let unreachable = (0..reductions.len()).filter(|index| !reached.contains(index)).map(|index| {
        let begun_here = [false, true].map(|has_token| searches.contains_key(&(index, has_token)));
        let why = match (begun_here, hiders[index]) {
            ([true, false], _) => "control comes here only when there is no token".into(),
            ([false, true], _) => "control comes here only when there is a token".into(),
            (_, Some(hider))
                if reached.contains(&hider) && !searches.keys().any(|key| (hider + 1..=index).contains(&key.0)) =>
            {
                format!("reduction {}, on line {}, matches first", hider + 1, reductions[hider].line)
            }
            _ => "no path leads to it".to_string(),
        };
        Fault::warning(reductions[index].span.clone(), format!("reduction {} is unreachable: {why}", index + 1))
    });
    let failing: BTreeSet<(bool, usize)> = searches
        .iter()
        .filter(|(_, search)| search.can_fail)
        .map(|(&(from, has_token), _)| (has_token && from < reductions.len(), from))
        .collect();
    let last = reductions.len() - 1;
    let ways_off = failing.into_iter().map(|(has_token, from)| {
        let how = match has_token {
            _ if from > last => "this is the last reduction, but it can go on to a next one",
            true => "from here on, no reduction matches every token, so some token may match none",
            false => "from here on, no reduction matches <no-token>",
        };
        Fault::warning(reductions[from.min(last)].span.clone(), format!("control can run off the end: {how}"))
    });
    unreachable.chain(ways_off).collect()
}
