//! Names that no module defines, and what may have been meant.

use super::Linker;
use crate::diagnostic::{MAX_SHOWN, Problem};
use crate::module::{ExternalReference, Module, Value};

impl Linker<'_> {
    pub(super) fn report_undefined(&mut self, index: usize) {
        let module = &self.modules[index];
        // An object file has no lines to show, so each name is reported once.
        let mut seen = rustc_hash::FxHashSet::default();
        for used in module.external_references.iter().filter(|used| used.line.is_text() || seen.insert(used.name)) {
            if self.resolve(index, &Value::external(used.name)).is_some() {
                continue;
            }
            let help = (self.diagnostics.0.len() < MAX_SHOWN).then(|| self.help(module, used)).flatten();
            let problem = Problem::new('U', used.span.clone(), format!("`{}` is not defined", used.name));
            self.diagnostics.add(&used.line, module.with_name_rule(&used.line, Problem { help, ..problem }));
        }
    }

    fn help(&self, module: &Module, used: &ExternalReference) -> Option<String> {
        if !self.modules.iter().any(|other| !other.is_library() && other.symbols.get(used.name).is_some())
            && let Some(help) = self.dialect.register_help(used.name)
        {
            return Some(help);
        }
        match self.modules.iter().find_map(|other| other.symbols.get(used.name)) {
            Some(symbol) if symbol.value.is_external() => {
                Some("its definition needs a symbol that has no value".into())
            }
            // A bundled module's own labels are no concern of the user's, who more likely missed a point.
            Some(symbol) if !self.differs_by_a_point(module, used) => Some(format!(
                "{} defines it, but does not make it global, so other modules cannot use it",
                symbol.line.outermost().file
            )),
            _ => self.suggestion(module, used),
        }
    }

    fn closest(&self, module: &Module, used: &ExternalReference) -> Option<String> {
        let spare = self.spares.iter().flat_map(|spare| spare.symbols.globals()).map(|(name, _)| name);
        let known = module.symbols.iter().map(|(name, _)| name).chain(self.globals.keys().copied()).chain(spare);
        used.name.closest_match(known).map(|name| name.to_string())
    }

    fn differs_by_a_point(&self, module: &Module, used: &ExternalReference) -> bool {
        self.closest(module, used).is_some_and(|name| name.trim_matches('.') == used.name.text().trim_matches('.'))
    }

    fn suggestion(&self, module: &Module, used: &ExternalReference) -> Option<String> {
        // A directive without its point is taken for a word of data.
        let before = used.line.text.get(..used.span.start).unwrap_or_default().trim_end();
        let begins_statement = used.line.is_text() && (before.is_empty() || before.ends_with(':'));
        let directive = self.dialect.directive_without_point(used.name).filter(|_| begins_statement);
        Some(match (directive, self.closest(module, used)) {
            (Some(directive), Some(name)) if self.differs_by_a_point(module, used) => {
                format!("did you mean `{name}`, or the directive `{directive}`?")
            }
            (Some(directive), _) => format!("did you mean `{directive}`?"),
            (None, Some(name)) => format!("did you mean `{name}`?"),
            (None, None) => self.dialect.foreign_operator(used.name.spelling(), None).filter(|_| begins_statement)?,
        })
    }
}
