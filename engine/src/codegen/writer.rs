//! Writing data in either assembly language.

use crate::Architecture;
use std::collections::HashSet;
use std::fmt::Write;

const COMMENT_COLUMN: usize = 40;
const LONGEST_COMMENT: usize = 90;
/// So many words go on one line. The Nova's assembler takes one, and so needs a macro.
const WORDS_TO_A_LINE: usize = 6;

pub(super) struct Writer {
    architecture: Architecture,
    source: String,
    /// How many words the data takes.
    pub(super) size: usize,
    /// Those that it defines, and its macros.
    pub(super) names: HashSet<String>,
    label: String,
}

/// A number in decimal, which both assemblers mark with a point.
pub(super) fn decimal(number: impl TryInto<isize>) -> String {
    let number = number.try_into().unwrap_or_default();
    format!("{number}{}", if number.abs() > 7 { "." } else { "" })
}

/// Users' text, made fit for a period assembler's comment.
fn remark(text: &str) -> String {
    let ascii = |each: char| match each {
        ' '..='~' | '\t' => each.to_string(),
        '⊢' | '⊣' => "_|_".into(),
        'ε' => "<empty>".into(),
        _ => each.escape_unicode().to_string(),
    };
    let mut remark: String = text.chars().map(ascii).collect();
    if remark.len() > LONGEST_COMMENT {
        remark.replace_range(LONGEST_COMMENT - 3.., "...");
    }
    remark
}

impl Writer {
    pub(super) fn new(architecture: Architecture) -> Writer {
        let names = ["WORDS", "ZEROS"].map(String::from).into();
        Writer { architecture, source: String::new(), size: 0, names, label: String::new() }
    }

    pub(super) fn into_source(self) -> String {
        self.source
    }

    /// Lines that are not data, for the PDP-11 and for the Nova.
    pub(super) fn verbatim(&mut self, pdp11: &str, nova: &str) {
        self.source += if self.architecture == Architecture::Pdp11 { pdp11 } else { nova };
    }

    /// What the data needs before it.
    pub(super) fn macros(&mut self) {
        let arguments: String = (1..=WORDS_TO_A_LINE).map(|argument| format!("\t^{argument}\n")).collect();
        self.verbatim(
            "\t.ENABL\tLC\n\n\t.MACRO\tZEROS\tCOUNT\n\t.REPT\tCOUNT\n\t.WORD\t0\n\t.ENDR\n\t.ENDM\n",
            &format!(
                "\t.TXTM\t1\n\t.NREL\n\n\t.MACRO\tWORDS\n{arguments}%\n\n\t.MACRO\tZEROS\n\t.DO\t^1\n\t0\n\t.ENDC\n%\n"
            ),
        );
    }

    /// Declares names that are defined elsewhere.
    pub(super) fn externals(&mut self, names: &[String]) {
        for line in names.chunks(WORDS_TO_A_LINE).map(|names| names.join(",")) {
            self.verbatim(&format!("\t.GLOBL\t{line}\n"), &format!("\t.EXTN\t{line}\n"));
        }
    }

    /// A blank line, and then lines of comment.
    pub(super) fn paragraph(&mut self, text: &str) {
        self.source.push('\n');
        for line in text.lines() {
            let _ = writeln!(self.source, "{}", format!("; {}", remark(line)).trim_end());
        }
    }

    /// Labels the next line.
    pub(super) fn label(&mut self, label: impl Into<String>) -> &mut Writer {
        self.label = label.into();
        self.names.insert(self.label.clone());
        self
    }

    pub(super) fn statement(&mut self, statement: &str, comment: &str) {
        let label = std::mem::take(&mut self.label);
        let _ = write!(self.source, "{label}{}\t{statement}", if label.is_empty() { "" } else { ":" });
        if !comment.is_empty() {
            let column =
                statement.chars().fold(8, |column, each| if each == '\t' { column / 8 * 8 + 8 } else { column + 1 });
            let _ = write!(
                self.source,
                "{}; {}",
                "\t".repeat(COMMENT_COLUMN.saturating_sub(column).div_ceil(8).max(1)),
                remark(comment)
            );
        }
        self.source.push('\n');
    }

    pub(super) fn words(&mut self, words: &[impl AsRef<str>], mut comment: &str) {
        self.size += words.len();
        for line in words.chunks(WORDS_TO_A_LINE) {
            let operator = match self.architecture {
                Architecture::Pdp11 => ".WORD\t",
                Architecture::Nova if line.len() > 1 => "WORDS\t",
                Architecture::Nova => "",
            };
            let operands: Vec<&str> = line.iter().map(AsRef::as_ref).collect();
            self.statement(&format!("{operator}{}", operands.join(",")), std::mem::take(&mut comment));
        }
    }

    pub(super) fn zeros(&mut self, count: usize) {
        if count > 0 {
            self.size += count;
            self.statement(&format!("ZEROS\t{}", decimal(count)), "");
        }
    }

    /// The word that holds one character and a zero byte.
    pub(super) fn character(&self, byte: u8) -> String {
        match self.architecture {
            Architecture::Pdp11 if byte.is_ascii_alphanumeric() => format!("'{}", char::from(byte)),
            Architecture::Pdp11 => format!("{byte:o}"),
            Architecture::Nova => format!("{byte:o}*400"),
        }
    }

    /// Text and a zero byte, in whole words. What an assembler might take amiss is given by its code.
    pub(super) fn text(&mut self, text: &[u8], comment: &str) {
        self.size += text.len() / 2 + 1;
        let is_pdp11 = self.architecture == Architecture::Pdp11;
        let is_plain = |byte: &u8| matches!(byte, b' '..=b'~') && !b"\"<>".contains(byte);
        let piece = |run: &[u8]| match (is_plain(&run[0]), is_pdp11) {
            (true, true) => format!("\"{}\"", String::from_utf8_lossy(run)),
            (true, false) => String::from_utf8_lossy(run).into_owned(),
            (false, _) => format!("<{:o}>", run[0]),
        };
        let pieces: String = text.chunk_by(|one, next| is_plain(one) && is_plain(next)).map(piece).collect();
        self.statement(&if is_pdp11 { format!(".ASCIZ\t{pieces}") } else { format!(".TXT\t\"{pieces}\"") }, comment);
        if is_pdp11 && text.len().is_multiple_of(2) {
            self.statement(".EVEN", "");
        }
    }
}
