//! Each kind of table as assembly language. The header of each driver gives its format.

use super::writer::{Writer, decimal};
use crate::text::printable;
use crate::{Architecture, Error};
use emu_assembler::{NoFiles, Source, assemble};
use emu_grammar::graph::{Alt, Content, Graph, NodeNumber};
use emu_grammar::precedence::Relation;
use emu_grammar::slr::Target;
use emu_grammar::{Action, Class, Grammar, ProductionNumber, Symbol, Table, fsm, precedence, slr};

/// This leaves, of a PDP-11's 28K words, room for a driver, an executive and a main program.
const MOST_WORDS: usize = 24_000;
const NO_ACTION: &str = "NULL.";

/// Whose action routines a table calls.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Actions {
    /// The user's, by the names in the grammar.
    Named,
    /// Ones that do nothing, and that are there to be watched: `A` and a production's number, or in
    /// a top-down table `A` and an action's. They cost what `NULL.` does.
    Watched,
}

/// What is written round a table.
pub struct TableOptions<'a> {
    /// Where it came from, for the heading.
    pub origin: &'a str,
    /// The name that a program knows the table by.
    pub label: &'a str,
    /// Whose action routines it calls.
    pub actions: Actions,
    /// A main program that asks for lines.
    pub has_main: bool,
}

/// A table in assembly language.
pub struct Generated {
    /// The whole file.
    pub source: String,
    /// The size of the table alone.
    pub words: usize,
    /// The labels of the watched routines, from `A0`.
    pub(crate) watched: Vec<String>,
}

struct Layout<'a> {
    architecture: Architecture,
    grammar: &'a Grammar,
    options: &'a TableOptions<'a>,
    out: Writer,
}

/// Writes a table, unless it would not fit in memory or a name in the grammar cannot be a label.
pub fn generate(
    architecture: Architecture,
    grammar: &Grammar,
    table: &Table,
    options: &TableOptions<'_>,
) -> Result<Generated, Error> {
    let mut layout = Layout { architecture, grammar, options, out: Writer::new(architecture) };
    let (driver, externals, watched): (_, &[&str], _) = match table {
        Table::Fsm(_) => ("parse", &["KEY.", "ANY.", "MTCH.", "SUBX.", "END.", "ENDX."], grammar.actions().count()),
        Table::Slr(_) => ("slr", &["SLR."], grammar.numbers().len() + 1),
        Table::Precedence(_) => ("prec", &["PREC."], grammar.numbers().len() + 1),
        Table::Graph(_) => ("graph", &["WALK."], grammar.actions().count()),
    };
    let keeps_values =
        matches!(table, Table::Fsm(table) if table.transitions().any(|each| each.call == Some(fsm::Call::Keep)));
    let values = ["MARK.", "KEEP."].into_iter().filter(|_| keeps_values);
    layout.heading(driver, externals.iter().copied().chain(values));
    match table {
        Table::Fsm(table) => layout.finite_state(table),
        Table::Slr(table) => layout.pushdown(table),
        Table::Precedence(table) => layout.precedence(table),
        Table::Graph(graph) => layout.graph(graph),
    }
    let words = layout.out.size;
    if words > MOST_WORDS {
        return Err(Error::Unsuitable(format!(
            "the table is too big for memory: it takes {words} words, and the limit is {MOST_WORDS}"
        )));
    }
    let watched: Vec<String> =
        (0..if options.actions == Actions::Watched { watched } else { 0 }).map(|index| format!("A{index}")).collect();
    watched
        .iter()
        .for_each(|label| layout.out.verbatim(&format!("{label}:\tRTS\tPC\n"), &format!("{label}:\tJMP\t0,3\n")));
    layout.check_names()?;
    let ending = if options.has_main { "\n\t.END\tMAIN\n" } else { "\n\t.END\n" };
    layout.out.verbatim(ending, ending);
    Ok(Generated { source: layout.out.into_source(), words, watched })
}

