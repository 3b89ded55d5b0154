//! `lex_string_`, against its description in Dixon (1974).

use emu_translators::lex::{Conventions, Lexed, Status, lex, lex_from};

fn with(change: impl FnOnce(&mut Conventions)) -> Conventions {
    let mut conventions = Conventions::default();
    change(&mut conventions);
    conventions
}

/// With a mark after each token that ends a statement.
fn values(lexed: &Lexed<'_>) -> String {
    lexed
        .tokens
        .iter()
        .map(|token| format!("{}{}", token.value, if token.ends_statement { "¶" } else { "" }))
        .collect::<Vec<_>>()
        .join("|")
}

#[test]
fn the_memo_s_sample_has_nine_tokens_in_three_statements() {
    let text = "Volume: 70092;\nWrite;\nFile 4; /* The fourth. */\n/* END */\n";
    let lexed = lex(text, &with(|each| each.describes_comments = true));
    assert_eq!((&*values(&lexed), lexed.status), ("Volume|:|70092|;¶|Write|;¶|File|4|;¶", Status::Complete));
    let statements: Vec<_> =
        lexed.statements.iter().map(|each| (each.text, each.line, each.tokens.clone(), each.comments.len())).collect();
    assert_eq!(statements, [("Volume: 70092;", 1, 0..4, 0), ("Write;", 2, 4..6, 0), ("File 4;", 3, 6..9, 0)]);
    assert_eq!(
        lexed.tokens.iter().map(|token| (token.line, token.place)).skip(3).take(3).collect::<Vec<_>>(),
        [(1, 4), (2, 1), (2, 2)]
    );
    assert_eq!(
        lexed.comments.iter().map(|each| (each.text, each.line)).collect::<Vec<_>>(),
        [(" The fourth. ", 3), (" END ", 4)]
    );
}

#[test]
fn each_switch_and_delimiter_has_its_effect() {
    let brackets =
        |each: &mut Conventions| (each.quotes, each.statement_delimiter) = (["<<".into(), ">>".into()], "END".into());
    let by_line =
        |each: &mut Conventions| (each.comments, each.statement_delimiter) = (["#".into(), "\n".into()], "\n".into());
    let mut equated = with(by_line);
    equated.comment_ends_statement = true;
    for (conventions, text, expected) in [
        (with(|_| {}), "a/b/*c*/d\"e;\"\"\"f\x08_,\"\";", "a/b|d|e;\"|f|\x08|_|,||;¶"),
        (with(|each| each.suppresses_quotes = false), "\"a b\";", "\"|a b|\"|;¶"),
        (with(|each| each.retains_doubled_quotes = true), "\"a\"\"b\";", "a\"\"b|;¶"),
        (with(|each| each.suppresses_statement_delimiters = true), ";a b;;c;", "a|b¶|c¶"),
        (with(brackets), "a<b<<c>>>>d>>ENDé EN END", "a<b|c>>d|END¶|é|EN|END¶"),
        (with(|each| (each.breaks, each.ignored_breaks) = (" ¬".into(), "-".into())), "a-b ¬c±;", "a|b| |¬|c±|;¶"),
        (with(|each| (each.quotes, each.comments) = Default::default()), "\"a /*b;", "\"a|/*b|;¶"),
        (with(by_line), "a # b\nc\n", "a|c|\n¶"),
        (equated, "a # b\nc\n", "a|\n¶|c|\n¶"),
    ] {
        assert_eq!(values(&lex(text, &conventions)), expected, "{text}");
    }
    let flags = |conventions| {
        lex("\"a\"\"\"", &conventions)
            .tokens
            .iter()
            .map(|each| (each.is_quoted, each.has_quotes, each.has_doubled_quotes))
            .next()
    };
    assert_eq!(
        [flags(with(|_| {})), flags(with(|each| each.retains_doubled_quotes = true))],
        [Some((true, true, false)), Some((true, true, true))]
    );
}

#[test]
fn the_status_says_how_the_text_ended() {
    for (text, status) in [
        ("", Status::NoTokens),
        (" /* a; ", Status::NoTokens),
        ("a; b", Status::NoStatementDelimiter),
        ("a; \"b;", Status::UnbalancedQuotes),
        ("\"b\"\"", Status::UnbalancedQuotes),
    ] {
        assert_eq!(lex(text, &Conventions::default()).status, status, "{text}");
    }
    let unparted = lex("a b", &with(|each| each.statement_delimiter.clear()));
    assert_eq!((unparted.status, unparted.statements.len(), unparted.tokens[1].place), (Status::Complete, 0, 2));
}

#[test]
fn lines_are_counted_through_strings_comments_and_ignored_text() {
    let lexed = lex_from("no\nno\n/*1*/ /*2\n*/ \"a\nb\" /*3*/ c; d;", 6, &with(|each| each.describes_comments = true));
    assert_eq!(lexed.tokens.iter().map(|token| token.line).collect::<Vec<_>>(), [4, 5, 5, 5, 5]);
    let comments: Vec<_> =
        lexed.comments.iter().map(|each| (each.line, each.is_before_statement, each.is_contiguous)).collect();
    assert_eq!(comments, [(3, true, false), (3, true, true), (5, false, false)]);
    assert_eq!(
        (lexed.statements[0].text, lexed.statements[0].comments.clone(), lexed.statements[1].place),
        ("\"a\nb\" /*3*/ c;", 0..3, 1)
    );
}
