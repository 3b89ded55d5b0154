//! The whole computer, and how the shared run loop runs it.

use crate::Model;
use crate::devices::{Device, Devices};
use crate::processor::{self, ADDRESS_MASK, Dispatch, Interrupts, Stack};
use crate::timing::{self, Timing};
use emu_machine::{
    Address, Arrival, Board, Bounds, Checks, Completions, DeviceRegister, Machine, Nanos, NoMemory, Processor,
    Register, Schedule, SetupError, Stop, StopFlags, TimeBudget,
};

const MOST_KWORDS: u16 = 32;
/// As in Denmark and Australia, where the diagnostics and PARSE were written.
const HERTZ: u16 = 50;
/// Data General's interface sends two stop bits.
const CHARACTER_BITS: u32 = 11;

/// A Nova, switched on, with its registers and memory zero.
#[derive(Clone)]
pub struct Nova {
    pub(crate) accumulators: [u16; 4],
    pub(crate) carry: bool,
    /// Not kept up to date on the fast path.
    pub(crate) pc: u16,
    /// The latest instruction to be fetched. The fast path records it only as it stops.
    pub(crate) last_instruction: u16,
    pub(crate) stop_flags: StopFlags,
    pub(crate) stack: Stack,
    pub(crate) interrupts: Interrupts,
    /// Set by the instruction that stops the machine.
    pub(crate) stop: Option<Stop>,
    /// As long as the address space. What lies past the fitted memory stays zero.
    pub(crate) memory: Box<[u16; 1 << 15]>,
    pub(crate) memory_top: u16,
    pub(crate) switches: u16,
    pub(crate) devices: Devices,
    pub(crate) multiplies: bool,
    pub(crate) board: Board,
    pub(crate) model: Model,
    pub(crate) timing: Timing,
    pub(crate) dispatch: &'static Dispatch,
}

impl Nova {
    /// A machine with `kwords` times 1024 words of memory, or all it can hold.
    pub fn new(model: Model, kwords: Option<u16>) -> Result<Self, SetupError> {
        let kwords = kwords.unwrap_or(MOST_KWORDS);
        if !(1..=MOST_KWORDS).contains(&kwords) {
            return Err(SetupError::Memory { given: kwords, most: MOST_KWORDS });
        }
        Ok(Nova {
            accumulators: [0; 4],
            carry: false,
            pc: 0,
            last_instruction: 0,
            stop_flags: StopFlags::new(|_| 0),
            stack: Stack::default(),
            interrupts: Interrupts::default(),
            stop: None,
            memory: Box::new([0; 1 << 15]),
            memory_top: kwords * 1024,
            switches: 0,
            devices: Devices::default(),
            multiplies: model.multiplies(),
            board: Board::new(HERTZ, CHARACTER_BITS),
            model,
            timing: Timing::of(model),
            dispatch: processor::dispatch(model),
        })
    }

    /// Takes out an option. The only one is `mdv`, multiply and divide.
    pub fn remove(&mut self, option: &str) -> Result<(), SetupError> {
        if !option.eq_ignore_ascii_case("mdv") {
            return Err(SetupError::Option { given: option.into(), known: "mdv" });
        }
        self.multiplies = false;
        Ok(())
    }
}

impl Machine for Nova {
    fn board(&self) -> &Board {
        &self.board
    }

    fn board_mut(&mut self) -> &mut Board {
        &mut self.board
    }

    fn snapshot(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn model(&self) -> &'static str {
        self.model.name()
    }

    fn timing_is_estimated(&self) -> bool {
        timing::is_estimated(self.model)
    }

    fn registers(&self) -> &'static [(&'static str, Register)] {
        use Register::{General as Ac, Pc, Status};
        &[("AC0", Ac(0)), ("AC1", Ac(1)), ("AC2", Ac(2)), ("AC3", Ac(3)), ("PC", Pc), ("CARRY", Status)]
    }

    fn register(&self, register: Register) -> u16 {
        match register {
            Register::General(number) => self.accumulators[usize::from(number & 3)],
            Register::Pc => self.pc,
            Register::Status => self.carry.into(),
        }
    }

    fn set_register(&mut self, register: Register, value: u16) {
        match register {
            Register::General(number) => self.accumulators[usize::from(number & 3)] = value,
            Register::Pc => {
                self.pc = value & ADDRESS_MASK;
                self.board.note_transfer(Arrival::Set);
            }
            Register::Status => self.carry = value & 1 == 1,
        }
        self.board.note_host_change();
    }

    fn set_switches(&mut self, word: u16) {
        self.switches = word;
        self.board.note_host_change();
    }

    fn peek(&self, address: Address) -> Result<u16, NoMemory> {
        (address.0 < self.memory_top).then(|| self.read(address.0)).ok_or(NoMemory(address))
    }

    fn deposit(&mut self, address: Address, cell: u16) -> Result<(), NoMemory> {
        self.peek(address)?;
        self.write_unlogged(address.0, cell);
        self.board.note_host_change();
        Ok(())
    }

    fn device_registers(&self) -> Vec<DeviceRegister> {
        let flags = Vec::from_iter(self.interrupts.are_on().then_some("interrupts on"));
        let processor =
            DeviceRegister { name: "CPU", number: 0o77, purpose: "interrupt mask", value: self.interrupts.mask, flags };
        self.devices.registers(&self.board).into_iter().chain([processor]).collect()
    }

    fn run(&mut self, bounds: &Bounds<'_>) -> Stop {
        emu_machine::run_processor(self, bounds)
    }

    fn install_checks(&mut self, checks: Box<dyn Checks>) {
        emu_machine::install_checks(self, checks);
    }
}

impl Processor for Nova {
    const MIN_INSTRUCTION_TIME: Nanos = timing::MIN_INSTRUCTION_TIME;

    fn service(&mut self, completions: Completions) -> Option<Stop> {
        self.devices.advance(completions, &mut self.board);
        if self.stop.is_none() {
            self.take_interrupt();
        }
        self.stop.take()
    }

    fn schedule(&self) -> Schedule {
        Schedule { completion: None, tick: self.devices.next_tick() }
    }

    fn step(&mut self) {
        processor::step(self);
    }

    fn run_fast_path(&mut self, budget: TimeBudget) -> TimeBudget {
        processor::run_fast_path(self, budget)
    }

    fn stop_flags(&mut self) -> &mut StopFlags {
        &mut self.stop_flags
    }

    fn register_file(&self) -> [u16; 10] {
        let [ac0, ac1, ac2, ac3] = self.accumulators;
        let Interrupts { enable, mask } = self.interrupts;
        [self.pc, ac0, ac1, ac2, ac3, self.carry.into(), self.stack.pointer, self.stack.frame, enable as u16, mask]
    }

    fn is_waiting(&self) -> bool {
        false
    }

    fn keys_interrupt(&self) -> bool {
        self.interrupts.are_on() && !Device::Keyboard.is_masked_by(self.interrupts.mask)
    }

    fn is_in_user_mode(&self) -> bool {
        false
    }

    fn last_instruction(&self) -> Address {
        Address(self.last_instruction & ADDRESS_MASK)
    }

    fn is_mapped(&self) -> bool {
        false
    }
}