fn symbol(symbol: Symbol) -> String {
    decimal(symbol.index())
}

impl Layout<'_> {
    /// A name as the assembler will have it.
    fn shortened(&self, name: &str) -> String {
        self.architecture.facts().dialect.symbol(&name.replace('_', ""))
    }

    fn action(&self, action: Action) -> String {
        match self.options.actions {
            Actions::Named => self.shortened(self.grammar.action_name(action)),
            Actions::Watched => format!("A{action}"),
        }
    }

    fn action_of(&self, production: ProductionNumber) -> String {
        match self.options.actions {
            Actions::Named => self.grammar[production].action.map_or(NO_ACTION.into(), |action| self.action(action)),
            Actions::Watched => format!("A{production}"),
        }
    }

    /// Refuses a user's name that the assembler would take for something else.
    fn check_names(&mut self) -> Result<(), Error> {
        const LIBRARY: [&str; 4] = ["PARSE", "DIALOG", "DIALG", "MAIN"];
        let (facts, label) = (self.architecture.facts(), self.options.label);
        let actions = self.grammar.actions().map(|action| action.1).filter(|_| self.options.actions == Actions::Named);
        for name in std::iter::once(label).chain(actions) {
            let short = self.shortened(name);
            let trial = Source::new("", format!("{short}:\t0\n\t.END\n").as_bytes());
            let is_fit = short.starts_with(|first: char| first.is_ascii_alphabetic())
                && !name.contains(|each: char| !each.is_ascii_alphanumeric() && !"._".contains(each));
            let problem = if !is_fit
                || short.ends_with('.')
                || LIBRARY.contains(&&*short)
                || assemble(facts.dialect, &[trial], &NoFiles).has_errors()
            {
                "is not free to be a label"
            } else if !self.out.names.insert(short.clone()) {
                "is also the name of something else"
            } else {
                continue;
            };
            return Err(Error::Unsuitable(format!(
                "on the {}, `{name}` would be {short}, which {problem}; rename it",
                facts.title
            )));
        }
        Ok(())
    }

    fn heading<'n>(&mut self, driver: &str, externals: impl Iterator<Item = &'n str>) {
        let (TableOptions { origin, actions, has_main, .. }, grammar) = (self.options, self.grammar);
        let (label, ending) = (self.shortened(self.options.label), self.architecture.facts().source_ending);
        self.out.verbatim("\t.TITLE\tTABLE\n", "\t.TITL\tTABLE\n");
        self.out.paragraph(&format!(
            "Made by emu grammar tables from {}.\nIts driver is {driver}.{ending}, whose header describes the format.",
            printable(origin)
        ));
        self.out.paragraph(&grammar.listing());
        let named = grammar.actions().filter(|_| *actions == Actions::Named).map(|action| self.action(action.0));
        let externals: Vec<String> = externals.chain([NO_ACTION]).map(String::from).chain(named).collect();
        self.out.verbatim(&format!("\n\t.GLOBL\t{label}\n"), &format!("\n\t.ENT\t{label}\n"));
        self.out.externals(&externals);
        self.out.macros();
        if *has_main {
            self.out.paragraph("A main program, which parses each line that is typed.");
            self.out.verbatim(
                &format!("\n\t.GLOBL\tDIALOG\nMAIN:\tMOV\t#{label},R2\n\tJMP\tDIALOG\n"),
                &format!("\n\t.EXTD\tDIALG\nMAIN:\tLDA\t2,.+2\n\tJMP\t@DIALG\n\t{label}\n"),
            );
        }
        self.out.verbatim(&format!("\n{label}:\n"), &format!("\n{label}:\n"));
    }

    fn finite_state(&mut self, table: &fsm::Table) {
        for (number, state) in table.states.iter().enumerate() {
            self.out.paragraph(&state.note);
            self.out.label(format!("S{number}"));
            for fsm::Transition { test, call, target } in state.body.transitions() {
                let action = match *call {
                    Some(fsm::Call::Named(action)) => self.action(action),
                    other => other.map_or(NO_ACTION, |call| call.name(self.grammar)).into(),
                };
                let on_match = [action, format!("S{target}")];
                let (head, comment) = match test {
                    fsm::Test::Key(key) if key.len() > 1 => {
                        self.out.words(&["KEY."], "");
                        self.out.text(key.as_bytes(), "");
                        (Vec::new(), String::new())
                    }
                    fsm::Test::Key(key) => {
                        (vec!["KEY.".into(), self.out.character(key.as_bytes()[0])], format!("{key:?}"))
                    }
                    fsm::Test::Any => (vec!["ANY.".into()], String::new()),
                    fsm::Test::Always => (vec!["MTCH.".into()], String::new()),
                    fsm::Test::Table(first) => (vec!["SUBX.".into(), format!("S{first}")], String::new()),
                };
                self.out.words(&[&head[..], &on_match].concat(), &comment);
            }
            self.out.words(&[state.body.ending()], "");
        }
    }

    /// The words that every driver's table begins with, that driver's own, and the scanner's lists.
    fn preamble(&mut self, driver: &str, own: &[(String, &str)]) {
        let (grammar, literals) = (self.grammar, self.grammar.literals());
        let literal = |index: usize| if index < literals.len() { format!("W{index}") } else { "0".into() };
        self.out.words(&[driver, &literal(0), "CLASS"], "The driver, the literals and the classes");
        own.iter().for_each(|(word, comment)| self.out.words(&[word], comment));
        self.out.paragraph("The literals: the next, the symbol and the text.");
        for (index, (text, terminal)) in literals.iter().enumerate() {
            self.out.label(literal(index)).words(&[literal(index + 1), symbol(*terminal)], grammar.name(*terminal));
            self.out.text(text.as_bytes(), "");
        }
        self.out.paragraph("The classes: the symbol, and the kinds of character that begin it and go on with it.");
        self.out.label("CLASS");
        for (class, terminal) in grammar.classes() {
            let [first, rest] = match class {
                Class::Letter => ["1", "0"],
                Class::Word => ["1", "1"],
                Class::Identifier => ["1", "7"],
                Class::Digit => ["2", "0"],
                Class::Number => ["2", "2"],
                Class::String => ["10", "0"],
            };
            self.out.words(&[&symbol(terminal), first, rest], grammar.name(terminal));
        }
        self.out.words(&["0"], "");
    }

    fn pushdown(&mut self, table: &slr::Table) {
        let grammar = self.grammar;
        let state = |target| if target == Target::Error { "0".into() } else { format!("S{}", table.number(target)) };
        self.preamble("SLR.", &[(state(Target::Read(0)), "The first state")]);

        self.out.paragraph("Reduce states: 1, the default, the set, how many to pop, the left side and the action.");
        for (index, &slr::Reduce { production, set, default, .. }) in table.reduces.iter().enumerate() {
            let (set, pops) = (
                set.map_or("0".into(), |set| format!("F{set}")),
                decimal(grammar[production].right.len() as isize - 1),
            );
            let words =
                ["1".into(), state(default), set, pops, symbol(grammar[production].left), self.action_of(production)];
            self.out.label(state(Target::Reduce(index))).words(&words, &grammar.show(production));
        }
        self.out.paragraph("Read states: 0, the least symbol, how many there are, and where each leads.");
        for (index, slr::Read { row, before }) in table.reads.iter().enumerate() {
            let (least, most) =
                (row.first().map_or(0, |entry| entry.0.index()), row.last().map_or(0, |entry| entry.0.index()));
            let comment = before.map_or("The first".into(), |before| format!("After {}", grammar.name(before)));
            self.out.verbatim("\n", "\n");
            self.out
                .label(state(Target::Read(index)))
                .words(&["0".into(), decimal(least), decimal(most + 1 - least)], &comment);
            let mut next = least;
            for &(read, target) in row {
                self.out.zeros(read.index() - next);
                self.out.words(&[state(target)], &format!("  {}", grammar.name(read)));
                next = read.index() + 1;
            }
        }
        for (index, slr::Look { depth, cases, default }) in table.looks.iter().enumerate() {
            self.out.paragraph(&format!(
                "A look at symbol {} ahead: 2, the default, how many to look past, and the cases.",
                depth + 1
            ));
            self.out.label(state(Target::Look(index))).words(&["2".into(), state(*default), decimal(*depth)], "");
            cases
                .iter()
                .for_each(|&(ahead, target)| self.out.words(&[symbol(ahead), state(target)], grammar.name(ahead)));
            self.out.words(&["-1"], "");
        }
        self.out.paragraph("The exit, and the look-ahead sets.");
        self.out.label(state(Target::Exit)).words(&["3"], "");
        for (index, set) in table.sets.iter().enumerate() {
            let mut bits = vec![0_u16; grammar.terminals().len() / 16 + 1];
            set.iter().for_each(|terminal| bits[terminal.index() / 16] |= 0x8000 >> (terminal.index() % 16));
            let words: Vec<String> = bits.iter().map(|word| format!("{word:06o}")).collect();
            self.out.label(format!("F{index}")).words(&words, &grammar.names(set.iter().copied()));
        }
    }

    fn precedence(&mut self, table: &precedence::Table) {
        let repaired = &table.grammar;
        self.preamble(
            "PREC.",
            &[(symbol(repaired.start()), "The start symbol"), ("MATRX".into(), ""), ("KEY".into(), "")],
        );
        let labels = |letter: char| repaired.symbols().map(|each| format!("{letter}{each}")).collect::<Vec<_>>();

        self.out.paragraph("The matrix: L is <, E is = and G is >.");
        self.out.label("MATRX").words(&labels('M'), "");
        for (left, label) in repaired.symbols().zip(labels('M')) {
            let letter = |right| match table.relations.only(left, right) {
                Some(Relation::Less) => b'L',
                Some(Relation::Equal) => b'E',
                Some(Relation::Greater) => b'G',
                None => b'.',
            };
            self.out.label(label).text(&repaired.symbols().map(letter).collect::<Vec<_>>(), repaired.name(left));
        }
        self.out.paragraph("KEY and PRTB: the rest of a right side, minus its number, its left side and its action.");
        self.out.label("KEY").words(&labels('P'), "");
        for (numbers, label) in table.by_first.iter().zip(labels('P')) {
            self.out.label(label);
            for &number in numbers {
                let action = if table.is_written(number) { self.action_of(number) } else { NO_ACTION.into() };
                let rest = repaired[number].right[1..].iter().copied().map(symbol);
                let words: Vec<String> =
                    rest.chain([decimal(-(number.index() as isize)), symbol(repaired[number].left), action]).collect();
                self.out.words(&words, &repaired.show(number));
            }
            self.out.words(&["0"], "");
        }
    }

    fn graph(&mut self, graph: &Graph) {
        let node = |number: NodeNumber| format!("N{number}");
        self.preamble("WALK.", &[(node(NodeNumber::ROOT), "The root")]);
        self.out.paragraph("The nodes: SYM, DEF, ALT and SUC.");
        for (&number, each) in &graph.nodes {
            let (sym, def) = match each.content {
                Content::Terminal(terminal) => (symbol(terminal), "0".into()),
                Content::Rule(rule, first) => (symbol(rule), node(first)),
                Content::Action(action) => ("-1".into(), action.map_or(NO_ACTION.into(), |action| self.action(action))),
            };
            let alt = if let Alt::Node(next) = each.alt { node(next) } else { each.links()[1].to_string() };
            self.out
                .label(node(number))
                .words(&[sym, def, alt, each.suc.map_or("0".into(), node)], &each.label(self.grammar));
        }
    }
}
