//! Knowing later that `emu` wrote a file, and that nobody has changed it since.
//!
//! Text that `emu` lays out itself ends in a comment with a checksum, the *seal*. Other output, such as
//! a recovered source or a translation, must not have anything added. Its checksum is kept beside its
//! contents, in an extended attribute. Where the host has none, such a file needs `--force`.

use super::Kind;
use sha2::{Digest, Sha256};
use std::fs::File;
use std::path::Path;

const SEAL: &str = "; emu replaces this file only while it is unchanged. Checksum ";

/// Line ends are left out, since version control may change them.
fn checksum(kind: Kind, bytes: &[u8]) -> String {
    let mut hash = Sha256::new_with_prefix(kind.noun());
    bytes.split(|&byte| byte == b'\r').for_each(|piece| hash.update(piece));
    hash.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(super) fn sealed(kind: Kind, source: &str) -> String {
    format!("{source}{SEAL}{}\n", checksum(kind, source.as_bytes()))
}

/// Whether the text is as it was sealed, or nothing if it has no seal.
pub(super) fn is_seal_whole(kind: Kind, text: &str) -> Option<bool> {
    text.rsplit_once(SEAL).map(|(source, sum)| sum.trim_end() == checksum(kind, source.as_bytes()))
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
mod attribute {
    const NAME: &str = "user.emu.checksum";

    pub(super) fn set(file: &std::fs::File, value: &str) {
        let _ = rustix::fs::fsetxattr(file, NAME, value.as_bytes(), rustix::fs::XattrFlags::empty());
    }

    pub(super) fn get(file: &std::path::Path) -> Option<Vec<u8>> {
        let mut value = [0; 64];
        rustix::fs::getxattr(file, NAME, &mut value).ok().map(|length| value[..length].into())
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
mod attribute {
    pub(super) fn set(_: &std::fs::File, _: &str) {}

    pub(super) fn get(_: &std::path::Path) -> Option<Vec<u8>> {
        None
    }
}

/// A copy is the user's own from the start, and gets no record.
pub(super) fn keep(file: &File, kind: Kind, bytes: &[u8]) {
    if kind != Kind::Copy {
        attribute::set(file, &checksum(kind, bytes));
    }
}

pub(super) fn matches(file: &Path, kind: Kind, bytes: &[u8]) -> bool {
    attribute::get(file).is_some_and(|value| value == checksum(kind, bytes).as_bytes())
}
