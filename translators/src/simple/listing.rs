//! What the syntax analyser prints (section 3.4), with the symbols numbered as its program in Appendix B has them.

use super::Settings;
use crate::{Fault, Faults};
use emu_grammar::precedence::{Relation, Relations, Side};
use emu_grammar::{Construction, Grammar, Method, Options, ProductionNumber, Symbol, counted};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use std::fmt;

/// The matrix grows as the square of this.
const MOST_SYMBOLS: usize = 2000;
const MOST_VIOLATIONS: usize = 1000;

/// The syntax analyser's listing, which can be made even for a syntax that cannot be parsed with. It displays as
/// text, and serialises as `emu simple check --json` prints it.
#[derive(Clone, Debug, Serialize)]
pub struct Listing {
    /// Whether there is a parser, with any repairs.
    fits: bool,
    #[serde(flatten)]
    written: Tables,
    violation_count: usize,
    violations: Vec<Violation>,
    repairs: Vec<Repair>,
    /// The tables that the parser uses, if they are not those of the syntax as it was written.
    repaired: Option<Tables>,
}

#[derive(Clone, Debug, Serialize)]
struct Tables {
    productions: Vec<ProductionRow>,
    symbols: Vec<SymbolRow>,
    prtb: Vec<isize>,
    /// For each symbol, its relations to each symbol.
    matrix: Vec<Vec<&'static str>>,
}

#[derive(Clone, Debug, Serialize)]
struct ProductionRow {
    number: usize,
    left: String,
    right: Vec<String>,
    semantics: bool,
}

