//! MACRO-11, Data General's assembly language, and the linker that serves both.
//!
//! [`assemble`] turns [`Source`]s into a [`Module`], and [`link`] turns modules into a memory
//! image with symbols. Nothing here reads a file or prints: other files come through [`Files`],
//! and errors go back as [`Diagnostics`].
//!
//! The code stands in layers. Each layer uses only those before it in this list, and
//! `tests/layers.rs` checks that.
//!
//! 1. `language` has the few facts about each language that every phase needs, such as how names are spelt.
//! 2. `source` turns the bytes of a file into lines.
//! 3. `diagnostic` holds errors and warnings, and shows them with their lines.
//! 4. `syntax` reads names and numbers from a line.
//! 5. `module` is what the assembler makes: sections, symbols, and words that have no final address yet.
//! 6. `assembly` is the core of the assembler: the two passes, the location counter, labels, conditions
//!    and macro expansion. It knows a language only through the trait `FrontEnd`.
//! 7. `front_end` implements that trait for each language, in `macro11` and `dg`, and chooses between
//!    them by [`Dialect`]. Neither of the two uses the other.
//! 8. `object` reads and writes modules as DEC's object files.
//! 9. `linker` joins modules into a program.
//! 10. `listing` writes listings, and checks printed ones by assembling them again.
//! 11. `disassembly` turns a memory image back into source.
//! 12. `message` turns diagnostics into plain data for an editor.

mod assembly;
mod diagnostic;
mod disassembly;
mod front_end;
mod language;
mod linker;
pub mod listing;
pub mod message;
mod module;
pub mod object;
mod source;
mod syntax;

pub use diagnostic::Diagnostics;
pub use disassembly::disassemble;
pub use front_end::{NovaName, assemble, nova_call_name, nova_names};
pub use language::{Dialect, Settings};
pub use linker::{Linked, link, link_with_hints, map, missing_symbols};
pub use module::{Evidence, Executed, Module};
pub use source::{Files, NoFiles, Source, text};
