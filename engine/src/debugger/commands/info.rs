//! `info`, and its topics.

use super::{Help, first_word};
use crate::debugger::{Answer, Debugger, RegisterLine};
use crate::harness::Registers;
use crate::text::printable;
use emu_machine::{Address, Register, Symbol};

pub(super) struct Topic {
    pub(super) name: &'static str,
    usage: &'static str,
    summary: &'static str,
    answer: fn(&mut Debugger<'_>, &str) -> Result<Answer, String>,
}

const fn topic(
    name: &'static str,
    usage: &'static str,
    summary: &'static str,
    answer: fn(&mut Debugger<'_>, &str) -> Result<Answer, String>,
) -> Topic {
    Topic { name, usage, summary, answer }
}

/// A shortened name means the first that it begins.
pub(super) const TOPICS: &[Topic] =
    &[
        topic("registers", "[NAME...]", "the registers, in octal, hexadecimal and decimal", |debugger, names| {
            debugger.register_lines(names)
        }),
        topic("breakpoints", "", "the breakpoints and watches, and how often each was hit", |debugger, _| {
            Ok(debugger.trigger_details())
        }),
        topic("display", "", "what is shown at every stop", |debugger, _| Ok(debugger.display_list())),
        topic("devices", "[NAME]", "the devices' registers; looking changes nothing", |debugger, name| match name {
            "" => Ok(Answer::Devices(debugger.machine().device_registers())),
            name => debugger
                .device_named(name)
                .ok_or(format!("no device has a register `{name}`; `info devices` lists them")),
        }),
        topic("stack", "", "the calls that are open", |debugger, _| Ok(debugger.up_to_date().backtrace(u64::MAX))),
        topic("frame", "", "this place, and where its routine was called from", |debugger, _| {
            Ok(debugger.up_to_date().backtrace(2))
        }),
        topic("line", "[WHERE]", "the address and the source line of WHERE", |debugger, text| debugger.line_of(text)),
        topic("symbol", "VALUE", "the label of an address", |debugger, text| debugger.line_of(text)),
        topic("address", "SYMBOL", "the value of a symbol", |debugger, name| {
            let value = debugger.map.program.require(name).map_err(|error| error.to_string())?;
            Ok(Answer::sentence(format!("{} = {value}", name.to_ascii_uppercase())))
        }),
        topic("symbols", "[TEXT]", "the symbols that have TEXT in their names", |debugger, text| {
            Ok(debugger.symbols(text))
        }),
        topic("sources", "", "the source files", |debugger, _| Ok(debugger.sources())),
        topic("program", "", "how far the program has run", |debugger, _| {
            let (clock, place) =
                (debugger.machine().board().clock, debugger.map.program.place(debugger.machine().pc()));
            let time = clock.now.microseconds();
            Ok(Answer::sentence(format!("at {place}, after {} instructions and {time:.1} us", clock.instructions)))
        }),
    ];

/// gdb's other names for them.
const ALIASES: [(&str, &str); 5] = [
    ("all-registers", "registers"),
    ("watchpoints", "breakpoints"),
    ("displays", "display"),
    ("functions", "symbols"),
    ("variables", "symbols"),
];

pub(super) fn help() -> Help {
    let term = |topic: &Topic| (format!("info {} {}", topic.name, topic.usage), topic.summary);
    Help { terms: TOPICS.iter().map(term).collect(), ..Help::default() }
}

impl Debugger<'_> {
    pub(super) fn info(&mut self, text: &str) -> Result<Answer, String> {
        let (name, rest) = first_word(text);
        let name = name.to_ascii_lowercase();
        let begun = |name: &str| TOPICS.iter().find(|topic| topic.name.starts_with(name));
        match begun(&name).or_else(|| begun(ALIASES.iter().find(|alias| alias.0.starts_with(&name))?.1)) {
            _ if name.is_empty() => Ok(Answer::Help(help())),
            Some(topic) if topic.usage.is_empty() && !rest.is_empty() => {
                Err(format!("`info {}` takes no argument", topic.name))
            }
            Some(topic) if rest.is_empty() && topic.usage.starts_with(char::is_alphabetic) => {
                Err(format!("`info {}` needs a {}", topic.name, topic.usage))
            }
            Some(topic) => (topic.answer)(self, rest),
            None if ["locals", "args"].contains(&name.as_str()) => {
                Err("a routine has no named variables; `info registers` shows what it works with".into())
            }
            None => Err(format!("no topic `{name}`; `info` lists them")),
        }
    }

    fn register_lines(&self, names: &str) -> Result<Answer, String> {
        let reader = self.reader("");
        let named = |name: &str| {
            let unknown = || format!("there is no register `{name}`; the registers are {}", reader.register_names());
            reader.gdb_register(name.trim_start_matches('$')).ok_or_else(unknown)
        };
        let wanted = names.split([' ', '\t', ',']).filter(|name| !name.is_empty()).map(named);
        let wanted: Vec<Register> = wanted.collect::<Result<_, _>>()?;
        let line = |(name, register, value): (&'static str, Register, u16)| {
            let meaning = match register {
                Register::Status => {
                    let flags = self.map.architecture().facts().flags.iter().enumerate().rev();
                    Some(Vec::from_iter(flags.map(|(bit, flag)| format!("{flag}={}", value >> bit & 1))).join(" "))
                }
                // A small number is more likely a count or a character than an address.
                Register::General(_) if value < 0o400 => None,
                _ => self.map.label(Address(value)),
            };
            RegisterLine { name, value, meaning }
        };
        let shown = Registers::of(self.machine()).iter().filter(|each| wanted.is_empty() || wanted.contains(&each.1));
        Ok(Answer::RegisterLines(shown.map(line).collect()))
    }

    fn line_of(&self, text: &str) -> Result<Answer, String> {
        let mut reader = self.reader(if text.is_empty() { "." } else { text });
        let address = reader.address()?;
        reader.finish()?;
        Ok(Answer::Code(self.listed_lines(address).take(1).collect()))
    }

    fn symbols(&self, text: &str) -> Answer {
        let wanted = text.to_ascii_uppercase();
        let names = self.map.program.symbols.names.iter().filter(|symbol| symbol.name.contains(&wanted));
        let mut found: Vec<&Symbol> = names.collect();
        found.sort_by_key(|symbol| (symbol.value, &symbol.name));
        found.dedup_by_key(|symbol| (symbol.value, &symbol.name));
        let line = |symbol: &&Symbol| {
            let address = Address(symbol.value);
            let position = self.map.line(address).filter(|_| symbol.is_label).map(|_| self.map.position(address));
            format!("{address} {:<10} {}", symbol.name, position.unwrap_or_default()).trim_end().into()
        };
        Answer::sentences_or(found.iter().map(line).collect(), "there are no such symbols")
    }

    fn sources(&self) -> Answer {
        let line = |file: &str| printable(file) + if self.is_users_file(file) { "" } else { " (library)" };
        let texts = self.map.program.symbols.texts.iter();
        Answer::sentences_or(texts.map(|text| line(&text.file)).collect(), "the program has no source")
    }
}
