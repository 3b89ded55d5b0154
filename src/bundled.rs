//! The `programs` folder, which is built into the binary.

use crate::Architecture;
use include_dir::{Dir, File, include_dir};

static PROGRAMS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/programs");

/// The file called `name` in this machine's folder, or among those that serve both.
pub(crate) fn find(architecture: Architecture, name: &str) -> Option<&'static [u8]> {
    find_in(architecture.facts().name, name).or_else(|| find_in("", name))
}

/// The file called `name` in this folder.
pub(crate) fn find_in(folder: &str, name: &str) -> Option<&'static [u8]> {
    PROGRAMS.get_file(std::path::Path::new(folder).join(name.to_ascii_lowercase())).map(File::contents)
}

/// Every file.
pub(crate) fn all() -> impl Iterator<Item = &'static File<'static>> {
    fn under(folder: &'static Dir<'static>) -> Vec<&'static File<'static>> {
        folder.dirs().flat_map(under).chain(folder.files()).collect()
    }
    under(&PROGRAMS).into_iter()
}
