//! Our MACRO-11 and linker against DEC's MACRO V05.05 and LINK, which run under SIMH.

use crate::common::{Folder, repository};
use crate::volume::{self, Files, under_rt11};
use emu_assembler::{Dialect, Module, NoFiles, Source, assemble, link, missing_symbols, object, text};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// DEC's macro libraries, and nothing else.
struct Libraries(Vec<Source>);

impl emu_assembler::Files for Libraries {
    fn find(&self, name: &str, from: &str) -> Result<Source, String> {
        NoFiles.find(name, from)
    }

    fn system_macros(&self) -> Vec<Source> {
        self.0.clone()
    }
}

/// A module's memory, start address and globals, once it is linked to `stubs`.
fn outcome(module: Module, stubs: &Module) -> Result<BTreeMap<String, u16>, String> {
    let linked = link(Dialect::Macro11, &[module, stubs.clone()]).map_err(|errors| errors.to_string())?;
    let cells = linked.image.cells().map(|(address, cell)| (address.to_string(), cell));
    let globals = linked.symbols.names.iter().filter(|symbol| symbol.is_global);
    let ends = [("start".into(), linked.image.start.map_or(1, |start| start.0)), ("end".into(), linked.end as u16)];
    Ok(cells.chain(globals.map(|symbol| (symbol.name.clone(), symbol.value))).chain(ends).collect())
}

/// How our module differs from DEC's, if it does.
fn difference(ours: Module, theirs: &[u8]) -> Option<String> {
    let read = |bytes: &[u8]| object::read("object", bytes).unwrap().modules.remove(0);
    let (ours, theirs) = match object::write(&[ours]) {
        Ok(bytes) => (read(&bytes), read(theirs)),
        Err(errors) => return Some(errors.to_string().lines().take(12).collect::<Vec<_>>().join("\n")),
    };
    // Small values, since some will go in bytes.
    let stubs = missing_symbols(std::slice::from_ref(&theirs)).into_iter().zip((1..20).cycle());
    let stubs: String = stubs.map(|(name, value)| format!(".DSABL REG\n{name}=={}.\n", value * 2)).collect();
    let stubs = assemble(Dialect::Macro11, &[Source::new("stubs", stubs.as_bytes())], &NoFiles);
    match (outcome(ours, &stubs), outcome(theirs, &stubs)) {
        (Ok(ours), Ok(theirs)) => {
            let key = theirs.keys().chain(ours.keys()).find(|&key| ours.get(key) != theirs.get(key))?;
            Some(format!("at {key}, ours has {:?} and DEC's {:?}", ours.get(key), theirs.get(key)))
        }
        (Err(why), _) | (_, Err(why)) => Some(format!("cannot be linked: {}", why.lines().next().unwrap_or_default())),
    }
}

/// Whether a line that DEC's assembler printed is nothing worse than a warning.
fn is_harmless(line: &str) -> bool {
    let flags = line.split([' ', '\t']).next().unwrap_or_default();
    flags.chars().all(|flag| "ZE".contains(flag))
        || line.starts_with("?MACRO-E-Errors")
        || line.starts_with("DK:")
        || line == "."
}

pub(crate) fn first_difference(ours: &[u8], theirs: &[u8]) -> Option<String> {
    let at = (0..ours.len().max(theirs.len())).find(|&at| ours.get(at) != theirs.get(at))?;
    Some(format!("byte {at:o}: {:?} against {:?}", ours.get(at), theirs.get(at)))
}

/// Sources in lots that fit on a disk with their object files.
fn in_lots(paths: Vec<PathBuf>) -> Vec<Vec<(PathBuf, Vec<u8>)>> {
    let mut lots = vec![Vec::<(PathBuf, Vec<u8>)>::new()];
    for path in paths {
        let bytes = volume::text(&text::decode(&std::fs::read(&path).unwrap()));
        if lots.last().unwrap().iter().map(|each| each.1.len() + 8000).sum::<usize>() + bytes.len() > 1_500_000 {
            lots.push(Vec::new());
        }
        lots.last_mut().unwrap().push((path, bytes));
    }
    lots
}

