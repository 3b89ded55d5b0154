//! Saying how an action routine broke the parser's convention, and which of its lines did it.

use super::action::{ActionCheck, Breach, Kept, OpenAction};
use super::code_map::CodeMap;
use crate::architecture::Transfer;
use crate::build::SourceMap;
use crate::harness::fault_report::Mistake;
use emu_machine::{Address, Bounds, Machine, Register};

/// No more of an action's instructions than this are tried, to find the one that changed something.
const MOST_TRIED: usize = 200;

impl ActionCheck {
    pub(super) fn report(&self, code: &CodeMap, machine: &dyn Machine) -> Option<Mistake> {
        let (action, breach) = self.breach?;
        let (name, facts) = (SourceMap::new(&code.program).name(action.entry), code.program.architecture.facts());
        let mistake = match breach {
            Breach::Changed { place, pointer_to, was } => {
                let (what, now) = (name_of(place, machine), place.value(machine));
                let cause = format!(
                    "the action {name} changed {what}, which is PARSE's pointer to {pointer_to}, from {was:06o} to {now:06o}"
                );
                let help = match place {
                    Kept::Register(_) => format!(
                        "use another register, or save this one with MOV {what},-(SP) and restore it with MOV (SP)+,{what}"
                    ),
                    Kept::Word(_) => "use another word of page zero, or save this one and restore it".into(),
                };
                Mistake::new(cause, culprit(code, machine, action, place).unwrap_or(action.entry)).with_help(help)
            }
            Breach::Return(at) => {
                let fault = bad_return(code, machine, action, at);
                Mistake::new(format!("the action {name} {fault}"), at).with_help(facts.words.action_return)
            }
        };
        Some(mistake)
    }

    /// Names the action that was running when something else went wrong.
    pub(super) fn note(&self, code: &CodeMap) -> Option<String> {
        let (entry, map) = (self.open?.entry, SourceMap::new(&code.program));
        Some(format!(
            "PARSE had called the action {} ({}), which had not returned",
            map.name(entry),
            map.position(entry)
        ))
    }
}

fn name_of(place: Kept, machine: &dyn Machine) -> String {
    match place {
        Kept::Register(register) => {
            machine.registers().iter().find(|known| known.1 == register).map_or("", |known| known.0).into()
        }
        Kept::Word(address) => format!("word {:o}", address.0),
    }
}

/// What is wrong with the return at `at`, as the end of a sentence.
fn bad_return(code: &CodeMap, machine: &dyn Machine, action: OpenAction, at: Address) -> String {
    let Some(stack) = action.stack else {
        let (link, map) = (Address(machine.register(Register::General(3))), SourceMap::new(&code.program));
        let (before, routine) = (Address(link.0.wrapping_sub(1)), code.routine(action.entry));
        let is_call = |address: &Address| code.transfer(*address) == Transfer::Call;
        // A subroutine may leave anything in AC3, so any call is a likely cause.
        let changer = Some(before)
            .filter(|before| routine.contains(before) && is_call(before))
            .or_else(|| culprit(code, machine, action, Kept::Register(Register::General(3))));
        let by = changer.map(|address| format!(" at {}", map.position(address))).unwrap_or_default();
        return match link == action.returns_to {
            true => format!("returns by {}, which skips part of PARSE", code.decode(at).statement()),
            false => format!("changed AC3{by}, so this jump goes to {link} and not back to PARSE"),
        };
    };
    let has_returned = machine.pc() == action.returns_to;
    let now = machine.register(Register::General(6)).wrapping_sub(if has_returned { 2 } else { 0 });
    let count = |words: i16| if words == 1 { "1 word".into() } else { format!("{words} words") };
    match stack.wrapping_sub(now) as i16 / 2 {
        0 if code.word(at) != 0o207 => {
            format!("returns by {}, but PARSE called it by JSR PC", code.decode(at).statement())
        }
        0 => "changed its return address, which is on top of the stack".into(),
        more @ 1.. => format!("left {} on the stack, on top of its return address", count(more)),
        fewer => format!("took {} more off the stack than it put there", count(fewer.saturating_neg())),
    }
}

/// The first of an action's instructions that can change something; or else one in a subroutine that it calls, or that
/// call itself if the subroutine is a library's. Each is tried on a copy of the machine.
fn culprit(code: &CodeMap, machine: &dyn Machine, action: OpenAction, place: Kept) -> Option<Address> {
    let changes = |&address: &Address| {
        // Two values, since an instruction may happen to store the one that is there.
        [0o1252, 0o2524].into_iter().any(|value| {
            let mut copy = machine.snapshot();
            match place {
                Kept::Register(register) => copy.set_register(register, value),
                Kept::Word(word) => _ = copy.deposit(word, value),
            }
            copy.set_register(Register::Pc, address.0);
            let bounds = Bounds { instructions: Some(copy.board().clock.instructions + 1), ..Bounds::default() };
            copy.run(&bounds);
            place.value(&*copy) != value
        })
    };
    let first_in = |entry: Address| {
        let routine = code.routine(entry);
        routine.range(entry..).chain(routine.range(..entry)).copied().take(MOST_TRIED).find(changes)
    };
    let is_own = |address| code.program.symbols.line(address).is_some_and(|line| !line.is_in_library);
    first_in(action.entry).or_else(|| {
        let mut calls = code.routine(action.entry).into_iter().filter(|&at| code.transfer(at) == Transfer::Call);
        calls.find_map(|call| {
            let found = first_in(code.target(&code.decode(call))?)?;
            Some(if is_own(found) { found } else { call })
        })
    })
}
