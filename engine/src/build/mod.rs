//! From files to a [`Program`].
//!
//! [`Inputs`] tells what each file is and assembles the sources. Linking then adds the library
//! modules that the program needs. A [`SourceMap`] leads back from an address to its source.

mod autolink;
mod classify;
mod deposit_script;
mod executive;
mod hints;
mod inputs;
mod language;
mod loaded;
mod options;
mod output;
mod program;
mod search;
mod source_map;

pub use autolink::Linking;
pub use inputs::Inputs;
pub use options::BuildOptions;
pub use output::OutputFormat;
pub use program::Program;
pub use source_map::SourceMap;
