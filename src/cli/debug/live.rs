//! Letting the guest run from the prompt, with the terminal as its teletype if there is one.

use super::DebugSession;
use crate::cli::args::Speed;
use crate::cli::run::{GuestOutput, KeyFilter, Pace, Policy};
use crate::cli::signals;
use crate::cli::terminal::Guard;
use anyhow::Result;
use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use emu_engine::debugger::{Goal, Pause};
use emu_machine::Stop;
use std::io::{self, IsTerminal};
use std::time::Duration;

/// The key that has been pressed, if one is within `wait`.
pub(super) fn key_within(wait: Duration) -> io::Result<Option<KeyEvent>> {
    let event = event::poll(wait.min(signals::POLL))?.then(event::read).transpose()?;
    Ok(if let Some(Event::Key(key)) = event { Some(key).filter(|key| key.kind != KeyEventKind::Release) } else { None })
}

/// What a teletype would send for it.
fn as_typed(key: KeyEvent) -> Option<u8> {
    Some(match key.code {
        // The terminal's 34 to 37 come as Ctrl with these digits.
        KeyCode::Char(digit @ '4'..='7') if key.modifiers.contains(KeyModifiers::CONTROL) => digit as u8 - b'4' + 0o34,
        KeyCode::Char(character) if key.modifiers.contains(KeyModifiers::CONTROL) => {
            emu_engine::text::keys::key(character) & 0o37
        }
        KeyCode::Char(character) => emu_engine::text::keys::key(character),
        KeyCode::Enter => b'\r',
        KeyCode::Tab => b'\t',
        KeyCode::Backspace => 0o177,
        KeyCode::Esc => 0o33,
        _ => return None,
    })
}

impl DebugSession<'_, '_> {
    pub(super) fn pace(&self) -> Pace {
        let policy = if self.options.speed == Speed::Real { Policy::Real } else { Policy::RealWhenIdle };
        Pace::new(policy, self.debugger.machine().board())
    }

    pub(super) fn run(&mut self, mut goal: Goal, output: &mut GuestOutput) -> Result<Pause> {
        let is_live = io::stdin().is_terminal();
        let _guard = is_live.then(Guard::raw).transpose()?;
        let (mut pace, mut filter) = (self.pace(), KeyFilter::default());
        let pause = loop {
            let pause = self.debugger.run_towards(&mut goal, pace.slice, self.options.until.is_some());
            let news = self.media.update(self.debugger.machine())?;
            let has_printed_it = output.print(&self.debugger.take_output())?;
            news.iter().for_each(|news| output.tell(news));
            let machine = self.debugger.machine();
            let mut wait = pace.wait(machine.board(), is_live && machine.board().teletype.queued() == 0);
            match pause {
                Some(Pause::Guest(Stop::AwaitingInput)) if is_live && !matches!(goal, Goal::Count(_)) => {
                    wait = signals::POLL
                }
                Some(pause) => break pause,
                None if has_printed_it => break Pause::Interrupted,
                None => {}
            }
            if !is_live {
                std::thread::sleep(wait);
            }
            let typed = if is_live { key_within(wait)?.and_then(as_typed) } else { None };
            let (keys, host_stop) = filter.keys(typed.as_slice());
            if !keys.is_empty() {
                self.debugger.type_keys(&keys);
            } else if host_stop.is_some() || signals::should_stop_command() {
                break Pause::Interrupted;
            }
        };
        output.end_line();
        Ok(pause)
    }
}
