//! Running any program, or calling any of its subroutines, with no parser in view.

use super::{Harness, Observer, Reply};
use crate::Error;
use emu_machine::{Address, Bounds, Register, Stop};

impl Harness {
    /// Starts the program afresh, and runs it until it halts, ends or waits for a key.
    pub(crate) fn run_program(&mut self, observer: &mut dyn Observer) -> Result<Reply, Error> {
        self.program.prepare_start(&mut *self.fresh, self.start)?;
        let reply = self.restart(observer)?;
        match self.ran_off_the_end() {
            Some(report) => Err(Error::Guest(report)),
            None => Ok(reply),
        }
    }

    /// Calls a subroutine as the machine's convention has it. Memory is as the last case left it, unless that one went
    /// wrong.
    pub(crate) fn call_routine(&mut self, label: &str) -> Result<Reply, Error> {
        let entry = self.program.require(label)?;
        let no_room = || Error::Unsuitable("the program leaves no memory for a call to return to".into());
        let returns_to = self.program.return_address().ok_or_else(no_room)?;
        let has_returned = self.last_stop == Some(Stop::Breakpoint) && self.machine.pc() == returns_to;
        if self.has_gone_wrong {
            self.reload();
        }
        (self.is_listening, self.has_gone_wrong) = (false, true);
        if !has_returned || self.last_stop.is_none() {
            self.start_executive()?;
        }
        let convention = &self.program.architecture.facts().parse;
        convention.stack_pointer().into_iter().for_each(|sp| self.machine.set_register(sp, self.program.stack.0));
        self.redo_edits();
        // A script that sets SP passes arguments on the stack, and it is for the script to say who removes them.
        let stack = convention.stack_pointer().filter(|&sp| self.machine.register(sp) == self.program.stack.0);
        convention.link_to(returns_to, &mut *self.machine).ok_or_else(no_room)?;
        self.machine.set_register(Register::Pc, entry.0);

        self.began = self.machine.board().clock;
        let stop = self.run_to(returns_to);
        let output = self.take_output();
        if stop != Stop::Breakpoint {
            let what = if stop == Stop::AwaitingInput { "waited for a key" } else { "stopped" };
            let cause = format!("the program {what} before {label} returned");
            return Err(self.program.unfinished(&cause, stop, &*self.machine));
        }
        if let Some(now) = stack.map(|sp| self.machine.register(sp)).filter(|&now| now != self.program.stack.0) {
            let cause =
                format!("{label} returned with SP at {now:06o}, but it was {} before the call", self.program.stack);
            return Err(self.program.fault_at(&cause, entry, &*self.machine));
        }
        self.has_gone_wrong = false;
        Ok(Reply { output, ..Reply::default() })
    }

    /// Lets any executive get ready to serve calls, and stops short of the program's own first instruction.
    fn start_executive(&mut self) -> Result<(), Error> {
        let starts = self.program.default_start.zip(self.program.main).filter(|(start, main)| start != main);
        let Some((start, main)) = starts else { return Ok(()) };
        self.machine.set_register(Register::Pc, start.0);
        match self.run_to(main) {
            Stop::Breakpoint => Ok(()),
            stop => Err(self.program.unfinished("the executive did not start", stop, &*self.machine)),
        }
    }

    fn run_to(&mut self, address: Address) -> Stop {
        let bounds = Bounds { instructions: self.bound(0), breakpoints: &[address], ..Bounds::default() };
        *self.last_stop.insert(self.machine.run(&bounds))
    }
}
