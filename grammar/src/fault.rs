//! What is wrong with a file that a user wrote, and where.

use std::fmt;
use std::ops::Range;

/// The most faults that are kept for one text.
const MOST_FAULTS: usize = 1000;

/// Bytes of a text.
pub type Span = Range<usize>;

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The bytes at fault.
    pub span: Span,
    /// Their line, from 1.
    pub line: usize,
    /// The cause.
    pub message: String,
    /// The file can be used in spite of it.
    pub is_warning: bool,
    /// It only says what was guessed.
    pub(crate) is_note: bool,
}

impl Fault {
    /// An error. Its line is filled in by [`Faults::new`].
    pub fn error(span: Span, message: impl Into<String>) -> Fault {
        Fault { span, line: 0, message: message.into(), is_warning: false, is_note: false }
    }

    /// A warning.
    pub fn warning(span: Span, message: impl Into<String>) -> Fault {
        Fault { is_warning: true, ..Fault::error(span, message) }
    }

    /// A note of what was guessed, where nothing need be wrong.
    pub(crate) fn note(span: Span, message: impl Into<String>) -> Fault {
        Fault { is_note: true, ..Fault::warning(span, message) }
    }
}

/// The faults of one text, in order of place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Faults(Vec<Fault>);

impl Faults {
    /// Sorts them and finds their lines.
    pub fn new(text: &str, faults: impl IntoIterator<Item = Fault>) -> Faults {
        let mut faults: Vec<Fault> = faults.into_iter().collect();
        faults.sort_by_key(|fault| fault.is_warning);
        faults.truncate(MOST_FAULTS);
        faults.sort_by_key(|fault| fault.span.start);
        let (mut line, mut counted) = (1, 0);
        for fault in &mut faults {
            let start = fault.span.start.min(text.len());
            line += text.as_bytes()[counted..start].iter().filter(|&&byte| byte == b'\n').count();
            (fault.line, counted) = (line, start);
        }
        Faults(faults)
    }

    /// `Ok` if all of them are warnings, and `Err` if any is an error.
    pub fn only_warnings(self) -> Result<Faults, Faults> {
        if self.0.iter().all(|fault| fault.is_warning) { Ok(self) } else { Err(self) }
    }
}

impl std::ops::Deref for Faults {
    type Target = [Fault];

    fn deref(&self) -> &[Fault] {
        &self.0
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.0.iter().map(|fault| format!("line {}: {}", fault.line, fault.message)).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Faults {}

/// "; did you mean ...?", if one of `known` is spelt nearly as `name` is.
pub fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const LONGEST: usize = 60;
    let letters = |name: &str| name.trim_matches(['<', '>']).to_lowercase();
    let wanted = letters(name);
    let near =
        known.into_iter().filter(|each| name.len().max(each.len()) <= LONGEST && each.len().abs_diff(name.len()) < 3);
    near.map(|each| (strsim::osa_distance(&wanted, &letters(each)), each))
        .filter(|&(distance, _)| distance <= wanted.len() / 3)
        .min()
        .map(|(_, each)| format!("; did you mean `{each}`?"))
        .unwrap_or_default()
}
