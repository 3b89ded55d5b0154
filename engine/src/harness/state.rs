//! A machine's registers, and how a run ended.

use emu_machine::{Machine, Register, Stop};
use serde::{Serialize, Serializer};
use std::fmt;

const MOST_REGISTERS: usize = 9;

/// Whether a machine has a register. The PDP-11's program counter is also its R7.
pub fn has_register(machine: &dyn Machine, register: Register) -> bool {
    let has = |wanted| machine.registers().iter().any(|&(_, each)| each == wanted);
    has(register) || register == Register::General(7) && has(Register::General(6))
}

/// The values of all the registers at one moment. It displays as one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Registers {
    names: &'static [(&'static str, Register)],
    values: [u16; MOST_REGISTERS],
}

impl Registers {
    /// Reads them.
    pub fn of(machine: &dyn Machine) -> Registers {
        let (names, mut values) = (machine.registers(), [0; MOST_REGISTERS]);
        values.iter_mut().zip(names).for_each(|(value, &(_, register))| *value = machine.register(register));
        Registers { names, values }
    }

    /// Each with its name and value, in the machine's own order.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, Register, u16)> + use<> {
        self.names.iter().zip(self.values).map(|(&(name, register), value)| (name, register, value))
    }
}

impl fmt::Display for Registers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.iter().map(|(name, _, value)| format!("{name}={value:06o}")).collect::<Vec<_>>().join(" "))
    }
}

impl Serialize for Registers {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(name, _, value)| (name, value)))
    }
}

/// Why a run is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum StopReason {
    /// The guest halted.
    Halt,
    /// It wanted a key, and the input had ended.
    Input,
    /// It printed the text that was waited for.
    Until,
    /// It reached the limit on instructions.
    Limit,
    /// It went wrong.
    Fault,
    /// It was in a loop that nothing could end.
    Stuck,
    /// The user or the host ended the run.
    Interrupted,
}

impl From<Stop> for StopReason {
    fn from(stop: Stop) -> StopReason {
        match stop {
            Stop::Halt(_) => StopReason::Halt,
            Stop::AwaitingInput => StopReason::Input,
            Stop::InstructionLimit => StopReason::Limit,
            Stop::Stuck => StopReason::Stuck,
            _ => StopReason::Fault,
        }
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct FinalState {
    registers: Registers,
    instructions: u64,
    microseconds: f64,
    stop: StopReason,
}

impl FinalState {
    /// The state of a machine that has stopped for this reason.
    pub fn new(machine: &dyn Machine, stop: StopReason) -> FinalState {
        let (registers, clock) = (Registers::of(machine), machine.board().clock);
        FinalState { registers, instructions: clock.instructions, microseconds: clock.now.microseconds(), stop }
    }
}
