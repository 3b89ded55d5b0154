//! Adding to a program the modules that it needs and does not have.

use crate::architecture::Executive;
use crate::files;
use crate::search::SearchPath;
use crate::{Architecture, Error};
use emu_assembler::{Module, assemble, missing_symbols};
use emu_machine::Address;
use std::path::Path;

/// A program that defines this name gets no executive, whatever calls it seems to make.
pub(crate) const BARE: &str = "$BARE";
/// The top of a PDP-11's memory is left to the paper-tape loaders.
const LOADERS: u16 = 0o400;

/// The drivers of generated tables. Each also answers to PARSE, so it is linked only for its own name.
pub(crate) const DRIVERS: [(&str, &[&str]); 3] = [("slr", &["SLR."]), ("prec", &["PREC."]), ("graph", &["WALK."])];
const DRIVERS_PARTS: [(&str, &[&str]); 2] = [("scan", &["OPEN."]), ("values", &["MARK.", "KEEP.", "FROM.", "UPTO."])];

/// What to add, beyond the modules that define missing names.
#[derive(Clone, Copy)]
pub(crate) struct Linking {
    /// PARSE, even if nothing refers to it.
    pub(crate) needs_parse: bool,
    /// An executive, if the program calls one.
    pub(crate) adds_executive: bool,
    /// The size of the memory that a resident executive goes at the top of, if it is not the usual.
    pub(crate) memory_kwords: Option<u16>,
}

impl Linking {
    pub(crate) const TO_RUN: Linking = Linking { needs_parse: false, adds_executive: true, memory_kwords: None };
    pub(crate) const TO_PARSE: Linking = Linking { needs_parse: true, ..Linking::TO_RUN };
    pub(crate) const BARE: Linking = Linking { adds_executive: false, ..Linking::TO_RUN };
}

/// Moves from `spares` each module that defines a missing name, until none does.
pub(crate) fn draw_on(spares: &mut Vec<Module>, modules: &mut Vec<Module>) {
    while !spares.is_empty() {
        let before = modules.len();
        for name in missing_symbols(modules) {
            if !modules[before..].iter().any(|module| module.exports(&name))
                && let Some(index) = spares.iter().position(|spare| spare.exports(&name))
            {
                modules.push(spares.remove(index));
            }
        }
        if modules.len() == before {
            return;
        }
    }
}

/// The executive that a program calls and does not stand in for.
pub(crate) fn executive_called(architecture: Architecture, modules: &[Module]) -> Option<&'static Executive> {
    let is_called = |executive: &&Executive| {
        modules.iter().any(executive.is_called_by) && !modules.iter().any(|module| module.fills(executive.vector))
    };
    architecture
        .facts()
        .executives
        .iter()
        .find(is_called)
        .filter(|_| !modules.iter().any(|module| module.defines(BARE)))
}

/// Adds modules, and gives their names for the user. `beside` is the first source's folder.
pub(crate) fn complete(
    modules: &mut Vec<Module>,
    search: &SearchPath,
    beside: Option<&Path>,
    linking: Linking,
) -> Result<Vec<String>, Error> {
    let architecture = search.architecture;
    share_names(modules, architecture);

    // Each needs only those after it, so once through is enough.
    let mut shelf = Shelf { modules, search, added: Vec::new(), resident_at: None };
    shelf.offer("dialog", None, false)?;
    shelf.offer("print", None, false)?;
    let mut missing = missing_symbols(shelf.modules);
    for (stem, names) in DRIVERS.into_iter().chain(DRIVERS_PARTS) {
        if names.iter().any(|name| missing.iter().any(|symbol| symbol == name)) {
            shelf.offer(stem, None, true)?;
            missing = missing_symbols(shelf.modules);
        }
    }
    let needs_parse = linking.needs_parse && !shelf.modules.iter().any(|module| module.defines("PARSE"));
    shelf.offer("parse", beside, needs_parse)?;
    shelf.offer("types", None, false)?;
    let called = executive_called(architecture, shelf.modules).filter(|_| linking.adds_executive);
    // The first also defines the names of its calls, which a program may want on their own.
    let executive = called.unwrap_or(&architecture.facts().executives[0]);
    if executive.is_resident {
        let bytes = linking.memory_kwords.unwrap_or(28).clamp(1, 28) * 2048;
        shelf.resident_at = Some(Address(bytes - LOADERS));
    }
    shelf.offer(executive.name, None, called.is_some())?;
    shelf.offer("tty", None, false)?;
    Ok(shelf.added)
}

struct Shelf<'a> {
    modules: &'a mut Vec<Module>,
    search: &'a SearchPath,
    added: Vec<String>,
    resident_at: Option<Address>,
}

impl Shelf<'_> {
    /// Adds the module called `stem`, from `folder` or else the bundled one, if it is called for or
    /// defines a missing name.
    fn offer(&mut self, stem: &str, folder: Option<&Path>, is_called: bool) -> Result<(), Error> {
        let missing = missing_symbols(self.modules);
        if missing.is_empty() && !is_called {
            return Ok(());
        }
        let architecture = self.search.architecture;
        let name = format!("{stem}.{}", architecture.facts().source_ending);
        let own =
            folder.and_then(|folder| files::in_any_case(folder, &name)).map(|path| files::read(&path)).transpose()?;
        for found in own.into_iter().chain(files::read_bundled(architecture, &name)) {
            // The bundled modules are written for the bundled macros.
            let alone = SearchPath::new(architecture, &[]);
            let module = assemble(
                architecture.facts().dialect,
                &[found.source()],
                if found.is_bundled { &alone } else { self.search },
            );
            // A file that happens to be called parse.mac is not thereby a PARSE.
            let is_genuine = found.is_bundled || module.exports("PARSE");
            if is_genuine && (is_called || missing.iter().any(|symbol| module.exports(symbol))) {
                self.modules.push(match self.resident_at {
                    Some(top) => module.into_resident(top),
                    None => module.into_library(),
                });
                self.added.push(if found.is_bundled {
                    name
                } else {
                    Path::new(".").join(&found.path).display().to_string()
                });
                break;
            }
        }
        Ok(())
    }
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
