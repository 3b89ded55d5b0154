//! The engine, used as a front end with no disk would use it.

use emu_engine::build::{BuildOptions, Inputs, Linking, Program, SourceMap};
use emu_engine::debugger::{Answer, Debugger, Pause, Response};
use emu_engine::files::{self, MemoryFiles};
use emu_engine::harness::{Harness, Setup};
use emu_engine::inspect::{Step, Traces};
use emu_engine::script::{Problem, Replay, Script, Value};
use emu_engine::{Architecture, Error};
use emu_machine::Nanos;
use std::path::Path;

const TABLE: &str = "\t.INCLUDE |../names.mac|\nSTART::\t.WORD\tNUMBER,NULL.,DONE,-1\nDONE:\t.WORD\tEND.\n\t.END\n";

fn work() -> MemoryFiles {
    let mut files = MemoryFiles::default();
    files.insert("work/table.mac", TABLE);
    files.insert("names.mac", "NUMBER=14\n");
    files.insert("work/table.test", "program table\naccept 42\n  num 43\n");
    files
}

fn options(files: &MemoryFiles) -> BuildOptions<'_> {
    BuildOptions::new(Architecture::Pdp11, files).with_folders(&[".".into()])
}

fn program() -> Program {
    Inputs::find(&["work/table.mac"], options(&work())).unwrap().link(Linking::TO_PARSE).unwrap()
}

#[test]
fn a_program_is_built_from_memory_and_traced() -> Result<(), Error> {
    let program = program();
    let mut traces = Traces::new(&program, true)?;
    assert_eq!(Harness::new(&program, &Setup::default())?.enter("42", &mut traces)?.parses[0].num, Some(42));
    let (traces, map) = (traces.take(), SourceMap::new(&program));
    let words = |step: Step<'_>| [step.state.unwrap(), step.name.unwrap().kind, step.read].join(" ");
    let steps: Vec<_> = traces[0].steps(&map).iter().map(words).collect();
    assert_eq!(steps, ["START UNUM. 42", "DONE END. "]);
    Ok(())
}

#[test]
fn a_source_is_kept_to_its_own_folder_there_too() {
    let files = work();
    let mut inputs = Inputs::find(&["work/table.mac"], BuildOptions::new(Architecture::Pdp11, &files)).unwrap();
    assert!(inputs.link(Linking::TO_PARSE).unwrap_err().to_string().contains("outside the source's folder"));
}

#[test]
fn a_failed_check_comes_back_as_values() -> Result<(), Error> {
    let files = work();
    let script = Script::read(Architecture::Pdp11, &files::read(&files, Path::new("work/table.test"))?)?;
    let replay = Replay { options: &options(&files), setup: &Setup::default(), hand_in: None, limit: None };
    let outcome = replay.run(&script, None);
    let Some(Problem::Differences(differences)) = &outcome.cases[0].problem else { panic!("{outcome:?}") };
    let found = &differences[0];
    assert_eq!((found.line, &found.expected, &found.actual), (3, &Value::Num(43), &Some(Value::Num(42))));
    Ok(())
}

#[test]
fn so_do_the_answers_of_the_debugger() -> Result<(), Error> {
    let program = program();
    let mut debugger = Debugger::at_parse(&program, program.load(&Setup::default(), Vec::new())?, b"42\r", None)?;
    let Ok(Response::Run(mut goal)) = debugger.execute("continue") else { panic!() };
    assert_eq!(debugger.run_towards(&mut goal, Nanos::millis(1000), false), Some(Pause::Exit));
    let Ok(Response::Answer(Answer::Memory { rows, .. })) = debugger.execute("examine NUM.") else { panic!() };
    assert_eq!((rows[0].at.label.as_deref(), &rows[0].values[..]), (Some("NUM."), &[42][..]));
    Ok(())
}
