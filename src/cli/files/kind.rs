//! The kinds of output, and which existing files each may take the place of.

use super::record;
use emu_engine::files::{has_ending, is_binary};
use regex_lite::Regex;
use std::path::Path;

/// The endings of files that people write.
const WRITTEN_BY_PEOPLE: &[&str] = &[
    "mac",
    "m11",
    "s11",
    "pal",
    "sr",
    "s",
    "asm",
    "inc",
    "sml",
    "test",
    "errata",
    "bnf",
    "ebnf",
    "y",
    "yy",
    "jison",
    "rd",
    "cmd",
    "syntax",
    "semantics",
    "simh",
    "ini",
    "bas",
    "for",
    "c",
    "h",
    "rs",
    "py",
    "sh",
    "bat",
    "md",
    "tex",
    "toml",
];
const DISKS: &[&str] = &["dsk", "img", "rk", "rk05", "rl", "rl01", "rl02"];

/// A line that only a source, a script or a grammar would have.
const SOURCE_LINE: &str = concat!(
    r"(?im)^[ \t]*(?:",
    r"(?:[a-z0-9$._]+::?[ \t]*)?\.(?:end|title?|macro|mcall|include|word|byte|asci[iz]|blk[bw]?|asect|psect|globl|loc|[nz]rel|txt|ent|ext[nd]|dusr)\b",
    r"|(?:[a-z0-9$._]+::?[ \t]*)?(?:movb?|clrb?|jsr|jmp|lda|sta|rts)[ \t]+[^ \t\r\n]+(?:,[ \t]*[^ \t\r\n]+)?[ \t]*(?:;|\r?$)",
    r"|[a-z0-9$._]+::?[ \t]*halt\b|[a-z$.][a-z0-9$._]*[ \t]*==?[ \t]*[0-9]+\.?[ \t]*;",
    r"|(?-i:program|accept|reject) |format 1\b|#!/|%%|\*(?:syntax|semantics|keyword|tbl-name)\*|\S+[ \t]*::=)",
);
/// The heading that generated tables had before they were sealed. A later one with no seal has been edited.
const UNSEALED_TABLE: &str = r"\n; Made by emu grammar tables from .*\n; Its driver is \S+, which gives the format\.";
/// How much of a file is looked at for such a line.
const LOOKED_AT: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::cli) enum Kind {
    /// A tape, an object file or an RT-11 program.
    Program,
    Listing,
    Map,
    State,
    /// A table, a construction or a drawing.
    Report,
    TestReport,
    GeneratedTable,
    Disassembly,
    RecoveredSource,
    Translation,
    Punch,
    Printer,
    Disk,
    /// A bundled or restored file, which is the user's to change.
    Copy,
}

