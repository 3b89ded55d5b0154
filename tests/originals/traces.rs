//! The trace and the table's warnings, on the 1977 programs.

use crate::common::BOTH;
use crate::restored;

#[test]
#[ignore = "needs ../shared"]
fn the_1977_parses_are_traced_through_their_own_tables() {
    // Each state, whether its transition matched, and the text pointer, from the table in Appendices III and IV.
    let expected = "START+0 N1+4 N2+5 N3+6 DEV1+7 N4+8 N5+9 UIC+9 U1+10 U2+11 U3+12 U4+14 U5+15 OPTS-15 OPTS+15 N6+16 ALC+22 OPTS+23 ENDIT+24";
    let folder = restored();
    for target in BOTH {
        let file = format!("wre/{}", target.file("testp"));
        let parse = &folder
            .emu(&format!("{} parse {file} --trace --json", target.name), "UFD DK1:A[1,20]/ALLOC=5\n")
            .expect(0)
            .json()[0];
        let event = |event: &serde_json::Value| {
            format!(
                "{}{}{}",
                event["state"].as_str().unwrap(),
                if event["matched"] == true { '+' } else { '-' },
                event["position"]
            )
        };
        assert_eq!(
            parse["trace"].as_array().unwrap().iter().map(event).collect::<Vec<_>>().join(" "),
            expected,
            "{file}"
        );

        let ran = folder
            .emu(&format!("{} table {file}", target.name), "")
            .expect(0)
            .says("MTCH. in state N3 can never be taken");
        assert_eq!(ran.err.contains("OPTS has no closing -1"), target.name == "nova");
        assert_eq!(ran.err.matches(": warning: ").count(), if target.name == "nova" { 2 } else { 1 });
    }
}
