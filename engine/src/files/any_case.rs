//! Finding a file whatever the letter case of its name, as the period's systems did.

use super::{Entry, FileSystem};
use crate::Error;
use std::path::{Component, Path, PathBuf};

/// Links to folders could otherwise double the number of paths at each step.
const MOST_CANDIDATES: usize = 64;

/// The file in `folder` called `name`. The name as written comes first, then in small letters, then in
/// capitals, and then in any mixture. Two mixtures are an error, since either might be meant.
pub(crate) fn in_any_case(files: &dyn FileSystem, folder: &Path, name: &str) -> Result<Option<PathBuf>, Error> {
    let is_file = |path: &PathBuf| matches!(files.entry(path), Some(Entry::File { .. }));
    let usual = [name.into(), name.to_lowercase(), name.to_uppercase()].map(|name| folder.join(name));
    if let Some(path) = usual.into_iter().find(is_file) {
        return Ok(Some(path));
    }
    let mut found = vec![PathBuf::from(folder)];
    for component in Path::new(name).components() {
        let Component::Normal(wanted) = component else {
            found.iter_mut().for_each(|path| path.push(component));
            continue;
        };
        let wanted = wanted.to_string_lossy().to_lowercase();
        let alike = |folder: &PathBuf| {
            let names = files.names_in(folder).into_iter();
            names
                .filter(|name| name.to_string_lossy().to_lowercase() == wanted)
                .map(|name| folder.join(name))
                .collect::<Vec<_>>()
        };
        found = found.iter().flat_map(alike).take(MOST_CANDIDATES).collect();
    }
    found.retain(is_file);
    found.sort();
    match &found[..] {
        [one, other, ..] => {
            let problem = format!("this could be {} or {}; write the name exactly", one.display(), other.display());
            Err(Error::file(name, problem))
        }
        _ => Ok(found.pop()),
    }
}
