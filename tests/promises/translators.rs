//! A user's program that uses every public item of the `emu-translators` crate.

use emu_translators::commands::{Command, Parameter, Reason, ScanError, Table, Value};
use emu_translators::lex::{Comment, Conventions, Lexed, Statement, Status, Token, lex, lex_from};
use emu_translators::reductions::{Call, Context, Message, Reductions, Stop, Translator, Wording};
use emu_translators::simple::{Language, Reduction, Settings, Templates, Translation};
use emu_translators::{Fault, Faults, Span};
use std::error::Error;

#[test]
fn each_type_has_the_traits_that_it_had() {
    fn cloned<T: Clone + std::fmt::Debug + Send + Sync>() {}
    fn equal<T: Clone + std::fmt::Debug + Eq + Send + Sync>() {}
    fn error<T: Error + Clone + Eq + Send + Sync + 'static>() {}
    let _ = [cloned::<Conventions>, cloned::<Lexed>, cloned::<Reductions>, cloned::<Settings>, cloned::<Table>];
    let _ = [cloned::<Translation>, equal::<Token>, equal::<Statement>, equal::<Comment>, equal::<Status>];
    let _ = [equal::<Call>, equal::<Message>, equal::<Wording>, equal::<Command>, equal::<Parameter>, equal::<Value>];
    let _ = [equal::<Fault>, error::<Faults>, error::<Stop>, error::<ScanError>, error::<Reason>];
    assert_eq!((Wording::default(), Token::default().number, Faults::default().len()), (Wording::LongOnce, 0, 0));
}

#[test]
fn faults() {
    let faults = Faults::new("a\nb", [Fault::warning(2..3, "odd"), Fault::error(0..1, "bad")]);
    let Fault { span, line, message, is_warning, .. } = faults[1].clone();
    assert_eq!((span, line, &*message, is_warning), (Span { start: 2, end: 3 }, 2, "odd", true));
    assert!(faults.only_warnings().unwrap_err().to_string().contains("bad"));
}

#[test]
fn lexing() {
    let mut conventions = Conventions::default();
    conventions.quotes = ["'".into(), "'".into()];
    conventions.comments = ["{".into(), "}".into()];
    conventions.statement_delimiter = ".".into();
    conventions.breaks = ": ".into();
    conventions.ignored_breaks = " ".into();
    conventions.suppresses_quotes = true;
    conventions.suppresses_statement_delimiters = false;
    conventions.describes_statements = true;
    conventions.describes_comments = true;
    conventions.retains_doubled_quotes = false;
    conventions.comment_ends_statement = false;
    let Lexed { tokens, statements, comments, status, .. } = lex_from("skip {c} A: 'B''C'.", 5, &conventions);
    let Token { value, span, line, statement, place, number, .. } = tokens[2].clone();
    assert_eq!((&*value, span.is_empty(), line, statement, number), ("B'C", false, 1, 0, 0_i64));
    assert_eq!(place, tokens[1].place + 1);
    let Token { ends_statement, is_quoted, has_quotes, has_doubled_quotes, .. } = tokens[2];
    assert_eq!([ends_statement, is_quoted, has_quotes, has_doubled_quotes], [false, true, true, false]);
    let Statement { text, tokens, comments: own, line, place, .. } = statements[0].clone();
    assert_eq!((text, tokens, own, line, place), ("A: 'B''C'.", 0..4, 0..1, 1, 1));
    let Comment { text, line, is_before_statement, is_contiguous, .. } = comments[0];
    assert_eq!((text, line, is_before_statement, is_contiguous), ("c", 1, true, false));
    let name = |status| match status {
        Status::Complete => "complete",
        Status::NoTokens => "empty",
        Status::NoStatementDelimiter => "unended",
        Status::UnbalancedQuotes => "unclosed",
    };
    assert_eq!(name(status), "complete");
    assert_eq!(["", "A", "'A"].map(|text| name(lex(text, &conventions).status)), ["empty", "unended", "unclosed"]);
}

