//! From files to a program, and from a program to a loaded machine.

use crate::files::{self, Found, SearchPath};
use crate::{Architecture, Error, library};
use emu_assembler::{Diagnostics, Module, Source, assemble, link};
use emu_machine::{Address, Image, Machine, Register, Symbols};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const TAPE_ENDINGS: [&str; 6] = ["lda", "ab", "bin", "bic", "ptap", "ptp"];

/// The machine to run a program on. The default is the usual model with all its memory.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Setup {
    /// As for `--model`: `11/10`, `11/20`, `11/34` or `11/40`; `nova`, `800`, `1200`, `2` or `3`.
    pub model: Option<String>,
    /// The size of memory, in units of 1024 words.
    pub memory_kwords: Option<u16>,
    /// Where to start, instead of where the program says.
    pub start: Option<Address>,
    /// The console switches.
    pub switches: u16,
}

/// An assembled and linked program. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) architecture: Architecture,
    pub(crate) image: Arc<Image>,
    pub(crate) symbols: Arc<Symbols>,
    pub(crate) likely_start: Option<Address>,
    /// The modules that were added to it.
    pub(crate) linked: Vec<String>,
    pub(crate) warnings: Diagnostics,
}

/// The user's files, read and assembled but not yet linked.
pub(crate) struct Parts {
    architecture: Architecture,
    pub(crate) modules: Vec<Module>,
    tapes: Vec<Image>,
    folders: Vec<PathBuf>,
    first_folder: Option<PathBuf>,
}

impl Parts {
    pub(crate) fn find(
        architecture: Architecture,
        paths: &[impl AsRef<Path>],
        include: &[PathBuf],
    ) -> Result<Parts, Error> {
        let found: Result<_, _> = paths.iter().map(|path| files::find(architecture, path.as_ref())).collect();
        Parts::new(architecture, found?, include)
    }

    pub(crate) fn new(architecture: Architecture, found: Vec<Found>, include: &[PathBuf]) -> Result<Parts, Error> {
        let (mut sources, mut tapes) = (Vec::new(), Vec::new());
        for file in found {
            match tape(architecture, &file)? {
                Some(image) => tapes.push(image),
                None => sources.push(file),
            }
        }
        let first_folder = sources.first().and_then(Found::folder).map(PathBuf::from);
        let folders: Vec<PathBuf> = include.iter().cloned().chain(first_folder.clone()).collect();
        let sources: Vec<Source> = sources.iter().map(Found::source).collect();
        let (mut modules, mut rest) = (Vec::new(), sources.as_slice());
        while !rest.is_empty() {
            let module = assemble(architecture.facts().dialect, rest, &SearchPath { architecture, folders: &folders });
            check_language(architecture, &rest[0], &module)?;
            rest = &rest[module.sources_used()..];
            modules.push(module);
        }
        Ok(Parts { architecture, modules, tapes, folders, first_folder })
    }

    /// `needs_parse` brings in PARSE even if nothing refers to it.
    pub(crate) fn link(mut self, needs_parse: bool) -> Result<Program, Error> {
        let architecture = self.architecture;
        let search = SearchPath { architecture, folders: &self.folders };
        let needs_parse = needs_parse && self.tapes.is_empty();
        let linked = library::complete(&mut self.modules, &search, self.first_folder.as_deref(), needs_parse)?;
        let whole = link(architecture.facts().dialect, &self.modules)?;
        let mut image = Image::default();
        for part in self.tapes.into_iter().chain([whole.image]) {
            image.segments.extend(part.segments);
            image.start = part.start.or(image.start);
        }
        let likely_start = image.start.or(whole.likely_start);
        Ok(Program {
            architecture,
            image: image.into(),
            symbols: whole.symbols.into(),
            likely_start,
            linked,
            warnings: whole.warnings,
        })
    }
}

