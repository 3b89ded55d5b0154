//! What the full-screen view is doing, and what each key does to it.

use crate::cli::show;
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use emu_engine::debugger::{Debugger, Goal, Pause, Response, SaveRequest};
use emu_engine::harness::Registers;
use emu_engine::text::keys;
use emu_machine::{Nanos, Stop};

/// The keys that stand for a command: each with its arrow, if it has one, and what `?` says of it.
const KEYS: [(char, Option<KeyCode>, &str, &str); 12] = [
    ('s', Some(KeyCode::Right), "step", "one instruction"),
    ('S', Some(KeyCode::Left), "back", "one instruction back"),
    ('t', Some(KeyCode::Down), "transition", "to the next transition"),
    ('T', Some(KeyCode::Up), "reverse-transition", "back to the last transition"),
    ('n', None, "next", "one instruction, or a whole call"),
    ('o', None, "over", "the same, or a whole wait for a device"),
    ('u', None, "until", "out of this loop"),
    ('f', None, "finish", "until this routine returns"),
    ('c', None, "continue", "on to a breakpoint; any key stops it"),
    ('C', None, "reverse-continue", "back to a breakpoint"),
    ('r', None, "trace", "the trace of this parse"),
    ('p', None, "profile", "time by routine"),
];
const OTHER_KEYS: [(&str, &str); 8] = [
    ("b", "sets or clears a breakpoint here"),
    ("i or Enter", "types a line at the program"),
    ("m", "chooses what the memory pane shows"),
    ("PgUp, PgDn", "scroll the memory pane"),
    ("Tab", "gives the room to the table, or back to the source"),
    (":", "any command of the prompt, such as :break TAKE or :help"),
    ("?", "this list"),
    ("q", "leaves"),
];

/// A goal is run towards for so much emulated time before the next key is taken, so that keys do not interrupt short ones.
const AT_ONCE: Nanos = Nanos::millis(2000);
const PAGE: usize = 10;
/// Enough rows for all of memory.
const MOST_SCROLL: i32 = 1 << 15;

pub(super) enum Mode {
    Keys,
    Running(Goal),
    /// A line for the guest.
    Typing(String),
    Command(String),
    /// What the memory pane is to show.
    Address(String),
    /// An answer that is too long for the status line, with the first line in view.
    Reading {
        title: String,
        lines: Vec<String>,
        top: usize,
    },
}

/// Which pane gets the room.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Focus {
    Source,
    Table,
}

pub(super) struct View {
    pub(super) mode: Mode,
    pub(super) focus: Focus,
    /// While the library runs, the source pane shows the user's line that led there. Stepping goes into the library.
    pub(super) stays_in_users_code: bool,
    /// A VALUE that the memory pane follows. With none, it follows the program's stores.
    pub(super) memory_at: Option<String>,
    /// In rows.
    pub(super) memory_scroll: i32,
    pub(super) status: String,
    /// As they were before the last command that changed any.
    pub(super) registers_before: Registers,
    /// The goal that is held up until a line is typed.
    waiting: Option<Goal>,
    /// What the last command asked to have saved.
    pub(super) save: Option<SaveRequest>,
    pub(super) has_colour: bool,
    pub(super) has_quit: bool,
}

impl View {
    pub(super) fn new(debugger: &mut Debugger<'_>, has_colour: bool) -> View {
        let status = "press t to run to a transition, or ? for all the keys";
        let status = if debugger.map.program.symbol("PARSE").is_some() {
            status
        } else {
            "press s to step, or ? for all the keys"
        };
        let mut view = View {
            mode: Mode::Keys,
            focus: Focus::Source,
            stays_in_users_code: true,
            memory_at: None,
            memory_scroll: 0,
            status: String::new(),
            registers_before: Registers::of(debugger.machine()),
            waiting: None,
            save: None,
            has_colour,
            has_quit: false,
        };
        if let Some(goal) = debugger.way_to_users_code() {
            view.start(goal, debugger);
        }
        View {
            status: status.into(),
            registers_before: Registers::of(debugger.machine()),
            stays_in_users_code: true,
            ..view
        }
    }

    pub(super) fn is_running(&self) -> bool {
        matches!(self.mode, Mode::Running(_))
    }

    pub(super) fn run(&mut self, debugger: &mut Debugger<'_>, slice: Nanos) {
        let Mode::Running(goal) = &mut self.mode else { return };
        let (pause, goal) = (debugger.run_towards(goal, slice, false), *goal);
        debugger.take_output();
        match pause {
            Some(Pause::Guest(Stop::AwaitingInput)) => {
                self.tell("", vec!["the program is waiting: press i to type a line".into()]);
                self.waiting = Some(goal);
                self.stays_in_users_code |= matches!(goal, Goal::None | Goal::Transitions(_));
            }
            Some(pause) => self.stop(pause, debugger),
            None => self.status = "running; any key stops it".into(),
        }
    }

    fn start(&mut self, goal: Goal, debugger: &mut Debugger<'_>) {
        let until = debugger.machine().board().clock.now + AT_ONCE;
        self.mode = Mode::Running(goal);
        while self.is_running() && debugger.machine().board().clock.now < until {
            self.run(debugger, until - debugger.machine().board().clock.now);
        }
    }

    fn stop(&mut self, pause: Pause, debugger: &Debugger<'_>) {
        (self.focus, self.stays_in_users_code) = match pause {
            Pause::AtTransition => (Focus::Table, true),
            Pause::Arrived | Pause::Breakpoint(_) | Pause::Watch { .. } | Pause::StillWaiting => (Focus::Source, false),
            Pause::Guest(Stop::Fault(_)) => (Focus::Source, false),
            Pause::Restarted => (Focus::Source, true),
            _ => (self.focus, true),
        };
        let reason = debugger.reason(pause).or_else(|| debugger.wait_advice().map(String::from));
        self.tell("stopped", reason.unwrap_or_default().lines().map(String::from).collect());
    }

