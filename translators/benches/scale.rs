//! Each system on 1 MB and on 10 MB of input.

use divan::Bencher;
use divan::counter::BytesCount;
use emu_translators::commands::Table;
use emu_translators::lex::{Conventions, lex};
use emu_translators::reductions::{Reductions, Translator};
use emu_translators::simple::{Language, Settings, Templates};

const MEGABYTES: [usize; 2] = [1, 10];
const COMMAND: &str = "UFD DK1:SCRATCH [200,200] /PRO=[RWED,RW,,R] /ALLOC=300\n";

fn main() {
    divan::main();
}

/// Times `work` on copies of a line.
fn time<T>(bencher: Bencher<'_, '_>, line: &str, megabytes: usize, work: impl Fn(&str) -> T) {
    let text = line.repeat(megabytes * 1_000_000 / line.len());
    bencher.counter(BytesCount::of_str(&text)).bench_local(|| work(&text));
}

#[divan::bench(args = MEGABYTES, sample_count = 9)]
fn reductions(bencher: Bencher<'_, '_>, megabytes: usize) {
    let (reductions, mut conventions) =
        (Reductions::read(include_str!("../../programs/translators/ufd.rd")).unwrap().0, Conventions::default());
    (conventions.breaks, conventions.statement_delimiter) = (":,[]/=".into(), "\n".into());
    time(bencher, COMMAND, megabytes, |text| {
        let words = ["device", "label", "rights"].into_iter().fold(Translator::new(&reductions), |translator, name| {
            translator.function(name, |token| token.value.starts_with(char::is_alphabetic))
        });
        assert_eq!(words.function("end", |token| token.ends_statement).run(lex(text, &conventions)), Ok(0));
    });
}

fn time_simple(bencher: Bencher<'_, '_>, [syntax, semantics, line]: [&str; 3], megabytes: usize) {
    let language = Language::read(syntax, Settings::default()).unwrap().0;
    let templates = Templates::read(semantics, &language).unwrap().0;
    time(bencher, line, megabytes, |text| assert!(templates.translate(text).errors.is_empty()));
}

#[divan::bench(args = MEGABYTES, sample_count = 9)]
fn simple(bencher: Bencher<'_, '_>, megabytes: usize) {
    let (syntax, semantics) = (
        include_str!("../../programs/translators/stack.syntax"),
        include_str!("../../programs/translators/stack.semantics"),
    );
    time_simple(bencher, [syntax, semantics, "DEFINE SIDE \"X + 1\"; AREA = SIDE * (HEIGHT - 20);\n"], megabytes);
}

/// The whole input becomes one value, built from the right.
#[divan::bench(args = MEGABYTES, sample_count = 9)]
fn simple_one_value(bencher: Bencher<'_, '_>, megabytes: usize) {
    let semantics =
        "*SEMANTICS* S *CODE* *END* *PRODUCTION* 1 *CODE* $1 *END* *PRODUCTION* 3 *CODE* $$ = ($1 $2) *END*";
    time_simple(bencher, ["*SYNTAX* S *::=* L *;* L *::=* WORD *;* *::=* WORD L", semantics, "SOMETHING\n"], megabytes);
}

#[divan::bench(args = MEGABYTES, sample_count = 9)]
fn commands(bencher: Bencher<'_, '_>, megabytes: usize) {
    let table = Table::read(include_str!("../../programs/translators/ufd.cmd")).unwrap().0;
    time(bencher, COMMAND, megabytes, |text| assert!(text.lines().all(|line| table.scan(line).is_ok())));
}
