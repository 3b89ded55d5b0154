//! Looking a name up among the bundled files.

use crate::Architecture;
use std::path::Path;

/// The file called `name` in this machine's folder, or among those that serve both.
pub(super) fn find(architecture: Architecture, name: &str) -> Option<&'static [u8]> {
    find_in(architecture.facts().name, name).or_else(|| find_in("", name))
}

/// The file called `name` in this folder.
pub(super) fn find_in(folder: &str, name: &str) -> Option<&'static [u8]> {
    emu_programs::get(Path::new(folder).join(name.to_ascii_lowercase()))
}
