//! EBNF, as Wirth (1977), ISO 14977 and the W3C write it, and BNF that borrows its brackets.
//!
//! | file | its step |
//! |---|---|
//! | `lexer`, `characters`, `char_set` | the text into tokens |
//! | `style` | the tokens into rules, and the habits of the file |
//! | `parser`, `syntax` | each rule into a tree |
//! | `names`, `prose` | what each name and each phrase stands for |
//! | `lexical/` | the rules that spell tokens into patterns |
//! | `helpers` | the other rules into plain productions |

mod char_set;
mod characters;
mod helpers;
mod lexer;
mod lexical;
mod names;
mod parser;
mod prose;
mod style;
mod syntax;

pub(super) use style::Sketch;

use super::Form;
use super::directives::Directives;
use super::raw_grammar::{Kind, LARGEST_SIZE, Mention, RawGrammar, Start};
use super::tokens::Tokens;
use crate::fault::{Fault, Span, did_you_mean};
use lexer::{Hints, Lexer, Token};
use lexical::Division;
use parser::Parser;
use rustc_hash::FxHashSet;
use style::{RuleTokens, Style};
use syntax::{Atom, Expr, Rule, Source, reached_from};

const MOST_RULES: usize = 5000;
const MOST_ERRORS: usize = 20;

/// The faults so far.
#[derive(Default)]
struct Report(Vec<Fault>, FxHashSet<String>);

impl Report {
    fn add(&mut self, fault: Option<Fault>) {
        self.0.extend(fault);
    }

    fn warn(&mut self, span: &Span, message: impl Into<String>) {
        self.0.push(Fault::warning(span.clone(), message));
    }

    /// Says what was guessed, unless it has been said.
    fn guess(&mut self, span: &Span, message: impl Into<String>) {
        let note = Fault::note(span.clone(), message);
        if self.1.insert(note.message.clone()) {
            self.0.push(note);
        }
    }

    fn errors(&self) -> usize {
        self.0.iter().filter(|fault| !fault.is_warning).count()
    }
}

/// Names for a message, with a count in place of all but the first few.
fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    const MOST_SHOWN: usize = 40;
    let names: Vec<String> = names.map(|name| format!("`{name}`")).collect();
    let more = if names.len() > MOST_SHOWN { format!(" and {} more", names.len() - MOST_SHOWN) } else { String::new() };
    names[..names.len().min(MOST_SHOWN)].join(", ") + &more
}

/// `declared` has the tokens that the file defines by pattern.
pub(super) fn read(text: &str, directives: &Directives, declared: &Tokens) -> RawGrammar {
    let (mut raw, mut report) = (RawGrammar::new(Form::Ebnf, Start::First), Report::default());
    let result = fill(&mut raw, text, directives, declared, &mut report);
    raw.faults.extend(report.0.into_iter().chain(result.err()));
    raw
}

