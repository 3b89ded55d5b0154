//! The names that Data General gave to system calls and to devices. The numbers are those of its OSID.SR and NBID.SR.

/// The calls of RDOS and RTOS that take no channel. From 021000 on they are `.SCALL` with a number.
#[rustfmt::skip]
pub(super) const PLAIN_CALLS: [(&str, u16); 84] = [
    (".CREAT", 0o000000), (".DELET", 0o000400), (".RENAM", 0o001000), (".MEM", 0o001400), (".BREAK", 0o002000),
    (".RLSE", 0o002400), (".DIR", 0o003000), (".EXEC", 0o003400), (".INIT", 0o004000), (".RTN", 0o004400),
    (".RESET", 0o005000), (".ERTN", 0o006400), (".CRAND", 0o007000), (".GCHAR", 0o007400), (".PCHAR", 0o010000),
    (".DELAY", 0o010400), (".MEMI", 0o011000), (".CCON", 0o020400), (".GHRZ", 0o021000), (".DUCLK", 0o021001),
    (".RUCLK", 0o021002), (".GTOD", 0o021003), (".STOD", 0o021004), (".SDAY", 0o021005), (".GDAY", 0o021006),
    (".IDEF", 0o021007), (".IRMV", 0o021010), (".SPKL", 0o021011), (".SPDA", 0o021012), (".SPEA", 0o021013),
    (".RSTAT", 0o021014), (".CPART", 0o021015), (".CDIR", 0o021016), (".LINK", 0o021017), (".EQIV", 0o021020),
    (".GDIRS", 0o021021), (".SYSI", 0o021022), (".WCHAR", 0o021023), (".ICMN", 0o021024), (".WRCMN", 0o021025),
    (".RDCMN", 0o021026), (".ODIS", 0o021027), (".OEBL", 0o021030), (".DEBL", 0o021031), (".DDIS", 0o021032),
    (".RDOPR", 0o021033), (".WROPR", 0o021034), (".STMAP", 0o021035), (".GCIN", 0o021036), (".GCOUT", 0o021037),
    (".STAT", 0o021040), (".ECLR", 0o021041), (".TCRET", 0o021042), (".TCRND", 0o021043), (".TCCON", 0o021044),
    (".FGND", 0o021045), (".GMEM", 0o021046), (".SMEM", 0o021047), (".BOOT", 0o021050), (".MDIR", 0o021051),
    (".GCHN", 0o021052), (".ULNK", 0o021053), (".WRPR", 0o021054), (".WREBL", 0o021055), (".GSYS", 0o021056),
    (".OVRP", 0o021057), (".ABTC", 0o021060), (".GMCA", 0o021061), (".SECI", 0o021062), (".HSTRU", 0o021063),
    (".HSTST", 0o021064), (".RDSW", 0o021065), (".VMEM", 0o021066), (".MAPDF", 0o021067), (".TUOFF", 0o021070),
    (".TUON", 0o021071), (".INTAD", 0o021072), (".IOCI", 0o021073), (".CONN", 0o021074), (".EXFG", 0o021400),
    (".IOCO", 0o022400), (".EXBG", 0o026400), (".IOCP", 0o027400), (".MOUNT", 0o032000),
];

/// The calls that take a channel, or another number, in their low six bits.
#[rustfmt::skip]
pub(super) const CHANNEL_CALLS: [(&str, u16); 30] = [
    (".RDB", 0o005400), (".WRB", 0o006000), (".ROPEN", 0o011400), (".OVOPN", 0o012000), (".APPEND", 0o012400),
    (".CHATR", 0o013000), (".GTATR", 0o013400), (".OPEN", 0o014000), (".CLOSE", 0o014400), (".RDS", 0o015000),
    (".RDL", 0o015400), (".RDR", 0o016000), (".WRS", 0o016400), (".WRL", 0o017000), (".WRR", 0o017400),
    (".OVLOD", 0o020000), (".SCALL", 0o021000), (".IOCS", 0o022000), (".MTDIO", 0o023000), (".SPOS", 0o023400),
    (".GPOS", 0o024000), (".EOPEN", 0o024400), (".MTOPD", 0o025000), (".TOPEN", 0o025000), (".CHLAT", 0o025400),
    (".CHSTS", 0o026000), (".UPDAT", 0o027000), (".EWRB", 0o030400), (".ERDB", 0o031000), (".POPEN", 0o031400),
];

/// The devices besides the usual ones, which the disassembler also knows. Several share a code.
#[rustfmt::skip]
pub(super) const OTHER_DEVICES: [(&str, u16); 58] = [
    ("ERCC", 0o02), ("MAP", 0o02), ("MAP0", 0o02), ("BMAP", 0o03), ("MAP1", 0o03), ("MAP2", 0o04), ("PAR", 0o04),
    ("MCAT", 0o06), ("MCAR", 0o07), ("DJP", 0o20), ("ADCV", 0o21), ("DACV", 0o23), ("DAP", 0o24), ("DCM", 0o24),
    ("DMP", 0o25), ("DEP", 0o26), ("DSP", 0o26), ("DHP", 0o27), ("DZP", 0o27), ("QTY", 0o30), ("IBM1", 0o31),
    ("IBM2", 0o32), ("ALM", 0o34), ("ASLM", 0o34), ("CAS", 0o34), ("MX1", 0o34), ("MX2", 0o35), ("IPB", 0o36),
    ("IVT", 0o37), ("DPI", 0o40), ("DPO", 0o41), ("DIO", 0o42), ("ALM1", 0o44), ("MXM", 0o44), ("MCAT1", 0o46),
    ("MCAR1", 0o47), ("PTR1", 0o52), ("PTP1", 0o53), ("RTC1", 0o54), ("PLT1", 0o55), ("CDR1", 0o56), ("LPT1", 0o57),
    ("DJP1", 0o60), ("DSK1", 0o60), ("MTA1", 0o62), ("DAP1", 0o64), ("DMP1", 0o65), ("DEP1", 0o66), ("DSP1", 0o66),
    ("DHP1", 0o67), ("DZP1", 0o67), ("QTY1", 0o70), ("DKP1", 0o73), ("ASLM1", 0o74), ("CAS1", 0o74), ("FPU1", 0o74),
    ("FPU2", 0o75), ("FPU", 0o76),
];

/// The name of the RDOS call whose word this is.
pub fn nova_call_name(word: u16) -> Option<&'static str> {
    let plain = PLAIN_CALLS.iter().find(|call| call.1 == word);
    plain.or_else(|| CHANNEL_CALLS.iter().find(|call| call.1 == word & !0o77)).map(|call| call.0)
}
