//! Object files and macro libraries.

mod common;

use common::{module, seeded, word};
use emu_assembler::{Dialect::Macro11, Files, Module, Source, assemble, link, object};
use proptest::prelude::*;

fn modules() -> [Module; 2] {
    let main = include_str!("../../tests/programs/relocations.mac");
    let without_calls: String =
        main.lines().filter(|line| !line.contains(".EXIT")).map(|line| line.replace(".PRINT", "TST") + "\n").collect();
    [module(Macro11, without_calls), module(Macro11, include_str!("../../tests/programs/part.mac"))]
}

/// The records of a file in RT-11's formatted binary.
fn records(mut file: &[u8]) -> Vec<&[u8]> {
    let mut found = Vec::new();
    while let [1, 0, low, high, ..] = *file {
        let count = usize::from(u16::from_le_bytes([low, high]));
        found.push(&file[4..count]);
        file = &file[count + 1..];
    }
    found
}

/// As RSX-11 keeps them: a count, the record, and a byte to make it even.
fn for_rsx(records: &[&[u8]]) -> Vec<u8> {
    records
        .iter()
        .flat_map(|record| [&(record.len() as u16).to_le_bytes()[..], record, &[0][..record.len() % 2]].concat())
        .collect()
}

#[test]
fn modules_link_to_the_same_program_through_an_object_file() {
    let direct = link(Macro11, &modules()).unwrap();
    let file = object::write(&modules()).unwrap();
    let padded = [&[0; 8], file.as_slice(), &[0; 300]].concat();
    for bytes in [&file, &padded, &for_rsx(&records(&file))] {
        let linked = link(Macro11, &object::read("test", bytes).unwrap().modules).unwrap();
        assert!(linked.image.cells().eq(direct.image.cells()));
        assert_eq!(
            (linked.image.start, linked.end, linked.symbols.value("THERE")),
            (direct.image.start, direct.end, direct.symbols.value("THERE"))
        );
    }
}

#[test]
fn the_records_are_those_of_decs_assembler() {
    // What MACRO V05.05 makes of this: its text, and a global's displaced relocation with a constant.
    let file = object::write(&[module(Macro11, "CLR EXT+2\n.END")]).unwrap();
    let expected: [&[u8]; 4] = [
        &[4, 0, 7, 0, 0, 0, 0, 0, 0, 0],
        &[3, 0, 0, 0, 0x37, 0x0a, 2, 0],
        &[4, 0, 6, 6, 0x14, 0x23, 0, 0, 2, 0],
        &[6, 0],
    ];
    assert!(records(&file).ends_with(&expected), "{:?}", records(&file));
}

#[test]
fn a_damaged_object_file_is_refused_and_never_makes_a_panic() {
    let file = object::write(&modules()[..1]).unwrap();
    let rsx_file = for_rsx(&records(&file));
    let run = seeded(2000).run(&(0..rsx_file.len(), 1..=255_u8), |(at, flip)| {
        let flipped = |bytes: &[u8]| [&bytes[..at], &[bytes[at] ^ flip], &bytes[at + 1..]].concat();
        prop_assert!(object::read("test", &flipped(&file)).is_err() && object::read("test", &file[..at]).is_err());
        // RSX-11's files have no checksum, so damage goes on into the linker.
        if let Ok(read) = object::read("test", &flipped(&rsx_file)) {
            let _ = link(Macro11, &read.modules).map_err(|errors| errors.to_string());
            let _ = object::write(&read.modules);
        }
        Ok(())
    });
    run.unwrap();
    assert_eq!(
        object::read("test", &file[..50]).unwrap_err().to_string(),
        "record 2, at byte 47 of the object file, is cut short"
    );
}

struct Library(Vec<u8>);

impl Files for Library {
    fn find(&self, name: &str, _: &str) -> Result<Source, String> {
        Err(name.into())
    }

    fn system_macros(&self) -> Vec<Source> {
        vec![Source::new("test.sml", &self.0)]
    }
}

#[test]
fn an_rt11_macro_library_is_read_and_no_damage_to_it_makes_a_panic() {
    let mut file = vec![0; 1024];
    // The header; then a directory of one macro, at byte 6 of block 2, and one unused entry.
    for (at, word) in [(0, 0o1001_u16), (26, 8), (28, 1), (30, 2), (516, 2), (518, 6), (524, 0xffff), (526, 0xffff)] {
        file[at..at + 2].copy_from_slice(&word.to_le_bytes());
    }
    file.extend(b"\xff\xffjunk.MACRO\tTWICE\tX\r\n.WORD\tX,X\r\n.ENDM\r\n\0\0");
    let built = |file: &[u8]| {
        link(Macro11, &[assemble(Macro11, &[Source::new("test", b".MCALL TWICE\nTWICE 7")], &Library(file.into()))])
    };
    assert_eq!(word(&built(&file).unwrap(), 0o1002), 7);
    let run =
        seeded(500).run(&(prop_oneof![0..32_usize, 512..530_usize, 1024..file.len()], any::<u8>()), |(at, byte)| {
            for damaged in [&[&file[..at], &[byte], &file[at + 1..]].concat(), &file[..at]] {
                prop_assert!(built(damaged).err().is_none_or(|errors| errors.to_string().contains("test")));
            }
            Ok(())
        });
    run.unwrap();
}
