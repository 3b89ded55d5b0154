//! From an image back to source that assembles to it.

mod analysis;

use crate::front_end::is_predefined;
use crate::language::{Dialect, Name};
use analysis::{Analysis, Region, RegionKind};
use emu_machine::{Address, Image, Symbols};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

/// `L9999` is as long as a name on the Nova can be.
const MAX_LABELS: usize = 9999;

/// Source for an image. Labels come from `symbols` where it has them, and each line's comment gives
/// its address and words.
pub fn disassemble(dialect: Dialect, image: &Image, symbols: &Symbols) -> String {
    let analysis = Analysis::new(dialect, image);
    let regions = analysis.regions();
    let labels = labels(&analysis, &regions, image.start, symbols);
    let label = |address: Address| labels.get(&address.0.into()).cloned();
    let mut source = String::from(if dialect == Dialect::Macro11 { "\t.ASECT\n" } else { "" });
    let mut next = None;
    for region in &regions {
        let address = region.address;
        if next.replace(address + region.length) != Some(address) {
            source += &format!("\n\t{}\t{address:o}\n", if dialect == Dialect::Macro11 { ". =" } else { ".LOC" });
        }
        source += &labels.get(&address).map(|label| format!("{label}:")).unwrap_or_default();
        source += &statement(&analysis, region, &label);
    }
    let start = image.start.map(|start| format!("\t{}", label(start).unwrap_or_else(|| format!("{:o}", start.0))));
    source + &format!("\n\t.END{}\n", start.unwrap_or_default())
}

/// A name for each statement that has one in `symbols` or that something refers to.
fn labels(
    analysis: &Analysis,
    regions: &[Region],
    start: Option<Address>,
    symbols: &Symbols,
) -> BTreeMap<usize, String> {
    let begins: BTreeSet<usize> = regions.iter().map(|region| region.address).collect();
    let (mut labels, mut taken) = (BTreeMap::new(), BTreeSet::new());
    for symbol in symbols.names.iter().filter(|symbol| symbol.is_label && begins.contains(&symbol.value.into())) {
        let name = Name::new(&symbol.name, analysis.dialect);
        // Names that begin with `$` belong to the executive, and have a meaning when the program is run.
        if !is_predefined(analysis.dialect, name)
            && !symbol.name.starts_with('$')
            && !labels.contains_key(&symbol.value.into())
            && taken.insert(name.to_string())
        {
            labels.insert(symbol.value.into(), name.to_string());
        }
    }
    let wanted = RefCell::new(BTreeSet::from_iter(start));
    for region in regions.iter().filter(|region| region.kind == RegionKind::Instruction) {
        let note = |address| wanted.borrow_mut().insert(address).then_some(None).flatten();
        analysis.dialect.decode(Address(region.address as u16), &analysis.words(region.address, 3), &note);
    }
    let unnamed = wanted.take().into_iter().map(|address| usize::from(address.0));
    let unnamed: Vec<usize> = unnamed.filter(|at| begins.contains(at) && !labels.contains_key(at)).collect();
    let made_up = (1..=MAX_LABELS).map(|number| format!("L{number}")).filter(|name| !taken.contains(name));
    labels.extend(unnamed.into_iter().zip(made_up));
    labels
}

/// What follows a region's label, to the end of its line or lines.
fn statement(analysis: &Analysis, region: &Region, label: emu_machine::Labels<'_>) -> String {
    let (dialect, address) = (analysis.dialect, region.address);
    let is_dec = dialect == Dialect::Macro11;
    let count = region.length / usize::from(dialect.word_size());
    let words = analysis.words(address, count.min(3));
    let cells = analysis.cells[address..][..region.length].iter().flatten();
    let decoded =
        dialect.decode(Address(address as u16), &words, label).filter(|_| region.kind == RegionKind::Instruction);
    let (operator, operands) = match (region.kind, decoded) {
        (_, Some(decoded)) => (decoded.mnemonic, decoded.operands),
        (RegionKind::Zeros, _) if is_dec => return format!("\t.REPT\t{count}.\n\t.WORD\t0\n\t.ENDR\n"),
        (RegionKind::Zeros, _) => return format!("\t.DO\t{count}.\n\t0\n\t.ENDC\n"),
        (RegionKind::Text, _) => (".ASCII".into(), text(&cells.map(|&cell| cell as u8).collect::<Vec<_>>())),
        (RegionKind::Byte, _) => (".BYTE".into(), cells.map(|cell| format!("{cell:o}")).collect()),
        _ if is_dec => (".WORD".into(), format!("{:o}", words[0])),
        _ => (format!("{:o}", words[0]), String::new()),
    };
    let shown = words.iter().filter(|_| region.kind != RegionKind::Text).map(|word| format!(" {word:06o}"));
    let tabs = "\t".repeat(3_usize.saturating_sub(operands.len() / 8).max(1));
    format!("\t{operator}\t{operands}{tabs}; {address:06o}:{}\n", shown.collect::<String>())
}

/// The operand of .ASCII.
fn text(bytes: &[u8]) -> String {
    let is_plain = |byte: &u8| matches!(byte, b' '..=b'~') && *byte != b'"';
    let run = |run: &[u8]| match is_plain(&run[0]) {
        true => format!("\"{}\"", String::from_utf8_lossy(run)),
        false => run.iter().map(|byte| format!("<{byte:o}>")).collect(),
    };
    bytes.chunk_by(|one, next| is_plain(one) == is_plain(next)).map(run).collect()
}
