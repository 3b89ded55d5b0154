//! Action routines that break PARSE's convention, and others that only look as if they might.

use crate::common::{BOTH, Folder, NOVA, PDP11, Target};
use crate::on_source;

/// A table for numbers, whose action `ACT` begins on line 20.
fn table(target: Target, action: &str) -> String {
    let states = match target.name {
        "pdp11" => "START:\t.WORD UNUM.,ACT,LAST,-1\nLAST:\t.WORD EOF.,NULL.,DONE,-1\nDONE:\t.WORD END.\n",
        _ => "\t.NREL\nSTART:\tUNUM.\n\tACT\n\tLAST\n\t-1\nLAST:\tEOF.\n\tNULL.\n\tDONE\n\t-1\nDONE:\tEND.\n",
    };
    format!("{states}{}ACT:\t{action}\n\t.END\n", "\n".repeat(19 - states.lines().count()))
}

#[test]
fn each_breach_is_reported_with_the_action_and_the_line() {
    for (target, action, cause, line) in [
        (PDP11, "NOP\n\tCLR R2\n\tRTS PC", "the action ACT changed R2", 21),
        (PDP11, "MOVB (R1)+,R0\n\tRTS PC", "the action ACT changed R1", 20),
        (PDP11, "JSR PC,S\n\tRTS PC\nS:\tNOP\n\tINC R1\n\tRTS PC", "the action ACT changed R1", 23),
        (PDP11, "MOV R0,-(SP)\n\tRTS PC", "the action ACT left 1 word on the stack", 21),
        (PDP11, "CMP (SP)+,(SP)+\n\tRTS PC", "the action ACT took 2 words more off the stack", 21),
        (PDP11, "MOV (SP),-(SP)\n\tRTS PC", "the action ACT left 1 word on the stack", 21),
        (PDP11, "ADD #2,(SP)\n\tRTS PC", "the action ACT changed its return address", 21),
        (PDP11, "INC R3\n\tBNE ACT\n\tCLR R2\n\tRTS PC", "the action ACT changed R2", 22),
        (PDP11, "RTS R5", "the action ACT returns by RTS R5", 20),
        (NOVA, "SUB 3,3\n\tJMP 0,3", "the action ACT changed AC3 at p.sr:20", 21),
        (NOVA, "NEG 0,0\n\tJSR S\n\tJMP 0,3\nS:\tJMP 0,3", "the action ACT changed AC3 at p.sr:21", 22),
        (NOVA, "JMP 1,3", "the action ACT returns by JMP 1,3", 20),
        (NOVA, "SUB 0,0\n\tSTA 0,20\n\tJMP 0,3", "the action ACT changed word 20", 21),
        (NOVA, "LDA 0,@30\n\tJMP 0,3", "the action ACT changed word 30", 20),
    ] {
        let (file, source) = (target.file("p"), table(target, action));
        let folder = Folder::with(&file, &source);
        folder.write("p.test", "program p\nreject 1junk\n");
        let place = format!("{file}:{line}");
        folder.emu(&format!("{} parse {file} --text 1junk", target.name), "").expect(3).says(cause).says(&place);
        let tested = folder.emu(&format!("{} test p.test", target.name), "").expect(1).out;
        let debugged = folder.emu(&format!("{} debug {file} --text 1junk", target.name), "c\n");
        for said in [tested, debugged.out + &debugged.err] {
            assert!(said.contains(cause) && said.contains(&place), "{source}{said}");
        }
    }
}

#[test]
fn an_action_may_do_anything_that_it_puts_right() {
    for (target, action) in [
        (PDP11, "MOV R2,-(SP)\n\tCLR R2\n\tMOV (SP)+,R2\n\tCLR R0\n\tCLR R3\n\tCLR R4\n\tCLR R5\n\tRTS PC"),
        (PDP11, "JSR PC,S\nS:\tINC R0\n\tRTS PC"),
        (PDP11, "MOV #S,-(SP)\n\tRTS PC\nS:\tRTS PC"),
        (PDP11, "DEC N\n\tBEQ 1$\n\tJSR PC,ACT\n1$:\tRTS PC\nN:\t.WORD 3"),
        (PDP11, "MOV (SP)+,R0\n\tJMP (R0)"),
        (PDP11, "JMP NULL."),
        (NOVA, "STA 3,BACK\n\tJSR S\n\tJMP @BACK\nS:\tJMP 0,3\nBACK:\t0"),
        (NOVA, "STA 3,BACK\n\tJSR S\n\tLDA 3,BACK\nS:\tJMP 0,3\nBACK:\t0"),
        (NOVA, "STA 3,BACK\n\tJSR S\n\t5\n\tLDA 3,BACK\n\tJMP 0,3\nS:\tJMP 1,3\nBACK:\t0"),
        (NOVA, "SUB 2,2\n\tSTA 2,22\n\tLDA 0,@22\n\tJMP 0,3"),
    ] {
        on_source(target, &table(target, action), "parse @ --text 12 --text 3", "").expect(0);
    }
}

#[test]
fn with_no_checks_the_breach_has_its_old_effect() {
    on_source(PDP11, &table(PDP11, "CLR R2\n\tRTS PC"), "parse @ --text 1junk --no-checks", "").expect(0);
}

#[test]
fn a_drivers_action_is_checked_too() {
    for (target, method) in BOTH.into_iter().flat_map(|target| ["slr", "graph"].map(|method| (target, method))) {
        let folder = Folder::with("g.bnf", "<s> ::= <number> {ACT}\n");
        let (table, actions) = (target.file("t"), target.file("a"));
        folder.emu(&format!("grammar tables g.bnf --method {method} -o {table}"), "").expect(0);
        let [good, bad] = match target.name {
            "pdp11" => ["ACT::\tCLR R3\n\tCLR R5\n\tRTS PC\n", "ACT::\tCLR R2\n\tRTS PC\n"],
            _ => ["\t.ENT ACT\n\t.NREL\nACT:\tSUB 2,2\n\tJMP 0,3\n", "\t.ENT ACT\n\t.NREL\nACT:\tSUB 3,3\n\tJMP 0,3\n"],
        };
        let command = format!("{} parse {table} {actions} --text 1", target.name);
        folder.write(&actions, format!("{good}\t.END\n"));
        folder.emu(&command, "").expect(0);
        folder.write(&actions, format!("{bad}\t.END\n"));
        folder.emu(&command, "").expect(3).says("the action ACT");
    }
}
