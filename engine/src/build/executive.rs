//! Choosing a program's executive, by the system calls that it makes.

use super::autolink::BARE;
use crate::Architecture;
use crate::architecture::{Executive, RT11, RT11_EXIT};
use emu_assembler::{Diagnostics, Evidence, Executed, Module};

/// The executive that a program needs.
pub(super) struct Choice {
    pub(super) executive: &'static Executive,
    /// The word that decided it, if that word may be only data.
    guessed_from: Option<Executed>,
}

impl Choice {
    /// The executive that a program calls and does not stand in for. A `.sav` is always RT-11's.
    pub(super) fn of(architecture: Architecture, modules: &[Module], is_save_image: bool) -> Option<Choice> {
        if modules.iter().any(|module| module.defines(BARE)) {
            return None;
        } else if is_save_image {
            return Some(Choice::sure(&RT11));
        }
        let mut candidates: Vec<&Executive> = architecture.facts().executives.iter().collect();
        candidates.retain(|executive| {
            modules.iter().flat_map(Module::words).any(executive.is_call)
                && !modules.iter().any(|module| module.fills(executive.vector))
        });
        let is_written = |executive: &&&Executive| {
            architecture == Architecture::Nova // Its call is a pseudo-op, which makes a word as data does.
                || modules.iter().flat_map(Module::written_instructions).any(executive.is_call)
        };
        match candidates.iter().find(is_written) {
            Some(executive) => Some(Choice::sure(executive)),
            None if candidates.is_empty() => None,
            None => Choice::by_flow(&candidates, modules),
        }
    }

    fn sure(executive: &'static Executive) -> Choice {
        Choice { executive, guessed_from: None }
    }

    /// The candidate with the best evidence, and then with the most calls. The earlier wins a tie.
    fn by_flow(candidates: &[&'static Executive], modules: &[Module]) -> Option<Choice> {
        let executed = Module::executed(modules, |word| word == RT11_EXIT);
        let best_calls = |&executive: &&'static Executive| {
            let calls = executed.iter().filter(|each| (executive.is_call)(each.word));
            let best = calls.clone().map(|each| each.evidence).max()?;
            Some((executive, calls.filter(|each| each.evidence == best).collect::<Vec<_>>()))
        };
        let mut ranked: Vec<_> = candidates.iter().filter_map(best_calls).collect();
        ranked.sort_by_key(|(_, calls)| std::cmp::Reverse((calls[0].evidence, calls.len())));
        let (executive, call) = ranked.first().map(|(executive, calls)| (*executive, calls[0]))?;
        let has_rival = ranked.get(1).is_some_and(|(_, calls)| calls[0].evidence == call.evidence);
        Some(Choice {
            executive,
            guessed_from: (call.evidence == Evidence::Possible || has_rival).then(|| call.clone()),
        })
    }

    /// Whether the program may not call it after all.
    pub(super) fn is_guess(&self) -> bool {
        self.guessed_from.is_some()
    }

    /// Says so, if it is a guess.
    pub(super) fn warn(&self, warnings: &mut Diagnostics) {
        let Some(call) = &self.guessed_from else { return };
        let message = format!(
            "guessing that the word {:06o} is the instruction EMT {:o}, and so linking {}.mac",
            call.word,
            call.word & 0o377,
            self.executive.name
        );
        call.warn(
            warnings,
            &message,
            &format!("write a call as an EMT instruction, or define {BARE} for no executive"),
        );
    }
}
