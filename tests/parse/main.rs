//! Both bundled PARSEs against their specification.

#[path = "../common/mod.rs"]
mod common;
mod model;
mod tables;
mod trace;

use common::{BOTH, Folder, NOVA, PDP11, Target, seeded};
use emu::{Architecture, Call, Harness, Program, Register, Setup};
use model::{DEEPEST, Outcome, Table, Transition, Type};
use proptest::collection::vec;
use std::cell::Cell;

fn load(target: Target, source: &str) -> (Program, Harness) {
    let folder = Folder::new();
    let program = Program::build(target.architecture, &[folder.write(&target.file("table"), source)])
        .unwrap_or_else(|error| panic!("{error}"));
    let mut setup = Setup::default();
    setup.model = Some(target.models[0].into());
    let harness = Harness::new(&program, &setup).unwrap();
    (program, harness)
}

/// Checks each text against the model, and gives the model's verdicts.
fn check(target: Target, table: &Table, texts: &[Vec<u8>]) -> Vec<bool> {
    let is_pdp11 = target.architecture == Architecture::Pdp11;
    let (program, mut harness) = load(target, &tables::source(target.architecture, table));
    let kept = if is_pdp11 { vec![(3, 0o33333), (4, 0o44444), (5, 0o55555)] } else { Vec::new() };
    let mut verdicts = Vec::new();
    for text in texts {
        let Some(expected) = model::parse(table, text, is_pdp11) else { continue };
        let call =
            kept.iter().fold(Call::new(text), |call, &(number, value)| call.register(Register::General(number), value));
        let parse = harness.call(&call).unwrap();
        let log = harness.word(program.symbol("LOG").unwrap()).unwrap();
        let actual = Outcome {
            accepted: parse.accepted(),
            position: parse.position,
            num: parse.num.unwrap(),
            char: parse.char.unwrap(),
            log,
        };
        assert_eq!(actual, expected, "{text:?}");
        assert_eq!(parse.result, if expected.accepted { 0 } else { target.failure });
        let position = expected.position as i16;
        if is_pdp11 {
            assert_eq!(parse.offset, position);
            assert!(
                kept.iter()
                    .chain(&[(6, 0o1000)])
                    .all(|&(number, value)| harness.register(Register::General(number)) == value)
            );
        } else {
            // Section 4.2: the word of the failing byte, but one before if that is the first byte.
            assert_eq!(
                parse.offset,
                if expected.accepted || position == 0 { (position - 1) >> 1 } else { position >> 1 }
            );
        }
        verdicts.push(expected.accepted);
    }
    verdicts
}

fn agrees_on_random_tables(target: Target) {
    let (accepted, rejected) = (Cell::new(0), Cell::new(0));
    let run = seeded(200).run(&(tables::table(), vec(tables::text(), 30)), |(table, texts)| {
        for verdict in check(target, &table, &texts) {
            let count = if verdict { &accepted } else { &rejected };
            count.set(count.get() + 1);
        }
        Ok(())
    });
    run.unwrap();
    assert!(accepted.get() > 500 && rejected.get() > 500, "only {accepted:?} accepted and {rejected:?} rejected");
}

#[test]
fn the_pdp11_agrees_with_the_model_on_random_tables() {
    agrees_on_random_tables(PDP11);
}

#[test]
fn the_nova_agrees_with_the_model_on_random_tables() {
    agrees_on_random_tables(NOVA);
}

fn step(kind: Type, target: usize) -> Transition {
    Transition { kind, action: None, target }
}

#[test]
fn subexpressions_nest_to_the_limit_and_then_fail_cleanly() {
    let key = |text: &str, target| step(Type::Key(text.into()), target);
    let table = vec![
        vec![step(Type::Subx(1), 5)],
        vec![key("(", 2), key("X", 4)],
        vec![step(Type::Subx(1), 3)],
        vec![key(")", 4)],
        vec![step(Type::Endx, 0)],
        vec![step(Type::End, 0)],
    ];
    let nested = |depth: usize| format!("{}X{}", "(".repeat(depth - 1), ")".repeat(depth - 1)).into_bytes();
    for target in BOTH {
        assert_eq!(check(target, &table, &[nested(DEEPEST), nested(DEEPEST + 1), nested(500)]), [true, false, false]);
    }
}

#[test]
fn alph_takes_exactly_its_count_and_zero_means_256() {
    for (limit, most) in [(1, 1), (6, 6), (128, 128), (255, 255), (0, 256)] {
        let table = vec![vec![step(Type::Alph { limit, blanks_end_it: true }, 1)], vec![step(Type::End, 0)]];
        for target in BOTH {
            assert_eq!(check(target, &table, &[vec![b'A'; most], vec![b'A'; most + 1]]), [true, false]);
        }
    }
}

#[test]
fn an_action_on_eof_is_given_the_terminator() {
    let sources = ["SEEN: 0\nACT: MOV R3,SEEN\nRTS PC\n", ".NREL\nSEEN: 0\nACT: STA 0,SEEN\nJMP 0,3\n"];
    for (target, action) in BOTH.into_iter().zip(sources) {
        let (program, mut harness) = load(target, &format!("{action}START: EOF.\nACT\nDONE\n-1\nDONE: END.\n.END\n"));
        for terminator in [0o14, 0o15, 0o33, 0o176, 0o377] {
            assert!(harness.call(&Call::new(&[terminator])).unwrap().accepted());
            assert_eq!(harness.word(program.symbol("SEEN").unwrap()), Some(terminator.into()));
        }
    }
}

#[test]
fn an_unknown_type_is_a_rejection() {
    for (target, code) in BOTH.into_iter().flat_map(|target| ["15", "-2", "100000"].map(|code| (target, code))) {
        let origin = if target.architecture == Architecture::Nova { ".NREL" } else { "" };
        let (_, mut harness) = load(target, &format!("{origin}\nSTART: {code}\n.END\n"));
        assert_eq!(harness.call(&Call::new(b"A")).unwrap().result, target.failure);
    }
}
