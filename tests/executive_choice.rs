//! Which of the PDP-11's executives a program gets.

mod common;

use common::{Folder, seeded};
use emu_assembler::{Dialect, Module, NoFiles, Source, assemble, object};
use proptest::collection::vec;
use proptest::prelude::any;

const RT11: &str = "GO: MOV #'K,R0\nEMT 341\nEMT 350";
const RSX_EXIT: &str = "MOV #463,-(SP)\n.WORD 104377";

/// The executive that a program gets, and whether that was called a guess: from source, and from an object file.
fn choices(body: &str) -> [(&'static str, bool); 2] {
    let folder = Folder::with("test.mac", format!("{body}\n.END GO"));
    folder.emu("pdp11 asm test.mac -o test.obj", "").expect(0);
    ["mac", "obj"].map(|ending| {
        let said = folder.emu(&format!("pdp11 run test.{ending}"), "").expect(0).err;
        let executive = ["rsx", "rt11"].into_iter().find(|name| said.contains(&format!("linked {name}.mac")));
        (executive.unwrap_or("none"), said.contains("guessing"))
    })
}

#[test]
fn data_does_not_choose() {
    for data in [".WORD 104377", "NOP\n.WORD 104377,104377,104377"] {
        assert_eq!(choices(&format!("{RT11}\n{data}")), [("rt11", false); 2]);
    }
    assert_eq!(choices(&format!("{RT11}\nSUB: MOV #104377,R1\nJMP (R1)")), [("rt11", false); 2]);
    assert_eq!(choices("GO: MOV #104377,R0\nMOV #T,R1\nHALT\nT: .WORD 104377,104350"), [("none", false); 2]);
    assert_eq!(choices(&format!("GO: {RSX_EXIT}\n.WORD 104350")), [("rsx", true); 2]);
}

#[test]
fn a_word_that_is_executed_is_a_call() {
    for path in ["", "BR X\nHALT", "JMP X\nHALT", "JSR PC,@#X\nHALT", "JMP X\n.PSECT OTHER"] {
        assert_eq!(choices(&format!("GO: {path}\nX: {RSX_EXIT}")), [("rsx", false); 2], "{path}");
        assert_eq!(choices(&format!("GO: {path}\nX: .WORD 240,104350")), [("rt11", false); 2], "{path}");
    }
}

#[test]
fn a_word_that_may_be_executed_is_a_guess_that_is_told() {
    let body = "GO: MOV #463,-(SP)\nJMP @TABLE\nTABLE: X\nX: .WORD 104377";
    assert_eq!(choices(body), [("rsx", true); 2]);
    let ran = Folder::with("test.mac", format!("{body}\n.END GO")).emu("pdp11 run test.mac", "");
    ran.says("guessing that the word 104377 is the instruction EMT 377").says("test.mac:4").says("$BARE");
    assert_eq!(choices(&format!("$BARE==1\n{}", body.replace("X: ", "X: HALT\n"))), [("none", false); 2]);
}

#[test]
fn a_call_in_another_object_file_is_followed() {
    let folder = Folder::with("main.mac", "GO: JMP LEAVE\n.WORD 104377\n.END GO");
    folder.write("part.mac", "LEAVE:: EMT 350\n.END");
    for stem in ["main", "part"] {
        folder.emu(&format!("pdp11 asm {stem}.mac -o {stem}.obj"), "").expect(0);
    }
    assert!(!folder.emu("pdp11 run main.obj part.obj", "").expect(0).says("linked rt11.mac").err.contains("guess"));
}

#[test]
fn a_save_image_always_gets_rt11() {
    for (body, printed) in [
        (format!("{RT11}\n.WORD 104377"), "K\n"),
        (format!(".ASECT\n.=30\n.WORD 0,0\n.PSECT\n{RT11}"), "K\n"),
        ("GO: MOV @#54,R0\nMOVB 276(R0),@#177566\nHALT".into(), "\x05"),
    ] {
        let folder = Folder::with("test.mac", format!("{body}\n.END GO"));
        folder.emu("pdp11 asm test.mac -o test.sav", "").expect(0);
        assert!(folder.emu("pdp11 run test.sav", "").expect(0).says("linked rt11.mac").out.starts_with(printed));
    }
}

#[test]
fn the_flow_of_a_damaged_program_is_followed_to_an_end() {
    let source = include_bytes!("programs/relocations.mac");
    let module = |text: &[u8]| assemble(Dialect::Macro11, &[Source::new("test.mac", text)], &NoFiles);
    let words = vec(any::<u16>(), 0..60);
    let changes = vec((0..source.len(), any::<u8>()), 0..8);
    let follow = |(words, changes): (Vec<u16>, Vec<(usize, u8)>)| {
        let mut damaged = source.to_vec();
        changes.into_iter().for_each(|(at, byte)| damaged[at] = byte);
        let random: String = words.iter().map(|word| format!(".WORD {word:o}\n")).collect();
        let random = module(format!(".ASECT\n.=177600\nGO: NOP\n{random}.END GO").as_bytes());
        let mut modules =
            object::read("test.obj", &object::write(std::slice::from_ref(&random)).unwrap()).unwrap().modules;
        modules.extend([random, module(&damaged)]);
        assert_eq!(Module::executed(&modules, |_| false)[0].word, 0o240);
        Ok(())
    };
    seeded(200).run(&(words, changes), follow).unwrap();
}
