//! What templates can reach beyond themselves: the variables of PL/I, and the built-in routines.

use super::values::Value;
use super::variables::{Contents, Variables};
use crate::reductions::Context;
use crate::template::Host;

/// `None` if there is no such routine.
pub(super) fn built_in(name: &str, arguments: &[i64], context: &mut Context<'_, '_>) -> Option<()> {
    match (name, arguments) {
        ("ERROR", [number]) => context.report(&number.to_string()),
        ("LEX", []) => context.lex(1),
        ("LEX", &[count]) => context.lex(count.try_into().ok()?),
        ("NEXT_STMT", []) => context.next_statement(),
        _ => return None,
    }
    Some(())
}

pub(super) struct TemplateHost<'a, 'c, 't> {
    pub(super) variables: &'a mut Variables,
    pub(super) context: &'a mut Context<'c, 't>,
}

impl Host for TemplateHost<'_, '_, '_> {
    fn get(&self, name: &str) -> Option<Result<String, String>> {
        Some(match &self.variables.get(name)?.contents {
            Contents::Unset => Ok(String::new()),
            Contents::Known(value) => Ok(value.shown()),
            Contents::Unknown => {
                Err(format!("A template needs `{name}`, but its value comes from PL/I that cannot be run."))
            }
        })
    }

    fn has(&self, name: &str) -> bool {
        self.variables.get(name).is_some()
    }

    fn set(&mut self, name: &str, value: String) {
        self.variables.set(name, Some(Value::Text(value)));
    }

    fn call(&mut self, text: &str) -> Result<(), String> {
        let call = text.trim_end_matches([';', ' ']);
        let (name, argument) = call.strip_suffix(')').and_then(|open| open.split_once('(')).unwrap_or((call, ""));
        let (argument, name) = (argument.trim(), name.trim());
        let numbers =
            if argument.is_empty() { Some(Vec::new()) } else { argument.parse().ok().map(|number| vec![number]) };
        let called = numbers.and_then(|numbers| built_in(name, &numbers, self.context));
        called.ok_or_else(|| format!("`$call {text}` is none of ERROR(n), LEX, LEX(n) and NEXT_STMT."))
    }
}
