//! A cycle-approximate PDP-11: the processor with EIS and memory management, a console, a line
//! clock, paper tape, a line printer and RK05 disks.
//!
//! [`Pdp11`] is the emulator. [`instructions`] is the one table of instructions, which also serves the assembler
//! and [`disassemble`]. [`tape`] reads and punches absolute-loader tapes, and [`save_image`] reads and writes
//! RT-11's programs. [`bootstrap_tape`] and [`a_out`] read two more formats.
//!
//! | files | what they hold |
//! |---|---|
//! | `machine` | the whole computer, and its side of the run loop in `emu-machine` |
//! | `model`, `timing` | how the models differ, and how long their instructions take |
//! | `instructions`, `disassembler` | the instruction table, and turning words into text |
//! | `processor/` | what each instruction does, addressing modes, traps, and the slow and fast paths |
//! | `bus`, `memory`, `mmu`, `translation_cache` | how an address leads to memory or to a device's register |
//! | `devices/` | the devices, one to a file |
//! | `tape`, `bootstrap_tape`, `save_image`, `a_out` | the file formats of programs |

pub mod a_out;
pub mod bootstrap_tape;
mod bus;
mod devices;
mod disassembler;
pub mod instructions;
mod machine;
mod memory;
mod mmu;
mod model;
mod processor;
pub mod save_image;
pub mod tape;
mod timing;
mod translation_cache;

pub use devices::{DiskError, read_disk_image};
pub use disassembler::{decode, disassemble};
pub use machine::Pdp11;
pub use model::Model;
