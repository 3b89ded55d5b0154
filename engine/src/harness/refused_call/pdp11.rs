//! What the words left by rsx.mac and rt11.mac mean.

use crate::build::Program;
use emu_machine::{Machine, Register};

/// The better known RSX-11 directives that the executive does not serve.
#[rustfmt::skip]
const DIRECTIVES: [(u16, &str); 12] = [
    (5, "GLUN$"), (11, "RQST$"), (23, "MRKT$"), (31, "CLEF$"), (33, "SETF$"), (39, "RDAF$"), (43, "WTLO$"),
    (45, "SPND$"), (61, "GTIM$"), (63, "GTSK$"), (83, "ABRT$"), (127, "GMCR$"),
];

/// The RT-11 requests that the executive does not serve: the EMT, the code, and the names for each subcode.
const REQUESTS: [(u16, u16, &[&str]); 7] = [
    (0o344, 0, &[".CSIGEN"]),
    (0o345, 0, &[".CSISPC"]),
    (0o374, 0o10, &[".CHAIN"]),
    (0o375, 0o22, &[".MRKT"]),
    (0o375, 0o36, &[".CRRG", ".ELRG", ".CRAW", ".ELAW", ".MAP", ".UNMAP", ".GMCX"]),
    (0o375, 0o37, &[".MTSET", ".MTGET", ".MTIN", ".MTOUT", ".MTRCTO", ".MTATCH", ".MTDTCH", ".MTPRNT", ".MTSTAT"]),
    (0o375, 0o41, &[".SPCPS"]),
];

/// The monitor's routines that are called without an EMT, by the fixed offset that points to each.
const ROUTINES: [(u16, &str); 3] = [(0o270, ".DRFIN"), (0o324, ".SYNCH"), (0o402, ".FORK")];

/// For EMT 374 and 375, `what` is the word that has the code in its high byte.
fn request(emt: u16, what: u16) -> String {
    let [code, subcode] = what.to_be_bytes();
    let names = REQUESTS.iter().find(|known| (known.0, known.1) == (emt, code.into())).map(|known| known.2);
    let name = names.and_then(|names| names.get(if names.len() > 1 { subcode.into() } else { 0 }));
    let code = if matches!(emt, 0o374 | 0o375) { format!(" with code {code:o}") } else { String::new() };
    format!("unsupported RT-11 request EMT {emt:o}{code}{}", name.map(|name| format!(" ({name})")).unwrap_or_default())
}

/// rt11.mac keeps R0 to R5, SP, PC and PS at `$REGS`.
pub(super) fn restore_registers(program: &Program, machine: &mut dyn Machine) {
    let Some(kept) = program.symbol("$REGS").filter(|&kept| program.is_in_executive(kept)) else { return };
    let registers = (0..7).map(Register::General).chain([Register::Pc, Register::Status]);
    for (offset, register) in (0..).step_by(2).zip(registers) {
        machine.set_register(register, machine.peek(kept.plus(offset)).unwrap_or(0));
    }
}

pub(super) fn cause(why: u16, what: u16) -> String {
    match why {
        1 => {
            let name = DIRECTIVES.iter().find(|known| known.0 == what).map(|known| format!(" ({})", known.1));
            format!("unsupported RSX-11 directive {what}.{}", name.unwrap_or_default())
        }
        2 => format!("unsupported RSX-11 I/O function {what:o}"),
        3 => format!("unsupported call EMT {:o}; RSX-11 is called by EMT 377", what & 0o377),
        4 => "unsupported AST: the executive finishes all I/O before it returns".into(),
        5 if what == 0o377 => "unsupported RT-11 request EMT 377, which is a call of RSX-11".into(),
        5 if what == 0o376 => {
            "unsupported RT-11 request EMT 376, which reports a fatal error. A program with overlays does so \
                when it cannot read one, and this executive has no files"
                .into()
        }
        5 => request(what, 0),
        6 => request(0o374, what),
        7 => request(0o375, what),
        8 => {
            let name = ROUTINES.iter().find(|known| known.0 == what).map_or("", |known| known.1);
            format!("unsupported RT-11 request {name}, which calls the monitor through fixed offset {what:o}")
        }
        _ => format!("an RT-11 request names channel {what:o} (octal), which the program does not have"),
    }
}
