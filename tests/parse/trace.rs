//! The trace, which comes from watching the machine, against what the model tried.

use crate::common::{BOTH, Folder, seeded};
use crate::{model, tables};
use proptest::collection::vec;
use serde_json::Value;
use std::cell::Cell;

fn escaped(text: &[u8]) -> String {
    text.iter().map(|byte| format!("\\{byte:03o}")).collect::<String>() + "\n"
}

#[test]
fn on_random_tables_it_has_what_the_model_tried_and_nothing_that_was_called_impossible() {
    let (events_seen, warnings_seen) = (Cell::new(0), Cell::new(0));
    let run = seeded(40).run(&(tables::table(), vec(tables::text(), 12)), |(table, texts)| {
        for target in BOTH {
            let folder = Folder::with("table", tables::source(target.architecture, &table));
            let read = &folder.emu(&format!("{} table table --json", target.name), "").expect(0).json()[0];
            let warnings = read["warnings"].as_array().unwrap().iter();
            let dead: Vec<&Value> =
                warnings.filter(|warning| warning["message"].as_str().unwrap().contains("never be taken:")).collect();
            warnings_seen.set(warnings_seen.get() + dead.len());
            folder.emu(&format!("{} table table -o table.svg", target.name), "").expect(0);

            let ending =
                texts.iter().filter_map(|text| Some((text, model::tries(&table, text, target.name == "pdp11")?)));
            let (lines, expected): (String, Vec<_>) = ending.map(|(text, tries)| (escaped(text), tries)).unzip();
            let parses = folder.emu(&format!("{} parse table --direct --trace --json", target.name), lines).json();
            assert_eq!(parses.len(), expected.len());
            for (parse, expected) in parses.iter().zip(expected) {
                let events = parse["trace"].as_array().unwrap();
                let number = |event: &Value, field: &str| event[field].as_u64().unwrap() as usize;
                let tried = events.iter().filter(|event| event["type"] != "-1").map(|event| model::Try {
                    state: event["state"].as_str().unwrap()[1..].parse().unwrap_or(0),
                    at: number(event, "position"),
                    depth: number(event, "depth"),
                    matched: event["matched"] == true,
                });
                assert_eq!(tried.collect::<Vec<_>>(), expected, "{parse}");
                assert_eq!(
                    events.iter().map(|event| number(event, "instructions")).sum::<usize>(),
                    number(parse, "instructions")
                );
                events_seen.set(events_seen.get() + events.len());

                for warning in &dead {
                    assert!(
                        !events.iter().any(|event| event["matched"] == true && event["address"] == warning["address"]),
                        "{warning}"
                    );
                }
            }
        }
        Ok(())
    });
    run.unwrap();
    assert!(events_seen.get() > 2000 && warnings_seen.get() > 50, "{events_seen:?} {warnings_seen:?}");
}
