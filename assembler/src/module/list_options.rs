//! What a source asks to have shown in its listing. The assembler stores this with each line.

bitflags::bitflags! {
    /// What is shown. Most are the arguments of MACRO-11's `.LIST` and `.NLIST`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct ListOptions: u32 {
        /// Line numbers.
        const SEQ = 1;
        /// Addresses.
        const LOC = 1 << 1;
        /// Words.
        const BIN = 1 << 2;
        /// Words beyond a statement's first row.
        const BEX = 1 << 3;
        /// Source.
        const SRC = 1 << 4;
        /// Comments.
        const COM = 1 << 5;
        /// Definitions of macros and repeats.
        const MD = 1 << 6;
        /// Calls of macros.
        const MC = 1 << 7;
        /// Their expansions.
        const ME = 1 << 8;
        /// The lines of expansions that make words.
        const MEB = 1 << 9;
        /// Conditional directives, and the lines that they skip.
        const CND = 1 << 10;
        /// `.LIST` and `.NLIST` with no argument.
        const LD = 1 << 11;
        /// The table of contents.
        const TOC = 1 << 12;
        /// The symbol table.
        const SYM = 1 << 13;
        /// One word to a row, for a terminal.
        const TTM = 1 << 14;
        /// Hexadecimal in place of octal.
        const HEX = 1 << 15;
        /// Lines that have no address; Data General's `.NOLOC` hides them.
        const NO_ADDRESS = 1 << 16;
        /// Anything at all; without this only lines in error are shown.
        const LISTED = 1 << 17;
        /// Decimal in place of octal, which Data General's `.RDXO` can ask for.
        const DECIMAL = 1 << 18;
    }
}

impl ListOptions {
    pub(crate) const DEFAULT: ListOptions = ListOptions::all().difference(ListOptions::DECIMAL).difference(
        ListOptions::ME.union(ListOptions::MEB).union(ListOptions::LD).union(ListOptions::TTM).union(ListOptions::HEX),
    );
}

/// The kinds of line that a listing can show or hide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LineKind {
    #[default]
    Statement,
    Conditional,
    Definition,
    Call,
    ListControl,
    Subtitle,
    /// The page ends after it.
    Eject,
}

impl LineKind {
    /// The options that must be on for such a line to be shown.
    pub(crate) fn needs(self) -> ListOptions {
        ListOptions::LISTED.union(match self {
            LineKind::Conditional => ListOptions::CND,
            LineKind::Definition => ListOptions::MD,
            LineKind::Call => ListOptions::MC,
            LineKind::ListControl => ListOptions::LD,
            LineKind::Statement | LineKind::Subtitle | LineKind::Eject => ListOptions::empty(),
        })
    }
}
