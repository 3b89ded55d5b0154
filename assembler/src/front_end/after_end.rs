//! Noticing statements after `.END`, which are not assembled. Notes and other prose are often kept there too.

use super::{assemble, is_instruction};
use crate::diagnostic::{NO_LETTER, Problem};
use crate::language::{Dialect, Name};
use crate::module::{Module, NameClass};
use crate::source::{Line, NoFiles, Source};
use crate::syntax::Cursor;
use rustc_hash::FxHashSet;

/// How many lines that might be statements are assembled, each by itself, to see if they are.
const MAX_TRIALS: usize = 200;
/// Directives whose loss changes nothing, by their first five characters.
const HARMLESS: [&str; 7] = [".END", ".EOT", ".PAGE", ".EJEC", ".LIST", ".NLIS", ".ENDC"];

/// Warns of the first of the `unread` lines that is code.
pub(super) fn warn(module: &mut Module, unread: &[Line]) {
    if unread.is_empty() {
        return;
    }
    let macros = module.cross_references.iter().filter(|each| each.class == NameClass::Macro).map(|each| each.name);
    let mut judge = Judge { module, macros: macros.collect(), wanted: module.imports(), trials: 0 };
    let Some(line) = unread.iter().find(|line| judge.is_code(&line.text)) else { return };
    let statement = line.text.len() - line.text.trim_start().len()..line.text.trim_end().len();
    let problem = Problem::new(NO_LETTER, statement, "this code comes after .END, so it is not assembled")
        .help("nothing after .END is read; move .END to the end of the file, or put a second module in its own file");
    module.diagnostics.add(line, problem.warning());
}

struct Judge<'a> {
    module: &'a Module,
    macros: FxHashSet<Name>,
    /// The names that the module uses and does not define, in order.
    wanted: Vec<Name>,
    trials: usize,
}

impl Judge<'_> {
    fn is_code(&mut self, line: &str) -> bool {
        let dialect = self.module.dialect;
        let mut cursor = Cursor::new(line, dialect).with_name_length(self.module.symbols.name_length);
        let mut ahead = cursor;
        while !ahead.skip_blanks().word().is_empty() && !ahead.take_while(|byte| byte == b':').is_empty() {
            if cursor.skip_blanks().name().is_some_and(|(label, _)| self.wanted.binary_search(&label).is_ok()) {
                return true;
            }
            cursor = ahead;
        }
        let is_in_margin = cursor.skip_blanks().at == 0;
        let statement = cursor.rest();
        let Some((operator, span)) = cursor.name() else {
            let is_number = statement.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit());
            let is_one_field = !statement.split(';').next().unwrap_or_default().trim().contains(' ');
            return is_number && is_one_field && !is_in_margin && self.assembles(statement);
        };
        let word = cursor.slice(span);
        if cursor.skip_blanks().peek() == Some(b'=') {
            self.assembles(statement)
        } else if operator.has_point() {
            word[1..].starts_with(char::is_alphabetic) && !HARMLESS.contains(&Name::new(word, Dialect::Dg).text())
        } else if word.starts_with(char::is_uppercase) && word[1..].contains(char::is_lowercase) && is_in_margin {
            // A sentence may begin with `Call` or `Return`.
            false
        } else {
            self.macros.contains(&operator) && !is_in_margin
                || is_instruction(dialect, operator) && self.assembles(statement)
        }
    }

    fn assembles(&mut self, statement: &str) -> bool {
        self.trials += 1;
        self.trials <= MAX_TRIALS && {
            let dialect = self.module.dialect;
            let alone = assemble(dialect, &[Source::new("", statement.as_bytes())], &NoFiles);
            // By itself, a branch has no label to go to.
            let is_excused = |problem: &Problem| problem.letter == 'U' && dialect == Dialect::Macro11;
            alone.diagnostics.0.iter().all(|each| each.problem.is_warning || is_excused(&each.problem))
        }
    }
}
