//! Where a source finds included files and macro libraries.

use super::BuildOptions;
use crate::Error;
use crate::files::{self, FileSystem, InputFile};
use emu_assembler::{Files, Settings, Source};
use std::path::{Path, PathBuf};

/// The names of DEC's system libraries, each with the bundled file that stands in for it. RT-11's
/// has two more parts, which go by their own names.
const SYSTEM_MACROS: [(&str, &str); 4] = [
    ("sysmac.sml", "sysmac.mac"),
    ("rsxmac.sml", "rsxmac.mac"),
    ("sysdef.mac", "sysdef.mac"),
    ("sysdev.mac", "sysdev.mac"),
];

/// The bundled macros for tables, which a source gets by `.INCLUDE` on either machine.
const TABLE_LIBRARY: &str = "tabmac";
const TABLE_MACROS: [&str; 5] = ["STATE", "TRAN", "KEY", "ENDTB", "SAY"];

impl BuildOptions<'_> {
    fn bundled_source(&self, name: &str) -> Option<Source> {
        InputFile::bundled(self.architecture, name).as_ref().map(InputFile::source)
    }
}

/// A file's text, if it has any that the assembler can read.
pub(super) fn read_source(files: &dyn FileSystem, path: &Path) -> Result<Source, Error> {
    let found = files::read(files, path)?;
    if files::is_binary(&found.bytes) && !Source::is_macro_library(&found.bytes) {
        return Err(Error::file(path, "this is neither source text nor an RT-11 macro library"));
    }
    Ok(found.source())
}

impl Files for BuildOptions<'_> {
    fn find(&self, name: &str, from: &str) -> Result<Source, String> {
        let beside = Path::new(from).parent().unwrap_or(Path::new(""));
        let folders = || std::iter::once(beside).chain(self.folders.iter().map(PathBuf::as_path));
        // `LB:[1,1]FILE.MAC;2` names a device, a directory and a version that are not here.
        let bare = name.rsplit([':', ']']).next().and_then(|rest| rest.split(';').next()).unwrap_or(name).trim();
        let names = [name.into(), bare.into(), format!("{bare}.{}", self.architecture.facts().source_ending)];
        let in_folder = |folder| names.iter().find_map(|name| files::in_any_case(self.files, folder, name).transpose());
        let Some(path) = folders().find_map(in_folder).transpose().map_err(|error| error.to_string())? else {
            let system = SYSTEM_MACROS.iter().find(|known| names.iter().any(|name| name.eq_ignore_ascii_case(known.0)));
            let missing = || format!("no file `{name}` beside the source or in a folder given with -I");
            let tables = format!("{TABLE_LIBRARY}.{}", self.architecture.facts().source_ending);
            let tables = names.iter().any(|name| name.eq_ignore_ascii_case(&tables)).then_some(&*tables);
            return system
                .map(|known| known.1)
                .or(tables)
                .and_then(|name| self.bundled_source(name))
                .ok_or_else(missing);
        };
        let is_under = |folder: &Path| {
            Some(self.files.canonical(&path)?.starts_with(self.files.canonical(&Path::new(".").join(folder))?))
        };
        if !folders().any(|folder| is_under(folder) == Some(true)) {
            return Err(format!("`{name}` is outside the source's folder; allow its folder with -I"));
        }
        read_source(self.files, &path).map_err(|error| error.to_string())
    }

    fn system_macros(&self) -> Vec<Source> {
        let own = |name| {
            self.folders
                .iter()
                .find_map(|folder| read_source(self.files, &files::in_any_case(self.files, folder, name).ok()??).ok())
        };
        let found = SYSTEM_MACROS.iter().filter_map(|known| own(known.0).or_else(|| own(known.1)));
        let bundled = SYSTEM_MACROS.iter().filter_map(|known| self.bundled_source(known.1));
        self.macros.iter().cloned().chain(found).chain(bundled).collect()
    }

    fn file_with_macro(&self, name: &str) -> Option<&'static str> {
        TABLE_MACROS.contains(&name).then_some(TABLE_LIBRARY)
    }

    fn settings(&self) -> Settings {
        self.settings.clone()
    }
}
