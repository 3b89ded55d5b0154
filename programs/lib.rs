//! The bundled files: everything in this folder, built into the binary.
//!
//! The folder is a crate because a package can hold only the files under its own folder, and both
//! the engine and the translators need these.

use include_dir::{Dir, File, include_dir};
use std::path::Path;

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR");

/// The syntax of SIMPLE's semantics files, which SIMPLE itself reads them with.
pub const SEMANTICS_SYNTAX: &str = include_str!("translators/semantics.syntax");
/// The same, for descriptions of commands.
pub const COMMANDS_SYNTAX: &str = include_str!("translators/commands.syntax");

/// The contents of the file at a path such as `pdp11/testp.mac`.
pub fn get(path: impl AsRef<Path>) -> Option<&'static [u8]> {
    FOLDER.get_file(path).filter(|file| is_bundled(file)).map(File::contents)
}

/// The path and the contents of every file.
pub fn all() -> impl Iterator<Item = (&'static Path, &'static [u8])> {
    fn under(folder: &'static Dir<'static>) -> Vec<&'static File<'static>> {
        folder.dirs().flat_map(under).chain(folder.files()).collect()
    }
    under(&FOLDER).into_iter().filter(|file| is_bundled(file)).map(|file| (file.path(), file.contents()))
}

/// The files that make this a crate are not for users.
fn is_bundled(file: &File<'_>) -> bool {
    let path = file.path().to_string_lossy();
    !(path.starts_with("Cargo.") || path.starts_with('.') || path.ends_with(".rs"))
}
