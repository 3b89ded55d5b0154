//! The macros of the bundled libraries.

use super::{Explanation, Kind};
use crate::Architecture;
use crate::build::BuildOptions;
use emu_assembler::{Files, Source};

pub(super) fn explain(architecture: Architecture, name: &str) -> Option<Explanation> {
    let dialect = architecture.facts().dialect;
    let in_library = |library: &Source| {
        let lines: Vec<&str> = library.lines().collect();
        let is_it = |rest: &&str| {
            rest.split([' ', '\t', ',']).next().is_some_and(|own| dialect.symbol(own) == dialect.symbol(name))
        };
        let head = |line: &str| Some(line.trim().strip_prefix(".MACRO")?.trim()).filter(is_it).map(String::from);
        let (at, head) = lines.iter().enumerate().find_map(|(at, line)| Some((at, head(line)?)))?;
        let syntax = head.split(';').next()?.split_whitespace().collect::<Vec<_>>().join(" ");
        let name = syntax.split([' ', ',']).next()?.to_string();
        let text = format!(
            "The bundled library {} defines it, on line {}; `emu examples DIR` copies that file out. Put \
                `.MCALL {name}` before its first use. The page docs/executives.md describes the calls that `emu` serves.",
            library.name(),
            at + 1
        );
        Some(Explanation::new(Kind::Macro, &name, "a macro from a library", syntax, text))
    };
    BuildOptions::bundled(architecture).system_macros().iter().find_map(in_library)
}
