//! Checking the listings in one of the user's files.

use crate::Error;
use crate::build::BuildOptions;
use crate::files::InputFile;
use crate::text::printable;
use emu_assembler::listing::{self, CheckedListing, Errata, ErrataError};

const MOST_ERRORS_SHOWN: usize = 10;

/// Every listing for this machine in `document`, of which there is at least one.
pub fn check_listings(
    document: &InputFile,
    errata: Option<&InputFile>,
    options: &BuildOptions<'_>,
) -> Result<Vec<CheckedListing>, Error> {
    let architecture = options.architecture;
    let errata_name = errata.map(|file| file.path.display().to_string()).unwrap_or_default();
    let listed = |errors: Vec<ErrataError>| {
        let shown = errors
            .iter()
            .take(MOST_ERRORS_SHOWN)
            .map(|error| format!("\n  {errata_name}:{}: {}", error.line, printable(&error.problem)));
        let more = errors.len().checked_sub(MOST_ERRORS_SHOWN + 1).map(|more| format!("\n  ... and {} more", more + 1));
        shown.chain(more).collect::<String>()
    };
    let errata = errata.map(|file| Errata::parse(&file.bytes)).transpose();
    let errata = errata
        .map_err(|errors| Error::file(&errata_name, format!("these errata cannot be read:{}", listed(errors))))?;

    let (dialect, name) = (architecture.facts().dialect, document.path.to_string_lossy());
    match listing::check(dialect, &name, &document.bytes, &errata.unwrap_or_default(), options) {
        Ok(checked) if checked.is_empty() => Err(Error::file(
            &document.path,
            format!(
                "no {} listing is here: no line has an address and a word beside a statement",
                architecture.facts().title
            ),
        )),
        Ok(checked) => Ok(checked),
        Err(errors) => Err(Error::file(&document.path, format!("the errata do not fit it:{}", listed(errors)))),
    }
}
