//! SIMPLE, against George (1971).

mod common;

use common::{bundled, each_mutant, one_fault, paper};
use emu_translators::simple::{Language, Settings, Templates, Translation};

fn language(syntax: &str) -> Language {
    Language::read(syntax, Settings::default()).unwrap().0
}

fn translate(syntax: &str, blocks: &str, input: &str) -> Translation {
    let semantics = format!("*SEMANTICS* TEST *CODE* *END* {blocks}");
    Templates::read(&semantics, &language(syntax)).unwrap().0.translate(input)
}

fn stack_code(input: &str) -> Translation {
    Templates::read(&bundled("stack.semantics"), &language(&bundled("stack.syntax"))).unwrap().0.translate(input)
}

#[test]
fn symbols_are_recognised_as_in_section_3_5_3() {
    let items = "*SYNTAX* S *::=* L *;* L *::=* I *;* *::=* L I *;* I *::=* WORD *;* *::=* INTEGER *;* *::=* STRING *;* *::=* + *;* *::=* := *END-SYNTAX*";
    let classes = |settings: &str, input: &str| {
        let mut found = Vec::new();
        let translation = language(&format!("{settings} {items}")).translate(input, |reduction| {
            found.extend(
                reduction
                    .number
                    .checked_sub(4)
                    .map(|class| format!("{}{}", ["w", "i", "s", "r", "r"][class], reduction.values[0])),
            );
        });
        assert!(translation.errors.is_empty(), "{}", translation.errors);
        found.join("|")
    };
    assert_eq!(
        classes("", "a1+12b x:=y := \"+ é\"\"\"z *END-SEMANTICS* unread \""),
        "wa1|r+|i12|wb|wx:=y|r:=|s+ é|s|wz"
    );
    assert_eq!(classes("QUOTES='*Q*', TERMINAL='STOP';", "*Q* a*Q* \" *Q* \"b STOP c"), "s a*Q* \" |w\"b");
}

/// The semantic constructor of section 6.1, with templates in place of its PL/I.
#[test]
fn code_passes_through_between_scan_stop_and_scan_start() {
    let blocks = "*PRODUCTION* 1 *CODE* END $1; *END*
        *PRODUCTION* 3 *CODE*
            $2: PROC;
            $$ = $2
        *END*
        *PRODUCTION* 6 *CODE* END L$1; *END*
        *PRODUCTION* 7 *CODE*
            IF N=$2 THEN
              L$2: DO;
            $$ = $2
        *END*";
    let input = "*SEMANTICS* SEM *CODE*\n  /* \"ANY */\n*END*\n*PRODUCTION* 1 *CODE* ONE; *END* *PRODUCTION* 2 *CODE* TWO; *END* *END-SEMANTICS*";
    let expected = "SEM: PROC;\n  /* \"ANY */\nIF N=1 THEN\n  L1: DO;\nONE;\nEND L1;\nIF N=2 THEN\n  L2: DO;\nTWO;\nEND L2;\nEND SEM;\n";
    let translation = translate(&bundled("semantics.syntax"), blocks, input);
    assert_eq!((&*translation.output, translation.symbols, translation.reductions), (expected, 9, 10));

    let mut called = Vec::new();
    language(&bundled("semantics.syntax")).translate(input, |reduction| called.push(reduction.number));
    assert_eq!(called, [3, 8, 7, 6, 7, 6, 1]); // Productions 2, 4 and 5 have no semantics.
}

#[test]
fn recovery_keeps_the_usual_stack_and_checks_pairs_as_far_as_errorscan() {
    let translation = stack_code("A = 1;\nB = + 2 3;\nC = (4;\nD = 5;");
    assert_eq!(translation.output, "PUSH #1\nPOP A\nPUSH #4\nPUSH #5\nPOP D\nHALT\n");
    let first = "syntax error at + (TYPE-RESERVED WORD)\nSTACK WAS STATEMENTS WORD =\n\
                 = (TYPE-RESERVED WORD) MAY NOT BE FOLLOWED BY + (TYPE-RESERVED WORD)\n\
                 2 (TYPE-INTEGER) MAY NOT BE FOLLOWED BY 3 (TYPE-INTEGER)\nSTACK RESET TO STATEMENTS";
    assert_eq!(translation.errors.iter().map(|error| error.line).collect::<Vec<_>>(), [2, 3], "{}", translation.errors);
    assert_eq!(translation.errors[0].message, first);
    for (input, cause) in [
        ("A = \"1;", "MISMATCHING QUOTES"),
        ("ASM X", "has no MSA"),
        ("A = 1", "THE END"),
        ("", "THE END"),
        ("A = 1 );", "not the right side of any production"),
    ] {
        let errors = stack_code(input).errors;
        assert!(errors.len() == 1 && errors[0].message.contains(cause), "{input}: {errors}");
    }
    assert!(
        translate("*SYNTAX* S *::=* a", "*PRODUCTION* 1 *CODE* *END*", "7").errors[0].message.contains("NULL CLASS")
    );
    assert_eq!(stack_code(&"= ;".repeat(500)).errors.len(), 100);
}

