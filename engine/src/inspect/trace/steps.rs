//! A trace with names in place of numbers, for a front end to show. No step grows with the length of the text.

use super::{Frame, Grain, Outcome, ParseEvent, Top, Trace};
use crate::build::SourceMap;
use crate::inspect::TransitionName;
use crate::text::escapes::escape;
use crate::text::printable;
use emu_grammar::Symbol;
use serde::{Serialize, Serializer};

/// So many entries are given from the top of the stack.
const FRAMES_SHOWN: usize = 16;
/// So many characters are given of the text that is still to be read.
const INPUT_SHOWN: usize = 32;

/// One step of a parser. The stack and the input are as they were when it began.
#[derive(Clone, Debug, Serialize)]
pub struct Step<'t> {
    /// The top of the stack.
    #[serde(flatten)]
    pub stack: StackView,
    /// The beginning of the text that is still to be read, ending in `…` if there is more.
    pub input: String,
    /// What the parser did, in words.
    pub action: String,
    /// The same in one word, such as `shift` or `reduce`.
    pub kind: &'static str,
    /// The symbol that it is about: the terminal, the left side or the rule.
    pub symbol: Option<String>,
    /// The number of the production that was reduced or expanded.
    pub production: Option<usize>,
    /// Where the input begins, in bytes from the start of the text.
    pub position: usize,
    /// The text that the step took.
    pub read: String,
    /// The state or node that decided it; or the relation, in a precedence parser.
    pub state: Option<String>,
    /// The state that came next.
    pub target: Option<String>,
    /// The action routine that was called.
    pub routine: Option<String>,
    /// What it cost on a machine, with its action routine but without the steps inside a subexpression.
    pub instructions: Option<u64>,
    /// The same, in emulated time.
    pub microseconds: Option<f64>,
    /// Whether the text suited it, once that is known.
    #[serde(skip)]
    pub matched: Option<bool>,
    /// In a program's trace, the entry of the table that was used; or the table as a whole, if the step needed none.
    #[serde(skip)]
    pub name: Option<TransitionName>,
    /// The rest of the line, with its terminator.
    #[serde(skip)]
    pub ahead: &'t [u8],
}

/// The top of a parser's stack.
#[derive(Clone, Debug, Default, Serialize)]
pub struct StackView {
    /// Its symbols, with the top last.
    #[serde(rename = "stack")]
    pub symbols: Vec<String>,
    /// For an LR parser, the state under the first of those, and then the state over each.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub states: Vec<String>,
    /// How many symbols there are in all.
    pub depth: usize,
}

impl StackView {
    /// The states and the symbols in turn, with the top last.
    pub fn words(&self) -> Vec<&str> {
        let (mut states, mut words) = (self.states.iter().map(String::as_str), Vec::new());
        words.extend(states.next());
        self.symbols.iter().for_each(|symbol| words.extend([symbol.as_str()].into_iter().chain(states.next())));
        words
    }

    /// Whether there is more under these.
    pub fn is_partial(&self) -> bool {
        self.depth > self.symbols.len()
    }
}

/// The steps of a trace. Each is put into words only when it is asked for.
#[derive(Clone, Copy)]
pub struct Steps<'t> {
    pub(super) trace: &'t Trace,
    pub(super) map: Option<&'t SourceMap<'t>>,
}

impl Trace {
    /// The steps of a program's parse, in which states and routines are known by their labels.
    pub fn steps<'t>(&'t self, map: &'t SourceMap<'t>) -> Steps<'t> {
        Steps { trace: self, map: Some(map) }
    }

    /// The steps of a grammar's parse, which has names of its own for everything.
    pub fn grammar_steps(&self) -> Steps<'_> {
        Steps { trace: self, map: None }
    }
}

impl Serialize for Steps<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'t> Steps<'t> {
    /// How many there are.
    pub fn count(self) -> usize {
        self.trace.events.len()
    }

    /// What one step is.
    pub fn grain(self) -> Grain {
        self.trace.grain
    }

    /// Whether the parser took more steps than a trace keeps.
    pub fn is_cut_short(self) -> bool {
        self.trace.is_cut_short
    }

