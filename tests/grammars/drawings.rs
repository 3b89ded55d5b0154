//! What the drawings show, and that it can be read: nothing is off the page, and no text lies on another.

use crate::common::{BOTH, Folder};
use crate::random::each_grammar;
use emu_engine::diagram::{Diagram, Direction};
use emu_grammar::{Method, Options};

const BLUE: &str = "#0b5cad";
const RED: &str = "#b3261e";

/// A line of text in an SVG file.
#[derive(Debug)]
struct Text {
    words: String,
    /// Its left, top, right and bottom.
    bounds: [f64; 4],
    element: String,
}

impl Text {
    fn middle(&self) -> (f64, f64) {
        ((self.bounds[0] + self.bounds[2]) / 2.0, (self.bounds[1] + self.bounds[3]) / 2.0)
    }
}

fn number(element: &str, attribute: &str) -> f64 {
    element.split(&format!(" {attribute}=\"")).nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
}

/// All but the title. A character of the font is a little under 8 wide.
fn texts(svg: &str) -> Vec<Text> {
    let text = |element: &str| {
        let words: String = element.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect();
        let words = words.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&");
        let (x, y, length) = (number(element, "x"), number(element, "y") - 4.0, 7.8 * words.chars().count() as f64);
        let left = match element.split('>').next().unwrap() {
            tag if tag.contains("middle") => x - length / 2.0,
            tag if tag.contains("\"end\"") => x - length,
            _ => x,
        };
        let is_upright = element.contains("rotate(");
        let bounds =
            if is_upright { [x - 6.0, y - length, x + 6.0, y] } else { [left, y - 6.0, left + length, y + 6.0] };
        Text { words, bounds, element: element.into() }
    };
    svg.lines().filter(|line| line.starts_with("<text")).skip(1).map(text).collect()
}

fn size(svg: &str) -> (f64, f64) {
    (number(svg, "width"), number(svg, "height"))
}

fn assert_readable(svg: &str, context: &str) {
    let (texts, (width, height)) = (texts(svg), size(svg));
    for (index, text) in texts.iter().enumerate() {
        let [left, top, right, bottom] = text.bounds;
        assert!(
            left >= -16.0 && top >= -16.0 && right <= width - 16.0 && bottom <= height - 48.0,
            "{text:?}\n{context}"
        );
        let overlaps =
            |it: &&Text| it.bounds[0] < right && left < it.bounds[2] && it.bounds[1] < bottom && top < it.bounds[3];
        assert!(!texts[..index].iter().any(|it| overlaps(&it)), "{text:?} lies on another text\n{context}");
    }
}

fn find<'a>(texts: &'a [Text], words: &str) -> Vec<&'a Text> {
    texts.iter().filter(|text| text.words == words).collect()
}

/// The lines in the cell that is under one heading and beside another, in the first table of a drawing.
fn cell(svg: &str, row: &str, column: &str) -> Vec<Text> {
    let all = texts(svg);
    let heading = |words, nth| find(&all, words).into_iter().filter(|it| it.element.contains("bold")).nth(nth).unwrap();
    let is_also_column = heading(row, 0).middle().1 == heading(column, 0).middle().1;
    let (x, y) = (heading(column, 0).middle().0, heading(row, usize::from(is_also_column)).middle().1);
    let is_there =
        |text: &Text| (text.bounds[0] - 4.0..text.bounds[2] + 4.0).contains(&x) && (text.middle().1 - y).abs() < 10.0;
    texts(svg).into_iter().filter(is_there).collect()
}

#[test]
fn every_method_s_drawing_is_readable_in_both_directions() {
    let mut drawn = 0;
    each_grammar(120, |random| {
        let Ok((grammar, _)) = emu_grammar::read(&random.bnf(), None) else { return };
        for method in Method::ALL {
            let attempt = method.attempt(&grammar, Options::default());
            let Some(diagram) = Diagram::of_method(&grammar, &attempt).unwrap() else { continue };
            for direction in Direction::ALL {
                let context = format!("{method:?} {direction:?}\n{}", random.bnf());
                assert_readable(&diagram.svg(Some(direction)).unwrap(), &context);
                drawn += 1;
            }
        }
    });
    assert!(drawn > 500, "{drawn}");
}

