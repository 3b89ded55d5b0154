//! The settings: the variables of SIMPLE's control program, which the paper calls the executive (section 2).

use crate::{Fault, Faults};
use emu_grammar::{SimpleKeywords, did_you_mean};

/// The settings that only sized PL/I's arrays, or named its files and procedures.
const WITHOUT_EFFECT: [&str; 14] = [
    "MLIM",
    "MMLIM",
    "NLIM",
    "RLIM",
    "PARSER_NAME",
    "SEMANT_NAME",
    "FILE1",
    "FILE2",
    "FILE3",
    "FILE4",
    "FILE5",
    "FILE6",
    "FILE7",
    "FILE8",
];
const MOST_RECOVERY_SYMBOLS: usize = 20;

/// The words that mark a syntax and its input. The defaults are the paper's, except that the goal,
/// SEQUENCE, is the symbol that is in no right side.
#[derive(Clone, Debug)]
pub struct Settings {
    pub(super) keywords: SimpleKeywords,
    pub(super) error_scan: String,
    pub(super) quotes: String,
    pub(super) scan_start: String,
    pub(super) scan_stop: String,
    pub(super) terminal: String,
    /// SYM
    pub(super) recovery: Vec<String>,
    pub(super) has_own_recovery: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        let [error_scan, quotes, scan_start, scan_stop, terminal] =
            ["*END*", "\"", "*END*", "*CODE*", "*END-SEMANTICS*"].map(String::from);
        let recovery = ["SEMANT", "CODA", "INTERPRETATIONS"].map(String::from).into();
        Settings {
            keywords: SimpleKeywords::default(),
            error_scan,
            quotes,
            scan_start,
            scan_stop,
            terminal,
            recovery,
            has_own_recovery: false,
        }
    }
}

/// The constant that `text` begins with, and its length: `'...'`, with quotes doubled, or a bare word.
fn constant(text: &str) -> Option<(String, usize)> {
    if !text.starts_with('\'') {
        let word = text.split(|each: char| each.is_whitespace() || each == ',' || each == ';').next()?;
        return Some((word.into(), word.len()));
    }
    let mut length = 0;
    while text[length..].starts_with('\'') {
        length += text[length + 1..].find('\'')? + 2;
    }
    Some((text[1..length - 1].replace("''", "'"), length))
}

impl Settings {
    /// Changes one setting, by its name in the paper, such as `QUOTES` or `SYM(2)`. The error says what is wrong.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let (name, value) = (name.to_ascii_uppercase(), value.trim());
        if let Some(place) = name.strip_prefix("SYM(").and_then(|rest| rest.strip_suffix(')')) {
            let place = place.parse().ok().filter(|place| (1..=MOST_RECOVERY_SYMBOLS).contains(place));
            let place = place.ok_or(format!("the index of SYM must be from 1 to {MOST_RECOVERY_SYMBOLS}"))?;
            if !std::mem::replace(&mut self.has_own_recovery, true) {
                self.recovery = vec![String::new(); MOST_RECOVERY_SYMBOLS];
            }
            self.recovery[place - 1] = value.into();
            return Ok(());
        }
        let (Settings { keywords, error_scan, quotes, scan_start, scan_stop, terminal, .. }, mut goal) =
            (self, String::new());
        let mut words = [
            ("ERRORSCAN", error_scan),
            ("INTEGER", &mut keywords.integer),
            ("QUOTES", quotes),
            ("SCAN_START", scan_start),
            ("SCAN_STOP", scan_stop),
            ("SEND", &mut keywords.end),
            ("SEQUENCE", &mut goal),
            ("SINIT", &mut keywords.begin),
            ("SSEMANT", &mut keywords.silent),
            ("SSEP", &mut keywords.defines),
            ("STERM", &mut keywords.separator),
            ("STRING", &mut keywords.string),
            ("TERMINAL", terminal),
            ("WORD", &mut keywords.word),
        ];
        match words.iter_mut().find(|word| word.0 == name) {
            Some(_) if value.is_empty() || value.contains(char::is_whitespace) => {
                return Err(format!("{name} must be one word"));
            }
            Some((_, word)) => **word = value.into(),
            None if WITHOUT_EFFECT.contains(&&*name) => {}
            None => {
                return Err(format!(
                    "`{name}` is not one of SIMPLE's settings{}",
                    did_you_mean(&name, words.iter().map(|word| word.0))
                ));
            }
        }
        keywords.goal = Some(goal).filter(|goal| !goal.is_empty()).or(keywords.goal.take());
        Ok(())
    }

    /// Reads pairs such as `QUOTES='@'`, as far as any syntax. A line that does not begin with one is a
    /// comment, as are the lines of job control round the paper's.
    pub fn read_heading(&mut self, text: &str) -> Result<(), Faults> {
        let (mut start, mut faults) = (0, Vec::new());
        for line in text.split_inclusive('\n') {
            let mut rest = line;
            while let Some((name, value)) = rest.trim_start_matches([' ', '\t', ',', ';']).split_once('=') {
                let (at, name, value) =
                    (start + line.len() - value.len() - 1 - name.len(), name.trim_end(), value.trim_start());
                if !name.starts_with(char::is_alphabetic)
                    || !name.chars().all(|each| each.is_ascii_alphanumeric() || "_()".contains(each))
                {
                    break;
                }
                let (set, length) = constant(value).map_or(
                    (Err("the quote round this setting's value is not closed".into()), value.len()),
                    |(value, length)| (self.set(name, &value), length),
                );
                faults.extend(set.err().map(|problem| Fault::error(at..at + name.len(), problem)));
                rest = &value[length..];
            }
            start += line.len();
            if faults.len() > 20 || rest.split_whitespace().any(|word| word == self.keywords.begin) {
                break;
            }
        }
        Faults::new(text, faults).only_warnings().map(drop)
    }
}
