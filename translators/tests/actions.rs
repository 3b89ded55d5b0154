//! Semantic actions: their templates, and the PL/I that can be run.

mod common;

use common::{bundled, each_mutant, one_fault};
use emu_translators::lex::{Conventions, lex};
use emu_translators::reductions::{Reductions, Semantics, Stop, Translator};

const NOT_RUN: &str = "of the reductions' source cannot be run";

#[derive(Debug)]
struct Run {
    output: String,
    /// An error's number, or the text of the translator's own message.
    messages: Vec<String>,
    ended: Result<u8, Stop>,
}

fn translate(reductions: &Reductions, semantics: &Semantics, input: &str) -> Run {
    let (mut output, mut messages) = (String::new(), Vec::new());
    let ended = Translator::new(reductions)
        .function("f", |_| true)
        .semantics(semantics, |text| output += text)
        .on_message(|message| {
            messages.push(if message.number == "0" { &message.text } else { &message.number }.clone())
        })
        .run(lex(input, &Conventions::default()));
    Run { output, messages, ended }
}

fn run(source: &str, input: &str) -> Run {
    let reductions = Reductions::read(source).unwrap().0;
    translate(&reductions, &Semantics::read(source, &reductions).unwrap().0, input)
}

/// Does the actions at each token. What is `outside` begins on line 2.
fn at_each(actions: &str, outside: &str, input: &str) -> Run {
    run(&format!("/*++ BEGIN / <any-token> / {actions} LEX / BEGIN \\ / / / RETURN \\ ++*/\n{outside}"), input)
}

#[test]
fn call_error_is_run_wherever_it_is_written() {
    let limit = "check: proc (n, most); dcl (n, most) fixed bin; n = n + 1; if n <= most then return; call ERROR(n); end check;";
    let main = "main: proc; dcl n fixed bin; n = 5; call lex_string_$lex (p, code); Pthis_token = p; call SEMANTIC_ANALYSIS ();
                if n > 6 then call ERROR(n); return; call ERROR(1); count: proc; n = n + 1; end; end main;";
    for (actions, outside, input, errors) in [
        ("[call ERROR(1)]", "", "a", "1"),
        ("[x = 1; call ERROR (x + 2 * 3);]", "", "a", "7"),
        // Section 6.5 of Dixon's memo has this form.
        ("[a = token.Nvalue] [if a > 1 then call ERROR(20); else call ERROR(21)]", "", "2 1", "20 21"),
        (
            "[if token_value = \"b  \" | length(token_value) > 2 then do; call ERROR(1); call ERROR(2); end]",
            "",
            "a b c",
            "1 2",
        ),
        ("[if ^seen then seen = \"1\"b; else call ERROR(3)]", "dcl seen bit (1) init (\"0\"b);", "a b c", "3 3"),
        ("[v = token_value; if v = \"ab\" then call ERROR(1)]", "dcl v char (2);", "abc a", "1"),
        ("ERROR(LOST) [call ERROR(OTHER)]", "dcl LOST fixed bin static options (constant) init (4);", "a", "4 OTHER"),
        ("check(count, 2)", &format!("dcl count fixed init (0); {limit}"), "a b c d", "3 4"),
        (
            "outer",
            "outer: proc; dcl x fixed init (8); call inner (x); end; inner: proc (y); call ERROR(y); end;",
            "a",
            "8",
        ),
        ("count", main, "a b", "7"),
        ("count", main, "a", ""),
        ("[if token_value = \"a\" then call NEXT_STMT(); call ERROR(token.Nvalue)]", "", "a b; 5", "5"),
        ("[Ptoken, Pthis_token = Pthis_token -> token.Pnext; call ERROR(token_value)]", "", "1 2 3 4", "2 4"),
        ("[call ERROR(1); return]", "", "a b", "1"),
        ("[table(i) = f(x); call ioa_ (\"ERROR\")] unknown", "", "a", ""),
    ] {
        assert_eq!(at_each(actions, outside, input).messages.join(" "), errors, "{actions}");
    }
}

