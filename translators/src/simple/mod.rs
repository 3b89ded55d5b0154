//! SIMPLE: a simple precedence parser with a scanner, a value stack and error recovery.
//!
//! The semantics are a closure, as here, or [`Templates`].
//!
//! ```
//! use emu_translators::simple::{Language, Settings};
//!
//! let syntax = "*SYNTAX*  LINE *::=* SUM *;*  SUM *::=* INTEGER *NO-SEMANT* *;*  *::=* SUM + INTEGER  *END-SYNTAX*";
//! let (language, _warnings) = Language::read(syntax, Settings::default())?;
//! let translation = language.translate("1 + 2+39", |reduction| match reduction.number {
//!     1 => *reduction.output += &reduction.values[0],
//!     _ => reduction.values[0] = [0, 2].map(|at| reduction.values[at].parse::<u32>().unwrap()).iter().sum::<u32>().to_string(),
//! });
//! assert_eq!((&*translation.output, translation.errors.len()), ("42", 0));
//! # Ok::<(), emu_translators::Faults>(())
//! ```

mod constructor;
mod hints;
mod listing;
mod parser;
mod scanner;
mod settings;

pub use constructor::Templates;
pub use listing::Listing;
pub use parser::{Reduction, Translation};
pub use settings::Settings;

pub(crate) use scanner::Lexeme;

use crate::{Fault, Faults};
use emu_grammar::precedence::{self, duplicates};
use emu_grammar::{Class, Construction, Method, Options, Symbol, Table};
use rustc_hash::FxHashMap;

/// A syntax, analysed and ready to parse.
pub struct Language {
    table: Box<precedence::Table>,
    settings: Settings,
    /// BASSYM and BASVAL.
    reserved: FxHashMap<String, Symbol>,
    /// XWORD, XINTEGER and XSTRING.
    classes: [Option<Symbol>; 3],
    /// XSYM, for error recovery: what the bottom of the stack usually holds.
    recovery: Vec<Symbol>,
}

impl Language {
    /// Reads a syntax. Any settings written before it are applied to those given, and precedence
    /// violations are repaired.
    pub fn read(text: &str, mut settings: Settings) -> Result<(Language, Faults), Faults> {
        settings.read_heading(text)?;
        let (grammar, warnings) = emu_grammar::read_simple(text, &settings.keywords)?;
        let attempt = Method::Precedence.attempt(&grammar, Options::default());
        let Some(Table::Precedence(table)) = attempt.table else {
            let repeated = if let Construction::Precedence(analysis) = &attempt.construction {
                duplicates(&analysis.repaired)
            } else {
                Vec::new()
            };
            let is_blamed =
                |&number: &_| grammar[number].right.is_empty() || repeated.iter().any(|same| same.1.contains(&number));
            let span = grammar
                .numbers()
                .find(is_blamed)
                .or(grammar.numbers().next())
                .map_or(0..0, |number| grammar[number].span.clone());
            let reason = attempt.conflicts.first().map_or(&attempt.summary, |conflict| &conflict.message);
            return Err(Faults::new(
                text,
                [Fault::error(span, format!("this is not a simple precedence syntax, even with repairs: {reason}"))],
            ));
        };
        let class = |wanted| grammar.classes().into_iter().find(|class| class.0 == wanted).map(|class| class.1);
        let classes = [Class::Identifier, Class::Number, Class::String].map(class);
        let words = grammar
            .terminals()
            .filter(|&symbol| !classes.contains(&Some(symbol)))
            .map(|symbol| (grammar.name(symbol).into(), symbol));
        let reserved = words.chain([(settings.terminal.clone(), Symbol::END)]).collect();
        let recovery = settings.recovery.iter().map_while(|name| grammar.symbol(name)).collect();
        let unknown = settings
            .recovery
            .iter()
            .filter(|name| settings.has_own_recovery && !name.is_empty() && grammar.symbol(name).is_none());
        let unknown = unknown.map(|name| {
            Fault::warning(
                text.find(&**name).map_or(0..0, |at| at..at + name.len()),
                format!("SYM names `{name}`, which is not in the syntax"),
            )
        });
        let mut warnings: Vec<Fault> = warnings.iter().cloned().chain(unknown).collect();
        let language = Language { table, settings, reserved, classes, recovery };
        for symbol in grammar.terminals().filter(|&symbol| !classes.contains(&Some(symbol))) {
            let name = grammar.name(symbol);
            warnings.extend(language.separator_in(name).map(|separator| {
                let user = grammar.numbers().find(|&number| grammar[number].right.contains(&symbol));
                let span = user.map_or(0..0, |number| grammar[number].span.clone());
                Fault::warning(span, hints::never_read(name, separator))
            }));
        }
        Ok((language, Faults::new(text, warnings)))
    }

    /// Parses a text, and calls `semantics` at each production that is not marked `*NO-SEMANT*`.
    pub fn translate(&self, text: &str, semantics: impl FnMut(&mut Reduction<'_>)) -> Translation {
        self.parse(text, String::new(), |lexeme| lexeme.text.to_string(), semantics)
    }
}
