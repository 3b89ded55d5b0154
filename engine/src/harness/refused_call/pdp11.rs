//! What the words left by rsx.mac and rt11.mac mean.

/// The better known RSX-11 directives that the executive does not serve.
#[rustfmt::skip]
const DIRECTIVES: [(u16, &str); 12] = [
    (5, "GLUN$"), (11, "RQST$"), (23, "MRKT$"), (31, "CLEF$"), (33, "SETF$"), (39, "RDAF$"), (43, "WTLO$"),
    (45, "SPND$"), (61, "GTIM$"), (63, "GTSK$"), (83, "ABRT$"), (127, "GMCR$"),
];

pub(super) fn cause(why: u16, what: u16) -> String {
    match why {
        1 => {
            let name = DIRECTIVES.iter().find(|known| known.0 == what).map(|known| format!(" ({})", known.1));
            format!("unsupported RSX-11 directive {what}.{}", name.unwrap_or_default())
        }
        2 => format!("unsupported RSX-11 I/O function {what:o}"),
        3 => format!("unsupported call EMT {:o}; RSX-11 is called by EMT 377", what & 0o377),
        4 => "unsupported AST: the executive finishes all I/O before it returns".into(),
        5 => format!("unsupported RT-11 request EMT {what:o}"),
        6 => format!("unsupported RT-11 request EMT 374 with code {what:o}"),
        _ => format!("unsupported RT-11 request EMT 375 with code {what:o}"),
    }
}
