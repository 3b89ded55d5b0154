//! Each sentence about a flag is turned into a calculation here, and compared with what the processor does.

use crate::ask;
use crate::common::{NOVA, PDP11, Target, bare_machine};
use emu_engine::explain::Explanation;
use emu_machine::{Address, Bounds, Machine, Register};
use emu_pdp11::instructions::Format;

const ORIGIN: u16 = 0o1000;

/// The values at which flags change, and then seeded ones.
fn operand_pairs() -> Vec<(u16, u16)> {
    let edges = [0, 1, 0o177, 0o200, 0o377, 0o77777, 0o100000, 0o177777];
    let seeded = std::iter::successors(Some(1977_u32), |seed| Some(seed.wrapping_mul(1_664_525).wrapping_add(12_345)));
    let seeded = seeded.take(40).map(|seed| ((seed >> 16) as u16, (seed >> 5) as u16));
    edges.into_iter().flat_map(|one| edges.map(|other| (one, other))).chain(seeded).collect()
}

fn loaded(target: Target, model: &str, it: &Explanation) -> Box<dyn Machine> {
    let (mut machine, word) = (bare_machine(target.architecture, model, None), it.encoding.as_ref().unwrap().words[0]);
    let cells = if target.name == "nova" { vec![word] } else { vec![word & 0o377, word >> 8] };
    (ORIGIN..).zip(cells).for_each(|(at, cell)| machine.deposit(Address(at), cell).unwrap());
    machine
}

fn step(loaded: &dyn Machine, registers: &[u16], status: u16) -> Box<dyn Machine> {
    let mut machine = loaded.snapshot();
    (0..).zip(registers).for_each(|(number, &value)| machine.set_register(Register::General(number), value));
    machine.set_register(Register::Status, status);
    machine.set_register(Register::Pc, ORIGIN);
    machine.run(&Bounds { instructions: Some(1), ..Bounds::default() });
    machine
}

/// A PDP-11 instruction, with its source in R1 and its destination in R2 (and R3).
struct Run<'a> {
    name: &'a str,
    bits: u32,
    source: u16,
    destination: u16,
    status: u16,
    after: &'a dyn Machine,
}

