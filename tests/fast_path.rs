//! Running flat out and stepping one instruction at a time end in the same state at the same time.

mod common;

use common::{BOTH, Folder, NOVA, PDP11, Target, bare_machine, finish, seeded};
use emu::Program;
use emu_machine::{Address, Bounds, Machine, Processor, Register, Stop};
use proptest::prelude::*;

fn loaded(target: Target, model: &str, source: &str) -> Box<dyn Machine> {
    let folder = Folder::with("source", source);
    let tape = Program::build(target.architecture, &[folder.path("source")]).unwrap().tape();
    bare_machine(target.architecture, model, Some(&tape))
}

fn fill(machine: &mut dyn Machine, from: u16, cells: &[u16]) {
    let _ = (from..=0xffff)
        .zip(cells.iter().cycle())
        .try_for_each(|(address, &cell)| machine.deposit(Address(address), cell));
}

/// Most random programs soon halt, so each is started at many places.
fn agree_from_many_places(machine: &mut dyn Machine, starts: &[u16]) -> Result<(), TestCaseError> {
    for &start in starts {
        machine.set_register(Register::General(6), 0o20000);
        machine.set_register(Register::Pc, start & !1);
        let limit = machine.board().clock.instructions + 2000;
        prop_assert!(finish(machine, Some(1), limit) == finish(machine, None, limit), "from {start:o}");
    }
    Ok(())
}

fn random_cells() -> impl Strategy<Value = Vec<u16>> {
    proptest::collection::vec(any::<u16>(), 997)
}

#[test]
fn on_random_memory() {
    for (target, model) in BOTH.iter().flat_map(|target| target.models.iter().map(move |model| (target, model))) {
        let run = seeded(12).run(&random_cells(), |cells| {
            let mut machine = bare_machine(target.architecture, model, None);
            fill(&mut *machine, 0, &cells);
            agree_from_many_places(&mut *machine, &cells[..8])
        });
        run.unwrap();
    }
}

/// Every trap returns at once, so that a random program gets far. Page 0 stays as it is.
const MAPPER: &str = "
	.=4
	.REPT	62.
	.WORD	BACK,340
	.ENDR
	.=400
BACK:	ADD	#2,(SP)
	RTI
GO:	MOV	#PAGES,R0
1$:	MOV	(R0)+,@(R0)+
	CMP	R0,#LAST
	BNE	1$
	HALT
PAGES:	0,172340, 77406,172300, @
	1,177572
LAST:	.END	GO
";

#[test]
fn on_random_memory_that_is_mapped_at_random() {
    let descriptor = prop_oneof![3 => Just(0o77406), 1 => any::<u16>()];
    let pages = proptest::collection::vec((0..0o10000u16, descriptor), 15);
    let run =
        seeded(40).run(&(random_cells(), pages, any::<bool>(), any::<bool>()), |(cells, pages, is_40, is_user)| {
            let registers = (1..8).map(|page| 0o172300 + 2 * page).chain((0..8).map(|page| 0o177600 + 2 * page));
            let settings: String = (registers.zip(pages))
                .map(|(register, (address, descriptor))| {
                    format!("\n{address:o},{:o},{descriptor:o},{register:o}", register + 0o40)
                })
                .collect();
            let mut machine = loaded(PDP11, if is_40 { "11/40" } else { "11/34" }, &MAPPER.replace(", @", &settings));
            assert!(matches!(machine.run(&Bounds::default()), Stop::Halt(_)));
            for (status, from) in [(0o140000, 0), (0o30000, 0o1000)] {
                machine.set_register(Register::Status, status);
                (from..=0xffff)
                    .zip(cells.iter().cycle())
                    .for_each(|(at, &cell)| _ = machine.deposit(Address(at), cell));
            }
            machine.set_register(Register::General(6), 0o17000);
            machine.set_register(Register::Status, if is_user { 0o170000 } else { 0o30000 });
            agree_from_many_places(&mut *machine, &cells[..8])
        });
    run.unwrap();
}

/// Runs each word once on the fast path and once as a step.
fn every_word<P: Processor + Clone>(machine: &mut P, cells_in_word: u16, registers: &[u16]) {
    let (fresh, mut stepper) = (machine.clone(), machine.clone());
    for word in 0..=u16::MAX {
        if machine.peek(Address(0o1000)).is_err() {
            // A stray write has turned memory management on.
            machine.clone_from(&fresh);
            stepper.clone_from(&fresh);
        }
        stepper.board_mut().keep_event_log(true);
        let [fast, stepped] = [&mut *machine, &mut stepper].map(|machine| {
            let mut values = registers.iter().cycle().skip(usize::from(word) % registers.len());
            machine.set_register(Register::Status, values.next().unwrap() >> 1 & 0o17);
            (0..7).zip(values).for_each(|(number, &value)| machine.set_register(Register::General(number), value));
            (0..cells_in_word).for_each(|cell| machine.deposit(Address(0o1000 + cell), word >> (8 * cell)).unwrap());
            machine.set_register(Register::Pc, 0o1000);
            let instructions = Some(machine.board().clock.instructions + 1);
            let stop = machine.run(&Bounds { instructions, ..Bounds::default() });
            (stop, machine.register_file(), machine.board().clock)
        });
        assert_eq!(fast, stepped, "{word:06o} on the {}", machine.model());
    }
    assert!(finish(machine, None, 0) == finish(&stepper, None, 0), "memory on the {}", machine.model());
}

#[test]
fn on_every_instruction_word() {
    // Mostly addresses that can be used, and some that are odd, too low for a stack, or not there.
    let value = prop_oneof![12 => (0..0o70000u16).prop_map(|half| half * 2), 1 => any::<u16>(), 1 => 0..0o402u16];
    let run = seeded(1).run(&proptest::collection::vec(value, 997), |values| {
        for model in PDP11.models {
            let mut machine = emu_pdp11::Pdp11::new(model.parse().unwrap(), None).unwrap();
            fill(&mut machine, 0, &values.iter().flat_map(|&value| [value, value >> 8]).collect::<Vec<_>>());
            every_word(&mut machine, 2, &values);
        }
        for model in NOVA.models {
            let mut machine = emu_nova::Nova::new(model.parse().unwrap(), Some(24)).unwrap();
            fill(&mut machine, 0, &values);
            every_word(&mut machine, 1, &values);
        }
        Ok(())
    });
    run.unwrap();
}

#[test]
fn on_programs_that_change_themselves() {
    // Each adds 1 to 100 by rewriting the very next instruction, and then turns its own jump into a HALT.
    let pdp11 = "GO: INC 1$+2\n1$: ADD #0,R0\nCMP 1$+2,#100.\nBNE 2$\nCLRB 2$\nCLRB 2$+1\n2$: BR GO\n.END GO";
    let nova = format!(
        ".LOC 1\n{}.LOC 400\nGO: ISZ GET\nGET: LDA 1,0\nADD 1,0\nLDA 2,STOP\nDSZ LEFT\nJMP BACK\nSTA 2,BACK\n\
         BACK: JMP GO\nSTOP: HALT\nLEFT: 100.\n.END GO",
        (1..=100).map(|number| format!("{number}.\n")).collect::<String>()
    );
    for (target, source) in [(PDP11, pdp11), (NOVA, &nova)] {
        for model in target.models {
            let machine = loaded(target, model, source);
            let flat_out = finish(&*machine, None, 10_000);
            assert!(matches!(flat_out.0, Stop::Halt(_)), "{model}");
            assert_eq!(flat_out.2[0], 5050, "{model}");
            assert!(finish(&*machine, Some(1), 10_000) == flat_out, "{model}");
        }
    }
}
