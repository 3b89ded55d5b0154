//! What the words left by rtos.sr mean.

pub(super) fn cause(why: u16, what: u16) -> String {
    match why {
        1 => {
            let name = emu_assembler::nova_call_name(what).map(|name| format!(" ({name})"));
            format!("unsupported system call {what:06o}{}", name.unwrap_or_default())
        }
        _ => format!("the program ended by .ERTN, with error code {what:o}"),
    }
}
