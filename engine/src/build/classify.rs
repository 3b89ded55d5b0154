//! Telling what kind of file the user has given.

use crate::files::{self, InputFile};
use crate::{Architecture, Error};
use emu_assembler::{Module, Source, object};
use emu_machine::Image;

const TAPE_ENDINGS: [&str; 6] = ["lda", "ab", "bin", "bic", "ptap", "ptp"];

/// What a file turns out to be.
pub(super) enum Input {
    Source,
    Macros,
    Modules(Vec<Module>),
    ObjectLibrary(Vec<Module>),
    Tape(Image),
}

/// A file is known by what it holds; its ending only settles what to say if it is damaged.
pub(super) fn classify(architecture: Architecture, file: &InputFile) -> Result<Input, Error> {
    let (bytes, name) = (file.bytes.as_slice(), file.path.to_string_lossy());
    let refuse = |problem: &dyn ToString| Error::file(&file.path, problem.to_string());
    let has_ending = |endings: &[&str]| files::has_ending(&file.path, endings);
    let other = architecture.other().facts();
    let tape = match (architecture.facts().read_tape)(bytes) {
        Ok(image) if !has_ending(&["obj"]) || architecture == Architecture::Nova => return Ok(Input::Tape(image)),
        tape => tape,
    };
    let is_object =
        object::is_object(bytes) && !has_ending(&TAPE_ENDINGS) && !has_ending(&["sav"]) || has_ending(&["obj"]);
    let is_for_rt11 = is_object || has_ending(&["sav"]) || Source::is_macro_library(bytes);
    match tape {
        _ if bytes.trim_ascii().is_empty() && !has_ending(&TAPE_ENDINGS) => Err(refuse(&"the file is empty")),
        _ if is_for_rt11 && architecture == Architecture::Nova => {
            Err(refuse(&"this is a file of the PDP-11's: use `emu pdp11`"))
        }
        _ if is_object => {
            let read = object::read(&name, bytes).map_err(|error| refuse(&error))?;
            Ok(if read.is_library { Input::ObjectLibrary(read.modules) } else { Input::Modules(read.modules) })
        }
        _ if has_ending(&["sav"]) => {
            let image = emu_pdp11::save_image::read(bytes).map_err(|problem| refuse(&problem))?;
            Ok(Input::Modules(vec![object::from_image(&name, &image)]))
        }
        _ if is_for_rt11 => Ok(Input::Macros),
        _ if (other.read_tape)(bytes).is_ok() => {
            Err(refuse(&format!("this is a tape for the other machine: use `emu {}`", other.name)))
        }
        Err(error) if has_ending(&TAPE_ENDINGS) => Err(refuse(&error)),
        _ if files::is_binary(bytes) => Err(refuse(&"this is neither source text nor an absolute tape")),
        _ => Ok(Input::Source),
    }
}
