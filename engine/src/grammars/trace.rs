//! The steps of a grammar's parse as a trace, in the grammar's own words. They may come from the host or a machine.

use super::Sentence;
use crate::inspect::trace::{Names, ParseEvent, Stacks};
use crate::inspect::{Grain, Trace};
use emu_grammar::trace::{MOST_STEPS, Step};
use emu_grammar::{Grammar, Table};
use emu_machine::Clock;
use serde::Serializer;
use serde::ser::SerializeMap;
use std::sync::Arc;

/// What all the traces of one table have in common.
pub(super) struct Traced(Trace);

impl Traced {
    pub(super) fn new(grammar: &Grammar, table: &Table) -> Traced {
        let (mut names, mut grain, mut symbols) = (Names::default(), Grain::Move, grammar);
        let stacks = match table {
            Table::Fsm(_) => {
                grain = Grain::State;
                Stacks::default()
            }
            // DeRemer's Table I numbers the states as the configuration sets are numbered, as courses still do.
            Table::Slr(table) => {
                let item_sets = table.item_sets.iter();
                names.states.extend(item_sets.map(|&(target, set)| (table.number(target), set.to_string())));
                Stacks::of_lr(table.number(emu_grammar::slr::Target::Read(0)))
            }
            Table::Precedence(table) => {
                symbols = &table.grammar;
                Stacks::of_precedence()
            }
            Table::Ll1(_) => Stacks::of_ll1(grammar.start()),
            Table::Graph(_) => Stacks::default(),
        };
        names.symbols.extend(symbols.symbols().map(|symbol| (symbol, symbols.name(symbol).into())));
        names.productions.extend(symbols.numbers().map(|number| (number, symbols.show(number))));
        names.actions.extend(grammar.actions().map(|(action, name, _)| (action, name.into())));
        Traced(Trace { grain, stacks, names: Arc::new(names), room: MOST_STEPS, ..Trace::default() })
    }

    /// `costs` has what each step took, if they were made on a machine.
    pub(super) fn trace(&self, sentence: &Sentence, steps: Vec<Step>, costs: Option<&[Clock]>) -> Trace {
        let (text, charged) = (sentence.bytes(), costs.map(|_| Clock::default()));
        let mut trace = Trace { text: text.into(), length: text.len(), charged, ..self.0.clone() };
        trace.events.reserve_exact(steps.len());
        for (index, step) in steps.into_iter().enumerate().take(MOST_STEPS + 1) {
            let (position, offset) = (step.text.start, sentence.offset(step.text.start));
            trace.offsets.extend((offset != position).then_some((position, offset)));
            let (stack, spent) = (trace.next_stack(), costs.map(|costs| costs[index]).unwrap_or_default());
            trace.begin(ParseEvent { spent, ..ParseEvent::new(step, stack) });
        }
        trace
    }
}

/// The fields that a trace adds to a parse in JSON.
pub(super) fn as_fields<S: Serializer>(trace: &Option<Trace>, serializer: S) -> Result<S::Ok, S::Error> {
    let mut fields = serializer.serialize_map(None)?;
    if let Some(trace) = trace {
        fields.serialize_entry("steps", &trace.grammar_steps())?;
        fields.serialize_entry("has_all_steps", &!trace.is_cut_short)?;
    }
    fields.end()
}
