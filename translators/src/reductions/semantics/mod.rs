//! Carrying out semantic actions: by a text template if there is one, and otherwise by running their PL/I, as far as
//! that is simple.

mod blocks;
mod effects;
mod expression;
mod host;
mod interpreter;
mod program;
mod tokens;
mod values;
mod variables;

pub(super) use blocks::without_templates;
pub(super) use interpreter::Interpreter;

use super::{Action, Call, Reduction, Reductions, Spec, read};
use crate::{Fault, Faults, Span};
use blocks::Blocks;
use emu_grammar::{counted, did_you_mean};
use program::{Kind, Program, Statement};
use rustc_hash::{FxHashMap, FxHashSet};

/// What the semantic actions of some reductions do: the PL/I of their source, and any templates.
///
/// ```
/// use emu_translators::lex::{Conventions, lex};
/// use emu_translators::reductions::{Reductions, Semantics, Translator};
///
/// let source = r"BEGIN / Set <name> ; / set LEX(3) / BEGIN \ / <no-token> / / RETURN \
///     *SEMANTICS* EXAMPLE *CODE* *END*
///     *ACTION* set *CODE* INC $2 *END*";
/// let reductions = Reductions::read(source)?.0;
/// let (semantics, mut output) = (Semantics::read(source, &reductions)?.0, String::new());
/// Translator::new(&reductions)
///     .semantics(&semantics, |text| output += text)
///     .run(lex("Set A; Set B;", &Conventions::default()))?;
/// assert_eq!(output, "INC A\nINC B\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Semantics {
    program: Program,
    /// The statements of each action, by where the action begins in the source.
    actions: FxHashMap<usize, Vec<Statement>>,
    blocks: Option<Blocks>,
}

impl Reductions {
    /// Each semantic action, with its reduction and its place.
    fn calls(&self) -> impl Iterator<Item = (&Reduction, &Call, &Span)> {
        self.reductions.iter().flat_map(|reduction| {
            reduction.actions.iter().filter_map(move |action| match action {
                Action::Semantic(call, span) => Some((reduction, call, span)),
                _ => None,
            })
        })
    }
}

/// The most tokens that a phrase can match. It depends on how the input is split.
fn most_tokens(reduction: &Reduction) -> usize {
    let count = |spec: &Spec| match spec {
        Spec::NoToken => 0,
        Spec::Absolute { text, may_separate: true } => {
            text.len().min(1 + 2 * text.matches(super::run::LATER_BREAKS).count())
        }
        _ => 1,
    };
    reduction.syntax.iter().map(count).sum()
}

impl Semantics {
    /// Reads the PL/I and any templates of the source that the reductions were read from. The warnings are of
    /// actions that have no template, and of templates that have no action.
    pub fn read(source: &str, reductions: &Reductions) -> Result<(Semantics, Faults), Faults> {
        let text = without_templates(source);
        let [after, before] = read::divide(&text).map_err(|fault| Faults::new(source, [fault]))?.1;
        let breaks: Vec<usize> = text.match_indices('\n').map(|found| found.0).collect();
        let line = |span: &Span| 1 + breaks.partition_point(|&at| at < span.start);
        let mut program = Program::default();
        program.add_main(&text[before.clone()], 1);
        program.add_main(&text[after.clone()], line(&after));
        let statements = |(_, call, span): (_, &Call, &Span)| {
            let text = match call.name {
                Some(_) => format!("call {}", call.text),
                None => call.arguments.join(";"),
            };
            (span.start, program.add(&text, line(span)))
        };
        let actions = reductions.calls().map(statements).collect();
        let (mut semantics, mut faults) = (Semantics { program, actions, blocks: None }, Vec::new());
        if let Some(section) = blocks::section(source) {
            semantics.add_templates(source, section, reductions, true, &mut faults);
        }
        Ok((semantics, Faults::new(source, faults).only_warnings()?))
    }

    /// Reads templates from a text of their own, in place of any that the source has.
    pub fn with_templates(mut self, text: &str, reductions: &Reductions) -> Result<(Semantics, Faults), Faults> {
        let mut faults = Vec::new();
        match blocks::section(text) {
            Some(section) => self.add_templates(text, section, reductions, false, &mut faults),
            None => faults.push(Fault::error(0..0, "there is no *SEMANTICS* to begin the templates")),
        }
        Ok((self, Faults::new(text, faults).only_warnings()?))
    }

    /// Whether there are templates, and so a translation to write.
    pub fn has_templates(&self) -> bool {
        self.blocks.is_some()
    }

    fn add_templates(&mut self, text: &str, section: Span, all: &Reductions, is_source: bool, faults: &mut Vec<Fault>) {
        let mut lengths: FxHashMap<&str, usize> = FxHashMap::default();
        for (reduction, call, _) in all.calls() {
            let Some(name) = &call.name else { continue };
            let length = lengths.entry(name).or_insert(usize::MAX);
            *length = most_tokens(reduction).min(*length);
        }
        let start = section.start;
        let blocks = blocks::read(text, section, |name| lengths.get(name).copied().unwrap_or(usize::MAX), faults);
        if faults.iter().all(|fault| fault.is_warning) {
            let place = |span: &Span| if is_source { span.clone() } else { start..start };
            faults.extend(self.mismatches(&blocks, all, place));
        }
        self.blocks = Some(blocks);
    }

    /// Where the actions and the templates disagree. `place` says where to show a fault that lies in an action.
    fn mismatches(&self, blocks: &Blocks, reductions: &Reductions, place: impl Fn(&Span) -> Span) -> Vec<Fault> {
        const MOST: usize = 100;
        let (mut faults, mut seen) = (Vec::new(), FxHashSet::default());
        for (Reduction { line, .. }, call, span) in reductions.calls() {
            let Some(name) = call.name.as_deref().filter(|_| faults.len() < MOST) else { continue };
            match blocks.actions.get(name) {
                Some(block) if block.parameters.len() != call.arguments.len() => {
                    let has = counted(block.parameters.len(), "parameter");
                    let given = counted(call.arguments.len(), "argument");
                    let message = format!("this has {has}, but the reduction on line {line} gives it {given}");
                    faults.push(Fault::error(block.heading.clone(), message));
                }
                None if !self.program.procedures.contains_key(name) && seen.insert(name) => {
                    let near = did_you_mean(name, blocks.actions.keys().map(String::as_str));
                    let message = format!("the action `{name}` has no template, so it does nothing{near}");
                    faults.push(Fault::warning(place(span), message));
                }
                _ => {}
            }
        }
        let pairs = self.program.tokens.windows(2);
        let called: FxHashSet<&str> = pairs.filter(|pair| pair[0].is("call")).map(|pair| &*pair[1].text).collect();
        let unused = blocks.actions.iter().filter(|(name, _)| !called.contains(name.as_str()));
        faults.extend(unused.map(|(name, block)| {
            Fault::warning(
                block.heading.clone(),
                format!("no reduction has the action `{name}`, so this is never used"),
            )
        }));
        faults
    }

    /// Whether an action does nothing but what the reduction language has words for, as `[call ERROR(1)]` does.
    pub(super) fn is_built_in(&self, action: &Span) -> bool {
        let is_built_in = |statement: &Statement| match &statement.kind {
            Kind::Call { name, .. } => ["ERROR", "LEX", "NEXT_STMT"].contains(&&**name),
            _ => false,
        };
        self.actions.get(&action.start).is_some_and(|all| !all.is_empty() && all.iter().all(is_built_in))
    }
}
