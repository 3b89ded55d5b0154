//! Breakpoints and watches: setting them, changing them and counting their hits.

use super::expression::{Condition, Place, Reader};
use super::{Answer, Debugger, Pause};
use crate::text::printable;
use emu_machine::Address;

/// A breakpoint or a watch. Its number is its place in the list, from 1.
pub(super) struct Trigger {
    /// Such as `breakpoint 1 at 001000`.
    name: String,
    /// Its condition as the user wrote it, with a blank and the `if` before it.
    test: String,
    pub(super) cause: Cause,
    pub(super) condition: Condition,
    lifetime: Lifetime,
    state: State,
    hits: u64,
    /// How many more hits are let pass.
    passes: u64,
}

pub(super) enum Cause {
    Reaching(Address),
    Changing(Place),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lifetime {
    Lasting,
    Once,
}

/// One that is deleted stays in the list, so that the others keep their numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Enabled,
    Disabled,
    Deleted,
}

impl Trigger {
    pub(super) fn description(&self) -> String {
        format!("{}{}", self.name, self.test)
    }

    fn listed(&self) -> String {
        self.description() + if self.state == State::Disabled { ", disabled" } else { "" }
    }

    fn details(&self) -> String {
        let passes = if self.passes > 0 { format!(", to be ignored {}", times(self.passes)) } else { String::new() };
        format!("{}, hit {}{passes}", self.listed(), times(self.hits))
    }
}

fn times(count: u64) -> String {
    if count == 1 { "1 time".into() } else { format!("{count} times") }
}

/// Those of the `known` numbers that a list such as `1 3-5` names. An empty list names them all.
pub(super) fn numbers(text: &str, known: &[usize], kind: &str) -> Result<Vec<usize>, String> {
    let mut named = if text.is_empty() { known.to_vec() } else { Vec::new() };
    for item in text.split([' ', '\t', ',']).filter(|item| !item.is_empty()) {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        let range = first.parse().ok().zip(last.parse().ok()).map(|(first, last): (usize, usize)| first..=last);
        let before = named.len();
        named.extend(known.iter().filter(|number| range.as_ref().is_some_and(|range| range.contains(number))));
        if named.len() == before {
            return Err(format!("there is no {kind} {item}"));
        }
    }
    Ok(named)
}

/// The rest of a line, which is nothing or `if TEST`.
fn test(mut reader: Reader<'_>) -> Result<(String, Condition), String> {
    let text = if reader.is_done() { String::new() } else { format!(" {}", printable(reader.rest.trim())) };
    let condition = if reader.takes_word("if") { reader.condition()? } else { Condition::default() };
    reader.finish().map(|()| (text, condition))
}

