//! The state that every machine has, whatever its processor.

use crate::checks::Checking;
use crate::idle_detector::IdleDetector;
use crate::{Clock, Event, Nanos, OutputDevice, TapeReader, Teletype};

/// The operations that the teletype, reader, punch and line printer have just finished.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// A key has arrived.
    pub key: Option<u8>,
    /// The teletype has finished a character.
    pub printed: bool,
    /// The reader has read a frame.
    pub frame: Option<u8>,
    /// The punch has finished a frame.
    pub punched: bool,
    /// The line printer can take another character.
    pub line_printer_ready: bool,
}

/// All that lies outside the processor and memory: emulated time, the peripherals and the idle detector. A
/// machine's devices use them through these methods.
#[derive(Clone, Debug)]
pub struct Board {
    /// The work done so far.
    pub clock: Clock,
    /// The console terminal.
    pub teletype: Teletype,
    /// The paper-tape reader.
    pub reader: TapeReader,
    /// The paper-tape punch.
    pub punch: OutputDevice,
    /// The line printer.
    pub printer: OutputDevice,
    /// The frequency of the mains, at which a line clock ticks.
    pub hertz: u16,
    /// How many more ticks the line clock may give. The host sets this to keep the clock in step with real time.
    /// `None` means that there is no limit.
    pub ticks_allowed: Option<u64>,
    /// How often the guest has asked a device that was not ready. Skipped iterations of an idle loop do not count.
    pub busy_polls: u64,
    /// Until this time, instructions run one after another and the run loop checks nothing.
    pub(crate) deadline: Nanos,
    pub(crate) needs_service: bool,
    /// When the last breakpoint was reported, so that the next run can get past it.
    pub(crate) last_break: Option<Nanos>,
    pub(crate) idle_detector: IdleDetector,
    pub(crate) event_log: Option<Vec<Event>>,
    pub(crate) checking: Checking,
}

impl Board {
    /// A board on mains of this frequency, whose teletype has this many bits to a character.
    pub fn new(hertz: u16, character_bits: u32) -> Board {
        Board {
            clock: Clock::default(),
            teletype: Teletype::new(character_bits),
            reader: TapeReader::default(),
            punch: OutputDevice::default(),
            printer: OutputDevice::default(),
            hertz,
            ticks_allowed: None,
            busy_polls: 0,
            deadline: Nanos(0),
            needs_service: false,
            last_break: None,
            idle_detector: IdleDetector::default(),
            event_log: None,
            checking: Checking::default(),
        }
    }

    /// How long the guest has spent waiting for nothing but a key or a tick.
    pub fn idle_time(&self) -> Nanos {
        self.idle_detector.timer.total(self.clock.now)
    }

    /// Whether another instruction may run before control returns to the run loop.
    #[inline(always)]
    pub(crate) fn has_time(&self) -> bool {
        self.clock.now < self.deadline
    }

    /// Returns control to the run loop after this instruction, because a trap, a halt or an interrupt may be due.
    #[inline]
    pub fn request_service(&mut self) {
        self.needs_service = true;
        self.deadline = Nanos(0);
    }

    /// Records a write to a word of memory. A loop that restores every word that it changes may still be idle.
    #[inline(always)]
    pub fn note_store(&mut self, word: u32, old: u16, new: u16) {
        if self.idle_detector.is_probing() {
            self.idle_detector.journal.record(word, old, new);
        }
    }

    /// Records a write to a device's register. A loop that changes one is not idle.
    #[inline(always)]
    pub fn note_write(&mut self, old: u16, new: u16) {
        self.idle_detector.changes |= old ^ new;
    }

    /// Records that the guest read something that changes with time alone, and so is not idle.
    pub fn note_time_dependent_read(&mut self) {
        self.idle_detector.changes |= 1;
    }

    /// Records that the host changed a register or memory.
    pub fn note_host_change(&mut self) {
        self.idle_detector.start_afresh(self.clock.now);
    }

    /// Records that a device has begun or finished some work.
    pub fn note_device_change(&mut self) {
        self.idle_detector.disturb(self.clock.now);
        self.request_service();
    }

    /// Records that a clock has ticked.
    pub fn note_tick(&mut self) {
        self.idle_detector.tick(self.clock.now, self.teletype.queued() > 0);
    }

    /// Records that the guest looked for a key and found none.
    #[inline]
    pub fn note_keyboard_poll(&mut self) {
        self.idle_detector.keyboard_polls += 1;
        self.note_busy_poll();
    }

    /// Records that the guest asked a device that was not ready, and so may be in a waiting loop.
    #[inline]
    pub fn note_busy_poll(&mut self) {
        self.busy_polls += 1;
        if self.idle_detector.take_hint() {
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
        self.note_teletype_use();
    }

    /// The guest has taken the key, so the next may be sent.
    pub fn acknowledge_key(&mut self) {
        if self.teletype.acknowledge_key(self.clock.now) {
            self.idle_detector.forget_polls();
            self.note_teletype_use();
        }
    }

    /// The guest has thrown the key away unread, so it is typed again.
    pub fn refuse_key(&mut self) {
        if self.teletype.take_back_key() {
            self.note_device_change();
        }
    }

    fn note_teletype_use(&mut self) {
        self.idle_detector.start_afresh(self.clock.now);
        self.idle_detector.timer.begin_again();
        self.request_service();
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
    pub fn print_on_line_printer(&mut self, character: u8) {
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
    pub(crate) fn next_completion(&self) -> Option<Nanos> {
        Nanos::sooner(self.teletype.next_completion(), self.next_tape_or_printer_completion())
    }

    #[inline]
    fn next_tape_or_printer_completion(&self) -> Option<Nanos> {
        Nanos::sooner(
            self.reader.next_completion(),
            Nanos::sooner(self.punch.next_completion(), self.printer.next_completion()),
        )
    }

    #[inline]
    pub(crate) fn advance(&mut self) -> Completions {
        let now = self.clock.now;
        let (key, printed) = self.teletype.advance(now);
        let (frame, punched, line_printer_ready) =
            (self.reader.advance(now), self.punch.advance(now), self.printer.advance(now));
        let completions = Completions { key, printed, frame, punched, line_printer_ready };
        if completions != Completions::default() {
            self.idle_detector.disturb(now);
        }
        completions
    }
}