#[derive(Clone, Debug, Serialize)]
struct SymbolRow {
    number: usize,
    name: String,
    basic: bool,
    key: usize,
    left_set: Vec<String>,
    right_set: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
struct Violation {
    /// The last production that relates the two symbols.
    production: usize,
    left: String,
    relations: String,
    right: String,
}

#[derive(Clone, Debug, Serialize)]
struct Repair {
    expansion: &'static str,
    symbol: String,
    new: String,
}

/// The symbols in the order of their numbers: the left sides, then the first symbols of the right sides, then the
/// second symbols, and so on.
fn numbered(grammar: &Grammar) -> Vec<Symbol> {
    let mut places: Vec<(usize, Symbol)> = Vec::new();
    for production in grammar.numbers().map(|number| &grammar[number]) {
        places.extend(std::iter::once(production.left).chain(production.right.iter().copied()).enumerate());
    }
    places.sort_by_key(|place| place.0);
    let mut seen = FxHashSet::default();
    places.into_iter().map(|place| place.1).filter(|&symbol| seen.insert(symbol)).collect()
}

/// KEY and PRTB. Each list in PRTB ends with a 0, and a symbol that begins no right side has the index of a 0.
fn key_and_prtb(grammar: &Grammar, symbols: &[Symbol], numbers: &FxHashMap<Symbol, usize>) -> (Vec<usize>, Vec<isize>) {
    let (mut key, mut prtb) = (Vec::new(), vec![0]);
    for symbol in symbols {
        let start = prtb.len();
        for number in grammar.numbers().filter(|&number| grammar[number].right.first() == Some(symbol)) {
            let production = &grammar[number];
            let raised = number.index() + if production.is_silent { grammar.numbers().len() } else { 0 };
            prtb.extend(production.right[1..].iter().map(|symbol| numbers[symbol] as isize));
            prtb.extend([-(raised as isize), numbers[&production.left] as isize]);
        }
        let is_empty = prtb.len() == start;
        key.push(start - usize::from(is_empty));
        prtb.extend((!is_empty).then_some(0));
    }
    (key, prtb)
}

impl Tables {
    fn of(grammar: &Grammar, relations: &Relations) -> Tables {
        const SIGNS: [&str; 8] = ["", "=", "<", "=<", ">", "=>", "<>", "=<>"];
        let symbols = numbered(grammar);
        let numbers: FxHashMap<Symbol, usize> = symbols.iter().copied().zip(1..).collect();
        let (key, prtb) = key_and_prtb(grammar, &symbols, &numbers);
        let name = |symbol: &Symbol| grammar.name(*symbol).to_string();
        let in_order = |mut set: Vec<Symbol>| {
            set.sort_by_key(|symbol| numbers[symbol]);
            set.iter().map(name).collect()
        };
        let production = |number: ProductionNumber| ProductionRow {
            number: number.index(),
            left: name(&grammar[number].left),
            right: grammar[number].right.iter().map(name).collect(),
            semantics: !grammar[number].is_silent,
        };
        let symbol = |(symbol, key): (&Symbol, usize)| SymbolRow {
            number: numbers[symbol],
            name: name(symbol),
            basic: grammar.is_terminal(*symbol),
            key,
            left_set: in_order(relations.left_set(*symbol).collect()),
            right_set: in_order(relations.right_set(*symbol).collect()),
        };
        let signs = |left, right| SIGNS[relations.between(left, right).map(|each| 1 << each as usize).sum::<usize>()];
        Tables {
            productions: grammar.numbers().map(production).collect(),
            symbols: symbols.iter().zip(key).map(symbol).collect(),
            prtb,
            matrix: symbols.iter().map(|&left| symbols.iter().map(|&right| signs(left, right)).collect()).collect(),
        }
    }
}

fn violations(grammar: &Grammar, relations: &Relations) -> Vec<Violation> {
    let violation = |(left, right): (Symbol, Symbol)| {
        let ends: FxHashSet<Symbol> =
            grammar.nonterminals().filter(|&each| relations.right_set(each).any(|last| last == left)).collect();
        let begins: FxHashSet<Symbol> =
            grammar.nonterminals().filter(|&each| relations.left_set(each).any(|first| first == right)).collect();
        let relates = |pair: &[Symbol]| {
            (pair[0] == left || ends.contains(&pair[0])) && (pair[1] == right || begins.contains(&pair[1]))
        };
        let causes = grammar.numbers().filter(|&number| grammar[number].right.windows(2).any(relates));
        Violation {
            production: causes.last().map_or(0, ProductionNumber::index),
            left: grammar.name(left).into(),
            relations: relations.between(left, right).map(Relation::sign).collect(),
            right: grammar.name(right).into(),
        }
    };
    let mut all: Vec<Violation> = relations.violations().take(MOST_VIOLATIONS).map(violation).collect();
    all.sort_by_key(|violation| violation.production);
    all
}

impl Listing {
    /// Reads a syntax as [`Language::read`](super::Language::read) does. That gives the warnings, and the reason if
    /// there can be no parser.
    pub fn read(text: &str, mut settings: Settings) -> Result<Listing, Faults> {
        settings.read_heading(text)?;
        let grammar = emu_grammar::read_simple(text, &settings.keywords)?.0;
        if grammar.symbols().len() - 1 > MOST_SYMBOLS {
            let message = format!("this syntax has more than {MOST_SYMBOLS} symbols, the limit for a listing");
            return Err(Faults::new(text, [Fault::error(0..0, message)]));
        }
        let attempt = Method::Precedence.attempt(&grammar, Options::default());
        let Construction::Precedence(analysis) = &attempt.construction else {
            unreachable!("a method makes its own construction")
        };
        let name = |symbol| analysis.repaired.name(symbol).to_string();
        let repairs = analysis.expansions.iter().map(|each| Repair {
            expansion: if each.side == Side::Left { "LRE" } else { "RRE" },
            symbol: name(each.old),
            new: name(each.new),
        });
        let repaired = match &attempt.table {
            Some(emu_grammar::Table::Precedence(table)) if !analysis.expansions.is_empty() => {
                Some(Tables::of(&table.grammar, &table.relations))
            }
            _ => None,
        };
        Ok(Listing {
            fits: attempt.table.is_some(),
            written: Tables::of(&grammar, &analysis.relations),
            violation_count: analysis.relations.violations().count(),
            violations: violations(&grammar, &analysis.relations),
            repairs: repairs.collect(),
            repaired,
        })
    }
}

impl fmt::Display for Tables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.symbols.iter().map(|symbol| symbol.name.chars().count()).max().unwrap_or(0);
        writeln!(f, "PRODUCTIONS")?;
        for ProductionRow { number, left, right, semantics } in &self.productions {
            let mark = if *semantics { "" } else { "    *NO-SEMANTICS*" };
            writeln!(f, "{number:4}  {left} ::= {}{mark}", right.join(" "))?;
        }
        for (heading, basic) in [("NON-BASIC SYMBOLS", false), ("BASIC SYMBOLS", true)] {
            writeln!(f, "\n{heading}")?;
            let mut symbols = self.symbols.iter().filter(|symbol| symbol.basic == basic);
            symbols.try_for_each(|symbol| writeln!(f, "{:4}  {}", symbol.number, symbol.name))?;
        }
        writeln!(f, "\nKEY AND PRTB\n   I  {:width$}  KEY(I)  PRTB(KEY(I))", "")?;
        for SymbolRow { number, name, key, .. } in &self.symbols {
            let list = self.prtb[*key..].iter().take_while(|&&entry| entry != 0);
            let entries: String = list.map(|entry| format!("{entry} ")).collect();
            writeln!(f, "{number:4}  {name:width$}  {key:6}  {entries}0")?;
        }
        for (heading, is_right) in [("RIGHT SYMBOL SETS", true), ("LEFT SYMBOL SETS", false)] {
            writeln!(f, "\n{heading}")?;
            for symbol in self.symbols.iter().filter(|symbol| !symbol.basic) {
                let set = if is_right { &symbol.right_set } else { &symbol.left_set };
                writeln!(f, "{:4}  {:width$}  {}", symbol.number, symbol.name, set.join(" "))?;
            }
        }
        let widest = self.matrix.iter().flatten().map(|signs| signs.len()).max().unwrap_or(0);
        let cell = 1 + widest.max(self.symbols.len().to_string().len());
        write!(f, "\nPRECEDENCE MATRIX\n      {:width$}", "")?;
        self.symbols.iter().try_for_each(|symbol| write!(f, "{:cell$}", symbol.number))?;
        for (symbol, row) in self.symbols.iter().zip(&self.matrix) {
            write!(f, "\n{:4}  {:width$}", symbol.number, symbol.name)?;
            row.iter().try_for_each(|signs| write!(f, "{:>cell$}", if signs.is_empty() { "." } else { signs }))?;
        }
        writeln!(f)
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.written)?;
        if self.violations.is_empty() {
            return writeln!(f, "NO PRECEDENCE VIOLATIONS OCCURRED");
        }
        writeln!(f, "PRECEDENCE VIOLATIONS OCCURRED\n\nHINTS REGARDING PRECEDENCE VIOLATIONS")?;
        for Violation { production, left, relations, right } in &self.violations {
            writeln!(f, "{production:4}  {left}  {relations}  {right}")?;
        }
        if self.violation_count > self.violations.len() {
            writeln!(f, "      and {} more", self.violation_count - self.violations.len())?;
        }
        let Some(repaired) = &self.repaired else { return Ok(()) };
        writeln!(f, "\nREPAIRS")?;
        for Repair { expansion, symbol, new } in &self.repairs {
            writeln!(f, "      {expansion} of {symbol} gives {new}")?;
        }
        writeln!(f, "\nAFTER THE REPAIRS\n\n{repaired}\nNO PRECEDENCE VIOLATIONS REMAIN AFTER {}", {
            counted(self.repairs.len(), "repair").to_uppercase()
        })
    }
}
