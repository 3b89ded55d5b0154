//! Finding where each rule begins, and which of EBNF's many habits a file has.

use super::lexer::{Hints, Kind, Lexer, Token};
use crate::fault::Span;
use rustc_hash::FxHashSet;

pub(super) const TERMINATORS: [&str; 2] = [";", "."];

/// The tokens of one rule.
pub(super) struct RuleTokens<'t, 'a> {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) sign: &'t Token<'a>,
    /// With any terminator.
    pub(super) right: &'t [Token<'a>],
    pub(super) is_marked_lexical: bool,
}

/// The tokens before the first rule, and the rules. A rule ends where the next begins, so none needs a terminator.
pub(super) fn rules<'t, 'a>(lexer: &'t Lexer<'a, '_>) -> (&'t [Token<'a>], Vec<RuleTokens<'t, 'a>>) {
    let (tokens, mut rules) = (&lexer.tokens[..], Vec::<RuleTokens<'_, '_>>::new());
    let section = tokens.iter().position(|token| token.kind == Kind::TokenSection).unwrap_or(tokens.len());
    let (mut end, is_heading) =
        (tokens.len(), |token: &&Token<'_>| matches!(token.kind, Kind::Label | Kind::TokenSection));
    for at in (1..tokens.len()).rev().filter(|&at| tokens[at].is(lexer.sign.as_slice())) {
        if let Some(first) = name_before(tokens, at).filter(|_| at < end) {
            let words: Vec<&str> = tokens[first..at].iter().flat_map(|token| token.text.split_whitespace()).collect();
            let (span, is_marked_lexical) = (tokens[first].span.start..tokens[at - 1].span.end, first > section);
            let right = &tokens[at + 1..end];
            rules.push(RuleTokens {
                name: crate::read::plain_name(&words.join(" ")),
                span,
                sign: &tokens[at],
                right,
                is_marked_lexical,
            });
            end = first - tokens[..first].iter().rev().take_while(is_heading).count();
        }
    }
    rules.reverse();
    (&tokens[..end], rules)
}

/// Where the name begins that the sign at `sign` defines, if it defines one. ISO's names may have several words.
fn name_before(tokens: &[Token<'_>], sign: usize) -> Option<usize> {
    let last = Some(sign - 1).filter(|&last| tokens[last].is_name())?;
    let continues =
        |at: &usize| !tokens[*at].starts_line && tokens[at - 1..=*at].iter().all(|each| each.kind == Kind::Word);
    let first = last - (1..=last).rev().take_while(continues).count();
    let begins_rule =
        |at: usize| tokens[at].starts_line || tokens[at - 1].kind == Kind::Label || tokens[at - 1].is(&TERMINATORS);
    match tokens[sign].text {
        "=" => begins_rule(first).then_some(first),
        "::=" => Some(last),
        _ => begins_rule(last).then_some(last),
    }
}

/// The habits of a file.
pub(super) struct Style {
    /// ISO's or Wirth's: `=`, and a terminator.
    pub(super) is_standard: bool,
    pub(super) terminator: Option<&'static str>,
    /// Terminals are in quotes, so punctuation without them belongs to the notation.
    pub(super) quotes_marks: bool,
    /// So a word without them is a name.
    pub(super) quotes_words: bool,
    pub(super) quotes_parentheses: bool,
    pub(super) has_commas: bool,
    /// Square brackets are used both for options and for classes.
    pub(super) mixes_brackets: bool,
}

impl Style {
    pub(super) fn of(rules: &[RuleTokens<'_, '_>]) -> Style {
        let tokens = || rules.iter().flat_map(|rule| rule.right);
        let ended =
            |mark: &str| rules.iter().filter(|rule| rule.right.last().is_some_and(|last| last.is(&[mark]))).count();
        let is_equals = rules.first().is_some_and(|rule| rule.sign.text == "=");
        let literals =
            || tokens().filter_map(|token| if let Kind::Literal(text) = &token.kind { Some(text) } else { None });
        let is_textbook = is_textbook(rules);
        let is_notation = |text: &str| text.is_empty() || text.contains(|each| "()[]{}|*+?<>#'\"".contains(each));
        let has_quotes = literals().any(|text| !is_textbook || !is_notation(text));
        let has_classes =
            tokens().any(|token| matches!(token.kind, Kind::Code(_) | Kind::Class { is_certain: true, .. }));
        let ended_rules: usize = TERMINATORS.map(ended).iter().sum();
        let is_terminated = 2 * ended_rules > rules.len()
            || ended_rules > 0 && has_quotes && (is_equals || !is_textbook && 4 * ended_rules > rules.len());
        let is_standard = is_equals && is_terminated;
        let quotes_marks = has_quotes || is_standard || has_classes && !is_textbook;
        Style {
            is_standard,
            terminator: TERMINATORS.into_iter().max_by_key(|mark| ended(mark)).filter(|_| is_terminated),
            quotes_marks,
            quotes_words: has_quotes && !is_textbook || is_standard,
            quotes_parentheses: literals().any(|text| text == "("),
            has_commas: quotes_marks && tokens().any(|token| token.is(&[","])),
            mixes_brackets: has_classes && tokens().any(|token| token.is(&["["])),
        }
    }
}

impl Hints {
    /// Reads the file once without hints, and again when its names are known.
    pub(super) fn of(text: &str) -> Hints {
        let none = Hints::default();
        let defined: FxHashSet<String> = rules(&Lexer::run(text, &none)).1.into_iter().map(|rule| rule.name).collect();
        let hints = Hints { defined, ..none };
        let lexer = Lexer::run(text, &hints);
        let any = |test: &dyn Fn(&Token<'_>) -> bool| lexer.tokens.iter().any(test);
        let has_classes = any(&|token| matches!(token.kind, Kind::Code(_) | Kind::Class { is_certain: true, .. }));
        let has_options = any(&|token| token.is(&["[", "{"]));
        let is_w3c = lexer.sign == Some("::=")
            && !any(&|token| token.kind == Kind::Bracketed)
            && (any(&|token| matches!(token.kind, Kind::Literal(_)))
                || any(&|token| token.is(&["?", "*", "+"]))
                || hints.defined.len() == 1);
        let prefers_options = !has_classes && (has_options || !is_w3c);
        let has_no_escapes = any(&|token| matches!(token.text, r#""\""# | r"'\'"));
        Hints { prefers_options, has_no_escapes, defined: hints.defined.clone() }
    }
}

/// What shows, before a text is read, whether it is EBNF.
pub(in crate::read) struct Sketch {
    /// Its sign is one that plain BNF does not have.
    pub(in crate::read) has_equals: bool,
    /// Most lines that begin with a name begin a rule.
    pub(in crate::read) has_rules: bool,
    /// It quotes its terminals, or ends its rules with a mark.
    pub(in crate::read) is_punctuated: bool,
    /// As BNF it would be an error, or would have terminals such as `item)*` and `[a-z]`.
    pub(in crate::read) is_nothing_else: bool,
}

impl Sketch {
    pub(in crate::read) fn of(text: &str) -> Sketch {
        let hints = Hints::of(text);
        let lexer = Lexer::run(text, &hints);
        let (tokens, (before, rules)) = (&lexer.tokens, rules(&lexer));
        let style = Style::of(&rules);
        let is_at_margin = |token: &&Token<'_>| token.span.start == 0 || text[..token.span.start].ends_with('\n');
        let lines = tokens.iter().filter(|token| token.is_name()).filter(is_at_margin).count();
        let is_notation = |at: usize| match &tokens[at] {
            Token { kind: Kind::Class { is_certain: true, .. } | Kind::Code(_), .. } => true,
            Token { kind: Kind::Class { .. }, .. } => style.quotes_words,
            token if token.follows_blank => false,
            token if token.is(&["?", "*", "+"]) => {
                tokens.get(at + 1).is_none_or(|next| next.follows_blank || !next.begins_operand())
            }
            token => matches!(token.kind, Kind::Literal(_)) && tokens[at - 1].is(&["(", "[", "{"]),
        };
        let is_bare = |token: &Token<'_>| {
            token.kind == Kind::Mark && !"()[]{}|?*+-;.,…".contains(token.text) && !token.text.starts_with("..")
        };
        let has_bare_marks = rules.iter().flat_map(|rule| rule.right).any(is_bare);
        let is_w3c =
            style.quotes_marks && !is_textbook(&rules) && !has_bare_marks && (0..tokens.len()).any(is_notation);
        let first_rule = rules.first().map_or(0, |rule| rule.span.start);
        let opens_with_comment =
            lexer.comments.iter().any(|each| each.end <= first_rule && text[each.start + 1..].starts_with('*'));
        // Textbooks number their plain productions too.
        let is_of_report =
            |label: &Token<'_>| !is_textbook(&rules) && (style.quotes_marks || label.text.starts_with('['));
        let has_labels = tokens.iter().any(|token| token.kind == Kind::TokenSection)
            || tokens.iter().find(|token| token.kind == Kind::Label).is_some_and(is_of_report);
        Sketch {
            has_equals: matches!(lexer.sign, Some("=" | ":=")),
            has_rules: 2 * rules.len() > lines || before.is_empty() && !rules.is_empty() && style.quotes_marks,
            is_punctuated: style.quotes_marks || style.terminator.is_some(),
            is_nothing_else: !rules.is_empty() && (is_w3c || has_labels || opens_with_comment && style.quotes_marks),
        }
    }
}

/// Those who write `<name>` or an arrow often quote only what would be taken for notation.
fn is_textbook(rules: &[RuleTokens<'_, '_>]) -> bool {
    rules.iter().any(|rule| rule.name.starts_with('<') || rule.sign.text.ends_with(['>', '→', '⟶']))
}
