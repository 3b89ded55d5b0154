//! What can be made of a user's inputs: a tape, an object file, an RT-11 program, a listing, a map, or source again.

use super::autolink::{self, Linking};
use super::executive::Choice;
use super::{BuildOptions, Inputs, Program};
use crate::{Architecture, Error, files};
use emu_assembler::{Diagnostics, Module, Source, listing, object};
use emu_machine::Image;
use std::path::{Path, PathBuf};

/// The kinds of binary file that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputFormat {
    /// An absolute paper tape.
    Tape,
    /// A PDP-11 object file, which is not linked.
    Object,
    /// An RT-11 program, a `.sav`.
    SaveImage,
}

impl OutputFormat {
    /// The format that the ending of a file's name asks for.
    pub fn of(architecture: Architecture, output: &Path) -> Result<OutputFormat, Error> {
        let all = [(architecture.facts().tape_ending, Self::Tape), ("obj", Self::Object), ("sav", Self::SaveImage)];
        let known = if architecture == Architecture::Pdp11 { &all } else { &all[..1] };
        known.iter().find(|known| files::has_ending(output, &[known.0])).map(|known| known.1).ok_or_else(|| {
            let endings: Vec<String> = known.iter().map(|known| format!(".{}", known.0)).collect();
            Error::Setup(format!(
                "{}: the ending picks the format, and must be {}",
                output.display(),
                endings.join(" or ")
            ))
        })
    }

    /// The name of the tape that is made from a source, if the user gives none.
    pub fn usual_name(architecture: Architecture, source: &Path) -> Option<PathBuf> {
        Some(Path::new(source.file_name()?).with_extension(architecture.facts().tape_ending))
    }
}

impl Inputs<'_> {
    fn assembled(&self) -> impl Iterator<Item = &Module> {
        self.modules.iter().filter(|module| module.sources_used() > 0)
    }

    /// The listing of each source, even if it has errors.
    pub fn listing(&self) -> String {
        self.assembled().map(listing::write).collect::<Vec<_>>().join("\x0c")
    }

    /// The link map, once they have been linked.
    pub fn link_map(&self) -> String {
        emu_assembler::map(self.options.architecture.facts().dialect, &self.modules)
    }

    /// What the assembler said of each module.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostics> {
        self.modules.iter().map(Module::diagnostics)
    }

    /// All of them as one object file.
    pub fn object_file(&self) -> Result<Vec<u8>, Error> {
        let tapes = self.tapes.iter().map(|image| object::from_image("tape", image));
        Ok(match self.tapes.is_empty() {
            true => object::write(&self.modules)?,
            false => object::write(&tapes.chain(self.modules.iter().cloned()).collect::<Vec<_>>())?,
        })
    }

    /// Their program as a `.sav`. RT-11 itself serves its calls, so it is linked with [`Linking::BARE`].
    pub fn save_image(&self, program: &Program) -> Result<Vec<u8>, Error> {
        let is_rsx = |name: &str| name.starts_with("rsx");
        if Choice::of(Architecture::Pdp11, &self.modules, self.has_save_image)
            .is_some_and(|choice| is_rsx(choice.executive.name) && !choice.is_guess())
            || program.linked.iter().any(|name| is_rsx(name))
        {
            return Err(Error::Unsuitable("the program calls RSX-11, so RT-11 could not run it; write a .lda".into()));
        }
        let image = Image { start: program.default_start, ..(*program.image).clone() };
        Ok(emu_pdp11::save_image::write(&image, program.end.max(program.stack.0.into()), program.stack))
    }

    /// How to link them for a disassembly. From source, the image is the one that would be punched.
    pub fn linking_to_disassemble(&self) -> Linking {
        if self.assembled().next().is_some() { Linking::TO_RUN } else { Linking::BARE }
    }
}

impl Program {
    /// Source that assembles to the same image.
    pub fn disassemble(&self) -> String {
        let mut source = emu_assembler::disassemble(self.architecture.facts().dialect, &self.image, &self.symbols);
        let again = BuildOptions::bundled(self.architecture).assemble(&[Source::new("", source.as_bytes())]);
        if Choice::of(self.architecture, &[again], false).is_some() {
            source.insert_str(0, &format!("{}=1\t; This is the whole image: link no executive\n", autolink::BARE));
        }
        source
    }
}
