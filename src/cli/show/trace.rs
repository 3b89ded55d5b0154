//! A trace as rows of text.

use emu_engine::inspect::{Grain, StackView, Step, Steps};
use emu_engine::text::escapes::escape;
use emu_engine::text::printable;

const ATTEMPTS: &str = " at text    depth state   transition    result action target instr      us";

/// How much of the text ahead of PARSE's pointer is shown.
const TEXT_SHOWN: usize = 8;
/// The stack is cut at its bottom to fit in so many columns, and the input at its end.
const WIDEST_STACK: usize = 52;
const WIDEST_INPUT: usize = 22;
/// A longer action pushes the rest of its own row along, and not every row.
const WIDEST_ACTION: usize = 48;
/// The columns are made to suit so many steps.
const MEASURED: usize = 1000;

/// The heading, and a row for each step from `first` on.
pub(in crate::cli) fn rows(steps: Steps<'_>, first: usize) -> impl Iterator<Item = String> {
    let layout = (steps.grain() != Grain::Attempt).then(|| Layout::of(steps, first.saturating_sub(MEASURED / 2)));
    let heading = layout.map_or(ATTEMPTS.into(), Layout::heading);
    let row = move |(number, step)| match layout {
        Some(layout) => layout.row(number, step),
        None => attempt(step),
    };
    [heading].into_iter().chain((first + 1..).zip(steps.from(first)).map(row))
}

/// All the rows, and a last one if the trace was too long to keep.
pub(in crate::cli) fn whole(steps: Steps<'_>) -> impl Iterator<Item = String> {
    let more = steps.is_cut_short().then(|| format!("... and more: a trace stops at {} lines", steps.count()));
    rows(steps, 0).chain(more)
}

/// A stack in no more than `width` columns, with its top at the right.
pub(in crate::cli) fn stack(stack: &StackView, width: usize) -> String {
    let words = stack.words();
    // A part of a rule in EBNF has blanks in its name.
    let gap = if words.iter().any(|word| word.contains(' ')) { "  " } else { " " };
    let from = |first: usize| {
        let cut = (first > 0 || stack.is_partial()).then_some("…");
        printable(&Vec::from_iter(cut.into_iter().chain(words[first..].iter().copied())).join(gap))
    };
    let mut choices = (0..words.len().max(1)).map(from);
    choices.find(|shown| columns(shown) <= width).unwrap_or_else(|| {
        from(words.len().saturating_sub(1)).chars().take(width.saturating_sub(1)).chain(['…']).collect()
    })
}

/// The room that a text takes, since a grammar's names may be outside ASCII.
pub(in crate::cli) fn columns(text: &str) -> usize {
    text.chars().count()
}

fn input(step: &Step<'_>) -> String {
    match columns(&step.input) > WIDEST_INPUT {
        true => step.input.chars().take(WIDEST_INPUT - 1).chain(['…']).collect(),
        false => step.input.clone(),
    }
}

/// The widths of the columns. One that is 0 is left out.
#[derive(Clone, Copy)]
struct Layout {
    number: usize,
    stack: usize,
    input: usize,
    state: usize,
    action: usize,
    has_costs: bool,
}

impl Layout {
    fn of(steps: Steps<'_>, first: usize) -> Layout {
        let number = steps.count().to_string().len().max("step".len());
        let stack = if steps.count() > first + MEASURED { WIDEST_STACK } else { "stack".len() };
        let mut layout =
            Layout { number, stack, input: "input".len(), state: 0, action: "action".len(), has_costs: false };
        for step in steps.from(first).take(MEASURED) {
            layout.stack = layout.stack.max(columns(&self::stack(&step.stack, WIDEST_STACK)));
            layout.input = layout.input.max(columns(&input(&step)));
            layout.state = layout.state.max(entry(&step).map_or(0, |state| columns(state).max("entry".len())));
            layout.action = layout.action.max(columns(&step.action).min(WIDEST_ACTION));
            layout.has_costs |= step.instructions.is_some();
        }
        layout
    }

    fn line(self, [number, stack, input, state, action, instructions, time]: [&str; 7]) -> String {
        let mut line = format!("{number:>0$}  {stack:<1$}  {input:>2$}  ", self.number, self.stack, self.input);
        if self.state > 0 {
            line += &format!("{state:<0$}  ", self.state);
        }
        match self.has_costs {
            true => format!("{line}{action:<0$}  {instructions:>5} {time:>7}", self.action),
            false => line + action,
        }
    }

    fn heading(self) -> String {
        self.line(["step", "stack", "input", "entry", "action", "instr", "us"])
    }

    fn row(self, number: usize, step: Step<'_>) -> String {
        let (instructions, time) = (step.instructions.unwrap_or(0), step.microseconds.unwrap_or(0.0));
        self.line([
            &number.to_string(),
            &stack(&step.stack, WIDEST_STACK),
            &input(&step),
            &printable(entry(&step).unwrap_or_default()),
            &printable(&step.action),
            &instructions.to_string(),
            &format!("{time:.1}"),
        ])
    }
}

/// What decided a step, unless that is the state on top of the stack.
fn entry<'s>(step: &'s Step<'_>) -> Option<&'s str> {
    step.state.as_deref().filter(|_| step.stack.states.is_empty())
}

/// One transition that PARSE tried.
fn attempt(step: Step<'_>) -> String {
    let (position, depth) = (step.position, step.stack.depth);
    let (instructions, microseconds) = (step.instructions.unwrap_or(0), step.microseconds.unwrap_or(0.0));
    let ahead: Vec<u8> = step.ahead.iter().copied().take(TEXT_SHOWN).take_while(|&byte| byte != 0).collect();
    let text: String = escape(&ahead).chars().take(TEXT_SHOWN + 1).collect();
    let result = step.matched.map_or("...", |has_matched| if has_matched { "match" } else { "fail" });
    let [state, description, action, target] =
        [step.state, step.name.map(|name| name.description), step.routine, step.target].map(Option::unwrap_or_default);
    format!(
        "{position:>3} {text:<9} {depth:>3} {state:<7} {description:<13} {result:<6} {action:<6} {target:<6} {instructions:>5} {microseconds:>7.1}"
    )
}
