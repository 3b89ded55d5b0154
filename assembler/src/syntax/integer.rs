//! Whole numbers in any radix, from digits and back to digits.

use crate::diagnostic::{Problem, Span};

/// The value of some digits, modulo 65,536, and what is wrong with them.
pub(crate) fn parse(digits: &str, radix: u32, span: Span, letters: [char; 2]) -> (u16, Option<Problem>) {
    let (mut value, mut overflowed, mut bad_digit) = (0_u32, false, None);
    for character in digits.chars() {
        let digit = character.to_digit(36).unwrap_or(0);
        bad_digit = bad_digit.or((digit >= radix).then_some(character));
        value = value * radix + digit;
        overflowed |= value > 0xffff;
        value &= 0xffff;
    }
    let problem = match bad_digit {
        Some(digit) => {
            let problem = Problem::new(letters[0], span, format!("`{digit}` is not a digit in radix {radix}"));
            let is_decimal = digits.bytes().all(|byte| byte.is_ascii_digit());
            Some(if is_decimal {
                problem.help(format!("to make a number decimal, put a point after it: `{digits}.`"))
            } else {
                problem
            })
        }
        None => overflowed.then(|| Problem::new(letters[1], span, format!("{digits} does not fit in 16 bits"))),
    };
    (value as u16, problem)
}

/// The digits of a number.
pub(crate) fn digits(number: u16, radix: u32) -> String {
    let leading = std::iter::successors(Some(u32::from(number)), |rest| Some(rest / radix).filter(|&rest| rest > 0));
    let backwards: Vec<char> = leading.filter_map(|rest| char::from_digit(rest % radix, radix)).collect();
    backwards.iter().rev().map(char::to_ascii_uppercase).collect()
}

/// What a message puts after a number that it gives in octal. A single digit is the same in decimal.
pub(crate) fn octal_note(number: u16) -> &'static str {
    if number > 7 { " (octal)" } else { "" }
}
