//! Direct calls of the 1977 PARSEs, against what they gave on SIMH.

use crate::common::{NOVA, PDP11, shared};
use crate::{FILES, octal, restored, table};
use emu::{Address, Call, Error, Harness, Program, Register, Setup};
use emu_assembler::text::unescape;
use serde_json::json;

#[test]
#[ignore = "needs ../shared"]
fn the_ufd_cases_give_the_same_results_and_instruction_counts() {
    let folder = restored();
    let machines = [
        ("pdp11", FILES[0], "1270 --model 11/05", ["r0", "r1_offset"]),
        ("nova", FILES[2], "1061", ["ac0", "txpt_offset"]),
    ];
    for (machine, file, buffer, [result, offset]) in machines {
        let rows = table(&format!("{machine}/{machine}-cases.tsv"));
        let input: String = rows.iter().map(|row| format!("{}\n", row["input"])).collect();
        let objects =
            folder.emu(&format!("{machine} parse {file} --direct --json --buffer {buffer}"), input).expect(1).json();
        assert_eq!((rows.len(), objects.len()), (83, 83));
        for (row, object) in rows.iter().zip(objects) {
            let decimal = |name: &str| row[name].parse::<i64>().unwrap();
            let expected = json!([
                octal(&row[result]),
                decimal(offset),
                octal(&row["num"]),
                octal(&row["char"]),
                decimal("instructions")
            ]);
            assert_eq!(
                json!(["result", "offset", "num", "char", "instructions"].map(|name| &object[name])),
                expected,
                "{}",
                row["input"]
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_pdp11_extra_cases_match_even_where_parse_goes_astray() {
    let folder = restored();
    let files = [folder.path(FILES[0]), folder.path(FILES[1]), shared("wre-1977/pdp11/extra-tables.mac")];
    let program = Program::build(PDP11.architecture, &files).unwrap();
    let mut setup = Setup::default();
    setup.model = Some("11/05".into());
    let mut harness = Harness::new(&program, &setup).unwrap();
    let rows = table("pdp11/pdp11-extra-cases.tsv");
    assert_eq!(rows.len(), 71);
    for row in rows {
        let (text, case) = (unescape(&row["input"]).unwrap(), format!("{} {}", row["table"], row["input"]));
        harness.use_table(&row["table"]).unwrap();
        let entry = [(3, 0o4104), (4, 0o44444), (5, 0o55555)];
        let call = entry.into_iter().fold(Call::new(&text).buffer(Address(0o6000)), |call, (number, value)| {
            call.register(Register::General(number), value)
        });
        let outcome = harness.call(&call);
        let register = |number| harness.register(Register::General(number));
        let mut sp = register(6);
        match (row["end"].split_once('@'), outcome) {
            (None, Ok(parse)) => assert_eq!(
                (row["end"].as_str(), parse.instructions.to_string()),
                ("return", row["instructions"].clone()),
                "{case}"
            ),
            (None, Err(Error::Guest(message))) => {
                assert!(row["end"] == "jump-to-R3" && message.contains("004104 (WILD)"), "{case}")
            }
            (Some(("trap4", pc)), Err(Error::Guest(message))) => {
                assert!(
                    message.contains("trap to 4") && harness.register(Register::Pc) == octal(pc),
                    "{case}: {message}"
                );
                sp -= 4; // SIMH had a handler, and so pushed two words; we stop before that.
            }
            (_, other) => panic!("{case}: {other:?}"),
        }
        let word = |name, offset: i16| harness.word(program.symbol(name).unwrap().plus(offset as u16)).unwrap();
        let mut actual =
            vec![("r0", register(0)), ("r3", register(3)), ("r4", register(4)), ("r5", register(5)), ("sp", sp)];
        actual.extend([("num", word("NUM.", 0)), ("char", word("CHAR.", 0)), ("error_vector", word("VECT$", -2))]);
        assert_eq!(word("CALLS", 0) == 0, row["action_r0"] == "-", "{case}");
        if word("CALLS", 0) > 0 {
            actual.extend([
                ("action_r0", word("SEEN", 0)),
                ("action_r3", word("SEEN", 6)),
                ("action_sp", word("SEEN", 12)),
            ]);
        }
        actual.into_iter().for_each(|(column, value)| assert_eq!(value, octal(&row[column]), "{column} of {case}"));
        assert_eq!((register(1) - 0o6000).to_string(), row["r1_offset"], "{case}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_nova_extra_cases_match_and_the_same_ones_run_away() {
    let folder = restored();
    let (source, extra) =
        (folder.read(FILES[2]), std::fs::read_to_string(shared("wre-1977/nova/nova-extra-tables.sr")).unwrap());
    let (before, end) = source.split_at(source.rfind("\t.END").unwrap());
    let program =
        Program::build(NOVA.architecture, &[folder.write("extra.sr", [before, &extra, end].concat())]).unwrap();
    let mut harness = Harness::new(&program, &Setup::default()).unwrap();
    harness.limit_instructions(1_000_000);
    let rows = table("nova/nova-extra-cases.tsv");
    assert_eq!(rows.len(), 81);
    for row in rows {
        harness.use_table(&row["table"]).unwrap();
        let actual = match harness.call(&Call::new(&unescape(&row["input"]).unwrap()).buffer(Address(0o5000))) {
            Ok(parse) => {
                let [num, char, log] =
                    [parse.num, parse.char, harness.word(program.symbol("LOG").unwrap())].map(Option::unwrap);
                format!("{:06o} {} {num:06o} {char:06o} {} {log:06o}", parse.result, parse.offset, parse.instructions)
            }
            Err(Error::Guest(message)) if message.contains("limit") || message.contains("holds no code") => {
                "runaway".into()
            }
            Err(other) => other.to_string(),
        };
        let expected =
            ["ac0", "txpt_offset", "num", "char", "instructions", "log"].map(|column| row[column].as_str()).join(" ");
        assert_eq!(actual, expected.trim(), "{} {}", row["table"], row["input"]);
    }
}
