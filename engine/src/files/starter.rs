//! The files with which a user begins a command language of their own.

use super::bundled;
use crate::Architecture;

/// What the bundled copies are called, in their own names and wherever they name each other.
const TEMPLATE: &str = "mylang";
const LONGEST_STEM: usize = 40;

/// A small working program, and its test script.
pub struct Starter {
    /// The table, the actions and the main program.
    pub source: StarterFile,
    /// The script that tests them.
    pub script: StarterFile,
}

/// A file to write.
pub struct StarterFile {
    /// Its name, which needs no quoting in a shell or a script.
    pub name: String,
    /// Its contents.
    pub text: String,
}

impl Starter {
    /// The files are named after `name`, which may be any text at all.
    pub fn new(architecture: Architecture, name: &str) -> Starter {
        let (ending, stem) = (architecture.facts().source_ending, stem(architecture, name));
        let file = |ending: &str| {
            let template = bundled::find_in("new", &format!("{TEMPLATE}.{ending}")).unwrap_or_default();
            StarterFile {
                name: format!("{stem}.{ending}"),
                text: String::from_utf8_lossy(template).replace(TEMPLATE, &stem),
            }
        };
        Starter { source: file(ending), script: file("test") }
    }
}

/// The plain characters of `name`. A bundled file's name is avoided, since a source called `tabmac` would include
/// itself, and a script would pass on the bundled `testp` if the user's were lost.
fn stem(architecture: Architecture, name: &str) -> String {
    let words = name.split(|character: char| !character.is_ascii_alphanumeric() && character != '_');
    let mut stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    stem.truncate(LONGEST_STEM);
    let endings = [architecture.facts().source_ending, "test"];
    if stem.is_empty() {
        TEMPLATE.into()
    } else if endings.iter().any(|ending| bundled::find(architecture, &format!("{stem}.{ending}")).is_some()) {
        format!("my-{stem}")
    } else {
        stem
    }
}
