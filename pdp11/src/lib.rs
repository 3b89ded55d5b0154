//! A cycle-approximate PDP-11: the processor with EIS and memory management, a console, a line
//! clock, paper tape, a line printer and RK05 disks.
//!
//! [`Pdp11`] is the emulator. [`instructions`] is the one table of instructions, which also
//! serves the assembler and [`disassemble`]. [`tape`] reads and punches absolute-loader tapes,
//! and [`saved`] RT-11's programs.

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
