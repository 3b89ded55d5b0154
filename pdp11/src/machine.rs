//! The whole computer, and how the shared run loop runs it.

use crate::Model;
use crate::bus::{IO_PAGE, unmapped};
use crate::devices::{Console, Devices, Rk11, named_registers};
use crate::memory::Memory;
use crate::mmu::Mmu;
use crate::model::Features;
use crate::processor::{self, Dispatch, Pending, STACK_LIMIT, Status};
use crate::timing::{self, ExtraTimes};
use emu_machine::{
    Address, Arrival, Board, Bounds, ByWord, Checks, Completions, Cost, DeviceRegister, DiskImage, Machine, Nanos,
    NoMemory, Processor, Register, Schedule, SetupError, Stop, StopFlags, TimeBudget,
};

const HERTZ: u16 = 60;
const CHARACTER_BITS: u32 = 10;

/// A PDP-11, switched on, with its registers and memory zero.
#[derive(Clone)]
pub struct Pdp11 {
    /// R0 to R7. On the fast path the program counter is not kept here.
    pub(crate) registers: [u16; 8],
    /// The stack pointer of whichever mode, kernel or user, is not current.
    pub(crate) other_sp: u16,
    pub(crate) status: Status,
    pub(crate) pending: Pending,
    /// The latest instruction to be fetched, for reports.
    pub(crate) last_instruction: Address,
    pub(crate) memory: Memory,
    /// With memory management off, addresses below this are memory.
    pub(crate) unmapped_top: u16,
    pub(crate) stop_flags: StopFlags,
    pub(crate) mmu: Option<Mmu>,
    /// The lowest address that the kernel's stack may use.
    pub(crate) stack_limit: u16,
    pub(crate) switches: u16,
    pub(crate) devices: Devices,
    pub(crate) board: Board,
    pub(crate) model: Model,
    pub(crate) features: Features,
    pub(crate) extra_times: ExtraTimes,
    pub(crate) dispatch: &'static Dispatch,
    /// The same as `dispatch.costs`. Keeping it here saves the host one load for each instruction.
    pub(crate) costs: &'static ByWord<Cost>,
}

impl Pdp11 {
    /// A machine with `kwords` times 1024 words of memory, or all it can hold.
    pub fn new(model: Model, kwords: Option<u16>) -> Result<Self, SetupError> {
        let features = model.features();
        // Everything below the I/O page.
        let most = if features.contains(Features::MMU) { 124 } else { 28 };
        let kwords = kwords.unwrap_or(most);
        if !(1..=most).contains(&kwords) {
            return Err(SetupError::Memory { given: kwords, most });
        }
        let (memory, dispatch) = (Memory::new(kwords), Dispatch::of(model, features));
        let unmapped_top = memory.top.min(IO_PAGE.into()) as u16;
        Ok(Pdp11 {
            registers: [0; 8],
            other_sp: 0,
            status: Status::default(),
            pending: Pending::default(),
            last_instruction: Address(0),
            unmapped_top,
            mmu: features.contains(Features::MMU).then(|| Mmu::new(memory.top)),
            memory,

            stop_flags: processor::stop_flags(unmapped_top),

            stack_limit: STACK_LIMIT,
            switches: 0,
            devices: Devices::new(),
            board: Board::new(HERTZ, CHARACTER_BITS),
            model,
            features,
            extra_times: timing::extra_times(model),
            dispatch,
            costs: &dispatch.costs,
        })
    }

    /// How many disks it can take.
    pub const DRIVES: usize = Rk11::DRIVES;

    /// Takes out an option: `clock`, or on the 11/40 `eis` or `mmu`.
    pub fn remove(&mut self, option: &str) -> Result<(), SetupError> {
        let has_options = self.model == Model::Pdp1140;
        match option.to_ascii_lowercase().as_str() {
            "clock" => self.devices.clock = None,
            "eis" if has_options => self.features -= Features::EIS,
            "mmu" if has_options => (self.mmu, self.features) = (None, self.features - Features::MMU),
            _ => {
                return Err(SetupError::Option {
                    given: option.into(),
                    known: if has_options { "clock, eis and mmu" } else { "clock" },
                });
            }
        }
        self.dispatch = Dispatch::of(self.model, self.features);
        self.costs = &self.dispatch.costs;
        Ok(())
    }

    /// Puts disks in the drives, from drive 0 on. Any beyond the last drive are left out.
    pub fn mount(&mut self, disks: impl IntoIterator<Item = DiskImage>) {
        self.devices.disk.disks = disks.into_iter().take(Rk11::DRIVES).collect();
    }