#[test]
fn reductions() -> Result<(), Box<dyn Error>> {
    let (reductions, _): (Reductions, Faults) = Reductions::read(
        r"BEGIN / Add <even> ; / add(1)             / BEGIN  \
                / <any-token>  / other             / BEGIN  \
                / <no-token>   /                   / RETURN \",
    )?;
    assert_eq!(
        (reductions.count(), reductions.functions(), reductions.error_count()),
        (3, &["even".to_string()][..], 0)
    );
    for wording in [Wording::LongOnce, Wording::Long, Wording::Brief] {
        let (mut added, mut messages, mut matched) = (Vec::new(), Vec::new(), Vec::new());
        let severity: u8 = Translator::new(&reductions)
            .wording(wording)
            .allow_repeats(1)
            .function("even", |token: &mut Token<'_>| token.value.ends_with('2'))
            .action("add", |Call { name, arguments, text, .. }: &Call, context: &mut Context<'_, '_>| {
                assert_eq!((name.as_deref(), arguments.concat(), &**text), (Some("add"), "1".into(), "add(1)"));
                added.extend([context.token(), context.token_at(1)].map(|token| token.unwrap().value.to_string()));
                context.go_to(context.place());
                context.lex(3);
            })
            .other_actions(|_, context| {
                context.error(1);
                assert_eq!(context.severity(), 2);
                context.next_statement();
            })
            .on_match(|number: usize, _: Option<&Token<'_>>| matched.push(number))
            .on_message(|message: &Message| messages.push(message.clone()))
            .run(lex("Add 2;\nAdd 3;", &Conventions::default()))?;
        assert_eq!((severity, added.concat(), matched), (2, "Add2".into(), vec![1, 2, 3]));
        let Message { number, severity, text, line, statement, source, .. } = messages[0].clone();
        assert_eq!((&*number, severity, line, statement), ("1", 2, Some(2), None));
        assert!(messages[0].to_string().contains(&text) && source.is_none_or(|source| source == "Add 3;"));
    }
    let run = |translator: Translator<'_>| translator.run(lex("A;", &Conventions::default())).unwrap_err();
    assert_eq!(run(Translator::new(&reductions)), Stop::NoFunction("even".into()));
    let stopped =
        run(Translator::new(&reductions).function("even", |_| true).other_actions(|_, context| context.stop()));
    assert_eq!(stopped, Stop::Stopped);
    for stop in [Stop::Loop { line: 7 }, Stop::RanOff { line: 7 }, Stop::StackFull { line: 7 }] {
        assert!(stop.to_string().contains('7'));
    }
    Ok(())
}

#[test]
fn simple() -> Result<(), Box<dyn Error>> {
    let mut settings = Settings::default();
    settings.set("ERRORSCAN", ";")?;
    settings.read_heading("")?;
    let (language, _): (Language, Faults) = Language::read("*SYNTAX* LINE *::=* INTEGER *END-SYNTAX*", settings)?;
    let Translation { output, errors, symbols, reductions, .. } =
        language.translate("42", |Reduction { number, values, output, quotes, .. }: &mut Reduction<'_>| {
            **output += &format!("{number} {} {quotes}", values[0]);
        });
    assert_eq!((&*output, errors.len(), symbols > 0, reductions), ("1 42 \"", 0, true, 1));
    let refused = language.translate("42", |reduction| {
        reduction.substitute("");
        reduction.fail("no");
    });
    assert!(refused.errors[0].message.contains("no"));

    let bundled = |name| std::fs::read_to_string(crate::common::repository("programs/translators").join(name));
    let (language, _) = Language::read(&bundled("stack.syntax")?, Settings::default())?;
    let (templates, _): (Templates<'_>, Faults) = Templates::read(&bundled("stack.semantics")?, &language)?;
    assert!(templates.translate(&bundled("stack.txt")?).output.contains("AREA"));
    Ok(())
}

#[test]
fn commands() -> Result<(), Box<dyn Error>> {
    let (table, _): (Table, Faults) = Table::read(
        "*TBL-NAME* *=* 'PRINTER' *KEYWORD* PRINT *RTN* SPOOL *PARM* *NAME* *END* *PARM* *NUM* *END* *END-TABLE*",
    )?;
    assert!(table.name() == "PRINTER" && table.rows().concat().contains("SPOOL"));
    let command: Command = table.scan("print notes 3")?;
    assert!(command.to_string().starts_with("(SPOOL,"));
    let Command { keyword, routine, length, parameters, .. } = command;
    assert_eq!((&*keyword, &*routine, length > 0), ("PRINT", "SPOOL", true));
    let shown = parameters.iter().map(|Parameter { value, is_filled, .. }| match value {
        Value::Name(text) | Value::Text(text) => format!("{text} {is_filled}"),
        Value::Number(_) => format!("{:?}", value.number()),
        Value::Absent | Value::List(_) => value.to_string(),
    });
    assert_eq!(shown.collect::<Vec<_>>(), ["NOTES true", "Some(3.0)"]);
    let ScanError { position, reason, .. } = table.scan("erase").unwrap_err();
    assert_eq!((position, reason), (0, Reason::NoCommand));
    assert_ne!(Reason::LeftOver.to_string(), Reason::TooComplex.to_string());
    Ok(())
}