    pub(super) fn tell(&mut self, title: &str, lines: Vec<String>) {
        const STATUS_WIDTH: usize = 60;
        (self.status, self.mode) = match &lines[..] {
            [] => (String::new(), Mode::Keys),
            [line] if line.len() <= STATUS_WIDTH => (line.clone(), Mode::Keys),
            _ => (String::new(), Mode::Reading { title: title.into(), lines, top: 0 }),
        };
    }

    fn execute(&mut self, command: &str, debugger: &mut Debugger<'_>) {
        let before = Registers::of(debugger.machine());
        self.waiting = None;
        match debugger.execute(command) {
            Ok(Response::Run(goal)) => self.start(goal, debugger),
            Ok(Response::Moved(pause)) => self.stop(pause, debugger),
            Ok(Response::Answer(answer)) => self.tell(command, show::debugger::answer(answer, debugger)),
            Ok(Response::Save(request)) => self.save = Some(request),
            Ok(Response::Quit) => self.has_quit = true,
            Err(problem) => self.tell(command, vec![problem]),
        }
        if Registers::of(debugger.machine()) != before {
            self.registers_before = before;
        }
    }

    pub(super) fn press(&mut self, key: KeyEvent, debugger: &mut Debugger<'_>) {
        let is_control = key.modifiers.contains(KeyModifiers::CONTROL);
        let code = if is_control && key.code == KeyCode::Char('c') && !matches!(self.mode, Mode::Keys) {
            KeyCode::Esc
        } else {
            key.code
        };
        match (&mut self.mode, code) {
            (Mode::Running(_), _) => self.stop(Pause::Interrupted, debugger),
            (Mode::Keys, KeyCode::Char('c' | 'd')) if is_control => self.has_quit = true,
            (Mode::Keys, _) if is_control => {}
            (Mode::Keys, code) => self.press_plain(code, debugger),
            (Mode::Reading { top, .. }, KeyCode::Up) => *top = top.saturating_sub(1),
            (Mode::Reading { top, .. }, KeyCode::PageUp) => *top = top.saturating_sub(PAGE),
            (Mode::Reading { top, lines, .. }, KeyCode::Down | KeyCode::PageDown) => {
                *top = (*top + if code == KeyCode::Down { 1 } else { PAGE }).min(lines.len().saturating_sub(PAGE));
            }
            (Mode::Reading { .. }, _) | (_, KeyCode::Esc) => self.tell("", Vec::new()),
            (Mode::Typing(line) | Mode::Command(line) | Mode::Address(line), KeyCode::Backspace) => drop(line.pop()),
            (Mode::Typing(line) | Mode::Command(line) | Mode::Address(line), KeyCode::Char(character))
                if !is_control =>
            {
                line.push(character)
            }
            (Mode::Address(line), KeyCode::Enter) => {
                let text = Some(line.trim().to_string()).filter(|text| !text.is_empty());
                let problem = text.as_deref().and_then(|text| debugger.address_of(text).err());
                if problem.is_none() {
                    (self.memory_at, self.memory_scroll) = (text, 0);
                }
                self.tell("memory", Vec::from_iter(problem));
            }
            (Mode::Command(line), KeyCode::Enter) => {
                let command = std::mem::take(line);
                self.execute(&command, debugger);
            }
            (Mode::Typing(line), KeyCode::Enter | KeyCode::Char(_)) => {
                // A control key, such as Ctrl-Z, ends the line in place of a return.
                let last = if let KeyCode::Char(letter) = code { keys::key(letter) & 0o37 } else { b'\r' };
                debugger.type_keys(&line.chars().map(keys::key).chain([last]).collect::<Vec<_>>());
                match self.waiting.take() {
                    Some(goal) => self.start(goal, debugger),
                    None => self.tell("", vec!["the line will be typed when the program runs".into()]),
                }
            }
            _ => {}
        }
    }

    fn press_plain(&mut self, code: KeyCode, debugger: &mut Debugger<'_>) {
        match code {
            KeyCode::Char('q') => self.has_quit = true,
            KeyCode::Char('i') | KeyCode::Enter => self.mode = Mode::Typing(String::new()),
            KeyCode::Char(':') => self.mode = Mode::Command(String::new()),
            KeyCode::Char('m') => self.mode = Mode::Address(String::new()),
            KeyCode::PageUp => self.memory_scroll = (self.memory_scroll - 1).max(-MOST_SCROLL),
            KeyCode::PageDown => self.memory_scroll = (self.memory_scroll + 1).min(MOST_SCROLL),
            KeyCode::Tab => self.focus = if self.focus == Focus::Table { Focus::Source } else { Focus::Table },
            KeyCode::Char('b') => {
                self.stays_in_users_code = false;
                self.execute(
                    if debugger.has_breakpoint(debugger.machine().pc()) { "clear" } else { "break ." },
                    debugger,
                );
            }
            KeyCode::Char('?' | 'h') | KeyCode::F(1) => {
                let named = KEYS
                    .map(|(key, arrow, _, what)| (arrow.map_or(key.into(), |arrow| format!("{key} or {arrow}")), what));
                let all = named.into_iter().chain(OTHER_KEYS.map(|(key, what)| (key.into(), what)));
                self.tell("keys", all.map(|(key, what)| format!("{key:<11} {what}")).collect());
            }
            _ => {
                if let Some((_, _, command, _)) =
                    KEYS.iter().find(|&&(key, arrow, ..)| code == KeyCode::Char(key) || Some(code) == arrow)
                {
                    self.execute(command, debugger);
                }
            }
        }
    }
}
