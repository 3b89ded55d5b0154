//! Names that two modules spell differently.
//!
//! With short names, such spellings are one name, and the user is told. With long names they are different
//! names, but a module whose names were cut short, such as an object file, must still meet the others.

use super::Linker;
use crate::diagnostic::{NO_LETTER, Problem};
use crate::language::Name;
use crate::module::{Module, NameClass, Spelling};
use rustc_hash::FxHashMap;

/// Whether `wanted`, which `user` lacks, can mean the global `offered` of `owner`. The two begin alike.
fn can_mean(user: &Module, wanted: Name, owner: &Module, offered: Name) -> bool {
    let was_cut = |module: &Module, name: Name| module.has_cut_names && !name.is_long();
    wanted.whole() == offered.whole() || was_cut(user, wanted) || was_cut(owner, offered)
}

impl Linker<'_> {
    /// Finds a global for each name that has no exact match only because one side was cut short.
    pub(super) fn match_cut_names(&mut self) {
        let mut by_beginning = FxHashMap::<Name, Vec<(Name, usize)>>::default();
        for (&name, &(owner, _)) in &self.globals {
            by_beginning.entry(name.short()).or_default().push((name, owner));
        }
        by_beginning.values_mut().for_each(|alike| alike.sort_unstable());
        for (index, user) in self.modules.iter().enumerate() {
            let first_uses: FxHashMap<_, _> =
                user.external_references.iter().rev().map(|used| (used.name, used)).collect();
            for wanted in user.imports().into_iter().filter(|name| !self.globals.contains_key(name)) {
                let alike = by_beginning.get(&wanted.short()).map_or(&[][..], Vec::as_slice);
                // A long name can mean only its own beginning, which sorts first.
                let alike = alike.iter().take(if wanted == wanted.short() { usize::MAX } else { 1 });
                let mut fitting = alike.filter(|&&(name, owner)| can_mean(user, wanted, &self.modules[owner], name));
                let Some(&(offered, owner)) = fitting.next() else { continue };
                self.matched.insert((index, wanted), offered);
                let Some(used) = first_uses.get(&wanted) else { continue };
                let owner = &self.modules[owner];
                let problem = if let Some((other, _)) = fitting.next() {
                    let message = format!("`{wanted}` has been cut short, and could mean `{offered}` or `{other}`");
                    Problem::new('M', used.span.clone(), message).help("rename one of them")
                } else if user.sources_used() == 0 || owner.sources_used() == 0 {
                    let file = &self.globals[&offered].1.line.file;
                    let message = format!(
                        "`{wanted}` is taken to mean `{offered}` of {file}, because an object file holds only six \
                            characters of a name"
                    );
                    Problem::new(NO_LETTER, used.span.clone(), message).warning()
                } else {
                    continue;
                };
                self.diagnostics.add(&used.line, problem);
            }
        }
    }

    /// Warns of each predefined name that a module uses without declaring it, and that another defines.
    pub(super) fn warn_of_hidden_globals(&mut self) {
        for used in self.modules.iter().filter(|module| !module.is_library()).flat_map(|module| &module.predefined_uses)
        {
            let global = self.globals.get(&used.name).filter(|(owner, _)| !self.modules[*owner].is_library());
            let Some((_, symbol)) = global else { continue };
            let (name, place) = (used.name, symbol.line.users_position());
            let message =
                format!("`{name}` has its predefined value here, and not the one that it is given at {place}");
            let problem = Problem::new(NO_LETTER, used.span.clone(), message);
            self.diagnostics.add(&used.line, problem.help("to use that one, declare it with .EXTN or .EXTD").warning());
        }
    }

    /// Warns of each global that a module uses, and each section, that another module spells differently.
    pub(super) fn compare_spellings(&mut self) {
        let mut sections = FxHashMap::default();
        for (index, module) in self.modules.iter().enumerate() {
            for name in module.imports() {
                if let Some(owner) = self.owner(name) {
                    self.warn_if_respelt(NameClass::Symbol, name, owner, index);
                }
            }
            for name in module.sections.iter().map(|section| section.name) {
                let first = *sections.entry(name).or_insert(index);
                self.warn_if_respelt(NameClass::Section, name, first, index);
            }
        }
        for module in self.modules {
            for name in module.sections.iter().map(|section| section.name).filter(|&name| name != name.short()) {
                let is_cut = sections.get(&name.short()).is_some_and(|&other| self.modules[other].has_cut_names);
                if let Some(long) = module.spelling(NameClass::Section, name).filter(|_| is_cut) {
                    let message = format!("`{name}` is not joined to the object file's section `{}`", name.short());
                    let problem = Problem::new(NO_LETTER, long.span(self.dialect), message);
                    let help = "an object file holds only six characters of a name; to join them, use those six here";
                    self.diagnostics.add(&long.line, problem.help(help).warning());
                }
            }
        }
    }

    pub(super) fn warn_if_respelt(&mut self, class: NameClass, name: Name, first: usize, second: usize) {
        if let Some([one, other]) = respelt(class, name, &self.modules[first], &self.modules[second]) {
            // The warning goes to a line that the user wrote.
            let [one, other] = if self.modules[second].is_library() { [other, one] } else { [one, other] };
            one.warn_of(other, self.dialect, &mut self.diagnostics);
        }
    }
}

/// How two modules spell a name, if both are known and they differ.
pub(super) fn respelt<'a>(
    class: NameClass,
    name: Name,
    first: &'a Module,
    second: &'a Module,
) -> Option<[&'a Spelling; 2]> {
    let [one, other] = [first.spelling(class, name)?, second.spelling(class, name)?];
    (one.name.whole() != other.name.whole()).then_some([one, other])
}