#[test]
#[ignore = "outside: needs SIMH, and EMU_OUTSIDE with rk5.dsk, rsxmac.rst and MACRO-11 sources"]
fn outside_sources_that_dec_takes_give_the_same_words() {
    let rsx = Files::from([("RSX.MAC".into(), volume::text(&text::decode(&crate::contents("rsxmac.rst"))))]);
    let rsx = under_rt11(rsx, "LIBRARY/MACRO:1000 RSX.SML RSX.MAC").1.remove("RSX.SML").unwrap();
    let system = volume::files(&crate::contents("rk5.dsk")).remove("SYSMAC.SML").unwrap();
    let libraries = Libraries(vec![Source::new("RSX.SML", &rsx), Source::new("SYSMAC.SML", &system)]);

    let (mut same, mut only_we_take, mut both_refuse, mut faults) = (0, 0, 0, Vec::new());
    for lot in in_lots(crate::files_ending(&[".mac", ".asm"])) {
        let sources = lot.iter().enumerate().map(|(index, each)| (format!("S{index}.MAC"), each.1.clone()));
        let commands: String = (0..lot.len()).map(|index| format!("MACRO RSX.SML/LIBRARY+S{index}/OBJECT\n")).collect();
        let (printed, made) = under_rt11(sources.chain([("RSX.SML".into(), rsx.clone())]).collect(), &commands);
        let reports: Vec<&str> = printed.split("\n.D 1000").next().unwrap().split("\n.MACRO RSX.SML").skip(1).collect();
        assert_eq!(reports.len(), lot.len(), "{printed}");
        for (index, ((path, bytes), report)) in lot.iter().zip(reports).enumerate() {
            let ours = assemble(Dialect::Macro11, &[Source::new(&path.to_string_lossy(), bytes)], &libraries);
            match made.get(&format!("S{index}.OBJ")).filter(|_| report.lines().skip(1).all(is_harmless)) {
                Some(theirs) => match difference(ours, theirs) {
                    Some(fault) => faults.push(format!("{}: {fault}", path.display())),
                    None => same += 1,
                },
                None if ours.has_errors() => both_refuse += 1,
                None => {
                    only_we_take += 1;
                    println!(
                        "only DEC refuses {}: {}",
                        path.display(),
                        report.lines().skip(1).find(|line| !is_harmless(line)).unwrap_or_default()
                    );
                }
            }
        }
    }
    println!("{same} the same, {} different, {only_we_take} refused only by DEC, {both_refuse} by both", faults.len());
    assert!(same > 0 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "outside: needs SIMH, and EMU_OUTSIDE with rk5.dsk"]
fn outside_dec_links_our_objects_and_runs_our_programs() {
    let folder = Folder::new();
    let mut given = Files::new();
    for (stem, path) in [("MAIN", "tests/programs/relocations.mac"), ("PART", "tests/programs/part.mac")] {
        let source = std::fs::read_to_string(repository(path)).unwrap();
        folder.write(stem, &source);
        folder.emu(&format!("pdp11 asm {stem} -o {stem}.obj"), "").expect(0);
        given.insert(format!("{stem}.MAC"), volume::text(&source));
        given.insert(format!("O{stem}.OBJ"), folder.bytes(&format!("{stem}.obj")));
    }
    folder.emu("pdp11 asm MAIN PART -o main.sav", "").expect(0);
    given.insert("OURS.SAV".into(), folder.bytes("main.sav"));
    let (printed, made) = under_rt11(given, "MACRO MAIN,PART\nLINK MAIN,PART\nLINK OMAIN,OPART\nRUN OURS");
    assert!(printed.contains("\nLINKED\n") && !printed.contains("-E-"), "{printed}");
    assert_eq!(first_difference(&made["OMAIN.SAV"], &made["MAIN.SAV"]), None, "our objects and MACRO's");
    assert_eq!(first_difference(&folder.bytes("main.sav"), &made["MAIN.SAV"]), None, "our linker and LINK");
    folder.write("dec.sav", &made["MAIN.SAV"]);
    assert_eq!(folder.emu("pdp11 run dec.sav", "").expect(0).out, "LINKED\n");
}

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with fig-Forth and davepl's programs"]
fn outside_rt11_programs_run() {
    let runs = [
        ("macro-asm/forth.mac", ": SQ DUP * ;\n6 7 * . 12 SQ .\nBYE\n", ["FIG-FORTH  V 1.3", "42 144  OK"]),
        ("DAVE.ASM", "", ["BTOA Example", "12345"]),
        ("SIEVE2.ASM", "", ["Sieve complete", "Prime numbers found: 1229"]),
    ];
    for (name, typed, expected) in runs {
        let printed = Folder::new().emu_with(&["pdp11", "run", &crate::file(name)], typed).expect(0).out;
        assert!(expected.iter().all(|text| printed.contains(text)), "{printed}");
    }
}
