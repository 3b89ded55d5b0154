//! Instruction times, in nanoseconds.
//!
//! They are Data General's (014-000631 and 015-000009-09), as quoted by Datamuseum.dk's RC3600
//! emulator, with two changes. Where Regnecentralen's instruction-timer tape expects another time
//! of the Nova 2 (ISZ, DSZ and a taken I/O skip), the tape is followed. The original Nova's JMP is
//! one memory cycle, 2.6 µs; the quoted 5.6 would make it slower than JSR.
//!
//! Estimated: the whole Nova 3, which borrows the Nova 2's column; MUL and DIV, which take the 800's
//! 8.8 µs for DIV on every model; and an interrupt, which costs a store and an indirect jump.

use crate::Model;
use emu_machine::{Cost, Nanos};

pub(crate) const MIN_INSTRUCTION_TIME: Nanos = Nanos(800);

macro_rules! timings {
    ($($(#[$doc:meta])* $field:ident: $kind:ident $columns:expr,)+) => {
        /// One model's column of the table.
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct Timing {
            $($(#[$doc])* pub(crate) $field: Cost,)+
        }

        impl Timing {
            pub(crate) fn of(model: Model) -> Timing {
                let column = (model as usize).min(Model::Nova2 as usize);
                Timing { $($field: Cost::$kind($columns[column]),)+ }
            }
        }
    };
}

timings! {
    //                            Nova   800  1200 Nova 2
    load:            instruction [5200, 1600, 2550, 2000],
    store:           instruction [5500, 1600, 2550, 2000],
    count:           instruction [5200, 1800, 3150, 2300],
    count_skip:      extra       [   0,    0, 1350,    0],
    jump:            instruction [2600,  800, 1350, 1000],
    call:            instruction [3500,  800, 1350, 1200],
    indirect_level:  extra       [2600,  800, 1200, 1000],
    base_register:   extra       [ 300,    0,    0,    0],
    auto_index:      extra       [   0,  200,  600,  500],
    /// COM, NEG, MOV and INC.
    unary:           instruction [5600,  800, 1350, 1000],
    /// ADC, SUB, ADD and AND.
    binary:          instruction [5900,  800, 1350, 1000],
    arithmetic_skip: extra       [   0,  200, 1350,  200],
    input:           instruction [4400, 2200, 2550, 1500],
    no_transfer:     instruction [4400, 2200, 3150, 1700],
    output:          instruction [4700, 2200, 3150, 1700],
    pulse:           extra       [   0,  600,    0,  300],
    device_test:     instruction [4400, 1400, 2550, 1200],
    device_skip:     extra       [   0,  200,    0,  300],
    multiply:        instruction [8800, 8800, 8800, 8800],
    divide_overflow: instruction [1600, 1600, 1600, 1600],
}

pub(crate) fn is_estimated(model: Model) -> bool {
    model == Model::Nova3
}