    /// All of them, in order.
    pub fn iter(self) -> impl ExactSizeIterator<Item = Step<'t>> {
        self.from(0)
    }

    /// Those from this one on, counting from 0.
    pub fn from(self, first: usize) -> impl ExactSizeIterator<Item = Step<'t>> {
        self.trace.events[first.min(self.count())..].iter().map(move |event| self.step(event))
    }

    pub(crate) fn step(self, event: &ParseEvent) -> Step<'t> {
        let Steps { trace, map } = self;
        let (step, names, position) = (&event.step, &trace.names, event.step.text.start);
        let (ahead, read) = (trace.text_from(position), trace.read_by(event));
        let ahead = &ahead[..ahead.len().min(trace.length.saturating_sub(position) + 1)];
        let (cost, went_on) = (trace.charged.map(|_| event.spent), event.outcome == Outcome::Matched);
        let (kind, symbol, action) = (step.action.word(), self.subject(event), self.sentence(event));
        let name = map.map(|map| match &event.test {
            Some(test) => test.name(map),
            None => {
                TransitionName::new(event.entry.unwrap_or(trace.start.into()), kind, symbol.clone(), action.clone())
            }
        });
        Step {
            stack: self.stack(event.stack),
            input: if trace.grain == Grain::Attempt { raw(ahead) } else { self.input(event) },
            action,
            kind,
            symbol,
            production: step.action.production().map(|number| number.index()),
            position: trace.offsets.get(&position).copied().unwrap_or(position),
            read: match map {
                Some(_) => read.iter().copied().map(char::from).collect(),
                None => String::from_utf8_lossy(read).into(),
            },
            state: self.decided_by(event),
            target: step.target.filter(|_| went_on).map(|state| names.state(state, map)),
            routine: step.calls.filter(|_| went_on).map(|action| names.action(action, map)),
            instructions: cost.map(|cost| cost.instructions),
            microseconds: cost.map(|cost| cost.now.microseconds()),
            matched: (event.outcome != Outcome::Open).then_some(went_on),
            name,
            ahead,
        }
    }

    pub(super) fn frame(self, frame: Frame) -> String {
        let names = &self.trace.names;
        match frame {
            Frame::Symbol(symbol, _) => names.symbol(symbol),
            Frame::Action(action) => format!("{{{}}}", names.action(action, self.map)),
            Frame::Subexpression(state) => names.state(state, self.map),
        }
    }

    pub(crate) fn stack(self, top: Top) -> StackView {
        let stacks = &self.trace.stacks;
        let mut symbols: Vec<String> = stacks.down_from(top).take(FRAMES_SHOWN).map(|each| self.frame(each)).collect();
        symbols.reverse();
        if stacks.is_bottom_up && (1..=FRAMES_SHOWN).contains(&top.depth()) {
            symbols[0] = self.trace.names.leading(Symbol::END);
        }
        let states = (0..=symbols.len()).rev().filter(|_| stacks.first_state.is_some());
        let states = states.filter_map(|count| stacks.state(stacks.pop(top, count)));
        let states = states.map(|state| self.trace.names.state(state, self.map)).collect();
        StackView { symbols, states, depth: top.depth() }
    }

    /// The text that is left, with the pads. A scanner passes over blanks, so a run of them is shown as one.
    fn input(self, event: &ParseEvent) -> String {
        let (trace, stacks) = (self.trace, &self.trace.stacks);
        let is_lr = stacks.first_state.is_some();
        let Some(rest) = trace.line().get(event.step.text.start..).filter(|_| !self.has_shifted_the_end(event)) else {
            return String::new();
        };
        let near = &rest[..rest.len().min(4 * INPUT_SHOWN)];
        let mut text = match String::from_utf8_lossy(near) {
            text if trace.grain == Grain::Move => text.split_whitespace().collect::<Vec<_>>().join(" "),
            text => text.replace(['\t', '\n', '\r'], " "),
        };
        if is_lr && event.stack.depth() == 0 {
            text = format!("⊢ {text}").trim_end().into();
        }
        let shown: String = printable(&text).chars().take(INPUT_SHOWN).collect();
        match near.len() < rest.len() || text.chars().count() > INPUT_SHOWN {
            true => shown + "…",
            false if shown.is_empty() => "⊣".into(),
            false => shown + " ⊣",
        }
    }
}

/// The text exactly as it is, for a parser in which every byte counts.
fn raw(ahead: &[u8]) -> String {
    let ahead = ahead.strip_suffix(&[0]).unwrap_or(ahead);
    escape(&ahead[..ahead.len().min(INPUT_SHOWN)]) + if ahead.len() > INPUT_SHOWN { "…" } else { "" }
}
