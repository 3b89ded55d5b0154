use super::layout::draw;
use super::view::View;
use crate::{Architecture, Program, Setup};
use crossterm::event::KeyCode;
use emu_engine::codegen::{Actions, TableOptions, generate};
use emu_engine::debugger::Debugger;
use emu_grammar::{Method, Options};
use ratatui::Terminal;
use ratatui::backend::TestBackend;

/// The screen at each of these sizes, after some keys.
fn screens(architecture: Architecture, file: &str, keys: &str, sizes: &[(u16, u16)]) -> String {
    screens_of(Program::build(architecture, &[file]).unwrap(), keys, sizes)
}

fn screens_of(Program(program): Program, keys: &str, sizes: &[(u16, u16)]) -> String {
    let mut debugger = Debugger::new(&program, program.load(&Setup::default(), Vec::new()).unwrap());
    let mut view = View::new(&mut debugger, true);
    for key in keys.chars() {
        view.press(if key == '\r' { KeyCode::Enter } else { KeyCode::Char(key) }.into(), &mut debugger);
    }
    debugger.look_back();
    let screen = |&(width, height): &(u16, u16)| {
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        terminal.draw(|frame| draw(frame, &view, &debugger)).unwrap();
        let rows = terminal.backend().buffer().content.chunks(width.max(1).into());
        rows.map(|row| String::from_iter(row.iter().map(|cell| cell.symbol())).trim_end().to_string() + "\n")
            .collect::<String>()
    };
    sizes.iter().map(screen).collect()
}

const USUAL: [(u16, u16); 1] = [(80, 24)];
const INTO_THE_UIC: &str = "tiUFD DK1:[200,200]\rtttttttttttss";

#[test]
fn inside_a_subexpression() {
    insta::assert_snapshot!(screens(Architecture::Pdp11, "testp.mac", INTO_THE_UIC, &[(80, 24), (60, 18), (40, 3)]));
}

#[test]
fn a_rejection_on_the_nova() {
    insta::assert_snapshot!(screens(Architecture::Nova, "testp.sr", "ciUFD DK1:[200;200]\r", &USUAL));
}

#[test]
fn stepping_by_transitions_gives_the_table_the_room() {
    insta::assert_snapshot!(screens(
        Architecture::Nova,
        "decode.sr",
        "tiUFD DK1:[1,2]\rtttttt",
        &[(80, 24), (120, 30)]
    ));
}

#[test]
fn it_opens_in_the_users_code_with_the_actions_in_view() {
    for (architecture, file) in [(Architecture::Pdp11, "decode.mac"), (Architecture::Nova, "decode.sr")] {
        let screen = screens(architecture, file, "", &USUAL);
        let letter = screen.lines().find(|line| line.contains("LETR.")).unwrap();
        assert!(screen.starts_with(&format!("┌ {file}:")) && screen.contains("│ >"), "{screen}");
        assert!(letter.contains(">DEV2") && letter.trim_end_matches(['│', ' ']).ends_with('1'), "{screen}");
    }
}

#[test]
fn the_memory_pane_follows_a_value_and_holds_the_displays() {
    let screen = |keys: &str| screens(Architecture::Pdp11, "testp.mac", &format!("{INTO_THE_UIC}{keys}"), &[(120, 40)]);
    // "UF" is 043125, and R1 is at the first "200".
    assert!(screen("mLINE\r").contains(" 043125 ") && screen("mLINE\r").contains("UFD DK1:"));
    assert!(screen("mR1\r").contains("[200,200") && screen("mNONE\r").contains("no symbol `NONE`"));
    assert!(screen(":display/c $r3\r:radix 16\r mLINE\r").contains("1: R3: 133 '['"));
    assert!(screen(":radix 16\r mLINE\r").contains(" 0x4655 "));
}

#[test]
fn one_key_steps_past_a_wait() {
    for (architecture, file, after) in
        [(Architecture::Pdp11, "testp.mac", "MOVB"), (Architecture::Nova, "testp.sr", "DIAC")]
    {
        let screen = screens(architecture, file, "c:type A\ro", &USUAL);
        assert!(screen.lines().any(|line| line.starts_with("│ >") && line.contains(after)), "{screen}");
    }
}

/// The calculator, with a generated table.
fn calculator(architecture: Architecture, method: Method) -> Program {
    let name = if method == Method::Ll1 { "calc-ll1.bnf" } else { "calc.bnf" };
    let text = std::fs::read_to_string(format!("{}/programs/grammars/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let grammar = emu_grammar::read(&text, None).unwrap().0;
    let table = method.attempt(&grammar, Options::default()).table.unwrap();
    let options = TableOptions { origin: name, label: "START", actions: Actions::Named, has_main: false };
    let (folder, ending) = (tempfile::tempdir().unwrap(), architecture.facts().source_ending);
    let path = folder.path().join(format!("table.{ending}"));
    std::fs::write(&path, generate(architecture, &grammar, &table, &options).unwrap().source).unwrap();
    Program::build(architecture, &[format!("calc.{ending}").into(), path]).unwrap()
}

const INTO_A_SUM: &str = "ti2*(3+4)\rtttttttt";

#[test]
fn a_driver_shows_its_stack_in_the_grammars_symbols() {
    let programs = [(Architecture::Pdp11, Method::Slr), (Architecture::Nova, Method::Precedence)].into_iter();
    let programs = programs.chain([(Architecture::Pdp11, Method::Graph), (Architecture::Nova, Method::Ll1)]);
    let screens =
        programs.map(|(architecture, method)| screens_of(calculator(architecture, method), INTO_A_SUM, &USUAL));
    insta::assert_snapshot!(screens.collect::<String>());
}

#[test]
fn going_back_brings_back_a_drivers_screen_too() {
    for method in [Method::Slr, Method::Precedence, Method::Graph, Method::Ll1] {
        let program = calculator(Architecture::Nova, method);
        let screen = |more| screens_of(program.clone(), &format!("{INTO_A_SUM}{more}s"), &[(80, 24), (60, 18)]);
        assert_eq!(screen("ttttTTT"), screen("t"));
    }
}

#[test]
fn the_list_of_keys() {
    insta::assert_snapshot!(screens(Architecture::Nova, "testp.sr", "?", &USUAL));
}

#[test]
fn going_back_brings_back_the_screen() {
    let screen = |more: &str| screens(Architecture::Pdp11, "testp.mac", &format!("{INTO_THE_UIC}{more}s"), &USUAL);
    assert_eq!(screen("sssSSS"), screen(""));
    assert_eq!(screen("ttttTTT"), screen("t"));
}

#[test]
fn no_size_of_window_is_too_odd() {
    let sizes: Vec<_> = [0, 1, 59, 60, 61, 79, 110, 300]
        .into_iter()
        .flat_map(|width| [0, 1, 17, 18, 19, 99].map(|height| (width, height)))
        .collect();
    let long = format!("tiUFD DK1:{}\rttttttttttt", "é ".repeat(60));
    for keys in ["", "?", ":é\r", "i", "m-1\r", "m*1\r", INTO_THE_UIC, &long, &format!("{long}r")] {
        assert!(screens(Architecture::Pdp11, "testp.mac", keys, &sizes).contains("┌ Registers"), "{keys}");
    }
}
