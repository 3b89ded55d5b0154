//! The methods whose tables are best seen as tables: simple precedence, and LL(1).

use super::canvas::{Anchor, width_of};
use super::grid::{Cell, Grid, Tint};
use super::{Body, Diagram};
use crate::Error;
use emu_grammar::precedence::{self, Relation, Relations};
use emu_grammar::{Grammar, ProductionNumber, Symbol, counted, ll1};

/// The most rows, and the most columns.
const MOST_LINES: usize = 400;
/// An LL(1) table that whole productions would make wider than this has their numbers instead.
const WIDEST: f64 = 1300.0;

fn check_size(rows: usize, columns: usize) -> Result<(), Error> {
    if rows.max(columns) <= MOST_LINES {
        return Ok(());
    }
    Err(Error::Unsuitable(format!(
        "the table has {rows} rows and {columns} columns, and a drawing has at most {MOST_LINES} of each; \
         `emu grammar tables` prints it as text"
    )))
}

/// The matrix of the grammar as it was written, and then that of the table if it had to be repaired.
pub(super) fn precedence(
    grammar: &Grammar,
    analysis: &precedence::Analysis,
    table: Option<&precedence::Table>,
) -> Result<Diagram, Error> {
    let violations = counted(analysis.relations.violations().count(), "violation");
    let mut grids = vec![matrix(grammar, &analysis.relations, format!("As written: {violations}"))?];
    if let Some(table) = table.filter(|_| !analysis.expansions.is_empty()) {
        let caption = format!("Repaired by {}", counted(analysis.expansions.len(), "expansion"));
        grids.push(Grid { key: Vec::new(), ..matrix(&table.grammar, &table.relations, caption)? });
    }
    Ok(Diagram { title: "Precedence matrix".into(), body: Body::Grids(grids) })
}

fn matrix(grammar: &Grammar, relations: &Relations, caption: String) -> Result<Grid, Error> {
    check_size(grammar.symbols().len(), grammar.symbols().len())?;
    let symbols: Vec<Symbol> = grammar.nonterminals().chain(grammar.terminals()).chain([Symbol::END]).collect();
    let cell = |left: Symbol, right: Symbol| Cell {
        text: relations.signs(left, right),
        tint: match relations.between(left, right).collect::<Vec<_>>()[..] {
            [] => Tint::None,
            [Relation::Less] => Tint::Blue,
            [Relation::Equal] => Tint::Green,
            [Relation::Greater] => Tint::Yellow,
            _ => Tint::Conflict,
        },
    };
    let row = |&left: &Symbol| {
        let heading = if left == Symbol::END { "⊢" } else { grammar.name(left) };
        (heading.into(), symbols.iter().map(|&right| cell(left, right)).collect())
    };
    Ok(Grid {
        caption,
        headings: symbols.iter().map(|&symbol| grammar.name(symbol).into()).collect(),
        rows: symbols.iter().map(row).collect(),
        anchor: Anchor::Middle,
        key: vec![
            (Tint::Blue, "< the column's symbol begins a phrase"),
            (Tint::Green, "= both are in one phrase"),
            (Tint::Yellow, "> the row's symbol ends a phrase"),
            (Tint::Conflict, "a violation: more than one relation"),
        ],
    })
}

/// The table, with whole productions in its cells if there is room, and otherwise with a list of them beside it.
pub(super) fn predictive(grammar: &Grammar, analysis: &ll1::Analysis) -> Result<Diagram, Error> {
    check_size(ll1::rows(grammar).count(), ll1::columns(grammar).count())?;
    let grammar = &ll1::with_short_names(grammar);
    let whole = predictions(grammar, analysis, |number| grammar.show(number));
    let widest =
        |column: usize| whole.rows.iter().flat_map(|row| row.1[column].text.lines()).map(width_of).fold(0.0, f64::max);
    let grids = if (0..whole.headings.len()).map(widest).sum::<f64>() <= WIDEST {
        vec![whole]
    } else {
        vec![predictions(grammar, analysis, |number| number.to_string()), productions(grammar)]
    };
    Ok(Diagram { title: "LL(1) table".into(), body: Body::Grids(grids) })
}

fn predictions(grammar: &Grammar, analysis: &ll1::Analysis, show: impl Fn(ProductionNumber) -> String) -> Grid {
    let row = |rule: Symbol| {
        let cells = analysis.row(grammar, rule);
        let cell = |next: Symbol| {
            let numbers = cells.get(&next).map_or(&[][..], Vec::as_slice);
            Cell {
                text: numbers.iter().map(|&number| show(number)).collect::<Vec<_>>().join("\n"),
                tint: match *numbers {
                    [] => Tint::None,
                    [only] if analysis.is_by_follow(only, next) => Tint::Yellow,
                    [_] => Tint::Blue,
                    _ => Tint::Conflict,
                },
            }
        };
        (grammar.name(rule).into(), ll1::columns(grammar).map(cell).collect())
    };
    Grid {
        caption: String::new(),
        headings: ll1::columns(grammar).map(|terminal| grammar.name(terminal).into()).collect(),
        rows: ll1::rows(grammar).map(row).collect(),
        anchor: Anchor::Start,
        key: vec![
            (Tint::Blue, "by FIRST: the right side can begin with the terminal"),
            (Tint::Yellow, "by FOLLOW: it can be empty, and the terminal can come after it"),
            (Tint::Conflict, "a conflict: more than one production"),
        ],
    }
}

fn productions(grammar: &Grammar) -> Grid {
    let row =
        |number: ProductionNumber| (number.to_string(), vec![Cell { text: grammar.show(number), tint: Tint::None }]);
    Grid {
        caption: String::new(),
        headings: vec!["production".into()],
        rows: grammar.numbers().map(row).collect(),
        anchor: Anchor::Start,
        key: Vec::new(),
    }
}
