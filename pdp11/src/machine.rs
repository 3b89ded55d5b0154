//! The whole computer, and how the shared run loop drives it.

use crate::Model;
use crate::devices::Console;
use crate::model::Traits;
use crate::processor::{self, Dispatch, Pending, Status};
use crate::timing::{self, Extras};
use emu_machine::{
    Address, Board, Bounds, Machine, Nanos, NoMemory, Observer, Processor, Register, SetupError, Stop, TeletypeEvents,
};

/// Everything below the I/O page.
const MOST_KWORDS: u16 = 28;

/// A PDP-11, switched on, with its registers and memory zero.
#[derive(Clone)]
pub struct Pdp11 {
    /// R0 to R7. While instructions run back to back, the program counter is not kept here.
    pub(crate) registers: [u16; 8],
    /// The stack pointer of whichever mode, kernel or user, is not current.
    pub(crate) other_sp: u16,
    pub(crate) status: Status,
    pub(crate) pending: Pending,
    /// The latest instruction to be fetched, for reports.
    pub(crate) last_instruction: Address,
    /// As long as the address space, so that an index needs no check.
    pub(crate) memory: Box<[u16; 1 << 15]>,
    /// The first address with no memory.
    pub(crate) memory_top: u16,
    pub(crate) switches: u16,
    pub(crate) console: Console,
    pub(crate) board: Board,
    pub(crate) model: Model,
    pub(crate) traits: Traits,
    pub(crate) extras: Extras,
    pub(crate) dispatch: &'static Dispatch,
}

impl Pdp11 {
    /// A machine with `kwords` times 1024 words of memory, or all it can hold.
    pub fn new(model: Model, kwords: Option<u16>) -> Result<Self, SetupError> {
        let kwords = kwords.unwrap_or(MOST_KWORDS);
        if !(1..=MOST_KWORDS).contains(&kwords) {
            return Err(SetupError::Memory { given: kwords, most: MOST_KWORDS });
        }
        Ok(Pdp11 {
            registers: [0; 8],
            other_sp: 0,
            status: Status::default(),
            pending: Pending::default(),
            last_instruction: Address(0),
            memory: Box::new([0; 1 << 15]),
            memory_top: kwords * 2048,
            switches: 0,
            console: Console::default(),
            board: Board::default(),
            model,
            traits: model.traits(),
            extras: timing::extras(model),
            dispatch: Dispatch::of(model),
        })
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
        (address.0 < self.memory_top).then(|| self.memory[usize::from(address.0 >> 1)]).ok_or(NoMemory(address))
    }

    fn deposit(&mut self, address: Address, cell: u16) -> Result<(), NoMemory> {
        self.peek(address)?;
        self.board.note_host_change();
        self.write_byte(address.0, cell).map_err(|_| NoMemory(address))
    }

    fn run(&mut self, bounds: &Bounds<'_>) -> Stop {
        emu_machine::drive(self, bounds)
    }
}

impl Processor for Pdp11 {
    const QUICKEST: Nanos = timing::QUICKEST;

    fn attend(&mut self, events: TeletypeEvents) -> Option<Stop> {
        self.console.note(events);
        self.take_traps()
    }

    fn execute(&mut self, observer: &mut impl Observer) {
        processor::execute(self, observer);
    }

    fn fingerprint(&self) -> [u16; 10] {
        let [r0, r1, r2, r3, r4, r5, sp, pc] = self.registers;
        [pc, r0, r1, r2, r3, r4, r5, sp, self.other_sp, self.status.word()]
    }

    fn is_waiting(&self) -> bool {
        self.pending.waiting
    }

    fn keys_interrupt(&self) -> bool {
        self.console.keys_interrupt() && self.status.priority() < Console::PRIORITY
    }
}
