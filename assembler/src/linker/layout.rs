//! Gives the sections their addresses: upwards, in the order in which they first appear, and avoiding the
//! memory that absolute sections use.

use crate::diagnostic::{Diagnostics, Problem};
use crate::language::Dialect;
use crate::module::{Attributes, Module, ModuleKind, Section, SectionId};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Above the PDP-11's vectors and stack, and the Nova's page zero.
const PROGRAM_BASE: u32 = 0o1000;
/// Above the words that the Nova and its operating systems reserve.
const PAGE_ZERO: Range<u32> = 0o50..0o400;
/// Where the PDP-11 checks for overflow, so the stack goes here if it can.
const USUAL_STACK: Range<u32> = 0o400..0o1000;

pub(super) struct Layout {
    /// By module, then by section.
    bases: Vec<Vec<u16>>,
    /// The address just above the stack.
    pub(super) stack: u16,
    /// From the lowest relocatable address to the first free one, apart from resident modules.
    pub(super) limits: Range<u32>,
}

/// The sections of one name, from every module.
struct Group<'a> {
    /// The first of them. Its attributes are used for all.
    first: &'a Section,
    kind: ModuleKind,
    size: u32,
    /// Each one's module, section and offset in the group.
    members: Vec<(usize, usize, u32)>,
}

impl Group<'_> {
    fn place(&self, start: u32, bases: &mut [Vec<u16>]) {
        self.members
            .iter()
            .for_each(|&(module, section, offset)| bases[module][section] = start.wrapping_add(offset) as u16);
    }
}

impl Layout {
    pub(super) fn new(dialect: Dialect, modules: &[Module], diagnostics: &mut Diagnostics) -> Layout {
        let word = u32::from(dialect.word_size());
        let taken = absolute_ranges(modules);
        let free = |from: u32, size: u32| {
            let clear_of = |start: u32, used: &Range<u32>| {
                if used.start < start + size && start < used.end { used.end.next_multiple_of(word) } else { start }
            };
            taken.iter().fold(from, clear_of)
        };
        let mut bases: Vec<Vec<u16>> = modules.iter().map(|module| vec![0; module.sections.len()]).collect();
        let (mut page_zero, mut normal) = (PAGE_ZERO, PROGRAM_BASE..dialect.address_space());
        let mut groups = groups(modules, word);
        groups.retain(|group| !group.first.is_absolute());
        groups.sort_by_key(|group| group.kind != ModuleKind::Program);
        let absolute_end = taken.iter().map(|used| used.end.next_multiple_of(word)).max().unwrap_or(0);
        let mut relocatable = None::<Range<u32>>;
        // The size of the resident sections that are still to be placed.
        let mut resident = groups
            .iter()
            .filter(|group| group.kind != ModuleKind::Program)
            .fold(0_u32, |sum, group| sum.saturating_add(group.size));
        for group in &groups {
            if let ModuleKind::Resident(top) = group.kind {
                let start = u32::from(top.0).saturating_sub(resident);
                if start >= normal.start && free(start, resident) == start {
                    resident -= group.size;
                    group.place(start, &mut bases);
                    continue;
                }
            }
            let (room, what) =
                if group.first.is_page_zero() { (&mut page_zero, "page zero") } else { (&mut normal, "memory") };
            let start = free(room.start, group.size);
            room.start = start.saturating_add(group.size).min(1 << 30);
            if group.size > 0 && !group.first.is_page_zero() {
                relocatable = Some(relocatable.map_or(start, |so_far| so_far.start)..room.start);
            }
            group.place(start, &mut bases);
            if room.start > room.end && group.size > 0 {
                let (module, section, _) = group
                    .members
                    .iter()
                    .copied()
                    .rfind(|&(m, s, _)| modules[m].sections[s].size > 0)
                    .unwrap_or_default();
                let records = &modules[module].records;
                let last = records.iter().rfind(|record| record.place.is_some_and(|place| place.0.index() == section));
                let line = last.or(records.last()).map(|record| record.line.clone()).unwrap_or_default();
                let message = format!(
                    "the program overflows {what} by {} (decimal) words",
                    (room.start - room.end).div_ceil(word)
                );
                diagnostics.add(&line, Problem::new('L', 0..line.text.len(), message));
            }
        }
        let size = USUAL_STACK.len() as u32;
        let bottom = if free(USUAL_STACK.start, size) == USUAL_STACK.start {
            USUAL_STACK.start
        } else {
            free(normal.start, size)
        };
        let relocatable = relocatable.unwrap_or(PROGRAM_BASE..PROGRAM_BASE);
        Layout { bases, stack: (bottom + size) as u16, limits: relocatable.start..relocatable.end.max(absolute_end) }
    }

    pub(super) fn base(&self, module: usize, section: SectionId) -> u16 {
        // A symbol left from the first pass may name a section that the second never opened.
        self.bases[module].get(section.index()).copied().unwrap_or(0)
    }
}

/// The memory that absolute sections fill or reserve, in order of address.
fn absolute_ranges(modules: &[Module]) -> Vec<Range<u32>> {
    let records = modules.iter().flat_map(|module| &module.records).filter(|record| record.length > 0);
    let absolute = records.filter_map(|record| match record.place {
        Some((SectionId::ABSOLUTE, start)) => Some(u32::from(start)..u32::from(start) + record.length),
        _ => None,
    });
    let mut ranges: Vec<_> = absolute.collect();
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        if touches {
            last.end = last.end.max(next.end);
        }
        touches
    });
    ranges
}

fn groups(modules: &[Module], word: u32) -> Vec<Group<'_>> {
    let (mut groups, mut by_name) = (Vec::new(), FxHashMap::default());
    for (module_index, module) in modules.iter().enumerate() {
        let is_resident = matches!(module.kind, ModuleKind::Resident(_));
        let kind = if is_resident { module.kind } else { ModuleKind::Program };
        for (section_index, section) in module.sections.iter().enumerate().skip(1) {
            let found = *by_name.entry((section.name, is_resident)).or_insert_with(|| {
                groups.push(Group { first: section, kind, size: 0, members: Vec::new() });
                groups.len() - 1
            });
            let group = &mut groups[found];
            let offset = if group.first.attributes.contains(Attributes::OVERLAID) { 0 } else { group.size };
            group.members.push((module_index, section_index, offset));
            group.size = group.size.max(offset + section.size.next_multiple_of(word)).min(1 << 30);
        }
    }
    groups
}
