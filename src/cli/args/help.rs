//! The help that differs between the two machines.

use crate::Architecture;
use clap::{Arg, Command};

/// A text for each machine. An argument with none is hidden, though it is still accepted.
type Texts = [Option<&'static str>; 2];

const COMMANDS: [(&str, Texts); 2] = [
    ("boot", [Some("Start the machine from an RK05 disk"), Some("Start the machine from a self-loading paper tape")]),
    (
        "asm",
        [
            Some("Assemble to an absolute paper tape, an object file or an RT-11 program"),
            Some("Assemble to an absolute paper tape"),
        ],
    ),
];

/// Each is found by the name of its field, in one command or in all.
const ARGUMENTS: [(Option<&str>, &str, Texts); 11] = [
    (
        None,
        "files",
        [
            Some("Sources, object files, tapes, .sav or a.out programs, or SIMH scripts. A name may be a bundled one"),
            Some("Sources, tapes or SIMH scripts. A name may be a bundled one"),
        ],
    ),
    (None, "macros", [Some("Also look in this library for the macros that .MCALL names"), None]),
    (
        None,
        "model",
        [
            Some("The model: 11/05, 11/10, 11/20, 11/34 or 11/40 [default: 11/34]"),
            Some("The model: nova (the first one), 800, 1200, 2 or 3 [default: 1200]"),
        ],
    ),
    (
        None,
        "hertz",
        [
            Some("The frequency of the mains, which the clock counts [default: 60]"),
            Some("The frequency of the mains, which the clock counts [default: 50]"),
        ],
    ),
    (
        None,
        "without",
        [
            Some("Leave out a part: clock; or, on the 11/40, eis (multiply and divide) or mmu (memory management)"),
            Some("Leave out a part: mdv (multiply and divide)"),
        ],
    ),
    (
        None,
        "long_names",
        [
            Some("Make every character of a name count. Otherwise only the first six do"),
            Some("Make every character of a name count. Otherwise only the first five do"),
        ],
    ),
    (None, "disks", [Some("Put this RK05 disk image in the next drive"), None]),
    (None, "write", [Some("Save what the program writes to its disks in their image files"), None]),
    (None, "media", [Some("RK05 disk images, for drive 0 and those after it"), Some("The tape")]),
    (Some("boot"), "reader", [Some("Put this tape in the paper-tape reader"), None]),
    (
        Some("asm"),
        "output",
        [
            Some(
                "The file to write, ending in .lda (a tape), .obj or .sav [default: the first source's name, with .lda]",
            ),
            Some("The tape to write, ending in .ab [default: the first source's name, with .ab]"),
        ],
    ),
];

pub(super) fn for_machine(machine: Command, architecture: Architecture) -> Command {
    let own = |texts: &Texts| texts[usize::from(architecture == Architecture::Nova)];
    machine.mut_subcommands(|command| {
        let name = command.get_name().to_string();
        let described = |argument: Arg| {
            let is_it =
                |(only, id, _): &&(Option<&str>, &str, _)| argument.get_id() == id && only.is_none_or(|it| it == name);
            match ARGUMENTS.iter().find(is_it).map(|found| own(&found.2)) {
                Some(Some(text)) => argument.help(text),
                Some(None) => argument.hide(true),
                None => argument,
            }
        };
        match COMMANDS.iter().find(|found| found.0 == name).and_then(|found| own(&found.1)) {
            Some(text) => command.about(text),
            None => command,
        }
        .mut_args(described)
    })
}
