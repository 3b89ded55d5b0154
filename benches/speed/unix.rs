//! Unix V6 compiles the machine-independent half of its kernel. Only `cc` is timed, and both
//! emulators must make the same object files.

use crate::common::{EMU, Folder, outside};
use crate::session::Session;
use crate::{Run, is_wanted, race, skip};
use std::os::{fd::OwnedFd, unix::net::UnixStream};
use std::process::Command;
use std::time::Instant;

const ROW: &str = "pdp11 Unix cc";

pub(crate) fn race_compilers() {
    let Some(disk) = outside("rk0.img").filter(|_| is_wanted(ROW)) else {
        return if is_wanted(ROW) {
            skip(ROW, "rk0.img under EMU_OUTSIDE")
        };
    };
    let disk = std::fs::read(disk).unwrap();
    let emu = || {
        let folder = Folder::with("disk", &disk);
        let arguments = ["pdp11", "boot", "disk", "--model", "11/40"];
        compile(Session::start(Command::new(EMU).args(arguments).current_dir(folder.root()), None))
    };
    let simh = || {
        let folder = Folder::with("disk", &disk);
        folder.write("script", "set cpu 11/40\nattach rk0 disk\nboot rk0\n");
        // SIMH polls its keyboard with a plain read, which must not wait.
        let (keys, keyboard) = UnixStream::pair().unwrap();
        keyboard.set_nonblocking(true).unwrap();
        let mut command = Command::new("pdp11");
        command.arg("script").current_dir(folder.root()).stdin(OwnedFd::from(keyboard));
        compile(Session::start(&mut command, Some(Box::new(keys))))
    };
    race(ROW, emu, simh);
}

fn compile(mut session: Session) -> Run {
    session.ask("", "@");
    session.ask("unix\r", "login: ");
    session.ask("root\r", "# ");
    session.ask("chdir /usr/sys/ken\r", "# ");
    session.ask("cc -c -O *.c", "*.c");
    session.ask("\r", "\n");
    let started = Instant::now();
    session.ask("", "# ");
    let time = started.elapsed();
    let printed = session.ask("cat *.o >all; sum all\r", "# ");
    session.end();
    let sum: Vec<&str> = printed.lines().nth(1).unwrap().split_whitespace().collect();
    Run { time, work: format!("{} blocks of objects, with the checksum {}", sum[1], sum[0]) }
}