    /// Does what a bootstrap ROM does: reads the first two blocks of drive 0 to address 0, and goes
    /// there with the drive in R0 and the controller in R1. Says whether the first has anything in it.
    pub fn boot(&mut self) -> bool {
        let Some(blocks) = self.devices.disk.disks.first().map(|disk| [disk.read(0), disk.read(1)]) else {
            return false;
        };
        (0..)
            .step_by(2)
            .zip(blocks.as_flattened())
            .for_each(|(address, &word)| self.memory.store(address, false, word));
        self.registers = [0, Rk11::CONTROL, 0, 0, 0, 0, 0o2000, 0];
        self.load_status(0o340);
        self.board.note_host_change();
        blocks[0][0] != 0
    }

    /// Sends INIT, the signal that resets every device.
    pub(crate) fn reset_bus(&mut self) {
        self.devices.reset(&mut self.board);
        self.mmu.iter_mut().for_each(Mmu::reset);
        self.stack_limit = STACK_LIMIT;
        self.board.request_service();
    }
}

impl Machine for Pdp11 {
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
        use Register::{General as R, Pc, Status};
        &[
            ("R0", R(0)),
            ("R1", R(1)),
            ("R2", R(2)),
            ("R3", R(3)),
            ("R4", R(4)),
            ("R5", R(5)),
            ("SP", R(6)),
            ("PC", Pc),
            ("PSW", Status),
        ]
    }

    fn register(&self, register: Register) -> u16 {
        match register {
            Register::General(number) => self.registers[usize::from(number & 7)],
            Register::Pc => self.registers[7],
            Register::Status => self.status.word(),
        }
    }

    fn set_register(&mut self, register: Register, value: u16) {
        match register {
            Register::General(number) => self.registers[usize::from(number & 7)] = value,
            Register::Pc => {
                self.registers[7] = value;
                self.pending.waiting = false;
                self.board.note_transfer(Arrival::Set);
            }
            Register::Status => self.load_status(value),
        }
        self.board.note_host_change();
    }

    fn set_switches(&mut self, word: u16) {
        self.switches = word;
        self.board.note_host_change();
    }

    fn peek(&self, address: Address) -> Result<u16, NoMemory> {
        self.bus_address(address.0).and_then(|on_bus| self.memory.word(on_bus)).ok_or(NoMemory(address))
    }

    fn deposit(&mut self, address: Address, cell: u16) -> Result<(), NoMemory> {
        let on_bus = self.bus_address(address.0).filter(|&on_bus| on_bus < self.memory.top).ok_or(NoMemory(address))?;
        self.memory.store(on_bus, true, cell);
        self.board.note_host_change();
        Ok(())
    }

    fn device_registers(&self) -> Vec<DeviceRegister> {
        named_registers(|address| self.peek_register(unmapped(address)))
    }

    fn peek_device(&self, address: Address) -> Option<u16> {
        self.peek_register(self.bus_address(address.0 & !1)?)
    }

    fn disks(&self) -> &[DiskImage] {
        &self.devices.disk.disks
    }

    fn run(&mut self, bounds: &Bounds<'_>) -> Stop {
        emu_machine::run_processor(self, bounds)
    }

    fn install_checks(&mut self, checks: Box<dyn Checks>) {
        emu_machine::install_checks(self, checks);
    }
}

impl Processor for Pdp11 {
    const MIN_INSTRUCTION_TIME: Nanos = timing::MIN_INSTRUCTION_TIME;

    fn service(&mut self, completions: Completions) -> Option<Stop> {
        self.devices.advance(completions, &mut self.board, &mut self.memory);
        self.take_traps()
    }

    fn schedule(&self) -> Schedule {
        let mut schedule = self.devices.schedule();
        if self.pending.grants_from > self.board.clock.now {
            schedule.completion = Some(self.pending.grants_from);
        }
        schedule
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
        let [r0, r1, r2, r3, r4, r5, sp, pc] = self.registers;
        [pc, r0, r1, r2, r3, r4, r5, sp, self.other_sp, self.status.word()]
    }

    fn is_waiting(&self) -> bool {
        self.pending.waiting
    }

    fn keys_interrupt(&self) -> bool {
        self.devices.console.keys_interrupt() && self.status.priority() < Console::PRIORITY
    }

    fn is_in_user_mode(&self) -> bool {
        !self.status.in_kernel()
    }

    fn last_instruction(&self) -> Address {
        self.last_instruction
    }

    fn is_mapped(&self) -> bool {
        self.mmu.as_ref().is_some_and(|mmu| mmu.maps(false))
    }
}
