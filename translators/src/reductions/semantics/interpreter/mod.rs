//! Running the PL/I and the templates of semantic actions. A statement that cannot be run is passed over: the
//! variables that it might change become unknown, and the user is told if it might have mattered.

mod calls;

use super::Semantics;
use super::blocks::Block;
use super::effects::Effects;
use super::expression::evaluate;
use super::program::{Kind, Procedure, Statement};
use super::tokens::{Run, split};
use super::values::{Declaration, Type, Value};
use super::variables::{Contents, Variable, Variables};
use crate::Span;
use crate::reductions::Context;
use crate::template::Environment;
use rustc_hash::FxHashSet;

const WARNING: u8 = 1;
const TRANSLATOR_ERROR: u8 = 4;

/// Where control goes after a statement.
#[derive(PartialEq, Eq)]
enum Flow {
    Next,
    Return,
    /// A statement that was passed over, on this line, might have returned or jumped.
    Lost(usize),
}

/// What lasts from one action to the next.
pub(in crate::reductions) struct Interpreter<'s> {
    semantics: &'s Semantics,
    variables: Variables,
    environment: Environment,
    /// What the templates have written, and the user has not yet taken.
    pub(in crate::reductions) output: String,
    /// The lines of PL/I that have had a warning.
    warned: FxHashSet<usize>,
    calls: usize,
    /// PL/I that was not run might have pointed `Ptoken` at another token, for the rest of this action.
    is_token_lost: bool,
    /// A syntax function in PL/I might set `token.Nvalue`, to something other than the token read in decimal.
    has_own_numbers: bool,
    /// PL/I that was not run might have changed `token.Nvalue`, of any token.
    are_numbers_lost: bool,
}

impl<'s> Interpreter<'s> {
    /// Gives the variables their first values, and does what comes before the reductions.
    pub(in crate::reductions) fn begin(semantics: &'s Semantics, context: &mut Context<'_, '_>) -> Interpreter<'s> {
        let program = &semantics.program;
        let mut this = Interpreter {
            semantics,
            variables: Variables::default(),
            environment: Environment::default(),
            output: String::new(),
            warned: FxHashSet::default(),
            calls: 0,
            is_token_lost: false,
            has_own_numbers: false,
            are_numbers_lost: false,
        };
        for pair in program.tokens.windows(2).filter(|pair| pair[1].is("=")) {
            let unset = Variable { kind: Type::Any, contents: Contents::Unset };
            this.variables.globals.extend(pair[0].name().map(|name| (name.into(), unset)));
        }
        for declaration in &program.globals {
            let variable = this.declare(declaration, context);
            this.variables.globals.insert(declaration.name.clone(), variable);
        }
        for function in context.reductions.functions.iter().filter_map(|name| program.procedures.get(name)) {
            this.replace_function(function, context);
        }
        this.main(&program.main[0], context);
        if let Some(blocks) = &semantics.blocks {
            this.lines(&blocks.opening, context);
        }
        this
    }

    /// Does what comes after the reductions.
    pub(in crate::reductions) fn end(&mut self, context: &mut Context<'_, '_>) {
        self.main(&self.semantics.program.main[1], context);
    }

    /// Carries out the action that is written at this place.
    pub(in crate::reductions) fn perform(&mut self, action: &Span, is_bracketed: bool, context: &mut Context<'_, '_>) {
        (self.calls, self.is_token_lost) = (0, false);
        let statements = self.semantics.actions.get(&action.start).map_or(&[][..], Vec::as_slice);
        // An action with no template has had a warning already.
        if let [statement @ Statement { kind: Kind::Call { name, .. }, .. }] = statements
            && !is_bracketed
            && !self.is_defined(name)
            && self.semantics.program.effects_of(statement).danger().is_none()
        {
            return self.forget(self.semantics.program.effects_of(statement));
        }
        match self.statements(statements, context) {
            Flow::Next => {}
            Flow::Return => context.has_returned = true,
            Flow::Lost(line) => self.warn(line, Some("go elsewhere"), context),
        }
    }

    /// The number that ERROR's argument stands for, if it is an expression whose value is known.
    pub(in crate::reductions) fn number(&self, argument: &str, context: &Context<'_, '_>) -> Option<i64> {
        let mut tokens = Vec::new();
        let run = split(argument, 0, &mut tokens);
        evaluate(&tokens[..run.end - 1], &|name| self.variable(name, context))?.number()
    }

    fn is_defined(&self, name: &str) -> bool {
        self.block(name).is_some() || self.semantics.program.procedures.contains_key(name)
    }

    fn block(&self, name: &str) -> Option<&'s Block> {
        self.semantics.blocks.as_ref()?.actions.get(name)
    }

    /// A syntax function's PL/I is never run, because the user's test stands in for it.
    fn replace_function(&mut self, function: &Procedure, context: &mut Context<'_, '_>) {
        let program = &self.semantics.program;
        let effects = program.effects_of_procedure(function);
        self.has_own_numbers |= effects.changes.contains("Nvalue");
        for name in effects.changes.iter().filter(|&name| function.locals.iter().all(|local| local.name != *name)) {
            self.variables.globals.insert(name.clone(), Variable { kind: Type::Other, contents: Contents::Unknown });
        }
        if effects.danger().is_some() {
            self.warn(program.tokens[function.run.start].line, effects.danger(), context);
        }
    }

