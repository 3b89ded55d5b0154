//! The names of each language's directives, in full. The front ends carry them out; this list is for messages.

use super::{Dialect, Name};

const MACRO11: &str = ".WORD .BYTE .ASCII .ASCIZ .RAD50 .FLT2 .FLT4 .PACKED .LIMIT .BLKW .BLKB .EVEN .ODD .RADIX \
    .PSECT .CSECT .ASECT .SAVE .RESTORE .GLOBL .WEAK .TITLE .IDENT .END .EOT .IF .IFF .IFT .IFTF .IIF .ENDC .IFEQ \
    .IFNE .IFGT .IFLT .IFGE .IFLE .IFZ .IFNZ .IFG .IFL .IFDF .IFNDF .IFB .IFNB .IFIDN .IFDIF .MACRO .ENDM .MEXIT \
    .MDELETE .NARG .NCHR .NTYPE .REPT .IRP .IRPC .ENDR .INCLUDE .MCALL .LIBRARY .ENABL .DSABL .LIST .NLIST .CROSS \
    .NOCROSS .SBTTL .PAGE .ERROR .PRINT .REM";

const DG: &str = ".TXT .TXTE .TXTO .TXTF .TXTM .TXTN .BLK .RDX .PUSH .POP .TOP .PASS .LOC .ZREL .NREL .ENT .EXTN \
    .EXTD .TITL .END .IFE .IFN .IFG .IFL .DO .ENDC .GOTO .MACRO .ARGCT .MCALL .DUSR .DMR .DMRA .DALC .DIO .DIOA .DIAC \
    .XPNG .LIST .NOLOC .NOCON .NOMAC .EJECT .RDXO .EOT .EXTU .REV .RB .INCLUDE .ERROR .QUOT";

impl Dialect {
    /// The names of its directives, which Data General calls pseudo-ops.
    pub fn directives(self) -> impl Iterator<Item = &'static str> {
        match self {
            Dialect::Macro11 => MACRO11,
            Dialect::Dg => DG,
        }
        .split(' ')
    }

    /// The directive that `name` would be with a point before it.
    pub(crate) fn directive_without_point(self, name: Name) -> Option<&'static str> {
        let pointed = Name::new(&format!(".{name}"), self);
        self.directives().find(|directive| Name::new(directive, self) == pointed)
    }
}
