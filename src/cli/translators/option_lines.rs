//! The lines of a reduction source that give options of `run`, such as `emu: --breaks :,`.

use super::language::Language;
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use emu_grammar::did_you_mean;
use emu_translators::{Fault, Faults, Span};
use regex_lite::Regex;

const MARK: &str = "emu: --";
const COMMENT: &str = "\\\"";
/// `emu:` however it is spelt, before something like an option; or `emu` straight before an option.
const NEARLY_THE_MARK: &str =
    r"(?i)\b(?:emu|eum|meu|emy|emo|em|emuu|emmu)[ \t]*(?:[:;][ \t]*(-*)|(--))[ \t]*([a-z][a-z_-]*)";

pub(super) struct OptionLines {
    pub(super) options: Vec<Language>,
    /// The source with blanks in place of those lines, whose quotes and slashes are not PL/I's.
    pub(super) rest: String,
}

struct Reader {
    names: Vec<String>,
    near_miss: Regex,
    options: Vec<Language>,
    faults: Vec<Fault>,
}

impl OptionLines {
    /// The warnings are of lines that were probably meant as options, and have no effect.
    pub(super) fn read(text: &str) -> Result<(OptionLines, Faults), Faults> {
        let names =
            Language::command().get_arguments().filter_map(|option| option.get_long().map(String::from)).collect();
        let near_miss = Regex::new(NEARLY_THE_MARK).expect("the pattern is constant");
        let mut reader = Reader { names, near_miss, options: Vec::new(), faults: Vec::new() };
        let reductions = match text.find("/*++") {
            Some(open) => open..text[open..].find("++*/").map_or(text.len(), |length| open + length),
            None => 0..text.find("error_control_table").unwrap_or(text.len()),
        };
        let (mut rest, mut start) = (String::with_capacity(text.len()), 0);
        for line in text.split_inclusive('\n') {
            let written = line.trim_start().trim_start_matches(COMMENT).trim();
            let at = start + line.trim_end().len().saturating_sub(written.len());
            let span = at..at + written.len();
            if let Some(option) = written.strip_prefix(MARK) {
                if reductions.contains(&start) && !line.trim_start().starts_with(COMMENT) {
                    let advice = "this option is used, but among the reductions it should be a comment: begin its line with `\\\"`";
                    reader.faults.push(Fault::warning(span.clone(), advice));
                }
                let kept = reader.option(option, span.clone());
                rest.extend([
                    &text[start..at],
                    &" ".repeat(written.len() - kept.len()),
                    kept,
                    &text[span.end..start + line.len()],
                ]);
            } else {
                reader.near_miss(line, start);
                rest += line;
            }
            start += line.len();
        }
        Ok((OptionLines { options: reader.options, rest }, Faults::new(text, reader.faults).only_warnings()?))
    }
}

impl Reader {
    /// Reads what follows the mark, and gives any end of it that is PL/I's.
    fn option(&mut self, option: &str, span: Span) -> &'static str {
        let (name, value) =
            option.split_once([' ', '\t']).map_or((option, ""), |(name, value)| (name, value.trim_start()));
        let words: Vec<&str> = value.split_whitespace().collect();
        let takes_pair = ["comment", "quote"].contains(&name) && words.len() == 2;
        if words.last() == Some(&"*/") && !takes_pair && (words.len() > 1 || !["breaks", "ignored"].contains(&name)) {
            self.ignore(span, "an option takes the rest of its line, so put the `*/` on the next line");
            return "*/";
        }
        let is_option =
            |word: &&str| word.strip_prefix("--").is_some_and(|name| self.names.iter().any(|known| known == name));
        if words.iter().any(is_option) {
            self.ignore(span, "a line can give only one option");
            return "";
        }
        let argument = if value.is_empty() { format!("--{name}") } else { format!("--{name}={value}") };
        match Language::try_parse_from([argument]) {
            Ok(language) if !name.is_empty() => self.options.push(language),
            Err(error) if ![ErrorKind::UnknownArgument, ErrorKind::DisplayHelp].contains(&error.kind()) => {
                let problem = error.to_string();
                let problem = problem.lines().next().unwrap_or_default().trim_start_matches("error: ");
                self.faults.push(Fault::error(span, problem));
            }
            _ => {
                let near = did_you_mean(name, self.names.iter().map(String::as_str)).replacen('`', "`--", 1);
                self.ignore(span, &format!("`--{name}` is not an option that a source can give{near}"));
            }
        }
        ""
    }

    fn near_miss(&mut self, line: &str, start: usize) {
        if !line.bytes().any(|byte| b"mM".contains(&byte)) {
            return;
        }
        let is_meant = |found: &regex_lite::Captures<'_>| {
            let has_dashes = found.get(1).or(found.get(2)).is_some_and(|dashes| !dashes.is_empty());
            let is_emu = found[0].get(..3).is_some_and(|mark| mark.eq_ignore_ascii_case("emu"));
            let is_known = self.names.iter().any(|name| name.eq_ignore_ascii_case(&found[3]));
            u8::from(has_dashes) + u8::from(is_emu) + u8::from(is_known) >= 2
        };
        let Some(found) = self.near_miss.captures_iter(line).find(is_meant) else { return };
        let place = found.get(0).map_or(0..0, |whole| start + whole.start()..start + whole.end());
        let advice = format!("an option must have a line of its own, which begins `{MARK}{}`", found[3].to_lowercase());
        self.ignore(place, &format!("{advice}, with nothing before that but blanks or `{COMMENT}`"));
    }

    fn ignore(&mut self, span: Span, reason: &str) {
        self.faults.push(Fault::warning(span, format!("this has no effect: {reason}")));
    }
}
