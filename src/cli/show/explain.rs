//! An explanation, as paragraphs with a label in the margin.

use emu_engine::explain::{Case, Encoding, Explanation, Flag, Group, Part, Timing};

/// The usual width of a terminal.
const WIDTH: usize = 80;
const MARGIN: usize = 12;

pub(in crate::cli) fn explanation(it: &Explanation) -> Vec<String> {
    let mut lines = vec![format!("{} ({}): {}", it.name, it.kind.noun(), it.summary)];
    lines.extend(wrapped("  ", &it.description));
    lines.push(String::new());
    let models =
        it.models.as_ref().map(|all| if all.is_empty() { "none that is emulated".into() } else { all.join(", ") });
    let sections = [
        ("written", Vec::from_iter((it.syntax != it.name).then(|| (String::new(), it.syntax.clone())))),
        ("parts", rows(&it.parts)),
        ("flags", flags(&it.flags)),
        ("encoding", it.encoding.as_ref().map(encoding).unwrap_or_default()),
        ("time", it.time.as_ref().map(time).unwrap_or_default()),
        ("models", Vec::from_iter(models.map(|text| (String::new(), text)))),
        ("note", it.notes.iter().map(|note| (String::new(), note.clone())).collect()),
    ];
    for (mut label, rows) in sections {
        let width = rows.iter().map(|row| row.0.len() + 2).max().unwrap_or(0);
        for (name, text) in rows {
            let width = if name.is_empty() { 0 } else { width };
            lines.extend(wrapped(
                &format!("{:MARGIN$}{name:width$}", format!("  {}", std::mem::take(&mut label))),
                &text,
            ));
        }
    }
    lines.pop_if(|last| last.is_empty());
    lines
}

pub(in crate::cli) fn group(group: &Group) -> Vec<String> {
    [wrapped("", &format!("{}:", group.heading)), wrapped("  ", &group.words.join(" "))].concat()
}

/// A name, which may be empty, and its text.
type Row = (String, String);

fn rows(parts: &[Part]) -> Vec<Row> {
    parts.iter().map(|part| (part.name.clone(), part.meaning.clone())).collect()
}

fn flags(flags: &[Flag]) -> Vec<Row> {
    match flags {
        [first, _, ..] if flags.iter().all(|each| each.text == first.text) => {
            vec![(String::new(), format!("all {}", first.text))]
        }
        _ => flags.iter().map(|each| (each.flag.to_string(), each.text.clone())).collect(),
    }
}

fn encoding(Encoding { words, bits, fields }: &Encoding) -> Vec<Row> {
    // A mode or a skip is only a few bits of a word.
    let digits = if bits.is_empty() { 1 } else { bits.replace(' ', "").len().div_ceil(3) };
    let octal = words.iter().map(|word| format!("{word:0digits$o}")).collect::<Vec<_>>().join(" ");
    let binary = if bits.is_empty() { String::new() } else { format!(", or in bits {bits}") };
    [vec![(String::new(), format!("{octal} in octal{binary}"))], rows(fields)].concat()
}

fn time(Timing { model, is_estimated, cases }: &Timing) -> Vec<Row> {
    let case = |Case { example, microseconds: least, most_microseconds: most }: &Case| {
        (if least == most { format!("{least:.2}") } else { format!("{least:.2} to {most:.2}") }, example.clone())
    };
    let heading = format!("in microseconds, on model {model}{}", if *is_estimated { " (estimated)" } else { "" });
    [(String::new(), heading)].into_iter().chain(cases.iter().map(case)).collect()
}

/// The text after `start`, with further lines indented as far.
fn wrapped(start: &str, text: &str) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), start.to_string());
    for word in text.split(' ') {
        if line.len() > start.len() && line.len() + word.len() > WIDTH {
            lines.push(std::mem::replace(&mut line, " ".repeat(start.len())));
        }
        line = line + word + " ";
    }
    lines.into_iter().chain([line]).map(|line| line.trim_end().into()).collect()
}
