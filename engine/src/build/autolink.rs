//! Automatic linking: adding to a program the library modules that it needs and does not have.

use super::BuildOptions;
use super::executive::Choice;
use super::loaded::top_of_memory;
use crate::architecture::{RT11_CONSOLE, RT11_EXTRAS, needs_rt11_extras};
use crate::files::{self, InputFile};
use crate::{Architecture, Error};
use emu_assembler::{Module, missing_symbols};
use emu_machine::Address;
use std::path::Path;

/// A program that defines this name gets no executive, whatever calls it seems to make.
pub(super) const BARE: &str = "$BARE";
/// The name that rt11.mac gives its first word.
const RT11_BASE: &str = "$RMON";
/// The top of a PDP-11's memory is left to the paper-tape loaders.
const LOADERS: u16 = 0o400;

/// The drivers of generated tables. Each also answers to PARSE, so it is linked only for its own name.
pub(super) const DRIVERS: [(&str, &[&str]); 4] =
    [("slr", &["SLR."]), ("prec", &["PREC."]), ("graph", &["WALK."]), ("ll1", &["LL1."])];
const DRIVER_SUPPORT: [(&str, &[&str]); 3] =
    [("tokens", &["TOKN."]), ("scan", &["OPEN."]), ("values", &["MARK.", "KEEP.", "FROM.", "UPTO."])];

/// The subexpressions that tables share, and the routine that prints what one of them captured. Most tables use the
/// names that these use, so a search of their text would have them assembled for nothing.
const TABLE_SUPPORT: [(&str, &[&str]); 2] =
    [("putnam", &["PUTNAM", "PUTNM"]), ("words", &["SKIP.", "NAME.", "TEXT.", "SIZE."])];

/// What to add, beyond the modules that define missing names.
#[derive(Clone, Copy)]
pub struct Linking {
    /// PARSE, even if nothing refers to it.
    pub needs_parse: bool,
    /// An executive, if the program calls one.
    pub adds_executive: bool,
    /// The size of the memory that a resident executive goes at the top of, if it is not the usual.
    pub memory_kwords: Option<u16>,
}

impl Linking {
    /// For a program that is only run.
    pub const TO_RUN: Linking = Linking { needs_parse: false, adds_executive: true, memory_kwords: None };
    /// For one whose PARSE will be called or watched.
    pub const TO_PARSE: Linking = Linking { needs_parse: true, ..Linking::TO_RUN };
    /// For one that gets no executive.
    pub const BARE: Linking = Linking { adds_executive: false, ..Linking::TO_RUN };

    /// The same, for a memory of this size.
    pub fn in_memory(self, memory_kwords: Option<u16>) -> Linking {
        Linking { memory_kwords, ..self }
    }
}

/// Moves from `library_modules` each module that defines a missing name, until none does.
pub(super) fn take_needed(library_modules: &mut Vec<Module>, modules: &mut Vec<Module>) {
    while !library_modules.is_empty() {
        let before = modules.len();
        for name in missing_symbols(modules) {
            if !modules[before..].iter().any(|module| module.exports(&name))
                && let Some(index) = library_modules.iter().position(|module| module.exports(&name))
            {
                modules.push(library_modules.remove(index));
            }
        }
        if modules.len() == before {
            return;
        }
    }
}

/// What [`complete`] did.
pub(super) struct Completed {
    /// The modules that it added, named for the user.
    pub(super) added: Vec<String>,
    pub(super) executive: Option<Choice>,
}