#[test]
fn pl1_that_might_change_the_result_is_not_passed_over_in_silence() {
    for (actions, outside, line, danger) in [
        ("[if exists(token_value) then call ERROR(1)]", "", 1, "report an error"),
        ("[if never_set then call ERROR(1)]", "", 1, "report an error"),
        ("[n = 0; call bump (n); if n > 0 then call ERROR(1)]", "", 1, "report an error"),
        (
            "[n = 0] bump [if n > 0 then call ERROR(1)]",
            "bump: proc; do i = 1 to 3; n = n + i; end; end;",
            1,
            "report an error",
        ),
        ("[s.n = 0; if n = 0 then call ERROR(1)]", "dcl 1 s, 2 n fixed init (1);", 1, "report an error"),
        ("[Ptoken = p; if token_value = \"a\" then call ERROR(1)]", "", 1, "report an error"),
        ("[x = valid()]", "valid: proc returns (bit); call ERROR(1); return (\"1\"b); end;", 1, "report an error"),
        ("look", "look: proc;\nif found(x) then return;\ncall ERROR(1); end;", 3, "report an error"),
        ("own", "own: proc; call lex_error_ (1, x); end;", 2, "report an error"),
        ("again", "again: proc; call again; call again; if x then call ERROR(1); end;", 2, "report an error"),
        ("[Pthis_token = saved]", "", 1, "move the current token"),
        ("[token_value = \"b\"]", "", 1, "change a token"),
        ("[token.Nvalue = 2; if token.Nvalue = 2 then call ERROR(1)]", "", 1, "report an error"),
        ("[goto abort]", "", 1, "go elsewhere"),
    ] {
        let ran = at_each(actions, outside, "1 a");
        let warning = format!("The PL/I on line {line} {NOT_RUN}. It might {danger}, so the result may be wrong.");
        assert_eq!((ran.messages, ran.ended), (vec![warning], Ok(0)), "{actions}");
        let translating = at_each(actions, &format!("{outside}\n*SEMANTICS* T *CODE* *END*"), "a b");
        assert_eq!(translating.ended, Err(Stop::Stopped), "{actions}");
    }
    let function = "/*++ BEGIN / <f> / / RETURN \\ ++*/\nf: proc returns (bit); call ERROR(1); end;";
    assert!(run(function, "a").messages[0].contains(&format!("line 2 {NOT_RUN}")));
    let printing = at_each("[call ioa_ (\"x\")]", "*SEMANTICS* T *CODE* *END*", "a b");
    assert_eq!(printing.messages, [format!("The PL/I on line 1 {NOT_RUN}, so it is passed over.")]);
    let needed = at_each("[n = clock()] show", "*ACTION* show *CODE* $(n) *END*", "a");
    assert!(needed.messages[1].contains("needs `n`") && needed.ended == Err(Stop::Stopped), "{needed:?}");
}

#[test]
fn templates_see_the_phrase_their_arguments_and_pl1_s_variables() {
    let source = r#"BEGIN / Set <name> : <any-token> ; / LEX [n = n + 1] emit("a b", n * 10, RED) DELETE(-1,1) last LEX(2) / BEGIN \
                          / <no-token> / [if n = 2 then call total] / RETURN \
        *SEMANTICS* T *CODE*
            $(n) = 0
            begin
        *END*
        *ACTION* emit(text, tens, colour) *CODE* $# $$ $1 $4 $(text) $(tens) $(colour) *END*
        *ACTION* last *CODE* $2 $$ *END*
        *ACTION* total *CODE*
            $(n) in all
            $call ERROR($(n))
        *END*"#;
    let ran = run(source, "Set x: 1; Set y: \"2 $1\";");
    assert_eq!(ran.output, "begin\n1 x Set 1 a b 10 RED\nx 1\n2 y Set 2 $1 a b 20 RED\ny 2 $1\n2 in all\n");
    assert_eq!((ran.messages, ran.ended), (vec!["2".into()], Ok(2)));

    let push_down =
        "PUSH DOWN LANGUAGE \\ BEGIN / a <name> / show / RETURN \\ / / LEX / BEGIN \\\n*ACTION* show *CODE* $1$2 *END*";
    assert_eq!(run(push_down, "x a b c").output, "ab\n");
    let failed = at_each("no", "*ACTION* no *CODE* $error Not $$. *END*", "a b");
    assert_eq!((failed.messages, failed.ended), (vec!["Not a.".into()], Err(Stop::Stopped)));
}