/// `+ T` stands in one right side, and T can begin with T. So + and T are related both by = and by <.
#[test]
fn the_precedence_matrix_has_its_violations_in_red_and_its_repair_beside_it() {
    let folder = Folder::with("g.bnf", "E -> E + T | T\nT -> T * i | i\n");
    let svg = folder.emu("grammar draw g.bnf --method precedence", "").expect(0).out;
    for (row, column, signs) in [("+", "T", "=<"), ("+", "i", "<"), ("T", "*", "="), ("i", "+", ">")] {
        let [text] = &cell(&svg, row, column)[..] else { panic!("{row} {column}") };
        assert_eq!((&*text.words, text.element.contains(RED)), (signs, signs.len() > 1), "{row} {column}");
    }
    assert!(cell(&svg, "i", "i").is_empty() && svg.contains("1 violation") && svg.contains("Repaired by 1 expansion"));
    assert!(!folder.emu("grammar draw g.bnf --method precedence --no-repair", "").expect(0).out.contains("Repaired"));
}

#[test]
fn the_ll1_table_has_its_conflicts_in_red() {
    let folder = Folder::with("g.bnf", "S -> i S R | a\nR -> e S | ε\n");
    let svg = folder.emu("grammar draw g.bnf --method ll1", "").expect(0).out;
    let lines = |row, column| cell(&svg, row, column).into_iter().map(|it| (it.element.contains(RED), it.words));
    assert_eq!(Vec::from_iter(lines("S", "a")), [(false, "S ::= a".into())]);
    let red: Vec<String> = texts(&svg).into_iter().filter(|it| it.element.contains(RED)).map(|it| it.words).collect();
    assert_eq!(red, ["R ::= e S", "R ::= ε"]);
    let wide: String = (0..401).map(|index| format!(" | w{index}")).collect();
    folder.write("wide.bnf", format!("<s> ::= w{wide}\n"));
    for method in ["ll1", "precedence"] {
        folder.emu(&format!("grammar draw wide.bnf --method {method}"), "").expect(1).says("at most 400 of each");
    }
}

#[test]
fn a_long_table_runs_to_the_right_in_rows_unless_told_otherwise() {
    for target in BOTH {
        let draw = |options: &str| {
            let command = format!("{} table {} {options}", target.name, target.file("testp"));
            Folder::new().emu(command.trim_end(), "").expect(0).out
        };
        let [usual, down, right] =
            ["", "--direction down", "--direction right"].map(|direction| draw(&format!("--format svg {direction}")));
        let ((width, height), (narrow, tall)) = (size(&usual), size(&down));
        assert!(usual == right && (1.0..3.0).contains(&(width / height)) && narrow < tall, "{width} by {height}");
        [usual, down].iter().for_each(|svg| assert_readable(svg, target.name));
        assert!(
            draw("--format dot").contains("rankdir=LR") && !draw("--format dot --direction down").contains("rankdir")
        );
    }
}

