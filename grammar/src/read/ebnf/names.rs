//! What each name and each piece of prose stands for, and which rule is the start.

use super::Report;
use super::char_set::CharSet;
use super::prose::{is_run_of_blanks, usual_characters};
use super::style::Style;
use super::syntax::{Atom, Expr, Node, Rule, Source, reached_from};
use crate::fault::{Fault, Span, did_you_mean};
use crate::read::empty;
use crate::read::tokens::Tokens;
use crate::scanner::Class;
use rustc_hash::{FxHashMap, FxHashSet};

/// Names that reports leave to their prose.
const USUAL_CLASSES: [(&str, Class, &str); 8] = [
    ("ident", Class::Identifier, "<identifier>"),
    ("identifier", Class::Identifier, "<identifier>"),
    ("id", Class::Identifier, "<identifier>"),
    ("number", Class::Number, "<number>"),
    ("integer", Class::Number, "<number>"),
    ("string", Class::String, "<string>"),
    ("letter", Class::Letter, "<letter>"),
    ("digit", Class::Digit, "<digit>"),
];

/// Blanks inside one of ISO's names mean nothing.
fn key(name: &str) -> String {
    name.replace(' ', "")
}

struct Resolver<'a> {
    style: &'a Style,
    tokens: &'a Tokens,
    report: &'a mut Report,
    names: Vec<String>,
    indexes: FxHashMap<String, usize>,
    /// The names that stand beside other symbols somewhere, and so are not spellings of the empty string.
    accompanied: FxHashSet<String>,
    seen: FxHashSet<String>,
    keywords: Vec<(String, Span)>,
}

/// Looks up every name. Rules that have the same name become one.
pub(super) fn resolve(
    written: Vec<Rule>,
    source: &Source,
    style: &Style,
    tokens: &Tokens,
    report: &mut Report,
) -> Vec<Rule> {
    let (mut rules, mut indexes) = (Vec::<Rule>::new(), FxHashMap::default());
    for rule in written {
        match *indexes.entry(key(&rule.name)).or_insert(rules.len()) {
            index if index == rules.len() => rules.push(rule),
            index => rules[index].alternatives.extend(rule.alternatives),
        }
    }
    let all = rules.iter().flat_map(|rule| &rule.alternatives).flat_map(Expr::descendants);
    let in_sequences = all.filter(|each| matches!(each.node, Node::Sequence(_))).flat_map(Expr::parts);
    let accompanied = in_sequences
        .filter_map(|each| if let Atom::Name(name) = each.as_atom()? { Some(name.clone()) } else { None })
        .collect();
    let names = rules.iter().map(|rule| rule.name.clone()).collect();
    let mut resolver = Resolver {
        style,
        tokens,
        report,
        names,
        indexes,
        accompanied,
        seen: FxHashSet::default(),
        keywords: Vec::new(),
    };
    for rule in &mut rules {
        // In `'"' {character} '"'` no character is meant to be the closing quote.
        let is_quote = |quote: &&str| rule.atoms().any(|atom| matches!(atom, Atom::Literal(text) if text == quote));
        let quotes = CharSet::of(&["\"", "'"].into_iter().filter(is_quote).collect::<String>());
        let whole = matches!(&rule.alternatives[..], [only] if only.as_atom().is_some()).then_some(&*rule.name);
        for alternative in &mut rule.alternatives {
            alternative.replace_atoms(&mut |atom, span| match atom {
                Atom::Name(name) => Some(resolver.name(name, span, &quotes)),
                Atom::Prose(prose) => Some(match resolver.prose(prose, whole, span, source) {
                    blank @ Atom::Characters(_) if is_run_of_blanks(prose) => {
                        Node::OneOrMore(Expr::atom(blank, span.clone()).into())
                    }
                    atom => Node::Atom(atom),
                }),
                _ => None,
            });
        }
    }
    if let Some((_, span)) = resolver.keywords.first() {
        let list = super::listed(resolver.keywords.iter().map(|keyword| &*keyword.0));
        resolver.report.guess(
            span,
            format!("names in capitals that have no rule are keywords, typed as they are written: {list}"),
        );
    }
    rules
}

