//! The state that every machine has, whatever its processor.

use crate::idle::Watch;
use crate::{Clock, Deed, Nanos, Reader, Recorder, Teletype};

/// What the teletype and the paper mechanisms have just done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Events {
    /// A key has arrived.
    pub key: Option<u8>,
    /// The teletype has finished a character.
    pub printed: bool,
    /// The reader has read a frame.
    pub frame: Option<u8>,
    /// The punch has finished a frame.
    pub punched: bool,
    /// The line printer can take another character.
    pub listed: bool,
}

/// Emulated time and the mechanisms outside the computer, and the calls by which its devices use them.
#[derive(Clone, Debug)]
pub struct Board {
    /// The work done so far.
    pub clock: Clock,
    /// The console terminal.
    pub teletype: Teletype,
    /// The paper-tape reader.
    pub reader: Reader,
    /// The paper-tape punch.
    pub punch: Recorder,
    /// The line printer.
    pub printer: Recorder,
    /// The frequency of the mains, at which a line clock ticks.
    pub hertz: u16,
    /// If the host keeps a line clock to the wall clock, how many more ticks it may give for now.
    pub tick_ration: Option<u64>,
    /// Instructions run back to back until this time, looking at nothing else.
    pub(crate) deadline: Nanos,
    pub(crate) wants_attention: bool,
    /// When the last breakpoint was reported, so that the next run can get past it.
    pub(crate) last_break: Option<Nanos>,
    pub(crate) watch: Watch,
    pub(crate) log: Option<Vec<Deed>>,
}

impl Board {
    /// A board on mains of this frequency, whose teletype has this many bits to a character.
    pub fn new(hertz: u16, character_bits: u32) -> Board {
        Board {
            clock: Clock::default(),
            teletype: Teletype::new(character_bits),
            reader: Reader::default(),
            punch: Recorder::default(),
            printer: Recorder::default(),
            hertz,
            tick_ration: None,
            deadline: Nanos(0),
            wants_attention: false,
            last_break: None,
            watch: Watch::default(),
            log: None,
        }
    }

    /// How long the guest has spent waiting for nothing but a key or a tick.
    pub fn rested(&self) -> Nanos {
        self.watch.rest.total(self.clock.now)
    }

    /// Whether another instruction may run before the driver looks round.
    #[inline(always)]
    pub(crate) fn has_time(&self) -> bool {
        self.clock.now < self.deadline
    }

    /// Has the driver look round after this instruction: a trap, a halt or an interrupt may be due.
    #[inline]
    pub fn call_attention(&mut self) {
        self.wants_attention = true;
        self.deadline = Nanos(0);
    }

    /// Records a write to a word of memory. A loop that puts back all it changes may still be idle.
    #[inline(always)]
    pub fn note_store(&mut self, word: u32, old: u16, new: u16) {
        if self.watch.is_probing() {
            self.watch.journal.record(word, old, new);
        }
    }

    /// Records a write to a device's register. A loop that changes one is not idle.
    #[inline(always)]
    pub fn note_write(&mut self, old: u16, new: u16) {
        self.watch.changes |= old ^ new;
    }

    /// Records that the guest read something that changes with time alone, and so is not idle.
    pub fn note_moving_value(&mut self) {
        self.watch.changes |= 1;
    }

    /// Records that the host changed a register or memory.
    pub fn note_host_change(&mut self) {
        self.watch.start_afresh(self.clock.now);
    }

    /// Records that a device has begun or finished some work.
    pub fn note_device_change(&mut self) {
        self.watch.disturb(self.clock.now);
        self.call_attention();
    }

    /// Records that a clock has ticked.
    pub fn note_tick(&mut self) {
        self.watch.tick(self.clock.now);
    }

    /// Records that the guest looked for a key and found none.
    #[inline]
    pub fn note_keyboard_poll(&mut self) {
        self.watch.keyboard_polls += 1;
        self.note_busy_poll();
    }

    /// Records that the guest asked a device that was not ready, and so may be in a waiting loop.
    #[inline]
    pub fn note_busy_poll(&mut self) {
        if self.watch.take_hint() {
            self.deadline = Nanos(0);
        }
    }

    /// When a clock of this frequency, which has run since the machine was switched on, next ticks.
    pub fn next_tick(&self, hertz: u16) -> Nanos {
        const SECOND: u128 = 1_000_000_000;
        let ticks = u128::from(self.clock.now.0) * u128::from(hertz) / SECOND + 1;
        Nanos((ticks * SECOND).div_ceil(hertz.max(1).into()) as u64)
    }

    /// Starts printing a character on the teletype.
    pub fn print(&mut self, character: u8) {
        self.teletype.print(character, self.clock.now);
        self.note_dialogue();
    }

    /// The guest has taken the key, so the next may be sent.
    pub fn acknowledge_key(&mut self) {
        if self.teletype.acknowledge_key(self.clock.now) {
            self.watch.forget_polls();
            self.note_dialogue();
        }
    }

    /// The guest has thrown the key away unread, so it is typed again.
    pub fn refuse_key(&mut self) {
        if self.teletype.take_back_key() {
            self.note_device_change();
        }
    }

    fn note_dialogue(&mut self) {
        self.watch.start_afresh(self.clock.now);
        self.watch.rest.begin_again();
        self.call_attention();
    }

    /// Starts the reader on its next frame, if it has one.
    pub fn read_frame(&mut self) {
        self.reader.start(self.clock.now);
        self.note_device_change();
    }

    /// Starts punching a frame, which takes this long.
    pub fn punch_frame(&mut self, frame: u8, time: Nanos) {
        self.punch.record(frame, self.clock.now + time);
        self.note_device_change();
    }

    /// Gives the line printer a character.
    pub fn list(&mut self, character: u8) {
        self.printer.print(character, self.clock.now);
        self.note_device_change();
    }

    /// The bus was reset.
    pub fn reset_devices(&mut self) {
        if self.teletype.reset() | self.reader.stop() | self.punch.stop() | self.printer.stop() {
            self.note_device_change();
        }
    }

    #[inline]
    pub(crate) fn next_event(&self) -> Option<Nanos> {
        Nanos::sooner(self.teletype.next_event(), self.next_paper_event())
    }

    #[inline]
    fn next_paper_event(&self) -> Option<Nanos> {
        Nanos::sooner(self.reader.next_event(), Nanos::sooner(self.punch.next_event(), self.printer.next_event()))
    }

    #[inline]
    pub(crate) fn advance(&mut self) -> Events {
        let now = self.clock.now;
        let (key, printed) = self.teletype.advance(now);
        let (frame, punched, listed) = (self.reader.advance(now), self.punch.advance(now), self.printer.advance(now));
        let events = Events { key, printed, frame, punched, listed };
        if events != Events::default() {
            self.watch.disturb(now);
        }
        events
    }
}
