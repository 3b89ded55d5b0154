//! The types of transition. Their codes and their times come from the bundled PARSE.

use super::stopwatch::Stopwatch;
use super::topics::Topic;
use super::{Case, Encoding, Explanation};
use crate::build::{BuildOptions, Inputs, Linking, Program};
use crate::files::InputFile;
use crate::{Architecture, Error};
use emu_machine::{Bounds, Nanos, Stop};

pub(super) fn explain(
    architecture: Architecture,
    topic: Topic,
    name: &str,
    stopwatch: &Stopwatch,
) -> Result<Explanation, Error> {
    let mut explanation = topic.explanation(name);
    let text = topic.fact("matches");
    let bare = caller(architecture, &[], "")?;
    explanation.encoding = Some(Encoding::value(bare.require(name)?.0));
    let Some(text) = text else { return Ok(explanation) };

    let key = if architecture == Architecture::Pdp11 { ".ASCIZ /GO/\n.EVEN" } else { ".TXT /GO/" };
    let (argument, example) = match (name, text) {
        ("KEY.", _) => (key, format!("matching {text}")),
        ("ALPH.", _) => ("410", format!("matching {text}")),
        ("SUBX.", _) => ("INNER", "calling a table that is only ENDX.".into()),
        (_, "") => ("", "matching".into()),
        (_, "<40>") => ("", "matching a space".into()),
        (_, "<15>") => ("", "matching CR".into()),
        _ => ("", format!("matching {text}")),
    };
    let with_transition = caller(architecture, &[name, argument, "NULL.", "DONE", "-1"], text)?;
    let time = |program| accepting_time(architecture, program, stopwatch);
    let case = time(&with_transition).zip(time(&bare)).map(|(with, without)| {
        let microseconds = (with - without).microseconds();
        Case { example: format!("{example}, with no action"), microseconds, most_microseconds: microseconds }
    });
    explanation.time = stopwatch.timing(Vec::from_iter(case));
    Ok(explanation)
}

/// A program that gives PARSE a text, and a table of these statements and then `END.`, and halts.
fn caller(architecture: Architecture, statements: &[&str], text: &str) -> Result<Program, Error> {
    let table = format!("TABLE:\n{}\nDONE: END.\nINNER: ENDX.\n", statements.join("\n"));
    let source = match architecture {
        Architecture::Pdp11 => {
            let text = if text.starts_with('<') { text.into() } else { format!("/{text}/") };
            let call = "GO: MOV #GO,SP\nMOV #TEXT,R1\nMOV #TABLE,R2\nJSR PC,PARSE\nHALT\n";
            format!("{call}{table}TEXT: .ASCIZ {text}<15>\n.END GO\n")
        }
        Architecture::Nova => {
            let call = ".NREL\n.TXTM 1\nGO: LDA 1,.+4\nLDA 2,.+4\nJSR @.+4\nHALT\nTEXT\nTABLE\nPARSE\n";
            format!("{call}{table}TEXT: .TXT /{text}<15>/\n.END GO\n")
        }
    };
    let file = InputFile::built_in(format!("example.{}", architecture.facts().source_ending), source);
    Inputs::new(&[file], BuildOptions::bundled(architecture))?.link(Linking::BARE)
}

fn accepting_time(architecture: Architecture, program: &Program, stopwatch: &Stopwatch) -> Option<Nanos> {
    let mut machine = stopwatch.machine();
    machine.load(&program.image).ok()?;
    let stop = machine.run(&Bounds { instructions: Some(10_000), ..Bounds::default() });
    let accepts = matches!(stop, Stop::Halt(_)) && machine.register(architecture.facts().parse.result) == 0;
    accepts.then(|| machine.board().clock.now)
}
