//! Decimal floating-point constants, and the two makers' forms for them.
//!
//! Each maker's assembler multiplied or divided by ten repeatedly, with limited precision, so the last bits of
//! a constant can be too low. Programs were tested with those values, so the arithmetic here loses the same
//! bits.

use super::cursor::Cursor;

/// Far beyond the range of either machine.
const MAX_POWER: i32 = 200;

/// `digits * 10^power`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Float {
    is_negative: bool,
    digits: u64,
    power: i32,
}

impl Float {
    /// Reads a sign, digits with or without a point, and an exponent, if they are next.
    pub(crate) fn read(cursor: &mut Cursor<'_>) -> Option<Float> {
        let mut ahead = *cursor;
        let is_negative = eat_sign(&mut ahead);
        let whole = ahead.take_while(|byte| byte.is_ascii_digit());
        let fraction = if ahead.eat(b'.') { ahead.take_while(|byte| byte.is_ascii_digit()) } else { "" };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let mut power = -(fraction.len() as i32);
        if ahead.eat(b'E') || ahead.eat(b'e') {
            let sign = if eat_sign(ahead.skip_blanks()) { -1 } else { 1 };
            let written = ahead.take_while(|byte| byte.is_ascii_digit()).bytes();
            power += sign * written.fold(0, |sum, digit| (sum * 10 + i32::from(digit - b'0')).min(100_000));
        }
        *cursor = ahead;
        let mut digits = 0_u64;
        for digit in whole.bytes().chain(fraction.bytes()) {
            if digits >> 59 == 0 { digits = digits * 10 + u64::from(digit - b'0') } else { power += 1 }
        }
        Some(Float { is_negative, digits, power: power.clamp(-MAX_POWER, MAX_POWER) })
    }

    /// DEC's form, of which the first `words` count: a sign, a power of two plus 200, and a
    /// fraction without its leading one. Gives nothing if it is out of range.
    pub(crate) fn to_dec(self, words: u32, rounds: bool) -> Option<[u16; 4]> {
        if self.digits == 0 {
            return Some([0; 4]);
        }
        let scale = if self.power > 0 { times_ten } else { tenth };
        let (number, exponent) = (0..self.power.abs()).fold((self.digits, 0), |so_far, _| scale(so_far));
        let spare = number.leading_zeros();
        // One bit more than is kept, so that a carry from rounding runs on into the exponent.
        let long = i128::from(exponent + 64 - spare as i32 + 0o200) << 56 | i128::from(number << spare << 1 >> 8);
        let bits = (long + (i128::from(rounds) << (64 - 16 * words))) >> 1;
        (1..0o400).contains(&(bits >> 55)).then(|| self.signed(bits as u64))
    }

    /// Data General's form: a sign, a power of sixteen plus 100, and 24 bits of fraction, cut off.
    /// What is too small is zero; what is too large gives nothing.
    pub(crate) fn to_data_general(self) -> Option<[u16; 2]> {
        // The work is done in eight hexadecimal digits, of which multiplying keeps one free.
        let width = if self.power < 0 { 8 } else { 7 };
        let normal = |number: u64, exponent: i32| {
            let excess = (64 - number.leading_zeros()).div_ceil(4) as i32 - width;
            (if excess > 0 { number >> (4 * excess) } else { number << (-4 * excess) }, exponent + excess)
        };
        let (fraction, exponent) = (0..self.power.abs()).fold(normal(self.digits, width), |(fraction, exponent), _| {
            normal(if self.power > 0 { fraction * 10 } else { fraction / 10 }, exponent)
        });
        let magnitude = match exponent + 0o100 {
            _ if fraction == 0 => 0,
            ..0 => 0,
            biased @ 0..0o200 => (biased as u64) << 56 | fraction << (56 - 4 * width),
            _ => return None,
        };
        let [high, low, ..] = self.signed(magnitude);
        Some([high, low])
    }

    fn signed(self, magnitude: u64) -> [u16; 4] {
        [48, 32, 16, 0].map(|shift| ((u64::from(self.is_negative) << 63 | magnitude) >> shift) as u16)
    }
}

/// Multiplies `number * 2^exponent` by ten as DEC did: the number is multiplied by 5 if that fits, and
/// otherwise by 5/4 or 5/8.
fn times_ten((number, exponent): (u64, i32)) -> (u64, i32) {
    match number >> 48 {
        ..=0o031426 => (number * 5, exponent + 1),
        0o031427..0o146314 => (number + number / 4, exponent + 3),
        _ => (number / 2 + number / 8, exponent + 4),
    }
}

/// Divides by ten as DEC did: multiplies by 4/5, as the binary fraction 0.11001100..., and divides by 8.
fn tenth((number, exponent): (u64, i32)) -> (u64, i32) {
    let spare = number.leading_zeros();
    let half = number << spare >> 1;
    let fifths = (0..16).fold(half, |sum, _| (sum / 8 + half) / 2 + half);
    (fifths, exponent - spare as i32 - 3)
}

/// Passes over any sign, and says whether it was a minus.
pub(crate) fn eat_sign(cursor: &mut Cursor<'_>) -> bool {
    !cursor.eat(b'+') && cursor.eat(b'-')
}
