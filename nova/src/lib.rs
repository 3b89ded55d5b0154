//! A cycle-approximate Data General Nova: the processor, 32K words of memory, a teletype, paper
//! tape, a line printer and a real-time clock.
//!
//! [`Nova`] is the emulator. [`instructions`] is the one table of instructions, which also serves the assembler and
//! [`disassemble`]. [`tape`] reads and punches absolute binary tapes.
//!
//! | files | what they hold |
//! |---|---|
//! | `machine` | the whole computer, and its side of the run loop in `emu-machine` |
//! | `model`, `timing` | how the models differ, and how long their instructions take |
//! | `instructions`, `disassembler` | the instruction table, and turning words into text |
//! | `processor/` | what each class of instruction does, interrupts, and the fast path |
//! | `bus`, `devices/` | memory, and the devices on the I/O bus |
//! | `tape` | the file format of programs |

mod bus;
mod devices;
mod disassembler;
pub mod instructions;
mod machine;
mod model;
mod processor;
pub mod tape;
mod timing;

pub use disassembler::{decode, disassemble};
pub use machine::Nova;
pub use model::Model;