/// Adds the modules that a program lacks. `beside` is the first source's folder.
pub(super) fn complete(
    modules: &mut Vec<Module>,
    options: &BuildOptions<'_>,
    beside: Option<&Path>,
    linking: Linking,
    is_save_image: bool,
) -> Result<Completed, Error> {
    let architecture = options.architecture;
    share_names(modules, architecture);

    // Each needs only those after it, so once through is enough.
    let mut linker = Autolinker { modules, options, beside, added: Vec::new(), resident_at: None };
    linker.offer("dialog", false)?;
    linker.offer_by_name(TABLE_SUPPORT)?;
    linker.offer("print", false)?;
    linker.offer_by_name(DRIVERS.into_iter().chain(DRIVER_SUPPORT))?;
    let needs_parse = linking.needs_parse && !linker.modules.iter().any(|module| module.defines("PARSE"));
    linker.offer("parse", needs_parse)?;
    linker.offer("types", false)?;
    let called = linking.adds_executive.then(|| Choice::of(architecture, linker.modules, is_save_image)).flatten();
    let needs_extras = is_save_image || linker.modules.iter().flat_map(Module::words).any(needs_rt11_extras);
    // The first also defines the names of its calls, which a program may want on their own.
    let executive = called.as_ref().map_or(&architecture.facts().executives[0], |choice| choice.executive);
    if executive.is_resident {
        linker.resident_at = Some(resident_top(linking.memory_kwords));
    }
    linker.offer(executive.name, called.is_some())?;
    linker.offer("channels", false)?;
    linker.offer("devices", false)?;
    linker.offer("tty", false)?;
    // This asks the modules, and not the choice, since a user may give a copy of rt11.mac.
    if linker.modules.iter().any(|module| module.exports(RT11_BASE)) {
        linker.offer(RT11_CONSOLE, false)?;
        for stem in RT11_EXTRAS.into_iter().filter(|_| needs_extras) {
            linker.offer(stem, true)?;
        }
    }
    Ok(Completed { added: linker.added, executive: called })
}

/// Where a resident executive ends, in a memory of this size.
pub(super) fn resident_top(memory_kwords: Option<u16>) -> Address {
    Address(top_of_memory(memory_kwords).0 - LOADERS)
}

struct Autolinker<'a> {
    modules: &'a mut Vec<Module>,
    options: &'a BuildOptions<'a>,
    beside: Option<&'a Path>,
    added: Vec<String>,
    resident_at: Option<Address>,
}

impl Autolinker<'_> {
    /// Adds each module one of whose listed names is missing.
    fn offer_by_name(
        &mut self,
        modules: impl IntoIterator<Item = (&'static str, &'static [&'static str])>,
    ) -> Result<(), Error> {
        let mut missing = missing_symbols(self.modules);
        for (stem, names) in modules {
            if names.iter().any(|name| missing.iter().any(|symbol| symbol == name)) {
                self.offer(stem, true)?;
                missing = missing_symbols(self.modules);
            }
        }
        Ok(())
    }

    /// Adds the module called `stem`, if it is called for or defines a missing name. The user's own
    /// file of that name, beside the first source, is preferred to the bundled one.
    fn offer(&mut self, stem: &str, is_called: bool) -> Result<(), Error> {
        let (architecture, mut missing) = (self.options.architecture, missing_symbols(self.modules));
        let name = format!("{stem}.{}", architecture.facts().source_ending);
        let Some(bundled) = InputFile::bundled(architecture, &name).filter(|_| is_called || !missing.is_empty()) else {
            return Ok(());
        };
        let files = self.options.files;
        let own = self.beside.and_then(|folder| files::in_any_case(files, folder, &name).transpose()).transpose()?;
        if own.is_none() && !is_called && !mentions_any(&bundled.bytes, &missing) {
            return Ok(());
        }
        // The bundled modules are written for the bundled macros.
        let bundled = BuildOptions::bundled(architecture).assemble(&[bundled.source()]);
        let is_wanted =
            |module: &Module, missing: &[String]| is_called || missing.iter().any(|name| module.exports(name));
        if let Some(path) = own {
            let module = self.options.assemble(&[files::read(files, &path)?.source()]);
            // A file that happens to be called parse.mac is not thereby a PARSE.
            let is_genuine =
                if stem == "parse" { module.exports("PARSE") } else { module.shares_a_global_with(&bundled) };
            if is_genuine && is_wanted(&module, &missing) {
                self.add(module, Path::new(".").join(path).display().to_string());
                if is_called || stem == "parse" {
                    return Ok(());
                }
                // It may have only some of the bundled module's routines.
                missing = missing_symbols(self.modules);
            }
        }
        if is_wanted(&bundled, &missing) {
            self.add(bundled, name);
        }
        Ok(())
    }

    fn add(&mut self, module: Module, name: String) {
        self.modules.push(match self.resident_at {
            Some(top) => module.into_resident(top),
            None => module.into_library(),
        });
        self.added.push(name);
    }
}

/// Whether a bundled source may define one of these names. This is much quicker than assembling it to find out.
fn mentions_any(source: &[u8], names: &[String]) -> bool {
    // Both assemblers tell names apart by at least this many characters.
    const SIGNIFICANT: usize = 5;
    let Ok(source) = str::from_utf8(source) else { return true };
    names.iter().any(|name| source.contains(name.get(..SIGNIFICANT).unwrap_or(name)))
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
