//! All that the engine and its front ends know of the difference between the two machines.

use emu_assembler::Dialect;
use emu_machine::{Address, Image, Machine, Register, TapeError};

/// A family of computers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Architecture {
    /// DEC's PDP-11.
    Pdp11,
    /// Data General's Nova.
    Nova,
}

/// Where a subroutine finds its return address.
#[derive(Clone, Copy)]
pub(crate) enum Link {
    Stack(Register),
    Register(Register),
}

/// Where PARSE leaves its place in the text.
#[derive(Clone, Copy)]
pub(crate) enum TextPointer {
    /// The address of a byte.
    Register(Register),
    /// The address of a word, in this word of memory.
    Word(Address),
}

/// How PARSE is called (Brimble 1977, sections 4.1 and 4.2).
pub(crate) struct Convention {
    pub(crate) result: Register,
    pub(crate) result_name: &'static str,
    pub(crate) failure: u16,
    pub(crate) text: Register,
    pub(crate) table: Register,
    pub(crate) link: Link,
    pub(crate) pointer: TextPointer,
}

impl Convention {
    /// Where PARSE will return to, given a machine at its first instruction.
    pub(crate) fn returns_to(&self, machine: &dyn Machine) -> Address {
        Address(match self.link {
            Link::Stack(pointer) => machine.peek(Address(machine.register(pointer))).unwrap_or(0),
            Link::Register(link) => machine.register(link),
        })
    }

    pub(crate) fn stack_pointer(&self) -> Option<Register> {
        if let Link::Stack(pointer) = self.link { Some(pointer) } else { None }
    }

    /// Does what a call does with its return address. Gives nothing if the stack has no memory.
    pub(crate) fn link_to(&self, returns_to: Address, machine: &mut dyn Machine) -> Option<()> {
        match self.link {
            Link::Register(link) => machine.set_register(link, returns_to.0),
            Link::Stack(pointer) => {
                let slot = Address(machine.register(pointer).wrapping_sub(2));
                for (byte, value) in (0..).zip(returns_to.0.to_le_bytes()) {
                    machine.deposit(slot.plus(byte), value.into()).ok()?;
                }
                machine.set_register(pointer, slot.0);
            }
        }
        Some(())
    }
}

/// What an instruction may have to do with subroutines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Transfer {
    None,
    Call,
    Return,
    /// A return, if it lands just after a call that is open.
    Jump,
}

/// A bundled operating system, and how to tell that a program needs it.
pub(crate) struct Executive {
    pub(crate) name: &'static str,
    /// Whether an instruction shows that a program is written for it.
    pub(crate) is_call: fn(u16) -> bool,
    /// A program that fills this word serves its own calls.
    pub(crate) vector: u16,
    /// It goes at the top of memory.
    pub(crate) is_resident: bool,
}

/// The instruction of RT-11's `.EXIT`.
pub(crate) const RT11_EXIT: u16 = 0o104350;

/// The EMTs below 340 are the requests of its first version. They do not count as calls, because programs with no
/// operating system use them too.
pub(crate) const RT11: Executive = Executive {
    name: "rt11",
    is_call: |word| matches!(word, 0o104340..=0o104357 | 0o104374 | 0o104375),
    vector: 0o30,
    is_resident: true,
};

/// The module of RT-11 that serves the console, which every program gets.
pub(crate) const RT11_CONSOLE: &str = "rtterm";
/// Its other modules. Most programs have no use for them, and start sooner without.
pub(crate) const RT11_EXTRAS: [&str; 2] = ["rtjob", "rtfile"];

/// Whether a word is an EMT that one of [`RT11_EXTRAS`] may serve.
pub(crate) fn needs_rt11_extras(word: u16) -> bool {
    matches!(word, 0o104000..=0o104337 | 0o104342 | 0o104343 | 0o104374 | 0o104375)
}

/// The advice in messages that differs between the machines.
pub(crate) struct Wording {
    pub(crate) return_instruction: &'static str,
    /// Why a return may go to the wrong place.
    pub(crate) bad_return: &'static str,
    /// How an action routine must return.
    pub(crate) action_return: &'static str,
    /// What comes before an address, to assemble there.
    pub(crate) absolute_origin: &'static str,
}

/// The facts about one architecture.
pub struct Facts {
    /// Its word on the command line, and its folder under `programs`.
    pub name: &'static str,
    /// Its name in a sentence.
    pub title: &'static str,
    pub(crate) dialect: Dialect,
    /// The ending of a source file, without the dot.
    pub source_ending: &'static str,
    pub(crate) tape_ending: &'static str,
    pub(crate) read_tape: fn(&[u8]) -> Result<Image, TapeError>,
    pub(crate) punch_tape: fn(&Image) -> Vec<u8>,
    pub(crate) executives: &'static [Executive],
    pub(crate) transfer: fn(u16) -> Transfer,
    /// The names of the status register's flags, from bit 0.
    pub flags: &'static [char],
    pub(crate) parse: Convention,
    pub(crate) words: Wording,
}