#[test]
fn substitution_erases_a_phrase_and_reads_its_replacement() {
    assert_eq!(
        stack_code("DEFINE P \"Q-1\"; DEFINE Q \"2\"; A = P*P;").output.replace('\n', ","),
        "PUSH #2,PUSH #1,SUBTRACT,".repeat(2) + "MULTIPLY,POP A,HALT,"
    );
    assert!(stack_code("DEFINE P \"P+P\"; A = P;").errors[0].message.contains("limit of 1 MB"));
    assert_eq!(
        stack_code("DEFINE P \"1\";\nP = 2; A = 3;").errors.to_string(),
        "line 2: P is defined as text, and cannot be assigned to"
    );

    // The paper's own case: a bare name repeats the last kind of search.
    let syntax = "*SYNTAX* S *::=* L *;* L *::=* T *;* *::=* L AND T *;* T *::=* AUTHOR NAME *;* *::=* STRING *;* NAME *::=* WORD";
    let blocks = "*PRODUCTION* 4 *CODE* $1=$2 *END* *PRODUCTION* 5 *CODE* $insert AUTHOR $1 *END*";
    assert_eq!(translate(syntax, blocks, "AUTHOR X AND \"Y\" AND AUTHOR Z").output, "AUTHOR=X\nAUTHOR=Y\nAUTHOR=Z\n");
}

#[test]
fn templates_have_fresh_numbers_variables_and_conditions() {
    let syntax = "*SYNTAX* S *::=* L *;* L *::=* WORD *;* *::=* WORD L";
    let blocks = "*PRODUCTION* 1 *CODE* \\$$$$/$(last) *END*  *PRODUCTION* 3 *CODE*
        $if $(seen $1) $then $$ = $2 again
        $else $$ = $2 $#:$1:$#
        $(seen $1) = yes
        $(last) = $#
        *END*";
    assert_eq!(translate(syntax, blocks, "a b a c").output, "$c 1:a:1 2:b:2 again\n3\n");
    let long = translate(
        syntax,
        "*PRODUCTION* 1 *CODE* $1 *END* *PRODUCTION* 3 *CODE* $$ = ($1 $2) *END*",
        &"a ".repeat(100_000),
    );
    assert_eq!(long.output, format!("{}a{}\n", "(a ".repeat(99_999), ")".repeat(99_999)));
    let doubling =
        translate(syntax, "*PRODUCTION* 1 *CODE* $1 *END* *PRODUCTION* 3 *CODE* $$ = $2$2 *END*", &"a ".repeat(200));
    assert!(doubling.errors[0].message.contains("limit of 256 MB"));
}

#[test]
fn templates_push_replace_compare_and_nest_names() {
    let syntax = "*SYNTAX* S *::=* WORD INTEGER";
    let run = |block: &str, input: &str| translate(syntax, &format!("*PRODUCTION* 1 *CODE*\n{block}\n*END*"), input);
    let stack = "$(v) = 0\n$push $(v) = $1\n$push $(v) = $2\n$(v)\n$pop $(v)\n$(v)\n$pop $(v)\n$(v)\n$note $ (";
    assert_eq!(run(stack, "a 7").output, "7\na\n0\n");
    assert_eq!(run("$replace < <74>\n$replace \\$\n$$", "<a$<b 1").output, "<74>a<74>b\n");
    assert_eq!(run("$(k) = $1\n$(of $(k)) = $2\n$(of a)", "a 7").output, "7\n");
    let compare = |input: &str| run("$if $2 $exceeds 9 $then big\n$else small", input).output;
    assert_eq!(["a 009", "a 10", &format!("a {}", "9".repeat(50))].map(compare), ["small\n", "big\n", "big\n"]);
    assert!(run("$pop $(v)", "a 1").errors[0].message.contains("has no `$push`"));
    assert!(run("$if $1 $exceeds 1 $then x", "a 1").errors[0].message.contains("`a` is not one"));
}

#[test]
fn an_error_says_why_a_word_was_not_split() {
    let assign = language("*SYNTAX* S *::=* WORD := INTEGER *;* *::=* STOP");
    for (input, advice) in [("N:=4", "`N := 4`"), ("N :=4", "`:= 4`"), ("N:= 4", "`N :=`"), ("stop", "has `STOP`")] {
        let errors = assign.translate(input, |_| {}).errors;
        assert!(errors[0].message.ends_with(advice), "{errors}");
    }
    assert!(assign.translate("N := 4", |_| {}).errors.is_empty());
    assert!(!assign.translate("N 4", |_| {}).errors[0].message.contains('`'));
    let text = "*SYNTAX* S *::=* WORD := WORD *;* *::=* WORD = WORD";
    one_fault(text, Language::read(text, Settings::default()), ("WORD := WORD", "`:=` can never be read", true));
    assert!(language(text).translate("A:=B C", |_| {}).errors[0].message.contains("`A:` is one WORD"));
}

