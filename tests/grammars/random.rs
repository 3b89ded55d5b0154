//! Seeded random grammars, and a recogniser that shares nothing with the four methods.

use crate::common::seeded;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use std::collections::BTreeSet;

/// Each set has terminals that are hard to tell apart in some way.
const VOCABULARIES: [&[&str]; 6] = [
    &["a", "b", "c", "(", ")"],
    &["a", "b", "c", "d", "e", "f", "g"],
    &["<", "<=", "=", "==", "~", "\"é"],
    &["if", "i", "<word>", "<number>", "12", "i+", "+"],
    &["<letter>", "<word>", "<digit>", "<number>", ",", "x1"],
    &["<identifier>", "<string>", "<number>", "do", "_", ";"],
];
const SAMPLES: [(&str, &[&str]); 6] = [
    ("<letter>", &["q", "Z"]),
    ("<word>", &["iffy", "x", "AB"]),
    ("<identifier>", &["do_1", "d", "X9"]),
    ("<digit>", &["7"]),
    ("<number>", &["123", "1", "09"]),
    ("<string>", &["''", "'a''\"b'", "\"do\""]),
];
const LONGEST: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Terminal(&'static str),
    Rule(usize),
    Action(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Random {
    rules: Vec<Vec<Vec<Part>>>,
    vocabulary: &'static [&'static str],
    /// Choices for making texts.
    dice: Vec<usize>,
}

/// Gives `test` so many grammars, not all of which have a sentence.
pub(crate) fn each_grammar(count: u32, mut test: impl FnMut(&Random)) {
    let part = (0..12_usize, 0..60_usize);
    let rule =
        proptest::collection::vec(prop_oneof![1 => Just(vec![]), 12 => proptest::collection::vec(part, 1..4)], 1..4);
    let strategy = (
        proptest::collection::vec(rule, 1..6),
        0..VOCABULARIES.len(),
        any::<[bool; 2]>(),
        proptest::collection::vec(0..1000_usize, 500),
    );
    let mut runner = seeded(count);
    for _ in 0..count {
        let (rules, vocabulary, [has_actions, goes_forward], dice) = strategy.new_tree(&mut runner).unwrap().current();
        let (vocabulary, count) = (VOCABULARIES[vocabulary], rules.len());
        let part = |rule: usize, (kind, which): (usize, usize)| match kind {
            0 if has_actions => Part::Action(which % 3),
            1..=3 if goes_forward && rule + 1 < count => Part::Rule(rule + 1 + which % (count - rule - 1)),
            1..=4 if kind == 4 || !goes_forward => Part::Rule(if goes_forward { rule } else { which % count }),
            _ => Part::Terminal(vocabulary[which % vocabulary.len()]),
        };
        let rules = rules.into_iter().enumerate().map(|(index, rule)| {
            rule.into_iter().map(|parts| parts.into_iter().map(|each| part(index, each)).collect()).collect()
        });
        test(&Random { rules: rules.collect(), vocabulary, dice });
    }
}

fn is_of_class(class: &str, text: &str) -> bool {
    let all = |test: fn(char) -> bool| text.chars().all(test);
    let is_quoted = |quote: &str| {
        text.strip_prefix(quote)
            .and_then(|rest| rest.strip_suffix(quote))
            .is_some_and(|inside| !inside.replace(&quote.repeat(2), "").contains(quote))
    };
    match class {
        "<letter>" | "<word>" => all(|each| each.is_ascii_alphabetic()) && (class == "<word>" || text.len() == 1),
        "<digit>" | "<number>" => all(|each| each.is_ascii_digit()) && (class == "<number>" || text.len() == 1),
        "<identifier>" => {
            is_of_class("<letter>", text.get(..1).unwrap_or("?"))
                && all(|each| each.is_ascii_alphanumeric() || each == '_')
        }
        _ => is_quoted("'") || is_quoted("\""),
    }
}

impl Random {
    fn write(&self, name: fn(usize) -> String, part: impl Fn(Part) -> String, [defines, end]: [&str; 2]) -> String {
        let alternative = |parts: &Vec<Part>| parts.iter().map(|&each| part(each)).collect::<Vec<_>>().join(" ");
        let rule = |(index, rule): (usize, &Vec<_>)| {
            format!("{} {defines} {}{end}\n", name(index), rule.iter().map(alternative).collect::<Vec<_>>().join(" | "))
        };
        self.rules.iter().enumerate().map(rule).collect()
    }

    pub(crate) fn bnf(&self) -> String {
        let part = |part| match part {
            Part::Terminal(class) if SAMPLES.iter().any(|sample| sample.0 == class) => class.into(),
            Part::Terminal(text) => format!("'{text}'"),
            Part::Rule(rule) => format!("<r{rule}>"),
            Part::Action(action) => format!("{{ACT{action}}}"),
        };
        self.write(|rule| format!("<r{rule}>"), part, ["::=", ""])
    }

    pub(crate) fn yacc(&self) -> String {
        let part = |part| match part {
            Part::Terminal(text) => format!("T{}", self.vocabulary.iter().position(|&each| each == text).unwrap()),
            Part::Rule(rule) => format!("r{rule}"),
            Part::Action(_) => "{ f(); }".into(),
        };
        format!("%token T0 T1 T2 T3 T4 T5 T6\n%%\n{}", self.write(|rule| format!("r{rule}"), part, [":", " ;"]))
    }

    /// Sentences, sentences with one thing wrong, and noise; with and without blanks.
    pub(crate) fn texts(&self, count: usize) -> Vec<String> {
        let mut dice = self.dice.iter().cycle();
        let mut roll = |sides: usize| dice.next().unwrap() % sides;
        let mut texts = BTreeSet::from([String::new()]);
        for _ in 0..count {
            let (mut terminals, mut stack, mut steps) = (Vec::new(), vec![Part::Rule(0)], 0);
            while let Some(part) = stack.pop().filter(|_| terminals.len() < LONGEST && steps < 60) {
                steps += 1;
                match part {
                    Part::Terminal(terminal) => terminals.push(terminal),
                    Part::Rule(rule) => stack.extend(self.rules[rule][roll(self.rules[rule].len())].iter().rev()),
                    Part::Action(_) => {}
                }
            }
            let (at, other) = (roll(terminals.len() + 1), self.vocabulary[roll(self.vocabulary.len())]);
            match roll(8) {
                0 => terminals.insert(at, other),
                1 if at < terminals.len() => terminals[at] = other,
                2 if at < terminals.len() => _ = terminals.remove(at),
                3 => terminals.insert(at, ["}", "?", "'", "z", "5"][roll(5)]),
                _ => {}
            }
            let spell = |terminal| {
                let text = SAMPLES
                    .iter()
                    .find(|sample| sample.0 == terminal)
                    .map_or(terminal, |sample| sample.1[roll(sample.1.len())]);
                format!("{text}{}", ["", " ", " ", " \t"][roll(4)])
            };
            texts.insert(terminals.into_iter().map(spell).collect());
        }
        texts.into_iter().collect()
    }

    fn scan(&self, text: &str) -> Option<Vec<&'static str>> {
        let is_used = |terminal: &&str| {
            self.rules.iter().flatten().flatten().any(|part| matches!(part, Part::Terminal(used) if used == terminal))
        };
        let classes = || SAMPLES.iter().map(|sample| sample.0);
        let (mut terminals, mut rest) = (Vec::new(), text.trim_start());
        while !rest.is_empty() {
            let whole = |piece: &str| {
                let spelt = self
                    .vocabulary
                    .iter()
                    .copied()
                    .filter(|&each| each == piece && classes().all(|class| class != each));
                spelt.chain(classes().filter(|class| is_of_class(class, piece))).find(is_used)
            };
            let (terminal, length) =
                (1..=rest.len()).rev().find_map(|length| Some((whole(rest.get(..length)?)?, length)))?;
            terminals.push(terminal);
            rest = rest[length..].trim_start();
        }
        Some(terminals)
    }

    /// Finds every stretch of the text that each rule derives, until there are no more.
    pub(crate) fn recognises(&self, text: &str) -> bool {
        let Some(terminals) = self.scan(text) else { return false };
        // For each rule and each start, a bit for each end.
        let mut ends = vec![vec![0_u128; terminals.len() + 1]; self.rules.len()];
        loop {
            let before = ends.clone();
            for (rule, parts, start) in self
                .rules
                .iter()
                .enumerate()
                .flat_map(|(rule, all)| all.iter().map(move |parts| (rule, parts)))
                .flat_map(|(rule, parts)| (0..=terminals.len()).map(move |start| (rule, parts, start)))
            {
                let step = |reached: u128, part: &Part| {
                    (0..=terminals.len()).filter(|at| reached >> at & 1 == 1).fold(0, |next, at| match *part {
                        Part::Terminal(terminal) => next | u128::from(terminals.get(at) == Some(&terminal)) << (at + 1),
                        Part::Rule(inner) => next | ends[inner][at],
                        Part::Action(_) => next | 1 << at,
                    })
                };
                ends[rule][start] |= parts.iter().fold(1 << start, step);
            }
            if ends == before {
                return ends[0][0] >> terminals.len() & 1 == 1;
            }
        }
    }
}
