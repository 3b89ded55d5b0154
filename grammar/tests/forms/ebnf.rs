//! What each dialect of EBNF means.

use crate::common::{accepts, table};
use emu_grammar::{Form, Grammar, Method, read, read_named};

/// Reads a grammar that must be EBNF, and must get no warning.
fn ebnf(text: &str) -> Grammar {
    let (grammar, warnings) = read(text, None).unwrap_or_else(|faults| panic!("{text}: {faults}"));
    assert_eq!((grammar.form(), warnings.to_string()), (Form::Ebnf, String::new()), "{text}");
    grammar
}

fn assert_language(text: &str, accepted: &[&str], rejected: &[&str]) {
    let written = ebnf(text);
    let grammar = written.for_method(Method::Slr);
    let table = table(grammar, Method::Slr);
    accepted.iter().for_each(|each| assert!(accepts(grammar, &table, each), "{text} rejects {each}"));
    rejected.iter().for_each(|each| assert!(!accepts(grammar, &table, each), "{text} accepts {each}"));
}

#[test]
fn one_language_reads_alike_in_every_dialect() {
    for text in [
        "call = NAME [ \"(\" arg { \",\" arg } \")\" ].\narg = \"x\" | \"y\".",
        "(* calls (* nested *) *)\nthe call = 'NAME', ['(', an arg, {',', an arg}, ')'];\nan arg = 'x' | 'y';",
        "call = 'NAME', (/ '(', arg, (: ',', arg :), ')' /). arg = 'x' / 'y'.",
        "[1] call ::= 'NAME' ('(' arg (',' arg)* ')')? /* calls */\n[2a] arg ::= [xy] [ wfc: Known ]",
        "call ::= 'NAME'\n  (#x28 (arg ',')* arg #x29)?\narg ::= #x78 | #x79",
        "call = \"NAME\" [ `(` arg { \",\" arg } \")\" ] . // as Go has it\narg = \"x\" … \"y\" .",
        "%form ebnf\n<call> ::= NAME [ \"(\" <arg> { , <arg> } \")\" ]\n<arg> ::= x | y",
        "%form ebnf\ncall -> NAME ( '(' arg ( , arg )* ')' | ε )\narg -> x\narg -> y",
        "call\n  : 'NAME' args?\n  ;\nargs\n  : '(' ('x' | 'y') (',' ('x' | 'y'))* ')'\n  ;",
    ] {
        assert_language(text, &["NAME", "NAME(x)", "NAME ( x , y , x )"], &["", "NAME()", "NAME(x,)", "NAME(x y)"]);
    }
}

