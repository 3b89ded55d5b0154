//! The reduction sources of Multics 12.7. The counts are model-made, by a lexical scan.

use crate::common::{Folder, outside};

/// Each file, its reductions and its syntax functions.
const FILES: &str = "cv_cmcs_station_ctl 4 1, cv_cmcs_terminal_ctl 7 2, cv_cmcs_tree_ctl 36 4, parse_pnotice_info_ 28 3, cv_rtmf 54 3, \
    cv_prt_rqti 63 6, library_descriptor_compiler 64 7, dm_translate_system_config_ 64 3, tape_io 160 7, cv_pmf 305 6, \
    parse_bindfile_ 76 4, mtape_cv_apd 120 0, call_entry_info_ 96 8, call_scalar_dcl_ 85 8, cv_cmf 128 9, \
    iod_tables_compiler 154 10, mca_parse_ 60 3, convert_date_to_binary_ 53 30, cv_ttf 422 32, reduction_compiler_ 148 1, \
    mbuild_script_parse_ 49 5, hcom_parse_ 37 5, rmdb_create_descriptor 40 0";

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with the Multics .rd files"]
fn outside_multics_sources_pass_check() {
    for fields in FILES.split(", ").map(|row| row.split(' ').collect::<Vec<_>>()) {
        let path =
            outside(&format!("{}.rd", fields[0])).unwrap_or_else(|| panic!("EMU_OUTSIDE has no {}.rd", fields[0]));
        let checked = Folder::new().emu_with(&["reductions", "check", path.to_str().unwrap()], "").expect(0);
        assert!(
            checked.out.contains(&format!(": {} reductions, {} syntax function", fields[1], fields[2])),
            "{}",
            checked.out
        );
    }
}