impl Facts {
    /// The register that PARSE leaves its result in: `R0` or `AC0`.
    pub fn result_register(&self) -> &'static str {
        self.parse.result_name
    }
}

const PDP11: Facts = Facts {
    name: "pdp11",
    title: "PDP-11",
    dialect: Dialect::Macro11,
    source_ending: "mac",
    tape_ending: "lda",
    read_tape: emu_pdp11::tape::read,
    punch_tape: emu_pdp11::tape::punch,
    executives: &[Executive { name: "rsx", is_call: |word| word == 0o104377, vector: 0o30, is_resident: false }, RT11],
    transfer: |word| match word {
        0o004000..=0o004777 | 0o104000..=0o104777 | 3 | 4 => Transfer::Call, // JSR, EMT, TRAP, BPT, IOT
        0o000200..=0o000207 | 0o006400..=0o006477 => Transfer::Return,       // RTS, MARK
        0o000100..=0o000177 | 2 | 6 => Transfer::Jump,                       // JMP, RTI, RTT
        _ if word & 0o170077 == 0o010007 => Transfer::Jump,                  // MOV to PC
        _ => Transfer::None,
    },
    flags: &['C', 'V', 'Z', 'N'],
    parse: Convention {
        result: Register::General(0),
        result_name: "R0",
        failure: 0o177776,
        text: Register::General(1),
        table: Register::General(2),
        link: Link::Stack(Register::General(6)),
        pointer: TextPointer::Register(Register::General(1)),
    },
    words: Wording {
        return_instruction: "RTS PC",
        bad_return: "RTS PC takes its address from the stack, so it needs a JSR PC before it, and a pop for each push",
        action_return: "an action must pop all that it pushes, and then return by RTS PC",
        absolute_origin: ".ASECT and then .=",
    },
};

const NOVA: Facts = Facts {
    name: "nova",
    title: "Nova",
    dialect: Dialect::Dg,
    source_ending: "sr",
    tape_ending: "ab",
    read_tape: emu_nova::tape::read,
    punch_tape: emu_nova::tape::punch,
    executives: &[Executive { name: "rtos", is_call: |word| word == 0o006017, vector: 0o17, is_resident: false }],
    transfer: |word| match word {
        0o004000..=0o007777 => Transfer::Call,              // JSR
        0o001400..=0o001777 | 0o062601 => Transfer::Return, // JMP n,3 and RET
        0o001000..=0o003777 => Transfer::Jump,              // JMP n,2 and JMP @
        _ => Transfer::None,
    },
    flags: &['C'],
    parse: Convention {
        result: Register::General(0),
        result_name: "AC0",
        failure: 0o177777,
        text: Register::General(1),
        table: Register::General(2),
        link: Link::Register(Register::General(3)),
        pointer: TextPointer::Word(Address(0o21)),
    },
    words: Wording {
        return_instruction: "JMP 0,3",
        bad_return: "this returns to the address in AC3, which each JSR changes; save AC3 before you use it",
        action_return: "an action returns by JMP 0,3; if it needs AC3 or a JSR, begin with STA 3,BACK and end with JMP @BACK",
        absolute_origin: ".LOC ",
    },
};

impl Architecture {
    /// Both of them.
    #[doc(hidden)]
    pub const ALL: [Architecture; 2] = [Architecture::Pdp11, Architecture::Nova];

    /// What is known of it.
    #[doc(hidden)]
    pub fn facts(self) -> &'static Facts {
        match self {
            Architecture::Pdp11 => &PDP11,
            Architecture::Nova => &NOVA,
        }
    }

    pub(crate) fn other(self) -> Architecture {
        match self {
            Architecture::Pdp11 => Architecture::Nova,
            Architecture::Nova => Architecture::Pdp11,
        }
    }

    /// The bytes of text from an address, as far as memory goes.
    pub(crate) fn text_at(self, machine: &dyn Machine, from: Address) -> impl Iterator<Item = u8> {
        let words = (from.0..=u16::MAX).map_while(|at| Some((at, machine.peek(Address(at)).ok()?)));
        words
            .flat_map(move |(at, word)| {
                let [high, low] = word.to_be_bytes();
                match self {
                    Architecture::Pdp11 => [Some(if at & 1 == 0 { low } else { high }), None],
                    Architecture::Nova => [Some(high), Some(low)],
                }
            })
            .flatten()
    }

    /// The two bytes of a word, in the order in which they are read as text.
    pub(crate) fn unpack_text(self, word: u16) -> [u8; 2] {
        if self == Architecture::Nova { word.to_be_bytes() } else { word.to_le_bytes() }
    }

    /// Text as cells of memory: a byte to each, or two with the first in the high half.
    pub(crate) fn pack_text(self, text: &[u8]) -> Vec<u16> {
        match self {
            Architecture::Pdp11 => text.iter().map(|&byte| byte.into()).collect(),
            Architecture::Nova => {
                text.chunks(2).map(|pair| u16::from_be_bytes([pair[0], *pair.get(1).unwrap_or(&0)])).collect()
            }
        }
    }
}
