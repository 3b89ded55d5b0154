//! Files that are loaded as they stand, and not linked: what they bring besides their images.

use crate::Architecture;
use crate::files::InputFile;
use emu_assembler::Diagnostics;
use emu_machine::{Address, Image, LoadedTape, Register, Symbol, Symbols};
use emu_pdp11::a_out::AOut;
use emu_pdp11::bootstrap_tape::BootstrapTape;
use std::collections::HashSet;

const MOST_FLAWS_SHOWN: usize = 5;
/// Without memory management, a PDP-11 has no more memory than this.
const USUAL_KWORDS: u16 = 28;

/// What the loaders have gathered for the program.
#[derive(Default)]
pub(super) struct Loaded {
    /// Their guesses, and what they passed over.
    warnings: Vec<Warning>,
    symbols: Vec<Symbol>,
    /// The tapes in bootstrap format. Where they go depends on the size of memory, which only linking knows.
    bootstrap_tapes: Vec<(String, Vec<u8>)>,
    needs_stack: bool,
}

struct Warning {
    file: String,
    /// The number and the text of a line; 0 and nothing for the file as a whole.
    line: (usize, String),
    message: String,
}

pub(super) fn top_of_memory(memory_kwords: Option<u16>) -> Address {
    Address(memory_kwords.unwrap_or(USUAL_KWORDS).clamp(1, USUAL_KWORDS) * 2048)
}

impl Loaded {
    pub(super) fn warn(&mut self, file: &str, message: &str) {
        self.warn_at(file, (0, ""), message);
    }

    pub(super) fn warn_at(&mut self, file: &str, (number, text): (usize, &str), message: &str) {
        self.warnings.push(Warning { file: file.into(), line: (number, text.into()), message: message.into() });
    }

    pub(super) fn tape(&mut self, file: &str, LoadedTape { image, flaws }: LoadedTape) -> Image {
        flaws.iter().take(MOST_FLAWS_SHOWN).for_each(|flaw| self.warn(file, &flaw.to_string()));
        if flaws.len() > MOST_FLAWS_SHOWN {
            self.warn(file, &format!("the tape has {} such flaws in all", flaws.len()));
        }
        image
    }

    /// Gives the image for the usual size of memory. It is moved later if need be.
    pub(super) fn bootstrap_tape(&mut self, file: &InputFile, tape: &BootstrapTape<'_>) -> Image {
        self.bootstrap_tapes.push((file.path.to_string_lossy().into(), file.bytes.clone()));
        tape.image(top_of_memory(None))
    }

    pub(super) fn a_out(&mut self, file: &str, program: AOut) -> Image {
        if let Some(origin) = program.guessed_origin {
            let why = if origin == Address(0) { "as Unix would" } else { "to suit its entry point and symbols" };
            self.warn(file, &format!("an a.out file does not say where its code goes; it was put at {origin}, {why}"));
        }
        if let Some(at) = program.system_call {
            self.warn(
                file,
                &format!("the word at {at} looks like a Unix system call, and no Unix is here to serve it"),
            );
        }
        // Names are cut as the assembler's are, so that the debugger finds them. Those of files are left out.
        let is_name = |name: &str| {
            name.starts_with(|first: char| !first.is_ascii_digit())
                && name.chars().all(|each| each.is_ascii_alphanumeric() || "_.$".contains(each))
                && !name.ends_with(".o")
        };
        let (dialect, mut seen) = (Architecture::Pdp11.facts().dialect, HashSet::new());
        let mut symbols: Vec<Symbol> = program.symbols.into_iter().filter(|symbol| is_name(&symbol.name)).collect();
        symbols.sort_by_key(|symbol| !symbol.is_global);
        let cut = symbols.into_iter().map(|symbol| Symbol { name: dialect.symbol(&symbol.name), ..symbol });
        self.symbols.extend(cut.filter(|symbol| seen.insert(symbol.name.clone())));
        self.needs_stack = true;
        program.image
    }

    /// Adds to a linked program's parts. Whatever the program has already set stays as it is.
    pub(super) fn complete(
        &mut self,
        memory_kwords: Option<u16>,
        image: &mut Image,
        symbols: &mut Symbols,
        warnings: &mut Diagnostics,
    ) {
        let (top, mut under) = (top_of_memory(memory_kwords.or(image.presets.memory_kwords)), Image::default());
        if self.needs_stack {
            // Unix starts a program with its stack at the top of memory.
            under.presets.registers.push((Register::General(6), top.0));
        }
        for (file, bytes) in std::mem::take(&mut self.bootstrap_tapes) {
            let Some(Ok(tape)) = BootstrapTape::read(&bytes) else { continue };
            let (usual, loaded) = (tape.image(top_of_memory(None)), tape.image(top));
            image.segments.retain(|segment| !usual.segments.contains(segment));
            image.start = image.start.filter(|&start| Some(start) != usual.start);
            if let Some(next) = after_first_halt(&loaded) {
                let message = format!(
                    "this tape is in bootstrap format, and halts once it is loaded, so that the operator can put in \
                    the next tape; to go on from there, give --reader TAPE --start {:o}",
                    next.0
                );
                self.warn(&file, &message);
            }
            under.overlay(loaded);
        }
        under.overlay(std::mem::take(image));
        *image = under;
        symbols.names.append(&mut self.symbols);
        for Warning { file, line: (number, text), message } in self.warnings.drain(..) {
            warnings.add_in_text(&file, &text, number, 0..text.len(), &message, true);
        }
    }
}

/// The address after the HALT at which a loader first stops, if it gets there by no more than setting words of memory
/// to constants and jumping. DEC's loaders do just that, to repair the bootstrap.
fn after_first_halt(image: &Image) -> Option<Address> {
    const MOST_STEPS: usize = 8;
    let word = |at: Address| Some(image.cell(at)? | image.cell(at.plus(1))? << 8);
    let mut at = image.start?;
    for _ in 0..MOST_STEPS {
        at = match word(at)? {
            0 => return Some(at.plus(2)),                   // HALT
            0o012767 => at.plus(6),                         // MOV #N,PLACE
            0o000167 => at.plus(4).plus(word(at.plus(2))?), // JMP PLACE
            _ => return None,
        };
    }
    None
}
