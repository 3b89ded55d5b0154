//! Whole runs of the 1977 TESTPs.

use crate::common::{NOVA, PDP11, shared};
use crate::{FILES, Row, restored, table};
use emu::{Address, Error, Harness, Program, Register, Setup};

/// A column of `head:"text"` items.
fn items<'a>(row: &'a Row, column: &str) -> Vec<(&'a str, &'a str)> {
    let field = row.iter().find(|(head, _)| head.starts_with(column)).unwrap().1;
    let parts: Vec<&str> = field.split('"').collect();
    parts.chunks_exact(2).map(|pair| (pair[0].trim().trim_end_matches(':'), pair[1])).collect()
}

/// The keys that make the executive give this status word, and their echo.
fn terminator(status: &str) -> Option<(&'static str, &'static str)> {
    match status {
        "006401" => Some(("", "")),
        "015401" => Some(("\x1b", "")),
        "177766" => Some(("\x1a", "^Z")),
        _ => None,
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_pdp11_dialogues_come_out_on_the_teletype() {
    let program = Program::build(PDP11.architecture, &[restored().path(FILES[0])]).unwrap();
    let mut rows = table("pdp11/pdp11-testp-runs.tsv");
    // Two rows give TESTP a status that no key makes our executive give. The next test has them.
    rows.retain(|row| items(row, "reads").iter().all(|(status, _)| terminator(status).is_some()));
    assert_eq!(rows.len(), 11);
    for row in rows {
        let mut harness = Harness::new(&program, &Setup::default()).unwrap();
        let (mut paper, mut end) = (harness.restart().unwrap().output, "next read");
        for (status, text) in items(&row, "reads") {
            let (key, echo) = terminator(status).unwrap();
            match harness.type_line(&format!("{text}{key}")) {
                Ok(reply) if reply.ended => end = "exit",
                Ok(reply) => paper += reply.output.strip_prefix(&format!("{text}{echo}")).unwrap(),
                Err(Error::Guest(message)) if message.contains("trap to 4") => end = "trap4",
                Err(other) => panic!("{other}"),
            }
            if end != "next read" {
                break;
            }
        }
        // Each write begins a new line, but one with a negative count is refused.
        let writes = items(&row, "writes");
        let expected: String =
            writes.iter().filter(|(head, _)| !head.contains('-')).map(|(_, text)| format!("\n{text}")).collect();
        let start = format!("{:06o}", harness.word(program.symbol("START").unwrap()).unwrap());
        assert_eq!(
            (paper, end, start),
            (expected, row["end"].as_str(), row["word at START"].clone()),
            "{}",
            row["case"]
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_pdp11_dialogue_makes_the_same_requests_of_the_reference_stub() {
    let (folder, rows) = (restored(), table("pdp11/pdp11-testp-runs.tsv"));
    assert_eq!(rows.len(), 13);
    for row in rows {
        let record = |(status, text): &(&str, &str)| format!("{status},{}.\n.ASCII \"{text}\"\n.EVEN\n", text.len());
        let queue = format!(".=12000\n{}.END", items(&row, "reads").iter().map(record).collect::<String>());
        let files = [
            folder.path(FILES[0]),
            shared("wre-1977/pdp11/rsx-stub.mac"),
            folder.write("queue.mac", queue + "\n"),
            folder.write("go.mac", "GO:: MOV #10000,SP\nJMP @#1000\n.END"),
        ];
        let program = Program::build(PDP11.architecture, &files).unwrap();
        let mut setup = Setup::default();
        setup.start = program.symbol("GO");
        let mut harness = Harness::new(&program, &setup).unwrap();
        assert!(harness.restart().unwrap().ended);

        let word = |address| harness.word(Address(address)).unwrap();
        let (mut at, mut writes) = (0o14000, Vec::new());
        while at < word(program.symbol("LOGP").unwrap().0) {
            let (count, length) = (word(at + 2) as i16, (word(at + 2) as i16).max(0) as u16);
            let text: String = (at + 6..at + 6 + length)
                .map(|address| char::from(word(address).to_le_bytes()[usize::from(address & 1)]))
                .collect();
            writes.push(format!("{:o}:{count}:\"{text}\"", word(at + 4)));
            at = (at + 6 + length).next_multiple_of(2);
        }
        let end = ["trap4", "trap10", "exit", "next read"][usize::from(harness.register(Register::Pc) - 0o102) / 2];
        let start = format!("{:06o}", word(program.symbol("START").unwrap().0));
        let expected = ["writes (format:count:text)", "end", "word at START"].map(|column| row[column].as_str());
        assert_eq!([writes.join(" ").as_str(), end, &start], expected, "{}", row["case"]);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_nova_answers_as_the_reference_notes_say() {
    let program = Program::build(NOVA.architecture, &[restored().path(FILES[2])]).unwrap();
    let mut harness = Harness::new(&program, &Setup::default()).unwrap();
    let dialogue = [
        ("UFD DK:[1,2]X", "2]X"),
        ("UFD DK0:[1,2]X", "]X"),
        ("HELLO", "\x04bHELLO"),
        ("UFD DK0:[1,2]", "SUCCESS!"),
        ("UFD ", "SUCCESS!"),
    ];
    for (typed, answer) in dialogue {
        assert_eq!(harness.type_line(typed).unwrap().output, format!("{typed}\n{answer}\nTST>"));
    }
}
