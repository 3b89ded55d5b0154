use super::layout::draw;
use super::view::View;
use crate::{Architecture, Program, Setup};
use crossterm::event::KeyCode;
use emu_engine::debugger::Debugger;
use ratatui::Terminal;
use ratatui::backend::TestBackend;

/// The screen at each of these sizes, after some keys.
fn screens(architecture: Architecture, file: &str, keys: &str, sizes: &[(u16, u16)]) -> String {
    let program = Program::build(architecture, &[file]).unwrap().0;
    let mut debugger = Debugger::new(&program, program.load(&Setup::default(), Vec::new()).unwrap());
    let mut view = View::new(&debugger, true);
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
    let sizes: Vec<_> = [0, 1, 59, 60, 61, 79, 300]
        .into_iter()
        .flat_map(|width| [0, 1, 17, 18, 19, 99].map(|height| (width, height)))
        .collect();
    let long = format!("tiUFD DK1:{}\rttttttttttt", "é ".repeat(60));
    for keys in ["", "?", ":é\r", "i", INTO_THE_UIC, &long, &format!("{long}r")] {
        assert!(screens(Architecture::Pdp11, "testp.mac", keys, &sizes).contains("┌ Registers"), "{keys}");
    }
}
