//! The test programs that are run both with the bundled RT-11 files and with DEC's.

use crate::common::{Folder, repository};

/// The sources that call every macro, each with the [`digest`] of what DEC's MACRO and SYSMAC.SML make of it.
pub(crate) const EVERY_MACRO: [(&str, u64); 2] =
    [("requests", 0xca3a_7709_71e7_b410), ("handler", 0x9958_c174_bdd2_5121)];

pub(crate) fn program(name: &str) -> String {
    std::fs::read_to_string(repository(&format!("tests/programs/{name}"))).unwrap()
}

/// The memory that a source or an object file fills, with no executive.
pub(crate) fn memory(name: &str, contents: &[u8]) -> Vec<u8> {
    let folder = Folder::with(name, contents);
    folder.write("bare.mac", "$BARE=1\n.END");
    folder.emu(&format!("pdp11 asm {name} bare.mac -o test.lda"), "").expect(0);
    let mut memory = vec![0; 1 << 16];
    for (address, cell) in emu_pdp11::tape::read(&folder.bytes("test.lda")).unwrap().cells() {
        memory[usize::from(address.0)] = cell as u8;
    }
    memory
}

/// The FNV-1a hash.
pub(crate) fn digest(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