impl Kind {
    /// It is part of a checksum, so it must not be reworded.
    pub(super) fn noun(self) -> &'static str {
        match self {
            Kind::Program => "an assembled program",
            Kind::Listing => "a listing",
            Kind::Map => "a link map",
            Kind::State => "a machine's state",
            Kind::Report => "a table or a drawing",
            Kind::TestReport => "a test report",
            Kind::GeneratedTable => "a generated table",
            Kind::Disassembly => "a disassembly",
            Kind::RecoveredSource => "a recovered source",
            Kind::Translation => "a translation",
            Kind::Punch => "a punched tape",
            Kind::Printer => "a printout",
            Kind::Disk => "a saved disk",
            Kind::Copy => "a copy",
        }
    }

    /// The endings that are given to it and to nothing that people write.
    fn endings(self) -> &'static [&'static str] {
        match self {
            Kind::Program => &["lda", "ab", "obj", "sav"],
            Kind::Listing => &["lst", "ls", "lis"],
            Kind::Map => &["map"],
            Kind::State => &["json"],
            Kind::Report => &["svg", "dot", "gv", "json"],
            _ => &[],
        }
    }

    /// Assembly language as it is to be written, with a last line that shows whether it has been changed.
    pub(in crate::cli) fn sealed(self, source: &str) -> String {
        record::sealed(self, source)
    }

    /// Why it should not take the place of a file that holds `old`, if there is a reason. A link gives the file two names.
    pub(super) fn objection(self, names: &[&Path], old: &[u8]) -> Option<String> {
        let is_called = |endings| names.iter().any(|name| has_ending(name, endings));
        let text = if is_binary(old) { String::new() } else { emu_assembler::text::decode(old) };
        let start = &text[..(0..=LOOKED_AT).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
        let objection = match (self, record::is_seal_whole(self, &text)) {
            _ if old.is_empty() => return None,
            (Kind::Copy, _) => "this file exists and differs",
            (_, Some(true)) => return None,
            (Kind::GeneratedTable | Kind::Disassembly, Some(false)) => {
                "this file has been changed since emu wrote it, or was written by another command"
            }
            (Kind::GeneratedTable, None) if is_match(UNSEALED_TABLE, start) => return None,
            (Kind::Disassembly, None) if is_disassembly(&text) => return None,
            _ if is_report(start) => return None,
            (Kind::Report, _) if !is_called(WRITTEN_BY_PEOPLE) && is_construction(&text) => return None,
            _ if is_called(WRITTEN_BY_PEOPLE) || is_match(SOURCE_LINE, start) => {
                "this looks like a source or a script that a person wrote"
            }
            _ if is_called(self.endings()) => return None,
            _ if is_called(DISKS) => "this looks like a disk image",
            // A guest or a translator can write anything at all, so its earlier output cannot be recognised.
            (Kind::Punch, _) if !is_disk_sized(old) => return None,
            (Kind::Printer | Kind::Translation, _) if !is_binary(old) => return None,
            _ => return Some(format!("this file exists, and does not look like {} that emu wrote", self.noun())),
        };
        Some(objection.into())
    }
}

fn is_match(pattern: &str, text: &str) -> bool {
    Regex::new(pattern).is_ok_and(|pattern| pattern.is_match(text))
}

fn is_disk_sized(bytes: &[u8]) -> bool {
    bytes.len().is_multiple_of(emu_machine::DiskImage::SECTOR_BYTES) && is_binary(bytes)
}

/// Whether it is one of the outputs that people read and do not edit.
fn is_report(text: &str) -> bool {
    const BEGINNINGS: &str = concat!(
        r#"\A(?:.*MACRO emu  PAGE| 0001 .*\n01 |Section  Addr    Size|\{"registers":\{|\{"start":"|[0-7]{6} [ *] \S+: "#,
        r#"|<\?xml [^>]*>\n<testsuites name="emu""#,
        r#"|<svg xmlns="[^"]*" width="\d+" height="\d+" viewBox="[^"]*" font-family="monospace"|digraph \{\n  label=)"#,
    );
    is_match(BEGINNINGS, text)
}

/// Whether it ends as `grammar tables` does: with a blank line, a method's verdict, and any conflicts under that.
fn is_construction(text: &str) -> bool {
    let last = text.rsplit_once("\n\n").map_or("", |parts| parts.1);
    is_match(r"\A(?:fsm|slr|precedence|graph|ll1) (?:fits|does not fit): .*\n(?:  .*\n)*\z", last)
}

/// Whether every line is one that `disasm` wrote before it sealed its output.
fn is_disassembly(text: &str) -> bool {
    let has_words = Regex::new(r"^[^;]*\t; [0-7]{6}:( [0-7]+)*$|^[^;]*\t; [0-7]{6}$");
    let has_none = Regex::new(r"^(([A-Z0-9$.]+:)?(\t(\.[A-Z]+|\. =|0)(\t\S+)?)?|[A-Z0-9$.]+\s*=\s*\S+|\$BARE=1\t;.*)$");
    has_words.ok().zip(has_none.ok()).is_some_and(|(has_words, has_none)| {
        text.lines().any(|line| has_words.is_match(line))
            && text.lines().all(|line| has_words.is_match(line) || has_none.is_match(line))
    })
}
