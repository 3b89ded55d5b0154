//! Tokens and comments that are defined by pattern.

use crate::common::{BOTH, Folder, seeded};
use crate::parsed_on;
use emu_grammar::{Method, Options, PreparedText, Verdict};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::strategy::ValueTree;
use regex_lite::Regex;

/// Patterns that overlap in many ways, each with some of its texts.
const PATTERNS: [(&str, &[&str]); 12] = [
    (r"\d+", &["1", "42"]),
    (r"\d+\.\d+(e[+-]?\d)?", &["1.5", "2.0e+1", "3.", "3.1e"]),
    (r"[a-z]\w*", &["e", "iffy", "a_1"]),
    (r"(?i)if|[d-e]{2,3}", &["IF", "Dee", "deed"]),
    (r"a|ab|abcd", &["a", "ab", "abc", "abcd"]),
    (r#""([^"\\\n]|\\.)*""#, &["\"\"", "\"é\\\"\x0c\x7f\"", "\"𝄞"]),
    (r"'.'", &["'€'", "'a'", "'ab'"]),
    (r"[é-ü]+|€", &["é", "öü", "€", "ý"]),
    (r"\.+", &[".", "..."]),
    (r"\n", &["\n"]),
    (r"<.+?>", &["<a>", "<>>", "<"]),
    (r"(-|)[[:upper:]]?\+", &["+", "-+", "-A+", "-"]),
];
const COMMENTS: [(&str, &[&str]); 3] =
    [(r"#.*", &["# if\n", "#"]), (r"(?s)\/\*.*?\*\/", &["/* \n **/", "/*/", "/**/"]), (r"--[^\n]*\n", &["--\n", "--"])];
const LITERALS: [&str; 9] = ["if", "..", ".", "/", "*", "-", "12", "é", "a b"];

/// A grammar whose sentences are made of these phrases: terminals 0 and 1, terminal 2, and terminals 3 and 4.
#[derive(Debug)]
struct Sample {
    /// The first three are defined by pattern, and the others are literals.
    source: String,
    texts: Vec<String>,
    /// What each text should be divided into, if it is a sentence.
    expected: Vec<Option<Vec<String>>>,
}

/// A scanner made of another library's regular expressions. It tries each on every prefix.
struct Reference(Vec<(Regex, Option<usize>)>);

impl Reference {
    fn tokens(&self, mut text: &str) -> Option<Vec<(usize, String)>> {
        let mut tokens = Vec::new();
        while !text.is_empty() {
            let length = |regex: &Regex| match regex.as_str().ends_with('$') {
                true => (1..=text.len()).rfind(|&end| text.get(..end).is_some_and(|prefix| regex.is_match(prefix))),
                false => regex.find(text).map(|found| found.end()),
            };
            let matches = self.0.iter().rev().filter_map(|(regex, terminal)| Some((length(regex)?, *terminal)));
            let (length, terminal) = matches.max_by_key(|found| found.0)?;
            tokens.extend(terminal.map(|terminal| (terminal, text[..length].to_string())));
            text = &text[length..];
        }
        Some(tokens)
    }
}

fn samples(count: u32) -> Vec<Sample> {
    let strategy = (
        subsequence(PATTERNS.to_vec(), 3).prop_shuffle(),
        select(COMMENTS.to_vec()),
        subsequence(LITERALS.to_vec(), 2),
        Just([0, 1, 2, 3, 4]).prop_shuffle(),
        proptest::collection::vec(0..1000_usize, 600),
    );
    let mut runner = seeded(count);
    let mut sample = || {
        let (patterns, comment, literals, order, dice) = strategy.new_tree(&mut runner).unwrap().current();
        let names =
            ["<p>".into(), "<q>".into(), "<r>".into(), format!("'{}'", literals[0]), format!("'{}'", literals[1])];
        let mut source: String =
            (0..3).map(|index| format!("%token {} /{}/\n", names[index], patterns[index].0)).collect();
        let [a, b, c, d, e] = order.map(|index| &names[index]);
        source += &format!("%skip /{}/\n<s> ::= <t> <u>\n<u> ::= | <t> <u>\n", comment.0);
        source += &format!("<t> ::= {a} {b} {{ONE}} | {c} {{TWO}} | {d} {e} {{THREE}}\n");

        let regex = |pattern: &str| {
            let is_lazy = pattern.contains(".*?") || pattern.contains(".+?");
            Regex::new(&format!("^(?:{pattern}){}", if is_lazy { "" } else { "$" })).unwrap()
        };
        let rules = (0..2).map(|index| (regex(&regex_lite::escape(literals[index])), Some(3 + index)));
        let rules = rules.chain((0..3).map(|index| (regex(patterns[index].0), Some(index))));
        let reference = Reference(rules.chain([(regex(comment.0), None), (regex("[ \t\n]"), None)]).collect());

        let phrases = [&order[..2], &order[2..3], &order[3..]];
        let mut dice = dice.into_iter().cycle();
        let mut roll = |sides: usize| dice.next().unwrap() % sides;
        let mut text = || {
            let terminals: Vec<usize> = (0..=roll(2)).flat_map(|_| phrases[roll(3)]).copied().collect();
            let mut piece = |terminal: usize| {
                let spellings =
                    patterns.get(terminal).map_or_else(|| &literals[terminal - 3..][..1], |pattern| pattern.1);
                let gaps = ["", "", " ", " ", "\t", "\n", comment.1[roll(comment.1.len())]];
                [spellings[roll(spellings.len())], gaps[roll(gaps.len())]].concat()
            };
            terminals.into_iter().map(&mut piece).collect::<String>()
        };
        let texts: Vec<String> = (0..30).map(|_| text()).collect();
        let expected = |text: &String| {
            let (terminals, spellings): (Vec<usize>, Vec<String>) = reference.tokens(text)?.into_iter().unzip();
            let mut rest = &terminals[..];
            loop {
                rest = phrases.iter().find_map(|phrase| rest.strip_prefix(*phrase))?;
                if rest.is_empty() {
                    return Some(spellings);
                }
            }
        };
        Sample { source, expected: texts.iter().map(expected).collect(), texts }
    };
    (0..count).map(|_| sample()).collect()
}

#[test]
fn on_the_host_every_method_scans_as_another_librarys_regular_expressions_do() {
    let (mut fitted, mut verdicts) = (Method::ALL.map(|_| 0), [0; 2]);
    for Sample { source, texts, expected } in samples(150) {
        let (grammar, _) = emu_grammar::read(&source, None).unwrap();
        for (method, fitted) in Method::ALL.into_iter().zip(&mut fitted) {
            let Some(table) = method.attempt(&grammar, Options::default()).table else { continue };
            *fitted += 1;
            for (text, expected) in texts.iter().zip(&expected) {
                let outcome = table.parse(&grammar, &PreparedText::new(&grammar, text).bytes);
                let leaves = outcome.tree.iter().filter_map(|node| Some(text[node.text.clone()?].to_string()));
                let found = (outcome.verdict == Verdict::Accepted).then(|| leaves.collect::<Vec<_>>());
                assert_eq!(&found, expected, "{method:?} {text:?}\n{source}");
                verdicts[usize::from(found.is_some())] += 1;
            }
        }
    }
    assert!(
        fitted[0] > 100 && fitted[1] == 150 && verdicts.iter().all(|&count| count > 2000),
        "{fitted:?} {verdicts:?}"
    );
}

#[test]
fn on_both_machines_every_method_scans_as_on_the_host() {
    let (folder, mut runs) = (Folder::new(), Method::ALL.map(|_| 0));
    for Sample { source, texts, .. } in samples(6) {
        // The precedence method allows no empty production.
        for (method, runs) in Method::ALL.into_iter().zip(&mut runs) {
            let list = if method == Method::Precedence {
                "<s> ::= <t> | <s> <t>"
            } else {
                "<s> ::= <t> <u>\n<u> ::= | <t> <u>"
            };
            folder.write("g.bnf", source.replace("<s> ::= <t> <u>\n<u> ::= | <t> <u>", list));
            let run = |place| parsed_on(&folder, method, place, &texts);
            let host = run("host");
            *runs += usize::from(host.len() == texts.len());
            BOTH.iter().for_each(|target| assert_eq!(run(target.name), host, "{} {method:?}\n{source}", target.name));
        }
    }
    assert!(runs.iter().all(|&count| count >= 4), "{runs:?}");
}

#[test]
fn an_action_sees_the_text_of_a_pattern() {
    let folder = Folder::with("g.bnf", "%token n /[0-9]+/\n%skip /;[0-9]*;/\n<s> ::= go n 9\n");
    for (target, method) in BOTH.into_iter().flat_map(|target| Method::ALL.map(|method| (target, method.name()))) {
        let source = target.file(method);
        folder.emu(&format!("grammar tables g.bnf --method {method} -o {source}"), "").expect(0);
        let record =
            &folder.emu(&format!("{} parse {source} --json", target.name), "go ;1; 275 ;3; 9\n").expect(0).json()[0];
        assert_eq!(record["num"], 275, "{source}");
    }
}

#[test]
fn every_form_of_grammar_has_the_declarations() {
    for (name, rules) in [
        ("<hex>", "<s> ::= let <hex>"),
        ("hex", "S -> let hex"),
        ("<hex>", "<s> let <hex>"),
        ("HEX", "*SYNTAX* S *::=* let HEX *END-SYNTAX*"),
        ("<hex>", ".SYNTAX.\n<s> ::= let <hex>\n.END SYNTAX."),
        ("<value> HEX", "%token DIV '/' /* not / a pattern */\n%%\ns : \"let\" HEX ;"),
    ] {
        let text =
            format!("%token {name} /0x[0-9a-f]+/i  // base 16\r\n%skip /;.*/\n/*\n%skip /x/\n*/\n%caseless\n{rules}\n");
        let text = if rules.contains("%%") { text } else { text.replace("/*\n%skip /x/\n*/\n", "") };
        let records =
            Folder::with("g", &text).emu("grammar parse g --json", "LeT 0XfF ; x\nlet 0x\nlet x 0x1\n").json();
        assert_eq!(
            records.iter().map(|each| each["accepted"] == true).collect::<Vec<_>>(),
            [true, false, false],
            "{text}"
        );
    }
}

#[test]
fn with_patterns_the_name_of_a_yacc_token_is_no_keyword() {
    let folder = Folder::with("g.y", "%token IF \"if\"\n%token WORD /[A-Za-z]+/\n%%\ns : IF WORD ;\n");
    folder.emu("grammar parse g.y", "if IF\nif WORD\n").expect(0);
    folder.emu("grammar parse g.y", "IF x\n").expect(1);
}

#[test]
fn a_mistake_in_a_declaration_is_explained() {
    for (declaration, is_warning, message) in [
        ("%token t /[a-z/", false, "has no closing `/`"),
        ("%token t /a/b/", false, r"is written `\/`"),
        ("%token t u /a/", false, "one name and its pattern"),
        ("%token t [a-z]+", false, "between slashes"),
        ("%skip #.*", false, "between slashes"),
        ("%token t /(a/", false, "has no `)`"),
        ("%skip /{.*}/", false, r"put `\` before it"),
        ("%token t /^a$/", false, "the edge of a line"),
        (r"%token t /\p{L}/", false, "give ranges"),
        ("%token t /a*/", false, "matches an empty text"),
        ("%token <s> /a/", false, "both a pattern and a rule"),
        ("%token t /(a{100}){100}/", false, "limit of 5000"),
        ("%token t /[ab]*a[ab]{20}/", false, "limit of 10000 states"),
        ("%caseless", false, "makes `T` the same as `t`"),
        ("%token tt /a/", true, "no rule uses `tt`"),
        ("%token t /\\w+/\n%token T /if/", true, "such as `t`, take all that it matches"),
        (r"%token t /\r\n/", true, r"a line break is always `\n`"),
    ] {
        let read = emu_grammar::read(&format!("{declaration}\n<s> ::= t T\n"), None);
        assert_eq!(read.is_ok(), is_warning, "{declaration}");
        let faults = read.map_or_else(|faults| faults, |read| read.1).to_string();
        assert!(faults.contains(message), "{declaration}: {faults}");
    }
}

#[test]
fn the_finite_state_method_says_when_it_cannot_go_back() {
    let folder = Folder::with("g.bnf", "%skip /\\/\\*.*?\\*\\//\n<s> ::= a / * b\n");
    folder.emu("grammar parse g.bnf --text a/*b", "").expect(0);
    folder.emu("grammar parse g.bnf --text a/*b --method fsm", "").expect(1).says("`/*` may begin a longer token");
}