impl Run<'_> {
    fn signed(&self, word: u16) -> i64 {
        i64::from(word) << (64 - self.bits) >> (64 - self.bits)
    }

    fn unsigned(&self, word: u16) -> i64 {
        i64::from(word) & ((1 << self.bits) - 1)
    }

    /// The result of an addition or a subtraction, with no limit on its size.
    fn exact(&self, value: impl Fn(u16) -> i64) -> i64 {
        let (source, destination, carry) = (value(self.source), value(self.destination), i64::from(self.status & 1));
        match &self.name[..3] {
            "ADD" => destination + source,
            "SUB" => destination - source,
            "CMP" => source - destination,
            "INC" => destination + 1,
            "DEC" => destination - 1,
            "NEG" => -destination,
            "ADC" => destination + carry,
            "SBC" => destination - carry,
            other => panic!("{other} does not add"),
        }
    }

    /// Whether the sign changed, and the last bit out, for a shift by one place at a time.
    fn shifted(&self) -> (bool, bool) {
        let mut value = i32::from(self.destination as i16) << 16;
        value |= if self.name == "ASHC" { i32::from(self.source) } else { 0 };
        let (count, lowest) = ((self.source << 10) as i16 >> 10, if self.name == "ASHC" { 1 } else { 1 << 16 });
        (0..count.abs()).fold((false, false), |(changed, _), _| {
            let old = value;
            value = if count > 0 { old << 1 } else { old >> 1 };
            (changed || (old < 0) != (value < 0), if count > 0 { old < 0 } else { old & lowest != 0 })
        })
    }

    /// What a sentence says that a flag becomes, if it says.
    fn stated(&self, text: &str, old: bool) -> Option<bool> {
        let [high, low] = [2, 3].map(|number| self.after.register(Register::General(number)));
        let result = match self.name {
            "BIT" | "BITB" => self.signed(self.source & self.destination),
            "MUL" | "ASHC" => self.signed(high) << 16 | i64::from(low),
            "MFPI" | "MFPD" => self.signed(self.destination),
            _ => self.signed(high),
        };
        let fits = |exact: i64| exact == self.signed(exact as u16);
        let quotient =
            (self.signed(self.destination) << 16 | i64::from(self.source)).checked_div(self.signed(self.source));
        let status = self.after.register(Register::Status);
        Some(match text.strip_prefix("set if ").unwrap_or(text) {
            "unchanged" => old,
            "cleared" => false,
            "set" => true,
            "cleared, but unchanged on the 11/20" => old && self.after.model() == "11/20",
            "the result is negative" => result < 0,
            "the result is zero" => result == 0,
            "the result is not zero" => result != 0,
            "the signed result does not fit" | "the signed difference does not fit" => {
                !fits(self.exact(|it| self.signed(it)))
            }
            "the unsigned sum does not fit" => self.exact(|it| self.unsigned(it)) >> self.bits > 0,
            "the unsigned result would be below zero" => self.exact(|it| self.unsigned(it)) < 0,
            "the source minus the destination has its highest bit set" => {
                self.signed(self.source.wrapping_sub(self.destination)) < 0
            }
            "the operands are equal" => self.unsigned(self.source) == self.unsigned(self.destination),
            "the source is below the destination, unsigned" => {
                self.unsigned(self.source) < self.unsigned(self.destination)
            }
            "the new N and C differ" => status >> 3 & 1 != status & 1,
            "the lowest bit was 1" => self.destination & 1 == 1,
            "the highest bit was 1" => self.signed(self.destination) < 0,
            "the new low byte is negative" => (high as i8) < 0,
            "the new low byte is zero" => high as u8 == 0,
            "N is clear" => self.status & 0o10 == 0,
            "the product needs more than one word" => !fits(self.signed(self.source) * self.signed(self.destination)),
            "the quotient is negative" => quotient.filter(|&it| fits(it))? < 0,
            "the quotient is zero" => quotient.filter(|&it| fits(it))? == 0,
            "the source is zero or the quotient does not fit" => !quotient.is_some_and(fits),
            "the source is zero" => self.source == 0,
            "the sign changed during the shift" => self.shifted().0,
            "the last bit shifted out was 1" => self.shifted().1,
            other => panic!("{}: nothing checks `{other}`", self.name),
        })
    }

    fn branches(&self, condition: &str) -> bool {
        let flag = |name: &str| self.status >> "CVZN".find(name).unwrap() & 1;
        let holds = |test: &str| match test.split(' ').collect::<Vec<_>>()[..] {
            [one, "=", value] => flag(one).to_string() == value,
            [one, "equals", other] => flag(one) == flag(other),
            [one, "differs", "from", other] => flag(one) != flag(other),
            _ => panic!("{test}"),
        };
        condition.split(" or ").any(|tests| tests.split(" and ").all(holds))
    }
}