#[test]
fn counts_ranges_and_quotes() {
    for (text, accepted, rejected) in [
        ("s = 3 * 'a', 2 * ['b'], {'c'}- ;", &["aaac", "aaabbcc"][..], &["aac", "aaabbbc", "aaab"][..]),
        ("s ::= 'a'{2,3} 'b'+", &["aab", "aaabb"], &["ab", "aaaab", "aa"]),
        ("s = \"A\" | \"B\" | ... | \"Z\" | \"0\" .. \"3\" | 'x'-'z' .", &["A", "Q", "2", "y"], &["a", "4", "..."]),
        (r#"s = """" """ '"' "\"" "\\" "\" ."#, &[r#"""""\\\"#], &[r#"""""\\"#]),
        (r#"s = "\\" "\t" "\u" ."#, &["\\\t\\u"], &["\\\\\t\\u", "\\\\u"]),
        ("%form ebnf\n<t> ::= id {(* | /) id} { (+ | -) <t> ! }", &["id*id/id", "id+id!"], &["id id", "id*"]),
        ("%form ebnf\nE -> E + T | T\nT -> n+", &["n + n n"], &["n +"]),
        ("s = a, nothing, 'b'; a = 'a' | ; nothing = (* empty *) ;", &["ab", "b"], &["a"]),
        (r#"s = '"', {? any character except " or \ ?}, '"' ;"#, &[r#""a b""#], &[r#""a\""#, r#""a"b""#]),
        ("s ::= ([a-z]+ #xD? #xA | [0-9 #x21])+ '.'", &["ab\n1 !."], &["ab."]),
        ("s = ? any digit ?, ? U+0021 ? ;", &["7!"], &["x!"]),
    ] {
        assert_language(text, accepted, rejected);
    }
}

#[test]
fn exceptions_are_honoured() {
    for (text, accepted, rejected) in [
        ("s = ('a' | 'b' | 'c') - 'b', '!' ;", &["a!", "c !"][..], &["b!"][..]),
        ("s = (k - 'if'), k ; k = 'if' | 'do' | 'od' ;", &["do if", "od do"], &["if do"]),
        ("s ::= '(' name ')'\nname ::= [a-z]+ - ('no' | 'never')", &["(n)", "( not )", "(neve)"], &["(no)", "(never)"]),
        ("s ::= '<' ([a-z>]* - ([a-z>]* '>>' [a-z>]*)) '!'", &["<!", "<a>b>!"], &["<a>>b!"]),
    ] {
        assert_language(text, accepted, rejected);
    }
}

#[test]
fn rules_that_spell_become_tokens() {
    for (text, accepted, rejected) in [
        (
            "sum = term {('+' | '-') term}. term = name | number | '(' sum ')'.\nname = letter {letter | digit}.\nnumber = ['-'] digit {digit}.",
            &["ab1 + 12", "1-2", "1 - -2"][..],
            &["a b", "1 2", "1a"][..],
        ),
        ("s ::= n (',' n)*\nn ::= '0' | [1-9] [0-9]*", &["0, 10,9"], &["01", "1 0"]),
        ("s ::= 'let' [a-z]+ '=' [0-9]+ | '(' s ')'", &["(let xy = 12)"], &["let x y = 1", "let let = 1"]),
        ("s ::= q (',' q)*\nq ::= '\"' c* '\"'\nc ::= [^\"\\] | '\\' [\"\\]", &[r#"" a,\"" , """#], &[r#""\a""#]),
        ("s ::= ('x' d)+\nd ::= [0-9] | [0-9] d", &["x12 x3"], &["x1 2"]),
        ("s ::= ID+\nID ::= 'a' | 'b' ID\n%lexical ID", &["bba a"], &["b a"]),
        ("%token N /[0-7]+/\ns = N { \",\" N } .", &["17, 2"], &["8"]),
        // The whole grammar is spelling.
        ("s ::= [0-9]+ ('.' [0-9]+)?", &["12.5"], &["1 2", "1. 5"]),
        ("%characters\ns = 'ab', {'c'} ;", &["abcc"], &["ab c"]),
    ] {
        assert_language(text, accepted, rejected);
    }
    let notes = ebnf("s = n {',' n} ident. n = digit {digit}.").notes().to_string();
    assert!(
        notes.contains("inside them: `n`;") && notes.contains("`ident` has no rule, so it is read as <identifier>")
    );
}

#[test]
fn classes_and_tokens_may_overlap() {
    for (text, accepted, rejected) in [
        (
            "s ::= [a-m] '1' | [h-z] '2' | 'k' '3'",
            &["a1", "h1", "h2", "k1", "k2", "k3", "z2"][..],
            &["a2", "z1", "h3"][..],
        ),
        (
            "s ::= dec ',' hex ',' '0'\ndec ::= [0-9]+\nhex ::= [0-9a-f]+",
            &["12,34,0", "0,ff,0", "1,0,0"],
            &["f,1,0", "1,1,1"],
        ),
        ("s = name '=' label. name = letter {letter}. label = letter {letter}.", &["ab = cd"], &["ab ="]),
    ] {
        assert_language(text, accepted, rejected);
    }
}

#[test]
fn blanks_that_are_written_are_taken_at_their_word() {
    for (text, accepted, rejected) in [
        ("s ::= 'go' S [0-9]+ S? '!'\nS ::= (#x20 | #x9)+", &["go 1!", "go  12 !"][..], &["go1!", " go 1!"][..]),
        ("e ::= '<' [a-z]+ '>' (text | e)* '/'\ntext ::= [^</]", &["<a>x <b>>//"], &["< a>/"]),
        // Two runs of blanks meet in `[ [`, so none is required.
        ("v ::= ws '[' ws v* ws ']' ws | 'x'\nws ::= #x20*", &["[ [x ] x]"], &["[ x"]),
    ] {
        assert_language(text, accepted, rejected);
    }
}

#[test]
fn the_start_is_the_rule_that_holds_the_others() {
    for (text, start) in [
        ("a = 'a'. b = a 'b'. c = b 'c'.", "c"),
        ("a = 'a' [b]. b = a 'b'.", "a"),
        ("a = 'a'. b = a [c]. c = b 'c'.", "b"),
        ("%start b\na = 'a' [b]. b = a 'b'.", "b"),
    ] {
        let grammar = ebnf(text);
        assert_eq!(grammar.name(grammar.start()), start);
    }
}

#[test]
fn the_ending_of_a_name_settles_the_form() {
    let form = |name| {
        read_named("<l> ::= <word> { , <word> }", name, None).map(|(read, warnings)| (read.form(), warnings.len()))
    };
    assert_eq!([form("l.bnf"), form("L.EBNF")], [Ok((Form::Bnf, 1)), Ok((Form::Ebnf, 0))]);
}

#[test]
fn each_fault_has_its_line_span_and_cause() {
    let (deep, many) = (format!("s = {}'a';", "[".repeat(100_000)), "s = 999 * (999 * 'a');");
    crate::assert_faults(&[
        ("s = 'a',\n ['b' ;", 2, "[", "has no `]`", false),
        ("s = ('a' | 'b'] ;", 1, "(", "has no `)` before `]`", false),
        ("s = 'a' } ;", 1, "}", "closes nothing", false),
        ("s = 'a ;", 1, "'", "not closed", false),
        ("s = 'a' ; (* note", 1, "(*", "has no `*)`", false),
        ("s = 'a' ; 'b' ;", 1, ";", "ends the rule", false),
        ("s = 'a', t\nt = 'b' ;", 1, "t", "does not end with `;`", true),
        ("s ::= 'a'+\n@pass t", 2, "@pass", "%skip", false),
        ("s = 'a' & 'b' ;", 1, "&", "no meaning here", false),
        ("s = 'a', [trem] ;\nterm = 'b' ;", 1, "trem", "did you mean `term`?", false),
        ("s = 'a', other ;", 1, "other", "is undefined", true),
        ("s = 'a', ? a prime ? ;", 1, "? a prime ?", "typed as `a prime`", true),
        ("s = 'a' t .\nt = /* any vowel */ .", 2, "/* any vowel */", "typed as `t`", true),
        ("s = t - 'x' ; t = 'x' | '(', t, ')' ;", 1, "t - 'x'", "cannot be honoured", false),
        ("s ::= 'a' [z-a]+", 1, "[z-a]", "runs backwards", false),
        ("s ::= 'a'+ #xD800", 1, "#xD800", "no character", false),
        ("s ::= 'a'+ [\\d]+", 1, "[\\d]", "cannot use `\\d`", false),
        ("s = 'a' ;\nt = 'b' ;", 2, "t", "unreachable", true),
        ("s = ( s ) | 'x' ;", 1, "( s )", "only group", true),
        ("e = e + t | t ; t = 'x' ;", 1, "+", "repeats what is before it", true),
        ("s ::= 'a'+ t\nt 'b'\nt ::= 'c'", 2, "t", "continues the rule", true),
        ("%lexical t\ns = t ; t = 'x' | '(' t ')' ;", 2, "t", "cannot be a token", false),
        ("%lexical tt\ns = 'x' ;", 1, "tt", "has no rule", false),
        ("%form ebnff\ns = 'x' ;", 1, "%form ebnff", "one of the forms", false),
        ("%characters\n<s> ::= x", 1, "%characters", "only in EBNF", false),
        (&deep, 1, "[", "limit of 50", false),
        (many, 1, "999 * (999 * 'a')", "limit of 50000", false),
    ]);
}

#[test]
fn other_notations_are_refused_by_name() {
    for (text, name) in [
        ("list = item *(\",\" item) ; a list\nitem = 1*DIGIT", "ABNF"),
        ("answer = \"yes\" / \"no\"", "ABNF"),
        ("a = %x41-5A", "ABNF"),
        ("grammar Sums;\nsum : INT ('+' INT)* ;\nINT : [0-9]+ ;", "ANTLR"),
        ("Sum <- Term ('+' Term)*\nTerm <- [0-9]+", "PEG"),
        ("sum = { term ~ (\"+\" ~ term)* }", "pest"),
        ("start: NUMBER+\n%import common.NUMBER", "Lark"),
    ] {
        for form in [None, Some(Form::Ebnf)] {
            let faults = read(text, form).map(|read| read.0.form()).unwrap_err();
            assert!(faults.len() == 1 && faults[0].message.contains(name), "{text}: {faults}");
        }
    }
}

/// Whatever is typed, reading ends in a grammar or in faults that lie inside the text.
#[test]
fn a_soup_of_notation_is_read_or_refused() {
    let words: Vec<&str> =
        r#"s t s t 'a' "b" 'é' ( ) [ ] { } | | , ; . ? * + - 3 .. … [a-z] [^x] [0-9]+ #x20 #xD #xA (* *) /* */ (/ :)
        <s> <é ε @A " ' \ "\" {2,3} [1] digit letter number = ::= -> # // % é"#
            .split_whitespace()
            .collect();
    let (mut seed, mut grammars) = (7_u32, 0);
    let mut below = |count: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) as usize % count
    };
    for _ in 0..20_000 {
        let (sign, end) = [("=", " ;"), ("::=", ""), ("->", "")][below(3)];
        let mut right = || {
            (0..below(6)).map(|_| [words[below(words.len())], ["", " ", " "][below(3)]].concat()).collect::<String>()
        };
        let text = format!("s {sign} {}{end}\nt {sign} {}{end}", right(), right());
        let read = read(&text, [None, Some(Form::Ebnf)][below(2)]);
        grammars += usize::from(read.is_ok());
        let faults = read.map_or_else(|faults| faults, |read| read.1);
        assert!(faults.iter().all(|fault| text.get(fault.span.clone()).is_some()), "{text}: {faults}");
    }
    assert!(grammars > 2000, "{grammars}");
}