#[test]
fn each_fault_has_its_span_and_cause() {
    for (blocks, fault) in [
        ("*ACTION* put(x) *CODE* $3 *END*", ("$3", "there is no $3", false)),
        ("*ACTION* put *CODE* *END*", ("put", "0 parameters, but the reduction on line 1 gives it 1 argument", false)),
        ("*ACTION* put(x) *CODE* $insert a *END*", ("$insert a", "is for SIMPLE", false)),
        ("*ACTION* put(x) *CODE* call ERROR(1); *END*", ("call ERROR", "write `$call ERROR`", true)),
        ("*ACTION* put(x) *CODE*\n*ACTION* b *CODE* *END*", ("*CODE*", "has no *END*", false)),
        ("*ACTION* put(x) a *END*", ("*ACTION*", "has no *CODE*", false)),
        ("*ACTION* put(x) *CODE* *END* *ACTION* put(y) *CODE* *END*", ("put(y)", "already has", false)),
        ("*ACTION* put(x) *CODE* *END* *ACTION* get *CODE* *END*", ("get", "never used", true)),
        ("*ACTION* put(x) *CODE* *END* *ACTION* POP *CODE* *END*", ("POP", "built in", false)),
        ("*SEMANTICS* T *CODE* *END* *PRODUCTION* 1", ("*PRODUCTION*", "expected *ACTION*", false)),
        ("*SEMANTICS* T *CODE* *END*", ("put(1)", "has no template", true)),
    ] {
        let text = format!("BEGIN / a b / put(1) / RETURN \\\n{blocks}");
        one_fault(&text, Semantics::read(&text, &Reductions::read(&text).unwrap().0), fault);
    }
}

#[test]
fn damaged_and_deeply_nested_sources_do_no_harm() {
    let try_source = |text: &str| {
        let Ok((reductions, _)) = Reductions::read(text) else { return };
        match Semantics::read(text, &reductions) {
            Ok((semantics, _)) => _ = translate(&reductions, &semantics, "a = 1 + ( b * 40000 );"),
            Err(faults) => assert!(faults.iter().all(|fault| text.get(fault.span.clone()).is_some())),
        }
    };
    each_mutant(&bundled("postfix.rd"), 300, try_source);
    let heading = "/*++ BEGIN / <any-token> / p(n) [if n > 1 then call ERROR(n)] LEX / BEGIN \\ / / / RETURN \\ ++*/";
    let pl1 = "dcl (n init (0), m) fixed bin (17), t char (4) varying, 1 s, 2 a (3) bit (1);
        p: proc (x); dcl x fixed; l (1): if x < 2 & ^(t = \"a\"\"\") then do; x = mod (x + 1, 3); go to l; end;
        else substr (t, 1, 1) = \"b\"; on cleanup begin; end; e: entry; call ERROR (1); end p;";
    each_mutant(pl1, 2000, |pl1| try_source(&format!("{heading}{pl1}")));
    for nested in ["if 1 then ", "do; ", "q: proc; ", "(", "^"] {
        let start = if nested.len() == 1 { "x = " } else { "" };
        try_source(&format!("{heading} p: proc (x); {start}{} call p (x); end p;", nested.repeat(5000)));
    }
}