#[test]
fn each_fault_has_its_span_and_cause() {
    for (text, fault) in [
        ("QUOTE='@'\n*SYNTAX* S *::=* a", ("QUOTE", "did you mean `QUOTES`?", false)),
        ("MLIM=50 SYM(21)='S'\n*SYNTAX* S *::=* a", ("SYM(21)", "from 1 to 20", false)),
        ("//GO.SYNDATA DD *\nSYM(1)='T';\n/*\n*SYNTAX* S *::=* a", ("T", "not in the syntax", true)),
        ("SINIT='GO' SSEP='=>' SEQUENCE='T'\nGO S => a", ("GO", "`T`, has no rule", false)),
        (
            "*SYNTAX* S *::=* A x *;* *::=* y B *;* A *::=* a b *;* B *::=* a b",
            ("a b", "have the same right side", false),
        ),
    ] {
        one_fault(text, Language::read(text, Settings::default()), fault);
    }
    let language = language("*SYNTAX* S *::=* a b *;* *::=* c *NO-SEMANT*");
    for (blocks, fault) in [
        ("*PRODUCTION* 3 *CODE* *END*", ("3", "no production 3", false)),
        ("*PRODUCTION* 2 *CODE* *END*", ("2", "never used", true)),
        ("*PRODUCTION* 1 *CODE* *END* *PRODUCTION* 01 *CODE* *END*", ("01", "already has a block", false)),
        ("*PRODUCTION* 1 *CODE*\n  $1\n  x $3\n*END*", ("x $3", "there is no $3", false)),
        ("*PRODUCTION* 1 *CODE* $iff x *END*", ("$iff x", "write `\\$` for a plain dollar sign", false)),
        ("*PRODUCTION* 1 *CODE* x", ("*CODE*", "has no *END*", false)),
        ("*PRODUCTION* one *CODE* *END* *PRODUCTION* 1 *CODE* *END*", ("one", "MAY NOT BE FOLLOWED BY one", false)),
    ] {
        let text = format!("*SEMANTICS* X *CODE* *END* {blocks}");
        one_fault(&text, Templates::read(&text, &language), fault);
    }
}

#[test]
fn damaged_files_give_faults_that_lie_in_them() {
    let (syntax, semantics, input) = (bundled("stack.syntax"), bundled("stack.semantics"), bundled("stack.txt"));
    let is_within = |text: &str, faults: &emu_translators::Faults| {
        faults.iter().all(|fault| text.get(fault.span.clone()).is_some())
    };
    let run = |syntax: &str, semantics: &str, input: &str| match Language::read(syntax, Settings::default()) {
        Err(faults) => assert!(is_within(syntax, &faults)),
        Ok((language, _)) => match Templates::read(semantics, &language) {
            Err(faults) => assert!(is_within(semantics, &faults)),
            Ok((templates, _)) => assert!(is_within(input, &templates.translate(input).errors)),
        },
    };
    each_mutant(&syntax, 300, |syntax| run(syntax, &semantics, &input));
    each_mutant(&semantics, 300, |semantics| run(&syntax, semantics, &input));
    each_mutant(&input, 300, |input| run(&syntax, &semantics, input));
}

#[test]
fn the_syntax_of_appendix_e_is_simple_precedence_as_it_stands() {
    use emu_grammar::{Construction, Method, Options, precedence::Relation};
    let grammar = emu_grammar::read(&bundled("commands.syntax"), None).unwrap().0;
    let attempt = Method::Precedence.attempt(&grammar, Options { repairs: false, ..Options::default() });
    let Construction::Precedence(analysis) = attempt.construction else { panic!() };
    let pairs = || grammar.symbols().skip(1).flat_map(|left| grammar.symbols().skip(1).map(move |right| (left, right)));
    let counts = Relation::ALL.map(|relation| {
        pairs().filter(|&(left, right)| analysis.relations.only(left, right) == Some(relation)).count()
    });
    assert_eq!(
        (attempt.table.is_some(), grammar.numbers().len(), grammar.symbols().len() - 1, counts),
        (true, 46, 45, [37, 41, 186])
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_paper_s_descriptions_take_so_many_symbols_and_reductions() {
    for (file, counts) in [("wylbur.cmd", (324, 339)), ("crbe.cmd", (552, 588))] {
        let translation = language(&bundled("commands.syntax")).translate(&paper(file), |reduction| {
            if reduction.number == 4 {
                reduction.quotes.clone_from(&reduction.values[2]);
            }
        });
        assert_eq!((translation.errors.len(), (translation.symbols, translation.reductions)), (0, counts), "{file}");
    }
}
