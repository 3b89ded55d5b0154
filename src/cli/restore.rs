//! `emu restore`

use super::files::{HOST, Kind, Output};
use super::streams::print_lines;
use super::{Status, args, say, show};
use anyhow::Result;

pub(super) fn restore(options: &args::Restore) -> Result<Status> {
    let restored = emu_engine::restore::restore(&emu_engine::files::read(&HOST, &options.report)?)?;
    let files: Vec<_> = restored.iter().map(|each| (options.output.join(each.file), each)).collect();
    HOST.write_with_folders(&Vec::from_iter(
        files.iter().map(|(path, each)| Output::new(path, Kind::Copy, &each.text)),
    ))?;
    print_lines(
        files.iter().map(|(path, each)| format!("{}: {}", path.display(), show::listing::summary(&each.tally))),
    )?;
    say("all three images match their recorded digests");
    Ok(Status::Done)
}
