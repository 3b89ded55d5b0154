//! A disk write that the guest saw finish is kept, whatever happens to `emu`.

#![cfg(unix)]

mod common;

use common::{Folder, kill, seeded};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Stdio};

/// Writes 256 words from BUFFER to the sector whose address is in R0.
const WRITE: &str = "WRITE:\tMOV R0,@#177412\n MOV #BUFFER,@#177410\n MOV #-256.,@#177406\n MOV #3,@#177404\n\
    1$:\tTSTB @#177404\n BPL 1$\n RTS PC\n\
    SAY:\tTSTB @#177564\n BPL SAY\n MOVB R0,@#177566\n RTS PC\n\
    BUFFER:\t.REPT 256.\n .WORD 52525\n .ENDR\n .END GO\n";

/// For each digit typed, it writes that sector and prints a line. Then it does `after`.
fn writer(after: &str) -> Folder {
    let main = "GO:\tMOV #1000,SP\nKEY:\tTSTB @#177560\n BPL KEY\n MOVB @#177562,R0\n BIC #^C7,R0\n\
        CALL:\tJSR PC,WRITE\n MOV #12,R0\n JSR PC,SAY\n";
    let folder = Folder::with("w.mac", format!("{main}{after}\n{WRITE}"));
    folder.write("disk", [0; 4096]);
    folder
}

const WAITS: &str = " BR KEY";
const COUNTS: &str = "1$: JSR PC,2$\n BR 1$\n2$: ADD #1,R1\n ADC R2\n RTS PC";
const PRINTS: &str = "1$: MOVB #101,@#177566\n BR 1$";

fn first_word(folder: &Folder, name: &str, sector: usize) -> u16 {
    folder.bytes(name).get(512 * sector..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u16::from_le_bytes(bytes))
}

