//! The real-time clock. Its ticks run all the time, so the first after a start may come at once.

use emu_machine::{Board, Nanos};

#[derive(Clone, Debug, Default)]
pub(super) struct RealTimeClock {
    /// The low two bits of the last DOA.
    pub(super) rate: u16,
    /// The tick that it is waiting for, if it has been started.
    pub(super) due: Option<Nanos>,
}

impl RealTimeClock {
    pub(super) fn choose_rate(&mut self, word: u16, board: &mut Board) {
        board.note_write(std::mem::replace(&mut self.rate, word & 3), word & 3);
        self.run(self.due.is_some(), board);
    }

    pub(super) fn run(&mut self, runs: bool, board: &mut Board) {
        self.due = runs.then(|| board.next_tick([board.hertz, 10, 100, 1000][usize::from(self.rate)]));
        board.request_service();
    }

    pub(super) fn has_ticked(&mut self, board: &mut Board) -> bool {
        self.due.take_if(|due| *due <= board.clock.now).inspect(|_| board.note_tick()).is_some()
    }
}
