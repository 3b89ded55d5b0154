//! SEMANTIC_ANALYSIS: matching phrases, and carrying out their actions.

use super::context::{Context, Function};
use super::errors::{Message, Reporter, Wording};
use super::loop_detector::LoopDetector;
use super::semantics::{Interpreter, Semantics};
use super::token_chain::TokenChain;
use super::{Action, Call, Next, Reductions, Spec};
use crate::lex::{Conventions, Lexed, Token};
use rustc_hash::FxHashMap;

/// Later compilers split a phrase at these, as their users' lexers did.
pub(super) const LATER_BREAKS: [char; 5] = ['-', '^', '=', ';', ','];

type Routine<'a> = Box<dyn FnMut(&Call, &mut Context<'_, '_>) + 'a>;
type MatchListener<'a> = Box<dyn FnMut(usize, Option<&Token<'_>>) + 'a>;

/// Why a translation did not reach RETURN. Line numbers are those of the reductions' source.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// A relative syntax function was not supplied, so nothing was run.
    #[error("the syntax function <{0}> has not been given")]
    NoFunction(String),
    /// The reductions returned to an earlier state without reading a token.
    #[error("line {line}: the reductions loop here without reading another token")]
    Loop {
        /// The line of a reduction in the loop.
        line: usize,
    },
    /// No reduction was left to try.
    #[error("line {line}: from here no reduction matches, and control runs off the end")]
    RanOff {
        /// The line of the first reduction tried, or of the last reduction if it had matched.
        line: usize,
    },
    /// PUSH passed MAX_DEPTH. Error 0, of severity 4, has been reported.
    #[error("line {line}: the reduction stack is full")]
    StackFull {
        /// The line of the PUSH.
        line: usize,
    },
    /// An action called [`Context::stop`].
    #[error("an action stopped the translation")]
    Stopped,
}

/// Reductions, with the closures that they call.
pub struct Translator<'a> {
    reductions: &'a Reductions,
    functions: Vec<Option<Function<'a>>>,
    routines: FxHashMap<String, Routine<'a>>,
    others: Routine<'a>,
    on_message: Box<dyn FnMut(&Message) + 'a>,
    on_match: MatchListener<'a>,
    semantics: Option<&'a Semantics>,
    on_output: Box<dyn FnMut(&str) + 'a>,
    wording: Wording,
    repeats: usize,
}

