//! The command meta system, against George (1971). The corrections to his transcripts are model-made.

mod common;

use common::{bundled, each_mutant, one_fault, paper};
use emu_translators::commands::{Reason, Table, Value};

fn table(text: &str) -> Table {
    let (table, warnings) = Table::read(text).unwrap();
    assert!(warnings.is_empty(), "{warnings}");
    table
}

fn scan(table: &Table, line: &str) -> String {
    table.scan(line).map_or("*ERROR*".into(), |command| command.to_string())
}

#[test]
#[ignore = "needs ../shared"]
fn both_transcripts_are_reproduced() {
    for (name, rows, lines) in [("wylbur", 69, 13), ("crbe", 117, 16)] {
        let (table, transcript) = (table(&paper(&format!("{name}.cmd"))), paper(&format!("{name}.tsv")));
        assert_eq!((table.rows().len(), transcript.lines().count() - 1), (rows, lines));
        for fields in transcript.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
            assert_eq!(scan(&table, fields[0]), fields[1], "{name}: {}", fields[0]);
        }
    }
    let [wylbur, crbe] = ["wylbur.cmd", "crbe.cmd"].map(|name| table(&paper(name)));
    assert!(
        ["NUMBER::::", ":*NUM***:-1:", ":NUMBER **K*::", "::FIRST:*SELF*:-2:"]
            .iter()
            .all(|row| wylbur.rows().iter().any(|ours| ours == row))
    );
    // The paper has none of these. They follow from the inferred rules.
    for (table, line, expected) in [
        (&wylbur, "l ¬'a b' 3", "(SUB1,11,(((¬,(A B,3,-1,-1))),),(1,0),)"),
        (&wylbur, "co 1,3/4 to end by 2", "(SUB3,21,(((1),,((3),(4),)),(-3),2),(1,1,1),)"),
        (&wylbur, "set upper terse", "*ERROR*"),
        (&crbe, "s a(200,500) keep", "(SUB2,18,((A,),(200,500),0,-1),(1,1,1,0),)"),
        (&crbe, "save repl", "(SUB2,10,((REPL,),,-1,-1),(1,0,0,0),)"),
        (&crbe, "b abc seq", "*ERROR*"),
    ] {
        assert_eq!(scan(table, line), expected, "{line}");
    }
}

/// Section 6.2.2: `/` is an item, `:` parts items, and a skipped character is part of one.
#[test]
fn the_lists_of_delimiters_and_the_options_have_their_effects() {
    let table = table(
        "*QUOTES* *=* \" *KEYWORD* LIST *RTN* SUB1 *DL-SKIP* \"-\" *DL-EX-LIST* \"/\" *KEYWORD* l *RTN* SUB2
         *PARM* *NUM* *INITIAL* \"-1\" *END*  *PARM* *NUM* *K* *P* *KEY* / *VALUE* *END*
         *PARM* *NAME* *K* *P* *INITIAL* \"\" *KEY* IN *VALUE* *END*  *PARM* *STRING* *END*",
    );
    assert_eq!(table.rows()[..4], ["LIST.SUB1./.-.", "l.SUB2...", ".*NUM***.-1.", ".*NUM*P*K*.."]);
    for (line, expected) in [
        ("list 2/3 in f", "(SUB1,14,(2,3,F,),(1,1,1,0),)"),
        ("list 2:3", "(SUB1,9,(2,,,3),(1,0,0,1),)"),
        ("list -2.5 a-b", "(SUB1,14,(-2.5,,,A-B),(1,0,0,1),)"),
        ("l -2/3", "(SUB2,7,(2,,,3),(1,0,0,1),)"),
        ("list in f 2", "(SUB1,12,(-1,,F,2),(0,0,1,1),)"),
        ("list in 9", "*ERROR*"),
    ] {
        assert_eq!(scan(&table, line), expected, "{line}");
    }
}

#[test]
fn the_parameters_are_typed_and_an_error_has_its_place() {
    let table = table(&bundled("ufd.cmd"));
    let command = table.scan("ufd dk1:[200,300]/pro=[rwed,r]").unwrap();
    let [device, label, Value::List(owner), Value::List(rights), blocks] =
        &command.parameters.iter().map(|each| each.value.clone()).collect::<Vec<_>>()[..]
    else {
        panic!()
    };
    assert_eq!(
        [device, label, &rights[0].value],
        [&Value::Name("DK1".into()), &Value::Absent, &Value::Text("RWED,R".into())]
    );
    assert_eq!(
        ([&owner[0].value, &owner[1].value, blocks].map(Value::number), command.parameters[4].is_filled),
        ([200.0, 300.0, 32.0].map(Some), false)
    );
    for (line, position, reason) in [
        ("  dir", 2, Reason::NoCommand),
        ("", 0, Reason::NoCommand),
        ("ufd é:[1,2]/alloc=x", 18, Reason::LeftOver),
        ("ufd a:[1,2", 9, Reason::LeftOver),
    ] {
        assert_eq!(table.scan(line).map_err(|error| (error.position, error.reason)), Err((position, reason)), "{line}");
    }
}

#[test]
fn endless_and_exponential_calls_are_refused() {
    let doubling: String = (0..60)
        .map(|level| format!("*SUB-ENTRY* S{level} *PARM* 'S{0}' *END* *PARM* 'S{0}' *END* ", level + 1))
        .collect();
    for entries in ["*SUB-ENTRY* S0 *PARM* 'S0 ,' *END*".to_string(), doubling + "*SUB-ENTRY* S60 *PARM* *NUM* *END*"] {
        let table = table(&format!("*PERIOD* *=* : *KEYWORD* GO *RTN* R *PARM* 'S0' *END* {entries}"));
        assert_eq!(table.scan("go x").unwrap_err().reason, Reason::TooComplex);
    }
}

#[test]
fn each_fault_has_its_span_and_cause() {
    for (rest, fault) in [
        ("*PARM* 'RANGES' *END* *SUB-ENTRY* RANGE *PARM* *NUM* *END*", ("'RANGES'", "did you mean `RANGE`?", false)),
        ("*KEYWORD* go *RTN* S *PARM* *NUM* *END*", ("go", "already defined", false)),
        ("*PARM* *NUM* *INITIAL* 'x' *END*", ("'x'", "not of the parameter's type", true)),
        ("*PARM* *NUM* *K* *END*", ("*PARM*", "can never be filled", true)),
        ("*PARM* *NUMBER* *END* *PARM* *NUM* *END*", ("*NUMBER*", "MAY NOT BE FOLLOWED BY *NUMBER*", false)),
        ("*PARM* *NUM*", ("", "THE END", false)),
    ] {
        let text = format!("*PERIOD* *=* : *KEYWORD* GO *RTN* R {rest}");
        one_fault(&text, Table::read(&text), fault);
    }
}

#[test]
fn damaged_descriptions_and_commands_give_faults_that_lie_in_them() {
    let (description, line) = (bundled("ufd.cmd"), "UFD DK1:SCRATCH [200,200] /PRO=[RWED,,R] /ALLOC=300");
    let is_sound =
        |table: &Table, line: &str| table.scan(line).err().is_none_or(|error| error.position <= line.chars().count());
    each_mutant(&description, 300, |text| match Table::read(text) {
        Ok((table, _)) => assert!(is_sound(&table, line)),
        Err(faults) => assert!(faults.iter().all(|fault| text.get(fault.span.clone()).is_some())),
    });
    let table = table(&description);
    each_mutant(line, 1000, |line| assert!(is_sound(&table, line)));
}
