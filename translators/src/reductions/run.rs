//! SEMANTIC_ANALYSIS: matching phrases, and carrying out their actions.

use super::errors::{Message, Reporter, Wording};
use super::loop_detector::LoopDetector;
use super::token_chain::TokenChain;
use super::{Action, Call, Next, Reductions, Spec, is_name};
use crate::lex::{Conventions, Lexed, Token};
use rustc_hash::FxHashMap;

/// Later compilers split a phrase at these, as their users' lexers did.
const LATER_BREAKS: [char; 5] = ['-', '^', '=', ';', ','];
/// What `fixed bin(35)` holds.
const LARGEST_INTEGER: i64 = (1 << 35) - 1;

type Function<'a> = Box<dyn FnMut(&mut Token<'_>) -> bool + 'a>;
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

/// What an action can see and do.
pub struct Context<'a, 't> {
    reductions: &'a Reductions,
    lexed: Lexed<'t>,
    chain: TokenChain,
    reporter: Reporter,
    on_message: &'a mut dyn FnMut(&Message),
    is_stopped: bool,
}

impl<'t> Context<'_, 't> {
    /// The current token.
    pub fn token(&self) -> Option<&Token<'t>> {
        self.token_at(0)
    }

    /// The token at an offset from the current one. A negative offset looks back.
    pub fn token_at(&self, offset: isize) -> Option<&Token<'t>> {
        self.chain.walk(offset > 0).nth(offset.unsigned_abs()).map(|index| &self.lexed.tokens[index])
    }

    /// The current token's index, to come back to.
    pub fn place(&self) -> Option<usize> {
        self.chain.current
    }

    /// Makes another token the current one, as for a second pass.
    pub fn go_to(&mut self, place: Option<usize>) {
        self.chain.go_to(place);
    }

    /// LEX(count)
    pub fn lex(&mut self, count: isize) {
        self.chain.lex(count);
    }

    /// NEXT_STMT
    pub fn next_statement(&mut self) {
        self.chain.next_statement(&self.lexed.tokens);
    }

    /// ERROR(number)
    pub fn error(&mut self, number: usize) {
        self.report(&number.to_string());
    }

    /// The highest severity so far.
    pub fn severity(&self) -> u8 {
        self.reporter.severity
    }

    /// Ends the translation once this action returns.
    pub fn stop(&mut self) {
        self.is_stopped = true;
    }

    fn report(&mut self, number: &str) {
        let token = self.chain.current.map(|index| &self.lexed.tokens[index]);
        (self.on_message)(&self.reporter.message(&self.reductions.errors, number, &self.lexed, token));
    }
}

/// Reductions, with the closures that they call.
pub struct Translator<'a> {
    reductions: &'a Reductions,
    functions: Vec<Option<Function<'a>>>,
    routines: FxHashMap<String, Routine<'a>>,
    others: Routine<'a>,
    on_message: Box<dyn FnMut(&Message) + 'a>,
    on_match: MatchListener<'a>,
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
            is_stopped: false,
        };
        context.reporter.wording = wording;

        let (mut next, mut stack) = (0, Vec::new());
        loop {
            let matched = (next..all.len()).find(|&index| context.matches(&phrases[index], &mut functions));
            let index = matched.ok_or(Stop::RanOff { line: all[next.min(all.len() - 1)].line })?;
            let line = all[index].line;
            if loop_detector.is_looping(index, &context.chain, &stack) {
                return Err(Stop::Loop { line });
            }
            on_match(index + 1, context.token());
            for action in &all[index].actions {
                match action {
                    Action::Lex(count) => context.lex(*count),
                    Action::NextStatement => context.next_statement(),
                    Action::Delete(first, last) => context.chain.delete(*first, *last),
                    Action::DeleteStatement => context.chain.delete_statement(&context.lexed.tokens),
                    Action::Error(number) => context.report(number),
                    Action::Pop => _ = stack.pop(),
                    Action::Push(label) if stack.len() < reductions.deepest_stack => stack.push(*label),
                    Action::Push(_) => {
                        let text = format!(
                            "Reduction {} would make the reduction stack deeper than its MAX_DEPTH of {}.",
                            index + 1,
                            stack.len()
                        );
                        (context.on_message)(&Message {
                            number: "0".into(),
                            severity: 4,
                            text,
                            line: None,
                            statement: None,
                            source: None,
                        });
                        return Err(Stop::StackFull { line });
                    }
                    Action::Semantic(call) => call
                        .name
                        .as_ref()
                        .and_then(|name| routines.get_mut(name))
                        .unwrap_or(&mut others)(call, &mut context),
                }
                if context.is_stopped {
                    return Err(Stop::Stopped);
                }
            }
            next = match all[index].next {
                Next::Return => return Ok(context.severity()),
                Next::Label(label) => label,
                Next::Following => index + 1,
                Next::Stack => stack.last().copied().unwrap_or(index + 1),
                Next::StackPop => stack.pop().unwrap_or(index + 1),
            };
        }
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

impl Context<'_, '_> {
    fn matches(&mut self, phrase: &[Spec], functions: &mut [Function<'_>]) -> bool {
        let (is_forward, mut at) = (!self.reductions.is_push_down, self.chain.current);
        // In a push-down language, <no-token> after a phrase means that no token is left to push.
        let phrase = match phrase {
            [before @ .., Spec::NoToken] if !is_forward && !before.is_empty() => match at {
                Some(top) if self.chain.neighbour(top, true).is_none() => before,
                _ => return false,
            },
            _ => phrase,
        };
        (0..phrase.len()).all(|place| {
            let spec = &phrase[if is_forward { place } else { phrase.len() - 1 - place }];
            let Some(index) = at else { return *spec == Spec::NoToken };
            at = self.chain.neighbour(index, is_forward);
            let token = &mut self.lexed.tokens[index];
            match spec {
                Spec::Absolute { text, .. } => token.value == *text && !token.is_quoted,
                Spec::Function(function) => functions[*function](token),
                Spec::NoToken => false,
                Spec::AnyToken => true,
                Spec::QuotedString => token.is_quoted,
                Spec::DecimalInteger if token.number != 0 => true,
                _ if token.is_quoted => false,
                Spec::Name => is_name(&token.value),
                Spec::Backspace => token.value == "\x08",
                Spec::DecimalInteger => {
                    let number =
                        token.value.parse().ok().filter(|number| (-LARGEST_INTEGER..=LARGEST_INTEGER).contains(number));
                    number.map(|number| token.number = number).is_some()
                }
            }
        })
    }
}
