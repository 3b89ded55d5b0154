//! Calling a template, a procedure or a built-in routine.

use super::{Flow, Interpreter};
use crate::reductions::Context;
use crate::reductions::semantics::host::{TemplateHost, built_in};
use crate::reductions::semantics::program::Procedure;
use crate::reductions::semantics::tokens::Run;
use crate::reductions::semantics::values::{Type, Value};
use crate::reductions::semantics::variables::{Contents, Frame, Variable};
use crate::template::{Line, Request, Rope};

const DEEPEST_CALL: usize = 20;
/// The most calls that one action may lead to.
const MOST_CALLS: usize = 10_000;
const FATAL_ERROR: u8 = 3;

impl Interpreter<'_> {
    /// `None` if the call cannot be made.
    pub(super) fn call(&mut self, name: &str, arguments: &[Run], context: &mut Context<'_, '_>) -> Option<()> {
        let program = &self.semantics.program;
        let values: Vec<Option<Value>> = arguments.iter().map(|argument| self.evaluate(argument, context)).collect();
        let plain_name = |argument: &Run| program.tokens[argument.start].name().filter(|_| argument.len() == 1);
        let names: Vec<Option<&str>> = arguments.iter().map(plain_name).collect();
        self.calls += 1;
        if self.variables.frames.len() == DEEPEST_CALL || self.calls > MOST_CALLS {
            return None;
        }
        // A name that is no variable may be a constant from an include file. It stands for its own spelling.
        let spelling = |at: usize| names[at].filter(|name| self.variables.get(name).is_none());
        if let Some(block) = self.block(name).filter(|block| block.parameters.len() == values.len()) {
            let parameter = |(at, (name, value)): (usize, (&String, Option<Value>))| {
                let value = value.or_else(|| spelling(at).map(|name| Value::Text(name.into())));
                (name.clone(), Variable { kind: Type::Any, contents: value.into() })
            };
            let frame = block.parameters.iter().zip(values).enumerate().map(parameter).collect();
            self.variables.frames.push(frame);
            self.lines(&block.lines, context);
            self.variables.frames.pop();
        } else if let Some(procedure) = program.procedures.get(name) {
            self.procedure(procedure, values, &names, context)?;
        } else if let ("ERROR", [None], [Some(_)]) = (name, &values[..], &names[..]) {
            context.report(spelling(0)?);
        } else {
            built_in(name, &values.into_iter().map(|value| value?.number()).collect::<Option<Vec<_>>>()?, context)?;
        }
        Some(())
    }

    /// `names` has the variable that each argument is, which the procedure may change.
    fn procedure(
        &mut self,
        procedure: &Procedure,
        values: Vec<Option<Value>>,
        names: &[Option<&str>],
        context: &mut Context<'_, '_>,
    ) -> Option<()> {
        let body = procedure.body.as_ref().filter(|_| procedure.parameters.len() == values.len())?;
        let mut frame = Frame::default();
        for local in &procedure.locals {
            // A static variable would have to outlive the call, so only one that nothing changes is known.
            let changes = || self.semantics.program.effects_of_procedure(procedure).changes.contains(&local.name);
            let unknown = Variable { kind: Type::Other, contents: Contents::Unknown };
            frame.insert(
                local.name.clone(),
                if local.is_static && changes() { unknown } else { self.declare(local, context) },
            );
        }
        let mut given = Vec::new();
        for (name, value) in procedure.parameters.iter().zip(values) {
            let kind = frame.get(name).map_or(Type::Any, |declared| declared.kind);
            let contents = Contents::from(value.and_then(|value| kind.convert(value)));
            given.push(contents.clone());
            frame.insert(name.clone(), Variable { kind, contents });
        }
        self.variables.frames.push(frame);
        if let Flow::Lost(line) = self.statements(body, context) {
            let effects = self.semantics.program.effects_of_procedure(procedure);
            self.forget(effects);
            self.warn(line, effects.danger(), context);
        }
        let results: Vec<Option<Value>> = procedure.parameters.iter().map(|name| self.variables.value(name)).collect();
        self.variables.frames.pop();
        for ((name, result), given) in names.iter().zip(results).zip(given) {
            if let Some(name) = name.filter(|_| given == Contents::Unknown || Contents::from(result.clone()) != given) {
                self.variables.set(name, result);
            }
        }
        Some(())
    }

    pub(super) fn lines(&mut self, lines: &[Line], context: &mut Context<'_, '_>) {
        let values: Vec<Rope> = context.phrase().map(|token| Rope::from(&*token.value)).collect();
        let current = context.token().map(|token| Rope::from(&*token.value)).unwrap_or_default();
        let mut host = TemplateHost { variables: &mut self.variables, context };
        let ran = self.environment.run(lines, &values, current, &mut host, &mut self.output);
        if let Err(Request::Fail(message) | Request::Insert(message)) = ran {
            context.remark(FATAL_ERROR, message);
            context.stop();
        }
    }
}
