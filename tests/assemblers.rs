//! `asm` and `disasm`: their formats, their libraries and the files that they leave.

mod common;

use common::{BOTH, Folder, repository, seeded};

fn with_two_modules() -> Folder {
    let folder = Folder::with("main.mac", std::fs::read(repository("tests/programs/relocations.mac")).unwrap());
    folder.write("part.mac", std::fs::read(repository("tests/programs/part.mac")).unwrap());
    folder
}

#[test]
fn sources_objects_saved_programs_and_tapes_all_run_alike() {
    let folder = with_two_modules();
    for arguments in [
        "main.mac -o main.obj",
        "part.mac -o part.OBJ",
        "main.mac part.mac -o both.obj",
        "both.obj -o both.sav --map both.map",
        "main.obj part.mac -o both.lda",
    ] {
        folder.emu(&format!("pdp11 asm {arguments}"), "").expect(0);
    }
    for files in [
        "main.mac part.mac",
        "main.obj part.OBJ",
        "part.mac main.obj",
        "both.obj",
        "both.sav",
        "both.lda",
        "both.sav --memory 4",
    ] {
        assert_eq!(folder.emu(&format!("pdp11 run {files}"), "").expect(0).out, "LINKED\n", "{files}");
    }
    assert!(folder.read("both.map").contains("PART   001322"));
    // As DEC's LINK writes them: the start, the stack and the last word; and the blocks to load.
    let saved = folder.bytes("both.sav");
    assert_eq!(
        (&saved[0o40..0o44], &saved[0o50..0o52], saved[0o360], saved.len()),
        (&[0, 2, 0, 2][..], &[0o344, 2][..], 0o300, 1024)
    );
    folder.emu("pdp11 run main.obj", "").expect(1).says("`PART` is not defined").says("main.obj");
    folder.emu("pdp11 run both.obj part.mac", "").expect(1).says("the global `PART` is defined twice");
}

#[test]
fn an_object_library_gives_only_the_modules_that_are_needed() {
    let folder = with_two_modules();
    folder.write("unwanted.mac", "SPARE:: .WORD NOWHERE\n.END");
    folder.emu("pdp11 asm unwanted.mac part.mac -o both.obj", "").expect(0);
    let mut library = vec![1, 0, 34, 0, 7, 0];
    library.resize(512, 0);
    folder.write("library.obj", [library, folder.bytes("both.obj")].concat());
    assert_eq!(folder.emu("pdp11 run main.mac library.obj", "").expect(0).out, "LINKED\n");
    folder.emu("pdp11 run library.obj", "").expect(1).says("only a library");
}

#[test]
fn errors_leave_the_outputs_as_they_were() {
    for ending in ["lda", "obj", "sav"] {
        let folder = Folder::with("bad.mac", ".WORD 8\n.BYTE 400\n.END");
        folder.write(&format!("out.{ending}"), "old");
        folder.emu(&format!("pdp11 asm bad.mac -o out.{ending} -l out.lst"), "").expect(1).says("2 errors");
        assert_eq!(folder.read(&format!("out.{ending}")), "old");
        assert!(folder.read("out.lst").contains("ERRORS DETECTED: 2"));
    }
}

#[test]
fn a_file_of_the_wrong_kind_is_named() {
    let folder = with_two_modules();
    folder.emu("pdp11 asm part.mac -o part.obj", "").expect(0);
    folder.write("cut.obj", &folder.bytes("part.obj")[..60]);
    folder.write("odd.sav", [1; 700]);
    let cases = [
        ("pdp11 run cut.obj", 1, "record 2, at byte 47"),
        ("pdp11 run odd.sav", 1, "this has 700 bytes"),
        ("nova run part.obj", 1, "use `emu pdp11`"),
        ("nova asm testp.sr -o x.obj", 2, "must be .ab"),
        ("pdp11 asm testp.mac -o x.sav", 1, "calls RSX-11"),
        ("pdp11 asm part.mac -o x.obj --map x.map", 2, "no map"),
        ("pdp11 asm part.mac -m part.obj", 1, "nor an RT-11 macro library"),
        ("pdp11 disasm part.obj -o part.obj", 1, "also an input"),
    ];
    for (arguments, status, message) in cases {
        folder.emu(arguments, "").expect(status).says(message);
    }
}

