//! Recovering Brimble's three programs from the text of his report.
//!
//! None of his code is here: only the errata for one scan, and a digest of each result.

use super::check_listings;
use crate::build::{BuildOptions, Inputs, Linking, Program};
use crate::files::InputFile;
use crate::{Architecture, Error};
use emu_assembler::listing::{CheckedListing, WordCounts};
use sha2::{Digest, Sha256};

const ERRATA: &str = "wre-1977.errata";

struct Original {
    architecture: Architecture,
    title: &'static str,
    file: &'static str,
    appendix: &'static str,
    note: &'static str,
    /// SHA-256 of its cells once linked, as pairs of address and contents, low byte first.
    digest: &'static str,
}

const ORIGINALS: [Original; 3] = [
    Original {
        architecture: Architecture::Pdp11,
        title: "TESTP",
        file: "testp.mac",
        appendix: "III",
        note: "; The RSX-11D macros and executive that it calls are emu's stand-ins.\n",
        digest: "c28481813e695ef39476799f23d635dd39fb3929b6984d5b557ae171bb8795e0",
    },
    Original {
        architecture: Architecture::Pdp11,
        title: "PARSE",
        file: "parse.mac",
        appendix: "III",
        note: "",
        digest: "021f9bf0689a53e52c06bfcea2fbe5f9cfc0799a4a83e9cf06aa9fef3ca7701d",
    },
    Original {
        architecture: Architecture::Nova,
        title: "TESTP",
        file: "testp.sr",
        appendix: "IV",
        note: "; SKPZR, SKPGE, SKPGT, SKPNE and SKPNM were the site's own; emu predefines them.\n",
        digest: "06748d28bbd0259ea0240b0113aa7d5ef126dc4e1ea47cbf5f6fb831b1fd0ee1",
    },
];

/// One recovered source file.
pub struct Restored {
    /// The name for it.
    pub file: &'static str,
    /// Its contents.
    pub text: String,
    /// How far the printed octal bears it out.
    pub tally: WordCounts,
}

/// The three sources, each assembled and found to match its digest.
pub fn restore(report: &InputFile) -> Result<Vec<Restored>, Error> {
    check_contents(report)?;
    let another_scan = |error: Error| match error {
        Error::File { path, problem } => {
            let advice = "This is not the scan that the bundled errata were made for. `emu pdp11 listing` and `emu nova listing` \
                          show what is wrong with another, and take errata of your own.";
            Error::File { path, problem: format!("{problem}\n{advice}") }
        }
        other => Error::file(&report.path, format!("what is recovered from it does not assemble:\n{other}")),
    };
    let mut restored = Vec::new();
    for architecture in Architecture::ALL {
        restored.extend(restore_for(architecture, report).map_err(another_scan)?);
    }
    Ok(restored)
}

/// Says which listings a wrong or partial document lacks, before errata can confuse the matter.
fn check_contents(report: &InputFile) -> Result<(), Error> {
    let mut missing = Vec::new();
    for architecture in Architecture::ALL {
        let found = check_listings(report, None, &BuildOptions::bundled(architecture)).unwrap_or_default();
        // Before errata, a title may have lost the dot that makes it one.
        let has = |title: &str| {
            found.iter().any(|module| {
                module
                    .source
                    .lines()
                    .take(5)
                    .any(|line| line.contains("TITL") && line.split_whitespace().nth(1) == Some(title))
            })
        };
        let absent = ORIGINALS.iter().filter(|original| original.architecture == architecture && !has(original.title));
        missing.extend(absent.map(|original| {
            format!("\n  {} for the {} (Appendix {})", original.title, architecture.facts().title, original.appendix)
        }));
    }
    let problem = format!(
        "this is not the whole text of Brimble's report, WRE-TR-1842(A). These listings are missing:{}",
        missing.concat()
    );
    if missing.is_empty() { Ok(()) } else { Err(Error::file(&report.path, problem)) }
}

fn restore_for(architecture: Architecture, report: &InputFile) -> Result<Vec<Restored>, Error> {
    let options = BuildOptions::bundled(architecture);
    let checked = check_listings(report, InputFile::bundled(architecture, ERRATA).as_ref(), &options)?;
    let originals: Vec<&Original> = ORIGINALS.iter().filter(|original| original.architecture == architecture).collect();
    let restored = originals.iter().map(|original| original.recover(&checked)).collect::<Result<Vec<_>, _>>();
    let restored = restored.map_err(|problem| Error::file(&report.path, problem))?;

    let sources = restored.iter().map(|each| InputFile::built_in(each.file, each.text.clone()));
    let program = Inputs::new(&sources.collect::<Vec<_>>(), options)?.link(Linking::TO_RUN)?;
    for original in originals {
        let digest = digest(&program, original.file);
        if digest != original.digest {
            return Err(Error::file(
                &report.path,
                format!("{} assembles to an image whose digest, {digest}, is not the recorded one", original.file),
            ));
        }
    }
    Ok(restored)
}

impl Original {
    fn recover(&self, checked: &[CheckedListing]) -> Result<Restored, String> {
        let Original { title, appendix, note, file, .. } = *self;
        let module =
            checked.iter().find(|module| module.name == title).ok_or(format!("the listing of {title} is missing"))?;
        if let Some(first) = module.disagreements.first() {
            return Err(format!(
                "even with the errata, {title} disagrees with its octal at line {}: {}",
                first.line,
                crate::text::printable_lines(first.report.trim_end())
            ));
        }
        let credit = format!(
            "; By G. S. Brimble, from Appendix {appendix} of \"A finite-state parser for PDP-11 and\n\
             ; NOVA computers\", WRE-TR-1842(A), Weapons Research Establishment, July 1977.\n\
             ;\n\
             ; Recovered by `emu restore` from a scan, with model-made errata.  The faults of\n\
             ; 1977 are kept.  The octal column checks the statements, but not the comments.\n"
        );
        Ok(Restored { file, text: format!("{credit}{note}\n{}", module.source), tally: module.tally })
    }
}

fn digest(program: &Program, file: &str) -> String {
    let is_own = |address| program.symbols.line(address).is_some_and(|line| &*line.file == file);
    let mut hash = Sha256::new();
    for (address, cell) in program.image.cells().filter(|&(address, _)| is_own(address)) {
        hash.update([address.0, cell].map(u16::to_le_bytes).as_flattened());
    }
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
