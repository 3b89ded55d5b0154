//! Random tables and texts, and tables as assembly language for each machine.

use crate::model::{Table, Transition, Type};
use emu::Architecture;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

const STATES: usize = 6;
/// Two more states, so that a good share of parses get somewhere.
const ACCEPT: usize = STATES;
const RETURN: usize = STATES + 1;

fn kind() -> impl Strategy<Value = Type> {
    let plain = [Type::Numb, Type::Eof, Type::Mtch, Type::Any, Type::Letr, Type::Digt, Type::Blnk, Type::Unum];
    prop_oneof![
        8 => select(plain.to_vec()),
        6 => vec(select(b"AB(1".to_vec()), 0..4).prop_map(Type::Key),
        2 => (select(vec![0, 1, 2, 3, 127, 128, 255]), any::<bool>()).prop_map(|(limit, blanks_end_it)| Type::Alph { limit, blanks_end_it }),
        5 => (1..STATES).prop_map(Type::Subx),
        1 => select(vec![Type::End, Type::Endx]),
    ]
}

pub(crate) fn table() -> impl Strategy<Value = Table> {
    // The first half of the states tend to end the parse, and the second half a subexpression.
    let state = |exit| {
        let target = prop_oneof![2 => 0..STATES, 1 => Just(exit)];
        vec(
            (kind(), proptest::option::of(1..4_u16), target).prop_map(|(kind, action, target)| Transition {
                kind,
                action,
                target,
            }),
            1..5,
        )
    };
    (vec(state(ACCEPT), STATES / 2), vec(state(RETURN), STATES / 2)).prop_map(|(main, subsidiary)| {
        let exits = [Type::End, Type::Endx].map(|kind| vec![Transition { kind, action: None, target: 0 }]);
        main.into_iter().chain(subsidiary).chain(exits).collect()
    })
}

pub(crate) fn text() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        20 => select(b"AAABBB((11 \t+-\r".to_vec()).prop_map(|byte| vec![byte]),
        4 => select(b"\0\n\x0c\x1a\x1b/09:@Z[`az{|}~\x7f\x80\xc1\xff".to_vec()).prop_map(|byte| vec![byte]),
        2 => select(vec!["\r\n", "-12", "32768", "65536", "99999"]).prop_map(|text| text.into()),
        1 => select(vec![127, 128, 255, 256, 257]).prop_map(|length| vec![b'A'; length]),
    ];
    vec(piece, 0..8).prop_map(|pieces| pieces.concat())
}

/// The actions spoil every register that they are allowed to.
const PDP11_ACTIONS: &str = "LOG: 0\n.IRPC N,123\nACT'N: MOV #N,R0\nBR ACT\n.ENDM\nACT: ADD LOG,R0\nASL LOG\nADD R0,LOG\nCOM R3\nCOM R4\nCOM R5\nRTS PC\n";
const NOVA_ACTIONS: &str = ".ZREL\nIDMSK: 377\nCHAR.: 0\nNUM.: 0\nLOG: 0\n.NREL\nACT1: SUBZL 0,0\nJMP ACT\nACT2: SUBZL 0,0\nJMP .+3\nACT3: SUBZL 0,0\nINC 0,0\nINC 0,0\nACT: LDA 1,LOG\nMOVZL 1,2\nADD 1,2\nADD 2,0\nSTA 0,LOG\nJMP 0,3\n";

/// The type codes are the report's numbers, not our names for them.
pub(crate) fn source(architecture: Architecture, table: &Table) -> String {
    let is_nova = architecture == Architecture::Nova;
    let mut lines = vec![if is_nova { NOVA_ACTIONS } else { PDP11_ACTIONS }.to_string(), "START:".into()];
    for (index, state) in table.iter().enumerate() {
        lines.push(format!("S{index}:"));
        for Transition { kind, action, target } in state {
            lines.push(match kind {
                Type::End => "0".into(),
                Type::Alph { limit, blanks_end_it } => {
                    format!("1\n{:o}", u16::from_le_bytes([*limit, (*blanks_end_it).into()]))
                }
                Type::Numb => "2".into(),
                Type::Key(key) if is_nova => format!("3\n.TXTM 1\n.TXT /{}/", String::from_utf8_lossy(key)),
                Type::Key(key) => format!("3\n.ASCIZ /{}/\n.EVEN", String::from_utf8_lossy(key)),
                Type::Eof => "4".into(),
                Type::Mtch => "5".into(),
                Type::Any => "6".into(),
                Type::Subx(inner) => format!("7\nS{inner}"),
                Type::Endx => "10".into(),
                Type::Letr => "11".into(),
                Type::Digt => "12".into(),
                Type::Blnk => "13".into(),
                Type::Unum => "14".into(),
            });
            if !matches!(kind, Type::End | Type::Endx) {
                lines.push(format!("{}\nS{target}", action.map_or("NULL.".into(), |number| format!("ACT{number}"))));
            }
        }
        lines.push("-1".into());
    }
    lines.join("\n") + "\n.END\n"
}
