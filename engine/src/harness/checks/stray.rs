//! The check that control stays in the program's code.
//!
//! To execute a word that was not written as an instruction is not always wrong. A source may give an instruction as
//! a number, and a program may make or load code of its own. So the guest is stopped at once only at a word that can
//! be neither. Otherwise the place where control left the code is kept, and is named if the guest then comes to grief.

use super::code_map::{CodeMap, Contents};
use crate::Architecture;
use crate::architecture::Transfer;
use crate::build::SourceMap;
use crate::harness::fault_report::Mistake;
use emu_machine::{Address, Arrival, Checkpoint, Machine};

/// Words that run for this long are a program of their own, and nothing more is checked.
const LONGEST_EXCURSION: usize = 1000;
/// An address this near the stack pointer is taken to be on the stack.
const STACK_REACH: u16 = 0o100;
/// The PDP-11's RTI and RTT.
const RETURNS_FROM_TRAP: [u16; 2] = [2, 6];

/// A halt on a word that was not written as a HALT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StrayHalt {
    /// Control went on past the last instruction, and came to a zero.
    OffTheEnd,
    AfterJump,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Departure {
    /// The instruction at this address was the last, and nothing stopped control from going past it.
    RanOn(Address),
    Jumped(Arrival),
}

/// What the first word of an excursion seems to be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Landing {
    /// An instruction that the source gives as a number.
    MachineCode,
    /// Code that the guest has put there.
    Loaded,
    /// A variable, a table, the stack, or empty memory.
    Data,
}

/// A run of instructions outside the program's code.
#[derive(Clone)]
struct Excursion {
    departure: Departure,
    landing: Landing,
    /// It is never empty.
    path: Vec<Address>,
}

#[derive(Clone, Default)]
pub(super) struct StrayCheck {
    latest: Option<Excursion>,
    has_loaded_code: bool,
    /// The check stopped the guest at the end of the latest excursion.
    has_failed: bool,
}

impl StrayCheck {
    pub(super) fn passes(
        &mut self,
        code: &CodeMap,
        machine: &dyn Machine,
        arrival: Arrival,
        changes: &mut Vec<Checkpoint>,
    ) -> bool {
        let pc = machine.pc();
        // The PDP-11 traps where it has no memory, and its devices' registers can hold code.
        let word = machine.peek(pc).ok().or((code.program.architecture == Architecture::Nova).then_some(0));
        let Some(word) = word else { return true };
        let goes_on = |latest: &Excursion| latest.path.last().is_some_and(|&last| arrival == Arrival::From(last));
        let is_in_library = code.ends().any(|end| end == pc) && last_instruction(code, arrival, pc).is_some();
        if code.is_code(pc) && !is_in_library {
            return true;
        }
        let mut excursion = match self.latest.take() {
            Some(latest) if goes_on(&latest) => latest,
            ended => {
                // Control came back from those words, so they were code after all.
                let harmless = ended.filter(|_| !self.has_failed).into_iter().flat_map(|ended| ended.path);
                changes.extend(harmless.filter(|&address| address != pc).map(Checkpoint::Remove));
                self.begin(code, machine, arrival, word)
            }
        };
        excursion.path.push(pc);
        let is_text = code.at(pc) == Contents::Text && word == code.word(pc);
        // A zero is the PDP-11's HALT, so that machine stops by itself. The Nova's is a jump to 0.
        let is_empty = word == 0 && code.program.architecture == Architecture::Nova;
        self.has_failed = is_in_library || excursion.landing == Landing::Data && (is_text || is_empty);
        if excursion.path.len() < LONGEST_EXCURSION {
            self.latest = Some(excursion);
        } else {
            changes.push(Checkpoint::RemoveAll);
        }
        !self.has_failed
    }

    fn begin(&mut self, code: &CodeMap, machine: &dyn Machine, arrival: Arrival, word: u16) -> Excursion {
        let pc = machine.pc();
        let departure = last_instruction(code, arrival, pc).map_or(Departure::Jumped(arrival), Departure::RanOn);
        let stack_pointer = code.program.architecture.facts().parse.stack_pointer();
        let is_on_stack = stack_pointer.is_some_and(|pointer| machine.register(pointer).abs_diff(pc.0) < STACK_REACH);
        // Loaded code may call the program's own, which then returns to a zero that was loaded too.
        let before = Address(pc.0.wrapping_sub(code.word_size()));
        let follows_loaded_code = self.has_loaded_code && !code.is_code(before) && machine.peek(before) != Ok(0);
        // A tape or a disk may have brought in zeros as well as code, and no zero looks different from another.
        let has_media = !machine.board().reader.is_empty() || !machine.disks().is_empty();
        let landing = match (code.at(pc), departure) {
            (_, Departure::RanOn(_)) if code.ends().any(|end| end == pc) => Landing::Data,
            (Contents::Data, Departure::RanOn(_)) if !code.has_label(pc) => Landing::MachineCode,
            (Contents::Data, Departure::Jumped(Arrival::Set | Arrival::Through(_))) => Landing::MachineCode,
            (Contents::Data, Departure::Jumped(Arrival::From(from))) if !code.is_code(from) => Landing::MachineCode,
            (Contents::Nothing | Contents::Reserved, _) if word == 0 && follows_loaded_code => Landing::Loaded,
            (Contents::Nothing | Contents::Reserved, Departure::Jumped(_)) if has_media => Landing::Loaded,
            (_, Departure::RanOn(_)) => Landing::Data,
            _ if word != code.word(pc) && !(is_on_stack && code.at(pc) == Contents::Nothing) => Landing::Loaded,
            _ => Landing::Data,
        };
        self.has_loaded_code |= landing == Landing::Loaded;
        Excursion { departure, landing, path: Vec::new() }
    }

