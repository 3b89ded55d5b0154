//! PARSE as section 4.3 of Brimble (1977) and docs/parse.md describe it, written without
//! reference to the assembly language: a recursive function over a table of Rust values.

pub(crate) const DEEPEST: usize = 32;

#[derive(Clone, Debug)]
pub(crate) enum Type {
    End,
    Alph { limit: u8, blanks_end_it: bool },
    Numb,
    Key(Vec<u8>),
    Eof,
    Mtch,
    Any,
    Subx(usize),
    Endx,
    Letr,
    Digt,
    Blnk,
    Unum,
}

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub(crate) kind: Type,
    /// The number of a logging action, or none for `NULL.`.
    pub(crate) action: Option<u16>,
    pub(crate) target: usize,
}

pub(crate) type Table = Vec<Vec<Transition>>;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Outcome {
    pub(crate) accepted: bool,
    pub(crate) position: usize,
    pub(crate) num: u16,
    pub(crate) char: u16,
    /// Three times itself plus the action's number, for each action in turn.
    pub(crate) log: u16,
}

/// One transition tried.
#[derive(Debug, PartialEq)]
pub(crate) struct Try {
    pub(crate) state: usize,
    pub(crate) at: usize,
    pub(crate) depth: usize,
    pub(crate) matched: bool,
}

enum Exit {
    Accept(usize),
    Return(usize),
    Fail,
    Abandon,
    Endless,
}

struct Model<'a> {
    table: &'a Table,
    text: &'a [u8],
    takes_line_feed: bool,
    fuel: u32,
    outcome: Outcome,
    tries: Vec<Try>,
}

/// Gives nothing if the table goes on for too long.
pub(crate) fn parse(table: &Table, text: &[u8], takes_line_feed: bool) -> Option<Outcome> {
    let mut model = Model::new(table, text, takes_line_feed);
    match model.run(0, 0, 0) {
        Exit::Accept(position) => Some(Outcome { accepted: true, position, ..model.outcome }),
        Exit::Endless => None,
        _ => Some(model.outcome),
    }
}

/// The same, for each transition that was tried on the way.
pub(crate) fn tries(table: &Table, text: &[u8], takes_line_feed: bool) -> Option<Vec<Try>> {
    let mut model = Model::new(table, text, takes_line_feed);
    (!matches!(model.run(0, 0, 0), Exit::Endless)).then_some(model.tries)
}

impl<'a> Model<'a> {
    fn new(table: &'a Table, text: &'a [u8], takes_line_feed: bool) -> Self {
        Model { table, text, takes_line_feed, fuel: 300, outcome: Outcome::default(), tries: Vec::new() }
    }

    fn byte(&self, at: usize) -> u8 {
        self.text.get(at).copied().unwrap_or(0)
    }

    fn run_of(&self, at: usize, wanted: impl Fn(u8) -> bool) -> usize {
        (at..).take_while(|&index| wanted(self.byte(index))).count()
    }

    fn blame(&mut self, at: usize) {
        self.outcome.position = self.outcome.position.max(at);
    }

    fn run(&mut self, mut state: usize, mut at: usize, depth: usize) -> Exit {
        'states: loop {
            for transition in &self.table[state] {
                let Some(fuel) = self.fuel.checked_sub(1) else { return Exit::Endless };
                self.fuel = fuel;
                let this = self.tries.len();
                let is_way_out = matches!((&transition.kind, depth), (Type::End, 0) | (Type::Endx, 1..));
                self.tries.push(Try { state, at, depth, matched: is_way_out });
                let matched = match transition.kind {
                    Type::End if depth == 0 => return Exit::Accept(at),
                    Type::Endx if depth > 0 => return Exit::Return(at),
                    Type::Subx(inner) if depth < DEEPEST => match self.run(inner, at, depth + 1) {
                        Exit::Return(after) => Ok(after),
                        Exit::Fail => Err(at),
                        other => return other,
                    },
                    Type::End | Type::Endx | Type::Subx(_) => {
                        self.blame(at);
                        return Exit::Abandon;
                    }
                    ref simple => self.object(simple, at),
                };
                match matched {
                    Ok(after) => {
                        self.tries[this].matched = true;
                        if let Some(action) = transition.action {
                            self.outcome.log = self.outcome.log.wrapping_mul(3).wrapping_add(action);
                        }
                        (state, at) = (transition.target, after);
                        continue 'states;
                    }
                    Err(wrong) => self.blame(wrong),
                }
            }
            self.blame(at);
            return Exit::Fail;
        }
    }

    /// Where the object ends, or the byte that stops it from matching.
    fn object(&mut self, kind: &Type, at: usize) -> Result<usize, usize> {
        let next = self.byte(at);
        let is_blank = |byte| byte == b' ' || byte == b'\t';
        let single = match kind {
            Type::Letr => next.is_ascii_alphabetic(),
            Type::Digt => next.is_ascii_digit(),
            Type::Blnk => return if is_blank(next) { Ok(at + 1) } else { Err(at) },
            Type::Any => ![0o14, 0o177, 0o377].contains(&next),
            Type::Key(key) => {
                let wrong = (0..key.len()).find(|&index| self.byte(at + index) != key[index]);
                return wrong.map_or(Ok(at + key.len()), |index| Err(at + index));
            }
            Type::Eof if next == b'\r' && self.takes_line_feed && self.byte(at + 1) == b'\n' => return Ok(at + 2),
            Type::Eof if [0o14, 0o15, 0o33, 0o175, 0o176, 0o177, 0o377].contains(&next) => return Ok(at + 1),
            Type::Eof => return Err(at),
            Type::Alph { limit, blanks_end_it } => {
                let limit = if *limit == 0 { 256 } else { usize::from(*limit) };
                let length = self.run_of(at, |byte| byte.is_ascii_alphabetic() || is_blank(byte) && !blanks_end_it);
                return if length > limit { Err(at + limit) } else { Ok(at + length) };
            }
            Type::Unum if !next.is_ascii_digit() => return Err(at),
            Type::Numb | Type::Unum => return Ok(self.number(at)),
            _ => return Ok(at),
        };
        if !single {
            return Err(at);
        }
        self.outcome.char = next.into();
        Ok(at + 1)
    }

    fn number(&mut self, at: usize) -> usize {
        let first = at + usize::from(b"+-".contains(&self.byte(at)));
        let digits = first..first + self.run_of(first, |byte| byte.is_ascii_digit());
        let value = digits
            .clone()
            .fold(0_u16, |sum, index| sum.wrapping_mul(10).wrapping_add((self.byte(index) - b'0').into()));
        self.outcome.num = if self.byte(at) == b'-' { value.wrapping_neg() } else { value };
        if digits.is_empty() { at } else { digits.end }
    }
}