fn start(folder: &Folder, arguments: &str, input: &str) -> Child {
    let mut command = folder.shell_command(&format!("exec emu pdp11 {arguments}"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
    child
}

/// Reads as far as the end of this text, and no further.
fn await_output(child: &mut Child, text: &str) {
    let mut seen = Vec::new();
    while !seen.ends_with(text.as_bytes()) {
        seen.push(0);
        child.stdout.as_mut().unwrap().read_exact(seen.last_chunk_mut::<1>().unwrap()).unwrap();
    }
}

/// Its input and output are left open, so that only the signal can end it.
fn end(mut child: Child, signal: &str) -> Option<i32> {
    let _input = child.stdin.take();
    kill(signal, child.id());
    child.wait().unwrap().code()
}

#[test]
fn a_second_writer_is_refused_and_a_reader_is_not() {
    let folder = writer(WAITS);
    let mut first = start(&folder, "run w.mac --disk disk --write", "1");
    await_output(&mut first, "\n");
    folder.emu("pdp11 run w.mac --disk disk --write", "2").expect(1).says("another run");
    folder.emu("pdp11 run w.mac --state disk --force", "").expect(1).says("another run");
    folder.emu("pdp11 debug w.mac --disk disk", "type \"3\"\nc\nsave\n").expect(1).says("another run");
    folder.emu("pdp11 run w.mac --disk disk", "2").expect(0);
    assert_eq!(end(first, "KILL"), None);
    folder.emu("pdp11 run w.mac --disk disk --write", "4").expect(0);
    assert_eq!([1, 2, 3, 4].map(|sector| first_word(&folder, "disk", sector)), [0o52525, 0, 0, 0o52525]);
}

#[test]
fn what_could_not_be_saved_is_refused_at_the_start() {
    let folder = writer(WAITS);
    folder.emu("pdp11 run w.mac --disk disk --write --reader disk", "1").expect(1).says("also an input");
    folder.emu("pdp11 run w.mac --disk disk --write --punch disk", "1").expect(2).says("different names");
    folder.shell("cat disk | emu pdp11 run w.mac --disk /dev/stdin --write").expect(1).says("not an ordinary file");
    std::fs::set_permissions(folder.path("disk"), PermissionsExt::from_mode(0o444)).unwrap();
    assert_eq!(folder.emu("pdp11 run w.mac --disk disk --write", "1").expect(1).says("read-only").out, "");
    assert_eq!(folder.bytes("disk"), [0; 4096]);
}

#[test]
fn an_image_is_changed_in_place_and_keeps_its_label() {
    let (folder, label) = (writer(WAITS), [&b"simh"[..], &[7; 508]].concat());
    folder.write("disk", [&[0; 1024], &label[..]].concat());
    std::fs::hard_link(folder.path("disk"), folder.path("same")).unwrap();
    folder.emu("pdp11 run w.mac --disk disk --write", "5").expect(0);
    assert!(folder.bytes("same") == [&[0; 5 * 512][..], &[0o125; 512], &label].concat());
}

#[test]
fn the_file_follows_the_debugger_back_and_forwards() {
    let folder = writer(WAITS);
    let mut child = start(&folder, "debug w.mac --disk disk --write", "break CALL\ntype \"1\"\nc\nc\n");
    let mut ask = |commands: &str, answer| {
        child.stdin.as_mut().unwrap().write_all(commands.as_bytes()).unwrap();
        await_output(&mut child, answer);
        first_word(&folder, "disk", 1)
    };
    assert_eq!(ask("", "waiting for input"), 0o52525);
    assert_eq!(ask("rc\n", "(CALL)"), 0);
    // The count of writes is now the same as it was at the first save.
    assert_eq!(ask("deposit BUFFER 123\nc\n", "waiting for input"), 0o123);
    end(child, "KILL");
    assert_eq!(first_word(&folder, "disk", 1), 0o123);
}

#[test]
fn a_signal_saves_the_disk_and_the_state_however_busy_or_blocked_the_run_is() {
    let profile = "type \"1\"\nc\nr\nprofile\nprofile\nprofile\n";
    for (signal, status) in [("TERM", 143), ("HUP", 129), ("INT", 130)] {
        for (after, command, input, ready) in [
            (WAITS, "run", "1", "\n"),
            (COUNTS, "run", "1", "\n"),
            (PRINTS, "run 2>&1 --stats", "1", "AAAA"),
            (PRINTS, "debug", "type \"1\"\nc\n", "AAAA"),
            (COUNTS, "debug --max-instructions 40000000", profile, "\nR0="),
        ] {
            let folder = writer(after);
            let mut child =
                start(&folder, &format!("{command} w.mac --baud 1000000 --disk disk --write --state state"), input);
            await_output(&mut child, ready);
            if after == PRINTS {
                std::thread::sleep(std::time::Duration::from_millis(300)); // The pipe fills.
            }
            assert_eq!(end(child, signal), Some(status), "{command}");
            assert_eq!(
                (first_word(&folder, "disk", 1), &folder.json("state")["stop"]),
                (0o52525, &"interrupted".into())
            );
        }
    }
}

/// The guest fills sector after sector with its own count, and prints a line when each write has finished.
#[test]
fn no_write_that_was_reported_is_lost_to_kill() {
    let main = "GO:\tMOV #1000,SP\n CLR R3\n1$:\tINC R3\n MOV #BUFFER,R0\n2$:\tMOV R3,(R0)+\n CMP R0,#BUFFER+512.\n BLO 2$\n\
        MOV R3,R0\n BIC #^C7,R0\n JSR PC,WRITE\n MOV #12,R0\n JSR PC,SAY\n CMP R3,#60000.\n BLO 1$\n3$:\tBR 3$\n";
    let folder = Folder::with("w.mac", format!("{main}{WRITE}"));
    let run = |(lines, debugs): (usize, bool)| {
        folder.write("disk", [0; 4096]);
        let (command, input) = if debugs { ("debug", "c\n") } else { ("run", "") };
        let mut child = start(&folder, &format!("{command} w.mac --disk disk --write"), input);
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(output.by_ref().take(lines).count(), lines);
        assert_eq!(end(child, "KILL"), None);
        let reported = lines + output.take_while(|line| line.as_ref().is_ok_and(String::is_empty)).count();
        for (number, sector) in folder.bytes("disk").chunks(512).enumerate() {
            assert!(sector.chunks(2).all(|word| word == &sector[..2]), "sector {number} is torn");
            let due = (1..=reported).rfind(|count| count % 8 == number).unwrap_or(0);
            assert!(usize::from(first_word(&folder, "disk", number)) >= due, "write {due} of {reported} is lost");
        }
        Ok(())
    };
    seeded(20).run(&(1..400_usize, proptest::bool::ANY), run).unwrap();
}

#[test]
fn the_debugger_saves_a_run_that_had_no_write() {
    let folder = writer(WAITS);
    folder.write("other", [0; 512]);
    folder.write("mine.mac", "; Precious\n");
    let debug = |disks: &str, commands: &str| folder.emu(&format!("pdp11 debug w.mac{disks}"), commands);
    debug(" --disk disk", "type \"1\"\nc\nsave a copy\ntype \"2\"\nc\nsave 0 \"a copy\"\n").expect(0).says("`save`");
    assert_eq!(
        [("disk", 1), ("a copy", 1), ("a copy", 2)].map(|at| first_word(&folder, at.0, at.1)),
        [0, 0o52525, 0o52525]
    );
    let out = debug(
        " --disk disk --disk other",
        "type \"3\"\nc\nsave\ntype \"4\"\nc\nsave disk 0\nsave 0 disk\ntype \"5\"\nc\n",
    );
    assert!(out.expect(1).says("the drive's number").out.contains("saved drive 0 in disk\nother already holds"));
    assert_eq!([3, 4, 5].map(|sector| first_word(&folder, "disk", sector)), [0o52525, 0o52525, 0]);
    debug(" --disk disk", "save mine.mac\nsave 1\n").expect(1).says("a person wrote").says("no disk in drive 1");
    debug("", "save\n").expect(1).says("no disks");

    let mut child = start(&folder, "debug w.mac --disk disk 2>&1", "type \"6\"\nc\n");
    await_output(&mut child, "waiting for input");
    folder.emu("pdp11 run w.mac --disk disk --write", "7").expect(0);
    child.stdin.take().unwrap().write_all(b"save\n").unwrap();
    await_output(&mut child, "has changed since it was read");
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!([6, 7].map(|sector| first_word(&folder, "disk", sector)), [0, 0o52525]);
}