    /// The latest excursion, if it has come to this address.
    fn excursion_at(&self, address: Address) -> Option<&Excursion> {
        self.latest.as_ref().filter(|latest| latest.path.last() == Some(&address))
    }

    pub(super) fn judge_halt(&self, code: &CodeMap, at: Address) -> Option<StrayHalt> {
        let Excursion { departure, landing, path } = self.excursion_at(at)?;
        match (landing, departure) {
            (Landing::Loaded, _) => None,
            (Landing::MachineCode, _) if code.is_data(at) => None,
            (Landing::MachineCode, _) | (_, Departure::RanOn(_)) => Some(StrayHalt::OffTheEnd),
            // A whole routine may be given as numbers, with a zero for its HALT.
            (_, Departure::Jumped(_)) if path.len() > 1 && path.iter().all(|&each| code.is_data(each)) => None,
            (_, Departure::Jumped(_)) => Some(StrayHalt::AfterJump),
        }
    }

    /// The jump into words that the guest wrote itself, if that is how it came to this address. They may be no code.
    pub(super) fn note(&self, code: &CodeMap, at: Address) -> Option<String> {
        let Excursion { departure: Departure::Jumped(Arrival::From(from)), landing: Landing::Loaded, path } =
            self.excursion_at(at)?
        else {
            return None;
        };
        let map = SourceMap::new(&code.program);
        Some(format!(
            "no code was assembled here; the program jumped to {} at {}",
            map.name(path[0]),
            map.position(*from)
        ))
    }

    /// Where control left the code, if that is how it came to this address.
    pub(super) fn report(&self, code: &CodeMap, at: Address) -> Option<Mistake> {
        let (program, Excursion { departure, landing, path }) = (&code.program, self.excursion_at(at)?);
        let (departure, to) = match landing {
            Landing::Data => (*departure, path[0]),
            Landing::Loaded => return None,
            Landing::MachineCode => {
                let last = path.iter().take_while(|&&address| code.is_data(address)).count().checked_sub(1)?;
                (Departure::RanOn(path[last]), *path.get(last + 1)?)
            }
        };
        let is_own = program.symbols.line(to).is_some_and(|line| !line.is_in_library);
        let place = if is_own || code.is_code(to) { program.place(to) } else { to.to_string() };
        let what = match code.at(to) {
            _ if code.ends().any(|end| end == to) => "which is part of a library module",
            Contents::Data if is_own => "which holds data and no code",
            Contents::Text if is_own => "which holds text and no code",
            _ => "which holds no code",
        };
        let words = &program.architecture.facts().words;
        Some(match departure {
            Departure::RanOn(last) => {
                Mistake::new(format!("the program ran off the end of its code, into {place}, {what}"), last)
                    .with_help(format!("end a program with HALT, and a subroutine with {}", words.return_instruction))
            }
            Departure::Jumped(Arrival::From(from)) => {
                let mistake = Mistake::new(format!("the program jumped to {place}, {what}"), from);
                let is_parser = program.symbols.line(from).is_some_and(|line| line.is_in_library);
                match code.transfer(from) {
                    Transfer::Return => mistake.with_help(words.bad_return),
                    Transfer::Call if is_parser && program.symbol("PARSE").is_some() => mistake
                        .with_help("this was taken for an action routine; does a transition lack one of its words?"),
                    _ => mistake,
                }
            }
            Departure::Jumped(Arrival::Through(vector)) => {
                let cause = format!("the vector at {:o} led to {place}, {what}", vector.0);
                Mistake::new(cause, vector)
            }
            Departure::Jumped(Arrival::Set) => Mistake::new(format!("the program was started at {place}, {what}"), to),
        })
    }
}

/// The instruction just before `pc`, if control came by going past it or by returning from a call that it made.
fn last_instruction(code: &CodeMap, arrival: Arrival, pc: Address) -> Option<Address> {
    let Arrival::From(from) = arrival else { return None };
    if !code.is_code(from) {
        return None;
    }
    let (decoded, transfer) = (code.decode(from), code.transfer(from));
    let skips = code.program.architecture == Architecture::Nova && decoded.jump == Some(from.plus(2));
    let is_next = code.after(from) == pc || skips && from.plus(2) == pc;
    if is_next && !decoded.ends_flow && transfer != Transfer::Call {
        return Some(from);
    }
    let is_from_trap = code.program.architecture == Architecture::Pdp11 && RETURNS_FROM_TRAP.contains(&code.word(from));
    let is_return = transfer == Transfer::Return || is_from_trap || !code.is_code(pc) && transfer == Transfer::Jump;
    let candidates = (1..=3).map(|words| Address(pc.0.wrapping_sub(words * code.word_size())));
    let mut calls = candidates.filter(|&call| code.is_code(call) && code.transfer(call) == Transfer::Call);
    calls.find(|&call| is_return && code.after(call) == pc)
}
