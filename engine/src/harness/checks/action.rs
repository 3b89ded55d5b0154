//! The check that an action routine keeps the parser's convention: its registers, its stack and its return.

use super::code_map::CodeMap;
use crate::Architecture;
use crate::architecture::{Link, Transfer};
use emu_machine::{Address, Arrival, Checkpoint, Machine, Register};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// The Nova PARSE's pointers to its table, to the text, and to its stack.
const STPT: Address = Address(0o20);
const TXPT: Address = Address(0o21);
const STACK: Address = Address(0o30);

const MOST_IDLE_VISITS: u32 = 1000;

/// Something that an action must leave as it found it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kept {
    Register(Register),
    Word(Address),
}

impl Kept {
    pub(super) fn value(self, machine: &dyn Machine) -> u16 {
        match self {
            Kept::Register(register) => machine.register(register),
            Kept::Word(address) => machine.peek(address).unwrap_or(0),
        }
    }
}

/// What is known of a program's action routines before it runs.
pub(super) struct Actions {
    entries: BTreeSet<Address>,
    /// The parser's calls through a register.
    calls: BTreeSet<Address>,
    /// Each return that belongs to one action and to no other routine, with that action's entry.
    returns: BTreeMap<Address, Address>,
    /// What the parser needs kept, with the use that it has for each. The Nova's drivers need nothing.
    kept: [(Kept, &'static str); 2],
    has_driver: bool,
}

impl Actions {
    /// Gives nothing if the program has no parser, or no actions of its own.
    pub(super) fn find(code: &CodeMap) -> Option<Actions> {
        let (program, symbols) = (&code.program, &code.program.symbols);
        // A routine that happens to be called PARSE has no NULL.
        program.symbol("NULL.")?;
        let entry_points = ["PARSE", "OPEN."].into_iter().filter_map(|name| symbols.line(program.symbol(name)?));
        let files: Vec<_> = entry_points.map(|line| &line.file).collect();
        let is_parsers = |address| symbols.line(address).is_some_and(|line| files.contains(&&line.file));
        let in_parser = || code.instructions().filter(|line| files.contains(&&line.file));
        let is_call = |&address: &Address| code.transfer(address) == Transfer::Call;
        let calls = in_parser().map(|line| line.address).filter(is_call);
        let calls: BTreeSet<_> = calls.filter(|&call| code.target(&code.decode(call)).is_none()).collect();

        // A parser lists its own routines too, but has no state's address after each.
        let is_before_state = |at: Address| code.is_data(Address(code.word(at.plus(code.word_size()))));
        let is_own = |entry| symbols.line(entry).is_some_and(|line| !line.is_in_library);
        let named: BTreeMap<Address, Address> = code.labels_in_data().collect();
        let listed: BTreeSet<Address> = named.values().copied().collect();
        let own: BTreeSet<_> = listed.iter().copied().filter(|&entry| is_own(entry)).collect();
        let in_parsers_file: BTreeSet<_> = own.iter().copied().filter(|&entry| is_parsers(entry)).collect();
        let is_action = |&(&at, entry): &(&Address, &Address)| {
            own.contains(entry) && (!in_parsers_file.contains(entry) || is_before_state(at))
        };
        let mut entries: BTreeSet<_> = named.iter().filter(is_action).map(|(_, &entry)| entry).collect();
        entries.remove(&program.symbol("NULL.")?);
        if entries.is_empty() || calls.is_empty() {
            return None;
        }
        let called = code.instructions().map(|line| line.address).filter(is_call);
        let routines = called.filter_map(|call| code.target(&code.decode(call))).chain(listed).collect();
        let has_own_stack = in_parser().any(|line| line.text.contains("TXBP"));
        let kept = match program.architecture {
            Architecture::Pdp11 => {
                let convention = &program.architecture.facts().parse;
                [(Kept::Register(convention.text), "the text"), (Kept::Register(convention.table), "the table")]
            }
            Architecture::Nova if has_own_stack => [(Kept::Word(STPT), "the table"), (Kept::Word(STACK), "its stack")],
            Architecture::Nova => [(Kept::Word(STPT), "the table"), (Kept::Word(TXPT), "the text")],
        };
        let (returns, has_driver) = (sole_returns(code, &routines, &entries), program.symbol("OPEN.").is_some());
        Some(Actions { entries, calls, returns, kept, has_driver })
    }
}

fn sole_returns(
    code: &CodeMap,
    routines: &BTreeSet<Address>,
    actions: &BTreeSet<Address>,
) -> BTreeMap<Address, Address> {
    let mut owners = BTreeMap::new();
    for &entry in routines {
        for address in code.routine(entry).into_iter().filter(|&at| code.transfer(at) == Transfer::Return) {
            owners.entry(address).and_modify(|owner| *owner = None).or_insert(Some(entry));
        }
    }
    owners.into_iter().filter_map(|(at, owner)| Some((at, owner.filter(|entry| actions.contains(entry))?))).collect()
}

/// A call of an action that has not yet returned.
#[derive(Clone, Copy)]
pub(super) struct OpenAction {
    pub(super) entry: Address,
    call: Address,
    pub(super) returns_to: Address,
    /// The PDP-11's stack pointer, with the return address on the stack.
    pub(super) stack: Option<u16>,
    /// The values of [`Actions::kept`], if the caller needs them.
    kept: Option<[u16; 2]>,
    /// It has also been called as a subroutine, so its returns may be going elsewhere.
    is_reentered: bool,
}

/// How an action broke the convention.
#[derive(Clone, Copy)]
pub(super) enum Breach {
    /// It changed the parser's pointer to something.
    Changed { place: Kept, pointer_to: &'static str, was: u16 },
    /// This return instruction came back to the parser with the stack at another depth, or is about to go astray.
    Return(Address),
}

#[derive(Clone)]
pub(super) struct ActionCheck {
    actions: Arc<Actions>,
    pub(super) open: Option<OpenAction>,
    pub(super) breach: Option<(OpenAction, Breach)>,
    /// How many checkpoints have been met since an action last began or ended.
    idle_visits: u32,
    /// Those that have been taken out until then.
    suspended: Vec<Address>,
}

impl ActionCheck {
    pub(super) fn new(actions: Actions) -> ActionCheck {
        ActionCheck { actions: Arc::new(actions), open: None, breach: None, idle_visits: 0, suspended: Vec::new() }
    }

    pub(super) fn checkpoints(&self) -> impl Iterator<Item = Address> {
        self.actions.entries.iter().chain(self.actions.returns.keys()).copied()
    }

    pub(super) fn passes(
        &mut self,
        code: &CodeMap,
        machine: &dyn Machine,
        arrival: Arrival,
        changes: &mut Vec<Checkpoint>,
    ) -> bool {
        let (pc, from) = (machine.pc(), if let Arrival::From(from) = arrival { Some(from) } else { None });
        let was_open = self.open.is_some();
        self.breach = None;
        // If the parser is about to call another, the last action left by a way of its own.
        if let Some(action) = self.open.take_if(|action| pc == action.returns_to || pc == action.call) {
            changes.extend([action.call, action.returns_to].map(Checkpoint::Remove));
            let breach = self.judge_state(action, machine, from).filter(|_| pc == action.returns_to);
            self.breach = breach.map(|breach| (action, breach));
        } else if let Some(call) = from.filter(|&from| code.transfer(from) == Transfer::Call)
            && self.actions.entries.contains(&pc)
        {
            match &mut self.open {
                Some(action) => action.is_reentered |= action.entry == pc,
                None if self.actions.calls.contains(&call) => {
                    let action = self.begin(code, machine, call);
                    changes.extend([action.call, action.returns_to].map(Checkpoint::Add));
                    self.open = Some(action);
                }
                None => {}
            }
        }
        if let Some(action) = self.open
            && self.actions.returns.get(&pc) == Some(&action.entry)
            && !action.is_reentered
            && goes_astray(code, machine, action)
        {
            self.breach = Some((action, Breach::Return(pc)));
        }
        self.spare_loops(pc, self.open.is_some() != was_open, changes);
        self.breach.is_none()
    }

    /// A checkpoint in a loop would slow it many times over, so one that keeps being met for nothing is taken out.
    fn spare_loops(&mut self, pc: Address, has_begun_or_ended: bool, changes: &mut Vec<Checkpoint>) {
        if has_begun_or_ended {
            self.idle_visits = 0;
            changes.extend(self.suspended.drain(..).map(Checkpoint::Add));
        } else if self.idle_visits < MOST_IDLE_VISITS {
            self.idle_visits += 1;
        } else if self.actions.entries.contains(&pc) || self.actions.returns.contains_key(&pc) {
            // A call of the open action could now go unseen.
            self.open.iter_mut().for_each(|action| action.is_reentered = true);
            self.suspended.push(pc);
            changes.push(Checkpoint::Remove(pc));
        }
    }

    fn begin(&self, code: &CodeMap, machine: &dyn Machine, call: Address) -> OpenAction {
        let (entry, convention) = (machine.pc(), &code.program.architecture.facts().parse);
        // PARSE has just read the action's address from its table.
        let (last_read, stack) = match convention.link {
            Link::Stack(pointer) => {
                (machine.register(convention.table).wrapping_sub(2), Some(machine.register(pointer)))
            }
            Link::Register(_) => (Kept::Word(STPT).value(machine), None),
        };
        let must_keep = match self.actions.has_driver {
            true => code.program.architecture == Architecture::Pdp11,
            false => machine.peek(Address(last_read)) == Ok(entry.0),
        };
        let kept = must_keep.then(|| self.actions.kept.map(|(place, _)| place.value(machine)));
        OpenAction { entry, call, returns_to: convention.returns_to(machine), stack, kept, is_reentered: false }
    }

    /// The machine is back in the parser.
    fn judge_state(&self, action: OpenAction, machine: &dyn Machine, from: Option<Address>) -> Option<Breach> {
        if action.stack.is_some_and(|stack| machine.register(Register::General(6)) != stack.wrapping_add(2)) {
            return Some(Breach::Return(from.unwrap_or(action.entry)));
        }
        let mut kept = self.actions.kept.into_iter().zip(action.kept?);
        let ((place, pointer_to), was) = kept.find(|((place, _), was)| place.value(machine) != *was)?;
        Some(Breach::Changed { place, pointer_to, was })
    }
}

/// Whether the return that is about to run will go anywhere but to the parser. A return to a label is let pass, since
/// that is one way of jumping to an address that has been worked out.
fn goes_astray(code: &CodeMap, machine: &dyn Machine, action: OpenAction) -> bool {
    let (link, word) = (code.program.architecture.facts().parse.returns_to(machine), code.word(machine.pc()));
    let to = match code.program.architecture {
        Architecture::Pdp11 if word == 0o207 => link,
        Architecture::Nova if word >> 8 == 3 => Address(link.0.wrapping_add_signed((word as i8).into()) & 0o77777),
        // RTS R5, MARK and the Nova 3's RET end a call of some other kind.
        _ => return code.decode(machine.pc()).mnemonic == "RTS",
    };
    let follows_call = action.stack.is_none() && code.transfer(Address(to.0.wrapping_sub(1))) == Transfer::Call;
    to != action.returns_to && !(code.is_code(to) && code.has_label(to) && !follows_call)
}