#[test]
fn no_saved_program_makes_its_reader_panic() {
    let run = seeded(300).run(&proptest::collection::vec(proptest::num::u8::ANY, 1024), |mut file| {
        file[0o51] %= 6;
        if let Ok(image) = emu_pdp11::save_image::read(&file) {
            proptest::prop_assert!(
                image.cells().all(|(address, cell)| u16::from(file[usize::from(address.0)]) == cell)
            );
        }
        Ok(())
    });
    run.unwrap();
}

#[test]
fn macros_come_from_the_nearest_library() {
    let library = |number: u8| format!(".MACRO .EXIT\nMOV #{number},R0\nHALT\n.ENDM\n");
    let folder = Folder::with("main.mac", ".MCALL .EXIT\nGO: .EXIT\n.END GO");
    folder.write("system/SYSMAC.SML", library(1));
    folder.write("named.txt", library(2));
    folder.write("system/OWN.MLB", library(3));
    folder.write("own.mac", ".LIBRARY /LB:[1,1]OWN/\n.MCALL .EXIT\nGO: .EXIT\n.END GO");
    folder.write("system/FOUR.MAC", library(4).replace(".EXIT", "FOUR"));
    folder.write("auto.mac", ".ENABL MCL\nGO: FOUR\n.END GO");
    let cases = [
        ("main.mac", 0),
        ("main.mac -I system", 1),
        ("main.mac -I system -m named.txt", 2),
        ("own.mac -I system -m named.txt", 3),
        ("auto.mac -I system", 4),
    ];
    for (arguments, expected) in cases {
        folder.emu(&format!("pdp11 run {arguments} --state state.json"), "").expect(0);
        let r0 = folder.json("state.json")["registers"]["R0"].as_u64().unwrap();
        assert_eq!(r0, expected, "{arguments}");
    }
    folder.write("loop.mac", ".INCLUDE /loop/");
    folder.emu("pdp11 asm loop.mac", "").expect(1).says("nest more than 500 deep");
}

#[test]
fn a_source_may_have_any_ending() {
    for (target, text) in BOTH.into_iter().zip([".=1000\nGO: HALT\n.END GO", ".LOC 400\nGO: HALT\n.END GO"]) {
        for name in ["A.MAC", "a.asm", "A.SR", "a.src", "a"] {
            Folder::with(name, text).emu(&format!("{} run {name}", target.name), "").expect(0).says("halted at");
        }
    }
}

#[test]
fn a_textbook_program_that_never_sets_sp_gets_a_stack() {
    let folder = Folder::with("book.mac", ".=500\nSTART: JSR PC,SUB\nHALT\nSUB: MOV #7,R0\nRTS PC\n.END START");
    folder.emu("pdp11 run book.mac --state state.json", "").expect(0).says("never sets SP").says("halted at 000504");
    assert_eq!(folder.json("state.json")["registers"]["R0"], 7);
}

#[test]
fn a_disassembly_assembles_to_the_same_tape_with_no_executive_added() {
    for (target, call) in BOTH.into_iter().zip(["$BARE=1\nEMT 377\nEMT 351", "$BARE=1\n.NREL\n.SYSTM"]) {
        let folder = Folder::with(&target.file("call"), call);
        for program in ["testp", "call"] {
            let (name, tape) = (target.name, target.tape);
            folder.emu(&format!("{name} asm {} -o first.{tape}", target.file(program)), "").expect(0);
            folder.write("back", folder.emu(&format!("{name} disasm first.{tape}"), "").expect(0).out);
            assert!(!folder.emu(&format!("{name} asm back -o second.{tape}"), "").expect(0).err.contains("linked"));
            assert_eq!(folder.emu(&format!("{name} disasm second.{tape}"), "").out, folder.read("back"));
        }
        assert!(folder.emu(&format!("{} disasm {}", target.name, target.file("testp")), "").out.contains("\nPARSE:"));
    }
}
