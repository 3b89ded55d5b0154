//! The names that an object file cannot hold as they are. It has room for six characters, and no code for `_`.

use crate::diagnostic::{Diagnostics, NO_LETTER, Problem};
use crate::language::Name;
use crate::module::{Module, NameClass, Spelling};

/// Refuses each name that would not be the same when the file is read.
pub(super) fn check(module: &Module, diagnostics: &mut Diagnostics) {
    let globals = module.symbols.globals().into_iter().map(|(name, _)| name).chain(module.imports());
    let sections = module.sections.iter().map(|section| (NameClass::Section, section.name));
    for (class, name) in globals.map(|name| (NameClass::Symbol, name)).chain(sections) {
        let short = name.short();
        let message = if short.text().contains('_') {
            format!("an object file cannot hold the `_` in `{}`", name.whole())
        } else if name != short {
            format!("`{name}` would become `{short}`, because an object file holds only six characters of a name")
        } else {
            continue;
        };
        let place = place(module, class, name);
        let problem = Problem::new(NO_LETTER, place.span(module.dialect), message);
        diagnostics.add(&place.line, problem.help("rename it, or link the sources without making an object file"));
    }
}

fn place(module: &Module, class: NameClass, name: Name) -> Spelling {
    let last_line = || module.records.last().map(|record| record.line.clone()).unwrap_or_default();
    module.spellings.of(class, name).cloned().unwrap_or_else(|| Spelling::new(name, &last_line()))
}
