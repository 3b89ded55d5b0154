//! SIMH command files that deposit a program in memory and start it.
//!
//! A script is obeyed as far as the command that starts the machine, and so becomes an image. Any command that is not
//! obeyed gets a warning, or an error if the program could not be the same without it.

mod command;
mod deposit;

pub(super) use command::is_script;

use super::loaded::Loaded;
use crate::Architecture;
use crate::text::printable;
use command::{Command, Verb, split_word};
use deposit::{Place, Value};
use emu_assembler::Diagnostics;
use emu_machine::{Address, Image, Register};

/// A range lets a short script ask for any amount of work. This is all of memory 32 times.
const MOST_CELLS: usize = 1 << 21;
const MOST_INSTRUCTIONS: usize = 1 << 15;
const MOST_ERRORS: usize = 10;
const MOST_WARNINGS: usize = 200;
/// SIMH's PDP-11 begins, and is reset, with interrupts held off.
const RESET_STATUS: u16 = 0o340;

/// What there is to say about a command that is no error.
type Warning = Option<String>;

struct Script {
    architecture: Architecture,
    image: Image,
    cells: usize,
    instructions: usize,
    has_started: bool,
}

/// The image that a script makes. Its warnings go to `loaded`.
pub(super) fn read(
    architecture: Architecture,
    name: &str,
    text: &str,
    loaded: &mut Loaded,
) -> Result<Image, Diagnostics> {
    let mut script = Script { architecture, image: Image::default(), cells: 0, instructions: 0, has_started: false };
    script.reset();
    let (mut errors, mut warnings) = (Diagnostics::default(), 0);
    for (number, line) in (1..).zip(text.lines()) {
        let Some(command) = Command::of(line) else { continue };
        if command.verb == Some(Verb::Quit) || errors.errors() == MOST_ERRORS {
            break;
        }
        match script.obey(&command) {
            Ok(Some(warning)) if warnings < MOST_WARNINGS => {
                loaded.warn_at(name, (number, command.text), &warning);
                warnings += 1;
            }
            Ok(_) => {}
            Err(error) => {
                errors.add_in_text(name, command.text, number, 0..command.text.len(), &printable(&error), false)
            }
        }
    }
    if errors.is_empty() { Ok(script.image) } else { Err(errors) }
}

impl Script {
    fn obey(&mut self, command: &Command<'_>) -> Result<Warning, String> {
        let arguments = command.arguments;
        match command.verb {
            Some(Verb::Harmless) => {}
            Some(Verb::Show) => {
                return Ok(Some("this command only prints, and was passed over; `debug` shows the machine".into()));
            }
            None | Some(Verb::Unsupported) => {
                return Err(
                    "`emu` cannot obey this command; it takes SIMH scripts that deposit a program and start it".into(),
                );
            }
            _ if self.has_started => {
                return Err("`emu` runs a program once, so it cannot obey this command after the program has \
                    started; end the script before this line"
                    .into());
            }
            Some(Verb::Deposit) => self.deposit(&command.switches, arguments)?,
            Some(Verb::Reset) if ["", "ALL", "CPU"].contains(&arguments.to_ascii_uppercase().as_str()) => self.reset(),
            // Nothing has yet disturbed any device.
            Some(Verb::Reset | Verb::Quit) => {}
            Some(Verb::Run) => {
                self.reset();
                self.start(arguments)?;
            }
            Some(Verb::Go) => self.start(arguments)?,
            Some(Verb::Set) => return Ok(self.set(arguments)),
            Some(Verb::Attach) => return attach(split_word(arguments).0).map(Some),
            Some(Verb::Load) => {
                return Err("a script cannot load another file; remove this line, and name that file on the command \
                    line before the script"
                    .into());
            }
            Some(Verb::Boot) => {
                let name = self.architecture.facts().name;
                return Err(format!("a script cannot boot a device; use `emu {name} boot` with the disk or the tape"));
            }
        }
        Ok(None)
    }

    fn reset(&mut self) {
        if self.architecture == Architecture::Pdp11 {
            self.set_register(Register::Status, RESET_STATUS);
        }
    }

    fn set_register(&mut self, register: Register, value: u16) {
        self.image.presets.registers.retain(|earlier| earlier.0 != register);
        self.image.presets.registers.push((register, value));
    }