impl Resolver<'_> {
    fn name(&mut self, name: &str, span: &Span, quotes: &CharSet) -> Node {
        let bare = name.trim_start_matches('<').trim_end_matches('>');
        let other_way = || self.indexes.get(&key(bare)).filter(|_| bare != name);
        let is_new = !self.indexes.contains_key(&key(name)) && self.seen.insert(name.into());
        Node::Atom(if let Some(&index) = self.indexes.get(&key(name)).or_else(other_way) {
            Atom::Rule(index)
        } else if self.tokens.names().any(|each| each == name) {
            Atom::Token(name.into())
        } else if empty::means_empty(name, self.accompanied.contains(name)) {
            self.report.add(empty::remark(name, span).filter(|_| is_new));
            return Node::Sequence(Vec::new());
        } else if let Some(class) = Class::named(name) {
            Atom::BuiltIn(class, name.into())
        } else if bare == name && !self.style.quotes_words {
            Atom::Literal(name.into())
        } else {
            self.undefined(name, span, quotes, is_new)
        })
    }

    fn undefined(&mut self, name: &str, span: &Span, quotes: &CharSet, is_new: bool) -> Atom {
        let is_capitals = !name.contains(char::is_lowercase) && !name.starts_with('<');
        // In Wirth's reports INTEGER and STRING could be keywords.
        let could_be_keyword =
            is_capitals && self.style.terminator == Some(".") && ["INTEGER", "STRING"].contains(&name);
        let usual = USUAL_CLASSES.iter().find(|usual| usual.0.eq_ignore_ascii_case(name) && !could_be_keyword);
        let characters =
            usual_characters(name).filter(|_| !is_capitals && !name.starts_with('<')).map(|set| set.without(quotes));
        let is_slip = |each: &&str| name.starts_with('<') || each.len() < 60 && strsim::osa_distance(name, each) <= 2;
        let near = || did_you_mean(name, self.names.iter().map(String::as_str).filter(is_slip));
        let cure = format!("`%token {} /pattern/`", name.replace(' ', "_"));
        if let Some(&(_, class, class_name)) = usual {
            let message =
                format!("`{name}` has no rule, so it is read as {class_name}; a rule or {cure} would change that");
            self.report.add(is_new.then(|| Fault::note(span.clone(), message)));
            return Atom::BuiltIn(class, name.into());
        } else if let Some(set) = characters {
            self.report.guess(span, format!("`{name}` has no rule, so it is read as {}", set.show()));
            return Atom::Characters(set);
        } else if !is_new || self.seen.len() > 200 {
        } else if is_capitals {
            self.keywords.extend(name.contains(char::is_alphabetic).then(|| (name.into(), span.clone())));
        } else if name.starts_with('<') || !near().is_empty() {
            let advice = Some(near()).filter(|near| !near.is_empty()).unwrap_or(format!("; give it one, or {cure}"));
            self.report.0.push(Fault::error(span.clone(), format!("`{name}` is undefined: it has no rule{advice}")));
        } else {
            let message = format!("`{name}` is undefined, so it is read as a terminal that is typed as `{name}`");
            self.report.warn(span, format!("{message}; give it a rule, quotes or {cure}"));
        }
        Atom::Literal(name.into())
    }

    /// `rule` is the name of the rule, if the prose is all of its right side.
    fn prose(&mut self, prose: &str, rule: Option<&str>, span: &Span, source: &Source) -> Atom {
        let by_name = || usual_characters(rule?).filter(|_| source.text(span).is_empty());
        if let Some(set) = usual_characters(prose).or_else(by_name) {
            let shown = if set.count(char::is_ascii_graphic) == 94 && !set.contains('é') {
                "any printing character of ASCII".into()
            } else if is_run_of_blanks(prose) {
                format!("{}+", set.show())
            } else {
                set.show()
            };
            self.report.guess(
                span,
                format!("`{}` is read as {shown}", prose.split_whitespace().collect::<Vec<_>>().join(" ")),
            );
            return Atom::Characters(set);
        }
        let words = prose.split_whitespace().take(6).collect::<Vec<_>>().join(" ");
        let typed = rule.map_or(words, |name| name.trim_matches(['<', '>']).into());
        let message =
            format!("words cannot say what to match, so this is read as a terminal that is typed as `{typed}`");
        if self.seen.insert(format!("?{prose}")) {
            self.report.warn(span, format!("{message}; put a name here, and define that by `%token NAME /pattern/`"));
        }
        Atom::Literal(typed)
    }
}

/// The first rule, unless that is part of a larger whole. Reports often begin with their letters and digits.
pub(super) fn start(rules: &[Rule], report: &mut Report) -> usize {
    let mut is_used = vec![false; rules.len()];
    for (index, rule) in rules.iter().enumerate() {
        rule.uses().filter(|&used| used != index).for_each(|used| is_used[used] = true);
    }
    let size = |reached: &[bool]| reached.iter().filter(|&&is_reached| is_reached).count();
    let mut is_covered = reached_from(rules, 0);
    let (mut start, mut largest) = (0, size(&is_covered));
    let (unused, used): (Vec<usize>, Vec<usize>) = (1..rules.len()).partition(|&index| !is_used[index]);
    for index in unused.into_iter().chain(used).filter(|_| is_used[0]) {
        if !is_covered[index] {
            let reached = reached_from(rules, index);
            if reached[0] && size(&reached) > largest {
                (start, largest) = (index, size(&reached));
            }
            is_covered.iter_mut().zip(reached).for_each(|(is_covered, is_reached)| *is_covered |= is_reached);
        }
    }
    let Rule { name, span, .. } = &rules[start];
    let message =
        format!("the start symbol is `{name}`, since the first rule is part of it; `%start NAME` would change that");
    report.add((start > 0).then(|| Fault::note(span.clone(), message)));
    start
}
