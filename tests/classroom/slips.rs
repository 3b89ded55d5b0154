//! The usual slips with a table, and what is said about each.

use crate::common::{BOTH, NOVA, PDP11, Target};
use crate::on_source;

fn table(target: Target, states: &str) -> String {
    let section = if target.name == "nova" { "\t.NREL\n" } else { "" };
    format!("\t.INCLUDE \"tabmac\"\n{section}{states}\tSTATE DONE\n\tTRAN END.\n\tENDTB\n")
}

#[test]
fn a_table_alone_is_not_run() {
    for (target, action) in [(PDP11, "RTS PC"), (NOVA, "JMP 0,3")] {
        for name in ["NULL.", "ACT"] {
            let states = table(target, &format!("\tSTATE START\n\tTRAN LETR.,{name},DONE\n"));
            let routine = if name == "ACT" { format!("ACT:\t{action}\n") } else { String::new() };
            on_source(target, &format!("{states}{routine}\t.END\n"), "run @", "")
                .expect(1)
                .says("this is a table")
                .says(&format!("emu {} parse", target.name));
        }
    }
}

#[test]
fn a_transition_after_the_end_of_its_state_draws_a_warning() {
    let pdp11 = "START:\t.WORD LETR.,NULL.,DONE\n\t.WORD -1\n\t.WORD UNUM.,NULL.,DONE\nDONE:\t.WORD END.\n\t.END\n";
    let nova = "\t.NREL\nSTART:\tLETR.\n\tNULL.\n\tDONE\n\t-1\n\tUNUM.\n\tNULL.\n\tDONE\nDONE:\tEND.\n\t.END\n";
    for (target, source, line) in [(PDP11, pdp11, "p.mac:3"), (NOVA, nova, "p.sr:6")] {
        on_source(target, source, "table @", "").says("UNUM. can never be tried: it comes after the -1").says(line);
    }
}

#[test]
fn the_limit_on_nesting_is_named_only_when_it_is_the_cause() {
    let states = "\tSTATE START\n\tTRAN SUBX.,IN,NULL.,LAST\n\tSTATE LAST\n\tTRAN EOF.,NULL.,DONE\n\
        \tSTATE IN\n\tKEY \"X\",NULL.,OUT\n\tKEY \"A\",NULL.,MORE\n\tSTATE MORE\n\tTRAN SUBX.,IN,NULL.,OUT\n\
        \tSTATE OUT\n\tTRAN ENDX.\n";
    for target in BOTH {
        let source = table(target, states) + "\t.END\n";
        let parse = |text: String| on_source(target, &source, &format!("parse @ --text {text}"), "");
        // The outermost subexpression counts too.
        parse("A".repeat(31) + "X").expect(0);
        parse("A".repeat(32) + "X").expect(1).says("can nest only 32 deep");
        assert!(!parse("A".repeat(31) + "Y").expect(1).err.contains("nest"));
    }
}

#[test]
fn a_key_in_small_letters_is_explained_where_typed_lines_are_folded() {
    let mains = ["MAIN:\tMOV #START,R2\n\tJMP DIALOG\n", "MAIN:\tLDA 2,.+2\n\tJMP @.+2\n\tSTART\n\tDIALG\n"];
    for (target, main) in BOTH.into_iter().zip(mains) {
        let states = table(target, "\tSTATE START\n\tKEY \"go\",NULL.,DONE\n");
        let source = format!("{states}{main}\t.END MAIN\n");
        for text in ["go", "GO"] {
            let ran = on_source(target, &source, &format!("parse @ --text {text}"), "").expect(1);
            ran.says("folded to capitals").says("write it as \"GO\"");
        }
        on_source(target, &source, "table @", "").says("folded to capitals");
        assert!(!on_source(target, &source, "parse @ --text stop", "").expect(1).err.contains("folded"));
        // A table alone is given the text as it is.
        let alone = states + "\t.END\n";
        on_source(target, &alone, "parse @ --text go", "").expect(0);
        assert!(!on_source(target, &alone, "parse @ --text GO", "").expect(1).err.contains("folded"));
    }
}
