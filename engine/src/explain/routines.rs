//! The bundled routines that a program calls. All that is said of one is read from the header in its source.
//!
//! A header is a run of comment lines. It has sentences, and rows whose fields are separated by tabs. A row begins with
//! `Call`, `Entry`, `Exit` or `Uses`, or else belongs with the row above it.

use super::{Explanation, Kind, Part};
use crate::Architecture;

const MODULES: [&str; 5] = ["parse", "dialog", "print", "putnam", "words"];
const LABELS: [&str; 4] = ["Call", "Entry", "Exit", "Uses"];

struct Header {
    name: String,
    file: String,
    sentences: String,
    rows: Vec<Row>,
}

struct Row {
    label: &'static str,
    fields: Vec<String>,
}

/// The names of the routines. Those that end in a point are words of a table, which have topics of their own.
pub(super) fn names(architecture: Architecture) -> Vec<String> {
    headers(architecture).into_iter().map(|header| header.name).filter(|name| !name.ends_with('.')).collect()
}

/// A routine, or a word in which one leaves a result.
pub(super) fn explain(architecture: Architecture, word: &str) -> Option<Explanation> {
    let dialect = architecture.facts().dialect;
    let (headers, is_it) = (headers(architecture), |name: &str| dialect.symbol(name) == dialect.symbol(word));
    match headers.iter().find(|header| is_it(&header.name)) {
        Some(header) => Some(header.routine(architecture)),
        None => headers.iter().find_map(|header| header.result(is_it)),
    }
}

fn headers(architecture: Architecture) -> Vec<Header> {
    let facts = architecture.facts();
    let mut found = Vec::new();
    for stem in MODULES {
        let file = format!("{stem}.{}", facts.source_ending);
        let text = String::from_utf8_lossy(emu_programs::get(format!("{}/{file}", facts.name)).unwrap_or_default());
        let lines: Vec<&str> = text.lines().collect();
        let comments = lines.split(|line| !line.starts_with(';'));
        let all = comments.filter_map(|comment| Header::read(comment, &file));
        found.extend(all.filter(|header| lines.iter().any(|line| exports(line, &header.name))));
    }
    found
}

fn exports(line: &str, name: &str) -> bool {
    let mut words = line.split(['\t', ',']).filter(|word| !word.is_empty());
    line.starts_with(&format!("{name}::"))
        || words.next().is_some_and(|first| matches!(first, ".ENT" | ".GLOBL")) && words.any(|word| word == name)
}

impl Header {
    fn read(comment: &[&str], file: &str) -> Option<Header> {
        let (mut sentences, mut rows) = (String::new(), Vec::<Row>::new());
        // What the last row began with, until an empty line ends the rows.
        let mut above = None;
        for line in comment.iter().map(|line| line[1..].trim_start_matches(' ')) {
            let first = line.split_once('\t').map(|(first, _)| first);
            above = first.and_then(|first| if first.is_empty() { above } else { Some(first) });
            let Some(above) = above else {
                // The items of a list are indented, and have no stops of their own.
                let is_open = !sentences.is_empty() && !sentences.ends_with(['.', ';', ':']);
                match (first, line) {
                    (Some(_), item) => sentences += &format!(" {};", item.trim()),
                    (None, "") if is_open => sentences.push(':'),
                    (None, "") if sentences.ends_with(';') => sentences.replace_range(sentences.len() - 1.., "."),
                    (None, "") => {}
                    (None, words) => sentences += &format!(" {words}"),
                }
                continue;
            };
            let Some(&label) = LABELS.iter().find(|label| **label == above) else { continue };
            let fields: Vec<String> = line.split('\t').skip(1).filter(|it| !it.is_empty()).map(String::from).collect();
            match rows.last_mut().and_then(|row| row.fields.last_mut()).filter(|_| line.starts_with("\t\t\t")) {
                Some(text) => *text += &format!(" {}", fields.join(" ")),
                None => rows.push(Row { label, fields }),
            }
        }
        let sentences = sentences.split_whitespace().collect::<Vec<_>>().join(" ");
        // A header begins with the routine's name, unless it is also the header of the whole file.
        let first = sentences.split(' ').next().filter(|word| word.len() > 2 && **word == word.to_ascii_uppercase());
        let called = rows.iter().find(|row| row.label == "Call").and_then(|row| row.fields.last()?.rsplit(',').next());
        Some(Header { name: first.or(called)?.into(), file: file.into(), sentences, rows })
    }

    fn routine(&self, architecture: Architecture) -> Explanation {
        let (call, rest): (Vec<&Row>, Vec<&Row>) = self.rows.iter().partition(|row| row.label == "Call");
        let syntax = match architecture {
            _ if !call.is_empty() => Vec::from_iter(call.iter().map(|row| row.fields.join(" "))).join(", then "),
            Architecture::Pdp11 => format!("JSR PC,{}", self.name),
            Architecture::Nova => format!("JSR @{}", self.name),
        };
        let summary = format!("from the bundled {}", self.file);
        let mut it = Explanation::new(Kind::Routine, &self.name, &summary, syntax, self.sentences.clone());
        it.parts = rest.iter().map(|row| Part::new(row.label.to_lowercase(), row.fields.join(": "))).collect();
        it.notes.push(format!("It is linked if a program uses it. `emu examples DIR` copies {} out.", self.file));
        it
    }

    fn result(&self, is_it: impl Fn(&str) -> bool) -> Option<Explanation> {
        self.rows.iter().filter(|row| row.label == "Exit").find_map(|row| {
            let [name, meaning] = &row.fields[..] else { return None };
            let is_register = name.contains(|each: char| each.is_ascii_digit());
            let (summary, text) = (format!("a result of {}", self.name), format!("It holds {meaning}."));
            (is_it(name) && !is_register).then(|| Explanation::new(Kind::Name, name, &summary, name.clone(), text))
        })
    }
}
