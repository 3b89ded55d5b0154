//! The semantic constructor (section 4), which is itself defined with SIMPLE.

use super::{Language, Settings, Translation};
use crate::template::{self, Environment, Line, Owner, Request, Rope};
use crate::{Fault, Faults, Span};
use rustc_hash::FxHashMap;

const SYNTAX: &str = emu_programs::SEMANTICS_SYNTAX;
/// The productions of that syntax that matter.
const INTERPRETATION: usize = 6;
const INTERP: usize = 7;
const CODA: usize = 8;

/// A `*SEMANTICS*` file whose code blocks are text templates, for one language.
pub struct Templates<'l> {
    language: &'l Language,
    opening: Vec<Line>,
    blocks: FxHashMap<usize, Vec<Line>>,
}

impl<'l> Templates<'l> {
    /// Reads the file, and checks it against the language's productions.
    pub fn read(text: &str, language: &'l Language) -> Result<(Templates<'l>, Faults), Faults> {
        let mut templates = Templates { language, opening: Vec::new(), blocks: FxHashMap::default() };
        let mut faults = Vec::new();
        let constructor = Language::read(SYNTAX, Settings::default())?.0;
        let read = constructor.parse(
            text,
            String::new(),
            |lexeme| lexeme.span.clone(),
            |reduction| {
                let added = match (reduction.number, &mut *reduction.values) {
                    (CODA, [block]) => {
                        template::read(text, block.clone(), Owner::Opening).map(|lines| templates.opening = lines)
                    }
                    (INTERP, [value, number]) => return *value = number.clone(),
                    (INTERPRETATION, [number, block]) => templates.add(text, number.clone(), block.clone()),
                    _ => Ok(()),
                };
                faults.extend(added.err());
            },
        );
        Ok((templates, Faults::new(text, read.errors.iter().cloned().chain(faults)).only_warnings()?))
    }

    fn add(&mut self, text: &str, number: Span, block: Span) -> Result<(), Fault> {
        let (table, written) = (&self.language.table, &text[number.clone()]);
        let found = table.grammar.numbers().find(|each| table.is_written(*each) && written.parse() == Ok(each.index()));
        let found =
            found.ok_or_else(|| Fault::error(number.clone(), format!("the syntax has no production {written}")))?;
        let production = &table.grammar[found];
        if self
            .blocks
            .insert(found.index(), template::read(text, block, Owner::Production(production.right.len()))?)
            .is_some()
        {
            return Err(Fault::error(number, format!("production {written} already has a block of code")));
        } else if production.is_silent {
            return Err(Fault::warning(
                number,
                format!("production {written} is marked as having no semantics, so this is never used"),
            ));
        }
        Ok(())
    }

    /// Translates a text.
    pub fn translate(&self, text: &str) -> Translation {
        let (mut environment, mut output) = (Environment::default(), String::new());
        if let Err(Request::Fail(message) | Request::Insert(message)) =
            environment.run(&self.opening, &[], Rope::default(), &mut (), &mut output)
        {
            return Translation {
                output,
                errors: Faults::new(text, [Fault::error(0..0, message)]),
                symbols: 0,
                reductions: 0,
            };
        }
        self.language.parse(
            text,
            output,
            |lexeme| Rope::from(&*lexeme.text),
            |reduction| {
                let block = self.blocks.get(&reduction.number).map_or(&[][..], Vec::as_slice);
                let first = reduction.values[0].clone();
                match environment.run(block, reduction.values, first, &mut (), reduction.output) {
                    Ok(value) => reduction.values[0] = value,
                    Err(Request::Insert(text)) => reduction.substitute(text),
                    Err(Request::Fail(message)) => reduction.fail(message),
                }
            },
        )
    }
}
