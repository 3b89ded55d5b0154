//! Adding to a program the modules that it needs and does not have.

use crate::files::{self, SearchPath};
use crate::{Architecture, Error};
use emu_assembler::{Module, assemble, missing_symbols};
use std::path::Path;

/// Adds modules, and gives their names for the user. `beside` is the first source's folder.
pub(crate) fn complete(
    modules: &mut Vec<Module>,
    search: &SearchPath<'_>,
    beside: Option<&Path>,
    needs_parse: bool,
) -> Result<Vec<String>, Error> {
    let architecture = search.architecture;
    let facts = architecture.facts();
    let needs_parse = needs_parse && !modules.iter().any(|module| module.defines("PARSE"));
    share_names(modules, architecture);

    let mut added = Vec::new();
    // Each needs only those after it, so once through is enough.
    for stem in ["dialog", "print", "parse", "types", facts.executive.name, "tty"] {
        let missing = missing_symbols(modules);
        let is_called = match stem {
            "parse" => needs_parse,
            _ if stem == facts.executive.name => {
                modules.iter().any(|module| module.contains_word(facts.executive.call))
                    && !modules.iter().any(|module| module.fills(facts.executive.vector))
            }
            _ => false,
        };
        if missing.is_empty() && !is_called {
            continue;
        }
        let name = format!("{stem}.{}", facts.source_ending);
        let own = beside.filter(|_| stem == "parse").and_then(|folder| files::in_any_case(folder, &name));
        for found in
            own.map(|path| files::read(&path)).transpose()?.into_iter().chain(files::read_bundled(architecture, &name))
        {
            let module = assemble(facts.dialect, &[found.source()], search);
            // A file that happens to be called parse.mac is not thereby a PARSE.
            let is_genuine = found.is_bundled || module.exports("PARSE");
            if is_genuine && (is_called || missing.iter().any(|symbol| module.exports(symbol))) {
                modules.push(module.into_library());
                added.push(if found.is_bundled {
                    name.clone()
                } else {
                    Path::new(".").join(&found.path).display().to_string()
                });
                break;
            }
        }
    }
    Ok(added)
}

/// Makes PARSE's names global where a program has left them local. The 1977 Nova PARSE shares a
/// file with its caller and exports nothing, and section 4.2 has a Nova program define NUM. and
/// CHAR. itself.
fn share_names(modules: &mut [Module], architecture: Architecture) {
    let parser = modules.iter().position(|module| module.defines("PARSE"));
    for name in ["PARSE", "NULL.", "NUM.", "CHAR.", "IDMSK"] {
        let is_users_to_define = architecture == Architecture::Nova && !matches!(name, "PARSE" | "NULL.");
        let owner = parser.filter(|&index| modules[index].defines(name));
        let owner = owner.or_else(|| modules.iter().position(|module| is_users_to_define && module.defines(name)));
        if let Some(index) = owner.filter(|_| !modules.iter().any(|module| module.exports(name))) {
            modules[index].export(name);
        }
    }
}