    /// The main procedure mostly opens files and calls the lexer, which is done for it. Only its plain assignments
    /// and its errors matter.
    fn main(&mut self, statements: &[Statement], context: &mut Context<'_, '_>) {
        for statement in statements.iter().take_while(|statement| !matches!(statement.kind, Kind::Return)) {
            let effects = self.semantics.program.effects_of(statement);
            self.is_token_lost = false;
            match &statement.kind {
                _ if context.is_stopped => break,
                Kind::Call { name, .. } if self.block(name).is_some() => _ = self.statement(statement, context),
                _ if effects.reports => _ = self.statement(statement, context),
                Kind::Assign { target, value } => _ = self.variables.set(target, self.evaluate(value, context)),
                _ => self.forget(effects),
            }
        }
    }

    fn declare(&self, Declaration { kind, initial, .. }: &Declaration, context: &Context<'_, '_>) -> Variable {
        let contents = match initial {
            _ if *kind == Type::Other => Contents::Unknown,
            Some(value) => self.evaluate(value, context).and_then(|value| kind.convert(value)).into(),
            None => Contents::Unset,
        };
        Variable { kind: *kind, contents }
    }

    fn variable(&self, name: &str, context: &Context<'_, '_>) -> Option<Value> {
        let token = || context.token().filter(|_| !self.is_token_lost);
        match name {
            "token_value" => Some(Value::Text(token()?.value.to_string())),
            "token.Nvalue" if self.are_numbers_lost => None,
            "token.Nvalue" if token()?.number != 0 => Some(Value::Number(token()?.number)),
            "token.Nvalue" => {
                token()?.value.parse().ok().filter(|&read| read == 0 || !self.has_own_numbers).map(Value::Number)
            }
            "token.line_no" => token()?.line.try_into().ok().map(Value::Number),
            "MERROR_SEVERITY" => Some(Value::Number(context.severity().into())),
            _ => self.variables.value(name),
        }
    }

    fn evaluate(&self, run: &Run, context: &Context<'_, '_>) -> Option<Value> {
        evaluate(&self.semantics.program.tokens[run.clone()], &|name| self.variable(name, context))
    }

    fn statements(&mut self, statements: &[Statement], context: &mut Context<'_, '_>) -> Flow {
        for statement in statements {
            let flow = self.statement(statement, context);
            if flow != Flow::Next || context.is_stopped {
                return flow;
            }
        }
        Flow::Next
    }

    fn statement(&mut self, statement: &Statement, context: &mut Context<'_, '_>) -> Flow {
        let flow = match &statement.kind {
            Kind::Assign { target, value } => {
                self.variables.set(target, self.evaluate(value, context)).then_some(Flow::Next)
            }
            Kind::If { test, then, otherwise } => {
                self.evaluate(test, context).and_then(|test| test.bit()).map(|is_met| {
                    let chosen = if is_met { Some(then) } else { otherwise.as_ref() };
                    chosen.map_or(Flow::Next, |chosen| self.statement(chosen, context))
                })
            }
            Kind::Group(statements) => Some(self.statements(statements, context)),
            Kind::Call { name, arguments } => self.call(name, arguments, context).map(|()| Flow::Next),
            Kind::Lex(count) => {
                context.lex(*count);
                Some(Flow::Next)
            }
            Kind::Return => Some(Flow::Return),
            Kind::Other => None,
        };
        flow.unwrap_or_else(|| self.pass_over(statement, context))
    }

    fn pass_over(&mut self, statement: &Statement, context: &mut Context<'_, '_>) -> Flow {
        let program = &self.semantics.program;
        let (effects, line) = (program.effects_of(statement), program.tokens[statement.run.start].line);
        self.forget(effects);
        if effects.returns || effects.jumps {
            if effects.reports || effects.moves || effects.rewrites {
                self.warn(line, effects.danger(), context);
            }
            return Flow::Lost(line);
        }
        self.warn(line, effects.danger(), context);
        Flow::Next
    }

    fn forget(&mut self, effects: &Effects) {
        effects.changes.iter().for_each(|name| self.variables.forget(name));
        self.is_token_lost |= effects.changes.contains("Ptoken");
        self.are_numbers_lost |= effects.changes.contains("Nvalue");
    }

    /// Without templates, the only result is the errors that are found. With them, any PL/I might have mattered.
    fn warn(&mut self, line: usize, danger: Option<&str>, context: &mut Context<'_, '_>) {
        let is_translating = self.semantics.has_templates();
        if danger.is_none() && !is_translating {
            return;
        }
        let what = || format!("The PL/I on line {line} of the reductions' source cannot be run");
        match danger {
            Some(danger) if is_translating => {
                context.remark(TRANSLATOR_ERROR, format!("{}, and it might {danger}.", what()));
                context.stop();
            }
            _ if !self.warned.insert(line) => {}
            Some(danger) => {
                context.remark(WARNING, format!("{}. It might {danger}, so the result may be wrong.", what()))
            }
            None => context.remark(WARNING, format!("{}, so it is passed over.", what())),
        }
    }
}