/// Spares the user a flood of errors if a source is plainly for the other machine.
fn check_language(architecture: Architecture, source: &Source, module: &Module) -> Result<(), Error> {
    let (other, facts) = (architecture.other(), architecture.other().facts());
    let suits_other = || {
        !assemble(facts.dialect, std::slice::from_ref(source), &SearchPath { architecture: other, folders: &[] })
            .has_errors()
    };
    if files::has_ending(Path::new(source.name()), &[facts.source_ending]) && module.has_errors() && suits_other() {
        return Err(Error::file(
            source.name(),
            format!("this is source for the {}: use `emu {}`", facts.title, facts.name),
        ));
    }
    Ok(())
}

/// The image on a file, if it is a tape and not source.
fn tape(architecture: Architecture, file: &Found) -> Result<Option<Image>, Error> {
    let other = architecture.other().facts();
    match (architecture.facts().read_tape)(&file.bytes) {
        Ok(image) => Ok(Some(image)),
        Err(_) if (other.read_tape)(&file.bytes).is_ok() => {
            Err(Error::file(&file.path, format!("this is a tape for the other machine: use `emu {}`", other.name)))
        }
        Err(error) if files::has_ending(&file.path, &TAPE_ENDINGS) => Err(Error::file(&file.path, error)),
        Err(_) if is_binary(&file.bytes) => {
            Err(Error::file(&file.path, "this is neither source text nor an absolute tape"))
        }
        Err(_) if file.bytes.trim_ascii().is_empty() => Err(Error::file(&file.path, "the file is empty")),
        Err(_) => Ok(None),
    }
}

/// Whether more than a fiftieth of the bytes are control characters that no text has.
fn is_binary(bytes: &[u8]) -> bool {
    let text = emu_assembler::text::decode(&bytes[..bytes.len().min(4096)]);
    text.bytes().filter(|byte| matches!(byte, 1..=6 | 0o16..=0o31)).count() > 1 + text.len() / 50
}

impl Program {
    /// Assembles and links sources, and reads tapes.
    ///
    /// A source with no `.END` is read as the beginning of the next. A bare name that is not in
    /// the current folder is looked up among the bundled programs. PARSE is linked from a
    /// `parse.mac` or `parse.sr` beside the first source, or else from the bundled one, unless the
    /// sources define it; the executive is linked if they call it.
    pub fn build(architecture: Architecture, files: &[impl AsRef<Path>]) -> Result<Program, Error> {
        Parts::find(architecture, files, &[])?.link(true)
    }

    /// The value of a symbol: the global one, or else that of the first module that has it.
    pub fn symbol(&self, name: &str) -> Option<Address> {
        self.symbols.value(&self.architecture.facts().dialect.symbol(name)).map(Address)
    }

    /// The program as an absolute paper tape, which SIMH or a real machine can load.
    pub fn tape(&self) -> Vec<u8> {
        (self.architecture.facts().punch_tape)(&self.image)
    }

    pub(crate) fn require(&self, name: &str) -> Result<Address, Error> {
        let why = if self.symbols.names.is_empty() { " (a tape has no symbols; give the source)" } else { "" };
        self.symbol(name).ok_or_else(|| Error::Unsuitable(format!("the program has no symbol `{name}`{why}")))
    }

    /// Where a run begins.
    pub(crate) fn start(&self, setup: &Setup) -> Result<Address, Error> {
        let missing =
            || Error::Unsuitable("the program has no start address: name one on its .END, or give --start".into());
        setup.start.or(self.likely_start).ok_or_else(missing)
    }

    /// A machine with the program in it, ready to run if there is anywhere to start.
    pub(crate) fn load(&self, setup: &Setup) -> Result<Box<dyn Machine>, Error> {
        let mut machine = self.architecture.machine(setup.model.as_deref(), setup.memory_kwords)?;
        let too_big = |error| Error::Unsuitable(format!("the program does not fit: {error}"));
        machine.load(&self.image).map_err(too_big)?;
        machine.set_switches(setup.switches);
        machine.set_register(Register::Pc, self.start(setup).unwrap_or_default().0);
        Ok(machine)
    }
}