fn fill(
    raw: &mut RawGrammar,
    text: &str,
    directives: &Directives,
    declared: &Tokens,
    report: &mut Report,
) -> Result<(), Fault> {
    let hints = Hints::of(text);
    let lexer = Lexer::run(text, &hints);
    let (before, written) = style::rules(&lexer);
    if let Some(token) = before.first() {
        let expected = r#"expected a rule in EBNF, such as `list = item { "," item } ;`"#;
        return Err(token.fault().unwrap_or_else(|| Fault::error(token.span.clone(), expected)));
    } else if let Some(excess) = written.get(MOST_RULES) {
        return Err(Fault::error(
            excess.span.clone(),
            format!("the grammar has more than the limit of {MOST_RULES} rules"),
        ));
    }
    let (style, source, mut room) = (Style::of(&written), Source::new(text, &lexer.comments), LARGEST_SIZE);
    let (mut rules, mut errors) = (Vec::new(), 0);
    for rule in &written {
        let rest = without_terminator(rule, text, &style, report);
        match (Parser { style: &style, hints: &hints, report, room: &mut room, rest, last: rule.sign, depth: 0 })
            .right_side()
        {
            Ok(alternatives) => {
                let alternatives =
                    prose_of(rule, rest, text, &lexer.comments).map_or(alternatives, |prose| vec![prose]);
                let RuleTokens { name, span, is_marked_lexical, .. } = rule;
                rules.push(Rule {
                    name: name.clone(),
                    span: span.clone(),
                    alternatives,
                    is_marked_lexical: *is_marked_lexical,
                });
            }
            Err(fault) if errors == MOST_ERRORS => return Err(fault),
            Err(fault) => (errors, _) = (errors + 1, report.0.push(fault)),
        }
    }
    if rules.is_empty() || errors > 0 {
        return Ok(());
    }
    let rules = names::resolve(rules, &source, &style, declared, report);
    if report.errors() > 0 {
        return Ok(());
    }
    let index_of = |Mention { name, span, .. }: &Mention| {
        let near = || did_you_mean(name, rules.iter().map(|rule| &*rule.name));
        rules
            .iter()
            .position(|rule| rule.name == *name)
            .ok_or_else(|| Fault::error(span.clone(), format!("`{name}` has no rule{}", near())))
    };
    let start = directives.start.as_ref().map_or_else(|| Ok(names::start(&rules, report)), index_of)?;
    let marked: Vec<usize> = (0..rules.len()).filter(|&index| rules[index].is_marked_lexical).collect();
    let division = match &directives.lexical {
        _ if directives.characters.is_some() => Division::Characters,
        Some((_, names)) => {
            Division::Given(names.iter().map(index_of).chain(marked.into_iter().map(Ok)).collect::<Result<_, _>>()?)
        }
        None if marked.is_empty() => Division::Guessed,
        None => Division::Given(marked),
    };
    let Rule { name, span, .. } = &rules[start];
    for (rule, _) in rules.iter().zip(reached_from(&rules, start)).filter(|(_, is_reached)| !is_reached) {
        report.warn(&rule.span, format!("`{}` is unreachable from the start symbol, `{name}`", rule.name));
    }
    raw.start = Start::Named(Mention::new(Kind::Name, name, span.clone()));
    let phrases = lexical::divide(rules, start, division, &source, &mut raw.tokens, report)?;
    helpers::expand(&phrases, &source, raw)
}

/// The tokens of a right side. A rule that lacks its terminator or its sign gets a warning.
fn without_terminator<'t, 'a>(
    rule: &RuleTokens<'t, 'a>,
    text: &str,
    style: &Style,
    report: &mut Report,
) -> &'t [Token<'a>] {
    let name = &rule.name;
    match (style.terminator, rule.right.split_last()) {
        (Some(_), Some((last, rest))) if last.is(&style::TERMINATORS) => return rest,
        (Some(mark), last) => {
            report.warn(
                last.map_or(&rule.sign.span, |last| &last.0.span),
                format!("the rule for `{name}` does not end with `{mark}`"),
            );
        }
        (None, _) => {
            let is_at_margin = |token: &Token<'_>| text[..token.span.start].ends_with('\n');
            let pairs = rule.right.windows(2);
            for pair in pairs.filter(|pair| pair[1].is_name() && is_at_margin(&pair[1]) && pair[0].ends_operand()) {
                let message = format!(
                    "this line continues the rule for `{name}`; indent it, or else give it `{}`",
                    rule.sign.text
                );
                report.warn(&pair[1].span, message);
            }
        }
    }
    rule.right
}

/// A comment that stands for a whole right side, as in Go's `newline = /* the code point U+000A */ .`
fn prose_of(rule: &RuleTokens<'_, '_>, right: &[Token<'_>], text: &str, comments: &[Span]) -> Option<Expr> {
    let after = rule.sign.span.end;
    let comment =
        comments.get(comments.partition_point(|comment| comment.start < after)).filter(|_| right.is_empty())?;
    let prose = text[comment.clone()]
        .strip_prefix(['/', '('])?
        .strip_prefix('*')?
        .strip_suffix(['/', ')'])?
        .strip_suffix('*')?;
    let says_empty =
        |text: &str| ["empty", "nothing", "epsilon", "null", "ε"].iter().any(|word| text.to_lowercase().contains(word));
    let is_next = text[after..comment.start].trim_matches([' ', '\t']).is_empty();
    (is_next && !prose.trim().is_empty() && !says_empty(prose) && !says_empty(&rule.name))
        .then(|| Expr::atom(Atom::Prose(prose.into()), comment.clone()))
}
