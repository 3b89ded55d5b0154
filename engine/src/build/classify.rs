//! Telling what kind of file the user has given.

use super::deposit_script;
use super::loaded::Loaded;
use crate::files::{self, InputFile};
use crate::{Architecture, Error};
use emu_assembler::{Module, Source, object, text};
use emu_machine::{Image, LoadedTape, TapeError};
use emu_pdp11::a_out;
use emu_pdp11::bootstrap_tape::BootstrapTape;

const TAPE_ENDINGS: [&str; 6] = ["lda", "ab", "bin", "bic", "ptap", "ptp"];

/// What a file turns out to be.
pub(super) enum Input {
    Source,
    Macros,
    Modules(Vec<Module>),
    ObjectLibrary(Vec<Module>),
    /// A tape, or anything else that is loaded as it stands.
    Tape(Image),
}

/// A file is known by what it holds; its ending only settles what to say if it is damaged.
pub(super) fn classify(architecture: Architecture, file: &InputFile, loaded: &mut Loaded) -> Result<Input, Error> {
    let (bytes, name) = (file.bytes.as_slice(), file.path.to_string_lossy());
    let refuse = |problem: &dyn ToString| Error::file(&file.path, problem.to_string());
    let has_ending = |endings: &[&str]| files::has_ending(&file.path, endings);
    let other = architecture.other();
    if let Ok(image) = (architecture.facts().read_tape)(bytes)
        && (!has_ending(&["obj"]) || architecture == Architecture::Nova)
    {
        return Ok(Input::Tape(image));
    }
    let is_object =
        object::is_object(bytes) && !has_ending(&TAPE_ENDINGS) && !has_ending(&["sav"]) || has_ending(&["obj"]);
    let is_for_rt11 = is_object || has_ending(&["sav"]) || Source::is_macro_library(bytes);
    let (a_out, bootstrap) = (a_out::read(bytes), BootstrapTape::read(bytes));
    let is_for_pdp11 = is_for_rt11 || matches!(a_out, Some(Ok(_))) || matches!(bootstrap, Some(Ok(_)));
    if bytes.trim_ascii().is_empty() && !has_ending(&TAPE_ENDINGS) {
        return Err(refuse(&"the file is empty"));
    } else if is_for_pdp11 && architecture == Architecture::Nova {
        return Err(refuse(&"this is a file of the PDP-11's: use `emu pdp11`"));
    } else if is_object {
        let read = object::read(&name, bytes).map_err(|error| refuse(&error))?;
        return Ok(if read.is_library { Input::ObjectLibrary(read.modules) } else { Input::Modules(read.modules) });
    } else if has_ending(&["sav"]) {
        let image = emu_pdp11::save_image::read(bytes).map_err(|problem| refuse(&problem))?;
        return Ok(Input::Modules(vec![object::from_image(&name, &image)]));
    } else if is_for_rt11 {
        return Ok(Input::Macros);
    }

    let is_other_tape = || refuse(&format!("this is a tape for the other machine: use `emu {}`", other.facts().name));
    let is_binary = has_ending(&TAPE_ENDINGS) || files::is_binary(bytes);
    match (a_out, bootstrap, load_tape(architecture, bytes)) {
        (Some(Ok(program)), ..) => Ok(Input::Tape(loaded.a_out(&name, program))),
        (_, Some(Ok(tape)), _) if tape.rest.iter().all(|&frame| frame != 1) => {
            Ok(Input::Tape(loaded.bootstrap_tape(file, &tape)))
        }
        // The loader would go on to read the blocks that follow it.
        (_, Some(Ok(tape)), _) => {
            let blocks =
                load_tape(architecture, tape.rest).map_err(|error| refuse(&format!("after its loader, {error}")))?;
            loaded.warn(&name, "the tape begins with a loader in bootstrap format, which was passed over");
            Ok(Input::Tape(loaded.tape(&name, blocks)))
        }
        _ if (other.facts().read_tape)(bytes).is_ok() => Err(is_other_tape()),
        (.., Ok(tape)) => Ok(Input::Tape(loaded.tape(&name, tape))),
        (Some(Err(error)), ..) if architecture == Architecture::Pdp11 => Err(refuse(&error)),
        _ if is_binary && load_tape(other, bytes).is_ok() => Err(is_other_tape()),
        (_, Some(Err(error)), _) if is_binary && architecture == Architecture::Pdp11 && !has_block(bytes) => {
            Err(refuse(&error))
        }
        (.., Err(error)) if has_ending(&TAPE_ENDINGS) => Err(refuse(&error)),
        _ if is_binary => Err(refuse(
            &"this is neither source text nor an absolute tape, nor any other kind of program that `emu` loads",
        )),
        _ => match text::decode(bytes) {
            text if deposit_script::is_script(&file.path, &text) => {
                Ok(Input::Tape(deposit_script::read(architecture, &name, &text, loaded)?))
            }
            _ => Ok(Input::Source),
        },
    }
}

/// Reads a tape as the maker's loader would, flaws and all.
fn load_tape(architecture: Architecture, bytes: &[u8]) -> Result<LoadedTape, TapeError> {
    match architecture {
        Architecture::Pdp11 => emu_pdp11::tape::load(bytes),
        Architecture::Nova => emu_nova::tape::load(bytes),
    }
}

/// Whether a block of an absolute tape comes straight after a leader of blanks and 351s.
fn has_block(bytes: &[u8]) -> bool {
    bytes.iter().find(|&&frame| !matches!(frame, 0 | 0o351)) == Some(&1)
}