#[test]
fn only_the_alternative_that_was_taken_is_marked() {
    let keys: String = ('A'..='J').map(|key| format!("KEY.,'{key},NULL.,DONE\n")).collect();
    let table = format!(
        "START: SUBX.,PAIR,NULL.,DONE\n{keys}-1\nPAIR: LETR.,NULL.,SECOND,-1\nSECOND: DIGT.,NULL.,BACK,-1\n\
         BACK: ENDX.\nDONE: END.\n.END"
    );
    let folder = Folder::with("table", table);
    let marked = |text: &str| {
        let svg = folder.emu(&format!("pdp11 table table --text {text} --format svg"), "").expect(0).out;
        let blue = format!("fill=\"{BLUE}\">");
        let runs = svg.split(&blue).skip(1).map(|rest| rest.split('<').next().unwrap());
        runs.map(|run| run.replace("&quot;", "")).collect::<Vec<_>>()
    };
    // On E alone, PAIR reads the letter and then fails, so that is no part of the path.
    assert_eq!(marked("E"), ["E"]);
    assert_eq!(marked("E5"), ["SUBX. PAIR", "LETR.", "DIGT."]);
    let dot = folder.emu("pdp11 table table --text E --format dot", "").expect(0).out;
    let blue: Vec<&str> = dot.lines().filter(|line| line.contains("->") && line.contains(BLUE)).collect();
    assert!(matches!(blue[..], [only] if only.contains(r#"[label="\"E\"","#)), "{dot}");
}

#[test]
fn a_tree_has_each_parent_over_its_children_and_the_sentence_in_order() {
    let folder = Folder::with("g.bnf", "<sum> ::= <number> <rest>\n<rest> ::= + <sum> | ε\n");
    for (method, place) in [("slr", "host"), ("ll1", "pdp11"), ("ll1", "nova")] {
        folder.emu(&format!("grammar parse g.bnf --method {method} --on {place} --text 12+345 -o t.svg"), "").expect(0);
        let (svg, context) = (folder.read("t.svg"), format!("{method} {place}"));
        assert_readable(&svg, &context);
        let all = texts(&svg);
        let at = |words, nth: usize| find(&all, words)[nth].middle();
        let (root, first, second) = (at("<sum>", 0), at("<number>", 0), at("<rest>", 0));
        assert!((root.0 - (first.0 + second.0) / 2.0).abs() <= 1.0 && root.1 < first.1 && first.1 == second.1);
        let sentence = [at("12", 0), at("+", 0), at("345", 0)];
        assert!(sentence.is_sorted() && sentence.iter().all(|word| word.1 == sentence[0].1 && word.1 > at("ε", 0).1));
        assert!((sentence[0].0 - first.0).abs() <= 1.0 && (at("ε", 0).0 - at("<rest>", 1).0).abs() <= 1.0);
    }
}

#[test]
fn several_trees_stand_side_by_side_and_a_rejected_text_has_none() {
    let folder = Folder::new();
    for direction in ["down", "right"] {
        let command = format!("grammar parse calc-ll1.bnf --method ll1 -o t.svg --direction {direction}");
        folder.emu(&command, "1+2*(30-4000)*5\n1+\n((7))-8\n").expect(1);
        assert_eq!(find(&texts(&folder.read("t.svg")), "<line>").len(), 2);
        assert_readable(&folder.read("t.svg"), direction);
    }
    folder.emu("grammar parse g1.bnf --text i+ -o none.svg", "").expect(1).says("no tree");
    folder.emu("grammar parse g1.bnf --text i -o t.png", "").expect(2).says(".svg or .dot");
    folder.emu("grammar parse g1.bnf --text i --direction right", "").expect(2).says("needs -o");
    assert!(!folder.path("none.svg").exists());
}

#[test]
fn a_deep_tree_is_drawn_up_to_the_limit_and_as_dot_beyond_it() {
    let folder = Folder::with("g.bnf", "<s> ::= a <s> | b\n");
    let parse = |count: usize, output: &str| {
        folder.emu(&format!("grammar parse g.bnf --json -o {output}"), format!("{}b\n", "a".repeat(count)))
    };
    parse(2499, "deep.svg").expect(0);
    assert_eq!(folder.read("deep.svg").matches("&lt;s&gt;").count(), 2500);
    parse(2500, "deeper.svg").expect(1).says("5002 nodes").says("at most 5000");
    parse(30_000, "deepest.dot").expect(0);
    assert_eq!(folder.read("deepest.dot").matches(" -> ").count(), 60_001);
}

#[test]
fn a_sentence_stays_text_in_its_tree() {
    let folder = Folder::with("g.bnf", "<s> ::= <string>\n");
    for name in ["t.svg", "t.dot"] {
        folder.emu(&format!("grammar parse g.bnf -o {name}"), "'</text>&\"\\N\u{ffff}'\n").expect(0);
    }
    assert!(folder.read("t.svg").contains(">'&lt;/text&gt;&amp;&quot;\\N?'<"));
    assert!(folder.read("t.dot").contains(r#"'</text>&amp;\"\\N"#));
}
