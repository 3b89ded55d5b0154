//! The reduction language. The memo of Dixon (1974) shows no run, so the traces of its figures are
//! model-made, by another program.

mod common;

use common::{bundled, each_mutant, one_fault, paper};
use emu_translators::lex::{Conventions, lex};
use emu_translators::reductions::{Reductions, Stop, Translator, Wording};
use std::cell::RefCell;

#[derive(Debug, Default)]
struct Run {
    matched: Vec<String>,
    /// Each action or error, with the current token.
    events: Vec<String>,
    messages: Vec<String>,
    ended: Option<Result<u8, Stop>>,
}

fn run_with(source: &str, input: &str, conventions: &Conventions, wording: Wording) -> Run {
    let (reductions, run) = (Reductions::read(source).unwrap().0, RefCell::new(Run::default()));
    let token = RefCell::new(String::new());
    let ended = Translator::new(&reductions)
        .wording(wording)
        .function("volume_id", |token| token.value.len() == 6)
        .function("positive_integer", |token| token.value.parse().is_ok_and(|number: u32| number > 0))
        .function("decimal_number", |token| token.value.parse::<f64>().is_ok())
        .other_actions(|call, context| {
            run.borrow_mut().events.push(format!("{}@{}", call.text, context.token().map_or("$", |token| &token.value)))
        })
        .on_match(|number, current| {
            run.borrow_mut().matched.push(number.to_string());
            token.replace(current.map_or("$", |token| &token.value).into());
        })
        .on_message(|message| {
            run.borrow_mut().events.push(format!("E{}@{}", message.number, token.borrow()));
            run.borrow_mut().messages.push(message.to_string());
        })
        .run(lex(input, conventions));
    Run { ended: Some(ended), ..run.into_inner() }
}

fn run(source: &str, input: &str) -> Run {
    run_with(source, input, &Conventions::default(), Wording::LongOnce)
}

/// The block of the memo that comes before a caption.
fn figure(number: usize) -> String {
    let memo = paper("003_869cd653c02eb43c.txt");
    memo[..memo.find(&format!("Figure {number}:")).unwrap()].rsplit("```").nth(1).unwrap().into()
}

