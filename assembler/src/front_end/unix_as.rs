//! Recognising a PDP-11 source that was written for the Unix assembler `as`, or for GNU's.
//!
//! Only the lines that are in error count as signs of it, and every line with a form of MACRO-11's counts against.

use crate::diagnostic::{Diagnostic, Diagnostics, NO_LETTER, Problem};
use crate::language::Dialect;
use crate::module::Module;
use crate::source::Line;
use crate::syntax::Cursor;
use std::collections::{BTreeMap, BTreeSet};

/// A form that `as` has and MACRO-11 does not, the plainest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    Immediate,
    Deferred,
    Segment,
    SystemCall,
    Text,
    SlashComment,
    NumberedLabel,
    /// A directive or branch that other assemblers have too, so that a student may write it in MACRO-11 by mistake.
    Operator,
    /// The same holds for `//`, `/*` and `#` before a comment.
    OtherComment,
}

impl Sign {
    fn advice(self) -> &'static str {
        match self {
            Sign::Immediate => "it writes `#` for `$`",
            Sign::Deferred => "it writes `@` for `*`",
            Sign::Segment => "it has .PSECT for .text, .data and .bss",
            Sign::SystemCall => "it has TRAP for `sys`",
            Sign::Text => "it writes text as `.ASCII /text/`",
            Sign::SlashComment | Sign::OtherComment => "its comments begin with `;`",
            Sign::NumberedLabel => "it writes `1$` for `1`, `1b` and `1f`",
            Sign::Operator => "it has other directives and branches",
        }
    }
}

const SEGMENTS: &str = ".text .data .bss";
const DIRECTIVES: &str = ".align .balign .comm .equ .extern .file .fill .global .lcomm .long .org .p2align .section \
    .set .short .size .skip .space .string .type .zero";
const BRANCHES: &str = "bes bec jbr jeq jne jge jgt jle jlt jhi jhis jlo jlos jpl jmi jvs jvc jcs jcc jes jec";
const MACRO11_DIRECTIVES: &str = ".asect .blkb .blkw .csect .enabl .endc .mcall .psect .rad50 .sbttl .title";

fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

/// Replaces a module's diagnostics, which are those from `first` on, with one if they come of its being for `as`.
pub(crate) fn condense(module: &Module, diagnostics: &mut Diagnostics, first: usize) {
    if module.dialect == Dialect::Macro11
        && let Some(one) = recognise(module, &diagnostics.0[first..])
    {
        diagnostics.0.truncate(first);
        diagnostics.0.push(one);
    }
}

fn recognise(module: &Module, diagnostics: &[Diagnostic]) -> Option<Diagnostic> {
    let errors = diagnostics.iter().filter(|each| !each.problem.is_warning);
    let in_error: BTreeMap<_, &Line> = errors.map(|each| ((&each.line.file, each.line.number), &each.line)).collect();
    let marked = in_error.into_values().map(|line| (line, signs(&line.text, module)));
    let marked: Vec<(&Line, Vec<Sign>)> = marked.filter(|(_, signs)| !signs.is_empty()).collect();
    let kinds: BTreeSet<Sign> = marked.iter().flat_map(|(_, signs)| signs).copied().collect();
    let plainest = *kinds.first()?;
    // GNU `as` also takes `#` and `@`, so a line that has signs of both is left out of this count.
    let against = module.records.iter().map(|record| &record.line.text).filter(|line| is_macro11(line));
    let is_plain = match against.clone().count() {
        0 => plainest <= Sign::SystemCall || plainest < Sign::Operator && marked.len() > 1,
        _ => {
            let against = against.filter(|line| signs(line, module).is_empty()).count();
            kinds.range(..Sign::Operator).count() > 1 && marked.len() > 2 * against
        }
    };
    let &(line, _) = marked.iter().find(|(_, signs)| signs.contains(&plainest)).filter(|_| is_plain)?;
    let mut advice: Vec<&str> = kinds.iter().take(4).map(|sign| sign.advice()).collect();
    advice.dedup();
    let statement = line.text.len() - line.text.trim_start().len()..line.text.trim_end().len();
    let problem = Problem::new(NO_LETTER, statement, "this source is in the syntax of Unix `as` or GNU `as`")
        .help(format!("`emu` reads DEC's MACRO-11: {}", advice.join("; ")));
    Some(Diagnostic { problem, line: line.clone(), columns_cut: 0 })
}

/// A line's labels, the first word after them, and the rest up to any comment.
fn fields(line: &str) -> (Vec<&str>, &str, &str) {
    let (mut cursor, mut labels) = (Cursor::new(line, Dialect::Macro11), Vec::new());
    loop {
        let word = cursor.skip_blanks().word();
        if word.is_empty() || cursor.take_while(|byte| byte == b':').is_empty() {
            return (labels, word, cursor.take_until(&[';', '/']).trim());
        }
        labels.push(word);
    }
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

fn signs(line: &str, module: &Module) -> Vec<Sign> {
    let (labels, operator, rest) = fields(line);
    let operands = || rest.split(',').map(str::trim).filter(|_| !operator.is_empty());
    // In MACRO-11, `$` can begin a name.
    let is_immediate = |operand: &str| {
        operand.trim_start_matches('*').strip_prefix('$').is_some_and(|value| {
            let word = Cursor::new(value, Dialect::Macro11).word();
            let is_own_name = module.defines(&format!("${word}"));
            !is_own_name && (!word.starts_with(|first: char| !first.is_ascii_digit()) || module.defines(word))
        })
    };
    let is_address = |text: &str| !text.is_empty() && !text.contains(['*', ' ']);
    let comment = line.split(';').next().and_then(|code| code.find('/').map(|slash| code.split_at(slash)));
    let (before, comment) = comment.filter(|_| !operator.to_ascii_lowercase().starts_with(".asci")).unwrap_or_default();
    let is_slash = before.chars().next_back().is_none_or(char::is_whitespace)
        && comment.split_whitespace().next() == Some("/")
        && (before.trim().is_empty() || comment.split_whitespace().count() > 2);
    let all = [
        (Sign::Immediate, operands().any(is_immediate)),
        (Sign::Deferred, operands().filter_map(|operand| operand.strip_prefix('*')).any(is_address)),
        (Sign::Segment, is_among(operator, SEGMENTS) && rest.is_empty()),
        (Sign::SystemCall, operator == "sys"),
        (Sign::Text, operator.is_empty() && rest.starts_with('<') && line.contains('\\')),
        (Sign::SlashComment, is_slash),
        (
            Sign::NumberedLabel,
            labels.iter().any(|label| is_number(label))
                || operands().any(|operand| operand.strip_suffix(['b', 'f']).is_some_and(is_number)),
        ),
        (Sign::Operator, is_among(operator, DIRECTIVES) || is_among(operator, BRANCHES)),
        (Sign::OtherComment, comment.starts_with("//") || comment.starts_with("/*") || line.starts_with("# ")),
    ];
    all.into_iter().filter_map(|(sign, is_there)| is_there.then_some(sign)).collect()
}

fn is_macro11(line: &str) -> bool {
    let (labels, operator, rest) = fields(line);
    let has_prefix = |operand: &str| operand.trim_start().starts_with(['#', '@']) && !operand.contains("# ");
    is_among(operator, MACRO11_DIRECTIVES)
        || operator.eq_ignore_ascii_case(".end") && !rest.is_empty()
        || labels.iter().any(|label| label.strip_suffix('$').is_some_and(is_number))
        || !operator.is_empty() && rest.split(',').any(has_prefix)
}