impl Debugger<'_> {
    fn undeleted(&self) -> impl Iterator<Item = (usize, &Trigger)> {
        (1..).zip(&self.triggers).filter(|(_, trigger)| trigger.state != State::Deleted)
    }

    /// Those that can stop the program.
    pub(super) fn triggers(&self) -> impl Iterator<Item = (usize, &Trigger)> {
        self.undeleted().filter(|(_, trigger)| trigger.state == State::Enabled)
    }

    /// Whether there is a breakpoint at an address.
    pub fn has_breakpoint(&self, address: Address) -> bool {
        self.breakpoints().any(|(_, at)| at == address)
    }

    /// The number and address of each breakpoint that is enabled.
    pub fn breakpoints(&self) -> impl Iterator<Item = (usize, Address)> {
        self.triggers().filter_map(
            |(number, trigger)| if let Cause::Reaching(at) = trigger.cause { Some((number, at)) } else { None },
        )
    }

    fn add(
        &mut self,
        name: String,
        cause: Cause,
        (test, condition): (String, Condition),
        lifetime: Lifetime,
    ) -> Answer {
        let trigger = Trigger { name, test, cause, condition, lifetime, state: State::Enabled, hits: 0, passes: 0 };
        let answer = Answer::sentence(trigger.description());
        self.triggers.push(trigger);
        answer
    }

    pub(super) fn add_breakpoint(&mut self, text: &str, lifetime: Lifetime) -> Result<Answer, String> {
        let mut reader = self.reader(text);
        let is_here = text.is_empty() || self.reader(text).takes_word("if") && self.map.program.symbol("IF").is_none();
        let address = if is_here { self.machine().pc() } else { self.code_address(&mut reader)? };
        let kind = if lifetime == Lifetime::Once { "temporary breakpoint" } else { "breakpoint" };
        let name = format!("{kind} {} at {}", self.triggers.len() + 1, self.map.program.place(address));
        let (test, doubt) = (test(reader)?, self.doubt_about(address, text));
        Ok(doubt.into_iter().fold(self.add(name, Cause::Reaching(address), test, lifetime), Answer::with_note))
    }

    pub(super) fn add_watch(&mut self, text: &str) -> Result<Answer, String> {
        // gdb is told so to watch a fixed address, which is all that a watch here does.
        let text = ["-l ", "-location "].iter().find_map(|flag| text.strip_prefix(flag)).unwrap_or(text);
        let mut reader = self.reader(text);
        let place = reader.place()?.fixed(self.machine())?;
        place.contents(self.machine()).ok_or("the machine has no memory there")?;
        let written = printable(text[..text.len() - reader.rest.len()].trim());
        if reader.rest.trim_start().starts_with(['=', '!', '<', '>']) {
            return Err(format!("a test comes after `if`, as in `watch {written} if {text}`"));
        }
        let (name, test) = (format!("watch {} on {written}", self.triggers.len() + 1), test(reader)?);
        Ok(self.add(name, Cause::Changing(place), test, Lifetime::Lasting))
    }

    fn listed_with(&self, line: fn(&Trigger) -> String) -> Answer {
        let lines = self.undeleted().map(|(_, trigger)| line(trigger));
        Answer::sentences_or(lines.collect(), "there are no breakpoints or watches")
    }

    pub(super) fn trigger_list(&self) -> Answer {
        self.listed_with(Trigger::listed)
    }

    pub(super) fn trigger_details(&self) -> Answer {
        self.listed_with(Trigger::details)
    }

    fn named(&self, text: &str) -> Result<Vec<usize>, String> {
        let known: Vec<usize> = self.undeleted().map(|(number, _)| number).collect();
        numbers(text.strip_prefix("breakpoints").unwrap_or(text).trim_start(), &known, "breakpoint or watch")
    }

    fn one_named(&mut self, text: &str) -> Result<&mut Trigger, String> {
        match self.named(text)?[..] {
            [number] if !text.is_empty() => Ok(&mut self.triggers[number - 1]),
            _ => Err("expected the number of one breakpoint or watch".into()),
        }
    }

    pub(super) fn set_state(&mut self, text: &str, state: State) -> Result<Answer, String> {
        self.named(text)?.into_iter().for_each(|number| self.triggers[number - 1].state = state);
        Ok(Answer::Nothing)
    }

    pub(super) fn clear(&mut self, text: &str) -> Result<Answer, String> {
        let address = if text.is_empty() { self.machine().pc() } else { self.whole_address(text)? };
        let is_there = |trigger: &Trigger| matches!(trigger.cause, Cause::Reaching(at) if at == address);
        let there: Vec<usize> = self.undeleted().filter(|each| is_there(each.1)).map(|each| each.0).collect();
        if there.is_empty() {
            return Err(format!("there is no breakpoint at {}", self.map.program.place(address)));
        }
        there.into_iter().for_each(|number| self.triggers[number - 1].state = State::Deleted);
        Ok(Answer::Nothing)
    }

    pub(super) fn set_condition(&mut self, number: &str, text: &str) -> Result<Answer, String> {
        let text = if text.is_empty() { String::new() } else { format!("if {}", text.trim_start_matches("if ")) };
        let test = test(self.reader(&text))?;
        let trigger = self.one_named(number)?;
        (trigger.test, trigger.condition) = test;
        Ok(Answer::sentence(trigger.listed()))
    }

    pub(super) fn ignore(&mut self, number: &str, times: &str) -> Result<Answer, String> {
        if times.is_empty() {
            return Err("expected the number of a breakpoint or watch, and then how many times to ignore it".into());
        }
        let passes = self.reader(times).count(0)?;
        let trigger = self.one_named(number)?;
        trigger.passes = passes;
        Ok(Answer::sentence(trigger.details()))
    }

    /// Counts a hit of each of these, and gives the first that stops the program.
    pub(super) fn count_hits(&mut self, hits: Vec<Pause>) -> Option<Pause> {
        let stops = |pause: &Pause| {
            let (Pause::Breakpoint(number) | Pause::Watch { number, .. }) = *pause else { return true };
            let trigger = &mut self.triggers[number - 1];
            let stops = trigger.passes == 0;
            (trigger.hits, trigger.passes) = (trigger.hits + 1, trigger.passes.saturating_sub(1));
            if stops {
                self.spend(*pause);
            }
            stops
        };
        hits.into_iter().filter(stops).reduce(|first, _| first)
    }

    /// A temporary breakpoint goes when it has stopped the program.
    pub(super) fn spend(&mut self, pause: Pause) {
        if let Pause::Breakpoint(number) = pause
            && self.triggers[number - 1].lifetime == Lifetime::Once
        {
            self.triggers[number - 1].state = State::Deleted;
        }
    }

    pub(super) fn forget_hits(&mut self) {
        self.triggers.iter_mut().for_each(|trigger| trigger.hits = 0);
    }
}
