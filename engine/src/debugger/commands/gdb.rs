//! Where this debugger differs from gdb, and what to tell a user who expects gdb.

/// For `help gdb`.
pub(super) const DIFFERENCES: [(&str, &str); 9] = [
    ("numbers", "are octal, but 10. and counts are decimal, and 0xa is hexadecimal"),
    ("break 12", "is the address 12; a line is written as file:12"),
    ("step, next", "go by instructions, as si and ni do"),
    ("r, run", "r shows the registers, and run continues; restart begins again"),
    ("d", "is deposit; delete can be shortened to del"),
    ("f", "is finish; where shows the frames"),
    ("/t", "is text; /bin is binary"),
    ("/w", "is a word of 16 bits"),
    ("symbols", "are addresses in a calculation; *SUM+1 is the contents plus one"),
];

/// gdb's commands that have no like here, and what to use instead.
const EQUIVALENTS: [(&[&str], &str); 15] = [
    (&["frame", "up", "down"], "`where` shows the open calls, and `list WHERE` shows the code of one"),
    (&["kill"], "`restart` begins again, and `quit` leaves"),
    (&["rwatch", "awatch"], "`watch` stops when a place changes, but nothing stops when it is read"),
    (&["hbreak", "thbreak", "rbreak"], "`break` and `tbreak` set breakpoints"),
    (&["catch"], "a fault always stops the program, and `break` at a handler stops at a trap"),
    (&["commands", "dprintf"], "`display` shows a place at every stop"),
    (&["call", "return"], "`set $pc = WHERE` goes elsewhere, and `finish` runs to the end of a routine"),
    (&["layout", "tui", "focus"], "start the debugger with --tui for the full-screen view"),
    (&["printf", "output", "echo"], "`print` shows a value, and `help formats` lists its formats"),
    (&["ptype", "whatis"], "there are no types; `info address SYMBOL` says what a symbol is"),
    (&["record", "checkpoint"], "the run is always recorded, so `back` and `reverse-continue` work at any time"),
    (
        &["reverse-next", "reverse-nexti", "reverse-finish", "rn", "rni"],
        "`back` takes back instructions, and `tbreak WHERE` with `reverse-continue` goes back to a place",
    ),
    (&["file", "load", "attach", "target", "symbol-file"], "name the program's files on the command line"),
    (&["source", "define"], "commands can be piped in from a file"),
    (&["shell", "make"], "Ctrl-Z suspends the debugger"),
];

pub(super) fn equivalent(name: &str) -> Option<&'static str> {
    EQUIVALENTS.iter().find(|(names, _)| names.contains(&name)).map(|&(_, advice)| advice)
}

/// What to add when a command is refused, if gdb gives its name another meaning.
pub(super) fn clash(name: &str) -> &'static str {
    match name {
        "d" => "; here `d` is `deposit`, and `delete` removes breakpoints",
        "f" => "; here `f` is `finish`, and `where` shows the open calls",
        "r" | "run" => "; `continue` runs the program, and `type` or --text gives it input",
        "c" | "continue" => "; `ignore` lets a breakpoint pass several times",
        _ => "",
    }
}
