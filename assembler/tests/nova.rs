//! The Nova's assembler: what its listing shows, and damaged sources.

mod common;

use common::{build, module, seeded};
use emu_assembler::{Dialect, NoFiles, listing};
use proptest::prelude::*;
use proptest::sample::Index;

/// The listing's rows for the lines of the source, without their numbers.
fn rows(source: &str) -> Vec<String> {
    let listed = listing::write(&module(Dialect::Dg, source));
    let rows = listed.lines().skip(1).take_while(|row| !row.contains(".END"));
    rows.filter(|row| !row.is_empty()).map(|row| row[3..].into()).collect()
}

#[test]
fn the_listing_has_domacs_columns_in_each_radix() {
    let expected = [
        "      000400 .LOC 400",
        "        0010 .RDXO 16",
        "00100   FFFE -2",
        "       00010 .RDXO 10",
        "00257  65535 -1",
        "      000010 .RDXO 8",
        "00402 000001 1",
    ];
    assert_eq!(rows(".LOC 400\n.RDXO 16\n-2\n.RDXO 10\n-1\n.RDXO 8\n1\n.END"), expected);
}

#[test]
fn list_and_two_stars_hide_lines() {
    let source = ".LOC 400\n.LIST 0\n1\n.LIST 1\n2\n** 3\nA: ** 4\n5 **\n6\n.END";
    assert_eq!(rows(source), ["      000400 .LOC 400", "      000001 .LIST 1", "00401 000002 2", "00405 000006 6"]);
}

#[test]
fn a_listing_of_a_repeat_agrees_with_itself_in_our_form_and_in_domacs() {
    let source = ".MACRO MANY\n.DO ^1\n1\n.ENDC J\n2\n[J]\n%\n.LOC 400\nMANY 3\nMANY 0\n.DO 2\n3\n.ENDC\n4\n.END";
    let ours = listing::write(&module(Dialect::Dg, source));
    let (definition, calls) = ours.split_at(ours.find("MANY 3").unwrap());
    for text in [ours.clone(), definition.to_owned() + &calls.replacen(".ENDC J", ".ENDC", 2)] {
        let checked = listing::check(Dialect::Dg, "test", text.as_bytes(), &Default::default(), &NoFiles).unwrap();
        assert!(checked.len() == 1 && checked[0].disagreements.is_empty(), "{text}");
    }
}

#[test]
fn repeats_within_repeats_stop_at_the_limit() {
    let source = b".MACRO SPIN\n.DO 77777\n.DO 77777\n.ENDC\n.ENDC\n%\nSPIN\n.END";
    assert!(build(Dialect::Dg, &[source]).unwrap_err().to_string().contains("more than 500000 lines"));
}

#[test]
fn no_change_to_the_order_of_lines_makes_the_assembler_panic_or_hang() {
    let text = [include_str!("cases/conditions.sr"), include_str!("cases/settings.sr")].concat();
    let lines: Vec<&str> = text.lines().filter(|line| line.trim() != ".END").collect();
    let run = seeded(300).run(&proptest::collection::vec(any::<(Index, Index, Index)>(), 1..8), |changes| {
        let mut damaged = lines.clone();
        for (at, from, length) in changes {
            let line = from.get(&lines);
            *at.get_mut(&mut damaged) = line.get(..length.index(line.len() * 2 + 1)).unwrap_or(line);
        }
        if let Err(errors) = build(Dialect::Dg, &[damaged.join("\n").as_bytes()]) {
            prop_assert!(errors.errors() > 0 && errors.to_string().contains("test:"));
        }
        Ok(())
    });
    run.unwrap();
}
