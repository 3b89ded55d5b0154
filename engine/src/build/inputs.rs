//! The user's files: assembling the sources, and linking everything.

use super::autolink::{self, Linking};
use super::classify::{Input, classify};
use super::language::check_language;
use super::loaded::Loaded;
use super::{BuildOptions, Program, hints};
use crate::files::{self, InputFile};
use crate::{Architecture, Error};
use emu_assembler::Module;
use emu_machine::Image;
use std::path::{Path, PathBuf};

/// The user's files, read and assembled but not yet linked.
pub struct Inputs<'a> {
    pub(super) options: BuildOptions<'a>,
    pub(super) modules: Vec<Module>,
    /// Those of object libraries, which are linked only if they are needed.
    library_modules: Vec<Module>,
    pub(super) tapes: Vec<Image>,
    loaded: Loaded,
    first_folder: Option<PathBuf>,
    /// One of the files is a `.sav`.
    pub(super) has_save_image: bool,
}

impl<'a> Inputs<'a> {
    /// Reads these files, each of which may be a bundled one, and assembles the sources among them.
    pub fn find(paths: &[impl AsRef<Path>], options: BuildOptions<'a>) -> Result<Inputs<'a>, Error> {
        let found: Result<Vec<_>, _> =
            paths.iter().map(|path| files::find(options.files, options.architecture, path.as_ref())).collect();
        Inputs::new(&found?, options)
    }

    /// The same, for files that have been read.
    pub fn new(found: &[InputFile], mut options: BuildOptions<'a>) -> Result<Inputs<'a>, Error> {
        if found.is_empty() {
            return Err(Error::Setup("a program needs at least one file".into()));
        }
        let architecture = options.architecture;
        let mut loaded = Loaded::default();
        let inputs: Vec<Input> =
            found.iter().map(|file| classify(architecture, file, &mut loaded)).collect::<Result<_, _>>()?;
        let (mut sources, mut first_folder) = (Vec::new(), None);
        for (file, input) in found.iter().zip(&inputs) {
            match input {
                Input::Source if sources.is_empty() => first_folder = file.folder().map(PathBuf::from),
                Input::Macros => options.macros.push(file.source()),
                _ => {}
            }
            sources.extend(matches!(input, Input::Source).then(|| file.source()));
        }
        options.folders.extend(first_folder.clone());

        let has_save_image = found.iter().any(|file| files::has_ending(&file.path, &["sav"]));
        let mut built = Inputs {
            options,
            modules: Vec::new(),
            library_modules: Vec::new(),
            tapes: Vec::new(),
            loaded,
            first_folder,
            has_save_image,
        };
        // A module takes in sources as far as its .END, and stands where the first of them did.
        let (mut seen, mut used) = (0, 0);
        for input in inputs {
            match input {
                Input::Source if seen == used => {
                    let module = built.options.assemble(&sources[used..]);
                    check_language(architecture, &sources[used], &module)?;
                    (seen, used) = (seen + 1, used + module.sources_used());
                    built.modules.push(module);
                }
                Input::Source => seen += 1,
                Input::Macros => {}
                Input::Modules(modules) => built.modules.extend(modules),
                Input::ObjectLibrary(modules) => built.library_modules.extend(modules),
                Input::Tape(image) => built.tapes.push(image),
            }
        }
        if built.modules.is_empty()
            && built.tapes.is_empty()
            && let Some(file) = found.first()
        {
            return Err(Error::file(&file.path, "this is only a library; give the program too"));
        }
        Ok(built)
    }

    /// Links only bundled modules automatically, and no file that lies beside the program.
    pub(crate) fn ignore_neighbours(&mut self) {
        self.first_folder = None;
    }

    /// Adds the modules that the program lacks, and links. The modules are left here for a map.
    pub fn link(&mut self, mut linking: Linking) -> Result<Program, Error> {
        let architecture = self.options.architecture;
        linking.needs_parse &= self.tapes.is_empty();
        autolink::take_needed(&mut self.library_modules, &mut self.modules);
        let beside = self.first_folder.as_deref();
        let completed = autolink::complete(&mut self.modules, &self.options, beside, linking, self.has_save_image)?;
        let mut whole = hints::link(architecture, &self.modules)?;
        completed.executive.inspect(|choice| choice.warn(&mut whole.warnings));
        let lacks_stack = architecture == Architecture::Pdp11 && self.tapes.is_empty() && lacks_stack(&self.modules);
        let loaded = self.tapes.iter().flat_map(|tape| &tape.segments);
        let end =
            loaded.map(|segment| u32::from(segment.address.0) + segment.cells.len() as u32).fold(whole.end, u32::max);
        let (mut image, has_tapes) = (Image::default(), !self.tapes.is_empty());
        self.tapes.drain(..).chain([whole.image]).for_each(|part| image.overlay(part));
        self.loaded.complete(linking.memory_kwords, &mut image, &mut whole.symbols, &mut whole.warnings);

        Ok(Program {
            architecture,
            default_start: image.start.or(whole.default_start),
            main: whole.main,
            has_tapes,
            end,
            stack: whole.stack,
            lacks_stack,
            image: image.into(),
            symbols: whole.symbols.into(),
            linked: completed.added,
            warnings: whole.warnings,
            movable: None,
        })
    }

    /// The same, for a caller that will choose the size of memory later, with [`Program::for_memory`].
    pub fn link_movable(mut self, linking: Linking) -> Result<Program, Error> {
        let program = self.link(linking)?;
        let is_movable = !program.has_tapes && self.modules.iter().any(Module::is_resident);
        Ok(Program { movable: is_movable.then(|| self.modules.into()), ..program })
    }
}

/// Whether a PDP-11 program pushes things and never loads SP, as one written for an operating
/// system or out of a textbook may.
fn lacks_stack(modules: &[Module]) -> bool {
    use emu_pdp11::instructions::{Format, Instruction};
    const SP: u16 = 0o06;
    const PUSH: u16 = 0o46;
    let words = || modules.iter().flat_map(Module::instructions);
    let destination =
        |word: u16| Instruction::of(word).filter(|row| matches!(row.format, Format::Single | Format::Double));
    let loads = |word: u16| {
        word & 0o77 == SP
            && destination(word).is_some_and(|row| row.writes_last_operand() && !matches!(row.mnemonic, "ADD" | "SUB"))
    };
    let pushes = |word: u16| word & 0o177000 == 0o004000 || word & 0o77 == PUSH && destination(word).is_some();
    !words().any(loads) && words().any(pushes)
}
