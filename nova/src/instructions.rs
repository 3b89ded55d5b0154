//! The instruction table, from which the assembler and the disassembler work.

use std::sync::LazyLock;

/// How an instruction's operands are written. Each is one of Data General's symbol classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `HALT` (.DUSR)
    Bare,
    /// `JMP address` or `JMP displacement,index` (.DMR)
    Memory,
    /// `LDA ac,address` or `LDA ac,displacement,index` (.DMRA)
    AccumulatorMemory,
    /// `ADD source,destination` with an optional skip (.DALC)
    Arithmetic,
    /// `NIO device` (.DIO)
    Device,
    /// `DIA ac,device` (.DIOA)
    AccumulatorDevice,
    /// `READS ac` (.DIAC)
    Accumulator,
}

impl Format {
    /// The bits of the word that the operands, `@` and `#` fill.
    pub const fn operand_mask(self) -> u16 {
        match self {
            Format::Bare => 0,
            Format::Memory => 0o003777,
            Format::AccumulatorMemory => 0o017777,
            Format::Arithmetic => 0o074017,
            Format::Device => 0o000077,
            Format::AccumulatorDevice => 0o014077,
            Format::Accumulator => 0o014000,
        }
    }
}

/// One row of the table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// Data General's name for it, with any letters for carry, shift or pulse.
    pub mnemonic: String,
    /// The word with every operand field zero.
    pub opcode: u16,
    /// Its operands.
    pub format: Format,
}

impl Instruction {
    /// The row for `word`: a special name such as HALT if there is one.
    pub fn of(word: u16) -> Option<&'static Instruction> {
        TABLE.iter().find(|row| word & !row.format.operand_mask() == row.opcode)
    }
}

/// The skip conditions of arithmetic instructions; the first is 1.
pub const SKIPS: [&str; 7] = ["SKP", "SZC", "SNC", "SZR", "SNR", "SEZ", "SBN"];

/// The standard device codes.
#[rustfmt::skip]
pub const DEVICES: [(&str, u16); 15] = [
    ("MDV", 0o01), ("TTI", 0o10), ("TTO", 0o11), ("PTR", 0o12), ("PTP", 0o13), ("RTC", 0o14), ("PLT", 0o15),
    ("CDR", 0o16), ("LPT", 0o17), ("DSK", 0o20), ("MTA", 0o22), ("DKP", 0o33), ("TTI1", 0o50), ("TTO1", 0o51),
    ("CPU", 0o77),
];

/// Every instruction, with every choice of carry, shift and pulse.
pub static TABLE: LazyLock<Vec<Instruction>> = LazyLock::new(|| {
    use Format::*;
    #[rustfmt::skip]
    let plain: [(Format, &[(&str, u16)]); 5] = [
        (Bare, &[
            ("HALT", 0o063077), ("INTEN", 0o060177), ("INTDS", 0o060277), ("IORST", 0o062677),
            ("MUL", 0o073301), ("DIV", 0o073101), ("SAV", 0o062401), ("RET", 0o062601),
        ]),
        (Accumulator, &[
            ("READS", 0o060477), ("INTA", 0o061477), ("MSKO", 0o062077), ("PSHA", 0o061401), ("POPA", 0o061601),
            ("MTSP", 0o061001), ("MFSP", 0o061201), ("MTFP", 0o060001), ("MFFP", 0o060201),
        ]),
        (Memory, &[("JMP", 0o000000), ("JSR", 0o004000), ("ISZ", 0o010000), ("DSZ", 0o014000)]),
        (AccumulatorMemory, &[("LDA", 0o020000), ("STA", 0o040000)]),
        (Device, &[("SKPBN", 0o063400), ("SKPBZ", 0o063500), ("SKPDN", 0o063600), ("SKPDZ", 0o063700)]),
    ];
    let mut rows = Vec::new();
    let mut add = |parts: &[&str], opcode, format| rows.push(Instruction { mnemonic: parts.concat(), opcode, format });
    for (format, group) in plain {
        group.iter().for_each(|&(name, opcode)| add(&[name], opcode, format));
    }
    for (transfer, name) in (0..).zip(["NIO", "DIA", "DOA", "DIB", "DOB", "DIC", "DOC"]) {
        for (pulse, letter) in (0..).zip(["", "S", "C", "P"]) {
            let format = if transfer == 0 { Device } else { AccumulatorDevice };
            add(&[name, letter], 0o060000 | transfer << 8 | pulse << 6, format);
        }
    }
    for (function, name) in (0..).zip(["COM", "NEG", "MOV", "INC", "ADC", "SUB", "ADD", "AND"]) {
        for (carry, carry_letter) in (0..).zip(["", "Z", "O", "C"]) {
            for (shift, shift_letter) in (0..).zip(["", "L", "R", "S"]) {
                let opcode = 0o100000 | function << 8 | shift << 6 | carry << 4;
                add(&[name, carry_letter, shift_letter], opcode, Arithmetic);
            }
        }
    }
    rows
});