#[test]
fn the_pdp11_does_to_the_flags_what_is_stated() {
    // The stack and the vectors hold this, so it is what an instruction loads from them.
    const STORED: u16 = 0o12;
    for model in ["11/20", "11/34"] {
        for row in emu_pdp11::instructions::TABLE {
            let name = row.mnemonic;
            let operands = match row.format {
                _ if name == "JSR" => "PC,(SP)",
                _ if ["JMP", "CALL", "CALLR"].contains(&name) => "(SP)",
                Format::Bare | Format::Number(_) => "",
                Format::Single | Format::Register => "R2",
                Format::Branch => ".+10",
                Format::Loop => "R2,.",
                _ => "R1,R2",
            };
            let it = ask(PDP11, model, &format!("{name} {operands}"));
            if it.time.is_none() {
                continue;
            }
            let mut machine = loaded(PDP11, model, &it);
            (0o14..0o40).chain(0o700..0o704).step_by(2).for_each(|at| machine.deposit(Address(at), STORED).unwrap());
            let bits = if it.summary.ends_with("on bytes") || name == "MFPS" { 8 } else { 16 };
            for (status, (source, destination)) in (0..16).cycle().step_by(5).zip(operand_pairs()) {
                let after = step(&*machine, &[0, source, destination, source, 0, 0, 0o700], status);
                let run = Run { name, bits, source, destination, status, after: &*after };
                for (bit, flag) in (0..4).rev().zip(&it.flags) {
                    let of = |word: u16| word >> bit & 1 == 1;
                    let stated = match flag.text.strip_prefix("loaded from the ") {
                        Some(from) => Some(of(if from == "operand" { destination } else { STORED })),
                        None => run.stated(&flag.text, of(status)),
                    };
                    let actual = of(after.register(Register::Status));
                    assert!(stated.is_none_or(|it| it == actual), "{name} {source:o},{destination:o}: {flag:?}");
                }
                if let Some(rest) = it.description.strip_prefix("Goes to the label if ") {
                    assert_eq!(run.branches(rest.split('.').next().unwrap()), after.pc().0 != ORIGIN + 2, "{name}");
                }
            }
        }
    }
}

#[test]
fn the_nova_does_to_the_carry_what_is_stated() {
    use emu_nova::instructions::{Format, TABLE};
    let statements = TABLE.iter().flat_map(|row| match row.format {
        Format::Arithmetic => vec![format!("{} 0,2", row.mnemonic), format!("{}# 0,2,SKP", row.mnemonic)],
        _ => vec![row.mnemonic.clone()],
    });
    for text in statements {
        let it = ask(NOVA, "3", &text);
        let machine = loaded(NOVA, "3", &it);
        for (old, (source, destination)) in [false, true, true].into_iter().cycle().zip(operand_pairs()) {
            let after = step(&*machine, &[source, 0, destination], old.into());
            let result = match &text[..3] {
                "COM" => !source,
                "NEG" => source.wrapping_neg(),
                "INC" => source.wrapping_add(1),
                "ADC" => destination.wrapping_add(!source),
                "SUB" => destination.wrapping_sub(source),
                "ADD" => destination.wrapping_add(source),
                "AND" => destination & source,
                _ => source,
            };
            let holds = |condition: &[&str]| match &*condition.join(" ") {
                "the source is 0" => source == 0,
                "the source is 177777" => source == 0o177777,
                "the destination is above the source, unsigned" => destination > source,
                "the destination is not below the source, unsigned" => destination >= source,
                "the unsigned sum is above 177777" => source.checked_add(destination).is_none(),
                "the highest bit was 1 before the rotation" => result >> 15 == 1,
                "the lowest bit was 1 before the rotation" => result & 1 == 1,
                "AC0 is not below AC2, so that there is no result" => source >= destination,
                other => panic!("{text}: nothing checks `{other}`"),
            };
            let stated = match &it.flags[0].text.split(' ').collect::<Vec<_>>()[..] {
                ["unchanged"] => old,
                // The stack is empty memory.
                ["cleared"] | ["loaded", "from", "the", "stack"] => false,
                ["set"] => true,
                ["complemented"] => !old,
                [how, sense, condition @ ..] => {
                    (holds(condition) == (*sense == "if")) != (*how == "complemented" && old)
                }
                other => panic!("{other:?}"),
            };
            assert_eq!(stated, after.register(Register::Status) == 1, "{text} {source:o},{destination:o}");
        }
    }
}

#[test]
fn only_the_novas_that_are_listed_have_the_optional_instructions() {
    for (text, right) in [("MUL", 18), ("DIV", 2), ("POPA 1", 5)] {
        let it = ask(NOVA, "", text);
        for model in NOVA.models {
            let mut machine = loaded(NOVA, model, &it);
            machine.deposit(Address(0), 5).unwrap();
            let result = step(&*machine, &[0, 6, 3], 0).register(Register::General(1));
            assert_eq!(result == right, it.models.as_ref().unwrap().contains(model), "{text} on {model}");
        }
    }
}