fn check_traces(source: &str, rows: &[(&str, &str, &str, u8)]) {
    for &(input, matched, events, severity) in rows {
        let run = run(source, input);
        assert_eq!(
            (&*run.matched.join(" "), &*run.events.join(" "), run.ended),
            (matched, events, Some(Ok(severity))),
            "{input}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_tape_language_of_figures_10_and_11_gives_these_traces() {
    let source = format!("/*++{}++*/{}", figure(10), figure(11));
    let (reductions, warnings) = Reductions::read(&source).unwrap();
    assert_eq!((reductions.count(), reductions.error_count(), warnings.len()), (31, 7, 1));
    assert_eq!(warnings[0].message, "reduction 30 is unreachable: control comes here only when there is no token");
    #[rustfmt::skip]
    check_traces(&source, &[
        ("", "8 31", "perform_io@$ epilogue@$", 0),
        ("Volume: 070092, 7track; Read; File 4; Records: 1, 3; Format: VBS;", "1 11 2 4 5 14 17 14 18 6 26 8 31",
         "[volume=token_value]@070092 [track = 9]@070092 [track = 7]@, [mode=\"r\"]@File [file_no=token.Nvalue]@4 \
          set_record_no@1 set_record_no@3 format(6)@$ perform_io@$ epilogue@$", 0),
        ("Volume: 70092; Write; File 4;", "7 3 4 8 31", "E1@Volume [mode=\"w\"]@File [file_no=token.Nvalue]@4 perform_io@$ epilogue@$", 3),
        ("Volume: ABC123, 8track; Write;", "1 12 3 8 31",
         "[volume=token_value]@ABC123 [track = 9]@ABC123 E7@, [mode=\"w\"]@$ perform_io@$ epilogue@$", 2),
        ("File 0; Format: X; Read;", "7 6 28 2 8 31", "E1@File E5@X [mode=\"r\"]@$ perform_io@$ epilogue@$", 3),
        ("Records: 1, x, 3;", "5 14 17 15 17 14 18 8 31", "set_record_no@1 E2@x set_record_no@3 perform_io@$ epilogue@$", 2),
        ("Records: 1 2; Read; Write;", "5 14 19 15 19 15 19 15 20 31", "set_record_no@1 E4@2 E2@; E4@Read E2@; E4@Write E2@; E3@$ epilogue@$", 3),
        ("Records: 1,", "5 14 17 16 31", "set_record_no@1 E3@$ epilogue@$", 3),
        ("Format: FB", "6 28 8 31", "E5@FB perform_io@$ epilogue@$", 3),
    ]);
    let notes = paper("reductions.md");
    let transcript = notes.split("```").nth(1).unwrap().trim();
    assert_eq!(run(&source, "Rewind;\nRecords: x, y;\nRead;Eject;\nFormat:\n").messages.join("\n"), transcript);
}

#[test]
#[ignore = "needs ../shared"]
fn the_value_space_language_of_figure_13_gives_these_traces() {
    let source = figure(13) + "\ndcl 1 error_control_table (7), 2 severity init ((3) 2, 3, 2, 2, 3);";
    let (reductions, warnings) = Reductions::read(&source).unwrap();
    assert_eq!((reductions.count(), warnings.len()), (27, 0), "{warnings}");
    #[rustfmt::skip]
    let rows = [
        ("Name: a, b; Attribute: fixed, binary; Value: 1, 2.5;", "1 6 25 6 24 2 11 25 14 24 3 19 25 19 24 5",
         "set_name@a set_name@b attr(1)@fixed attr(4)@binary set_num@1 set_num@2.5", 0),
        ("Name: a,, 9z;", "1 6 25 8 9 24 5", "set_name@a E2@, E3@9z", 2),
        ("Name: ; Value: 1,;", "1 7 3 19 25 20 5", "E2@; set_num@1 E2@;", 2),
        ("Attribute: real, float; Value: x;", "2 17 25 12 24 3 22 24 5", "E5@real attr(2)@float E6@x", 2),
        ("Name: a b, c; Value: 7;", "1 6 26 3 19 24 5", "set_name@a E7@b set_num@7", 3),
        ("Size: 3; Name: a", "4 1 6 27", "E1@Size set_name@a E4@$", 3),
    ];
    check_traces(&source, &rows);
    for run in rows.map(|row| run(&source.replace("MAX_DEPTH 2", "MAX_DEPTH 1"), row.0)) {
        assert!(
            matches!(run.ended, Some(Err(Stop::StackFull { .. })))
                && run.messages.last().unwrap().starts_with("TRANSLATOR ERROR 0, SEVERITY 4\n")
        );
    }
}

/// What follows BEGIN, the input, and the events.
#[test]
fn each_specification_and_action_does_as_the_memo_and_later_sources_say() {
    let sort = r#"/ <BS> / bs LEX / BEGIN \ / x / absolute LEX / BEGIN \ / <name> / name LEX / BEGIN \ / <decimal-integer> / int LEX / BEGIN \
                  / <quoted-string> / string LEX / BEGIN \ / <any-token> / any LEX / BEGIN \ / / / RETURN \"#;
    for (reductions, input, events) in [
        (
            sort,
            "x \"x\" a_$1 -12 +3 \"4\" 1a \x08 99999999999",
            "absolute@x string@x name@a_$1 int@-12 int@+3 string@4 any@1a bs@\x08 any@99999999999",
        ),
        ("/ /\x08_ _\x08< >\u{332} \"a/b\" \"\\\" < / found / RETURN \\", "/ < > a/b \\ <", "found@/"),
        ("/ / LEX(+2) a LEX(-1) b LEX(-9) c LEX(9) d LEX(-1) e / RETURN \\", "1 2 3", "a@3 b@2 c@1 d@$ e@$"),
        ("/ a <no-token> / last / RETURN \\ / / LEX / BEGIN \\", "a a", "last@a"),
        ("/ / LEX NEXT_STMT a NEXT_STMT b NEXT_STMT / RETURN \\", "1 2 3; 4 5", "a@4 b@$"),
        (
            "/ / POP / STACK \\ / / a PUSH(x) PUSH(y) POP / STACK \\ y / / no / \\ x / / b POP / STACK_POP \\ / / c / RETURN \\",
            "",
            "a@$ b@$ c@$",
        ),
        ("/ / LEX(2) DELETE(1,-1) a LEX(-1) b DELETE(1) LEX c / RETURN \\", "1 2 3 4 5 6", "a@5 b@1 c@6"),
        ("/ / LEX(3) DELETE_STMT a LEX(-1) b DELETE DELETE c / RETURN \\", "1; 2 3; 4", "a@4 b@; c@$"),
        (
            "/ / f (a/b, \"),\" , g(1,2)) \\\" note\n [x = 1; y=(2)] / RETURN \\",
            "",
            "f (a/b, \"),\" , g(1,2))@$ [x = 1; y=(2)]@$",
        ),
    ] {
        let run = run(&format!("INCLUDE ERROR \\ BEGIN {reductions}"), input);
        assert_eq!((&*run.events.join(" "), run.ended), (events, Some(Ok(0))), "{reductions}");
    }
}

#[test]
fn a_phrase_is_split_at_the_break_characters_of_the_input() {
    let (source, mut breaking) = ("BEGIN / a-b=c; / whole / RETURN \\", Conventions::default());
    assert_eq!(run(source, "a-b=c;").events, ["whole@a-b=c"]);
    let mut joining = Conventions::default();
    joining.statement_delimiter.clear();
    assert_eq!(run_with(source, "a-b=c;", &joining, Wording::Long).events, ["whole@a-b=c;"]);
    breaking.breaks.push('=');
    assert_eq!(run_with(source, "a-b = c;", &breaking, Wording::Long).events, ["whole@a-b"]);
}

#[test]
fn a_push_down_language_matches_backwards() {
    let source = r"PUSH DOWN LANGUAGE \
        BEGIN / ( <name> ) / LEX(-1) inner DELETE(-1) DELETE(1) / BEGIN \
              / <no-token> <name> <no-token> / whole / RETURN \
              / <any-token> <no-token> / LEX stuck / RETURN \
              / / LEX / BEGIN \";
    assert_eq!(run(source, "( ( x ) )").events, ["inner@x", "inner@x", "whole@x"]);
    assert_eq!(run(source, "y ( x )").events, ["inner@x", "stuck@x"]);
}

#[test]
fn messages_have_the_layout_of_section_9_1() {
    let source = r#"/*++ BEGIN / a / ERROR(1) LEX / BEGIN \ / b / ERROR(2) LEX / BEGIN \ / c / ERROR(9) LEX / BEGIN \
        / ; / LEX / BEGIN \ / / ERROR(1) / RETURN \ ++*/
        declare 01 error_control_table (2), 02 severity fixed bin (17) initial (1, 0), 2 Soutput_stmt bit (1) init ("1"b, (1) ("0"b)),
          2 message char (9) init ("Long ^a,^/^2x^^ ^Rand
             ""^a"" ^d.", /* 2 */ "Two."), 2 brief_message init ((2) (1) "Brief.");"#;
    let messages = [
        "WARNING 1, SEVERITY 1 IN STATEMENT 1 OF LINE 1\nLong a,\n  ^ and \"a\" ^d.\nSOURCE:\na a;",
        "WARNING 1, SEVERITY 1 IN STATEMENT 1 OF LINE 1\nBrief.",
        "COMMENT 2, SEVERITY 0 IN LINE 1\nTwo.",
        "ERROR 9, SEVERITY 2 IN LINE 2\nThe input is in error at 'c'.\nSOURCE:\nc\n;",
        "WARNING 1, SEVERITY 1\nBrief.",
    ];
    let found = run(source, "a a; b;\n  c\n;");
    assert_eq!((found.messages, found.ended), (messages.map(String::from).into(), Some(Ok(2))));
    let briefs =
        |wording| run_with(source, "a a;", &Conventions::default(), wording).messages.concat().matches("Brief").count();
    assert_eq!([Wording::Long, Wording::Brief].map(briefs), [0, 3]);
}

#[test]
fn a_run_that_cannot_end_is_stopped() {
    for (source, stop) in [
        ("BEGIN / a / LEX / BEGIN \\\n/ / / BEGIN \\", Stop::Loop { line: 2 }),
        ("BEGIN / / LEX(2) LEX(-2) PUSH(BEGIN) / STACK_POP \\", Stop::Loop { line: 1 }),
        ("BEGIN / a / LEX / next \\\nnext / c / / RETURN \\", Stop::RanOff { line: 2 }),
        ("BEGIN / / PUSH(BEGIN) / BEGIN \\", Stop::StackFull { line: 1 }),
        ("BEGIN / <odd> / / RETURN \\", Stop::NoFunction("odd".into())),
    ] {
        let run = run(source, "a a b");
        assert_eq!((run.ended, run.matched.len() < 20), (Some(Err(stop)), true), "{source}");
    }
}

#[test]
fn closures_can_move_the_token_and_end_a_loop() {
    let reductions =
        Reductions::read(r#"BEGIN / <again> / visit(1, "a,b") / BEGIN \ / <decimal-integer> / finish / RETURN \"#)
            .unwrap()
            .0;
    let (mut turns, mut seen) = (0..50, Vec::new());
    let ended = Translator::new(&reductions)
        .allow_repeats(100)
        .function("again", |_| turns.next().is_some())
        .action("visit", |call, context| {
            assert_eq!(call.arguments, ["1", "\"a,b\""]);
            let place = context.place();
            context.next_statement();
            seen.extend(context.token_at(-2).map(|token| token.value.to_string()));
            context.go_to(place);
        })
        .action("finish", |_, context| context.error(context.token().unwrap().number as usize))
        .on_message(|message| assert_eq!(message.number, "7"))
        .run(lex("7 x; y", &Conventions::default()));
    assert_eq!((ended, seen), (Ok(2), vec!["x".to_string(); 50]));
}

#[test]
fn each_fault_has_its_span_and_cause() {
    for (text, fault) in [
        (r"BEGIN / / / retry \ retry_ / / / RETURN \", ("retry", "undefined; did you mean `retry_`?", false)),
        (r"BEGIN / / PUSH(lost) / RETURN \", ("lost", "undefined", false)),
        (r"BEGIN a / / / \ a / / / RETURN \", ("a", "already defined", false)),
        (r"start / / / RETURN \", ("start", "must have the label BEGIN", false)),
        (r"BEGIN / a / LEX \", ("\\", "expected an action, or the `/`", false)),
        (r"BEGIN / / LEX(x) / RETURN \", ("LEX(x)", "LEX or LEX(n)", false)),
        (r"BEGIN / / f(1 / RETURN \", ("(", "has no `)`", false)),
        (r"BEGIN / <no-token> a / / RETURN \", ("a", "nothing can come after", false)),
        (r"BEGIN / / / RETURN", ("RETURN", "has no `\\`", false)),
        (r#"BEGIN / "a / / RETURN \"#, ("\"", "not closed", false)),
        (r"MAX_DEPTH 0 \ BEGIN / / / RETURN \", ("0", "from 1 to 9999", false)),
        (r"BEGIN / / / RETURN \ MAX_DEPTH 3 \", ("MAX_DEPTH", "before the reductions", false)),
        (r"/*++ BEGIN / / / RETURN \", ("/*++", "has no `++*/`", false)),
        ("", ("", "no reductions", false)),
        (
            r"BEGIN / a / / RETURN \ / a b / / RETURN \ / / / RETURN \",
            ("/ a b /", "reduction 1, on line 1, matches first", true),
        ),
        (
            r"BEGIN / <any-token> / / RETURN \ / <no-token> / / RETURN \ lost /  / / RETURN \",
            ("/  /", "no path leads to it", true),
        ),
        (r"BEGIN / <any-token> / LEX / BEGIN \", ("/ <any-token> /", "no reduction matches <no-token>", true)),
        (
            r"BEGIN / <no-token> / / RETURN \ / a / LEX / BEGIN \",
            ("/ <no-token> /", "no reduction matches every token", true),
        ),
        (r"BEGIN / / / STACK_POP \", ("/ /", "can go on to a next one", true)),
        (
            r"/*++ BEGIN / / / RETURN \ ++*/ dcl 1 error_control_table (1), 2 severity init (HIGH);",
            ("severity", "from 0 to 4", true),
        ),
    ] {
        one_fault(text, Reductions::read(text), fault);
    }
}

#[test]
fn damaged_reductions_never_panic_and_an_unreachable_one_never_matches() {
    let input = "BEGIN x / a <b> / f(1) [c] / x \\";
    let mut conventions = Conventions::default();
    (conventions.breaks, conventions.statement_delimiter) = ("/()<>[]".into(), "\\".into());
    each_mutant(&bundled("reductions.rd"), 400, |source| {
        let Ok((reductions, warnings)) = Reductions::read(source) else { return };
        let is_warned_of = |what: &str| warnings.iter().any(|warning| warning.message.starts_with(what));
        let translator = Translator::new(&reductions)
            .on_match(|number, _| assert!(!is_warned_of(&format!("reduction {number} is"))));
        let ended = reductions
            .functions()
            .iter()
            .fold(translator, |each, name| each.function(name, |token| token.value == "f"))
            .run(lex(input, &conventions));
        assert!(!matches!(ended, Err(Stop::RanOff { .. })) || is_warned_of("control can run off"));
    });
}
