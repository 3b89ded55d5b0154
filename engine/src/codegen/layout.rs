//! What is written round every table: its heading, its names and its actions.

use super::scanner::TOKEN_SCANNER;
use super::writer::{Writer, decimal};
use crate::text::printable;
use crate::{Architecture, Error};
use emu_assembler::{NoFiles, Source, assemble};
use emu_grammar::{Action, Grammar, ProductionNumber, Symbol, Table, fsm};

/// This leaves, of a PDP-11's 28K words, room for a driver, an executive and a main program.
const MOST_WORDS: usize = 24_000;
pub(super) const NO_ACTION: &str = "NULL.";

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

pub(super) struct Layout<'a> {
    architecture: Architecture,
    pub(super) grammar: &'a Grammar,
    options: &'a TableOptions<'a>,
    pub(super) out: Writer,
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
        Table::Ll1(_) => ("ll1", &["LL1."], grammar.actions().count()),
    };
    let keeps_values =
        matches!(table, Table::Fsm(table) if table.transitions().any(|each| each.call == Some(fsm::Call::Keep)));
    let values = ["MARK.", "KEEP."].into_iter().filter(|_| keeps_values);
    let scanner = grammar.token_automaton().filter(|_| !matches!(table, Table::Fsm(_))).map(|_| TOKEN_SCANNER);
    layout.heading(driver, externals.iter().copied().chain(values).chain(scanner));
    match table {
        Table::Fsm(table) => layout.finite_state(table),
        Table::Slr(table) => layout.pushdown(table),
        Table::Precedence(table) => layout.precedence(table),
        Table::Graph(graph) => layout.graph(graph),
        Table::Ll1(table) => layout.predictive(table),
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

pub(super) fn symbol(symbol: Symbol) -> String {
    decimal(symbol.index())
}

impl Layout<'_> {
    /// A name as the assembler will have it.
    fn shortened(&self, name: &str) -> String {
        self.architecture.facts().dialect.symbol(&name.replace('_', ""))
    }

    pub(super) fn action(&self, action: Action) -> String {
        match self.options.actions {
            Actions::Named => self.shortened(self.grammar.action_name(action)),
            Actions::Watched => format!("A{action}"),
        }
    }

    pub(super) fn action_of(&self, production: ProductionNumber) -> String {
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
            self.main_program(&label);
        }
        self.out.verbatim(&format!("\n{label}:\n"), &format!("\n{label}:\n"));
    }

    /// The teletype changes small letters to capitals, unless the grammar may need them.
    fn main_program(&mut self, label: &str) {
        let has_small_letter = |(text, _): &(String, Symbol)| text.contains(|each: char| each.is_ascii_lowercase());
        self.out.paragraph("A main program, which parses each line that is typed.");
        self.out.verbatim("\n\t.GLOBL\tDIALOG\n", "\n\t.EXTD\tDIALG\n");
        if self.grammar.token_automaton().is_some() || self.grammar.literals().iter().any(has_small_letter) {
            let why = "; Small letters are to stay small";
            self.out.verbatim(
                &format!("\t.GLOBL\t$TTLC\nMAIN:\tINC\t$TTLC\t\t\t{why}\n"),
                &format!("\t.EXTN\t$TTLC\n\t$TTLC\nMAIN:\tISZ\t@.-1\t\t\t{why}\n"),
            );
        } else {
            self.out.verbatim("MAIN:", "MAIN:");
        }
        self.out.verbatim(
            &format!("\tMOV\t#{label},R2\n\tJMP\tDIALOG\n"),
            &format!("\tLDA\t2,.+2\n\tJMP\t@DIALG\n\t{label}\n"),
        );
    }
}
