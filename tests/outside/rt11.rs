//! The RT-11 macros and executive against the real RT-11 V5.4.

#[path = "../common/rt11.rs"]
mod programs;

use crate::common::Folder;
use crate::macro11::first_difference;
use crate::volume::{self, Files, under_rt11};
use programs::{EVERY_MACRO, digest, memory, program};

/// The name of each macro in DEC's library, as far as the assembler reads it. Those that .MODULE and .CKXX define
/// are left out.
fn macro_names(library: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(library);
    let names = text.split(".MACRO").skip(1).filter_map(|rest| rest.split_whitespace().next());
    let names = names.map(|name| name.chars().take(6).collect::<String>());
    names.filter(|name| ![".NLCSI", ".RMODU", "CK."].iter().any(|inner| name.starts_with(inner))).collect()
}

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with rk5.dsk"]
fn outside_every_macro_of_dec_is_bundled_and_called() {
    let names = macro_names(&volume::files(&crate::contents("rk5.dsk"))["SYSMAC.SML"]);
    assert!(names.len() > 130, "{names:?}");
    let source: String = names.iter().map(|name| format!(".MCALL {name}\n")).collect();
    Folder::with("all.mac", source + "NOP\n.END").emu("pdp11 asm all.mac -o all.obj", "").expect(0);
    let calls = program("requests.mac") + &program("handler.mac");
    let uncalled: Vec<_> = names.iter().filter(|name| !calls.contains(&format!("\t{name}"))).collect();
    assert_eq!(uncalled, ["...CM9", "...CM8"], "only DEC's own macros can call these");
}

#[test]
#[ignore = "outside: needs SIMH, and EMU_OUTSIDE with rk5.dsk"]
fn outside_every_macro_gives_the_words_that_dec_gives() {
    let source = |stem: &str| program(&format!("{stem}.mac"));
    let given = EVERY_MACRO.iter().enumerate().map(|(at, each)| (format!("S{at}.MAC"), volume::text(&source(each.0))));
    let (printed, made) = under_rt11(given.collect(), "MACRO S0,S1");
    assert!(!printed.contains('?'), "{printed}");
    let theirs = [0, 1].map(|at| memory("dec.obj", &made[&format!("S{at}.OBJ")]));
    for ((stem, _), theirs) in EVERY_MACRO.iter().zip(&theirs) {
        assert_eq!(first_difference(&memory("test.mac", source(stem).as_bytes()), theirs), None, "{stem}");
    }
    assert_eq!(theirs.map(|memory| digest(&memory)), EVERY_MACRO.map(|each| each.1));
}

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with rk5.dsk"]
fn outside_the_real_monitor_prints_what_the_executive_is_held_to() {
    let folder = Folder::with("test.mac", program("monitor.mac"));
    folder.emu("pdp11 asm test.mac -o test.sav", "").expect(0);
    folder.write("work.dsk", volume::make(&Files::from([("TEST.SAV".into(), folder.bytes("test.sav"))])));
    let start_up = [("STARTF.COM", "BOOT SY:RT11SJ"), ("STARTS.COM", "ASSIGN RK1 DK\nRUN TEST")];
    folder.write("system.dsk", volume::system_disk(&start_up));
    let real = folder.emu("pdp11 boot system.dsk work.dsk --model 11/40", program("monitor.keys")).expect(0).out;
    assert!(real.contains(&program("monitor.txt")), "{real}");
}
