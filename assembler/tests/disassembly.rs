//! Images to source and back.

mod common;

use common::{build, seeded};
use emu_assembler::{Dialect, disassemble};
use emu_machine::{Address, Image, Segment, Symbols};
use proptest::prelude::*;
use std::collections::BTreeMap;

/// The disassembly, once it has been seen to assemble to the same memory and start address.
fn round_trip(dialect: Dialect, image: &Image) -> String {
    let source = disassemble(dialect, image, &Symbols::default());
    let back = build(dialect, &[source.as_bytes()]).unwrap_or_else(|errors| panic!("{errors}")).image;
    assert!(
        back.cells().collect::<BTreeMap<_, _>>() == image.cells().collect() && back.start == image.start,
        "{source}"
    );
    source
}

fn image(dialect: Dialect, address: u16, words: impl Iterator<Item = u16>) -> Image {
    let cells = if dialect == Dialect::Dg {
        words.collect()
    } else {
        words.flat_map(u16::to_le_bytes).map(u16::from).collect()
    };
    Image { segments: vec![Segment { address: Address(address), cells }], ..Image::default() }
}

#[test]
fn every_instruction_word_reassembles_to_itself() {
    // The gaps in DEC's table are at 10, 210, 240, 7100, 7400, 75040, 107000 and 170000. The Nova's
    // are no-load with no skip, and an NIO or a skip with an accumulator, but for MTFP and MFFP.
    let gaps = 56 + 16 + 21 + 64 + 256 + 860 + 512 + 54;
    for (dialect, unassigned) in [(Dialect::Macro11, gaps), (Dialect::Dg, 2048 + 768 + 768 - 6)] {
        let (all, mut as_numbers) = ((0..=0xffff).collect::<Vec<u16>>(), 0);
        for batch in all.chunks(8192) {
            // Two words that are instructions themselves follow each, for it to take or leave.
            let source =
                round_trip(dialect, &image(dialect, 0o1000, batch.iter().flat_map(|&word| [word, 0o5001, 0o110203])));
            let is_number = |line: &&str| {
                line.split('\t').nth(1).is_some_and(|first| first == ".WORD" || first.starts_with(char::is_numeric))
            };
            as_numbers += source.lines().filter(is_number).count();
        }
        assert_eq!(as_numbers, unassigned, "{dialect:?}");
    }
}

#[test]
fn any_image_reassembles_to_itself() {
    let cell = prop_oneof![any::<u16>(), Just(0), 0o101..0o133_u16, Just(2)];
    let address = prop_oneof![0..0o1200_u16, 0o77700..=0o77777_u16, 0o177700..=0o177777_u16];
    let segments = proptest::collection::vec((address, proptest::collection::vec(cell, 1..120)), 1..5);
    let run = seeded(300).run(&segments, |segments| {
        for (dialect, addresses, mask) in [(Dialect::Macro11, 1 << 16, 0o377), (Dialect::Dg, 1 << 15, 0xffff)] {
            let mut image = Image { start: Some(Address(segments[0].0 & 0o77776)), ..Image::default() };
            for (address, cells) in &segments {
                let placed = (u32::from(*address) % addresses..addresses).zip(cells);
                placed.for_each(|(address, cell)| image.push(Address(address as u16), cell & mask));
            }
            round_trip(dialect, &image);
        }
        Ok(())
    });
    run.unwrap();
}

#[test]
fn code_data_and_text_are_told_apart() {
    let pdp11 = "GO: MOV #TEXT,R1\n1$: MOVB (R1)+,R0\nBEQ 2$\nASH R2,R1\nINC COUNT\nBR 1$\n2$: LDF #1.5,R0\nHALT\n\
        COUNT: 12700\nTEXT: .ASCIZ /Say \"hi\"/<15><12>\n.BYTE 1,2\n.EVEN\n.WORD 0,0,0,0,0\n.END GO";
    let nova = ".LOC 400\nGO: LDA 0,COUNT\nJSR @LINK\nHALT\nCOUNT: 20000\nLINK: PART\nPART: DSZ COUNT\nJMP 0,3\nJMP GO\n.END GO";
    let both = [(Dialect::Macro11, pdp11), (Dialect::Dg, nova)]
        .map(|(dialect, text)| round_trip(dialect, &build(dialect, &[text.as_bytes()]).unwrap().image));
    insta::assert_snapshot!(both.join("\n"));
}