    fn start(&mut self, address: &str) -> Result<(), String> {
        self.has_started = true;
        if !address.is_empty() {
            self.image.start = Some(Address(deposit::address(self.architecture, address)?));
        } else if self.image.cell(Address(0)).is_some() {
            // SIMH's program counter begins at 0.
            self.image.start.get_or_insert_default();
        }
        Ok(())
    }

    fn deposit(&mut self, switches: &str, arguments: &str) -> Result<(), String> {
        let (places, text) = match split_word(arguments) {
            (device, rest) if device.eq_ignore_ascii_case("CPU") => split_word(rest),
            both => both,
        };
        if text.is_empty() {
            return Err("a deposit needs a place and then a value".into());
        }
        for place in places.split(',') {
            match (Place::of(self.architecture, place)?, Value::of(self.architecture, switches, text)?) {
                (Place::Memory(first, last), value) => self.fill(first, last, &value)?,
                (Place::Switches, Value::Word(word)) => self.image.presets.switches = Some(word),
                (Place::Register(Register::Pc), Value::Word(word)) => self.image.start = Some(Address(word)),
                (Place::Register(Register::Status), Value::Word(2..)) if self.architecture == Architecture::Nova => {
                    return Err("the carry is 0 or 1".into());
                }
                (Place::Register(register), Value::Word(word)) => self.set_register(register, word),
                _ => return Err(format!("a register takes a number, which `{text}` is not")),
            }
        }
        Ok(())
    }

    fn fill(&mut self, first: u16, last: u16, value: &Value<'_>) -> Result<(), String> {
        let mut at = Address(first);
        while (first..=last).contains(&at.0) {
            self.instructions += usize::from(matches!(value, Value::Instruction(_)));
            if self.cells > MOST_CELLS || self.instructions > MOST_INSTRUCTIONS {
                return Err(
                    "the script deposits more than the limit of 2,097,152 addresses or 32,768 instructions".into()
                );
            }
            for cell in value.cells(self.architecture, at)? {
                self.image.push(at, cell);
                (at, self.cells) = (at.plus(1), self.cells + 1);
            }
        }
        Ok(())
    }

    /// Takes the model and the size of memory.
    fn set(&mut self, arguments: &str) -> Warning {
        let (device, settings) = split_word(arguments);
        let all_taken = device.eq_ignore_ascii_case("CPU")
            && settings
                .split(',')
                .filter(|each| self.set_processor(&each.trim().to_ascii_uppercase()).is_none())
                .count()
                == 0;
        (!all_taken).then(|| {
            "`emu` does not have this setting, and passed over it; `--help` lists the options that set up the machine".into()
        })
    }

    fn set_processor(&mut self, setting: &str) -> Option<()> {
        let presets = &mut self.image.presets;
        let size = setting.strip_suffix('K').and_then(|number| number.parse::<u16>().ok());
        match (self.architecture, size) {
            // SIMH counts the PDP-11's memory in bytes. Its usual 256K is all that the usual model holds.
            (Architecture::Pdp11, Some(256)) => presets.memory_kwords = None,
            (Architecture::Pdp11, Some(kbytes @ 2..=64)) => presets.memory_kwords = Some((kbytes / 2).min(28)),
            (Architecture::Pdp11, None) if setting.parse::<emu_pdp11::Model>().is_ok() => {
                presets.model = Some(setting.into())
            }
            (Architecture::Nova, Some(1..=32)) => presets.memory_kwords = size,
            (Architecture::Nova, None) if setting == "NOVA3" => presets.model = Some("3".into()),
            (Architecture::Nova, None) if setting == "MDV" => presets.model = None,
            _ if ["IDLE", "NOIDLE"].contains(&setting) => {}
            _ => return None,
        }
        Some(())
    }
}

/// A script is not allowed to name the host's files, so the user is told which option does the same.
fn attach(unit: &str) -> Result<String, String> {
    let option = match unit.to_ascii_uppercase().trim_end_matches(|last: char| last.is_ascii_digit()) {
        "PTR" => "--reader",
        "PTP" => "--punch",
        "LPT" => "--printer",
        "RK" => "--disk",
        _ => return Err(format!("`emu` cannot attach a file to `{unit}`")),
    };
    Ok(format!("a script cannot attach a file, so this was passed over; give the file with {option}"))
}
