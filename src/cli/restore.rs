//! `emu restore`

use super::files::{self, HOST};
use super::{Status, args, say, show};
use anyhow::Result;
use std::io::{self, Write};

pub(super) fn restore(options: &args::Restore) -> Result<Status> {
    let restored = emu_engine::restore::restore(&emu_engine::files::read(&HOST, &options.report)?)?;
    let sources: Vec<_> = restored.iter().map(|each| (options.output.join(each.file), each.text.as_bytes())).collect();
    sources.iter().try_for_each(|(path, _)| files::check_not_input(path, std::slice::from_ref(&options.report)))?;
    if options.force {
        files::write_all(&sources)?;
    } else {
        files::write_new(&sources, "give --force to replace it")?;
    }
    for (each, (path, _)) in restored.iter().zip(&sources) {
        writeln!(io::stdout(), "{}: {}", path.display(), show::listing::summary(&each.tally))?;
    }
    say("all three images match their recorded digests");
    Ok(Status::Done)
}
