//! Finding and building the program that a script tests.

use super::{Outcome, Replay, Script};
use crate::Error;
use crate::build::{Inputs, Linking, Program};
use crate::files::{self, Entry, InputFile};
use std::path::Path;

impl Replay<'_> {
    /// Builds what a `program` names, or the hand-in in its place, together with the script's own `extras`.
    pub(super) fn build(
        &self,
        script: &Script,
        names: &[String],
        extras: &[String],
        outcome: &mut Outcome,
    ) -> Result<Program, Error> {
        let beside_script = |name: &String| self.beside(script, name);
        let is_folder = |path: &&Path| self.options.files.entry(&path.join(".")) == Some(Entry::Other);
        let mut found: Vec<InputFile> = match (self.hand_in, self.hand_in.filter(is_folder)) {
            (None, _) => names.iter().map(beside_script).collect::<Result<_, _>>()?,
            (Some(file), None) => vec![self.hand_in_file(file)?],
            (_, Some(folder)) if names.is_empty() => {
                return Err(Error::file(folder, "this is a folder, and the script has no `program` to say which file"));
            }
            (_, Some(folder)) => names.iter().map(|name| self.in_hand_in(folder, name)).collect::<Result<_, _>>()?,
        };
        for file in &found {
            let name = file.path.display().to_string();
            if !outcome.programs.contains(&name) {
                outcome.bundled.extend(file.is_bundled.then(|| name.clone()));
                outcome.programs.push(name);
            }
        }
        for name in extras {
            found.push(beside_script(name)?);
        }
        let mut inputs = Inputs::new(&found, self.options.clone())?;
        // The files beside it are other people's hand-ins.
        if self.hand_in.is_some_and(|path| !is_folder(&path)) {
            inputs.ignore_neighbours();
        }
        let linking = if script.has_text() { Linking::TO_PARSE } else { Linking::TO_RUN };
        inputs.link(linking.in_memory(self.setup.memory_kwords))
    }

    fn hand_in_file(&self, path: &Path) -> Result<InputFile, Error> {
        match self.options.files.entry(path) {
            None => Err(Error::file(path, "missing: there is no such file")),
            Some(Entry::File { bytes: 0 }) => Err(Error::file(path, "the file is empty")),
            Some(_) => files::read(self.options.files, path),
        }
    }

    fn in_hand_in(&self, folder: &Path, name: &str) -> Result<InputFile, Error> {
        let name = self.with_ending(name);
        let path = files::in_any_case(self.options.files, folder, &name)?;
        self.hand_in_file(&path.unwrap_or_else(|| folder.join(name)))
    }

    /// A file beside the script, or else a bundled one.
    fn beside(&self, script: &Script, name: &str) -> Result<InputFile, Error> {
        let (name, folder) = (self.with_ending(name), script.path.parent().unwrap_or(Path::new("")));
        match files::in_any_case(self.options.files, folder, &name)? {
            Some(path) => files::read(self.options.files, &path),
            None => InputFile::bundled(self.options.architecture, &name)
                .ok_or(Error::file(name, "no such file beside the script, or bundled")),
        }
    }

    /// A name with no ending gets this machine's.
    fn with_ending(&self, name: &str) -> String {
        let ending = self.options.architecture.facts().source_ending;
        if Path::new(name).extension().is_some() { name.into() } else { format!("{name}.{ending}") }
    }
}
