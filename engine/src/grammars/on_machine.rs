//! Running a table, with its driver, on an emulated machine.

use crate::build::{BuildOptions, Inputs, Linking};
use crate::codegen::{Actions, TableOptions, generate};
use crate::files::InputFile;
use crate::harness::{Call, Harness, Observer, Setup, Unobserved};
use crate::inspect::Traces;
use crate::inspect::parsers::driver::STACK_FULL;
use crate::{Architecture, Error};
use emu_grammar::ll1::Goal;
use emu_grammar::trace::{Move, Step};
use emu_grammar::{Action, Grammar, Outcome, Table, Verdict, fsm};
use emu_machine::Clock;
use rustc_hash::FxHashMap;
use std::collections::HashSet;

/// Enough for the slowest table on a text that fills a machine's memory.
const MOST_INSTRUCTIONS: u64 = 500_000_000;

/// What a parse took, from the driver's first instruction to its return.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// How many instructions.
    pub instructions: u64,
    /// How much emulated time.
    pub microseconds: f64,
}

/// What a driver was seen to do.
pub(super) struct Watched {
    pub(super) outcome: Outcome,
    pub(super) cost: Cost,
    pub(super) steps: Vec<Step>,
    /// What each step took.
    pub(super) costs: Vec<Clock>,
}

/// A table and its driver in a machine.
pub(super) struct LoadedTable<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    harness: Harness,
    traces: Traces,
    /// The number of the state or node at each address.
    numbers: FxHashMap<usize, usize>,
    /// The number of the production or action that the routine at each address stands for.
    routines: FxHashMap<usize, u16>,
    pub(super) table_bytes: usize,
    /// With the scanner, and without the room for a stack.
    pub(super) driver_bytes: usize,
}

impl<'a> LoadedTable<'a> {
    pub(super) fn new(
        architecture: Architecture,
        setup: &Setup,
        grammar: &'a Grammar,
        table: &'a Table,
    ) -> Result<Self, Error> {
        let options = TableOptions { origin: "", label: "START", actions: Actions::Watched, has_main: false };
        let generated = generate(architecture, grammar, table, &options)?;
        let file = InputFile::built_in("table", generated.source);
        let program = Inputs::new(&[file], BuildOptions::bundled(architecture))?
            .link(Linking { adds_executive: false, ..Linking::TO_PARSE })?;
        let word_size = architecture.facts().dialect.word_size();
        let words = program.image.cells().map(|(address, _)| address.0 / word_size).collect::<HashSet<_>>().len();
        let mut harness = Harness::new(&program, setup)?;
        harness.limit_instructions(MOST_INSTRUCTIONS);
        // The writer labels each state, node and watched routine with a letter and its number.
        let numbered = |letters: &'static [char]| {
            let labels = program.symbols.names.iter().filter(|symbol| symbol.is_label);
            labels.filter_map(move |label| Some((label.value.into(), label.name.strip_prefix(letters)?.parse().ok()?)))
        };
        Ok(LoadedTable {
            grammar,
            table,
            harness,
            traces: Traces::as_on_the_host(),
            numbers: numbered(&['S', 'N']).map(|(address, number): (_, u16)| (address, number.into())).collect(),
            routines: numbered(&['A']).collect(),
            table_bytes: 2 * generated.words,
            driver_bytes: 2 * (words - generated.words - generated.watched.len()),
        })
    }

    /// Only the verdict and the cost. Nothing watches, so the machine runs at full speed.
    pub(super) fn measure(&mut self, text: &[u8]) -> Result<(Verdict, Cost), Error> {
        run(&mut self.harness, text, &mut Unobserved)
    }

    /// All of it comes from watching the driver. The table is not run on the host.
    pub(super) fn watch(&mut self, text: &[u8]) -> Result<Watched, Error> {
        let ran = run(&mut self.harness, text, &mut self.traces);
        let trace = self.traces.take().pop().filter(|trace| !trace.is_cut_short);
        let (verdict, cost) = ran?;
        let too_long = || Error::Guest("the parse takes more steps than can be watched on a machine".into());
        let events = trace.ok_or_else(too_long)?.events;
        let costs = events.iter().map(|event| event.spent).collect();
        let steps: Vec<Step> = events.into_iter().map(|event| event.step).collect();
        let steps = self.renumbered(steps);
        Ok(Watched { outcome: self.table.replay(self.grammar, text, steps.iter(), verdict), cost, steps, costs })
    }

    /// The same steps, with the table's own numbers in place of the machine's addresses.
    fn renumbered(&self, mut steps: Vec<Step>) -> Vec<Step> {
        let number = |address: Option<usize>| self.numbers.get(&address?).copied();
        let number_of = |routine: Action| self.routines.get(&routine.index()).copied();
        for step in &mut steps {
            let routine = step.calls.and_then(number_of);
            (step.state, step.target, step.calls) = (number(step.state), number(step.target), routine.map(Into::into));
            if let Move::Reduce { production, .. } = &mut step.action {
                *production = routine.map(Into::into).or(*production);
                step.calls = routine.and_then(|number| self.grammar[number.into()].action);
            } else if let Move::Expand { right, .. } = &mut step.action {
                for goal in right {
                    if let Goal::Action(action) = goal {
                        *action = number_of(*action).map_or(*action, Into::into);
                    }
                }
            }
        }
        if let Table::Fsm(table) = self.table {
            through_subexpressions(table, &mut steps);
        }
        steps
    }
}

fn run(harness: &mut Harness, text: &[u8], observer: &mut dyn Observer) -> Result<(Verdict, Cost), Error> {
    let parse = harness.call(&Call::new(&[text, b"\r"].concat()), observer)?;
    let position = parse.position.min(text.len());
    let verdict = match parse.result {
        0 => Verdict::Accepted,
        STACK_FULL => Verdict::StackFull(position),
        _ => Verdict::Rejected(position),
    };
    Ok((verdict, Cost { instructions: parse.instructions, microseconds: parse.microseconds }))
}

/// PARSE's trace gives all that a `SUBX.` does to the `SUBX.` itself. Here things are in order of time: it leads into
/// the subexpression, and its action and its target belong to the step that ends that.
fn through_subexpressions(table: &fsm::Table, steps: &mut [Step]) {
    let mut open = Vec::new();
    for index in 0..steps.len() {
        let (inside, step) = (steps.get(index + 1).and_then(|next| next.state), &mut steps[index]);
        match step.action {
            Move::Enter(_) => {
                open.push((std::mem::replace(&mut step.target, inside), step.calls.take()));
                step.action = Move::Enter(inside.and_then(|first| table.states[first].object));
                step.text.end = step.text.start;
            }
            Move::Succeed => (step.target, step.calls) = open.pop().unwrap_or_default(),
            Move::Fail => drop(open.pop()),
            _ => {}
        }
    }
}