impl<'a> Translator<'a> {
    /// A translator whose actions do nothing, and whose messages go nowhere.
    pub fn new(reductions: &'a Reductions) -> Translator<'a> {
        Translator {
            reductions,
            functions: reductions.functions.iter().map(|_| None).collect(),
            routines: FxHashMap::default(),
            others: Box::new(|_, _| {}),
            on_message: Box::new(|_| {}),
            on_match: Box::new(|_, _| {}),
            semantics: None,
            on_output: Box::new(|_| {}),
            wording: Wording::default(),
            repeats: 0,
        }
    }

    /// Supplies a relative syntax function. It may set the token's `number`.
    pub fn function(mut self, name: &str, test: impl FnMut(&mut Token<'_>) -> bool + 'a) -> Self {
        if let Some(index) = self.reductions.functions.iter().position(|known| known == name) {
            self.functions[index] = Some(Box::new(test));
        }
        self
    }

    /// Supplies a semantic subroutine.
    pub fn action(mut self, name: &str, routine: impl FnMut(&Call, &mut Context<'_, '_>) + 'a) -> Self {
        self.routines.insert(name.into(), Box::new(routine));
        self
    }

    /// Supplies one routine for all the other subroutines, and for statements in brackets.
    pub fn other_actions(self, routine: impl FnMut(&Call, &mut Context<'_, '_>) + 'a) -> Self {
        Translator { others: Box::new(routine), ..self }
    }

    /// Carries out each semantic action by its template or its PL/I, after any closure for it, and calls `listener`
    /// with the text that the templates write. A statement such as `[call ERROR(1)]` then goes to no closure. PL/I that
    /// cannot be run gives message number 0, if it might have changed the result.
    pub fn semantics(self, semantics: &'a Semantics, listener: impl FnMut(&str) + 'a) -> Self {
        Translator { semantics: Some(semantics), on_output: Box::new(listener), ..self }
    }

    /// Calls `listener` with each error message.
    pub fn on_message(self, listener: impl FnMut(&Message) + 'a) -> Self {
        Translator { on_message: Box::new(listener), ..self }
    }

    /// Calls `listener` for each reduction that matches, with its number, from 1, and the current token.
    pub fn on_match(self, listener: impl FnMut(usize, Option<&Token<'_>>) + 'a) -> Self {
        Translator { on_match: Box::new(listener), ..self }
    }

    /// Chooses between long and brief messages.
    pub fn wording(self, wording: Wording) -> Self {
        Translator { wording, ..self }
    }

    /// Lets the reductions repeat a loop this many more times without reading. It is for closures that will end the
    /// loop by giving a different answer.
    pub fn allow_repeats(self, repeats: usize) -> Self {
        Translator { repeats, ..self }
    }

    /// Translates, and gives the highest severity of any error.
    pub fn run(self, lexed: Lexed<'_>) -> Result<u8, Stop> {
        let Translator {
            reductions,
            functions,
            mut routines,
            mut others,
            mut on_message,
            mut on_match,
            semantics,
            mut on_output,
            wording,
            repeats,
        } = self;
        let given = functions
            .into_iter()
            .zip(&reductions.functions)
            .map(|(function, name)| function.ok_or_else(|| Stop::NoFunction(name.clone())));
        let mut functions: Vec<Function<'_>> = given.collect::<Result<_, _>>()?;
        let all = &reductions.reductions;
        let phrases: Vec<Vec<Spec>> = all
            .iter()
            .map(|each| each.syntax.iter().flat_map(|spec| separated(spec, &lexed.conventions)).collect())
            .collect();
        let (chain, mut loop_detector) = (
            TokenChain::new(lexed.tokens.len(), reductions.is_push_down),
            LoopDetector::new(lexed.tokens.len(), repeats),
        );
        let mut context = Context {
            reductions,
            lexed,
            chain,
            reporter: Reporter::default(),
            on_message: &mut on_message,
            matched: Vec::new(),
            is_stopped: false,
            has_returned: false,
        };
        context.reporter.wording = wording;
        let mut interpreter = semantics.map(|semantics| Interpreter::begin(semantics, &mut context));
        let mut flush = |interpreter: &mut Option<Interpreter<'_>>, context: &Context<'_, '_>| {
            if let Some(interpreter) = interpreter.as_mut().filter(|interpreter| !interpreter.output.is_empty()) {
                on_output(&std::mem::take(&mut interpreter.output));
            }
            if context.is_stopped { Err(Stop::Stopped) } else { Ok(()) }
        };
        flush(&mut interpreter, &context)?;

        let (mut next, mut stack) = (0, Vec::new());
        'reductions: loop {
            let matched = (next..all.len()).find(|&index| context.matches(&phrases[index], &mut functions));
            let index = matched.ok_or(Stop::RanOff { line: all[next.min(all.len() - 1)].line })?;
            let line = all[index].line;
            if loop_detector.is_looping(index, &context.chain, &stack) {
                return Err(Stop::Loop { line });
            }
            on_match(index + 1, context.token());
            if interpreter.is_some() {
                context.note_phrase(&phrases[index]);
            }
            for action in &all[index].actions {
                match action {
                    Action::Lex(count) => context.lex(*count),
                    Action::NextStatement => context.next_statement(),
                    Action::Delete(first, last) => context.chain.delete(*first, *last),
                    Action::DeleteStatement => context.chain.delete_statement(&context.lexed.tokens),
                    Action::Error(written) => {
                        let number = interpreter.as_ref().and_then(|interpreter| interpreter.number(written, &context));
                        context.report(&number.map_or_else(|| written.clone(), |number| number.to_string()));
                    }
                    Action::Pop => _ = stack.pop(),
                    Action::Push(label) if stack.len() < reductions.deepest_stack => stack.push(*label),
                    Action::Push(_) => {
                        let text = format!(
                            "Reduction {} would make the reduction stack deeper than its MAX_DEPTH of {}.",
                            index + 1,
                            stack.len()
                        );
                        (context.on_message)(&Message::own(4, text, None));
                        return Err(Stop::StackFull { line });
                    }
                    Action::Semantic(call, span) => {
                        if !semantics.is_some_and(|semantics| semantics.is_built_in(span)) {
                            let own = call.name.as_ref().and_then(|name| routines.get_mut(name));
                            own.unwrap_or(&mut others)(call, &mut context);
                        }
                        if let Some(interpreter) = &mut interpreter {
                            interpreter.perform(span, call.name.is_none(), &mut context);
                        }
                    }
                }
                flush(&mut interpreter, &context)?;
                if context.has_returned {
                    break 'reductions;
                }
            }
            next = match all[index].next {
                Next::Return => break,
                Next::Label(label) => label,
                Next::Following => index + 1,
                Next::Stack => stack.last().copied().unwrap_or(index + 1),
                Next::StackPop => stack.pop().unwrap_or(index + 1),
            };
        }
        if let Some(interpreter) = &mut interpreter {
            interpreter.end(&mut context);
        }
        flush(&mut interpreter, &context).map(|()| context.severity())
    }
}

/// `a=b` is one token in the memo and three in later sources. Only the reading that agrees with the
/// input's own lexing could ever match, so that one is taken.
fn separated(spec: &Spec, conventions: &Conventions) -> Vec<Spec> {
    let Spec::Absolute { text, may_separate: true } = spec else { return vec![spec.clone()] };
    let is_break = |each: char| {
        LATER_BREAKS.contains(&each)
            && (conventions.breaks.contains(each) || conventions.statement_delimiter.parse() == Ok(each))
    };
    let pieces = text
        .split_inclusive(is_break)
        .flat_map(|piece| <[&str; 2]>::from(piece.split_at(piece.len() - usize::from(piece.ends_with(is_break)))));
    pieces
        .filter(|piece| !piece.is_empty())
        .map(|piece| Spec::Absolute { text: piece.into(), may_separate: false })
        .collect()
}
