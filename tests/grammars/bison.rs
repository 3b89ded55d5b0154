//! State and conflict counts, against Bison's.

use crate::common::Folder;
use crate::random::each_grammar;
use emu_grammar::slr::Counts;
use emu_grammar::{Construction, Method, Options};

/// Its states, counted as DeRemer would, and its conflicts.
fn bison(folder: &Folder, kind: &str) -> (usize, Counts) {
    let arguments = ["-Wnone", "--report=state", &format!("-Dlr.type={kind}"), "g.y"];
    assert!(
        std::process::Command::new("bison")
            .args(arguments)
            .env("LC_ALL", "C")
            .current_dir(folder.root())
            .status()
            .unwrap()
            .success()
    );
    let report = folder.read("g.output");
    let (conflicts, states): (Vec<&str>, Vec<&str>) =
        report.lines().filter(|line| line.starts_with("State ")).partition(|line| line.contains("conflicts"));
    let words: Vec<&str> = conflicts.iter().flat_map(|line| line.split([' ', ','])).collect();
    let sum =
        |kind| words.windows(2).filter(|pair| pair[1] == kind).map(|pair| pair[0].parse::<usize>().unwrap()).sum();
    (states.len() + 1, Counts { shift_reduce: sum("shift/reduce"), reduce_reduce: sum("reduce/reduce") })
}

#[test]
#[ignore = "needs Bison"]
fn states_and_conflicts_are_bison_s() {
    let (folder, mut compared) = (Folder::new(), [0; 2]);
    each_grammar(300, |random| {
        let Ok((grammar, warnings)) = emu_grammar::read(&random.yacc(), None) else { return };
        let Construction::Slr(ours) = Method::Slr.attempt(&grammar, Options::default()).construction else { panic!() };
        folder.write("g.y", random.yacc());
        assert_eq!((ours.machine.states().len(), ours.lalr), bison(&folder, "lalr"), "{}", random.yacc());
        // Bison 3.8.2 can lose LR(1) look-aheads when a grammar has a useless rule; without that rule it agrees.
        let lr1 = ours.lr1.filter(|_| warnings.is_empty());
        lr1.iter().for_each(|lr1| assert_eq!(*lr1, bison(&folder, "canonical-lr"), "{}", random.yacc()));
        compared[usize::from(lr1.is_some())] += 1;
    });
    assert!(compared.iter().all(|&count| count > 30), "{compared:?}");
}
